"""A stronger time-indexed relaxation, which limits repeats within a run of one category.

A run is a sequence of consecutive landings of one category. Runs are quicker than changes of
category, so the plain table (`time_indexed.py`) gains by landing one flight again and again. The
run table also remembers which flight landed last, much as cycle elimination does in vehicle
routing. Behind flight i at time t, a flight j of the same category may come next only if

  - j has a lower rank than i, or
  - j was not yet due at t, or
  - j lands after i's deadline, or at least two separations after t.

If a category is a single chain, flights further back in the chain have lower ranks. Otherwise a
lower late cost has the lower rank. Then, if none of the three conditions held, i and j could swap
at no extra cost. Some optimal schedule therefore meets the conditions, and the bound stays valid.

The argument requires that no flight can land early, so that every landing may be made as soon as
possible.
"""

from bisect import bisect_left
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...common.arrays import HEADROOM, Array
from .chains import Chains
from .instance import Instance
from .time_indexed import NO_LANDING, PRECISION, TimeIndexedTable

# The work beyond a plain table's: per block of times, per flight, and entries per unit of work.
_BLOCK_WORK = 10
_FLIGHT_WORK = 4
_ENTRIES_PER_UNIT = 110
# Arrays of the rows' size that are in use at once, at the most.
_COPIES = 4
# Rows are built this many entries at a time, which fit in the cache, reporting work in between.
_ENTRIES_AT_ONCE = 30_000
# The ranks of the two kinds of row in which no flight lands. See `_Rows`.
_HEADER = -2
_SOON_DUE = -1


class RunTable(TimeIndexedTable):
    """The time-indexed table with the conditions on runs.

    Its gains have the same shape and meaning as the plain table's. They are computed from `_Rows`,
    which hold a gain for each flight and each time from its earliest to its `last`.

    Attributes:
        ranks: By place, the flight's rank.
        is_chained: By place, whether the flight's category is a single chain.
        resets: Shape (categories, categories). The time after which any flight may follow: the
            separation, doubled within one category.
        reset: By place, that time within the flight's own category.
    """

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
        """Return whether the run table is valid for the instance, and may be worth its work."""
        instance = chains.instance
        has_runs = 1 < len(instance.separations) < instance.count
        return has_runs and not (chains.has_early_times or instance.neighbours_only)

    @cached_property
    def _size(self) -> int:
        """The number of entries in the rows of all groups of runways."""
        instance = self.instance
        windows = np.maximum(self.last - instance.earliest, 0) + self.reset + 2 * self.block
        users = instance.allowed[[runways[0] for runways in self.groups]]
        return int((users @ windows).sum()) + len(users) * len(self.resets) * self.width

    @property
    def work(self) -> int:
        per_group = self.blocks * _BLOCK_WORK + self.instance.count * _FLIGHT_WORK
        return super().work + len(self.groups) * per_group + self._size // _ENTRIES_PER_UNIT

    @property
    def entries(self) -> int:
        return _COPIES * self._size

    def fill(self, multipliers: Array, runway: int) -> Array:
        """Compute gain(c, t) for one runway, with shape (categories, width)."""
        if runway not in self._rows:
            self._rows[runway] = _Rows(self, runway)
        rows = self._rows[runway]
        lookup = self._lookup(self.resets)
        # Each entry starts as the profit of its landing. The loop adds the best gain behind it.
        rows.multipliers = np.append(multipliers, 0).take(rows.place)
        np.subtract(rows.multipliers[:, None], rows.costs, out=rows.gains)
        gain = np.zeros((len(self.resets), self.width), dtype=np.int64)
        flat_gain = gain.ravel()
        flat_rows = rows.gains.ravel()
        offset = rows.category_offset
        maximum = np.maximum
        first = self.margin
        for row_gains, sources, category, headers, expiries in rows.blocks:
            end = first + self.block
            # The follower may be of another category, or come two separations later.
            onward = maximum.reduce(flat_gain[first - self.margin :].take(lookup, mode="wrap"))
            onward += offset
            # Or it may have a lower rank or not be due yet, as do all rows above in the category.
            behind = flat_rows.take(sources, mode="wrap")
            maximum.accumulate(behind, out=behind)
            maximum(behind, onward.take(category, axis=0), out=behind)
            # Or it may land after this flight's deadline.
            if expiries is not None:
                maximum(
                    behind, flat_gain.take(expiries) + offset.take(category, axis=0), out=behind
                )
            row_gains += behind
            # A category's gain is the best of its rows, at this time or any later time.
            np.subtract(maximum.reduceat(row_gains, headers), offset, out=gain[:, first:end])
            block = gain[:, first - 1 : end]
            maximum.accumulate(block, axis=1, out=block)
            first = end
        return gain

    def shrink(self) -> None:
        super().shrink()
        self._rows = {}

    def _best_path(self, gain: Array, runway: int, ready: list[int], path_gain: int) -> Array:
        """Trace a longest path through the rows as last filled, and return its flights' places."""
        rows = self._rows[runway]
        block = self.block
        resets = self.resets.tolist()
        offsets = rows.category_offset[:, 0].tolist()
        # Memory views give Python integers much faster than indexing an array does.
        gains = [row.data for row in gain]
        row_gains = rows.gains.ravel().data
        sources = rows.sources.ravel().data
        costs = rows.costs.ravel().data
        headers = rows.headers.data
        first_columns = rows.first_column.data
        multipliers = rows.multipliers.data
        expiries = None if rows.expiries is None else rows.expiries.ravel().data

        landed = []
        category = 0
        entry = 0
        while path_gain:
            onward = [row[column] for row, column in zip(gains, ready, strict=True)]
            if path_gain in onward:
                # A new run starts, at the last time from which this gain is still possible.
                category = onward.index(path_gain)
                column = bisect_left(gains[category], path_gain, 0, ready[category])
                block_number, step = divmod(column - self.margin, block)
                entry = headers[block_number, category] * block + step
                while row_gains[entry] != path_gain + offsets[category]:
                    entry += block
            else:
                # The run continues with the flight of one of the rows above.
                while row_gains[sources[entry]] != path_gain + offsets[category]:
                    entry -= block
                entry = sources[entry]
            row, step = divmod(entry, block)
            landed.append(row)
            path_gain -= multipliers[row] - costs[entry]
            ready = [first_columns[row] + step - reset for reset in resets[category]]
            if expiries:
                ready[category] = max(ready[category], expiries[entry] % self.width)
        return np.asarray(rows.place[landed])


