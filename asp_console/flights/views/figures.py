"""The figures of a flight list: its queue and delay over the day, and what a setting does."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ...common.errors import counted
from ...common.plots import COLOURS, GREY, Drawing, draw_time_axis, round_times, wrapped
from ...common.units import MINUTE, Label, clock_text
from ...common.views.words import FIRST_COME, measure_name
from ..model.schedule import Landing, mean_delay, total_delay
from ..model.traffic import Goal, Traffic
from .comparisons import EvaluationView, ListView, SweepView
from .schedules import ScheduleView
from .summary import FcfsSummary, Summary

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A day is drawn as means over periods, of a minute or more.
_MOST_PERIODS = 100
_INCHES_HIGH = 7.5
# A sweep writes out each of so many values.
_FEW_VALUES = 8


def plot_of(view: ListView) -> Drawing | None:
    """None if there is no schedule to draw."""
    if isinstance(view, SweepView):
        return partial(_draw_sweep, sweep=view) if view.solved else None
    if isinstance(view, EvaluationView):
        return schedules_plot(view.own, view.title(), view.schedules())
    if not view.landings:
        return None
    proved = "Optimal" if view.schedule.status == "optimal" else "Best found"
    order = " without --overtake" if view.traffic.category_order == "queue" else ""
    name = view.name or proved + order
    return schedules_plot(view, f"{name}. {view.measures()}", {name: view})


def schedules_plot(
    view: ScheduleView, title: str, schedules: Mapping[str, Summary]
) -> Drawing | None:
    """Schedules of the view's flights, by their names: over the day if the list is long."""
    landed = {name: each for name, each in schedules.items() if each.landings}

    def draw(figure: "Figure") -> None:
        if view.is_long and view.spans_hours:
            _draw_day(figure, title, landed, view.fcfs)
        else:
            panels = {f"{name}. {x.measures()}": x.landings for name, x in landed.items()}
            _draw_landings(figure, panels, view.traffic, view.label)

    return draw if landed else None


def _draw_landings(
    figure: "Figure", schedules: Mapping[str, Sequence[Landing]], traffic: Traffic, label: Label
) -> None:
    from ...common.plots.runways import Lane, Mark, draw_runways

    airport = traffic.airport
    lanes = [Lane(airport.name(runway), airport.closed_spans(runway)) for runway in airport.runways]
    panels = {
        title: [Mark(x.flight, x.category, x.runway, x.time, x.eta, x.operation) for x in landings]
        for title, landings in schedules.items()
    }
    draw_runways(figure, panels, traffic.matrix, lanes, label)


def _draw_day(
    figure: "Figure", title: str, named: Mapping[str, Summary], fcfs: FcfsSummary
) -> None:
    """First come, first served lies behind the others, whether or not it is named."""
    schedules = {name: each for name, each in named.items() if each is not fcfs}
    if fcfs.landings:
        schedules[FIRST_COME] = fcfs
    first, label = next(iter(schedules.values())), fcfs.label
    times = [t for each in schedules.values() for x in each.landings for t in (x.eta, x.time)]
    begin, end = min(times), max(times)
    starts = round_times(begin, end, max((end - begin) / _MOST_PERIODS, MINUTE), label)
    finish = starts[-1] + starts.step
    edges = [float(each) for each in (*starts, finish)]

    figure.set_figheight(_INCHES_HIGH)
    demand, queue, delay = figure.subplots(3, sharex=True, height_ratios=(1, 2, 2))
    demand.stairs(list(map(len, _due(first.landings, starts))), edges, fill=True, color=COLOURS[5])
    colours, by_passenger = iter(COLOURS), first.has_loads
    for name, each in schedules.items():
        look = {"facecolor": GREY, "alpha": 0.35, "fill": True}
        if name != FIRST_COME:
            look = {"color": next(colours), "linewidth": 1.8, "baseline": None, "zorder": 3}
        key = f"{name}: mean delay {each.mean_delays()}"
        queue.stairs(_mean_queue(each.landings, starts), edges, label=key, **look)
        minutes = [_mean_minutes(x, by_passenger) for x in _due(each.landings, starts)]
        delay.stairs(minutes, edges, **look)
    titles = (
        f"Flights due in each {counted(starts.step // MINUTE, 'minute')}",
        "Queue: the mean number of flights that are past their eta and still wait",
        f"Delay of the flights due: minutes per {'passenger' if by_passenger else 'flight'}",
    )
    for panel, words in zip((demand, queue, delay), titles, strict=True):
        panel.set_title(words, loc="left", fontsize="medium")
        panel.grid(alpha=0.25)
    draw_time_axis(delay, starts.start, finish, label or clock_text)
    _entitle(figure, title)
    figure.legend(loc="outside lower center")


