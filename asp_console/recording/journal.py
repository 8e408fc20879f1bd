"""Collects the facts of one input while it runs, and supplies them again in a replay.

A *fact* is a JSON object that stores what the typed input alone does not determine: the text of a
file, the schedule that a search had found at its time limit, or the point at which Ctrl-C was
pressed. A transcript keeps each fact below its input, so a replay gives the same output anywhere.

- A `Journal` belongs to one input. Commands read files through it and add their own facts to it.
- A `Playback` holds the settings of one replay. An ordinary run has none.
- An `Audit` counts the recorded results that a replay could not confirm, or found to be false.
- A `Ledger` (in `file_ledger`) lists the files that the run must not overwrite.

A recording may come from anyone. A replay therefore reads only files below the transcript's folder
or the current folder, and it reports as *unverified* any result that it cannot confirm.
"""

import json
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import NamedTuple, TypeVar

from ..common.api.sources import Caller, Files, Reader
from ..common.errors import InputError, quote
from ..common.files.contents import (
    Contents,
    LineFilter,
    file_and_sheet,
    notes_in_errors,
    read_contents,
)
from ..common.files.text import Notify, UnreadableFileError, ascii_only, decode, user_path
from ..common.matrix import Matrix
from .file_ledger import Ledger
from .older import TODAY, ReleaseRules
from .solutions import Solution
from .transcript import Entry, Fact, Transcript, digest, is_refusal, transcript_bytes

T = TypeVar("T")
# Reads a file (None is standard input), given a function for notes and the name of a sheet.
Read = Callable[[Path | None, Notify, str | None], Contents]


class Audit:
    """The count of doubtful results in one replay, and how thoroughly to check results.

    Attributes:
        warn: Receives a warning about each doubtful result.
        replans: Plan each update of LIVE again, instead of only validating the recorded plan.
        is_strict: Search from scratch, without the recorded schedule as a starting point.
        unverified: The number of recorded results that were shown but could not be confirmed.
        refuted: The number of recorded results that proved false.
        names: The names of flights, categories, runways and cities that the results may mention.
            A check compares these names as strictly as numbers.
    """

    def __init__(self, warn: Notify, *, replans: bool = False, is_strict: bool = False) -> None:
        self.warn = warn
        self.replans = replans
        self.is_strict = is_strict
        self.unverified = 0
        self.refuted = 0
        self.names: set[str] = set()


class Playback(NamedTuple):
    """The settings of one replay.

    Attributes:
        folder: The transcript's folder, where the files that it names are looked for first.
        release_rules: The rules of the release that made the recording.
        audit: Collects the doubtful results. Without an audit they are warnings in the output.
        ledger: The ledger of the run that started this replay, if there is such a run.
        depth: The number of EXEC commands that this replay is nested in.
    """

    folder: Path = Path()
    release_rules: ReleaseRules = TODAY
    audit: Audit | None = None
    ledger: Ledger | None = None
    depth: int = 0

    def may_read(self, path: Path) -> bool:
        """Return whether the path lies below the transcript's folder or the current folder."""
        real_path = Path(os.path.realpath(path))
        roots = (self.folder, Path())
        return any(real_path.is_relative_to(os.path.realpath(root)) for root in roots)


