"""The public function `evaluate_flights`, which compares the user's schedule with the optimum."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ...common.api.arguments import takes
from ...common.api.sources import Caller
from ...common.errors import InputError, counted, quote, shell_word
from ...common.views.assumptions import Assumptions
from ..model.checker import breaches
from ..model.flight import Flight
from ..model.order_timing import timed_order
from ..model.own_schedule import UNSTATED, landed_at
from ..model.rules import RULES
from ..model.schedule import Landing, Presentable, Schedule, places_of, rated_schedule
from ..model.stopping import TimeLimit
from ..model.traffic import Assignment, SearchResult, Traffic
from ..readers.flight_list import FlightList
from ..views.evaluation import BrokenRule, EvaluationView
from ..views.schedules import ScheduleView
from .case import Case, S, case_of
from .notebook import ViewPresenter, public_schedule
from .settings import Settings
from .submissions import stated_assignments, submission_of

# A search for the times of an order may take this share of the time that is left.
_TIMING_SHARE = 0.5
# A time limit must be above 0, even if reading the list has used up the time.
_LEAST_SHARE_LEFT = 0.01


@dataclass(frozen=True, repr=False)
class FlightEvaluation(Presentable):
    """The user's own schedule, compared with the best schedule found.

    Attributes:
        value: The objective's value for the user's schedule.
        optimum: The value of the best schedule found, or None if none was found. It is proved
            optimal if it equals `bound`.
        bound: A proved lower bound on the value of any valid schedule, or None if none exists.
        broken: The violations of rules in the user's schedule. If very many pairs of flights are
            too close, it has only each flight's worst violation of each rule.
        early: The number of flights that landed before their eta although their earliest time did
            not allow that. Landing before the eta is not by itself listed in `broken`.
        own: The user's schedule.
        best: The best schedule found.
    """

    value: int | float | None
    optimum: int | float | None
    bound: int | float | None
    broken: tuple[BrokenRule, ...]
    early: int
    own: Schedule
    best: Schedule

    def _headline(self) -> str:
        return f"FlightEvaluation: value {self.value}, optimum {self.optimum}, bound {self.bound}"


@dataclass(frozen=True, kw_only=True)
class _EvaluateSettings(Settings):
    """The settings of `schedule`, and the landings to evaluate if the list does not hold them."""

    landings: Iterable[Landing] | None = None


@takes(_EvaluateSettings)
def evaluate_flights(settings: _EvaluateSettings, caller: Caller) -> FlightEvaluation:
    """Check a schedule of your own against the rules, and compare it with the optimum.

    The landing times come from `landings`, or from the list's column `landing`. Without either, the
    flights land in the order of the list, at the best times for that order. Apart from `landings`,
    the arguments are those of `schedule`. A Notice warns if the optimum is not proved.

    Args:
        matrix: Seconds between landings, leader by follower: rows, a file or a preset's name. The
            default is the preset icao, if the list fits it.
        flights: A list of Flights or of dicts, a file's path, a pandas DataFrame, or "example". It
            may also be the unchanged `landings` of a Schedule, which know their flight list.
        landings: A Landing for each flight of the list. Its `flight`, `runway` and `time` are used.

    Returns:
        Both schedules, their values, and the rules that yours breaks.

    Raises:
        InputError: If the input is invalid or past the limits. A broken rule is not an error.

    Example:
        Landing A first delays 80 passengers by 120 s. Landing B first would delay 100 by 60 s.

        >>> from asp_console import Flight, evaluate_flights
        >>> flights = [Flight("A", 1, eta=0, passengers=100), Flight("B", 2, eta=0, passengers=80)]
        >>> result = evaluate_flights([[90, 120], [60, 60]], flights)
        >>> result.value, result.optimum, result.broken
        (9600, 6000, ())
        >>> evaluate_flights([[90, 120], [60, 60]], flights, landings=result.best.landings).value
        6000
    """
    submission = submission_of(settings.matrix, settings.flights, settings.landings)
    settings = replace(settings, matrix=submission.matrix, flights=submission.flights)
    is_in_list = submission.order is None and submission.landings is None
    case = case_of(settings, caller, reads_landings=is_in_list)
    if submission.landings is None:
        view = evaluation_of(case, submission.order)
    else:
        view = _compared(case, stated_assignments(case.traffic, submission.landings))
    for doubt in view.doubts():
        caller.notify(doubt)
    assumptions = evaluation_assumptions(case, view)
    own = public_schedule(view.own, case, assumptions)
    best = public_schedule(view.best, case, assumptions)
    evaluation = FlightEvaluation(
        own.value, best.value, best.bound, view.broken(), len(view.early), own, best
    )
    return evaluation.presented_by(ViewPresenter(view, case, assumptions))


def evaluation_assumptions(case: Case[S], view: EvaluationView) -> Assumptions:
    """Return the case's assumptions, with overtaking if the evaluation lifted queue order."""
    is_lifted = view.own.traffic.category_order != case.traffic.category_order
    return case.assumptions_with(overtake=True) if is_lifted else case.assumptions


