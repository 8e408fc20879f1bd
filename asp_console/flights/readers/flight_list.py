"""Build a `FlightList` from a file's text or cells, by running the steps of the pipeline.

The docstring of this package lists the steps and defines *role*. A flight's *eta* is the time at
which it would land or take off if no other flight were in its way.
"""

import gc
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, partial
from typing import NamedTuple, TypeVar

from ...common.errors import InputError, TooLargeError, counted, quote, text_of
from ...common.files.contents import Contents
from ...common.files.text import Notify
from ...common.limits import MAX_AIRCRAFT
from ...common.matrix import Matrix
from ...common.parsing.numbers import cost, whole_number, with_point
from ...common.separation import with_departures
from ...common.units import TimeFormatter
from ..model.flight import OPERATIONS, Flight, Operation, has_costs
from . import airland
from .advice import Adviser
from .airports import announce_home
from .best_times import read_best_times
from .categories import generated_scheme, is_departure, read_categories
from .columns import Listing, some_quoted
from .headings import output_column_indices
from .list_options import ListOptions, ListSettings
from .missing_costs import missing_cost_notes
from .roles import confirm_roles, find_by_cells, find_by_headings
from .rows import Selection
from .spans import kept_times, span_groups, within_spans
from .table import Table, read_table
from .time_columns import refuse_unused_times
from .time_scales import Clock, Stopwatch
from .times import ListTimes, read_landings
from .trials import DoubtError, Movement, Outcome, Trials
from .vocabulary import operation_in

T = TypeVar("T")

_NO_OPTIONS = ListOptions()
# A count with thousands separators, by the table's delimiter. Passengers are whole numbers, so a
# point or comma before three digits cannot be a decimal mark.
_THOUSANDS = {",": r"[1-9]\d{0,2}([, ']\d{3})+", ";": r"[1-9][. ']\d{3}"}


class RowAccount(NamedTuple):
    """The number of rows that were read, and what became of them.

    Attributes:
        read: The number of rows read: the flights plus the rows left out.
        flights: The number of rows that became flights.
        left_out: The number of rows left out, by reason.
    """

    read: int
    flights: int
    left_out: dict[str, int]


