"""The command `simulate`: the run of `simulation.py`, with its output, plot and exit status."""

from functools import partial

from ..common.api import options
from ..console.framework import DONE, FAILED, Command, Request, Result
from ..flights.commands.given_list import FLIGHTS, given_case
from ..flights.schedule_solutions import traffic_inputs
from ..flights.views.clock import screen_blocks
from ..flights.views.figures import schedules_plot
from ..flights.views.schedules import ScheduleView
from ..recording.solutions import Solution
from .simulation import LiveSettings, simulation_of

_TITLE = "Planning as flights become known (live), against knowing them all (hindsight)"


def run(request: Request) -> Result:
    """Simulate the flight list that the request names."""
    from .recorded_plans import recorded_planner

    case = given_case(request, LiveSettings)
    view = simulation_of(case, recorded_planner(request.journal))
    settings = case.settings
    request.journal.solutions += simulation_solutions(
        view.live, settings.look_ahead, settings.freeze
    )
    return Result(
        partial(screen_blocks, view),
        view.data,
        view.live.sheet,
        status=FAILED if view.live.schedule.unfitted else DONE,
        caveat=view.caveat(),
        figure=schedules_plot(view.live, _TITLE, view.schedules()),
        csv=view.live.csv,
        xlsx=view.live.xlsx,
        assumptions=case.assumptions,
    )


def simulation_solutions(live: ScheduleView, look_ahead: int, freeze: int) -> list[Solution]:
    """Return the live result in the form used for marking, or nothing if a flight never landed."""
    if not live.landings:
        return []
    inputs = traffic_inputs(live.traffic) | {"look-ahead": look_ahead, "freeze": freeze}
    return [Solution("simulation", inputs, live.value)]


COMMAND = Command(
    "simulate",
    run,
    "This is LIVE without a controller. It compares first come, first served (FCFS), the live "
    "result and the optimum in hindsight. --format csv and --output give the live landings. "
    "--time-limit applies to the search in hindsight.",
    (*LiveSettings.options(), *options.OUTPUT, options.PLOT),
    FLIGHTS,
    "example --mps 3",
)
