"""Pictures of landings, in plain characters. Colour only repeats what the characters say."""

import math
import re
import string
from collections.abc import Callable, Sequence
from itertools import pairwise

from ..model.matrix import Matrix
from .blocks import Picture, Strokes

_COLOURS = ("cyan", "yellow", "magenta", "green", "blue", "red")
_SYMBOLS = string.digits + string.ascii_lowercase + string.ascii_uppercase
_CROWD = "*"
_MAX_LANES = 8


def category_style(category: int) -> str:
    return f"bold {_COLOURS[(category - 1) % len(_COLOURS)]}"


def _symbol(matrix: Matrix, category: int) -> str:
    are_letters = matrix.names and all(re.fullmatch("[A-Za-z]", name) for name in matrix.names)
    return matrix.name(category) if are_letters else _SYMBOLS[category]


def timeline(
    matrix: Matrix,
    runways: int,
    landings: Sequence[tuple[int, int, int]],
    origin: int = 0,
    label: Callable[[int], str] = "{} s".format,
) -> Picture:
    """One lane per runway, to scale; `landings` are (time, runway from 0, category)."""
    lanes: list[list[tuple[int, int]]] = [[] for _ in range(runways)]
    for time, runway, category in landings:
        lanes[runway].append((time - origin, category))
    span = max((time - origin for time, _, _ in landings), default=0)
    gaps = [b - a for lane in lanes for (a, _), (b, _) in pairwise(lane) if b > a]
    symbols = {x: _symbol(matrix, x) for x in matrix.categories}

    def draw(width: int) -> list[Strokes]:
        if not landings:
            return []
        margin = len(f"R{runways} |")
        room = max(width - margin - 1, 10)
        # Further bands keep neighbours apart, as long as the picture stays compact.
        needed = span // min(gaps, default=span or 1) + 1
        bands = min(math.ceil(needed / room), max(_MAX_LANES // (runways + 1), 1))
        last = bands * room - 1
        cells: list[Strokes] = [[("-", "dim")] * (last + 1) for _ in lanes]
        for row, lane in zip(cells, lanes, strict=True):
            for time, category in lane:
                place = time * last // (span or 1)
                free = row[place][0] == "-"
                row[place] = (
                    (symbols[category], category_style(category)) if free else (_CROWD, "bold")
                )
        lines: list[Strokes] = []
        for first in range(0, last, room):
            for number, row in enumerate(cells, 1):
                lines.append([(f"R{number} |".rjust(margin), "dim"), *row[first : first + room]])
            left, right = (label(origin + span * at // last) for at in (first, first + room - 1))
            lines.append([(" " * margin + left + f" {right}".rjust(room - len(left)), "dim")])
        crowded = any(symbol == _CROWD for row in cells for symbol, _ in row)
        return lines + _legend(matrix, {category for *_, category in landings}, crowded, width)

    return Picture(draw)


def _legend(matrix: Matrix, categories: set[int], crowded: bool, width: int) -> list[Strokes]:
    keys = [
        (f"{_symbol(matrix, x)} = {matrix.name(x)}  ", category_style(x))
        for x in sorted(categories)
        if matrix.name(x) != _symbol(matrix, x)
    ] + [(f"{_CROWD} = several landings", "bold")] * crowded
    lines: list[Strokes] = []
    for key in keys:
        if not lines or sum(len(text) for text, _ in [*lines[-1], key]) > width:
            lines.append([])
        lines[-1].append(key)
    return lines
