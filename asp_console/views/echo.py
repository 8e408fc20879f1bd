"""The data of a problem, shown back: as the 1978 lines, or by the categories' names."""

from collections.abc import Sequence

from ..model.matrix import Matrix
from ..model.problem import Objective, count_planes
from . import classic
from .blocks import ClassicOrModern, Grid, Text, grid, spaced
from .words import measure_name


def data_echo(matrix: Matrix, passengers: Sequence[int], objective: Objective) -> ClassicOrModern:
    lines = classic.data_lines(matrix, passengers, objective)
    modern: list[Text | Grid] = list(map(Text, lines[:-1]))
    if matrix.names:
        rows = zip(matrix.names, matrix.rows, passengers, strict=True)
        columns = ["TIME MATRIX", *matrix.names, "PASSENGERS"]
        modern = [grid(columns, ([name, *row, load] for name, row, load in rows), "l")]
    return ClassicOrModern(lines, [*modern, Text(f"{lines[-1]} ({measure_name(objective)})")])


def queue_echo(matrix: Matrix, queue: Sequence[int], mps: int | None) -> ClassicOrModern:
    counts = spaced(count_planes(matrix, queue))
    modern = f"CAT= {spaced(map(matrix.name, queue))} NUM= {counts} MPS= {mps}"
    return ClassicOrModern([classic.queue_line(matrix, queue, mps)], [Text(modern)])
