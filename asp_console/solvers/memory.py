"""How much memory a solver may plan to use."""

import os
from contextlib import suppress
from pathlib import Path

MAX_BYTES = 1_500_000_000
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def fits_in_memory(size: int) -> bool:
    """At most MAX_BYTES, and at most half of what the machine or container has."""
    if size < 50_000_000:
        return True
    totals = [2 * MAX_BYTES]
    with suppress(AttributeError, ValueError, OSError):
        totals.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for name in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            totals.append(int(Path(name).read_text()))
    return 2 * size <= min(totals)
