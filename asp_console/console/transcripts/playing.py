"""Shows a transcript while it is replayed, either all at once or step by step.

A *step* is one exchange: an input, and the output up to the next question.
"""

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
from ..system import is_terminal


def narrated(exchange: Exchange, input_mark: str, comments: Sequence[str]) -> list[Block]:
    """Return an exchange for a viewer: the marked input, the output and the author's comments."""
    blocks: list[Block] = []
    if exchange.text is not None:
        blocks.append(Text(f"{input_mark} {exchange.text}", "green"))
        if exchange.default:
            blocks.append(Hint(f"(RETURN takes {exchange.default})"))
    return [*blocks, *exchange.blocks, *(Hint(comment, "magenta") for comment in comments)]


class _QuitError(Exception):
    """The user pressed q to stop watching."""


def show(path: Path, warn: Notify, *, classic: bool, step: bool) -> None:
    """Replay a transcript on the terminal, or print it as a transcript in a pipe."""
    transcript = Transcript.read(path)
    release_rules = transcript.release_rules
    entries = transcript.entries
    facts = (fact for entry in entries for fact in entry.facts)
    has_searched = any("search" in fact or "plan" in fact for fact in facts)
    if has_searched and release_rules.conventions != TODAY.conventions:
        warn("It plays under an earlier release's rules. --check names what was corrected since.")
    playback = Playback(path.parent, release_rules.with_baseline_of(TODAY))
    if is_terminal(sys.stdout):
        with suppress(_QuitError):
            play(entries, playback, _Viewer(transcript, classic, step).show)
    else:
        play(entries, playback, Pipe().write)


class _Viewer:
    """Shows the steps on a screen, and keeps them so that going back needs no computation."""

    def __init__(self, transcript: Transcript, classic: bool, is_stepping: bool) -> None:
        self._screen = new_screen(classic or not is_capable_terminal())
        self._is_stepping = is_stepping
        self._comments = iter(transcript.comments)
        self._input_count = len(transcript.entries)
        self._steps: list[list[Block]] = []

    def show(self, exchange: Exchange) -> None:
        """Show an exchange. When stepping, return only once the user asks for the next step."""
        blocks = narrated(exchange, ">", next(self._comments, ()))
        if not self._is_stepping:
            self._screen.show(blocks)
            return
        self._steps.append(blocks)
        position = len(self._steps) - 1
        while position < len(self._steps):
            page(self._screen, self._steps[position])
            onward = "leave" if position == self._input_count else "next"
            progress = f"{position}/{self._input_count}"
            key = wait_for_key(f"[any key: {onward}, b: back, q: quit] {progress}")
            if key == QUIT:
                raise _QuitError
            if key == BACK:
                position = max(position - 1, 0)
                self._return_to(position)
            else:
                position += 1

    def _return_to(self, position: int) -> None:
        """Clear the screen and show the preceding step, which ends with this step's question."""
        if is_capable_terminal():
            self._screen.clear()
        self._screen.show([Hint(f"Back to step {position}.")])
        if position:
            self._screen.show(self._steps[position - 1])
