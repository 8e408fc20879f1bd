"""The public function `sweep_flights`, and its result classes.

A sweep schedules the same flights for each value of a setting, as a sensitivity analysis. With
jitter it repeats that on randomly moved times, as a Monte Carlo study.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ...common.api.arguments import takes
from ...common.api.sources import Caller
from ...common.errors import counted
from ...common.files.text import Notify
from ..model.schedule import Presentable, Schedule
from ..views.comparisons import unpacked
from .case import Case, case_of
from .notebook import ViewPresenter, public_schedule
from .scenarios import Study
from .sweep_settings import SweepSettings

# The attributes of a point that are keys of its JSON too.
_FIGURES = (
    "status",
    "value",
    "bound",
    "mean_delay",
    "interval",
    "difference",
    "statuses",
    "values",
)


@dataclass(frozen=True)
class FlightSweepPoint:
    """The result for one value of the setting that a sweep varies.

    With `jitter` or `runs`, the figures are means over the runs that have a schedule.

    Attributes:
        setting: The value of the setting. In a grid it is a tuple, in the order of `vary`.
        status: "optimal", "feasible", "infeasible" or "unknown", as in a Schedule. If the runs
            differ, it is "feasible" if any has a schedule, and otherwise "unknown".
        value: The objective's value, or None without a schedule.
        bound: A proved lower bound on that value, or None if no schedule exists.
        schedule: The full result; of several runs, that of the first.
        mean_delay: The mean delay in seconds per flight, or None without a schedule.
        interval: The 95% confidence intervals of "value" and "mean_delay", each as (low, high), or
            None with fewer than two schedules. Without `jitter` or `runs`, this attribute and
            those below are None.
        difference: The paired difference from the first point, in "value" and "mean_delay". It has
            its own "interval", and "runs" counts the runs in which both points have a schedule.
        statuses: The number of runs with each status.
        values: The objective's value in each run, or None where there is no schedule.
    """

    setting: Any
    status: str
    value: int | float | None
    bound: int | float | None
    schedule: Schedule = field(repr=False)
    mean_delay: float | None = None
    interval: Mapping[str, tuple[float, float] | None] | None = field(default=None, hash=False)
    difference: Mapping[str, Any] | None = field(default=None, repr=False, hash=False)
    statuses: Mapping[str, int] | None = field(default=None, repr=False, hash=False)
    values: tuple[float | None, ...] | None = field(default=None, repr=False)


@dataclass(frozen=True, repr=False)
class FlightSweep(Presentable):
    """The results of scheduling one flight list for several values of a setting.

    Attributes:
        vary: The keyword of the setting, such as "mps" or "max_delay". It is a tuple of keywords
            for a grid, and None if nothing varies.
        points: One result for each value. Numbers ascend, while matrices and closures keep their
            order. In a grid, the last setting varies fastest.
        runs: The number of runs behind each point.
    """

    vary: str | tuple[str, ...] | None
    points: tuple[FlightSweepPoint, ...]
    runs: int = 1

    def _headline(self) -> str:
        names = " and ".join(self.vary) if isinstance(self.vary, tuple) else self.vary
        parts = [f"{counted(len(self.points), 'value')} of {names}"] if names else []
        if self.runs > 1 or not names:
            parts.append(counted(self.runs, "run"))
        return f"FlightSweep: {', '.join(parts)}"


@takes(SweepSettings)
def sweep_flights(settings: SweepSettings, caller: Caller) -> FlightSweep:
    """Schedule a flight list for each value of a setting, once or on randomly moved times.

    Apart from `vary`, `jitter`, `runs` and `seed`, the arguments are those of `schedule`. Runs use
    all the machine's cores. A script needs no `if __name__ == "__main__"` for that.

    Args:
        matrix: Seconds between landings, leader by follower: rows, a file or a preset's name. The
            default is the preset icao, if the list fits it.
        flights: A list of Flights or of dicts, a file's path, a pandas DataFrame, or "example".
        vary: A setting and its values, as in "runways=1,2,3", "mps=0..5" or {"mps": range(6)}.
            Besides the numeric settings there are "matrix=icao,recat-eu",
            "closed=none,08:00..08:30", and "demand=80,100,120" in percent of the flights. A list of
            two texts, or a dict with two keys, makes a grid.
        time_limit: The seconds allowed for each value in each run.

    Returns:
        The result for each value.

    Raises:
        InputError: If the input is invalid, or if a setting to vary is also given a value.

    Example:
        With no shift allowed, B's 80 passengers wait 120 s. With a shift, A's 100 wait 60 s.

        >>> from asp_console import Flight, sweep_flights
        >>> flights = [Flight("A", 1, eta=0, passengers=100), Flight("B", 2, eta=0, passengers=80)]
        >>> result = sweep_flights([[90, 120], [60, 60]], flights, vary="mps=0..1")
        >>> [(point.setting, point.value) for point in result.points]
        [(0, 9600), (1, 6000)]
    """
    if isinstance(settings.flights, Iterator):
        # The flights are read once for each matrix.
        settings = replace(settings, flights=list(settings.flights))

    def read_case(matrix: str | None, notify: Notify) -> Case[SweepSettings]:
        under_matrix = replace(settings, matrix=matrix) if matrix else settings
        return case_of(under_matrix, caller._replace(notify=notify))

    study = Study(settings, read_case, caller.notify)
    if settings.is_repeated:
        study.solve_runs()
    else:
        study.solve_once()
    view = study.view()
    for caveat in view.caveats():
        caller.notify(caveat)
    points = []
    for point in view.points:
        case = study.cases[point.values]
        schedule = public_schedule(point.view, case, study.assumptions_at(point.values))
        data = view.point_data(point)
        figures = {key: data[key] for key in _FIGURES if key in data}
        points.append(FlightSweepPoint(unpacked(point.values), schedule=schedule, **figures))
    sweep = FlightSweep(unpacked(tuple(view.axes)), tuple(points), len(study.runs))
    return sweep.presented_by(ViewPresenter(view, case, study.assumptions))
