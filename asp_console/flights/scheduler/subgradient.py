"""The search for prices: one that the runways leave out goes up, one that they repeat goes down."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...common.arrays import Array
from .preemptive_bound import FlowModel
from .time_indexed import PRECISION, TimeIndexedTable


class DualSolution(NamedTuple):
    """`earned` is the bound that the prices give, times PRECISION."""

    dual_value: int
    multipliers: Array

    @property
    def lower_bound(self) -> int:
        return -(-self.dual_value // PRECISION)


def subgradient_ascent(
    table: TimeIndexedTable,
    flow_model: FlowModel,
    start: Array,
    rounds: int,
    goal: int,
    step_scale: float,
) -> Iterator[DualSolution]:
    """The prices of each round, and last their mean. Any of them gives a bound.

    Prices in a jam move together, so each step moves whole jams, as the fluid says they would.
    After Polyak, a step is the smaller the nearer the bound is to `goal`, which it cannot pass.
    """
    instance, tuning = table.instance, table.instance.tuning
    own = table.own_step * (instance.late + instance.early) * flow_model.hold
    multipliers = np.clip(start, 0, table.highest).astype(np.float64)
    drift, total = np.zeros_like(multipliers), np.zeros_like(multipliers)
    averaged, gap, swing = max(int(rounds * tuning.averaged_share), 1), math.inf, 0.0

    def tried(multipliers: Array) -> tuple[DualSolution, Array]:
        whole = np.minimum(multipliers.astype(np.int64), table.highest)
        dual_value, landings = table.dual_value(whole)
        return DualSolution(dual_value, whole), 1 - landings

    def mixed(old: Any, new: Any) -> Any:
        return tuning.momentum * old + (1 - tuning.momentum) * new

    def change(missing: Array) -> Array:
        return np.asarray(flow_model.response(missing) + own * missing)

    # Rounding makes the steps the same on every machine.
    shrink = round(tuning.last_step_ratio ** (1 / rounds), 6)
    for left in reversed(range(rounds)):
        dual, missing = tried(multipliers)
        yield dual
        gap = min(gap, goal - dual.lower_bound)
        slope = math.fsum(missing * change(missing)) + 1
        swing, drift = mixed(swing or slope, slope), mixed(drift, missing)
        step = PRECISION * step_scale * min(tuning.max_step, gap / swing)
        multipliers = np.clip(multipliers + step * change(mixed(drift, missing)), 0, table.highest)
        step_scale *= shrink
        if left < averaged:
            total += multipliers
    yield tried(total / averaged)[0]
