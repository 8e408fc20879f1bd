"""A transcript against what its input gives today, or against another; and its update."""

from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher, unified_diff
from pathlib import Path
from typing import NamedTuple

from ...formats.text import Notify, reason, write_atomically
from ...model.errors import InputError, counted, quote
from ...recording.journal import Audit, Ledger, Playback
from ...recording.older import OLDER, TODAY, Assumptions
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
    format_of,
    inner_facts,
    input_line,
    is_error,
)
from ...recording.wording import Translation, abridged, both_forms
from ..ready import exchanges_of

# difflib takes quadratic time, so a longer stretch of differences is cut.
_MAX_DIFF_LINES = 2_000


class Verdict(NamedTuple):
    lines: list[str]
    has_passed: bool


class _Trial:
    """One replay, with its output in the recording's words."""

    def __init__(
        self, transcript: Transcript, playback: Playback, replans: bool, strict: bool
    ) -> None:
        self.warnings: list[str] = []
        self.audit = Audit(self.warnings.append, replans=replans, is_strict=strict)
        self.assumed = playback.assumed
        opening, *exchanges = exchanges_of(transcript.entries, playback._replace(audit=self.audit))
        facts = (fact for exchange in exchanges for fact in exchange.journal.facts)
        self.has_searched = any(fact.keys() & {"search", "plan", "step"} for fact in facts)
        # On each line that was reworded or corrected since.
        self.remarks: list[str] = []
        lines = opening.lines()
        for entry, exchange in zip(transcript.entries, exchanges, strict=False):
            then, now, words = _output(entry), exchange.entry(), _words_of(entry, self.assumed)
            result = Translation(entry.text, then, now.output, words, exchange.journal.matrix)
            remarks = result.remarks + both_forms(*_changed(then, result.lines), "corrected")
            self.remarks += (f"line {entry.line}: {remark}" for remark in remarks)
            self.warnings += (f"line {entry.line}: {doubt}" for doubt in result.doubts)
            self.audit.taken += len(result.doubts)
            lines += [input_line(now.text), *result.lines]
        self.lines = comparable(lines)


def _words_of(entry: Entry, assumed: Assumptions) -> Assumptions:
    """An older EXEC printed a transcript that was older still in the words of that."""
    played = (format_of(str(fact.get("text")).split("\n")) for fact in entry.facts)
    return OLDER.get(next(played, None) or 0, assumed) if assumed != TODAY else assumed


def check(path: Path, ledger: Ledger, warn: Notify, *, strict: bool) -> Verdict:
    transcript = Transcript.read(path)
    recorded = comparable(transcript.lines)

    def tried(assumed: Assumptions, *, replans: bool = False, strict: bool = False) -> _Trial:
        return _Trial(transcript, Playback(path.parent, assumed, ledger=ledger), replans, strict)

    # Output saved from a pipe has no header, and may be of any release.
    any_release = [TODAY, *(each._replace(rewritten=()) for each in OLDER.values())]
    possible = [transcript.assumed] if transcript.format else any_release
    trials = (tried(assumed, replans=True, strict=strict) for assumed in possible)
    trial = next(trials)
    if trial.lines != recorded:
        trial = next((each for each in trials if each.lines == recorded), trial)
    for warning in trial.warnings:
        warn(warning)
    if trial.lines != recorded:
        return Verdict(_diff(recorded, trial.lines, str(path)), False)
    # Where a run under today's rules differs from a recording that has passed, a figure was
    # corrected since.
    today = trial.assumed.under_todays_rules() if trial.has_searched else trial.assumed
    for remark in (trial if today == trial.assumed else tried(today)).remarks:
        warn(remark)
    taken, refuted = trial.audit.taken, trial.audit.refuted
    if strict and (taken or refuted):
        return Verdict([f"{path}: {counted(taken + refuted, 'result')} not confirmed"], False)
    but = f", but with {counted(taken, 'result')} taken on the recording's word" if taken else ""
    return Verdict([f"{path}: same{but}"], True)


def _output(entry: Entry) -> list[str]:
    """Without the empty lines that an editor leaves at the end of a file."""
    return "\n".join(entry.output).rstrip("\n").split("\n") if any(entry.output) else []


def _changed(one: Sequence[str], other: Sequence[str]) -> tuple[list[str], list[str]]:
    """The lines of each that the other lacks in that place."""
    if len(one) != len(other):
        ones, others = set(one), set(other)
        return [x for x in one if x not in others], [x for x in other if x not in ones]
    pairs = [pair for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
    return [first for first, _ in pairs], [second for _, second in pairs]


def _diff(recorded: list[str], now: list[str], name: str) -> list[str]:
    pairs = enumerate(zip(recorded, now, strict=False))
    first = next((n for n, (old, new) in pairs if old != new), min(len(recorded), len(now)))
    end = first + _MAX_DIFF_LINES
    lines = list(unified_diff(recorded[:end], now[:end], name, "replay", lineterm=""))
    if end < max(len(recorded), len(now)):
        lines.append(f"Lines after {end} were not compared.")
    return lines


def against(path: Path, key_path: Path) -> Verdict:
    """Names the first input and each result that differ. A slip does not shift what follows."""
    answer, key = Transcript.read(path), Transcript.read(key_path)
    typed, asked = ([entry.text.strip() for entry in each.entries] for each in (answer, key))
    inputs, results = [], []
    for kind, a, a_end, k, k_end in SequenceMatcher(None, typed, asked, False).get_opcodes():
        given, wanted = answer.entries[a:a_end], key.entries[k:k_end]
        if kind != "equal":
            inputs.append(
                f"{path}: the first input that differs: {_place(given)}, where the key has "
                f"{_place(wanted)}"
            )
        for entry, own in zip(given, wanted, strict=False):
            if _output(entry) != _output(own):
                right, wrong = _changed(_output(own), _output(entry))
                results.append(f"{path}: the result of {_place([entry])} differs")
                results += abridged("     key", right) + abridged("  answer", wrong)
        results += (f"{path}: no result for the key's {_place([e])}" for e in wanted[len(given) :])
    if results and answer.assumed != key.assumed:
        results.append("They are of different releases. Give the older to replay --update first.")
    lines = [*inputs[:1], *results]
    return Verdict(lines or [f"{path}: agrees with {key_path}"], not lines)


def _place(entries: Sequence[Entry]) -> str:
    return f"{quote(entries[0].text)} on line {entries[0].line}" if entries else "none"


def inputs(path: Path) -> list[str]:
    """The comments and the input, with the files that it reads."""
    transcript, writer = Transcript.read(path), Writer()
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
    return comparable(transcript.lines), transcript.format, facts


def _is_report_table(path: Path, transcript: Transcript) -> bool:
    for name in REPORT_TABLES:
        original = Transcript.read(bundled_transcripts()[name])
        same_title = transcript.title == original.title
        if same_title and (path.stem.upper() == name or transcript.lines == original.lines):
            return True
    return False
