"""The small table of prices: a row per category, in which a flight may land again and again.

best(c, t) = max over flights j of category c that may land at t of  p(j) - f(j, t)
gain(c, t) = max( gain(c, t + 1),  best(c, t) + max over x of gain(x, t + gap(c, x)) )
"""

from bisect import bisect_left

import numpy as np

from ...arrays import Array
from ..recursion.chains import Chains
from .prices import PRECISION, PriceTable

# Below every loss: no flight can land at this time.
_NOBODY = -(2**62)
# Work: per block of times, per flight, and the entries handled in one unit.
_BLOCK_WORK, _FLIGHT_WORK, _ENTRIES_PER_UNIT = 9, 3, 500
# Arrays of the table's size that are in use at once.
_COPIES = 4


class CategoryTable(PriceTable):
    def __init__(self, chains: Chains, end: int) -> None:
        super().__init__(chains, end)
        self._place_bits = self.instance.count.bit_length()
        self._costs: dict[int, Array] = {}
        # best(c, t) as last filled, with the flight's place in the lowest bits.
        self._marked: Array = np.zeros(0)

    @property
    def work(self) -> int:
        entries = self.width * len(self.gaps) * (len(self.gaps) + _COPIES)
        flights = self.instance.count * _FLIGHT_WORK
        each = self.blocks * _BLOCK_WORK + flights + entries // _ENTRIES_PER_UNIT
        return len(self.groups) * each

    @property
    def entries(self) -> int:
        windows = np.minimum(self.instance.latest, self.end) - self.instance.earliest + 1
        return int(windows.sum()) + _COPIES * len(self.groups) * len(self.gaps) * self.width

    def rows(self, head: Array) -> Array:
        return self.chains.category.take(self.chains.chain.take(head))

    def next_rows(self, heads: Array, state: Array) -> Array:
        return np.arange(len(self.gaps))[:, None]

    def fill(self, prices: Array, runway: int) -> Array:
        self._marked = self._best(prices, runway)
        best = self._marked >> self._place_bits
        gain = np.zeros_like(best)
        # By follower, leader and time in the block: where the follower's gain stands.
        follower = (np.arange(len(self.gaps)) * self.width)[:, None, None]
        lookup = follower + (self.margin - self.gaps.T)[:, :, None] + np.arange(self.block)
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
        marked = np.full((len(self.gaps), self.width), _NOBODY)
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
        for (leader, follower), gap in np.ndenumerate(self.gaps):
            np.maximum(behind[leader, gap:], gain[follower, :-gap], out=behind[leader, gap:])
        return behind

    def best_path(self, gain: Array, ready: list[int]) -> tuple[int, Array]:
        rows, gaps = [row.data for row in gain], self.gaps.tolist()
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
            ready = [column - gap for gap in gaps[category]]
