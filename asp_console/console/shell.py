"""Runs one `asp` command line: finds the command, runs it and prints its result.

Results go to standard output. Notes, warnings and errors go to standard error.
"""

import io
import os
import shutil
import sys
import textwrap
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext

from ..common.errors import OUT_OF_MEMORY, InputError, quote, suggestion
from ..common.files.text import ascii_only, printable, reason
from ..common.views.blocks import Block, Grid, plain_lines
from ..recording.journal import Journal
from ..version import __version__
from .device import has_terminal, is_capable_terminal, new_screen
from .dispatch import DATA_FORMATS, result_lines, run_command, yields_data
from .framework import DONE, ERROR, Command, Request, Result, parse_arguments
from .framework.saving import Saved
from .help import command_help, shell_overview, topic_help
from .registry import catalog, load
from .system import is_closed_pipe, is_terminal

# The exit status that shells report for a process ended by a closed pipe.
_PIPE_CLOSED = 141
# The limits on the width of plain help, in columns.
_NARROWEST_HELP = 40
_WIDEST_HELP = 79


def run(words: list[str]) -> int:
    """Run a command line, report any error as one message, and return the exit status."""
    try:
        if sys.stdout is None:
            raise InputError("Standard output is closed. Send it to a terminal or a file.")
        status = _run_words(words)
        sys.stdout.flush()
        return status
    except InputError as cause:
        say(str(cause))
    except MemoryError:
        say(OUT_OF_MEMORY)
    except OSError as error:
        # Python flushes standard output again at exit, which would raise the same error.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if is_closed_pipe(error):
            return _PIPE_CLOSED
        say(f"Input or output failed: {reason(error)}. Check where they are redirected.")
    return ERROR


def say(message: str) -> None:
    """Print a message on standard error."""
    line = f"asp: {printable(message)}"
    if is_terminal(sys.stderr):
        # The terminal would break the line in the middle of a word or a number.
        width = shutil.get_terminal_size().columns
        line = textwrap.fill(line, width, break_long_words=False, break_on_hyphens=False)
    print(line, file=sys.stderr)


def _run_words(words: list[str]) -> int:
    """Print the version or help, or run the named command. Return the exit status."""
    if words == ["--version"]:
        print(f"asp {__version__}")
        return DONE
    if words[:1] == ["help"]:
        topic = words[1:]
        if topic and not topic[0].startswith("-") and topic[0].lower() not in catalog().commands:
            return _print_help(topic_help(" ".join(topic)))
        words = [*words[1:2], "--help"]
    has_name = bool(words) and not words[0].startswith("-")
    name = words.pop(0) if has_name else None
    command = find_command(name)
    if "--help" in words or "-h" in words:
        blocks = command_help(command, in_shell=True) if name else shell_overview(command)
        return _print_help(blocks)
    notes: list[str] = []
    journal = Journal(warn=notes.append, in_shell=True)
    request = Request(parse_arguments(command, words), journal, notes.append, notes.append)
    if not yields_data(command):
        return command.run(request).status
    with _progress():
        result, form, saved = run_command(command, request)
    for note in notes:
        say(f"note: {note}")
    return print_result(result, form, saved)


def print_blocks(blocks: Sequence[Block], form: str | None) -> None:
    """Print for a person to read: drawn on a terminal, and as plain lines in a pipe."""
    if form == "table" or (form is None and is_capable_terminal()):
        new_screen().show(blocks)
    else:
        for line in result_lines(Result(blocks), form):
            print(ascii_only(line))


def print_result(result: Result, form: str | None, saved: Saved) -> int:
    """Print a result in the format asked for, and return the exit status."""
    if result.is_paged and form not in DATA_FORMATS and _can_page():
        from .pager import page

        screen = new_screen()
        screen.classic = form == "classic"
        page(screen, result.blocks)
    elif form not in DATA_FORMATS:
        print_blocks(result.blocks, form)
    else:
        if form == "csv" and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
        for line in result_lines(result, form):
            print(line if form == "csv" else ascii_only(line))
    sys.stdout.flush()
    for line in (*(f"note: {note}" for note in result.postscript), *saved.warnings):
        say(line)
    if result.refusal:
        say(result.refusal)
    return ERROR if saved.failed else result.status


def find_command(name: str | None) -> Command:
    """Return the shell's command of this name. A program, or no name, opens the console."""
    if name is None or name.upper() in catalog().programs:
        from .ready import console_command

        return console_command(name.upper() if name else "")
    if name.lower() not in catalog().commands:
        known = (word.lower() for word, listed in catalog().listed.items() if listed.in_shell)
        raise InputError(
            f"There is no command {quote(name)}.{suggestion(name, known)} asp --help lists them."
        )
    if not catalog().commands[name.lower()].in_shell:
        raise InputError(f"{name.upper()} is a command of the READY prompt. Run asp alone first.")
    return load(name.lower())


def _progress() -> AbstractContextManager[None]:
    """Return a context that shows progress on standard error, if that is a terminal."""
    if not is_terminal(sys.stderr):
        return nullcontext()
    from ..common.views.progress_line import progress_line

    return progress_line(sys.stderr)


def _can_page() -> bool:
    """Return whether a person is at a terminal, to press a key after each screenful."""
    return has_terminal() and is_capable_terminal()


def _print_help(blocks: list[Block]) -> int:
    """Print help: page by page on a terminal, and otherwise as wrapped plain text."""
    if _can_page():
        from .pager import page

        page(new_screen(), blocks)
        return DONE
    width = min(max(shutil.get_terminal_size().columns - 1, _NARROWEST_HELP), _WIDEST_HELP)
    for block in blocks:
        indent = ""
        if isinstance(block, Grid) and block.rows:
            indent = " " * (max(len(row[0]) for row in block.rows) + 2)
        for line in plain_lines(block):
            print(textwrap.fill(line, width, subsequent_indent=indent, break_on_hyphens=False))
    return DONE
