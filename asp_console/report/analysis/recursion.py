"""Recursion (4.1) written out state by state, so that its work can be shown.

    V(L, k) = min over the allowed x of  W(k) t(L, x) + V(x, k less one x)

The solvers reach the same values faster, but keep too little to show them. With grouping it
is the recursion of Appendix D, in which k counts groups.
"""

import math
from itertools import product
from operator import mul
from typing import NamedTuple

from ...common.errors import TooLargeError
from ...common.progress import report_progress
from ...common.units import Exact
from ..problem import Groups, Objective, Problem

MAX_MOVES = 1_000_000
MAX_TABLE_STATES = 5_000


class State(NamedTuple):
    """The category that has just landed (0 for none), and how many of each still wait."""

    last: int
    left: tuple[int, ...]

    def after(self, category: int) -> "State":
        left = list(self.left)
        left[category - 1] -= 1
        return State(category, tuple(left))

    @property
    def waiting(self) -> list[int]:
        return [x for x, count in enumerate(self.left, 1) if count]


class Candidate(NamedTuple):
    """Landing `category` next takes `gap` seconds, costs `cost`, and leaves `value` to come."""

    category: int
    gap: Exact
    cost: Exact
    value: Exact
    total: Exact


class Decision(NamedTuple):
    """One use of (4.1), with the report's V, NEXT and W. NEXT is 0 once all have landed."""

    state: State
    value: Exact
    next: int
    weight: int
    candidates: list[Candidate]


class Recursion:
    """V for every state that the problem can reach, and the `path` of decisions from the first.

    With `whole_table`, `table` has each state's, and without MPS or groups even those out of reach.
    """

    def __init__(self, problem: Problem, *, whole_table: bool = False) -> None:
        self.problem, self._whole_table = problem, whole_table
        self.groups = Groups(problem) if problem.grouped else None
        waiting = tuple(min(n, 1) for n in problem.planes) if self.groups else problem.planes
        self._first = State(problem.starts[0], waiting)
        self.has_every_state = whole_table and not self.groups and problem.mps is None
        self._places: dict[int, list[int]] = {x: [] for x in problem.matrix.categories}
        for place, category in enumerate(problem.queue or ()):
            self._places[category].append(place)

        self._values: dict[State, Exact] = {}
        for number, states in enumerate(stages := self._stages()):
            report_progress(number, len(stages))
            self._values |= {state: self._decide(state).value for state in states}
        self.value = int(self._values[self._first])
        # The report's identification: from the first state, follow NEXT until all have landed.
        self.path, state = [], self._first
        while (decision := self._decide(state)).next:
            self.path.append(decision)
            state = state.after(decision.next)
        self.order = [decision.next for decision in self.path]
        # In the report's order (section 4.1), where each state needs only earlier ones.
        listed = sorted(self._values, key=lambda s: (s.left, s.last)) if whole_table else []
        self.table = list(map(self._decide, listed))

    def _decide(self, state: State) -> Decision:
        by_time, candidates = self.problem.objective is Objective.LLT, []
        passengers = (self.groups or self.problem).passengers
        weight = 1 if by_time else sum(map(mul, state.left, passengers))
        for x in self._allowed(state):
            gap, value = self._gap(state, x), self._values[state.after(x)]
            candidates.append(Candidate(x, gap, weight * gap, value, weight * gap + value))
        # The last group's later aircraft still take time, but its delay is counted already.
        last_value: Exact = 0
        if self.groups and by_time and state != self._first:
            last_value = self.groups.to_end[state.last]
        # Of equal candidates, the lowest category wins.
        best = min(((each.total, each.category) for each in candidates), default=(last_value, 0))
        return Decision(state, *best, weight, candidates)

    def _gap(self, state: State, x: int) -> Exact:
        if not self.groups:
            return self.problem.matrix.gap(state.last, x)
        return self.groups.from_start(x) if state == self._first else self.groups.gap(state.last, x)

    def _allowed(self, state: State) -> list[int]:
        waiting, mps = state.waiting, self.problem.mps
        if mps is None:
            return waiting
        # (5.1). An aircraft that has fallen MPS places behind can wait no longer.
        place = sum(self.problem.planes) - sum(state.left)
        shifts = {x: self._places[x][-state.left[x - 1]] - place for x in waiting}
        overdue = [x for x in waiting if shifts[x] == -mps]
        return overdue or [x for x in waiting if shifts[x] <= mps]

    def _stages(self) -> list[set[State]]:
        """By the number of aircraft that wait: the states wanted, and all that they lead to."""
        counts = [range(count + 1) for count in self._first.left]
        stages: list[set[State]] = [set() for _ in range(sum(self._first.left))] + [{self._first}]
        if self.problem.mps is None:
            leaders = self.problem.matrix.size if self.has_every_state else 1
            self._check_size(leaders * math.prod(map(len, counts)))
        if self.has_every_state:
            for left, last in product(product(*counts), self.problem.matrix.categories):
                stages[sum(left)].add(State(last, left))
        count = 0
        for number in reversed(range(1, len(stages))):
            count += len(stages[number])
            self._check_size(count)
            stages[number - 1].update(s.after(x) for s in stages[number] for x in self._allowed(s))
        return stages

    def _check_size(self, states: int) -> None:
        most = MAX_TABLE_STATES if self._whole_table else MAX_MOVES // self.problem.matrix.size
        if states > most:
            remedy = "leave out --all" if self._whole_table else "solve for the answer alone"
            raise TooLargeError(
                f"This problem has more than {most:,} states, too many to write out. "
                f"Use fewer aircraft, or {remedy}."
            )
