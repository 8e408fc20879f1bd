"""What a setting is worth: Figures 5.6 and 5.7 for any queue, or any number for a flight list."""

from ..common.api import options
from ..console.framework import Command, Request, Result
from ..flights.api.studies import SweepSettings
from ..flights.commands.given_list import FLIGHTS, refuse_list_options
from ..flights.commands.sweep import sweep_list
from ..report.commands.sweep import sweep_queue


def run(request: Request) -> Result:
    # A recording says after how many points Ctrl-C came. Before the first there is no result.
    most = request.journal.recall("points").get("points") or None
    if request.operand:
        return sweep_list(request, most)
    refuse_list_options(request, "mps", "plot")
    return sweep_queue(request, most)


COMMAND = Command(
    "sweep",
    run,
    "MPS, the maximum position shift, is how many places an aircraft may move in the queue. This "
    "solves the queue of --sequence for each MPS and each objective, as in Figures 5.6 and 5.7 of "
    "the report, until the gains end or up to --mps. Given a flight list, it takes the options of "
    "schedule, and schedules the list for each value of --vary, with the time limit for each. "
    "Ctrl-C keeps the points so far.",
    (options.SEQUENCE, *SweepSettings.options(), *options.OUTPUT, options.PLOT),
    FLIGHTS,
    example=options.CHAPTER_5,
)
