"""The user's own flight list, with each flight's landing added."""

from collections.abc import Sequence

from ..formats.flights import FlightList
from ..model.schedule import Landing, places_of
from ..model.traffic import Traffic
from .blocks import Grid
from .export import writable

_ADDED = ("landing", "runway", "delay", "shift")


def annotated_table(listed: FlightList, traffic: Traffic, landings: Sequence[Landing]) -> Grid:
    """In the list's own order."""
    by_place = {position + each.shift: each for position, each in enumerate(landings)}
    label, rows = listed.label or str, []
    for place, cells in zip(places_of(traffic, listed.flights), listed.cells, strict=True):
        landing = by_place[place]
        added = (label(landing.time), landing.runway_name, landing.delay, landing.shift)
        rows.append([writable(str(cell)) for cell in (*cells, *added)])
    headings = list(map(writable, listed.headings))
    for name in _ADDED:
        headings.append(_unused(name, headings))
    return Grid(headings, rows)


def _unused(name: str, headings: list[str]) -> str:
    taken = {heading.strip().casefold() for heading in headings}
    while name in taken:
        name = f"new {name}"
    return name
