"""Derives a time matrix from speeds and distances (Appendix B), and defines the presets.

An aircraft must stay a minimum distance behind its leader, because of the leader's wake
turbulence. These distances are the minima. They apply all along the common approach, the last
stretch before the runway, which every aircraft flies at the constant speed of its category.
Speeds are in knots and distances in nautical miles.

A preset is a built-in matrix with a name, such as "report-b" or "icao".
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from .errors import InputError, counted
from .limits import MAX_CATEGORIES, check_size, whole
from .matrix import Matrix
from .units import HOUR, Exact

# Distances, with a row per leader and a column per follower.
Miles = Sequence[Sequence[Exact]]
# The length of the common approach, in nautical miles.
USUAL_APPROACH = 8

# These seconds are assumed: no source was found for an arrival and a departure in succession.
DEPARTURE_BEHIND_ARRIVAL = 75
ARRIVAL_BEHIND_DEPARTURE = 60


class Approach(NamedTuple):
    """The data from which Appendix B derives a time matrix.

    Attributes:
        speeds: The approach speed of each category, in knots.
        minima: The least distances in nautical miles, leader by follower.
        length: The length of the common approach, in nautical miles.
    """

    speeds: Sequence[Exact]
    minima: Miles
    length: Exact = USUAL_APPROACH

    def rows(self) -> tuple[tuple[int, ...], ...]:
        """Return the rows of the time matrix, or raise InputError if the data is invalid."""
        size = len(self.speeds)
        if not size or min(self.speeds) <= 0:
            raise InputError("Every speed must be above 0. Give knots, as in 150,135,120.")
        if len(self.minima) != size or any(len(row) != size for row in self.minima):
            raise InputError(
                f"For {counted(size, 'speed')} the minima must have {size} rows of {size} "
                "distances. Give one speed, one row and one column per category."
            )
        if self.length < 0 or min(map(min, self.minima)) < 0:
            raise InputError("A distance is negative. Give nautical miles, 0 or more.")
        return tuple(
            tuple(
                self._seconds(leader_speed, follower_speed, miles)
                for follower_speed, miles in zip(self.speeds, row, strict=True)
            )
            for leader_speed, row in zip(self.speeds, self.minima, strict=True)
        )

    def _seconds(self, leader_speed: Exact, follower_speed: Exact, miles: Exact) -> int:
        """Return the time between two landings by (B.1) and (B.2), to the nearest second.

        The time in hours is miles / follower_speed. A slower follower also falls behind along the
        common approach, which adds length * (1 / follower_speed - 1 / leader_speed).
        """
        # Both terms are put over one denominator, so that the arithmetic is exact.
        numerator = miles * leader_speed + self.length * max(leader_speed - follower_speed, 0)
        half_seconds = 2 * HOUR * numerator // (leader_speed * follower_speed)
        return whole((half_seconds + 1) // 2, "A separation")


def minima_of_1978(heavy: Sequence[bool]) -> Miles:
    """Return the FAA's minima of 1978, given which categories are heavy jets.

    Behind a heavy jet, another heavy jet keeps 4 miles and any other aircraft 6. All other pairs
    keep 3 miles.
    """
    check_size(len(heavy), MAX_CATEGORIES, "categories")

    def miles(leader_is_heavy: bool, follower_is_heavy: bool) -> int:
        if not leader_is_heavy:
            return 3
        return 4 if follower_is_heavy else 6

    return [[miles(leader, follower) for follower in heavy] for leader in heavy]


class Preset(NamedTuple):
    """A built-in matrix, with the data behind it.

    Attributes:
        description: What the matrix is and what it assumes, for users.
        matrix: The time matrix for arrivals.
        approach: The speeds and distances that the matrix is derived from, if they are known.
        departures: The seconds between two departures, leader by follower, if they are known.
    """

    description: str
    matrix: Matrix
    approach: Approach | None = None
    departures: Sequence[Sequence[int]] = ()

    def with_departures(self) -> Matrix:
        """Return a matrix that has each category twice: as arrival "M" and departure "M dep"."""
        matrix = self.matrix
        behind_arrival = (DEPARTURE_BEHIND_ARRIVAL,) * matrix.size
        behind_departure = (ARRIVAL_BEHIND_DEPARTURE,) * matrix.size
        arrival_rows = [(*row, *behind_arrival) for row in matrix.rows]
        departure_rows = [(*behind_departure, *row) for row in self.departures]
        names = (*matrix.names, *(f"{name} dep" for name in matrix.names))
        return Matrix((*arrival_rows, *departure_rows), names, matrix.usual_passengers * 2)


def with_departures(matrix: Matrix) -> Matrix:
    """Add the rows for departures to a preset's matrix. Any other matrix is returned unchanged."""
    for preset in PRESETS.values():
        if preset.departures and preset.matrix == matrix:
            return preset.with_departures()
    return matrix


