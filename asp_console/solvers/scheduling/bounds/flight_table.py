"""The large table of prices, for categories that land in a fixed order: a row per flight.

Behind flight j, its own category goes on with a later flight, so a run of one category cannot
land a flight twice. That matters where such runs are much quicker than a change of category.

    onward(j, t) = max( gain(j + 1, t + gap(c, c)),  gain(first of x, t + gap(c, x)) for x not c )
    gain(j, t)   = max( gain(j, t + 1),  gain(j + 1, t),  p(j) - f(j, t) + onward(j, t) )
"""

from bisect import bisect_left
from functools import cached_property

import numpy as np

from ...arrays import HEADROOM, Array
from ..recursion.step import landing_cost
from .prices import PRECISION, PriceTable

# Work: per block of times, and the entries handled in one unit.
_BLOCK_WORK, _ENTRIES_PER_UNIT = 12, 100
# Arrays of the table's size that are in use at once.
_COPIES = 5


class FlightTable(PriceTable):
    """Its rows are the heads of the chains, of which there must be one per category."""

    @property
    def work(self) -> int:
        entries = len(self.chains.place) * self.width
        return len(self.groups) * (self.blocks * _BLOCK_WORK + entries // _ENTRIES_PER_UNIT)

    @property
    def entries(self) -> int:
        return _COPIES * len(self.groups) * len(self.chains.place) * self.width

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
        to_other = (firsts.astype(np.intp) * self.width - self.gaps.T)[:, :, None] + times
        nexts = np.minimum(rows + 1, chains.end[chains.chain])
        to_own = (nexts * self.width - self.gaps.diagonal()[chains.chain])[:, None] + times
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
        for (leader, follower), gap in np.ndenumerate(self.gaps):
            first, end = chains.first[leader], chains.end[leader]
            onward = (
                gain[first + 1 : end + 1] if follower == leader else gain[chains.first[follower]]
            )
            own = behind[first:end, gap:]
            np.maximum(own, onward[..., :-gap], out=own)
        return behind

    def best_path(self, gain: Array, ready: list[int]) -> tuple[int, Array]:
        rows, gaps, firsts = [row.data for row in gain], self.gaps.tolist(), self.chains.first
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
            ready = [column - gap for gap in gaps[category]]