class FlightList(NamedTuple):
    """The flights of a list, with what is needed to schedule them and to write the list back.

    Attributes:
        flights: The flights, in the order of their rows.
        matrix: The separation matrix to which the flights' categories refer.
        scale: Converts between seconds and times as the list writes them.
        headings: The table's headings.
        cells: Each flight's row, as it was read.
        delimiter: The character that separated the cells.
        objective: The objective that the list implies: "cost" if it gives costs, or else None.
        overtake: Whether the file's format allows overtaking, as OR-Library's does.
        left_out: The number of rows left out, by reason.
        landings: When each flight really landed, in seconds. Read only if the options ask for it.
        landed_on: The runway that each flight really used. Read only if the options ask for it.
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
        """The account of the rows that were read, kept and left out."""
        flights = len(self.flights)
        return RowAccount(flights + sum(self.left_out.values()), flights, dict(self.left_out))

    @property
    def label(self) -> TimeFormatter:
        """The function that writes seconds as clock times; None for a list of plain numbers."""
        return self.scale.write if isinstance(self.scale, Clock) else None

    def read_time(self, text: str, near: int | None = None) -> int:
        """Convert a time, written as the list writes times, to seconds from time 0.

        The result is negative for a time before time 0. A clock time without a date is put on the
        day that brings it nearest to `near`.
        """
        return self.scale.read(text, near)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Pause the garbage collector.

    Reading makes no reference cycles, and the search for them takes a third of a long list's time.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def parse_flights(
    contents: Contents,
    matrix: Matrix | None,
    notify: Notify,
    options: ListOptions = _NO_OPTIONS,
    observe: Callable[[Table, Listing], None] | None = None,
) -> FlightList:
    """Read a flight list from text or cells.

    Args:
        contents: The file's text, or its rows of cells.
        matrix: The separation matrix; None for the preset icao. An OR-Library file always uses its
            own separations.
        notify: Receives each note on how the list was read.
        options: The user's options, and the reading rules.
        observe: Receives the table, and the listing that the later steps fill in. The caller can
            then see each column's role, even if the list is refused.

    Raises:
        InputError: If the list is invalid, ambiguous or too large.
    """
    if is_airland(contents, options):
        return _airland_list(str(contents), matrix, options, notify)

    table = read_table(contents, options)
    listing = Listing(table.headings, options, notify)
    if observe:
        observe(table, listing)
    try:
        return _flight_list(table, listing, matrix, generated_scheme(contents))
    except DoubtError as doubt:
        raise Trials(partial(_outcome_under, table), options).answer(doubt) from None


def _select_flights(table: Table, listing: Listing) -> tuple[Selection, ListTimes | None]:
    """Give the listing its roles and the rows of its flights.

    Roles and rows depend on each other, so they are decided in turns. A span in --where needs the
    flights' times, which are then returned too.
    """
    find_by_headings(listing)
    selection = Selection(table, listing)
    find_by_cells(listing)
    refuse_unused_times(listing)
    selection.keep_movements()
    confirm_roles(listing)
    times = None
    if span_groups(listing.options):
        all_times = read_best_times(listing, table.delimiter)
        is_kept = within_spans(listing, all_times, table.delimiter)
        selection.keep_where(is_kept)
        times = kept_times(all_times, is_kept)
    selection.announce()
    if len(listing.rows) > MAX_AIRCRAFT:
        raise TooLargeError(
            f"{len(listing.rows):,} flights are more than the limit of {MAX_AIRCRAFT:,}. Pick one "
            "airport or day with --where."
        )
    return selection, times


def _outcome_under(table: Table, options: ListOptions) -> Outcome:
    """Read a table under other options, as far as a trial of advice needs, and without notes."""
    listing = Listing(table.headings, options, lambda _: None)
    selection, times = _select_flights(table, listing)
    times = times or read_best_times(listing, table.delimiter)
    etas = times.seconds.get("eta", [None] * len(listing.rows))
    names = _names(listing, etas, _operations(listing), selection.has_stated_length)
    return _outcome(listing, times, names)


def _outcome(listing: Listing, times: ListTimes, names: Sequence[str]) -> Outcome:
    """Return the flights in the form in which trials compare them."""
    etas = times.etas or [0] * len(names)
    movements = map(Movement, listing.operations(), etas, names, listing.texts("landing"))
    numbers = (row.number for row in listing.rows)
    return Outcome(dict(zip(numbers, movements, strict=True)), times.scale)


def _flight_list(table: Table, listing: Listing, matrix: Matrix | None, scheme: str) -> FlightList:
    """Run the steps that follow the table. `scheme` is that of the categories, if it is stated."""
    delimiter = table.delimiter
    notify = listing.notify
    selection, times = _select_flights(table, listing)
    announce_home(listing)

    matrix, categories = read_categories(listing, matrix, scheme)
    operations = _operations(listing)
    for index, category in enumerate(categories):
        # A preset's "M dep" is numbered after the arrivals. It means a departure of category M.
        if category > matrix.size:
            categories[index] = category - matrix.size
            operations[index] = "departure"

    times = times or read_best_times(listing, delimiter)
    seconds, scale, units = times
    columns = listing.roles
    absent = [None] * len(listing.rows)

    def read(role: str, parse: Callable[[str, str], T]) -> Sequence[T | None]:
        if role not in columns:
            return absent
        return columns[role].read(lambda text: parse(text, delimiter))

    etas = seconds.get("eta", absent)
    names = _names(listing, etas, operations, selection.has_stated_length)
    flights = list(
        map(
            Flight,
            names,
            categories,
            etas,
            seconds.get("latest", absent),
            read("passengers", _passengers),
            seconds.get("earliest", absent),
            read("early cost", cost),
            read("late cost", cost),
            operations,
            map(cache(_runways), listing.texts("runway")),
            _routes(listing, operations),
        )
    )

    units |= dict.fromkeys(("early cost", "late cost"), "per second")
    present = cache(partial(_outcome, listing, times, names))
    trials = Trials(partial(_outcome_under, table), listing.options, present)
    for note in Adviser(listing, flights, trials, delimiter).notes(units, scale):
        notify(note)

    for note in missing_cost_notes(listing, flights, matrix):
        notify(note)

    landings = None
    if "landing" in columns:
        # `schedule --output` writes its landings in seconds, whatever the unit of the etas.
        are_seconds = bool(output_column_indices(table.headings))
        landings = read_landings(columns["landing"], flights, scale, are_seconds)
    return FlightList(
        flights,
        matrix_for(flights, matrix, notify),
        scale,
        table.headings,
        cells=[row.cells for row in listing.rows],
        delimiter=delimiter,
        objective="cost" if any(map(has_costs, flights)) else None,
        left_out=selection.left_out(),
        landings=landings,
        landed_on=columns["landed-on"].texts if "landed-on" in columns else None,
    )


def is_airland(contents: Contents, options: ListOptions) -> bool:
    """Return whether to read the contents as an OR-Library file, which --columns prevents."""
    if not isinstance(contents, str) or options.columns:
        return False
    return airland.is_airland(contents, options.policy)


def matrix_for(flights: Sequence[Flight], matrix: Matrix, notify: Notify) -> Matrix:
    """Return the matrix, extended by a preset's rows for departures if any flight departs."""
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
    """Return whether each flight is an arrival or a departure, and refuse any other word."""
    texts = listing.texts("operation")
    unknown = [text for text in dict.fromkeys(texts) if text and not operation_in(text)]
    if unknown:
        raise listing.column("operation").error(
            texts.index(unknown[0]),
            f"{quote(unknown[0])} is not an operation. Say what {some_quoted(unknown)} "
            f"{'means' if len(unknown) == 1 else 'mean'} with --values WORD=A for an arrival and "
            "WORD=D for a departure, or leave the column out with --columns operation=-",
        )
    return listing.operations()


