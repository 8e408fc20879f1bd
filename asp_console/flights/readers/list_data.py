"""Convert a `FlightList` to and from the plain JSON data that a recording stores.

A recording holds the flights as they were understood, so its replay does not depend on the readers.
The keys are part of the recording format and must keep their spelling. They include the field names
of `Flight`, `FlightList` and `Calendar`.
"""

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

_COST_FIELDS = ("early_cost", "late_cost")


def list_data(listed: FlightList) -> dict[str, Any]:
    """Return a flight list as JSON data.

    The flights are stored by column: one list for each field in which any flight differs from the
    default.
    """
    flights = {}
    for field in fields(Flight):
        values = [getattr(flight, field.name) for flight in listed.flights]
        if any(value != field.default for value in values):
            flights[field.name] = list(map(_json_value, values))
    matrix = listed.matrix
    return {
        "flights": flights,
        "matrix": [list(row) for row in matrix.rows],
        "categories": list(matrix.names),
        "passengers": list(matrix.usual_passengers),
        "scale": _scale_data(listed.scale),
        # The fields after flights, matrix and scale are plain data already.
        **{name: getattr(listed, name) for name in FlightList._fields[3:]},
    }


def list_from_data(data: Any) -> FlightList:
    """Rebuild a flight list from the result of `list_data`.

    The data comes from a file and may be damaged. Its shape is checked here. The flights' values
    are checked later, like those of a Python caller.
    """
    try:
        flights = _flights_from_data(data["flights"])
        headings = _texts(data["headings"])
        cells = list(map(_texts, data["cells"]))
        landings = data["landings"] and list(map(int, data["landings"]))
        landed_on = data["landed_on"] and _texts(data["landed_on"])
        for per_flight in (cells, landings, landed_on):
            if per_flight and len(per_flight) != len(flights):
                raise ValueError
        rows = Matrix.of(data["matrix"]).rows
        names = tuple(_texts(data["categories"]))
        passengers = wholes(data["passengers"], "A number of passengers")
        for per_category in (names, passengers):
            if per_category and len(per_category) != len(rows):
                raise ValueError
        return FlightList(
            flights,
            Matrix(rows, names, passengers),
            _scale_from_data(data["scale"]),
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


def _json_value(value: object) -> object:
    """Return a field's value in a form that JSON can hold. A cost is text, to stay exact."""
    if isinstance(value, tuple):
        return list(value)
    return str(value) if isinstance(value, Decimal) else value


def _texts(values: Any) -> list[str]:
    return list(map(str, values))


def _flights_from_data(data: Any) -> list[Flight]:
    """Rebuild the flights from their stored columns."""
    columns = dict(data)
    for name in columns.keys() & _COST_FIELDS:
        columns[name] = [Decimal(cost) if isinstance(cost, str) else cost for cost in columns[name]]
    columns["name"] = _texts(columns["name"])
    if "runways" in columns:
        columns["runways"] = [tuple(_texts(names)) for names in columns["runways"]]
    rows = zip(*columns.values(), strict=True)
    return [Flight(**dict(zip(columns, row, strict=True))) for row in rows]


def _scale_data(scale: Clock | Stopwatch) -> dict[str, Any]:
    """Return a time scale as JSON data."""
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


def _scale_from_data(data: Any) -> Clock | Stopwatch:
    """Rebuild a time scale from the result of `_scale_data`."""
    if "unit" in data:
        return Stopwatch(int(data["unit"]))
    days = {str(date): int(day) for date, day in data["days"].items()}
    calendar = Calendar(days, str(data["pattern"]), data["order"] and str(data["order"]))
    first = Moment(date="", joint=str(data["joint"]), seconds=0, zone=str(data["zone"]))
    kind = data["kind"] and str(data["kind"])
    zone_ends = data.get("zone_ends") and int(data["zone_ends"])
    return Clock(first, int(data["origin"]), int(data["span"]), calendar, kind, zone_ends)
