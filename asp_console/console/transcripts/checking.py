"""Checks a transcript: runs its input again, and compares the output with the recorded output.

A recording of this release must match to the character. Any other transcript must have the same
results, but may word them differently (see `recording.comparison`). Recorded output *holds* if it
passes this comparison. A result is *unverified* if the replay can neither confirm nor refute it, as
when a search was cut short by its time limit.
"""

from collections.abc import Sequence
from difflib import unified_diff
from pathlib import Path
from typing import NamedTuple

from ...common.errors import counted, quote
from ...common.files.text import Notify
from ...recording.comparison import changed_result
from ...recording.figures import without_shared
from ...recording.file_ledger import Ledger
from ...recording.journal import Audit, Playback
from ...recording.older import RELEASES_BY_FORMAT, TODAY, ReleaseRules, with_named_order
from ...recording.transcript import Entry, Transcript, comparable, input_line, is_note
from ..device import Exchange
from ..ready import exchanges_of

# difflib takes quadratic time, so a longer stretch of differences is cut.
_MAX_DIFF_LINES = 2_000
# A long corrected result is cut to its first lines and its last, which sum up a schedule.
_FIRST_SHOWN = 2
_LAST_SHOWN = 5


class Replayed(NamedTuple):
    """A recorded input, its replay, and whether the replay confirms the recorded output."""

    entry: Entry
    exchange: Exchange
    holds: bool


class Check(NamedTuple):
    """The verdict on one transcript.

    Attributes:
        has_passed: Whether the status is "same".
        status: "same", "differs" or, under a strict check, "unverified".
        summary: The verdict in words.
        differences: A diff of the output that fails, followed by the reasons why it fails.
        rewordings: A diff of the output that passes but is worded differently.
        reworded: The number of lines that pass but are worded differently.
        unverified: The number of results that the replay could not confirm.
        replayed: Each input with its replay, for marking.
    """

    has_passed: bool
    status: str
    summary: str
    differences: list[str]
    rewordings: list[str]
    reworded: int
    unverified: int
    replayed: list[Replayed]


class _Trial:
    """One replay of a transcript under one release's rules, compared input by input.

    Attributes:
        holds: Whether all the recorded output holds.
        reworded: The number of lines that hold but are worded differently.
        reasons: For each input whose results differ, a line that says how.
        with_differences: The recording, with today's output in place of the output that fails.
        with_rewordings: The recording, with today's output in place of the output that holds.
    """

    def __init__(self, transcript: Transcript, playback: Playback, *, strict: bool) -> None:
        self.release_rules = playback.release_rules
        self.warnings: list[str] = []
        self.audit = Audit(self.warnings.append, replans=True, is_strict=strict)
        self.replayed: list[Replayed] = []
        self.reworded = 0
        self.reasons: list[str] = []
        self._is_exact = transcript.is_from_this_release
        opening, *exchanges = exchanges_of(transcript.entries, playback._replace(audit=self.audit))
        self.with_differences: list[str] = []
        self.with_rewordings: list[str] = []
        self.holds = self._compare(transcript.opening, opening)
        for entry, exchange in zip(transcript.entries, exchanges, strict=False):
            holds = self._compare(entry, exchange)
            self.holds &= holds
            self.replayed.append(Replayed(entry, exchange, holds and not exchange.journal.refuted))
        # Input after LOGOFF is never read.
        self.holds &= len(exchanges) == len(transcript.entries)

    def _compare(self, entry: Entry, exchange: Exchange) -> bool:
        """Return whether one input's recorded output holds, and collect the lines for diffs."""
        current = exchange.entry()
        old = _without_trailing_blanks(entry.output)
        new = list(current.output)
        is_same = comparable(old) == comparable(new)
        holds = is_same or (not self._is_exact and self._results_hold(entry, exchange))
        typed = [] if exchange.text is None else [input_line(entry.text)]
        self.with_differences += [*typed, *(old if holds else new)]
        self.with_rewordings += [*typed, *(new if holds else old)]
        if holds and not is_same:
            self.reworded += max(map(len, without_shared(old, new)))
        return holds

    def _results_hold(self, entry: Entry, exchange: Exchange) -> bool:
        """Compare the results without their wording, and note the reason if they differ."""
        matrix = exchange.journal.matrix
        if self.release_rules.numbers_orders and matrix and _has_column_of_orders(entry):
            entry = entry._replace(output=[with_named_order(row, matrix) for row in entry.output])
        change = changed_result(entry, exchange.entry(), self.audit.names)
        if change and self.release_rules.is_replaced(entry.text):
            self.audit.unverified += 1
            self.warnings.append(
                f"line {entry.line}: {quote(entry.text)} works differently now, so its recorded "
                "result is unverified. replay --update gives today's."
            )
            return True
        if change:
            self.reasons.append(f"line {entry.line}: {change}.")
        return change is None


