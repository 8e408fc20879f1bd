"""Which labels are no better than another of their state."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array, starts_of_runs
from .chains import Chains
from .transitions import Stage
from .tuning import Tuning


@cache
def _earlier(size: int) -> Array:
    return np.tri(size, k=-1, dtype=bool)


class Label(NamedTuple):
    cost: int
    ready: list[int]


def dominates(rival: Label, label: Label, rate: int | None, all_late: bool) -> bool:
    """Dominance for one pair, which the tests hold `undominated` to.

    `rate` is what a unit of time can cost the flights still to land, or None where something may
    forbid landing later. If they are `all_late`, a lead is sure to save as much.
    """
    lag = max(theirs - ours for theirs, ours in zip(rival.ready, label.ready, strict=True))
    if rate is None:
        return lag <= 0 and rival.cost <= label.cost
    return rival.cost + rate * (lag if all_late else max(lag, 0)) <= label.cost


def _sorted_scores(chains: Chains, stage: Stage) -> tuple[Array, Array]:
    """An order in which each label comes after all that beat it, and their scores in that order.

    A label is beaten by an earlier one of its state that is no higher in any score. Where time
    trades for cost, a score is the cost plus a ready time at the rate; else that time alone.
    """
    instance, soonest = chains.instance, int(stage.now.min())
    # A closure that has begun and never ends is no obstacle any more.
    spans = (span for own in instance.closed for span in own)
    may_close = any(soonest < (end if end < chains.never else first) for first, end in spans)
    trades = not (instance.minimizes_makespan or instance.has_deadlines or may_close)
    all_late = trades and soonest >= chains.last_target
    # What lies further ahead is an arrival or a reopening, the same in all labels of a state.
    scores = np.minimum(stage.ready, stage.now.max() + instance.max_spacing + 1) - soonest
    if all_late:
        np.copyto(scores, scores.min(axis=(0, 1)), where=stage.ready >= chains.never)
    scores = scores.reshape(-1, len(stage.cost))
    if scores.shape[1] > instance.tuning.block:
        scores = _without_repeats(scores)
    total = scores.sum(axis=0, dtype=np.int64)
    if trades:
        rate = chains.remaining_late_cost(stage.heads).take(stage.state)
        scores = scores * rate + (stage.cost - stage.cost.min())
    if instance.minimizes_makespan:
        # Delay breaks the ties.
        last = stage.now * (stage.heads == chains.end[:, None]).all()
        order = np.lexsort((stage.cost, total, last, stage.state))
    else:
        # Before all are late a lead may be lost in waiting, so a rival must also cost no more.
        order = np.lexsort((total, scores.sum(axis=0) if all_late else stage.cost, stage.state))
    return order, scores.astype(np.min_scalar_type(scores.max())).take(order, axis=1)


def _dominates(scores: Array, rivals: Array, labels: Array) -> Array:
    """The two arrays of indexes are broadcast against each other."""
    return np.asarray((scores.take(rivals, axis=1) <= scores.take(labels, axis=1)).all(axis=0))


def _without_repeats(ready: Array) -> Array:
    """Of the rows that are the same for all labels, one is enough."""
    is_needed = ready.min(axis=1) < ready.max(axis=1)
    is_needed[is_needed.argmin()] = True
    return ready.compress(is_needed, axis=0)


def undominated(chains: Chains, stage: Stage, tick: Callable[[int], None]) -> Array:
    """The indexes of the labels to keep. `tick` is told of the ready times compared."""
    order, scores = _sorted_scores(chains, stage)
    tuning, states, size = chains.instance.tuning, stage.state.take(order), stage.ready[..., 0].size
    undecided, kept = np.arange(len(order)), []
    while len(undecided) > tuning.block // 2:
        before, is_best = len(undecided), starts_of_runs(states.take(undecided))
        kept.append(undecided[is_best])
        best = kept[-1].take(is_best.cumsum() - 1)
        undecided = undecided[~_dominates(scores, best, undecided)]
        if len(undecided) > (1 - tuning.min_round_removal) * before:
            break
    state, scores = states.take(undecided), scores.take(undecided, axis=1)
    kept.append(undecided[_unbeaten(state, scores, tuning, lambda pairs: tick(pairs * size))])
    return order.take(np.concatenate(kept))


def _unbeaten(state: Array, scores: Array, tuning: Tuning, tick: Callable[[int], None]) -> Array:
    """A block at a time: against the survivors before it, and what is left within itself."""
    alive = np.ones(len(state), dtype=bool)
    for first in range(0, len(state), tuning.block):
        block = np.arange(first, min(first + tuning.block, len(state)))
        opening, pairs = int(state.searchsorted(state[first])), 0
        if opening < first:
            rivals = opening + alive[opening:first].nonzero()[0][-tuning.max_rivals :]
            own = block[state[block] == state[first]]
            # The rivals that are nearest in cost beat the most.
            for end in range(len(rivals), 0, -tuning.rivals_at_once):
                some = rivals[max(end - tuning.rivals_at_once, 0) : end]
                beaten = _dominates(scores, some[None], own[:, None]).any(axis=1)
                pairs += len(own) * len(some)
                alive[own[beaten]], own = False, own[~beaten]
            block = block[alive[block]]
        states = state.take(block)
        same = (states[:, None] == states) & _earlier(tuning.block)[: len(block), : len(block)]
        alive[block] = ~(_dominates(scores, block[None], block[:, None]) & same).any(axis=1)
        tick(pairs + same.size)
    return alive
