"""Runs a transcript's input through the programs again, and shows it: at once, or step by step."""

import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ...formats.text import Notify
from ...recording.journal import Audit, Playback
from ...recording.older import TODAY
from ...recording.transcript import Entry, Transcript
from ...views.blocks import Block, Hint, Text
from ..dialogue.device import Exchange, Pipe, is_capable_terminal
from ..dialogue.pager import BACK, QUIT, page, wait_for_key
from ..ready import GUIDE

if TYPE_CHECKING:
    from ...views.screen import Screen


def exchanges_of(entries: Iterable[Entry], playback: Playback) -> list[Exchange]:
    """The opening, then one exchange for each input that was read."""
    exchanges: list[Exchange] = []
    GUIDE.play(entries, exchanges.append, playback)
    return exchanges


def rerun(entries: Iterable[Entry]) -> list[str]:
    """The transcript that this input gives, without facts."""
    return [line for exchange in exchanges_of(entries, Playback()) for line in exchange.lines()]


def narrated(exchange: Exchange, mark: str, comments: Sequence[str]) -> list[Block]:
    """An exchange for someone who watches: its input after `mark`, and the author's comments."""
    blocks: list[Block] = []
    if exchange.text is not None:
        blocks.append(Text(f"{mark} {exchange.text}", "green"))
        if exchange.default:
            blocks.append(Hint(f"(RETURN takes {exchange.default})"))
    return [*blocks, *exchange.blocks, *(Hint(comment, "magenta") for comment in comments)]


class _QuitError(Exception):
    """The viewer has seen enough."""


def show(path: Path, warn: Notify, *, classic: bool, step: bool) -> None:
    transcript = Transcript.read(path)
    assumed, entries = transcript.assumed, transcript.entries
    if assumed != TODAY and any("search" in f or "plan" in f for e in entries for f in e.facts):
        warn("It plays under an earlier release's rules. --check names what was corrected since.")
    audit = Audit(warn) if assumed.warns_aside else None
    playback = Playback(path.parent, assumed.with_yardstick_of(TODAY), audit)
    if not sys.stdout.isatty():
        GUIDE.play(entries, Pipe().write, playback)
        return
    from ...views.screen import Screen

    screen, comments = Screen(classic or not is_capable_terminal()), iter(transcript.comments)
    present = _Stepper(screen, len(entries)).present if step else screen.show

    def show_exchange(exchange: Exchange) -> None:
        present(narrated(exchange, ">", next(comments, ())))

    with suppress(_QuitError):
        GUIDE.play(entries, show_exchange, playback)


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
            page(self._screen, self._steps[place])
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
