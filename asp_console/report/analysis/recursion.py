"""The work behind an optimal order, as the `explain` command shows it.

This module runs the plain dynamic programs of `dp.py`, which keep the value V of every state. It
limits their size, and collects the alternatives that equation (4.1) compared at each landing.
The solvers in `fast/` reach the same result, but keep too little to show how.
"""

import math
from collections.abc import Collection
from typing import NamedTuple

from ...common.errors import TooLargeError
from ...common.progress import report_progress
from ...common.units import Exact
from .. import dp
from ..dp import State
from ..problem import Groups, Problem

# The most work that is done. A move is one state and one category that might land next.
MAX_MOVES = 1_000_000
# The most states that are listed when the whole table is asked for.
MAX_TABLE_STATES = 5_000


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


class Decision(NamedTuple):
    """Equation (4.1) applied to one state.

    Attributes:
        state: The category that landed last, and the aircraft (or groups) that wait.
        value: The report's V, the least cost still to come.
        next: The report's NEXT, the best category to land; 0 once all aircraft have landed.
        weight: The report's W, the cost of one second.
        candidates: The categories that may land next, with their costs.
    """

    state: State
    value: Exact
    next: int
    weight: int
    candidates: list[Candidate]


class Recursion:
    """A problem for one runway, solved by `dp.py`, with the decisions that led to the result.

    Attributes:
        problem: The problem that was solved.
        groups: The separations between groups, if the problem asks for grouping.
        value: The optimal cost.
        order: The categories in optimal landing order. With grouping, each appears once.
        path: The decision before each landing of `order`.
        table: With `whole_table`, the decision of each state; otherwise empty.
        has_every_state: Whether `table` also has the states that the start cannot reach.
    """

    def __init__(self, problem: Problem, *, whole_table: bool = False) -> None:
        self.problem = problem
        self.groups = Groups(problem) if problem.grouped else None
        self.has_every_state = whole_table and not problem.grouped and problem.mps is None
        self._whole_table = whole_table
        self._program, self._start = _dynamic_program(problem)

        batches = self._batches_of_states()
        for done, states in enumerate(batches):
            report_progress(done, len(batches))
            self._program.optimize(states)

        self.value = int(self._program.V[self._start])
        self.order = self._program.identify(self._start)
        self.path: list[Decision] = []
        state = self._start
        for category in self.order:
            self.path.append(self._decision(state))
            state = state.after(category)

        self.table: list[Decision] = []
        if whole_table:
            # In the order of section 4.1, a state needs only the states listed before it.
            listed = sorted(self._program.V, key=lambda state: (state.k, state.L))
            self.table = [self._decision(state) for state in listed]

    def _batches_of_states(self) -> list[Collection[State]]:
        """Return the states to evaluate, in an order that backward recursion can follow."""
        matrix = self.problem.matrix
        waiting = self._start.k
        if self.problem.mps is None:
            # Without MPS, most problems that are too large can be refused before any work.
            leaders = matrix.size if self.has_every_state else 1
            self._check_size(leaders * math.prod(count + 1 for count in waiting))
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
            limit = MAX_TABLE_STATES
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
        return Decision(shown, program.V[state], program.NEXT.get(state, 0), weight, candidates)


def _dynamic_program(problem: Problem) -> tuple[dp.OneRunway, State]:
    """Return the dynamic program for a problem with one runway, and its first state."""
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
