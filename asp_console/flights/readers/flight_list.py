"""A flight list, from a file's text or from cells, to flights and the matrix that they need."""

import gc
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import NamedTuple, TypeVar

from ...common.errors import InputError, TooLargeError, counted, quote, text_of
from ...common.files.contents import Contents
from ...common.files.text import Notify
from ...common.limits import MAX_AIRCRAFT
from ...common.matrix import Matrix
from ...common.parsing.numbers import cost, whole_number, with_point
from ...common.separation import with_departures
from ...common.units import Label
from ..model.flight import OPERATIONS, Flight, Operation, has_costs
from . import airland
from .advice import advice
from .categories import is_departure, read_categories
from .columns import Column, Listing, some_quoted
from .headings import added_places
from .list_options import ListOptions, ListSettings
from .roles import find_by_cells, find_by_headings, refuse_unused_times, settle_roles
from .rows import Selection
from .table import read_table
from .time_scales import Clock, Stopwatch
from .times import read_landings, read_times
from .vocabulary import operation_in

T = TypeVar("T")

_NO_OPTIONS = ListOptions()
# Passengers are whole, so here a mark before three digits stands for thousands.
_THOUSANDS = {",": r"[1-9]\d{0,2}([, ']\d{3})+", ";": r"[1-9][. ']\d{3}"}


class RowAccount(NamedTuple):
    """The rows that were `read` are the `flights` and, for each reason, those `left_out`."""

    read: int
    flights: int
    left_out: dict[str, int]


class FlightList(NamedTuple):
    """`cells` has each flight's own row. The format may imply `overtake` and an `objective`.

    `landings` and `landed_on` say what happened, and are read only if the options ask for them.
    """

    flights: list[Flight]
    matrix: Matrix
    scale: Clock | Stopwatch
    headings: list[str]
    cells: list[list[str]]
    delimiter: str = ","
    objective: str | None = None
    overtake: bool = False
    left_out: Mapping[str, int] = {}
    landings: list[int] | None = None
    landed_on: list[str] | None = None

    @property
    def rows(self) -> RowAccount:
        left_out, flights = dict(self.left_out), len(self.flights)
        return RowAccount(flights + sum(left_out.values()), flights, left_out)

    @property
    def label(self) -> Label:
        """Writes seconds as the list wrote its times, unless those were plain numbers."""
        return self.scale.write if isinstance(self.scale, Clock) else None

    def read_time(self, text: str, near: int | None = None) -> int:
        """A time written like the list's, in seconds; negative if it is before time 0."""
        return self.scale.read(text, near)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes no cycles, and the search for them takes a third of a long list's time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def parse_flights(
    contents: Contents, matrix: Matrix | None, notify: Notify, options: ListOptions = _NO_OPTIONS
) -> FlightList:
    """Without a matrix, the list's own or else icao."""
    if is_airland(contents, options):
        return _airland_list(str(contents), matrix, options, notify)
    table = read_table(contents, options)
    listing, delimiter = Listing(table.headings, options, notify), table.delimiter
    find_by_headings(listing)
    selection = Selection(table, listing)
    find_by_cells(listing)
    refuse_unused_times(listing)
    selection.keep_movements()
    if len(listing.rows) > MAX_AIRCRAFT:
        raise TooLargeError(
            f"{len(listing.rows):,} flights are more than the limit of {MAX_AIRCRAFT:,}. Pick one "
            "airport or day with --where."
        )
    settle_roles(listing)
    columns = {role: listing.column(role) for role in listing.roles}
    matrix, categories = read_categories(listing, matrix)
    operations = _operations(listing)
    for index, category in enumerate(categories):
        if category > matrix.size:  # A preset's "M dep".
            categories[index], operations[index] = category - matrix.size, "departure"
    seconds, scale, units = read_times(
        columns | _dates(listing), options, delimiter, listing.notify
    )
    nothing = [None] * len(listing.rows)

    def read(role: str, parse: Callable[[str, str], T]) -> Sequence[T | None]:
        return (
            columns[role].read(lambda text: parse(text, delimiter)) if role in columns else nothing
        )

    etas = seconds.get("eta", nothing)
    routes = zip(listing.texts("route"), listing.texts("sid"), operations, strict=True)
    flights = list(
        map(
            Flight,
            _names(listing, etas, operations, selection.is_stated),
            categories,
            etas,
            seconds.get("latest", nothing),
            read("passengers", _passengers),
            seconds.get("earliest", nothing),
            read("early cost", cost),
            read("late cost", cost),
            operations,
            map(cache(_runways), listing.texts("runway")),
            [sid if sid and kind == "departure" else route for route, sid, kind in routes],
        )
    )
    units |= dict.fromkeys(("early cost", "late cost"), "per second")
    for note in advice(listing, flights, units, are_numbers=isinstance(scale, Stopwatch)):
        notify(note)
    landings = None
    if "landing" in columns:
        are_seconds = bool(added_places(table.headings))
        landings = read_landings(columns["landing"], flights, scale, are_seconds)
    return FlightList(
        flights,
        matrix_for(flights, matrix, notify),
        scale,
        table.headings,
        [row.cells for row in listing.rows],
        delimiter,
        "cost" if any(map(has_costs, flights)) else None,
        left_out=selection.left_out(),
        landings=landings,
        landed_on=columns["landed-on"].texts if "landed-on" in columns else None,
    )


