"""Several runways from one table: (6.1), applied runway by runway.

M_r(k) = min over x <= k of  V(start_r, x) + M_r+1(k - x)       (max for the last landing)
"""

import math
from collections.abc import Sequence

import numpy as np

from ...model.errors import TooLargeError
from ...model.problem import Objective
from ...model.progress import report_progress
from ..arrays import BIG_INTEGER_COST, INTEGER_BYTES, Array
from .table import ValueTable, table_fits, table_type
from .task import Task, describe_size

MAX_PARTITIONS = 5_000_000_000
# The fixed cost of trying one share for a runway, in partitions.
_PARTITIONS_PER_SHARE = 5_000


def check_partition_size(task: Task, runways: int) -> None:
    vectors = task.states // task.size
    pairs = math.prod((count + 1) * (count + 2) // 2 for count in task.counts)
    price = BIG_INTEGER_COST if table_type(task) is object else 1
    work = (runways - 2) * (price * pairs + _PARTITIONS_PER_SHARE * vectors)
    # Each runway's own values and those of the runways after it, and one array to work in.
    arrays = 2 * runways + 1
    if work > MAX_PARTITIONS or not table_fits(task, price * INTEGER_BYTES * arrays * vectors):
        raise TooLargeError(
            f"{describe_size(task)}, too many to share among {runways} runways exactly. Use "
            "fewer aircraft or categories, or the schedule command with a time limit."
        )


def best_partition(
    table: ValueTable, starts: Sequence[int], counts: Sequence[int]
) -> list[list[int]]:
    """A sequence per runway. Among equals, each runway in turn takes the smallest vector."""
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
