"""A flight list as it was understood, to and from plain JSON data, for a recording to hold."""

from dataclasses import fields
from decimal import Decimal
from typing import Any

from ...common.errors import InputError
from ...common.limits import wholes
from ...common.matrix import Matrix
from ..model.flight import Flight
from .dates import Calendar, Moment
from .flight_list import FlightList
from .time_scales import Clock, Stopwatch

_COSTS = ("early_cost", "late_cost")


def list_data(listed: FlightList) -> dict[str, Any]:
    """The flights are a list for each field that any of them fills."""
    flights = {}
    for field in fields(Flight):
        values = [getattr(flight, field.name) for flight in listed.flights]
        if any(value != field.default for value in values):
            flights[field.name] = list(map(_plain, values))
    matrix = listed.matrix
    return {
        "flights": flights,
        "matrix": [list(row) for row in matrix.rows],
        "categories": list(matrix.names),
        "passengers": list(matrix.usual_passengers),
        "scale": _scale_data(listed.scale),
        # The other fields are plain already.
        **{name: getattr(listed, name) for name in FlightList._fields[3:]},
    }


def list_from_data(data: Any) -> FlightList:
    """The data may come from anyone. The flights are checked later, as a Python caller's are."""
    try:
        flights = _flights(data["flights"])
        headings, cells = _texts(data["headings"]), list(map(_texts, data["cells"]))
        landings = data["landings"] and list(map(int, data["landings"]))
        landed_on = data["landed_on"] and _texts(data["landed_on"])
        if any(each and len(each) != len(flights) for each in (cells, landings, landed_on)):
            raise ValueError
        rows, names = Matrix.of(data["matrix"]).rows, tuple(_texts(data["categories"]))
        passengers = wholes(data["passengers"], "A number of passengers")
        if {len(names), len(passengers)} - {0, len(rows)}:
            raise ValueError
        return FlightList(
            flights,
            Matrix(rows, names, passengers),
            _scale(data["scale"]),
            headings,
            cells,
            str(data["delimiter"]),
            data["objective"] and str(data["objective"]),
            bool(data["overtake"]),
            {str(reason): int(count) for reason, count in data["left_out"].items()},
            landings,
            landed_on,
        )
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError):
        raise InputError("The recording's copy of the flights is damaged. Record again.") from None


def _plain(value: object) -> object:
    if isinstance(value, tuple):
        return list(value)
    return str(value) if isinstance(value, Decimal) else value


def _texts(values: Any) -> list[str]:
    return list(map(str, values))


def _flights(data: Any) -> list[Flight]:
    columns = dict(data)
    for name in columns.keys() & _COSTS:
        columns[name] = [Decimal(x) if isinstance(x, str) else x for x in columns[name]]
    columns["name"] = _texts(columns["name"])
    if "runways" in columns:
        columns["runways"] = [tuple(_texts(names)) for names in columns["runways"]]
    rows = zip(*columns.values(), strict=True)
    return [Flight(**dict(zip(columns, row, strict=True))) for row in rows]


def _scale_data(scale: Clock | Stopwatch) -> dict[str, Any]:
    if isinstance(scale, Stopwatch):
        return {"unit": scale.unit}
    return {
        "joint": scale.first.joint,
        "zone": scale.first.zone,
        "origin": scale.origin,
        "span": scale.span,
        **scale.calendar._asdict(),
        "kind": scale.kind,
        "zone_ends": scale.zone_ends,
    }


def _scale(data: Any) -> Clock | Stopwatch:
    if "unit" in data:
        return Stopwatch(int(data["unit"]))
    days = {str(date): int(day) for date, day in data["days"].items()}
    calendar = Calendar(days, str(data["pattern"]), data["order"] and str(data["order"]))
    first = Moment("", str(data["joint"]), 0, str(data["zone"]))
    kind = data["kind"] and str(data["kind"])
    zone_ends = data.get("zone_ends") and int(data["zone_ends"])
    return Clock(first, int(data["origin"]), int(data["span"]), calendar, kind, zone_ends)