def _routes(listing: Listing, operations: Sequence[Operation]) -> list[str]:
    """Return each flight's route. A departure takes its SID (departure route), if it has one."""
    rows = zip(listing.texts("route"), listing.texts("sid"), operations, strict=True)
    return [sid if sid and operation == "departure" else route for route, sid, operation in rows]


def _runways(text: str) -> tuple[str, ...]:
    """Return the runways that a cell allows. An empty tuple allows all."""
    names = tuple(dict.fromkeys(filter(None, re.split(r"[\s/,;|]+", text))))
    return () if text.casefold() in ("any", "all", "*") else names


def _passengers(text: str, delimiter: str) -> int:
    """Parse a number of passengers, which may have thousands separators."""
    if re.fullmatch(_THOUSANDS.get(delimiter, _THOUSANDS[","]), text):
        text = re.sub(r"\D", "", text)
    return whole_number(with_point(text, delimiter), "A number of passengers")


def _names(
    listing: Listing,
    etas: Sequence[int | None],
    operations: Sequence[Operation],
    has_stated_length: bool,
) -> list[str]:
    """Return each flight's name, such that no two flights share both name and eta.

    A name may recur at another time, as a daily flight's does. The same name twice at one eta is an
    error, unless the carriers or the operations differ, or the list states its number of rows.
    """
    if not listing.has("flight"):
        return [str(row.number) for row in listing.rows]
    column = listing.column("flight")
    notify = listing.notify
    rows = column.rows
    names = [name or f"row {row}" for name, row in zip(column.texts, rows, strict=True)]
    if nameless := column.texts.count(""):
        notify(f"Named {counted(nameless, 'flight')} without a name after the row's number.")
    distinct = len(set(zip(names, etas, strict=True)))
    if distinct == len(names):
        return names

    if carriers := listing.roles.get("carrier"):
        carriers_differ = len(set(zip(names, etas, carriers.texts, strict=True))) > distinct
        if carriers_differ or not listing.policy.adds_carrier_only_if_needed:
            names = [" ".join(pair).strip() for pair in zip(carriers.texts, names, strict=True)]
            notify(f"Flight numbers repeat, so each has its {quote(carriers.heading)} in front.")

    remedy = "Remove or rename one, or name all flights by their rows with --columns flight=-"
    if dates := listing.roles.get("other date"):
        remedy = f"If they are on two days, add {dates.named_as('date')}"
    first_indices: dict[tuple[str, int | None], int] = {}
    renamed = []
    for index, (name, eta) in enumerate(zip(names, etas, strict=True)):
        first = first_indices.setdefault((name, eta), index)
        if first == index:
            continue
        if not has_stated_length and operations[first] == operations[index]:
            raise column.error(index, f"{quote(name)} is in row {rows[first]} too. {remedy}")
        names[index] = f"{name} (row {rows[index]})"
        renamed.append(names[index])
    if renamed:
        notify(f"Some flights share name and eta. All are kept: {some_quoted(renamed)}.")
    return names


def _airland_list(
    text: str, given: Matrix | None, options: ListOptions, notify: Notify
) -> FlightList:
    """Read an OR-Library file, and refuse the options that apply only to tables."""
    for name, setting in options.part(ListSettings).items():
        if setting and name != "unknown":
            raise InputError(f"An OR-Library file takes no --{name}. Leave it out.")
    flights, matrix, rows = airland.read_airland(text)
    note = "Read as an OR-Library file, which has its own separations"
    if given is not None:
        note += ", in place of the matrix given"
    if options.unknown is not None:
        note += ", so --unknown does nothing"
    notify(f"{note}.")
    return FlightList(
        flights, matrix, Stopwatch(), airland.HEADINGS, rows, objective="cost", overtake=True
    )
