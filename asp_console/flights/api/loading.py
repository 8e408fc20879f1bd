"""Loads a flight list from any source that the API and the commands accept.

A source is a path, the word "example", a list of dicts, a DataFrame or a list of `Flight` objects.
This module tells them apart and hands each to `readers/`, which does the parsing.
"""

import io
import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from ...common.api.setting import naming_option
from ...common.api.sources import PROGRAM_GUARD, Caller, Reader, load_matrix, ordered
from ...common.errors import InputError, text_of
from ...common.files.contents import Contents
from ...common.files.text import NoSheetError, Notify
from ...common.matrix import Matrix
from ...common.separation import PRESETS
from ..model.flight import Flight
from ..readers.categories import CategoryLookup, aircraft_types
from ..readers.columns import Listing
from ..readers.flight_list import FlightList, matrix_for, parse_flights
from ..readers.headings import output_column_indices
from ..readers.list_data import list_data, list_from_data
from ..readers.list_options import ListOptions, ListSettings, parse_pairs
from ..readers.records import record_cells
from ..readers.time_scales import Stopwatch
from ..readers.where import filter_long_text
from .named_categories import in_scheme_of, scheme_of, with_named_categories
from .settings import Settings

EXAMPLE_FLIGHTS = Path(__file__).parents[1] / "example-flights.csv"
EXAMPLE_MATRIX = "recat-eu"

Parse = Callable[[Contents, Matrix | None, Notify, ListOptions], FlightList]


def load_list(
    settings: Settings,
    caller: Caller,
    parse: Parse = parse_flights,
    *,
    reads_landings: bool = False,
) -> FlightList:
    """Load the flight list that the settings name, together with its matrix.

    The READY prompt passes its own `parse`, to choose the matrix when none is given. With
    `reads_landings`, the actual landing times are read too.
    """
    matrix_source, source = _matrix_and_flights(settings)
    with naming_option("matrix"):
        matrix = None if matrix_source is None else load_matrix(matrix_source, caller)
    values_from_files: dict[str, str] = {}
    for name in settings.value_files():
        with naming_option("values"):
            values_from_files |= caller.files.load(name, parse_pairs, caller.notify)
    options = ListOptions(
        **settings.part(ListSettings),
        named_runways=bool(settings.runway_names),
        reads_landings=reads_landings,
        policy=caller.policy,
        values_from_files=values_from_files,
    )

    def parse_contents(contents: Contents, notify: Notify = caller.notify) -> FlightList:
        return parse(contents, matrix, notify, options)

    if is_example(source):
        return parse_contents(EXAMPLE_FLIGHTS.read_text("utf-8"))
    if isinstance(source, str | os.PathLike):
        reader = Reader(parse_contents, _recorded_data, list_from_data)
        return _load_file(os.fsdecode(source), reader, matrix, options, caller)
    if isinstance(source, io.IOBase):
        raise InputError("An open file cannot be read as a flight list. Give its path.")
    if isinstance(source, ReadFlights) and source.is_unchanged:
        _refuse_reading_settings(settings)
        caller.files.inputs.update(source.inputs)
        return source.read_again(matrix, options, caller.notify)
    if isinstance(source, FlightList):
        _refuse_reading_settings(settings)
        renewed = list_of_flights(
            with_named_categories(source.flights, source.matrix),
            matrix or source.matrix,
            caller.notify,
        )
        return source._replace(flights=renewed.flights, matrix=renewed.matrix)
    is_data_frame = hasattr(source, "itertuples")
    if not is_data_frame:
        source = ordered(source, "flights")
        holds_dicts = source and isinstance(source[0], Mapping)
        if not holds_dicts:
            _refuse_reading_settings(settings)
            matrix = matrix or _default_matrix(source, caller.notify)
            return list_of_flights(source, matrix, caller.notify)
    if options.sheet is not None:
        raise InputError("Only a workbook has sheets. Give its path, or leave out sheet.")
    return parse_contents(record_cells(source))


def _load_file(
    path: str,
    reader: Reader[FlightList],
    matrix: Matrix | None,
    options: ListOptions,
    caller: Caller,
) -> FlightList:
    """Read a flight list from a file, or from the transcript during a replay."""
    # A transcript stores the list as it was understood, under the options that it was read with.
    read_with = {key: value for key, value in vars(options).items() if value and key != "policy"}
    read_with["matrix"] = matrix and [matrix.rows, matrix.names, matrix.usual_passengers]
    load = partial(caller.files.load_understood, path, reader, caller.notify)
    try:
        return load(options.sheet_name, read_with, partial(filter_long_text, options=options))
    except NoSheetError:
        # Users evaluate a saved schedule with the options that made it, including --sheet. The
        # saved workbook has only one sheet, so accept that sheet if it has our added columns.
        if options.reads_landings:
            with suppress(InputError):
                saved = load(None, read_with, None)
                if output_column_indices(saved.headings):
                    return saved
        raise


def is_example(source: object) -> bool:
    """Return whether the source names the built-in example list."""
    return isinstance(source, str) and source.lower() == "example"


def _matrix_and_flights(settings: Settings) -> tuple[Any, Any]:
    """Return the sources of the matrix and the flights. A single argument is the flights."""
    matrix, flights = settings.matrix, settings.flights
    if flights is None:
        matrix, flights = None, matrix
    if flights is None or (isinstance(flights, str) and flights.lower() in PRESETS):
        raise InputError("There are no flights. Give Flights, dicts, a path or a DataFrame.")
    if matrix is None and is_example(flights):
        matrix = EXAMPLE_MATRIX
    return matrix, flights


