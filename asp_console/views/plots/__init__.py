"""Figures for slides and papers. matplotlib is optional and slow to load, so it loads on use."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ...model.plan import Plan
from .charts import Chart, plan_charts

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ...analysis.tradeoff import Sweep

Drawing = Callable[["Figure"], None]


def runways_plot(charts: Callable[[], dict[str, Chart]]) -> Drawing:
    """Runways against time, in a panel for each title that `charts` gives."""

    def draw(figure: "Figure") -> None:
        from .runways import draw_charts

        draw_charts(figure, charts())

    return draw


def plan_plot(plan: Plan) -> Drawing:
    return runways_plot(lambda: plan_charts(plan))


def sweep_plot(sweep: "Sweep") -> Drawing:
    def draw(figure: "Figure") -> None:
        from .curves import draw_sweep

        draw_sweep(figure, sweep)

    return draw


def front_plot(plans: Sequence[Plan]) -> Drawing:
    def draw(figure: "Figure") -> None:
        from .curves import draw_front

        draw_front(figure, plans)

    return draw
