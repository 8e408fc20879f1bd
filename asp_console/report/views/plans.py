"""A plan as the four programs show it, and as JSON and CSV.

Output is a list of blocks. A `ClassicOrModern` block has two forms: the lines of 1978, for a pipe
or a transcript, and tables and pictures for a screen. On a screen the answer comes last, so that
it stays in view.
"""

from typing import Any

from ...common.views.blocks import (
    Block,
    ClassicOrModern,
    Grid,
    Hint,
    Text,
    grid,
    heading,
    records_sheet,
)
from ...common.views.timeline import timeline
from ...common.views.words import category_name, order_words, within_words
from ..plan import Plan, plan_queue
from ..problem import Objective
from ..trace import TRACE_COLUMNS
from .listings import group_table, partition_table, shift_table, trace_table

# A run is consecutive landings of one category. The closing sentence names at most this many runs,
# so that it fits on a screen. The table of stages has the whole order.
_MAX_RUNS_SHOWN = 24


def plan_blocks(plan: Plan, *, rest_before: bool = False) -> list[Block]:
    """Return the full output for an optimal plan. `trace_table` explains `rest_before`."""
    problem = plan.problem
    blocks: list[Block] = []
    if len(plan.runways) == 1:
        blocks.append(ClassicOrModern(["INIT. COND:"], group_table(problem)))
    blocks += landing_blocks(plan, rest_before=rest_before)
    claim = "best grouped order" if problem.grouped else "optimal"
    return [*blocks, answer_block(plan, claim + within_words(problem.mps))]


def landing_blocks(plan: Plan, *, rest_before: bool = False, optimal: bool = True) -> list[Block]:
    """Return the trace of each runway, their shares, and the shifts if there is a queue.

    `optimal` is False for a plan that the user gave. `rest_before` applies to one runway only.
    """
    problem = plan.problem
    label = "OPTIMAL" if optimal else "GIVEN"
    blocks: list[Block]
    if len(plan.runways) == 1:
        blocks = [_runway_trace(plan, rest_before=rest_before, optimal=optimal)]
        if rest_before and plan.landings:
            blocks.append(
                Hint("REST is the cost to come before the row's landing, as in Table E.1.")
            )
    else:
        opening, closing = partition_table(plan, label)
        blocks = [opening]
        for number, runway in enumerate(plan.runways, 1):
            blocks += [heading(f"RUNWAY {number}"), trace_table(problem, runway, optimal=optimal)]
        lanes = [f"R{number}" for number in range(1, len(plan.runways) + 1)]
        blocks += [timeline(problem.matrix, lanes, plan.landings), closing]
    if problem.queue is not None:
        blocks.append(shift_table(plan, label))
    return blocks


def _runway_trace(plan: Plan, *, rest_before: bool, optimal: bool) -> Block:
    """Return the table of stages for a plan with one runway. A screen adds a timeline above it."""
    problem = plan.problem
    matrix = problem.matrix
    (runway,) = plan.runways
    table = trace_table(problem, runway, rest_before=rest_before, optimal=optimal)
    behind = f" behind {category_name(matrix, runway.start)}" if runway.start else ""
    title = heading(f"Landing {order_words(matrix, sorted(runway.sequence))}{behind}.")
    # The table, just below, pairs each category's number with its name.
    picture = timeline(matrix, ["R1"], plan.landings, explains_numbers=False)
    return ClassicOrModern(table.classic, [title, picture, *table.modern])


def answer_block(plan: Plan, claim: str) -> ClassicOrModern:
    """Return the sentences that end a result on a screen: the order and both measures.

    `claim`, such as "optimal", is put in brackets after the measure that was minimised.
    """
    problem = plan.problem
    marks = dict.fromkeys(Objective, "")
    if claim:
        marks[problem.objective] = f" ({claim})"
    orders = [
        order_words(problem.matrix, runway.sequence, _MAX_RUNS_SHOWN) for runway in plan.runways
    ]
    last_landing = f"Last landing {plan.llt} s{marks[Objective.LLT]}."
    if len(orders) > 1:
        lines = [f"Runway {number}: {order}." for number, order in enumerate(orders, 1)]
        lines.append(last_landing)
    elif problem.queue is None:
        lines = [f"Landing order: {orders[0]}. {last_landing}"]
    else:
        # The table of shifts, just above, already shows the order.
        lines = [last_landing]
    passengers = sum(problem.passengers[category - 1] for category in plan.order)
    mean = f"; mean delay {plan.tpd / passengers:.0f} s per passenger" if passengers else ""
    lines.append(f"Delay {plan.tpd} passenger-seconds{marks[Objective.TPD]}{mean}.")
    return ClassicOrModern([], [Text(line, "bold green") for line in lines])


def grouping_blocks(plan: Plan, optimum: int | None) -> list[Block]:
    """Return a line that says how much worse a grouped plan is than the optimum, if it is worse.

    `optimum` is the best value without grouping, or None if that problem is too large to solve.
    """
    if optimum is None:
        return [Text("THE PROBLEM IS TOO LARGE TO TELL WHAT GROUPING COSTS", "yellow")]
    loss = f"GROUPING COSTS {plan.value - optimum} MORE THAN THE OPTIMUM OF {optimum}"
    return [Text(loss, "yellow")] if plan.value > optimum else []


def plan_data(plan: Plan) -> dict[str, Any]:
    """Return a plan as JSON. With a queue, the shifts and the FCFS measures are included."""
    data: dict[str, Any] = {
        "objective": plan.problem.objective.key,
        "value": plan.value,
        "llt": plan.llt,
        "tpd": plan.tpd,
        "runways": [
            {
                "start": runway.start,
                "sequence": runway.sequence,
                "times": runway.times,
                "llt": runway.llt,
                "tpd": runway.tpd,
            }
            for runway in plan.runways
        ],
    }
    if plan.problem.queue is not None:
        fcfs = plan_queue(plan.problem)
        data |= {"shifts": plan.shifts, "fcfs": {"llt": fcfs.llt, "tpd": fcfs.tpd}}
    return data


def exported(plan: Plan, data: dict[str, Any], *, with_trace: bool) -> tuple[dict[str, Any], Grid]:
    """Return a plan's JSON and its sheet. The trace joins the JSON, and replaces the sheet."""
    if not with_trace:
        return data, _landings_sheet(plan)
    trace = plan.trace
    return data | {"trace": trace}, records_sheet(trace, TRACE_COLUMNS)


def _landings_sheet(plan: Plan) -> Grid:
    """Return a plan for CSV, with a row for each landing."""
    rows = [[category, runway + 1, time] for time, runway, category in plan.landings]
    for row, shift in zip(rows, plan.shifts, strict=False):
        row.append(shift)
    columns = ["category", "runway", "time"]
    return grid([*columns, "shift"] if plan.shifts else columns, rows)
