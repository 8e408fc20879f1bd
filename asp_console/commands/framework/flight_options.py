"""The options that state a flight list's problem, and their way into the API's terms."""

from dataclasses import replace
from typing import NamedTuple

from ...api.traffic import Rules, arrivals_of, runways_of, time_limit_of
from ...formats.catalog import EXAMPLE_FLIGHTS, EXAMPLE_MATRIX
from ...formats.contents import Contents
from ...formats.flights import FlightList, parse_flights
from ...formats.lists.airland import is_airland
from ...formats.matrix import preset_name
from ...formats.numbers import number, split_words, whole_number
from ...formats.options import TIME_KINDS, ListOptions
from ...formats.typed import TypedReader
from ...model.errors import InputError
from ...model.limits import DEFAULT_TIME_LIMIT
from ...model.matrix import Matrix
from ...model.stopping import TimeLimit
from ...model.traffic import Goal
from . import options
from .current import CurrentData
from .declaration import Option
from .request import Request
from .values import load_matrix, parse_mps, parse_seconds

FLIGHTS = Option(
    "flights",
    "FILE",
    "a flight list, - for standard input, or example for a synthetic one",
    ("example",),
    files=True,
)
TIME_LIMIT = Option("time-limit", "SECONDS", f"how long it may take ({DEFAULT_TIME_LIMIT})")
FLIGHT_OPTIONS = (
    options.MATRIX._replace(help=f"{options.MATRIX.help} (icao, if the list fits it)"),
    options.PASSENGERS,
    Option(
        "objective",
        "llt|tpd|cost",
        "minimise the last landing time, the total passenger delay (the default), or the cost "
        "of landing early and late (the default for a list that has such costs)",
        tuple(Goal),
    ),
    options.START,
    options.MPS,
    Option("overtake", "", "let flights of one category pass each other"),
    Option("runways", "N|NAME,...", "how many runways there are (1), or their names: 27L,27R"),
    Option(
        "closed",
        "FROM..UNTIL",
        "close all runways (12:00..12:40) or one (27L=12:00..12:40); may be repeated",
        repeats=True,
    ),
    Option("stagger", "SECONDS", "the least time between flights on different runways"),
    Option("rate", "N", "the most landings an hour on each runway, evenly spaced"),
    Option("max-delay", "SECONDS", "the longest delay that any flight may have"),
    Option(
        "columns",
        "COLUMNS",
        "which column holds what: flight=fnr,eta=sched, or without a header flight,type,-,eta",
    ),
    Option("where", "COLUMN=VALUE", "keep only such rows; may be repeated", repeats=True),
    Option("times", "KIND", f"how to read the times: {', '.join(TIME_KINDS)}", tuple(TIME_KINDS)),
    Option("sheet", "NAME", "the sheet of a workbook, by name or number"),
    Option("unknown", "CATEGORY", "the category of aircraft whose type is not known"),
)


class Given(NamedTuple):
    listed: FlightList
    rules: Rules


def given_time_limit(request: Request) -> TimeLimit:
    """Its clock starts now."""
    limit = request.option("time-limit", lambda text: time_limit_of(number(text)))
    return replace(limit or time_limit_of(DEFAULT_TIME_LIMIT), interruptible=True)


def given_flights(request: Request) -> Given:
    name, given = request.operand, request.arguments.options
    if not name:
        raise InputError("There is no flight list. Name a file, or give the word example.")
    if name.lower() == "example":
        given.setdefault("matrix", EXAMPLE_MATRIX)
    matrix = request.option(
        "matrix", lambda text: load_matrix(text, request.journal, request.notify)
    )
    runways = request.option("runways", runways_of)
    reading = ListOptions(
        columns=given.get("columns"),
        where=request.repeated("where"),
        times=given.get("times"),
        sheet=given.get("sheet"),
        unknown=given.get("unknown"),
        named_runways=bool(runways and runways.names),
        as_released=request.as_released,
    )

    def parse(contents: Contents) -> FlightList:
        if matrix is None and request.current:
            return _under_current_matrix(contents, request.current, reading, request)
        return parse_flights(contents, matrix, request.notify, reading)

    if name.lower() == "example":
        listed = parse(EXAMPLE_FLIGHTS.read_text("utf-8"))
    else:
        listed = request.journal.load(name, parse, request.notify, reading.sheet_name)
    return Given(listed, given_rules(request, listed))


def _under_current_matrix(
    contents: Contents, data: CurrentData, reading: ListOptions, request: Request
) -> FlightList:
    """READY's matrix if the list fits it, and otherwise the one that the shell would take."""
    current = data.matrix
    if request.as_released:
        return parse_flights(contents, current, request.notify, reading)
    if isinstance(contents, str) and not reading.columns and is_airland(contents):
        return parse_flights(contents, None, request.notify, reading)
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
        request.notify(notice)
    return listed


def given_rules(request: Request, listed: FlightList) -> Rules:
    """READY lends its passengers and objective. Its start and MPS belong to its own queue."""
    matrix = listed.matrix

    def reader(name: str, categories: Matrix) -> TypedReader:
        return TypedReader(
            categories, lambda note: request.notify(f"--{name}: {note}"), request.as_released
        )

    def read_passengers(text: str) -> tuple[int, ...]:
        has_all_rows = len(split_words(text)) == matrix.size
        categories = matrix if has_all_rows else arrivals_of(matrix)
        return reader("passengers", categories).passengers(text)

    passengers = request.option("passengers", read_passengers)
    own = [flight.passengers for flight in listed.flights]
    if passengers and own and None not in own and not request.as_released:
        request.notify("Every flight has passengers of its own, so --passengers does nothing.")
    objective = request.option("objective", Goal.named)
    if request.current:
        current = replace(request.current)
        if request.has("matrix") and current.matrix != matrix:
            current.set_matrix(arrivals_of(matrix))
        if passengers is None and current.matrix in (matrix, arrivals_of(matrix)):
            passengers = current.passengers
        if not (objective or listed.objective):
            objective = Goal.named(current.objective)
    return Rules(
        passengers,
        objective,
        request.option("start", reader("start", matrix).starts) or 0,
        request.option("mps", parse_mps),
        request.arguments.options.get("runways"),
        request.has("overtake"),
        request.repeated("closed"),
        request.option("stagger", parse_seconds),
        request.option("rate", lambda text: whole_number(text, "The landings an hour")),
        request.option("max-delay", parse_seconds),
    )
