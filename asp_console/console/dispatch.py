"""Runs a command that yields data, and puts its result in the format asked for."""

from ..common.api.options import FORMAT
from ..common.errors import InputError, quote
from ..common.views.blocks import plain_lines
from ..common.views.export import csv_lines, json_lines
from .framework import Command, Request, Result
from .framework.saving import Saved, chosen_targets, save

# The formats that are for another program to read.
DATA_FORMATS = ("json", "csv")


def yields_data(command: Command) -> bool:
    """The others show what they have to as they go."""
    return FORMAT in command.options


def run_command(command: Command, request: Request) -> tuple[Result, str | None, Saved]:
    """Also gives the format, if one was asked for."""
    form, targets = chosen_format(request), chosen_targets(request)
    result = command.run(request)
    if result.caveat and form == "csv":
        request.notify(result.caveat)
    return result, form, save(targets, request, result)


def chosen_format(request: Request) -> str | None:
    return request.option("format", _format_named)


def _format_named(name: str) -> str:
    if name.lower() not in FORMAT.choices:
        raise InputError(f"There is no format {quote(name)}. Use {', '.join(FORMAT.choices)}.")
    return name.lower()


def result_lines(result: Result, form: str | None) -> list[str]:
    if form == "json":
        return json_lines(result.data)
    if form == "csv":
        return csv_lines(result.sheet)
    return [line for block in result.blocks for line in plain_lines(block)]
