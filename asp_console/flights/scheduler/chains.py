"""The flights laid out in chains, so that a set of landed flights is one number per chain.

Under queue order a chain is a line. Otherwise flight i is put before flight j if it has the same
category, runways and route, none of its times or positions is later, its late cost is no less and
its early cost no more. For if j landed first, the two could swap and nothing would cost more.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...common.arrays import HEADROOM, Array
from .instance import Instance


class Chains:
    """The chains end to end, each closed by a flight that never arrives.

    The arrays of flights are indexed by head: the index of a chain's next flight to land.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance, self.runways, self.never = instance, instance.runways, instance.never
        self.time_type = np.int32 if HEADROOM * self.never < 2**31 else np.int64
        self.separations = instance.separations.astype(self.time_type)
        chains, leaders, followers = find_precedence(instance)
        self.size = len(chains)
        self.place = np.array([p for chain in chains for p in (*chain, instance.count)])
        self.end: Array = (self.place == instance.count).nonzero()[0].astype(np.int32)
        self.first: Array = np.append(0, self.end[:-1] + 1).astype(np.int32)
        self.head_of = self.place.argsort(kind="stable")[: instance.count]
        self.chain = np.arange(self.size).repeat(self.end - self.first + 1)
        # Per chain: its category, and the least time between two of its landings on one runway.
        self.category: Array = instance.category[self.place[self.first]]
        least = (
            self.separations.min(axis=0)
            if instance.neighbours_only
            else self.separations.diagonal()
        )
        self.min_spacing = least[self.category]
        # Whether each category is one chain, as under queue order.
        self.one_chain_per_category = self.size == len(self.separations)
        self._first_of_category = self.category.searchsorted(np.arange(len(self.separations)))
        edges = [*self._first_of_category.tolist(), self.size]
        self.category_chains = [slice(edges[x], edges[x + 1]) for x in self.category.tolist()]
        # Per chain: the time that each category keeps behind it, and the longest that any does.
        self.separations_behind = np.ascontiguousarray(self.separations[self.category].T)
        self.max_separation_behind = np.maximum(
            self.separations_behind.max(axis=0), instance.max_other_spacing
        )
        # A label's ready times have a column per category, and then one per spaced group.
        self.categories = self.columns = len(self.separations)
        self.group_columns: list[Array] = []
        if groups := instance.groups:
            self.columns += len(groups.length)
            self.group_columns = [self.categories + self.by_head(own, 0) for own in groups.members]

        self.earliest = self.running_max(self._times(instance.earliest))
        self.target = self._times(instance.target)
        self.latest = self._tightened(self._times(instance.latest))
        self.has_early_times = bool((instance.earliest < instance.target).any())
        self.last_target = int(instance.target.max())
        self.early, self.late = self.by_head(instance.early, 0), self.by_head(instance.late, 0)
        # Before this time a flight gains by waiting.
        self.preferred = np.where(self.early > 0, self.target, self.earliest)
        self.allowed = np.array([self.by_head(users, False) for users in instance.allowed])
        self.positions = None if instance.positions is None else self._positions(instance.positions)
        self.needs = self._needs(leaders, followers) if len(leaders) else None
        self.urgency = None
        if _due_flights_can_swap(instance) and not self.one_chain_per_category:
            self.urgency = self._urgency()
            # Each chain's kind of flights, and the first chain of each kind.
            is_first = np.diff(instance.kind[self.place[self.first]], prepend=-1) != 0
            self.kind, self.first_of_kind = is_first.cumsum() - 1, is_first.nonzero()[0]

        # Sums over the flights before each head: of the late cost, and of that times the target.
        self.late_cost_sum = np.append(0, self.late.cumsum())
        self.weighted_target_sum = np.append(0, (self.late * self.target).cumsum())
        self._strided_sum = self.late_cost_sum.copy()
        for offset in range(self.runways):
            every = slice(offset, None, self.runways)
            self._strided_sum[every] = self.late_cost_sum[every].cumsum()

    def by_head(self, by_place: Array, closing: int) -> Array:
        return np.append(by_place, np.array(closing, by_place.dtype)).take(self.place)

    def _times(self, by_place: Array) -> Array:
        return self.by_head(by_place, self.never).astype(self.time_type)

    def running_max(self, values: Array) -> Array:
        """Within each chain. The values are 0 or more."""
        band = self.chain * (int(values.max()) + 1)
        return np.asarray(np.maximum.accumulate(values + band) - band, dtype=values.dtype)

    def _tightened(self, deadlines: Array) -> Array:
        """A flight must leave time for those behind it in its chain."""
        if not self.instance.has_deadlines:
            return deadlines
        latest = deadlines.tolist()
        for first, end, min_spacing in zip(
            self.first, self.end, self.min_spacing.tolist(), strict=True
        ):
            for head in range(end - 2, first - 1, -1):
                latest[head] = min(latest[head], latest[head + 1])
                if head + self.runways < end and latest[head + self.runways] < self.never:
                    latest[head] = max(
                        min(latest[head], latest[head + self.runways] - min_spacing), -1
                    )
        return np.array(latest, dtype=self.time_type)

    def _positions(self, by_place: Array) -> tuple[Array, Array]:
        first, last = (self.by_head(row, self.instance.count) for row in by_place)
        for opening, end in zip(self.first.tolist(), self.end.tolist(), strict=True):
            # Nor may it take a position that leaves none for those behind it.
            ahead = np.arange(end - opening)
            latest = (last[opening:end] - ahead)[::-1]
            last[opening:end] = np.minimum.accumulate(latest)[::-1] + ahead
        return first, last

    def _needs(self, leaders: Array, followers: Array) -> Array:
        """Per head and chain: the head which that chain must have reached before this may land."""
        needs = np.zeros((len(self.place), self.size), dtype=np.int32)
        ahead = self.head_of[leaders]
        np.maximum.at(
            needs, (self.head_of[followers], self.chain[ahead]), ahead.astype(np.int32) + 1
        )
        return needs

    def _urgency(self) -> Array:
        """Per head, and above 0: the dearer flight ranks higher, and of equals the earlier."""
        places = _most_urgent_first(self.instance, np.arange(self.instance.count))[::-1]
        order = places[self.instance.late[places].argsort(kind="stable")]
        return self.by_head(1 + order.argsort().astype(np.int32), 0)

    def next_arrivals(self, heads: Array) -> Array:
        """Per category and state: the earliest time of the flights that have not landed."""
        earliest = self.earliest.take(heads)
        if self.one_chain_per_category:
            return earliest
        return np.minimum.reduceat(earliest, self._first_of_category)

    def remaining_late_cost(self, heads: Array) -> Array:
        """Per state: what one unit of time costs if all that have not landed are late."""
        return np.asarray(
            self.late_cost_sum[self.end].sum() - self.late_cost_sum.take(heads).sum(axis=0)
        )

    def queueing(self, heads: Array, stop: Array) -> Array:
        """Per unit of pitch: what a chain's flights up to `stop` lose to each other."""
        rounds = (stop - heads) // self.runways
        return np.asarray(
            rounds * self.late_cost_sum.take(stop)
            - self._strided_sum.take(heads + rounds * self.runways)
            + self._strided_sum.take(heads)
        )


