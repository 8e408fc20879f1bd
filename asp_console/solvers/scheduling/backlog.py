"""A bound from the flights that are already waiting, and from what later ones cost alone."""

from collections.abc import Mapping

import numpy as np

from ..arrays import Array
from .chains import Chains
from .step import Stage, soonest_landings


class BacklogBound:
    """`floors` bound the value of the flights from some places in the queue to its end, alone.

    `heads`, `stop` and `soonest` have a row per chain and a column per label.
    """

    def __init__(self, chains: Chains, floors: Mapping[int, int]) -> None:
        self._chains = chains
        instance, cuts = chains.instance, sorted(floors)
        self._cuts = np.array(cuts, dtype=np.int64)
        self._cut_times = np.maximum.accumulate(instance.target)[self._cuts]
        self._floors = np.array([*(floors[cut] for cut in cuts), 0], dtype=np.int64)
        # One sorted array serves all chains, with each chain's keys above those of the one before.
        rows = np.arange(chains.size)[:, None]
        self._band = rows * (chains.never + 1)
        self._target_keys = chains.chain * (chains.never + 1) + chains.running_max(chains.target)
        furthest = chains.running_max(chains.place)
        place_keys = chains.chain * (instance.count + 1) + furthest
        before = np.append(self._cuts, instance.count)
        self._limits = place_keys.searchsorted(rows * (instance.count + 1) + before)
        # Per head: the furthest place in the queue among those before it in its chain.
        self._furthest_landed = np.roll(furthest, 1)
        self._furthest_landed[chains.first] = -1

        self._least = chains.separations.min(axis=0).astype(np.int64)[chains.category]
        lightest = [chains.late[a:b].min() for a, b in zip(chains.first, chains.end, strict=True)]
        products = np.outer(self._least, lightest)
        self._pair = np.minimum(products, products.T)

    def least(self, stage: Stage) -> Array:
        """The least value that each label can reach."""
        chains, heads = self._chains, stage.heads.take(stage.state, axis=1)
        soonest = soonest_landings(chains, stage)
        cut = self._cut_times.searchsorted(stage.now, "right")
        if len(self._cuts):
            # A floor holds only while none of its flights has landed.
            furthest = self._furthest_landed.take(stage.heads).max(axis=0)
            cut = np.maximum(cut, self._cuts.searchsorted(furthest, "right").take(stage.state))
        floor = self._floors.take(cut)
        if chains.instance.by_time:
            return np.maximum(self._finish(heads, soonest, stage.now), floor)
        stop = np.minimum(self._overdue(soonest), self._limits.take(cut, axis=1))
        return np.asarray(stage.cost + self._delay(heads, stop, soonest) + floor)

    def likely(self, stage: Stage, least: Array) -> Array:
        """No bound, but a better guide to the labels worth keeping: the lower the better."""
        chains, heads = self._chains, stage.heads.take(stage.state, axis=1)
        ready = stage.ready
        if any(chains.instance.closed):
            # A runway that is closed for long says nothing of when the flights will land.
            ready = np.minimum(ready, ready.min(axis=0) + chains.instance.widest)
        usual = ready.sum(axis=0, dtype=np.int64)[chains.category] // chains.runways
        if not chains.instance.by_time:
            return np.asarray(stage.cost + self._delay(heads, self._overdue(usual), usual))
        left = chains.end[:, None] - heads
        if stage.now.min() < chains.last_target:
            return np.asarray(self._free(usual) + self._least @ left // chains.runways)
        # The end of a random order, times the number of flights left and of runways.
        separations = chains.separations_behind[chains.category].T.astype(np.int64)
        return np.asarray(((chains.runways * usual + separations @ left) * left).sum(axis=0))

    def _free(self, soonest: Array) -> Array:
        """From when on every landing takes at least its category's least separation."""
        return np.asarray((soonest - self._least[:, None]).min(axis=0))

    def _overdue(self, times: Array) -> Array:
        """Per chain: the first head whose target lies after these times."""
        last = np.minimum(times, self._chains.never - 1)
        return np.asarray(self._target_keys.searchsorted(self._band + last, "right"))

    def _delay(self, heads: Array, stop: Array, soonest: Array) -> Array:
        """Of each chain's flights from `heads` up to `stop`: the larger of two relaxations."""
        chains, runways = self._chains, self._chains.runways
        stop = np.maximum(stop, heads)
        count, load = stop - heads, chains.load.take(stop) - chains.load.take(heads)
        # Each chain has the runways to itself.
        apart = (load * soonest).sum(axis=0) + chains.pitch @ chains.queueing(heads, stop)
        timely = (chains.timely_load.take(stop) - chains.timely_load.take(heads)).sum(axis=0)
        if chains.size > chains.instance.tuning.most_paired and not chains.instance.in_queue_order:
            return np.asarray(apart - timely)
        # Each landing takes its least time: Smith's rule, spread over the runways after Eastman.
        pairs = ((self._pair @ count) * count).sum(axis=0) - self._pair.diagonal() @ count
        spread = (pairs + (runways + 1) * (self._least @ load)) // (2 * runways)
        together = load.sum(axis=0) * self._free(soonest) + spread
        return np.asarray(np.maximum(apart, together) - timely)

    def _finish(self, heads: Array, soonest: Array, now: Array) -> Array:
        chains = self._chains
        left = chains.end[:, None] - heads
        apart = soonest + (left - 1) // chains.runways * chains.pitch[:, None]
        together = self._free(soonest) - (-self._least @ left) // chains.runways
        return np.asarray(np.where(left > 0, np.maximum(apart, together), now).max(axis=0))
