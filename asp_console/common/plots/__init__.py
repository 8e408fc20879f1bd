"""Figures for --plot. This module has what all of them share: colours, titles and the time axis.

canvas   Creates a figure in the common style, and renders it to a file.
runways  Draws schedules as runways against time.

matplotlib is optional and slow to load. Only those two modules import it, and they are loaded when
a figure is drawn.
"""

import math
import textwrap
from collections.abc import Callable
from typing import TYPE_CHECKING

from ..files.text import printable
from ..units import CLOCK, DAY, TimeFormatter, since_midnight

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# A function that draws on an empty figure.
Drawing = Callable[["Figure"], None]

# Okabe and Ito's colours, which people with colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#F0E442")
GREY = "#777777"
# This many letters fit across a figure.
_TITLE_LETTERS = 85
# The space at each end of the time axis, as a fraction of the time shown.
_MARGIN = 0.04
# The steps between ticks, in seconds. Longer steps are whole days.
_ROUND_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200)
_MAX_TICKS = 8


def wrapped(title: str) -> str:
    """Break a title into lines that fit across a figure."""
    return textwrap.fill(printable(title), _TITLE_LETTERS, break_on_hyphens=False)


def round_times(begin: int, end: int, least_step: float, label: TimeFormatter) -> range:
    """Return round times on the flight list's clock, at least `least_step` seconds apart.

    They run from the last round time that is not after `begin`, up to `end`.
    """
    whole_days = math.ceil(least_step / DAY) * DAY
    step = next((step for step in _ROUND_STEPS if step >= least_step), whole_days)
    first = begin - since_midnight(begin, label) % min(step, DAY)
    return range(first, end + 1, step)


def draw_time_axis(panel: "Axes", begin: int, end: int, label: TimeFormatter) -> None:
    """Make a panel's horizontal axis show the time from `begin` to `end`, as the list writes it."""
    margin = max((end - begin) * _MARGIN, 1)
    panel.set_xlim(begin - margin, end + margin)
    if label is None:
        panel.set_xlabel("Time (s)")
        panel.xaxis.set_major_formatter("{x:,.0f}")
        panel.locator_params(axis="x", integer=True)
        return
    least_step = (end - begin) / _MAX_TICKS
    ticks = [time for time in round_times(begin, end, least_step, label) if time >= begin]
    panel.set_xticks(ticks, [_on_two_lines(label(tick)) for tick in ticks])


def _on_two_lines(written: str) -> str:
    """Put the clock time above the date, if the text has both."""
    clock = CLOCK.search(written)
    if not clock or not clock.start():
        return written
    date = written[: clock.start()].rstrip("T ")
    time = written[clock.start() :]
    return f"{time}\n{date}"
