"""What there is to show, said once for every device: a pipe, a transcript or a screen."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from ..files.text import printable

# A line of a picture: pieces of text, each with a rich style.
Strokes = list[tuple[str, str]]


class Text(NamedTuple):
    """One line. A screen may wrap it between words."""

    text: str
    style: str = ""


class _NoteText(Text):
    """How the input was understood."""


class Verbatim(NamedTuple):
    """Lines without style. If `folds`, a screen breaks those that are too long at a blank."""

    lines: Sequence[str]
    folds: bool = False


class WarningLine(NamedTuple):
    """About the run rather than of it: a comment in a pipe, and absent from a recording."""

    text: str


class Hint(NamedTuple):
    """For a person at a terminal. Neither a pipe nor a recording has it."""

    text: str
    style: str = "cyan"


class Grid(NamedTuple):
    """A table. `align` has an l or r per column; a last w is prose that a screen may wrap."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str = ""


class Picture(NamedTuple):
    """Drawn on a screen only, for the width that it has."""

    draw: Callable[[int], list[Strokes]]


class ClassicOrModern(NamedTuple):
    """The 1978 lines, and what a modern screen shows in their place."""

    classic: Sequence[str]
    modern: Sequence["Block"]


Block = Text | Verbatim | WarningLine | Hint | Grid | Picture | ClassicOrModern


def error(message: object) -> Text:
    return Text(f"ERROR: {message}", "bold red")


def note(message: str) -> Text:
    return _NoteText(f"NOTE: {message}", "yellow")


def note_as_warning(block: Block) -> Block:
    return WarningLine(block.text) if isinstance(block, _NoteText) else block


def heading(text: str) -> Text:
    return Text(text, "bold")


def grid(columns: Sequence[str], rows: Iterable[Iterable[object]], align: str = "") -> Grid:
    cells = [[printable(str(cell)).replace("\t", " ") for cell in row] for row in rows]
    return Grid(columns, cells, align)


def records_sheet(records: Sequence[Mapping[str, object]], columns: Sequence[str] = ()) -> Grid:
    """JSON records as a table for CSV."""

    def cell(value: object) -> object:
        return spaced(value) if isinstance(value, list | tuple) else "" if value is None else value

    columns = columns or list(records[0])
    return grid(columns, ([cell(record[column]) for column in columns] for record in records))


def spaced(items: Iterable[object]) -> str:
    return " ".join(map(str, items))


def plain_lines(block: Block) -> Sequence[str]:
    if isinstance(block, Text | WarningLine):
        return [block.text]
    if isinstance(block, Verbatim):
        return block.lines
    if isinstance(block, ClassicOrModern):
        return block.classic
    if isinstance(block, Picture | Hint):
        return []
    rows = [block.columns, *block.rows] if block.columns else block.rows
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = block.align.ljust(len(widths), "r")
    return [
        "  ".join(
            cell.rjust(width) if side == "r" else cell.ljust(width)
            for cell, width, side in zip(row, widths, sides, strict=True)
        ).rstrip()
        for row in rows
    ]
