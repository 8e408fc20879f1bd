"""Which labels are no better than another of their state."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .chains import Chains
from .step import Stage


@cache
def _earlier(size: int) -> Array:
    return np.tri(size, k=-1, dtype=bool)


class Label(NamedTuple):
    cost: int
    ready: list[int]


def beats(rival: Label, label: Label, rate: int | None, all_late: bool) -> bool:
    """Dominance for one pair, which the tests hold `undominated` to.

    `rate` is what a unit of time can cost the flights still to land, or None where something may
    forbid landing later. If they are `all_late`, a lead is sure to save as much.
    """
    lag = max(theirs - ours for theirs, ours in zip(rival.ready, label.ready, strict=True))
    if rate is None:
        return lag <= 0 and rival.cost <= label.cost
    return rival.cost + rate * (lag if all_late else max(lag, 0)) <= label.cost


class _Contest:
    """The labels, sorted so that each comes after all that beat it."""

    def __init__(self, chains: Chains, stage: Stage) -> None:
        instance, soonest = chains.instance, int(stage.now.min())
        self.tuning = instance.tuning
        # A closure that has begun and never ends is no obstacle any more.
        spans = (span for own in instance.closed for span in own)
        may_close = any(soonest < (end if end < chains.never else first) for first, end in spans)
        self._trades = not (instance.by_time or instance.has_deadlines or may_close)
        all_late = self._trades and soonest >= chains.last_target
        # What lies further ahead is an arrival or a reopening, the same in all labels of a state.
        ready = np.minimum(stage.ready, stage.now.max() + instance.widest + 1) - soonest
        if all_late:
            np.copyto(ready, ready.min(axis=(0, 1)), where=stage.ready >= chains.never)
        ready = ready.reshape(-1, len(stage.cost))
        if ready.shape[1] > instance.tuning.block:
            ready = _without_repeats(ready)
        ready = ready.astype(np.int16) if ready.max() < 2**15 else ready
        total = ready.sum(axis=0, dtype=np.int64)
        rate = chains.load_left(stage.heads).take(stage.state) if self._trades else total
        if instance.by_time:
            # Delay breaks the ties.
            last = stage.now * (stage.heads == chains.end[:, None]).all()
            self.order = np.lexsort((stage.cost, total, last, stage.state))
        else:
            worth = stage.cost * len(ready) + rate * total if all_late else stage.cost
            self.order = np.lexsort((total, worth, stage.state))
        self.state, self._cost, self._ready, self._rate = (
            each.take(self.order, axis=-1) for each in (stage.state, stage.cost, ready, rate)
        )

    def beats(self, rivals: Array, labels: Array) -> Array:
        """The two arrays of indexes are broadcast against each other."""
        theirs, ours = self._ready.take(rivals, axis=1), self._ready.take(labels, axis=1)
        if not self._trades:
            return np.asarray((theirs <= ours).all(axis=0))
        # Before all are late a lead may be lost in waiting, but then the rivals cost no more.
        lag = (theirs - ours).max(axis=0)
        saving = self._cost.take(labels) - self._cost.take(rivals)
        return np.asarray(lag * self._rate.take(labels) <= saving)


def _without_repeats(ready: Array) -> Array:
    """Of the rows that are the same for all labels, one is enough."""
    is_needed = ready.min(axis=1) < ready.max(axis=1)
    is_needed[is_needed.argmin()] = True
    return ready.compress(is_needed, axis=0)


def undominated(chains: Chains, stage: Stage, tick: Callable[[int], None]) -> Array:
    """The indexes of the labels to keep. `tick` is told of the ready times compared."""
    contest, size = _Contest(chains, stage), stage.ready[..., 0].size
    tuning = contest.tuning
    undecided, kept = np.arange(len(contest.order)), []
    while len(undecided) > tuning.block // 2:
        before = len(undecided)
        state, is_best = contest.state.take(undecided), np.ones(before, dtype=bool)
        is_best[1:] = state[1:] != state[:-1]
        kept.append(undecided[is_best])
        best = kept[-1].take(is_best.cumsum() - 1)
        undecided = undecided[~contest.beats(best, undecided)]
        if len(undecided) > (1 - tuning.good_round) * before:
            break
    kept.append(undecided[_unbeaten(contest, undecided, lambda pairs: tick(pairs * size))])
    return contest.order.take(np.concatenate(kept))


def _unbeaten(contest: _Contest, labels: Array, tick: Callable[[int], None]) -> Array:
    """A block at a time: against the survivors before it, and what is left within itself."""
    tuning = contest.tuning
    state, alive = contest.state.take(labels), np.ones(len(labels), dtype=bool)
    for first in range(0, len(labels), tuning.block):
        block = np.arange(first, min(first + tuning.block, len(labels)))
        opening = int(state.searchsorted(state[first]))
        pairs = 0
        if opening < first:
            rivals = labels[opening:first][alive[opening:first]][-tuning.most_rivals :]
            own = block[state[block] == state[first]]
            # The rivals that are nearest in cost beat the most.
            for end in range(len(rivals), 0, -tuning.rivals_at_once):
                some = rivals[max(end - tuning.rivals_at_once, 0) : end]
                beaten = contest.beats(some[None], labels.take(own)[:, None]).any(axis=1)
                pairs += len(own) * len(some)
                alive[own[beaten]], own = False, own[~beaten]
            block = block[alive[block]]
        states, own = state.take(block), labels.take(block)
        same = (states[:, None] == states) & _earlier(tuning.block)[: len(block), : len(block)]
        alive[block] = ~(contest.beats(own[None], own[:, None]) & same).any(axis=1)
        tick(pairs + same.size)
    return alive
