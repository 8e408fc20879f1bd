"""Finds lines that an author meant as input or comments, but did not mark with "> " or "#".

The transcript format reads such a line as output. Rewriting a transcript replaces its old output,
and would silently drop the line.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ...common.errors import InputError, quote
from ...common.files.text import Notify, ascii_only
from ...recording.transcript import NESTED_INPUT, Transcript, is_comment
from ..device import Exchange
from ..ready import READY
from ..registry import catalog
from ..session import LOGOFF_WORDS

# A > that is indented or follows a bullet, a list number or READY; or a look-alike of >.
_MISPLACED_INPUT_MARK = re.compile(
    r"\s*(\d+[.)]|[-*\u2022]|READY)?\s*([>\uff1e\u203a\u00bb]|&gt;|\$ )"
)
# Output that begins with # is recorded with exactly one blank before it.
_INDENTED_COMMENT = re.compile(r"(?! #)\s+#")
_COMMAND_WORDS = {*catalog().ready_words, *LOGOFF_WORDS, "ASP"}
# Digits or joined words, which suggest an answer rather than prose: 3 1 5 5, report-b, m.csv.
_ANSWER = re.compile(r"\d|\w[-./]\w")
# Only a matrix is printed as numbers with single blanks. Tables have two or more between columns.
_NUMBERS = re.compile(r"-?\d+( \d+)*")
# A table's row has wide gaps, and a sentence ends with a stop. A typed command has neither.
_TABLE_OR_PROSE = re.compile(r"\S  +\S|\w[.:]$")


class _DroppedLine(NamedTuple):
    """A line that a rewrite would drop, and whether a person seems to have typed it."""

    number: int
    text: str
    looks_typed: bool


def guard_typed_lines(
    path: Path, transcript: Transcript, exchanges: Sequence[Exchange], warn: Notify
) -> None:
    """Raise InputError if a rewrite would drop a line that looks like input or a comment.

    `exchanges` come from a replay of the transcript. A transcript that was never run has no old
    output, so each other dropped line in it gets a warning.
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
) -> Iterator[_DroppedLine]:
    """Yield the transcript's output lines that the replay did not print."""
    starts = [0, *(entry.line for entry in transcript.entries)]
    ends = [*(start - 1 for start in starts[1:]), len(transcript.lines)]
    for index, (start, end) in enumerate(zip(starts, ends, strict=True)):
        numbered = enumerate(transcript.lines[start:end], start + 1)
        recorded = {
            number: line.rstrip()
            for number, line in numbered
            if line.strip() and not is_comment(line)
        }
        # What follows LOGOFF was not replayed.
        today = exchanges[index].entry().output if index < len(exchanges) else []
        yield from _dropped_between_inputs(recorded, today, was_run=was_run)


def _dropped_between_inputs(
    recorded: dict[int, str], today: Sequence[str], *, was_run: bool
) -> Iterator[_DroppedLine]:
    """Yield one input's recorded lines (keyed by line number) that today's output lacks."""
    printed = set(today)
    prompt = today[-1] if today else READY
    has_prompt = prompt in recorded.values()
    is_exec = any(line.startswith(NESTED_INPUT) for line in today)
    previous = ""
    is_in_matrix = False
    for number, line in recorded.items():
        is_in_matrix = previous == "TIME MATRIX" or (is_in_matrix and line.startswith(" "))
        is_output = ascii_only(line) in printed or (is_exec and line.startswith(NESTED_INPUT))
        if not is_output:
            word = line.upper().split()[0]
            is_marked = bool(_MISPLACED_INPUT_MARK.match(line) or _INDENTED_COMMENT.match(line))
            may_be_output = has_prompt and _TABLE_OR_PROSE.search(line)
            is_command = word in _COMMAND_WORDS and not may_be_output
            is_remark = not has_prompt and word.startswith("#")
            is_numbers = not is_in_matrix and bool(_NUMBERS.fullmatch(line.strip()))
            is_answer = not was_run and prompt != READY and bool(_ANSWER.search(line))
            # Users type after the prompt, so a line in that position is suspect too.
            looks_typed = previous == prompt or any(
                (is_marked, is_command, is_remark, is_numbers, is_answer)
            )
            yield _DroppedLine(number, line.strip(), looks_typed)
        previous = line
