"""Exact landing sequences for waiting aircraft, after Psaraftis (MIT report R78-4, 1978)."""

from typing import TYPE_CHECKING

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
from .api.notices import Notice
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

if TYPE_CHECKING:
    from .api.scheduling import read_flights, schedule
else:
    # The readers of flight lists load on first use, so that `asp` starts quickly.
    def __getattr__(name):
        if name not in ("read_flights", "schedule"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .api import scheduling

        return getattr(scheduling, name)

    def __dir__():
        return sorted({*globals(), *__all__})


__all__ = [
    "Comparison",
    "EquivalentAircraft",
    "EquivalentGroups",
    "Evaluation",
    "Flight",
    "InputError",
    "Landing",
    "MethodResult",
    "Notice",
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
    "read_flights",
    "schedule",
    "solve",
    "sweep",
]
