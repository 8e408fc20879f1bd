"""The study of a day: its demand, queue and delay over time, and what a setting does to them."""

import math
import textwrap
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, cast

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...model.schedule import Landing, mean_delay
from ...model.times import DAY, HOUR, Label, clock_text
from ...model.traffic import Goal
from ..flight_studies import SweepView
from ..hours import since_midnight
from ..summary import has_loads, mean_delays, objective_value
from ..words import FIRST_COME, measure_name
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
# A sweep writes out each of so many values.
_FEW_VALUES = 8
_FIGURE: dict[str, Any] = {"fontsize": "x-small", "color": COLOURS[0]}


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
    colours, by_passenger = iter(COLOURS), has_loads(next(iter(schedules.values())))
    for name, landings in schedules.items():
        look = {"facecolor": GREY, "alpha": 0.35, "fill": True}
        if name != FIRST_COME:
            look = {"color": next(colours), "linewidth": 1.8, "baseline": None, "zorder": 3}
        queue.stairs(
            _mean_queue(landings, starts),
            edges,
            label=f"{name}: mean delay {mean_delays(landings)}",
            **look,
        )
        delay.stairs(_mean_minutes(landings, starts, by_passenger), edges, **look)
    span = _PERIODS.get(period, f"{period // DAY:,} days")
    titles = (
        f"Flights due in each {span}",
        "Queue: the mean number of flights that are past their eta and still wait",
        f"Delay of the flights due: minutes per {'passenger' if by_passenger else 'flight'}",
    )
    for panel, words in zip((demand, queue, delay), titles, strict=True):
        panel.set_title(words, loc="left", fontsize="medium")
        panel.grid(alpha=0.25)
    draw_time_axis(delay, first, starts[-1] + period, label or clock_text)
    _entitle(figure, title)
    figure.legend(loc="outside lower center")


def draw_flight_sweep(figure: Figure, sweep: SweepView) -> None:
    """The objective and the mean delay against the setting, beside first come, first served."""
    goal, values, views = sweep.first.traffic.objective, list(sweep.points), sweep.points.values()
    objective, delay = figure.subplots(1, 2)
    curves: dict[str, tuple[list[Sequence[Landing]], str, str]] = {
        "Best schedule found": ([view.schedule.landings for view in views], "o-", COLOURS[0]),
        FIRST_COME: ([view.fcfs for view in views], "x--", GREY),
    }
    for name, (schedules, line, colour) in curves.items():
        pairs = zip(views, schedules, strict=True)
        totals = [float(objective_value(view.traffic, x)) if x else math.nan for view, x in pairs]
        means = [mean_delay(each) if each else math.nan for each in schedules]
        objective.plot(values, totals, line, color=colour, label=name)
        delay.plot(values, means, line, color=colour)
    if unproved := {x: v.schedule.bound or 0 for x, v in sweep.solved.items() if v.schedule.gap}:
        label = "No schedule is below"
        objective.plot(list(unproved), list(unproved.values()), "^", color=COLOURS[1], label=label)
    unit = {Goal.TPD: ", passenger-seconds", Goal.LLT: ", s from time 0"}.get(goal, "")
    titles = f"{measure_name(goal).capitalize()}{unit}", "Mean delay per flight, seconds"
    for panel, title in zip((objective, delay), titles, strict=True):
        least, most = panel.dataLim.intervaly
        if least > 0 and (panel is delay or goal is not Goal.LLT):
            panel.set_ylim(0, 1.1 * most)
        for value in sweep.points.keys() - sweep.solved.keys():
            label = "No schedule" if panel is objective else ""
            panel.axvline(value, color=COLOURS[3], linestyle=":", label=label)
        panel.set_title(title, fontsize="medium")
        panel.set_xlabel(sweep.name)
        panel.xaxis.set_major_locator(MaxNLocator(integer=True))
        if len(values) <= _FEW_VALUES:
            panel.set_xticks(values)
            panel.margins(x=0.18)
            for x, y in zip(values, cast(list[float], panel.lines[0].get_ydata()), strict=True):
                panel.annotate(f"{y:,.0f}", (x, y), (4, 8), textcoords="offset points", **_FIGURE)
        panel.yaxis.set_major_formatter("{x:,.10g}")
        panel.grid(alpha=0.25)
    keys = dict(zip(*reversed(objective.get_legend_handles_labels()), strict=True))
    figure.legend(keys.values(), keys, loc="outside lower center", ncols=len(keys))
    _entitle(figure, sweep.answer()[0])


def _entitle(figure: Figure, title: str) -> None:
    lines = textwrap.fill(title, TITLE_LETTERS, break_on_hyphens=False)
    figure.suptitle(lines, fontweight="bold", fontsize="medium")


def _mean_queue(landings: Sequence[Landing], starts: range) -> list[float]:
    waited = [0] * len(starts)
    for each in landings:
        for n in range((each.eta - starts.start) // starts.step, len(starts)):
            if (begin := max(each.eta, starts[n])) >= each.time:
                break
            waited[n] += min(each.time, starts[n] + starts.step) - begin
    return [seconds / starts.step for seconds in waited]


def _mean_minutes(landings: Sequence[Landing], starts: range, by_passenger: bool) -> list[float]:
    seconds, weights = [0] * len(starts), [0] * len(starts)
    for each in landings:
        n, weight = (each.eta - starts.start) // starts.step, each.passengers if by_passenger else 1
        seconds[n] += weight * each.delay
        weights[n] += weight
    return [total / 60 / max(weight, 1) for total, weight in zip(seconds, weights, strict=True)]
