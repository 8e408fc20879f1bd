"""Writes a transcript as the run goes, one whole exchange at a time."""

from collections.abc import Iterable
from contextlib import suppress

from ...formats.text import reason, user_path
from ...model.errors import InputError, quote


class Recorder:
    def __init__(self, name: str, opening: Iterable[str]) -> None:
        self.name = name
        path = user_path(name)
        try:
            self._file = path.open("xb", buffering=0)
        except FileExistsError:
            raise InputError(
                f"{quote(name)} exists, and a recording never overwrites a file. "
                "Choose another name, or delete it first."
            ) from None
        except OSError as error:
            raise InputError(self._failure(error)) from None
        try:
            self.write(opening)
        except InputError:
            with suppress(OSError):
                path.unlink()
            raise

    def write(self, lines: Iterable[str]) -> None:
        """On failure the file is closed, with every earlier exchange whole."""
        data = "".join(line + "\n" for line in lines).encode("ascii")
        whole = self._file.tell()
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError as error:
            with suppress(OSError):
                self._file.truncate(whole)
            self.close()
            raise InputError(self._failure(error)) from None

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()

    def _failure(self, error: OSError) -> str:
        return f"Cannot record to {quote(self.name)}: {reason(error)}. Record to another place."
