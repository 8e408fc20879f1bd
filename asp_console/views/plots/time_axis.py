"""An axis of time, in seconds or with ticks at round clock times."""

import math
import re

from matplotlib.axes import Axes

from ...model.times import DAY, HOUR, Label

# At either end, as a share of the time shown.
_MARGIN = 0.04
_TICK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200)
_MOST_TICKS = 8
_CLOCK = re.compile(r"(\d\d):(\d\d):(\d\d)")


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