def _refuse_reading_settings(settings: Settings) -> None:
    """Raise InputError for a setting such as `columns`, which cannot apply to Flight objects."""
    for name, given in settings.part(ListSettings).items():
        if given:
            raise InputError(
                f"These flights have been read already. Give {name} with a path, records or a "
                "DataFrame."
            )


def _default_matrix(flights: Sequence[object], notify: Notify) -> Matrix:
    """Return the preset of the flights' one scheme, or icao if it knows every category.

    Raises:
        InputError: If neither applies.
    """
    schemes = set(map(scheme_of, flights))
    if len(schemes) == 1 and (scheme := schemes.pop()):
        notify(f"There is no matrix, so the preset {scheme} is used.")
        return PRESETS[scheme].matrix
    icao = CategoryLookup(None)
    categories = {text_of(flight.category) for flight in flights if isinstance(flight, Flight)}
    # A category's number means nothing without its matrix.
    if any(text.isdecimal() or not icao.find(text) for text in categories):
        raise InputError(
            f"There is no matrix. Give rows of seconds, or one of {', '.join(PRESETS)}."
        )
    notify("There is no matrix, so the preset icao is used.")
    return icao.matrix


def list_of_flights(flights: Sequence[Flight], matrix: Matrix, notify: Notify) -> FlightList:
    """Wrap Flight objects in a FlightList whose times are plain seconds.

    Items that are not Flights are passed through, for `line_up` to refuse.
    """
    lookup = CategoryLookup(matrix)
    flights = in_scheme_of(lookup, flights, notify)

    def with_category_resolved(flight: Flight) -> Flight:
        """Resolve an aircraft type, or a word such as Heavy, to its category."""
        is_text = isinstance(flight, Flight) and isinstance(flight.category, str)
        category = lookup.find(text_of(flight.category)) if is_text else None
        return replace(flight, category=category) if category else flight

    matrix = matrix_for(
        [flight for flight in flights if isinstance(flight, Flight)], matrix, notify
    )
    return FlightList(list(map(with_category_resolved, flights)), matrix, Stopwatch(), [], [])


@dataclass(frozen=True, eq=False)
class ListMatrix(Matrix):
    """The matrix of a list from `read_flights`. It equals a plain Matrix of the same contents.

    A reordered copy of the list is a plain list. When it is evaluated under this matrix, `source`
    leads back to the file's clock times and rules.
    """

    source: "ReadFlights | None" = field(default=None, repr=False)

    def __eq__(self, other: object) -> bool:
        return Matrix(self.rows, self.names, self.usual_passengers) == other

    __hash__ = Matrix.__hash__


class ReadFlights(list[Flight]):
    """The result of `read_flights`: a list of Flights that remembers its source.

    A plain list would lose the file's clock times, columns and matrix. While this list is
    unchanged, `load_list` parses the source again, so the result is the same as for the file.

    Attributes:
        matrix: The matrix under which the list was read.
    """

    def __init__(self, settings: Settings, caller: Caller) -> None:
        self._notes: list[str] = []
        self._types: list[str] = []
        self._source: tuple[Contents, Matrix | None, ListOptions] | None = None
        listed = load_list(settings, caller._replace(notify=self._notes.append), self._parse)
        self.inputs = caller.files.inputs
        # The program may filter or copy the flights, and no result then knows their file.
        PROGRAM_GUARD.protect(self.inputs)
        for note in self._notes:
            caller.notify(note)
        self._flights = with_named_categories(listed.flights, listed.matrix, self._types)
        super().__init__(self._flights)
        self.matrix: Matrix = ListMatrix(
            listed.matrix.rows, listed.matrix.names, listed.matrix.usual_passengers, source=self
        )

    def as_read(self) -> "ReadFlights":
        """Return a copy of the list as it was read, before any change."""
        unchanged = copy(self)
        unchanged[:] = self._flights
        return unchanged

    def _parse(
        self, contents: Contents, matrix: Matrix | None, notify: Notify, options: ListOptions
    ) -> FlightList:
        """Parse the source and remember it. Any runway name is accepted, as none is known yet."""
        self._source = contents, matrix, options
        options = replace(options, named_runways=True)
        listings: list[Listing] = []
        listed = parse_flights(
            contents, matrix, notify, options, lambda _, listing: listings.append(listing)
        )
        self._types = aircraft_types(listings[0]) if listings else []
        return listed

    @property
    def is_unchanged(self) -> bool:
        """Whether the list still holds exactly the flights that were parsed from its source."""
        return self._source is not None and self == self._flights

    def read_again(self, matrix: Matrix | None, wanted: ListOptions, notify: Notify) -> FlightList:
        """Parse the source again for a new call, without repeating the notes already sent."""

        def notify_if_new(note: str) -> None:
            if note not in self._notes:
                notify(note)

        assert self._source
        contents, first_matrix, options = self._source
        options = replace(
            options, named_runways=wanted.named_runways, reads_landings=wanted.reads_landings
        )
        if not (matrix and CategoryLookup(matrix).differs_from(scheme_of(self[0]))):
            return parse_flights(contents, matrix or first_matrix, notify_if_new, options)
        # The source's letters were given for the first matrix, and must not be read as this one's.
        listed = parse_flights(contents, first_matrix, notify_if_new, options)
        named = with_named_categories(listed.flights, listed.matrix, self._types)
        converted = list_of_flights(named, matrix, notify)
        return listed._replace(flights=converted.flights, matrix=converted.matrix)


def _recorded_data(listed: FlightList) -> dict[str, Any]:
    """Return the list as data for a transcript, without the cells, which it already holds."""
    return list_data(listed._replace(cells=[]))
