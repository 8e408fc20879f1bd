"""The command `evaluate`, which compares the user's own solution with the optimum.

Its argument chooses between two commands. A sequence of categories is a landing order for the
report's problem. A file name is a flight list whose rows or landing times are a schedule.
"""

import os
import re

from ..common.api import options
from ..common.api.arguments import has_runway_orders
from ..common.api.setting import Option
from ..common.errors import InputError, quote
from ..console.framework import Command, Request, Result, ShortHelp
from ..flights.api.settings import Settings
from ..flights.commands.evaluate import evaluate_schedule
from ..flights.commands.given_list import refuse_list_options
from ..report.commands.evaluate import evaluate_order
from .solver import optimal_plan

# Standard input, the word example, a name with a file extension, or a path with a folder.
_FLIGHT_LIST = re.compile(r"-|example|.*\.[a-z]\w{1,4}|[^,]*[/\\][^,]*", re.IGNORECASE)


def run(request: Request) -> Result:
    """Evaluate the flight list or the landing order that the request gives."""
    if operands := request.arguments.operands:
        if request.has("sequence"):
            raise InputError(f"Unexpected {quote(operands[0])}. Give the sequence once.")
        if _names_a_flight_list(request):
            _refuse_order_options(request)
            return evaluate_schedule(request)
        request.arguments.options["sequence"] = request.operand
    refuse_list_options(request, "objective", "mps", "runways")
    return evaluate_order(request, optimal_plan)


def _refuse_order_options(request: Request) -> None:
    """Raise InputError if a flight list comes with an option that only landing orders take."""
    for option in _ORDER_OPTIONS:
        if request.has(option.name):
            raise InputError(
                f"--{option.name} is for a landing order, such as 1,2,2 or 1,2/3,1, but "
                f"{quote(request.operand)} is taken for a flight list. Leave --{option.name} out."
            )


def _names_a_flight_list(request: Request) -> bool:
    """Return whether the operand is a flight list rather than a sequence of categories.

    Only the shell looks for a file of that name. READY decides from the text alone, so that a
    replay on another machine decides as the recorded run did.
    """
    name = request.operand
    if _FLIGHT_LIST.fullmatch(name) and not has_runway_orders(name):
        return True
    in_shell = not request.is_at_ready
    # Unlike Path.is_file, os.path.isfile accepts a text that is too long for a file name.
    return in_shell and not name.isdigit() and os.path.isfile(name)  # noqa: PTH113


_SEQUENCE = Option(
    "sequence", "C,...", "the categories in landing order, or a file of them", files=True
)
_ORDER_OPTIONS = (
    options.PLANES._replace(help="the aircraft of each category that the order must land"),
    Option("queue", "C,...", "the order of arrival, from which shifts count", files=True),
    options.TRACE,
)
_MAIN_OPTIONS = (
    _SEQUENCE,
    options.MATRIX,
    options.PASSENGERS,
    options.OBJECTIVE,
    options.START,
    *_ORDER_OPTIONS,
    options.MPS._replace(help="the most places that an aircraft may shift, or none"),
    *options.OUTPUT,
)

COMMAND = Command(
    "evaluate",
    run,
    "Write / between runways' orders: 1,2,2/3,3,1. A flight list lands at the times in its "
    "landing column (--columns landing=HEADING, and landed-on=HEADING for the runway), or else in "
    "the order of its rows, at the best times for that order. Broken rules are listed; they are "
    "not errors.",
    (_SEQUENCE, *_ORDER_OPTIONS, *Settings.options(), *options.OUTPUT, options.PLOT),
    Option(
        "sequence",
        "C,...|FILE",
        "the categories in landing order, or a flight list",
        ("example",),
        files=True,
    ),
    example="1,2,2,2,2,2,3,3,3,3,3 --matrix report-b --start 2",
    short_help=ShortHelp(_MAIN_OPTIONS, other_command="schedule", applies_to="flight list"),
)
