"""Helpers for exact integer arithmetic in NumPy, and the memory that the arrays may use."""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

INTEGER_BYTES = 8
# Python's integers replace 64-bit integers that might overflow. They cost about this many times
# as much.
BIG_INTEGER_COST = 20
# A safety factor against overflow: a formula may add this many terms, each as large as its
# largest result.
HEADROOM = 4

MAX_BYTES = 1_500_000_000
# Where Linux states a container's memory limit, in versions 2 and 1 of its control groups.
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def exact_type(largest: int) -> Any:
    """Return the array type that holds signed integers up to `largest` exactly."""
    return np.int64 if largest < 2**63 else object


def starts_of_runs(keys: Array) -> Array:
    """Return a mask that is True at the first key of each run of equal keys."""
    is_start = np.ones(len(keys), dtype=bool)
    is_start[1:] = keys[1:] != keys[:-1]
    return is_start


def memory_budget() -> int:
    """Return the bytes that a solver may use: half of the memory, and at most MAX_BYTES."""
    return min([MAX_BYTES, *(total // 2 for total in _totals())])


@cache
def _totals() -> list[int]:
    """Return the bytes of memory of the machine and of the container, where they are known."""
    totals = []
    with suppress(AttributeError, ValueError, OSError):
        totals.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for name in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            totals.append(int(Path(name).read_text()))
    return totals
