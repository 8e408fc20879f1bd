"""The search for prices: one that the runways leave out goes up, one that they repeat goes down."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...common.arrays import Array
from .preemptive_bound import Fluid
from .time_indexed import PRECISION, PriceTable


class Priced(NamedTuple):
    """`earned` is the bound that the prices give, times PRECISION."""

    earned: int
    prices: Array

    @property
    def bound(self) -> int:
        return -(-self.earned // PRECISION)


def better_prices(
    table: PriceTable, fluid: Fluid, start: Array, rounds: int, goal: int, boldness: float
) -> Iterator[Priced]:
    """The prices of each round, and last their mean. Any of them gives a bound.

    Prices in a jam move together, so each step moves whole jams, as the fluid says they would.
    After Polyak, a step is the smaller the nearer the bound is to `goal`, which it cannot pass.
    """
    instance, tuning = table.instance, table.instance.tuning
    own = table.own_step * (instance.late + instance.early) * fluid.hold
    prices = np.clip(start, 0, table.highest).astype(np.float64)
    drift, total = np.zeros_like(prices), np.zeros_like(prices)
    averaged, gap, swing = max(int(rounds * tuning.averaged), 1), math.inf, 0.0

    def tried(prices: Array) -> tuple[Priced, Array]:
        whole = np.minimum(prices.astype(np.int64), table.highest)
        earned, landings = table.earned(whole)
        return Priced(earned, whole), 1 - landings

    def mixed(old: Any, new: Any) -> Any:
        return tuning.momentum * old + (1 - tuning.momentum) * new

    def change(missing: Array) -> Array:
        return np.asarray(fluid.response(missing) + own * missing)

    # Rounding makes the steps the same on every machine.
    shrink = round(tuning.last_step ** (1 / rounds), 6)
    for left in reversed(range(rounds)):
        priced, missing = tried(prices)
        yield priced
        gap = min(gap, goal - priced.bound)
        slope = math.fsum(missing * change(missing)) + 1
        swing, drift = mixed(swing or slope, slope), mixed(drift, missing)
        step = PRECISION * boldness * min(tuning.longest_step, gap / swing)
        prices = np.clip(prices + step * change(mixed(drift, missing)), 0, table.highest)
        boldness *= shrink
        if left < averaged:
            total += prices
    yield tried(total / averaged)[0]
