"""Forward dynamic programming with labels: the states, the labels and the transition.

Flights land in order of time, one more at each stage. A state is the set of flights that have
landed, stored as one head per chain (`chains.py`). A label is one way to reach a state. It holds
the cost so far and the ready times: ready[r, c] is the first time at which category c could next
land on runway r. A move extends a label by one landing. Landing a flight of category c on runway r
at a time t >= ready[r, c] gives, for each category x:

    ready'[r, x] = max(ready[r, x], t + separation[c, x])
    ready'[s, x] = max(ready[s, x], t + stagger)             on every other runway s

Each ready time is then raised to the earliest time of the category's remaining flights, and moved
past any closure. A spacing group, such as a route, has a ready time of its own, which its flights
must wait for as well.

The recursion is exact because the state and the ready times hold all that the past imposes on the
future. The maximum in the first line separates every pair of flights on a runway, not only
neighbours. A move is left out only if some other move is provably at least as good.

All functions work on a whole stage at once. Labels and moves run along the last axis of an array.
"""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from .chains import Chains
from .instance import SpacingGroups


class Stage(NamedTuple):
    """All labels with the same number of landed flights.

    Attributes:
        heads: Shape (chains, states). The next flight to land in each chain.
        state: Shape (labels,). The label's column in `heads`.
        cost: Shape (labels,). The cost of the landings so far.
        ready: Shape (runways, columns, labels). The ready times, with a column for each category
            and then for each spacing group.
        runway: Shape (runways, labels). The real runway that each row of `ready` stands for.
            `sort_runways` permutes the rows.
        now: Shape (labels,). The time of the last landing.
        origin: Shape (3, labels). The parent label in the previous stage, the head that landed,
            and its real runway.
    """

    heads: Array
    state: Array
    cost: Array
    ready: Array
    runway: Array
    now: Array
    origin: Array

    def only(self, chosen: Array) -> "Stage":
        """Return the stage with only the labels at these indexes."""
        return Stage(self.heads, *(array.take(chosen, axis=-1) for array in self[1:]))

    def compacted(self) -> "Stage":
        """Return the stage without the states that have no label."""
        is_used = np.zeros(self.heads.shape[1], dtype=bool)
        is_used[self.state] = True
        state = (is_used.cumsum() - 1).take(self.state)
        return self._replace(heads=self.heads.compress(is_used, axis=1), state=state)


class Moves(NamedTuple):
    """Landings that may come next, sorted by `row`. Every array has shape (moves,).

    Attributes:
        row: The runway, as a row of `Stage.ready`.
        chain: The chain of the flight that lands.
        label: The label that the move extends.
        head: The flight that lands.
        time: The landing time.
    """

    row: Array
    chain: Array
    label: Array
    head: Array
    time: Array

    def only(self, chosen: Array) -> "Moves":
        """Return the moves at these indexes."""
        return Moves(*(array.take(chosen) for array in self))


def first_stage(chains: Chains) -> Stage:
    """Return the stage before any landing, which has one state and one label."""
    heads = chains.first[:, None]
    zero = np.zeros(1, dtype=np.int64)
    instance = chains.instance
    leads = np.maximum(instance.leads[:, :, None], chains.next_arrivals(heads))
    if instance.groups:
        leads = np.concatenate([leads, instance.groups.leads[:, :, None]], axis=1)
    ready = _opened(chains, leads.astype(chains.time_type))
    runway = np.arange(chains.runways, dtype=np.int8)[:, None]
    return Stage(heads, zero, zero, ready, runway, zero, zero)


def landing_cost(chains: Chains, head: Array, time: Array) -> Array:
    """Return the cost of landing each flight in `head` at the matching `time`."""
    delay = time - chains.target.take(head)
    cost: Array = delay * chains.late.take(head)
    if chains.has_early_times:
        cost = np.maximum(cost, -delay * chains.early.take(head))
    return cost


def soonest_landings(chains: Chains, stage: Stage) -> Array:
    """Return a time before which no flight of a chain can land, with shape (chains, labels)."""
    soonest: Array = stage.ready[:, : chains.categories].min(axis=0)
    if chains.instance.neighbours_only:
        # A landing in between may shorten a category's wait.
        soonest = np.broadcast_to(soonest.min(axis=0), soonest.shape)
    if not chains.one_chain_per_category:
        soonest = soonest.take(chains.category, axis=0)
    for ready in _group_ready(chains, stage):
        soonest = np.maximum(soonest, ready.min(axis=0))
    return soonest


def _group_ready(chains: Chains, stage: Stage) -> Iterator[Array]:
    """Yield, for each spacing rule, the ready time of each head's group.

    Each array has shape (runways, chains, labels).
    """
    for columns in chains.group_columns:
        column = columns.take(stage.heads).take(stage.state, axis=1)
        yield stage.ready[:, column, np.arange(column.shape[1])]


