"""The public function `capacity`, and its result class.

This module turns a mix or a flight list into the problem that `flights/capacity/` solves.
"""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from numbers import Real
from typing import Any, NamedTuple

from ...common.api.arguments import by_label, takes
from ...common.api.setting import naming_option
from ...common.api.sources import Caller, load_matrix
from ...common.errors import InputError
from ...common.limits import DEFAULT_TIME_LIMIT, check_size
from ...common.matrix import Matrix
from ...common.parsing.matrices import matrix_text
from ...common.separation import PRESETS
from ...common.views.assumptions import Assumptions
from ..capacity.rates import best_rate, fcfs_rate
from ..capacity.saturation import Rate, Saturation
from ..capacity.simulation import RandomQueues
from ..model.airport import Airport
from ..model.flight import Flight, Movement
from ..model.queue import line_up
from ..model.rules import no_effect_notes
from ..model.schedule import Presentable
from ..model.stopping import TimeLimit
from ..model.synthetic import fleet_of
from ..model.traffic import Goal
from ..readers.flight_list import FlightList, matrix_for
from ..readers.list_options import ListSettings
from ..scheduler.search import find_schedule
from ..views.capacity import CapacityPoint, CapacityView, Scenario
from .assumptions import assumptions_of, file_name
from .capacity_settings import RULES, CapacitySettings, scenarios_of
from .case import Case, arrivals_of
from .loading import list_of_flights, load_list
from .mix import percentages, shares_of
from .notebook import ViewPresenter
from .settings import Settings

# The tables of gaps have a row and a column for each kind of flight.
_MAX_KINDS = 1_000

# Flights that differ in what the rules look at, each with its share of the traffic.
_Kinds = dict[Flight, float]


@dataclass(frozen=True, repr=False)
class Capacity(Presentable):
    """The movements per hour that the runways can handle when the queue never empties.

    Attributes:
        fcfs_per_hour: The capacity under first come, first served. If a setting other than `mps`
            is varied, this is for its first value; each point has its own.
        points: The capacity for each value of the varied setting, and each MPS.
        vary: The keyword of the varied setting, or None.
    """

    fcfs_per_hour: float
    points: tuple[CapacityPoint, ...]
    vary: str | None

    def _headline(self) -> str:
        return f"Capacity: {self.fcfs_per_hour} an hour under FCFS"


@takes(CapacitySettings)
def capacity(settings: CapacitySettings, caller: Caller) -> Capacity:
    """Find how many flights an hour the runways can handle when the queue never empties.

    Call it as `capacity(matrix, mix=...)`, or as `capacity(flights)` for the mix of a flight list.
    Where no exact method holds, random queues are solved, and the result has a 95% interval.

    Args:
        matrix: Seconds between landings, leader by follower: rows, a file or a preset's name. The
            default is the preset icao.
        flights: A flight list whose mix is used: Flights, dicts, a path, a DataFrame or "example".
        mix: Each category's share of the flights: a list, or a dict such as {"H": 40, "M": 60}. The
            default is a preset's usual mix, or else equal shares.
        mps: The maximum position shift, or None for free order. By default the values are 0 to 3
            and free order; or free order alone, if another setting is varied.
        vary: A setting and its values, as in "departures=0,50,100" or {"mps": range(6)}. Give a
            list or a dict of two to vary `mps` and another setting.

    Returns:
        The capacity under first come, first served, and at each point.

    Raises:
        InputError: If the input is invalid or out of range.

    Example:
        >>> from asp_console import capacity
        >>> result = capacity("icao", mix={"H": 40, "M": 40, "L": 20}, mps=None)
        >>> result.fcfs_per_hour, result.points[0].per_hour
        (28.66, 38.63)
    """
    if isinstance(settings.flights, list | tuple) and any(
        isinstance(item, Real) for item in settings.flights
    ):
        raise InputError("Numbers are not a flight list. Give shares as mix=[40, 40, 20].")
    has_matrix = settings.matrix is not None or "matrix" in settings.axes
    if not has_matrix and _is_a_matrix(settings.flights, settings):
        settings = replace(settings, matrix=settings.flights, flights=None)
    study = capacity_study(settings, caller, partial(load_list, caller=caller))
    view = study.view
    result = Capacity(view.scenarios[0].fcfs.per_hour, tuple(view.points), view.vary)
    return result.presented_by(ViewPresenter(view, study.case, study.assumptions))


