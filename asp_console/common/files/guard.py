"""Keeps a result from being saved over an input. The shell, READY, LIVE and Python all use it.

Two kinds of file are protected:

- The *inputs of a result* are the files that one command or Python call read.
- The *inputs of a run* are the files that the earlier commands of a session read. A file that the
  run wrote itself is not among them, so a schedule can be saved, evaluated and saved again.
"""

import os
import sys
from contextlib import suppress
from pathlib import Path

# A file's device, number, size and time of last change. Renaming a file changes none of them.
_Version = tuple[int, int, int, int]


class FileSet:
    """A set of files, which recognises a file by what it is and not by its name.

    A link, another spelling of the path and another letter case all lead to the same file. A file
    stays in the set if it is edited or renamed, and if the current folder changes.
    """

    def __init__(self) -> None:
        self._files: set[tuple[Path, _Version | None]] = set()

    def add(self, path: Path) -> None:
        """Add a file that is being read."""
        with suppress(OSError):
            self._files.add((path.absolute(), _version(path.stat())))

    def add_name(self, path: Path) -> None:
        """Add whichever file has this path, without looking at the disk yet."""
        with suppress(OSError):
            self._files.add((path.absolute(), None))

    def update(self, other: "FileSet") -> None:
        """Add all the files of another set."""
        self._files |= other._files

    def __contains__(self, path: Path) -> bool:
        wanted = _version(path.stat())
        return any(version == wanted or is_same_file(path, known) for known, version in self._files)


class OverwriteGuard:
    """The files that one run has read and written. A run is a session or a Python program."""

    def __init__(self) -> None:
        self._inputs = FileSet()
        self._written: set[_Version] = set()

    def protect(self, files: FileSet) -> None:
        """Count files as inputs of the run, except those that it wrote and nobody has edited."""
        self._inputs._files |= {
            (path, version) for path, version in files._files if version not in self._written
        }

    def note_written(self, path: Path) -> None:
        """Remember that this run wrote the file, so that it may write it again."""
        with suppress(OSError):
            self._written.add(_version(path.stat()))

    def reason_not_to_overwrite(self, path: Path, own_inputs: FileSet) -> str | None:
        """Return why the result of `own_inputs` may not replace an existing file, or None."""
        if path in own_inputs or _is_standard_input(path):
            return "it is this result's input, which is never replaced"
        if path in self._inputs:
            return "it was read in this run, and an input is never replaced"
        return None


def is_same_file(first: Path, second: Path) -> bool:
    """Return whether two paths lead to one existing file."""
    with suppress(OSError):
        if first.stat().st_ino:
            return first.samefile(second)
        # Some network and cloud drives give every file the number 0.
        return first.resolve() == second.resolve()
    return False


def _is_standard_input(path: Path) -> bool:
    """Return whether standard input is redirected from this file."""
    with suppress(OSError, ValueError):
        if sys.stdin is not None:
            return _version(os.fstat(sys.stdin.fileno())) == _version(path.stat())
    return False


def _version(status: os.stat_result) -> _Version:
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns
