"""How long work says how far it is, without knowing who watches."""

from collections.abc import Callable
from contextvars import ContextVar

watcher: ContextVar[Callable[[float], None] | None] = ContextVar("watcher", default=None)


def report_progress(done: float, total: float) -> None:
    if (watch := watcher.get()) is not None:
        watch(done / total)
