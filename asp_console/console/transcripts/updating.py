"""Rewrites a transcript: with today's output (--update), or with its input alone (--inputs).

Both keep the author's comments, and the facts that hold copies of files. Both refuse a rewrite that
would drop a line that the author typed.
"""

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


def _place(entry: Entry) -> str:
    """Return an input and its line number, for a message."""
    return f"{quote(entry.text)} on line {entry.line}"


def inputs(path: Path, warn: Notify) -> list[str]:
    """Return a transcript's comments, input and copies of files, without its output."""
    transcript = Transcript.read(path)
    writer = Writer()
    playback = Playback(path.parent, transcript.release_rules, Audit(lambda _: None))
    guard_typed_lines(path, transcript, exchanges_of(transcript.entries, playback), warn)
    lines, *comments = transcript.comments
    entries = [
        Entry(entry.text, _map_facts(entry.facts, _file_copy_only)) for entry in transcript.entries
    ]
    for entry, entry_comments in zip(entries, comments, strict=True):
        lines += [*writer.lines(entry), *entry_comments]
    return [HEADER, *lines] if any(entry.facts for entry in entries) else lines


def update(path: Path, warn: Notify) -> list[str]:
    """Rewrite a transcript's file with today's output and format, and return lines that say so.

    Raises:
        InputError: If the update would lose input or a result, or the file cannot be written.
            The file is then unchanged.
    """
    old = Transcript.read(path)
    if _is_report_table(path.resolve(), old):
        raise InputError(
            f"{quote(path)} is one of the report's four tables, which are never regenerated. "
            "For a transcript of your own, copy it and change its first line."
        )
    playback = Playback(path.parent, audit=Audit(warn))
    entries = [
        entry._replace(facts=_map_facts(entry.facts, _for_reading_again)) for entry in old.entries
    ]
    opening, *exchanges = exchanges_of(entries, playback)
    if len(exchanges) < len(old.entries):
        raise InputError(
            f"{quote(path)} has input after LOGOFF, which an update would lose. Remove one of them."
        )
    pairs = [
        (entry, exchange.entry()) for entry, exchange in zip(old.entries, exchanges, strict=True)
    ]
    for before, after in pairs:
        _refuse_lost_result(path, before, after)
    guard_typed_lines(path, old, [opening, *exchanges], warn)
    lines = old.rewritten(opening.lines(), [after for _, after in pairs])
    for number, line in enumerate(lines, 1):
        if is_error(line):
            warn(f"line {number}: {line}")
    if _without_comments(Transcript("\n".join(lines), str(path))) == _without_comments(old):
        return [f"{path}: same"]
    try:
        write_atomically(path.resolve(), encoded(lines, old.line_end))
    except OSError as error:
        raise InputError(
            f"Cannot update {quote(path)}: {reason(error)}. It is unchanged; copy it elsewhere."
        ) from None
    for before, after in pairs:
        if _has_dropped_a_fact(before, after):
            warn(f"A #@ fact after {_place(before)} is of no use to it, and was left out.")
    old_copies = {name for before, _ in pairs for name in _copied_files(before.facts)}
    copies = dict.fromkeys(name for _, after in pairs for name in _copied_files(after.facts))
    added = (f"{path}: now holds a copy of '{name}'" for name in copies if name not in old_copies)
    return [*added, f"{path}: updated"]


def _has_dropped_a_fact(before: Entry, after: Entry) -> bool:
    """Return whether an old fact has no key in common with any of the new facts."""
    new_keys = {key for fact in after.facts for key in fact}
    return any(new_keys.isdisjoint(fact) for fact in before.facts)


def _map_facts(facts: Sequence[Fact], change: Callable[[Fact], Fact | None]) -> list[Fact]:
    """Apply `change` to each fact, including those nested in an EXEC's fact.

    A fact is dropped if `change` returns None, or if all its nested facts are dropped.
    """
    kept = []
    for fact in facts:
        if inner := inner_facts(fact):
            remaining = _map_facts(inner, change)
            kept.append(fact | {"facts": remaining} if remaining else None)
        else:
            kept.append(change(fact))
    return list(filter(None, kept))


def _file_copy_only(fact: Fact) -> Fact | None:
    """Return a fact's copy of a file without the parsed data, or None if it has no copy."""
    if "file" not in fact or "error" in fact:
        return None
    return {key: fact[key] for key in fact if key in ("file", "sheet", "note", "text", "cells")}


def _for_reading_again(fact: Fact) -> Fact | None:
    """Return a fact without its parsed flights, so that the file's copy is parsed again.

    The fact of an unreadable file is dropped, so that the file is tried again.
    """
    if "unreadable" in fact:
        return None
    return {key: fact[key] for key in fact if key != "understood"}


def _copied_files(facts: Sequence[Fact]) -> Iterator[str]:
    """Yield the name of each file of which the facts hold a copy."""
    for fact in facts:
        if _file_copy_only(fact):
            yield str(fact["file"])
        else:
            yield from _copied_files(inner_facts(fact))


def _refuse_lost_result(path: Path, before: Entry, after: Entry) -> None:
    """Raise InputError if an input that had a result now gives an error instead."""
    errors = [line for line in after.output if is_error(line)]
    lost = {line for line in before.output if line and not is_error(line)} - set(after.output)
    if lost and len(errors) > sum(map(is_error, before.output)):
        error = next((line for line in errors if line not in before.output), errors[-1])
        raise InputError(
            f"{quote(path)} is unchanged, as the result of {_place(before)} would become an "
            f"error. Fix the cause, or delete the old result. {error}"
        )


def _without_comments(transcript: Transcript) -> object:
    """Return everything in a transcript except the author's comments, for comparison."""
    facts = [entry.facts for entry in transcript.entries]
    return comparable(transcript.lines), transcript.is_from_this_release, facts


def _is_report_table(path: Path, transcript: Transcript) -> bool:
    """Return whether this is one of the bundled Tables E.1 to E.4, or a copy of one."""
    for name in REPORT_TABLES:
        original = Transcript.read(bundled_transcripts()[name])
        same_title = transcript.title == original.title
        if same_title and (path.stem.upper() == name or transcript.lines == original.lines):
            return True
    return False
