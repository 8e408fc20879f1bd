"""A small chart of percentages against MPS, readable without colour."""

import math
from collections.abc import Sequence

from .blocks import Picture, Strokes

_HEIGHT = 6
_MARGIN = 6
_MARKS = (("#", "bold cyan"), ("o", "yellow"))

# A title, the values where the measure is the objective, and those where it is not.
Panel = tuple[str, Sequence[int], Sequence[int]]


def gain_chart(panels: Sequence[Panel]) -> Picture:
    def draw(width: int) -> list[Strokes]:
        room = max(width // len(panels) - _MARGIN - 2, 4)
        drawn = [_panel(panel, room) for panel in panels]
        lines = [[stroke for part in row for stroke in part] for row in zip(*drawn, strict=True)]
        key = [
            _MARKS[0],
            (" minimising this measure  ", ""),
            _MARKS[1],
            (" minimising the other", ""),
        ]
        return [*lines, [(" " * _MARGIN, ""), *key]]

    return Picture(draw)


def _panel(panel: Panel, room: int) -> list[Strokes]:
    title, *series = panel
    count = len(series[0])
    shown = range(0, count, math.ceil(count / room))
    cell = min(room // len(shown), 3)
    low = min(0, *map(min, series))
    step = max(math.ceil((max(map(max, series)) - low) / _HEIGHT), 1)
    rest = " " * (room + 1 - cell * len(shown))
    lines: list[Strokes] = [[((" " * _MARGIN + title).ljust(_MARGIN + room + 1), "bold")]]
    for level in reversed(range(_HEIGHT + 1)):
        line = [(f"{low + level * step}% |".rjust(_MARGIN), "dim")]
        for mps in shown:
            hits = (
                mark
                for mark, values in zip(_MARKS, series, strict=True)
                if round((values[mps] - low) / step) == level
            )
            symbol, style = next(hits, (" ", ""))
            line.append((symbol.rjust(cell), style))
        lines.append([*line, (rest, "")])
    labelled = math.ceil((len(str(count - 1)) + 1) / cell)
    axis = "".join(f"{mps:>{cell}}".ljust(cell * labelled) for mps in shown[::labelled])
    return [*lines, [(("MPS".ljust(_MARGIN) + axis).ljust(_MARGIN + room + 1), "dim")]]
