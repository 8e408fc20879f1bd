"""Redirected input or output: the run is printed as a transcript."""

import io
import sys

from ...formats.text import MAX_FILE_BYTES, marked_encoding
from ...model.errors import TooLargeError
from ...recording.transcript import Entry
from .device import Device, Exchange, Question


class Pipe(Device):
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
        sys.stdout.write("".join(line + "\n" for line in exchange.lines(remarks=True)))
        sys.stdout.flush()
