"""The one small interface between a dialogue and a terminal, a pipe or a replay."""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import NamedTuple

from ...formats.text import ascii_only
from ...formats.transcript import Entry, input_line, output_line
from ...views.blocks import Block, Remark, plain_lines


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
    # For Tab: the words that may follow those typed so far, and whether a file's name may.
    completions: Callable[[list[str]], Iterable[str]] | None = None
    files: bool = False

    @property
    def shown_default(self) -> str:
        return self.shown or self.default


class Exchange(NamedTuple):
    """An input, and all that followed up to the next question. The first has no input."""

    text: str | None
    blocks: Sequence[Block]

    def lines(self, *, remarks: bool = False) -> list[str]:
        lines = [] if self.text is None else [input_line(self.text)]
        for block in self.blocks:
            if not isinstance(block, Remark):
                lines += map(output_line, plain_lines(block))
            elif remarks:
                lines.append("# " + ascii_only(block.text))
        return lines


class Device:
    # Whether Ctrl-C is the attention key; elsewhere it ends the run.
    has_attention_key = False
    # A replayed run is not allowed to write files.
    is_replay = False
    # How many EXECs enclose this run.
    depth = 0
    # Where the files that a transcript names are looked for first.
    folder: Path | None = None

    def read(self, question: Question) -> Entry:
        """The next input. Raises EOFError at the end."""
        raise NotImplementedError

    def write(self, exchange: Exchange) -> None:
        raise NotImplementedError

    def waiting(self) -> AbstractContextManager[None]:
        """Encloses work that may take long."""
        return nullcontext()


def is_capable_terminal() -> bool:
    return sys.stdout.isatty() and os.environ.get("TERM", "").lower() not in ("dumb", "unknown")
