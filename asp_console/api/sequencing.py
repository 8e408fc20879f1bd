"""The report's problem: aircraft that all wait at time 0.

The arguments are the options of the command with the same name. A category is its number from 1
or its name. Bad input, and a problem past the limits, raise InputError.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from ..analysis.equivalence import EquivalentAircraft, EquivalentGroups, level_groups, merge_string
from ..analysis.results import Comparison, Evaluation, Pareto, Sweep
from ..model.matrix import Matrix
from ..model.plan import Plan, plan_sequences
from ..model.problem import Problem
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
    read_matrix,
)
from .notices import warned

if TYPE_CHECKING:
    from ..solvers.sequencing.table import Table


class KeptTable:
    """Lets a program answer many questions from one table, as those of 1978 did."""

    table: "Table | None" = None


def optimal_plan(problem: Problem, kept: KeptTable | None = None, table_size: int = 0) -> Plan:
    """The checked way in for `solve` and the four programs.

    The kept table is filled for `table_size` aircraft of each category, if it can serve at all.
    """
    from ..solvers.sequencing.solve import shared_table, solve_problem

    table = shared_table(problem, table_size, kept.table) if kept else None
    if kept and table:
        kept.table = table
    return solve_problem(problem, table)


def free_optimum(problem: Problem) -> int | None:
    """The optimal value without grouping or MPS; None where that is too large to find."""
    from ..solvers.sequencing import solve

    return solve.free_optimum(problem)


def _matrix(source: MatrixSource) -> Matrix:
    with warned(calls_between=1) as notify:
        return read_matrix(source, notify)


def solve(
    matrix: MatrixSource,
    passengers: PerCategory | None = None,
    *,
    objective: str | int = "tpd",
    start: Starts = 0,
    planes: PerCategory | None = None,
    sequence: Iterable[Category] | None = None,
    mps: int | None = None,
    runways: int | None = None,
    grouped: bool = False,
) -> Plan:
    """The optimal plan or, if `grouped`, the best that lands each category as one group.

    `matrix` is rows of seconds, a preset's name or a file's path. Give `planes`, how many of each
    category wait, or `sequence`, their queue. `start` is the category just landed, per runway.
    """
    return optimal_plan(
        problem_of(
            _matrix(matrix), passengers, objective, start, planes, sequence, mps, runways, grouped
        )
    )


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
    queued = problem_of(_matrix(matrix), passengers, objective, start, sequence=order, runways=1)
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
    from ..analysis.heuristics import compare_methods

    return compare_methods(
        problem_of(_matrix(matrix), passengers, objective, start, planes, sequence, mps, runways=1)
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
    from ..analysis.tradeoff import sweep_mps

    order = ordered(sequence, "categories")
    problem = problem_of(
        _matrix(matrix), passengers, start=start, sequence=order, mps=mps, runways=1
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
    from ..analysis.tradeoff import pareto_front

    return pareto_front(
        problem_of(_matrix(matrix), passengers, "tpd", start, planes, sequence, mps, runways=1)
    )


def equivalent_aircraft(
    matrix: MatrixSource, sequence: Iterable[Category], passengers: Iterable[int]
) -> EquivalentAircraft:
    """Appendix D: a string of landings as one aircraft. `passengers` has a number per landing."""
    times = _matrix(matrix)
    return merge_string(times, categories_of(times, sequence), counts_of(passengers, "passengers"))


def equivalent_groups(matrix: MatrixSource, passengers: Rows) -> EquivalentGroups:
    """Appendix D: `passengers` has, per category, a number per aircraft in landing order."""
    loads = [counts_of(group, "passengers") for group in ordered(passengers, "groups")]
    return level_groups(_matrix(matrix), loads)
