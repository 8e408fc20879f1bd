"""The table of prices as a bound on each label, and on each move before it is made.

    cost + prices of the flights still to land - what each runway can gain from its ready times
         + the loss on those flights that can now land only at a loss

All figures here are in units of 1 / PRECISION.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .instance import Instance, Timed
from .step import Moves, Ranges, Stage, landing_cost, soonest_landings
from .tables import PRECISION, PriceTable


class Outlook(NamedTuple):
    """Per label: its bound before the runways' gains are taken off, and those gains by runway."""

    owed: Array
    gains: Array

    @property
    def least(self) -> Array:
        return np.asarray(self.owed - self.gains.sum(axis=0))


class PriceBound:
    def __init__(self, table: PriceTable, prices: Array) -> None:
        chains = table.chains
        self._chains, self._table = chains, table
        self._gain = np.array([table.fill(prices, runways[0]) for runways in table.groups])
        self._gain_behind = np.array([table.behind(gain) for gain in self._gain])
        self._any_gain = self._gain.max(axis=1)
        self._group = np.zeros(chains.runways, dtype=np.intp)
        for number, runways in enumerate(table.groups):
            self._group[runways] = number
        # Where each runway's table begins among all.
        self._offset = self._group * self._gain[0].size

        self._price = chains.by_head(prices, 0)
        self._prices_before = np.append(0, self._price.cumsum())
        patience = self._price // np.maximum(PRECISION * chains.late, 1)
        # After this time a flight lands at a loss, and so do all before it in its chain.
        self._break_even = chains.running_max(np.minimum(chains.target + patience, chains.never))
        self._break_even[chains.end] = chains.never
        self._keys = chains.chain * (chains.never + 1) + self._break_even

    def outlook(self, stage: Stage) -> Outlook:
        chains, before = self._chains, self._prices_before
        unpaid = before[chains.end].sum() - before.take(stage.heads).sum(axis=0)
        owed = PRECISION * stage.cost + unpaid.take(stage.state) + self._losses(stage)
        rows = self._table.next_rows(stage.heads, stage.state) * self._table.width
        ready = stage.ready[:, : chains.categories]
        entries = self._offset[:, None, None] + rows + self._table.column(ready)
        gains = self._gain.take(entries).max(axis=1)
        return Outlook(owed, gains)

    def least(self, stage: Stage) -> Array:
        return self.outlook(stage).least

    def likely(self, stage: Stage, least: Array) -> Array:
        """This bound is near enough to rank the labels too."""
        return least

    def _losses(self, stage: Stage) -> Array:
        """Without these, a narrow sweep would leave cheap flights waiting for ever."""
        chains, before = self._chains, self._prices_before
        soonest = np.minimum(soonest_landings(chains, stage), chains.never - 1)
        is_loss = self._break_even.take(stage.heads).take(stage.state, axis=1) < soonest
        chain, label = is_loss.nonzero()
        losses = np.zeros_like(stage.cost)
        if len(chain):
            head, time = stage.heads[chain, stage.state.take(label)], soonest[is_loss]
            stop = self._keys.searchsorted(chain * (chains.never + 1) + time)
            cost = (chains.load.take(stop) - chains.load.take(head)) * time
            cost -= chains.timely_load.take(stop) - chains.timely_load.take(head)
            np.add.at(losses, label, PRECISION * cost - before.take(stop) + before.take(head))
        return losses

    def after(self, outlook: Outlook, moves: Moves) -> Array:
        """A bound on the label that each move would give."""
        least: Array = outlook.owed.take(moves.label) - self._earned(
            moves.row, moves.head, moves.time
        )
        column = self._table.column(moves.time)
        if self._chains.runways > 1:
            # Landings come in order of time, so the other runways gain nothing before this one.
            for row, gains in enumerate(outlook.gains):
                from_now = self._any_gain[self._group[row]].take(column)
                gain = np.minimum(gains.take(moves.label), from_now)
                least -= np.where(moves.row == row, 0, gain)
        return least

    def _earned(self, row: Array, head: Array, time: Array) -> Array:
        """By a landing and all behind it on its runway. A late loss may be in `owed` already."""
        chains = self._chains
        own = self._price.take(head) - PRECISION * landing_cost(chains, head, time)
        own = np.where(time > chains.target.take(head), np.maximum(own, 0), own)
        rows = self._offset.take(row) + self._table.rows(head) * self._table.width
        return np.asarray(own + self._gain_behind.take(rows + self._table.column(time)))

    def narrowed(self, outlook: Outlook, ranges: Ranges, limit: int) -> Ranges:
        """Cuts off those times at either end of each range that lead to a bound above `limit`."""
        moves, first, last = ranges.moves, ranges.moves.time.copy(), ranges.last.copy()
        needed = outlook.least.take(moves.label) + outlook.gains[moves.row, moves.label] - limit
        wide = (first < last).nonzero()[0]
        kinds = moves.head.take(wide) * len(self._gain) + self._group.take(moves.row.take(wide))
        for kind in np.unique(kinds).tolist():
            chosen = wide[kinds == kind]
            opening, end = int(first[chosen].min()), int(last[chosen].max()) + 1
            one = chosen[:1]
            earned = self._earned(moves.row[one], moves.head[one], np.arange(opening, end))
            rising = np.maximum.accumulate(earned).searchsorted(needed[chosen])
            falling = np.maximum.accumulate(earned[::-1]).searchsorted(needed[chosen])
            first[chosen] = np.maximum(first[chosen], opening + rising)
            last[chosen] = np.minimum(last[chosen], end - 1 - falling)
        return Ranges(moves._replace(time=first), last).without_empty()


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
    usual = (instance.separations @ shares + shares @ instance.separations) / (2 * count)
    runway_time = usual[instance.category[place]] / instance.runways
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