def possible_moves(chains: Chains, stage: Stage, position: int, alike: list[list[int]]) -> Moves:
    """Return the moves worth making from a stage, each at its soonest time.

    `position` is the position in the landing order to fill. `alike` holds the groups of
    interchangeable runways.
    """
    instance = chains.instance
    heads = stage.heads
    ready = stage.ready

    # The soonest landing of each head. Shape (runways, chains, labels).
    soonest = ready[:, : chains.categories]
    if not chains.one_chain_per_category:
        arrival = chains.earliest.take(heads).take(stage.state, axis=1)
        soonest = _opened(chains, np.maximum(ready.take(chains.category, axis=1), arrival))
    for group_ready in _group_ready(chains, stage):
        soonest = np.maximum(soonest, group_ready)
    if instance.is_restricted:
        may_use = chains.allowed.take(heads, axis=1).take(stage.state, axis=2)
        soonest = np.where(may_use, soonest, chains.horizon)

    # The latest time at which each head may be the next to land. Shape (chains, labels).
    latest = np.minimum(chains.latest.take(heads), chains.horizon - 1)
    if chains.positions is not None or chains.needs is not None:
        latest[_held_back(chains, heads, position)] = -1
    latest = latest.take(stage.state, axis=1)
    if chains.positions is None and not instance.neighbours_only:
        latest = np.minimum(latest, _latest_useful_time(chains, stage, soonest))

    possible = soonest <= latest
    if chains.urgency is not None:
        possible &= _most_urgent(chains, chains.urgency, stage)
    # Break symmetry: of interchangeable runways with equal ready times, use only the first.
    for group in alike:
        for before, after in pairwise(group):
            possible[after] &= (ready[after] != ready[before]).any(axis=0)
    row, chain, label = possible.nonzero()
    return Moves(row, chain, label, heads[chain, stage.state.take(label)], soonest[possible])


def _held_back(chains: Chains, heads: Array, position: int) -> Array:
    """Mark the heads that position limits or precedence keep from landing next.

    The result has shape (chains, states).
    """
    held = np.zeros(heads.shape, dtype=bool)
    if chains.positions is not None:
        first, last = (limits.take(heads) for limits in chains.positions)
        # If some flight has reached its last position, no other flight may land.
        is_forced = (last <= position).any(axis=0)
        held = np.where(is_forced, last != position, first > position)
    if chains.needs is not None:
        by_state = np.ascontiguousarray(heads.T)
        for chain, siblings in enumerate(chains.category_chains):
            needs = chains.needs[:, siblings].take(heads[chain], axis=0)
            held[chain] |= (needs > by_state[:, siblings]).any(axis=1)
    return held


def _most_urgent(chains: Chains, by_head: Array, stage: Stage) -> Array:
    """Mark the heads for which no more urgent flight of the same kind is already waiting.

    If such a flight were waiting, the two could swap landings at no extra cost. `by_head` holds
    the flights' urgency. The result has shape (runways, chains, labels).
    """
    heads = stage.heads.take(stage.state, axis=1)
    urgency = by_head.take(heads)
    waits = chains.earliest.take(heads) <= stage.ready.take(chains.category, axis=1)
    highest = np.maximum.reduceat(urgency * waits, chains.first_of_kind, axis=1)
    return np.asarray(urgency >= highest.take(chains.kind, axis=1))


def _latest_useful_time(chains: Chains, stage: Stage, soonest: Array) -> Array:
    """Return, for each label, the latest time at which its next landing is worth making.

    Before any later landing, another flight could land at no extra cost and delay nobody. (In
    scheduling terms, only active schedules are built.) That flight would move forward in the order,
    so the rule holds only without position limits. It would also leave a gap where it was, which is
    harmless only if every pair of flights is separated.
    """
    if chains.instance.lands_early:
        preferred = chains.preferred.take(stage.heads).take(stage.state, axis=1)
        soonest = _opened(chains, np.maximum(soonest, preferred))
    out_of_the_way = soonest.min(axis=0) + chains.max_separation_behind[:, None]
    return np.asarray(out_of_the_way.min(axis=0))


