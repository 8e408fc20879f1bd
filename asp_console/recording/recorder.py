"""Writes a transcript as the run goes, and knows which files no output may replace."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ..formats.text import reason, user_path
from ..model.errors import InputError, quote
from .transcript import Entry, Writer


class Recorder:
    def __init__(self, name: str, opening: Iterable[str]) -> None:
        self.name, self.path = name, user_path(name)
        self._writer = Writer()
        try:
            self._file = self.path.open("xb", buffering=0)
        except FileExistsError:
            raise InputError(
                f"{quote(name)} exists, and a recording never overwrites a file. "
                "Choose another name, or delete it first."
            ) from None
        except OSError as error:
            raise self._failure(reason(error)) from None
        try:
            self.write(opening)
        except InputError:
            with suppress(OSError):
                self.path.unlink()
            raise

    def add(self, entry: Entry) -> None:
        self.write(self._writer.lines(entry))

    def write(self, lines: Iterable[str]) -> None:
        """On failure the file is closed, with every earlier exchange whole."""
        self.confirm()
        data = "".join(line + "\n" for line in lines).encode("ascii")
        whole = self._file.tell()
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError as error:
            with suppress(OSError):
                self._file.truncate(whole)
            self.close()
            raise self._failure(reason(error)) from None

    def confirm(self) -> None:
        """That the name still leads to what was written. If not, the file is closed."""
        with suppress(OSError):
            named, own = self.path.stat(), os.fstat(self._file.fileno())
            if os.path.samestat(named, own) and own.st_size == self._file.tell():
                return
        self.close()
        raise self._failure("it was deleted, moved or replaced meanwhile")

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()

    def _failure(self, cause: str) -> InputError:
        return InputError(f"Cannot record to {quote(self.name)}: {cause}. Record to another place.")


class Ledger:
    """The files that one run has read, has written and is recording to, under whatever name."""

    def __init__(self) -> None:
        self.recorder: Recorder | None = None
        self._read: set[Path] = set()
        self._written: set[tuple[int, ...]] = set()

    def note_read(self, path: Path) -> None:
        with suppress(OSError, ValueError):
            if _state(path) not in self._written:
                self._read.add(path)

    def note_written(self, path: Path) -> None:
        with suppress(OSError):
            self._written.add(_state(path))

    def objection(self, path: Path) -> str | None:
        """Why no output may replace this file, if so."""
        if self.recorder and _is_same(path, self.recorder.path):
            return "it is the running recording"
        if any(_is_same(path, source) for source in self._read):
            return "it was read in this run, and an input is never replaced"
        return None


def _state(path: Path) -> tuple[int, ...]:
    """Changes with an edit, which makes a file that we wrote the user's."""
    status = path.stat()
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns


def _is_same(one: Path, other: Path) -> bool:
    with suppress(OSError):
        return one.samefile(other)
    return False
