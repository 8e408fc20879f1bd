"""From a problem to its optimal plan, by whichever solver fits. Every plan is checked."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from ...model.cities import Cities
from ...model.equivalence import Groups
from ...model.errors import TooLargeError
from ...model.plan import Plan, checked_plan, plan_sequences
from ...model.problem import Objective, Problem
from .forward import MAX_MOVES, Band, OutOfMovesError
from .search import search
from .table import ValueTable, best_partition, check_partition_size, table_fits
from .task import Task, describe_size

# Up to this many states, a dialogue's table is built for every question that it may get.
_MAX_SHARED_STATES = 1_000_000
MAX_STATES = 10**18
# A search's fixed cost per stage, and its cost per move, both in states of the table.
_STATES_PER_STAGE = 15_000
_STATES_PER_MOVE = 50
# The table that was asked for last stays, for the next question.
_kept = lru_cache(maxsize=1)(ValueTable)


def solve_problem(problem: Problem, table_size: int = 0) -> Plan:
    """With a `table_size`, one table answers many questions, as in the programs of 1978.

    It is filled for that many aircraft of each category, or more if the problem has more.
    """
    return checked_plan(problem, _best_plan(problem, table_size))


def _best_plan(problem: Problem, table_size: int) -> Plan:
    task, starts, band = Task.of(problem, problem.planes), problem.starts, Band.of(problem)
    if not task.size:
        return plan_sequences(problem, *([] for _ in starts))
    if problem.grouped:
        return plan_sequences(problem, best_grouped_sequence(problem))
    if band and len(starts) > 1:
        from ..scheduling.shifting import best_shifted_plan

        return best_shifted_plan(problem)
    if band:
        return plan_sequences(problem, best_shifted_sequence(task, starts[0], band))
    if table_size:
        shared = Task.of(problem, [max(table_size, *problem.planes)] * problem.matrix.size)
        if shared.states <= _MAX_SHARED_STATES:
            return plan_sequences(problem, *best_partition(_kept(shared), starts, problem.planes))
    if len(starts) > 1:
        check_partition_size(task, len(starts))
        return plan_sequences(problem, *best_partition(ValueTable(task), starts, task.counts))
    return plan_sequences(problem, best_sequence(task, starts[0]))


def plan_if_possible(problem: Problem) -> Plan | None:
    """None where the problem is too large."""
    try:
        return solve_problem(problem)
    except TooLargeError:
        return None


def best_sequence(task: Task, start: int) -> list[int]:
    """One runway: chooses between the whole table and a search for one answer."""
    fits = table_fits(task)
    if task.states <= MAX_STATES and not (fits and task.states < _STATES_PER_STAGE * task.stages):
        try:
            return search(task, start, moves=task.states // _STATES_PER_MOVE if fits else MAX_MOVES)
        except OutOfMovesError:
            pass
    if not fits:
        raise TooLargeError(
            f"{describe_size(task)}, too many to prove an optimum. Use fewer aircraft or "
            "categories, a queue with a small MPS, or grouping."
        )
    return ValueTable(task).identify(start, task.counts)


def best_shifted_sequence(task: Task, start: int, band: Band) -> list[int]:
    """Chapter 5. Only the band of states around the queue is ever visited."""
    try:
        return search(task, start, band)
    except OutOfMovesError:
        raise TooLargeError(
            f"{task.stages:,} aircraft at MPS {band.mps} take more than {MAX_MOVES:,} moves "
            "to prove an optimum. Use a smaller MPS, or a shorter queue."
        ) from None


def best_grouped_sequence(problem: Problem) -> list[int]:
    """Appendix D: recursion (4.1) with each category's aircraft as one."""
    task, start = Task.of(problem, problem.planes), problem.starts[0]
    # Time inside the groups adds the same to the last landing whatever their order.
    if task.objective is Objective.TPD:
        groups, present = Groups(problem), task.categories
        exact = [[groups.gap(i, j) for j in present] for i in present]
        exact.append([groups.first_gap(start, j) for j in present])
        *gaps, lead = _in_whole_units(exact)
        passengers = tuple(groups.passengers[x - 1] for x in present)
        task = replace(task, gaps=tuple(gaps), leads=(lead,), passengers=passengers)
        start = 0
    return problem.aircraft_of(best_sequence(replace(task, counts=(1,) * task.size), start))


def _in_whole_units(rows: Sequence[Sequence[Fraction]]) -> list[tuple[int, ...]]:
    scale = math.lcm(*(each.denominator for row in rows for each in row))
    return [tuple(int(each * scale) for each in row) for row in rows]


def shortest_tour(cities: Cities) -> tuple[int, ...]:
    """Each city once, from city 1. Chapter 3: a city is a category with one aircraft.

    Home is both the zeroth landing and an aircraft that waits. Nothing can afford to follow that
    aircraft, so it lands last and closes the trip.
    """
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
