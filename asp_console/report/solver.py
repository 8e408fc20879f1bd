"""Find the optimal plan for a problem, with whichever of the fast solvers suits it.

`dp.py` states the algorithms plainly, and `fast/` has the two solvers that are used here. The
*table* holds the value of every state. The *search* visits only the states that one answer needs.
Both give the same plan, which is checked before it is returned.

The solvers need NumPy, so they are imported on first use.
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

# The largest table that a program keeps to answer many questions.
_MAX_SHARED_STATES = 1_000_000
# The search's fixed cost per stage and its cost per move, as the number of states that the table
# fills in the same time.
_STATES_PER_STAGE = 15_000
_STATES_PER_MOVE = 50


def solve_problem(problem: Problem, table_size: int = 0) -> Plan:
    """Return the optimal plan for a problem.

    With a `table_size`, one table is kept to answer many questions, as in the programs of 1978.
    The table covers that many aircraft of each category, or more if the problem has more.

    Raises:
        TooLargeError: If the problem exceeds the limits on time or memory.
    """
    if needs_scheduler(problem):
        raise ValueError("The report's recursions do not cover MPS on several runways.")
    sequences = _best_sequences(problem, Band.of(problem), table_size)
    return checked_plan(problem, plan_sequences(problem, *sequences))


def needs_scheduler(problem: Problem) -> bool:
    """Return whether the problem limits position shifts on several runways.

    The report leaves that case open (section 7.3). The scheduler for flight lists solves it.
    """
    return len(problem.starts) > 1 and Band.of(problem) is not None


def plan_if_possible(problem: Problem) -> Plan | None:
    """Return the optimal plan, or None if the problem is too large."""
    try:
        return solve_problem(problem)
    except TooLargeError:
        return None


def unconstrained_optimum(problem: Problem) -> int | None:
    """Return the optimal value without grouping or MPS, or None if that problem is too large."""
    plan = plan_if_possible(replace(problem, grouped=False, mps=None))
    return plan.value if plan else None


def _best_sequences(problem: Problem, band: Band | None, table_size: int) -> list[list[int]]:
    """Return the optimal landing order of each runway."""
    from .fast.value_table import ValueTable, best_partition, cached_table, check_partition_size

    task = Task.of(problem, problem.planes)
    starts = problem.starts
    if not task.size:
        return [[] for _ in starts]
    if problem.grouped:
        return [problem.aircraft_of(_best_group_order(problem, task))]
    if table_size and not band:
        per_category = max(table_size, *problem.planes)
        shared_task = Task.of(problem, [per_category] * problem.matrix.size)
        if shared_task.states <= _MAX_SHARED_STATES:
            return best_partition(cached_table(shared_task), starts, problem.planes)
    if len(starts) > 1:
        check_partition_size(task, len(starts))
        return best_partition(ValueTable(task), starts, task.counts)
    return [best_sequence(task, starts[0], band)]


def best_sequence(task: Task, start: int, band: Band | None = None) -> list[int]:
    """Return the optimal landing order on one runway, behind the zeroth landing `start`."""
    from .fast.pruned_search import search
    from .fast.value_table import ValueTable, table_fits

    if band or not table_fits(task):
        return search(task, start, band)
    if task.states >= _STATES_PER_STAGE * task.stages:
        # The search is usually faster here. It gets as much time as the table would take.
        with suppress(TooLargeError):
            return search(task, start, max_moves=task.states // _STATES_PER_MOVE)
    return ValueTable(task).identify(start, task.counts)


def _best_group_order(problem: Problem, task: Task) -> list[int]:
    """Return the optimal order of the groups, each of which counts as one aircraft (Appendix D)."""
    task = replace(task, counts=(1,) * task.size)
    if task.objective is Objective.LLT:
        # The time within the groups adds the same to the last landing, whatever their order.
        return best_sequence(task, problem.starts[0])
    groups = Groups(problem)
    present = task.categories
    from_start = [groups.from_start(j) for j in present]
    between = [[groups.gap(i, j) for j in present] for i in present]
    lead, *gaps = _scaled_to_integers([from_start, *between])
    passengers = tuple(groups.passengers[x - 1] for x in present)
    group_task = replace(task, gaps=tuple(gaps), leads=(lead,), passengers=passengers)
    return best_sequence(group_task, start=0)


def _scaled_to_integers(rows: Sequence[Sequence[Fraction]]) -> list[tuple[int, ...]]:
    """Multiply all fractions by their common denominator, which leaves the best order as it is."""
    scale = math.lcm(*(number.denominator for row in rows for number in row))
    return [tuple(int(number * scale) for number in row) for row in rows]


def shortest_tour(cities: Cities) -> tuple[int, ...]:
    """Solve the travelling salesman problem, and return the cities in order from city 1.

    As in Chapter 3, each city is a category with one aircraft, so recursion (4.1) becomes the
    Held-Karp algorithm. City 1 is both the zeroth landing and an aircraft that waits. The gap
    behind that aircraft is longer than any tour, so it lands last and closes the round trip.
    """
    from .fast.value_table import ValueTable, table_fits

    numbers = tuple(range(1, cities.size + 1))
    distances = [[cities.distance(start, end) for end in numbers] for start in numbers]
    from_home, *from_others = _scaled_to_integers(distances)
    longer_than_any_tour = sum(map(max, [from_home, *from_others])) + 1
    task = Task(
        categories=numbers,
        gaps=((longer_than_any_tour,) * cities.size, *from_others),
        leads=(from_home,),
        passengers=(1,) * cities.size,
        counts=(1,) * cities.size,
        objective=Objective.LLT,
    )
    if not table_fits(task):
        raise TooLargeError(
            f"With distances of this many digits, the table for {cities.size} cities does not fit "
            "in memory. Round the distances, or use fewer cities."
        )
    *visits, home = ValueTable(task).identify(0, task.counts)
    return home, *visits
