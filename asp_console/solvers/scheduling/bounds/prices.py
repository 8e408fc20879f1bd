"""Prices: a bound for which the rule that each flight lands exactly once is dropped.

Each flight j gets a price p(j), and a runway may then land whichever flights it likes, earning
p(j) less the cost f(j, t) of landing j at t. A table holds the most that one runway can gain from
each time on. A true schedule earns the sum of all prices less its cost. So its cost is at least
the sum of all prices less the runways' gains, whatever the prices are.

The table separates only neighbours and leaves out landings at a loss. Both are safe, because a
true schedule separates every pair, and so stays separated when any of its landings are removed.
"""

from abc import ABC, abstractmethod
from collections import Counter
from functools import cached_property

import numpy as np

from ...arrays import HEADROOM, INTEGER_BYTES, Array
from ...memory import memory_budget
from ..recursion.chains import Chains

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
        self.chains, self.instance, self.end, self.gaps = chains, instance, end, instance.gaps
        self.opening = int(instance.earliest.min())
        self.groups = instance.alike_runways(self.opening)
        # A block of times no longer than the least gap depends only on later blocks.
        self.block, self.margin = int(self.gaps.min()), int(self.gaps.max())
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
        """With a gap of 0 a runway could gain without end. Nor may the table be huge."""
        largest = max(self.largest, PRECISION * self.instance.ceiling)
        headroom = HEADROOM * len(self.gaps) * self.instance.runways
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
