"""Figures for --plot. This module has what all of them share: colours, titles and the time axis.

canvas   Creates a figure in the common style, and renders it to a file.
runways  Draws schedules as runways against time.

matplotlib is optional and slow to load. Only those two modules import it, and they are loaded when
a figure is drawn.
"""

import math
import textwrap
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..files.text import printable
from ..units import CLOCK, DAY, TimeFormatter, since_midnight
from ..views.export import writable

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
_CAPTION_LETTERS = 140
# The height of one line of a caption, and the space around the caption.
_CAPTION_LINE_INCHES = 0.18
_CAPTION_MARGIN_INCHES = 0.08
_POINTS_PER_INCH = 72
# The style of a period in which a runway is closed.
CLOSED: dict[str, Any] = {"facecolor": "white", "edgecolor": GREY, "hatch": "///"}
# The space at each end of the time axis, as a fraction of the time shown.
_MARGIN = 0.04
# The steps between ticks, in seconds. Longer steps are whole days.
_ROUND_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200)
_MAX_TICKS = 8


def wrapped(title: str) -> str:
    """Break a title into lines that fit across a figure."""
    return textwrap.fill(printable(title), _TITLE_LETTERS, break_on_hyphens=False)


def set_title(figure: "Figure", title: str) -> None:
    """Write a title above all the panels of a figure."""
    figure.suptitle(wrapped(title), fontweight="bold", fontsize="medium")


def draw_legend(figure: "Figure", panel: "Axes", columns: int) -> None:
    """Draw a panel's legend below the figure, with each text only once."""
    handles, texts = panel.get_legend_handles_labels()
    by_text = dict(zip(texts, handles, strict=True))
    figure.legend(by_text.values(), by_text, loc="outside lower center", ncols=columns)


def draw_with_caption(draw: Drawing, caption: str, figure: "Figure") -> None:
    """Draw a figure, and then make it taller by a caption in small print."""
    draw(figure)
    lines = textwrap.wrap(writable(printable(caption)), _CAPTION_LETTERS, break_on_hyphens=False)
    inches = _CAPTION_LINE_INCHES * len(lines) + 2 * _CAPTION_MARGIN_INCHES
    height = figure.get_figheight() + inches
    figure.set_figheight(height)
    share = inches / height
    figure.set_layout_engine("constrained", rect=(0, share, 1, 1 - share))
    for legend in figure.legends:
        # The layout ignores a legend that is moved, so pad it instead. The unit is its font size.
        legend.borderaxespad += inches * _POINTS_PER_INCH / legend.prop.get_size_in_points()
    bottom = _CAPTION_MARGIN_INCHES / height
    figure.text(0.01, bottom, "\n".join(lines), fontsize=10, color="#444444", va="bottom")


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
    panel.set_xticks(ticks, [_tick_text(label(tick)) for tick in ticks], fontsize="small")


def _tick_text(written: str) -> str:
    """Put the clock time, the date and the zone on a line each, so that ticks do not overlap."""
    clock = CLOCK.search(written)
    if not clock:
        return written
    date = written[: clock.start()].rstrip("T ")
    zone = written[clock.end() :].strip()
    return "\n".join(filter(None, (clock[0], date, zone)))
