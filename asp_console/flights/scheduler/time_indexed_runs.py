"""A stronger table of prices, in which a run of one category cannot land a flight twice.

Runs are quicker than changes of category, so the plain table gains by landing one flight again and
again. Here, behind flight i at time t, a flight j of the same category may come only if

  - it has a lower rank, or
  - it was not yet due at t, or
  - it lands after i's deadline, or two separations after t.

A category that is one chain is ranked by that. In any other, the higher late cost has the higher
rank: if none of the three held, i and j could swap at no loss. All this needs costs that rise from
each flight's earliest time on, so that every landing may be made as soon as it can.
"""

from bisect import bisect_left
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...common.arrays import HEADROOM, Array
from .chains import Chains
from .instance import Instance
from .time_indexed import NO_LANDING, PRECISION, TimeIndexedTable

# Work: per block of times, per flight, and the entries handled in one unit.
_BLOCK_WORK, _FLIGHT_WORK, _ENTRIES_PER_UNIT = 10, 4, 110
# Arrays of the rows' size that are in use at once, at the most.
_COPIES = 4
# Rows are laid out so many entries at a time, in the cache, and with a tick in between.
_ENTRIES_AT_ONCE = 30_000
# The ranks of rows in which nobody lands.
_HEAD, _SOON_DUE = -2, -1


class RunTable(TimeIndexedTable):
    """Each flight has a row in the blocks from its earliest time to its `last`."""

    def __init__(self, instance: Instance, end: int, chains: Chains, last: Array) -> None:
        super().__init__(instance, end)
        self.last = np.minimum(self.last, last)
        self.ranks, self.is_chained = ranks(chains)
        # The separations after which any flight may follow.
        self.resets = self.separations + np.diag(self.separations.diagonal())
        self.reset = self.resets.diagonal()[instance.category]
        self.own_step = instance.tuning.own_step_in_runs
        self._rows: dict[int, _Rows] = {}

    @staticmethod
    def suits(chains: Chains) -> bool:
        instance = chains.instance
        has_runs = 1 < len(instance.separations) < instance.count
        return has_runs and not (chains.has_early_times or instance.neighbours_only)

    @cached_property
    def _size(self) -> int:
        """The entries in the rows of all groups of runways."""
        instance = self.instance
        windows = np.maximum(self.last - instance.earliest, 0) + self.reset + 2 * self.block
        users = instance.allowed[[runways[0] for runways in self.groups]]
        return int((users @ windows).sum()) + len(users) * len(self.resets) * self.width

    @property
    def work(self) -> int:
        each = self.blocks * _BLOCK_WORK + self.instance.count * _FLIGHT_WORK
        return super().work + len(self.groups) * each + self._size // _ENTRIES_PER_UNIT

    @property
    def entries(self) -> int:
        return _COPIES * self._size

    def fill(self, multipliers: Array, runway: int) -> Array:
        if runway not in self._rows:
            self._rows[runway] = _Rows(self, runway)
        rows, lookup = self._rows[runway], self._lookup(self.resets)
        rows.multipliers = np.append(multipliers, 0).take(rows.place)
        np.subtract(rows.multipliers[:, None], rows.costs, out=rows.own)
        gain = np.zeros((len(self.resets), self.width), dtype=np.int64)
        flat, owns, band, maximum = gain.ravel(), rows.own.ravel(), rows.band, np.maximum
        first = self.margin
        for own, sources, category, heads, expiries in rows.blocks:
            end = first + self.block
            onward = maximum.reduce(flat[first - self.margin :].take(lookup, mode="wrap"))
            onward += band
            later = owns.take(sources, mode="wrap")
            maximum.accumulate(later, out=later)
            maximum(later, onward.take(category, axis=0), out=later)
            if expiries is not None:
                maximum(later, flat.take(expiries) + band.take(category, axis=0), out=later)
            own += later
            np.subtract(maximum.reduceat(own, heads), band, out=gain[:, first:end])
            block = gain[:, first - 1 : end]
            maximum.accumulate(block, axis=1, out=block)
            first = end
        return gain

    def shrink(self) -> None:
        super().shrink()
        self._rows = {}

    def _best_path(self, gain: Array, runway: int, ready: list[int], most: int) -> Array:
        rows, block, resets = self._rows[runway], self.block, self.resets.tolist()
        gains, owns = [row.data for row in gain], rows.own.ravel().data
        sources, costs = rows.sources.ravel().data, rows.costs.ravel().data
        heads, bands = rows.heads.data, rows.band[:, 0].tolist()
        columns, multipliers = rows.first_column.data, rows.multipliers.data
        expiries = None if rows.expiries is None else rows.expiries.ravel().data
        landed, category, entry = [], 0, 0
        while most:
            onward = [row[column] for row, column in zip(gains, ready, strict=True)]
            if most in onward:
                category = onward.index(most)
                # The landing is at the last time from which this gain can still be had.
                column = bisect_left(gains[category], most, 0, ready[category])
                number, offset = divmod(column - self.margin, block)
                entry = heads[number, category] * block + offset
                while owns[entry] != most + bands[category]:
                    entry += block
            else:
                while owns[sources[entry]] != most + bands[category]:
                    entry -= block
                entry = sources[entry]
            row, offset = divmod(entry, block)
            landed.append(row)
            most -= multipliers[row] - costs[entry]
            ready = [columns[row] + offset - reset for reset in resets[category]]
            if expiries:
                ready[category] = max(ready[category], expiries[entry] % self.width)
        return np.asarray(rows.place[landed])


