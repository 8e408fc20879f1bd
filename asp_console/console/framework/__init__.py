"""What a command is, and how its words become options. READY and the shell share both."""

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
    """The options that a command's help lists, when another command's help explains the rest."""

    options: tuple[Option, ...]
    other_command: str
    applies_to: str


class Command(NamedTuple):
    """A module ends with its `COMMAND`, or `COMMANDS`. The catalog lists each with its summary."""

    name: str
    run: Callable[[Request], Result]
    details: str = ""
    options: tuple[Option, ...] = ()
    # The option that is given without its name.
    operand: Option | None = None
    example: str = ""
    short_help: ShortHelp | None = None


def split_command_line(line: str) -> list[str]:
    words = shlex.shlex(line, posix=True)
    # Backslashes belong to Windows paths.
    words.whitespace_split, words.commenters, words.escape = True, "", ""
    try:
        return list(words)
    except ValueError:
        raise InputError("A quotation mark is not closed. Close it, or quote the word.") from None


def parse_arguments(command: Command, words: Sequence[str]) -> Arguments:
    arguments = Arguments({}, [], {})
    options, operands, repeated = arguments
    waiting = list(reversed(words))
    while waiting:
        word = waiting.pop()
        if not _is_flag(word):
            operands.append(word)
            continue
        flag, equals, value = word.partition("=")
        option = _find_option(command, flag)
        if option.name in options and not option.repeats:
            raise InputError(f"--{option.name} is given twice. Give it once.")
        if equals and not option.value:
            raise InputError(f"--{option.name} takes no value. Give it alone.")
        options[option.name] = _value(option, [value] if equals else [], waiting)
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
    """A lone - is standard input, and -1 is a number."""
    return re.match(r"--|-[A-Za-z]", word) is not None


def _find_option(command: Command, flag: str) -> Option:
    known = {f"--{option.name}": option for option in command.options}
    if flag.lower() not in known:
        nearest = suggestion(flag, known) if flag.startswith("--") else ""
        remedy = nearest or f" Its options: {' '.join(known) or 'none'}."
        raise InputError(f"{command.name} has no option {quote(flag)}.{remedy}")
    return known[flag.lower()]


def _value(option: Option, parts: list[str], waiting: list[str]) -> str:
    if not option.value:
        return ""
    if not parts and waiting and not waiting[-1].startswith("--"):
        parts.append(waiting.pop())
    if not parts or not parts[0].strip():
        raise InputError(f"--{option.name} needs a value. Write --{option.name} {option.value}.")
    # Numbers run on without quotation marks: --planes 1 5 5.
    while waiting and re.fullmatch(r"[\d.,;]+", waiting[-1]) and parts[0][0].isdigit():
        parts.append(waiting.pop())
    return " ".join(parts)
