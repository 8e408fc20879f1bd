"""Pictures of landings, in plain characters. Colour only repeats what the characters say."""

import math
import re
import string
from collections.abc import Sequence
from itertools import pairwise

from ..matrix import Matrix
from ..units import Label, moment
from .blocks import Picture, Strokes

_COLOURS = ("cyan", "yellow", "magenta", "green", "blue", "red")
_SYMBOLS = string.digits + string.ascii_lowercase + string.ascii_uppercase
_OPEN, _CLOSED, _CROWD = ("-", "dim"), ("#", "dim"), ("*", "bold")
_MAX_LINES, _MAX_LANE_NAME = 8, 12


def _category_style(category: int) -> str:
    return f"bold {_COLOURS[(category - 1) % len(_COLOURS)]}"


def _symbols(matrix: Matrix) -> dict[int, str]:
    """A category's name if all are single letters, and otherwise its number."""
    names = {x: matrix.name(x).removesuffix(" dep") for x in matrix.categories}
    are_letters = all(re.fullmatch("[A-Za-z]", name) for name in names.values())
    return names if are_letters else {x: _SYMBOLS[x] for x in names}


def timeline(
    matrix: Matrix,
    lane_names: Sequence[str],
    landings: Sequence[tuple[int, int, int]],
    origin: int = 0,
    label: Label = None,
    closures: Sequence[Sequence[tuple[int, int]]] = (),
) -> Picture:
    """To scale. `landings` are (time, lane from 0, category); `closures` has spans per lane."""

    def draw(width: int) -> list[Strokes]:
        if not landings:
            return []
        titles = [f"{name[-_MAX_LANE_NAME:]} |" for name in lane_names]
        margin = max(map(len, titles))
        room = max(width - margin - 1, 10)
        span = max(time for time, _, _ in landings) - origin
        last = _bands(landings, len(titles), span, room) * room - 1

        def column(time: int) -> int:
            return (time - origin) * last // (span or 1)

        cells: list[Strokes] = [[_OPEN] * (last + 1) for _ in titles]
        for row, spans in zip(cells, closures, strict=False):
            for first, end in spans:
                for place in range(max(column(first), 0), min(column(end - 1), last) + 1):
                    row[place] = _CLOSED
        symbols = _symbols(matrix)
        for time, lane, category in landings:
            is_free = cells[lane][column(time)] in (_OPEN, _CLOSED)
            own = symbols[category], _category_style(category)
            cells[lane][column(time)] = own if is_free else _CROWD
        lines: list[Strokes] = []
        for first in range(0, last, room):
            for title, row in zip(titles, cells, strict=True):
                lines.append([(title.rjust(margin), "dim"), *row[first : first + room]])
            ends = first, first + room - 1
            left, right = (moment(origin + span * at // last, label) for at in ends)
            right = f" {right}".rjust(room - len(left)) if len(left + right) < room else ""
            lines.append([(" " * margin + left + right, "dim")])
        shown = {cell for row in cells for cell in row}
        return lines + _legend(matrix, {x: symbols[x] for *_, x in landings}, shown, width)

    return Picture(draw)


def _bands(landings: Sequence[tuple[int, int, int]], lanes: int, span: int, room: int) -> int:
    """Further bands keep neighbours apart, as long as the picture stays compact."""
    by_lane = sorted((lane, time) for time, lane, _ in landings)
    gaps = [b - a for (one, a), (other, b) in pairwise(by_lane) if one == other and b > a]
    needed = span // min(gaps, default=span or 1) + 1
    return min(math.ceil(needed / room), max(_MAX_LINES // (lanes + 1), 1))


def _legend(
    matrix: Matrix, symbols: dict[int, str], shown: set[tuple[str, str]], width: int
) -> list[Strokes]:
    keys = [
        (f"{symbols[x]} = {matrix.name(x)}  ", _category_style(x))
        for x in sorted(symbols)
        if matrix.name(x).removesuffix(" dep") != symbols[x]
    ]
    for (symbol, style), meaning in ((_CLOSED, "closed"), (_CROWD, "several landings")):
        if (symbol, style) in shown:
            keys.append((f"{symbol} = {meaning}  ", style))
    lines: list[Strokes] = []
    for key in keys:
        if not lines or sum(len(text) for text, _ in [*lines[-1], key]) > width:
            lines.append([])
        lines[-1].append(key)
    return lines
