"""Shows long output a screenful at a time, and waits for one key."""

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

QUIT, BACK = "q", "b"
_MEANINGS = {"c-c": QUIT, "c-d": QUIT, "left": BACK, "up": BACK, "c-h": BACK}
_STYLE_CODE = re.compile(r"\x1b\[[0-9;]*m")


def page(screen: "Screen", blocks: Iterable[Block], rows_after: int = 1) -> None:
    """Pauses before anything unread would scroll away, if `rows_after` more rows follow."""
    columns, rows = shutil.get_terminal_size()

    def height(lines: list[str]) -> int:
        return sum(math.ceil(len(_STYLE_CODE.sub("", line)) / columns) or 1 for line in lines)

    used = 0
    for head, body in screen.sections(blocks):
        for place, line in enumerate(body):
            lines = [line] if place else [*head, line]
            if used and used + height(lines) >= rows:
                if wait_for_key("[any key: more, q: skip the rest]") == QUIT:
                    return
                used, lines = 0, [*head, line]
            print(*lines, sep="\n")
            used += height(lines)
    if used + rows_after > rows:
        wait_for_key("[any key: go on]")


def wait_for_key(hint: str) -> str:
    """The key's name in lower case. Ctrl-C and Ctrl-D are QUIT; Left, Up and Backspace are BACK."""
    if not is_capable_terminal():
        return _typed_letter(hint.replace("any key", "RETURN"))
    hint = hint[: shutil.get_terminal_size().columns - 1]
    while True:
        key = _pressed_key(hint)
        print("\r" + " " * len(hint), end="\r", flush=True)
        if key != "c-z" or sys.platform == "win32":
            return _MEANINGS.get(key, key)
        os.kill(0, signal.SIGTSTP)


def _typed_letter(hint: str) -> str:
    try:
        return input(f"{hint} ").strip().lower()[:1]
    except (KeyboardInterrupt, EOFError):
        print()
        return QUIT


def _pressed_key(hint: str) -> str:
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
