"""A line of progress on a terminal, for work that takes more than a second."""

import shutil
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from ..model.progress import watcher

_PATIENCE = 1.0
_BAR = 12


@contextmanager
def progress_line(stream: TextIO) -> Iterator[None]:
    fraction, standing = 0.0, ""
    finished = threading.Event()

    def watch(done: float, so_far: str) -> None:
        nonlocal fraction, standing
        fraction, standing = min(done, 1.0), so_far

    def draw() -> None:
        begun, line = time.monotonic(), ""
        finished.wait(_PATIENCE)
        with suppress(OSError):
            while not finished.is_set():
                bar = ("#" * int(_BAR * fraction)).ljust(_BAR, ".")
                spent = f"{time.monotonic() - begun:.0f} s" + (f", {standing}" if standing else "")
                # Blanks cover what is left of a longer line before.
                line = f"Working [{bar}] {spent}. Ctrl-C stops.".ljust(len(line))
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
