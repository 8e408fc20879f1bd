"""The time separation matrix, with what is known of its categories."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from .errors import InputError, counted, quote, text_of
from .limits import MAX_CATEGORIES, MAX_RUNWAYS, check_size, is_iterable, wholes

# Keeps int() from a text of thousands of digits, which it refuses.
_MOST_DIGITS = 8


@dataclass(frozen=True)
class Matrix:
    """Seconds between two landings: one row per leader, one column per follower."""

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
        if not is_iterable(rows):
            raise InputError(f"The matrix must be a list of rows, not {quote(rows)}.")
        return cls(tuple(wholes(row, "A separation") for row in rows))

    @property
    def size(self) -> int:
        return len(self.rows)

    @property
    def categories(self) -> range:
        return range(1, self.size + 1)

    @property
    def default_passengers(self) -> tuple[int, ...]:
        return self.usual_passengers or (1,) * self.size

    def gap(self, leader: int, follower: int) -> int:
        """The report's t_ij. Leader 0 is no aircraft, so its follower lands at once."""
        return self.rows[leader - 1][follower - 1] if leader else 0

    def name(self, category: int) -> str:
        return self.names[category - 1] if self.names else str(category)

    def category(self, given: str | int, *, zeroth: bool = False) -> int:
        """The category with this number or name; only a zeroth landing may be 0."""
        text = " ".join(text_of(given).split()).casefold()
        for number, name in enumerate(self.names, 1):
            if name.casefold() == text:
                return number
        digits = text.removesuffix(".0")
        is_number = digits.isdecimal() and len(digits) <= _MOST_DIGITS
        if is_number and (0 if zeroth else 1) <= int(digits) <= self.size:
            return int(digits)
        choices = f"1 to {self.size}" if self.size > 1 else "1"
        choices += f" or {', '.join(self.names)}" if self.names else ""
        choices += ", or 0 for no aircraft before" if zeroth else ""
        raise InputError(f"The matrix has no category {quote(given)}. Use {choices}.")

    def departure(self, category: int) -> int | None:
        """The row and column of this category's departures, such as "M dep" for M."""
        wanted = f"{self.name(category)} dep".casefold()
        return next((x for x in self.categories if self.name(x).casefold() == wanted), None)

    @cached_property
    def departure_rows(self) -> frozenset[int]:
        return frozenset(x for x in self.categories if self.name(x).casefold().endswith(" dep"))

    def triangle_violations(self) -> list[tuple[int, int, int]]:
        """Each (i, j, k) where landing j in between leaves i and k too close."""
        return [
            (i, j, k)
            for (i, lead), (j, middle) in product(enumerate(self.rows, 1), repeat=2)
            for k, (direct, onward) in enumerate(zip(lead, middle, strict=True), 1)
            if lead[j - 1] + onward < direct
        ]


def check_per_category(matrix: Matrix, numbers: Sequence[int], what: str) -> None:
    if len(numbers) != matrix.size:
        raise InputError(
            f"The matrix has {counted(matrix.size, 'category', 'categories')}, but {what} has "
            f"{counted(len(numbers), 'number')}. Give one per category."
        )


def runway_starts(starts: Sequence[int], runways: int | None) -> tuple[int, ...]:
    """One zeroth landing per runway. A single start, or none, serves every runway."""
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
