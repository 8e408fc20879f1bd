"""The list that prices are found for: no dearer than the true one, and made to suit the tables."""

from dataclasses import replace

import numpy as np

from ...common.arrays import Array
from .chains import Chains
from .instance import Instance, ScaledSchedule
from .preemptive_bound import FlowModel
from .time_indexed import RateModel, rate_model_of
from .transitions import Stage


class RelaxedInstance:
    """Tables know little of queue order. So where a dear flight waits behind a cheap one, part of
    its late cost is moved to that one. Since it lands no sooner, no schedule costs more for it, but
    for a `slack` that comes of their different targets. `chains` have the new costs.

    Nor does a table keep a rate between two arrivals once a departure comes between them. Where
    that loses much, a `pace` mends it. If none can, `instance` gives the departures a copy of each
    runway, from `first_runway` on.
    """

    def __init__(self, chains: Chains, guide: ScaledSchedule) -> None:
        instance, late = chains.instance, chains.late
        if instance.in_queue_order and not chains.has_early_times:
            landed = chains.by_head(guide.times, -1)
            late = _pooled(chains.late.tolist(), chains.target.tolist(), landed.tolist())
        # Per head: the late cost that moved past it, and the slack of the rest of its chain.
        self._moved = (late - chains.late).cumsum() - (late - chains.late)
        slack = (self._moved * np.diff(chains.target, prepend=0)).cumsum()
        self._slack = slack[chains.end][chains.chain] - slack
        self.slack = int(self._slack[chains.first].sum())
        self.has_shifted_costs = bool(self._moved.any())
        if self.has_shifted_costs:
            instance = replace(instance, late=late[chains.head_of])
            chains = Chains(instance)
        self.chains, self.instance, self.flow_model = chains, instance, FlowModel(instance)
        self.first_runway = np.zeros_like(chains.place)
        self.rate_model: RateModel | None = None
        departs = instance.departs
        if departs is not None and len(set(departs)) > 1 and not instance.neighbours_only:
            self._keep_rates(departs)

    def _keep_rates(self, departs: Array) -> None:
        instance, apart = self.instance, _apart(self.instance, departs)
        flow_model, separations = FlowModel(apart), instance.used_separations
        if flow_model.multipliers.sum() <= self.flow_model.multipliers.sum():
            return
        self.flow_model = flow_model
        self.rate_model = rate_model_of(separations, ~departs) or rate_model_of(
            separations, departs
        )
        if not self.rate_model:
            self.instance = apart
            self.first_runway = instance.runways * self.chains.by_head(
                departs[instance.category], 0
            )

    def owed(self, stage: Stage, soonest: Array) -> Array:
        """Per label: what the flights still to land cost at least, beyond their new costs."""
        heads = stage.heads.take(stage.state, axis=1)
        waits = self._moved.take(heads) * (soonest - self.chains.target.take(heads)).clip(0)
        return np.asarray((waits - self._slack.take(heads)).sum(axis=0))


def _pooled(late: list[int], target: list[int], landed: list[int]) -> Array:
    """Flights that wait together share their costs evenly, where the dearer ones are behind."""
    pools: list[tuple[int, int, int]] = []
    for head, cost in enumerate(late):
        first, count = head, 1
        while pools:
            ahead, their_count, their_cost = pools[-1]
            if target[head] > landed[ahead] or cost * their_count <= their_cost * count:
                break
            first, count, cost = ahead, count + their_count, cost + their_cost
            pools.pop()
        pools.append((first, count, cost))
    return np.array(
        [
            (n + 1) * cost // count - n * cost // count
            for _, count, cost in pools
            for n in range(count)
        ]
    )


def _apart(instance: Instance, departs: Array) -> Instance:
    """The two operations never meet, so their separations only have to leave the fluid alone."""
    own, meet = instance.separations.diagonal(), departs[:, None] == departs
    departs = departs[instance.category]
    return replace(
        instance,
        separations=np.where(meet, instance.separations, np.maximum.outer(own, own)),
        allowed=np.vstack([instance.allowed & ~departs, instance.allowed & departs]),
        leads=np.vstack([instance.leads] * 2),
        closed=instance.closed * 2,
    )
