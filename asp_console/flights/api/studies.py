"""The public function `sweep_flights`, and its result classes.

A sweep schedules the same flights once for each value of one setting, as a sensitivity analysis.
"""

from dataclasses import dataclass, field, replace
from typing import Any

from ...common.api.arguments import Variation, parse_variation, takes
from ...common.api.setting import naming_option, setting
from ...common.api.sources import Caller
from ...common.errors import InputError, counted
from ..model.rules import RULES
from ..model.schedule import Presentable, Schedule
from ..model.stopping import TimeLimit
from ..model.traffic import Assignment
from ..views.comparisons import SweepView
from ..views.schedules import ScheduleView
from .case import Case, case_of
from .notebook import ViewPresenter, public_schedule
from .settings import Settings

# The settings that a sweep can vary: those whose help shows a number as their value.
_NUMERIC = [
    option.name for option in Settings.options() if option.value.split("|")[0] in ("N", "SECONDS")
]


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
    case = case_of(settings, caller)
    view = sweep_of(case)
    points = []
    for value, point_view in view.points.items():
        result = public_schedule(point_view, case)
        points.append(FlightSweepPoint(value, result.status, result.value, result.bound, result))
    sweep = FlightSweep(view.keyword, tuple(points))
    return sweep.presented_by(ViewPresenter(view, case))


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
