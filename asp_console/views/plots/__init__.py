"""Figures for slides and papers. matplotlib is optional and slow to load, so it loads on use."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from ...analysis.results import Pareto, Sweep
from ...model.plan import Plan
from ...model.problem import Problem
from ..words import FIRST_COME

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ...model.schedule import Landing
    from ..flight_studies import EvaluationView, SweepView
    from ..schedules import ScheduleView

Drawing = Callable[["Figure"], None]


def schedules_plot(
    view: "ScheduleView", title: str, schedules: Mapping[str, Sequence["Landing"]]
) -> Drawing:
    """Schedules of the view's flights, by their names: over the day if the list is long."""

    def draw(figure: "Figure") -> None:
        from .day import draw_day
        from .runways import draw_charts

        if view.is_long and view.spans_hours:
            compared = {**schedules, FIRST_COME: view.fcfs} if view.fcfs else schedules
            draw_day(figure, title, compared, view.label)
        else:
            draw_charts(figure, view.charts(schedules))

    return draw


def schedule_plot(view: "ScheduleView") -> Drawing | None:
    if not view.schedule.landings:
        return None
    return schedules_plot(view, view.title(), {view.standing(): view.schedule.landings})


def evaluation_plot(view: "EvaluationView") -> Drawing:
    return schedules_plot(view.own, view.answer()[0], view.schedules())


def flight_sweep_plot(view: "SweepView") -> Drawing | None:
    def draw(figure: "Figure") -> None:
        from .day import draw_flight_sweep

        draw_flight_sweep(figure, view)

    return draw if view.solved else None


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
