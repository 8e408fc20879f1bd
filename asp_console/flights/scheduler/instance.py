"""The scheduling problem in scaled integers, and the earliest times for a given landing order.

`scaling.py` builds an `Instance` from the user's traffic. Everything else in this folder works on
the instance alone, with flights, runways and categories numbered from 0.

A schedule is fixed by its landing order, its choice of runways and the times of its early
landings. Every other flight does best to land as soon as the rules allow, because its cost only
grows with time. `Instance.schedule_in_order` computes those times.
"""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from .tuning import Tuning

# Time intervals (start, end) in increasing order. The end is not included.
Spans = tuple[tuple[int, int], ...]
# (place in the queue, runway, time). Unlike the model's `Assignment`, it counts runways from 0 and
# time in the instance's units. It is a plain tuple because the search makes very many.
ScaledAssignment = tuple[int, int, int]


class ScaledSchedule(NamedTuple):
    """A schedule in the units of an instance.

    Attributes:
        assignments: The landings in order of time.
        value: The objective value, or infinity if the schedule is infeasible.
    """

    assignments: Sequence[ScaledAssignment]
    value: float

    @property
    def times(self) -> Array:
        """The landing time of each flight, indexed by place."""
        return np.array([time for _, _, time in sorted(self.assignments)])


class SpacingGroups(NamedTuple):
    """Groups of flights that must keep a minimum time apart, whatever lands between them.

    The flights on one route form a group, and so may the arrivals or the departures under a rate.

    Attributes:
        members: Shape (rules, flights). The flight's group under each rule, or 0 for no group.
        length: Shape (groups,). The minimum time between two flights of the group.
        is_shared: Shape (groups,). Whether that time applies across runways, not only on each.
        leads: Shape (runways, groups). The first time at which the group may use the runway.
    """

    members: Array
    length: Array
    is_shared: Array
    leads: Array


@dataclass(frozen=True, eq=False)
class Instance:
    """The flights, the runways and the rules, in scaled integers.

    The arrays from `category` to `late` have shape (flights,) and are indexed by place.

    Attributes:
        category: The flight's row and column in `separations`.
        line: The flight's line. Under queue order, the flights of a line may not pass each other.
            All flights of a line have the same category.
        earliest: The start of the flight's time window.
        target: The time at which landing costs nothing.
        latest: The end of the time window, or `horizon` if the flight has no deadline.
        early: The cost per unit of time of landing before the target.
        late: The cost per unit of time of landing after the target.
        allowed: Shape (runways, flights). Whether the flight may use the runway.
        positions: Shape (2, flights). The first and the last position that the flight may take,
            or None without position limits.
        mps: The MPS from which `positions` follow, or None if they follow from no single MPS.
        separations: Shape (categories, categories), leader by follower.
        leads: Shape (runways, categories). The first time at which the category may use the
            runway, given the landings before the list.
        closed: The closures of each runway.
        stagger: The minimum time between landings on different runways.
        groups: The spacing rules for routes and rates, if there are any.
        horizon: The time horizon. It is later than any landing of a schedule without needless
            waiting, plus the separation behind that landing.
        minimizes_makespan: Whether the objective is the last landing time (LLT), not the cost.
        in_queue_order: Whether the flights of each line must land in the order of the queue.
        neighbours_only: Whether separations apply only between consecutive landings on a runway,
            as in the report, and not between every pair.
        departs: Shape (categories,). Whether the category is one of departures. None unless a
            rate has been built into `separations`.
        tuning: The constants that steer the search.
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
    mps: int | None
    separations: Array
    leads: Array
    closed: tuple[Spans, ...]
    stagger: int
    groups: SpacingGroups | None
    horizon: int
    minimizes_makespan: bool
    in_queue_order: bool
    neighbours_only: bool
    departs: Array | None
    tuning: Tuning

    @property
    def count(self) -> int:
        """The number of flights."""
        return len(self.category)

    @property
    def runways(self) -> int:
        """The number of runways."""
        return len(self.leads)

    @cached_property
    def max_spacing(self) -> int:
        """The longest time for which one landing can delay another, under any rule."""
        return max(int(self.separations.max()), int(self.leads.max()), self.max_other_spacing)

    @cached_property
    def max_other_spacing(self) -> int:
        """The longest time that the stagger or a spacing group requires between two landings."""
        return max(self.stagger, int(self.groups.length.max()) if self.groups else 0)

    @cached_property
    def used_separations(self) -> Array:
        """The separations, with entries that no schedule can use raised to the largest entry.

        The only flight of a category never follows itself. Raising that diagonal entry strengthens
        the lower bounds, which depend on the smallest separations.
        """
        is_alone = np.diag(np.bincount(self.category) == 1)
        return np.where(is_alone, self.separations.max(), self.separations)

    @cached_property
    def kind(self) -> Array:
        """A number per flight, equal for flights with the same category, runways and groups."""
        keys = [self.category, *self.allowed, *(self.groups.members if self.groups else ())]
        return numbered(map(tuple, np.array(keys).T.tolist()))

    @cached_property
    def band(self) -> float:
        """MPS times the number of runways, a measure of how many labels a stage may need."""
        if self.positions is None:
            return math.inf
        # If all wait from the start, time always trades for cost, and dominance is at its best.
        shift = float(np.median(np.diff(self.positions, axis=0))) / 2
        return shift * self.runways if self.target.any() else 0

    @property
    def is_narrow(self) -> bool:
        """Whether the position limits are so tight that a stage has few labels."""
        return self.band <= self.tuning.narrow_band

    @cached_property
    def has_deadlines(self) -> bool:
        return bool(self.latest.min() < self.horizon)

    @cached_property
    def lands_early(self) -> bool:
        """Whether some flight may land before its target, and pays for doing so."""
        return bool(((self.earliest < self.target) & (self.early > 0)).any())

    @cached_property
    def is_restricted(self) -> bool:
        """Whether some flight is barred from some runway."""
        return not self.allowed.all()

    @cached_property
    def ceiling(self) -> int:
        """A value above any optimum. A lower bound this high proves infeasibility."""
        if self.minimizes_makespan:
            return self.horizon
        highest_early_cost = self.early * (self.target - self.earliest)
        highest_late_cost = self.late * (self.latest - self.target)
        return int(np.maximum(highest_early_cost, highest_late_cost).sum()) + 1

    def alike_runways(self, time: int) -> list[list[int]]:
        """Group the runways that are interchangeable from `time` on.

        Such runways have the same closures ahead, and are open to the same flights.
        """
        groups: dict[object, list[int]] = {}
        for runway, spans in enumerate(self.closed):
            ahead = tuple((max(first, time), end) for first, end in spans if end > time)
            users = self.allowed[runway].tobytes() if self.is_restricted else b""
            groups.setdefault((ahead, users), []).append(runway)
        return list(groups.values())

    def next_open(self, runway: int, times: Array) -> Array:
        """Return the first time, from each of `times` on, at which the runway is open."""
        if not self.closed[runway]:
            return times
        firsts, ends = self._closure_edges[runway]
        reopening = ends.take(firsts.searchsorted(times, "right"))
        return np.maximum(times, reopening, dtype=times.dtype)

    @cached_property
    def _closure_edges(self) -> list[tuple[Array, Array]]:
        """For each runway, the starts of its closures, and their ends after a leading 0."""
        return [
            (np.array([first for first, _ in spans]), np.array([0, *(end for _, end in spans)]))
            for spans in self.closed
        ]

    def part(self, first: int, end: int) -> "Instance":
        """Return the instance that has only the flights at places `first` to `end - 1`.

        The MPS carries over, because removing flights from either end of the queue never
        increases the largest shift.
        """
        places = slice(first, end)
        present, category = np.unique(self.category[places], return_inverse=True)
        opening = int(self.earliest[places].min())
        closed = tuple(tuple(span for span in own if span[1] > opening) for own in self.closed)
        if not any(closed):
            # Narrow the time windows. A flight lands early only to make room for others, so an
            # unbroken sequence of landings leads from it to some flight's target.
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
        """Each flight's (category, earliest, target, latest, early, late) as Python integers."""
        columns = self.category, self.earliest, self.target, self.latest, self.early, self.late
        return list(zip(*(column.tolist() for column in columns), strict=True))

    def schedule_in_order(self, order: Iterable[ScaledAssignment]) -> ScaledSchedule:
        """Land the flights in the given order on the given runways, each as soon as possible.

        The times in `order` matter only for early landings: no flight lands before both its
        given time and its target. The value is infinite if a flight misses its deadline.
        """
        runways = RunwayState(self)
        assignments = []
        is_feasible = True
        time = 0
        cost = 0
        for place, runway, given_time in order:
            _, earliest, target, latest, early, late = self.flights[place]
            time = runways.soonest(place, runway, max(earliest, min(given_time, target)))
            runways.land(place, runway, time)
            assignments.append((place, runway, time))
            cost += late * (time - target) if time > target else early * (target - time)
            is_feasible &= time <= latest and time < self.horizon
        if not is_feasible:
            return ScaledSchedule(assignments, math.inf)
        return ScaledSchedule(assignments, time if self.minimizes_makespan else cost)


