"""The recursion's work, for a student to check by hand."""

from typing import Any

from ...common.errors import counted
from ...common.matrix import Matrix
from ...common.units import decimal_text, plain_number
from ...common.views.blocks import Block, Grid, Text, grid, heading, records_sheet
from ..analysis.recursion import Decision, Recursion, State
from ..problem import Objective, Problem
from .listings import group_table

_CANDIDATE_KEYS = ("stage", "last", "left", "category", "gap", "cost", "value", "total", "best")


def recursion_blocks(recursion: Recursion) -> list[Block]:
    blocks = _introduction(recursion)
    if recursion.table:
        blocks += _table(recursion)
    for decision in recursion.path:
        blocks += _stage(recursion.problem, decision)
    return [*blocks, Text(""), Text(_answer(recursion), "bold green")]


def _introduction(recursion: Recursion) -> list[Block]:
    matrix = recursion.problem.matrix
    names = ", ".join(map(matrix.name, matrix.categories))
    by_time = recursion.problem.objective is Objective.LLT
    value = "time" if by_time else "passenger delay"
    cost = "its gap in seconds" + ("" if by_time else " times the passengers who wait")
    kind, waiting, last_value = "category", f"how many of {names}", "0"
    if recursion.groups:
        kind, waiting = "group", f"which of the groups {names}"
        last_value = "the last group's gap to END" if by_time else "0"
    return [
        *group_table(recursion.problem),
        Text(
            f"A state is the {kind} that has just landed, then {waiting} still wait. "
            f"Its V is the least {value} still to come, which is {last_value} once all have landed."
        ),
        Text(
            f"The step cost of a landing is {cost}. Add the V of the state that it leads to: the "
            "least sum wins, and of equal sums the first."
        ),
    ]


def _state_text(matrix: Matrix, state: State) -> str:
    last = matrix.name(state.last) if state.last else "none"
    return f"({last}; {','.join(map(str, state.left))})"


def _table(recursion: Recursion) -> list[Block]:
    matrix = recursion.problem.matrix
    rows = [
        (_state_text(matrix, state), sum(state.left), decimal_text(v), matrix.name(x) if x else "-")
        for state, v, x, *_ in recursion.table
    ]
    scope = "of the table" if recursion.has_every_state else "that can be reached"
    title = f"V and NEXT, the best category to land next, for every state {scope}"
    return [Text(""), heading(title), grid(["STATE", "STAGE", "V", "NEXT"], rows, "lrrl")]


def _stage(problem: Problem, decision: Decision) -> list[Block]:
    matrix, state = problem.matrix, decision.state
    title = f"Stage {sum(state.left)}: V{_state_text(matrix, state)}"
    title += f" = {decimal_text(decision.value)}"
    if problem.objective is Objective.TPD:
        title += f", with {counted(decision.weight, 'passenger')} waiting"
    rows = {}
    for each in decision.candidates:
        x, (gap, cost, value, total) = each.category, map(decimal_text, each[1:])
        mark = "best" if x == decision.next else "tie" if each.total == decision.value else ""
        rows[x] = matrix.name(x), gap, cost, _state_text(matrix, state.after(x)), value, total, mark
    table = grid(["NEXT", "GAP", "STEP", "LEADS TO", "ITS V", "SUM", ""], rows.values(), "lrrlrrl")
    blocks: list[Block] = [Text(""), heading(title), table]
    if barred := [matrix.name(x) for x in state.waiting if x not in rows]:
        blocks.append(Text(f"Not {' or '.join(barred)}: it would break the MPS."))
    return blocks


def _answer(recursion: Recursion) -> str:
    if not recursion.path:
        return "No aircraft wait, so V is 0."
    order = ", ".join(map(recursion.problem.matrix.name, recursion.order))
    said = f"The {'groups' if recursion.groups else 'winners'} land in this order: {order}."
    if recursion.problem.objective is Objective.LLT:
        return f"{said} The last lands at {recursion.value} s."
    return f"{said} The delay is {recursion.value} passenger-seconds."


def _state_record(decision: Decision) -> dict[str, Any]:
    value = plain_number(decision.value)
    return decision.state._asdict() | {"value": value, "next": decision.next or None}


def _stage_record(decision: Decision) -> dict[str, Any]:
    candidates = [
        {key: plain_number(number) for key, number in each._asdict().items()}
        | {"best": each.category == decision.next}
        for each in decision.candidates
    ]
    own = {"weight": decision.weight, "candidates": candidates}
    return {"stage": sum(decision.state.left), **_state_record(decision), **own}


def recursion_data(recursion: Recursion) -> dict[str, Any]:
    problem, order = recursion.problem, recursion.order
    data: dict[str, Any] = {
        "objective": problem.objective.key,
        "value": recursion.value,
        "sequence": problem.aircraft_of(order) if recursion.groups else order,
        "stages": list(map(_stage_record, recursion.path)),
    }
    if groups := recursion.groups:
        data["groups"] = [
            {
                "category": i,
                "passengers": groups.passengers[i - 1],
                "from_start": plain_number(groups.from_start(i)),
                "gaps": [None if i == j else plain_number(groups.gap(i, j)) for j in sorted(order)],
                "to_end": plain_number(groups.to_end[i]),
            }
            for i in sorted(order)
        ]
    if recursion.table:
        data["table"] = list(map(_state_record, recursion.table))
    return data


def recursion_sheet(recursion: Recursion) -> Grid:
    if recursion.table:
        return records_sheet(list(map(_state_record, recursion.table)))
    stages = map(_stage_record, recursion.path)
    records = [stage | each for stage in stages for each in stage["candidates"]]
    return records_sheet(records, _CANDIDATE_KEYS)
