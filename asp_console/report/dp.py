"""The report's dynamic programs in plain Python, to be read beside the report.

All aircraft wait at time 0. Aircraft of one category are interchangeable, so a state only has
to count them. Equation numbers and symbols are those of H. N. Psaraftis, "A Dynamic Programming
Approach to the Aircraft Sequencing Problem", MIT report R78-4, 1978:

    1..N      the categories of aircraft; 0 stands for "no aircraft"
    t(i, j)   the seconds that a landing of category j must keep behind one of category i
    P_j       the passengers on one aircraft of category j
    Z         the objective: 1 for the last landing time, 2 for the total passenger delay
    L         the category that landed last; at the start, the "zeroth landing"
    k_j       the number of aircraft of category j that still wait
    x         the category that lands next
    V(L, k)   the least cost of landing all the aircraft that still wait

Python's lists count from 0, so k_j is written `k[j - 1]`.

Ties: the report calls its choice arbitrary, but all its computer runs follow one rule. The lowest
category lands first, and runway 1 gets the lexicographically smallest share of the aircraft.

The `explain` command runs this code. The solvers in `fast/` give the same values and orders.

Example, the report's Case 4.7:
    >>> t = [[96, 181, 228], [72, 80, 117], [72, 80, 90]]
    >>> OneRunway(t, P=[300, 150, 100], Z=2).solve(State(L=2, k=(1, 5, 5)))
    (758550, [2, 2, 2, 2, 1, 2, 3, 3, 3, 3, 3])
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

Number = int | Fraction  # Fractions arise only between the groups of Appendix D.
Counts = tuple[int, ...]  # A number of aircraft for each category.
Separations = Sequence[Sequence[int]]  # A row per leader, a column per follower.


class State(NamedTuple):
    """The category L that landed last, and the aircraft k that still wait."""

    L: int
    k: Counts

    def after(self, x: int) -> "State":
        """Return the state (x, k') that follows a landing of category x: equation (4.4)."""
        k = list(self.k)
        k[x - 1] -= 1
        return State(x, tuple(k))

    def waiting_before(self) -> Counts:
        """Return the aircraft that waited before L landed."""
        k = list(self.k)
        k[self.L - 1] += 1
        return tuple(k)


class OneRunway:
    """Chapter 4: the best landing order on one runway. This is the program SINGLE."""

    def __init__(self, t: Separations, P: Sequence[int], Z: int) -> None:
        self.separations = t
        self.P = P
        self.Z = Z
        self.V: dict[State, Number] = {}
        self.NEXT: dict[State, int] = {}

    def t(self, L: int, x: int) -> Number:
        """Return the separation t(L, x). With no aircraft ahead, x lands at once."""
        return self.separations[L - 1][x - 1] if L else 0

    def X(self, state: State) -> list[int]:
        """Return the categories that may land next: equation (4.2)."""
        return [y for y, k_y in enumerate(state.k, start=1) if k_y > 0]

    def W(self, state: State) -> int:
        """Return the cost of one second: equation (4.3). For Z = 2, the passengers who wait."""
        if self.Z == 1:
            return 1
        return sum(k_j * P_j for k_j, P_j in zip(state.k, self.P, strict=True))

    def boundary_value(self, L: int) -> Number:
        """Return V once all aircraft have landed: equation (4.5)."""
        return 0

    def optimize(self, states: Iterable[State]) -> None:
        """Fill in V and NEXT for these states. V must be known for the states that follow each.

        V(L, k) = min over x in X of [ W * t(L, x) + V(x, k') ]                        (4.1)
        """
        for state in states:
            if not any(state.k):
                self.V[state] = self.boundary_value(state.L)
                continue
            W = self.W(state)
            cost = {x: W * self.t(state.L, x) + self.V[state.after(x)] for x in self.X(state)}
            self.V[state] = min(cost.values())  # (4.1)
            self.NEXT[state] = min(x for x in cost if cost[x] == self.V[state])  # (4.6), and ties

    def identify(self, state: State) -> list[int]:
        """Return the best landing order from a state, by following NEXT (section 4.1)."""
        order = []
        while any(state.k):
            x = self.NEXT[state]
            order.append(x)
            state = state.after(x)
        return order

    def stages(self, start: State) -> Iterator[set[State]]:
        """Yield the states that can be reached from `start` by 0 landings, by 1, by 2, ..."""
        states = {start}
        while states:
            yield states
            states = {state.after(x) for state in states for x in self.X(state)}

    def solve(self, start: State) -> tuple[Number, list[int]]:
        """Return the least cost and the best landing order, by backward recursion."""
        for states in reversed(list(self.stages(start))):
            self.optimize(states)
        return self.V[start], self.identify(start)


class PositionShifting(OneRunway):
    """Chapter 5: no aircraft lands more than MPS places from its place in the queue (CPS).

    MPS is the maximum position shift. Aircraft of one category keep their order, so k tells
    exactly which aircraft wait. Recursion (4.1) stays the same, with fewer choices X.
    """

    def __init__(
        self, t: Separations, P: Sequence[int], Z: int, queue: Sequence[int], MPS: int
    ) -> None:
        super().__init__(t, P, Z)
        self.MPS = MPS
        self.T = len(queue)
        self.positions: dict[int, list[int]] = {j: [] for j in range(1, len(t) + 1)}
        for position, j in enumerate(queue, start=1):
            self.positions[j].append(position)

    def m(self, state: State) -> int:
        """Return the number of aircraft that have landed, which is L's landing position."""
        return self.T - sum(state.k)

    def LAST(self, state: State) -> int:
        """Return L's queue position, or 0 if none of its category has landed from the queue."""
        s_L = len(self.positions[state.L]) - state.k[state.L - 1]
        return self.positions[state.L][s_L - 1] if s_L else 0

    def places_late(self, state: State) -> int:
        """Return how many places behind its queue position L has landed."""
        return self.m(state) - self.LAST(state)

    def passes_test(self, state: State) -> bool:
        """Return whether L has landed within MPS places of its queue position: test (5.1)."""
        return abs(self.places_late(state)) <= self.MPS

    def screen(self) -> Iterator[list[State]]:
        """Yield the feasible states in which 0 aircraft wait, then 1, 2, ... (section 5.2).

        A state is feasible if it passes test (5.1), and either no aircraft waits or some next
        state is feasible. This is the Recursive Feasibility Theorem.
        """
        vectors = {(0,) * len(self.positions)}
        while vectors:
            states = (State(L, k) for k in vectors for L in self.positions)
            feasible = [state for state in states if self.passes_test(state)]
            yield feasible
            vectors = {state.waiting_before() for state in feasible if self.LAST(state)}

    def X(self, state: State) -> list[int]:
        """Return the categories whose landing leads to a feasible state: the report's X_1.

        The report looks them up in the result of `screen`. It is enough to land an aircraft as
        soon as it is MPS places late: the rest can then always land in queue order.
        """
        following = [state.after(x) for x in super().X(state)]
        must_land_now = [after.L for after in following if self.places_late(after) == self.MPS]
        return must_land_now or [after.L for after in following if self.passes_test(after)]


class Partition(NamedTuple):
    """A row of the table in section 6.1: each runway's first state and its V, then M of both."""

    starts: tuple[State, State]
    U: tuple[Number, Number]
    M: Number


def partitions(runway: OneRunway, L_1: int, L_2: int, k: Counts) -> Iterator[Partition]:
    """Chapter 6: yield every way to share the aircraft k between two runways, with its cost.

    Runway 1 lands the aircraft x behind L_1, and runway 2 lands the rest behind L_2. The runways
    are independent, so one table of V serves both.
    """
    leaders = range(len(k) + 1)
    runway.optimize(State(L, x) for x in vectors_up_to(k) for L in leaders)
    for x in vectors_up_to(k):
        rest = tuple(k_j - x_j for k_j, x_j in zip(k, x, strict=True))
        starts = State(L_1, x), State(L_2, rest)
        U = runway.V[starts[0]], runway.V[starts[1]]  # (6.2), (6.3)
        M = max(U) if runway.Z == 1 else sum(U)  # (6.1)
        yield Partition(starts, U, M)


def best_partition(table: Iterable[Partition]) -> Partition:
    """Return the partition with the least M. Of equally good ones, `min` returns the first."""
    return min(table, key=lambda partition: partition.M)


def two_runways(
    runway: OneRunway, L_1: int, L_2: int, k: Counts
) -> tuple[Number, list[int], list[int]]:
    """Return the least cost on two runways, and each runway's order. This is the program DUAL."""
    best = best_partition(partitions(runway, L_1, L_2, k))
    return best.M, runway.identify(best.starts[0]), runway.identify(best.starts[1])


def vectors_up_to(k: Counts) -> Iterator[Counts]:
    """Yield every vector from (0, ..., 0) to k, in the lexicographic order of section 4.1."""
    return product(*(range(k_j + 1) for k_j in k))


class Grouping(OneRunway):
    """Appendix D: the aircraft of each category land together, as one group (GROUP).

    A group is equivalent to a single aircraft that carries all the group's passengers and lands
    in the middle of the group. Recursion (4.1) then orders the groups, with each k_j 0 or 1.

    `loads` lists, for each category, the passengers of each aircraft. The zeroth landing is one
    aircraft of category i_0 and not a group, so the first state has L = 0.
    """

    def __init__(self, t: Separations, loads: Sequence[Sequence[int]], Z: int, i_0: int) -> None:
        super().__init__(t, [sum(group) for group in loads], Z)  # (D.1)
        self.i_0 = i_0
        self.start = State(0, tuple(1 if group else 0 for group in loads))
        # The seconds from a group's first landing to its middle, and from there to its last.
        self.first_half: dict[int, Number] = {}
        self.second_half: dict[int, Number] = {}
        for i, group in enumerate(loads, start=1):
            n = len(group)
            middle = Fraction(n - 1, 2)
            if len(set(group)) > 1:  # With unequal loads, the middle is the average passenger's.
                middle = Fraction(sum(m * p for m, p in enumerate(group)), sum(group))
            t_ii = super().t(i, i)
            self.first_half[i] = middle * t_ii  # (D.4)
            self.second_half[i] = (n - 1 - middle) * t_ii  # (D.3)

    def t(self, L: int, x: int) -> Number:
        """Return the seconds from the middle of group L to the middle of group x (Fig. D.2)."""
        if L == 0:
            return super().t(self.i_0, x) + self.first_half[x]
        return self.second_half[L] + super().t(L, x) + self.first_half[x]

    def boundary_value(self, L: int) -> Number:
        """Return the cost from the last group to END, which takes time but delays nobody."""
        return self.second_half[L] if self.Z == 1 and L else 0  # Fig. D.3
