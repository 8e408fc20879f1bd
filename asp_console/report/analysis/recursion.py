"""The work behind an optimal order, as the `explain` command shows it.

This module runs the plain dynamic programs of `dp.py`, which keep the value V of every state. It
limits their size, and collects the alternatives that equation (4.1) compared at each landing.
Under a maximum position shift (MPS) it also finds why the other landings were ruled out, and on
two runways it keeps every partition. The solvers in `fast/` reach the same result, but keep too
little to show how.
"""

import math
from collections.abc import Collection
from itertools import islice
from typing import NamedTuple

from ...common.errors import InputError, TooLargeError
from ...common.progress import report_progress
from ...common.units import Exact
from .. import dp
from ..dp import State
from ..plan import Plan, checked_plan, plan_sequences
from ..problem import Groups, Problem

# The most work that is done. A move is one state and one category that might land next.
MAX_MOVES = 1_000_000
# The most rows in a table of states or of partitions.
MAX_TABLE_ROWS = 5_000


class Candidate(NamedTuple):
    """One of the terms that equation (4.1) compares. The field names are keys of the JSON.

    Attributes:
        category: The category x that would land next.
        gap: The separation t(L, x), in seconds.
        cost: The cost of this landing alone, W * t(L, x).
        value: V of the state that the landing leads to.
        total: The sum of `cost` and `value`.
    """

    category: int
    gap: Exact
    cost: Exact
    value: Exact
    total: Exact


class QueuedAircraft(NamedTuple):
    """One aircraft: its category, and its position in the queue from 1."""

    category: int
    queue_position: int


class RuledOut(NamedTuple):
    """A landing that MPS forbids.

    Attributes:
        aircraft: The first waiting aircraft of its category.
        landing_position: The position in which it would land, from 1.
        stranded: The aircraft that could then no longer land within MPS, so that no feasible state
            follows. It is None if `aircraft` itself fails test (5.1).
    """

    aircraft: QueuedAircraft
    landing_position: int
    stranded: QueuedAircraft | None


class Decision(NamedTuple):
    """Equation (4.1) applied to one state.

    Attributes:
        state: The category that landed last, and the aircraft (or groups) that wait.
        value: The report's V, the least cost still to come.
        next: The report's NEXT, the best category to land; 0 once all aircraft have landed.
        weight: The report's W, the cost of one second.
        candidates: The categories that may land next, with their costs.
        ruled_out: The other categories that wait, with the reason why they may not.
    """

    state: State
    value: Exact
    next: int
    weight: int
    candidates: list[Candidate]
    ruled_out: list[RuledOut]


class RunwayPath(NamedTuple):
    """The way through the states on one runway.

    Attributes:
        start: The zeroth landing, and the aircraft (or groups) that this runway lands.
        value: V of that state.
        decisions: The decision before each landing.
    """

    start: State
    value: int
    decisions: list[Decision]

    @property
    def order(self) -> list[int]:
        """The categories in optimal landing order. With grouping, each appears once."""
        return [decision.next for decision in self.decisions]


class Effort(NamedTuple):
    """The counts behind the report's claim on running time (sections 4.2 and 5.3).

    Attributes:
        states: The report's C: every last category, with every count of waiting aircraft.
        feasible: How many states are feasible, or None if there are too many to count.
        reachable: Under MPS, how many of those can be reached from the start; otherwise None.
        orders: The distinct landing orders that an enumeration would try.
    """

    states: int
    feasible: int | None
    reachable: int | None
    orders: int


def is_explainable(problem: Problem) -> bool:
    """Return whether the report has a recursion for this problem's runways."""
    return len(problem.starts) <= (2 if problem.mps is None else 1)