def _is_a_matrix(source: object, settings: CapacitySettings) -> bool:
    """Return whether a call's only argument is a matrix, and not a flight list."""
    if isinstance(source, str | os.PathLike):
        return source != "example" and (settings.mix is not None or is_preset(source))
    if isinstance(source, list | tuple):
        return not any(isinstance(row, Flight | Mapping) for row in source) and bool(source)
    return isinstance(source, Matrix) or (hasattr(source, "ndim") and not hasattr(source, "index"))


def is_preset(source: object) -> bool:
    """Return whether a source is the name of a built-in matrix."""
    return isinstance(source, str) and source.strip().lower() in PRESETS


class CapacityStudy(NamedTuple):
    """A finished study: its view, what it assumed, and the case of its first scenario."""

    view: CapacityView
    assumptions: Assumptions
    case: Case[Settings]


def capacity_study(
    settings: CapacitySettings,
    caller: Caller,
    read_list: Callable[[Settings], FlightList],
    record: Callable[[Rate], Rate] = lambda rate: rate,
) -> CapacityStudy:
    """Find the capacity of each scenario, under FCFS and under each MPS.

    `read_list` reads the flight list, if there is one. A command passes a `record` that keeps each
    rate for a replay.
    """
    if settings.flights is not None and settings.mix is not None:
        raise InputError("Both a flight list and --mix give the mix. Leave one of them out.")
    keyword, variants, shifts = scenarios_of(settings)
    # A note that holds for several scenarios is sent once.
    caller = caller._replace(notify=cache(caller.notify))

    # All the input is checked before the first long computation.
    loaded = None
    cases = []
    saturations = []
    for variant in variants.values():
        if loaded is None or keyword == "matrix":
            loaded = _load(variant, caller, read_list)
        listed, weights = loaded
        limit = TimeLimit(DEFAULT_TIME_LIMIT)
        cases.append(Case(listed, _as_settings(variant), caller, limit, find_schedule))
        saturations.append(_saturation(cases[-1], weights, variant.departures))
    # A rule may have no effect at some values only, such as a rate at 100% departures.
    notes = [no_effect_notes(saturation.traffic) for saturation in saturations]
    for note in notes[0]:
        if all(note in others for others in notes):
            caller.notify(note)

    scenarios = []
    for value, saturation in zip(variants, saturations, strict=True):
        queues = RandomQueues(saturation, settings.runs, settings.seed)
        scenarios.append(_scenario(value, queues, shifts, record))
    vary = keyword or ("mps" if settings.axes else None)
    view = CapacityView(vary, scenarios, settings.runs)
    as_given = _saturation(cases[-1], weights, None)
    return CapacityStudy(view, _assumptions(settings, as_given), cases[0])


def _as_settings(settings: CapacitySettings) -> Settings:
    """Return the flight list and the airport's rules as the settings of `schedule`."""
    rules = {keyword: getattr(settings, keyword) for keyword in RULES}
    return Settings(settings.matrix, settings.flights, **settings.part(ListSettings), **rules)


def _load(
    settings: CapacitySettings, caller: Caller, read_list: Callable[[Settings], FlightList]
) -> tuple[FlightList, list[float]]:
    """Return flights with a weight each: those of the list, or one per category of the mix."""
    if settings.flights is not None:
        listed = read_list(_as_settings(settings))
        return listed, [1] * len(listed.flights)

    for keyword, given in settings.part(ListSettings).items():
        if given and keyword != "sheet":
            raise InputError(f"--{keyword} is for a flight list. Name a file, or leave it out.")
    source: Any = settings.matrix
    if source is None:
        caller.notify("There is no matrix, so the preset icao is used.")
        source = "icao"
    with naming_option("matrix"):
        matrix = load_matrix(source, caller, settings.sheet_name)
    if settings.mix is None:
        assumed = "each matrix has its own" if "matrix" in settings.axes else "one is assumed"
        caller.notify(f"There is no mix, so {assumed}. Give --mix, or name a flight list.")
        shares = fleet_of(matrix).shares
    else:
        shares = shares_of(settings.mix, matrix, caller.notify)
    present = [category for category in matrix.categories if shares[category - 1]]
    flights = [Flight(str(category), category) for category in present]
    weights = [shares[category - 1] for category in present]
    return list_of_flights(flights, matrix, caller.notify), weights


