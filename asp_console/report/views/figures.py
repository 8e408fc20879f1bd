"""The figures of the report's problem: a plan, and the curves of `sweep` and `pareto`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...common.plots import COLOURS, GREY
from ...common.views.words import FIRST_COME, measure_name, within_words
from ..plan import Plan, plan_queue
from ..problem import Objective, Problem

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..analysis.studies import Pareto, ParetoPoint, Sweep


def draw_plan(figure: Figure, plan: Plan) -> None:
    """The plan and, if the aircraft came as a queue, that queue's own landings below it."""
    from ...common.plots.runways import Lane, Mark, draw_runways

    problem = plan.problem
    plans = {"Best grouped order" if problem.grouped else "Optimal": plan}
    if problem.queue is not None:
        plans[FIRST_COME] = plan_queue(problem)
    title = "{}: last landing at {:,} s, delay {:,} passenger-seconds".format
    panels = {
        title(name, each.llt, each.tpd): [
            Mark(problem.matrix.name(category), category, runway + 1, time)
            for time, runway, category in each.landings
        ]
        for name, each in plans.items()
    }
    lanes = [Lane(str(runway + 1)) for runway in range(len(problem.starts))]
    draw_runways(figure, panels, problem.matrix, lanes, with_etas=False)


def draw_sweep(figure: Figure, sweep: Sweep) -> None:
    """Figures 5.6 and 5.7: a measure's line is solid where it is the objective, or else dotted."""
    for panel, measure in zip(figure.subplots(1, 2, sharey=True), Objective, strict=True):
        for objective, colour in zip(Objective, COLOURS, strict=False):
            points = sweep.curve(objective.key)
            gains = [getattr(p, f"{measure.key}_gain_unrounded") for p in points]
            line = "o-" if objective is measure else "x:"
            label = f"minimising the {measure_name(objective)}"
            panel.plot([point.mps for point in points], gains, line, color=colour, label=label)
        panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15))
        panel.axhline(0, color=GREY, linewidth=0.8)
        panel.set(title=measure_name(measure).capitalize(), xlabel="Maximum position shift (MPS)")
        panel.locator_params(axis="x", integer=True, min_n_ticks=1)
        panel.yaxis.set_major_formatter("{x:g}%")
        panel.grid(alpha=0.25)
    figure.axes[0].set_ylabel("Saving over first come, first served")
    figure.suptitle("What the freedom to shift aircraft saves", fontweight="bold")


def draw_front(figure: Figure, problem: Problem, found: Pareto) -> None:
    panel, plans = figure.subplots(), found.front
    times, delays = [float(plan.llt) for plan in plans], [float(plan.tpd) for plan in plans]
    panel.step(times, delays, where="post", color=COLOURS[0], linewidth=1, alpha=0.5)
    label = f"orders that none{within_words(problem.mps)} beats in both measures"
    panel.plot(times, delays, "o", color=COLOURS[0], markersize=9, label=label)
    named: list[Plan | ParetoPoint] = [plans[0], plans[-1]] if plans[1:] else [plans[0]]
    if problem.queue is not None:
        fcfs = plan_queue(problem)
        label = "first come, first served"
        panel.plot(float(fcfs.llt), float(fcfs.tpd), "X", color=GREY, markersize=11, label=label)
        named.append(fcfs)
    for each in named:
        text, point = f"{each.llt:,} s; {each.tpd:,}", (float(each.llt), float(each.tpd))
        panel.annotate(text, point, xytext=(8, 8), textcoords="offset points", fontsize="small")
    panel.set(xlabel="Last landing time (s)", ylabel="Total passenger delay (passenger-seconds)")
    panel.locator_params(nbins=7, integer=True)
    for axis in (panel.xaxis, panel.yaxis):
        axis.set_major_formatter("{x:,.0f}")
    panel.margins(0.25, 0.15)
    panel.grid(alpha=0.25)
    figure.legend(loc="outside lower center", ncols=2)
    figure.suptitle("Finishing sooner against delaying less", fontweight="bold")
