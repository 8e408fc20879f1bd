"""From a problem to its optimal plan, by whichever solver fits. Every plan is checked.

The search and the table need NumPy, so they are imported on first use.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from ..common.errors import TooLargeError
from .cities import Cities
from .fast.task import Band, Task
from .plan import Plan, checked_plan, plan_sequences
from .problem import Groups, Objective, Problem

# Up to this many states, a dialogue's table is built for every question that it may get.
_MAX_SHARED_STATES = 1_000_000
# A search's fixed cost per stage, and its cost per move, both in states of the table.
_STATES_PER_STAGE = 15_000
_STATES_PER_MOVE = 50


def solve_problem(problem: Problem, table_size: int = 0) -> Plan:
    """With a `table_size`, one table answers many questions, as in the programs of 1978.

    It is filled for that many aircraft of each category, or more if the problem has more.
    """
    if needs_scheduler(problem):
        raise ValueError("The report's recursions do not cover MPS on several runways.")
    sequences = _best_sequences(problem, Band.of(problem), table_size)
    return checked_plan(problem, plan_sequences(problem, *sequences))


def needs_scheduler(problem: Problem) -> bool:
    """Whether MPS binds on several runways, a case that the report leaves open (section 7.3)."""
    return len(problem.starts) > 1 and Band.of(problem) is not None


def plan_if_possible(problem: Problem) -> Plan | None:
    """None where the problem is too large."""
    try:
        return solve_problem(problem)
    except TooLargeError:
        return None


def free_optimum(problem: Problem) -> int | None:
    """The optimal value without grouping or MPS; None where that is too large to find."""
    plan = plan_if_possible(replace(problem, grouped=False, mps=None))
    return plan.value if plan else None


def _best_sequences(problem: Problem, band: Band | None, table_size: int) -> list[list[int]]:
    from .fast.value_table import ValueTable, best_partition, check_partition_size, kept_table

    task, starts = Task.of(problem, problem.planes), problem.starts
    if not task.size:
        return [[] for _ in starts]
    if problem.grouped:
        return [problem.aircraft_of(_best_group_order(problem, task))]
    if table_size and not band:
        shared = Task.of(problem, [max(table_size, *problem.planes)] * problem.matrix.size)
        if shared.states <= _MAX_SHARED_STATES:
            return best_partition(kept_table(shared), starts, problem.planes)
    if len(starts) > 1:
        check_partition_size(task, len(starts))
        return best_partition(ValueTable(task), starts, task.counts)
    return [best_sequence(task, starts[0], band)]


def best_sequence(task: Task, start: int, band: Band | None = None) -> list[int]:
    """One runway: chooses between the whole table and a search for one answer."""
    from .fast.pruned_search import search
    from .fast.value_table import ValueTable, table_fits

    if band or not table_fits(task):
        return search(task, start, band)
    if task.states >= _STATES_PER_STAGE * task.stages:
        with suppress(TooLargeError):
            return search(task, start, moves=task.states // _STATES_PER_MOVE)
    return ValueTable(task).identify(start, task.counts)


def _best_group_order(problem: Problem, task: Task) -> list[int]:
    """Appendix D: recursion (4.1) with each category's aircraft as one."""
    task = replace(task, counts=(1,) * task.size)
    if task.objective is Objective.LLT:
        # Time inside the groups adds the same to the last landing whatever their order.
        return best_sequence(task, problem.starts[0])
    groups, present = Groups(problem), task.categories
    between = [[groups.gap(i, j) for j in present] for i in present]
    lead, *gaps = _in_whole_units([list(map(groups.from_start, present)), *between])
    passengers = tuple(groups.passengers[x - 1] for x in present)
    return best_sequence(replace(task, gaps=tuple(gaps), leads=(lead,), passengers=passengers), 0)


def _in_whole_units(rows: Sequence[Sequence[Fraction]]) -> list[tuple[int, ...]]:
    scale = math.lcm(*(each.denominator for row in rows for each in row))
    return [tuple(int(each * scale) for each in row) for row in rows]


def shortest_tour(cities: Cities) -> tuple[int, ...]:
    """Each city once, from city 1. Chapter 3: a city is a category with one aircraft.

    Home is both the zeroth landing and an aircraft that waits. Nothing can afford to follow that
    aircraft, so it lands last and closes the trip.
    """
    from .fast.value_table import ValueTable, table_fits

    numbers, ones = tuple(range(1, cities.size + 1)), (1,) * cities.size
    exact = [[cities.distance(start, end) for end in numbers] for start in numbers]
    from_home, *others = _in_whole_units(exact)
    longer_than_any_tour = sum(map(max, [from_home, *others])) + 1
    gaps = ((longer_than_any_tour,) * cities.size, *others)
    task = Task(numbers, gaps, (from_home,), ones, ones, Objective.LLT)
    if not table_fits(task):
        raise TooLargeError(
            f"With distances of this many digits, the table for {cities.size} cities does not fit "
            "in memory. Round the distances, or use fewer cities."
        )
    *visits, home = ValueTable(task).identify(0, task.counts)
    return home, *visits
