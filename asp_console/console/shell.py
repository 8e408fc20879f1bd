"""One command from the shell: finds it, runs it and prints its result."""

import io
import shutil
import sys
import textwrap
from contextlib import nullcontext

from ..commands.framework.declaration import Command, parse_arguments
from ..commands.framework.request import Request
from ..commands.framework.result import DONE, ERROR, Result
from ..commands.framework.saving import Saved
from ..formats.text import ascii_only, printable
from ..model.errors import InputError, quote, suggestion
from ..recording.journal import Journal
from ..version import __version__
from ..views.blocks import Block, Grid, plain_lines
from .dialogue.device import is_capable_terminal
from .dispatch import chosen_format, result_lines, run_command, yields_data
from .registry import all_commands, find_command

_NARROWEST_HELP, _WIDEST_HELP = 40, 79


def say(message: str) -> None:
    line = f"asp: {printable(message)}"
    if sys.stderr.isatty():
        # The terminal would break the line in the middle of a word or a number.
        width = shutil.get_terminal_size().columns
        line = textwrap.fill(line, width, break_long_words=False, break_on_hyphens=False)
    print(line, file=sys.stderr)


def run_words(words: list[str]) -> int:
    """Returns the exit status."""
    if words == ["--version"]:
        print(f"asp {__version__}")
        return DONE
    if words[:1] == ["help"]:
        if words[1:] and not words[1].startswith("-") and not find_command(words[1]):
            from .help import topic_help

            _print_wrapped(topic_help(" ".join(words[1:])))
            return DONE
        words = [*words[1:2], "--help"]
    command = _shell_command(words.pop(0) if words and not words[0].startswith("-") else None)
    if "--help" in words or "-h" in words:
        _print_help(command)
        return DONE
    notices: list[str] = []
    arguments = parse_arguments(command, words)
    request = Request(
        arguments, Journal(remark=notices.append, in_shell=True), notices.append, notices.append
    )
    if not yields_data(command):
        return command.run(request).status
    result, saved = _run_with_progress(command, request)
    for notice in notices:
        say(f"note: {notice}")
    _print_result(result, chosen_format(request))
    sys.stdout.flush()
    for notice in result.postscript:
        say(f"note: {notice}")
    for remark in saved.remarks:
        say(remark)
    return ERROR if saved.failed else result.status


def _shell_command(name: str | None) -> Command:
    command = None if name is None else find_command(name)
    if name is None or command is None:
        from . import start

        if name is None or name.upper() in start.PROGRAMS:
            return start.command_for(name)
        known = [each.name for each in all_commands().values() if each.in_shell]
        known += map(str.lower, start.PROGRAMS)
        raise InputError(
            f"There is no command {quote(name)}.{suggestion(name, known)} asp --help lists them."
        )
    if not command.in_shell:
        raise InputError(f"{name.upper()} is a command of the READY prompt. Run asp alone first.")
    return command


def _print_help(command: Command) -> None:
    from .help import command_help, shell_overview

    is_console = command.name == "asp"
    _print_wrapped(shell_overview(command) if is_console else command_help(command, in_shell=True))


def _print_wrapped(blocks: list[Block]) -> None:
    if is_capable_terminal() and sys.stdin and sys.stdin.isatty():
        from ..views.screen import Screen
        from .dialogue.pager import page

        page(Screen(), blocks)
        return
    width = min(max(shutil.get_terminal_size().columns - 1, _NARROWEST_HELP), _WIDEST_HELP)
    for block in blocks:
        hanging = ""
        if isinstance(block, Grid) and block.rows:
            hanging = " " * (max(len(row[0]) for row in block.rows) + 2)
        for line in plain_lines(block):
            print(textwrap.fill(line, width, subsequent_indent=hanging, break_on_hyphens=False))


def _run_with_progress(command: Command, request: Request) -> tuple[Result, Saved]:
    from ..views.waiting import progress_line

    with progress_line(sys.stderr) if sys.stderr.isatty() else nullcontext():
        return run_command(command, request)


def _print_result(result: Result, form: str | None) -> None:
    form = form or ("table" if is_capable_terminal() else "classic")
    if form == "table":
        from ..views.screen import Screen

        Screen().show(result.blocks)
        return
    if form == "csv" and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    for line in result_lines(result, form):
        print(line if form == "csv" else ascii_only(line))
