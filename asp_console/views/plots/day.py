"""The figures of a flight list: its queue and delay over the day, and what a setting does."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ...model.errors import counted
from ...model.schedule import Landing, mean_delay, total_delay
from ...model.times import MINUTE, Label, clock_text
from ...model.traffic import Goal
from ..flight_studies import EvaluationView, ListView, SweepView
from ..schedules import ScheduleView
from ..summary import has_loads, mean_delays, objective_value
from ..words import FIRST_COME, measure_name
from . import COLOURS, GREY, Drawing, draw_time_axis, round_times, wrapped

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
    if not view.schedule.landings:
        return None
    proved = "Optimal" if view.schedule.status == "optimal" else "Best found"
    order = " without --overtake" if view.traffic.category_order == "queue" else ""
    name = view.name or proved + order
    title = f"{name}. {view.summary.measures()}"
    return schedules_plot(view, title, {name: view.schedule.landings})


def schedules_plot(
    view: ScheduleView, title: str, schedules: Mapping[str, Sequence[Landing]]
) -> Drawing:
    """Schedules of the view's flights, by their names: over the day if the list is long."""

    def draw(figure: "Figure") -> None:
        from .runways import draw_runways

        if view.is_long and view.spans_hours:
            compared = {**schedules, FIRST_COME: view.fcfs} if view.fcfs else schedules
            _draw_day(figure, title, compared, view.label)
        else:
            panels = {
                f"{name}. {view.summary._replace(landings=landings).measures()}": landings
                for name, landings in schedules.items()
            }
            draw_runways(figure, panels, view.traffic.matrix, view.traffic.airport, view.label)

    return draw


def _draw_day(
    figure: "Figure", title: str, schedules: Mapping[str, Sequence[Landing]], label: Label
) -> None:
    """The schedules, by their names, are of the same flights."""
    flights = next(iter(schedules.values()))
    times = [t for landings in schedules.values() for x in landings for t in (x.eta, x.time)]
    begin, end = min(times), max(times)
    starts = round_times(begin, end, max((end - begin) / _MOST_PERIODS, MINUTE), label)
    finish = starts[-1] + starts.step
    edges = [float(each) for each in (*starts, finish)]

    figure.set_figheight(_INCHES_HIGH)
    demand, queue, delay = figure.subplots(3, sharex=True, height_ratios=(1, 2, 2))
    demand.stairs(list(map(len, _due(flights, starts))), edges, fill=True, color=COLOURS[5])
    colours, by_passenger = iter(COLOURS), has_loads(flights)
    for name, landings in schedules.items():
        look = {"facecolor": GREY, "alpha": 0.35, "fill": True}
        if name != FIRST_COME:
            look = {"color": next(colours), "linewidth": 1.8, "baseline": None, "zorder": 3}
        key = f"{name}: mean delay {mean_delays(landings)}"
        queue.stairs(_mean_queue(landings, starts), edges, label=key, **look)
        delay.stairs(
            [_mean_minutes(x, by_passenger) for x in _due(landings, starts)], edges, **look
        )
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
    traffic, values, views = sweep.first.traffic, list(sweep.points), sweep.points.values()
    goal = traffic.objective
    unit = {Goal.TPD: ", passenger-seconds", Goal.LLT: ", s from time 0"}.get(goal, "")
    measures: dict[str, Callable[[Sequence[Landing]], float]] = {
        f"{measure_name(goal).capitalize()}{unit}": lambda x: float(objective_value(traffic, x)),
        "Mean delay per flight, seconds": mean_delay,
    }
    panels = figure.subplots(1, 2)
    if unproved := {x: v.schedule.bound for x, v in sweep.solved.items() if v.schedule.gap}:
        label = "No schedule is below"
        panels[0].plot(list(unproved), list(unproved.values()), "^", color=COLOURS[1], label=label)
    for panel, (title, measure) in zip(panels, measures.items(), strict=True):
        best = [measure(x.schedule.landings) if x.schedule.landings else math.nan for x in views]
        fcfs = [measure(x.fcfs) if x.fcfs else math.nan for x in views]
        panel.plot(values, best, "o-", color=COLOURS[0], label="Best schedule found")
        panel.plot(values, fcfs, "x--", color=GREY, label=FIRST_COME)
        if goal is not Goal.LLT or measure is mean_delay:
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
