"""Exact landing sequences for waiting aircraft, after Psaraftis (MIT report R78-4, 1978)."""

from .analysis.equivalence import EquivalentAircraft, EquivalentGroups
from .api import equivalent_aircraft, equivalent_groups, solve
from .model.errors import InputError
from .model.plan import Plan, Runway

__all__ = [
    "EquivalentAircraft",
    "EquivalentGroups",
    "InputError",
    "Plan",
    "Runway",
    "equivalent_aircraft",
    "equivalent_groups",
    "solve",
]
