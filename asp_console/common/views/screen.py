"""Blocks on a terminal, through rich. Nothing here is ever read as markup."""

import os
import re
import shutil
from collections.abc import Iterable, Iterator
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
    Picture,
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


def wants_plain() -> bool:
    return bool(os.environ.get("NO_COLOR"))


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


class _Fitted(NamedTuple):
    """A table that fits the screen with these blanks between its columns; 0 for aligned lines."""

    grid: Grid
    spacing: int


class Section(NamedTuple):
    """Lines as they are printed, with their styles. Each page of a table needs its `head`."""

    head: list[str]
    body: list[str]


_Piece = Text | Hint | Verbatim | Picture | _Fitted


class Screen:
    """`classic` shows the lines of 1978 in place of tables and pictures."""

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
            # rich takes every such terminal to have 80 columns.
            self._console.width, self._console.height = shutil.get_terminal_size()

    def clear(self) -> None:
        self._console.clear()

    def show(self, blocks: Iterable[Block]) -> None:
        for piece in self._pieces(blocks):
            self._draw(piece)

    def sections(self, blocks: Iterable[Block]) -> Iterator[Section]:
        """What `show` would print. Headings just above a table belong to its head."""
        titles: list[str] = []
        for piece in self._pieces(blocks):
            with self._console.capture() as capture:
                self._draw(piece)
            lines = capture.get().splitlines()
            if isinstance(piece, Text) and piece == heading(piece.text):
                titles += lines
                continue
            if isinstance(piece, _Fitted) and piece.grid.columns:
                # rich draws a rule below the columns' names.
                head = 2 if piece.spacing else 1
                yield Section(titles + lines[:head], lines[head:])
            else:
                yield Section([], titles + lines)
            titles = []
        yield Section([], titles)

    def _pieces(self, blocks: Iterable[Block]) -> Iterator[_Piece]:
        for block in blocks:
            if isinstance(block, WarningLine):
                yield Text(block.text, "cyan")
            elif isinstance(block, ClassicOrModern) and self.classic:
                yield Verbatim(block.classic, folds=True)
            elif isinstance(block, ClassicOrModern):
                yield from self._pieces(block.modern)
            elif isinstance(block, Grid):
                yield from [_Fitted(block, 0)] if self.classic else self._fitted(block)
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
        elif piece.spacing:
            self._rich_table(*piece)
        else:
            self._lines(plain_lines(piece.grid), folds=True)

    def _lines(self, lines: Iterable[str], folds: bool) -> None:
        lines, width = map(printable, lines), self._console.width
        if folds and self._console.is_terminal:
            lines = (part for line in lines for part in _folded(line, width))
        self._console.print(Segments(Segment(line + "\n") for line in lines), crop=False)

    def _fitted(self, grid: Grid) -> list[_Fitted]:
        """rich would cut numbers short to make a wide table fit, so that is shown in parts."""
        if not grid.rows:
            return []
        widths = _least_widths(grid)
        is_large = len(grid.rows) * len(widths) > _MAX_RICH_CELLS
        for spacing in (2,) if is_large else (2, 1):
            if self._fits(widths, spacing):
                return [_Fitted(grid, 0 if is_large else spacing)]
        # Each part begins with the first column.
        parts = [[0]]
        for column in range(1, len(widths)):
            if parts[-1][1:] and not self._fits([widths[n] for n in [*parts[-1], column]], 2):
                parts.append([0])
            parts[-1].append(column)
        are_drawn = [not is_large and self._fits([widths[n] for n in part], 2) for part in parts]
        return [
            _Fitted(_columns_of(grid, part), 2 if is_drawn else 0)
            for part, is_drawn in zip(parts, are_drawn, strict=True)
        ]

    def _rich_table(self, grid: Grid, spacing: int) -> None:
        titles = grid.columns or grid.rows[0]
        table = Table(
            box=box.SIMPLE_HEAD if grid.columns else None,
            show_header=bool(grid.columns),
            show_edge=False,
            pad_edge=False,
            # A box puts a blank between the columns itself.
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
    rows = [grid.columns, *grid.rows] if grid.columns else grid.rows
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    if grid.align[len(widths) - 1 :] == "w":
        widths[-1] = min(widths[-1], _LEAST_PROSE_WIDTH)
    return widths


def _columns_of(grid: Grid, kept: list[int]) -> Grid:
    """Without the rows that have nothing in these columns."""
    rows = [[row[n] for n in kept] for row in grid.rows]
    return Grid(
        [grid.columns[n] for n in kept] if grid.columns else [],
        [row for row in rows if "".join(row[1:]).strip()] or rows,
        "".join(grid.align[n : n + 1] or "r" for n in kept),
    )


def _folded(line: str, width: int) -> list[str]:
    """A terminal would break the line in the middle of a number."""
    if cell_len(line) <= width:
        return [line]
    parts = [""]
    for field in _FIELD.findall(line):
        if parts[-1] and cell_len(parts[-1] + field) > width:
            parts.append(_INDENT + field.lstrip())
        else:
            parts[-1] += field
    return parts
