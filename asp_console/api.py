"""The solvers for Python programs. Categories count from 1."""

from collections.abc import Iterable

from .analysis.equivalence import EquivalentAircraft, EquivalentGroups, level_groups, merge_string
from .model.errors import InputError, quote
from .model.flights import Flight, line_up
from .model.limits import DEFAULT_TIME_LIMIT, whole, wholes
from .model.matrix import Matrix
from .model.plan import Plan
from .model.problem import Objective, Problem, count_planes, runway_starts
from .model.schedule import Schedule
from .model.separation import PRESETS

Rows = Iterable[Iterable[int]]


def _matrix(matrix: Rows | str) -> Matrix:
    if not isinstance(matrix, str):
        return Matrix.of(matrix)
    if matrix.lower() not in PRESETS:
        raise InputError(f"There is no preset {quote(matrix)}. Use {', '.join(PRESETS)}.")
    return PRESETS[matrix.lower()].matrix


def _passengers(matrix: Matrix, passengers: Iterable[int] | None) -> tuple[int, ...]:
    if passengers is None:
        return matrix.default_passengers
    return wholes(passengers, "A number of passengers")


def _categories(matrix: Matrix, sequence: Iterable[int]) -> tuple[int, ...]:
    return tuple(map(matrix.category, wholes(sequence, "A category")))


def _starts(matrix: Matrix, start: int | Iterable[int], runways: int | None) -> tuple[int, ...]:
    starts = wholes(start if isinstance(start, Iterable) else [start], "A zeroth category")
    return runway_starts(
        [matrix.category(each, zeroth=True) for each in starts],
        None if runways is None else whole(runways, "Runways"),
    )


def equivalent_aircraft(
    matrix: Rows | str, sequence: Iterable[int], passengers: Iterable[int]
) -> EquivalentAircraft:
    """Appendix D: a string of landings as one aircraft. `passengers` has a number per landing."""
    times = _matrix(matrix)
    return merge_string(
        times, _categories(times, sequence), wholes(passengers, "A number of passengers")
    )


def equivalent_groups(matrix: Rows | str, passengers: Rows) -> EquivalentGroups:
    """Appendix D: `passengers` has, per category, a number per aircraft in landing order."""
    loads = [wholes(group, "A number of passengers") for group in passengers]
    return level_groups(_matrix(matrix), loads)


def solve(
    matrix: Rows | str,
    passengers: Iterable[int] | None = None,
    *,
    objective: str | int = "tpd",
    start: int | Iterable[int] = 0,
    planes: Iterable[int] | None = None,
    sequence: Iterable[int] | None = None,
    mps: int | None = None,
    runways: int | None = None,
    grouped: bool = False,
) -> Plan:
    """The optimal plan or, if `grouped`, the best that lands each category as one group.

    The arguments are the options of `asp solve`; `matrix` is rows of seconds or a preset's name.
    Raises InputError for bad input, and for a problem past the limits.
    """
    from .solvers.solve import solve_problem

    if (planes is None) == (sequence is None):
        raise InputError("Give either planes or sequence, to say which aircraft wait.")
    times = _matrix(matrix)
    queue = None if sequence is None else _categories(times, sequence)
    problem = Problem(
        times,
        _passengers(times, passengers),
        Objective.named(objective),
        wholes(planes, "A number of planes") if queue is None else count_planes(times, queue),
        _starts(times, start, runways),
        queue,
        None if mps is None else whole(mps, "MPS"),
        grouped,
    )
    return solve_problem(problem)


def schedule(
    matrix: Rows | str,
    flights: Iterable[Flight],
    *,
    passengers: Iterable[int] | None = None,
    objective: str | int = "tpd",
    start: int | Iterable[int] = 0,
    mps: int | None = None,
    runways: int | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Schedule:
    """The best schedule found within `time_limit` seconds; its status says what is proved.

    The arguments are the options of `asp schedule`. Raises InputError for bad input.
    """
    from .solvers.scheduling.scheduler import Scheduler

    times = _matrix(matrix)
    traffic = line_up(
        times,
        flights,
        _passengers(times, passengers),
        Objective.named(objective),
        _starts(times, start, runways),
        None if mps is None else whole(mps, "MPS"),
    )
    scheduler = Scheduler(traffic)
    scheduler.search(time_limit)
    return scheduler.schedule(scheduler.findings)
