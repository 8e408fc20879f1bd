"""A picture of how far each aircraft moved from its place in the queue."""

from collections.abc import Sequence

from ..model.matrix import Matrix
from .blocks import Picture, Strokes
from .pictures import category_style


def shift_picture(
    matrix: Matrix, queue: Sequence[int], order: Sequence[int], shifts: Sequence[int]
) -> Picture:
    """The queue above the landing order, and under each landing the places that it moved."""
    moves = [f"{shift:+}" if shift else "." for shift in shifts]
    cell = 1 + max([2, *map(len, moves), *(len(matrix.name(x)) for x in set(queue))])
    rows: dict[str, Strokes] = {
        "queue": [(matrix.name(x), category_style(x)) for x in queue],
        "lands": [(matrix.name(x), category_style(x)) for x in order],
        "shift": [(move, {"+": "green", "-": "red", ".": "dim"}[move[0]]) for move in moves],
    }

    def draw(width: int) -> list[Strokes]:
        margin = len(f"queue {len(queue)}..")
        room = max((width - margin) // cell, 1)
        lines: list[Strokes] = []
        for first in range(0, len(queue), room):
            for name, row in rows.items():
                title = f"{name} {first + 1}.." if name == "queue" and len(queue) > room else name
                part = [(text.rjust(cell), style) for text, style in row[first : first + room]]
                lines.append([(title.ljust(margin), "dim"), *part])
        return lines

    return Picture(draw)
