"""The recursion: landings in order of time, one more at each stage.

A state is the set of flights that have landed. A label of it holds the cost so far and
ready[r, c], the time at which category c could next land on runway r. Landing a flight of c on r
at a time t from ready[r, c] on gives

    ready'[r, x] = max(ready[r, x], t + gap[c, x])     every pair on a runway is separated
    ready'[s, x] = max(ready[s, x], t + stagger)       on every other runway s

Then each is raised to the earliest time of x's flights still to land, and out of any closure.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .chains import Chains
from .grouping import equal_columns


class Layer(NamedTuple):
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

    def only(self, chosen: Array) -> "Layer":
        return Layer(self.heads, *(array.take(chosen, axis=-1) for array in self[1:]))

    def compacted(self) -> "Layer":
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


def first_layer(chains: Chains) -> Layer:
    heads, zero = chains.first[:, None], np.zeros(1, dtype=np.int64)
    leads = chains.instance.leads.astype(chains.time_type)[:, :, None]
    ready = _opened(chains, np.maximum(leads, chains.next_arrivals(heads)))
    runway = np.arange(chains.runways, dtype=np.int8)[:, None]
    return Layer(heads, zero, zero, ready, runway, zero, zero)


def landing_cost(chains: Chains, head: Array, time: Array) -> Array:
    delay = time - chains.target.take(head)
    cost: Array = delay * chains.late.take(head)
    return np.maximum(cost, -delay * chains.early.take(head)) if chains.has_early_times else cost


def soonest_landings(chains: Chains, layer: Layer) -> Array:
    """Per chain and label: no flight of the chain can land before this."""
    soonest: Array = layer.ready.min(axis=0)
    if chains.instance.neighbours_only:
        # A landing in between may shorten a category's wait.
        soonest = np.broadcast_to(soonest.min(axis=0), soonest.shape)
    return soonest if chains.is_simple else soonest.take(chains.category, axis=0)


def possible_moves(chains: Chains, layer: Layer, stage: int, alike: list[list[int]]) -> Moves:
    """Each at its soonest time. `alike` holds the groups of runways that no rule tells apart."""
    instance, heads, ready = chains.instance, layer.heads, layer.ready
    soonest = ready
    if not chains.is_simple:
        arrival = chains.earliest.take(heads).take(layer.state, axis=1)
        soonest = _opened(chains, np.maximum(ready.take(chains.category, axis=1), arrival))
    if instance.is_restricted:
        may_use = chains.allowed.take(heads, axis=1).take(layer.state, axis=2)
        soonest = np.where(may_use, soonest, chains.never)
    last_chance = np.minimum(chains.latest.take(heads), chains.never - 1)
    if chains.positions is not None or chains.needs is not None:
        last_chance[_held_back(chains, heads, stage)] = -1
    last_chance = last_chance.take(layer.state, axis=1)
    if chains.positions is None and not instance.neighbours_only:
        last_chance = np.minimum(last_chance, _end_of_patience(chains, layer, soonest))
    possible = soonest <= last_chance
    for group in alike:
        for before, after in pairwise(group):
            possible[after] &= (ready[after] != ready[before]).any(axis=0)
    row, chain, label = possible.nonzero()
    return Moves(row, chain, label, heads[chain, layer.state.take(label)], soonest[possible])


def _held_back(chains: Chains, heads: Array, stage: int) -> Array:
    """Per chain and state: whether MPS or precedence keeps its head from landing next."""
    held = np.zeros(heads.shape, dtype=bool)
    if chains.positions is not None:
        first, last = (each.take(heads) for each in chains.positions)
        is_due = last <= stage
        held = np.where(is_due.any(axis=0), last != stage, first > stage)
    if chains.needs is not None:
        by_state = np.ascontiguousarray(heads.T)
        for chain, own in enumerate(chains.category_chains):
            needs = chains.needs[:, own].take(heads[chain], axis=0)
            held[chain] |= (needs > by_state[:, own]).any(axis=1)
    return held


def _end_of_patience(chains: Chains, layer: Layer, soonest: Array) -> Array:
    """Nobody waits while another flight could land at no extra cost and be out of everyone's way.

    That flight would move forward in the order, so this holds only without MPS. It would leave a
    hole behind it, which is harmless only if every pair is separated.
    """
    if chains.instance.lands_early:
        preferred = chains.preferred.take(layer.heads).take(layer.state, axis=1)
        soonest = _opened(chains, np.maximum(soonest, preferred))
    return np.asarray((soonest.min(axis=0) + chains.wake[:, None]).min(axis=0))


def land(chains: Chains, layer: Layer, moves: Moves) -> Layer:
    """The next stage, with a label for each move."""
    instance, now = chains.instance, moves.time
    cost = layer.cost.take(moves.label) + landing_cost(chains, moves.head, now)
    heads, state = _next_states(layer.heads, layer.state.take(moves.label), moves.chain)
    ready = layer.ready.take(moves.label, axis=2)
    behind = chains.gaps_behind.take(moves.chain, axis=1) + now
    ends = moves.row.searchsorted(np.arange(chains.runways + 1)).tolist()
    for row, first, end in zip(ready, ends, ends[1:], strict=False):
        own, new = row[:, first:end], behind[:, first:end]
        own[:] = new if instance.neighbours_only else np.maximum(own, new)
        if instance.stagger:
            for others in (slice(first), slice(end, None)):
                np.maximum(row[:, others], now[others] + instance.stagger, out=row[:, others])
    arrival = chains.next_arrivals(heads).take(state, axis=1)
    np.maximum(ready, np.maximum(arrival, now), out=ready)
    origin = np.array([moves.label, moves.head, layer.runway[moves.row, moves.label]], np.int32)
    runway = layer.runway.take(moves.label, axis=1)
    return Layer(heads, state, cost, _opened(chains, ready), runway, now, origin)


def rounded_down(chains: Chains, layer: Layer, chosen: Array, grain: int) -> Layer:
    """The chosen labels get ready sooner, at multiples of `grain`. That can only lower a cost."""
    arrival = chains.next_arrivals(layer.heads).take(layer.state, axis=1)
    rounded = np.where(chosen, layer.ready // grain * grain, layer.ready)
    ready = np.maximum(rounded, np.maximum(arrival, layer.now))
    return layer._replace(ready=_opened(chains, ready))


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


def sort_runways(layer: Layer, alike: list[list[int]]) -> None:
    """Labels that differ only in the order of alike runways are the same."""
    ready, runway = layer.ready, layer.runway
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
