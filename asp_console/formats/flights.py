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
from .advice import advise, announce_columns
from .categories import default_matrix, is_departure, read_categories, translated_types
from .columns import Column, Listing, find_places, some_quoted
from .contents import Contents
from .eta_column import refuse_unused_times
from .headings import PLACE_ROLES, added_places
from .movements import keep_movements
from .options import ListOptions, ListSettings
from .policy import Notices
from .roles import drop_dates, find_by_cells, settle_places
from .rows import Account, select_rows
from .scales import Clock, Stopwatch
from .table import Table, read_table
from .text import Notify
from .times import read_landings, read_times
from .words import Glossary

T = TypeVar("T")

_NO_OPTIONS = ListOptions()
_COSTS = ("early cost", "late cost")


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
    if is_airland(contents, options):
        return _airland_list(str(contents), matrix, options, notify)
    notices = Notices(notify, options.policy.edition)
    table, account = read_table(contents, options), Account(notices)
    listing = _movements(table, options, account, notices)
    columns = {role: listing.column(role) for role in listing.places if role not in PLACE_ROLES}
    columns |= translated_types(columns, matrix, listing.glossary)
    # A file of pairs serves many lists, so only a pair that was typed is missed.
    if unmet := listing.glossary.unmet(options.value_pairs()):
        notify(f"--values: No type, category, operation or status is {some_quoted(unmet)}.")
    count, delimiter = len(listing.rows), table.delimiter
    matrix = matrix or default_matrix(columns, notices)
    categories = read_categories(columns, count, matrix, options, notices)
    operations = [options.usual_operation] * count
    if "operation" in columns:
        operations = values.operations(columns["operation"], options.usual_operation)
    for index, category in enumerate(categories):
        if category > matrix.size:  # A preset's "M dep".
            categories[index], operations[index] = category - matrix.size, "departure"
    seconds, scale, units = read_times(_with_dates(columns, listing), options, delimiter, notices)
    nothing = [None] * count

    def read(role: str, parse: Callable[[str], T]) -> Sequence[T | None]:
        return columns[role].read(parse) if role in columns else nothing

    etas, numbers = seconds.get("eta", nothing), [row.number for row in listing.rows]
    cost = partial(values.cost, delimiter=delimiter)
    routes = zip(listing.texts("route"), listing.texts("sid"), operations, strict=True)
    flights = list(
        map(
            Flight,
            values.flight_names(columns, numbers, etas, operations, account.is_stated, notices),
            categories,
            etas,
            seconds.get("latest", nothing),
            read("passengers", partial(values.passengers, delimiter=delimiter)),
            seconds.get("earliest", nothing),
            read("early cost", cost),
            read("late cost", cost),
            operations,
            [each or () for each in read("runway", values.runways)],
            [sid if sid and kind == "departure" else route for route, sid, kind in routes],
        )
    )
    if isinstance(scale, Stopwatch) and options.policy.holds_headings_against_cells:
        days = listing.places.get("date", listing.places.get("day"))
        drop_dates(listing.places)
        if days is not None and len(listing.values(days)) > 1:
            listing.places["other date"] = days
    announce_columns(listing, units | dict.fromkeys(_COSTS, "per second"), notices)
    for advice in advise(listing, flights, options, isinstance(scale, Stopwatch)):
        notices.recent(advice)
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
        "cost" if _has_costs(flights, columns) else None,
        left_out=account.left_out(),
        landings=landings,
        landed_on=columns["landed-on"].texts if "landed-on" in columns else None,
    )


def is_airland(contents: Contents, options: ListOptions) -> bool:
    if not isinstance(contents, str) or options.columns:
        return False
    return airland.is_airland(contents, options.policy)


def _movements(table: Table, options: ListOptions, account: Account, notices: Notices) -> Listing:
    """A row for each flight, and the columns in their roles."""
    places = find_places(table.headings, options)
    rows = select_rows(table, places, options, account, notices)
    glossary = Glossary({**options.filed_values, **options.value_pairs()})
    listing = Listing(table.headings, rows, places, options, glossary)
    find_by_cells(listing, options, notices)
    refuse_unused_times(listing, options)
    listing = keep_movements(listing, options, account)
    account.announce(len(listing.rows))
    if len(listing.rows) > MAX_AIRCRAFT:
        raise TooLargeError(
            f"{len(listing.rows):,} flights are more than the limit of {MAX_AIRCRAFT:,}. Pick one "
            "airport or day with --where."
        )
    settle_places(listing, options, notices)
    return listing


def _has_costs(flights: Sequence[Flight], columns: Mapping[str, Column]) -> bool:
    """Landing early has a cost too. A slot alone leaves the objective as it is."""
    if any(any(columns[role].texts) for role in _COSTS if role in columns):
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


def _with_dates(columns: Mapping[str, Column], listing: Listing) -> dict[str, Column]:
    """Adds a column of dates from year, month and day, and one of the dividers above the rows."""
    found = dict(columns)
    if "day" in columns:
        parts = [columns[role].texts for role in ("year", "month", "day") if role in columns]
        dates = [_joined_date(each) for each in zip(*parts, strict=True)]
        found["date"] = columns["day"]._replace(texts=dates)
    dividers, numbers = [row.divider for row in listing.rows], [row.number for row in listing.rows]
    found["divider"] = Column("date divider", dividers, numbers)
    if "date" in columns or "day" in columns:
        found |= {role: listing.column(role) for role in PLACE_ROLES if role in listing.places}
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
