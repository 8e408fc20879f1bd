"""The one way in: what a caller or a command gives, checked and put in the model's terms."""

import os
from collections.abc import Iterable, Mapping, Set
from typing import Any

from ..formats.contents import read_contents
from ..formats.matrix import parse_matrix
from ..formats.text import Notify, user_path
from ..model.errors import InputError, quote, text_of
from ..model.limits import whole
from ..model.matrix import Matrix
from ..model.problem import Objective, Problem, check_per_category, count_planes, runway_starts
from ..model.separation import PRESETS

Rows = Iterable[Iterable[int]]
# Rows of seconds, or a preset's name.
MatrixLike = Rows | str | Matrix
# Those, or a file's path.
MatrixSource = MatrixLike | os.PathLike[str]
# A number from 1, or the matrix's name for it.
Category = int | str
Starts = Category | Iterable[Category]
# A number for each category in turn, or numbers by category.
PerCategory = Iterable[int] | Mapping[Any, int]


def ordered(values: Any, what: str) -> list[Any]:
    """Text, sets and mappings can be iterated too, but not as an ordered list of values."""
    try:
        if not isinstance(values, str | bytes | Mapping | Set):
            return list(values)
    except TypeError:
        pass
    raise InputError(f"Expected a list of {what}, not {quote(values)}.")


def matrix_of(matrix: MatrixLike) -> Matrix:
    if isinstance(matrix, Matrix):
        return matrix
    if not isinstance(matrix, str):
        return Matrix.of(
            ordered(row, "separations") for row in ordered(matrix, "the matrix's rows")
        )
    if matrix.lower() not in PRESETS:
        raise InputError(f"There is no preset {quote(matrix)}. Use {', '.join(PRESETS)}.")
    return PRESETS[matrix.lower()].matrix


def read_matrix(source: MatrixSource, notify: Notify) -> Matrix:
    """Text without a point or a slash is taken for a preset's name."""
    if isinstance(source, os.PathLike) or (isinstance(source, str) and set(source) & set("./\\")):
        return parse_matrix(read_contents(user_path(os.fsdecode(source)), notify), notify)
    return matrix_of(source)


def category_of(matrix: Matrix, category: Category, *, zeroth: bool = False) -> int:
    given = category if isinstance(category, str) else whole(category, "A category")
    return matrix.category(given, zeroth=zeroth)


def categories_of(matrix: Matrix, sequence: Iterable[Category]) -> tuple[int, ...]:
    return tuple(category_of(matrix, each) for each in ordered(sequence, "categories"))


def counts_of(values: Iterable[int], what: str) -> tuple[int, ...]:
    return tuple(
        whole(value, f"A number of {what}") for value in ordered(values, f"numbers of {what}")
    )


def by_label(given: Any) -> Any:
    """A pandas Series with names for labels, such as `value_counts` gives, is in any order."""
    if hasattr(given, "items") and any(isinstance(label, str) for label, _ in given.items()):
        return dict(given.items())
    return given


def _per_category(
    matrix: Matrix, given: PerCategory, what: str, unnamed: tuple[int, ...]
) -> tuple[int, ...]:
    """A category that a mapping leaves out has its number in `unnamed`."""
    given = by_label(given)
    if isinstance(given, Mapping):
        named = {category_of(matrix, category): count for category, count in given.items()}
        if len(named) < len(given):
            raise InputError(f"A category is given twice in {what}. Give each once.")
        given = [named.get(x, unnamed[x - 1]) for x in matrix.categories]
    counts = counts_of(given, what)
    check_per_category(matrix, counts, what)
    return counts


def passengers_of(matrix: Matrix, passengers: PerCategory | None) -> tuple[int, ...]:
    if passengers is None:
        return matrix.default_passengers
    return _per_category(matrix, passengers, "passengers", matrix.default_passengers)


def starts_of(matrix: Matrix, start: Starts, runways: int | None) -> tuple[int, ...]:
    is_single = isinstance(start, str) or not isinstance(start, Iterable)
    starts: list[Any] = [start] if is_single else ordered(start, "zeroth categories")
    return runway_starts(
        [category_of(matrix, each, zeroth=True) for each in starts],
        None if runways is None else whole(runways, "Runways"),
    )


def flag_of(given: object, what: str) -> bool:
    """NumPy's truth values are no bools, but they print alike."""
    if isinstance(given, str) or text_of(given) not in ("True", "False", "None", "0", "1"):
        raise InputError(f"{what} must be True or False, not {quote(given)}.")
    return bool(given)


def mps_of(mps: int | None) -> int | None:
    return None if mps is None else whole(mps, "MPS")


def problem_of(
    matrix: MatrixLike,
    passengers: PerCategory | None = None,
    objective: str | int = "tpd",
    start: Starts = 0,
    planes: PerCategory | None = None,
    sequence: Iterable[Category] | None = None,
    mps: int | None = None,
    runways: int | None = None,
    grouped: bool = False,
) -> Problem:
    times = matrix_of(matrix)
    if sequence is not None and planes is None:
        queue = categories_of(times, sequence)
        counts = count_planes(times, queue)
    elif planes is not None and sequence is None:
        queue, counts = None, _per_category(times, planes, "planes", (0,) * times.size)
    else:
        raise InputError("Give either planes or sequence, to say which aircraft wait.")
    return Problem(
        times,
        passengers_of(times, passengers),
        Objective.named(objective),
        counts,
        starts_of(times, start, runways),
        queue,
        mps_of(mps),
        flag_of(grouped, "Grouped"),
    )
