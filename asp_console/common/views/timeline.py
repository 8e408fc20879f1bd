"""Draws the landings on each runway against time, in plain characters.

Each runway is a lane: a line of text with a symbol at the time of each landing. A timeline that is
too long for the screen continues in further bands below, each with all the lanes. Colour only
repeats what the characters say, so the picture also works without it.
"""

import math
import re
import string
from collections.abc import Sequence
from itertools import pairwise

from ..matrix import Matrix
from ..units import TimeFormatter, format_time
from .blocks import Picture, StyledLine

# A landing: its time, its lane (from 0) and its category.
_Landing = tuple[int, int, int]
# One character of the picture, and its style.
_Cell = tuple[str, str]

_COLOURS = ("cyan", "yellow", "magenta", "green", "blue", "red")
_SYMBOLS = string.digits + string.ascii_lowercase + string.ascii_uppercase
_OPEN = ("-", "dim")
_CLOSED = ("#", "dim")
_SEVERAL_LANDINGS = ("*", "bold")
_MAX_LINES = 8
_MAX_LANE_NAME = 12
_MIN_BAND_WIDTH = 10


def timeline(
    matrix: Matrix,
    lane_names: Sequence[str],
    landings: Sequence[_Landing],
    origin: int = 0,
    label: TimeFormatter = None,
    closures: Sequence[Sequence[tuple[int, int]]] = (),
    *,
    explains_numbers: bool = True,
) -> Picture:
    """Return a picture of the landings, drawn to scale.

    Args:
        matrix: Supplies the categories' names.
        lane_names: The title of each lane.
        landings: The time, the lane (from 0) and the category of each landing.
        origin: The time at the left edge.
        label: Formats the times below each band.
        closures: For each lane, the start and the end of each period in which it is closed.
        explains_numbers: Whether the legend names the categories that are drawn as their numbers.
    """

    def draw(width: int) -> list[StyledLine]:
        if not landings:
            return []
        titles = [f"{name[-_MAX_LANE_NAME:]} |" for name in lane_names]
        margin = max(map(len, titles))
        band_width = max(width - margin - 1, _MIN_BAND_WIDTH)
        span = max(time for time, _, _ in landings) - origin
        last_column = _band_count(landings, len(titles), span, band_width) * band_width - 1
        symbols = _symbols(matrix)
        lanes = fill_lanes(symbols, span, last_column)

        lines: list[StyledLine] = []
        for first in range(0, last_column, band_width):
            end = first + band_width
            for title, lane in zip(titles, lanes, strict=True):
                lines.append([(title.rjust(margin), "dim"), *lane[first:end]])
            first_time = format_time(origin + span * first // last_column, label)
            last_time = format_time(origin + span * (end - 1) // last_column, label)
            lines.append([(" " * margin + _axis(first_time, last_time, band_width), "dim")])

        used_symbols = {
            category: symbols[category]
            for _, _, category in landings
            if explains_numbers or symbols[category] != str(category)
        }
        used_cells = {cell for lane in lanes for cell in lane}
        return lines + _legend(matrix, used_symbols, used_cells, width)

    def fill_lanes(symbols: dict[int, str], span: int, last_column: int) -> list[StyledLine]:
        """Return the cells of each whole lane, before it is cut into bands."""

        def column_of(time: int) -> int:
            return (time - origin) * last_column // (span or 1)

        lanes: list[StyledLine] = [[_OPEN] * (last_column + 1) for _ in lane_names]
        for cells, periods in zip(lanes, closures, strict=False):
            for start, end in periods:
                first = max(column_of(start), 0)
                last = min(column_of(end - 1), last_column)
                for column in range(first, last + 1):
                    cells[column] = _CLOSED
        for time, lane, category in landings:
            column = column_of(time)
            if lanes[lane][column] in (_OPEN, _CLOSED):
                lanes[lane][column] = (symbols[category], _category_style(category))
            else:
                lanes[lane][column] = _SEVERAL_LANDINGS
        return lanes

    return Picture(draw)


def _category_style(category: int) -> str:
    return f"bold {_COLOURS[(category - 1) % len(_COLOURS)]}"


def _symbols(matrix: Matrix) -> dict[int, str]:
    """Return each category's character: its name if all are single letters, or else its number.

    Numbers from 10 on are written as letters.
    """
    names = {category: matrix.name(category).removesuffix(" dep") for category in matrix.categories}
    if all(re.fullmatch("[A-Za-z]", name) for name in names.values()):
        return names
    return {category: _SYMBOLS[category] for category in matrix.categories}


def _band_count(landings: Sequence[_Landing], lanes: int, span: int, band_width: int) -> int:
    """Return enough bands to give each landing its own column, but keep within _MAX_LINES."""
    by_lane = sorted((lane, time) for time, lane, _ in landings)
    gaps = [
        next_time - time
        for (lane, time), (next_lane, next_time) in pairwise(by_lane)
        if lane == next_lane and next_time > time
    ]
    columns_needed = span // min(gaps, default=span or 1) + 1
    # A band has a line per lane, and a line of times.
    max_bands = max(_MAX_LINES // (lanes + 1), 1)
    return min(math.ceil(columns_needed / band_width), max_bands)


def _axis(first_time: str, last_time: str, width: int) -> str:
    """Return the line below a band: its first time and, if there is room, its last."""
    if len(first_time) + len(last_time) >= width:
        return first_time
    return first_time + last_time.rjust(width - len(first_time))


def _legend(
    matrix: Matrix, symbols: dict[int, str], used_cells: set[_Cell], width: int
) -> list[StyledLine]:
    """Return the lines that explain the symbols in use, except those that are their own names."""
    keys = [
        (f"{symbol} = {matrix.name(category)}  ", _category_style(category))
        for category, symbol in sorted(symbols.items())
        if matrix.name(category).removesuffix(" dep") != symbol
    ]
    for (symbol, style), meaning in ((_CLOSED, "closed"), (_SEVERAL_LANDINGS, "several landings")):
        if (symbol, style) in used_cells:
            keys.append((f"{symbol} = {meaning}  ", style))
    lines: list[StyledLine] = []
    for key in keys:
        if not lines or sum(len(text) for text, _ in [*lines[-1], key]) > width:
            lines.append([])
        lines[-1].append(key)
    return lines
