"""The report's problem: aircraft that all wait at time 0.

The arguments are the options of the command with the same name. A category is its number from 1
or its name. Bad input, and a problem past the limits, raise InputError.
"""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from ..model.equivalence import EquivalentGroups
from ..model.errors import InputError
from ..model.matrix import Matrix
from ..model.plan import Plan
from ..model.problem import Problem
from .arguments import Category, PerCategory, Starts, problem_of
from .sources import Caller, MatrixSource, load_matrix, warned

if TYPE_CHECKING:
    from ..solvers.sequencing.table import ValueTable


class KeptTable:
    """Lets a program answer many questions from one table, as those of 1978 did."""

    table: "ValueTable | None" = None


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
    from ..solvers.sequencing.solve import plan_if_possible

    plan = plan_if_possible(replace(problem, grouped=False, mps=None))
    return plan.value if plan else None


def given_matrix(source: MatrixSource) -> Matrix:
    with warned(calls_between=1) as notify:
        return load_matrix(source, Caller(notify))


def solve(
    matrix: MatrixSource | EquivalentGroups,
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
    What `equivalent_groups` returns stands for the matrix, the passengers and the planes at once.
    """
    loads = None
    if isinstance(matrix, EquivalentGroups):
        if not (matrix.source and passengers is None and planes is None and sequence is None):
            raise InputError(
                "What equivalent_groups returns has its own aircraft and passengers. "
                "Leave out passengers, planes and sequence."
            )
        matrix, loads = matrix.source
        planes = list(map(len, loads))
    elif _has_fractions(matrix) or _has_fractions(passengers):
        raise InputError(
            "Seconds and passengers must be whole numbers. If these are from equivalent_groups, "
            "give all that it returns: solve(groups, grouped=True)."
        )
    problem = problem_of(
        given_matrix(matrix),
        passengers,
        objective=objective,
        start=start,
        planes=planes,
        sequence=sequence,
        mps=mps,
        runways=runways,
        grouped=grouped,
    )
    return optimal_plan(replace(problem, loads=loads))


def _has_fractions(given: object) -> bool:
    if isinstance(given, tuple):
        return any(map(_has_fractions, given))
    return isinstance(given, Fraction) and given.denominator != 1
