"""Exact landing sequences for waiting aircraft, after Psaraftis (MIT report R78-4, 1978)."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .analysis.studies import Comparison as Comparison
    from .analysis.studies import Evaluation as Evaluation
    from .analysis.studies import MethodResult as MethodResult
    from .analysis.studies import Pareto as Pareto
    from .analysis.studies import ParetoPoint as ParetoPoint
    from .analysis.studies import Sweep as Sweep
    from .analysis.studies import SweepPoint as SweepPoint
    from .api.flight_studies import FlightEvaluation as FlightEvaluation
    from .api.flight_studies import FlightSweep as FlightSweep
    from .api.flight_studies import FlightSweepPoint as FlightSweepPoint
    from .api.flight_studies import evaluate_flights as evaluate_flights
    from .api.flight_studies import sweep_flights as sweep_flights
    from .api.making import derive as derive
    from .api.making import generate as generate
    from .api.scheduling import read_flights as read_flights
    from .api.scheduling import schedule as schedule
    from .api.sequencing import solve as solve
    from .api.simulation import Simulation as Simulation
    from .api.simulation import simulate as simulate
    from .api.sources import Notice as Notice
    from .api.studies import analyze as analyze
    from .api.studies import compare as compare
    from .api.studies import equivalent_aircraft as equivalent_aircraft
    from .api.studies import equivalent_groups as equivalent_groups
    from .api.studies import evaluate as evaluate
    from .api.studies import explain as explain
    from .api.studies import pareto as pareto
    from .api.studies import sweep as sweep
    from .model.equivalence import EquivalentAircraft as EquivalentAircraft
    from .model.equivalence import EquivalentGroups as EquivalentGroups
    from .model.errors import InputError as InputError
    from .model.flights import Flight as Flight
    from .model.matrix import Matrix as Matrix
    from .model.plan import Plan as Plan
    from .model.plan import Runway as Runway
    from .model.schedule import Hour as Hour
    from .model.schedule import Landing as Landing
    from .model.schedule import Schedule as Schedule
    from .model.situation import Waiver as Waiver
    from .views.flight_studies import BrokenRule as BrokenRule
else:
    # The same names by their modules, which load on first use, so that `asp` starts quickly.
    _NAMES = {
        "analysis.studies": "Comparison Evaluation MethodResult Pareto ParetoPoint Sweep "
        "SweepPoint",
        "api.flight_studies": "FlightEvaluation FlightSweep FlightSweepPoint evaluate_flights "
        "sweep_flights",
        "api.making": "derive generate",
        "api.scheduling": "read_flights schedule",
        "api.simulation": "Simulation simulate",
        "api.sequencing": "solve",
        "api.sources": "Notice",
        "api.studies": "analyze compare equivalent_aircraft equivalent_groups evaluate explain "
        "pareto sweep",
        "model.equivalence": "EquivalentAircraft EquivalentGroups",
        "model.errors": "InputError",
        "model.flights": "Flight",
        "model.matrix": "Matrix",
        "model.plan": "Plan Runway",
        "model.schedule": "Hour Landing Schedule",
        "model.situation": "Waiver",
        "views.flight_studies": "BrokenRule",
    }
    _MODULES = {name: module for module, names in _NAMES.items() for name in names.split()}
    __all__ = sorted(_MODULES)

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)

    def __dir__():
        return sorted({*globals(), *__all__})
