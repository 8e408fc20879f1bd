"""The one way to a flight list, from a path, the example, records, a DataFrame or Flights."""

import io
import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ...common.api.setting import blaming
from ...common.api.sources import Caller, Reader, load_matrix, ordered
from ...common.errors import InputError, text_of
from ...common.files.contents import Contents
from ...common.files.text import NoSheetError, Notify
from ...common.matrix import Matrix
from ...common.separation import PRESETS
from ..model.flight import Flight
from ..readers.categories import Lookup
from ..readers.flight_list import FlightList, matrix_for, parse_flights
from ..readers.headings import added_places
from ..readers.list_data import list_data, list_from_data
from ..readers.list_options import ListOptions, ListSettings, parse_pairs
from ..readers.records import record_cells
from ..readers.time_scales import Stopwatch
from ..readers.where import cut_down
from .settings import Settings

EXAMPLE_FLIGHTS, EXAMPLE_MATRIX = Path(__file__).parents[1] / "example-flights.csv", "recat-eu"

Parse = Callable[[Contents, Matrix | None, Notify, ListOptions], FlightList]


def load_list(
    settings: Settings,
    caller: Caller,
    parse: Parse = parse_flights,
    *,
    reads_landings: bool = False,
) -> FlightList:
    """`parse` lets READY choose the matrix where none is given."""
    matrix, source = _matrix_and_flights(settings)
    with blaming("matrix"):
        times = None if matrix is None else load_matrix(matrix, caller)
    filed_values: dict[str, str] = {}
    for name in settings.value_files():
        with blaming("values"):
            filed_values |= caller.files.load(name, parse_pairs, caller.notify)
    options = ListOptions(
        **settings.part(ListSettings),
        named_runways=bool(settings.runway_names),
        reads_landings=reads_landings,
        policy=caller.policy,
        filed_values=filed_values,
    )

    def parse_contents(contents: Contents, notify: Notify = caller.notify) -> FlightList:
        return parse(contents, times, notify, options)

    if is_example(source):
        return parse_contents(EXAMPLE_FLIGHTS.read_text("utf-8"))
    if isinstance(source, str | os.PathLike):
        asked = {key: value for key, value in vars(options).items() if value and key != "policy"}
        asked["matrix"] = times and [times.rows, times.names, times.usual_passengers]
        reader = Reader(parse_contents, _recorded_data, list_from_data)
        load = partial(caller.files.load_understood, os.fsdecode(source), reader, caller.notify)
        try:
            return load(options.sheet_name, asked, partial(cut_down, options=options))
        except NoSheetError:
            # A saved schedule is measured under the options that made it, but has one sheet.
            with suppress(InputError):
                if reads_landings and added_places((saved := load(None, asked, None)).headings):
                    return saved
            raise
    if isinstance(source, io.IOBase):
        raise InputError("An open file is not read. Give its path.")
    if isinstance(source, ReadFlights) and source.is_unchanged:
        _refuse_reading_settings(settings)
        return source.read_again(times, options, caller.notify)
    if not hasattr(source, "itertuples"):
        source = ordered(source, "flights")
        if not (source and isinstance(source[0], Mapping)):
            _refuse_reading_settings(settings)
            times = times or _usual_matrix(source, caller.notify)
            return list_of_flights(source, times, caller.notify)
    if options.sheet is not None:
        raise InputError("Only a workbook has sheets. Give its path, or leave out sheet.")
    return parse_contents(record_cells(source))


def is_example(source: object) -> bool:
    return isinstance(source, str) and source.lower() == "example"


def _matrix_and_flights(settings: Settings) -> tuple[Any, Any]:
    matrix, flights = settings.matrix, settings.flights
    if flights is None:
        matrix, flights = None, matrix
    if flights is None or (isinstance(flights, str) and flights.lower() in PRESETS):
        raise InputError("There are no flights. Give Flights, dicts, a path or a DataFrame.")
    return EXAMPLE_MATRIX if matrix is None and is_example(flights) else matrix, flights


def _refuse_reading_settings(settings: Settings) -> None:
    for name, given in settings.part(ListSettings).items():
        if given:
            raise InputError(
                f"These flights have been read already. Give {name} with a path, records or a "
                "DataFrame."
            )


def _usual_matrix(flights: Sequence[object], notify: Notify) -> Matrix:
    icao = Lookup(None)
    categories = {text_of(each.category) for each in flights if isinstance(each, Flight)}
    # A category's number means nothing without its matrix.
    if any(text.isdecimal() or not icao.find(text) for text in categories):
        raise InputError(
            f"There is no matrix. Give rows of seconds, or one of {', '.join(PRESETS)}."
        )
    notify("There is no matrix, so the preset icao is used.")
    return icao.matrix


def list_of_flights(flights: Sequence[Flight], matrix: Matrix, notify: Notify) -> FlightList:
    """Ready-made flights, whose times are seconds. What is no Flight is refused later."""
    lookup = Lookup(matrix)

    def as_in_a_list(flight: Flight) -> Flight:
        """An aircraft type, or a word such as Heavy, may stand for the category."""
        is_text = isinstance(flight, Flight) and isinstance(flight.category, str)
        category = lookup.find(text_of(flight.category)) if is_text else None
        return replace(flight, category=category) if category else flight

    matrix = matrix_for([each for each in flights if isinstance(each, Flight)], matrix, notify)
    return FlightList(list(map(as_in_a_list, flights)), matrix, Stopwatch(), [], [])


class ReadFlights(list[Flight]):
    """Flights that remember their file. Unchanged, they are scheduled as that file would be."""

    def __init__(self, settings: Settings, caller: Caller) -> None:
        self._notes: list[str] = []
        self._source: tuple[Contents, Matrix | None, ListOptions] | None = None
        listed = load_list(settings, caller._replace(notify=self._notes.append), self._parse)
        for note in self._notes:
            caller.notify(note)
        # A name means the same under another matrix, or is refused; a number would not be.
        names = listed.matrix.names
        self._flights = [
            replace(flight, category=names[int(flight.category) - 1]) if names else flight
            for flight in listed.flights
        ]
        super().__init__(self._flights)

    def _parse(
        self, contents: Contents, matrix: Matrix | None, notify: Notify, options: ListOptions
    ) -> FlightList:
        self._source = contents, matrix, options
        return parse_flights(contents, matrix, notify, replace(options, named_runways=True))

    @property
    def is_unchanged(self) -> bool:
        return self._source is not None and self == self._flights

    def read_again(self, matrix: Matrix | None, wanted: ListOptions, notify: Notify) -> FlightList:
        def notify_if_new(note: str) -> None:
            if note not in self._notes:
                notify(note)

        assert self._source
        contents, first_matrix, options = self._source
        options = replace(
            options, named_runways=wanted.named_runways, reads_landings=wanted.reads_landings
        )
        return parse_flights(contents, matrix or first_matrix, notify_if_new, options)


def _recorded_data(listed: FlightList) -> dict[str, Any]:
    """Leaves out the cells, which the recording's copy of the file already holds."""
    return list_data(listed._replace(cells=[]))
