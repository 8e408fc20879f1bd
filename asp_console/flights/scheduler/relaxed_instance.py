"""A reformulation that lets the time-indexed relaxation account for queue order and rates.

Cost shifting, for queue order. The tables hardly enforce queue order, so they would let a costly
flight pass a cheap flight ahead of it. Part of the costly flight's late cost is therefore shifted
to the flight ahead. That flight lands no later, so no schedule's cost rises, except by a constant
that comes from their different targets. This constant, the slack, is subtracted from the bound.

Rates. The tables separate only neighbours, so they lose the rate between two arrivals as soon as a
departure comes between them. Where that weakens the bound, a `RateModel` restores the rate. If no
rate model fits, the departures get their own copy of each runway. That is a relaxation too, since
it only removes the separations between arrivals and departures.
"""

from dataclasses import replace

import numpy as np

from ...common.arrays import Array
from .chains import Chains
from .instance import Instance, ScaledSchedule
from .preemptive_bound import FlowModel
from .time_indexed import RateModel, rate_model_of
from .transitions import Stage


class RelaxedInstance:
    """The instance for which the Lagrangian multipliers are computed.

    Args:
        chains: The true instance.
        guide: A good schedule, which shows which flights wait together.

    Attributes:
        instance: The instance for the tables, with shifted costs and perhaps copied runways.
        chains: The true chains and runways, with the shifted costs.
        has_shifted_costs: Whether any late cost was shifted.
        slack: The most by which a schedule's shifted cost can exceed its true cost.
        flow_model: The guide for the multipliers.
        rate_model: The tables' model of a rate, if one is used.
        first_runway: By head, the number in `instance` of the flight's runway 0. It is above 0
            only for departures that have their own copies of the runways.
    """

    def __init__(self, chains: Chains, guide: ScaledSchedule) -> None:
        instance = chains.instance
        late = chains.late
        if instance.in_queue_order and not chains.has_early_times:
            landed = chains.by_head(guide.times, -1)
            late = _pooled(chains.late.tolist(), chains.target.tolist(), landed.tolist())
        # By head: the late cost shifted from this flight and those behind it to flights ahead.
        change = late - chains.late
        self._shifted = change.cumsum() - change
        # By head: the slack that arises behind this flight in its chain.
        slack = (self._shifted * np.diff(chains.target, prepend=0)).cumsum()
        self._slack_behind = slack[chains.end][chains.chain] - slack
        self.slack = int(self._slack_behind[chains.first].sum())
        self.has_shifted_costs = bool(self._shifted.any())
        if self.has_shifted_costs:
            instance = replace(instance, late=late[chains.head_of])
            chains = Chains(instance)
        self.chains = chains
        self.instance = instance
        self.flow_model = FlowModel(instance)
        self.first_runway = np.zeros_like(chains.place)
        self.rate_model: RateModel | None = None
        departs = instance.departs
        if departs is not None and len(set(departs)) > 1 and not instance.neighbours_only:
            self._model_rates(departs)

    def _model_rates(self, departs: Array) -> None:
        """Add a rate model or copy the runways, if the rates cause more delay than separations."""
        instance = self.instance
        separate = _with_departure_runways(instance, departs)
        flow_model = FlowModel(separate)
        if flow_model.multipliers.sum() <= self.flow_model.multipliers.sum():
            return
        self.flow_model = flow_model
        separations = instance.used_separations
        self.rate_model = rate_model_of(separations, ~departs) or rate_model_of(
            separations, departs
        )
        if not self.rate_model:
            self.instance = separate
            is_departure = self.chains.by_head(departs[instance.category], 0)
            self.first_runway = instance.runways * is_departure

    def cost_correction(self, stage: Stage, soonest: Array) -> Array:
        """Return, for each label, a lower bound on the remaining true cost minus the shifted cost.

        `soonest` holds the heads' soonest landing times, with shape (chains, labels).
        """
        heads = stage.heads.take(stage.state, axis=1)
        delay = (soonest - self.chains.target.take(heads)).clip(0)
        correction = self._shifted.take(heads) * delay - self._slack_behind.take(heads)
        return np.asarray(correction.sum(axis=0))


def _pooled(late: list[int], target: list[int], landed: list[int]) -> Array:
    """Average the late costs of flights that wait together, where the costlier ones are behind.

    This is the pool-adjacent-violators algorithm. The arguments and the result are indexed by
    head. `landed` holds the guide's landing times, with -1 for a sentinel, so no pool spans chains.
    """
    # Each pool is (first head, number of flights, total late cost).
    pools: list[tuple[int, int, int]] = []
    for head, cost in enumerate(late):
        first = head
        count = 1
        while pools:
            first_ahead, count_ahead, cost_ahead = pools[-1]
            waits_together = target[head] <= landed[first_ahead]
            has_higher_mean = cost * count_ahead > cost_ahead * count
            if not (waits_together and has_higher_mean):
                break
            first = first_ahead
            count += count_ahead
            cost += cost_ahead
            pools.pop()
        pools.append((first, count, cost))
    # Divide each pool's cost into whole shares that add up exactly.
    shares = []
    for _, count, cost in pools:
        shares += [(index + 1) * cost // count - index * cost // count for index in range(count)]
    return np.array(shares)


def _with_departure_runways(instance: Instance, departs: Array) -> Instance:
    """Return the instance with a second copy of each runway, which all departures use."""
    # Arrivals and departures no longer meet. The separations between them are set just high enough
    # not to shrink the flights' footprints in the flow model.
    same_operation = departs[:, None] == departs
    diagonal = instance.separations.diagonal()
    unused = np.maximum.outer(diagonal, diagonal)
    is_departure = departs[instance.category]
    return replace(
        instance,
        separations=np.where(same_operation, instance.separations, unused),
        allowed=np.vstack([instance.allowed & ~is_departure, instance.allowed & is_departure]),
        leads=np.vstack([instance.leads] * 2),
        closed=instance.closed * 2,
    )
