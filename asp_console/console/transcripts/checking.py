"""A transcript against what its input gives today, or against another; and its update."""

from collections.abc import Sequence
from difflib import SequenceMatcher, unified_diff
from pathlib import Path
from typing import NamedTuple

from ...formats.text import Notify
from ...model.errors import counted, quote
from ...recording.journal import Audit, Ledger, Playback
from ...recording.older import OLDER, TODAY, Assumptions
from ...recording.transcript import (
    Entry,
    Transcript,
    comparable,
    format_of,
    input_line,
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
