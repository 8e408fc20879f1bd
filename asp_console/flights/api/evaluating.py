"""The public function `evaluate_flights`, which compares the user's schedule with the optimum."""

from dataclasses import dataclass

from ...common.api.arguments import takes
from ...common.api.sources import Caller
from ...common.errors import InputError, counted, quote, shell_word
from ..model.own_schedule import UNSTATED, landed_at, landed_in_order
from ..model.schedule import Presentable, Schedule, places_of, rated_schedule
from ..model.traffic import Assignment, Traffic
from ..readers.flight_list import FlightList
from ..views.evaluation import BrokenRule, EvaluationView
from ..views.schedules import ScheduleView
from .case import Case, case_of
from .notebook import ViewPresenter, public_schedule
from .settings import Settings


@dataclass(frozen=True, repr=False)
class FlightEvaluation(Presentable):
    """The user's own schedule, compared with the best schedule found.

    Attributes:
        value: The objective's value for the user's schedule.
        optimum: The value of the best schedule found, or None if none was found. It is proved
            optimal if it equals `bound`.
        bound: A proved lower bound on the value of any valid schedule, or None if none exists.
        broken: Every violation of a rule in the user's schedule.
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


@takes(Settings)
def evaluate_flights(settings: Settings, caller: Caller) -> FlightEvaluation:
    """Check a schedule of your own against the rules, and compare it with the optimum.

    The landing times come from the list's column `landing`. Without that column, the flights land
    in the order of their rows, each as early as the rules allow. The arguments are those of
    `schedule`.

    Args:
        matrix: Seconds between landings, leader by follower: rows, a file or a preset's name. The
            default is the preset icao, if the list fits it.
        flights: A list of Flights or of dicts, a file's path, a pandas DataFrame, or "example".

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
    """
    case = case_of(settings, caller, reads_landings=True)
    view = evaluation_of(case)
    own = public_schedule(view.own, case)
    best = public_schedule(view.best, case)
    evaluation = FlightEvaluation(
        own.value, best.value, best.bound, view.broken(), len(view.early), own, best
    )
    return evaluation.presented_by(ViewPresenter(view, case))


def evaluation_of(case: Case[Settings]) -> EvaluationView:
    """Evaluate the user's schedule. The search for the optimum starts from that schedule."""
    assignments = _own_assignments(case)
    best = case.view(case.search(case.traffic, case.limit, assignments))
    rated = rated_schedule(case.traffic, assignments, best.schedule.bound)
    own = ScheduleView(rated, best.fcfs, case.listed, "Your schedule")
    return EvaluationView(own, best, are_actual=case.listed.landings is not None)


def _own_assignments(case: Case[Settings]) -> list[Assignment]:
    """Return the user's schedule, with any missing times and runways filled in."""
    listed = case.listed
    traffic = case.traffic
    notify = case.caller.notify
    places = places_of(traffic, listed.flights)
    runways = _stated_runways(listed, traffic)
    if listed.landings is None:
        notify(
            "There is no column landing, so the flights land in the order of their rows, each as "
            "soon as the rules allow. For actual times give --columns landing=HEADING."
        )
        return landed_in_order(traffic, places, runways)
    unstated = runways.count(UNSTATED)
    if unstated and len(traffic.airport.runways) > 1:
        notify(
            f"The runway used is not given for {counted(unstated, 'flight')}, so each is put where "
            "it fits best. --columns landed-on=HEADING gives it."
        )
    return landed_at(traffic, list(map(Assignment, places, runways, listed.landings)))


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
