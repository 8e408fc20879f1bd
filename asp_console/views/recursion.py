"""The recursion's work, for a student to check by hand."""

from collections.abc import Sequence
from typing import Any

from ..analysis.recursion import Decision, Recursion, State
from ..model.errors import counted
from ..model.exact import decimal_text, plain_number
from ..model.matrix import Matrix
from ..model.problem import Objective
from .blocks import Block, Grid, Text, grid, heading, records_sheet
from .listings import group_table

_STATE_KEYS = ("last", "left", "value", "next")
_CANDIDATE_KEYS = ("stage", "last", "left", "category", "gap", "cost", "value", "total", "best")


def recursion_blocks(recursion: Recursion) -> list[Block]:
    path, blocks = recursion.path(), _introduction(recursion)
    if recursion.whole_table:
        blocks += _table(recursion)
    for decision in path:
        blocks += _stage(recursion, decision)
    return [*blocks, Text(""), Text(_answer(recursion, path), "bold green")]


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
        (
            _state_text(matrix, each.state),
            sum(each.state.left),
            decimal_text(each.value),
            matrix.name(each.winner.category) if each.winner else "-",
        )
        for each in recursion.table()
    ]
    scope = "of the table" if recursion.has_every_state else "that can be reached"
    title = f"V and NEXT, the best category to land next, for every state {scope}"
    return [Text(""), heading(title), grid(["STATE", "STAGE", "V", "NEXT"], rows, "lrrl")]


def _stage(recursion: Recursion, decision: Decision) -> list[Block]:
    matrix, winner = recursion.problem.matrix, decision.winner
    title = f"Stage {sum(decision.state.left)}: V{_state_text(matrix, decision.state)}"
    title += f" = {decimal_text(decision.value)}"
    if recursion.problem.objective is Objective.TPD:
        title += f", with {counted(decision.weight, 'passenger')} waiting"
    rows = [
        (
            matrix.name(each.category),
            *map(decimal_text, (each.gap, each.cost)),
            _state_text(matrix, each.state),
            *map(decimal_text, (each.value, each.total)),
            "best" if each == winner else "tie" if each.total == decision.value else "",
        )
        for each in decision.candidates
    ]
    table = grid(["NEXT", "GAP", "STEP", "LEADS TO", "ITS V", "SUM", ""], rows, "lrrlrrl")
    blocks: list[Block] = [Text(""), heading(title), table]
    if decision.barred:
        names = " or ".join(map(matrix.name, decision.barred))
        blocks.append(Text(f"Not {names}: it would break the MPS."))
    return blocks


def _order(path: Sequence[Decision]) -> list[int]:
    return [decision.winner.category for decision in path if decision.winner]


def _answer(recursion: Recursion, path: Sequence[Decision]) -> str:
    if not path:
        return "No aircraft wait, so V is 0."
    problem, value = recursion.problem, path[0].value
    order = ", ".join(map(problem.matrix.name, _order(path)))
    said = f"The {'groups' if recursion.groups else 'winners'} land in this order: {order}."
    if problem.objective is Objective.LLT:
        return f"{said} The last lands at {value} s."
    return f"{said} The delay is {value} passenger-seconds."


def _state_record(decision: Decision) -> dict[str, Any]:
    return {
        "last": decision.state.last,
        "left": decision.state.left,
        "value": plain_number(decision.value),
        "next": decision.winner.category if decision.winner else None,
    }


def _candidate_records(decision: Decision) -> list[dict[str, Any]]:
    return [
        {
            "category": each.category,
            "gap": plain_number(each.gap),
            "cost": plain_number(each.cost),
            "value": plain_number(each.value),
            "total": plain_number(each.total),
            "best": each == decision.winner,
        }
        for each in decision.candidates
    ]


def recursion_data(recursion: Recursion) -> dict[str, Any]:
    problem, path = recursion.problem, recursion.path()
    order = _order(path)
    data = {
        "objective": problem.objective.name.lower(),
        "value": int(path[0].value) if path else 0,
        "sequence": problem.aircraft_of(order) if recursion.groups else order,
        "stages": [
            {
                "stage": sum(each.state.left),
                **_state_record(each),
                "weight": each.weight,
                "candidates": _candidate_records(each),
            }
            for each in path
        ],
    }
    if groups := recursion.groups:
        data["groups"] = [
            {
                "category": i,
                "passengers": groups.passengers[i - 1],
                "from_start": plain_number(groups.first_gap(problem.starts[0], i)),
                "gaps": [None if i == j else plain_number(groups.gap(i, j)) for j in sorted(order)],
                "to_end": plain_number(groups.gap_to_end(i)),
            }
            for i in sorted(order)
        ]
    if recursion.whole_table:
        data["table"] = list(map(_state_record, recursion.table()))
    return data


def recursion_sheet(data: dict[str, Any]) -> Grid:
    if "table" in data:
        return records_sheet(data["table"], _STATE_KEYS)
    records = [stage | each for stage in data["stages"] for each in stage["candidates"]]
    return records_sheet(records, _CANDIDATE_KEYS)
