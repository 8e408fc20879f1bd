"""Finds good prices: a flight that the runways pass over gets dearer, one landed twice cheaper."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ..recursion.instance import Instance, Timed
from .prices import PRECISION, PriceTable

_MOMENTUM = 0.85
# The first and the last change of a price, as shares of the mean price.
_FIRST_STEP, _LAST_STEP = 0.3, 0.003
# Prices are averaged over this last share of the rounds.
_AVERAGED = 0.25
# A first guess charges a flight this share of the delay that it causes those behind it.
_BLAME = 0.8
# How many levels of late cost that guess tells apart, and the shares of it to try starting from.
_LEVELS = 8
_START_SHARES = (1, 0.6, 0.35, 0.2)


class Priced(NamedTuple):
    """`earned` is the bound that the prices give, times PRECISION."""

    earned: int
    prices: Array

    @property
    def bound(self) -> int:
        return -(-self.earned // PRECISION)


def first_prices(instance: Instance, guide: Timed) -> Array:
    """What each flight costs in this schedule, and most of what it costs those behind it.

    A landing holds up dear flights only for as long as dear flights keep waiting, and cheap ones
    for longer. So the late costs are cut into levels, and each level has jams of its own.
    """
    place, _, time = np.array(guide.touchdowns).T
    count, target, late = instance.count, instance.target[place], instance.late[place]
    delay = time - target
    shares = np.bincount(instance.category)
    usual_gap = (instance.gaps @ shares + shares @ instance.gaps) / (2 * count)
    runway_time = usual_gap[instance.category[place]] / instance.runways
    levels = np.unique(np.sort(late)[np.arange(_LEVELS) * count // _LEVELS]).tolist()
    held_up = np.zeros(count)
    for lower, level in pairwise([0, *levels]):
        waits = (delay > 0) & (late >= level)
        wanted = np.append(np.where(waits, target, instance.never), instance.never)
        next_wanted = np.minimum.accumulate(wanted[::-1])[::-1][1:]
        jam_ends = np.append((next_wanted > time + runway_time).nonzero()[0], count - 1)
        waited = waits.cumsum()
        end_of_own_jam = jam_ends[jam_ends.searchsorted(np.arange(count))]
        held_up += (level - lower) * (waited[end_of_own_jam] - waited)
    prices = np.zeros(count)
    prices[place] = np.maximum(delay * late, -delay * instance.early[place])
    prices[place] += _BLAME * held_up * runway_time
    return np.asarray(PRECISION * prices, dtype=np.int64)


def better_prices(
    table: PriceTable, start: Array, rounds: int, tick: Callable[[int], None]
) -> Iterator[Priced]:
    """The prices of each round, and last their average. Any of them gives a bound."""

    def tried(prices: Array) -> tuple[Priced, Array]:
        tick(table.work)
        whole = prices.astype(np.int64)
        earned, landings = table.earned(whole)
        return Priced(earned, whole), landings

    # Prices that are too high take far longer to mend than those that are too low.
    lowered = (tried(np.minimum(start * share, table.highest))[0] for share in _START_SHARES)
    prices = max(lowered, key=lambda priced: priced.earned).prices.astype(np.float64)
    mean = max(int(prices.astype(np.int64).sum()) / len(prices), PRECISION)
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
