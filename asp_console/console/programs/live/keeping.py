"""A run kept as a transcript: saved after every order or by SAVE, and played again by RESUME."""

import os
import sys
import time
import uuid
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from ....formats.text import reason
from ....formats.writing import write_atomically
from ....model.errors import InputError, quote
from ....recording.journal import Playback
from ....recording.older import TODAY
from ....recording.transcript import HEADER, Entry, Transcript, Writer
from ...dialogue.device import Exchange, state_folder
from ...dialogue.session import Session
from .state import FIRST_QUESTION, Run

# By these lines a file is known as a saved run, which SAVE may replace.
_HEAD = [HEADER, "# A run of LIVE. To go on with it, call LIVE and answer RESUME and this file."]
_MOST_KEPT, _WARNED = 20, "LIVE could not save"
_ENDED = "-ended.txt"
# A recording may resume a run, but a file that resumes itself must come to an end.
_DEEPEST = 3


def _bytes(run: Run, writer: Writer, *ending: Entry) -> bytes:
    entries = [Entry("CALL LIVE", (), [FIRST_QUESTION]), *run.log, *ending]
    opening = run.session.guide.opening(run.data)
    return _encoded([*_HEAD, *opening, *chain.from_iterable(map(writer.lines, entries))])


def _encoded(lines: Sequence[str]) -> bytes:
    return "".join(line + "\n" for line in lines).encode("ascii")


def save_run(run: Run, path: Path) -> str:
    """Returns a remark on how it went, since a recording must not depend on this machine."""
    if run.session.journal.is_replay:
        return f"A replay writes no files, so {quote(path)} was not written."
    try:
        if path.exists() and not _is_a_saved_run(path):
            return f"{quote(path)} exists and is no saved run, so it stays. Give SAVE another name."
        write_atomically(path, _bytes(run, Writer(), Entry("END", (), ["READY"])))
    except OSError as error:
        return f"Cannot write {quote(path)}: {reason(error)}. Give SAVE another name."
    return f"Wrote {quote(path)}. To go on from it, call LIVE and answer RESUME with its name."


def _is_a_saved_run(path: Path) -> bool:
    if not (path.is_file() and os.access(path, os.W_OK)):
        return False
    with path.open(encoding="ascii", errors="replace") as file:
        return [file.readline(len(line) + 1).rstrip() for line in _HEAD][1:] == _HEAD[1:]


class _DiffersError(Exception):
    """An input of the transcript gave other output than was recorded."""

    def __init__(self, entry: Entry) -> None:
        self.entry = entry


def from_file(session: Session, name: str) -> Run:
    transcript = session.journal.load_transcript(name, session.notify)
    run = _resumed(session, transcript, name, may_be_torn=False)
    if _HEAD[1] in transcript.lines and transcript.entries[-1].text != "END":
        session.notify(f"{quote(name)} does not close with END, so orders may be missing.")
    return run


def from_state_folder(session: Session) -> Run:
    """The latest run there. Only a terminal looks for one, and a recording gets its copy."""
    fact, path = session.journal.recall("autosaved"), None
    if not fact and session.device.has_attention_key and (saved := autosaved()):
        with suppress(OSError):
            path = saved[0]
            whole_lines = path.read_text("ascii", "replace").rpartition("\n")[0]
            fact = {"autosaved": True, "file": path.name, "text": whole_lines}
    if not fact:
        raise InputError(
            "There is no run to resume. Give RESUME a file that SAVE wrote, or name a flight "
            "list, example or none."
        )
    session.journal.facts.append(fact)
    name = str(fact.get("file"))
    run = _resumed(session, Transcript.parse(str(fact.get("text")), name), name, may_be_torn=True)
    run.autosaved = path
    return run


