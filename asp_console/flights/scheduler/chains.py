"""Precedence chains, which reduce a set of landed flights to one number per chain.

A chain is a sequence of flights of one category that land in that order. The landed flights of a
chain are then a prefix, so a state of the dynamic program needs only each chain's head: its next
flight to land. With one chain per category, these are the report's states.

Under queue order, each line is a chain by rule. Otherwise the chains come from an exchange
argument. Flight i precedes flight j if both have the same category, runways and spacing groups,
none of i's times or position limits is later, its late cost is no lower and its early cost is no
higher. If j landed first, the two could swap without breaking a rule or raising the cost. Some
optimal schedule therefore respects all these precedences.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...common.arrays import HEADROOM, Array
from .instance import Instance


class Chains:
    """An instance with its flights arranged in chains.

    The chains are stored end to end, each followed by a sentinel: a flight that never arrives. An
    index into this layout is called a head, and a chain is finished when its head is the sentinel.
    `instance`, `runways` and `horizon` are as in `Instance`.

    Attributes:
        size: The number of chains.
        categories: The number of categories.
        columns: A label's ready times per runway: one per category, then one per spacing group.
        time_type: The smallest integer type that safely holds times.
        separations: Shape (categories, categories), leader by follower.
        head_of: Shape (flights,). The head of the flight at each place.
        one_chain_per_category: Whether chains and categories are the same.
        has_early_times: Whether some flight may land before its target.
        last_target: The time from which all flights are due.

    Attributes indexed by chain:
        first: The head of the chain's first flight.
        end: The head of the chain's sentinel.
        category: The category of its flights. Chains are sorted by category.
        category_chains: The slice of all chains of that category.
        min_spacing: The least time between two of its landings on one runway.
        separations_behind: Shape (categories, chains). Each category's separation behind it.
        max_separation_behind: The longest time for which one of its landings can delay another.
        kind: The number of its `Instance.kind`, and `first_of_kind` the first chain of each kind.
            Both exist only if `urgency` does.

    Attributes indexed by head:
        place: The flight's place in the queue, or the number of flights for a sentinel.
        chain: The flight's chain.
        earliest, target, latest, early, late: As in `Instance`, but with the time windows
            tightened by the order of the chain.
        preferred: The time before which the flight gains by waiting.
        allowed: Shape (runways, heads). Whether the flight may use the runway.
        positions: The first and the last positions, or None without position limits.
        group_columns: For each spacing rule, the column of the flight's group in the ready times.
        needs: Shape (heads, chains). The head that each chain must reach before the flight may
            land, or None if there is no precedence between chains.
        urgency: A rank that decides among waiting flights of one kind, or None if no rank applies.
        late_cost_sum: The sum of the late costs of all heads before this one.
        weighted_target_sum: The same sum for late cost times target. With both, the total cost of
            landing a range of flights at one time takes two lookups.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.runways = instance.runways
        self.horizon = instance.horizon
        self.time_type = np.int32 if HEADROOM * self.horizon < 2**31 else np.int64
        self.separations = instance.separations.astype(self.time_type)
        self.categories = len(self.separations)

        # The layout.
        chains, leaders, followers = find_precedence(instance)
        self.size = len(chains)
        self.place = np.array([place for chain in chains for place in (*chain, instance.count)])
        self.end: Array = (self.place == instance.count).nonzero()[0].astype(np.int32)
        self.first: Array = np.append(0, self.end[:-1] + 1).astype(np.int32)
        self.head_of = self.place.argsort(kind="stable")[: instance.count]
        self.chain = np.arange(self.size).repeat(self.end - self.first + 1)
        self.category: Array = instance.category[self.place[self.first]]
        self.one_chain_per_category = self.size == self.categories
        self._first_of_category = self.category.searchsorted(np.arange(self.categories))
        edges = [*self._first_of_category.tolist(), self.size]
        self.category_chains = [
            slice(edges[category], edges[category + 1]) for category in self.category.tolist()
        ]

        # The spacing rules.
        if instance.neighbours_only:
            # A landing in between may shorten the time between two flights of one category.
            min_spacing = self.separations.min(axis=0)
        else:
            min_spacing = self.separations.diagonal()
        self.min_spacing = min_spacing[self.category]
        self.separations_behind = np.ascontiguousarray(self.separations[self.category].T)
        self.max_separation_behind = np.maximum(
            self.separations_behind.max(axis=0), instance.max_other_spacing
        )
        self.columns = self.categories
        self.group_columns: list[Array] = []
        if groups := instance.groups:
            self.columns += len(groups.length)
            self.group_columns = [self.categories + self.by_head(row, 0) for row in groups.members]

        # The flights.
        self.earliest = self.running_max(self._times(instance.earliest))
        self.target = self._times(instance.target)
        self.latest = self._tightened(self._times(instance.latest))
        self.has_early_times = bool((instance.earliest < instance.target).any())
        self.last_target = int(instance.target.max())
        self.early = self.by_head(instance.early, 0)
        self.late = self.by_head(instance.late, 0)
        self.preferred = np.where(self.early > 0, self.target, self.earliest)
        self.allowed = np.array([self.by_head(users, False) for users in instance.allowed])
        self.positions = None if instance.positions is None else self._positions(instance.positions)

        # Precedence between chains.
        self.needs = self._needs(leaders, followers) if len(leaders) else None
        self.urgency = None
        if _due_flights_can_swap(instance) and not self.one_chain_per_category:
            self.urgency = self._urgency()
            starts_kind = np.diff(instance.kind[self.place[self.first]], prepend=-1) != 0
            self.kind = starts_kind.cumsum() - 1
            self.first_of_kind = starts_kind.nonzero()[0]

        # Prefix sums for the lower bounds.
        self.late_cost_sum = np.append(0, self.late.cumsum())
        self.weighted_target_sum = np.append(0, (self.late * self.target).cumsum())
        # For `queueing`: sums over every m-th entry of `late_cost_sum`, with m runways.
        self._strided_sum = self.late_cost_sum.copy()
        for offset in range(self.runways):
            every = slice(offset, None, self.runways)
            self._strided_sum[every] = self.late_cost_sum[every].cumsum()

    def by_head(self, by_place: Array, sentinel: int) -> Array:
        """Reindex an array from places to heads, with the value `sentinel` at each chain's end."""
        return np.append(by_place, np.array(sentinel, by_place.dtype)).take(self.place)

    def _times(self, by_place: Array) -> Array:
        return self.by_head(by_place, self.horizon).astype(self.time_type)

    def running_max(self, values: Array) -> Array:
        """Return the running maximum within each chain, of values by head that are 0 or more."""
        # The offset puts each chain above the one before, so one pass serves all chains.
        offset = self.chain * (int(values.max()) + 1)
        return np.asarray(np.maximum.accumulate(values + offset) - offset, dtype=values.dtype)

    def _tightened(self, deadlines: Array) -> Array:
        """Move deadlines earlier, so that each flight leaves time for the rest of its chain."""
        if not self.instance.has_deadlines:
            return deadlines
        latest = deadlines.tolist()
        for first, end, spacing in zip(
            self.first, self.end, self.min_spacing.tolist(), strict=True
        ):
            for head in range(end - 2, first - 1, -1):
                latest[head] = min(latest[head], latest[head + 1])
                # With m runways, two of any m + 1 flights share a runway and must be separated.
                follower = head + self.runways
                if follower < end and latest[follower] < self.horizon:
                    latest[head] = max(min(latest[head], latest[follower] - spacing), -1)
        return np.array(latest, dtype=self.time_type)

    def _positions(self, by_place: Array) -> tuple[Array, Array]:
        """Return the position limits by head, leaving a position for each flight further back."""
        first, last = (self.by_head(row, self.instance.count) for row in by_place)
        for start, end in zip(self.first.tolist(), self.end.tolist(), strict=True):
            flights_ahead = np.arange(end - start)
            backwards = (last[start:end] - flights_ahead)[::-1]
            last[start:end] = np.minimum.accumulate(backwards)[::-1] + flights_ahead
        return first, last

    def _needs(self, leaders: Array, followers: Array) -> Array:
        """Build `needs` from pairs of places, in which the leader must land before the follower."""
        needs = np.zeros((len(self.place), self.size), dtype=np.int32)
        ahead = self.head_of[leaders]
        np.maximum.at(
            needs, (self.head_of[followers], self.chain[ahead]), ahead.astype(np.int32) + 1
        )
        return needs

    def _urgency(self) -> Array:
        """Rank the heads from 1. A higher late cost ranks higher, and then an earlier target."""
        places = _most_urgent_first(self.instance, np.arange(self.instance.count))[::-1]
        order = places[self.instance.late[places].argsort(kind="stable")]
        return self.by_head(1 + order.argsort().astype(np.int32), 0)

    def next_arrivals(self, heads: Array) -> Array:
        """Return the earliest time of any remaining flight, with shape (categories, states)."""
        earliest = self.earliest.take(heads)
        if self.one_chain_per_category:
            return earliest
        return np.minimum.reduceat(earliest, self._first_of_category)

    def remaining_late_cost(self, heads: Array) -> Array:
        """Return, for each state, the sum of the late costs of the flights still to land."""
        return np.asarray(
            self.late_cost_sum[self.end].sum() - self.late_cost_sum.take(heads).sum(axis=0)
        )

    def queueing(self, heads: Array, stop: Array) -> Array:
        """Return the cost that flights of one chain cause each other, per unit of `min_spacing`.

        The flights are those from `heads` up to, but not including, `stop`. With m runways, the
        k-th of them (from 0) waits at least k // m spacings, so the result is the sum of
        late cost * (k // m). All three arrays have shape (chains, labels).
        """
        rounds = (stop - heads) // self.runways
        return np.asarray(
            rounds * self.late_cost_sum.take(stop)
            - self._strided_sum.take(heads + rounds * self.runways)
            + self._strided_sum.take(heads)
        )