def _derived(
    description: str,
    knots: dict[str, int],
    miles: Sequence[Sequence[float]],
    passengers: tuple[int, ...] = (),
    departures: Sequence[Sequence[int]] = (),
) -> Preset:
    """Build a preset from the speed of each named category and the minima."""
    minima = [[cell if isinstance(cell, int) else Fraction(cell) for cell in row] for row in miles]
    approach = Approach(tuple(knots.values()), minima)
    matrix = Matrix(approach.rows(), tuple(knots), passengers)
    return Preset(description, matrix, approach, departures)


# Each table has a row per leader. Where no wake minimum applies, arrivals keep 3 miles and
# departures 60 seconds. docs/matrices.md names the sources.
PRESETS = {
    "report-a": Preset(
        "The report's first matrix (section 4.3), given there without speeds or minima.",
        Matrix(
            rows=((70, 100, 130), (70, 80, 110), (70, 80, 90)),
            names=("B707", "B727", "DC-9"),
            usual_passengers=(150, 120, 100),
        ),
    ),
    "report-b": _derived(
        "The report's second matrix (Appendix C), under the FAA rule of 1978.",
        knots={"B747": 150, "B707": 135, "DC-9": 120},
        miles=[
            [4, 6, 6],
            [3, 3, 3],
            [3, 3, 3],
        ],
        passengers=(300, 150, 100),
    ),
    "icao": _derived(
        "ICAO wake categories (super, heavy, medium, light) with a radar minimum of 3 miles. "
        "The speeds are assumed; check the minima against current rules.",
        knots={"J": 150, "H": 145, "M": 135, "L": 100},
        miles=[
            [3, 6, 7, 8],
            [3, 4, 5, 6],
            [3, 3, 3, 5],
            [3, 3, 3, 3],
        ],
        departures=[
            [60, 120, 180, 180],
            [60, 60, 120, 120],
            [60, 60, 60, 120],
            [60, 60, 60, 60],
        ],
    ),
    "recat-eu": _derived(
        "RECAT-EU wake categories (super heavy to light) with a radar minimum of 3 miles. "
        "The speeds are assumed; check the minima against current rules.",
        knots={"A": 150, "B": 145, "C": 135, "D": 135, "E": 130, "F": 100},
        miles=[
            [3, 4, 5, 5, 6, 8],
            [3, 3, 4, 4, 5, 7],
            [3, 3, 3, 3, 4, 6],
            [3, 3, 3, 3, 3, 5],
            [3, 3, 3, 3, 3, 4],
            [3, 3, 3, 3, 3, 3],
        ],
        departures=[
            [60, 100, 120, 140, 160, 180],
            [60, 60, 60, 100, 120, 140],
            [60, 60, 60, 80, 100, 120],
            [60, 60, 60, 60, 60, 120],
            [60, 60, 60, 60, 60, 100],
            [60, 60, 60, 60, 60, 80],
        ],
    ),
    "faa-cwt": _derived(
        "The FAA's Consolidated Wake Turbulence categories (super to lower small) with a radar "
        "minimum of 3 miles. Its letters are not RECAT-EU's. The speeds are assumed; check the "
        "minima against current rules.",
        knots=dict(zip("ABCDEFGHI", (150, 145, 140, 145, 135, 135, 130, 120, 100), strict=True)),
        miles=[
            [3, 5, 6, 6, 7, 7, 7, 8, 8],
            [3, 3, 4, 4, 5, 5, 5, 5, 6],
            [3, 3, 3, 3, 3.5, 3.5, 3.5, 5, 6],
            [3, 3, 4, 4, 5, 5, 5, 6, 6],
            [3, 3, 3, 3, 3, 3, 3, 3, 4],
            [3, 3, 3, 3, 3, 3, 3, 3, 4],
            [3, 3, 3, 3, 3, 3, 3, 3, 3],
            [3, 3, 3, 3, 3, 3, 3, 3, 3],
            [3, 3, 3, 3, 3, 3, 3, 3, 3],
        ],
    ),
}