class Precedence(NamedTuple):
    """Chains of places, each of one category in landing order, and pairs from different chains."""

    chains: list[list[int]]
    leaders: Array
    followers: Array


def find_precedence(instance: Instance) -> Precedence:
    chains: list[list[int]] = []
    pairs = [np.zeros((2, 0), dtype=np.int64)]
    for category in range(len(instance.separations)):
        places = (instance.category == category).nonzero()[0]
        if instance.in_queue_order:
            lines = instance.line[places]
            chains += [places[lines == line].tolist() for line in dict.fromkeys(lines.tolist())]
            continue
        places = _most_urgent_first(instance, places)
        if _precedes(instance, places[:-1], places[1:]).all():
            chains.append(places.tolist())
            continue
        if _due_flights_can_swap(instance):
            kinds = instance.kind[places]
            for kind in sorted(set(kinds.tolist())):
                chains += _chains_of(instance, places[kinds == kind])
            continue
        chains += _chains_of(instance, places)
        back = np.arange(len(places))[:, None] - np.arange(
            1, min(len(places), instance.tuning.look_back)
        )
        later, distance = (back >= 0).nonzero()
        candidates = places[np.array([back[later, distance], later])]
        pairs.append(candidates[:, _precedes(instance, *candidates)])
    return Precedence(chains, *np.concatenate(pairs, axis=1))


