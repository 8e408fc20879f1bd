"""The recursion: landings in order of time, one more at each stage.

A state is the set of flights that have landed. A label of it holds the cost so far and
ready[r, c], the time at which category c could next land on runway r. Landing a flight of c on r
at a time t from ready[r, c] on gives

    ready'[r, x] = max(ready[r, x], t + sep[c, x])     every pair on a runway is separated
    ready'[s, x] = max(ready[s, x], t + stagger)       on every other runway s

Then each is raised to the earliest time of x's flights still to land, and out of any closure.
A spaced group, such as a route, has a ready time of its own, which its flights wait for as well.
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
    """The labels of one stage, along the last axis. `heads` has a column per state.

    Alike runways get sorted, and `runway` says which each row of `ready` stands for. `origin`
    holds the label before, the head that landed and its runway; `now` is the time of that.
    """

    heads: Array
    state: Array
    cost: Array
    ready: Array
    runway: Array
    now: Array
    origin: Array

    def only(self, chosen: Array) -> "Stage":
        return Stage(self.heads, *(array.take(chosen, axis=-1) for array in self[1:]))

    def compacted(self) -> "Stage":
        """Without the states that have lost all their labels."""
        is_used = np.zeros(self.heads.shape[1], dtype=bool)
        is_used[self.state] = True
        state = (is_used.cumsum() - 1).take(self.state)
        return self._replace(heads=self.heads.compress(is_used, axis=1), state=state)


class Moves(NamedTuple):
    """Landings that may come next, sorted by `row`, their runway's row of `ready`."""

    row: Array
    chain: Array
    label: Array
    head: Array
    time: Array

    def only(self, chosen: Array) -> "Moves":
        return Moves(*(array.take(chosen) for array in self))


def first_stage(chains: Chains) -> Stage:
    heads, zero = chains.first[:, None], np.zeros(1, dtype=np.int64)
    instance = chains.instance
    leads = np.maximum(instance.leads[:, :, None], chains.next_arrivals(heads))
    if instance.groups:
        leads = np.concatenate([leads, instance.groups.leads[:, :, None]], axis=1)
    ready = _opened(chains, leads.astype(chains.time_type))
    runway = np.arange(chains.runways, dtype=np.int8)[:, None]
    return Stage(heads, zero, zero, ready, runway, zero, zero)


def landing_cost(chains: Chains, head: Array, time: Array) -> Array:
    delay = time - chains.target.take(head)
    cost: Array = delay * chains.late.take(head)
    return np.maximum(cost, -delay * chains.early.take(head)) if chains.has_early_times else cost


def soonest_landings(chains: Chains, stage: Stage) -> Array:
    """Per chain and label: no flight of the chain can land before this."""
    soonest: Array = stage.ready[:, : chains.categories].min(axis=0)
    if chains.instance.neighbours_only:
        # A landing in between may shorten a category's wait.
        soonest = np.broadcast_to(soonest.min(axis=0), soonest.shape)
    soonest = soonest if chains.one_chain_per_category else soonest.take(chains.category, axis=0)
    for ready in _group_ready(chains, stage):
        soonest = np.maximum(soonest, ready.min(axis=0))
    return soonest


def _group_ready(chains: Chains, stage: Stage) -> Iterator[Array]:
    """Per rule of spacing, and by runway, chain and label: when the head's group is ready."""
    for columns in chains.group_columns:
        own = columns.take(stage.heads).take(stage.state, axis=1)
        yield stage.ready[:, own, np.arange(own.shape[1])]


def possible_moves(chains: Chains, stage: Stage, position: int, alike: list[list[int]]) -> Moves:
    """Each at its soonest time. `alike` holds the groups of runways that no rule tells apart."""
    instance, heads, ready = chains.instance, stage.heads, stage.ready
    soonest = ready[:, : chains.categories]
    if not chains.one_chain_per_category:
        arrival = chains.earliest.take(heads).take(stage.state, axis=1)
        soonest = _opened(chains, np.maximum(ready.take(chains.category, axis=1), arrival))
    for spaced in _group_ready(chains, stage):
        soonest = np.maximum(soonest, spaced)
    if instance.is_restricted:
        may_use = chains.allowed.take(heads, axis=1).take(stage.state, axis=2)
        soonest = np.where(may_use, soonest, chains.never)
    last_chance = np.minimum(chains.latest.take(heads), chains.never - 1)
    if chains.positions is not None or chains.needs is not None:
        last_chance[_held_back(chains, heads, position)] = -1
    last_chance = last_chance.take(stage.state, axis=1)
    if chains.positions is None and not instance.neighbours_only:
        last_chance = np.minimum(last_chance, _latest_useful_time(chains, stage, soonest))
    possible = soonest <= last_chance
    if chains.urgency is not None:
        possible &= _most_urgent(chains, chains.urgency, stage)
    for group in alike:
        for before, after in pairwise(group):
            possible[after] &= (ready[after] != ready[before]).any(axis=0)
    row, chain, label = possible.nonzero()
    return Moves(row, chain, label, heads[chain, stage.state.take(label)], soonest[possible])


