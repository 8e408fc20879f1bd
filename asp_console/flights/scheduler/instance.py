"""A list as the search wants it: arrays of small whole numbers, and the timing of an order."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from .tuning import Tuning

Spans = tuple[tuple[int, int], ...]
# (place in the queue, runway, time), with places and runways from 0.
ScaledAssignment = tuple[int, int, int]


class ScaledSchedule(NamedTuple):
    """Landings in order of time. `value` is infinite if one of them is too late."""

    assignments: Sequence[ScaledAssignment]
    value: float

    @property
    def times(self) -> Array:
        """By place."""
        return np.array([time for _, _, time in sorted(self.assignments)])


class SpacingGroups(NamedTuple):
    """Groups of flights that keep a least time between each two, whatever lands in between.

    `members` has a row per rule with each flight's group, where 0 is none. A group keeps its
    `length` on each runway or, if it `is_shared`, across all. `leads` are by runway and group.
    """

    members: Array
    length: Array
    is_shared: Array
    leads: Array


@dataclass(frozen=True, eq=False)
class Instance:
    """The flights by their place in the queue, and the runways.

    A flight lands from `earliest` to `latest`, which is `never` without a deadline. Each unit of
    time before its `target` costs `early`, and each after it `late`. `allowed[r]` says which
    flights may use runway r, `leads[r]` when each category can first do so, and `closed[r]` when
    none can. `positions` has two rows: each flight's first and last position in the landing order.
    Flights of one `category` have the same separations. Those of one `line` may not pass each
    other if `in_queue_order`, and no line has two categories.
    """

    category: Array
    line: Array
    earliest: Array
    target: Array
    latest: Array
    early: Array
    late: Array
    allowed: Array
    positions: Array | None
    # The shift that `positions` allow, where it is the same for all.
    mps: int | None
    separations: Array
    leads: Array
    closed: tuple[Spans, ...]
    stagger: int
    groups: SpacingGroups | None
    # Later than any landing that does not wait for nothing, and than the separation behind it.
    never: int
    minimizes_makespan: bool
    in_queue_order: bool
    neighbours_only: bool
    # Per category, where a rate is part of the separations.
    departs: Array | None
    tuning: Tuning

    @property
    def count(self) -> int:
        return len(self.category)

    @property
    def runways(self) -> int:
        return len(self.leads)

    @cached_property
    def max_spacing(self) -> int:
        """The longest that one landing can keep another waiting."""
        return max(int(self.separations.max()), int(self.leads.max()), self.max_other_spacing)

    @cached_property
    def max_other_spacing(self) -> int:
        """The same for all rules but the separations."""
        return max(self.stagger, int(self.groups.length.max()) if self.groups else 0)

    @cached_property
    def used_separations(self) -> Array:
        """A category's only flight never follows itself, so that entry need not be small."""
        is_alone = np.diag(np.bincount(self.category) == 1)
        return np.where(is_alone, self.separations.max(), self.separations)

    @cached_property
    def kind(self) -> Array:
        """Flights of one kind have the same category, runways and spaced groups."""
        keys = [self.category, *self.allowed, *(self.groups.members if self.groups else ())]
        return numbered(map(tuple, np.array(keys).T.tolist()))

    @cached_property
    def band(self) -> float:
        """MPS times the runways, which tells how many labels a stage may need."""
        if self.positions is None:
            return math.inf
        # If all wait from the start, time always trades for cost, and dominance is at its best.
        shift = float(np.median(np.diff(self.positions, axis=0))) / 2
        return shift * self.runways if self.target.any() else 0

    @property
    def is_narrow(self) -> bool:
        return self.band <= self.tuning.narrow_band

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
        if self.minimizes_makespan:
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
            opening = int(self.target[places].min()) - (end - first) * self.max_spacing
        mps = self.mps if self.mps is not None and self.mps < end - first - 1 else None
        return replace(
            self,
            category=category,
            line=self.line[places],
            earliest=np.maximum(self.earliest[places], opening),
            target=self.target[places],
            latest=self.latest[places],
            early=self.early[places],
            late=self.late[places],
            allowed=self.allowed[:, places],
            departs=None if self.departs is None else self.departs[present],
            positions=positions_within(mps, end - first),
            mps=mps,
            separations=self.separations[np.ix_(present, present)],
            leads=self.leads[:, present],
            closed=closed,
            groups=self.groups and self.groups._replace(members=self.groups.members[:, places]),
        )

    @cached_property
    def flights(self) -> list[tuple[int, ...]]:
        columns = self.category, self.earliest, self.target, self.latest, self.early, self.late
        return list(zip(*(column.tolist() for column in columns), strict=True))

    def schedule_in_order(self, wishes: Iterable[ScaledAssignment]) -> ScaledSchedule:
        """Lands the flights in this order on these runways, each as early as it can.

        But a flight lands before its target only as far as its wished time does.
        """
        runways, assignments, on_time = RunwayState(self), [], True
        now = cost = 0
        for place, runway, wish in wishes:
            _, earliest, target, latest, early, late = self.flights[place]
            now = runways.soonest(place, runway, max(earliest, min(wish, target)))
            runways.land(place, runway, now)
            assignments.append((place, runway, now))
            cost += late * (now - target) if now > target else early * (target - now)
            on_time &= now <= latest and now < self.never
        return ScaledSchedule(
            assignments, (now if self.minimizes_makespan else cost) if on_time else math.inf
        )


class RunwayState:
    """The recursion's step for one schedule, which is made in order of time."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._category = instance, instance.category.tolist()
        self.ready: list[list[int]] = instance.leads.tolist()
        self._separations: list[list[int]] = instance.separations.tolist()
        self._now = [0] * instance.runways
        self._groups: list[list[int]] = []
        if groups := instance.groups:
            self._groups = groups.members.T.tolist()
            self._length, self._is_shared, self._spaced = (each.tolist() for each in groups[1:])

    def soonest(self, place: int, runway: int, time: int) -> int:
        """From `time` on, and behind all that have landed."""
        time = max(time, self._now[runway], self.ready[runway][self._category[place]])
        if self._groups:
            time = max(time, *(self._spaced[runway][group] for group in self._groups[place]))
        for first, end in self._instance.closed[runway]:
            if first <= time < end:
                time = end
        return time

    def land(self, place: int, runway: int, time: int) -> None:
        instance, separations = self._instance, self._separations[self._category[place]]
        self._now = [time + instance.stagger] * len(self._now)
        self._now[runway] = time
        if instance.neighbours_only:
            self.ready[runway] = [time + each for each in separations]
        else:
            pairs = zip(self.ready[runway], separations, strict=True)
            self.ready[runway] = [old if old > time + new else time + new for old, new in pairs]
        for group in self._groups[place] if self._groups else ():
            for spaced in self._spaced if self._is_shared[group] else [self._spaced[runway]]:
                spaced[group] = time + self._length[group]


def positions_within(mps: int | None, count: int) -> Array | None:
    return None if mps is None else np.arange(count) + np.array([[-mps], [mps]])


def numbered(keys: Iterable[Hashable]) -> Array:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])
