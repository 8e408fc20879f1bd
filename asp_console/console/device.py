"""Devices: where a session gets its input and sends its output.

A session passes a device a `Question` to get an input, and an `Exchange` to show the output. This
module has that interface and the two devices without a screen, `Pipe` and `Script`. The devices for
terminals are in `terminal`, which is slow to import.
"""

import io
import json
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..common.errors import TooLargeError
from ..common.files.text import MAX_FILE_BYTES, ascii_only
from ..common.views.blocks import Block, WarningLine, plain_lines
from ..recording.journal import Journal
from ..recording.transcript import Entry, input_line, output_line
from .system import is_terminal

if TYPE_CHECKING:
    from ..common.views.screen import Screen

# The Tab completions: the words that may come next, and whether a file name may come next.
Choices = tuple[Iterable[str], bool]


class Question(NamedTuple):
    """A request for one line of input.

    Attributes:
        prompt: The line that is printed, as in 1978. It may be empty.
        description: A plain description of the answer, for the terminal's toolbar.
        topic: The help topics that `?` shows, separated by blanks.
        default: The answer that an empty line stands for.
        codes: A description of the special answers that return to earlier questions.
        shown: A description of the default, if the default cannot be shown as it is.
        again: The prompt for repeating the question, if it differs from the first prompt.
        choices: Returns the Tab completions, given the finished words and the unfinished word.
    """

    prompt: str
    description: str
    topic: str
    default: str = ""
    codes: str = ""
    shown: str = ""
    again: str = ""
    choices: Callable[[list[str], str], Choices] = lambda before, word: ((), False)

    @property
    def shown_default(self) -> str:
        return self.shown or self.default

    def repeated(self) -> "Question":
        """Return the question as it is asked after an invalid answer."""
        return self._replace(prompt=self.again or self.prompt)


class Exchange:
    """One input, and all the output that follows it up to the next question.

    Attributes:
        journal: The facts and solutions that the input gave rise to.
        text: The input, or None in the exchange that opens a run.
        default: The answer that was taken, if the input was empty.
        blocks: The output.
        is_paged: Whether a terminal pauses after each screenful.
    """

    def __init__(self, journal: Journal, text: str | None = None, default: str = "") -> None:
        self.journal = journal
        self.text = text
        self.default = default
        self.blocks: list[Block] = []
        self.is_paged = False

    def entry(self) -> Entry:
        """Return the exchange in the form that a transcript stores."""
        lines = self.lines()
        output = lines if self.text is None else lines[1:]
        return Entry(self.text or "", self.journal.facts, output)

    def lines(self, *, warnings: bool = False) -> list[str]:
        """Return the input and output as transcript lines, with warnings as comments if asked."""
        lines = [] if self.text is None else [input_line(self.text)]
        for block in self.blocks:
            if not isinstance(block, WarningLine):
                lines += map(output_line, plain_lines(block))
            elif warnings:
                lines.append("# " + ascii_only(block.text))
        return lines


class Device:
    """The base class of the sources of input and destinations of output.

    Attributes:
        is_terminal: Whether a person is typing. Ctrl-C then returns to READY; otherwise it ends
            the run.
        screen: The screen that shows the output, if there is one.
    """

    is_terminal = False
    screen: "Screen | None" = None

    def read(self, question: Question) -> Entry:
        """Return the next input. Raise EOFError if there is no more."""
        raise NotImplementedError

    def write(self, exchange: Exchange) -> None:
        """Show a finished exchange."""
        raise NotImplementedError

    def waiting(self) -> AbstractContextManager[None]:
        """Return a context that encloses a long computation, and may show its progress."""
        return nullcontext()


class Pipe(Device):
    """The device for redirected input or output. It prints the run as a transcript."""

    def __init__(self) -> None:
        self._input: io.TextIOWrapper | None = None

    def read(self, question: Question) -> Entry:
        if sys.stdin is None:
            raise EOFError
        if self._input is None:
            stream = sys.stdin.buffer
            head = stream.peek(4) if isinstance(stream, io.BufferedReader) else b""
            # Answers arrive one by one, so the first bytes alone must tell the form of Unicode.
            self._input = io.TextIOWrapper(stream, json.detect_encoding(head), "backslashreplace")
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
    """The device of a replay. It reads a transcript's entries, and passes exchanges to `show`."""

    def __init__(self, entries: Iterable[Entry], show: Callable[[Exchange], object]) -> None:
        self._unread = iter(entries)
        self._show = show

    def read(self, question: Question) -> Entry:
        if entry := next(self._unread, None):
            return entry
        raise EOFError

    def write(self, exchange: Exchange) -> None:
        self._show(exchange)


def state_folder() -> Path:
    """Return the folder for files that outlive a run. Raise OSError if it cannot be created."""
    base = Path(os.environ.get("XDG_STATE_HOME", ""))
    try:
        # The XDG specification says to ignore a relative path.
        folder = (base if base.is_absolute() else Path.home() / ".local/state") / "asp-console"
    except RuntimeError as error:
        raise OSError("There is no home folder") from error
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def is_capable_terminal() -> bool:
    """Return whether standard output is a terminal that can move the cursor."""
    return is_terminal(sys.stdout) and os.environ.get("TERM", "").lower() not in ("dumb", "unknown")


def has_terminal() -> bool:
    """Return whether both standard input and standard output are terminals."""
    return is_terminal(sys.stdin) and is_terminal(sys.stdout)


def new_screen(classic: bool = False) -> "Screen":
    """Return a screen. The import is delayed, because rich is slow to load."""
    from ..common.views.screen import Screen

    return Screen(classic)
