"""`replay --check` and `replay --update`: a transcript against what its input gives today."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ...formats.catalog import REPORT_TABLES, bundled_transcripts
from ...formats.text import Notify, reason
from ...formats.writing import write_atomically
from ...model.errors import InputError, quote
from ...recording.journal import Playback
from ...recording.older import OLDER
from ...recording.transcript import Fact, Transcript, comparable
from .playing import exchanges_of, rerun

# difflib takes quadratic time, so a longer stretch of differences is cut.
_MAX_DIFF_LINES = 2_000


def differences(path: Path, warn: Notify) -> list[str]:
    """A unified diff, which is empty if the replay is the same."""
    transcript = Transcript.read(path)
    recorded, playback = comparable(transcript.lines), Playback(path.parent, transcript.assumed)
    now = comparable(rerun(transcript.entries, playback, warn))
    if recorded == now:
        return []
    if transcript.format is None:
        # Output saved from a pipe has no header, and may be the first release's.
        released = rerun(transcript.entries, playback._replace(assumed=OLDER[1]))
        if comparable(released) == recorded:
            return []
    return _diff(recorded, now, str(path))


def _diff(recorded: list[str], now: list[str], name: str) -> list[str]:
    import difflib

    pairs = enumerate(zip(recorded, now, strict=False))
    first = next((n for n, (old, new) in pairs if old != new), min(len(recorded), len(now)))
    end = first + _MAX_DIFF_LINES
    lines = list(difflib.unified_diff(recorded[:end], now[:end], name, "replay", lineterm=""))
    if end < max(len(recorded), len(now)):
        lines.append(f"Lines after {end} were not compared.")
    return lines


def update(path: Path, warn: Notify) -> list[str]:
    """Rewrites the transcript with today's output and format, and reports what was done."""
    transcript = Transcript.read(path)
    if _is_report_table(path.resolve(), transcript):
        raise InputError(
            f"{quote(path)} is one of the report's four tables, which are never regenerated. "
            "For a transcript of your own, copy it and change its first line."
        )
    entries = transcript.entries
    exchanges = exchanges_of(entries, Playback(path.parent), warn)
    if len(exchanges) <= len(entries):
        raise InputError(
            f"{quote(path)} has input after LOGOFF, which an update would lose. Remove one of them."
        )
    lines = transcript.with_run([line for each in exchanges for line in each.lines(facts=True)])
    updated = Transcript(lines)
    is_same = comparable(lines) == comparable(transcript.lines)
    if is_same and (updated.format, _facts(updated)) == (transcript.format, _facts(transcript)):
        return [f"{path}: same"]
    try:
        write_atomically(path.resolve(), "".join(line + "\n" for line in lines).encode())
    except OSError as error:
        raise InputError(
            f"Cannot update {quote(path)}: {reason(error)}. It is unchanged; copy it elsewhere."
        ) from None
    embedded = [
        name
        for entry, exchange in zip(entries, exchanges[1:], strict=True)
        for name in _copied_files(exchange.facts)
        if name not in _copied_files(entry.facts)
    ]
    copies = (f"{path}: now holds a copy of '{name}'" for name in dict.fromkeys(embedded))
    return [*copies, f"{path}: updated"]


def _facts(transcript: Transcript) -> list[Sequence[Fact]]:
    return [entry.facts for entry in transcript.entries]


def _copied_files(facts: object) -> Iterator[str]:
    """Also those that a transcript under EXEC read."""
    for fact in facts if isinstance(facts, list) else ():
        if isinstance(fact, dict):
            if "file" in fact and "error" not in fact:
                yield str(fact["file"])
            yield from _copied_files(fact.get("facts"))


def _is_report_table(path: Path, transcript: Transcript) -> bool:
    for name in REPORT_TABLES:
        original = Transcript.read(bundled_transcripts()[name])
        same_title = transcript.title == original.title
        if same_title and (path.stem.upper() == name or transcript == original):
            return True
    return False
