"""A flight list from whatever a Python caller has: a path, records, a DataFrame or Flights."""

import io
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..formats.contents import Contents, read_contents
from ..formats.flights import FlightList, matrix_for, parse_flights
from ..formats.lists.scales import Stopwatch
from ..formats.options import ListOptions
from ..formats.records import record_cells
from ..formats.text import Notify, user_path
from ..model.errors import InputError, text_of
from ..model.flights import Flight
from ..model.matrix import Matrix
from ..model.separation import PRESETS
from .arguments import MatrixSource, ordered, read_matrix
from .traffic import Rules, runways_of

# Flight objects, a file's path, a dict per flight, or a DataFrame.
FlightsLike = Iterable[Flight] | str | os.PathLike[str] | Iterable[Mapping[Any, Any]] | Any


class ReadFlights(list[Flight]):
    """Flights that remember their file. Unchanged, they are scheduled as that file would be."""

    def __init__(
        self, contents: Contents, matrix: Matrix | None, options: ListOptions, notify: Notify
    ) -> None:
        self._contents, self._matrix, self._options = contents, matrix, options
        self._notices: list[str] = []
        self._read = parse_flights(contents, matrix, self._notices.append, options)
        # A name means the same under another matrix, or is refused; a number would not be.
        names = self._read.matrix.names
        self._flights = [
            replace(flight, category=names[int(flight.category) - 1]) if names else flight
            for flight in self._read.flights
        ]
        super().__init__(self._flights)
        for notice in self._notices:
            notify(notice)

    @property
    def is_unchanged(self) -> bool:
        return self == self._flights

    def read_again(self, matrix: Matrix | None, named_runways: bool, notify: Notify) -> FlightList:
        def notify_if_new(notice: str) -> None:
            if notice not in self._notices:
                notify(notice)

        options = replace(self._options, named_runways=named_runways)
        return parse_flights(self._contents, matrix or self._matrix, notify_if_new, options)


def given_matrix(matrix: MatrixSource | None, notify: Notify) -> Matrix | None:
    return None if matrix is None else read_matrix(matrix, notify)


def contents_of(source: Any, options: ListOptions, notify: Notify) -> Contents:
    if isinstance(source, str | os.PathLike):
        return read_contents(user_path(os.fsdecode(source)), notify, options.sheet_name)
    if options.sheet is not None:
        raise InputError("Only a workbook has sheets. Give its path, or leave out sheet.")
    return record_cells(source)


def list_of(
    matrix: MatrixSource | None,
    flights: FlightsLike,
    rules: Rules,
    options: ListOptions,
    notify: Notify,
) -> FlightList:
    times = given_matrix(matrix, notify)
    named_runways = bool(runways_of(rules.runways).names)
    if isinstance(flights, ReadFlights) and flights.is_unchanged:
        _refuse_reading_options(options)
        return flights.read_again(times, named_runways, notify)
    if isinstance(flights, io.IOBase):
        raise InputError("An open file is not read. Give its path.")
    source: Any = flights
    if not (isinstance(source, str | os.PathLike) or hasattr(source, "itertuples")):
        source = ordered(source, "flights")
        if not (source and isinstance(source[0], Mapping)):
            _refuse_reading_options(options)
            return list_of_flights(source, times or _usual_matrix(source, notify), notify)
    contents = contents_of(source, options, notify)
    return parse_flights(contents, times, notify, replace(options, named_runways=named_runways))


def _refuse_reading_options(options: ListOptions) -> None:
    others = options.columns, options.times, options.sheet, options.unknown
    if options.where or any(each is not None for each in others):
        raise InputError(
            "These flights have been read already. Give columns, where, times, sheet and unknown "
            "with a path, records or a DataFrame."
        )


def _usual_matrix(flights: Sequence[object], notify: Notify) -> Matrix:
    icao = PRESETS["icao"].matrix
    if any(
        isinstance(f, Flight) and text_of(f.category).upper() not in icao.names for f in flights
    ):
        raise InputError(
            f"There is no matrix. Give rows of seconds, or one of {', '.join(PRESETS)}."
        )
    notify("There is no matrix, so the preset icao is used.")
    return icao


def list_of_flights(flights: Sequence[Flight], matrix: Matrix, notify: Notify) -> FlightList:
    """Ready-made flights, whose times are seconds. What is no Flight is refused later."""
    matrix = matrix_for([each for each in flights if isinstance(each, Flight)], matrix, notify)
    return FlightList(list(flights), matrix, Stopwatch(), [], [])
