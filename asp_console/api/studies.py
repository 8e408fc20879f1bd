"""Studies of the report's problem. Their arguments are those of `solve`."""

from collections.abc import Iterable
from dataclasses import replace

from ..analysis.equivalence import EquivalentAircraft, EquivalentGroups, level_groups, merge_string
from ..analysis.results import Comparison, Evaluation, Pareto, Sweep
from ..model.plan import plan_sequences
from .arguments import (
    Category,
    MatrixSource,
    PerCategory,
    Rows,
    Starts,
    categories_of,
    counts_of,
    ordered,
    problem_of,
)
from .sequencing import free_optimum, given_matrix


def evaluate(
    matrix: MatrixSource,
    passengers: PerCategory | None = None,
    *,
    sequence: Iterable[Category],
    objective: str | int = "tpd",
    start: Starts = 0,
) -> Evaluation:
    """Lands the aircraft on one runway in the order of `sequence`, and finds the gap."""
    order = ordered(sequence, "categories")
    queued = problem_of(
        given_matrix(matrix), passengers, objective, start, sequence=order, runways=1
    )
    problem = replace(queued, queue=None)
    return Evaluation(plan_sequences(problem, queued.queue or ()), free_optimum(problem))


def compare(
    matrix: MatrixSource,
    passengers: PerCategory | None = None,
    *,
    objective: str | int = "tpd",
    start: Starts = 0,
    planes: PerCategory | None = None,
    sequence: Iterable[Category] | None = None,
    mps: int | None = None,
) -> Comparison:
    """The report's simpler methods beside the optimum, on one runway."""
    from ..analysis.studies import compare_methods

    return compare_methods(
        problem_of(
            given_matrix(matrix), passengers, objective, start, planes, sequence, mps, runways=1
        )
    )


def sweep(
    matrix: MatrixSource,
    passengers: PerCategory | None = None,
    *,
    sequence: Iterable[Category],
    start: Starts = 0,
    mps: int | None = None,
) -> Sweep:
    """Both objectives' optima on one runway as MPS grows, until gains end or `mps` is reached."""
    from ..analysis.studies import sweep_mps

    order = ordered(sequence, "categories")
    problem = problem_of(
        given_matrix(matrix), passengers, start=start, sequence=order, mps=mps, runways=1
    )
    return sweep_mps(problem, problem.mps)


def pareto(
    matrix: MatrixSource,
    passengers: PerCategory | None = None,
    *,
    start: Starts = 0,
    planes: PerCategory | None = None,
    sequence: Iterable[Category] | None = None,
    mps: int | None = None,
) -> Pareto:
    """Every best trade between the last landing time and the passenger delay, on one runway."""
    from ..analysis.studies import pareto_front

    return pareto_front(
        problem_of(given_matrix(matrix), passengers, "tpd", start, planes, sequence, mps, runways=1)
    )


def equivalent_aircraft(
    matrix: MatrixSource, sequence: Iterable[Category], passengers: Iterable[int]
) -> EquivalentAircraft:
    """Appendix D: a string of landings as one aircraft. `passengers` has a number per landing."""
    times = given_matrix(matrix)
    return merge_string(times, categories_of(times, sequence), counts_of(passengers, "passengers"))


def equivalent_groups(matrix: MatrixSource, passengers: Rows) -> EquivalentGroups:
    """Appendix D: `passengers` has, per category, a number per aircraft in landing order."""
    loads = [counts_of(group, "passengers") for group in ordered(passengers, "groups")]
    return level_groups(given_matrix(matrix), loads)
