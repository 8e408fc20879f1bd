"""An order or a schedule of the user's own, and its distance from the optimum."""

import os
import re

from ..common.api import options
from ..common.api.setting import Option
from ..common.errors import InputError, quote
from ..console.framework import Command, Request, Result
from ..flights.api.settings import Settings
from ..flights.commands.evaluate import evaluate_schedule
from ..flights.commands.given_list import refuse_list_options
from ..report.commands.evaluate import evaluate_order

# A name with an ending, or with a folder.
_FLIGHT_LIST = re.compile(r"-|example|.*\.[a-z]\w{1,4}|[^,]*[/\\][^,]*", re.IGNORECASE)


def run(request: Request) -> Result:
    if operands := request.arguments.operands:
        if request.has("sequence"):
            raise InputError(f"Unexpected {quote(operands[0])}. Give the sequence once.")
        if _names_a_list(request):
            return evaluate_schedule(request)
        request.arguments.options["sequence"] = request.operand
    refuse_list_options(request, "objective")
    return evaluate_order(request)


def _names_a_list(request: Request) -> bool:
    """READY goes by the text alone, so that a replay decides as the run did."""
    name = request.operand
    if _FLIGHT_LIST.fullmatch(name):
        return True
    # Unlike Path.is_file, this takes a text that is too long for a file's name.
    return request.current is None and not name.isdigit() and os.path.isfile(name)  # noqa: PTH113


COMMAND = Command(
    "evaluate",
    run,
    "Given categories, it traces them in that order on one runway. Given a flight list, it takes "
    "the options of schedule, and the times in the column landing (--columns landing=HEADING, "
    "with landed-on=HEADING for the runway). Without that column the flights land in the order of "
    "their rows. Every broken rule is listed, and is no error.",
    (
        Option(
            "sequence", "C,...", "the categories in landing order, or a file of them", files=True
        ),
        *Settings.options(),
        *options.OUTPUT,
        options.PLOT,
    ),
    Option(
        "sequence",
        "C,...|FILE",
        "each aircraft's category, in the order to land them; or a flight list",
        ("example",),
        files=True,
    ),
    "1,2,2,2,2,2,3,3,3,3,3 --matrix report-b --start 2",
)
