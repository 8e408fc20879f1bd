"""Shows a line of progress on a terminal during work that takes more than a second."""

import shutil
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from ..progress import watcher

_SECONDS_BEFORE_SHOWING = 1.0
_SECONDS_BETWEEN_UPDATES = 0.2
_BAR_WIDTH = 12
# A terminal may print this after the line when the user presses Ctrl-C.
_INTERRUPT_ECHO = "^C"


@contextmanager
def progress_line(stream: TextIO) -> Iterator[None]:
    """Display the progress that is reported during a `with` block, and erase it afterwards.

    A separate thread draws the line, so the elapsed time advances even between two reports.
    """
    fraction_done = 0.0
    summary = ""
    finished = threading.Event()

    def watch(new_fraction: float, new_summary: str) -> None:
        nonlocal fraction_done, summary
        fraction_done = min(new_fraction, 1.0)
        summary = new_summary

    def draw() -> None:
        started = time.monotonic()
        line = ""
        finished.wait(_SECONDS_BEFORE_SHOWING)
        with suppress(OSError):
            while not finished.is_set():
                text = _progress_text(fraction_done, time.monotonic() - started, summary)
                max_length = shutil.get_terminal_size().columns - len(_INTERRUPT_ECHO) - 1
                # The padding overwrites the end of a longer previous line.
                line = text.ljust(len(line))[:max_length]
                print("\r" + line, end="", file=stream, flush=True)
                finished.wait(_SECONDS_BETWEEN_UPDATES)
            if line:
                print("\r" + " " * len(line + _INTERRUPT_ECHO), end="\r", file=stream, flush=True)

    thread = threading.Thread(target=draw, daemon=True)
    token = watcher.set(watch)
    try:
        thread.start()
        yield
    finally:
        finished.set()
        watcher.reset(token)
        if thread.is_alive():
            thread.join()


def _progress_text(fraction_done: float, seconds: float, summary: str) -> str:
    bar = ("#" * int(_BAR_WIDTH * fraction_done)).ljust(_BAR_WIDTH, ".")
    status = f"{seconds:.0f} s, {summary}" if summary else f"{seconds:.0f} s"
    return f"Working [{bar}] {status}. Ctrl-C stops."