def ranks(chains: Chains) -> tuple[Array, Array]:
    """Per flight: its rank, and whether its category is one chain."""
    instance = chains.instance
    is_chained = (np.bincount(chains.category) == 1)[instance.category]
    order = np.lexsort(
        (-chains.head_of, -instance.earliest * ~is_chained, instance.late * ~is_chained)
    )
    return order.argsort(), is_chained


class _Rows:
    """The rows for one runway, by block and category, with an entry for each time in the block.

    `own` is the gain if the row's flight lands at that time, plus a `band` that puts each category
    above the one before. A category's rows are an empty head, the flights that are soon due, and
    then those that may land, by rank. An entry of `sources` points to where the flight of the row
    before would land next. So one running maximum finds the best follower in every run.
    """

    def __init__(self, table: RunTable, runway: int) -> None:
        instance, block, size = table.instance, table.block, len(table.resets)
        users = (instance.allowed[runway] & (instance.earliest <= table.last)).nonzero()[0]

        def blocks_of(times: Array) -> Array:
            return np.asarray((table.column(times) - table.margin) // block).clip(
                0, table.blocks - 1
            )

        due = instance.earliest[users]
        lands, lands_in = _ranges(users, blocks_of(table.last[users]), blocks_of(due))
        nears, nears_in = _ranges(users, blocks_of(due - 1), blocks_of(due - table.reset[users]))
        empty = np.arange(table.blocks * size)
        place = np.concatenate([lands, nears, np.full(len(empty), instance.count)])
        category = np.concatenate([instance.category[place[: -len(empty)]], empty % size])
        number = np.concatenate([lands_in, nears_in, empty // size])
        rank = np.concatenate(
            [table.ranks[lands], np.full(len(nears), _SOON_DUE), np.full(len(empty), _HEAD)]
        )
        order = np.lexsort((rank, category, number))
        row_of = order.argsort()
        self.place, category, number, rank = (a[order] for a in (place, category, number, rank))
        self.heads = row_of[-len(empty) :].reshape(table.blocks, size)
        self.first_column = table.margin + number * block
        self.band = np.arange(size)[:, None].repeat(block, axis=1) * HEADROOM * table.largest

        self.costs = np.empty((len(order), block), dtype=np.int64)
        self.own, sources = np.empty_like(self.costs), np.zeros((len(order) + 1, block), np.intp)
        may_expire = (instance.latest <= table.last)[~table.is_chained].any()
        self.expiries = np.empty_like(sources[1:]) if may_expire else None
        self.multipliers: Array = np.zeros(0)
        # Among `lands`: where each flight's row for block 0 would stand.
        starts = np.zeros(instance.count, dtype=np.intp)
        starts[lands] = np.arange(len(lands)) - lands_in
        expired = np.where(table.is_chained, table.end, instance.latest + 1)
        by_place = instance.earliest, table.last, PRECISION * instance.late, starts, expired
        by_row = np.pad(np.array(by_place), ((0, 0), (0, 1)))[:, self.place, None]

        step = max(_ENTRIES_AT_ONCE // block, 1)
        for rows in (slice(first, first + step) for first in range(0, len(order), step)):
            table.tick(0)
            earliest, last, late, start, expiry = by_row[:, rows]
            own_rank, own_category = rank[rows, None], category[rows, None]
            times = table.end - 1 - number[rows, None] * block - np.arange(block)
            may_land = (own_rank >= 0) & (earliest <= times) & (times <= last)
            may_land &= instance.next_open(runway, times) == times
            self.costs[rows] = np.where(may_land, (times - earliest) * late, -NO_LANDING)
            behind = times + table.separations.diagonal()[own_category]
            if self.expiries is not None:
                columns = table.column(np.maximum(behind, expiry))
                self.expiries[rows] = own_category * table.width + columns
            landing = instance.next_open(runway, np.maximum(behind, earliest))
            follows = (own_rank >= 0) | ((own_rank == _SOON_DUE) & (times < earliest))
            later, offset = np.divmod(table.end - 1 - landing, block)
            entry = row_of.take(start + later, mode="clip") * block + offset
            # Entry 0 is a head's, and so far below every gain.
            sources[1:][rows] = entry * (follows & (landing <= last))
        self.sources = sources[:-1]
        self.sources[self.heads] = 0

        edges = [*self.heads[:, 0].tolist(), len(order)]
        self.blocks = [
            (
                self.own[first:end],
                self.sources[first:end],
                category[first:end],
                heads - first,
                None if self.expiries is None else self.expiries[first:end],
            )
            for heads, (first, end) in zip(self.heads, pairwise(edges), strict=True)
        ]


def _ranges(keys: Array, firsts: Array, lasts: Array) -> tuple[Array, Array]:
    """Each key with each number from its first to its last."""
    counts = lasts - firsts + 1
    return keys.repeat(counts), np.arange(counts.sum()) + (lasts + 1 - counts.cumsum()).repeat(
        counts
    )
