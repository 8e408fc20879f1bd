"""The command `sweep`, which solves one problem for each value of a setting.

Its argument chooses between two commands. A queue of categories is solved for each maximum
position shift (MPS), as in Figures 5.6 and 5.7 of the report. A flight list is scheduled for each
value of one or two settings, once or in many random runs.
"""

from ..common.api import options
from ..common.errors import InputError
from ..console.framework import Command, Request, Result, ShortHelp
from ..flights.api.sweep_settings import SweepSettings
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
    for option in _RANDOM_RUNS:
        if request.has(option.name):
            raise InputError(f"--{option.name} is for a flight list. Name a file, or leave it out.")
    if len(request.arguments.repeated.get("vary", ())) > 1:
        raise InputError("A queue can vary only mps. Give --vary once, or name a flight list.")
    return sweep_queue(request, recorded_points)


_LIST_OPTIONS = {option.name: option for option in SweepSettings.options()}
_RANDOM_RUNS = [_LIST_OPTIONS[name] for name in ("jitter", "runs", "seed")]
_MAIN_OPTIONS = (
    options.SEQUENCE._replace(help="each aircraft's category, in order of arrival; or a file"),
    options.MATRIX,
    options.PASSENGERS._replace(help="passengers per aircraft of each category"),
    options.START,
    options.MPS._replace(help="the largest MPS to try"),
    _LIST_OPTIONS["vary"],
    *_RANDOM_RUNS,
    *options.OUTPUT,
    options.PLOT,
)

COMMAND = Command(
    "sweep",
    run,
    "A queue is solved for each objective and MPS until the gains end (Figures 5.6, 5.7), a flight "
    "list for each value of --vary. Ctrl-C keeps what is done.",
    (options.SEQUENCE, *SweepSettings.options(), *options.OUTPUT, options.PLOT),
    FLIGHTS,
    example=options.CHAPTER_5,
    short_help=ShortHelp(_MAIN_OPTIONS, other_command="schedule", applies_to="flight list"),
)
