"""Reads a command's flight list and options into a `Case`, the input of the scheduler's API.

At READY, the *current data* are the matrix, passengers and objective that the user last entered.
They serve as defaults for a flight list. In the shell there are no current data.
"""

import time
from dataclasses import replace
from functools import partial
from typing import TypeVar

from ...common.api.setting import Option
from ...common.errors import InputError
from ...common.files.contents import Contents
from ...common.files.text import Notify
from ...common.matrix import Matrix
from ...common.parsing.matrices import preset_name
from ...console.framework.request import Request
from ...report.current_data import current_data_of
from ..api.case import Case, arrivals_of, resolve_settings
from ..api.loading import Parse, is_example, load_list
from ..api.settings import Settings
from ..model.stopping import TimeLimit
from ..model.traffic import Goal
from ..readers.flight_list import FlightList, is_airland, parse_flights
from ..readers.list_options import ListOptions, ListSettings
from ..replay.searches import recorded_search

S = TypeVar("S", bound=Settings)

FLIGHTS = Option(
    "flights",
    "FILE",
    "a flight list, - for standard input, or example for a synthetic one",
    ("example",),
    files=True,
)
# The options that decide how a list is read.
READING_OPTIONS = tuple(
    option
    for option in Settings.options()
    if option in ListSettings.options() or option.name in ("matrix", "runways")
)
# Estimates of the work after the search, which must also fit into the time limit.
_OUTPUT_SECONDS_PER_FLIGHT = 0.00005
_PLOT_SECONDS = 0.8
_PLOT_SECONDS_PER_FLIGHT = 0.0001
# The options of a flight list that the report's problem has too.
_REPORT_OPTIONS = ("matrix", "sheet", "passengers", "start")


def given_case(request: Request, kind: type[S], *, reads_landings: bool = False) -> Case[S]:
    """Read the flight list that the request names, and combine it with the request's options.

    `kind` is the command's class of settings. With `reads_landings`, the list must also give the
    landing times of the user's own schedule.
    """
    begun = time.monotonic()
    # Refuse a bad time limit before spending time on reading.
    _partial_settings(request, {"time_limit"})
    listed = given_list(request, reads_landings=reads_landings)
    # Time spent waiting for standard input does not count against the time limit.
    return case_with(request, kind, listed, None if request.operand == "-" else begun)


def given_list(
    request: Request, parse: Parse = parse_flights, *, reads_landings: bool = False
) -> FlightList:
    """Read the flight list that the request names, with `parse` and the request's options."""
    if not request.operand:
        raise InputError("There is no flight list. Name a file, or give the word example.")
    for_reading = {option.keyword for option in READING_OPTIONS}
    settings = replace(_partial_settings(request, for_reading), flights=request.operand)
    parse = partial(_parse_list, request, parse)
    return load_list(settings, request.caller, parse, reads_landings=reads_landings)


def _partial_settings(request: Request, names: set[str]) -> Settings:
    """Return settings with only the named options taken from the request, and so checked."""
    keywords = request.keywords(Settings)
    return Settings(**{name: value for name, value in keywords.items() if name in names})


def _parse_list(
    request: Request,
    parse: Parse,
    contents: Contents,
    matrix: Matrix | None,
    notify: Notify,
    options: ListOptions,
) -> FlightList:
    """Parse a flight list under `matrix`, which is None if --matrix was not given.

    Without --matrix, READY's current matrix is used if the list fits it. Otherwise the reader
    chooses a matrix, as it does in the shell.
    """
    current_data = current_data_of(request)
    if matrix or not current_data:
        return parse(contents, matrix, notify, options)
    current_matrix = current_data.matrix
    # In the recordings of older releases, the current matrix always applied.
    if request.journal.release_rules.keeps_current_matrix:
        return parse(contents, current_matrix, notify, options)
    # An airland file brings its own separations.
    if is_airland(contents, options):
        return parse(contents, None, notify, options)

    # The notes are held back, so that those of a failed attempt are never shown.
    notes: list[str] = []
    try:
        listed = parse(contents, current_matrix, notes.append, options)
        if current_matrix in (listed.matrix, arrivals_of(listed.matrix)):
            name = preset_name(current_matrix) or "which DATA shows"
            notes.append(f"This uses the current matrix, {name}. --matrix gives another.")
    except InputError as error_under_current_matrix:
        notes = ["The list does not fit the current matrix."]
        try:
            listed = parse(contents, None, notes.append, options)
        except InputError:
            # Both attempts failed. The first error helps only if the user chose that matrix.
            if current_data.has_example_matrix:
                raise
            raise error_under_current_matrix from None
    for note in notes:
        notify(note)
    return listed


def case_with(
    request: Request, kind: type[S], listed: FlightList, begun: float | None = None
) -> Case[S]:
    """Combine a list that has been read with the request's options and READY's current data.

    The current passengers and objective are defaults. The current start and MPS are not, because
    they belong to READY's own queue. The time limit runs from `begun`, by default from now.
    """
    given = kind(flights=request.operand, **request.keywords(kind))
    settings = resolve_settings(listed, given, request.caller)
    if current_data := current_data_of(request):
        # Work on a copy, because a flight list does not change the current data.
        defaults = replace(current_data)
        matrix = listed.matrix
        has_own_matrix = request.has("matrix") or is_example(request.operand)
        if has_own_matrix and defaults.matrix != matrix:
            defaults.set_matrix(arrivals_of(matrix))
        if settings.passengers is None and defaults.matrix in (matrix, arrivals_of(matrix)):
            settings = replace(settings, passengers=defaults.passengers)
        if not (settings.objective or listed.objective):
            settings = replace(settings, objective=Goal.named(defaults.objective))

    # A check of the recording must tell names such as 27L from the figures of a result.
    request.journal.note_names(flight.name for flight in listed.flights)
    request.journal.note_names(listed.matrix.names)
    request.journal.note_names(request.arguments.options.get("runways", "").split(","))

    seconds = _search_seconds(request, settings.time_limit, len(listed.flights))
    limit = TimeLimit(seconds, interruptible=True, begun=begun or time.monotonic())
    return Case(listed, settings, request.caller, limit, partial(recorded_search, request.journal))


def _search_seconds(request: Request, time_limit: float, flight_count: int) -> float:
    """Return the time limit minus a reserve for the output, but at least half of the limit."""
    reserve = flight_count * _OUTPUT_SECONDS_PER_FLIGHT
    if request.has("plot"):
        reserve += _PLOT_SECONDS + flight_count * _PLOT_SECONDS_PER_FLIGHT
    return max(time_limit - reserve, time_limit / 2)


def refuse_list_options(request: Request, *shared: str) -> None:
    """Raise InputError if a command without a flight list has an option that needs a list.

    `shared` names further options that this command accepts with or without a list.
    """
    list_options = [*(option.name for option in Settings.options()), "plot"]
    for name in list_options:
        if request.has(name) and name not in (*_REPORT_OPTIONS, *shared):
            raise InputError(f"--{name} is for a flight list. Name a file, or leave it out.")
