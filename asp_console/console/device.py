"""The one small interface between a dialogue and its user, and the devices that need no screen."""

import io
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..common.errors import TooLargeError
from ..common.files.text import MAX_FILE_BYTES, ascii_only, marked_encoding
from ..common.views.blocks import Block, WarningLine, plain_lines
from ..recording.journal import Journal
from ..recording.transcript import Entry, input_line, output_line

if TYPE_CHECKING:
    from ..common.views.screen import Screen

# For Tab: the words that may come next, and whether a file's name may.
Choices = tuple[Iterable[str], bool]


class Question(NamedTuple):
    """`prompt` is the 1978 line; `wants` and `codes` are for the toolbar, `topic` for `?`."""

    prompt: str
    wants: str
    topic: str
    default: str = ""
    codes: str = ""
    # What RETURN takes, where that is no line of text.
    shown: str = ""
    # The prompt for asking again, where the first time has none.
    again: str = ""
    # Of the words typed so far, and the one begun.
    choices: Callable[[list[str], str], Choices] = lambda before, word: ((), False)

    @property
    def shown_default(self) -> str:
        return self.shown or self.default

    def repeated(self) -> "Question":
        return self._replace(prompt=self.again or self.prompt)


class Exchange:
    """An input, and all that follows up to the next question. The first has no input."""

    def __init__(self, journal: Journal, text: str | None = None, default: str = "") -> None:
        # `default` is what an empty input took.
        self.journal, self.text, self.default = journal, text, default
        self.blocks: list[Block] = []
        # A terminal is to pause at each screenful.
        self.is_paged = False

    def entry(self) -> Entry:
        """As a recording holds it."""
        return Entry(self.text or "", self.journal.facts, self.lines()[self.text is not None :])

    def lines(self, *, warnings: bool = False) -> list[str]:
        lines = [] if self.text is None else [input_line(self.text)]
        for block in self.blocks:
            if not isinstance(block, WarningLine):
                lines += map(output_line, plain_lines(block))
            elif warnings:
                lines.append("# " + ascii_only(block.text))
        return lines


class Device:
    # There Ctrl-C is the attention key; elsewhere it ends the run.
    is_terminal = False
    # Where a person reads the output.
    screen: "Screen | None" = None

    def read(self, question: Question) -> Entry:
        """The next input. Raises EOFError at the end."""
        raise NotImplementedError

    def write(self, exchange: Exchange) -> None:
        raise NotImplementedError

    def waiting(self) -> AbstractContextManager[None]:
        """Encloses work that may take long."""
        return nullcontext()


class Pipe(Device):
    """Redirected input or output: the run is printed as a transcript."""

    def __init__(self) -> None:
        self._input: io.TextIOWrapper | None = None

    def read(self, question: Question) -> Entry:
        if sys.stdin is None:
            raise EOFError
        if self._input is None:
            stream = sys.stdin.buffer
            head = stream.peek(4) if isinstance(stream, io.BufferedReader) else b""
            self._input = io.TextIOWrapper(stream, marked_encoding(head), "backslashreplace")
        line = self._input.readline(MAX_FILE_BYTES)
        if len(line) == MAX_FILE_BYTES:
            raise TooLargeError("A line of input is over 20 MB. Pipe in text, one answer a line.")
        if not line:
            raise EOFError
        return Entry(line)

    def write(self, exchange: Exchange) -> None:
        sys.stdout.write("".join(line + "\n" for line in exchange.lines(warnings=True)))
        sys.stdout.flush()


class Script(Device):
    """A replay: the input comes from a transcript."""

    def __init__(self, entries: Iterable[Entry], show: Callable[[Exchange], object]) -> None:
        self._unread, self._show = iter(entries), show

    def read(self, question: Question) -> Entry:
        if entry := next(self._unread, None):
            return entry
        raise EOFError

    def write(self, exchange: Exchange) -> None:
        self._show(exchange)


def state_folder() -> Path:
    """Where the console keeps what outlives a run. Raises OSError if it cannot be made."""
    base = Path(os.environ.get("XDG_STATE_HOME", ""))
    try:
        # The XDG specification has a relative path ignored.
        folder = (base if base.is_absolute() else Path.home() / ".local/state") / "asp-console"
    except RuntimeError as error:
        raise OSError("There is no home folder") from error
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def is_capable_terminal() -> bool:
    return sys.stdout.isatty() and os.environ.get("TERM", "").lower() not in ("dumb", "unknown")


def has_terminal() -> bool:
    """For both input and output."""
    return bool(sys.stdin and sys.stdin.isatty() and sys.stdout.isatty())


def new_screen(classic: bool = False) -> "Screen":
    from ..common.views.screen import Screen

    return Screen(classic)