def land(chains: Chains, stage: Stage, moves: Moves) -> Stage:
    """Apply the transition, and return the next stage, with one label for each move."""
    instance = chains.instance
    now = moves.time
    cost = stage.cost.take(moves.label) + landing_cost(chains, moves.head, now)
    heads, state = _next_states(stage.heads, stage.state.take(moves.label), moves.chain)

    ready = stage.ready.take(moves.label, axis=2)
    # The landing time plus the separation. Shape (categories, moves).
    separated = chains.separations_behind.take(moves.chain, axis=1) + now
    # The moves are sorted by runway, so the moves from `first` to `end` land on this `row`.
    ends = moves.row.searchsorted(np.arange(chains.runways + 1)).tolist()
    for row, first, end in zip(ready, ends, ends[1:], strict=False):
        old, new = row[: chains.categories, first:end], separated[:, first:end]
        old[:] = new if instance.neighbours_only else np.maximum(old, new)
        if instance.stagger:
            for others in (slice(first), slice(end, None)):
                np.maximum(row[:, others], now[others] + instance.stagger, out=row[:, others])

    # No flight lands before its earliest time, or before the landing just made.
    arrival = chains.next_arrivals(heads).take(state, axis=1)
    by_category = ready[:, : chains.categories]
    np.maximum(by_category, np.maximum(arrival, now), out=by_category)
    if instance.groups:
        _update_groups(chains, instance.groups, ready, moves)

    origin = np.array([moves.label, moves.head, stage.runway[moves.row, moves.label]], np.int32)
    runway = stage.runway.take(moves.label, axis=1)
    return Stage(heads, state, cost, _opened(chains, ready), runway, now, origin)


def _update_groups(chains: Chains, groups: SpacingGroups, ready: Array, moves: Moves) -> None:
    """Update, in place, the ready times of the spacing groups of the flights that land."""
    label = np.arange(len(moves.time))
    is_landing_runway = np.arange(chains.runways)[:, None] == moves.row
    for columns in chains.group_columns:
        column = columns.take(moves.head)
        group = column - chains.categories
        applies = is_landing_runway | groups.is_shared.take(group)
        until = (moves.time + groups.length.take(group)) * applies
        ready[:, column, label] = np.maximum(ready[:, column, label], until)
    # A group's time has no effect before the runway is free. Raising it makes more labels equal.
    by_group = ready[:, chains.categories :]
    free = ready[:, : chains.categories].min(axis=1)
    np.maximum(by_group, free[:, None], out=by_group)


