"""Runs a command that returns data, and converts its result to the requested format.

The shell and READY share these steps. `form` is the value of --format, or None if it is not given.
"""

from ..common.api.options import FORMAT
from ..common.errors import InputError, quote
from ..common.views.blocks import plain_lines
from ..common.views.export import csv_lines, json_lines
from .framework import Command, Request, Result
from .framework.saving import Saved, chosen_targets, save

# The formats that are for another program to read.
DATA_FORMATS = ("json", "csv")


def yields_data(command: Command) -> bool:
    """Return whether the command returns a result that --format can convert.

    The other commands, such as HELP and the programs, show their output as they run.
    """
    return FORMAT in command.options


def run_command(command: Command, request: Request) -> tuple[Result, str | None, Saved]:
    """Run a command and save its files. Return the result, the format and how saving went."""
    form = chosen_format(request)
    targets = chosen_targets(request)
    result = command.run(request)
    if result.caveat and form == "csv":
        request.notify(result.caveat)
    return result, form, save([] if result.refusal else targets, request.journal, result)


def chosen_format(request: Request) -> str | None:
    """Return the value of --format in lower case, or None if it is not given."""
    return request.option("format", _format_named)


def _format_named(name: str) -> str:
    if name.lower() not in FORMAT.choices:
        raise InputError(f"There is no format {quote(name)}. Use {', '.join(FORMAT.choices)}.")
    return name.lower()


def result_lines(result: Result, form: str | None) -> list[str]:
    """Return a result as lines of JSON, CSV or plain text."""
    if form == "json":
        return json_lines(result.data)
    if form == "csv":
        return csv_lines(result.sheet)
    return [line for block in result.blocks for line in plain_lines(block)]
