"""A plan as the four programs show it, and as data. On a screen, what matters most comes last."""

from typing import Any

from ...common.views.blocks import Block, ClassicOrModern, Grid, Text, grid, heading
from ...common.views.timeline import timeline
from ...common.views.words import category_name, order_words, within_words
from ..plan import Plan, plan_queue
from ..problem import Objective
from .listings import group_table, partition_table, shift_table, stage_table

# A longer order is told only in part, so that the answer fits on a screen. The table has it all.
_MOST_RUNS_TOLD = 24


def plan_blocks(plan: Plan, *, rest_before: bool = False) -> list[Block]:
    problem = plan.problem
    blocks: list[Block] = []
    if len(plan.runways) == 1:
        blocks.append(ClassicOrModern(["INIT. COND:"], group_table(problem)))
        blocks.append(runway_trace(plan, rest_before=rest_before))
    else:
        opening, closing = partition_table(plan)
        blocks.append(opening)
        for number, runway in enumerate(plan.runways, 1):
            blocks += [heading(f"RUNWAY {number}"), stage_table(problem, runway)]
        lanes = [f"R{number}" for number in range(1, len(plan.runways) + 1)]
        blocks += [timeline(problem.matrix, lanes, plan.landings), closing]
    if problem.queue is not None:
        blocks.append(shift_table(plan))
    claim = "best grouped order" if problem.grouped else "optimal"
    return [*blocks, answer_block(plan, claim + within_words(problem.mps))]


def runway_trace(plan: Plan, *, rest_before: bool = False, optimal: bool = True) -> Block:
    """Of a plan with one runway: its stages, which a screen has below a picture."""
    problem, matrix, (runway,) = plan.problem, plan.problem.matrix, plan.runways
    table = stage_table(problem, runway, rest_before=rest_before, optimal=optimal)
    behind = f" behind {category_name(matrix, runway.start)}" if runway.start else ""
    title = heading(f"Landing {order_words(matrix, sorted(runway.sequence))}{behind}.")
    picture = timeline(matrix, ["R1"], plan.landings)
    return ClassicOrModern(table.classic, [title, picture, *table.modern])


def answer_block(plan: Plan, claim: str) -> ClassicOrModern:
    """What a result on a screen ends with. `claim` is said of the measure that was minimised."""
    problem = plan.problem
    marks = {z: f" ({claim})" if claim and z is problem.objective else "" for z in Objective}
    orders = [order_words(problem.matrix, each.sequence, _MOST_RUNS_TOLD) for each in plan.runways]
    lines = [f"Last landing {plan.llt} s{marks[Objective.LLT]}."]
    if len(orders) > 1:
        lines[:0] = [f"Runway {number}: {order}." for number, order in enumerate(orders, 1)]
    elif problem.queue is None:  # Otherwise the table just above has the order.
        lines = [f"Landing order: {orders[0]}. {lines[0]}"]
    passengers = sum(problem.passengers[category - 1] for category in plan.order)
    mean = f"; mean delay {plan.tpd / passengers:.0f} s per passenger" if passengers else ""
    lines.append(f"Delay {plan.tpd} passenger-seconds{marks[Objective.TPD]}{mean}.")
    return ClassicOrModern([], [Text(line, "bold green") for line in lines])


def grouping_blocks(plan: Plan, optimum: int | None) -> list[Block]:
    if optimum is None:
        return [Text("THE PROBLEM IS TOO LARGE TO TELL WHAT GROUPING COSTS", "yellow")]
    loss = f"GROUPING COSTS {plan.value - optimum} MORE THAN THE OPTIMUM OF {optimum}"
    return [Text(loss, "yellow")] if plan.value > optimum else []


def plan_data(plan: Plan) -> dict[str, Any]:
    data: dict[str, Any] = {
        "objective": plan.problem.objective.key,
        "value": plan.value,
        "llt": plan.llt,
        "tpd": plan.tpd,
        "runways": [
            {"start": r.start, "sequence": r.sequence, "times": r.times, "llt": r.llt, "tpd": r.tpd}
            for r in plan.runways
        ],
    }
    if plan.problem.queue is not None:
        fcfs = plan_queue(plan.problem)
        data |= {"shifts": plan.shifts, "fcfs": {"llt": fcfs.llt, "tpd": fcfs.tpd}}
    return data


def plan_sheet(plan: Plan) -> Grid:
    rows = [[x, runway + 1, time] for time, runway, x in plan.landings]
    for row, shift in zip(rows, plan.shifts, strict=False):
        row.append(shift)
    columns = ["category", "runway", "time"]
    return grid([*columns, "shift"] if plan.shifts else columns, rows)
