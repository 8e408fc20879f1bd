"""What one input takes from outside the program. It is noted as facts, so that a recording replays.

A recording may come from anyone. So a replay reads only files that lie near it, and what it cannot
check for itself is marked as the recording's word.
"""

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

from ...formats.text import Notify, read_file, user_path
from ...formats.transcript import Entry, Fact
from ...model.errors import InputError, quote

T = TypeVar("T")

# The one note that format 1 could hold on a file, after the file's name.
_RELEASED_NOTE = "is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8."


class Playback(NamedTuple):
    """How a transcript is played. `folder` is its own; `depth` counts the EXECs around it."""

    folder: Path = Path()
    as_released: bool = False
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
    def as_released(self) -> bool:
        return self._playback is not None and self._playback.as_released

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

    def load(self, name: str, parse: Callable[[str], T], notify: Notify) -> T:
        recorded = next((fact for fact in self.recorded("file") if fact["file"] == name), None)
        try:
            fact = self._vetted(recorded, notify) if recorded else self._read(name)
            result = parse(str(fact.get("text", "")))
        except InputError as error:
            # A file that was refused may be a wrong one, so its text stays out of the recording.
            self.facts.append({"file": name, "error": str(error)})
            raise
        self.facts.append(fact)
        return result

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

    def _read(self, name: str) -> Fact:
        notes: list[str] = []
        fact: Fact = {"file": name, "text": read_file(self._locate(name), notes.append)}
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


def _is_special(path: Path) -> bool:
    try:
        return path.exists() and not (path.is_file() or path.is_dir())
    except OSError:
        return False  # Reading it gives the message.
