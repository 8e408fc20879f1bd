"""`asp`: arguments in, exit status out."""

import io
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext

from .commands.declaration import Arguments, Command, parse_arguments
from .console.registry import COMMANDS, CONSOLE, handler
from .formats.text import ascii_only, printable, reason
from .model.errors import OUT_OF_MEMORY, InputError, quote, suggestion
from .version import __version__

_ERROR = 2
# What shells report for a process that Ctrl-C, or a closed pipe, has ended.
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def main(words: Sequence[str] | None = None) -> int:
    # Nothing here uses BLAS, whose threads cost start-up time and address space.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        if sys.stdout is None:
            raise InputError("Standard output is closed. Send it to a terminal or a file.")
        status = _run(list(sys.argv[1:] if words is None else words))
        sys.stdout.flush()
    except InputError as cause:
        _say(str(cause))
    except MemoryError:
        _say(OUT_OF_MEMORY)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Python flushes once more on its way out, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        _say(f"Input or output failed: {reason(error)}. Check where they are redirected.")
    else:
        return status
    return _ERROR


def _say(message: str) -> None:
    print(f"asp: {printable(message)}", file=sys.stderr)


def _run(words: list[str]) -> int:
    if words == ["--version"]:
        print(f"asp {__version__}")
        return 0
    if words[:1] == ["help"]:
        words = [*words[1:2], "--help"]
    command = CONSOLE if not words or words[0].startswith("-") else _command(words.pop(0))
    if "--help" in words or "-h" in words:
        _print_help(command)
        return 0
    arguments = parse_arguments(command, words)
    if command is CONSOLE or not command.at_ready:
        return int(handler(command)(arguments))
    return _print_result(command, arguments)


def _command(name: str) -> Command:
    known = {name: command for name, command in COMMANDS.items() if command.in_shell}
    if name.lower() in known:
        return known[name.lower()]
    if name.lower() in COMMANDS:
        raise InputError(f"{name.upper()} is a command of the READY prompt. Run asp alone first.")
    raise InputError(
        f"There is no command {quote(name)}.{suggestion(name, known)} asp --help lists them."
    )


def _print_help(command: Command) -> None:
    import textwrap

    from .console.help import command_help, shell_overview
    from .views.blocks import Grid, plain_lines

    for block in shell_overview() if command is CONSOLE else command_help(command, in_shell=True):
        indent = 2
        if isinstance(block, Grid) and block.rows:
            indent += max(len(row[0]) for row in block.rows)
        for line in plain_lines(block):
            hanging = " " * indent if isinstance(block, Grid) else ""
            print(textwrap.fill(line, 79, subsequent_indent=hanging, break_on_hyphens=False))


def _print_result(command: Command, arguments: Arguments) -> int:
    from .commands.outside import Outside
    from .commands.request import Request
    from .console.dispatch import chosen_format, result_lines, run_command
    from .console.start import is_capable_terminal
    from .views.waiting import progress_line

    notices: list[str] = []
    request = Request(arguments, Outside(pipes=True), notices.append)
    with progress_line(sys.stderr) if sys.stderr.isatty() else nullcontext():
        result = run_command(command, request)
    for notice in notices:
        _say(f"note: {notice}")
    form = chosen_format(request) or ("table" if is_capable_terminal() else "classic")
    if form == "table":
        from .views.screen import Screen

        Screen().show(result.blocks)
    else:
        if form == "csv" and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
        for line in result_lines(result, form):
            print(line if form == "csv" else ascii_only(line))
    return int(result.failed)
