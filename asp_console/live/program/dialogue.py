"""LIVE: flights arrive one by one, and a controller may override (sections 7.2 and 7.5)."""

import shutil
from dataclasses import replace
from textwrap import shorten

from ...common.api.sources import load_matrix
from ...common.errors import InputError, counted, quote
from ...common.views.blocks import Text, spaced
from ...console.device import Choices, Question
from ...console.framework import Command, Request, Result, parse_arguments, split_command_line
from ...console.help import next_arguments
from ...console.session import EndProgram, GoBack, Session, session_of
from ...flights.api.case import Case
from ...flights.api.loading import list_of_flights
from ...flights.commands.given_list import FLIGHTS, case_with, given_case
from ...flights.model.schedule import places_of
from ...flights.model.traffic import Goal, Traffic
from ...flights.readers.list_options import ListSettings
from ..replanning.clock import advanced
from ..simulation import LiveSettings, opening
from ..situation import Situation
from . import orders, saving, syntax
from .state import FIRST_QUESTION, Run

_EXAMPLE = "example --mps 3"
_MATRIX_WHEN_EMPTY = "icao"
_WANTS = "An order, as in ADVANCE +600 or EMERGENCY and a flight. ? lists them all."
_NARROWEST = 30


def _call(request: Request) -> Result:
    session = session_of(request)
    live = ask_for_traffic(session)
    while True:
        # A run that has had no order yet must not pass for the one to resume.
        if session.device.is_terminal and len(live.log) > max(live.entries_saved, 1):
            saving.autosave(live)
        _take_an_order(session, live)


def _take_an_order(session: Session, live: Run) -> None:
    question = Question(
        live.prompt,
        _status(live) if live.effect else _WANTS,
        "orders",
        "END" if live.is_over else "ADVANCE",
        choices=lambda before, _: (syntax.completions(live, before), False),
    )
    try:
        session.ask(question, lambda line: orders.obey(live, line))
    except GoBack:
        with session.refusals():
            orders.obey(live, "UNDO")
    except EndProgram:
        session.hint("To go on with this run later, call LIVE and answer RESUME.")
        raise


def _status(live: Run) -> str:
    """One line of the toolbar, which stays in view when other output pushes the ladder away."""
    width = max(shutil.get_terminal_size().columns - 2, _NARROWEST)
    words = f"NOW {live.moment(live.situation.now)} | {live.effect}"
    return shorten(words, width, placeholder=" ...")


def ask_for_traffic(session: Session) -> Run:
    kept = session.kept.get("LIVE")
    last = kept if isinstance(kept, Run) else None
    saved = saving.autosaved(session)
    if saved and not last:
        others = f" RESUME and Tab offers all {len(saved)} that are kept." if saved[1:] else ""
        session.hint(f"RESUME brings back your last run.{others}")

    def begin(line: str) -> Run:
        word, *names = split_command_line(line) or [""]
        is_resume = word.upper() == "RESUME"
        if is_resume and last and not names:
            last.show(last.situation)
            return last
        # In a replay, RETURN must take the default that it took then.
        if is_resume or session.journal.recall("autosaved"):
            return _resumed(session, " ".join(names))
        if not names and saving.names_a_saved_run(session, word):
            return _resumed(session, word)
        return _new_run(session, line)

    def choices(before: list[str], word: str) -> Choices:
        if before and before[0].upper() == "RESUME":
            return map(str, saved), True
        return next_arguments(COMMAND, before, word)

    is_under_way = not last.is_over if last else saved and saving.is_waiting(saved[0])
    question = Question(
        FIRST_QUESTION,
        "A file, example or none, then any options, as in day.csv --runways 2 --mps 3.",
        "live resume look-ahead freeze",
        "RESUME" if is_under_way else _EXAMPLE,
        choices=choices,
    )
    live = session.kept["LIVE"] = session.ask(question, begin)
    return live


def _resumed(session: Session, name: str) -> Run:
    with session.working():
        live = saving.resumed(session, name)
    steps = counted(len(live.history), "step")
    live.show(live.situation, Text(f"Resumed {quote(live.request.operand)} after {steps}.", "bold"))
    return live


def _new_run(session: Session, line: str) -> Run:
    request = session.request(parse_arguments(COMMAND, split_command_line(line)))
    if not request.operand:
        raise InputError("There is no flight list. Begin with a file's name, example or none.")
    with session.working():
        if request.operand.lower() == "none":
            case, traffic = _no_flights(request)
        else:
            case = given_case(request, LiveSettings)
            traffic = case.traffic
        before = _opening(case, traffic)
        live = Run(request, case, before)
        live.situation = advanced(before, before.now, live.planner)
    session.show(Text(_rules_line(before)))
    live.show(before)
    live.note(line)
    return live


def _opening(case: Case[LiveSettings], traffic: Traffic) -> Situation:
    """With the flights' own deadlines. So far, a strip's number is its place in the queue."""
    situation, flights = opening(case, traffic), case.listed.flights
    listed = dict(zip(places_of(traffic, flights), flights, strict=True))
    coming = (s._replace(own_deadline=listed[s.number].latest) for s in situation.coming)
    return replace(situation, coming=tuple(coming))


def _no_flights(request: Request) -> tuple[Case[LiveSettings], Traffic]:
    for name in (option.name for option in ListSettings.options()):
        if request.has(name):
            raise InputError(f"--{name} is for reading a flight list. Name one, or leave it out.")
    source = request.arguments.options.get("matrix", _MATRIX_WHEN_EMPTY)
    matrix = load_matrix(source, request.caller)
    listed = list_of_flights([], matrix, request.notify)
    case = case_with(request, LiveSettings, listed)
    settings, airport = case.settings, case.airport()
    goal = Goal.named(settings.objective or Goal.TPD)
    traffic = Traffic(matrix, (), airport, goal, settings.mps, "free", settings.max_delay)
    conventions = request.caller.conventions
    return case, replace(traffic, neighbours_only=settings.neighbours, conventions=conventions)


def _rules_line(situation: Situation) -> str:
    matrix, airport = situation.matrix, situation.airport
    runways = f"runways {spaced(airport.names)}" if airport.names else ""
    return (
        f"Categories {spaced(map(matrix.name, matrix.categories))}; "
        f"{runways or counted(len(airport.runways), 'runway')}; "
        f"objective {situation.objective.value}; MPS {str(situation.mps).lower()}; "
        f"look-ahead {situation.look_ahead} s; freeze {situation.freeze} s."
    )


# Its arguments are the answer to its first question.
COMMAND = Command(
    "LIVE",
    _call,
    options=LiveSettings.options(),
    operand=FLIGHTS._replace(
        help="a flight list, example, none, a run that SAVE wrote, or RESUME for your last run",
        choices=("example", "none", "RESUME"),
    ),
)
