"""Finds good prices: a flight that the runways pass over gets dearer, one landed twice cheaper."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .prices import PRECISION, PriceTable

_MOMENTUM = 0.85
# The first and the last change of a price, in what an average flight costs by waiting one gap.
_FIRST_STEP, _LAST_STEP = 0.8, 0.0016
# Prices are averaged over this last share of the rounds.
_AVERAGED = 0.25


class Priced(NamedTuple):
    """`earned` is the bound that the prices give, times PRECISION."""

    prices: Array
    earned: int

    @property
    def bound(self) -> int:
        return -(-self.earned // PRECISION)


def improve_prices(
    table: PriceTable,
    start: Array,
    rounds: int,
    to_beat: float,
    tick: Callable[[int], None],
    first: float = _FIRST_STEP,
    last: float = _LAST_STEP,
) -> Priced:
    instance = table.instance

    def tried(prices: Array) -> tuple[Priced, Array]:
        tick(table.work)
        whole = prices.astype(np.int64)
        gain, landings = table.best_paths(table.fill(whole))
        return Priced(whole, int(whole.sum()) - gain), landings

    counts = np.bincount(instance.category)
    mean_gap = int(counts @ table.gaps @ counts) / instance.count**2
    step = PRECISION * first * mean_gap * int(instance.late.sum()) / instance.count
    shrink = (last / first) ** (1 / rounds)
    prices = np.minimum(start, table.highest).astype(np.float64)
    drift, total, best = np.zeros_like(prices), np.zeros_like(prices), Priced(0 * start, 0)
    averaged = max(int(rounds * _AVERAGED), 1)
    for left in reversed(range(rounds)):
        priced, landings = tried(prices)
        best = max(best, priced, key=lambda each: each.earned)
        if best.bound >= to_beat:
            return best
        drift = _MOMENTUM * drift + (1 - _MOMENTUM) * (1 - landings)
        prices = np.clip(prices + step * drift, 0, table.highest)
        step *= shrink
        if left < averaged:
            total += prices
    return max(best, tried(total / averaged)[0], key=lambda each: each.earned)