class Precedence(NamedTuple):
    """An order among flights that some optimal schedule respects.

    Attributes:
        chains: The places of each chain's flights, in landing order.
        leaders: Places of flights that must land before a flight of perhaps another chain.
        followers: The place of that other flight, for each entry of `leaders`.
    """

    chains: list[list[int]]
    leaders: Array
    followers: Array


def find_precedence(instance: Instance) -> Precedence:
    """Divide each category into chains, and find the precedence between those chains."""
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
            # `Chains.urgency` orders these chains, so no pairs are needed.
            kinds = instance.kind[places]
            for kind in sorted(set(kinds.tolist())):
                chains += _chains_of(instance, places[kinds == kind])
            continue
        chains += _chains_of(instance, places)
        # Test each flight against the flights shortly before it.
        distances = np.arange(1, min(len(places), instance.tuning.look_back))
        earlier = np.arange(len(places))[:, None] - distances
        later, distance = (earlier >= 0).nonzero()
        candidates = places[np.array([earlier[later, distance], later])]
        pairs.append(candidates[:, _precedes(instance, *candidates)])
    return Precedence(chains, *np.concatenate(pairs, axis=1))


def _due_flights_can_swap(instance: Instance) -> bool:
    """Return whether, of two due flights of one kind, the costlier may always land first."""
    if instance.in_queue_order or instance.positions is not None or instance.has_deadlines:
        return False
    return not (instance.minimizes_makespan or (instance.earliest < instance.target).any())


