"""Runs a transcript's input through the programs again."""

from collections.abc import Callable, Iterable, Sequence

from ...formats.text import Notify
from ...recording.journal import Playback
from ...recording.transcript import Entry
from ...views.blocks import Block, Hint, Text
from ..devices.device import Exchange
from ..devices.script import Script
from ..ready import converse
from ..session import Session


def play(
    entries: Iterable[Entry],
    show: Callable[[Exchange], object],
    playback: Playback,
    warn: Notify | None = None,
) -> None:
    """`warn` is told of all that is only the recording's word; without it, the output says so."""
    converse(Session(Script(entries, show, playback, warn)))


def exchanges_of(
    entries: Iterable[Entry], playback: Playback, warn: Notify | None = None
) -> list[Exchange]:
    """The opening, then one exchange for each input that was read."""
    exchanges: list[Exchange] = []
    play(entries, exchanges.append, playback, warn)
    return exchanges


def rerun(
    entries: Iterable[Entry], playback: Playback | None = None, warn: Notify | None = None
) -> list[str]:
    """The transcript that this input gives, without facts."""
    exchanges = exchanges_of(entries, playback or Playback(), warn)
    return [line for exchange in exchanges for line in exchange.lines()]


def narrated(exchange: Exchange, mark: str, comments: Sequence[str]) -> list[Block]:
    """An exchange for someone who watches: its input after `mark`, and the author's comments."""
    blocks: list[Block] = []
    if exchange.text is not None:
        blocks.append(Text(f"{mark} {exchange.text}", "green"))
        if exchange.default:
            blocks.append(Hint(f"(RETURN takes {exchange.default})"))
    return [*blocks, *exchange.blocks, *(Hint(comment, "magenta") for comment in comments)]
