"""Rewrites a transcript: with today's output, or with its input alone."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from ...common.errors import InputError, quote
from ...common.files.text import Notify, reason, write_atomically
from ...recording.journal import Audit, Playback
from ...recording.transcript import (
    HEADER,
    REPORT_TABLES,
    Entry,
    Fact,
    Transcript,
    Writer,
    bundled_transcripts,
    comparable,
    encoded,
    inner_facts,
    is_error,
)
from ..ready import exchanges_of
from .unmarked_lines import guard_typed_lines


def _place(entries: Sequence[Entry]) -> str:
    return f"{quote(entries[0].text)} on line {entries[0].line}" if entries else "none"


def inputs(path: Path, warn: Notify) -> list[str]:
    """The comments and the input, with the files that it reads."""
    transcript, writer = Transcript.read(path), Writer()
    playback = Playback(path.parent, transcript.assumed, Audit(lambda _: None))
    guard_typed_lines(path, transcript, exchanges_of(transcript.entries, playback), warn)
    lines, *comments = transcript.comments
    entries = [
        Entry(entry.text, _changed_facts(entry.facts, _copy)) for entry in transcript.entries
    ]
    for entry, own in zip(entries, comments, strict=True):
        lines += [*writer.lines(entry), *own]
    return [HEADER, *lines] if any(entry.facts for entry in entries) else lines


def update(path: Path, warn: Notify) -> list[str]:
    """Rewrites the transcript with today's output and format, and reports what was done."""
    old = Transcript.read(path)
    if _is_report_table(path.resolve(), old):
        raise InputError(
            f"{quote(path)} is one of the report's four tables, which are never regenerated. "
            "For a transcript of your own, copy it and change its first line."
        )
    playback = Playback(path.parent, audit=Audit(warn))
    entries = [each._replace(facts=_changed_facts(each.facts, _unread)) for each in old.entries]
    opening, *exchanges = exchanges_of(entries, playback)
    if len(exchanges) < len(old.entries):
        raise InputError(
            f"{quote(path)} has input after LOGOFF, which an update would lose. Remove one of them."
        )
    pairs = [(entry, each.entry()) for entry, each in zip(old.entries, exchanges, strict=True)]
    for before, after in pairs:
        _refuse_lost_result(path, before, after)
    guard_typed_lines(path, old, [opening, *exchanges], warn)
    lines = old.rewritten(opening.lines(), [after for _, after in pairs])
    for number, line in enumerate(lines, 1):
        if is_error(line):
            warn(f"line {number}: {line}")
    if _substance(Transcript("\n".join(lines), str(path))) == _substance(old):
        return [f"{path}: same"]
    try:
        write_atomically(path.resolve(), encoded(lines, old.line_end))
    except OSError as error:
        raise InputError(
            f"Cannot update {quote(path)}: {reason(error)}. It is unchanged; copy it elsewhere."
        ) from None
    for before, after in pairs:
        if any(all(set(fact).isdisjoint(each) for each in after.facts) for fact in before.facts):
            warn(f"A #@ fact after {_place([before])} is of no use to it, and was left out.")
    held = {name for before, _ in pairs for name in _copied_files(before.facts)}
    now = dict.fromkeys(name for _, after in pairs for name in _copied_files(after.facts))
    copies = (f"{path}: now holds a copy of '{name}'" for name in now if name not in held)
    return [*copies, f"{path}: updated"]


def _changed_facts(facts: Sequence[Fact], change: Callable[[Fact], Fact | None]) -> list[Fact]:
    """Those that EXEC holds are changed too. A fact of which nothing is left goes."""
    kept = []
    for fact in facts:
        if inner := inner_facts(fact):
            left = _changed_facts(inner, change)
            kept.append(fact | {"facts": left} if left else None)
        else:
            kept.append(change(fact))
    return list(filter(None, kept))


def _copy(fact: Fact) -> Fact | None:
    """A file, without what was made of it."""
    if "file" not in fact or "error" in fact:
        return None
    return {key: fact[key] for key in fact if key in ("file", "sheet", "note", "text", "cells")}


def _unread(fact: Fact) -> Fact | None:
    """Without what was understood of a list, and with another try at a missing file."""
    return None if "unreadable" in fact else {key: fact[key] for key in fact if key != "understood"}


def _copied_files(facts: Sequence[Fact]) -> Iterator[str]:
    for fact in facts:
        yield from [str(fact["file"])] if _copy(fact) else _copied_files(inner_facts(fact))


def _refuse_lost_result(path: Path, before: Entry, after: Entry) -> None:
    errors = [line for line in after.output if is_error(line)]
    lost = {line for line in before.output if line and not is_error(line)} - set(after.output)
    if lost and len(errors) > sum(map(is_error, before.output)):
        error = next((line for line in errors if line not in before.output), errors[-1])
        raise InputError(
            f"{quote(path)} is unchanged, as the result of {_place([before])} would become an "
            f"error. Mend that, or delete the old result. {error}"
        )


def _substance(transcript: Transcript) -> object:
    """All but the author's comments."""
    facts = [entry.facts for entry in transcript.entries]
    return comparable(transcript.lines), transcript.is_from_this_release, facts


def _is_report_table(path: Path, transcript: Transcript) -> bool:
    for name in REPORT_TABLES:
        original = Transcript.read(bundled_transcripts()[name])
        same_title = transcript.title == original.title
        if same_title and (path.stem.upper() == name or transcript.lines == original.lines):
            return True
    return False
