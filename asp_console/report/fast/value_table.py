"""The whole table of Chapter 4, and the runways of Chapter 6 that share it.

    V(L, k) = min over x with k_x > 0 of  W(k) t(L, x) + V(x, k less one x)      (4.1)

A stage needs only the stage before it, so each is filled at once. Call the counts of all
categories but the last a prefix: given the stage, the prefix implies the last count. With the
prefixes sorted by their sums, those of one stage form one slice, and a prefix's successors sit
at the same places in every stage.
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

# Candidates compared at a time: few enough to stay in the processor's cache.
_CHUNK = 100_000
# But never so few prefixes that NumPy's cost per call would outweigh the work.
_LEAST_PREFIXES = 256
# An allowance for the arrays that sort and rank the prefixes.
_INDEX_BYTES_PER_PREFIX = 48
MAX_PARTITIONS = 5_000_000_000
# The fixed cost of trying one share for a runway, in partitions.
_PARTITIONS_PER_SHARE = 5_000


def table_type(task: Task) -> Any:
    # A missing successor stands at the ceiling, and a step's cost is added to it.
    largest = task.ceiling + task.weight(task.counts) * max(map(max, task.gaps + task.leads))
    return np.uint32 if largest < 2**32 else exact_type(largest)


def table_fits(task: Task, spare_bytes: int = 0) -> bool:
    kind = table_type(task)
    each = INTEGER_BYTES * BIG_INTEGER_COST if kind is object else np.dtype(kind).itemsize
    prefix_states = task.states // (task.counts[-1] + 1)
    # Per prefix and category, the latest value and the place of its successor.
    indexes = prefix_states * (each + INTEGER_BYTES)
    indexes += _INDEX_BYTES_PER_PREFIX * prefix_states // task.size
    return task.states * each + indexes + spare_bytes <= memory_budget()


class ValueTable:
    """V for every state up to the task's counts: one optimization, many identifications."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self._kind = table_type(task)
        self._shape = [count + 1 for count in task.counts[:-1]]
        self._strides = [math.prod(self._shape[x + 1 :]) for x in range(len(self._shape))]
        self._sums = _outer_sum([np.arange(size, dtype=np.int32) for size in self._shape])
        # NumPy sorts small integers by radix, several times faster.
        narrow = self._sums.astype(np.min_scalar_type(task.stages))
        self._prefixes = np.argsort(narrow, kind="stable")
        self._rank = np.empty_like(self._prefixes)
        self._rank[self._prefixes] = np.arange(len(self._prefixes))
        edges = [0, *np.bincount(self._sums, minlength=task.stages + 1).cumsum().tolist()]
        self._slices = [
            (edges[max(stage - task.counts[-1], 0)], edges[stage + 1])
            for stage in range(task.stages + 1)
        ]
        ends = accumulate(high - low for low, high in self._slices)
        self._offsets = [end - high for end, (_, high) in zip(ends, self._slices, strict=True)]
        self._values = self._optimize()

    def _successors(self) -> list[Array]:
        """For each category but the last, where each prefix less one of it stands."""
        successors = []
        for size, stride in zip(self._shape, self._strides, strict=True):
            rank = self._rank.reshape(-1, size, stride)
            less_one = np.full_like(rank, len(self._rank))
            less_one[:, 1:] = rank[:, :-1]
            successors.append(less_one.ravel().take(self._prefixes))
        return successors

    def _optimize(self) -> Array:
        task, kind, size = self.task, self._kind, self.task.size
        successors = self._successors()
        gaps = np.array(task.gaps, dtype=kind).T[:, :, None]
        by_delay = task.objective is Objective.TPD
        if by_delay:
            # W less the last category's passengers times the stage. In 32 bits this may wrap
            # around below zero, and adding that product brings it back.
            last = task.passengers[-1]
            loads = self._loads([each - last for each in task.passengers[:-1]], self._shape)
            loads = loads.astype(kind).take(self._prefixes)

        values = np.empty((size, task.states // size), dtype=kind)
        latest = np.full((size, len(self._rank) + 1), task.ceiling, dtype=kind)
        values[:, 0] = latest[:, 0] = 0
        chunk = max(_CHUNK // size**2, _LEAST_PREFIXES)
        rest_space, cost_space = np.empty(size * chunk, kind), np.empty(size**2 * chunk, kind)
        for stage in range(1, task.stages + 1):
            (first, high), offset = self._slices[stage], self._offsets[stage]
            # From the top down, so that `latest` is read before it is overwritten.
            while high > first:
                low = max(high - chunk, first)
                rest = rest_space[: size * (high - low)].reshape(size, -1)
                costs = cost_space[: size * rest.size].reshape(size, size, -1)
                for x, places in enumerate(successors):
                    latest[x].take(places[low:high], out=rest[x], mode="wrap")
                rest[-1] = latest[-1, low:high]
                if by_delay:
                    np.multiply(gaps, loads[low:high] + last * stage, out=costs)
                    costs += rest[:, None]
                else:
                    np.add(gaps, rest[:, None], out=costs)
                best = values[:, offset + low : offset + high]
                np.minimum.reduce(costs, axis=0, out=best)
                latest[:, low:high] = best
                high = low
            report_progress(offset + first, values.shape[1])
        return values

    def _loads(self, passengers: Sequence[int], shape: Sequence[int]) -> Array:
        kind = object if self._kind is object else np.int64
        return _outer_sum(
            [np.arange(n).astype(kind) * each for each, n in zip(passengers, shape, strict=True)],
            kind,
        )

    def identify(self, start: int, counts: Sequence[int]) -> list[int]:
        """The best sequence from this state; among equals, the lowest category lands first."""
        task, left = self.task, list(counts)
        strides = [*self._strides, 0]
        prefix = sum(count * stride for count, stride in zip(left, strides, strict=True))
        gaps, sequence = task.leads[start], []
        for stage in reversed(range(sum(left))):
            weight, offset = task.weight(left), self._offsets[stage]
            _, best = min(
                (weight * gap + self._values.item(x, offset + self._rank.item(prefix - stride)), x)
                for x, (gap, stride) in enumerate(zip(gaps, strides, strict=True))
                if left[x]
            )
            left[best] -= 1
            prefix -= strides[best]
            gaps = task.gaps[best]
            sequence.append(task.categories[best])
        return sequence

    def values(self, starts: Sequence[int], counts: Sequence[int]) -> list[Array]:
        """For each start, V(start, k) for every k up to `counts`, indexed by k."""
        task, shape = self.task, [count + 1 for count in counts]
        box = tuple(slice(size) for size in shape[:-1])
        sums, rank = (array.reshape(self._shape)[box] for array in (self._sums, self._rank))
        by_sum = np.lib.stride_tricks.sliding_window_view(np.array(self._offsets), shape[-1])
        places = by_sum.take(sums, axis=0)
        places += np.expand_dims(rank, -1)
        found = {}
        for start in set(starts):
            if start in task.categories:
                found[start] = self._values[task.categories.index(start)].take(places, mode="wrap")
            else:
                found[start] = self._one_step(task.leads[start], places)
        return [found[start] for start in starts]

    def _one_step(self, gaps: Sequence[int], places: Array) -> Array:
        """(4.1) once more, for a zeroth landing that has no row in the table."""
        task = self.task
        weight = np.ones(places.shape, self._kind)
        if task.objective is Objective.TPD:
            weight[...] = self._loads(task.passengers, places.shape).reshape(places.shape)
        best = np.full(places.shape, task.ceiling, self._kind)
        best.flat[0] = 0
        for x, gap in enumerate(gaps):
            before, after = ((slice(None),) * x + (part,) for part in (slice(1, None), slice(-1)))
            costs = weight[before] * gap + self._values[x].take(places[after])
            np.minimum(best[before], costs, out=best[before])
        return best


# The table that was asked for last stays, for the next question.
kept_table = lru_cache(maxsize=1)(ValueTable)


def _outer_sum(terms: Sequence[Array], kind: Any = np.int32) -> Array:
    """Every sum of one element per term, in lexicographic order."""
    total = np.zeros(1, kind)
    for term in terms:
        total = np.add.outer(total, term).ravel()
    return total


def check_partition_size(task: Task, runways: int) -> None:
    vectors = task.states // task.size
    pairs = math.prod((count + 1) * (count + 2) // 2 for count in task.counts)
    price = BIG_INTEGER_COST if table_type(task) is object else 1
    work = (runways - 2) * (price * pairs + _PARTITIONS_PER_SHARE * vectors)
    # Each runway's own values and those of the runways after it, and one array to work in.
    arrays = 2 * runways + 1
    if work > MAX_PARTITIONS or not table_fits(task, price * INTEGER_BYTES * arrays * vectors):
        raise task.too_many_to(
            f"share among {runways} runways exactly",
            "fewer aircraft or categories, or the schedule command with a time limit",
        )


def best_partition(
    table: ValueTable, starts: Sequence[int], counts: Sequence[int]
) -> list[list[int]]:
    """A sequence per runway, by (6.1). Among equals, each in turn takes the smallest vector.

    M_r(k) = min over x <= k of  V(start_r, x) + M_r+1(k - x)       (max for the last landing)
    """
    if len(starts) == 1:
        return [table.identify(starts[0], counts)]
    by_time = table.task.objective is Objective.LLT
    # No sum overflows: sharing aircraft among runways keeps them under one runway's ceiling.
    combine = np.maximum if by_time else np.add
    own = table.values(starts, counts)
    others = [own[-1]]
    for values in own[-2:0:-1]:
        others.append(_share(values, others[-1], combine))

    left, shares, optimum = list(counts), [], None
    for values, rest in zip(own, reversed(others), strict=False):
        box = tuple(slice(count + 1) for count in left)
        totals = combine(values[box].ravel(), rest[box].ravel()[::-1])
        if optimum is None or not by_time:
            optimum = totals.min()
        first = np.unravel_index((totals <= optimum).argmax(), [count + 1 for count in left])
        shares.append([int(count) for count in first])
        left = [count - taken for count, taken in zip(left, shares[-1], strict=True)]
    return list(map(table.identify, starts, [*shares, left]))


def _share(values: Array, rest: Array, combine: np.ufunc) -> Array:
    best = rest.copy()
    for done, share in enumerate(np.ndindex(values.shape)):
        report_progress(done, values.size)
        with_share = best[tuple(slice(count, None) for count in share)]
        without = rest[tuple(map(slice, with_share.shape))]
        np.minimum(with_share, combine(without, values.item(share)), out=with_share)
    return best
