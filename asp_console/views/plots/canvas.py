"""The one look of all figures, their axis of time, and their way into a file."""

import io
import math
import re
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...formats.text import Notify
from ...model.times import DAY, HOUR, Label

# Okabe and Ito's colours, which people with colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#F0E442")
GREY = "#777777"

_SLIDE_INCHES = (11, 6.2)
_STYLE: dict[Any, Any] = {
    "font.size": 13,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "savefig.dpi": 150,
    # A $ in a flight's name is a dollar, not the start of a formula.
    "text.parse_math": False,
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    # Text can be searched and edited, and the same result gives the same file.
    "svg.fonttype": "none",
    "svg.hashsalt": "asp",
    "pdf.fonttype": 42,
}
_UNDATED: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
# At either end, as a share of the time shown.
_MARGIN = 0.04
_TICK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200)
_MOST_TICKS = 8
_CLOCK = re.compile(r"(\d\d):(\d\d):(\d\d)")


def render(draw: Callable[[Figure], None], form: str, notify: Notify) -> bytes:
    """What `draw` puts on an empty slide, as the bytes of an svg, png or pdf file."""
    file = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        figure = Figure(figsize=_SLIDE_INCHES, layout="constrained")
        draw(figure)
        figure.savefig(file, format=form, metadata=_UNDATED.get(form))
    if form != "svg" and any("missing from" in str(each.message) for each in complaints):
        notify("The plot's font lacks some letters of your names. An SVG file keeps them all.")
    return file.getvalue()


def draw_time_axis(panel: Axes, begin: int, end: int, label: Label) -> None:
    margin = max((end - begin) * _MARGIN, 1)
    panel.set_xlim(begin - margin, end + margin)
    if label is None:
        panel.set_xlabel("Time (s)")
        panel.xaxis.set_major_formatter("{x:,.0f}")
        panel.locator_params(axis="x", integer=True)
        return
    least = (end - begin) / _MOST_TICKS
    step = next((each for each in _TICK_STEPS if each >= least), math.ceil(least / DAY) * DAY)
    ticks = range(begin + _seconds_to_round_time(label(begin), step), end + 1, step)
    panel.set_xticks(ticks, [_on_two_lines(label(tick)) for tick in ticks])


def _seconds_to_round_time(written: str, step: int) -> int:
    clock = _CLOCK.search(written)
    hours, minutes, seconds = map(int, clock.groups()) if clock else (0, 0, 0)
    return -(HOUR * hours + 60 * minutes + seconds) % min(step, DAY)


def _on_two_lines(written: str) -> str:
    """The clock time above its date."""
    clock = _CLOCK.search(written)
    if not clock or not clock.start():
        return written
    return f"{written[clock.start() :]}\n{written[: clock.start()].rstrip('T ')}"
