"""Shows a transcript as it replays: all at once, or a step at a time."""

import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ...formats.text import Notify
from ...recording.journal import Playback
from ...recording.transcript import Transcript
from ...views.blocks import Block, Hint
from ..devices.device import Exchange, is_capable_terminal
from ..devices.keys import BACK, QUIT, wait_for_key
from ..devices.pipe import Pipe
from .playing import narrated, play

if TYPE_CHECKING:
    from ...views.screen import Screen


class _QuitError(Exception):
    """The viewer has seen enough."""


def show(path: Path, warn: Notify, *, classic: bool, step: bool) -> None:
    transcript = Transcript.read(path)
    playback = Playback(path.parent, transcript.assumed)
    # The output of format 1 stays as it was recorded, so doubts about it go to `warn`.
    aside = warn if transcript.format == 1 else None
    if not sys.stdout.isatty():
        play(transcript.entries, Pipe().write, playback, aside)
        return
    from ...views.screen import Screen

    screen, comments = Screen(classic or not is_capable_terminal()), iter(transcript.comments)
    present = _Stepper(screen, len(transcript.entries)).present if step else screen.show

    def show_exchange(exchange: Exchange) -> None:
        present(narrated(exchange, ">", next(comments, ())))

    with suppress(_QuitError):
        play(transcript.entries, show_exchange, playback, aside)


class _Stepper:
    """Keeps the steps shown so far, so that going back needs no computing."""

    def __init__(self, screen: "Screen", inputs: int) -> None:
        self._screen, self._inputs = screen, inputs
        self._steps: list[list[Block]] = []

    def present(self, blocks: list[Block]) -> None:
        """Shows a new step, and returns when the one after it is wanted."""
        self._steps.append(blocks)
        place = len(self._steps) - 1
        while place < len(self._steps):
            self._screen.show(self._steps[place])
            onward = "leave" if place == self._inputs else "next"
            key = wait_for_key(f"[any key: {onward}, b: back, q: quit] {place}/{self._inputs}")
            if key == QUIT:
                raise _QuitError
            if key == BACK:
                place = max(place - 1, 0)
                self._return_to(place)
            else:
                place += 1

    def _return_to(self, place: int) -> None:
        """The step before it is shown too, as that ends with the question which it answers."""
        if is_capable_terminal():
            self._screen.clear()
        self._screen.show([Hint(f"Back to step {place}.")])
        if place:
            self._screen.show(self._steps[place - 1])
