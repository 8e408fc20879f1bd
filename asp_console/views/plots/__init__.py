"""Figures for slides and papers. matplotlib is optional and slow to load, so it loads on use."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ...analysis.results import Pareto, Sweep
from ...model.plan import Plan
from ...model.problem import Problem

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..schedules import Chart

Drawing = Callable[["Figure"], None]


def runways_plot(charts: Callable[[], dict[str, "Chart"]]) -> Drawing:
    """Runways against time, in a panel for each title that `charts` gives."""

    def draw(figure: "Figure") -> None:
        from .runways import draw_charts

        draw_charts(figure, charts())

    return draw


def plan_plot(plan: Plan) -> Drawing:
    def draw(figure: "Figure") -> None:
        from .runways import draw_charts, plan_charts

        draw_charts(figure, plan_charts(plan))

    return draw


def sweep_plot(sweep: Sweep) -> Drawing:
    def draw(figure: "Figure") -> None:
        from .curves import draw_sweep

        draw_sweep(figure, sweep)

    return draw


def front_plot(problem: Problem, found: Pareto) -> Drawing:
    def draw(figure: "Figure") -> None:
        from .curves import draw_front

        draw_front(figure, problem, found.front)

    return draw
