"""Appendix B: the time matrix from speeds and distance minima, and the named presets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from .errors import InputError, counted
from .limits import MAX_CATEGORIES, check_size, whole
from .matrix import Matrix

Miles = tuple[tuple[Fraction, ...], ...]
USUAL_APPROACH = Fraction(8)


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
        return whole(math.floor(3600 * hours + Fraction(1, 2)), "A separation")


def minima_of_1978(heavy: Sequence[bool]) -> Miles:
    """3 miles; behind a heavy jet 6, or 4 for another heavy jet."""
    check_size(len(heavy), MAX_CATEGORIES, "categories")
    return tuple(
        tuple(Fraction((4 if follower else 6) if leader else 3) for follower in heavy)
        for leader in heavy
    )


@dataclass(frozen=True)
class Preset:
    description: str
    matrix: Matrix
    approach: Approach | None = None


def _derived(
    description: str, names: str, speeds: str, minima: str, passengers: tuple[int, ...] = ()
) -> Preset:
    approach = Approach(
        tuple(map(Fraction, speeds.split())),
        tuple(tuple(map(Fraction, row)) for row in minima.split()),
    )
    return Preset(description, Matrix(approach.rows(), tuple(names.split()), passengers), approach)


PRESETS = {
    "report-a": Preset(
        "The report's first matrix (section 4.3), given there without speeds or minima.",
        Matrix(
            ((70, 100, 130), (70, 80, 110), (70, 80, 90)), ("B707", "B727", "DC-9"), (150, 120, 100)
        ),
    ),
    "report-b": _derived(
        "The report's second matrix (Appendix C), under the FAA rule of 1978.",
        "B747 B707 DC-9",
        "150 135 120",
        "466 333 333",
        (300, 150, 100),
    ),
    "icao": _derived(
        "ICAO wake categories (super, heavy, medium, light) with a radar minimum of 3 miles. "
        "The speeds are assumed; check the minima against current rules.",
        "J H M L",
        "150 145 135 100",
        "3678 3456 3335 3333",
    ),
    "recat-eu": _derived(
        "RECAT-EU wake categories (super heavy to light) with a radar minimum of 3 miles. "
        "The speeds are assumed; check the minima against current rules.",
        "A B C D E F",
        "150 145 135 135 130 100",
        "345568 334457 333346 333335 333334 333333",
    ),
}
