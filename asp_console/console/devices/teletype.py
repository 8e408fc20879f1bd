"""A terminal with plain line input, which is all that TERM=dumb allows."""

import io
import sys
from contextlib import AbstractContextManager

from ...formats.transcript import Entry
from ...views.screen import Screen
from ...views.waiting import progress_line
from .device import Device, Exchange, Question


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
        self._screen.show(exchange.blocks)

    def waiting(self) -> AbstractContextManager[None]:
        return progress_line(sys.stdout)
