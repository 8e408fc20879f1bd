"""Exact landing sequences for waiting aircraft, after Psaraftis (MIT report R78-4, 1978)."""

from .analysis.equivalence import EquivalentAircraft, EquivalentGroups
from .api.scheduling import schedule
from .api.sequencing import equivalent_aircraft, equivalent_groups, solve
from .model.errors import InputError
from .model.flights import Flight
from .model.plan import Plan, Runway
from .model.schedule import Landing, Schedule

__all__ = [
    "EquivalentAircraft",
    "EquivalentGroups",
    "Flight",
    "InputError",
    "Landing",
    "Plan",
    "Runway",
    "Schedule",
    "equivalent_aircraft",
    "equivalent_groups",
    "schedule",
    "solve",
]
