"""Who asks, and how what they name becomes a matrix: for the shell, READY and Python alike."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from typing import Any, Generic, NamedTuple, TypeVar

from ..conventions import Conventions
from ..errors import InputError, quote
from ..files.contents import Contents, Cut, read_contents
from ..files.text import Notify, UnreadableFileError, printable, user_path
from ..matrix import Matrix
from ..parsing.matrices import names_a_file, parse_matrix
from ..parsing.policy import TODAY, ReadingPolicy
from ..separation import PRESETS

T = TypeVar("T")

Rows = Iterable[Iterable[int]]
# Rows of seconds, as numbers or as text; a preset's name; or a file's path.
MatrixSource = Rows | str | Matrix | os.PathLike[str]


# Past `warned`, contextlib and the public function, to the line that called it.
_CALLERS_LINE = 4


class Notice(UserWarning):
    """How the input was understood, or what another option would gain."""


class Reader(NamedTuple, Generic[T]):
    """Parses a file, and converts the result to and from the JSON data that a recording holds."""

    parse: Callable[[Contents, Notify], T]
    to_data: Callable[[T], dict[str, Any]]
    from_data: Callable[[Any], T]


class Files:
    """Reads from the disk, unless a journal takes its place."""

    def load(
        self, name: str, parse: Callable[[Contents], T], notify: Notify, sheet: str | None = None
    ) -> T:
        """Parses a file's text, or a workbook's cells."""
        return parse(read_contents(user_path(name), notify, sheet))

    def load_understood(
        self,
        name: str,
        reader: Reader[T],
        notify: Notify,
        sheet: str | None,
        settings: Mapping[str, object],
        cut: Cut | None,
    ) -> T:
        """`settings` are all that decides how the list is read, for a recording to hold."""
        return reader.parse(read_contents(user_path(name), notify, sheet, cut), notify)


class Caller(NamedTuple):
    """Where notices go and files come from. A command's files come through its journal.

    Only the replay of an older recording has another `policy` or `conventions` than today's.
    """

    notify: Notify
    files: Files = Files()
    policy: ReadingPolicy = TODAY
    conventions: Conventions = Conventions()


@contextmanager
def warned(calls_between: int = 0) -> Iterator[Notify]:
    """What a command prints as notes reaches a Python caller as warnings.

    `calls_between` counts the private functions between the public one and this.
    """
    messages: list[str] = []
    yield messages.append
    for message in messages:
        warnings.warn(printable(message), Notice, stacklevel=_CALLERS_LINE + calls_between)


def ordered(values: Any, what: str) -> list[Any]:
    """Text, sets and mappings can be iterated too, but not as an ordered list of values."""
    try:
        if not isinstance(values, str | bytes | Mapping | Set):
            return list(values)
    except TypeError:
        pass
    raise InputError(f"Expected a list of {what}, not {quote(values)}.")


def load_matrix(
    source: MatrixSource, caller: Caller, sheet: str | None = None, *, packing_note: bool = True
) -> Matrix:
    def parse(contents: Contents) -> Matrix:
        return parse_matrix(contents, caller.notify, caller.policy, packing_note=packing_note)

    if isinstance(source, Matrix):
        return source
    if isinstance(source, os.PathLike):
        return caller.files.load(os.fsdecode(source), parse, caller.notify, sheet)
    if not isinstance(source, str):
        rows = ordered(source, "the matrix's rows")
        return Matrix.of(ordered(row, "separations") for row in rows)
    text = source.strip()
    is_file = text == "-" or (text.lower() not in PRESETS and names_a_file(text, caller.policy))
    if sheet is not None and not is_file:
        raise InputError("--sheet picks a sheet of a workbook. Name one, or leave --sheet out.")
    if text.lower() in PRESETS:
        return PRESETS[text.lower()].matrix
    if not is_file:
        return parse(text)
    try:
        return caller.files.load(text.strip("'\""), parse, caller.notify, sheet)
    except UnreadableFileError:
        if looks_like_a_path(text):
            raise
        raise InputError(
            f"{quote(text)} is not a number, a file or a preset. Give rows of seconds, a file's "
            f"name, or one of {', '.join(PRESETS)}."
        ) from None


def looks_like_a_path(text: str) -> bool:
    return any(mark in text for mark in "./\\")
