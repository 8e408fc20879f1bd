"""Runs a command that yields data, and puts its result in the format asked for."""

from collections.abc import Sequence

from ..commands.declaration import Command
from ..commands.request import Request, Result
from ..model.errors import InputError, quote
from ..views.blocks import Block, Verbatim, plain_lines
from ..views.export import csv_lines, json_lines
from .registry import FORMATS, handler


def chosen_format(request: Request) -> str | None:
    def parse(name: str) -> str:
        if name.lower() not in FORMATS:
            raise InputError(f"There is no format {quote(name)}. Use {', '.join(FORMATS)}.")
        return name.lower()

    return request.option("format", parse)


def run_command(command: Command, request: Request) -> Result:
    form = chosen_format(request)
    if command.operand in command.options and request.arguments.operands:
        assert command.operand is not None
        request.arguments.options[command.operand.name] = " ".join(request.arguments.operands)
    result: Result = handler(command)(request)
    if result.caveat and form == "csv":
        request.notify(result.caveat)
    return result


def result_lines(result: Result, form: str | None) -> list[str]:
    if form == "json":
        return json_lines(result.data)
    if form == "csv":
        return csv_lines(result.sheet)
    return [line for block in result.blocks for line in plain_lines(block)]


def result_blocks(result: Result, form: str | None) -> Sequence[Block]:
    return result.blocks if form in (None, "table") else [Verbatim(result_lines(result, form))]
