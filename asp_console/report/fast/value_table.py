"""Backward dynamic programming over all states (Chapter 4), and the runway partition (Chapter 6).

This is a vectorised form of `OneRunway` and `two_runways` in `dp.py`, which defines the symbols.
It evaluates the same equation for every state and breaks ties alike, so the results are equal:

    V(L, k) = min over x with k_x > 0 of  W(k) t(L, x) + V(x, k less one x)      (4.1)

The *stage* of a state is the number of aircraft that wait. A stage depends only on the stage
below it, so NumPy can evaluate all its states at once.

The layout of the table makes that cheap. The *prefix* of k is k without its last count; the stage
and the prefix together determine k. The prefixes are sorted by their sums, and a prefix's place
in that order is its *rank*. Then the prefixes of one stage have consecutive ranks, and the rank
that follows a landing is the same in every stage, so it is computed only once.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Any

import numpy as np

from ...common.arrays import BIG_INTEGER_COST, INTEGER_BYTES, Array, exact_type, memory_budget
from ...common.progress import report_progress
from ..problem import Objective
from .task import Task

# Terms of (4.1) that are compared at a time: few enough to stay in the processor's cache.
_CHUNK = 100_000
# With fewer prefixes in a chunk, NumPy's cost per call would outweigh the work.
_MIN_PREFIXES_PER_CHUNK = 256
# An allowance for the arrays that sort and rank the prefixes.
_INDEX_BYTES_PER_PREFIX = 48
# The most work for three or more runways, counted in partitions that are compared.
MAX_PARTITIONS = 5_000_000_000
# The fixed cost of trying one share for a runway, counted in partitions.
_PARTITIONS_PER_SHARE = 5_000


def table_type(task: Task) -> Any:
    """Return a NumPy type that holds every value of the task's table exactly."""
    # An impossible landing leads to the value `ceiling`, and the cost of a step is added to that.
    largest_step = task.weight(task.counts) * max(map(max, task.gaps + task.leads))
    largest = task.ceiling + largest_step
    return np.uint32 if largest < 2**32 else exact_type(largest)


def table_fits(task: Task, spare_bytes: int = 0) -> bool:
    """Return whether the task's table fits the memory budget, with `spare_bytes` left over."""
    dtype = table_type(task)
    value_bytes = INTEGER_BYTES * BIG_INTEGER_COST if dtype is object else np.dtype(dtype).itemsize
    prefix_states = task.states // (task.counts[-1] + 1)
    # Each pair of a prefix and a category needs its latest value and the rank of its successor.
    working_bytes = prefix_states * (value_bytes + INTEGER_BYTES)
    working_bytes += _INDEX_BYTES_PER_PREFIX * prefix_states // task.size
    return task.states * value_bytes + working_bytes + spare_bytes <= memory_budget()


