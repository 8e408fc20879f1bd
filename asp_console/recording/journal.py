"""What one input takes from outside the program. It is noted as facts, so that a recording replays.

A recording may come from anyone. So a replay reads only files that lie near it, and what it cannot
check for itself is marked as unverified.
"""

import json
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from ..common.api.sources import Caller, Files, Reader
from ..common.errors import InputError, quote
from ..common.files.contents import Contents, Cut, read_contents
from ..common.files.text import Notify, UnreadableFileError, ascii_only, decode, user_path
from ..common.matrix import Matrix
from .older import TODAY, Assumptions
from .solutions import Solution
from .transcript import Entry, Fact, Recorder, Transcript, digest, is_refusal, transcript_bytes

T = TypeVar("T")
# None stands for standard input.
Read = Callable[[Path | None, Notify, str | None], Contents]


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


class Audit:
    """Counts the results that a replay left `unverified`, or has `refuted`.

    With `replans`, each update of LIVE is planned again. `is_strict` searches without the head
    start of the recorded schedule.
    """

    def __init__(self, warn: Notify, *, replans: bool = False, is_strict: bool = False) -> None:
        self.warn, self.replans, self.is_strict = warn, replans, is_strict
        self.unverified = self.refuted = 0
        # The names that results may mention. A check compares them as it does figures.
        self.names: set[str] = set()


class Playback(NamedTuple):
    """How a transcript is played. `folder` is its own; `depth` counts the EXECs around it.

    Without an `audit`, doubts are remarks in the output. `ledger` is that of a run around it.
    """

    folder: Path = Path()
    assumed: Assumptions = TODAY
    audit: Audit | None = None
    ledger: Ledger | None = None
    depth: int = 0

    def may_read(self, path: Path) -> bool:
        real = Path(os.path.realpath(path))
        return any(real.is_relative_to(os.path.realpath(root)) for root in (self.folder, Path()))


