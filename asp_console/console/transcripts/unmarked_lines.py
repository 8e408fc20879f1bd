"""Finds a line that an author typed, but that the format reads as output.

Rewriting a transcript drops its old output, and would drop such a line with it.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ...common.errors import InputError, quote
from ...common.files.text import Notify, ascii_only
from ...recording.transcript import Transcript, is_comment
from ..device import Exchange
from ..ready import READY
from ..registry import catalog
from ..session import LOGOFF_WORDS

# The mark of input or a look-alike, after blanks, a list's number or bullet, or a prompt.
_MARK = re.compile(r"\s*(\d+[.)]|[-*\u2022]|READY)?\s*([>\uff1e\u203a\u00bb]|&gt;|\$ )")
# Output that begins with # is recorded with exactly one blank before it.
_INDENTED_COMMENT = re.compile(r"(?! #)\s+#")
_COMMAND_WORDS = {*catalog().ready_words, *LOGOFF_WORDS, "ASP"}
# What an answer to a program's question has, and plain words lack: 3 1 5 5, report-b, m.csv.
_ANSWER = re.compile(r"\d|\w[-./]\w")


class _Dropped(NamedTuple):
    number: int
    text: str
    looks_typed: bool


def guard_typed_lines(
    path: Path, transcript: Transcript, exchanges: Sequence[Exchange], warn: Notify
) -> None:
    """Raise InputError for the first such line. `exchanges` are those of a replay.

    A transcript that was never run has no old output, so any other line that goes gets a warning.
    """
    was_run = READY in map(str.rstrip, transcript.lines)
    dropped = list(_dropped_lines(transcript, exchanges, was_run=was_run))
    for number, text, looks_typed in dropped:
        if looks_typed:
            raise InputError(
                f"{quote(path)} is unchanged: line {number}, {quote(text)}, looks like input or a "
                "comment, but would be dropped as old output. Begin the line with '> ' or '#', "
                "with nothing before that, or delete it."
            )
    if not was_run:
        for number, text, _ in dropped:
            warn(f"line {number}: {quote(text)} begins with neither '> ' nor '#', and is left out.")


def _dropped_lines(
    transcript: Transcript, exchanges: Sequence[Exchange], *, was_run: bool
) -> Iterator[_Dropped]:
    starts = [0, *(entry.line for entry in transcript.entries)]
    ends = [*(start - 1 for start in starts[1:]), len(transcript.lines)]
    for place, (start, end) in enumerate(zip(starts, ends, strict=True)):
        numbered = enumerate(transcript.lines[start:end], start + 1)
        recorded = {n: x.rstrip() for n, x in numbered if x.strip() and not is_comment(x)}
        # What follows LOGOFF was not replayed.
        today = exchanges[place].entry().output if place < len(exchanges) else []
        yield from _dropped_between_inputs(recorded, today, was_run=was_run)


def _dropped_between_inputs(
    recorded: dict[int, str], today: Sequence[str], *, was_run: bool
) -> Iterator[_Dropped]:
    """Yield the lines that today's output lacks. Output ends with a prompt, where users type."""
    printed = set(today)
    prompt = today[-1] if today else READY
    has_prompt = prompt in recorded.values()
    is_exec = any(line.startswith(">>") for line in today)
    previous = ""
    for number, line in recorded.items():
        is_output = ascii_only(line) in printed or (is_exec and line.startswith(">>"))
        if not is_output:
            word = line.upper().split()[0]
            is_marked = bool(_MARK.match(line) or _INDENTED_COMMENT.match(line))
            is_command = not has_prompt and (word in _COMMAND_WORDS or word.startswith("#"))
            is_answer = not was_run and prompt != READY and bool(_ANSWER.search(line))
            looks_typed = previous == prompt or is_marked or is_command or is_answer
            yield _Dropped(number, line.strip(), looks_typed)
        previous = line
