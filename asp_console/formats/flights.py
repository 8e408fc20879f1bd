"""A flight list, from a file's text or from cells, to flights and the matrix that they need."""

import gc
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple, TypeVar

from ..model.errors import InputError, TooLargeError, text_of
from ..model.flights import OPERATIONS, Flight
from ..model.limits import MAX_AIRCRAFT
from ..model.matrix import Matrix
from ..model.separation import with_departures
from ..model.times import Label
from . import airland, values
from .categories import default_matrix, is_departure, read_categories
from .columns import Column, added_places, column_at, find_places
from .contents import Contents
from .options import ListOptions
from .policy import Notices
from .roles import announce_columns, settle_places, without_dates
from .rows import Selection, select_rows
from .scales import Clock, Stopwatch
from .table import read_table
from .text import Notify
from .times import read_landings, read_times

T = TypeVar("T")

_NO_OPTIONS = ListOptions()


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
    left_out: tuple[tuple[str, int], ...] = ()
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
    if isinstance(contents, str) and not options.columns and airland.is_airland(contents):
        return _airland_list(contents, matrix, options, notify)
    notices = Notices(notify, options.policy.notes)
    table = read_table(contents, options)
    places = find_places(table.headings, options)
    selection = select_rows(table, places, options, notices.recent)
    rows = selection.rows
    if len(rows) > MAX_AIRCRAFT:
        raise TooLargeError(
            f"{len(rows):,} flights are more than the limit of {MAX_AIRCRAFT:,}. Pick one airport "
            "or day with --where."
        )
    places = settle_places(table.headings, rows, places, options, notices)
    columns = {r: column_at(n, table.headings, rows, r == "flight") for r, n in places.items()}
    matrix = matrix or default_matrix(columns, notices)
    categories = read_categories(columns, len(rows), matrix, options.unknown, notices)
    seconds, scale = read_times(_with_dates(columns, selection), options, table.delimiter, notices)
    nothing = [None] * len(rows)

    def read(role: str, parse: Callable[[str], T]) -> Sequence[T | None]:
        return columns[role].read(parse) if role in columns else nothing

    etas, is_counted = seconds.get("eta", nothing), table.stated_length == len(rows)
    operations = [each or "arrival" for each in read("operation", values.operation)]
    for index, category in enumerate(categories):
        if category > matrix.size:
            categories[index], operations[index] = category - matrix.size, "departure"
    routes = columns["route"].texts if "route" in columns else [""] * len(rows)
    if "sid" in columns:
        choices = zip(routes, columns["sid"].texts, operations, strict=True)
        routes = [sid if kind == "departure" and sid else route for route, sid, kind in choices]
    cost = partial(values.cost, delimiter=table.delimiter)
    flights = list(
        map(
            Flight,
            values.flight_names(columns, [row.number for row in rows], etas, is_counted, notices),
            categories,
            etas,
            seconds.get("latest", nothing),
            read("passengers", partial(values.passengers, delimiter=table.delimiter)),
            seconds.get("earliest", nothing),
            read("early cost", cost),
            read("late cost", cost),
            operations,
            [each or () for each in read("runway", values.runways)],
            routes,
        )
    )
    if isinstance(scale, Stopwatch) and options.policy.holds_headings_against_cells:
        places = without_dates(places)
    announce_columns(table.headings, places, columns, notices)
    landings = None
    if "landing" in columns:
        are_seconds = bool(added_places(table.headings))
        landings = read_landings(columns["landing"], flights, scale, are_seconds)
    return FlightList(
        flights,
        matrix_for(flights, matrix, notify),
        scale,
        table.headings,
        [row.cells for row in rows],
        table.delimiter,
        "cost" if _has_costs(flights, columns) else None,
        landings=landings,
        landed_on=columns["landed-on"].texts if "landed-on" in columns else None,
    )


def _has_costs(flights: Sequence[Flight], columns: Mapping[str, Column]) -> bool:
    """Landing early has a cost too. A slot alone leaves the objective as it is."""
    if any(any(columns[role].texts) for role in ("early cost", "late cost") if role in columns):
        return True
    leads = [(each.eta or 0) - each.earliest for each in flights if each.earliest is not None]
    return bool(leads) and (max(leads) > 0 or min(leads) == 0)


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


def _with_dates(columns: Mapping[str, Column], selection: Selection) -> dict[str, Column]:
    """Adds a column of dates from year, month and day, and one of the dividers above the rows."""
    found = dict(columns)
    if "day" in columns:
        parts = [columns[role].texts for role in ("year", "month", "day") if role in columns]
        dates = [_joined_date(each) for each in zip(*parts, strict=True)]
        found["date"] = columns["day"]._replace(texts=dates)
    numbers = [row.number for row in selection.rows]
    found["divider"] = Column("date divider", selection.dividers, numbers)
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
    if options.where or options.times or options.unknown is not None:
        raise InputError("An OR-Library file takes no --where, --times or --unknown. Leave it out.")
    flights, matrix, rows = airland.read_airland(text)
    unused = "" if given is None else ", in place of the matrix given"
    notify(f"Read as an OR-Library file, which has its own separations{unused}.")
    return FlightList(flights, matrix, Stopwatch(), airland.HEADINGS, rows, ",", "cost", True)
