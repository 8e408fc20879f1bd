"""The command `sweep`, which solves one problem for each value of a setting.

Its argument chooses between two commands. A queue of categories is solved for each maximum
position shift (MPS), as in Figures 5.6 and 5.7 of the report. A flight list is scheduled for each
value of any numeric setting.
"""

from ..common.api import options
from ..console.framework import Command, Request, Result, ShortHelp
from ..flights.api.studies import SweepSettings
from ..flights.commands.given_list import FLIGHTS, refuse_list_options
from ..flights.commands.sweep import sweep_list
from ..report.commands.sweep import sweep_queue


def run(request: Request) -> Result:
    """Sweep the flight list that the request names, or else its queue."""
    # If Ctrl-C stopped a recorded sweep, its replay stops after the same number of points.
    recorded_points = request.journal.next_recorded("points").get("points") or None
    if request.operand:
        return sweep_list(request, recorded_points)
    refuse_list_options(request, "mps", "plot")
    return sweep_queue(request, recorded_points)


_VARY = next(option for option in SweepSettings.options() if option.name == "vary")
_MAIN_OPTIONS = (
    options.SEQUENCE,
    options.MATRIX,
    options.PASSENGERS,
    options.START,
    options.MPS._replace(help="the largest MPS to try"),
    _VARY,
    *options.OUTPUT,
    options.PLOT,
)

COMMAND = Command(
    "sweep",
    run,
    "A queue is solved for each objective and MPS (maximum position shift) until the gains end, "
    "as in Figures 5.6 and 5.7. A flight list is scheduled for each value of --vary, with the "
    "time limit for each. Ctrl-C keeps the points so far.",
    (options.SEQUENCE, *SweepSettings.options(), *options.OUTPUT, options.PLOT),
    FLIGHTS,
    example=options.CHAPTER_5,
    short_help=ShortHelp(_MAIN_OPTIONS, other_command="schedule", applies_to="flight list"),
)
