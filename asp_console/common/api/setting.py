"""How a setting is declared: as one field of a dataclass.

Its option, help and completion, its check and its Python keyword all follow from that field.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, TypeVar

from ..errors import InputError

T = TypeVar("T")


class Option(NamedTuple):
    """An option without a `value` is a switch. `choices` and `files` feed completion."""

    name: str
    value: str
    help: str
    choices: tuple[str, ...] = ()
    files: bool = False
    repeats: bool = False

    @property
    def keyword(self) -> str:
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
    """`read` checks an option's text or a Python value, and takes its own result unchanged.

    A setting without it is checked where it is used, as that needs the matrix or the list.
    """
    option = Option("", value, help, choices, files, repeats)
    return field(default=default, metadata={"option": option, "read": read})


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Bad input found in here is said to lie in this option."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"--{name}: {error}") from None


@dataclass(frozen=True)
class Declared:
    """The base of each set of settings. They are checked when it is made."""

    def __post_init__(self) -> None:
        for each in fields(self):
            read, given = each.metadata.get("read"), getattr(self, each.name)
            if read and given is not each.default:
                with blaming(each.name.replace("_", "-")):
                    object.__setattr__(self, each.name, read(given))

    @classmethod
    def options(cls) -> tuple[Option, ...]:
        """A class's own come before those that it inherits."""

        def generations(option: Option) -> int:
            return sum(hasattr(base, option.keyword) for base in cls.__mro__)

        declared = (each for each in fields(cls) if "option" in each.metadata)
        named = (f.metadata["option"]._replace(name=f.name.replace("_", "-")) for f in declared)
        return tuple(sorted(named, key=generations))

    def part(self, kind: type["Declared"]) -> dict[str, Any]:
        """By name, the settings that it has in common with that class."""
        return {option.keyword: getattr(self, option.keyword) for option in kind.options()}
