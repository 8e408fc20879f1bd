"""Where input comes from and where notes go, and how a matrix is loaded from any source.

The same code serves three kinds of caller: a shell command, a command at the READY prompt, and a
Python program. A `Caller` holds what differs between them. A note is a sentence that tells the
user how the input was understood.
"""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from ..conventions import Conventions
from ..errors import InputError, quote
from ..files.contents import Contents, LineFilter, file_and_sheet, notes_in_errors, read_contents
from ..files.guard import FileSet, OverwriteGuard
from ..files.text import Notify, UnreadableFileError, printable, user_path
from ..matrix import Matrix
from ..parsing.matrices import names_a_file, parse_matrix
from ..parsing.policy import TODAY, ReadingPolicy
from ..separation import PRESETS

T = TypeVar("T")

Rows = Iterable[Iterable[int]]
# Rows of seconds, as numbers or as text; a preset's name; or a file's path.
MatrixSource = Rows | str | Matrix | os.PathLike[str]

# The stack level of the user's code, above `notes_as_warnings`, contextlib and the public function.
_USER_STACK_LEVEL = 4

# The files that the running Python program has read and written through the API.
PROGRAM_GUARD = OverwriteGuard()


class Notice(UserWarning):
    """A warning that says how the input was understood, or what another option would gain.

    The `asp` command prints the same messages as notes. To silence them in Python, call
    `warnings.simplefilter("ignore", Notice)`.

    Example:
        >>> import warnings
        >>> from asp_console import Notice, solve
        >>> with warnings.catch_warnings(record=True) as notices:
        ...     warnings.simplefilter("always", Notice)
        ...     plan = solve("95.5,181; 72,80", passengers=[300, 150], planes=[1, 1])
        >>> print(notices[0].message)
        Rounded 1 fractional separation up to whole seconds (95.5 to 96).
    """


class Reader(NamedTuple, Generic[T]):
    """A parser whose result can be stored in a recording.

    Attributes:
        parse: Parses a file's contents, and sends its notes to the given function.
        to_data: Converts the parsed result to JSON data.
        from_data: Converts that data back.
    """

    parse: Callable[[Contents, Notify], T]
    to_data: Callable[[T], dict[str, Any]]
    from_data: Callable[[Any], T]


class Files:
    """Loads files from the disk.

    A session uses its journal instead, which also records each file, or supplies it in a replay.

    Attributes:
        inputs: The files that have been read, which the result must not be saved over.
    """

    def __init__(self) -> None:
        self.inputs = FileSet()

    def note_read(self, path: Path, sheet: str | None = None) -> None:
        """Add a file to the inputs. For book.xlsx#Gaps, the file is book.xlsx."""
        file, _ = file_and_sheet(path, sheet)
        self.inputs.add(file)

    def load(
        self, name: str, parse: Callable[[Contents], T], notify: Notify, sheet: str | None = None
    ) -> T:
        """Read the named file, and return what `parse` makes of its text or cells."""
        return self._read_and_parse(name, parse, notify, sheet)

    def load_understood(
        self,
        name: str,
        reader: Reader[T],
        notify: Notify,
        sheet: str | None,
        settings: Mapping[str, object],
        cut: LineFilter | None,
    ) -> T:
        """Read and parse a flight list, which a recording stores as parsed and not as text.

        `settings` holds every option that affects the reading. Only a journal needs them.
        """
        return self._read_and_parse(
            name, lambda contents: reader.parse(contents, notify), notify, sheet, cut
        )

    def _read_and_parse(
        self,
        name: str,
        parse: Callable[[Contents], T],
        notify: Notify,
        sheet: str | None,
        cut: LineFilter | None = None,
    ) -> T:
        """Read a file from the disk, and return what `parse` makes of it."""
        path = user_path(name)
        self.note_read(path, sheet)
        notes: list[str] = []
        contents = read_contents(path, notes.append, sheet, cut)
        for note in notes:
            notify(note)
        with notes_in_errors(notes):
            return parse(contents)


class Caller(NamedTuple):
    """The context in which a command or a Python function runs.

    Attributes:
        notify: Receives the notes.
        files: Loads the files that the input names.
        policy: The rules for reading input.
        conventions: The rules for scheduling. Like `policy`, they differ from today's only in the
            replay of a recording from an earlier release.
    """

    notify: Notify
    files: Files = Files()
    policy: ReadingPolicy = TODAY
    conventions: Conventions = Conventions()


@contextmanager
def notes_as_warnings(calls_between: int = 0) -> Iterator[Notify]:
    """Collect notes during a `with` block, and then issue each as a Notice warning.

    The warnings point to the line that called the public function. `calls_between` is the number of
    private functions between that public function and the `with` block.
    """
    messages: list[str] = []
    yield messages.append
    for message in messages:
        warnings.warn(printable(message), Notice, stacklevel=_USER_STACK_LEVEL + calls_between)


def ordered(values: Any, what: str) -> list[Any]:
    """Return an ordered collection as a list. `what` names its items in an error message.

    Text, sets and mappings are refused: they are iterable, but are not ordered lists of values.
    """
    try:
        if not isinstance(values, str | bytes | Mapping | Set):
            return list(values)
    except TypeError:
        pass
    raise InputError(f"Expected a list of {what}, not {quote(values)}.")


def load_matrix(
    source: MatrixSource, caller: Caller, sheet: str | None = None, *, packing_note: bool = True
) -> Matrix:
    """Return the matrix that a source gives.

    Args:
        source: A Matrix, rows of numbers or a path. Text is tried as a preset's name, then as a
            file's name ("-" for standard input), and otherwise is parsed as rows.
        caller: Loads the file and receives the notes.
        sheet: The sheet to read, if the source is a workbook.
        packing_note: Whether rows that are packed as in 1978 get a note.
    """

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
        # Blanks at either end may be blank fields of a matrix in columns of three.
        return parse(source)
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
    """Return whether a text has a dot or a slash, and so was surely meant as a file's name."""
    return any(mark in text for mark in "./\\")
