"""What one input takes from outside the program. It is noted as facts, so that a recording replays.

A recording may come from anyone. So a replay reads only files that lie near it, and what it cannot
check for itself is marked as the recording's word.
"""

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

from ..api.sources import Caller
from ..formats.contents import Contents, read_contents, read_standard_input
from ..formats.text import Notify, user_path
from ..model.errors import InputError, quote
from .older import OLDER, TODAY, Assumptions
from .transcript import Entry, Fact

T = TypeVar("T")

# The one note that format 1 could hold on a file, after the file's name.
_RELEASED_NOTE = "is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8."


class Playback(NamedTuple):
    """How a transcript is played. `folder` is its own; `depth` counts the EXECs around it."""

    folder: Path = Path()
    assumed: Assumptions = TODAY
    depth: int = 0

    def may_read(self, path: Path) -> bool:
        real = Path(os.path.realpath(path))
        return any(real.is_relative_to(os.path.realpath(root)) for root in (self.folder, Path()))


def _ignore(message: str) -> None:
    pass


class Journal:
    """`entry` is the input with what was recorded of it. `playback` is None outside a replay.

    `remark` tells the user about this run, and `doubt` marks what is only the recording's word.
    """

    def __init__(
        self,
        entry: Entry | None = None,
        playback: Playback | None = None,
        *,
        remark: Notify = _ignore,
        doubt: Notify = _ignore,
        in_shell: bool = False,
    ) -> None:
        self._entry, self._playback, self._in_shell = entry or Entry(""), playback, in_shell
        self._remark, self.doubt = remark, doubt
        self.facts: list[Fact] = []

    @property
    def is_replay(self) -> bool:
        return self._playback is not None

    @property
    def assumed(self) -> Assumptions:
        return self._playback.assumed if self._playback else TODAY

    def caller(self, notify: Notify) -> Caller:
        return Caller(notify, self, self.assumed.reading, self.assumed.conventions)

    @property
    def as_released(self) -> bool:
        return self.assumed is OLDER[1]

    @property
    def recorded_output(self) -> list[str]:
        return list(self._entry.output)

    def recorded(self, key: str) -> list[Fact]:
        return [fact for fact in self._entry.facts if key in fact]

    def recall(self, key: str) -> Fact:
        """The recorded counterpart of the next fact with this key; empty if there is none."""
        waiting = self.recorded(key)[sum(key in fact for fact in self.facts) :]
        return waiting[0] if waiting else {}

    @property
    def has_refused_a_file(self) -> bool:
        return any("error" in fact for fact in self.facts)

    def load(
        self, name: str, parse: Callable[[Contents], T], notify: Notify, sheet: str | None = None
    ) -> T:
        """Parses a file's text, or a workbook's cells. In the shell, - names standard input."""
        key = {"file": name} if sheet is None else {"file": name, "sheet": sheet}
        copies = (f for f in self.recorded("file") if (f["file"], f.get("sheet")) == (name, sheet))
        recorded = next(copies, None)
        try:
            fact = self._vetted(recorded, notify) if recorded else key | self._read(name, sheet)
            result = parse(_contents(fact))
        except InputError as error:
            # A file that was refused may be a wrong one, so its text stays out of the recording.
            self.facts.append(key | {"error": str(error)})
            raise
        self.facts.append(fact)
        return result

    def load_text(self, name: str, parse: Callable[[str], T], notify: Notify) -> T:
        def parse_text(contents: Contents) -> T:
            if not isinstance(contents, str):
                raise InputError(f"{quote(name)} is a workbook. Name a text file here.")
            return parse(contents)

        return self.load(name, parse_text, notify)

    def _vetted(self, fact: Fact, notify: Notify) -> Fact:
        name = fact["file"]
        if "error" in fact:
            self.doubt(f"The ERROR about {quote(name)} is the recording's word; it has no copy.")
            raise InputError(str(fact["error"]))
        if "note" in fact:
            base_names = (name, name.rpartition("/")[2], name.rpartition("\\")[2])
            known = [f"{quote(base)} {_RELEASED_NOTE}" for base in base_names]
            if self.as_released and fact["note"] in known:
                notify(fact["note"])
            else:
                self.doubt(f'The recording\'s word on {quote(name)}: "{fact["note"]}"')
        return fact

    def _read(self, name: str, sheet: str | None) -> Fact:
        notes: list[str] = []
        if name != "-":
            contents = read_contents(self._locate(name), notes.append, sheet)
        elif self._in_shell:
            contents = read_standard_input(notes.append, sheet)
        else:
            raise InputError("READY takes its own input from '-'. Name a file, or use the shell.")
        fact: Fact = {"text" if isinstance(contents, str) else "cells": contents}
        for note in notes:
            self._remark(note if self._in_shell else f"NOTE: {note}")
        return {"note": " ".join(notes), **fact} if notes else fact

    def _locate(self, name: str) -> Path:
        path = user_path(name)
        if playback := self._playback:
            nearby = [each for each in (playback.folder / path, path) if playback.may_read(each)]
            if not nearby:
                raise InputError(
                    f"The transcript has no copy of {quote(name)}, and a replay reads only files "
                    "below the transcript's folder or the current one. Copy the file there."
                )
            path = next(filter(os.path.exists, nearby), nearby[-1])
        # Reading a device or a pipe could block for ever.
        if not self._in_shell and _is_special(path):
            raise InputError(f"{quote(name)} is not an ordinary file. Name a saved file.")
        return path


def _contents(fact: Fact) -> Contents:
    cells = fact.get("cells")
    if isinstance(cells, list) and all(isinstance(row, list) for row in cells):
        return [list(map(str, row)) for row in cells]
    return str(fact.get("text", ""))


def _is_special(path: Path) -> bool:
    try:
        return path.exists() and not (path.is_file() or path.is_dir())
    except OSError:
        return False  # Reading it gives the message.
