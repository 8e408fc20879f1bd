"""Blocks on a terminal, through rich. Nothing here is ever read as markup."""

import os
from collections.abc import Iterable

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text as RichText

from ..formats.text import printable
from .blocks import Block, ClassicOrModern, Grid, Picture, Remark, Text, Verbatim, plain_lines

# rich takes about a millisecond a row; longer tables are printed as aligned lines.
_MAX_RICH_ROWS = 500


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

    def show(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            if isinstance(block, Text):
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
        wrap = self._console.is_terminal and not self._classic
        self._console.print(RichText(printable(text), style), soft_wrap=not wrap)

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
        columns = list(zip(*([grid.columns] if grid.columns else []), *grid.rows, strict=True))
        widths = [max(map(cell_len, column)) for column in columns]
        sides = grid.align.ljust(len(columns), "r")
        if sides[-1] == "w":
            widths[-1] = min(widths[-1], 12)
        # rich would cut numbers short to make them fit.
        spacing = next((n for n in (2, 1) if self._fits(widths, n)), None)
        if spacing is None or len(grid.rows) > _MAX_RICH_ROWS:
            self._lines(plain_lines(grid))
            return
        table = Table(
            box=box.SIMPLE_HEAD if grid.columns else None,
            show_header=bool(grid.columns),
            show_edge=False,
            pad_edge=False,
            padding=(0, spacing - bool(grid.columns), 0, 0),
            header_style="bold cyan",
            border_style="dim",
        )
        for column, side in zip(columns, sides, strict=True):
            table.add_column(
                RichText(column[0]),
                justify="right" if side == "r" else "left",
                no_wrap=side != "w",
                overflow="fold",
            )
        for row in grid.rows:
            table.add_row(*map(RichText, row))
        self._console.print(table)

    def _fits(self, widths: list[int], spacing: int) -> bool:
        return sum(widths) + spacing * len(widths) <= self._console.width
