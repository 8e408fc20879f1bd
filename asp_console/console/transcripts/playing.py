"""Shows a transcript as it plays again: at once, or step by step."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ...common.files.text import Notify
from ...common.views.blocks import Block, Hint, Text
from ...recording.journal import Playback
from ...recording.older import TODAY
from ...recording.transcript import Transcript
from ..device import Exchange, Pipe, is_capable_terminal, new_screen
from ..pager import BACK, QUIT, page, wait_for_key
from ..ready import play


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
    has_searched = any("search" in f or "plan" in f for entry in entries for f in entry.facts)
    if has_searched and assumed.conventions != TODAY.conventions:
        warn("It plays under an earlier release's rules. --check names what was corrected since.")
    playback = Playback(path.parent, assumed.with_baseline_of(TODAY))
    if sys.stdout.isatty():
        with suppress(_QuitError):
            play(entries, playback, _Viewer(transcript, classic, step).show)
    else:
        play(entries, playback, Pipe().write)


class _Viewer:
    """Keeps the steps shown so far, so that going back needs no computing."""

    def __init__(self, transcript: Transcript, classic: bool, waits: bool) -> None:
        self._screen, self._waits = new_screen(classic or not is_capable_terminal()), waits
        self._comments, self._inputs = iter(transcript.comments), len(transcript.entries)
        self._steps: list[list[Block]] = []

    def show(self, exchange: Exchange) -> None:
        """Returns when the next step is wanted."""
        blocks = narrated(exchange, ">", next(self._comments, ()))
        if not self._waits:
            self._screen.show(blocks)
            return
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
