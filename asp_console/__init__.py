"""Optimal landing sequences for aircraft, after Psaraftis (MIT report R78-4, 1978).

Aircraft fall into categories (weight classes). A time matrix gives the seconds that must pass
between two landings, by the categories of the leader and the follower. The landing order therefore
decides both the last landing time (LLT, the makespan) and the total passenger delay (TPD).

    >>> from asp_console import solve
    >>> solve("report-b", start=3, planes=[1, 5, 5]).tpd
    758550

The report's problem, in which all aircraft are waiting now:

    solve                 Find an optimal Plan by dynamic programming.
    explain               Show the recursion's choice at each stage.
    evaluate, compare     Measure a given order, or simpler methods, against the optimum.
    sweep, pareto         Vary the maximum position shift (MPS), or trade LLT against TPD.
    analyze               Test the report's conditions on the structure of an optimal order.
    equivalent_aircraft   Merge a string of aircraft into one equivalent aircraft.
    equivalent_groups     Turn groups of aircraft into an equivalent problem.
    derive                Build a Matrix from speeds and distances, or look up a preset.

Flight lists, in which each flight has its own estimated time of arrival (eta):

    read_flights          Read Flights from a file, from dicts or from a DataFrame.
    generate              Make a synthetic list of flights.
    schedule              Find the best Schedule on one or more runways.
    evaluate_flights      Check given landing times, and measure them against the best.
    sweep_flights         Schedule a list for each value of one setting.
    simulate              Replan as the flights become known.

Wherever a matrix is needed, give rows of seconds, a file's path, or a preset: "report-a",
"report-b", "icao", "recat-eu" or "faa-cwt". Bad input raises InputError. Notes on how the input
was understood are issued as Notice warnings. `help` on any function lists its arguments.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .combined.api import evaluate as evaluate
    from .combined.api import solve as solve
    from .common.api.sources import Notice as Notice
    from .common.errors import InputError as InputError
    from .common.matrix import Matrix as Matrix
    from .flights.api.capacity import Capacity as Capacity
    from .flights.api.capacity import capacity as capacity
    from .flights.api.evaluating import FlightEvaluation as FlightEvaluation
    from .flights.api.evaluating import evaluate_flights as evaluate_flights
    from .flights.api.generating import generate as generate
    from .flights.api.scheduling import read_flights as read_flights
    from .flights.api.scheduling import schedule as schedule
    from .flights.api.studies import FlightSweep as FlightSweep
    from .flights.api.studies import FlightSweepPoint as FlightSweepPoint
    from .flights.api.studies import sweep_flights as sweep_flights
    from .flights.model.flight import Flight as Flight
    from .flights.model.schedule import Hour as Hour
    from .flights.model.schedule import Landing as Landing
    from .flights.model.schedule import Schedule as Schedule
    from .flights.views.capacity import CapacityPoint as CapacityPoint
    from .flights.views.evaluation import BrokenRule as BrokenRule
    from .live.simulation import Simulation as Simulation
    from .live.simulation import simulate as simulate
    from .live.situation import Waiver as Waiver
    from .report.analysis.equivalence import EquivalentAircraft as EquivalentAircraft
    from .report.analysis.equivalence import EquivalentGroups as EquivalentGroups
    from .report.analysis.evaluation import BrokenShift as BrokenShift
    from .report.analysis.evaluation import Evaluation as Evaluation
    from .report.analysis.studies import Comparison as Comparison
    from .report.analysis.studies import MethodResult as MethodResult
    from .report.analysis.studies import Pareto as Pareto
    from .report.analysis.studies import ParetoPoint as ParetoPoint
    from .report.analysis.studies import Sweep as Sweep
    from .report.analysis.studies import SweepPoint as SweepPoint
    from .report.api.presets import derive as derive
    from .report.api.study_functions import analyze as analyze
    from .report.api.study_functions import compare as compare
    from .report.api.study_functions import equivalent_aircraft as equivalent_aircraft
    from .report.api.study_functions import equivalent_groups as equivalent_groups
    from .report.api.study_functions import explain as explain
    from .report.api.study_functions import pareto as pareto
    from .report.api.study_functions import sweep as sweep
    from .report.plan import Plan as Plan
    from .report.plan import Runway as Runway
else:
    # The same names, by module. Each module loads on first use, so that `asp` starts quickly.
    _NAMES = {
        "combined.api": "evaluate solve",
        "common.api.sources": "Notice",
        "common.errors": "InputError",
        "common.matrix": "Matrix",
        "flights.api.capacity": "Capacity capacity",
        "flights.api.generating": "generate",
        "flights.api.scheduling": "read_flights schedule",
        "flights.api.evaluating": "FlightEvaluation evaluate_flights",
        "flights.api.studies": "FlightSweep FlightSweepPoint sweep_flights",
        "flights.model.flight": "Flight",
        "flights.model.schedule": "Hour Landing Schedule",
        "flights.views.capacity": "CapacityPoint",
        "flights.views.evaluation": "BrokenRule",
        "live.simulation": "Simulation simulate",
        "live.situation": "Waiver",
        "report.analysis.equivalence": "EquivalentAircraft EquivalentGroups",
        "report.analysis.evaluation": "BrokenShift Evaluation",
        "report.analysis.studies": "Comparison MethodResult Pareto ParetoPoint Sweep SweepPoint",
        "report.api.presets": "derive",
        "report.api.study_functions": "analyze compare equivalent_aircraft equivalent_groups "
        "explain pareto sweep",
        "report.plan": "Plan Runway",
    }
    _MODULES = {name: module for module, names in _NAMES.items() for name in names.split()}
    __all__ = sorted(_MODULES)

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        public = getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
        if not isinstance(public, type):
            from .common.api.docstrings import add_help

            add_help(public)
        return public

    def __dir__():
        return sorted({*globals(), *__all__})
