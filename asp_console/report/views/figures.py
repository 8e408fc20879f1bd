"""Draw the plots of `--plot` for the report's problem: a plan, a sweep and a Pareto front.

Each function draws on a matplotlib figure that the caller creates and saves. FCFS is first come,
first served, and MPS is the maximum position shift.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ...common.plots import COLOURS, GREY, wrapped
from ...common.views.words import FCFS_NAME, measure_name, shift_text, within_words
from ..plan import Plan, plan_queue
from ..problem import Objective, Problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..analysis.studies import Pareto, ParetoPoint, Sweep

# The heights of the two rows in the plot of shifts.
_QUEUE_ROW = 1
_LANDING_ROW = 0
# With more aircraft than this, their marks shrink and carry no labels.
_MAX_LABELLED_AIRCRAFT = 30


def draw_plan(figure: Figure, plan: Plan) -> None:
    """Draw a plan: its position shifts if it has an MPS, and otherwise its timeline."""
    if plan.problem.mps is None:
        _draw_timeline(figure, plan)
    else:
        _draw_shifts(figure, plan)


def _title(name: str, plan: Plan) -> str:
    return f"{name}: last landing at {plan.llt:,} s, delay {plan.tpd:,} passenger-seconds"


def _draw_shifts(figure: Figure, plan: Plan) -> None:
    """Draw the queue above the landing order, with a line for each shift: Figures 5.1 to 5.5."""
    from ...common.plots.runways import category_colours, category_keys, draw_legend

    problem = plan.problem
    count = len(plan.order)
    colours = category_colours(problem.present)
    crowding = max(count / _MAX_LABELLED_AIRCRAFT, 1)
    panel = figure.subplots()
    shifts = plan.shifts
    for category, colour in colours.items():
        places: list[float] = []
        rows: list[float] = []
        for place, (each, shift) in enumerate(zip(plan.order, shifts, strict=True), 1):
            if each == category:
                # matplotlib interrupts the line at NaN, so one call draws the whole category.
                places += [place + shift, place, math.nan]
                rows += [_QUEUE_ROW, _LANDING_ROW, math.nan]
        panel.plot(
            places,
            rows,
            "o-",
            color=colour,
            linewidth=max(1.8 / crowding, 0.3),
            markersize=max(19 / crowding, 2),
        )
    if count <= _MAX_LABELLED_AIRCRAFT:
        _label_aircraft(panel, plan)
        panel.set_xticks(range(1, count + 1))
    panel.set_yticks([_QUEUE_ROW, _LANDING_ROW], ["Queue", f"Landing\norder,\nMPS {problem.mps}"])
    panel.tick_params(axis="y", length=0)
    panel.spines["left"].set_visible(False)
    panel.set(xlim=(0.4, count + 0.6), ylim=(-0.25, 1.12))
    panel.set_xlabel("Position (a shift is the queue position minus the landing position)")
    titles = [_title(FCFS_NAME, plan_queue(problem)), _title("Optimal", plan)]
    panel.set_title("\n".join(map(wrapped, titles)), fontweight="bold", fontsize="medium")
    draw_legend(figure, category_keys(problem.matrix, colours))


def _label_aircraft(panel: Axes, plan: Plan) -> None:
    """Write the category on each mark, and below each landing its shift and any runway."""
    for row, categories in ((_QUEUE_ROW, plan.problem.queue or ()), (_LANDING_ROW, plan.order)):
        for place, category in enumerate(categories, 1):
            panel.text(place, row, str(category), color="white", ha="center", va="center_baseline")
    for place, (shift, (_, runway, _)) in enumerate(zip(plan.shifts, plan.landings, strict=True)):
        label = shift_text(shift)
        if len(plan.runways) > 1:
            label += f"\nR{runway + 1}"
        panel.text(place + 1, _LANDING_ROW - 0.07, label, ha="center", va="top", fontsize="small")


def _draw_timeline(figure: Figure, plan: Plan) -> None:
    """Draw the plan's landings on a timeline, with the FCFS plan below it if there is a queue."""
    from ...common.plots.runways import Lane, Mark, draw_runways

    problem = plan.problem
    plans = {"Best grouped order" if problem.grouped else "Optimal": plan}
    if problem.queue is not None:
        plans[FCFS_NAME] = plan_queue(problem)
    panels = {}
    for name, shown in plans.items():
        panels[_title(name, shown)] = [
            Mark(problem.matrix.name(category), category, runway + 1, time)
            for time, runway, category in shown.landings
        ]
    lanes = [Lane(str(runway + 1)) for runway in range(len(problem.starts))]
    draw_runways(figure, panels, problem.matrix, lanes, with_etas=False)


def draw_sweep(figure: Figure, sweep: Sweep) -> None:
    """Draw the gain over FCFS against MPS, as in Figures 5.6 and 5.7.

    Each measure has a panel. Its solid line is for the orders that minimise that measure, and its
    dotted line for the orders that minimise the other.
    """
    for panel, measure in zip(figure.subplots(1, 2, sharey=True), Objective, strict=True):
        for objective, colour in zip(Objective, COLOURS, strict=False):
            points = sweep.curve(objective.key)
            gains = [getattr(point, f"{measure.key}_gain_unrounded") for point in points]
            line_style = "o-" if objective is measure else "x:"
            label = f"minimising the {measure_name(objective)}"
            panel.plot(
                [point.mps for point in points], gains, line_style, color=colour, label=label
            )
        panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15))
        panel.axhline(0, color=GREY, linewidth=0.8)
        panel.set(title=measure_name(measure).capitalize(), xlabel="Maximum position shift (MPS)")
        panel.locator_params(axis="x", integer=True, min_n_ticks=1)
        panel.yaxis.set_major_formatter("{x:g}%")
        panel.grid(alpha=0.25)
    figure.axes[0].set_ylabel("Saving over first come, first served")
    figure.suptitle("Savings from position shifting", fontweight="bold")


def draw_front(figure: Figure, problem: Problem, pareto: Pareto) -> None:
    """Draw the Pareto front of delay against last landing time, and FCFS if there is a queue."""
    panel = figure.subplots()
    front = pareto.front
    times = [float(point.llt) for point in front]
    delays = [float(point.tpd) for point in front]
    panel.step(times, delays, where="post", color=COLOURS[0], linewidth=1, alpha=0.5)
    label = f"Pareto-optimal orders{within_words(problem.mps)}"
    panel.plot(times, delays, "o", color=COLOURS[0], markersize=9, label=label)
    # Only the ends of the front and FCFS are labelled with their values.
    annotated: list[Plan | ParetoPoint] = [front[0]]
    if len(front) > 1:
        annotated.append(front[-1])
    if problem.queue is not None:
        fcfs = plan_queue(problem)
        label = "first come, first served"
        panel.plot(float(fcfs.llt), float(fcfs.tpd), "X", color=GREY, markersize=11, label=label)
        annotated.append(fcfs)
    for order in annotated:
        text = f"{order.llt:,} s; {order.tpd:,}"
        place = (float(order.llt), float(order.tpd))
        panel.annotate(text, place, xytext=(8, 8), textcoords="offset points", fontsize="small")
    panel.set(xlabel="Last landing time (s)", ylabel="Total passenger delay (passenger-seconds)")
    panel.locator_params(nbins=7, integer=True)
    for axis in (panel.xaxis, panel.yaxis):
        axis.set_major_formatter("{x:,.0f}")
    panel.margins(0.25, 0.15)
    panel.grid(alpha=0.25)
    figure.legend(loc="outside lower center", ncols=2)
    figure.suptitle("Last landing time against passenger delay", fontweight="bold")
