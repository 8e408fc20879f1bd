"""Traffic as the search wants it: arrays of small whole numbers, and the timing of an order."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Array

Spans = tuple[tuple[int, int], ...]
# (place in the queue, runway, time), with places and runways from 0.
Touchdown = tuple[int, int, int]


class Timed(NamedTuple):
    """Landings in order of time. `value` is infinite if they break a deadline."""

    touchdowns: Sequence[Touchdown]
    value: float


@dataclass(frozen=True, eq=False)
class Instance:
    """The flights by their place in the queue, and the runways.

    A flight lands from `earliest` to `latest`, which is `never` without a deadline. Each unit of
    time before its `target` costs `early`, and each after it `late`. `allowed[r]` says which
    flights may use runway r, `leads[r]` when each category can first do so, and `closed[r]` when
    none can. `positions` has two rows: each flight's first and last position in the landing order.
    """

    category: Array
    earliest: Array
    target: Array
    latest: Array
    early: Array
    late: Array
    allowed: Array
    positions: Array | None
    # The shift that `positions` allow, where it is the same for all.
    mps: int | None
    gaps: Array
    leads: Array
    closed: tuple[Spans, ...]
    stagger: int
    # Later than any landing that does not wait for nothing, and than the gap behind it.
    never: int
    by_time: bool
    in_queue_order: bool
    neighbours_only: bool

    @property
    def count(self) -> int:
        return len(self.category)

    @property
    def runways(self) -> int:
        return len(self.leads)

    @cached_property
    def widest(self) -> int:
        """The longest that one landing can keep another waiting."""
        return max(int(self.gaps.max()), int(self.leads.max()), self.stagger)

    @cached_property
    def has_deadlines(self) -> bool:
        return bool(self.latest.min() < self.never)

    @cached_property
    def lands_early(self) -> bool:
        """Whether a flight has to weigh landing sooner against landing nearer its target."""
        return bool(((self.earliest < self.target) & (self.early > 0)).any())

    @cached_property
    def is_restricted(self) -> bool:
        return not self.allowed.all()

    @cached_property
    def ceiling(self) -> int:
        """Above the value of every schedule that could be optimal."""
        if self.by_time:
            return self.never
        dearest = np.maximum(
            self.early * (self.target - self.earliest), self.late * (self.latest - self.target)
        )
        return int(dearest.sum()) + 1

    def alike_runways(self, time: int) -> list[list[int]]:
        """The groups of runways that no rule tells apart from this time on."""
        groups: dict[object, list[int]] = {}
        for runway, spans in enumerate(self.closed):
            ahead = tuple((max(first, time), end) for first, end in spans if end > time)
            users = self.allowed[runway].tobytes() if self.is_restricted else b""
            groups.setdefault((ahead, users), []).append(runway)
        return list(groups.values())

    def next_open(self, runway: int, times: Array) -> Array:
        """Each time, or the end of the closure that it falls in."""
        if not self.closed[runway]:
            return times
        firsts, ends = self._closure_edges[runway]
        reopening = ends.take(firsts.searchsorted(times, "right"))
        return np.maximum(times, reopening, dtype=times.dtype)

    @cached_property
    def _closure_edges(self) -> list[tuple[Array, Array]]:
        return [
            (np.array([first for first, _ in spans]), np.array([0, *(end for _, end in spans)]))
            for spans in self.closed
        ]

    def part(self, first: int, end: int) -> "Instance":
        """These flights alone. Dropping flights at either end of the queue never breaks MPS."""
        places = slice(first, end)
        present, category = np.unique(self.category[places], return_inverse=True)
        opening = int(self.earliest[places].min())
        closed = tuple(tuple(span for span in own if span[1] > opening) for own in self.closed)
        if not any(closed):
            # An early flight could land later, unless others press on it up to someone's target.
            opening = int(self.target[places].min()) - (end - first) * self.widest
        mps = self.mps if self.mps is not None and self.mps < end - first - 1 else None
        return replace(
            self,
            category=category,
            earliest=np.maximum(self.earliest[places], opening),
            target=self.target[places],
            latest=self.latest[places],
            early=self.early[places],
            late=self.late[places],
            allowed=self.allowed[:, places],
            positions=positions_within(mps, end - first),
            mps=mps,
            gaps=self.gaps[np.ix_(present, present)],
            leads=self.leads[:, present],
            closed=closed,
        )

    @cached_property
    def _flights(self) -> list[tuple[int, ...]]:
        columns = self.category, self.earliest, self.target, self.latest, self.early, self.late
        return list(zip(*(column.tolist() for column in columns), strict=True))

    def timed(self, wishes: Iterable[Touchdown]) -> Timed:
        """Lands the flights in this order on these runways, each as early as it can.

        But a flight lands before its target only as far as its wished time does.
        """
        ready, gaps = self.leads.tolist(), self.gaps.tolist()
        touchdowns, on_time = [], True
        now = cost = 0
        last_runway = None
        for place, runway, wish in wishes:
            category, earliest, target, latest, early, late = self._flights[place]
            if last_runway not in (None, runway):
                now += self.stagger
            now = max(now, ready[runway][category], earliest, min(wish, target))
            for first, end in self.closed[runway]:
                if first <= now < end:
                    now = end
            behind = [now + gap for gap in gaps[category]]
            ready[runway] = behind if self.neighbours_only else [*map(max, ready[runway], behind)]
            last_runway = runway
            touchdowns.append((place, runway, now))
            cost += late * (now - target) if now > target else early * (target - now)
            on_time &= now <= latest or latest == self.never
        return Timed(touchdowns, (now if self.by_time else cost) if on_time else math.inf)


def positions_within(mps: int | None, count: int) -> Array | None:
    return None if mps is None else np.arange(count) + np.array([[-mps], [mps]])
