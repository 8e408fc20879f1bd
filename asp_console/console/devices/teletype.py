"""A terminal with plain line input, which is all that TERM=dumb allows."""

import io
import sys
from contextlib import AbstractContextManager

from ...formats.transcript import Entry
from ...views.screen import Screen
from ...views.waiting import progress_line
from .device import Device, Exchange, Question
from .pager import page

# Rows kept free below the last screenful, for the next prompt and its toolbar.
_PROMPT_ROWS = 4


class Teletype(Device):
    has_attention_key = True
    screen: Screen

    def __init__(self, classic: bool) -> None:
        self.screen = Screen(classic)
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
            # The last block is the next prompt, which is shown even if the rest is skipped.
            page(self.screen, exchange.blocks[:-1], _PROMPT_ROWS)
            self.screen.show(exchange.blocks[-1:])
        else:
            self.screen.show(exchange.blocks)

    def waiting(self) -> AbstractContextManager[None]:
        return progress_line(sys.stdout)
