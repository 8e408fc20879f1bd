"""A flight list to a schedule."""

import time
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from ..api.scheduling import best_schedule
from ..api.settings import Settings
from ..api.traffic import traffic_of
from ..formats.setting import Option
from ..model.errors import InputError
from ..model.stopping import TimeLimit
from ..recording.searches import recorded_search
from ..views.plots.day import plot_of
from ..views.schedules import ScheduleView
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.flight_options import FLIGHTS, given_flights, given_time_limit
from .framework.request import Request
from .framework.result import DONE, FAILED, Result

# About what it takes after the search to check and show a flight, and to draw a plot.
_SECONDS_PER_FLIGHT, _SECONDS_TO_PLOT, _SECONDS_PER_MARK = 0.00005, 0.8, 0.0001


def run(request: Request) -> Result:
    limit = given_time_limit(request)
    listed, settings = given_flights(request, Settings)
    traffic = traffic_of(listed, settings, request.caller)
    found, hints = best_schedule(
        traffic,
        search_limit(request, limit, len(traffic.queue)),
        partial(recorded_search, request.journal),
        listed.label,
        try_overtaking=request.journal.assumed.tries_overtaking,
    )
    view = ScheduleView(traffic, found, listed.label, listed)
    return Result(
        partial(view.blocks, whole=request.has("format")),
        view.data,
        view.sheet,
        status=DONE if found.landings else FAILED,
        caveat="" if found.status == "optimal" else view.claim(),
        postscript=hints,
        figure=plot_of(view),
        csv=view.csv,
        xlsx=view.xlsx,
    )


def refuse_list_options(request: Request, shared: Iterable[Option]) -> None:
    """For a command that is given a queue in place of a flight list. `shared` serve both."""
    names = {option.name for option in shared}
    for option in (*Settings.options(), options.PLOT):
        if request.has(option.name) and option.name not in names:
            raise InputError(f"--{option.name} is for a flight list. Name a file, or leave it out.")


def search_limit(request: Request, limit: TimeLimit, flights: int) -> TimeLimit:
    """What the output leaves to the search, which keeps at least half, however short the limit."""
    if request.operand == "-":
        # Waiting for another program, or for someone to paste, is no part of the work.
        limit = replace(limit, begun=time.monotonic())
    reserve = flights * _SECONDS_PER_FLIGHT
    if request.has("plot"):
        reserve += _SECONDS_TO_PLOT + flights * _SECONDS_PER_MARK
    return replace(limit, seconds=max(limit.seconds - reserve, limit.seconds / 2))


COMMAND = Command(
    "schedule",
    run,
    "schedule a flight list with arrival times and deadlines",
    "The list is a table or workbook with a row per flight: its name, its category or aircraft "
    "type, and its eta. HELP FLIGHTS names the other columns. Flights of one category land in "
    "queue order unless you give --overtake. At the time limit, or on Ctrl-C, the best schedule "
    "so far is given with its gap. On a terminal a long list is summed up on one screen. At READY "
    "the matrix, passengers and objective default to the current data.",
    (*Settings.options(), *options.OUTPUT, options.PLOT),
    FLIGHTS,
    "example --matrix recat-eu --runways 2 --mps 3",
    purpose=Purpose.FLIGHTS,
)
