"""What a command is given."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeVar

from ...common.api.setting import Declared, blaming
from ...common.api.sources import Caller
from ...common.files.text import Notify
from ...recording.journal import Journal

T = TypeVar("T")


class Arguments(NamedTuple):
    """`repeated` has every value of the options that may be given more than once."""

    options: dict[str, str]
    operands: list[str]
    repeated: dict[str, list[str]]


class SessionData(Protocol):
    """The answers that READY keeps between commands. The console does not look into them."""

    def restoring_input(self) -> list[str]:
        """Return the lines that bring a new session to these answers."""


@dataclass
class Request:
    """`current` is READY's data; the shell has none.

    A notice is part of the output. A remark is about the run, and no recording holds it.
    """

    arguments: Arguments
    journal: Journal
    notify: Notify
    warn: Notify
    current: SessionData | None = None

    @property
    def caller(self) -> Caller:
        return self.journal.caller(self.notify)

    @property
    def operand(self) -> str:
        return " ".join(self.arguments.operands)

    def has(self, name: str) -> bool:
        return name in self.arguments.options

    def option(self, name: str, parse: Callable[[str], T]) -> T | None:
        if not self.has(name):
            return None
        with blaming(name):
            return parse(self.arguments.options[name])

    def keywords(self, kind: type[Declared]) -> dict[str, Any]:
        """The options given, as the keywords of the class that declares them."""
        texts = self.arguments.options | self.arguments.repeated
        given = (option for option in kind.options() if self.has(option.name))
        return {each.keyword: texts[each.name] if each.value else True for each in given}
