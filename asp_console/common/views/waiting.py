"""A line of progress on a terminal, for work that takes more than a second."""

import shutil
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from ..progress import watcher

# Seconds before the line appears, and between two drawings of it.
_PATIENCE, _INTERVAL = 1.0, 0.2
_BAR_WIDTH = 12
# What a terminal may echo behind the line.
_ECHO = "^C"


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
                bar = ("#" * int(_BAR_WIDTH * fraction)).ljust(_BAR_WIDTH, ".")
                spent = f"{time.monotonic() - begun:.0f} s" + (f", {standing}" if standing else "")
                # Blanks cover what is left of a longer line before.
                line = f"Working [{bar}] {spent}. Ctrl-C stops.".ljust(len(line))
                line = line[: shutil.get_terminal_size().columns - len(_ECHO) - 1]
                print("\r" + line, end="", file=stream, flush=True)
                finished.wait(_INTERVAL)
            if line:
                print("\r" + " " * len(line + _ECHO), end="\r", file=stream, flush=True)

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
