"""An airport whose queue never empties (`Saturation`), and its capacity (`Rate`)."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from ...common.arrays import Array
from ...common.errors import InputError
from ...common.units import HOUR
from ..model.rules import spacings_of
from ..model.traffic import Traffic

Method = Literal["formula", "linear program", "simulation"]
# In seconds. A smaller mean gap is 0 but for rounding.
_LEAST_MEAN_GAP = 1e-6


class Rate(NamedTuple):
    """The capacity under one rule of order.

    Attributes:
        per_hour: Movements per hour, on all runways together.
        margin: The half-width of the 95% confidence interval. It is 0 for an exact method.
        method: How the capacity was found.
        unproved: The number of simulated queues that were not solved to optimality.
    """

    per_hour: float
    margin: float
    method: Method
    unproved: int = 0

    @classmethod
    def of(cls, mean_gap: float, gap_margin: float, method: Method, unproved: int = 0) -> "Rate":
        """Convert a mean gap and its margin, both in seconds, to a rate with the same precision."""
        if mean_gap < _LEAST_MEAN_GAP:
            raise InputError(
                "These flights need no time between them, so the capacity has no limit. Give a "
                "matrix with separations above 0, or --rate."
            )
        per_hour = HOUR / mean_gap
        return cls(per_hour, per_hour * gap_margin / mean_gap, method, unproved)


@dataclass(frozen=True)
class Saturation:
    """An endless queue in which each flight's kind is drawn at random, independently of the others.

    Attributes:
        traffic: The airport and its rules. The queue holds one flight of each kind, ready at 0.
        shares: Each kind's share of the flights. The shares are above 0, and add up to 1.
    """

    traffic: Traffic
    shares: tuple[float, ...]

    @property
    def runway_count(self) -> int:
        return len(self.traffic.airport.runways)

    @property
    def departure_share(self) -> float:
        """The share of the movements that are take-offs."""
        kinds = zip(self.traffic.queue, self.shares, strict=True)
        return sum(share for kind, share in kinds if kind.operation == "departure")

    @cached_property
    def _spacings(self) -> Array:
        """The seconds that the spacing rules put between two kinds on one runway."""
        kinds = self.traffic.queue
        least = np.zeros((len(kinds), len(kinds)), dtype=np.int64)
        for spacing, seconds in spacings_of(self.traffic.airport):
            if spacing.applies(1, 1):
                groups = np.array([spacing.group(kind) for kind in kinds])
                is_member = np.array([bool(group) for group in groups])
                least = np.maximum(least, seconds * ((groups[:, None] == groups) & is_member))
        return least

    @cached_property
    def gaps(self) -> Array:
        """The least seconds between two consecutive kinds on one runway, leader by follower."""
        rows = [kind.row - 1 for kind in self.traffic.queue]
        separations = np.array(self.traffic.matrix.rows, dtype=np.int64)[np.ix_(rows, rows)]
        return np.asarray(np.maximum(separations, self._spacings))

    @property
    def lasting_gaps(self) -> Array:
        """The part of `gaps` that also holds if other flights come between the two."""
        return self._spacings if self.traffic.neighbours_only else self.gaps

    @cached_property
    def is_pairwise(self) -> bool:
        """Whether there is one runway, on which only the flight just ahead can delay a flight.

        That is so if no gap lasts beyond the next flight, or the gaps obey the triangle inequality.
        """
        if self.runway_count > 1:
            return False
        gaps = self.gaps
        return not self.lasting_gaps.any() or all(
            (gaps[:, [middle]] + gaps[middle] >= gaps).all() for middle in range(len(gaps))
        )

    @property
    def has_independent_runways(self) -> bool:
        """Whether every flight may use every runway, and no rule links one runway with another."""
        airport = self.traffic.airport
        are_linked = any(spacing.applies(1, 2) for spacing, _ in spacings_of(airport))
        is_restricted = any(kind.runways for kind in self.traffic.queue)
        return self.runway_count == 1 or not (are_linked or is_restricted)

    def traffic_of(self, kinds: list[int], mps: int | None) -> Traffic:
        """Return the problem for a finite queue, given as the index of each flight's kind."""
        queue = tuple(self.traffic.queue[kind] for kind in kinds)
        return replace(self.traffic, queue=queue, mps=mps)
