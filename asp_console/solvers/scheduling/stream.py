"""The flights in queue order as the search wants them, and the timing of a given order."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...model.errors import TooLargeError
from ...model.matrix import Matrix
from ...model.problem import Objective

# (place in the queue, runway), both from 0, in the order of the one list of all landings.
Order = Sequence[tuple[int, int]]
Rows = tuple[tuple[int, ...], ...]


class Arrival(NamedTuple):
    """Its category counts from 0."""

    category: int
    eta: int
    latest: int | None
    passengers: int


class Timed(NamedTuple):
    """`value` is infinite if a flight lands late."""

    order: Order
    times: Sequence[int]
    value: float


@dataclass(frozen=True)
class Stream:
    """`leads` holds, per runway, the gaps behind its zeroth landing."""

    arrivals: tuple[Arrival, ...]
    gaps: Rows
    leads: Rows
    objective: Objective
    mps: int | None
    # The report's model, in which only the aircraft just before counts.
    neighbours_only: bool = False

    @classmethod
    def of(
        cls,
        matrix: Matrix,
        arrivals: Iterable[Arrival],
        starts: Sequence[int],
        objective: Objective,
        mps: int | None,
        origin: int = 0,
    ) -> "Stream":
        """The zeroth landings were `origin` seconds before time 0."""
        leads = tuple(
            tuple(max(matrix.gap(start, x) - origin, 0) for x in matrix.categories)
            for start in starts
        )
        queue = tuple(arrivals)
        binding = mps if mps is not None and mps < len(queue) - 1 else None
        return cls(queue, matrix.rows, leads, objective, binding).part(0, len(queue))

    def check_size(self) -> None:
        load = sum(arrival.passengers for arrival in self.arrivals) + len(self.arrivals)
        if load * self.horizon * 4 * (len(self.leads) * len(self.gaps) + 1) >= 2**63:
            raise TooLargeError(
                "These times and passengers are too large to schedule exactly in 64 bits. "
                "Use larger units."
            )

    @property
    def deadlines(self) -> list[int]:
        """The places of the flights that have one."""
        return [place for place, each in enumerate(self.arrivals) if each.latest is not None]

    @property
    def by_time(self) -> bool:
        return self.objective is Objective.LLT

    @property
    def widest(self) -> int:
        return max(map(max, self.gaps + self.leads))

    @property
    def horizon(self) -> int:
        """Later than any landing that does not wait for nothing, and than the gap behind it."""
        return self.arrivals[-1].eta + (len(self.arrivals) + 1) * self.widest + 1

    def part(self, first: int, end: int) -> "Stream":
        """These flights alone. Dropping flights at either end of the queue never breaks MPS."""
        arrivals = self.arrivals[first:end]
        present = sorted({arrival.category for arrival in arrivals})
        renumbered = {category: number for number, category in enumerate(present)}
        return replace(
            self,
            arrivals=tuple(Arrival(renumbered[each[0]], *each[1:]) for each in arrivals),
            gaps=tuple(tuple(self.gaps[i][j] for j in present) for i in present),
            leads=tuple(tuple(lead[j] for j in present) for lead in self.leads),
        )

    def allows(self, order: Order) -> bool:
        """Whether it lands every flight once, on a runway, within MPS and in category order."""
        places, count = [place for place, _ in order], len(self.arrivals)
        if sorted(places) != list(range(count)):
            return False
        chains = sorted(places, key=lambda place: self.arrivals[place].category)
        return (
            chains == sorted(range(count), key=lambda place: self.arrivals[place].category)
            and all(0 <= runway < len(self.leads) for _, runway in order)
            and (self.mps is None or all(abs(p - n) <= self.mps for n, p in enumerate(places)))
        )

    def timed(self, order: Iterable[tuple[int, int | None]]) -> Timed:
        """Lands each flight as early as it can; without a runway, on the one that is free first."""
        ready: list[Sequence[int]] = list(self.leads)
        landed, times = [], []
        now = delay = 0
        on_time = True
        for place, runway in order:
            category, eta, latest, passengers = self.arrivals[place]
            now = max(now, eta)
            if runway is None:
                runway = min((max(now, row[category]), n) for n, row in enumerate(ready))[1]
            now = max(now, ready[runway][category])
            behind = [now + gap for gap in self.gaps[category]]
            ready[runway] = behind if self.neighbours_only else [*map(max, ready[runway], behind)]
            landed.append((place, runway))
            times.append(now)
            delay += passengers * (now - eta)
            on_time &= latest is None or now <= latest
        return Timed(landed, times, (now if self.by_time else delay) if on_time else math.inf)

    def first_come(self) -> Timed:
        return self.timed((place, None) for place in range(len(self.arrivals)))
