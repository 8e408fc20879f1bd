"""A combinatorial lower bound for labels, from the backlog: the flights that are already due.

The bound is the larger of two relaxations:

- Each chain has the runways to itself, so its flights delay only each other.
- The chains share the runways, but every landing takes only the least separation that its category
  can have. That leaves weighted completion time on parallel machines. Smith's rule solves it for
  one machine, and the bound of Eastman, Even and Isaacs extends the result to several.

Both only remove constraints, and flights that are not yet due are counted as costing nothing, so
no completion of a label costs less. Under LLT, the same two relaxations bound the last landing.

The arrays `heads`, `soonest` and `remaining` have shape (chains, labels).
"""

import numpy as np

from ...common.arrays import Array
from .chains import Chains
from .transitions import Stage, soonest_landings


class BacklogBound:
    """Lower bounds and estimates for labels. It is fast, and needs no multipliers."""

    def __init__(self, chains: Chains) -> None:
        self._chains = chains
        # The offset puts each chain's targets above those of the chain before, so that one binary
        # search finds the due flights of all chains.
        self._offset = np.arange(chains.size)[:, None] * (chains.horizon + 1)
        self._target_keys = chains.chain * (chains.horizon + 1) + chains.running_max(chains.target)
        # By chain: the least separation before one of its flights.
        self._min_separation = chains.separations.min(axis=0).astype(np.int64)[chains.category]
        # Shape (chains, chains): the least cost that two flights cause each other, in either order.
        min_late_cost = [
            chains.late[first:end].min()
            for first, end in zip(chains.first, chains.end, strict=True)
        ]
        delay_cost = np.outer(self._min_separation, min_late_cost)
        self._pair_cost = np.minimum(delay_cost, delay_cost.T)

    def lower_bounds(self, stage: Stage) -> Array:
        """Return, for each label, a lower bound on the value of any schedule that extends it."""
        heads = stage.heads.take(stage.state, axis=1)
        soonest = soonest_landings(self._chains, stage)
        if self._chains.instance.minimizes_makespan:
            return self._makespan(heads, soonest, stage.now)
        return np.asarray(stage.cost + self._backlog_cost(heads, soonest))

    def estimate(self, stage: Stage, lower_bounds: Array) -> Array:
        """Return a heuristic score that ranks the labels, the most promising lowest.

        The score is not a bound. It ranks better, because it uses the mean ready time of the
        runways, where the lower bound must use the soonest.
        """
        chains = self._chains
        heads = stage.heads.take(stage.state, axis=1)
        ready = stage.ready
        if any(chains.instance.closed):
            # A runway that stays closed for long says nothing about when the flights will land.
            ready = np.minimum(ready, ready.min(axis=0) + chains.instance.max_spacing)
        mean_ready = ready.sum(axis=0, dtype=np.int64)[chains.category] // chains.runways
        if not chains.instance.minimizes_makespan:
            return np.asarray(stage.cost + self._backlog_cost(heads, mean_ready))
        remaining = chains.end[:, None] - heads
        if stage.now.min() < chains.last_target:
            duration = self._min_separation @ remaining // chains.runways
            return np.asarray(self._start(mean_ready) + duration)
        # The makespan of a random order, times the numbers of remaining flights and of runways.
        separations = chains.separations_behind[chains.category].T.astype(np.int64)
        finish = chains.runways * mean_ready + separations @ remaining
        return np.asarray((finish * remaining).sum(axis=0))

    def _start(self, soonest: Array) -> Array:
        """Return each label's start time for the second relaxation.

        From then on every landing, even the first, takes at least its least separation.
        """
        return np.asarray((soonest - self._min_separation[:, None]).min(axis=0))

    def _backlog_cost(self, heads: Array, soonest: Array) -> Array:
        """Return, for each label, a lower bound on the cost of the flights due by `soonest`."""
        chains = self._chains
        instance = chains.instance
        runways = chains.runways
        # Each chain's backlog runs from its head up to, but not including, `stop`.
        due_by = self._offset + np.minimum(soonest, chains.horizon - 1)
        stop = np.maximum(self._target_keys.searchsorted(due_by, "right"), heads)
        count = stop - heads
        late_cost = chains.late_cost_sum.take(stop) - chains.late_cost_sum.take(heads)
        # Both relaxations bound the sum of late cost times landing time. The cost is that sum less
        # the same sum for the targets.
        targets = chains.weighted_target_sum.take(stop) - chains.weighted_target_sum.take(heads)
        at_targets = targets.sum(axis=0)

        queueing = chains.min_spacing @ chains.queueing(heads, stop)
        separately = (late_cost * soonest).sum(axis=0) + queueing
        if chains.size > instance.tuning.max_paired_chains and not instance.in_queue_order:
            return np.asarray(separately - at_targets)

        # This counts each pair of different flights twice.
        pairs = ((self._pair_cost @ count) * count).sum(axis=0) - self._pair_cost.diagonal() @ count
        waiting = (pairs + (runways + 1) * (self._min_separation @ late_cost)) // (2 * runways)
        together = late_cost.sum(axis=0) * self._start(soonest) + waiting
        return np.asarray(np.maximum(separately, together) - at_targets)

    def _makespan(self, heads: Array, soonest: Array, now: Array) -> Array:
        """Return, for each label, a lower bound on the time of the last landing."""
        chains = self._chains
        remaining = chains.end[:, None] - heads
        separately = soonest + (remaining - 1) // chains.runways * chains.min_spacing[:, None]
        # The two negations round the division up.
        together = self._start(soonest) - (-self._min_separation @ remaining) // chains.runways
        by_chain = np.where(remaining > 0, np.maximum(separately, together), now)
        return np.asarray(by_chain.max(axis=0))
