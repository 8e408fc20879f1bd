"""Blocks on a terminal, through rich. Nothing here is ever read as markup."""

import io
import os
from collections.abc import Iterable

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text as RichText

from ..formats.text import printable
from .blocks import Block, ClassicOrModern, Grid, Hint, Picture, Remark, Text, Verbatim, plain_lines

# rich takes about a millisecond a row; longer tables are printed as aligned lines.
_MAX_RICH_ROWS = 500
_LEAST_PROSE_WIDTH = 12


def wants_plain() -> bool:
    return bool(os.environ.get("NO_COLOR"))


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


class Screen:
    def __init__(self, classic: bool = False) -> None:
        self._classic = classic
        # rich's own handling of NO_COLOR leaves bold and dim in.
        self._console = _Console(
            color_system=None if wants_plain() else "auto",
            markup=False,
            emoji=False,
            highlight=False,
        )

        self._wraps = self._console.is_terminal and not classic

    def clear(self) -> None:
        self._console.clear()

    def rendered(self, blocks: Iterable[Block]) -> list[str]:
        """The lines that `show` would print, with their styles."""
        terminal, page = self._console.file, io.StringIO()
        self._console.file = page
        try:
            self.show(blocks)
        finally:
            self._console.file = terminal
        return page.getvalue().splitlines()

    def show(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            if isinstance(block, Text | Hint):
                self._prose(block.text, block.style)
            elif isinstance(block, Remark):
                self._prose(block.text, "cyan")
            elif self._classic or isinstance(block, Verbatim):
                self._lines(plain_lines(block))
            elif isinstance(block, ClassicOrModern):
                self.show(block.modern)
            elif isinstance(block, Picture):
                self._picture(block)
            else:
                self._table(block)

    def _prose(self, text: str, style: str) -> None:
        self._console.print(RichText(printable(text), style), soft_wrap=not self._wraps)

    def _lines(self, lines: Iterable[str]) -> None:
        for line in lines:
            print(printable(line), file=self._console.file)
        self._console.file.flush()

    def _picture(self, picture: Picture) -> None:
        for strokes in picture.draw(self._console.width):
            line = RichText.assemble(*((printable(text), style) for text, style in strokes))
            self._console.print(line, soft_wrap=True)

    def _table(self, grid: Grid) -> None:
        if not grid.rows:
            return
        widths = _least_widths(grid)
        # rich would cut numbers short to make them fit, and a terminal would break them.
        spacing = next((n for n in (2, 1) if self._fits(widths, n)), None)
        is_long = len(grid.rows) > _MAX_RICH_ROWS
        if (spacing is None or (is_long and spacing == 1)) and len(widths) > 2:
            for part in self._narrower_grids(grid, widths):
                self._table(part)
        elif spacing is None or is_long:
            self._lines(plain_lines(grid))
        else:
            self._rich_table(grid, spacing)

    def _narrower_grids(self, grid: Grid, widths: list[int]) -> list[Grid]:
        """The columns that fit, then the rest. Each part begins with the first column."""
        count = max((n for n in range(2, len(widths)) if self._fits(widths[:n], 2)), default=2)
        sides = grid.align.ljust(len(widths), "r")
        return [
            Grid(
                [grid.columns[n] for n in kept] if grid.columns else [],
                [[row[n] for n in kept] for row in grid.rows],
                "".join(sides[n] for n in kept),
            )
            for kept in (list(range(count)), [0, *range(count, len(widths))])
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