def _held_back(chains: Chains, heads: Array, position: int) -> Array:
    """Per chain and state: whether MPS or precedence keeps its head from landing next."""
    held = np.zeros(heads.shape, dtype=bool)
    if chains.positions is not None:
        first, last = (each.take(heads) for each in chains.positions)
        is_due = last <= position
        held = np.where(is_due.any(axis=0), last != position, first > position)
    if chains.needs is not None:
        by_state = np.ascontiguousarray(heads.T)
        for chain, own in enumerate(chains.category_chains):
            needs = chains.needs[:, own].take(heads[chain], axis=0)
            held[chain] |= (needs > by_state[:, own]).any(axis=1)
    return held


def _most_urgent(chains: Chains, by_head: Array, stage: Stage) -> Array:
    """Per runway, chain and label: whether no dearer flight of its kind is already waiting."""
    heads = stage.heads.take(stage.state, axis=1)
    urgency = by_head.take(heads)
    waits = chains.earliest.take(heads) <= stage.ready.take(chains.category, axis=1)
    highest = np.maximum.reduceat(urgency * waits, chains.first_of_kind, axis=1)
    return np.asarray(urgency >= highest.take(chains.kind, axis=1))


def _latest_useful_time(chains: Chains, stage: Stage, soonest: Array) -> Array:
    """Nobody waits while another flight could land at no extra cost and be out of everyone's way.

    That flight would move forward in the order, so this holds only without MPS. It would leave a
    hole behind it, which is harmless only if every pair is separated.
    """
    if chains.instance.lands_early:
        preferred = chains.preferred.take(stage.heads).take(stage.state, axis=1)
        soonest = _opened(chains, np.maximum(soonest, preferred))
    return np.asarray((soonest.min(axis=0) + chains.max_separation_behind[:, None]).min(axis=0))


def land(chains: Chains, stage: Stage, moves: Moves) -> Stage:
    """The next stage, with a label for each move."""
    instance, now = chains.instance, moves.time
    cost = stage.cost.take(moves.label) + landing_cost(chains, moves.head, now)
    heads, state = _next_states(stage.heads, stage.state.take(moves.label), moves.chain)
    ready = stage.ready.take(moves.label, axis=2)
    behind = chains.separations_behind.take(moves.chain, axis=1) + now
    ends = moves.row.searchsorted(np.arange(chains.runways + 1)).tolist()
    for row, first, end in zip(ready, ends, ends[1:], strict=False):
        own, new = row[: chains.categories, first:end], behind[:, first:end]
        own[:] = new if instance.neighbours_only else np.maximum(own, new)
        if instance.stagger:
            for others in (slice(first), slice(end, None)):
                np.maximum(row[:, others], now[others] + instance.stagger, out=row[:, others])
    arrival = chains.next_arrivals(heads).take(state, axis=1)
    by_category = ready[:, : chains.categories]
    np.maximum(by_category, np.maximum(arrival, now), out=by_category)
    if instance.groups:
        _space(chains, instance.groups, ready, moves)
    origin = np.array([moves.label, moves.head, stage.runway[moves.row, moves.label]], np.int32)
    runway = stage.runway.take(moves.label, axis=1)
    return Stage(heads, state, cost, _opened(chains, ready), runway, now, origin)


def _space(chains: Chains, groups: SpacingGroups, ready: Array, moves: Moves) -> None:
    """Holds back the groups of the flights that land, in place."""
    label, is_own = np.arange(len(moves.time)), np.arange(chains.runways)[:, None] == moves.row
    for columns in chains.group_columns:
        column = columns.take(moves.head)
        group = column - chains.categories
        until = (moves.time + groups.length.take(group)) * (is_own | groups.is_shared.take(group))
        ready[:, column, label] = np.maximum(ready[:, column, label], until)
    # Times before the runway is ready for anyone would only tell equal labels apart.
    by_group, free = ready[:, chains.categories :], ready[:, : chains.categories].min(axis=1)
    np.maximum(by_group, free[:, None], out=by_group)