class Journal(Files):
    """The record of what one input read, searched for and solved.

    Args:
        entry: The input and, in a replay, its recorded facts and output.
        playback: The settings of the replay, or None in an ordinary run.
        warn: Shows the user a warning. Warnings are not recorded.
        ledger: The files that the whole run has used.
        in_shell: The command was given in the shell, where nothing is recorded.

    Attributes:
        release_rules: The rules under which the input runs: today's, or an earlier release's.
        facts: The facts of this run of the input, which a recording will store.
        solutions: The problems that the input solved, for marking.
        refuted: Whether a recorded result of this input has proved false.
        matrix: The time matrix, if the input stated a problem of the report's kind.
        checks_after_reading: Functions that are called whenever a file joins the inputs.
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
        super().__init__()
        self.entry = entry or Entry("")
        self.is_replay = playback is not None
        self.release_rules = playback.release_rules if playback else TODAY
        self.ledger = ledger or Ledger()
        self.audit = (playback and playback.audit) or Audit(warn)
        self.facts: list[Fact] = []
        self.solutions: list[Solution] = []
        self.refuted = False
        self.matrix: Matrix | None = None
        self.checks_after_reading: list[Callable[[], None]] = []
        self._playback = playback
        self._warn_user = warn
        self._in_shell = in_shell
        self._warnings_given: set[str] = set()
        self._lists_read: dict[tuple[Path | None, str | None], Contents] = {}

    def caller(self, notify: Notify) -> Caller:
        """Return the context in which the Python API reads files for this input."""
        return Caller(notify, self, self.release_rules.reading, self.release_rules.conventions)

    def note_read(self, path: Path, sheet: str | None = None) -> None:
        """Protect a file as an input, both of this command and of the whole run."""
        super().note_read(path, sheet)
        self.ledger.protect(self.inputs)
        for check in self.checks_after_reading:
            check()

    def mark_unverified(self, message: str) -> None:
        """Report a recorded result that is shown although it could not be confirmed."""
        self.audit.unverified += 1
        self._warn_once(message)

    def refute(self, message: str) -> None:
        """Report a recorded result that proved false, and is therefore not shown."""
        self.audit.refuted += 1
        self.refuted = True
        self._warn_once(message)

    def note_names(self, names: Iterable[str]) -> None:
        """Tell a check the names of flights, categories, runways or cities that are in use."""
        if self.is_replay:
            self.audit.names.update(map(ascii_only, names))

    def _warn_once(self, message: str) -> None:
        """Send a warning to the audit, unless this input has already given the same warning."""
        if message in self._warnings_given:
            return
        self._warnings_given.add(message)
        playback = self._playback
        # Under EXEC, the line number would belong to another file than the one being checked.
        if playback and playback.audit and not playback.depth and self.entry.line:
            message = f"line {self.entry.line}: {message}"
        self.audit.warn(message)

    def recorded(self, key: str) -> list[Fact]:
        """Return the facts with this key that the transcript has for this input."""
        return [fact for fact in self.entry.facts if key in fact]

    def next_recorded(self, key: str) -> Fact:
        """Return the next recorded fact with this key, or an empty fact if none is left.

        A recorded fact counts as used once the caller has added a fact with that key to `facts`.
        """
        recorded = self.recorded(key)
        used = sum(key in fact for fact in self.facts)
        return recorded[used] if used < len(recorded) else {}

    def repeated_refusal(self) -> list[str]:
        """Return the messages with which another release refused this input, if it did.

        Today's release might accept the input, and the later answers would then go to the wrong
        questions. The caller therefore shows these messages instead of running the input.
        """
        if self.release_rules.is_other_release and is_refusal(self.entry.output):
            return [line for line in self.entry.output if line][:-1]
        return []

    @property
    def has_refused_a_file(self) -> bool:
        """Whether this input named a file that could not be read or parsed."""
        return any("error" in fact for fact in self.facts)

    def load(
        self, name: str, parse: Callable[[Contents], T], notify: Notify, sheet: str | None = None
    ) -> T:
        """Read and parse a file, and store its text or cells as a fact.

        A replay uses the recorded copy if there is one. In the shell, "-" names standard input.
        """
        return self._load(
            name, sheet, read_contents, lambda fact: parse(_stored_contents(fact)), notify
        )

    def load_transcript(self, name: str, notify: Notify) -> Transcript:
        """Read a transcript for EXEC, and store its text as a fact."""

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
        cut: LineFilter | None,
    ) -> T:
        """Read and parse a flight list, and store both the file and the parsed flights as a fact.

        A later release may parse the same file differently. Its replay then uses the recorded
        flights, provided that neither the copy of the file nor the `settings` have been edited.
        """

        def understand(fact: Fact) -> T:
            contents = _stored_contents(fact)
            if self._in_shell:
                return reader.parse(contents, notify)
            # The round trip through JSON gives the settings the form that a recorded fact has.
            current = json.loads(json.dumps({"copy": digest(contents), **settings}, default=str))
            recorded = fact.get("understood") if fact.get("settings") == current else None
            parsed, understood = self._parse_and_compare(name, contents, reader, notify, recorded)
            fact.update(settings=current, understood=understood)
            return parsed

        def read(path: Path | None, notify: Notify, sheet: str | None) -> Contents:
            # A sweep parses its list under several matrices, but a pipe can be read only once.
            if (path, sheet) not in self._lists_read:
                self._lists_read[path, sheet] = read_contents(path, notify, sheet, cut)
            return self._lists_read[path, sheet]

        return self._load(name, sheet, read, understand, notify)

    def _parse_and_compare(
        self, name: str, contents: Contents, reader: Reader[T], notify: Notify, recorded: object
    ) -> tuple[T, Fact]:
        """Parse a file, and return the result both as an object and as data for a fact.

        If today's result differs from the `recorded` data, the recorded data are used and are
        reported as unverified.
        """
        notes: list[str] = []
        try:
            parsed = reader.parse(contents, notes.append)
            understood = reader.to_data(parsed) | {"notes": notes}
        except InputError:
            if not isinstance(recorded, dict):
                for note in notes:
                    notify(note)
                raise
            understood = {}
        if isinstance(recorded, dict) and not _matches_recorded(recorded, understood):
            parsed, understood = reader.from_data(recorded), recorded
            self.mark_unverified(
                f"{quote(name)} is read differently today, so its recorded flights are "
                "unverified. replay --update reads it anew."
            )
        if isinstance(understood.get("notes"), list):
            for note in understood["notes"]:
                notify(str(note))
        return parsed, understood

    def _load(
        self, name: str, sheet: str | None, read: Read, parse: Callable[[Fact], T], notify: Notify
    ) -> T:
        """Parse the recorded copy of a file, or else the file itself, and add its fact."""
        key = {"file": name} if sheet is None else {"file": name, "sheet": sheet}
        fact = self._recorded_copy(name, sheet)
        try:
            if "error" in fact:
                raise self._recorded_refusal(fact, read, parse)
            if "note" in fact:
                self._warn_once(f'An unverified note on {quote(name)}: "{fact["note"]}"')
            if fact:
                # A resumed run of LIVE must not be saved over the original of its recorded list.
                original, _ = file_and_sheet(user_path(name), sheet)
                self.inputs.add_name(original)
            else:
                fact = key | self._read(name, sheet, read)
            # READY has shown the note already.
            with notes_in_errors([fact["note"]] if self._in_shell and "note" in fact else []):
                result = parse(fact)
        except InputError as error:
            # A refused file may be a private one named by mistake, so its text is not recorded.
            kind = {"unreadable": True} if isinstance(error, UnreadableFileError) else {}
            self.facts.append(key | {"error": str(error)} | kind)
            raise
        self.facts.append(fact)
        return result

    def _recorded_copy(self, name: str, sheet: str | None) -> Fact:
        """Return the recorded fact about this file and sheet, or an empty one."""
        for fact in self.recorded("file"):
            if fact["file"] == name and fact.get("sheet") == sheet:
                return dict(fact)
        return {}

    def _recorded_refusal(self, fact: Fact, read: Read, parse: Callable[[Fact], T]) -> InputError:
        """Return the error that a recording has in place of a file's copy.

        The error is unverified unless the file on this machine is refused with the same message.
        """
        name = fact["file"]
        message = str(fact["error"])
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
        """Read a file or standard input, and return its contents as part of a fact."""
        notes: list[str] = []
        if name != "-":
            path = self._locate(name)
            self.note_read(path, sheet)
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
        """Return the path of a named file. Raise InputError if this run may not read it."""
        path = user_path(name)
        if playback := self._playback:
            candidates = (playback.folder / path, path)
            nearby = [candidate for candidate in candidates if playback.may_read(candidate)]
            if not nearby:
                raise InputError(
                    f"The transcript has no copy of {quote(name)}, and a replay reads only files "
                    "below the transcript's folder or the current one. Copy the file there."
                )
            path = next(filter(os.path.exists, nearby), nearby[-1])
        # Reading a device or a pipe could block for ever.
        if not self._in_shell and _is_device_or_pipe(path):
            raise InputError(f"{quote(name)} is not an ordinary file. Name a saved file.")
        return path


def _matches_recorded(recorded: Fact, understood: Fact) -> bool:
    """Return whether today's parsed data contain all the recorded data, apart from notes."""
    keys = recorded.keys() - {"notes"}
    if not keys or not keys <= understood.keys():
        return False
    return all(understood[key] == recorded[key] for key in keys)


def _stored_contents(fact: Fact) -> Contents:
    """Return the cells or the text of the file that a fact holds."""
    cells = fact.get("cells")
    if isinstance(cells, list) and all(isinstance(row, list) for row in cells):
        return [list(map(str, row)) for row in cells]
    return str(fact.get("text", ""))


def _is_device_or_pipe(path: Path) -> bool:
    try:
        return path.exists() and not (path.is_file() or path.is_dir())
    except OSError:
        return False  # The attempt to read the file will report the error.
