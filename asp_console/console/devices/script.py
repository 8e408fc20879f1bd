"""The device of a replay: input comes from a transcript."""

from collections import deque
from collections.abc import Callable, Iterable

from ...formats.text import Notify
from ...recording.journal import Playback
from ...recording.transcript import Entry
from .device import Device, Exchange, Question


class Script(Device):
    def __init__(
        self,
        entries: Iterable[Entry],
        show: Callable[[Exchange], object],
        playback: Playback,
        warn: Notify | None = None,
    ) -> None:
        self._unread = deque(entries)
        self._show, self.playback, self.warn = show, playback, warn

    def read(self, question: Question) -> Entry:
        if not self._unread:
            raise EOFError
        return self._unread.popleft()

    def write(self, exchange: Exchange) -> None:
        self._show(exchange)