def rounded_down(chains: Chains, stage: Stage, chosen: Array, grain: int) -> Stage:
    """The chosen labels get ready sooner, at multiples of `grain`. That can only lower a cost."""
    arrival = chains.next_arrivals(stage.heads).take(stage.state, axis=1)
    rounded = np.where(chosen, stage.ready // grain * grain, stage.ready)
    ready = np.maximum(rounded, stage.now)
    np.maximum(ready[:, : chains.categories], arrival, out=ready[:, : chains.categories])
    return stage._replace(ready=_opened(chains, ready))


def _opened(chains: Chains, times: Array) -> Array:
    """Moves each runway's times out of its closures, in place."""
    for runway, spans in enumerate(chains.instance.closed):
        if spans:
            times[runway] = chains.instance.next_open(runway, times[runway])
    return times


def _next_states(heads: Array, state: Array, chain: Array) -> tuple[Array, Array]:
    """The heads of the states that these moves reach, and which of them each move reaches."""
    steps = state * len(heads) + chain
    renumbered = np.zeros(heads.size, dtype=np.int64)
    renumbered[steps] = 1
    taken = renumbered.nonzero()[0]
    states, chains = np.divmod(taken, len(heads))
    after = heads.take(states, axis=1)
    after[chains, np.arange(len(taken))] += 1
    order, is_new = equal_columns(after)
    renumbered[taken.take(order)] = is_new.cumsum() - 1
    return after.take(order[is_new], axis=1), renumbered.take(steps)


def sort_runways(stage: Stage, alike: list[list[int]]) -> None:
    """Labels that differ only in the order of alike runways are the same."""
    ready, runway = stage.ready, stage.runway
    totals = ready.sum(axis=1, dtype=np.int64)
    for group in alike:
        for last in range(len(group) - 1, 0, -1):
            for one, other in pairwise(group[: last + 1]):
                swap = totals[one] > totals[other]
                for array in (ready, runway, totals):
                    # Several times quicker than indexing by `swap`.
                    change = (array[other] - array[one]) * swap
                    array[one] += change
                    array[other] -= change


class Ranges(NamedTuple):
    """Each move may be made at any time from its own to `last`."""

    moves: Moves
    last: Array

    @property
    def size(self) -> int:
        return int((self.last - self.moves.time).sum(dtype=np.float64)) + len(self.last)


def useful_ranges(chains: Chains, stage: Stage, moves: Moves, budget: int) -> Ranges:
    """From the first time that keeps the cost within `budget`, to the first open one from the
    target on. Landing later than that would gain nothing.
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
    """From when on a cheaper label can make the same move, with the very same result."""
    taken_over = np.full(len(moves.time), chains.never, dtype=chains.time_type)
    if len(taken_over) * (chains.never + 1) >= 2**63:
        # The running minimum below would overflow. Without it there are only more moves.
        return taken_over
    state = stage.state.take(moves.label)
    ready = stage.ready.take(moves.label, axis=2)
    # Ready times that the move overwrites do not tell its results apart.
    overwritten = np.maximum(chains.next_arrivals(stage.heads).take(state, axis=1), moves.time)
    by_category, by_group = ready[:, : chains.categories], ready[:, chains.categories :]
    by_category[by_category <= overwritten] = 0
    by_group[by_group <= moves.time] = 0
    behind = chains.separations_behind.take(moves.chain, axis=1) + moves.time
    ends = moves.row.searchsorted(np.arange(chains.runways + 1)).tolist()
    for row, first, end in zip(by_category, ends, ends[1:], strict=False):
        own = row[:, first:end]
        own[own <= behind[:, first:end]] = 0
    kind = (state * chains.size + moves.chain) * chains.runways + moves.row
    keys = np.vstack([kind, ready.reshape(-1, len(kind))])
    order, is_new = equal_columns(keys, within=stage.cost.take(moves.label))
    # Each group's times lie below those of the group before, so one running minimum serves all.
    drop = is_new.cumsum() * (chains.never + 1)
    soonest = np.minimum.accumulate(moves.time.take(order) - drop) + drop
    taken_over[order[1:]] = np.where(is_new[1:], chains.never, soonest[:-1])
    return taken_over


def spread(chains: Chains, ranges: Ranges, stride: int) -> Moves:
    """A move for the first and the last time of each range, and every `stride`-th between."""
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


# Knuth's multiplier for 64 bits. Its powers weigh the rows.
_MULTIPLIER = 6364136223846793005


@cache
def _weights(rows: int) -> Array:
    return np.full(rows, _MULTIPLIER, dtype=np.int64).cumprod()


def equal_columns(array: Array, within: Array | None = None) -> tuple[Array, Array]:
    """An order of the columns, and whether each in it differs from the one before.

    Equal columns are sorted by `within`. They are found by a hash, and then compared in full: a
    clash of hashes may split a group, but never joins two.
    """
    hashes = _weights(len(array)) @ array
    order = hashes.argsort(kind="stable") if within is None else np.lexsort((within, hashes))
    array = array.take(order, axis=1)
    is_new = np.ones(len(order), dtype=bool)
    is_new[1:] = (array[:, 1:] != array[:, :-1]).any(axis=0)
    return order, is_new
