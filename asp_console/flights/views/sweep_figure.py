"""The figure of a sweep: the mean delay and the objective against the first varied setting.

In a grid, each value of the other setting has a line of its own colour. First come, first served
(FCFS) is dashed. With several runs, a bar through each point shows its 95% confidence interval.
"""

import math
import textwrap
from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle
from typing import TYPE_CHECKING

from ...common.errors import counted
from ...common.estimates import Estimate
from ...common.files.text import printable
from ...common.plots import COLOURS, GREY, draw_legend, set_title
from ...common.views.words import FCFS_NAME, listing
from ..model.traffic import Goal
from .captions import setting_title, value_words
from .comparisons import SweepView
from .points import Point

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# A sweep with up to this many points has a tick at every point, and a number if it has one line.
_MAX_LABELLED_POINTS = 8
_TICK_LETTERS = 16
# Where no line tells them apart, FCFS stands this far to the left of the best schedule.
_FCFS_OFFSET = 0.1
_LEGEND_COLUMNS = 2


def draw_sweep(figure: "Figure", sweep: SweepView) -> None:
    """Draw a panel for the delay per flight, and one for the objective if that says more."""
    titles = {"mean_delay": "Mean delay per flight, seconds"}
    if sweep.shows_objective:
        view = sweep.first
        unit = f", {view.delay_unit}" if view.traffic.objective is Goal.TPD else ""
        titles = {"value": view.measure.capitalize() + unit} | titles
    panels = figure.subplots(1, len(titles), squeeze=False)[0]
    for panel, (measure, title) in zip(panels, titles.items(), strict=True):
        _draw_panel(panel, sweep, measure)
        panel.set_title(title, fontsize="medium")
    draw_legend(figure, panels[0], _LEGEND_COLUMNS)
    set_title(figure, _title(sweep))


def _title(sweep: SweepView) -> str:
    """Say what the figure shows, and how many runs are behind it."""
    subject = "Delay"
    if sweep.first.traffic.objective is not Goal.TPD:
        subject = f"{sweep.first.measure.capitalize()} and delay"
    if sweep.axes:
        subject += f" by {listing([setting_title(keyword) for keyword in sweep.axes])}"
    runs = len(sweep.points[0].outcomes)
    if runs == 1:
        return subject
    title = f"{subject} (means of {runs} random runs, 95% intervals)"
    if lacking := sum(runs - point.scheduled for point in sweep.points):
        title += f". Left out: {counted(lacking, 'search', 'searches')} without a schedule"
    return title


def _draw_panel(panel: "Axes", sweep: SweepView, measure: str) -> None:
    """Draw one measure of every point."""
    view = sweep.first
    is_time = measure == "value" and view.traffic.objective is Goal.LLT
    positions = _draw_setting_axis(panel, sweep)
    lines: dict[str, list[Point]] = defaultdict(list)
    for point in sweep.points:
        others = list(zip(sweep.axes, point.values, strict=True))[1:]
        words = (f"{setting_title(name)}: {value_words(name, value)}" for name, value in others)
        lines[printable(", ".join(words))].append(point)
    # A line between two matrices or closures would suggest values in between.
    is_joined = any(isinstance(value, int) for value in sweep.points[0].values[:1])
    fcfs_style = "x--" if is_joined else "x"
    best_name = "Best schedule found" if sweep.has_gaps else "Optimal schedule"
    for (name, points), colour in zip(lines.items(), cycle(COLOURS)):
        xs = [positions[point.values[:1]] for point in points]
        best = [point.estimate(measure) for point in points]
        fcfs = [point.fcfs_estimate(measure) for point in points]
        _draw_estimates(panel, xs, best, "o-" if is_joined else "o", colour, name or best_name)
        fcfs_xs = xs if is_joined else [x - _FCFS_OFFSET for x in xs]
        _draw_estimates(panel, fcfs_xs, fcfs, fcfs_style, colour if name else GREY)
        for x, point, estimate in zip(xs, points, best, strict=True):
            if estimate is None:
                panel.axvline(x, color=colour, linestyle=":", label="No schedule")
                continue
            bound = point.bound_estimate()
            if measure == "value" and bound and point.statuses["feasible"]:
                panel.plot(x, bound.mean, "^", color=colour, label="Lower bound")
            if len(lines) == 1 and len(points) <= _MAX_LABELLED_POINTS:
                decimals = 1 if measure == "mean_delay" else 0
                text = (
                    view.text(round(estimate.mean)) if is_time else f"{estimate.mean:,.{decimals}f}"
                )
                panel.annotate(text, (x, estimate.mean), (7, 5), textcoords="offset points", size=9)
    panel.plot([], [], fcfs_style, color=GREY, label=FCFS_NAME)
    if is_time:
        panel.yaxis.set_major_formatter(lambda seconds, _: view.text(round(seconds)))
        panel.locator_params(axis="y", integer=True)
    else:
        panel.yaxis.set_major_formatter("{x:,.10g}")
        panel.axhline(0, color=GREY, linewidth=0.8)
    panel.grid(alpha=0.25)


def _draw_setting_axis(panel: "Axes", sweep: SweepView) -> dict[tuple[int | str, ...], int]:
    """Label the horizontal axis. Return the position on it of a point's `values[:1]`."""
    if not sweep.axes:
        panel.set_xticks([])
        panel.set_xlim(-0.5, 0.5)
        return {(): 0}
    keyword, values = next(iter(sweep.axes.items()))
    panel.set_xlabel(setting_title(keyword).capitalize())
    if isinstance(values[0], str):
        texts = (textwrap.fill(printable(value_words(keyword, v)), _TICK_LETTERS) for v in values)
        panel.set_xticks(range(len(values)), list(texts), fontsize="small")
        panel.set_xlim(-0.5, len(values) - 0.5)
        return {(value,): position for position, value in enumerate(values)}
    panel.locator_params(axis="x", integer=True)
    if len(values) <= _MAX_LABELLED_POINTS:
        panel.set_xticks(values)
        panel.margins(x=0.25)
    return {(value,): value for value in values}


def _draw_estimates(
    panel: "Axes",
    xs: Sequence[float],
    estimates: Sequence[Estimate | None],
    style: str,
    colour: str,
    name: str | None = None,
) -> None:
    """Draw a line through the means, with a gap where there is none, and their intervals."""
    means = [estimate.mean if estimate else math.nan for estimate in estimates]
    panel.plot(xs, means, style, color=colour, label=name and name[0].upper() + name[1:])
    for x, estimate in zip(xs, estimates, strict=True):
        if estimate and estimate.margin:
            panel.errorbar(x, estimate.mean, estimate.margin, color=colour, capsize=5)
