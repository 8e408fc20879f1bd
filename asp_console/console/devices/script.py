"""The device of a replay: input comes from a transcript."""

from collections import deque
from collections.abc import Callable, Iterable
from pathlib import Path

from ...formats.transcript import Entry
from .device import Device, Exchange, Question


class Script(Device):
    is_replay = True

    def __init__(
        self,
        entries: Iterable[Entry],
        show: Callable[[Exchange], object],
        folder: Path | None = None,
        depth: int = 0,
    ) -> None:
        self.unread = deque(entries)
        self._show, self.folder, self.depth = show, folder, depth

    def read(self, question: Question) -> Entry:
        if not self.unread:
            raise EOFError
        return self.unread.popleft()

    def write(self, exchange: Exchange) -> None:
        self._show(exchange)
