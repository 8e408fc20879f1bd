"""The Lagrangian relaxation of the time-indexed model, solved by dynamic programming over time.

The constraint that each flight lands exactly once is relaxed, with a Lagrangian multiplier p(j) for
each flight j. A runway may then land any flight any number of times. Landing j at time t brings the
profit p(j) - f(j, t), where f is the cost. The runways become independent, and each is a longest
path problem. The table holds its solution: the gain, or the most profit that a runway can make from
each time on.

A real schedule is one solution of the relaxation, and its profit is the sum of all multipliers
minus its cost. So, for any multipliers:

    cost of any schedule  >=  sum of the multipliers - sum of the runways' gains

The table separates only neighbours, and leaves out late landings at a loss. Both are valid if real
schedules separate every pair, because such a schedule stays separated when landings are removed. If
real schedules separate only neighbours, the table offers each category a dummy landing with no
profit, which takes the place of a landing at a loss.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...common.arrays import HEADROOM, INTEGER_BYTES, Array, memory_budget
from .instance import Instance

# Multipliers are integers in units of 1 / PRECISION of a cost unit, so that bounds are exact.
PRECISION = 256
# The profit at a time when no flight can land. It is below every real loss.
NO_LANDING = -(2**62)
# The work of filling a table: per block of times, per flight, and entries per unit of work.
_BLOCK_WORK = 6
_FLIGHT_WORK = 5
_ENTRIES_PER_UNIT = 1_000
# Arrays of the table's size that are in use at once.
_COPIES = 4


class RateModel(NamedTuple):
    """Extra table rows that keep a rate between two flights with one other flight between them.

    Say that arrivals have the rate. A departure that closely follows an arrival is "squeezed", and
    has a second row in the table. The table places it at the least separation behind the arrival,
    and requires the rest of the rate's interval before the next arrival. The real departure may be
    a little later, so the row takes the best profit over that range of times.

    Attributes:
        limited: Shape (categories,). Whether the rate applies to the category.
        squeezed: Shape (categories,). The category's row for a squeezed landing. A limited category
            has only its ordinary row.
        sooner: The most by which the table places a squeezed landing before its real time.
        hold: The least time from a squeezed landing to the next limited one.
        separations: Shape (rows, rows). The separations, extended to the extra rows.
    """

    limited: Array
    squeezed: Array
    sooner: int
    hold: int
    separations: Array


def rate_model_of(separations: Array, limited: Array) -> RateModel | None:
    """Build the model of a rate among the categories in the mask `limited`.

    Return None unless the rate's interval has room for one other flight but not for two, and the
    other flights have no such rate themselves.
    """
    others = ~limited

    def least(leaders: Array, followers: Array) -> int:
        return int(separations[np.ix_(leaders, followers)].min())

    interval = least(limited, limited)
    to_other = least(limited, others)
    from_other = least(others, limited)
    among_others = least(others, others)
    round_trip = to_other + from_other
    if not among_others <= round_trip < interval <= round_trip + among_others:
        return None

    size = len(limited)
    hold = interval - to_other
    # The category of each row: first the ordinary rows, and from `size` on the squeezed rows.
    rows = np.append(np.arange(size), others.nonzero()[0])
    is_limited = limited[rows]
    extended = separations[rows][:, rows]
    # Close behind a limited flight only a squeezed row may follow, and it may follow nothing else
    # closely.
    extended[np.ix_(is_limited, ~is_limited)] = separations.max()
    extended[:, size:] = separations.max()
    extended[is_limited, size:] = to_other
    extended[size:, is_limited] = extended[size:, is_limited].clip(hold)
    squeezed = np.where(limited, rows[:size], size - 1 + others.cumsum())
    return RateModel(limited, squeezed, hold - from_other, hold, extended)


class TimeIndexedTable:
    """The relaxation for the times before `end`, solved once per group of interchangeable runways.

    gain(c, t) is the most that a runway can gain if its next landing is of category c, at time t or
    later:

        best(c, t) = max over flights j of category c that may land at t of  p(j) - f(j, t)
        gain(c, t) = max( gain(c, t + 1),  best(c, t) + max over x of gain(x, t + sep(c, x)) )

    Both arrays have shape (rows, width), with a row per category and any rows of the rate model.
    The columns run backwards in time, so that the recursion runs from left to right.

    Attributes:
        separations: Shape (rows, rows), leader by follower.
        opening: The earliest time of any flight.
        groups: The groups of interchangeable runways.
        block: The number of columns that are filled at once. It is the least separation, so a
            landing in one block can only be followed by landings in blocks already filled.
        blocks: The number of blocks.
        margin: The number of leading columns of zeros, which stand for the times from `end` on.
        width: The number of columns.
        last: By place, the last time at which the table lets the flight land.
        largest: A number above the size of every gain and loss.
        own_step: `Tuning.own_step` for this kind of table.
        report_work: Called during long computations, which it may stop by raising an exception.
    """

    def __init__(self, instance: Instance, end: int, rate_model: RateModel | None = None) -> None:
        self.instance = instance
        self.end = end
        self.rate_model = rate_model
        self.separations = rate_model.separations if rate_model else instance.used_separations
        self.opening = int(instance.earliest.min())
        self.groups = instance.alike_runways(self.opening)
        self.block = int(self.separations.min())
        self.margin = 2 * int(self.separations.max())
        self.blocks = -((self.opening - end) // max(self.block, 1))
        self.width = self.margin + self.blocks * self.block
        self.own_step = instance.tuning.own_step
        self.report_work: Callable[[int], None] = lambda _: None
        self.last = np.minimum(instance.latest, end - 1)

        # Cap the multipliers, in units of cost, so that `is_practical` can rule out overflow.
        last = np.minimum(instance.latest, max(end, int(instance.target.max())))
        early_costs = instance.early * (instance.target - instance.earliest)
        late_costs = instance.late * np.maximum(last - instance.target, 0)
        self._max_multiplier = (int((early_costs + late_costs).max()) + 1) * instance.count
        self.largest = PRECISION * self._max_multiplier * (self.blocks + instance.count)

        # A "marked" profit has the flight's place in its lowest bits, so that a maximum of profits
        # also tells which flight gave it. `_marked` is best(c, t) in that form, as last filled.
        self._place_bits = instance.count.bit_length()
        self._marked: Array = np.zeros(0)
        self._costs: dict[int, Array] = {}

    @property
    def work(self) -> int:
        """The work of one call of `dual_value`."""
        size = len(self.separations)
        entries = self.width * size * (size + 2 * _COPIES)
        flights = self.instance.count * _FLIGHT_WORK
        return len(self.groups) * (
            self.blocks * _BLOCK_WORK + flights + entries // _ENTRIES_PER_UNIT
        )

    @property
    def entries(self) -> int:
        """The number of integers that the table keeps in memory."""
        windows = np.maximum(self.last - self.instance.earliest + 1, 0)
        return int(windows.sum()) + _COPIES * len(self.groups) * len(self.separations) * self.width

    @cached_property
    def highest(self) -> Array:
        """The highest valid multiplier of each flight, by place.

        With a higher multiplier the flight could make a profit after its last time in the table,
        and the table would understate the gain.
        """
        instance = self.instance
        beyond = instance.late * np.maximum(self.last + 1 - instance.target, 0)
        return PRECISION * np.where(instance.latest <= self.last, self._max_multiplier, beyond)

    @property
    def is_practical(self) -> bool:
        """Whether the table can be used: it must fit in 64 bits, in time and in memory.

        A separation of 0 also rules it out, because a runway's gain would then be unbounded.
        """
        instance = self.instance
        largest = max(self.largest, PRECISION * instance.ceiling)
        return (
            self.block > 0
            and largest * HEADROOM * len(self.separations) * instance.runways < -NO_LANDING
            and self.work <= instance.tuning.max_table_work
            and self.entries * INTEGER_BYTES <= instance.tuning.table_memory * memory_budget()
        )

    def column(self, times: Array) -> Array:
        """Return the column of each time. Times from `end` on share the margin's last column."""
        return np.asarray(self.margin + self.end - 1 - np.minimum(times, self.end), dtype=np.intp)

    def dual_value(self, multipliers: Array) -> tuple[int, Array]:
        """Solve the relaxation for these multipliers.

        Returns:
            The lower bound in units of 1 / PRECISION, and by place the number of times that the
            flight lands in the relaxed solution.
        """
        total = int(multipliers.sum())
        landings = np.zeros(self.instance.count, dtype=np.int64)
        for runways in self.groups:
            gain = self.fill(multipliers, runways[0])
            # Each runway's first ready times, as columns. Shape (runways of the group, rows). The
            # rows of a rate model get column 0, where the gain is 0.
            starts = self.column(np.maximum(self.instance.leads[runways], self.opening))
            starts = np.pad(starts, ((0, 0), (0, len(gain) - starts.shape[1])))
            # Runways with equal ready times have the same longest path.
            for ready, runway_count in Counter(map(tuple, starts.tolist())).items():
                path_gain = int(gain[np.arange(len(gain)), ready].max())
                places = self._best_path(gain, runways[0], list(ready), path_gain)
                total -= runway_count * path_gain
                landings += runway_count * np.bincount(places, minlength=len(landings))
        return total, landings

    def fill(self, multipliers: Array, runway: int) -> Array:
        """Compute gain(c, t) for one runway, with shape (rows, width)."""
        self._marked = self._best(multipliers, runway)
        best = self._marked >> self._place_bits
        gain = np.zeros_like(best)
        flat = gain.ravel()
        lookup = self._lookup(self.separations)
        for first in range(self.margin, self.width, self.block):
            end = first + self.block
            # The maximum over x of gain(x, t + sep(c, x)). "wrap" only makes `take` faster.
            onward = np.maximum.reduce(flat[first - self.margin :].take(lookup, mode="wrap"))
            np.add(onward, best[:, first:end], out=gain[:, first:end])
            # The maximum with gain(c, t + 1).
            block = gain[:, first - 1 : end]
            np.maximum.accumulate(block, axis=1, out=block)
        return gain

    def shrink(self) -> None:
        """Free the memory that only `fill` needs."""
        self._costs = {}
        self._marked = np.zeros(0)
        self.report_work = lambda _: None

    def _lookup(self, separations: Array) -> Array:
        """Return the index of gain(x, t + sep(c, x)) in the flattened table, for the first block.

        The result has shape (followers x, leaders c, times t in the block).
        """
        follower = (np.arange(len(separations)) * self.width)[:, None, None]
        lookup = follower + (self.margin - separations.T)[:, :, None] + np.arange(self.block)
        return np.ascontiguousarray(lookup)

    def _best(self, multipliers: Array, runway: int) -> Array:
        """Compute best(c, t) for one runway, as marked profits with shape (rows, width)."""
        instance = self.instance
        marked = np.full((len(self.separations), self.width), NO_LANDING)
        break_even = instance.target + multipliers // np.maximum(PRECISION * instance.late, 1)
        last = np.where(instance.late > 0, np.minimum(self.last, break_even), self.last)
        users = (instance.allowed[runway] & (instance.earliest <= last)).nonzero()[0]
        rows = list(marked)
        if instance.neighbours_only:
            # The dummy landing has profit 0, and is marked with a place that no flight has.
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
            # A squeezed row takes the maximum over a sliding window of times, built up by doubling.
            squeezed = marked[len(rate_model.limited) :]
            squeezed[:] = marked[(~rate_model.limited).nonzero()]
            covered = 0
            while step := min(covered + 1, rate_model.sooner - covered):
                squeezed[:, step:] = np.maximum(squeezed[:, step:], squeezed[:, :-step])
                covered += step
        return marked

    def _marked_costs(self, place: int) -> Array:
        """Return f(j, t) for one flight, from its last time back to its earliest.

        The costs are encoded so that subtracting them from a shifted multiplier gives marked
        profits.
        """
        if place not in self._costs:
            instance = self.instance
            times = np.arange(self.last[place], instance.earliest[place] - 1, -1)
            delay = times - instance.target[place]
            cost = np.maximum(delay * instance.late[place], -delay * instance.early[place])
            self._costs[place] = (PRECISION * cost << self._place_bits) - place
        return self._costs[place]

    def behind(self, gain: Array) -> Array:
        """Return the gain behind a landing of each row at each time, with shape (rows, width)."""
        behind = np.zeros_like(gain)
        for (leader, follower), separation in np.ndenumerate(self.separations):
            shifted = behind[leader, separation:]
            np.maximum(shifted, gain[follower, :-separation], out=shifted)
        return behind

    def _best_path(self, gain: Array, runway: int, ready: list[int], path_gain: int) -> Array:
        """Trace a longest path through the table as last filled, and return its flights' places.

        `ready` holds the starting column of each row, and `path_gain` the gain from there.
        """
        # Memory views give Python integers much faster than indexing an array does.
        rows = [row.data for row in gain]
        separations = self.separations.tolist()
        categories: list[int] = []
        columns: list[int] = []
        while True:
            gains = [row[column] for row, column in zip(rows, ready, strict=True)]
            path_gain = max(gains)
            if not path_gain:
                break
            category = gains.index(path_gain)
            # The landing is at the last time from which this gain is still possible.
            column = bisect_left(rows[category], path_gain, 0, ready[category])
            categories.append(category)
            columns.append(column)
            ready = [column - separation for separation in separations[category]]
        places = self._marked[categories, columns] % (1 << self._place_bits)
        return np.asarray(places[places < self.instance.count])
