"""A line of progress on a terminal, for work that takes more than a second."""

import shutil
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from ..model.progress import watcher

_PATIENCE = 1.0
_BAR = 20


@contextmanager
def progress_line(stream: TextIO) -> Iterator[None]:
    fraction = 0.0
    finished = threading.Event()

    def watch(done: float) -> None:
        nonlocal fraction
        fraction = min(done, 1.0)

    def draw() -> None:
        begun, line = time.monotonic(), ""
        finished.wait(_PATIENCE)
        with suppress(OSError):
            while not finished.is_set():
                bar = ("#" * int(_BAR * fraction)).ljust(_BAR, ".")
                line = f"Working [{bar}] {time.monotonic() - begun:.0f} s. Ctrl-C stops."
                line = line[: shutil.get_terminal_size().columns - 3]
                print("\r" + line, end="", file=stream, flush=True)
                finished.wait(0.2)
            if line:
                # Two more blanks cover the ^C that the terminal may have echoed.
                print("\r" + " " * (len(line) + 2), end="\r", file=stream, flush=True)

    painter = threading.Thread(target=draw, daemon=True)
    token = watcher.set(watch)
    try:
        painter.start()
        yield
    finally:
        finished.set()
        watcher.reset(token)
        if painter.is_alive():
            painter.join()