def evaluation_of(case: Case[S], order: Sequence[Flight] | None = None) -> EvaluationView:
    """Evaluate the times that the list gives, or else the order of its rows.

    `order` has the list's flights in another order, which is then evaluated instead.
    """
    listed = case.listed
    traffic = case.traffic
    notify = case.caller.notify
    case.note_rounded_etas()
    places = places_of(traffic, order or listed.flights)
    runways = _stated_runways(listed, traffic)
    if listed.landings is not None:
        unstated = runways.count(UNSTATED)
        if unstated and len(traffic.airport.runways) > 1:
            notify(
                f"The runway used is not given for {counted(unstated, 'flight')}, so each is put "
                "where it fits best. --columns landed-on=HEADING gives it."
            )
        return _compared(case, list(map(Assignment, places, runways, listed.landings)))

    if listed.headings and order is None:
        notify(
            "There is no column landing, so the flights land in the order of their rows, at the "
            "best times for that order. For actual times give --columns landing=HEADING."
        )

    def search(problem: Traffic, start: Sequence[Assignment]) -> SearchResult:
        seconds_left = case.limit.seconds * max(1 - case.limit.share_used(0), _LEAST_SHARE_LEFT)
        limit = TimeLimit(seconds_left * _TIMING_SHARE, case.limit.interruptible)
        return case.search(problem, limit, start)

    timing = timed_order(traffic, places, runways, search)
    own, best = _own_and_best(case, timing.assignments)
    return EvaluationView(own, best, are_actual=False, has_best_times=timing.is_proved)


def _compared(case: Case[S], stated: Sequence[Assignment]) -> EvaluationView:
    """Evaluate actual times. If they do not keep queue order, that rule is lifted.

    Queue order is this program's default, and no airport's rule. It is lifted for the optimum too,
    since otherwise a valid schedule could beat the optimum.
    """
    traffic = case.traffic
    assignments = landed_at(traffic, stated)
    overtakes = any(breaches(traffic, assignments, waived=RULES.keys() - {"queue order"}))
    if overtakes and not traffic.conventions.holds_times_to_queue_order:
        case.caller.notify(
            "Flights of one category pass each other in your schedule, so they may do so in the "
            "optimum too, as with --overtake."
        )
        # The notes about the problem have been sent already.
        silent = case.caller._replace(notify=lambda _: None)
        case = replace(case, settings=replace(case.settings, overtake=True), caller=silent)
    own, best = _own_and_best(case, assignments)
    return EvaluationView(own, best, are_actual=True, has_best_times=False)


def _own_and_best(
    case: Case[S], assignments: Sequence[Assignment]
) -> tuple[ScheduleView, ScheduleView]:
    """Return the user's schedule, and the best that a search finds when it starts from there."""
    best = case.view(case.search(case.traffic, case.limit, assignments))
    rated = rated_schedule(case.traffic, assignments, best.schedule.bound)
    return ScheduleView(rated, best.fcfs, case.listed, "Your schedule"), best


def _stated_runways(listed: FlightList, traffic: Traffic) -> list[int]:
    """Return the number of the runway that each flight landed on, or UNSTATED."""
    names = listed.landed_on or [""] * len(listed.flights)
    used = sorted(set(names) - {""})
    numbers = {"": UNSTATED}
    for name in used:
        try:
            numbers[name] = traffic.airport.runway(name)
        except InputError:
            # Without a comma, a single name such as 27 would be read as a number of runways.
            option = ",".join(used) if len(used) > 1 else f"{name},"
            raise InputError(
                f"Flight {quote(listed.flights[names.index(name)].name)} landed on runway "
                f"{quote(name)}, which --runways does not name. "
                f"Give --runways {shell_word(option)}."
            ) from None
    return [numbers[name] for name in names]
