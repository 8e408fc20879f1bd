"""The one small interface between a dialogue and a terminal, a pipe or a replay."""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple

from ...formats.text import Notify, ascii_only
from ...recording.journal import Playback
from ...recording.transcript import Entry, Fact, fact_line, input_line, output_line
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
    """An input, and all that followed up to the next question. The first has no input.

    `default` is what an empty input took. `is_paged` asks a terminal to pause at each screenful.
    """

    text: str | None
    blocks: Sequence[Block]
    facts: Sequence[Fact] = ()
    default: str = ""
    is_paged: bool = False

    def lines(self, *, remarks: bool = False, facts: bool = False) -> list[str]:
        lines = [] if self.text is None else [input_line(self.text)]
        if facts:
            lines += map(fact_line, self.facts)
        for block in self.blocks:
            if not isinstance(block, Remark):
                lines += map(output_line, plain_lines(block))
            elif remarks:
                lines.append("# " + ascii_only(block.text))
        return lines


class Device:
    # Whether Ctrl-C is the attention key; elsewhere it ends the run.
    has_attention_key = False
    # How a transcript is played; None where a person or a pipe gives the input.
    playback: Playback | None = None
    # Where doubts about a recording go, if not into the output.
    warn: Notify | None = None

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
