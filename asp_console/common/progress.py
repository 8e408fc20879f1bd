"""How long work says how far it is, without knowing who watches."""

from collections.abc import Callable
from contextvars import ContextVar

# Told the share that is done, and how the result stands so far.
watcher: ContextVar[Callable[[float, str], None] | None] = ContextVar("watcher", default=None)


def report_progress(done: float, total: float, standing: str = "") -> None:
    if (watch := watcher.get()) is not None:
        watch(done / total, standing)
