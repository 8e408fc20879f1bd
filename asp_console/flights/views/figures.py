"""The matplotlib figures for flight lists.

A short list is drawn as landings along each runway. A long list is drawn as demand, queue length
and delay over the day. `sweep_figure.py` draws a sweep.
Each figure is returned as a `Drawing`, a function that draws it, so matplotlib loads only on use.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ...common.errors import counted
from ...common.plots import (
    CLOSED,
    COLOURS,
    GREY,
    Drawing,
    draw_legend,
    draw_time_axis,
    round_times,
    set_title,
)
from ...common.units import MINUTE, TimeFormatter, clock_text
from ...common.views.words import FCFS_NAME
from ..model.airport import Airport
from ..model.schedule import Landing, total_delay
from ..model.traffic import Traffic
from .capacity import CapacityView
from .capacity_figures import draw_capacity
from .comparisons import ListView, SweepView
from .evaluation import EvaluationView
from .schedules import ScheduleView
from .summary import FcfsSummary, Summary
from .sweep_figure import draw_sweep

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# A day is divided into at most about this many periods, each of a minute or more.
_MAX_PERIODS = 100
_DAY_HEIGHT_INCHES = 7.5


def plot_of(view: ListView | CapacityView) -> Drawing | None:
    """Return the drawing for a view, or None if it has no schedule to draw."""
    if isinstance(view, CapacityView):
        return partial(draw_capacity, view)
    if isinstance(view, SweepView):
        return partial(draw_sweep, sweep=view.on_screen()) if view.solved else None
    if isinstance(view, EvaluationView):
        return schedules_plot(view.own, view.on_screen().title(), view.schedules())
    if not view.landings:
        return None
    proved = "Optimal schedule" if view.schedule.status == "optimal" else "Best schedule found"
    name = view.name or proved
    runways = counted(len(view.traffic.airport.runways), "runway")
    title = f"Traffic, queue and delay of {counted(len(view.landings), 'flight')} on {runways}"
    return schedules_plot(view, title, {name: view})


def schedules_plot(
    view: ScheduleView, title: str, schedules: Mapping[str, Summary]
) -> Drawing | None:
    """Return a drawing that compares named schedules of the view's flights.

    Schedules without landings are left out. The result is None if that leaves nothing to draw.
    """
    label = view.on_screen().label
    landed = {
        name: summary.relabelled(label) for name, summary in schedules.items() if summary.landings
    }

    def draw(figure: "Figure") -> None:
        if view.is_long and view.spans_hours:
            _draw_day(figure, title, landed, view.fcfs.relabelled(label))
        else:
            panels = {
                _panel_title(name, summary): summary.landings for name, summary in landed.items()
            }
            _draw_landings(figure, panels, view.traffic, label)

    return draw if landed else None


def _panel_title(name: str, summary: Summary) -> str:
    """Return the title above one schedule's landings: its name and its measures."""
    if isinstance(summary, FcfsSummary):
        name = f"{FCFS_NAME} (FCFS)"
    title = f"{name}. {summary.measures()}"
    return f"{title} Mean delay {summary.mean_delays()}." if summary.is_per_flight else title


def _draw_landings(
    figure: "Figure",
    schedules: Mapping[str, Sequence[Landing]],
    traffic: Traffic,
    label: TimeFormatter,
) -> None:
    """Draw one panel for each titled schedule, with a lane for each runway."""
    from ...common.plots.runways import Lane, Mark, draw_runways

    airport = traffic.airport
    lanes = [Lane(airport.name(runway), airport.closed_spans(runway)) for runway in airport.runways]
    panels = {
        title: [
            Mark(
                landing.flight,
                landing.category,
                landing.runway,
                landing.time,
                landing.eta,
                landing.operation,
            )
            for landing in landings
        ]
        for title, landings in schedules.items()
    }
    draw_runways(figure, panels, traffic.matrix, lanes, label)


