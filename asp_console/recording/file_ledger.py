"""Keeps track of the files that a run uses, so that no output overwrites one of them."""

from contextlib import suppress
from pathlib import Path

from .transcript import Recorder


class Ledger:
    """The files that one run has read, has written and is recording to.

    Files are compared by identity, so a link or another spelling of a path is recognised.

    Attributes:
        recorder: The recording that is being written, if there is one.
    """

    def __init__(self) -> None:
        self.recorder: Recorder | None = None
        self._inputs: set[Path] = set()
        self._written_versions: set[tuple[int, ...]] = set()

    def note_read(self, path: Path) -> None:
        """Protect a file as an input, unless this run wrote it and nobody has edited it since."""
        with suppress(OSError, ValueError):
            if _file_version(path) not in self._written_versions:
                self._inputs.add(path)

    def note_written(self, path: Path) -> None:
        """Remember that this run wrote the file, so that it may write it again."""
        with suppress(OSError):
            self._written_versions.add(_file_version(path))

    def reason_not_to_overwrite(self, path: Path) -> str | None:
        """Return the reason why the file must not be overwritten, or None if it may be."""
        if self.recorder and _is_same_file(path, self.recorder.path):
            return "it is the running recording"
        if any(_is_same_file(path, source) for source in self._inputs):
            return "it was read in this run, and an input is never replaced"
        return None


def _file_version(path: Path) -> tuple[int, ...]:
    """Return numbers that identify a file and that change when it is edited."""
    status = path.stat()
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns


def _is_same_file(first: Path, second: Path) -> bool:
    with suppress(OSError):
        return first.samefile(second)
    return False