class RunwayState:
    """The runways while a single schedule is built, one landing at a time in order of time.

    This is the transition of `transitions.py` for one label, in plain Python.

    Attributes:
        ready: By runway and category, the first time that the separations allow.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._category = instance.category.tolist()
        self._separations: list[list[int]] = instance.separations.tolist()
        self.ready: list[list[int]] = instance.leads.tolist()
        # By runway: the first time that the last landing and the stagger allow.
        self._now = [0] * instance.runways
        # By place: the flight's spacing groups.
        self._groups: list[list[int]] = []
        if groups := instance.groups:
            self._groups = groups.members.T.tolist()
            self._length = groups.length.tolist()
            self._is_shared = groups.is_shared.tolist()
            self._group_ready = groups.leads.tolist()

    def soonest(self, place: int, runway: int, time: int) -> int:
        """Return the first time, from `time` on, at which the flight can land next on a runway."""
        time = max(time, self._now[runway], self.ready[runway][self._category[place]])
        if self._groups:
            time = max(time, *(self._group_ready[runway][group] for group in self._groups[place]))
        for first, end in self._instance.closed[runway]:
            if first <= time < end:
                time = end
        return time

    def land(self, place: int, runway: int, time: int) -> None:
        """Update the ready times for a landing."""
        instance = self._instance
        separations = self._separations[self._category[place]]
        self._now = [time + instance.stagger] * len(self._now)
        self._now[runway] = time
        if instance.neighbours_only:
            self.ready[runway] = [time + separation for separation in separations]
        else:
            # This is max(old, time + gap), written out because the call is slow.
            pairs = zip(self.ready[runway], separations, strict=True)
            self.ready[runway] = [old if old > time + gap else time + gap for old, gap in pairs]
        if not self._groups:
            return
        for group in self._groups[place]:
            affected = self._group_ready if self._is_shared[group] else [self._group_ready[runway]]
            for ready in affected:
                ready[group] = time + self._length[group]


def positions_within(mps: int | None, count: int) -> Array | None:
    """Return the first and last positions that an MPS allows, with shape (2, count)."""
    return None if mps is None else np.arange(count) + np.array([[-mps], [mps]])


def numbered(keys: Iterable[Hashable]) -> Array:
    """Replace each key by a number, counting distinct keys from 0 in order of appearance."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])
