"""Prices: a bound for which the rule that each flight lands exactly once is dropped.

Each flight j gets a price p(j), and a runway may then land whichever flights it likes, earning
p(j) less the cost f(j, t) of landing j at t. A table holds the most that one runway can gain from
each time on. A true schedule earns the sum of all prices less its cost. So its cost is at least
the sum of all prices less the runways' gains, whatever the prices are.

The table separates only neighbours and leaves out landings at a loss. Both are safe, because a
true schedule separates every pair, and so stays separated when any of its landings are removed.
"""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections import Counter
from functools import cached_property

import numpy as np

from ..arrays import HEADROOM, INTEGER_BYTES, Array
from ..memory import memory_budget
from .chains import Chains
from .step import landing_cost

# Prices are whole numbers of this fraction of a unit of cost, so that a proof can rest on them.
PRECISION = 256
# A table that takes more work than this to fill could not be filled often enough to be of use.
_MAX_WORK = 150_000
# The tables may take one part in so many of the memory budget.
_MEMORY_SHARE = 4


class PriceTable(ABC):
    """Covers the times before `end`, once for each group of alike runways.

    Columns run backwards in time, after a margin of zeros. A row stands for the flights that
    may land first.
    """

    def __init__(self, chains: Chains, end: int) -> None:
        instance = chains.instance
        self.chains, self.instance, self.end, self.separations = (
            chains,
            instance,
            end,
            instance.separations,
        )
        self.opening = int(instance.earliest.min())
        self.groups = instance.alike_runways(self.opening)
        # A block of times no longer than the least separation depends only on later blocks.
        self.block, self.margin = int(self.separations.min()), int(self.separations.max())
        self.blocks = -((self.opening - end) // max(self.block, 1))
        self.width = self.margin + self.blocks * self.block
        last = np.minimum(instance.latest, max(end, int(instance.target.max())))
        costs = instance.early * (instance.target - instance.earliest) + instance.late * np.maximum(
            last - instance.target, 0
        )
        # No price is above this many units of cost, and no gain or loss as large as `largest`.
        self._dearest = (int(costs.max()) + 1) * instance.count
        self.largest = PRECISION * self._dearest * (self.blocks + instance.count)

    @property
    @abstractmethod
    def work(self) -> int:
        """What it takes to fill the table once."""

    @property
    @abstractmethod
    def entries(self) -> int:
        """How many numbers that keeps in memory."""

    @abstractmethod
    def rows(self, head: Array) -> Array:
        """The row from which each of these flights may land first."""

    @abstractmethod
    def next_rows(self, heads: Array, state: Array) -> Array:
        """Per category and label: the row from which its flights still to land may land first."""

    @abstractmethod
    def fill(self, prices: Array, runway: int) -> Array:
        """What this runway can gain, by row and column."""

    @abstractmethod
    def behind(self, gain: Array) -> Array:
        """By row and column: what can be gained behind a landing from that row at that time."""

    @abstractmethod
    def best_path(self, gain: Array, ready: list[int]) -> tuple[int, Array]:
        """From a column per category: the most to gain, and the places of the flights landed.

        `gain` must be the table that was filled last.
        """

    @cached_property
    def highest(self) -> Array:
        """At a higher price a flight would gain by landing after the table's end."""
        instance = self.instance
        beyond = instance.late * np.maximum(self.end - instance.target, 0)
        return PRECISION * np.where(instance.latest < self.end, self._dearest, beyond)

    @property
    def is_practical(self) -> bool:
        """With a separation of 0 a runway could gain without end. Nor may the table be huge."""
        largest = max(self.largest, PRECISION * self.instance.ceiling)
        headroom = HEADROOM * len(self.separations) * self.instance.runways
        return (
            self.block > 0
            and self.work <= _MAX_WORK
            and largest * headroom < 2**62
            and self.entries * INTEGER_BYTES * _MEMORY_SHARE <= memory_budget()
        )

    def column(self, times: Array) -> Array:
        return np.asarray(self.margin + self.end - 1 - np.minimum(times, self.end), dtype=np.intp)

    def closed_columns(self, runway: int) -> list[slice]:
        spans = self.instance.closed[runway]
        return [slice(*(self.column(np.array([end, first])) + 1).tolist()) for first, end in spans]

    def earned(self, prices: Array) -> tuple[int, Array]:
        """The bound times PRECISION, and how often each flight lands on the runways' best paths."""
        total, landings = int(prices.sum()), np.zeros(self.instance.count, dtype=np.int64)
        for runways in self.groups:
            gain = self.fill(prices, runways[0])
            openings = self.column(np.maximum(self.instance.leads[runways], self.opening))
            for opening, sharing in Counter(map(tuple, openings.tolist())).items():
                most, places = self.best_path(gain, list(opening))
                total -= sharing * most
                landings += sharing * np.bincount(places, minlength=len(landings))
        return total, landings


# Below every loss: no flight can land at this time.
_NOBODY = -(2**62)
# Work: per block of times, per flight, and the entries handled in one unit.
_BLOCK_WORK, _FLIGHT_WORK, _ENTRIES_PER_UNIT = 9, 3, 500
# Arrays of the table's size that are in use at once.
_COPIES = 4


class CategoryTable(PriceTable):
    """The small table of prices: a row per category, in which a flight may land again and again.

    best(c, t) = max over flights j of category c that may land at t of  p(j) - f(j, t)
    gain(c, t) = max( gain(c, t + 1),  best(c, t) + max over x of gain(x, t + sep(c, x)) )
    """

    def __init__(self, chains: Chains, end: int) -> None:
        super().__init__(chains, end)
        self._place_bits = self.instance.count.bit_length()
        self._costs: dict[int, Array] = {}
        # best(c, t) as last filled, with the flight's place in the lowest bits.
        self._marked: Array = np.zeros(0)

    @property
    def work(self) -> int:
        entries = self.width * len(self.separations) * (len(self.separations) + _COPIES)
        flights = self.instance.count * _FLIGHT_WORK
        each = self.blocks * _BLOCK_WORK + flights + entries // _ENTRIES_PER_UNIT
        return len(self.groups) * each

    @property
    def entries(self) -> int:
        windows = np.minimum(self.instance.latest, self.end) - self.instance.earliest + 1
        return int(windows.sum()) + _COPIES * len(self.groups) * len(self.separations) * self.width

    def rows(self, head: Array) -> Array:
        return self.chains.category.take(self.chains.chain.take(head))

    def next_rows(self, heads: Array, state: Array) -> Array:
        return np.arange(len(self.separations))[:, None]

    def fill(self, prices: Array, runway: int) -> Array:
        self._marked = self._best(prices, runway)
        best = self._marked >> self._place_bits
        gain = np.zeros_like(best)
        # By follower, leader and time in the block: where the follower's gain stands.
        follower = (np.arange(len(self.separations)) * self.width)[:, None, None]
        lookup = follower + (self.margin - self.separations.T)[:, :, None] + np.arange(self.block)
        flat = gain.ravel()
        for first in range(self.margin, self.width, self.block):
            end = first + self.block
            onward = np.maximum.reduce(flat[first - self.margin :].take(lookup))
            np.add(onward, best[:, first:end], out=gain[:, first:end])
            block = gain[:, first - 1 : end]
            np.maximum.accumulate(block, axis=1, out=block)
        return gain

    def _best(self, prices: Array, runway: int) -> Array:
        instance = self.instance
        marked = np.full((len(self.separations), self.width), _NOBODY)
        last = np.minimum(instance.latest, self.end - 1)
        break_even = instance.target + prices // np.maximum(PRECISION * instance.late, 1)
        last = np.where(instance.late > 0, np.minimum(last, break_even), last)
        users = (instance.allowed[runway] & (instance.earliest <= last)).nonzero()[0]
        rows = list(marked)
        for place, category, price, first, end in zip(
            users.tolist(),
            instance.category[users].tolist(),
            (prices[users] << self._place_bits).tolist(),
            self.column(last[users]).tolist(),
            (self.column(instance.earliest[users]) + 1).tolist(),
            strict=True,
        ):
            window = rows[category][first:end]
            np.maximum(window, price - self._marked_costs(place)[first - end :], out=window)
        for columns in self.closed_columns(runway):
            marked[:, columns] = _NOBODY
        return marked

    def _marked_costs(self, place: int) -> Array:
        """f(j, t) from its last time back to its earliest, such that subtracting it marks j."""
        if place not in self._costs:
            instance = self.instance
            last = min(instance.latest[place], self.end - 1)
            delay = np.arange(last, instance.earliest[place] - 1, -1) - instance.target[place]
            cost = np.maximum(delay * instance.late[place], -delay * instance.early[place])
            self._costs[place] = (PRECISION * cost << self._place_bits) - place
        return self._costs[place]

    def behind(self, gain: Array) -> Array:
        behind = np.zeros_like(gain)
        for (leader, follower), separation in np.ndenumerate(self.separations):
            np.maximum(
                behind[leader, separation:],
                gain[follower, :-separation],
                out=behind[leader, separation:],
            )
        return behind

    def best_path(self, gain: Array, ready: list[int]) -> tuple[int, Array]:
        rows, separations = [row.data for row in gain], self.separations.tolist()
        earned = max(row[column] for row, column in zip(rows, ready, strict=True))
        categories: list[int] = []
        columns: list[int] = []
        while True:
            gains = [row[column] for row, column in zip(rows, ready, strict=True)]
            most = max(gains)
            if not most:
                return earned, self._marked[categories, columns] % (1 << self._place_bits)
            category = gains.index(most)
            # The landing is at the last time from which this gain can still be had.
            column = bisect_left(rows[category], most, 0, ready[category])
            categories.append(category)
            columns.append(column)
            ready = [column - separation for separation in separations[category]]


# Work: per block of times, and the entries handled in one unit.
_LARGE_BLOCK_WORK, _LARGE_ENTRIES_PER_UNIT = 12, 100
# Arrays of the table's size that are in use at once.
_LARGE_COPIES = 5


class FlightTable(PriceTable):
    """The large table of prices, for categories that land in a fixed order: a row per flight.

    Behind flight j, its own category goes on with a later flight, so a run of one category cannot
    land a flight twice. That matters where such runs are much quicker than a change of category.

        onward(j, t) = max( gain(j + 1, t + sep(c, c)),  gain(first of x, t + sep(c, x)), x not c )
        gain(j, t)   = max( gain(j, t + 1),  gain(j + 1, t),  p(j) - f(j, t) + onward(j, t) )
    """

    @property
    def work(self) -> int:
        entries = len(self.chains.place) * self.width
        return len(self.groups) * (
            self.blocks * _LARGE_BLOCK_WORK + entries // _LARGE_ENTRIES_PER_UNIT
        )

    @property
    def entries(self) -> int:
        return _LARGE_COPIES * len(self.groups) * len(self.chains.place) * self.width

    def rows(self, head: Array) -> Array:
        return head

    def next_rows(self, heads: Array, state: Array) -> Array:
        return heads.take(state, axis=1)

    @cached_property
    def _costs(self) -> Array:
        chains, heads = self.chains, np.arange(len(self.chains.place))[:, None]
        times = self.margin + self.end - 1 - np.arange(self.width)
        is_open = (chains.earliest[heads] <= times) & (times <= chains.latest[heads])
        return np.where(is_open, PRECISION * landing_cost(chains, heads, times), self.largest)

    def fill(self, prices: Array, runway: int) -> Array:
        chains, rows = self.chains, np.arange(len(self.chains.place))
        earn = chains.by_head(prices, 0)[:, None] - self._costs
        earn[~chains.allowed[runway]] = -self.largest
        for columns in self.closed_columns(runway):
            earn[:, columns] = -self.largest
        # Each chain lies below the one before, by more than a gain and a loss together, so that
        # one running maximum serves all.
        band = -HEADROOM * self.largest * chains.chain[:, None]
        earn += band
        # By follower, leader and time in the block. A category's own entry is its row of zeros.
        times = np.arange(self.block) + self.margin
        firsts = np.where(np.eye(chains.size), chains.end[:, None], chains.first[:, None])
        to_other = (firsts.astype(np.intp) * self.width - self.separations.T)[:, :, None] + times
        nexts = np.minimum(rows + 1, chains.end[chains.chain])
        to_own = (nexts * self.width - self.separations.diagonal()[chains.chain])[:, None] + times
        gain = np.zeros_like(earn)
        for first in range(self.margin, self.width, self.block):
            end, later = first + self.block, gain.ravel()[first - self.margin :]
            best = np.maximum.reduce(later.take(to_other)).take(chains.chain, axis=0)
            np.maximum(best, later.take(to_own), out=best)
            best += earn[:, first:end]
            np.maximum.accumulate(best[::-1], out=best[::-1])
            np.subtract(best, band, out=gain[:, first:end])
            block = gain[:, first - 1 : end]
            np.maximum.accumulate(block, axis=1, out=block)
        return gain

    def behind(self, gain: Array) -> Array:
        chains, behind = self.chains, np.zeros_like(gain)
        for (leader, follower), separation in np.ndenumerate(self.separations):
            first, end = chains.first[leader], chains.end[leader]
            onward = (
                gain[first + 1 : end + 1] if follower == leader else gain[chains.first[follower]]
            )
            own = behind[first:end, separation:]
            np.maximum(own, onward[..., :-separation], out=own)
        return behind

    def best_path(self, gain: Array, ready: list[int]) -> tuple[int, Array]:
        rows, separations, firsts = (
            [row.data for row in gain],
            self.separations.tolist(),
            self.chains.first,
        )
        heads: list[int] = firsts.tolist()
        earned = max(rows[head][column] for head, column in zip(heads, ready, strict=True))
        landed: list[int] = []
        while True:
            gains = [rows[head][column] for head, column in zip(heads, ready, strict=True)]
            most = max(gains)
            if not most:
                return earned, self.chains.place[landed]
            category = gains.index(most)
            # The landing is of the last flight, at the last time, from which this can be had.
            head = heads[category]
            while rows[head + 1][ready[category]] == most:
                head += 1
            column = bisect_left(rows[head], most, 0, ready[category])
            landed.append(head)
            heads = firsts.tolist()
            heads[category] = head + 1
            ready = [column - separation for separation in separations[category]]