def _saturation(
    case: Case[Settings], weights: Sequence[float], departures: float | None
) -> Saturation:
    """Return the endless queue that has the mix of a case's flights, with these weights."""
    airport = case.airport()
    matrix = case.listed.matrix
    # Each flight of a mix has the eta 0, and those of a list have equal weights. So the queue is in
    # the order of the weights, wherever that matters.
    queue = line_up(matrix, case.listed.flights, airport).queue
    total = sum(weights)
    kinds: _Kinds = {}
    for flight, weight in zip(queue, weights, strict=True):
        kind = _kind_of(flight, airport)
        kinds[kind] = kinds.get(kind, 0) + weight / total
    if departures is not None:
        kinds = _with_departure_share(kinds, departures / 100)
        matrix = matrix_for(list(kinds), matrix, case.caller.notify)
    check_size(len(kinds), _MAX_KINDS, "combinations of category, operation, runways and route")

    flights = [
        replace(kind, name=f"{matrix.name(int(kind.category))} {number}")
        for number, kind in enumerate(kinds, 1)
    ]
    with naming_option("departures"):
        traffic = line_up(
            matrix, flights, airport, objective=Goal.LLT, neighbours=case.settings.neighbours
        )
    return Saturation(traffic, tuple(kinds.values()))


def _kind_of(flight: Movement, airport: Airport) -> Flight:
    """Return a flight with nothing but what the airport's rules look at, ready at time 0."""
    is_restricted = len(flight.runways) < len(airport.runways)
    return Flight(
        "",
        flight.category,
        eta=0,
        passengers=1,
        operation=flight.operation,
        runways=tuple(map(airport.name, sorted(flight.runways))) if is_restricted else (),
        route=flight.route if airport.setting("route-spacing") else "",
    )


def _with_departure_share(kinds: _Kinds, share: float) -> _Kinds:
    """Scale the arrivals and the departures, so that the departures have this share.

    A mix of arrivals alone serves for the departures too.
    """
    arrivals = {kind: part for kind, part in kinds.items() if kind.operation == "arrival"}
    departures = {kind: part for kind, part in kinds.items() if kind not in arrivals}
    if not arrivals and share < 1:
        raise InputError(
            "The flights are all departures, so the mix of the arrivals is not known. Give a mix "
            "or a list with arrivals."
        )
    if not departures:
        departures = {replace(kind, operation="departure"): part for kind, part in kinds.items()}
    scaled: _Kinds = {}
    for group, group_share in ((arrivals, 1 - share), (departures, share)):
        if group_share:
            scale = group_share / sum(group.values())
            scaled |= {kind: part * scale for kind, part in group.items()}
    return scaled


def _scenario(
    value: int | str | None,
    queues: RandomQueues,
    shifts: Sequence[int | None],
    record: Callable[[Rate], Rate],
) -> Scenario:
    """Find one scenario's capacity under FCFS and under each MPS."""
    saturation = queues.saturation
    fcfs = fcfs_rate(queues)

    def point(mps: int | None, rate: Rate) -> CapacityPoint:
        low = max(rate.per_hour - rate.margin, 0.0)
        return CapacityPoint(
            setting=value,
            mps=mps,
            per_hour=round(rate.per_hour, 2),
            interval=(round(low, 2), round(rate.per_hour + rate.margin, 2)),
            arrivals_per_hour=round(rate.per_hour * max(1 - saturation.departure_share, 0.0), 2),
            departures_per_hour=round(rate.per_hour * saturation.departure_share, 2),
            fcfs_per_hour=round(fcfs.per_hour, 2),
            method=rate.method,
            unproved=rate.unproved,
        )

    points = [point(mps, record(best_rate(queues, mps))) for mps in shifts]
    return Scenario(point(0, fcfs), points, _mix_of(saturation), saturation.runway_count)


def _mix_of(saturation: Saturation) -> dict[str, float]:
    """Return the percentage of the flights in each row of the matrix, by its name."""
    traffic = saturation.traffic
    by_row = sorted(zip((kind.row for kind in traffic.queue), saturation.shares, strict=True))
    return percentages((traffic.matrix.name(row), share) for row, share in by_row)


def _assumptions(settings: CapacitySettings, saturation: Saturation) -> Assumptions:
    """Return the settings with the values that were used. Those that vary have none."""
    airport = saturation.traffic.airport
    resolved: dict[str, object] = {
        "flights": file_name(settings.flights),
        "matrix": file_name(settings.matrix) or matrix_text(arrivals_of(saturation.traffic.matrix)),
        "mix": by_label(settings.mix) if "matrix" in settings.axes else _mix_of(saturation),
        "runways": airport.names or len(airport.runways),
        "mps": settings.mps if isinstance(settings.mps, int) else None,
    }
    resolved |= dict.fromkeys(settings.axes)
    return assumptions_of(settings, **resolved)
