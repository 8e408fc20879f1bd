"""Recursion (4.1) written out state by state, so that its work can be shown.

    V(L, k) = min over the allowed x of  W(k) t(L, x) + V(x, k less one x)

The solvers reach the same values faster, but keep too little to show them. With grouping it
is the recursion of Appendix D, in which k counts groups.
"""

import math
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from ..model.equivalence import Groups
from ..model.errors import TooLargeError
from ..model.exact import Exact
from ..model.problem import Objective, Problem
from ..model.progress import report_progress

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


class Candidate(NamedTuple):
    """Landing `category` next takes `gap` seconds, costs `cost`, and leaves `value` to come."""

    category: int
    gap: Exact
    cost: Exact
    state: State
    value: Exact

    @property
    def total(self) -> Exact:
        return self.cost + self.value


class Decision(NamedTuple):
    """One use of (4.1). `weight` is W; `barred` categories wait, but MPS keeps them back."""

    state: State
    weight: int
    candidates: list[Candidate]
    barred: list[int]
    # The report's NEXT: of equal candidates, the lowest category. None once all have landed.
    winner: Candidate | None
    value: Exact


class Recursion:
    """V for every state that the problem can reach; with `whole_table`, for the others too."""

    def __init__(self, problem: Problem, *, whole_table: bool = False) -> None:
        self.problem, self.whole_table = problem, whole_table
        self.groups = Groups(problem) if problem.grouped else None
        waiting = tuple(min(n, 1) for n in problem.planes) if self.groups else problem.planes
        self.first = State(problem.starts[0], waiting)
        self.has_every_state = whole_table and not self.groups and problem.mps is None
        self._places: dict[int, list[int]] = {x: [] for x in problem.matrix.categories}
        for place, category in enumerate(problem.queue or ()):
            self._places[category].append(place)

        self._most_states = MAX_MOVES // problem.matrix.size
        self._remedy = "Use fewer aircraft, or solve for the answer alone."
        if whole_table:
            self._most_states = MAX_TABLE_STATES
            self._remedy = "Use fewer aircraft, or leave out --all."
        stages = self._stages(self._every_state() if self.has_every_state else [])
        self._values: dict[State, Exact] = {}
        for number, states in enumerate(stages):
            report_progress(number, len(stages))
            for state in states:
                self._values[state] = self.decide(state).value

    def decide(self, state: State) -> Decision:
        weight, allowed, candidates = self._weight(state), self._allowed(state), []
        for x in allowed:
            gap, reached = self._gap(state, x), state.after(x)
            candidates.append(Candidate(x, gap, weight * gap, reached, self._values[reached]))
        barred = [x for x in _waiting(state) if x not in allowed]
        winner = min(candidates, key=lambda each: each.total, default=None)
        value = winner.total if winner else self._last_value(state)
        return Decision(state, weight, candidates, barred, winner, value)

    def path(self) -> list[Decision]:
        """The report's identification: from the first state, follow NEXT until all have landed."""
        decisions, state = [], self.first
        while winner := (decision := self.decide(state)).winner:
            decisions.append(decision)
            state = winner.state
        return decisions

    def table(self) -> list[Decision]:
        """In the report's order (section 4.1), where each state needs only earlier ones."""
        return list(map(self.decide, sorted(self._values, key=lambda s: (s.left, s.last))))

    def _gap(self, state: State, follower: int) -> Exact:
        if not self.groups:
            return self.problem.matrix.gap(state.last, follower)
        gap = self.groups.first_gap if state == self.first else self.groups.gap
        return gap(state.last, follower)

    def _last_value(self, state: State) -> Exact:
        """The last group's later aircraft still take time, but its delay is counted already."""
        if self.groups and self.problem.objective is Objective.LLT and state != self.first:
            return self.groups.gap_to_end(state.last)
        return 0

    def _weight(self, state: State) -> int:
        if self.problem.objective is Objective.LLT:
            return 1
        passengers = self.groups.passengers if self.groups else self.problem.passengers
        return sum(n * each for n, each in zip(state.left, passengers, strict=True))

    def _allowed(self, state: State) -> list[int]:
        waiting, planes, mps = _waiting(state), self.problem.planes, self.problem.mps
        if mps is None:
            return waiting
        # (5.1). An aircraft that has fallen MPS places behind can wait no longer.
        place = sum(planes) - sum(state.left)
        shifts = {x: self._places[x][-state.left[x - 1]] - place for x in waiting}
        overdue = [x for x in waiting if shifts[x] == -mps]
        return overdue or [x for x in waiting if shifts[x] <= mps]

    def _every_state(self) -> Iterable[State]:
        planes, categories = self.problem.planes, self.problem.matrix.categories
        self._check_size(len(categories) * math.prod(count + 1 for count in planes))
        counts = product(*(range(count + 1) for count in planes))
        return (State(last, left) for left in counts for last in categories)

    def _stages(self, wanted: Iterable[State]) -> list[set[State]]:
        """By the number of aircraft that wait: the states wanted, and all that they lead to."""
        if self.problem.mps is None:
            self._check_size(math.prod(count + 1 for count in self.first.left))
        stages: list[set[State]] = [set() for _ in range(sum(self.first.left) + 1)]
        for state in (self.first, *wanted):
            stages[sum(state.left)].add(state)
        count = 0
        for number in reversed(range(1, len(stages))):
            count += len(stages[number])
            self._check_size(count)
            stages[number - 1].update(
                state.after(x) for state in stages[number] for x in self._allowed(state)
            )
        return stages

    def _check_size(self, states: int) -> None:
        if states > self._most_states:
            raise TooLargeError(
                f"This problem has more than {self._most_states:,} states, too many to write "
                f"out. {self._remedy}"
            )


def _waiting(state: State) -> list[int]:
    return [x for x, count in enumerate(state.left, 1) if count]
