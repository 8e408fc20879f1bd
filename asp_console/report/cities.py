"""The input of the travelling salesman problem, which the report treats in Chapters 2 and 3.

`city_files.py` reads the cities from a file, and `solver.shortest_tour` finds the best round trip.
An *arc* leads directly from one city to another. Some arcs may be missing, as in Figure 2.1.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from ..common.errors import InputError, TooLargeError

# The dynamic program's table doubles with each city. One more would not fit the memory budget.
MAX_CITIES = 22


def check_city_count(count: int) -> None:
    """Raise TooLargeError if there are too many cities to solve."""
    if count > MAX_CITIES:
        raise TooLargeError(
            f"{count:,} cities are too many: the recursion's table doubles with each city, and "
            f"fits in memory up to {MAX_CITIES}. Use fewer cities."
        )


class Cities:
    """The distances between cities, which are numbered from 1.

    Attributes:
        rows: The distances, with a row for each origin and a column for each destination.
            A missing arc is None.
        names: The cities' names, if they have any.
        size: The number of cities.
    """

    def __init__(
        self, rows: Sequence[Sequence[Fraction | None]], names: Sequence[str] = ()
    ) -> None:
        self.rows = rows
        self.names = names
        self.size = len(rows)
        check_city_count(self.size)
        longest = max(distance or 0 for row in rows for distance in row)
        self._longer_than_any_tour = Fraction(self.size * longest + 1)
        for start, end in product(range(1, self.size + 1), repeat=2):
            if self.distance(start, end) < 0:
                raise InputError(
                    f"The distance from city {self.name(start)} to city {self.name(end)} is "
                    "negative. Give 0 or more."
                )

    def name(self, city: int) -> str:
        """Return a city's name, or its number if it has no name."""
        return self.names[city - 1] if self.names else str(city)

    def has_arc(self, start: int, end: int) -> bool:
        """Return whether one can go directly from one city to another."""
        return start == end or self.rows[start - 1][end - 1] is not None

    def distance(self, start: int, end: int) -> Fraction:
        """Return the distance from one city to another.

        A missing arc counts as longer than any tour, so the shortest tour avoids it if any can.
        """
        # Files fill the diagonal with anything, such as 9999, since no tour uses it.
        distance = Fraction(0) if start == end else self.rows[start - 1][end - 1]
        return self._longer_than_any_tour if distance is None else distance
