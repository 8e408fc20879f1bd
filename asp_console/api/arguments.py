"""What a caller gives, checked and in the model's terms. Categories count from 1."""

from collections.abc import Iterable

from ..model.errors import InputError, quote
from ..model.limits import whole, wholes
from ..model.matrix import Matrix
from ..model.problem import runway_starts
from ..model.separation import PRESETS

Rows = Iterable[Iterable[int]]


def matrix_of(matrix: Rows | str) -> Matrix:
    if not isinstance(matrix, str):
        return Matrix.of(matrix)
    if matrix.lower() not in PRESETS:
        raise InputError(f"There is no preset {quote(matrix)}. Use {', '.join(PRESETS)}.")
    return PRESETS[matrix.lower()].matrix


def passengers_of(matrix: Matrix, passengers: Iterable[int] | None) -> tuple[int, ...]:
    if passengers is None:
        return matrix.default_passengers
    return wholes(passengers, "A number of passengers")


def categories_of(matrix: Matrix, sequence: Iterable[int]) -> tuple[int, ...]:
    return tuple(map(matrix.category, wholes(sequence, "A category")))


def starts_of(matrix: Matrix, start: int | Iterable[int], runways: int | None) -> tuple[int, ...]:
    starts = wholes(start if isinstance(start, Iterable) else [start], "A zeroth category")
    return runway_starts(
        [matrix.category(each, zeroth=True) for each in starts],
        None if runways is None else whole(runways, "Runways"),
    )
