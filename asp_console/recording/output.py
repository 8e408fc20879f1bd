"""Sorts the lines that one input printed into lines of 1978, JSON, tables and sentences.

The *lines of 1978* are the prompts and results that the report's four programs printed. Each kind
of output is compared by its own rule (see `comparison`). Only the text is used, so recorded output
and today's output are sorted in the same way.
"""

import csv
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from .transcript import is_error, is_note

# How the prompts, echoes, traces and closing tables of the four programs begin. They never change.
_LINE_OF_1978 = re.compile(
    r"READY$|ENTER |OBJECTIVE=|TYPE 1 FOR |TIME MATRIX$|PASSENGERS :|GROUPING=|CAT= |MPS= "
    r"|INIT\. COND:|START FROM CAT\.|STAGE +\d+ FROM|OPTIMAL PARTITIONING|RUNWAY \d+(: TIME=|$)"
    r"|(LANDING ORDER|INITIAL SEQUENCE|OPTIMAL SEQUENCE|POSITION SHIFTING|PERCENT GAINS) +:"
)
# Only the four programs' questions are of 1978. LIVE's may be reworded, so they all count alike.
_LATER_QUESTION = re.compile(r"ENTER (?!TIME MATRIX|NOS\. OF |0TH |INITIAL SEQ|MAXIMUM POS|L0 )")
_ANY_LATER_QUESTION = "ENTER"
_ROW_OF_NUMBERS = re.compile(r"( +\d+)+")
_COLUMN_GAP = re.compile(r"(?<=\S) {2,}(?=\S)")
# Two blanks after a full stop separate sentences, not headings.
_HEADING_GAP = re.compile(r"(?<=[^\s.]) {2,}(?=\S)")
# An empty cell of CSV keeps its place, which one of an aligned table cannot be trusted to do.
_EMPTY_CSV_CELL = '""'
_CSV_HEADING = re.compile(r"[^,]+(,[^, ][^,]*)+(?<![.:])")

# The cells of one line.
Row = list[str]
# The headings, then the other rows.
Table = list[Row]


@dataclass
class Output:
    """The output of one input, without its notes and errors."""

    lines_of_1978: list[str] = field(default_factory=list)
    json_documents: list[object] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    sentences: list[str] = field(default_factory=list)

    @property
    def has_a_result(self) -> bool:
        """Whether the output has anything besides the lines of 1978."""
        return bool(self.json_documents or self.tables or self.sentences)


def sort_output(lines: Sequence[str]) -> Output:
    """Sort the lines by kind. Notes, errors and empty lines are left out."""
    output = Output()
    lines = [line for line in lines if line and not is_note(line) and not is_error(line)]
    position = 0
    while position < len(lines):
        position += _take_next_part(lines, position, output)
    return output


def split_cells(text: str) -> list[str]:
    """Split text into the cells that two or more blanks separate."""
    return _COLUMN_GAP.split(text.strip()) if text.strip() else []


def _take_next_part(lines: list[str], start: int, output: Output) -> int:
    """Add the part that begins at `start` to the output, and return its number of lines."""
    line = lines[start]
    if line == "TIME MATRIX":
        matrix = [line, *takewhile(_ROW_OF_NUMBERS.fullmatch, lines[start + 1 :])]
        output.lines_of_1978 += matrix
        return len(matrix)
    if _LINE_OF_1978.match(line):
        output.lines_of_1978.append(_ANY_LATER_QUESTION if _LATER_QUESTION.match(line) else line)
        return 1
    if line == "{" and "}" in lines[start:]:
        end = lines.index("}", start) + 1
        output.json_documents.append(_parse_json("\n".join(lines[start:end])))
        return end - start
    if _HEADING_GAP.search(line):
        output.tables.append(_aligned_table(lines[start:]))
    elif _CSV_HEADING.fullmatch(line):
        output.tables.append(_csv_table(lines[start:]))
    else:
        output.sentences += re.split(r"(?<=[.?!]) +(?=[A-Z0-9-])", line.strip())
        return 1
    return len(output.tables[-1])


def _parse_json(text: str) -> object:
    """Return the data, or the text itself if it is damaged, which then matches nothing."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text


def _csv_table(lines: Sequence[str]) -> Table:
    """Read rows for as long as they have as many cells as the first."""
    table: Table = []
    for line in lines:
        try:
            row = next(csv.reader([line]))
        except csv.Error:
            row = [line]
        if table and len(row) != len(table[0]):
            break
        table.append([cell or _EMPTY_CSV_CELL for cell in row])
    return table


def _aligned_table(lines: Sequence[str]) -> Table:
    """Read rows for as long as they leave a gap of two blanks between each pair of headings."""
    gaps = [range(gap.start(), gap.end() - 1) for gap in _COLUMN_GAP.finditer(lines[0])]
    # For each gap, the positions at which every row so far has two blanks.
    cuts = [list(gap) for gap in gaps]
    rows = [lines[0]]
    for line in lines[1:]:
        narrowed = [[at for at in cut if not line[at : at + 2].strip()] for cut in cuts]
        if _LINE_OF_1978.match(line) or not (_COLUMN_GAP.search(line) and all(narrowed)):
            break
        cuts = narrowed
        rows.append(line)
    starts = [0, *(cut[-1] for cut in cuts)]
    ends = [*starts[1:], None]
    spans = list(zip(starts, ends, strict=True))
    return [[row[start:end].strip() for start, end in spans] for row in rows]
