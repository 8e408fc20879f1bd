"""Draws blocks on a terminal, with the library rich.

rich's markup is turned off, so users' text is always shown literally.
"""

import os
import re
import shutil
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.segment import Segment, Segments
from rich.table import Table
from rich.text import Text as RichText

from ..files.text import printable
from .blocks import (
    Block,
    ClassicOrModern,
    Grid,
    Hint,
    IfItFits,
    Picture,
    StyledLine,
    Text,
    Verbatim,
    WarningLine,
    heading,
    plain_lines,
)

# rich takes about a millisecond for ten cells; larger tables are printed as aligned lines.
_MAX_RICH_CELLS = 5_000
# A word, or a name with its value, as in "COST=  124000". Folding keeps it whole.
_FIELD = re.compile(r"\s*(?:\S+= +)?\S+")
_INDENT = "    "
_LEAST_PROSE_WIDTH = 12
# The spaces between a table's columns. With _PLAIN_LINES, it is printed without rich's layout.
_USUAL_SPACING = 2
_TIGHT_SPACING = 1
_PLAIN_LINES = 0


def wants_plain() -> bool:
    """Return whether the environment variable NO_COLOR asks for output without styles."""
    return bool(os.environ.get("NO_COLOR"))


def line_width(line: StyledLine) -> int:
    """Return the columns that a line takes on a terminal, where some characters take two."""
    return sum(cell_len(text) for text, _ in line)


class _Console(Console):
    """A rich console that lets the program handle a closed pipe, instead of exiting."""

    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


class _Fitted(NamedTuple):
    """A table, and the spaces between its columns with which it fits the screen."""

    grid: Grid
    spacing: int


class Section(NamedTuple):
    """Rendered lines for the pager, including their escape codes for styles.

    Attributes:
        titles: The lines above a table, which are shown once, on the page of its first row.
        head: The header of a table, which every page of the table repeats.
        body: The other lines, grouped so that the lines of one wrapped row stay together.
    """

    titles: list[str]
    head: list[str]
    body: list[list[str]]


# A block that is ready to be drawn.
_Piece = Text | Hint | Verbatim | Picture | _Fitted


