"""Presents the results of `replay --check` as lines of text, a mark sheet, JSON and CSV.

A *verdict* is the result for one file. With --against it includes the marks (see `marking`).
"""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...common.errors import counted
from ...common.views.blocks import Block, Grid, Text, Verbatim, grid, records_sheet, spaced
from ..framework import DONE, ERROR, FAILED, Result
from .checking import Check
from .marking import Mark, SolvedProblem

UNREADABLE = "unreadable"
# The word for verdict status in the closing count.
_STATUSES = {
    "same": "same",
    "differs": "different",
    "unverified": "unverified",
    UNREADABLE: "unreadable",
}


class Verdict(NamedTuple):
    """The result of checking one file.

    Attributes:
        status: "same", "differs", "unverified" or "unreadable".
        summary: The verdict in words.
        marks: A mark for each question of the key. It is empty if there is no key.
        reworded: The number of lines that pass but are worded differently.
        unverified: The number of results that the replay could not confirm.
    """

    file: str
    status: str
    summary: str
    marks: Sequence[Mark] = ()
    reworded: int = 0
    unverified: int = 0

    @property
    def score(self) -> int:
        return sum(mark.is_scored for mark in self.marks)

    @property
    def missed(self) -> dict[int, Mark]:
        """The marks that were not scored, by the number of their question."""
        return {number: mark for number, mark in enumerate(self.marks, 1) if not mark.is_scored}

    @property
    def exit_status(self) -> int:
        if self.status == UNREADABLE:
            return ERROR
        return DONE if self.status == "same" and not self.missed else FAILED


def check_blocks(verdict: Verdict, check: Check, *, shows_all: bool) -> list[Block]:
    """Return the lines to show as soon as a file is checked. `shows_all` stands for --diff."""
    lines = [*check.differences, *(check.rewordings if shows_all else ())]
    if not verdict.marks:
        return [Verbatim([*lines, f"{verdict.file}: {verdict.summary}"])]
    # When marking, the diffs of a whole class would bury the marks, so they need --diff.
    blocks: list[Block] = [Verbatim(lines)] if shows_all else []
    if verdict.summary != "same":
        pointer = " (--diff shows where)" if check.differences and not shows_all else ""
        blocks.append(Text(f"{verdict.file}: {verdict.summary}{pointer}"))
    for number, mark in verdict.missed.items():
        blocks.append(Text(f"{verdict.file} misses question {number}. {mark.reason}"))
    return blocks


def question_blocks(questions: Sequence[SolvedProblem]) -> list[Block]:
    """Return the list of the key's questions, which the marks refer to by number."""
    rows = (
        (number, question.entry.line, question.value, question.entry.text.strip() or "(RETURN)")
        for number, question in enumerate(questions, 1)
    )
    return [grid(["QUESTION", "KEY LINE", "VALUE", "INPUT"], rows, "rrrw"), Text("")]


def result_of(verdicts: Sequence[Verdict], questions: Sequence[SolvedProblem]) -> Result:
    """Return the closing lines, the data and the exit status of a check."""
    status = max(verdict.exit_status for verdict in verdicts)
    data: dict[str, Any] = {"ok": status == DONE}
    blocks: list[Block] = []
    if questions:
        data["questions"] = [
            {
                "question": number,
                "line": question.entry.line,
                "input": question.entry.text,
                "value": question.value,
            }
            for number, question in enumerate(questions, 1)
        ]
        has_warnings = any(verdict.summary != "same" or verdict.missed for verdict in verdicts)
        if has_warnings:
            blocks.append(Text(""))
        blocks.append(_mark_sheet(verdicts))
    if len(verdicts) > 1:
        blocks.append(Text(_tally(verdicts), "bold green" if status == DONE else "bold red"))
    data["transcripts"] = list(map(_json_record, verdicts))
    return Result(blocks, data, records_sheet(list(map(_csv_record, verdicts))), status)


def _mark_sheet(verdicts: Sequence[Verdict]) -> Grid:
    """Return a table with each file's status, score and missed questions."""
    rows = (
        (
            verdict.file,
            verdict.status,
            f"{verdict.score} of {len(verdict.marks)}",
            spaced(verdict.missed),
        )
        for verdict in verdicts
    )
    return grid(["FILE", "STATUS", "SCORE", "MISSED"], rows, "llrw")


def _tally(verdicts: Sequence[Verdict]) -> str:
    """Return the closing line, which counts the files by status."""
    counts = Counter(verdict.status for verdict in verdicts)
    parts = [f"{counts[status]} {word}" for status, word in _STATUSES.items() if counts[status]]
    tally = f"{counted(len(verdicts), 'transcript')}: {', '.join(parts)}"
    if verdicts[0].marks:
        tally += f"; {sum(not verdict.missed for verdict in verdicts)} with full marks"
    return f"{tally}."


def _common_fields(verdict: Verdict) -> dict[str, object]:
    """Return the fields of a verdict that both JSON and CSV have."""
    record: dict[str, object] = {"file": verdict.file, "status": verdict.status}
    if verdict.marks:
        record |= {"score": verdict.score, "out_of": len(verdict.marks)}
    return record | {
        "reworded": verdict.reworded,
        "unverified": verdict.unverified,
        "summary": verdict.summary,
    }


def _json_record(verdict: Verdict) -> dict[str, object]:
    marks = [
        {"question": number, "scored": mark.is_scored, "line": mark.line, "reason": mark.reason}
        for number, mark in enumerate(verdict.marks, 1)
    ]
    return _common_fields(verdict) | ({"marks": marks} if marks else {})


def _csv_record(verdict: Verdict) -> dict[str, object]:
    marks = {f"q{number}": int(mark.is_scored) for number, mark in enumerate(verdict.marks, 1)}
    return _common_fields(verdict) | marks
