"""Typed lines, kept between runs wherever that is possible."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from prompt_toolkit.history import FileHistory, History, InMemoryHistory


class _ForgivingHistory(FileHistory):
    """A file that cannot be read or written costs only the memory of earlier runs."""

    def load_history_strings(self) -> Iterable[str]:
        try:
            return list(super().load_history_strings())
        except OSError:
            return []

    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            super().store_string(string)


def open_history() -> History:
    try:
        folder = Path(os.environ.get("XDG_STATE_HOME", ""))
        # The XDG specification has a relative path ignored.
        if not folder.is_absolute():
            folder = Path.home() / ".local/state"
        (folder / "asp-console").mkdir(mode=0o700, parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return InMemoryHistory()
    return _ForgivingHistory(str(folder / "asp-console" / "history"))
