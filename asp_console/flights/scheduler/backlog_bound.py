"""A bound from the flights that are already waiting."""

import numpy as np

from ...common.arrays import Array
from .chains import Chains
from .transitions import Stage, soonest_landings


class BacklogBound:
    """`heads` and `soonest` have a row per chain and a column per label."""

    def __init__(self, chains: Chains) -> None:
        self._chains = chains
        # One sorted array serves all chains, with each chain's keys above those of the one before.
        self._band = np.arange(chains.size)[:, None] * (chains.never + 1)
        self._target_keys = chains.chain * (chains.never + 1) + chains.running_max(chains.target)
        self._least = chains.separations.min(axis=0).astype(np.int64)[chains.category]
        lightest = [chains.late[a:b].min() for a, b in zip(chains.first, chains.end, strict=True)]
        products = np.outer(self._least, lightest)
        self._pair = np.minimum(products, products.T)

    def lower_bounds(self, stage: Stage) -> Array:
        """The least value that each label can reach."""
        chains, heads = self._chains, stage.heads.take(stage.state, axis=1)
        soonest = soonest_landings(chains, stage)
        if chains.instance.minimizes_makespan:
            return self._finish(heads, soonest, stage.now)
        return np.asarray(stage.cost + self._delay(heads, soonest))

    def estimate(self, stage: Stage, least: Array) -> Array:
        """No bound, but a better guide to the labels worth keeping: the lower the better."""
        chains, heads = self._chains, stage.heads.take(stage.state, axis=1)
        ready = stage.ready
        if any(chains.instance.closed):
            # A runway that is closed for long says nothing of when the flights will land.
            ready = np.minimum(ready, ready.min(axis=0) + chains.instance.max_spacing)
        usual = ready.sum(axis=0, dtype=np.int64)[chains.category] // chains.runways
        if not chains.instance.minimizes_makespan:
            return np.asarray(stage.cost + self._delay(heads, usual))
        left = chains.end[:, None] - heads
        if stage.now.min() < chains.last_target:
            return np.asarray(self._free(usual) + self._least @ left // chains.runways)
        # The end of a random order, times the number of flights left and of runways.
        separations = chains.separations_behind[chains.category].T.astype(np.int64)
        return np.asarray(((chains.runways * usual + separations @ left) * left).sum(axis=0))

    def _free(self, soonest: Array) -> Array:
        """From when on every landing takes at least its category's least separation."""
        return np.asarray((soonest - self._least[:, None]).min(axis=0))

    def _delay(self, heads: Array, soonest: Array) -> Array:
        """Of each chain's flights that are due by `soonest`: the larger of two relaxations."""
        chains, runways = self._chains, self._chains.runways
        due_by = self._band + np.minimum(soonest, chains.never - 1)
        stop = np.maximum(self._target_keys.searchsorted(due_by, "right"), heads)
        count, load = (
            stop - heads,
            chains.late_cost_sum.take(stop) - chains.late_cost_sum.take(heads),
        )
        # Each chain has the runways to itself.
        apart = (load * soonest).sum(axis=0) + chains.min_spacing @ chains.queueing(heads, stop)
        timely = (
            chains.weighted_target_sum.take(stop) - chains.weighted_target_sum.take(heads)
        ).sum(axis=0)
        if (
            chains.size > chains.instance.tuning.max_paired_chains
            and not chains.instance.in_queue_order
        ):
            return np.asarray(apart - timely)
        # Each landing takes its least time: Smith's rule, spread over the runways after Eastman.
        pairs = ((self._pair @ count) * count).sum(axis=0) - self._pair.diagonal() @ count
        spread = (pairs + (runways + 1) * (self._least @ load)) // (2 * runways)
        together = load.sum(axis=0) * self._free(soonest) + spread
        return np.asarray(np.maximum(apart, together) - timely)

    def _finish(self, heads: Array, soonest: Array, now: Array) -> Array:
        chains = self._chains
        left = chains.end[:, None] - heads
        apart = soonest + (left - 1) // chains.runways * chains.min_spacing[:, None]
        together = self._free(soonest) - (-self._least @ left) // chains.runways
        return np.asarray(np.where(left > 0, np.maximum(apart, together), now).max(axis=0))
