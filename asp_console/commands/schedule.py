"""A flight list to a schedule."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import TYPE_CHECKING

from ..formats.catalog import EXAMPLE_FLIGHTS, EXAMPLE_MATRIX
from ..formats.flights import FlightList, parse_flights
from ..formats.numbers import number
from ..formats.transcript import Fact
from ..model.errors import InputError
from ..model.flights import line_up
from ..model.limits import DEFAULT_TIME_LIMIT
from ..model.matrix import Matrix
from ..model.problem import runway_starts
from ..views.schedules import ScheduleView
from .framework import options
from .framework.declaration import Command, Option, Purpose
from .framework.journal import Journal
from .framework.request import Request, Result

if TYPE_CHECKING:
    from ..solvers.scheduling.scheduler import Findings, Scheduler


def run(request: Request) -> Result:
    from ..solvers.scheduling.scheduler import Scheduler

    name = " ".join(request.arguments.operands)
    if not name:
        raise InputError("There is no flight list. Name a CSV file, or try: schedule example")
    if name.lower() == "example":
        request.arguments.options.setdefault("matrix", EXAMPLE_MATRIX)
    seconds = request.option("time-limit", lambda text: float(number(text)))
    data = request.data(warn_of_triangle=False)
    flights, label = _load(name, data.matrix, request)
    # The current data's start and MPS belong to its own queue, not to this list.
    traffic = line_up(
        data.matrix,
        flights,
        data.passengers or data.matrix.default_passengers,
        data.objective,
        runway_starts(data.starts or () if request.has("start") else (), request.runways()),
        data.mps if request.has("mps") else None,
    )
    scheduler = Scheduler(traffic)
    findings = _search(
        scheduler, DEFAULT_TIME_LIMIT if seconds is None else seconds, request.journal
    )
    schedule = scheduler.schedule(findings)
    view = ScheduleView(traffic, schedule, scheduler.first_come(), label)
    caveat = "" if schedule.status == "optimal" else view.claim()
    return Result(view.blocks(), view.data(), view.sheet(), not schedule.landings, caveat)


def _load(name: str, matrix: Matrix, request: Request) -> FlightList:
    def parse(text: str) -> FlightList:
        return parse_flights(text, matrix, request.notify)

    if name.lower() == "example":
        return parse(EXAMPLE_FLIGHTS.read_text("utf-8"))
    return request.journal.load(name, parse, request.notify)


def _search(scheduler: Scheduler, seconds: float, journal: Journal) -> Findings:
    """Where the clock or Ctrl-C cut in is a fact from outside, which a replay takes over."""
    fact = journal.recall("search")
    findings = _recorded_findings(fact)
    if findings is None or not scheduler.could_have_found(findings):
        with suppress(KeyboardInterrupt):
            # A replay on a slower machine must get as far as the run did.
            scheduler.search(math.inf if fact.get("search") == "finished" else seconds)
        findings = scheduler.findings
    stopped = {"search": "stopped", **findings._asdict()}
    journal.facts.append({"search": "finished"} if scheduler.has_finished else stopped)
    return findings


def _recorded_findings(fact: Fact) -> Findings | None:
    from ..solvers.scheduling.scheduler import Findings

    try:
        order = [(int(place), int(runway)) for place, runway in fact["order"]]
        return Findings(order, max(int(fact["bound"]), 0), list(map(int, fact["unfitted"])))
    except (KeyError, TypeError, ValueError, OverflowError):
        return None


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
