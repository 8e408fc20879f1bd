"""Declares a setting once, as a field of a dataclass.

The setting's command-line option, help, completion, validation and Python keyword all follow from
that one field. This declares the option --max-delay and the keyword `max_delay`:

    @dataclass(frozen=True)
    class Settings(Declared):
        max_delay: int | None = setting(None, "SECONDS", "the longest delay", read=seconds_of)
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, TypeVar

from ..errors import InputError

T = TypeVar("T")


class Option(NamedTuple):
    """A command-line option, as the parser, the help and completion see it.

    Attributes:
        name: The name without its leading dashes, such as "time-limit".
        value: The placeholder for its value in the help, such as "SECONDS", or "" for a switch.
        help: The description, in lower case and without a full stop.
        choices: The values that completion offers.
        files: Whether completion offers the names of files.
        repeats: Whether the option may be given more than once.
    """

    name: str
    value: str
    help: str
    choices: tuple[str, ...] = ()
    files: bool = False
    repeats: bool = False

    @property
    def keyword(self) -> str:
        """The name as a Python keyword, such as "time_limit"."""
        return self.name.replace("-", "_")


def setting(
    default: T,
    value: str,
    help: str,
    *,
    read: Callable[[Any], object] | None = None,
    choices: tuple[str, ...] = (),
    files: bool = False,
    repeats: bool = False,
) -> T:
    """Return a dataclass field that declares a setting. The option is named after the field.

    `read` validates the option's text or a Python value, and returns the value to store. It must
    accept its own result, because copying the settings validates them again. A setting whose
    validation needs the matrix or the flight list has no `read`, and is validated where it is used.

    The other arguments are described under `Option`.
    """
    option = Option("", value, help, choices, files, repeats)
    return field(default=default, metadata={"option": option, "read": read})


@contextmanager
def naming_option(name: str) -> Iterator[None]:
    """Put the option's name before the message of any InputError raised in a `with` block."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"--{name}: {error}") from None


@dataclass(frozen=True)
class DeclaredSettings:
    """The base class of a set of settings. Creating an instance validates its values."""

    def __post_init__(self) -> None:
        for declared in fields(self):
            read = declared.metadata.get("read")
            given = getattr(self, declared.name)
            if read and given is not declared.default:
                with naming_option(declared.name.replace("_", "-")):
                    # The dataclass is frozen, so a plain assignment would fail.
                    object.__setattr__(self, declared.name, read(given))

    @classmethod
    def options(cls) -> tuple[Option, ...]:
        """Return the settings' options: the class's own first, and then the inherited ones."""

        def inheritance_depth(option: Option) -> int:
            return sum(hasattr(base, option.keyword) for base in cls.__mro__)

        options = [
            declared.metadata["option"]._replace(name=declared.name.replace("_", "-"))
            for declared in fields(cls)
            if "option" in declared.metadata
        ]
        return tuple(sorted(options, key=inheritance_depth))

    def part(self, kind: type["DeclaredSettings"]) -> dict[str, Any]:
        """Return the values of the settings that the class `kind` declares, by keyword."""
        return {option.keyword: getattr(self, option.keyword) for option in kind.options()}