class Recursion:
    """A problem solved by `dp.py`, with the decisions that led to the result.

    Attributes:
        problem: The problem that was solved.
        groups: The separations between groups, if the problem asks for grouping.
        value: The optimal cost.
        paths: The decisions on each runway.
        partitions: On two runways, the table of section 6.1; otherwise empty.
        chosen: On two runways, the best partition; otherwise None.
        table: With `whole_table`, the decision of each state; otherwise empty.
        has_every_state: Whether `table` also has the states that the start cannot reach.
    """

    def __init__(self, problem: Problem, *, whole_table: bool = False) -> None:
        if not is_explainable(problem):
            raise InputError(
                "explain follows the report, which has one runway, or two without MPS. "
                "Give fewer runways, or use solve."
            )
        self.problem = problem
        self.groups = Groups(problem) if problem.grouped else None
        self.has_every_state = whole_table and not problem.grouped and problem.mps is None
        self._whole_table = whole_table
        self._program, self._start = _dynamic_program(problem)

        self.partitions: list[dp.Partition] = []
        self.chosen: dp.Partition | None = None
        if len(problem.starts) == 1:
            self._solve_one_runway()
        else:
            self._solve_two_runways()

        self.table: list[Decision] = []
        if whole_table:
            leaders = {self._start.L, *problem.starts, *problem.matrix.categories}
            listed = [state for state in self._program.V if state.L in leaders]
            # In the order of section 4.1, a state needs only the states listed before it.
            listed.sort(key=lambda state: (state.k, state.L))
            self.table = [self._decision(state) for state in listed]

    def plan(self) -> Plan:
        """Return the optimal plan, with a landing time for each aircraft."""
        problem = self.problem
        orders = [path.order for path in self.paths]
        sequences = map(problem.aircraft_of, orders) if self.groups else orders
        return checked_plan(problem, plan_sequences(problem, *sequences))

    def effort(self) -> Effort:
        """Count the states and the landing orders."""
        waiting = self._start.k
        landings = sum(waiting)
        states = self.problem.matrix.size * _vector_count(waiting)
        orders = math.factorial(landings) // math.prod(map(math.factorial, waiting))
        if self.chosen:
            # Cutting one order at any place gives an order for each runway.
            orders *= landings + 1
        program = self._program
        if not isinstance(program, dp.PositionShifting):
            return Effort(states, states, None, orders)
        # Section 5.3 counts all states as feasible once MPS allows every order.
        is_unconstrained = max(landings - 1, 1) <= program.MPS
        feasible = states if is_unconstrained else _feasible_count(program)
        return Effort(states, feasible, len(program.V), orders)

    def _solve_one_runway(self) -> None:
        batches = self._batches_of_states()
        for done, states in enumerate(batches):
            report_progress(done, len(batches))
            self._program.optimize(states)
        self.value = int(self._program.V[self._start])
        self.paths = [self._path(self._start)]

    def _solve_two_runways(self) -> None:
        planes = self.problem.planes
        partition_count = _vector_count(planes)
        if partition_count > MAX_TABLE_ROWS:
            raise TooLargeError(
                f"This problem has more than {MAX_TABLE_ROWS:,} partitions, too many to write out. "
                "Use fewer aircraft, or solve for the answer alone."
            )
        self._check_size(self.problem.matrix.size * partition_count)
        start_1, start_2 = self.problem.starts
        self.partitions = list(dp.partitions(self._program, start_1, start_2, planes))
        self.chosen = dp.best_partition(self.partitions)
        self.value = int(self.chosen.M)
        self.paths = [self._path(start) for start in self.chosen.starts]

    def _path(self, start: State) -> RunwayPath:
        """Return the decisions that follow NEXT from a state."""
        decisions = []
        state = start
        for category in self._program.identify(start):
            decisions.append(self._decision(state))
            state = state.after(category)
        return RunwayPath(start, int(self._program.V[start]), decisions)

    def _batches_of_states(self) -> list[Collection[State]]:
        """Return the states to evaluate, in an order that backward recursion can follow."""
        matrix = self.problem.matrix
        waiting = self._start.k
        if self.problem.mps is None:
            # Without MPS, most problems that are too large can be refused before any work.
            leaders = matrix.size if self.has_every_state else 1
            self._check_size(leaders * _vector_count(waiting))
        if self.has_every_state:
            table = [State(L, k) for k in dp.vectors_up_to(waiting) for L in matrix.categories]
            return [table, [self._start]]

        stages: list[Collection[State]] = []
        landings = sum(waiting)
        state_count = 0
        for states in self._program.stages(self._start):
            # The states in which all aircraft have landed take no work, and do not count.
            if len(stages) < landings:
                state_count += len(states)
                self._check_size(state_count)
            stages.append(states)
        return stages[::-1]

    def _check_size(self, state_count: int) -> None:
        """Raise TooLargeError if there are too many states to explain."""
        if self._whole_table:
            limit = MAX_TABLE_ROWS
            remedy = "leave out --all"
        else:
            limit = MAX_MOVES // self.problem.matrix.size
            remedy = "solve for the answer alone"
        if state_count > limit:
            raise TooLargeError(
                f"This problem has more than {limit:,} states, too many to write out. "
                f"Use fewer aircraft, or {remedy}."
            )

    def _decision(self, state: State) -> Decision:
        """Return V and NEXT of a state that has been evaluated, with the terms behind them."""
        program = self._program
        weight = program.W(state)
        candidates = []
        for category in program.X(state):
            gap = program.t(state.L, category)
            cost = weight * gap
            value = program.V[state.after(category)]
            candidates.append(Candidate(category, gap, cost, value, cost + value))
        # With grouping the first state has L = 0, but users see the category that they gave.
        shown = State(self.problem.starts[0], state.k) if state == self._start else state
        ruled_out = _ruled_out(program, state) if isinstance(program, dp.PositionShifting) else []
        best = program.NEXT.get(state, 0)
        return Decision(shown, program.V[state], best, weight, candidates, ruled_out)