def queue_order_loses_nothing(instance: Instance) -> bool:
    """Return whether each flight precedes the next of its line, so that overtaking cannot help."""
    places = instance.line.argsort(kind="stable")
    leaders, followers = places[:-1], places[1:]
    is_pair = instance.line[leaders] == instance.line[followers]
    return bool(_precedes(instance, leaders[is_pair], followers[is_pair]).all())


def in_fewest_chains(instance: Instance) -> Instance:
    """Impose queue order on whole categories, or else on lines, if that keeps the optimum."""
    for line in (instance.category, instance.line):
        ordered = replace(instance, line=line, in_queue_order=True)
        if queue_order_loses_nothing(ordered):
            return ordered
    return instance


def _most_urgent_first(instance: Instance, places: Array) -> Array:
    """Sort places by target, then by time window, then by cost.

    Precedence is only ever set along this one order, so it has no cycles even among equal flights.
    """
    keys = instance.early, -instance.late, instance.latest, instance.earliest, instance.target
    return places[np.lexsort([key[places] for key in keys])]


def _precedes(instance: Instance, i: Array, j: Array) -> Array:
    """Return whether flight i may be put before flight j without losing the optimum.

    That is so if the two can swap at no extra cost, or if their limits force this order. `i` and
    `j` are arrays of places of one category, which are broadcast against each other.
    """
    earliest = instance.earliest
    target = instance.target
    latest = instance.latest
    can_swap = (earliest[i] <= earliest[j]) & (target[i] <= target[j]) & (latest[i] <= latest[j])
    is_forced = latest[i] < earliest[j]
    # Under LLT costs only break ties. That is worth more chains only for flights of equal target.
    ignores_cost = instance.minimizes_makespan & (target[i] < target[j])
    can_swap &= (instance.late[i] >= instance.late[j]) | ignores_cost
    if instance.lands_early:
        can_swap &= (instance.early[i] <= instance.early[j]) | (target[i] <= earliest[j])
    if instance.is_restricted:
        can_swap &= (instance.allowed[:, i] == instance.allowed[:, j]).all(axis=0)
    if groups := instance.groups:
        can_swap &= (groups.members[:, i] == groups.members[:, j]).all(axis=0)
    if instance.positions is not None:
        first, last = instance.positions
        can_swap &= (first[i] <= first[j]) & (last[i] <= last[j])
        is_forced |= last[i] <= first[j]
    return np.asarray(can_swap | is_forced)


def _chains_of(instance: Instance, places: Array) -> list[list[int]]:
    """Cover the flights with few chains, by best fit.

    Each flight joins a chain whose last flight precedes it, choosing the last flight with the
    lowest late cost. If there is no such chain, it starts a new one.
    """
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
