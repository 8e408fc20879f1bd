"""Prices: a bound for which the rule that each flight lands exactly once is dropped.

Each flight j gets a price p(j), and a runway may then land whichever flights it likes, as often as
it likes, earning p(j) less the cost f(j, t) of landing j at t. The most that it can earn from time
t on, beginning with category c, is

    best(c, t) = max over flights j of category c that may land at t of  p(j) - f(j, t)
    gain(c, t) = max( gain(c, t + 1),  best(c, t) + max over x of gain(x, t + gap(c, x)) )

A true schedule earns the sum of all prices less its cost. So its cost is at least the sum of all
prices less the runways' gains, whatever the prices are.

Where the gaps obey the triangle inequality, a landing at a loss never helps and is left out.
Otherwise it may, by shortening the gap between two others.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..memory import memory_budget
from .instance import Instance

# Prices are whole numbers of this fraction of a unit of cost, so that a proof can rest on them.
PRECISION = 256
# A table that takes more work than this to fill could not be filled often enough to be of use.
_MAX_WORK = 150_000
# Below every loss: no flight can land at this time.
_NOBODY = -(2**62)
_BYTES_PER_ENTRY = 8
# The share of the memory budget that the tables may take.
_MEMORY_SHARE = 4
# Work: per block of times, per flight, and the entries handled in one unit.
_BLOCK_WORK, _FLIGHT_WORK, _ENTRIES_PER_UNIT = 9, 3, 500


class Gains(NamedTuple):
    """The table for a group of alike runways. `earner` says whose price each best(c, t) is."""

    runways: list[int]
    gain: Array
    earner: Array


def _obeys_triangle_inequality(gaps: Array) -> bool:
    return bool((gaps[:, :, None] + gaps >= gaps[:, None]).all())


class PriceTable:
    """Covers the times before `end`. Columns run backwards in time, after a margin of zeros."""

    def __init__(self, instance: Instance, end: int) -> None:
        self.instance, self.end = instance, end
        self.gaps = instance.gaps
        self.omits_losses = _obeys_triangle_inequality(self.gaps)
        self._opening = int(instance.earliest.min())
        self._groups = instance.alike_runways(self._opening)
        # A block of times no longer than the least gap depends only on later blocks.
        self._block, self._margin = int(self.gaps.min()), int(self.gaps.max())
        self._blocks = -((self._opening - end) // max(self._block, 1))
        self._width = self._margin + self._blocks * self._block
        self._place_bits = instance.count.bit_length()
        # At a higher price a flight would gain by landing after the table's end.
        beyond = PRECISION * instance.late * (end - instance.target)
        self.highest = np.where(instance.latest < end, PRECISION * instance.ceiling, beyond)
        self._costs: dict[int, Array] = {}

    @property
    def work(self) -> int:
        """What it takes to fill the table once."""
        entries = self._width * len(self.gaps) * (len(self.gaps) + 4)
        flights = self.instance.count * _FLIGHT_WORK
        return len(self._groups) * (
            self._blocks * _BLOCK_WORK + flights + entries // _ENTRIES_PER_UNIT
        )

    @property
    def is_practical(self) -> bool:
        """With a gap of 0 a runway could gain without end. Nor may the table be huge."""
        instance = self.instance
        largest = PRECISION * instance.ceiling * (self._blocks + instance.count) * instance.runways
        windows = np.minimum(instance.latest, self.end) - instance.earliest + 1
        entries = int(windows.sum()) + 4 * len(self._groups) * len(self.gaps) * self._width
        return (
            self._block > 0
            and self.work <= _MAX_WORK
            and largest << self._place_bits < 2**62
            and entries * _BYTES_PER_ENTRY * _MEMORY_SHARE <= memory_budget()
        )

    def column(self, times: Array) -> Array:
        return np.asarray(self._margin + self.end - 1 - np.minimum(times, self.end), dtype=np.intp)

    def fill(self, prices: Array) -> list[Gains]:
        return [self._gains(prices, group) for group in self._groups]

    def _gains(self, prices: Array, runways: list[int]) -> Gains:
        marked = self._best(prices, runways[0])
        best, size = marked >> self._place_bits, len(self.gaps)
        gain = np.zeros_like(best)
        # By follower, leader and time in the block: where the follower's gain stands.
        follower = (np.arange(size) * self._width)[:, None, None]
        lookup = follower + (self._margin - self.gaps.T)[:, :, None] + np.arange(self._block)
        flat, maximum = gain.ravel(), np.maximum
        for first in range(self._margin, self._width, self._block):
            end = first + self._block
            onward = maximum.reduce(flat[first - self._margin :].take(lookup))
            np.add(onward, best[:, first:end], out=gain[:, first:end])
            block = gain[:, first - 1 : end]
            maximum.accumulate(block, axis=1, out=block)
        return Gains(runways, gain, marked)

    def _best(self, prices: Array, runway: int) -> Array:
        """best(c, t), with the flight's place in the lowest bits."""
        instance = self.instance
        marked = np.full((len(self.gaps), self._width), _NOBODY)
        last = np.minimum(instance.latest, self.end - 1)
        if self.omits_losses:
            reach = instance.target + prices // np.maximum(PRECISION * instance.late, 1)
            last = np.where(instance.late > 0, np.minimum(last, reach), last)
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
        for opening, end in instance.closed[runway]:
            first, stop = self.column(np.array([end, opening])) + 1
            marked[:, first:stop] = _NOBODY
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

    def best_paths(self, tables: list[Gains]) -> tuple[int, Array]:
        """What all runways gain from the outset, and how often each flight then lands."""
        total, landings = 0, np.zeros(self.instance.count, dtype=np.int64)
        for runways, gain, earner in tables:
            openings = self.column(np.maximum(self.instance.leads[runways], self._opening)).tolist()
            for opening in {tuple(each) for each in openings}:
                sharing = openings.count(list(opening))
                earned, categories, columns = self._path(gain, list(opening))
                places = earner[categories, columns] & ((1 << self._place_bits) - 1)
                total += sharing * earned
                landings += sharing * np.bincount(places, minlength=len(landings))
        return total, landings

    def _path(self, gain: Array, ready: list[int]) -> tuple[int, list[int], list[int]]:
        rows, gaps = [row.data for row in gain], self.gaps.tolist()
        earned = max(row[column] for row, column in zip(rows, ready, strict=True))
        categories: list[int] = []
        columns: list[int] = []
        while True:
            gains = [row[column] for row, column in zip(rows, ready, strict=True)]
            most = max(gains)
            if not most:
                return earned, categories, columns
            category = gains.index(most)
            # The landing is at the last time from which this gain can still be had.
            column = bisect_left(rows[category], most, 0, ready[category])
            categories.append(category)
            columns.append(column)
            ready = [column - gap for gap in gaps[category]]
