"""A flight list, as a spreadsheet saves it."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..model.errors import InputError, counted, quote
from ..model.flights import Flight
from ..model.limits import MAX_AIRCRAFT, check_size
from ..model.matrix import Matrix
from .columns import Cell, read_columns
from .numbers import whole_number, with_point
from .text import Notify
from .times import Label, read_times

_OPTIONAL = ("eta", "latest", "passengers")


class FlightList(NamedTuple):
    """`label` writes a time as the list did, unless that was in seconds."""

    flights: list[Flight]
    label: Label | None


def parse_flights(text: str, matrix: Matrix, notify: Notify) -> FlightList:
    columns, unused, delimiter = read_columns(text)
    names = columns["flight"]
    if not names:
        raise InputError("The flight list has a header but no flights. Add a row per flight.")
    check_size(len(names), MAX_AIRCRAFT, "flights")
    _require(names, "Give every flight a name.")
    _require(columns["category"], "Give every flight a category.")
    try:
        categories = _read(columns["category"], matrix.category)
    except InputError as error:
        raise InputError(f"{error} Or give another --matrix.") from None
    passengers = _read(
        columns.get("passengers", []),
        lambda cell: whole_number(with_point(cell, delimiter), "A number of passengers"),
    )

    etas, deadlines = ([c for c in columns.get(name, []) if c.text] for name in ("eta", "latest"))
    if etas:
        _require(columns["eta"], "Give an eta for every flight, or for none.")
    seconds, label = read_times(etas, deadlines, columns.get("date", []), delimiter, notify)
    for cell in deadlines:
        if seconds[cell] < 0:
            raise cell.error(f"{quote(cell.text)} is before the flight's eta. Correct it.")
    eta = {cell.row: math.ceil(seconds[cell]) for cell in etas}
    latest = {cell.row: math.floor(seconds[cell]) for cell in deadlines}
    _check_repeats(names, eta)

    if rounded := sum(time.denominator != 1 for time in seconds.values()):
        notify(f"Rounded {counted(rounded, 'time')} to whole seconds: eta up, latest down.")
    if unused and (absent := [name for name in _OPTIONAL if name not in columns]):
        notify(
            f"The list has no column {' or '.join(absent)}. Not used: "
            f"{', '.join(map(quote, unused[:8]))}{', ...' * (len(unused) > 8)}."
        )
    flights = [
        Flight(name, categories[row], eta.get(row), latest.get(row), passengers.get(row))
        for name, row, _ in names
    ]
    return FlightList(flights, label)


def _require(cells: Sequence[Cell], remedy: str) -> None:
    for cell in cells:
        if not cell.text:
            raise cell.error(f"The cell is empty. {remedy}")


def _read(cells: Sequence[Cell], parse: Callable[[str], int]) -> dict[int, int]:
    """By row, for the cells that are filled in."""
    values = {}
    for cell in cells:
        try:
            if cell.text:
                values[cell.row] = parse(cell.text)
        except InputError as error:
            raise cell.error(error) from None
    return values


def _check_repeats(names: Sequence[Cell], eta: dict[int, int]) -> None:
    """A name may come again at another time, as a daily flight does."""
    rows: dict[tuple[str, int | None], int] = {}
    for cell in names:
        if (first := rows.setdefault((cell.text, eta.get(cell.row)), cell.row)) != cell.row:
            raise cell.error(f"{quote(cell.text)} is in row {first} too. Remove or rename one.")
