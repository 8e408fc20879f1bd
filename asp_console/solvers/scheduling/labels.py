"""The recursion: landings in order of time, one more at each stage.

A state is the number landed of each category. A label of it holds the cost so far and
ready[r, c], the time at which category c could next land on runway r. Landing c on r at
t = ready[r, c] gives

    ready'[r, x] = max(ready[r, x], t + gap[c, x])       every pair is separated
    ready'[s, x] = max(ready'[s, x], t, eta of x's next flight)       on every runway s
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .chains import Chains


class Labels(NamedTuple):
    """The last axis runs over the labels. Runways get sorted; `lanes` says which is which."""

    state: Array
    cost: Array
    ready: Array
    lanes: Array
    now: Array
    # (parent label, head that landed, runway)
    move: Array

    def only(self, chosen: Array) -> "Labels":
        return Labels(*(array.take(chosen, axis=-1) for array in self))


def first_labels(chains: Chains) -> Labels:
    leads = np.array(chains.stream.leads, dtype=chains.time_type)
    ready = np.maximum(leads, chains.eta[chains.first])[:, :, None]
    zero = np.zeros(1, dtype=np.int64)
    return Labels(zero, zero, ready, np.arange(chains.runways, dtype=np.int8)[:, None], zero, zero)


def _allowed(chains: Chains, heads: Array, labels: Labels, stage: int) -> Array:
    """By runway, category and label: whether that landing may come next."""
    ready, mps = labels.ready, chains.stream.mps
    last_chance = np.minimum(chains.latest.take(heads), chains.never - 1)
    if mps is not None:
        places = chains.place.take(heads)
        due = places == stage - mps
        last_chance[~np.where(due.any(axis=0), due, places <= stage + mps)] = -1
    last_chance = last_chance.take(labels.state, axis=1)
    if mps is None and not chains.stream.neighbours_only:
        # Nobody waits while another flight could land and be out of everyone's way.
        cleared = (ready.min(axis=0) + chains.gaps.max(axis=1)[:, None]).min(axis=0)
        last_chance = np.minimum(last_chance, cleared)
    allowed: Array = ready <= last_chance
    allowed[1:] &= (ready[1:] != ready[:-1]).any(axis=1, keepdims=True)
    return allowed


def land_one(chains: Chains, heads: Array, labels: Labels, stage: int) -> tuple[Array, Labels]:
    """The next stage: its states' heads, and every label that one more landing gives."""
    allowed = _allowed(chains, heads, labels, stage)
    runway, category, parent = allowed.nonzero()
    now = labels.ready[allowed]
    old_state = labels.state.take(parent)
    head = heads[category, old_state]
    cost = labels.cost.take(parent) + chains.passengers.take(head) * (now - chains.eta.take(head))
    heads, state = _next_states(chains, heads, old_state * chains.size + category)

    ready = labels.ready.take(parent, axis=2)
    behind = chains.gaps.T.take(category, axis=1) + now
    first = 0
    for lane, end in zip(ready, allowed.sum(axis=(1, 2)).cumsum().tolist(), strict=True):
        own, new = lane[:, first:end], behind[:, first:end]
        own[:] = new if chains.stream.neighbours_only else np.maximum(own, new)
        first = end
    np.maximum(ready, np.maximum(chains.eta.take(heads).take(state, axis=1), now), out=ready)
    move = np.array([parent, head, labels.lanes[runway, parent]], dtype=np.int32)
    return heads, Labels(state, cost, ready, labels.lanes.take(parent, axis=1), now, move)


def _next_states(chains: Chains, heads: Array, steps: Array) -> tuple[Array, Array]:
    """A step is state * categories + category. Gives the new heads, and each step's new state."""
    renumbered = np.zeros(heads.size, dtype=np.int64)
    renumbered[steps] = 1
    taken = renumbered.nonzero()[0]
    states, categories = np.divmod(taken, chains.size)
    after = heads.take(states, axis=1)
    after[categories, np.arange(len(taken))] += 1
    order = np.lexsort(after)
    after = after.take(order, axis=1)
    is_new = np.ones(len(taken), dtype=bool)
    is_new[1:] = (after[:, 1:] != after[:, :-1]).any(axis=0)
    renumbered[taken.take(order)] = is_new.cumsum() - 1
    return after.compress(is_new, axis=1), renumbered.take(steps)


def sort_runways(labels: Labels) -> None:
    """Runways are alike, so labels that differ only in their order are the same."""
    ready, lanes = labels.ready, labels.lanes
    totals = ready.sum(axis=1, dtype=np.int64)
    for last in range(len(ready) - 1, 0, -1):
        for n in range(last):
            swap = totals[n] > totals[n + 1]
            for array in (ready, lanes, totals):
                change = (array[n + 1] - array[n]) * swap
                array[n] += change
                array[n + 1] -= change
