"""A flight list to a schedule."""

from ..formats.catalog import EXAMPLE_FLIGHTS, EXAMPLE_MATRIX
from ..formats.contents import Contents
from ..formats.flights import FlightList, parse_flights
from ..formats.numbers import number
from ..formats.options import ListOptions
from ..model.airport import Airport
from ..model.errors import InputError
from ..model.limits import DEFAULT_TIME_LIMIT
from ..model.matrix import Matrix
from ..model.problem import runway_starts
from ..model.schedule import checked_schedule, first_come_landings
from ..model.stopping import TimeLimit
from ..model.traffic import Goal, line_up
from ..views.schedules import ScheduleView
from .framework import options
from .framework.declaration import Command, Option, Purpose
from .framework.request import Request, Result
from .framework.searches import recorded_search


def run(request: Request) -> Result:
    name = " ".join(request.arguments.operands)
    if not name:
        raise InputError("There is no flight list. Name a CSV file, or try: schedule example")
    if name.lower() == "example":
        request.arguments.options.setdefault("matrix", EXAMPLE_MATRIX)
    seconds = request.option("time-limit", lambda text: float(number(text)))
    data = request.data(warn_of_triangle=False)
    found = _load(name, data.matrix, request)
    # The current data's start and MPS belong to its own queue, not to this list.
    starts = runway_starts(data.starts or () if request.has("start") else (), request.runways())
    traffic = line_up(
        found.matrix,
        found.flights,
        Airport(starts),
        passengers=data.passengers,
        objective=Goal.named(data.objective),
        mps=data.mps if request.has("mps") else None,
    )
    stop = TimeLimit(DEFAULT_TIME_LIMIT if seconds is None else seconds, interruptible=True)
    schedule = checked_schedule(traffic, recorded_search(request, traffic, stop))
    view = ScheduleView(traffic, schedule, first_come_landings(traffic), found.label)
    caveat = "" if schedule.status == "optimal" else view.claim()
    return Result(view.blocks(), view.data(), view.sheet(), not schedule.landings, caveat)


def _load(name: str, matrix: Matrix, request: Request) -> FlightList:
    reading = ListOptions(as_released=request.as_released)

    def parse(text: Contents) -> FlightList:
        return parse_flights(text, matrix, request.notify, reading)

    if name.lower() == "example":
        return parse(EXAMPLE_FLIGHTS.read_text("utf-8"))
    return request.journal.load(name, parse, request.notify)


COMMAND = Command(
    "schedule",
    run,
    "schedule a flight list with arrival times and deadlines",
    "The list is a CSV file with the columns flight and category, and any of eta, latest and "
    "passengers. Every pair on a runway is separated. At the time limit, or on Ctrl-C, the "
    "best schedule so far is given with its gap. At READY the matrix, passengers and "
    "objective default to the current data.",
    (
        options.MATRIX,
        options.PASSENGERS,
        options.OBJECTIVE,
        options.START,
        options.MPS,
        options.RUNWAYS,
        Option("time-limit", "SECONDS", f"how long to search at most ({DEFAULT_TIME_LIMIT})"),
        *options.OUTPUT,
    ),
    Option("flights", "FILE", "a flight list, or example for a synthetic one", ("example",), True),
    "example --matrix recat-eu --runways 2 --mps 3",
    purpose=Purpose.FLIGHTS,
)
