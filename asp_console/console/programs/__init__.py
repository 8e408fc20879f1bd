"""The programs that CALL starts."""

from collections.abc import Callable
from importlib import import_module

from ..dialogue.session import Session

# A program's place here is its number at READY.
PROGRAMS = {
    "SINGLE": "one runway, any order (Chapter 4)",
    "CPS": "one runway, each aircraft near its place in the queue (Chapter 5)",
    "DUAL": "two runways (Chapter 6)",
    "GROUP": "one runway, each category landing as a group (Appendix D)",
    "LIVE": "flights arrive one by one, and you can step in (Chapter 7)",
}
PROGRAM_WORDS = {word: name for n, name in enumerate(PROGRAMS, 1) for word in (str(n), name)}


def load_program(name: str) -> Callable[[Session], None]:
    # Every program needs NumPy. Imported at the end of a long chain of imports, it loads more
    # slowly: Python's stack then crosses into a new block of memory, and back, over and over.
    import_module("numpy")
    if name == "LIVE":
        from .live import run

        return run
    from .appendix_e import DIALOGUES

    return lambda session: DIALOGUES[name](session).run()
