"""What all figures share.

matplotlib is optional and slow to load. Only `canvas` and `runways` import it, and they are loaded
when a figure is drawn.
"""

import math
import textwrap
from collections.abc import Callable
from typing import TYPE_CHECKING

from ..files.text import printable
from ..units import CLOCK, DAY, Label, since_midnight

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Drawing = Callable[["Figure"], None]

# Okabe and Ito's colours, which people with colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#F0E442")
GREY = "#777777"
# So many fit across a slide.
_TITLE_LETTERS = 85
# At either end, as a share of the time shown.
_MARGIN = 0.04
_ROUND_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200)
_MOST_TICKS = 8


def wrapped(title: str) -> str:
    return textwrap.fill(printable(title), _TITLE_LETTERS, break_on_hyphens=False)


def round_times(begin: int, end: int, least_step: float, label: Label) -> range:
    """Round on the list's clock: from the last that is not after `begin`, up to `end`."""
    step = next((x for x in _ROUND_STEPS if x >= least_step), math.ceil(least_step / DAY) * DAY)
    return range(begin - since_midnight(begin, label) % min(step, DAY), end + 1, step)


def draw_time_axis(panel: "Axes", begin: int, end: int, label: Label) -> None:
    margin = max((end - begin) * _MARGIN, 1)
    panel.set_xlim(begin - margin, end + margin)
    if label is None:
        panel.set_xlabel("Time (s)")
        panel.xaxis.set_major_formatter("{x:,.0f}")
        panel.locator_params(axis="x", integer=True)
        return
    ticks = [x for x in round_times(begin, end, (end - begin) / _MOST_TICKS, label) if x >= begin]
    panel.set_xticks(ticks, [_on_two_lines(label(tick)) for tick in ticks])


def _on_two_lines(written: str) -> str:
    """The clock time above its date."""
    clock = CLOCK.search(written)
    if not clock or not clock.start():
        return written
    return f"{written[clock.start() :]}\n{written[: clock.start()].rstrip('T ')}"
