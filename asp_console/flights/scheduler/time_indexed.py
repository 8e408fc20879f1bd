"""Tables of prices: a bound for which the rule that each flight lands exactly once is dropped.

Each flight j gets a price p(j), and a runway may then land whichever flights it likes, earning
p(j) less the cost f(j, t) of landing j at t. A table holds the most that one runway can gain from
each time on. A true schedule earns the sum of all prices less its cost. So its cost is at least
the sum of all prices less the runways' gains, whatever the prices are.

A table separates only neighbours and leaves out landings at a loss. Both are safe if a true
schedule separates every pair, for it stays separated when any of its landings are removed. If it
separates only neighbours, the table lets any category land for nothing, in place of a loss.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from ...common.arrays import HEADROOM, INTEGER_BYTES, Array, memory_budget
from .instance import Instance

# Prices are whole numbers of this fraction of a unit of cost, so that a proof can rest on them.
PRECISION = 256
# Below every loss: no flight can land at this time.
NO_LANDING = -(2**62)
# Work: per block of times, per flight, and the entries handled in one unit.
_BLOCK_WORK, _FLIGHT_WORK, _ENTRIES_PER_UNIT = 6, 5, 1_000
# Arrays of the table's size that are in use at once.
_COPIES = 4


class RateModel(NamedTuple):
    """Keeps a rate among the categories that are `limited`, with one other flight between two.

    The others get second rows, `squeezed`, for a landing just behind a limited one. It counts as
    made up to `sooner` before its time, and a limited one then follows no less than `hold` later.
    """

    limited: Array
    squeezed: Array
    sooner: int
    hold: int
    separations: Array


def rate_model_of(separations: Array, limited: Array) -> RateModel | None:
    """None unless the rate leaves room for one flight in between but not two, and only this one."""
    others = ~limited
    # The least separations: among the limited, into the others, back, and among those.
    pairs = product((limited, others), repeat=2)
    interval, into, back, own = (int(separations[np.ix_(*pair)].min()) for pair in pairs)
    if not own <= into + back < interval <= into + own + back:
        return None
    size, hold = len(limited), interval - into
    rows = np.append(np.arange(size), others.nonzero()[0])
    longer, is_limited = separations[rows][:, rows], limited[rows]
    longer[np.ix_(is_limited, ~is_limited)] = longer[:, size:] = separations.max()
    longer[is_limited, size:] = into
    longer[size:, is_limited] = longer[size:, is_limited].clip(hold)
    squeezed = np.where(limited, rows[:size], size - 1 + others.cumsum())
    return RateModel(limited, squeezed, hold - back, hold, longer)


class TimeIndexedTable:
    """Covers the times before `end`, once for each group of alike runways.

    It has a row per category. Columns run backwards in time, after a margin of zeros.

        best(c, t) = max over flights j of category c that may land at t of  p(j) - f(j, t)
        gain(c, t) = max( gain(c, t + 1),  best(c, t) + max over x of gain(x, t + sep(c, x)) )
    """

    def __init__(self, instance: Instance, end: int, rate_model: RateModel | None = None) -> None:
        self.instance, self.end, self.rate_model = instance, end, rate_model
        self.separations = rate_model.separations if rate_model else instance.used_separations
        self.opening = int(instance.earliest.min())
        self.groups = instance.alike_runways(self.opening)
        # A block of times no longer than the least separation depends only on later blocks.
        self.block = int(self.separations.min())
        self.margin = 2 * int(self.separations.max())
        self.blocks = -((self.opening - end) // max(self.block, 1))
        self.width = self.margin + self.blocks * self.block
        self.own_step = instance.tuning.own_step
        # Called during long work, which it may end by raising an exception.
        self.tick: Callable[[int], None] = lambda _: None
        # Per flight: the last time at which the table lets it land.
        self.last = np.minimum(instance.latest, end - 1)
        last = np.minimum(instance.latest, max(end, int(instance.target.max())))
        costs = instance.early * (instance.target - instance.earliest) + instance.late * np.maximum(
            last - instance.target, 0
        )
        # No price is above this many units of cost, and no gain or loss as large as `largest`.
        self._max_multiplier = (int(costs.max()) + 1) * instance.count
        self.largest = PRECISION * self._max_multiplier * (self.blocks + instance.count)
        self._place_bits = instance.count.bit_length()
        self._costs: dict[int, Array] = {}
        # best(c, t) as last filled, with the flight's place in the lowest bits.
        self._marked: Array = np.zeros(0)

    @property
    def work(self) -> int:
        """What it takes to fill the table once, and to find its best paths."""
        size = len(self.separations)
        entries = self.width * size * (size + 2 * _COPIES)
        flights = self.instance.count * _FLIGHT_WORK
        return len(self.groups) * (
            self.blocks * _BLOCK_WORK + flights + entries // _ENTRIES_PER_UNIT
        )

    @property
    def entries(self) -> int:
        """How many numbers it keeps in memory."""
        windows = np.maximum(self.last - self.instance.earliest + 1, 0)
        return int(windows.sum()) + _COPIES * len(self.groups) * len(self.separations) * self.width

    @cached_property
    def highest(self) -> Array:
        """At a higher price a flight would gain by landing after its last time in the table."""
        instance = self.instance
        beyond = instance.late * np.maximum(self.last + 1 - instance.target, 0)
        return PRECISION * np.where(instance.latest <= self.last, self._max_multiplier, beyond)

    @property
    def is_practical(self) -> bool:
        """With a separation of 0 a runway could gain without end. Nor may the table be huge."""
        instance = self.instance
        largest = max(self.largest, PRECISION * instance.ceiling)
        return (
            self.block > 0
            and largest * HEADROOM * len(self.separations) * instance.runways < -NO_LANDING
            and self.work <= instance.tuning.max_table_work
            and self.entries * INTEGER_BYTES <= instance.tuning.table_memory * memory_budget()
        )

    def column(self, times: Array) -> Array:
        return np.asarray(self.margin + self.end - 1 - np.minimum(times, self.end), dtype=np.intp)

    def dual_value(self, multipliers: Array) -> tuple[int, Array]:
        """The bound times PRECISION, and how often each flight lands on the runways' best paths."""
        total, landings = int(multipliers.sum()), np.zeros(self.instance.count, dtype=np.int64)
        for runways in self.groups:
            gain = self.fill(multipliers, runways[0])
            openings = self.column(np.maximum(self.instance.leads[runways], self.opening))
            openings = np.pad(openings, ((0, 0), (0, len(gain) - openings.shape[1])))
            for opening, sharing in Counter(map(tuple, openings.tolist())).items():
                most = int(gain[np.arange(len(gain)), opening].max())
                places = self._best_path(gain, runways[0], list(opening), most)
                total -= sharing * most
                landings += sharing * np.bincount(places, minlength=len(landings))
        return total, landings

    def fill(self, multipliers: Array, runway: int) -> Array:
        """What this runway can gain, by category and column."""
        self._marked = self._best(multipliers, runway)
        best = self._marked >> self._place_bits
        gain = np.zeros_like(best)
        flat, lookup = gain.ravel(), self._lookup(self.separations)
        for first in range(self.margin, self.width, self.block):
            end = first + self.block
            onward = np.maximum.reduce(flat[first - self.margin :].take(lookup, mode="wrap"))
            np.add(onward, best[:, first:end], out=gain[:, first:end])
            block = gain[:, first - 1 : end]
            np.maximum.accumulate(block, axis=1, out=block)
        return gain

    def shrink(self) -> None:
        """Frees what only `fill` needs."""
        self._costs, self._marked, self.tick = {}, np.zeros(0), lambda _: None

    def _lookup(self, separations: Array) -> Array:
        """By follower, leader and time in the first block: where the follower's gain stands."""
        follower = (np.arange(len(separations)) * self.width)[:, None, None]
        lookup = follower + (self.margin - separations.T)[:, :, None] + np.arange(self.block)
        return np.ascontiguousarray(lookup)

    def _best(self, multipliers: Array, runway: int) -> Array:
        instance = self.instance
        marked = np.full((len(self.separations), self.width), NO_LANDING)
        break_even = instance.target + multipliers // np.maximum(PRECISION * instance.late, 1)
        last = np.where(instance.late > 0, np.minimum(self.last, break_even), self.last)
        users = (instance.allowed[runway] & (instance.earliest <= last)).nonzero()[0]
        rows = list(marked)
        if instance.neighbours_only:
            for category, row in enumerate(rows):
                opening = instance.earliest[instance.category == category].min()
                row[self.margin : self.column(opening) + 1] = instance.count
        for place, category, multiplier, first, end in zip(
            users.tolist(),
            instance.category[users].tolist(),
            (multipliers[users] << self._place_bits).tolist(),
            self.column(last[users]).tolist(),
            (self.column(instance.earliest[users]) + 1).tolist(),
            strict=True,
        ):
            window = rows[category][first:end]
            np.maximum(window, multiplier - self._marked_costs(place)[first - end :], out=window)
        for first, end in instance.closed[runway]:
            marked[:, slice(*self.column(np.array([end, first])) + 1)] = NO_LANDING
        if rate_model := self.rate_model:
            squeezed, covered = marked[len(rate_model.limited) :], 0
            squeezed[:] = marked[(~rate_model.limited).nonzero()]
            while step := min(covered + 1, rate_model.sooner - covered):
                squeezed[:, step:] = np.maximum(squeezed[:, step:], squeezed[:, :-step])
                covered += step
        return marked

    def _marked_costs(self, place: int) -> Array:
        """f(j, t) from its last time back to its earliest, such that subtracting it marks j."""
        if place not in self._costs:
            instance = self.instance
            times = np.arange(self.last[place], instance.earliest[place] - 1, -1)
            delay = times - instance.target[place]
            cost = np.maximum(delay * instance.late[place], -delay * instance.early[place])
            self._costs[place] = (PRECISION * cost << self._place_bits) - place
        return self._costs[place]

    def behind(self, gain: Array) -> Array:
        """By category and column: what can be gained behind a landing at that time."""
        behind = np.zeros_like(gain)
        for (leader, follower), separation in np.ndenumerate(self.separations):
            own = behind[leader, separation:]
            np.maximum(own, gain[follower, :-separation], out=own)
        return behind

    def _best_path(self, gain: Array, runway: int, ready: list[int], most: int) -> Array:
        """The places of the flights that gain `most` from a column per category, as last filled."""
        rows, separations = [row.data for row in gain], self.separations.tolist()
        categories: list[int] = []
        columns: list[int] = []
        while most := max(gains := [row[at] for row, at in zip(rows, ready, strict=True)]):
            category = gains.index(most)
            # The landing is at the last time from which this gain can still be had.
            column = bisect_left(rows[category], most, 0, ready[category])
            categories.append(category)
            columns.append(column)
            ready = [column - separation for separation in separations[category]]
        places = self._marked[categories, columns] % (1 << self._place_bits)
        return np.asarray(places[places < self.instance.count])
