"""The travelling salesman's problem of Chapters 2 and 3."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from ..common.errors import InputError, TooLargeError

# The table doubles with each city, and one more would not fit the memory budget.
MAX_CITIES = 22


def check_city_count(count: int) -> None:
    if count > MAX_CITIES:
        raise TooLargeError(
            f"{count:,} cities are too many: the recursion's table doubles with each city, and "
            f"fits in memory up to {MAX_CITIES}. Use fewer cities."
        )


class Cities:
    """Distances, with a row per city left and a column per city reached. Cities count from 1."""

    def __init__(self, rows: Sequence[Sequence[Fraction]], names: Sequence[str] = ()) -> None:
        self.rows, self.names, self.size = rows, names, len(rows)
        check_city_count(self.size)
        for start, end in product(range(1, self.size + 1), repeat=2):
            if self.distance(start, end) < 0:
                raise InputError(
                    f"The distance from city {self.name(start)} to city {self.name(end)} is "
                    "negative. Give 0 or more."
                )

    def name(self, city: int) -> str:
        return self.names[city - 1] if self.names else str(city)

    def distance(self, start: int, end: int) -> Fraction:
        # Files fill the diagonal with anything, such as 9999, since no tour uses it.
        return Fraction(0) if start == end else self.rows[start - 1][end - 1]
