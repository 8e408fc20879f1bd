"""A plan as the four programs show it, and as data."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from ..model.plan import Plan, percent_gain, plan_queue
from ..model.problem import Objective
from ..model.trace import END, Trace, trace_aircraft, trace_groups
from . import classic
from .blocks import Block, ClassicOrModern, Grid, Text, grid, heading, spaced
from .pictures import shift_picture, timeline

MEASURE_NAMES = {Objective.LLT: "last landing time", Objective.TPD: "total passenger delay"}


def trace_block(
    trace: Trace, *, rest_before: bool = False, optimal: bool = True
) -> ClassicOrModern:
    cells = classic.measures(trace, rest_before)
    start, width = classic.start_line(trace, optimal), len(str(max(trace.planes)))
    rows = [
        [
            str(stage.number),
            str(stage.leader),
            "END" if stage.follower == END else str(stage.follower),
            spaced(f"{count:>{width}}" for count in stage.left),
            *row,
        ]
        for stage, row in zip(trace.stages, cells, strict=True)
    ]
    table = Grid(["STAGE", "FROM", "TO", "LEFT", *classic.MEASURES], rows)
    return ClassicOrModern([start, *classic.stage_lines(trace, cells)], [heading(start), table])


def plan_blocks(plan: Plan, *, rest_before: bool = False) -> list[Block]:
    problem = plan.problem
    blocks: list[Block] = []
    if len(plan.runways) == 1:
        trace = (trace_groups if problem.grouped else trace_aircraft)(problem, plan.runways[0])
        blocks += [
            ClassicOrModern(["INIT. COND:"], []),
            trace_block(trace, rest_before=rest_before),
        ]
    else:
        blocks.append(heading(classic.partition_line(plan)))
        for number, runway in enumerate(plan.runways, 1):
            blocks += [heading(f"RUNWAY {number}"), trace_block(trace_aircraft(problem, runway))]
        for number, runway in enumerate(plan.runways, 1):
            blocks.append(Text(f"RUNWAY {number}: TIME= {runway.llt} COST= {runway.tpd}"))
    if problem.queue is not None:
        blocks.append(_shift_block(plan))
    claim = "best grouped order" if problem.grouped else "optimal"
    return [*blocks, outcome_block(plan, claim)]


def outcome_block(plan: Plan, claim: str) -> ClassicOrModern:
    """For a screen: the timeline and both measures, with `claim` at the one minimised."""
    marks = {z: f" ({claim})" if claim and z is plan.problem.objective else "" for z in Objective}
    summary = (
        f"Last landing {plan.llt} s{marks[Objective.LLT]}; "
        f"delay {plan.tpd} passenger-seconds{marks[Objective.TPD]}."
    )
    picture = timeline(plan.problem.matrix, len(plan.runways), plan.landings)
    return ClassicOrModern([], [picture, Text(summary, "bold green")])


def _shift_block(plan: Plan) -> ClassicOrModern:
    fcfs, mps = plan_queue(plan.problem), plan.problem.mps
    limit = f"MPS= {'NONE' if mps is None else mps}"
    gains = Text(
        f"{limit}. Gain over first come, first served: "
        f"{percent_gain(fcfs.llt, plan.llt)}% in time ({fcfs.llt} to {plan.llt}), "
        f"{percent_gain(fcfs.tpd, plan.tpd)}% in delay ({fcfs.tpd} to {plan.tpd})."
    )
    return ClassicOrModern(
        [limit, *classic.shift_lines(plan, fcfs)],
        [shift_picture(fcfs.order, plan.order, plan.shifts), gains],
    )


def grouping_blocks(plan: Plan, optimum: int | None) -> list[Block]:
    if optimum is None:
        return [Text("THE PROBLEM IS TOO LARGE TO TELL WHAT GROUPING COSTS", "yellow")]
    loss = f"GROUPING COSTS {plan.value - optimum} MORE THAN THE OPTIMUM OF {optimum}"
    return [Text(loss, "yellow")] if plan.value > optimum else []


def compact_sequence(sequence: Sequence[int]) -> str:
    """Runs of one category are counted: 2x4 1 2 3x5."""
    runs = ((category, len(list(run))) for category, run in groupby(sequence))
    return spaced(f"{category}x{count}" if count > 1 else category for category, count in runs)


def gap_text(value: int, optimum: int) -> str:
    percent = f" ({100 * (value - optimum) / optimum:+.1f}%)" if optimum else ""
    return f"{value - optimum:+}{percent}" if value != optimum else "0"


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
    return grid(["category", "runway", "time"] + ["shift"] * bool(plan.shifts), rows)
