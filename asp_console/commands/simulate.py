"""A flight list replanned as its flights become known, beside the optimum in hindsight."""

import time
from dataclasses import replace

from ..api.simulation import LiveSettings, live_traffic, opening, simulation_of
from ..model.findings import Findings, Slot
from ..recording.plans import recorded_planner
from ..recording.searches import recorded_search
from ..views.annotated import annotated_list
from ..views.plots import runways_plot
from ..views.simulation import SimulationView
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.flight_options import FLIGHTS, given_flights, given_time_limit
from .framework.request import Request
from .framework.result import DONE, FAILED, Result


def run(request: Request) -> Result:
    limit = given_time_limit(request)
    listed, settings = given_flights(request, LiveSettings)
    traffic = live_traffic(listed, settings, request.caller)

    def in_hindsight(live: tuple[Slot, ...]) -> Findings:
        return recorded_search(
            request.journal, traffic, replace(limit, begun=time.monotonic()), live
        )

    planner = recorded_planner(request.journal)
    result = simulation_of(
        traffic, opening(traffic, settings, request.notify), planner, in_hindsight
    )
    view = SimulationView(traffic, result, listed.label)
    return Result(
        view.blocks,
        view.data,
        view.live.sheet,
        status=FAILED if result.waivers else DONE,
        caveat=view.caveat(),
        figure=runways_plot(view.charts),
        csv=lambda: annotated_list(listed, view.live),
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
