"""Appendix B: the time matrix from speeds and distance minima, and the named presets."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from .errors import InputError, counted
from .limits import MAX_CATEGORIES, check_size, whole
from .matrix import Matrix
from .units import HOUR, Exact

Miles = Sequence[Sequence[Exact]]
USUAL_APPROACH = 8

# Assumed, in seconds: no source was found for an arrival and a departure that follow each other.
DEPARTURE_BEHIND_ARRIVAL, ARRIVAL_BEHIND_DEPARTURE = 75, 60


class Approach(NamedTuple):
    """Speeds in knots; minima (leader by follower) and common approach in nautical miles."""

    speeds: Sequence[Exact]
    minima: Miles
    length: Exact = USUAL_APPROACH

    def rows(self) -> tuple[tuple[int, ...], ...]:
        """(B.1) and (B.2), to the nearest second."""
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
            tuple(self._seconds(leader, *each) for each in zip(self.speeds, row, strict=True))
            for leader, row in zip(self.speeds, self.minima, strict=True)
        )

    def _seconds(self, leader: Exact, follower: Exact, miles: Exact) -> int:
        # A slower follower falls further behind all along the common approach.
        opening = self.length * max(leader - follower, 0)
        half_seconds = 2 * HOUR * (miles * leader + opening) // (leader * follower)
        return whole((half_seconds + 1) // 2, "A separation")


def minima_of_1978(heavy: Sequence[bool]) -> Miles:
    """3 miles; behind a heavy jet 6, or 4 for another heavy jet."""
    check_size(len(heavy), MAX_CATEGORIES, "categories")
    return [[(4 if follower else 6) if leader else 3 for follower in heavy] for leader in heavy]


class Preset(NamedTuple):
    """`departures` has the seconds between two departures, leader by follower."""

    description: str
    matrix: Matrix
    approach: Approach | None = None
    departures: Sequence[Sequence[int]] = ()

    def with_departures(self) -> Matrix:
        """Each category twice: as an arrival, and then as the departure "M dep"."""
        matrix = self.matrix
        arrivals = [(*row, *[DEPARTURE_BEHIND_ARRIVAL] * matrix.size) for row in matrix.rows]
        departures = [(*[ARRIVAL_BEHIND_DEPARTURE] * matrix.size, *row) for row in self.departures]
        names = (*matrix.names, *(f"{name} dep" for name in matrix.names))
        return Matrix((*arrivals, *departures), names, matrix.usual_passengers * 2)


def with_departures(matrix: Matrix) -> Matrix:
    """A preset's matrix with its departures, if it has any. Any other comes back as it is."""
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
    minima = [[x if isinstance(x, int) else Fraction(x) for x in row] for row in miles]
    approach = Approach(tuple(knots.values()), minima)
    matrix = Matrix(approach.rows(), tuple(knots), passengers)
    return Preset(description, matrix, approach, departures)


# Rows lead. Where no wake minimum applies, arrivals keep 3 miles and departures 60 seconds.
# docs/matrices.md names the sources.
PRESETS = {
    "report-a": Preset(
        "The report's first matrix (section 4.3), given there without speeds or minima.",
        Matrix(
            ((70, 100, 130), (70, 80, 110), (70, 80, 90)), ("B707", "B727", "DC-9"), (150, 120, 100)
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
