"""Detects etas that are rounded to a coarse grid, as those of a timetable are.

Rounding makes flights due in the same second that would really be minutes apart. All but one of
them must then wait, so the computed delay can be several times too large.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

# The steps to which timetables and feeds round, in seconds, from the coarsest. A minute is
# less than a separation, and adds little delay.
_STEPS = (3600, 1800, 900, 600, 300, 120)
# A timetable may have a few odd times, so only this share of the etas must lie on the grid.
_SHARE_ON_THE_GRID = 0.9
# Rounding matters if at least this share of the flights, and this many, share their eta.
_SHARE_COINCIDING = 0.2
_MIN_COINCIDING = 6
# With fewer distinct etas than this, the flights are a waiting queue and not a timetable.
_MIN_DISTINCT = 3


class Rounding(NamedTuple):
    """The step of the grid in seconds, and the number of flights that share an eta."""

    step: int
    coinciding: int


def rounding_of(etas: Sequence[int]) -> Rounding | None:
    """Return the coarsest grid that the etas lie on, or None unless many of them coincide."""
    flights_by_eta = Counter(etas)
    coinciding = sum(count for count in flights_by_eta.values() if count > 1)
    are_many = coinciding >= max(_SHARE_COINCIDING * len(etas), _MIN_COINCIDING)
    if not are_many or len(flights_by_eta) < _MIN_DISTINCT:
        return None
    for step in _STEPS:
        # Time 0 need not lie on the grid.
        on_the_grid = max(Counter(eta % step for eta in etas).values())
        if on_the_grid >= _SHARE_ON_THE_GRID * len(etas):
            return Rounding(step, coinciding)
    return None
