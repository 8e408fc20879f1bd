"""Short times for screens and plots: a list of one day needs no date beside every time.

Pipes and files keep the list's own format, so that other programs can read the times back.
"""

from collections.abc import Callable
from functools import partial
from typing import Protocol, Self

from ...common.units import CLOCK, DAY, TimeFormatter
from ...common.views.blocks import Block, ClassicOrModern, plain_lines
from ..readers.flight_list import FlightList
from ..readers.time_scales import Clock


class _View(Protocol):
    """A view whose `on_screen` returns a copy that writes its times with `screen_label`."""

    @property
    def blocks(self) -> Callable[..., list[Block]]: ...

    def on_screen(self) -> Self: ...


def screen_blocks(view: _View, **options: bool) -> list[Block]:
    """Return a view's output, with short times on a screen and the list's own in a pipe."""
    piped = view.blocks(**options)
    shown = view.on_screen()
    return piped if shown == view else piped_or_shown(piped, shown.blocks(**options))


def piped_or_shown(piped: list[Block], shown: list[Block]) -> list[Block]:
    """Return output that has one form in a pipe or a recording, and another on a screen."""
    if piped == shown:
        return piped
    return [ClassicOrModern([line for block in piped for line in plain_lines(block)], shown)]


def screen_label(listed: FlightList) -> TimeFormatter:
    """Return the function that writes the list's times on a screen or an axis."""
    scale = listed.scale
    if isinstance(scale, Clock) and scale.span < DAY and not CLOCK.fullmatch(scale.write(0)):
        return partial(_clock_time, scale)
    return listed.label


def _clock_time(scale: Clock, seconds: int) -> str:
    """Write a time without its date. The zone stays if the list itself does not imply it."""
    clock = CLOCK.search(scale.write(seconds))
    assert clock
    needs_zone = scale.kind == "unix" or scale.zone_ends is not None
    return clock[0] + scale.first.zone if needs_zone else clock[0]
