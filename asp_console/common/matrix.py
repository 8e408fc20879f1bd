"""The time matrix: the least time between two landings on one runway.

Aircraft fall into categories (weight classes), numbered from 1. Of two successive aircraft, the
first is the leader and the second the follower. The aircraft that has just landed when a problem
begins is the zeroth landing, or start. Its category may be 0, which means no aircraft.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from .errors import InputError, counted, quote, text_of
from .limits import MAX_CATEGORIES, MAX_RUNWAYS, check_size, is_iterable, wholes

# A longer text is not tried as a category's number, since int() refuses thousands of digits.
_MAX_DIGITS = 8


@dataclass(frozen=True)
class Matrix:
    """The seconds between two landings, with a row per leader and a column per follower.

    Categories are numbered from 1. The constructor checks only the shape, so use `Matrix.of` for
    rows that may hold anything but whole numbers.

    Attributes:
        rows: `rows[i - 1][j - 1]` is the least time, in seconds, from a landing of category i to
            a following landing of category j.
        names: The name of each category, or () if the categories have only numbers.
        usual_passengers: The typical passengers per aircraft of each category, or () if unknown.

    Example:
        >>> from asp_console import Matrix
        >>> matrix = Matrix(((96, 181), (72, 80)), names=("Heavy", "Medium"))
        >>> matrix.category("medium")
        2
        >>> matrix.gap(leader=1, follower=2)
        181
    """

    rows: tuple[tuple[int, ...], ...]
    names: tuple[str, ...] = ()
    usual_passengers: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        if not self.rows:
            raise InputError("The matrix is empty. Give one row per category.")
        check_size(self.size, MAX_CATEGORIES, "categories")
        for number, row in enumerate(self.rows, 1):
            if len(row) != self.size:
                raise InputError(
                    f"The matrix has {counted(self.size, 'row')}, but row {number} has "
                    f"{counted(len(row), 'number')}. It must be square: one row and one "
                    "column per category."
                )

    @classmethod
    def of(cls, rows: Iterable[Iterable[int]]) -> "Matrix":
        """Build a matrix from rows of seconds, such as nested lists or a NumPy array.

        Raises:
            InputError: If the rows do not form a square of whole numbers, each 0 or more.
        """
        if not is_iterable(rows):
            raise InputError(f"The matrix must be a list of rows, not {quote(rows)}.")
        return cls(tuple(wholes(row, "A separation") for row in rows))

    @property
    def size(self) -> int:
        """The number of categories."""
        return len(self.rows)

    @property
    def categories(self) -> range:
        """The categories' numbers, from 1."""
        return range(1, self.size + 1)

    @property
    def default_passengers(self) -> tuple[int, ...]:
        """The passengers per aircraft when none are given: the usual numbers, or else 1 each."""
        return self.usual_passengers or (1,) * self.size

    def gap(self, leader: int, follower: int) -> int:
        """Return the seconds from a leader's landing to its follower's: the report's t(i, j).

        Leader 0 means no aircraft, so its follower may land at once.
        """
        return self.rows[leader - 1][follower - 1] if leader else 0

    def name(self, category: int) -> str:
        """Return a category's name, or its number as text if the categories have no names."""
        return self.names[category - 1] if self.names else str(category)

    def category(self, given: str | int, *, zeroth: bool = False) -> int:
        """Return the number of a category that is given by its name or its number.

        Args:
            given: A name, in any letter case, or a number.
            zeroth: Whether 0 is accepted too. It means that no aircraft has just landed.

        Raises:
            InputError: If the matrix has no such category.
        """
        text = " ".join(text_of(given).split()).casefold()
        for number, name in enumerate(self.names, 1):
            if name.casefold() == text:
                return number

        digits = text.removesuffix(".0")
        is_number = digits.isdecimal() and len(digits) <= _MAX_DIGITS
        lowest = 0 if zeroth else 1
        if is_number and lowest <= int(digits) <= self.size:
            return int(digits)

        choices = f"1 to {self.size}" if self.size > 1 else "1"
        if self.names:
            choices += f" or {', '.join(self.names)}"
        if zeroth:
            choices += ", or 0 for no aircraft before"
        raise InputError(f"The matrix has no category {quote(given)}. Use {choices}.")

    def departure(self, category: int) -> int | None:
        """Return the row for a category's departures, such as "M dep" for M, or else None."""
        wanted = f"{self.name(category)} dep".casefold()
        for row in self.categories:
            if self.name(row).casefold() == wanted:
                return row
        return None

    @cached_property
    def departure_rows(self) -> frozenset[int]:
        """The numbers of the rows for departures, whose names end in "dep"."""
        return frozenset(
            row for row in self.categories if self.name(row).casefold().endswith(" dep")
        )

    def triangle_violations(self) -> list[tuple[int, int, int]]:
        """Return each (i, j, k) that breaks the triangle inequality t(i,j) + t(j,k) >= t(i,k).

        If such aircraft land in this order and only successive ones are separated, then i and k
        are too close.
        """
        return [
            (i, j, k)
            for (i, row_i), (j, row_j) in product(enumerate(self.rows, 1), repeat=2)
            for k, (t_ik, t_jk) in enumerate(zip(row_i, row_j, strict=True), 1)
            if row_i[j - 1] + t_jk < t_ik
        ]


def check_per_category(matrix: Matrix, numbers: Sequence[int], what: str) -> None:
    """Raise InputError unless there is one number per category. `what` names the numbers."""
    if len(numbers) != matrix.size:
        raise InputError(
            f"The matrix has {counted(matrix.size, 'category', 'categories')}, but {what} has "
            f"{counted(len(numbers), 'number')}. Give one per category."
        )


def runway_starts(starts: Sequence[int], runways: int | None) -> tuple[int, ...]:
    """Return the category of the zeroth landing on each runway.

    A single start applies to every runway, and no start means 0. If `runways` is None, there is
    one runway per start.
    """
    if runways is None:
        runways = max(len(starts), 1)
    if runways < 1:
        raise InputError("There must be a runway to land on. Give 1 or more runways.")
    check_size(runways, MAX_RUNWAYS, "runways")
    if len(starts) <= 1:
        return tuple(starts or [0]) * runways
    if len(starts) != runways:
        raise InputError(
            f"Start has {len(starts)} categories for {counted(runways, 'runway')}. "
            "Give one per runway."
        )
    return tuple(starts)
