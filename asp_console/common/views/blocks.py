"""Blocks: the pieces of a command's output, independent of the device that shows them.

A view describes its output once, as a list of blocks. `screen` draws them on a terminal, and
`plain_lines` turns them into text for a pipe or a recording. A style is a name that the library
rich knows, such as "bold red".

Three kinds of message accompany a result. A note says how the input was understood, and is
recorded. A warning concerns the circumstances of the run, and is not recorded. A hint is a tip
that only a terminal shows.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from ..files.text import printable

# One line of a picture: pieces of text, each with its style.
StyledLine = list[tuple[str, str]]


class Text(NamedTuple):
    """One line of text with a style. A terminal may wrap it between words."""

    text: str
    style: str = ""


class _NoteText(Text):
    """A note. It has its own class so that `note_as_warning` can recognise it."""


class Verbatim(NamedTuple):
    """Lines without any style. If `folds`, a terminal breaks overlong lines at a space."""

    lines: Sequence[str]
    folds: bool = False


class WarningLine(NamedTuple):
    """A warning. It appears as a comment in a pipe, and is left out of a recording."""

    text: str


class Hint(NamedTuple):
    """A tip for a person at a terminal. It is left out of pipes and recordings."""

    text: str
    style: str = "cyan"


class Grid(NamedTuple):
    """A table of text.

    Attributes:
        columns: The headings, or () for a table without a header.
        rows: The cells, row by row.
        align: A letter per column: "l" for left, or "r" for right, which is the default. The last
            column may have "w", for prose that a terminal may wrap.
    """

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str = ""


class Picture(NamedTuple):
    """A drawing in characters, for terminals only. `draw` returns its lines for a given width."""

    draw: Callable[[int], list[StyledLine]]


class ClassicOrModern(NamedTuple):
    """The same output in two forms: the lines of 1978, and the blocks for a modern terminal."""

    classic: Sequence[str]
    modern: Sequence["Block"]


class IfItFits(NamedTuple):
    """A table, and the blocks that replace it on a screen that is too narrow for it."""

    table: Grid
    narrower: Sequence["Block"]


Block = Text | Verbatim | WarningLine | Hint | Grid | Picture | ClassicOrModern | IfItFits


def error(message: object) -> Text:
    """Return the line that reports an error."""
    return Text(f"ERROR: {message}", "bold red")


def note(message: str) -> Text:
    """Return the line that shows a note."""
    return _NoteText(f"NOTE: {message}", "yellow")


def note_as_warning(block: Block) -> Block:
    """Turn a note into a warning, so that it is not recorded. Other blocks are unchanged."""
    return WarningLine(block.text) if isinstance(block, _NoteText) else block


def heading(text: str) -> Text:
    """Return a line in bold, such as the title of a table."""
    return Text(text, "bold")


def grid(columns: Sequence[str], rows: Iterable[Iterable[object]], align: str = "") -> Grid:
    """Build a table from values of any type, converted to text that is safe to display."""
    cells = [[printable(str(cell)).replace("\t", " ") for cell in row] for row in rows]
    return Grid(columns, cells, align)


def records_sheet(records: Sequence[Mapping[str, object]], columns: Sequence[str] = ()) -> Grid:
    """Build a table for CSV from JSON records. The columns default to the first record's keys."""

    def cell(value: object) -> object:
        if isinstance(value, list | tuple):
            return spaced(value)
        return "" if value is None else value

    columns = columns or list(records[0])
    return grid(columns, ([cell(record[column]) for column in columns] for record in records))


def spaced(items: Iterable[object]) -> str:
    """Join the items with spaces."""
    return " ".join(map(str, items))


def plain_lines(block: Block) -> Sequence[str]:
    """Return a block as unstyled text, with the columns of a table aligned."""
    if isinstance(block, Text | WarningLine):
        return [block.text]
    if isinstance(block, Verbatim):
        return block.lines
    if isinstance(block, ClassicOrModern):
        return block.classic
    if isinstance(block, Picture | Hint):
        return []
    return _aligned_lines(block.table if isinstance(block, IfItFits) else block)


def _aligned_lines(table: Grid) -> list[str]:
    rows = [table.columns, *table.rows] if table.columns else table.rows
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = table.align.ljust(len(widths), "r")
    return [
        "  ".join(
            cell.rjust(width) if side == "r" else cell.ljust(width)
            for cell, width, side in zip(row, widths, sides, strict=True)
        ).rstrip()
        for row in rows
    ]