def _draw_sweep(figure: "Figure", sweep: SweepView) -> None:
    """The objective and the mean delay against the setting, beside first come, first served."""
    goal, values = sweep.first.traffic.objective, list(sweep.points)
    unit = {Goal.TPD: ", passenger-seconds", Goal.LLT: ", s from time 0"}.get(goal, "")
    measures: dict[str, Callable[[Summary], float]] = {
        f"{measure_name(goal).capitalize()}{unit}": lambda each: float(each.value),
        "Mean delay per flight, seconds": lambda each: mean_delay(each.landings),
    }
    panels = figure.subplots(1, 2)
    if unproved := {x: v.schedule.bound for x, v in sweep.solved.items() if v.schedule.gap}:
        label = "No schedule is below"
        panels[0].plot(list(unproved), list(unproved.values()), "^", color=COLOURS[1], label=label)
    for panel, (title, measure) in zip(panels, measures.items(), strict=True):
        best = [measure(x) if x.landings else math.nan for x in sweep.points.values()]
        fcfs = [measure(x.fcfs) if x.fcfs.landings else math.nan for x in sweep.points.values()]
        panel.plot(values, best, "o-", color=COLOURS[0], label="Best schedule found")
        panel.plot(values, fcfs, "x--", color=GREY, label=FIRST_COME)
        if goal is not Goal.LLT or panel is not panels[0]:
            panel.axhline(0, color=GREY, linewidth=0.8)
        for value in sweep.points.keys() - sweep.solved.keys():
            panel.axvline(value, color=COLOURS[3], linestyle=":", label="No schedule")
        panel.set_title(title, fontsize="medium")
        panel.set_xlabel(sweep.name)
        panel.locator_params(axis="x", integer=True)
        if len(values) <= _FEW_VALUES:
            panel.set_xticks(values)
            panel.margins(x=0.25)
            for x, y in zip(values, best, strict=True):
                panel.annotate(f"{y:,.0f}", (x, y), (4, 8), textcoords="offset points", size=9)
        panel.yaxis.set_major_formatter("{x:,.10g}")
        panel.grid(alpha=0.25)
    keys = {line.get_label(): line for line in panels[0].get_legend_handles_labels()[0]}
    figure.legend(handles=keys.values(), loc="outside lower center", ncols=len(keys))
    _entitle(figure, sweep.answer()[0])


def _entitle(figure: "Figure", title: str) -> None:
    figure.suptitle(wrapped(title), fontweight="bold", fontsize="medium")


def _due(landings: Sequence[Landing], starts: range) -> list[list[Landing]]:
    """By the period in which their etas lie."""
    periods: list[list[Landing]] = [[] for _ in starts]
    for each in landings:
        periods[(each.eta - starts.start) // starts.step].append(each)
    return periods


def _mean_queue(landings: Sequence[Landing], starts: range) -> list[float]:
    waited = [0] * len(starts)
    for each in landings:
        for n in range((each.eta - starts.start) // starts.step, len(starts)):
            if (begin := max(each.eta, starts[n])) >= each.time:
                break
            waited[n] += min(each.time, starts[n] + starts.step) - begin
    return [seconds / starts.step for seconds in waited]


def _mean_minutes(landings: Sequence[Landing], by_passenger: bool) -> float:
    seconds = total_delay(landings) if by_passenger else sum(each.delay for each in landings)
    count = sum(each.passengers for each in landings) if by_passenger else len(landings)
    return seconds / MINUTE / max(count, 1)