def check(path: Path, ledger: Ledger, warn: Notify, *, strict: bool) -> Check:
    """Check one transcript. With `strict`, a result that is unverified fails too."""
    transcript = Transcript.read(path)

    def replay(release_rules: ReleaseRules) -> _Trial:
        return _Trial(
            transcript, Playback(path.parent, release_rules, ledger=ledger), strict=strict
        )

    trial = replay(transcript.release_rules)
    if not trial.holds and transcript.format is None:
        # Output saved from a pipe has no header, and may be of any release.
        releases = (rules._replace(replaced_commands=None) for rules in RELEASES_BY_FORMAT.values())
        trial = next((older for older in map(replay, releases) if older.holds), trial)
    for warning in dict.fromkeys(trial.warnings):
        warn(warning)
    if trial.holds:
        _warn_of_corrections(trial, Playback(path.parent, ledger=ledger), warn)
    status, summary = _verdict(trial, strict)
    recorded = comparable(transcript.lines)
    differences = []
    if not trial.holds:
        differences = [*_diff(recorded, trial.with_differences, path), *trial.reasons]
    return Check(
        has_passed=status == "same",
        status=status,
        summary=summary,
        differences=differences,
        rewordings=_diff(recorded, trial.with_rewordings, path) if trial.reworded else [],
        reworded=trial.reworded,
        unverified=trial.audit.unverified,
        replayed=trial.replayed,
    )


def _verdict(trial: _Trial, strict: bool) -> tuple[str, str]:
    """Return the status, and the verdict in words."""
    unverified = trial.audit.unverified
    refuted = trial.audit.refuted
    if not trial.holds:
        return "differs", "differs"
    if strict and (unverified or refuted):
        return "unverified", f"{counted(unverified + refuted, 'result')} unverified"
    summary = "same"
    if trial.reworded:
        lines = counted(trial.reworded, "line")
        summary = f"same results, with {lines} worded differently (--diff shows them)"
    if unverified:
        summary += f", but {counted(unverified, 'result is', 'results are')} unverified"
    return "same", summary


def _warn_of_corrections(trial: _Trial, playback: Playback, warn: Notify) -> None:
    """Show the old and the new form of each result that today's rules compute differently."""
    facts = (fact for step in trial.replayed for fact in step.exchange.journal.facts)
    has_searched = any(fact.keys() & {"search", "plan", "step"} for fact in facts)
    if trial.release_rules.conventions == TODAY.conventions or not has_searched:
        return
    playback = playback._replace(
        release_rules=trial.release_rules.under_todays_rules(), audit=Audit(lambda _: None)
    )
    _, *exchanges = exchanges_of((step.entry for step in trial.replayed), playback)
    for (entry, old, _), new in zip(trial.replayed, exchanges, strict=False):
        recorded, corrected = without_shared(_result_lines(old), _result_lines(new))
        for label, lines in (("as recorded", recorded), ("as corrected since", corrected)):
            for line in _abridged(lines):
                warn(f"line {entry.line}: {label}: {line.strip()}")


def _result_lines(exchange: Exchange) -> list[str]:
    return [line for line in exchange.entry().output if not is_note(line)]


def _has_column_of_orders(entry: Entry) -> bool:
    return any(line.endswith("  SEQUENCE") for line in entry.output)


def _without_trailing_blanks(lines: Sequence[str]) -> list[str]:
    """Drop the empty lines that an editor leaves at the end of a file."""
    return "\n".join(lines).rstrip("\n").split("\n") if any(lines) else []


def _abridged(lines: Sequence[str]) -> Sequence[str]:
    if len(lines) > _FIRST_SHOWN + _LAST_SHOWN + 1:
        return [*lines[:_FIRST_SHOWN], "...", *lines[-_LAST_SHOWN:]]
    return lines


def _diff(recorded: list[str], replayed: list[str], path: Path) -> list[str]:
    """Return a unified diff between the recording and its replay."""
    current = comparable(replayed)
    pairs = enumerate(zip(recorded, current, strict=False))
    differing = (index for index, (old, new) in pairs if old != new)
    first_difference = next(differing, min(len(recorded), len(current)))
    end = first_difference + _MAX_DIFF_LINES
    lines = list(unified_diff(recorded[:end], current[:end], str(path), "replay", lineterm=""))
    if end < max(len(recorded), len(current)):
        lines.append(f"Lines after {end} are not shown.")
    return lines
