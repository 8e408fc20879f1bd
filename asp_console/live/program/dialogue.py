"""The dialogue of LIVE (sections 7.2 and 7.5 of the report).

The first question asks for a flight list and options, or for a run to resume. LIVE then asks for
one order after another, until END.
"""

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
from ..replanning.clock import advance_to
from ..simulation import LiveSettings, initial_situation
from ..situation import Situation
from . import orders, saving, syntax
from .state import FIRST_QUESTION, Run

_DEFAULT_ANSWER = "example --mps 3"
_MATRIX_WHEN_EMPTY = "icao"
_ORDER_HELP = "An order, as in ADVANCE +600 or EMERGENCY and a flight. ? lists them all."
_MIN_STATUS_WIDTH = 30


def _call(request: Request) -> Result:
    """Run LIVE. The loop ends when END raises EndProgram."""
    session = session_of(request)
    run = ask_for_traffic(session)
    while True:
        # The log begins with the answer to the first question. A run without any order is not
        # saved, or RESUME would take it in place of the user's previous run.
        has_unsaved_orders = len(run.log) > max(run.entries_saved, 1)
        if session.device.is_terminal and has_unsaved_orders:
            saving.autosave(run)
        _ask_for_order(session, run)


def _ask_for_order(session: Session, run: Run) -> None:
    """Ask for one order, and carry it out. BACK has the effect of UNDO."""
    question = Question(
        run.prompt,
        _status(run) if run.effect else _ORDER_HELP,
        "orders",
        "END" if run.is_over else "ADVANCE",
        choices=lambda before, word: (syntax.completions(run, before, word), False),
    )
    try:
        session.ask(question, lambda line: orders.execute(run, line))
    except GoBack:
        with session.showing_errors():
            orders.execute(run, "UNDO")
    except EndProgram:
        session.hint("To go on with this run later, call LIVE and answer RESUME.")
        raise


def _status(run: Run) -> str:
    """Return the toolbar's line with the time and the last order's effect.

    The toolbar stays in view when other output pushes the ladder off the screen.
    """
    width = max(shutil.get_terminal_size().columns - 2, _MIN_STATUS_WIDTH)
    words = f"NOW {run.format_time(run.situation.now)} | {run.effect}"
    return shorten(words, width, placeholder=" ...")


def ask_for_traffic(session: Session) -> Run:
    """Ask LIVE's first question, and return the new or resumed run."""
    kept = session.kept.get("LIVE")
    last_run = kept if isinstance(kept, Run) else None
    saved = saving.autosaved(session)
    if saved and not last_run and not saving.is_open_elsewhere(saved[0]):
        others = f" RESUME and Tab offers all {len(saved)} that are kept." if len(saved) > 1 else ""
        session.hint(f"RESUME brings back your last run.{others}")

    def begin(line: str) -> Run:
        first_word, *other_words = split_command_line(line) or [""]
        is_resume = first_word.upper() == "RESUME"
        if is_resume and last_run and not other_words:
            last_run.show(last_run.situation)
            return last_run
        # In a replay, RETURN must resume a run if it did so in the recording.
        if is_resume or session.journal.next_recorded("autosaved"):
            return _resume(session, " ".join(other_words))
        if not other_words and saving.names_a_saved_run(session, first_word):
            return _resume(session, first_word)
        return _new_run(session, line)

    def choices(words_before: list[str], word: str) -> Choices:
        if words_before and words_before[0].upper() == "RESUME":
            return map(str, saved), True
        return next_arguments(COMMAND, words_before, word)

    if last_run:
        has_unfinished_run = not last_run.is_over
    else:
        has_unfinished_run = bool(saved) and saving.was_interrupted(saved[0])
    question = Question(
        FIRST_QUESTION,
        "A file, example or none, then any options, as in day.csv --runways 2 --mps 3.",
        "live resume look-ahead freeze",
        "RESUME" if has_unfinished_run else _DEFAULT_ANSWER,
        choices=choices,
    )
    run = session.ask(question, begin)
    session.kept["LIVE"] = run
    return run


def _resume(session: Session, name: str) -> Run:
    """Resume the run in the named file, or else the latest autosaved run, and show its ladder."""
    with session.working():
        run = saving.resume(session, name)
    steps = counted(len(run.history), "step")
    run.show(run.situation, Text(f"Resumed {quote(run.request.operand)} after {steps}.", "bold"))
    return run


def _new_run(session: Session, line: str) -> Run:
    """Start a run from the answer to the first question, and show its first ladder."""
    request = session.request(parse_arguments(COMMAND, split_command_line(line)))
    if not request.operand:
        raise InputError("There is no flight list. Begin with a file's name, example or none.")
    with session.working():
        if request.operand.lower() == "none":
            case, traffic = _no_flights(request)
        else:
            case = given_case(request, LiveSettings)
            traffic = case.traffic
        before = _initial_situation(case, traffic)
        run = Run(request, case, before)
        run.situation = advance_to(before, before.now, run.planner)
    session.show(Text(_settings_line(before)))
    run.show(before)
    run.log_input(line)
    return run


def _initial_situation(case: Case[LiveSettings], traffic: Traffic) -> Situation:
    """Return the initial situation, with each flight's listed deadline on its strip for RETIME."""
    situation = initial_situation(case, traffic)
    flights = case.listed.flights
    # At the start, a strip's number is its flight's place in the queue.
    flight_of = dict(zip(places_of(traffic, flights), flights, strict=True))
    coming = tuple(
        strip._replace(own_deadline=flight_of[strip.number].latest) for strip in situation.coming
    )
    return replace(situation, coming=coming)


def _no_flights(request: Request) -> tuple[Case[LiveSettings], Traffic]:
    """Return the case and the empty traffic for the answer "none"."""
    for name in (option.name for option in ListSettings.options()):
        if request.has(name):
            raise InputError(f"--{name} is for reading a flight list. Name one, or leave it out.")
    source = request.arguments.options.get("matrix", _MATRIX_WHEN_EMPTY)
    matrix = load_matrix(source, request.caller)
    listed = list_of_flights([], matrix, request.notify)
    case = case_with(request, LiveSettings, listed)
    settings = case.settings
    airport = case.airport()
    goal = Goal.named(settings.objective or Goal.TPD)
    traffic = Traffic(matrix, (), airport, goal, settings.mps, "free", settings.max_delay)
    conventions = request.caller.conventions
    return case, replace(traffic, neighbours_only=settings.neighbours, conventions=conventions)


def _settings_line(situation: Situation) -> str:
    """Return the line that states the categories, runways and settings of a new run."""
    matrix = situation.matrix
    airport = situation.airport
    runways = f"runways {spaced(airport.names)}" if airport.names else ""
    return (
        f"Categories {spaced(map(matrix.name, matrix.categories))}; "
        f"{runways or counted(len(airport.runways), 'runway')}; "
        f"objective {situation.objective.value}; MPS {str(situation.mps).lower()}; "
        f"look-ahead {situation.look_ahead} s; freeze {situation.freeze} s."
    )


# The options and the operand describe the answer to the first question.
COMMAND = Command(
    "LIVE",
    _call,
    options=LiveSettings.options(),
    operand=FLIGHTS._replace(
        help="a flight list, example, none, a run that SAVE wrote, or RESUME for your last run",
        choices=("example", "none", "RESUME"),
    ),
)
