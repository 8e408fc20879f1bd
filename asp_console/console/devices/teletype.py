"""A terminal with plain line input, which is all that TERM=dumb allows."""

import io
import math
import re
import shutil
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager

from ...formats.transcript import Entry
from ...views.blocks import Block
from ...views.screen import Screen
from ...views.waiting import progress_line
from .device import Device, Exchange, Question
from .keys import QUIT, wait_for_key

_STYLE_CODE = re.compile(r"\x1b\[[0-9;]*m")
# Rows kept free below the last screenful, for the next prompt and its toolbar.
_PROMPT_ROWS = 7


class Teletype(Device):
    has_attention_key = True

    def __init__(self, classic: bool) -> None:
        self._screen = Screen(classic)
        if isinstance(sys.stdin, io.TextIOWrapper):
            sys.stdin.reconfigure(errors="backslashreplace")

    def read(self, question: Question) -> Entry:
        default = question.shown_default
        try:
            return Entry(input(f"[{default}] > " if default else "> "))
        except (KeyboardInterrupt, EOFError):
            print()
            raise

    def write(self, exchange: Exchange) -> None:
        if exchange.is_paged:
            self._page(exchange.blocks)
        else:
            self._screen.show(exchange.blocks)

    def _page(self, blocks: Sequence[Block]) -> None:
        """The last block is the next prompt, which is shown even if the rest is skipped."""
        columns, rows = shutil.get_terminal_size()
        lines = self._screen.rendered(blocks[:-1])
        used = 0
        for line in lines:
            height = max(math.ceil(len(_STYLE_CODE.sub("", line)) / columns), 1)
            if used and used + height >= rows:
                if wait_for_key("[any key: more, q: skip the rest]") == QUIT:
                    break
                used = 0
            print(line)
            used += height
        else:
            if used > max(rows - _PROMPT_ROWS, 0):
                wait_for_key("[any key: back to READY]")
        self._screen.show(blocks[-1:])

    def waiting(self) -> AbstractContextManager[None]:
        return progress_line(sys.stdout)