def _due_flights_can_swap(instance: Instance) -> bool:
    """Whether any two flights of a kind that are both due may trade places."""
    is_bound = instance.in_queue_order or instance.positions is not None or instance.has_deadlines
    return not (
        is_bound or instance.minimizes_makespan or (instance.earliest < instance.target).any()
    )


def queue_order_loses_nothing(instance: Instance) -> bool:
    """Whether each flight may be put before the next of its line."""
    places = instance.line.argsort(kind="stable")
    leaders, followers = places[:-1], places[1:]
    is_pair = instance.line[leaders] == instance.line[followers]
    return bool(_precedes(instance, leaders[is_pair], followers[is_pair]).all())


def in_fewest_chains(instance: Instance) -> Instance:
    """With queue order for whole categories, or else for lines, if that loses nothing."""
    for line in (instance.category, instance.line):
        if queue_order_loses_nothing(lined := replace(instance, line=line, in_queue_order=True)):
            return lined
    return instance


def _most_urgent_first(instance: Instance, places: Array) -> Array:
    """One order for all pairs to agree with, so that swapping comes to an end."""
    keys = instance.early, -instance.late, instance.latest, instance.earliest, instance.target
    return places[np.lexsort([key[places] for key in keys])]


def _precedes(instance: Instance, i: Array, j: Array) -> Array:
    earliest, target, latest = instance.earliest, instance.target, instance.latest
    swaps = (earliest[i] <= earliest[j]) & (target[i] <= target[j]) & (latest[i] <= latest[j])
    must = latest[i] < earliest[j]
    # Under LLT costs only break ties, which is worth more chains only among flights of one time.
    swaps &= (instance.late[i] >= instance.late[j]) | (
        instance.minimizes_makespan & (target[i] < target[j])
    )
    if instance.lands_early:
        swaps &= (instance.early[i] <= instance.early[j]) | (target[i] <= earliest[j])
    if instance.is_restricted:
        swaps &= (instance.allowed[:, i] == instance.allowed[:, j]).all(axis=0)
    if groups := instance.groups:
        swaps &= (groups.members[:, i] == groups.members[:, j]).all(axis=0)
    if instance.positions is not None:
        first, last = instance.positions
        swaps &= (first[i] <= first[j]) & (last[i] <= last[j])
        must |= last[i] <= first[j]
    return np.asarray(swaps | must)


def _chains_of(instance: Instance, places: Array) -> list[list[int]]:
    """Each flight joins the chain whose last flight is the cheapest that precedes it."""
    chains: list[list[int]] = []
    tails = np.zeros(len(places), dtype=np.int64)
    for place in places.tolist():
        ends = tails[: len(chains)]
        fitting = _precedes(instance, ends, np.array([place])).nonzero()[0]
        if len(fitting):
            chain = int(fitting[instance.late[ends[fitting]].argmin()])
        else:
            chain = len(chains)
            chains.append([])
        chains[chain].append(place)
        tails[chain] = place
    return chains
