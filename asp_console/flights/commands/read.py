"""The command `read`: shows how a flight list was understood, and saves it as a clean list."""

from dataclasses import replace
from functools import cache, partial

from ...common.api import options
from ...common.errors import InputError
from ...common.files.contents import Contents
from ...common.files.text import Notify
from ...common.matrix import Matrix
from ...common.views.blocks import plain_lines
from ...console.dispatch import chosen_format
from ...console.framework import ERROR, Command, Request, Result
from ..readers.categories import aircraft_types
from ..readers.columns import Listing
from ..readers.flight_list import FlightList, parse_flights
from ..readers.list_options import ListOptions
from ..readers.table import Table
from ..readers.trials import SEE_READ
from ..views import reading
from ..views.clean_list import clean_list
from .given_list import FLIGHTS, READING_OPTIONS, given_list


class _Observer:
    """Parses a list, and keeps what the readers made of its columns, even if they refuse it.

    Attributes:
        columns: Each column's role and sample. Empty if the file holds no table.
        types: Each flight's aircraft type, or "" if it is not known.
    """

    def __init__(self) -> None:
        self.columns: list[reading.ColumnUse] = []
        self.types: list[str] = []

    def parse(
        self, contents: Contents, matrix: Matrix | None, notify: Notify, options: ListOptions
    ) -> FlightList:
        """Parse the list. Its runways are always read, since the clean list must keep them."""

        def observe(table: Table, listing: Listing) -> None:
            seen.append((table, listing))

        seen: list[tuple[Table, Listing]] = []
        shown = replace(options, named_runways=True, shows_reading=True)
        try:
            return parse_flights(contents, matrix, notify, shown, observe)
        finally:
            for table, listing in seen[-1:]:
                self.columns = reading.column_uses(table, listing, options.named_runways)
                self.types = aircraft_types(listing)


def run(request: Request) -> Result:
    """Read the list that the request names, without scheduling it."""
    observer = _Observer()
    try:
        listed = given_list(request, observer.parse)
    except InputError as error:
        # The user need not be sent to this command.
        error.args = (str(error).removesuffix(f" {SEE_READ}"),)
        return _refused(request, observer.columns, error)
    request.journal.note_names(flight.name for flight in listed.flights)
    request.journal.note_names(listed.matrix.names)
    view = reading.ReadingView(listed, observer.columns, observer.types)
    sheet = cache(partial(clean_list, listed, observer.types, request.notify))
    if chosen_format(request) == "csv":
        # Build it now, so that its notes come before the output.
        sheet()
    return Result(partial(view.blocks, whole=request.has("format")), view.data, sheet)


def _refused(request: Request, columns: list[reading.ColumnUse], error: InputError) -> Result:
    """Show the columns of a refused list with the error, or else raise the error alone."""
    if not columns or chosen_format(request) == "csv":
        raise error
    if request.is_at_ready:
        # A recording keeps no copy of a refused file, so its columns must stay out of it too.
        for line in plain_lines(reading.columns_table(columns)):
            request.warn(line)
        raise error
    return Result(
        [reading.columns_block(columns, whole=request.has("format"))],
        {"columns": [column._asdict() for column in columns], "error": str(error)},
        status=ERROR,
        refusal=str(error),
    )


COMMAND = Command(
    "read",
    run,
    "Shows each column with its role and a sample value, what became of the rows, and the first "
    "flights. Nothing is scheduled. If the list is refused, its columns are still shown. Correct "
    "the reading with the options below, and then give the same options to schedule. Or save a "
    "clean list with --output, which needs none of them. --format csv prints that list.",
    (*READING_OPTIONS, *options.OUTPUT),
    FLIGHTS,
    "example",
)