def rounded_down(chains: Chains, stage: Stage, chosen: Array, grain: int) -> Stage:
    """Round the ready times of some labels down to multiples of `grain`, for state merging.

    `chosen` is a mask over the labels. This is a relaxation: it can only lower their future cost.
    """
    arrival = chains.next_arrivals(stage.heads).take(stage.state, axis=1)
    rounded = np.where(chosen, stage.ready // grain * grain, stage.ready)
    ready = np.maximum(rounded, stage.now)
    np.maximum(ready[:, : chains.categories], arrival, out=ready[:, : chains.categories])
    return stage._replace(ready=_opened(chains, ready))


def _opened(chains: Chains, times: Array) -> Array:
    """Move times past their runway's closures, in place. The first axis is the runway."""
    for runway, spans in enumerate(chains.instance.closed):
        if spans:
            times[runway] = chains.instance.next_open(runway, times[runway])
    return times


def _next_states(heads: Array, state: Array, chain: Array) -> tuple[Array, Array]:
    """Return the heads of the distinct states that moves reach, and the new state of each move.

    `state` and `chain` give each move's old state and the chain that advances.
    """
    # Many moves share an arc (old state, chain), so each distinct arc is followed only once.
    arc_of_move = state * len(heads) + chain
    state_of_arc = np.zeros(heads.size, dtype=np.int64)
    state_of_arc[arc_of_move] = 1
    arcs = state_of_arc.nonzero()[0]
    old_states, advanced = np.divmod(arcs, len(heads))
    new_heads = heads.take(old_states, axis=1)
    new_heads[advanced, np.arange(len(arcs))] += 1
    order, is_new = equal_columns(new_heads)
    state_of_arc[arcs.take(order)] = is_new.cumsum() - 1
    return new_heads.take(order[is_new], axis=1), state_of_arc.take(arc_of_move)


def sort_runways(stage: Stage, alike: list[list[int]]) -> None:
    """Sort each label's interchangeable runways by the sum of their ready times, in place.

    Labels that differ only by a permutation of such runways can then dominate each other. The
    method is a bubble sort, applied to all labels at once.
    """
    ready, runway = stage.ready, stage.runway
    totals = ready.sum(axis=1, dtype=np.int64)
    for group in alike:
        for last in range(len(group) - 1, 0, -1):
            for one, other in pairwise(group[: last + 1]):
                swap = totals[one] > totals[other]
                for array in (ready, runway, totals):
                    # Swapping by arithmetic is several times faster than indexing by `swap`.
                    change = (array[other] - array[one]) * swap
                    array[one] += change
                    array[other] -= change


class Ranges(NamedTuple):
    """Moves with a choice of landing time: each may be made from its own `time` to `last`."""

    moves: Moves
    last: Array

    @property
    def size(self) -> int:
        """The number of moves if every time is tried."""
        return int((self.last - self.moves.time).sum(dtype=np.float64)) + len(self.last)


def useful_ranges(chains: Chains, stage: Stage, moves: Moves, budget: int) -> Ranges:
    """Return the landing times worth trying for each move, when flights may land early.

    A range starts at the first time that keeps the label's cost within `budget`. It ends at the
    first open time from the flight's target on, because landing later would gain nothing.
    """
    last = np.maximum(moves.time, chains.preferred.take(moves.head))
    for runway, spans in enumerate(chains.instance.closed):
        if spans:
            last = np.where(moves.row == runway, chains.instance.next_open(runway, last), last)
    last = np.minimum(last, chains.latest.take(moves.head))
    last = np.minimum(last, _dominated_from(chains, stage, moves) - 1)
    spare = np.maximum(budget - stage.cost.take(moves.label), 0)
    affordable = spare // np.maximum(chains.early.take(moves.head), 1)
    first = np.maximum(moves.time, chains.preferred.take(moves.head) - affordable)
    kept = (first <= last).nonzero()[0]
    return Ranges(moves._replace(time=first.astype(chains.time_type)).only(kept), last.take(kept))


def _dominated_from(chains: Chains, stage: Stage, moves: Moves) -> Array:
    """Return, for each move, the time from which a cheaper label's move has the same result."""
    dominated_from = np.full(len(moves.time), chains.horizon, dtype=chains.time_type)
    if len(dominated_from) * (chains.horizon + 1) >= 2**63:
        # The running minimum below would overflow. Skipping the test only leaves more moves.
        return dominated_from
    state = stage.state.take(moves.label)
    ready = stage.ready.take(moves.label, axis=2)

    # Clear the ready times that the move overwrites, since they do not affect its result.
    overwritten = np.maximum(chains.next_arrivals(stage.heads).take(state, axis=1), moves.time)
    by_category, by_group = ready[:, : chains.categories], ready[:, chains.categories :]
    by_category[by_category <= overwritten] = 0
    by_group[by_group <= moves.time] = 0
    separated = chains.separations_behind.take(moves.chain, axis=1) + moves.time
    ends = moves.row.searchsorted(np.arange(chains.runways + 1)).tolist()
    for row, first, end in zip(by_category, ends, ends[1:], strict=False):
        on_runway = row[:, first:end]
        on_runway[on_runway <= separated[:, first:end]] = 0

    # Group the moves by state, chain, runway and remaining ready times, the cheapest label first.
    arc = (state * chains.size + moves.chain) * chains.runways + moves.row
    keys = np.vstack([arc, ready.reshape(-1, len(arc))])
    order, is_new = equal_columns(keys, within=stage.cost.take(moves.label))
    # The offset puts each group below the one before, so one running minimum serves all groups.
    offset = is_new.cumsum() * (chains.horizon + 1)
    soonest = np.minimum.accumulate(moves.time.take(order) - offset) + offset
    dominated_from[order[1:]] = np.where(is_new[1:], chains.horizon, soonest[:-1])
    return dominated_from


def spread(chains: Chains, ranges: Ranges, stride: int) -> Moves:
    """Expand each range into moves: at its first and last time, and every `stride` between.

    Times at which the runway is closed are left out.
    """
    moves, last = ranges
    counts = (last - moves.time + (stride - 1)) // stride + 1
    source = np.arange(len(counts)).repeat(counts)
    steps_back = (counts.cumsum() - 1).take(source) - np.arange(len(source))
    moves = moves.only(source)
    time = np.maximum(last.take(source) - steps_back * stride, moves.time)
    moves = moves._replace(time=time.astype(chains.time_type))
    for runway, spans in enumerate(chains.instance.closed):
        if spans:
            is_open = chains.instance.next_open(runway, moves.time) == moves.time
            moves = moves.only((is_open | (moves.row != runway)).nonzero()[0])
    return moves


# Knuth's 64-bit multiplier. A column's hash is a polynomial in it, with wraparound.
_MULTIPLIER = 6364136223846793005


@cache
def _weights(rows: int) -> Array:
    return np.full(rows, _MULTIPLIER, dtype=np.int64).cumprod()


def equal_columns(array: Array, within: Array | None = None) -> tuple[Array, Array]:
    """Group the equal columns of a two-dimensional array.

    Columns are sorted by a hash and then compared in full. A hash collision may split a group,
    which only costs time, but never joins two groups.

    Returns:
        An order in which equal columns are adjacent, sorted by `within` if that is given, and a
        mask of the entries in that order that start a group.
    """
    hashes = _weights(len(array)) @ array
    order = hashes.argsort(kind="stable") if within is None else np.lexsort((within, hashes))
    array = array.take(order, axis=1)
    is_new = np.ones(len(order), dtype=bool)
    is_new[1:] = (array[:, 1:] != array[:, :-1]).any(axis=0)
    return order, is_new
