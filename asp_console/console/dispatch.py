"""Runs a command that yields data, and puts its result in the format asked for."""

from collections.abc import Sequence

from ..commands.framework.declaration import Command
from ..commands.framework.options import FORMATS
from ..commands.framework.request import Request
from ..commands.framework.result import Result
from ..commands.framework.saving import Saved, chosen_targets, save
from ..model.errors import InputError, quote
from ..views.blocks import Block, Verbatim, plain_lines
from ..views.export import csv_lines, json_lines


def yields_data(command: Command) -> bool:
    """The others show what they have to as they go."""
    return any(option.name == "format" for option in command.options)


def chosen_format(request: Request) -> str | None:
    def parse(name: str) -> str:
        if name.lower() not in FORMATS:
            raise InputError(f"There is no format {quote(name)}. Use {', '.join(FORMATS)}.")
        return name.lower()

    return request.option("format", parse)


def run_command(command: Command, request: Request) -> tuple[Result, Saved]:
    form, targets = chosen_format(request), chosen_targets(request)
    result = command.run(request)
    if result.caveat and form == "csv":
        request.notify(result.caveat)
    return result, save(targets, request, result)


def result_lines(result: Result, form: str | None) -> list[str]:
    if form == "json":
        return json_lines(result.data)
    if form == "csv":
        return csv_lines(result.sheet)
    return [line for block in result.blocks for line in plain_lines(block)]


def result_blocks(result: Result, form: str | None) -> Sequence[Block]:
    return result.blocks if form in (None, "table") else [Verbatim(result_lines(result, form))]
