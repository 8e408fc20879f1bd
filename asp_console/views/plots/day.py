"""A long list over time: the demand, and under each schedule the queue and the delay."""

import math
import textwrap
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean

from matplotlib.figure import Figure

from ...model.schedule import Landing
from ...model.times import DAY, HOUR, Label
from ..hours import since_midnight
from ..words import FIRST_COME
from .canvas import COLOURS, GREY, TITLE_LETTERS, draw_time_axis

# The figures are means over periods: the shortest of these of which no more than so many are drawn.
_PERIODS = {
    60: "minute",
    300: "5 minutes",
    900: "15 minutes",
    1800: "30 minutes",
    HOUR: "hour",
    3 * HOUR: "3 hours",
    DAY: "day",
}
_MOST_PERIODS = 100
_INCHES_HIGH = 7.5


def draw_day(
    figure: Figure, title: str, schedules: Mapping[str, Sequence[Landing]], label: Label
) -> None:
    """The schedules, by their names, are of the same flights."""
    etas = [each.eta for each in next(iter(schedules.values()))]
    times = [*etas, *(each.time for landings in schedules.values() for each in landings)]
    least = (max(times) - min(times)) / _MOST_PERIODS
    period = next((each for each in _PERIODS if each >= least), math.ceil(least / DAY) * DAY)
    first = min(times) - since_midnight(min(times), label) % min(period, DAY)
    starts = range(first, max(times) + 1, period)
    edges = [float(each) for each in (*starts, starts[-1] + period)]

    figure.set_figheight(_INCHES_HIGH)
    demand, queue, delay = figure.subplots(3, sharex=True, height_ratios=(1, 2, 2))
    due = Counter((eta - first) // period for eta in etas)
    demand.stairs([due[n] for n in range(len(starts))], edges, fill=True, color=COLOURS[5])
    colours = iter(COLOURS)
    for name, landings in schedules.items():
        look = {"facecolor": GREY, "alpha": 0.35, "fill": True}
        if name != FIRST_COME:
            look = {"color": next(colours), "linewidth": 1.8, "baseline": None, "zorder": 3}
        queue.stairs(_mean_queue(landings, starts), edges, label=name, **look)
        delay.stairs(_mean_minutes(landings, starts), edges, **look)
    span = _PERIODS.get(period, f"{period // DAY:,} days")
    titles = (
        f"Flights due in each {span}",
        "Queue: the mean number of flights that are past their eta and still wait",
        "Delay: the mean of the flights due, in minutes",
    )
    for panel, words in zip((demand, queue, delay), titles, strict=True):
        panel.set_title(words, loc="left", fontsize="medium")
        panel.grid(alpha=0.25)
    draw_time_axis(delay, first, starts[-1] + period, label)
    figure.suptitle(textwrap.fill(title, TITLE_LETTERS), fontweight="bold", fontsize="medium")
    figure.legend(loc="outside lower center", ncols=len(schedules))


def _mean_queue(landings: Sequence[Landing], starts: range) -> list[float]:
    waited = [0] * len(starts)
    for each in landings:
        for n in range((each.eta - starts.start) // starts.step, len(starts)):
            if (begin := max(each.eta, starts[n])) >= each.time:
                break
            waited[n] += min(each.time, starts[n] + starts.step) - begin
    return [seconds / starts.step for seconds in waited]


def _mean_minutes(landings: Sequence[Landing], starts: range) -> list[float]:
    delays = defaultdict(list)
    for each in landings:
        delays[(each.eta - starts.start) // starts.step].append(each.delay / 60)
    return [fmean(delays[n] or [0]) for n in range(len(starts))]