def _draw_day(
    figure: "Figure", title: str, named: Mapping[str, Summary], fcfs: FcfsSummary
) -> None:
    """Draw demand, queue length and delay over time, with FCFS as a grey area behind the lines."""
    schedules = {
        name: summary for name, summary in named.items() if not isinstance(summary, FcfsSummary)
    }
    if fcfs.landings:
        schedules[FCFS_NAME] = fcfs
    first = next(iter(schedules.values()))
    label = fcfs.label
    times: list[int] = []
    for summary in schedules.values():
        for landing in summary.landings:
            times += (landing.eta, landing.time)
    begin, end = min(times), max(times)
    starts = round_times(begin, end, max((end - begin) / _MAX_PERIODS, MINUTE), label)
    finish = starts[-1] + starts.step
    edges = [float(time) for time in (*starts, finish)]

    figure.set_figheight(_DAY_HEIGHT_INCHES)
    demand, queue, delay = figure.subplots(3, sharex=True, height_ratios=(1, 2, 2))
    flights_due = [len(period) for period in _by_period_due(first.landings, starts)]
    demand.stairs(flights_due, edges, fill=True, color=COLOURS[5])
    colours = iter(COLOURS)
    by_passenger = first.has_loads
    for name, summary in schedules.items():
        style = {"facecolor": GREY, "alpha": 0.35, "fill": True}
        if name != FCFS_NAME:
            style = {"color": next(colours), "linewidth": 1.8, "baseline": None, "zorder": 3}
        legend = f"{name}: mean delay {summary.mean_delays()}"
        queue.stairs(_mean_queue(summary.landings, starts), edges, label=legend, **style)
        minutes = [
            _mean_minutes(period, by_passenger)
            for period in _by_period_due(summary.landings, starts)
        ]
        delay.stairs(minutes, edges, **style)
    titles = (
        f"Flights due in each {counted(starts.step // MINUTE, 'minute')}",
        "Queue: the mean number of flights that are past their eta and still wait",
        f"Delay of the flights due: minutes per {'passenger' if by_passenger else 'flight'}",
    )
    for panel, panel_title in zip((demand, queue, delay), titles, strict=True):
        panel.set_title(panel_title, loc="left", fontsize="medium")
        panel.grid(alpha=0.25)
        _shade_closures(panel, fcfs.traffic.airport, starts.start, finish, named=panel is queue)
    draw_time_axis(delay, starts.start, finish, label or clock_text)
    set_title(figure, title)
    draw_legend(figure, queue, columns=1)


def _shade_closures(panel: "Axes", airport: Airport, begin: int, end: int, named: bool) -> None:
    """Shade the closures between two times. A closure of only some runways is lighter."""
    for closure in airport.closures:
        first = float(max(closure.first, begin))
        last = float(min(closure.end, end))
        if first >= last:
            continue
        closes_all = closure.runway is None or len(airport.runways) == 1
        style = CLOSED | {"alpha": 0.6 if closes_all else 0.3, "zorder": 0}
        if named:
            style["label"] = "Closed" if closes_all else "One runway closed"
        panel.axvspan(first, last, **style)


def _by_period_due(landings: Sequence[Landing], starts: range) -> list[list[Landing]]:
    """Group the landings by the period that holds their eta. `starts` has the periods' starts."""
    periods: list[list[Landing]] = [[] for _ in starts]
    for landing in landings:
        periods[(landing.eta - starts.start) // starts.step].append(landing)
    return periods


def _mean_queue(landings: Sequence[Landing], starts: range) -> list[float]:
    """Return each period's mean queue length: the seconds waited in it, divided by its length."""
    length = starts.step
    waited = [0] * len(starts)
    for landing in landings:
        first_period = (landing.eta - starts.start) // length
        for period in range(first_period, len(starts)):
            begin = max(landing.eta, starts[period])
            if begin >= landing.time:
                break
            waited[period] += min(landing.time, starts[period] + length) - begin
    return [seconds / length for seconds in waited]


def _mean_minutes(landings: Sequence[Landing], by_passenger: bool) -> float:
    """Return the mean delay in minutes, per passenger or per flight; 0 if there are none."""
    if by_passenger:
        seconds = total_delay(landings)
        count = sum(landing.passengers for landing in landings)
    else:
        seconds = sum(landing.delay for landing in landings)
        count = len(landings)
    return seconds / MINUTE / max(count, 1)