def ranks(chains: Chains) -> tuple[Array, Array]:
    """Return, by place, each flight's rank and whether its category is a single chain."""
    instance = chains.instance
    is_chained = (np.bincount(chains.category) == 1)[instance.category]
    order = np.lexsort(
        (-chains.head_of, -instance.earliest * ~is_chained, instance.late * ~is_chained)
    )
    return order.argsort(), is_chained


class _Rows:
    """The run table's working arrays for one runway.

    A row belongs to one flight and one block of times, and has an entry for each time in the block.
    Rows are sorted by block and then by category. Each category starts with an empty header row.
    The flights that are soon due come next, and then the flights that may land, by rising rank.

    So the flights that may directly follow a flight in a run are those in the rows above it, and
    one running maximum down a block finds the best follower for every row.

    Attributes:
        place: Shape (rows,). The row's flight, or the number of flights for a header.
        first_column: Shape (rows,). The table's column for the row's first entry.
        multipliers: Shape (rows,). The flight's multiplier, as last filled.
        headers: Shape (blocks, categories). The index of each header row.
        category_offset: Shape (categories, block). An amount that lifts each category's gains above
            those of the category before, so that the running maximum does not mix categories.
        costs: Shape (rows, block). The cost of the landing, or a huge number if it is impossible.
        gains: Shape (rows, block). The most that the runway can gain if the flight lands at this
            time, plus the category's offset.
        sources: Shape (rows, block). The index in the flattened `gains` at which the flight of the
            row above would land next, behind a landing at this time.
        expiries: Shape (rows, block). The index in the flattened table from which any flight of the
            category may follow, because this flight's deadline has passed. None if none matters.
        blocks: For each block, its slices of `gains`, `sources`, the rows' categories, `headers`
            and `expiries`.
    """

    def __init__(self, table: RunTable, runway: int) -> None:
        instance = table.instance
        block = table.block
        categories = len(table.resets)
        users = (instance.allowed[runway] & (instance.earliest <= table.last)).nonzero()[0]

        def blocks_of(times: Array) -> Array:
            numbers = np.asarray((table.column(times) - table.margin) // block)
            return numbers.clip(0, table.blocks - 1)

        # List the three kinds of row, each with its place and block, and sort them.
        due = instance.earliest[users]
        landing_places, landing_blocks = _ranges(
            users, blocks_of(table.last[users]), blocks_of(due)
        )
        soon_places, soon_blocks = _ranges(
            users, blocks_of(due - 1), blocks_of(due - table.reset[users])
        )
        headers = np.arange(table.blocks * categories)
        flights = np.concatenate([landing_places, soon_places])
        place = np.concatenate([flights, np.full(len(headers), instance.count)])
        category = np.concatenate([instance.category[flights], headers % categories])
        block_number = np.concatenate([landing_blocks, soon_blocks, headers // categories])
        rank = np.concatenate(
            [
                table.ranks[landing_places],
                np.full(len(soon_places), _SOON_DUE),
                np.full(len(headers), _HEADER),
            ]
        )
        order = np.lexsort((rank, category, block_number))
        row_of = order.argsort()
        row_count = len(order)
        category = category[order]
        block_number = block_number[order]
        rank = rank[order]

        self.place = place[order]
        self.headers = row_of[-len(headers) :].reshape(table.blocks, categories)
        self.first_column = table.margin + block_number * block
        category_numbers = np.arange(categories)[:, None].repeat(block, axis=1)
        self.category_offset = category_numbers * HEADROOM * table.largest
        self.multipliers: Array = np.zeros(0)
        self.costs = np.empty((row_count, block), dtype=np.int64)
        self.gains = np.empty_like(self.costs)
        # Each row writes the sources of the row below it, so there is one row to spare.
        sources = np.zeros((row_count + 1, block), np.intp)
        may_expire = (instance.latest <= table.last)[~table.is_chained].any()
        self.expiries = np.empty_like(sources[1:]) if may_expire else None

        # By place: the index before sorting that the flight's landing row for block 0 would have.
        starts = np.zeros(instance.count, dtype=np.intp)
        starts[landing_places] = np.arange(len(landing_places)) - landing_blocks
        expired = np.where(table.is_chained, table.end, instance.latest + 1)
        by_place = instance.earliest, table.last, PRECISION * instance.late, starts, expired
        # Shape (5, rows, 1). The padding gives the headers zeros.
        by_row = np.pad(np.array(by_place), ((0, 0), (0, 1)))[:, self.place, None]

        rows_at_once = max(_ENTRIES_AT_ONCE // block, 1)
        for first in range(0, row_count, rows_at_once):
            table.report_work(0)
            rows = slice(first, first + rows_at_once)
            earliest, last, late, start, expiry = by_row[:, rows]
            row_rank = rank[rows, None]
            row_category = category[rows, None]
            times = table.end - 1 - block_number[rows, None] * block - np.arange(block)
            may_land = (row_rank >= 0) & (earliest <= times) & (times <= last)
            may_land &= instance.next_open(runway, times) == times
            self.costs[rows] = np.where(may_land, (times - earliest) * late, -NO_LANDING)

            separated = times + table.separations.diagonal()[row_category]
            if self.expiries is not None:
                columns = table.column(np.maximum(separated, expiry))
                self.expiries[rows] = row_category * table.width + columns

            # Find where this row's flight would land behind a flight of its category at `times`.
            landing = instance.next_open(runway, np.maximum(separated, earliest))
            may_follow = (row_rank >= 0) | ((row_rank == _SOON_DUE) & (times < earliest))
            landing_block, step = np.divmod(table.end - 1 - landing, block)
            entry = row_of.take(start + landing_block, mode="clip") * block + step
            # Entry 0 stands for no follower. It lies in a header, and so is far below every gain.
            sources[1:][rows] = entry * (may_follow & (landing <= last))
        self.sources = sources[:-1]
        self.sources[self.headers] = 0

        edges = [*self.headers[:, 0].tolist(), row_count]
        self.blocks = [
            (
                self.gains[first:end],
                self.sources[first:end],
                category[first:end],
                block_headers - first,
                None if self.expiries is None else self.expiries[first:end],
            )
            for block_headers, (first, end) in zip(self.headers, pairwise(edges), strict=True)
        ]


def _ranges(keys: Array, firsts: Array, lasts: Array) -> tuple[Array, Array]:
    """Pair each key with every number from its first to its last, and return the two columns."""
    counts = lasts - firsts + 1
    offsets = (lasts + 1 - counts.cumsum()).repeat(counts)
    return keys.repeat(counts), np.arange(counts.sum()) + offsets