class ValueTable:
    """The value V of every state up to the task's counts.

    Building the table is the report's "optimization" part. Its "identification" part can then
    read off the best order for any zeroth landing and any smaller counts.
    """

    def __init__(self, task: Task) -> None:
        self.task = task
        self._dtype = table_type(task)
        # A prefix is numbered by its place in lexicographic order: its counts times the strides.
        self._shape = [count + 1 for count in task.counts[:-1]]
        self._strides = [math.prod(self._shape[x + 1 :]) for x in range(len(self._shape))]
        self._sums = _outer_sum([np.arange(size, dtype=np.int32) for size in self._shape])

        # `_prefixes` maps a rank to a prefix's number, and `_rank` is its inverse.
        # NumPy sorts small integer types by radix sort, which is several times faster.
        small_sums = self._sums.astype(np.min_scalar_type(task.stages))
        self._prefixes = np.argsort(small_sums, kind="stable")
        self._rank = np.empty_like(self._prefixes)
        self._rank[self._prefixes] = np.arange(len(self._prefixes))

        # A stage has the prefixes whose sums leave a possible count for the last category.
        prefixes_per_sum = np.bincount(self._sums, minlength=task.stages + 1)
        first_rank_of_sum = [0, *prefixes_per_sum.cumsum().tolist()]
        self._rank_ranges = [
            (first_rank_of_sum[max(stage - task.counts[-1], 0)], first_rank_of_sum[stage + 1])
            for stage in range(task.stages + 1)
        ]
        # The stages are stored one after another: V(L, k) is _values[L, _offsets[stage] + rank].
        ends = accumulate(high - low for low, high in self._rank_ranges)
        self._offsets = [end - high for end, (_, high) in zip(ends, self._rank_ranges, strict=True)]
        self._values = self._optimize()

    def _successors(self) -> list[Array]:
        """Return, for each category but the last, the rank that each rank has after a landing.

        If no aircraft of the category waits, the result is one more than the highest rank.
        """
        successors = []
        for size, stride in zip(self._shape, self._strides, strict=True):
            rank = self._rank.reshape(-1, size, stride)
            after_landing = np.full_like(rank, len(self._rank))
            after_landing[:, 1:] = rank[:, :-1]
            successors.append(after_landing.ravel().take(self._prefixes))
        return successors

    def _optimize(self) -> Array:
        """Evaluate (4.1) for every state, stage by stage, and return the values."""
        task = self.task
        dtype = self._dtype
        size = task.size
        successors = self._successors()
        # The axes of `gaps` and `costs` are the next category x, the last category L, and the rank.
        gaps = np.array(task.gaps, dtype=dtype).T[:, :, None]
        minimises_delay = task.objective is Objective.TPD
        if minimises_delay:
            # W(k) is a term that depends only on the prefix, plus last_load * stage. The first term
            # may be negative and wrap around in 32 bits; the sum is exact all the same.
            last_load = task.passengers[-1]
            differences = [load - last_load for load in task.passengers[:-1]]
            prefix_weights = self._weighted_counts(differences, self._shape)
            prefix_weights = prefix_weights.astype(dtype).take(self._prefixes)

        values = np.empty((size, task.states // size), dtype=dtype)
        # `latest` has the values of the stage below, by rank. Its extra column stays at the
        # ceiling, so that an impossible landing is never the minimum.
        latest = np.full((size, len(self._rank) + 1), task.ceiling, dtype=dtype)
        values[:, 0] = 0  # (4.5)
        latest[:, 0] = 0
        chunk = max(_CHUNK // size**2, _MIN_PREFIXES_PER_CHUNK)
        to_come_buffer = np.empty(size * chunk, dtype)
        cost_buffer = np.empty(size**2 * chunk, dtype)
        for stage in range(1, task.stages + 1):
            first, high = self._rank_ranges[stage]
            offset = self._offsets[stage]
            # A landing never raises the rank. Going down, `latest` is read before it is replaced.
            while high > first:
                low = max(high - chunk, first)
                to_come = to_come_buffer[: size * (high - low)].reshape(size, -1)
                costs = cost_buffer[: size * to_come.size].reshape(size, size, -1)
                for x, ranks in enumerate(successors):
                    # No index is out of range; "wrap" only spares NumPy a copy of the output.
                    latest[x].take(ranks[low:high], out=to_come[x], mode="wrap")
                # A landing of the last category leaves the prefix as it is.
                to_come[-1] = latest[-1, low:high]
                if minimises_delay:
                    np.multiply(gaps, prefix_weights[low:high] + last_load * stage, out=costs)
                    costs += to_come[:, None]
                else:
                    np.add(gaps, to_come[:, None], out=costs)
                best = values[:, offset + low : offset + high]
                np.minimum.reduce(costs, axis=0, out=best)  # (4.1)
                latest[:, low:high] = best
                high = low
            report_progress(offset + first, values.shape[1])
        return values

    def _weighted_counts(self, weights: Sequence[int], shape: Sequence[int]) -> Array:
        """Return the sum of k_j * weights[j] for every k below `shape`, in lexicographic order."""
        dtype = object if self._dtype is object else np.int64
        terms = [
            np.arange(size).astype(dtype) * weight
            for weight, size in zip(weights, shape, strict=True)
        ]
        return _outer_sum(terms, dtype)

    def identify(self, start: int, counts: Sequence[int]) -> list[int]:
        """Return the best order for the aircraft `counts`, behind the zeroth landing `start`.

        NEXT is not stored, but recomputed along the way. In a tie the lowest category lands first.
        """
        task = self.task
        left = list(counts)
        strides = [*self._strides, 0]
        prefix = sum(count * stride for count, stride in zip(left, strides, strict=True))
        gaps = task.leads[start]
        sequence = []
        for next_stage in reversed(range(sum(left))):
            weight = task.weight(left)
            offset = self._offsets[next_stage]
            candidates = []
            for x, count in enumerate(left):
                if count:
                    to_come = self._values.item(x, offset + self._rank.item(prefix - strides[x]))
                    candidates.append((weight * gaps[x] + to_come, x))
            _, best = min(candidates)
            left[best] -= 1
            prefix -= strides[best]
            gaps = task.gaps[best]
            sequence.append(task.categories[best])
        return sequence

    def values(self, starts: Sequence[int], counts: Sequence[int]) -> list[Array]:
        """Return for each start an array of V(start, k), indexed by every k up to `counts`."""
        task = self.task
        shape = [count + 1 for count in counts]
        box = tuple(slice(size) for size in shape[:-1])
        sums = self._sums.reshape(self._shape)[box]
        ranks = self._rank.reshape(self._shape)[box]
        # Row s has the offsets of the stages s, s + 1, ...: one per count of the last category.
        offsets = np.lib.stride_tricks.sliding_window_view(np.array(self._offsets), shape[-1])
        columns = offsets.take(sums, axis=0)
        columns += np.expand_dims(ranks, -1)
        by_start = {}
        for start in set(starts):
            if start in task.categories:
                row = self._values[task.categories.index(start)]
                by_start[start] = row.take(columns, mode="wrap")
            else:
                by_start[start] = self._values_behind(task.leads[start], columns)
        return [by_start[start] for start in starts]

    def _values_behind(self, gaps: Sequence[int], columns: Array) -> Array:
        """Apply (4.1) once more, for a zeroth landing whose category has no row in the table.

        `gaps` are the separations behind that landing, and `columns` locates each k in the table.
        """
        task = self.task
        shape = columns.shape
        weight = np.ones(shape, self._dtype)
        if task.objective is Objective.TPD:
            weight[...] = self._weighted_counts(task.passengers, shape).reshape(shape)
        best = np.full(shape, task.ceiling, self._dtype)
        best.flat[0] = 0
        for x, gap in enumerate(gaps):
            # `before` selects every k with k_x > 0, and `after` the same k less one x.
            other_axes = (slice(None),) * x
            before = (*other_axes, slice(1, None))
            after = (*other_axes, slice(-1))
            costs = weight[before] * gap + self._values[x].take(columns[after])
            np.minimum(best[before], costs, out=best[before])
        return best


# The four programs ask many questions about the same data, so the latest table is cached.
cached_table = lru_cache(maxsize=1)(ValueTable)


def _outer_sum(terms: Sequence[Array], dtype: Any = np.int32) -> Array:
    """Return every sum that takes one element from each term, in lexicographic order."""
    total = np.zeros(1, dtype)
    for term in terms:
        total = np.add.outer(total, term).ravel()
    return total


def check_partition_size(task: Task, runways: int) -> None:
    """Raise TooLargeError if the partition among runways would take too much time or memory."""
    vectors = task.states // task.size
    # The number of pairs (x, k) with x <= k, which each runway beyond the second has to compare.
    pairs = math.prod((count + 1) * (count + 2) // 2 for count in task.counts)
    cost_factor = BIG_INTEGER_COST if table_type(task) is object else 1
    work = (runways - 2) * (cost_factor * pairs + _PARTITIONS_PER_SHARE * vectors)
    # Each runway needs its own values and those of the runways after it. One array is for work.
    arrays = 2 * runways + 1
    spare_bytes = cost_factor * INTEGER_BYTES * arrays * vectors
    if work > MAX_PARTITIONS or not table_fits(task, spare_bytes):
        raise task.too_many_to(
            f"share among {runways} runways exactly",
            "fewer aircraft or categories, or the schedule command with a time limit",
        )


def best_partition(
    table: ValueTable, starts: Sequence[int], counts: Sequence[int]
) -> list[list[int]]:
    """Divide the aircraft optimally among the runways, and return each runway's landing order.

    Equation (6.1) extends to any number of runways by a second dynamic program. A runway's
    *share* x is the aircraft that it lands. The least cost of landing k on runway r and later is

        M_r(k) = min over x <= k of  V(start_r, x) + M_r+1(k - x)

    For the last landing time, the maximum replaces the sum. In a tie, each runway in turn takes
    the lexicographically smallest share.
    """
    if len(starts) == 1:
        return [table.identify(starts[0], counts)]
    minimises_time = table.task.objective is Objective.LLT
    # No sum overflows: the total over several runways is still below the ceiling for one.
    combine = np.maximum if minimises_time else np.add
    runway_values = table.values(starts, counts)
    # M_r, from the last runway back to the second.
    later_values = [runway_values[-1]]
    for values in reversed(runway_values[1:-1]):
        later_values.append(_add_runway(values, later_values[-1], combine))

    left = list(counts)
    shares = []
    optimum = None
    for values, later in zip(runway_values[:-1], reversed(later_values), strict=True):
        shape = [count + 1 for count in left]
        box = tuple(slice(size) for size in shape)
        # Reversing the flattened array pairs each share x with its complement, left - x.
        totals = combine(values[box].ravel(), later[box].ravel()[::-1])
        # Under a maximum, later runways need only stay within the overall optimum.
        if optimum is None or not minimises_time:
            optimum = totals.min()
        first_optimal = (totals <= optimum).argmax()
        share = [int(count) for count in np.unravel_index(first_optimal, shape)]
        shares.append(share)
        left = [count - taken for count, taken in zip(left, share, strict=True)]
    shares.append(left)
    return [table.identify(start, share) for start, share in zip(starts, shares, strict=True)]


def _add_runway(values: Array, later: Array, combine: np.ufunc) -> Array:
    """Return M_r for every k, from runway r's own `values` and `later`, which is M_r+1."""
    best = later.copy()
    for done, share in enumerate(np.ndindex(values.shape)):
        report_progress(done, values.size)
        # Two views of equal shape: M_r(k) for every k >= share, and M_r+1(k - share).
        with_share = best[tuple(slice(count, None) for count in share)]
        without_share = later[tuple(map(slice, with_share.shape))]
        np.minimum(with_share, combine(without_share, values.item(share)), out=with_share)
    return best