def _vector_count(waiting: dp.Counts) -> int:
    """Return the number of vectors from (0, ..., 0) to `waiting`."""
    return math.prod(count + 1 for count in waiting)


def _ruled_out(program: dp.PositionShifting, state: State) -> list[RuledOut]:
    """Return the landings that MPS forbids in a feasible state."""
    following = [state.after(category) for category, count in enumerate(state.k, 1) if count]
    aircraft = {after: QueuedAircraft(after.L, program.LAST(after)) for after in following}
    # Only the aircraft at the head of the queue can be about to fall too far behind.
    head = min(aircraft.values(), key=lambda each: each.queue_position, default=None)
    allowed = program.X(state)
    return [
        RuledOut(aircraft[after], program.m(after), head if program.passes_test(after) else None)
        for after in following
        if after.L not in allowed
    ]


def _feasible_count(program: dp.PositionShifting) -> int | None:
    """Count the feasible states under MPS, or return None if that would take too long."""
    # Before the first landing test (5.1) passes any L. Section 5.3 counts only the given start.
    count = 1
    for states in islice(program.screen(), program.T):
        count += len(states)
        if count > MAX_MOVES // len(program.positions):
            return None
    return count


def _dynamic_program(problem: Problem) -> tuple[dp.OneRunway, State]:
    """Return the dynamic program for a problem, and the state in which all aircraft wait."""
    rows = problem.matrix.rows
    objective = problem.objective.value
    start = State(problem.starts[0], problem.planes)
    if problem.grouped:
        loads = problem.loads or [
            [passengers] * count
            for passengers, count in zip(problem.passengers, problem.planes, strict=True)
        ]
        grouping = dp.Grouping(rows, loads, objective, start.L)
        return grouping, grouping.start
    if problem.queue is not None and problem.mps is not None:
        shifting = dp.PositionShifting(
            rows, problem.passengers, objective, problem.queue, problem.mps
        )
        return shifting, start
    return dp.OneRunway(rows, problem.passengers, objective), start