class Journal(Files):
    """`entry` is the input with what was recorded of it. `playback` is None outside a replay.

    `warn` tells the user about this run.
    """

    def __init__(
        self,
        entry: Entry | None = None,
        playback: Playback | None = None,
        *,
        warn: Notify,
        ledger: Ledger | None = None,
        in_shell: bool = False,
    ) -> None:
        self.entry, self.is_replay = entry or Entry(""), playback is not None
        self._playback, self._warn_user, self._in_shell = playback, warn, in_shell
        self.assumed = playback.assumed if playback else TODAY
        self._told: set[str] = set()
        self.ledger = ledger or Ledger()
        self.audit = (playback and playback.audit) or Audit(warn)
        self.facts: list[Fact] = []
        # The problems that the input solved, for marking.
        self.solutions: list[Solution] = []
        # Whether a recorded result of this input has proved false.
        self.refuted = False
        # That of the report's problem, if the input stated one.
        self.matrix: Matrix | None = None

    def caller(self, notify: Notify) -> Caller:
        return Caller(notify, self, self.assumed.reading, self.assumed.conventions)

    def mark_unverified(self, message: str) -> None:
        """Report that a recorded result is shown unverified."""
        self.audit.unverified += 1
        self._warn(message)

    def refute(self, message: str) -> None:
        """A recorded result does not hold, and is not shown."""
        self.audit.refuted += 1
        self.refuted = True
        self._warn(message)

    def note_names(self, names: Iterable[str]) -> None:
        """Tell a check the names of flights, categories, runways or cities that are in use."""
        if self.is_replay:
            self.audit.names.update(map(ascii_only, names))

    def _warn(self, message: str) -> None:
        playback, line = self._playback, self.entry.line
        if message not in self._told:
            self._told.add(message)
            has_place = playback and playback.audit and line and not playback.depth
            self.audit.warn(f"line {line}: {message}" if has_place else message)

    def recorded(self, key: str) -> list[Fact]:
        return [fact for fact in self.entry.facts if key in fact]

    def recall(self, key: str) -> Fact:
        """The recorded counterpart of the next fact with this key; empty if there is none."""
        waiting = self.recorded(key)[sum(key in fact for fact in self.facts) :]
        return waiting[0] if waiting else {}

    def repeated_refusal(self) -> list[str]:
        """Return the messages with which another release refused this input, if it did.

        Today it may be accepted, so it is not run, and the session keeps its recorded course.
        """
        if self.assumed.is_other_release and is_refusal(self.entry.output):
            return [line for line in self.entry.output if line][:-1]
        return []

    @property
    def has_refused_a_file(self) -> bool:
        return any("error" in fact for fact in self.facts)

    def load(
        self, name: str, parse: Callable[[Contents], T], notify: Notify, sheet: str | None = None
    ) -> T:
        """Parses a file's text, or a workbook's cells. In the shell, - names standard input."""
        return self._load(name, sheet, read_contents, lambda fact: parse(_contents(fact)), notify)

    def load_transcript(self, name: str, notify: Notify) -> Transcript:
        def read(path: Path | None, notify: Notify, sheet: str | None) -> Contents:
            assert path, "only READY loads a transcript, and it reads no file from standard input"
            return decode(transcript_bytes(path), path.name, notify)

        def parse(fact: Fact) -> Transcript:
            return Transcript(str(fact.get("text", "")), name)

        return self._load(name, None, read, parse, notify)

    def load_understood(
        self,
        name: str,
        reader: Reader[T],
        notify: Notify,
        sheet: str | None,
        settings: Mapping[str, object],
        cut: Cut | None,
    ) -> T:
        """Notes what was understood too. That holds for as long as the copy and `settings` do."""

        def understand(fact: Fact) -> T:
            contents = _contents(fact)
            if self._in_shell:
                return reader.parse(contents, notify)
            asked = json.loads(json.dumps({"copy": digest(contents), **settings}, default=str))
            recorded = fact.get("understood") if fact.get("settings") == asked else None
            listed, understood = self._understood(name, contents, reader, notify, recorded)
            fact.update(settings=asked, understood=understood)
            return listed

        return self._load(name, sheet, partial(read_contents, cut=cut), understand, notify)

    def _understood(
        self, name: str, contents: Contents, reader: Reader[T], notify: Notify, recorded: object
    ) -> tuple[T, Fact]:
        notes: list[str] = []
        try:
            listed = reader.parse(contents, notes.append)
            understood = reader.to_data(listed) | {"notes": notes}
        except InputError:
            if not isinstance(recorded, dict):
                for note in notes:
                    notify(note)
                raise
            understood = {}
        if isinstance(recorded, dict) and not _is_read_alike(recorded, understood):
            listed, understood = reader.from_data(recorded), recorded
            self.mark_unverified(
                f"{quote(name)} is read differently today, so its recorded flights are "
                "unverified. replay --update reads it anew."
            )
        for note in understood["notes"] if isinstance(understood.get("notes"), list) else ():
            notify(str(note))
        return listed, understood

    def _load(
        self, name: str, sheet: str | None, read: Read, parse: Callable[[Fact], T], notify: Notify
    ) -> T:
        key = {"file": name} if sheet is None else {"file": name, "sheet": sheet}
        copies = (f for f in self.recorded("file") if (f["file"], f.get("sheet")) == (name, sheet))
        fact = dict(next(copies, {}))
        try:
            if "error" in fact:
                raise self._recorded_refusal(fact, read, parse)
            if "note" in fact:
                self._warn(f'An unverified note on {quote(name)}: "{fact["note"]}"')
            fact = fact or key | self._read(name, sheet, read)
            result = parse(fact)
        except InputError as error:
            # A file that was refused may be a wrong one, so its text stays out of the recording.
            kind = {"unreadable": True} if isinstance(error, UnreadableFileError) else {}
            self.facts.append(key | {"error": str(error)} | kind)
            raise
        self.facts.append(fact)
        return result

    def _recorded_refusal(self, fact: Fact, read: Read, parse: Callable[[Fact], T]) -> InputError:
        """It is confirmed if the file, as it lies here, is refused in the same words."""
        name, message = fact["file"], str(fact["error"])
        try:
            parse(self._read(name, fact.get("sheet"), read))
        except InputError as error:
            if str(error) == message:
                return error
        self.mark_unverified(
            f"The ERROR about {quote(name)} is unverified: the recording has no copy."
        )
        return UnreadableFileError(message) if "unreadable" in fact else InputError(message)

    def _read(self, name: str, sheet: str | None, read: Read) -> Fact:
        notes: list[str] = []
        if name != "-":
            path = self._locate(name)
            self.ledger.note_read(path)
            # In book.xlsx#Gaps, the file's name ends before its sheet's.
            self.ledger.note_read(Path(str(path).rpartition("#")[0]))
            contents = read(path, notes.append, sheet)
        elif self._in_shell:
            contents = read(None, notes.append, sheet)
        else:
            raise InputError("READY takes its own input from '-'. Name a file, or use the shell.")
        fact: Fact = {"text" if isinstance(contents, str) else "cells": contents}
        for note in notes:
            self._warn_user(note if self._in_shell else f"NOTE: {note}")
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


def _is_read_alike(recorded: Fact, understood: Fact) -> bool:
    """Whether today's reading has all that was recorded. The notes are only wording."""
    keys = recorded.keys() - {"notes"}
    if not keys or not keys <= understood.keys():
        return False
    return all(understood[key] == recorded[key] for key in keys)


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
