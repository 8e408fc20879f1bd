"""How much memory a solver may plan to use."""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path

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
