"""Shows long output one screenful at a time, waiting for a key in between."""

import math
import os
import re
import shutil
import signal
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..common.views.blocks import Block
from .device import is_capable_terminal

if TYPE_CHECKING:
    from ..common.views.screen import Screen

QUIT = "q"
BACK = "b"
# Other keys with the same meanings, by prompt-toolkit's names. "c-h" is Backspace.
_KEY_ALIASES = {"c-c": QUIT, "c-d": QUIT, "left": BACK, "up": BACK, "c-h": BACK}
_STYLE_CODE = re.compile(r"\x1b\[[0-9;]*m")


def page(screen: "Screen", blocks: Iterable[Block], rows_after: int = 1) -> None:
    """Show blocks, and pause before any unread line would scroll off the screen.

    `rows_after` is the number of rows that the caller will print afterwards.
    """
    columns, rows = shutil.get_terminal_size()

    def height(lines: list[str]) -> int:
        """Return the number of screen rows that the lines take once they wrap."""
        return sum(math.ceil(len(_STYLE_CODE.sub("", line)) / columns) or 1 for line in lines)

    rows_used = 0
    for titles, head, body in screen.sections(blocks):
        # A wrapped row stays on one page, unless no page can hold it.
        parts: list[list[str]] = []
        for row in body:
            fits = height([*titles, *head, *row]) < rows
            parts += [row] if fits else [[line] for line in row]
        for index, part in enumerate(parts):
            lines = [*titles, *head, *part] if index == 0 else part
            if rows_used and rows_used + height(lines) >= rows:
                if wait_for_key("[any key: more, q: skip the rest]") == QUIT:
                    return
                rows_used = 0
                if index:
                    # A table's headings are repeated on each page.
                    lines = [*head, *part]
            print(*lines, sep="\n")
            rows_used += height(lines)
    if rows_used + rows_after > rows:
        wait_for_key("[any key: go on]")


def wait_for_key(hint: str) -> str:
    """Show a hint, wait for a key, and return the key's name in lower case.

    Ctrl-C and Ctrl-D are returned as QUIT. Left, Up and Backspace are returned as BACK.
    """
    if not is_capable_terminal():
        return _typed_letter(hint.replace("any key", "RETURN"))
    hint = hint[: shutil.get_terminal_size().columns - 1]
    while True:
        key = _pressed_key(hint)
        print("\r" + " " * len(hint), end="\r", flush=True)
        if key != "c-z" or sys.platform == "win32":
            return _KEY_ALIASES.get(key, key)
        # Raw mode turns off the terminal's own Ctrl-Z, so suspend the process group here.
        os.kill(0, signal.SIGTSTP)


def _typed_letter(hint: str) -> str:
    """Read a line and return its first letter, for a terminal that cannot read single keys."""
    try:
        return input(f"{hint} ").strip().lower()[:1]
    except (KeyboardInterrupt, EOFError):
        print()
        return QUIT


def _pressed_key(hint: str) -> str:
    """Read one key in raw mode, and return its name."""
    import asyncio

    from prompt_toolkit.input import create_input
    from prompt_toolkit.keys import Keys

    keyboard = create_input()

    async def next_key() -> str:
        ready = asyncio.Event()
        with keyboard.raw_mode(), keyboard.attach(ready.set):
            print(hint, end="", flush=True)
            while not (presses := keyboard.read_keys() or keyboard.flush_keys()):
                if keyboard.closed:
                    return QUIT
                await ready.wait()
                ready.clear()
        key = presses[0].key
        return str(key.value) if isinstance(key, Keys) else key.lower()

    return asyncio.run(next_key())
