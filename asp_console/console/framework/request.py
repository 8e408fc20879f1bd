"""The request that a command receives: its arguments, and its ways to read and report."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeVar

from ...common.api.setting import DeclaredSettings, naming_option
from ...common.api.sources import Caller
from ...common.files.text import Notify
from ...recording.journal import Journal

T = TypeVar("T")


class Arguments(NamedTuple):
    """The parsed words of a command line.

    Attributes:
        options: The text of each given option, by name. A switch has an empty text.
        operands: The words that belong to no option.
        repeated: All the texts of each option that may be given more than once.
    """

    options: dict[str, str]
    operands: list[str]
    repeated: dict[str, list[str]]


class SessionData(Protocol):
    """The answers that READY keeps between commands. The console does not look into them."""

    def restoring_input(self) -> list[str]:
        """Return the lines that bring a new session to these answers."""


@dataclass
class Request:
    """One call of a command.

    Attributes:
        journal: Reads files for the command, and collects what a recording needs to replay it.
        notify: Shows a note on how the input was understood. Notes are recorded.
        warn: Shows a warning about this particular run. Warnings are not recorded.
        current: The data that READY keeps between commands, or None in the shell.
    """

    arguments: Arguments
    journal: Journal
    notify: Notify
    warn: Notify
    current: SessionData | None = None

    @property
    def is_at_ready(self) -> bool:
        """Whether the command was typed at READY, and not in the shell."""
        return self.current is not None

    @property
    def caller(self) -> Caller:
        """The context to pass to the functions behind the Python API."""
        return self.journal.caller(self.notify)

    @property
    def operand(self) -> str:
        """All operands as one text, so that a file name with blanks needs no quotation marks."""
        return " ".join(self.arguments.operands)

    def has(self, name: str) -> bool:
        """Return whether the option was given."""
        return name in self.arguments.options

    def option(self, name: str, parse: Callable[[str], T]) -> T | None:
        """Return an option's parsed value, or None. An error is prefixed with the option's name."""
        if not self.has(name):
            return None
        with naming_option(name):
            return parse(self.arguments.options[name])

    def keywords(self, kind: type[DeclaredSettings]) -> dict[str, Any]:
        """Return the given options as keyword arguments for a class of settings."""
        texts = self.arguments.options | self.arguments.repeated
        given = (option for option in kind.options() if self.has(option.name))
        return {option.keyword: texts[option.name] if option.value else True for option in given}
