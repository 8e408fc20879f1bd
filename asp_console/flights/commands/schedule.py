"""The command `schedule`: finds the best schedule for a flight list."""

from functools import partial

from ...common.api import options
from ...console.framework import DONE, FAILED, Command, Request, Result
from ..api.scheduling import schedule_of
from ..api.settings import Settings
from ..schedule_solutions import schedule_solutions
from ..views.clock import screen_blocks
from ..views.figures import plot_of
from .given_list import FLIGHTS, given_case


def run(request: Request) -> Result:
    """Schedule the list that the request names. The command fails if no schedule is found."""
    case = given_case(request, Settings)
    view, hints = schedule_of(case)
    request.journal.solutions += schedule_solutions(view)
    return Result(
        partial(screen_blocks, view, whole=request.has("format")),
        view.data,
        view.sheet,
        status=DONE if view.landings else FAILED,
        caveat="" if view.schedule.status == "optimal" else view.claim(),
        postscript=hints,
        figure=plot_of(view),
        csv=view.csv,
        xlsx=view.xlsx,
        assumptions=case.assumptions,
    )


COMMAND = Command(
    "schedule",
    run,
    "The list is a table or workbook with a row per flight: its name, its category or aircraft "
    "type, and its eta. HELP FLIGHTS names the other columns. Flights of one category land in "
    "queue order unless you give --overtake. At the time limit, or on Ctrl-C, the best schedule "
    "so far is given with its gap. On a terminal a long list is summarised on one screen. At READY "
    "the matrix, passengers and objective default to the current data.",
    (*Settings.options(), *options.OUTPUT, options.PLOT),
    FLIGHTS,
    "example --matrix recat-eu --runways 2 --mps 3",
)