def is_airland(contents: Contents, options: ListOptions) -> bool:
    if not isinstance(contents, str) or options.columns:
        return False
    return airland.is_airland(contents, options.policy)


def matrix_for(flights: Sequence[Flight], matrix: Matrix, notify: Notify) -> Matrix:
    """The matrix, with a preset's rows for departures if there are any among the flights."""
    operations = {text_of(flight.operation).strip().lower() for flight in flights}
    named = {flight.category for flight in flights if isinstance(flight.category, str)}
    if "departure" not in map(OPERATIONS.get, operations) and not any(map(is_departure, named)):
        return matrix
    matrix = with_departures(matrix)
    if not matrix.departure_rows:
        notify(
            "The matrix has no rows for departures, such as 'M dep', so all flights are "
            "separated as arrivals. The presets icao and recat-eu have them."
        )
    return matrix


def _operations(listing: Listing) -> list[Operation]:
    texts = listing.texts("operation")
    if unknown := [text for text in dict.fromkeys(texts) if text and not operation_in(text)]:
        raise listing.column("operation").error(
            texts.index(unknown[0]),
            f"{quote(unknown[0])} is no operation. Say what {some_quoted(unknown)} "
            f"{'means' if len(unknown) == 1 else 'mean'} with --values WORD=A for an arrival and "
            "WORD=D for a departure, or leave the column out with --columns operation=-",
        )
    return listing.operations()


def _runways(text: str) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(filter(None, re.split(r"[\s/,;|]+", text))))
    return () if text.casefold() in ("any", "all", "*") else names


def _passengers(text: str, delimiter: str) -> int:
    if re.fullmatch(_THOUSANDS.get(delimiter, _THOUSANDS[","]), text):
        text = re.sub(r"\D", "", text)
    return whole_number(with_point(text, delimiter), "A number of passengers")


def _names(
    listing: Listing, etas: Sequence[int | None], operations: Sequence[Operation], is_stated: bool
) -> list[str]:
    """A name may come again at another time, as a daily flight does.

    Twice at one time is a slip, unless carrier or operation differ, or the list states its length.
    """
    if not listing.has("flight"):
        return [str(row.number) for row in listing.rows]
    column, notify = listing.column("flight"), listing.notify
    rows = column.rows
    names = [name or f"row {row}" for name, row in zip(column.texts, rows, strict=True)]
    if nameless := column.texts.count(""):
        notify(f"Named {counted(nameless, 'flight')} without a name by the row.")
    if (distinct := len(set(zip(names, etas, strict=True)))) == len(names):
        return names
    if carriers := listing.roles.get("carrier"):
        tell_apart = len(set(zip(names, etas, carriers.texts, strict=True))) > distinct
        if tell_apart or not listing.policy.adds_carrier_only_if_needed:
            names = [" ".join(pair).strip() for pair in zip(carriers.texts, names, strict=True)]
            notify(f"Flight numbers repeat, so each has its {quote(carriers.heading)} in front.")
    remedy = "Remove or rename one, or name all flights by their rows with --columns flight=-"
    if dates := listing.roles.get("other date"):
        remedy = f"If they are on two days, add {dates.named_as('date')}"
    firsts: dict[tuple[str, int | None], int] = {}
    renamed = []
    for index, (name, eta) in enumerate(zip(names, etas, strict=True)):
        if (first := firsts.setdefault((name, eta), index)) != index:
            if not is_stated and operations[first] == operations[index]:
                raise column.error(index, f"{quote(name)} is in row {rows[first]} too. {remedy}")
            names[index] = f"{name} (row {rows[index]})"
            renamed.append(names[index])
    if renamed:
        notify(f"Some names come twice at one eta. Both flights are kept: {some_quoted(renamed)}.")
    return names


def _dates(listing: Listing) -> dict[str, Column]:
    """A column of the dividers above the rows, and one of dates from year, month and day."""
    dividers = replace(listing.columns[0], heading="date divider")
    found = {"divider": dividers.with_texts([row.divider for row in listing.rows])}
    if parts := listing.having("year", "month", "day"):
        dates = map(_joined_date, zip(*(column.texts for column in parts), strict=True))
        found["date"] = parts[-1].with_texts(list(dates))
    return found


def _joined_date(parts: Sequence[str]) -> str:
    *year, month, day = (part.removesuffix(".0") for part in parts)
    if not day.isdecimal():
        return day
    if year:
        return f"{year[0]}-{month}-{day}"
    return f"{day}.{month}." if month.isdecimal() else f"{day} {month}"


def _airland_list(
    text: str, given: Matrix | None, options: ListOptions, notify: Notify
) -> FlightList:
    for name, setting in options.part(ListSettings).items():
        if setting and name != "unknown":
            raise InputError(f"An OR-Library file takes no --{name}. Leave it out.")
    flights, matrix, rows = airland.read_airland(text)
    unused = "" if given is None else ", in place of the matrix given"
    unused += "" if options.unknown is None else ", so --unknown does nothing"
    notify(f"Read as an OR-Library file, which has its own separations{unused}.")
    return FlightList(flights, matrix, Stopwatch(), airland.HEADINGS, rows, ",", "cost", True)
