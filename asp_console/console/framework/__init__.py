"""Defines a command, and parses its words into options. READY and the shell both use this.

In `schedule day.csv --mps 3`, `--mps` is a *flag*, which names an option, and `day.csv` is an
*operand*: an argument without a flag. argparse is not used, because READY accepts any letter case
and unquoted lists of numbers.
"""

import re
import shlex
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...common.api.results import DONE, ERROR, FAILED, Result
from ...common.api.setting import Option
from ...common.errors import InputError, quote, suggestion
from .request import Arguments, Request

__all__ = [
    "DONE",
    "ERROR",
    "FAILED",
    "Arguments",
    "Command",
    "Option",
    "Request",
    "Result",
    "ShortHelp",
]


class ShortHelp(NamedTuple):
    """A shorter list of options for a command's help, which refers to another help for the rest.

    Attributes:
        options: The options that the help lists.
        other_command: The command whose help explains the other options.
        applies_to: The kind of input that the other options are for.
    """

    options: tuple[Option, ...]
    other_command: str
    applies_to: str


class Command(NamedTuple):
    """The declaration of a command or a program.

    A module declares one as `COMMAND`, or several as `COMMANDS`. The catalog names that module, and
    has the one-line summary.

    Attributes:
        run: Carries out a request.
        details: The help text that follows the summary.
        options: All the options that the command accepts.
        operand: Describes the argument that is given without a flag, if the command takes one.
        example: The arguments of the example that ends the help.
        short_help: Limits the options that the help lists. By default it lists them all.
    """

    name: str
    run: Callable[[Request], Result]
    details: str = ""
    options: tuple[Option, ...] = ()
    operand: Option | None = None
    example: str = ""
    short_help: ShortHelp | None = None


def split_command_line(line: str) -> list[str]:
    """Split a line typed at READY into words. Quotation marks keep words together."""
    words = shlex.shlex(line, posix=True)
    words.whitespace_split = True
    words.commenters = ""
    # A backslash is not an escape, because Windows paths contain backslashes.
    words.escape = ""
    try:
        return list(words)
    except ValueError:
        raise InputError("A quotation mark is not closed. Close it, or quote the word.") from None


def parse_arguments(command: Command, words: Sequence[str]) -> Arguments:
    """Sort a command's words into options and operands. Raise InputError if one is invalid."""
    arguments = Arguments({}, [], {})
    options, operands, repeated = arguments
    # The words are reversed, so that pop() takes the next one.
    unread = list(reversed(words))
    while unread:
        word = unread.pop()
        if not _is_flag(word):
            operands.append(word)
            continue
        flag, equals, value = word.partition("=")
        option = _find_option(command, flag)
        if option.name in options and not option.repeats:
            raise InputError(f"--{option.name} is given twice. Give it once.")
        if equals and not option.value:
            raise InputError(f"--{option.name} takes no value. Give it alone.")
        options[option.name] = _take_value(option, [value] if equals else [], unread)
        if option.repeats:
            repeated.setdefault(option.name, []).append(options[option.name])
    if command.operand and command.operand.name in options and operands:
        raise InputError(f"Unexpected {quote(operands[0])}. Give the {command.operand.name} once.")
    if operands and not command.operand:
        raise InputError(
            f"Unexpected {quote(operands[0])}. Put an option's name before its value, and "
            "quotation marks around a value with blanks."
        )
    if command.operand and command.operand in command.options and operands:
        options[command.operand.name] = " ".join(operands)
    return arguments


def _is_flag(word: str) -> bool:
    """Return whether a word names an option. "-" (standard input) and "-1" do not."""
    return re.match(r"--|-[A-Za-z]", word) is not None


def _find_option(command: Command, flag: str) -> Option:
    """Return the option that a flag names. Raise InputError if there is none."""
    known = {f"--{option.name}": option for option in command.options}
    if flag.lower() not in known:
        nearest = suggestion(flag, known) if flag.startswith("--") else ""
        remedy = nearest or f" Its options: {' '.join(known) or 'none'}."
        raise InputError(f"{command.name} has no option {quote(flag)}.{remedy}")
    return known[flag.lower()]


def _take_value(option: Option, parts: list[str], unread: list[str]) -> str:
    """Take an option's value from the unread words. A switch has the empty value.

    `parts` has the text after "=", if the option was written as --name=value.
    """
    if not option.value:
        return ""
    if not parts and unread and not unread[-1].startswith("--"):
        parts.append(unread.pop())
    if not parts or not parts[0].strip():
        raise InputError(f"--{option.name} needs a value. Write --{option.name} {option.value}.")
    # A list of numbers needs no quotation marks: --planes 1 5 5.
    while unread and re.fullmatch(r"[\d.,;]+", unread[-1]) and parts[0][0].isdigit():
        parts.append(unread.pop())
    return " ".join(parts)
