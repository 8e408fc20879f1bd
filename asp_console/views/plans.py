"""A plan as the four programs show it, and as data."""

from collections.abc import Sequence
from typing import Any

from ..model.matrix import Matrix
from ..model.plan import Plan, Runway, plan_queue
from ..model.problem import Objective, Problem, count_planes
from ..model.trace import END, trace_aircraft, trace_groups
from . import classic
from .blocks import Block, ClassicOrModern, Grid, Picture, Text, grid, heading, spaced
from .pictures import timeline
from .shifts import shift_picture
from .words import (
    category_name,
    fleet_words,
    gain_sentence,
    measure_name,
    order_words,
    within_words,
)

# A longer order is told only in part, so that the answer fits on a screen. The table has it all.
_MOST_RUNS_TOLD = 24


def data_echo(matrix: Matrix, passengers: Sequence[int], objective: Objective) -> ClassicOrModern:
    lines = classic.data_lines(matrix, passengers, objective)
    modern: list[Text | Grid] = list(map(Text, lines[:-1]))
    if matrix.names:
        rows = zip(matrix.names, matrix.rows, passengers, strict=True)
        columns = ["TIME MATRIX", *matrix.names, "PASSENGERS"]
        modern = [grid(columns, ([name, *row, load] for name, row, load in rows), "l")]
    return ClassicOrModern(lines, [*modern, Text(f"{lines[-1]} ({measure_name(objective)})")])


def queue_echo(matrix: Matrix, queue: Sequence[int], mps: int | None) -> ClassicOrModern:
    counts = spaced(count_planes(matrix, queue))
    modern = f"CAT= {spaced(map(matrix.name, queue))} NUM= {counts} MPS= {mps}"
    return ClassicOrModern([classic.queue_line(matrix, queue, mps)], [Text(modern)])


def plan_blocks(plan: Plan, *, rest_before: bool = False) -> list[Block]:
    problem = plan.problem
    blocks: list[Block] = []
    if len(plan.runways) == 1:
        blocks.append(ClassicOrModern(["INIT. COND:"], []))
        blocks.append(runway_trace(problem, plan.runways[0], rest_before=rest_before))
    else:
        blocks.append(_partition_block(plan))
        for number, runway in enumerate(plan.runways, 1):
            blocks += [heading(f"RUNWAY {number}"), runway_trace(problem, runway)]
        for number, runway in enumerate(plan.runways, 1):
            blocks.append(Text(f"RUNWAY {number}: TIME= {runway.llt} COST= {runway.tpd}"))
    if problem.queue is not None:
        blocks.append(_shift_block(plan))
    claim = "best grouped order" if problem.grouped else "optimal"
    return [*blocks, answer_block(plan, claim + within_words(problem.mps))]


def runway_trace(
    problem: Problem, runway: Runway, *, rest_before: bool = False, optimal: bool = True
) -> ClassicOrModern:
    matrix = problem.matrix
    trace = (trace_groups if problem.grouped else trace_aircraft)(problem, runway)
    cells = classic.measures(trace, rest_before)
    width = len(str(max(trace.planes)))
    rows = [
        [
            str(stage.number),
            _name_or_zero(matrix, stage.leader),
            "END" if stage.follower == END else matrix.name(stage.follower),
            spaced(f"{count:>{width}}" for count in stage.left),
            *row,
        ]
        for stage, row in zip(trace.stages, cells, strict=True)
    ]
    behind = f" behind {category_name(matrix, runway.start)}" if runway.start else ""
    fleet = fleet_words(matrix, count_planes(matrix, runway.sequence))
    table = grid(["STAGE", "FROM", "TO", "LEFT", *classic.MEASURES], rows)
    return ClassicOrModern(
        [classic.start_line(trace, optimal), *classic.stage_lines(trace, cells)],
        [heading(f"Landing {fleet}{behind}."), heading(classic.value_words(trace, optimal)), table],
    )


def _name_or_zero(matrix: Matrix, category: int) -> str:
    return matrix.name(category) if category else "0"


def _partition_block(plan: Plan) -> ClassicOrModern:
    matrix = plan.problem.matrix
    shares = "; ".join(
        f"runway {number} takes {fleet_words(matrix, count_planes(matrix, runway.sequence))}"
        for number, runway in enumerate(plan.runways, 1)
    )
    modern = heading(f"OPTIMAL PARTITIONING: {shares}. {classic.partition_value(plan)}")
    return ClassicOrModern([classic.partition_line(plan)], [modern])


def _shift_block(plan: Plan) -> ClassicOrModern:
    fcfs, mps = plan_queue(plan.problem), plan.problem.mps
    return ClassicOrModern(
        [f"MPS= {'NONE' if mps is None else mps}", *classic.shift_lines(plan, fcfs)],
        [shift_picture(plan.problem.matrix, fcfs.order, plan.order, plan.shifts)],
    )


def answer_block(plan: Plan, claim: str) -> ClassicOrModern:
    """What a result on a screen ends with. `claim` is said of the measure that was minimised."""
    problem = plan.problem
    lanes = [f"R{number}" for number in range(1, len(plan.runways) + 1)]
    blocks: list[Text | Picture] = [timeline(problem.matrix, lanes, plan.landings)]
    if problem.queue is not None:
        blocks.append(Text(gain_sentence(plan_queue(problem), plan)))
    marks = {z: f" ({claim})" if claim and z is problem.objective else "" for z in Objective}
    orders = [order_words(problem.matrix, each.sequence, _MOST_RUNS_TOLD) for each in plan.runways]
    if len(orders) == 1:
        lines = [f"Landing order: {orders[0]}."]
    else:
        lines = [f"Runway {number}: {order}." for number, order in enumerate(orders, 1)]
    last = f"Last landing {plan.llt} s{marks[Objective.LLT]}."
    lines = [f"{lines[0]} {last}"] if len(lines) == 1 else [*lines, last]
    passengers = sum(problem.passengers[category - 1] for category in plan.order)
    mean = f"; mean delay {plan.tpd / passengers:.0f} s per passenger" if passengers else ""
    lines.append(f"Delay {plan.tpd} passenger-seconds{marks[Objective.TPD]}{mean}.")
    return ClassicOrModern([], [*blocks, *(Text(line, "bold green") for line in lines)])


def grouping_blocks(plan: Plan, optimum: int | None) -> list[Block]:
    if optimum is None:
        return [Text("THE PROBLEM IS TOO LARGE TO TELL WHAT GROUPING COSTS", "yellow")]
    loss = f"GROUPING COSTS {plan.value - optimum} MORE THAN THE OPTIMUM OF {optimum}"
    return [Text(loss, "yellow")] if plan.value > optimum else []


def measures_data(plan: Plan) -> dict[str, Any]:
    return {"llt": plan.llt, "tpd": plan.tpd, "sequence": plan.order}


def plan_data(plan: Plan) -> dict[str, Any]:
    data: dict[str, Any] = {
        "objective": plan.problem.objective.name.lower(),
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
