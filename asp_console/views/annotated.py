"""The user's own flight list, with each flight's landing added."""

import re

from ..formats.flights import FlightList
from .blocks import Grid
from .export import csv_file
from .schedules import ScheduleView

_ADDED = ("landing", "runway", "delay", "shift")
# Spreadsheets take any other control character badly; line breaks survive inside quotes.
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]")


def annotated_list(listed: FlightList, view: ScheduleView) -> bytes:
    """A CSV file in the list's own order; empty if there is no schedule."""
    landings = {(each.flight, each.time - each.delay): each for each in view.schedule.landings}
    if not landings:
        return b""
    if not listed.headings:
        return csv_file(view.sheet())
    rows = []
    for flight, cells in zip(listed.flights, listed.cells, strict=True):
        eta = flight.earliest if flight.eta is None else flight.eta
        landing = landings[flight.name, eta or 0]
        added = (view.time(landing.time), landing.runway_name, landing.delay, landing.shift)
        rows.append([_without_controls(str(cell)) for cell in (*cells, *added)])
    headings = list(map(_without_controls, listed.headings))
    for name in _ADDED:
        headings.append(_unused(name, headings))
    # Semicolons show that the user's spreadsheet expects them.
    return csv_file(Grid(headings, rows), ";" if listed.delimiter == ";" else ",")


def _without_controls(cell: str) -> str:
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), cell)


def _unused(name: str, headings: list[str]) -> str:
    taken = {heading.strip().casefold() for heading in headings}
    while name in taken:
        name = f"new {name}"
    return name
