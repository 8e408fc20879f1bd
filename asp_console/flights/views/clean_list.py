"""Writes the flights that were read as a *clean list*: a table that needs no reading options.

A clean list has a row per flight, our own headings, and only the columns that some flight needs.
It is read back before it is handed out, so it is certain to give the same flights.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ...common.errors import InputError
from ...common.files.text import Notify, printable, split_lines
from ...common.units import DAY, clock_text, plain_number
from ...common.views.blocks import Grid, records_sheet
from ...common.views.export import csv_file
from ..model.flight import Cost
from ..readers.categories import CategoryLookup
from ..readers.flight_list import FlightList, parse_flights
from ..readers.list_options import ListOptions
from ..readers.time_scales import Clock

# Writes a time that is given in seconds from time 0.
_WriteTime = Callable[[int], int | str]


def flight_records(
    listed: FlightList, types: Sequence[str], write_time: _WriteTime | None = None
) -> list[dict[str, Any]]:
    """Return a dict for each flight, without the keys for which no flight has a value.

    `types` has each flight's aircraft type, and is empty if the list has no table. By default the
    times are written in the list's own way.
    """
    write = write_time or listed.label or int
    scheme = CategoryLookup(listed.matrix).scheme
    has_departures = any(flight.operation == "departure" for flight in listed.flights)

    def time(seconds: int | None) -> int | str | None:
        return None if seconds is None else write(seconds)

    records = [
        {
            "flight": flight.name,
            "category": listed.matrix.name(int(flight.category)),
            "scheme": scheme,
            "type": (types[index] or None) if types else None,
            "operation": flight.operation if has_departures else None,
            "eta": time(flight.eta),
            "earliest": time(flight.earliest),
            "latest": time(flight.latest),
            "passengers": flight.passengers,
            "early_cost": _exact(flight.early_cost),
            "late_cost": _exact(flight.late_cost),
            "runway": "/".join(flight.runways) or None,
            "route": flight.route or None,
        }
        for index, flight in enumerate(listed.flights)
    ]
    keys = [key for key in records[0] if any(record[key] is not None for record in records)]
    return [{key: record[key] for key in keys} for record in records]


def _exact(cost: Cost | None) -> int | float | str | None:
    """Return a cost as a number that JSON can hold, or as text if that would lose digits."""
    if cost is None:
        return None
    number = plain_number(Fraction(cost))
    return number if Decimal(str(number)) == cost else str(cost)


def clean_list(listed: FlightList, types: Sequence[str], notify: Notify) -> Grid:
    """Return the clean list, with its times written in the first way that reads back the same.

    Raises:
        InputError: If no table can hold these flights.
    """
    if listed.overtake:
        raise InputError(
            "An OR-Library file has its own separations, which a flight list cannot hold. "
            "Schedule the file as it is."
        )
    if isinstance(listed.scale, Clock):
        for write_time in _clock_styles(listed.scale):
            sheet = _sheet(listed, types, write_time, _eta_heading(listed.scale))
            if _reads_back(sheet, listed):
                return sheet
        notify(
            "Clock times would not tell these flights' days apart, so the clean list has seconds "
            f"from {listed.scale.write(0)}."
        )
    sheet = _sheet(listed, types, int, "eta")
    if not _reads_back(sheet, listed):
        raise InputError(
            "A clean list would not give the same flights, as when a name looks like a comment. "
            "Schedule the file itself, or name the flights by their rows with --columns flight=-"
        )
    return sheet


def _clock_styles(clock: Clock) -> Iterator[_WriteTime]:
    """Yield ways to write a clock time: the list's own, and then with hours that run past 24."""
    yield clock.write
    if not clock.calendar.pattern:
        start = (clock.origin + clock.offset) % DAY
        yield lambda seconds: clock_text(start + seconds) + clock.first.zone


def _eta_heading(clock: Clock) -> str:
    """Return the heading of the etas. It states the order of a date such as 01/02/26."""
    pattern = clock.calendar.pattern
    order = clock.calendar.order
    if not order or "%m" not in pattern or pattern.startswith("%Y"):
        return "eta"
    return f"eta ({'/'.join(2 * letter for letter in order)})"


def _sheet(
    listed: FlightList, types: Sequence[str], write_time: _WriteTime, eta_heading: str
) -> Grid:
    """Return the flights as a table."""
    sheet = records_sheet(flight_records(listed, types, write_time))
    headings = [eta_heading if key == "eta" else key.replace("_", " ") for key in sheet.columns]
    return sheet._replace(columns=headings)


def _reads_back(sheet: Grid, listed: FlightList) -> bool:
    """Return whether a table, saved as CSV, gives the list's flights."""
    text = "\n".join(split_lines(csv_file(sheet).decode("utf-8-sig")))
    # A table shows a control character as its escape code.
    flights = [
        replace(flight, name=printable(flight.name), route=printable(flight.route))
        for flight in listed.flights
    ]
    with suppress(InputError):
        again = parse_flights(text, listed.matrix, lambda _: None, ListOptions(named_runways=True))
        return again.flights == flights
    return False
