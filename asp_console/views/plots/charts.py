"""What a figure of runways against time shows, apart from how it is drawn."""

from collections.abc import Sequence
from typing import NamedTuple

from ...model.matrix import Matrix
from ...model.plan import Plan, plan_queue
from ...model.times import Label


class Mark(NamedTuple):
    """One use of a runway. Categories and runways count from 1."""

    name: str
    category: int
    runway: int
    time: int
    eta: int | None = None
    departs: bool = False


class Chart(NamedTuple):
    """`closures` are (runway, from, until). `label` writes a time, unless it is in seconds."""

    matrix: Matrix
    runways: Sequence[str]
    marks: Sequence[Mark]
    closures: Sequence[tuple[int, int, int]] = ()
    label: Label = None


def plan_charts(plan: Plan) -> dict[str, Chart]:
    """The plan and, if the aircraft came as a queue, that queue's own landings below it."""
    plans = {"Best grouped order" if plan.problem.grouped else "Optimal": plan}
    if plan.problem.queue is not None:
        plans["First come, first served"] = plan_queue(plan.problem)
    matrix, charts = plan.problem.matrix, {}
    runways = [str(number) for number in range(1, len(plan.runways) + 1)]
    for name, each in plans.items():
        marks = [Mark(matrix.name(x), x, runway + 1, time) for time, runway, x in each.landings]
        title = f"{name}: last landing at {each.llt:,} s, delay {each.tpd:,} passenger-seconds"
        charts[title] = Chart(matrix, runways, marks)
    return charts
