"""Finds good prices: a flight that the runways pass over gets dearer, one landed twice cheaper."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .instance import Instance, Timed
from .prices import PRECISION, PriceTable

_MOMENTUM = 0.85
# The first and the last change of a price, as shares of the mean price.
_FIRST_STEP, _LAST_STEP = 0.3, 0.003
# Prices are averaged over this last share of the rounds.
_AVERAGED = 0.25
# A first guess charges a flight this share of the delay that it causes those behind it.
_BLAME = 0.5


class Priced(NamedTuple):
    """`earned` is the bound that the prices give, times PRECISION."""

    earned: int
    prices: Array

    @property
    def bound(self) -> int:
        return -(-self.earned // PRECISION)


def first_prices(instance: Instance, guide: Timed) -> Array:
    """What each flight costs in this schedule, and a share of what it costs others."""
    place, _, time = np.array(guide.touchdowns).T
    category, delay = instance.category[place], time - instance.target[place]
    own = np.maximum(delay * instance.late[place], -delay * instance.early[place])
    late_load = np.where(delay > 0, instance.late[place], 0)
    # A jam goes on behind a landing if a flight that will be late wants the runway before it clears.
    wanted = np.where(delay > 0, instance.target[place], instance.never)
    next_wanted = np.minimum.accumulate(np.append(wanted[1:], instance.never)[::-1])[::-1]
    ends = (next_wanted > time + instance.gaps.max(axis=1)[category]).nonzero()[0]
    ends = np.append(ends, instance.count - 1)
    load = late_load.cumsum()
    behind = load[ends[ends.searchsorted(np.arange(instance.count))]] - load
    counts = np.bincount(instance.category)
    room = (instance.gaps @ counts + counts @ instance.gaps) / (2 * instance.count)
    prices = np.zeros(instance.count)
    prices[place] = own + _BLAME * behind * room[category] / instance.runways
    return np.asarray(PRECISION * prices, dtype=np.int64)


def better_prices(
    table: PriceTable, start: Array, rounds: int, tick: Callable[[int], None]
) -> Iterator[Priced]:
    """The prices of each round, and last their average. Any of them gives a bound."""

    def tried(prices: Array) -> tuple[Priced, Array]:
        tick(table.work)
        whole = prices.astype(np.int64)
        gain, landings = table.best_paths(table.fill(whole))
        return Priced(int(whole.sum()) - gain, whole), landings

    mean = max(int(start.sum()) / len(start), PRECISION)
    prices = np.minimum(start, table.highest).astype(np.float64)
    drift, total = np.zeros_like(prices), np.zeros_like(prices)
    averaged = max(int(rounds * _AVERAGED), 1)
    for left, step in zip(reversed(range(rounds)), _steps(rounds), strict=True):
        priced, landings = tried(prices)
        yield priced
        drift = _MOMENTUM * drift + (1 - _MOMENTUM) * (1 - landings)
        prices = np.clip(prices + step * mean * drift, 0, table.highest)
        if left < averaged:
            total += prices
    yield tried(total / averaged)[0]


def _steps(rounds: int) -> list[float]:
    """They shrink by a constant factor. Rounding makes that the same on every machine."""
    shrink = round((_LAST_STEP / _FIRST_STEP) ** (1 / rounds), 6)
    steps = [_FIRST_STEP]
    while len(steps) < rounds:
        steps.append(steps[-1] * shrink)
    return steps
