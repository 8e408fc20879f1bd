"""NumPy arrays that hold whole numbers exactly, and how much memory they may take."""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# Python's own integers, which take over where 64 bits might overflow, cost about this much more.
BIG_INTEGER_COST = 20
INTEGER_BYTES = 8
# A formula may add up to this many numbers that are each as large as its largest result.
HEADROOM = 4


def exact_type(largest: int) -> Any:
    """The array type that holds signed numbers up to `largest` exactly."""
    return np.int64 if largest < 2**63 else object


def starts_of_runs(keys: Array) -> Array:
    """Whether each key differs from the one before. The first does."""
    first = np.ones(len(keys), dtype=bool)
    first[1:] = keys[1:] != keys[:-1]
    return first


MAX_BYTES = 1_500_000_000
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def memory_budget() -> int:
    """MAX_BYTES, or half of what the machine or container has if that is less."""
    return min([MAX_BYTES, *(total // 2 for total in _totals())])


@cache
def _totals() -> list[int]:
    totals = []
    with suppress(AttributeError, ValueError, OSError):
        totals.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for name in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            totals.append(int(Path(name).read_text()))
    return totals
