"""A flight list replanned as its flights become known, beside the optimum in hindsight."""

import time
from dataclasses import replace

from ..api.simulation import LiveSettings, live_traffic, opening
from ..model.findings import Findings, Slot
from ..model.traffic import Traffic
from ..recording.searches import recorded_search
from ..views.plots.day import schedules_plot
from ..views.simulation import FIRST_COME, SimulationView
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.flight_options import FLIGHTS, given_flights, given_time_limit
from .framework.request import Request
from .framework.result import DONE, FAILED, Result


def run(request: Request) -> Result:
    from ..recording.plans import recorded_planner
    from ..solvers.replanning.review import simulation_of

    limit = given_time_limit(request)
    listed, settings = given_flights(request, LiveSettings)
    traffic = live_traffic(listed, settings, request.caller)

    def in_hindsight(whole: Traffic, live: tuple[Slot, ...]) -> Findings:
        return recorded_search(request.journal, whole, replace(limit, begun=time.monotonic()), live)

    situation = opening(traffic, listed, settings, request.caller)
    result = simulation_of(traffic, situation, recorded_planner(request.journal), in_hindsight)
    view = SimulationView(traffic, result, listed)
    live, schedules = view.live, view.schedules()
    if live.is_long and live.spans_hours:
        # The plot of a whole day has first come, first served anyway.
        schedules.pop(FIRST_COME, None)
    return Result(
        view.blocks,
        view.data,
        live.sheet,
        status=FAILED if result.live.unfitted else DONE,
        caveat=view.caveat(),
        figure=schedules_plot(live, "Live and in hindsight", schedules) if schedules else None,
        csv=live.csv,
        xlsx=live.xlsx,
    )


COMMAND = Command(
    "simulate",
    run,
    "replan a flight list as flights become known, against hindsight",
    "This is LIVE without a controller. It sets first come, first served, the live result and the "
    "optimum in hindsight side by side. --format csv and --output give the live landings. "
    "--time-limit is for the search in hindsight.",
    (
        *LiveSettings.options(),
        *options.OUTPUT,
        options.PLOT,
    ),
    FLIGHTS,
    "example --mps 3",
    purpose=Purpose.FLIGHTS,
)
