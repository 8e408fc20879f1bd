"""A command's flight list and settings, with what READY lends to them."""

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
from ...report.current_data import current_of
from ..api.case import Case, arrivals_of, read_under
from ..api.loading import is_example, load_list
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
# About what it takes after the search to check and show a flight, and to draw a plot.
_SECONDS_PER_FLIGHT, _SECONDS_TO_PLOT, _SECONDS_PER_MARK = 0.00005, 0.8, 0.0001


def given_case(request: Request, kind: type[S], *, reads_landings: bool = False) -> Case[S]:
    """Read the list that the request names, and give it the other settings."""
    begun = time.monotonic()
    # A bad time limit is refused before any reading.
    _some_settings(request, {"time_limit"})
    if not request.operand:
        raise InputError("There is no flight list. Name a file, or give the word example.")
    reading = {"matrix", "runways", *(option.keyword for option in ListSettings.options())}
    settings = replace(_some_settings(request, reading), flights=request.operand)
    parse = partial(_parse, request)
    listed = load_list(settings, request.caller, parse, reads_landings=reads_landings)
    # Waiting for another program, or for someone to paste, is no part of the work.
    return case_with(request, kind, listed, None if request.operand == "-" else begun)


def _some_settings(request: Request, names: set[str]) -> Settings:
    given = request.keywords(Settings)
    return Settings(**{name: given[name] for name in given if name in names})


def _parse(
    request: Request, contents: Contents, given: Matrix | None, notify: Notify, reading: ListOptions
) -> FlightList:
    """Without --matrix: READY's if the list fits it, and otherwise the one the shell would take."""
    data = current_of(request)
    if given or not data:
        return parse_flights(contents, given, notify, reading)
    current = data.matrix
    if request.journal.assumed.keeps_current_matrix:
        return parse_flights(contents, current, notify, reading)
    if is_airland(contents, reading):
        return parse_flights(contents, None, notify, reading)
    notes: list[str] = []
    try:
        listed = parse_flights(contents, current, notes.append, reading)
        if current in (listed.matrix, arrivals_of(listed.matrix)):
            name = preset_name(current) or "which DATA shows"
            notes.append(f"This uses the current matrix, {name}. --matrix gives another.")
    except InputError as misfit:
        notes = ["The list does not fit the current matrix."]
        try:
            listed = parse_flights(contents, None, notes.append, reading)
        except InputError:
            # The report's example is nobody's choice, so its categories are of no interest.
            if data.has_example_matrix:
                raise
            raise misfit from None
    for note in notes:
        notify(note)
    return listed


def case_with(
    request: Request, kind: type[S], listed: FlightList, begun: float | None = None
) -> Case[S]:
    """READY lends its passengers and objective. Its start and MPS belong to its own queue."""
    settings = read_under(listed, kind(**request.keywords(kind)), request.caller)
    if data := current_of(request):
        current, matrix = replace(data), listed.matrix
        has_matrix = request.has("matrix") or is_example(request.operand)
        if has_matrix and current.matrix != matrix:
            current.set_matrix(arrivals_of(matrix))
        if settings.passengers is None and current.matrix in (matrix, arrivals_of(matrix)):
            settings = replace(settings, passengers=current.passengers)
        if not (settings.objective or listed.objective):
            settings = replace(settings, objective=Goal.named(current.objective))
    request.journal.note_names(flight.name for flight in listed.flights)
    request.journal.note_names(listed.matrix.names)
    request.journal.note_names(request.arguments.options.get("runways", "").split(","))
    seconds = _for_search(request, settings.time_limit, len(listed.flights))
    limit = TimeLimit(seconds, interruptible=True, begun=begun or time.monotonic())
    return Case(listed, settings, request.caller, limit, partial(recorded_search, request.journal))


def _for_search(request: Request, seconds: float, flights: int) -> float:
    """What the output leaves to the search, which keeps at least half, however short the limit."""
    reserve = flights * _SECONDS_PER_FLIGHT
    if request.has("plot"):
        reserve += _SECONDS_TO_PLOT + flights * _SECONDS_PER_MARK
    return max(seconds - reserve, seconds / 2)


def refuse_list_options(request: Request, *shared: str) -> None:
    """For a command that is given a queue in place of a flight list. `shared` serve both."""
    for name in (*(option.name for option in Settings.options()), "plot"):
        if request.has(name) and name not in ("matrix", "sheet", "passengers", "start", *shared):
            raise InputError(f"--{name} is for a flight list. Name a file, or leave it out.")
