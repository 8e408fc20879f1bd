"""Exact landing sequences for waiting aircraft, after Psaraftis (MIT report R78-4, 1978)."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .analysis.studies import (
        Comparison,
        Evaluation,
        MethodResult,
        Pareto,
        ParetoPoint,
        Sweep,
        SweepPoint,
    )
    from .api.flight_studies import (
        FlightEvaluation,
        FlightSweep,
        FlightSweepPoint,
        evaluate_flights,
        sweep_flights,
    )
    from .api.making import derive, generate
    from .api.scheduling import read_flights, schedule
    from .api.sequencing import (
        analyze,
        compare,
        equivalent_aircraft,
        equivalent_groups,
        evaluate,
        explain,
        pareto,
        solve,
        sweep,
    )
    from .api.simulation import simulate
    from .api.sources import Notice
    from .model.equivalence import EquivalentAircraft, EquivalentGroups
    from .model.errors import InputError
    from .model.flights import Flight
    from .model.matrix import Matrix
    from .model.plan import Plan, Runway
    from .model.schedule import Hour, Landing, Schedule
    from .model.simulation import Simulation
    from .model.situation import Waiver
    from .views.flight_studies import BrokenRule
else:
    # The public names load on first use, so that `asp` starts quickly. They are in these modules.
    _MODULES = (
        "model.errors",
        "model.flights",
        "model.matrix",
        "model.plan",
        "model.schedule",
        "model.equivalence",
        "analysis.studies",
        "api.sources",
        "api.sequencing",
        "api.scheduling",
        "model.simulation",
        "api.simulation",
        "api.making",
        "api.flight_studies",
    )

    def __getattr__(name):
        if name in __all__:
            for module in (import_module(f"{__name__}.{each}") for each in _MODULES):
                if hasattr(module, name):
                    return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})


__all__ = [
    "BrokenRule",
    "Comparison",
    "EquivalentAircraft",
    "EquivalentGroups",
    "Evaluation",
    "Flight",
    "FlightEvaluation",
    "FlightSweep",
    "FlightSweepPoint",
    "Hour",
    "InputError",
    "Landing",
    "Matrix",
    "MethodResult",
    "Notice",
    "Pareto",
    "ParetoPoint",
    "Plan",
    "Runway",
    "Schedule",
    "Simulation",
    "Sweep",
    "SweepPoint",
    "Waiver",
    "analyze",
    "compare",
    "derive",
    "equivalent_aircraft",
    "equivalent_groups",
    "evaluate",
    "evaluate_flights",
    "explain",
    "generate",
    "pareto",
    "read_flights",
    "schedule",
    "simulate",
    "solve",
    "sweep",
    "sweep_flights",
]
