"""Exact landing sequences for waiting aircraft, after Psaraftis (MIT report R78-4, 1978)."""

from .analysis.equivalence import EquivalentAircraft, EquivalentGroups
from .analysis.results import (
    Comparison,
    Evaluation,
    MethodResult,
    Pareto,
    ParetoPoint,
    Sweep,
    SweepPoint,
)
from .api.scheduling import schedule
from .api.sequencing import (
    compare,
    equivalent_aircraft,
    equivalent_groups,
    evaluate,
    pareto,
    solve,
    sweep,
)
from .model.errors import InputError
from .model.flights import Flight
from .model.plan import Plan, Runway
from .model.schedule import Landing, Schedule

__all__ = [
    "Comparison",
    "EquivalentAircraft",
    "EquivalentGroups",
    "Evaluation",
    "Flight",
    "InputError",
    "Landing",
    "MethodResult",
    "Pareto",
    "ParetoPoint",
    "Plan",
    "Runway",
    "Schedule",
    "Sweep",
    "SweepPoint",
    "compare",
    "equivalent_aircraft",
    "equivalent_groups",
    "evaluate",
    "pareto",
    "schedule",
    "solve",
    "sweep",
]
