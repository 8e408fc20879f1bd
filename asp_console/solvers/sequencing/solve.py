"""From a problem to its optimal plan, by whichever solver fits. Every plan is checked."""

from dataclasses import replace

from ...model.errors import TooLargeError
from ...model.plan import Plan, checked_plan, plan_sequences
from ...model.problem import Problem
from .forward import Band
from .group import best_grouped_sequence
from .partition import best_partition, check_partition_size
from .single import best_sequence, best_shifted_sequence
from .table import Table
from .task import Task

# Up to this many states, a dialogue's table is built for every question that it may get.
_MAX_SHARED_STATES = 1_000_000


def solve_problem(problem: Problem, table: Table | None = None) -> Plan:
    """`table` is one that `shared_table` gave for this problem."""
    return checked_plan(problem, _from_table(problem, table) if table else _best_plan(problem))


def shared_table(problem: Problem, planes_per_category: int, old: Table | None) -> Table | None:
    """A table that answers this problem and others like it; None if that would not pay."""
    size = max(planes_per_category, *problem.planes)
    task = Task.of(problem, [size] * problem.matrix.size)
    if problem.grouped or problem.mps is not None or not size or task.states > _MAX_SHARED_STATES:
        return None
    return old if old and old.task == task else Table(task)


def _from_table(problem: Problem, table: Table) -> Plan:
    if len(problem.starts) == 1:
        return plan_sequences(problem, table.identify(problem.starts[0], problem.planes))
    return plan_sequences(problem, *best_partition(table, problem.starts, problem.planes))


def _best_plan(problem: Problem) -> Plan:
    task, starts = Task.of(problem, problem.planes), problem.starts
    if not task.size:
        return plan_sequences(problem, *([] for _ in starts))
    if problem.grouped:
        return plan_sequences(problem, best_grouped_sequence(problem))
    band = Band.of(problem)
    if len(starts) > 1 and band:
        from ..scheduling.shifting import best_shifted_plan

        return best_shifted_plan(problem)
    if len(starts) > 1:
        check_partition_size(task, len(starts))
        return plan_sequences(problem, *best_partition(Table(task), starts, task.counts))
    if band:
        return plan_sequences(problem, best_shifted_sequence(task, starts[0], band))
    return plan_sequences(problem, best_sequence(task, starts[0]))


def free_optimum(problem: Problem) -> int | None:
    """The optimal value without grouping or MPS; None where that is too large to find."""
    try:
        return solve_problem(replace(problem, grouped=False, mps=None)).value
    except TooLargeError:
        return None


class TableKeeper:
    """Answers a dialogue's unconstrained problems from one table while that table is small."""

    def __init__(self) -> None:
        self._table: Table | None = None

    def solve(self, problem: Problem, planes_per_category: int) -> Plan:
        self._table = shared_table(problem, planes_per_category, self._table)
        return solve_problem(problem, self._table)
