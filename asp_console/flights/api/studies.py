"""The public functions `evaluate_flights` and `sweep_flights`, and their result classes.

An evaluation compares the user's own schedule with the optimum. A sweep schedules the same flights
once for each value of one setting, as a sensitivity analysis.
"""

from dataclasses import dataclass, field, replace
from typing import Any

from ...common.api.arguments import Variation, parse_variation, takes
from ...common.api.setting import naming_option, setting
from ...common.api.sources import Caller
from ...common.errors import InputError, counted, quote
from ..model.own_schedule import UNSTATED, landed_at, landed_in_order
from ..model.rules import RULES
from ..model.schedule import Presentable, Schedule, places_of, rated_schedule
from ..model.stopping import TimeLimit
from ..model.traffic import Assignment, Traffic
from ..readers.flight_list import FlightList
from ..views.comparisons import BrokenRule, EvaluationView, SweepView
from ..views.schedules import ScheduleView
from .case import Case, case_of
from .notebook import ViewPresenter, public_schedule
from .settings import Settings

# The settings that a sweep can vary: those whose help shows a number as their value.
_NUMERIC = [
    option.name for option in Settings.options() if option.value.split("|")[0] in ("N", "SECONDS")
]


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


@dataclass(frozen=True)
class FlightSweepPoint:
    """The result for one value of the setting that a sweep varies.

    Attributes:
        setting: The value of the setting.
        status: "optimal", "feasible", "infeasible" or "unknown", as in a Schedule.
        value: The objective's value, or None without a schedule.
        bound: A proved lower bound on that value, or None if no schedule exists.
        schedule: The full result.
    """

    setting: int
    status: str
    value: int | float | None
    bound: int | float | None
    schedule: Schedule = field(repr=False)


@dataclass(frozen=True, repr=False)
class FlightSweep(Presentable):
    """The results of scheduling one flight list for several values of a setting.

    Attributes:
        vary: The keyword of the setting, such as "mps" or "max_delay".
        points: One result for each value, in ascending order of the values.
    """

    vary: str
    points: tuple[FlightSweepPoint, ...]

    def _headline(self) -> str:
        return f"FlightSweep: {counted(len(self.points), 'value')} of {self.vary}"


@dataclass(frozen=True, kw_only=True)
class SweepSettings(Settings):
    """The settings of `schedule`, and the setting to vary."""

    vary: Variation | None = setting(
        None,
        "NAME=VALUES",
        "solve for each of these values: mps=0..5 or mps=1,2,4. A flight list can vary "
        + ", ".join(_NUMERIC),
    )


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
    view = evaluation_of(case_of(settings, caller, reads_landings=True))
    own = public_schedule(view.own, settings)
    best = public_schedule(view.best, settings)
    evaluation = FlightEvaluation(
        own.value, best.value, best.bound, view.broken(), len(view.early), own, best
    )
    return evaluation.presented_by(ViewPresenter(view, settings))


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
                f"{quote(name)}, which --runways does not name. Give --runways {quote(option)}."
            ) from None
    return [numbers[name] for name in names]


@takes(SweepSettings)
def sweep_flights(settings: SweepSettings, caller: Caller) -> FlightSweep:
    """Schedule a flight list once for each value of one setting.

    Apart from `vary`, the arguments are those of `schedule`.

    Args:
        matrix: Seconds between landings, leader by follower: rows, a file or a preset's name. The
            default is the preset icao, if the list fits it.
        flights: A list of Flights or of dicts, a file's path, a pandas DataFrame, or "example".
        vary: A numeric setting and its values, as in "runways=1,2,3", "mps=0..5" or
            {"mps": range(6)}.
        time_limit: The seconds allowed for each value.

    Returns:
        The result for each value, in ascending order of the values.

    Raises:
        InputError: If the input is invalid, or if the setting to vary is also given a value.

    Example:
        With no shift allowed, B's 80 passengers wait 120 s. With a shift, A's 100 wait 60 s.

        >>> from asp_console import Flight, sweep_flights
        >>> flights = [Flight("A", 1, eta=0, passengers=100), Flight("B", 2, eta=0, passengers=80)]
        >>> result = sweep_flights([[90, 120], [60, 60]], flights, vary="mps=0..1")
        >>> [(point.setting, point.value) for point in result.points]
        [(0, 9600), (1, 6000)]
    """
    view = sweep_of(case_of(settings, caller))
    points = []
    for value, point_view in view.points.items():
        result = public_schedule(point_view, settings)
        points.append(FlightSweepPoint(value, result.status, result.value, result.bound, result))
    sweep = FlightSweep(view.keyword, tuple(points))
    return sweep.presented_by(ViewPresenter(view, settings))


def sweep_of(case: Case[SweepSettings], most: int | None = None) -> SweepView:
    """Solve a case for each value of the varied setting.

    If the case's time limit is interruptible, Ctrl-C keeps the points solved so far. To repeat such
    a sweep, a replay passes the number of those points as `most`.
    """
    from ...report.analysis.studies import solve_each_value

    name, variants = _variants(case.settings)
    notes: list[str] = []
    # Collect the notes, so that a note that is the same for every value is sent only once.
    collecting_caller = case.caller._replace(notify=notes.append)
    warm_start: tuple[Assignment, ...] = ()

    def solve(value: int) -> ScheduleView:
        nonlocal warm_start
        limit = TimeLimit(variants[value].time_limit)
        variant = replace(case, settings=variants[value], caller=collecting_caller)
        with naming_option(f"vary {name}={value}"):
            traffic = variant.traffic
        search_result = case.search(traffic, limit, warm_start)
        warm_start = search_result.assignments or warm_start
        return variant.view(search_result)

    # Go from the strictest value to the loosest, and warm-start each search with the previous
    # schedule. That schedule is still valid, so a looser value never gets a worse result.
    smaller_is_looser = name in RULES and RULES[name].easier == "smaller"
    values = sorted(variants, reverse=smaller_is_looser)
    views, _ = solve_each_value(
        name, values, solve, interruptible=case.limit.interruptible, most=most
    )
    for note in dict.fromkeys(notes):
        case.caller.notify(note)
    points = dict(sorted(zip(values, views, strict=False)))
    return SweepView(name, points, unsolved=sorted(values[len(views) :]))


def _variants(settings: SweepSettings) -> tuple[str, dict[int, SweepSettings]]:
    """Return the name of the varied setting, and the complete settings for each of its values."""
    if settings.vary is None:
        raise InputError("Say what to vary, as in --vary mps=0..5 or --vary runways=1,2,3.")
    with naming_option("vary"):
        name, values = parse_variation(settings.vary, _NUMERIC)
    keyword = name.replace("-", "_")
    if getattr(settings, keyword) != getattr(Settings, keyword):
        raise InputError(f"Both --{name} and --vary give {name}. Leave --{name} out.")
    changes: dict[int, dict[str, Any]] = {value: {keyword: value} for value in values}
    return name, {value: replace(settings, **change) for value, change in changes.items()}
