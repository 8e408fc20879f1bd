"""A command's flight list and settings, with what READY lends to them."""

from dataclasses import replace
from functools import partial
from typing import TypeVar

from ...api.flight_lists import is_example, load_list
from ...api.settings import Settings
from ...api.traffic import Given, arrivals_of, given_of
from ...formats.contents import Contents
from ...formats.flights import FlightList, is_airland, parse_flights
from ...formats.matrix import preset_name
from ...formats.options import ListOptions, ListSettings
from ...formats.setting import Option
from ...formats.text import Notify
from ...model.errors import InputError
from ...model.matrix import Matrix
from ...model.stopping import TimeLimit
from ...model.traffic import Goal
from .request import Request

S = TypeVar("S", bound=Settings)

FLIGHTS = Option(
    "flights",
    "FILE",
    "a flight list, - for standard input, or example for a synthetic one",
    ("example",),
    files=True,
)


def given_time_limit(request: Request) -> TimeLimit:
    """Its clock starts now."""
    return TimeLimit(_some_settings(request, {"time_limit"}).time_limit, interruptible=True)


def given_flights(request: Request, kind: type[S], *, reads_landings: bool = False) -> Given[S]:
    """Recordings hold the notes on a list before the error about a rule, so it is read first."""
    if not request.operand:
        raise InputError("There is no flight list. Name a file, or give the word example.")
    reading = {"matrix", "runways", *(option.keyword for option in ListSettings.options())}
    settings = replace(_some_settings(request, reading), flights=request.operand)
    listed = load_list(
        settings, request.caller, partial(_parse, request), reads_landings=reads_landings
    )
    return given_settings(request, kind, listed)


def _some_settings(request: Request, names: set[str]) -> Settings:
    given = request.keywords(Settings)
    return Settings(**{name: given[name] for name in given if name in names})


def _parse(
    request: Request, contents: Contents, given: Matrix | None, notify: Notify, reading: ListOptions
) -> FlightList:
    """Without --matrix: READY's if the list fits it, and otherwise the one the shell would take."""
    data = request.current
    if given or not data:
        return parse_flights(contents, given, notify, reading)
    current = data.matrix
    if request.journal.assumed.keeps_current_matrix:
        return parse_flights(contents, current, notify, reading)
    if is_airland(contents, reading):
        return parse_flights(contents, None, notify, reading)
    notices: list[str] = []
    try:
        listed = parse_flights(contents, current, notices.append, reading)
        if current in (listed.matrix, arrivals_of(listed.matrix)):
            name = preset_name(current) or "which DATA shows"
            notices.append(f"This uses the current matrix, {name}. --matrix gives another.")
    except InputError as misfit:
        notices = ["The list does not fit the current matrix."]
        try:
            listed = parse_flights(contents, None, notices.append, reading)
        except InputError:
            # The report's example is nobody's choice, so its categories are of no interest.
            if data.has_example_matrix:
                raise
            raise misfit from None
    for notice in notices:
        notify(notice)
    return listed


def given_settings(request: Request, kind: type[S], listed: FlightList) -> Given[S]:
    """READY lends its passengers and objective. Its start and MPS belong to its own queue."""
    settings = given_of(kind(**request.keywords(kind)), request.caller, listed).settings
    if request.current:
        current, matrix = replace(request.current), listed.matrix
        has_matrix = request.has("matrix") or is_example(request.operand)
        if has_matrix and current.matrix != matrix:
            current.set_matrix(arrivals_of(matrix))
        if settings.passengers is None and current.matrix in (matrix, arrivals_of(matrix)):
            settings = replace(settings, passengers=current.passengers)
        if not (settings.objective or listed.objective):
            settings = replace(settings, objective=Goal.named(current.objective))
    return Given(listed, settings)