class Screen:
    """The terminal. If `classic`, it shows the lines of 1978 in place of tables and pictures."""

    def __init__(self, classic: bool = False) -> None:
        self.classic = classic
        # rich's own handling of NO_COLOR leaves bold and dim in.
        self._console = _Console(
            color_system=None if wants_plain() else "auto",
            markup=False,
            emoji=False,
            highlight=False,
        )
        if self._console.is_dumb_terminal:
            # rich would assume 80 columns for any terminal with TERM=dumb.
            self._console.width, self._console.height = shutil.get_terminal_size()

    def clear(self) -> None:
        self._console.clear()

    def show(self, blocks: Iterable[Block]) -> None:
        """Print the blocks."""
        for piece in self._pieces(blocks):
            self._draw(piece)

    def sections(self, blocks: Iterable[Block]) -> Iterator[Section]:
        """Yield the lines that `show` would print, divided into sections for the pager.

        Headings directly above a table become the table's titles.
        """
        titles: list[str] = []
        for piece in self._pieces(blocks):
            rows = self._rendered_rows(piece)
            if isinstance(piece, Text) and piece == heading(piece.text):
                titles += chain(*rows)
                continue
            if isinstance(piece, _Fitted) and piece.grid.columns:
                # rich draws a rule below the columns' names.
                header_rows = 1 if piece.spacing == _PLAIN_LINES else 2
                yield Section(titles, list(chain(*rows[:header_rows])), rows[header_rows:])
            else:
                yield Section([], [], [[title] for title in titles] + rows)
            titles = []
        yield Section([], [], [[title] for title in titles])

    def _rendered_rows(self, piece: _Piece) -> list[list[str]]:
        """Return the lines that drawing a piece prints, with those of one wrapped row together."""
        if isinstance(piece, Verbatim):
            return self._parts_of_lines(piece.lines, piece.folds)
        if isinstance(piece, _Fitted) and piece.spacing == _PLAIN_LINES:
            return self._parts_of_lines(plain_lines(piece.grid), folds=True)
        with self._console.capture() as capture:
            self._draw(piece)
        # Only a table's last column wraps, so a row goes on in a line that is blank before it.
        margin = sum(_least_widths(piece.grid)[:-1]) if isinstance(piece, _Fitted) else 0
        rows: list[list[str]] = []
        for line in capture.get().splitlines():
            if rows and margin and RichText.from_ansi(line).plain.startswith(" " * margin):
                rows[-1].append(line)
            else:
                rows.append([line])
        return rows

    def _pieces(self, blocks: Iterable[Block]) -> Iterator[_Piece]:
        """Yield what is to be drawn for the blocks, in this screen's mode and width."""
        for block in blocks:
            if isinstance(block, WarningLine):
                yield Text(block.text, "cyan")
            elif isinstance(block, ClassicOrModern) and self.classic:
                yield Verbatim(block.classic, folds=True)
            elif isinstance(block, ClassicOrModern):
                yield from self._pieces(block.modern)
            elif isinstance(block, IfItFits):
                is_split = len(self._fitted(block.table)) > 1
                yield from self._pieces(block.narrower if is_split else [block.table])
            elif isinstance(block, Grid) and self.classic:
                yield _Fitted(block, _PLAIN_LINES)
            elif isinstance(block, Grid):
                yield from self._fitted(block)
            elif not (self.classic and isinstance(block, Picture)):
                yield block

    def _draw(self, piece: _Piece) -> None:
        console = self._console
        if isinstance(piece, Text | Hint):
            text = RichText(printable(piece.text), piece.style)
            console.print(text, soft_wrap=not console.is_terminal)
        elif isinstance(piece, Picture):
            for strokes in piece.draw(console.width):
                line = RichText.assemble(*((printable(text), style) for text, style in strokes))
                console.print(line, soft_wrap=True)
        elif isinstance(piece, Verbatim):
            self._lines(piece.lines, piece.folds)
        elif piece.spacing == _PLAIN_LINES:
            self._lines(plain_lines(piece.grid), folds=True)
        else:
            self._rich_table(piece.grid, piece.spacing)

    def _lines(self, lines: Iterable[str], folds: bool) -> None:
        """Print unstyled lines. If `folds`, break overlong lines on a terminal."""
        parts = chain.from_iterable(self._parts_of_lines(lines, folds))
        self._console.print(Segments(Segment(part + "\n") for part in parts), crop=False)

    def _parts_of_lines(self, lines: Iterable[str], folds: bool) -> list[list[str]]:
        """Return each line in printable form, as the parts into which it is broken."""
        if folds and self._console.is_terminal:
            width = self._console.width
            return [_folded(printable(line), width) for line in lines]
        return [[printable(line)] for line in lines]

    def _fitted(self, grid: Grid) -> list[_Fitted]:
        """Fit a table to the screen's width, by splitting it into several tables if necessary.

        rich would instead shorten the cells, and so cut digits off the numbers.
        """
        if not grid.rows:
            return []
        widths = _least_widths(grid)
        is_large = len(grid.rows) * len(widths) > _MAX_RICH_CELLS
        if self._fits(widths, _USUAL_SPACING):
            return [_Fitted(grid, _PLAIN_LINES if is_large else _USUAL_SPACING)]
        if not is_large and self._fits(widths, _TIGHT_SPACING):
            return [_Fitted(grid, _TIGHT_SPACING)]

        def columns_fit(columns: list[int]) -> bool:
            return self._fits([widths[column] for column in columns], _USUAL_SPACING)

        # Each part repeats the first column, which identifies the rows, and has at least one more.
        parts = [[0]]
        for column in range(1, len(widths)):
            if len(parts[-1]) > 1 and not columns_fit([*parts[-1], column]):
                parts.append([0])
            parts[-1].append(column)
        tables = []
        for columns in parts:
            spacing = _USUAL_SPACING if not is_large and columns_fit(columns) else _PLAIN_LINES
            tables.append(_Fitted(_columns_of(grid, columns), spacing))
        return tables

    def _rich_table(self, grid: Grid, spacing: int) -> None:
        """Print a table with rich, with `spacing` spaces between its columns."""
        titles = grid.columns or grid.rows[0]
        table = Table(
            box=box.SIMPLE_HEAD if grid.columns else None,
            show_header=bool(grid.columns),
            show_edge=False,
            pad_edge=False,
            # A box adds one space between the columns by itself.
            padding=(0, spacing - 1 if grid.columns else spacing, 0, 0),
            header_style="bold cyan",
            border_style="dim",
        )
        for title, side in zip(titles, grid.align.ljust(len(titles), "r"), strict=True):
            table.add_column(
                RichText(title),
                justify="right" if side == "r" else "left",
                no_wrap=side != "w",
                overflow="fold",
            )
        for row in grid.rows:
            table.add_row(*map(RichText, row))
        self._console.print(table)

    def _fits(self, widths: list[int], spacing: int) -> bool:
        return sum(widths) + spacing * len(widths) <= self._console.width


def _least_widths(grid: Grid) -> list[int]:
    """Return the width that each column needs. A last column of prose may be wrapped."""
    rows = [grid.columns, *grid.rows] if grid.columns else grid.rows
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    if grid.align[len(widths) - 1 :] == "w":
        widths[-1] = min(widths[-1], _LEAST_PROSE_WIDTH)
    return widths


def _columns_of(grid: Grid, kept: list[int]) -> Grid:
    """Return a table of the `kept` columns, without the rows that are empty in them."""
    rows = [[row[column] for column in kept] for row in grid.rows]
    return Grid(
        [grid.columns[column] for column in kept] if grid.columns else [],
        [row for row in rows if "".join(row[1:]).strip()] or rows,
        "".join(grid.align[column : column + 1] or "r" for column in kept),
    )


def _folded(line: str, width: int) -> list[str]:
    """Break an overlong line between fields, and indent the continuations.

    The terminal itself would break the line anywhere, even in the middle of a number.
    """
    if cell_len(line) <= width:
        return [line]
    parts = [""]
    for field in _FIELD.findall(line):
        if parts[-1] and cell_len(parts[-1] + field) > width:
            parts.append(_INDENT + field.lstrip())
        else:
            parts[-1] += field
    return parts
