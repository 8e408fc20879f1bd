"""Progress reports from long computations, which need not know who displays them."""

from collections.abc import Callable
from contextvars import ContextVar

# The function that receives the reports, if any. Its arguments are the fraction of the work that
# is done and a summary of the result so far.
watcher: ContextVar[Callable[[float, str], None] | None] = ContextVar("watcher", default=None)


def report_progress(done: float, total: float, summary: str = "") -> None:
    """Report that `done` of `total` units of work are finished, with the result so far."""
    watch = watcher.get()
    if watch is not None:
        watch(done / total, summary)
