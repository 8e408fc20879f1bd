"""Appendix B: the time matrix from speeds and distance minima, and the named presets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from .errors import InputError, counted
from .limits import MAX_CATEGORIES, check_size, whole
from .matrix import Matrix
from .times import HOUR

Miles = tuple[tuple[Fraction, ...], ...]
USUAL_APPROACH = Fraction(8)

# Assumed, in seconds: no source was found for an arrival and a departure that follow each other.
DEPARTURE_BEHIND_ARRIVAL, ARRIVAL_BEHIND_DEPARTURE = 75, 60


@dataclass(frozen=True)
class Approach:
    """Speeds in knots; minima (leader by follower) and common approach in nautical miles."""

    speeds: tuple[Fraction, ...]
    minima: Miles
    length: Fraction = USUAL_APPROACH

    def __post_init__(self) -> None:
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

    def rows(self) -> tuple[tuple[int, ...], ...]:
        """(B.1) and (B.2), to the nearest second."""
        return tuple(
            tuple(
                self._seconds(leader, follower, miles)
                for follower, miles in zip(self.speeds, row, strict=True)
            )
            for leader, row in zip(self.speeds, self.minima, strict=True)
        )

    def _seconds(self, leader: Fraction, follower: Fraction, miles: Fraction) -> int:
        # A slower follower falls further behind all along the common approach.
        opening = max(Fraction(0), self.length / follower - self.length / leader)
        hours = miles / follower + opening
        return whole(math.floor(HOUR * hours + Fraction(1, 2)), "A separation")


def minima_of_1978(heavy: Sequence[bool]) -> Miles:
    """3 miles; behind a heavy jet 6, or 4 for another heavy jet."""
    check_size(len(heavy), MAX_CATEGORIES, "categories")
    return tuple(
        tuple(Fraction((4 if follower else 6) if leader else 3) for follower in heavy)
        for leader in heavy
    )


@dataclass(frozen=True)
class Preset:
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
    minima = tuple(tuple(map(Fraction, row)) for row in miles)
    approach = Approach(tuple(map(Fraction, knots.values())), minima)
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
