"""The report's problem: aircraft that all wait at time 0."""

from collections.abc import Iterable

from ..analysis.equivalence import EquivalentAircraft, EquivalentGroups, level_groups, merge_string
from ..model.errors import InputError
from ..model.limits import whole, wholes
from ..model.plan import Plan
from ..model.problem import Objective, Problem, count_planes
from .arguments import Rows, categories_of, matrix_of, passengers_of, starts_of


def equivalent_aircraft(
    matrix: Rows | str, sequence: Iterable[int], passengers: Iterable[int]
) -> EquivalentAircraft:
    """Appendix D: a string of landings as one aircraft. `passengers` has a number per landing."""
    times = matrix_of(matrix)
    return merge_string(
        times, categories_of(times, sequence), wholes(passengers, "A number of passengers")
    )


def equivalent_groups(matrix: Rows | str, passengers: Rows) -> EquivalentGroups:
    """Appendix D: `passengers` has, per category, a number per aircraft in landing order."""
    loads = [wholes(group, "A number of passengers") for group in passengers]
    return level_groups(matrix_of(matrix), loads)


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
    from ..solvers.sequencing.solve import solve_problem

    if (planes is None) == (sequence is None):
        raise InputError("Give either planes or sequence, to say which aircraft wait.")
    times = matrix_of(matrix)
    queue = None if sequence is None else categories_of(times, sequence)
    problem = Problem(
        times,
        passengers_of(times, passengers),
        Objective.named(objective),
        wholes(planes, "A number of planes") if queue is None else count_planes(times, queue),
        starts_of(times, start, runways),
        queue,
        None if mps is None else whole(mps, "MPS"),
        grouped,
    )
    return solve_problem(problem)
