"""The output of `explain`: the dynamic program's work, for a student to check by hand.

The same work is given as text and tables, as JSON and as CSV. A state, V and NEXT are defined in
`dp.py`. The stage of a state is the number of aircraft, or groups, that still wait.
"""

from typing import Any

from ...common.errors import counted
from ...common.matrix import Matrix
from ...common.units import decimal_text, plain_number
from ...common.views.blocks import Block, Grid, Text, grid, heading, records_sheet
from ..analysis.recursion import Candidate, Decision, Recursion
from ..dp import State
from ..problem import Objective, Problem
from .listings import group_table

# The columns of the CSV, which has a row for each candidate of each stage.
_CANDIDATE_KEYS = ("stage", "last", "left", "category", "gap", "cost", "value", "total", "best")


def recursion_blocks(recursion: Recursion) -> list[Block]:
    """Return the explanation for a screen: definitions, the table, each stage, and the answer."""
    blocks = _introduction(recursion)
    if recursion.table:
        blocks += _value_table(recursion)
    for decision in recursion.path:
        blocks += _stage_blocks(recursion.problem, decision)
    return [*blocks, Text(""), Text(_answer(recursion), "bold green")]


def _introduction(recursion: Recursion) -> list[Block]:
    """Return the sentences that define a state, its V and the step cost for this problem."""
    matrix = recursion.problem.matrix
    names = ", ".join(map(matrix.name, matrix.categories))
    minimises_time = recursion.problem.objective is Objective.LLT
    if minimises_time:
        measure = "time"
        step_cost = "its gap in seconds"
    else:
        measure = "passenger delay"
        step_cost = "its gap in seconds times the passengers who wait"
    if recursion.groups:
        unit = "group"
        waiting = f"which of the groups {names}"
    else:
        unit = "category"
        waiting = f"how many of {names}"
    boundary = "the last group's gap to END" if recursion.groups and minimises_time else "0"
    return [
        *group_table(recursion.problem),
        Text(
            f"A state is the {unit} that has just landed, then {waiting} still wait. "
            f"Its V is the least {measure} still to come, which is {boundary} once all have landed."
        ),
        Text(
            f"The step cost of a landing is {step_cost}. Add the V of the state that it leads to: "
            "the least sum wins, and of equal sums the first."
        ),
    ]


def _state_text(matrix: Matrix, state: State) -> str:
    """Return a state as users see it, such as "(B707; 1,2,1)"."""
    last = matrix.name(state.L) if state.L else "none"
    return f"({last}; {','.join(map(str, state.k))})"


def _value_table(recursion: Recursion) -> list[Block]:
    """Return the table of V and NEXT that `--all` asks for."""
    matrix = recursion.problem.matrix
    rows = []
    for decision in recursion.table:
        state = decision.state
        best = matrix.name(decision.next) if decision.next else "-"
        rows.append((_state_text(matrix, state), sum(state.k), decimal_text(decision.value), best))
    scope = "of the table" if recursion.has_every_state else "that can be reached"
    title = f"V and NEXT, the best category to land next, for every state {scope}"
    return [Text(""), heading(title), grid(["STATE", "STAGE", "V", "NEXT"], rows, "lrrl")]


def _stage_blocks(problem: Problem, decision: Decision) -> list[Block]:
    """Return one stage: its state, a row per candidate, and the categories that MPS forbids."""
    matrix = problem.matrix
    state = decision.state
    title = f"Stage {sum(state.k)}: V{_state_text(matrix, state)} = {decimal_text(decision.value)}"
    if problem.objective is Objective.TPD:
        title += f", with {counted(decision.weight, 'passenger')} waiting"
    rows = [_candidate_row(matrix, decision, candidate) for candidate in decision.candidates]
    table = grid(["NEXT", "GAP", "STEP", "LEADS TO", "ITS V", "SUM", ""], rows, "lrrlrrl")
    blocks: list[Block] = [Text(""), heading(title), table]

    allowed = {candidate.category for candidate in decision.candidates}
    forbidden = [
        matrix.name(category)
        for category, count in enumerate(state.k, 1)
        if count and category not in allowed
    ]
    if forbidden:
        blocks.append(Text(f"Not {' or '.join(forbidden)}: it would break the MPS."))
    return blocks


def _candidate_row(matrix: Matrix, decision: Decision, candidate: Candidate) -> list[str]:
    if candidate.category == decision.next:
        mark = "best"
    elif candidate.total == decision.value:
        mark = "tie"
    else:
        mark = ""
    return [
        matrix.name(candidate.category),
        decimal_text(candidate.gap),
        decimal_text(candidate.cost),
        _state_text(matrix, decision.state.after(candidate.category)),
        decimal_text(candidate.value),
        decimal_text(candidate.total),
        mark,
    ]


def _answer(recursion: Recursion) -> str:
    """Return the closing sentences, with the optimal order and its cost."""
    if not recursion.path:
        return "No aircraft wait, so V is 0."
    names = ", ".join(map(recursion.problem.matrix.name, recursion.order))
    order = f"The {'groups' if recursion.groups else 'aircraft'} land in this order: {names}."
    if recursion.problem.objective is Objective.LLT:
        return f"{order} The last lands at {recursion.value} s."
    return f"{order} The delay is {recursion.value} passenger-seconds."


def _state_record(decision: Decision) -> dict[str, Any]:
    """Return a state with its V and NEXT, as JSON."""
    return {
        "last": decision.state.L,
        "left": decision.state.k,
        "value": plain_number(decision.value),
        "next": decision.next or None,
    }


def _stage_record(decision: Decision) -> dict[str, Any]:
    """Return a stage with its state and its candidates, as JSON."""
    candidates = []
    for candidate in decision.candidates:
        numbers = {key: plain_number(number) for key, number in candidate._asdict().items()}
        candidates.append({**numbers, "best": candidate.category == decision.next})
    return {
        "stage": sum(decision.state.k),
        **_state_record(decision),
        "weight": decision.weight,
        "candidates": candidates,
    }


def recursion_data(recursion: Recursion) -> dict[str, Any]:
    """Return the explanation as JSON. Python's `explain` returns the same dictionary."""
    problem = recursion.problem
    groups = recursion.groups
    data: dict[str, Any] = {
        "objective": problem.objective.key,
        "value": recursion.value,
        "sequence": problem.aircraft_of(recursion.order) if groups else recursion.order,
        "stages": [_stage_record(decision) for decision in recursion.path],
    }
    if groups:
        present = problem.present
        data["groups"] = [
            {
                "category": i,
                "passengers": groups.passengers[i - 1],
                "from_start": plain_number(groups.from_start(i)),
                "gaps": [None if i == j else plain_number(groups.gap(i, j)) for j in present],
                "to_end": plain_number(groups.to_end[i]),
            }
            for i in present
        ]
    if recursion.table:
        data["table"] = [_state_record(decision) for decision in recursion.table]
    return data


def recursion_sheet(recursion: Recursion) -> Grid:
    """Return the explanation for CSV: the table if it was asked for, or else the candidates."""
    if recursion.table:
        return records_sheet([_state_record(decision) for decision in recursion.table])
    stages = [_stage_record(decision) for decision in recursion.path]
    records = [stage | candidate for stage in stages for candidate in stage["candidates"]]
    return records_sheet(records, _CANDIDATE_KEYS)