def _resumed(session: Session, transcript: Transcript, name: str, *, may_be_torn: bool) -> Run:
    """The last run of the transcript, played again, so that every plan meets the checker.

    If it `may_be_torn`, a crash may have cut its last exchange short, which is then left out.
    """
    foreign = InputError(f"{quote(name)} holds no run of LIVE. Name a file that its SAVE wrote.")
    outer, entries = session.device.playback or Playback(), transcript.entries
    if FIRST_QUESTION not in transcript.lines or outer.depth >= _DEEPEST:
        raise foreign
    playback = replace(outer, assumed=TODAY, audit=session.journal.audit, depth=outer.depth + 1)
    try:
        try:
            run = _played(session, entries, playback)
        except _DiffersError as differs:
            if not (may_be_torn and differs.entry is entries[-1]):
                raise
            run = _played(session, entries[:-1], playback)
            session.notify(f"The last order, {quote(entries[-1].text)}, was not saved whole.")
    except _DiffersError as differs:
        raise InputError(
            f"{quote(name)} is damaged, edited or from another version: the input on line "
            f"{differs.entry.line} does not give what is recorded. To resume what comes before, "
            "cut a copy off there."
        ) from None
    if not isinstance(run, Run):
        raise foreign
    run.session = session
    return run


def _played(session: Session, entries: Sequence[Entry], playback: Playback) -> object:
    unread = iter(entries)

    def compare(exchange: Exchange) -> None:
        if exchange.text is not None and exchange.entry().output != (entry := next(unread)).output:
            raise _DiffersError(entry)

    return session.guide.play(entries, compare, playback).kept.get("LIVE")


def autosaved() -> list[Path]:
    """The runs in the state folder that no console is writing, the latest first."""
    with suppress(OSError):
        paths = (state_folder() / "live").glob("*.txt")
        return sorted(filter(_is_free, paths), key=lambda p: p.stat().st_mtime_ns, reverse=True)
    return []


def has_ended(path: Path) -> bool:
    return path.name.endswith(_ENDED)


def _is_free(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        _lock(file)
        return True
    return False


def _lock(file: BinaryIO) -> None:
    """Until it is closed or its process dies. Raises BlockingIOError if another has it."""
    # Windows has no such lock, but lets nobody delete a file that is open.
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise
        except OSError:
            pass  # Some network folders have no locks, and a run is better saved without one.


class Autosave:
    """Appends a run's orders to a new file in the state folder, which replaces the run's last."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._file: BinaryIO | None = None
        self._writer, self._written = Writer(), 0

    def catch_up(self) -> None:
        log = self._run.log
        try:
            if self._file is None:
                self._begin()
            else:
                for entry in log[self._written :]:
                    self._file.write(_encoded(self._writer.lines(entry)))
                self._file.flush()
            self._written = len(log)
        except OSError as error:
            self._let_go()
            session = self._run.session
            if _WARNED not in session.kept:
                session.kept[_WARNED] = True
                session.remark(
                    f"Runs cannot be saved in the state folder: {reason(error)}. "
                    "SAVE run.txt keeps this one."
                )

    def _begin(self) -> None:
        run, folder = self._run, state_folder() / "live"
        folder.mkdir(mode=0o700, exist_ok=True)
        path = folder / f"{time.strftime('%Y%m%d-%H%M%S')}-{uuid.uuid4().hex[:6]}.txt"
        self._writer = Writer()
        write_atomically(path, _bytes(run, self._writer))
        self._file = path.open("ab")
        _lock(self._file)
        replaced, run.autosaved = run.autosaved, path
        for old in filter(None, [replaced, *autosaved()[_MOST_KEPT:]]):
            with suppress(OSError):
                old.unlink()

    def close(self) -> None:
        self._let_go()
        path = self._run.autosaved
        if path and self._run.is_over and not has_ended(path):
            with suppress(OSError):
                self._run.autosaved = path.rename(path.with_name(path.stem + _ENDED))

    def _let_go(self) -> None:
        if self._file:
            with suppress(OSError):
                self._file.close()
        self._file = None
