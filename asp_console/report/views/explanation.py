"""The output of `explain`: the dynamic program's work, for a student to check by hand.

The same work is given as text and tables, as JSON and as CSV. A state, V and NEXT are defined in
`dp.py`. The stage of a state is the number of aircraft, or groups, that still wait. A
partition shares the aircraft between two runways, and MPS is the maximum position shift.
"""

from decimal import Decimal
from typing import Any

from ...common.errors import counted
from ...common.matrix import Matrix
from ...common.units import decimal_text, plain_number
from ...common.views.blocks import Block, Grid, Text, grid, heading, records_sheet
from ...common.views.words import category_name
from ..analysis.recursion import Candidate, Decision, Recursion, RuledOut, RunwayPath
from ..dp import Counts, Partition, State
from ..problem import Objective, Problem
from .listings import group_table

# The columns of the CSV, which has a row for each candidate of each stage.
_CANDIDATE_KEYS = ("stage", "last", "left", "category", "gap", "cost", "value", "total", "best")
# A count from this size on is written as a power of ten.
_LARGE_COUNT = 10**15
# Most readers of JSON cannot hold a larger number than this.
_MAX_JSON_NUMBER = 10**308


def recursion_blocks(recursion: Recursion) -> list[Block]:
    """Return the explanation as text: definitions, tables, each stage, the counts, the answer."""
    blocks = _introduction(recursion)
    if recursion.table:
        blocks += _value_table(recursion)
    if recursion.chosen:
        blocks += _partition_blocks(recursion, recursion.chosen)
    for number, path in enumerate(recursion.paths, 1):
        label = f"Runway {number}, stage" if recursion.chosen else "Stage"
        for decision in path.decisions:
            blocks += _stage_blocks(recursion.problem, decision, label)
    answer = [Text(line, "bold green") for line in _answer(recursion)]
    return [*blocks, Text(""), Text(_effort_text(recursion)), Text(""), *answer]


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
    return f"({last}; {_counts_text(state.k)})"


def _counts_text(counts: Counts) -> str:
    return ",".join(map(str, counts))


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


def _partition_blocks(recursion: Recursion, chosen: Partition) -> list[Block]:
    """Return the table of section 6.1, and the partition that is chosen from it."""
    problem = recursion.problem
    if problem.objective is Objective.LLT:
        column = "MAX"
        combination = "larger"
    else:
        column = "SUM"
        combination = "sum"
    rows = []
    for partition in recursion.partitions:
        state_1, state_2 = (_state_text(problem.matrix, start) for start in partition.starts)
        value_1, value_2 = partition.U
        mark = _mark(is_best=partition == chosen, is_as_good=partition.M == chosen.M)
        rows.append((state_1, value_1, state_2, value_2, partition.M, mark))
    share_1, share_2 = (_counts_text(start.k) for start in chosen.starts)
    return [
        Text(
            "A partition shares the aircraft between the runways, which gives each a first state. "
            f"Its value is the {combination} of their two V: equation (6.1)."
        ),
        Text(""),
        heading("Every partition of the aircraft"),
        grid(["RUNWAY 1", "ITS V", "RUNWAY 2", "ITS V", column, ""], rows, "lrlrrl"),
        Text(
            f"The chosen partition is the first with the least value, {chosen.M}: "
            f"runway 1 lands ({share_1}) and runway 2 lands ({share_2})."
        ),
    ]


def _stage_blocks(problem: Problem, decision: Decision, label: str) -> list[Block]:
    """Return one stage: its state, a row per candidate, and the landings that MPS forbids."""
    matrix = problem.matrix
    state = decision.state
    value = decimal_text(decision.value)
    title = f"{label} {sum(state.k)}: V{_state_text(matrix, state)} = {value}"
    if problem.objective is Objective.TPD:
        title += f", with {counted(decision.weight, 'passenger')} waiting"
    rows = [_candidate_row(matrix, decision, candidate) for candidate in decision.candidates]
    table = grid(["NEXT", "GAP", "STEP", "LEADS TO", "ITS V", "SUM", ""], rows, "lrrlrrl")
    reasons = [Text(_reason(matrix, landing)) for landing in decision.ruled_out]
    return [Text(""), heading(title), table, *reasons]


def _reason(matrix: Matrix, landing: RuledOut) -> str:
    """Say why MPS forbids a landing."""
    name = category_name(matrix, landing.aircraft.category)
    if not landing.stranded:
        queued = landing.aircraft.queue_position
        return (
            f"{name} fails test (5.1): number {queued} in the queue would land as number "
            f"{landing.landing_position}, {counted(queued - landing.landing_position, 'place')} "
            "early."
        )
    stranded = category_name(matrix, landing.stranded.category)
    return (
        f"{name} passes test (5.1), but no feasible state follows: it would strand {stranded}, "
        f"number {landing.stranded.queue_position} in the queue, which must land by number "
        f"{landing.landing_position}."
    )


def _mark(*, is_best: bool, is_as_good: bool) -> str:
    """Return the word that marks a table's chosen row, and the rows that tie with it."""
    if is_best:
        return "best"
    return "tie" if is_as_good else ""


def _candidate_row(matrix: Matrix, decision: Decision, candidate: Candidate) -> list[str]:
    is_best = candidate.category == decision.next
    mark = _mark(is_best=is_best, is_as_good=candidate.total == decision.value)
    return [
        matrix.name(candidate.category),
        decimal_text(candidate.gap),
        decimal_text(candidate.cost),
        _state_text(matrix, decision.state.after(candidate.category)),
        decimal_text(candidate.value),
        decimal_text(candidate.total),
        mark,
    ]


def _effort_text(recursion: Recursion) -> str:
    """Return the sentences that compare the number of states with the number of orders."""
    effort = recursion.effort()
    sentences = [f"States in the whole table (the report's C): {_count_text(effort.states)}."]
    if effort.reachable is None:
        sentences.append("All are feasible, since there is no MPS.")
    else:
        feasible = "too many to count" if effort.feasible is None else _count_text(effort.feasible)
        sentences.append(f"Feasible within MPS {recursion.problem.mps}: {feasible}.")
        sentences.append(f"Reachable from the start: {effort.reachable:,}.")
    sentences.append(f"Distinct orders that enumeration would try: {_count_text(effort.orders)}.")
    return " ".join(sentences)


def _count_text(count: int) -> str:
    """Format a count of any size, as "630,630" or "about 5.6 x 10^40"."""
    if count < _LARGE_COUNT:
        return f"{count:,}"
    return f"about {Decimal(count):.1e}".replace("e+", " x 10^")


def _answer(recursion: Recursion) -> list[str]:
    """Return the closing lines, with the optimal order and its cost."""
    problem = recursion.problem
    if not any(problem.planes):
        return ["No aircraft wait, so V is 0."]
    if problem.objective is Objective.LLT:
        cost = f"The last lands at {recursion.value} s."
    else:
        cost = f"The delay is {recursion.value} passenger-seconds."
    orders = [", ".join(map(problem.matrix.name, path.order)) for path in recursion.paths]
    if recursion.chosen:
        lines = [f"Runway {n}: {order or 'no aircraft'}." for n, order in enumerate(orders, 1)]
        return [*lines, cost]
    units = "groups" if recursion.groups else "aircraft"
    return [f"The {units} land in this order: {orders[0]}. {cost}"]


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
        "ruled_out": [_ruled_out_record(landing) for landing in decision.ruled_out],
    }


def _ruled_out_record(landing: RuledOut) -> dict[str, Any]:
    """Return a landing that MPS forbids, as JSON."""
    return {
        **landing.aircraft._asdict(),
        "landing_position": landing.landing_position,
        "stranded": landing.stranded._asdict() if landing.stranded else None,
    }


def _path_record(problem: Problem, path: RunwayPath) -> dict[str, Any]:
    """Return one runway's value, landing order and stages, as JSON."""
    return {
        "value": path.value,
        "sequence": problem.aircraft_of(path.order) if problem.grouped else path.order,
        "stages": [_stage_record(decision) for decision in path.decisions],
    }


def _partition_records(recursion: Recursion) -> list[dict[str, Any]]:
    """Return the table of section 6.1, as JSON."""
    return [
        {
            "planes_1": partition.starts[0].k,
            "value_1": partition.U[0],
            "planes_2": partition.starts[1].k,
            "value_2": partition.U[1],
            "value": partition.M,
            "best": partition == recursion.chosen,
        }
        for partition in recursion.partitions
    ]


def recursion_data(recursion: Recursion) -> dict[str, Any]:
    """Return the explanation as JSON. Python's `explain` returns the same dictionary."""
    problem = recursion.problem
    groups = recursion.groups
    data: dict[str, Any] = {"objective": problem.objective.key, "value": recursion.value}
    if recursion.chosen:
        data["partitions"] = _partition_records(recursion)
        data["runways"] = [
            {"start": path.start.L, **_path_record(problem, path)} for path in recursion.paths
        ]
    else:
        data |= _path_record(problem, recursion.paths[0])
    effort = recursion.effort()
    data["states"] = {"all": effort.states, "feasible": effort.feasible}
    if effort.reachable is not None:
        data["states"]["reachable"] = effort.reachable
    data["orders"] = effort.orders if effort.orders <= _MAX_JSON_NUMBER else None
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
    """Return the explanation for CSV: the table if asked for, else partitions or candidates."""
    if recursion.table:
        return records_sheet([_state_record(decision) for decision in recursion.table])
    if recursion.chosen:
        return records_sheet(_partition_records(recursion))
    stages = [_stage_record(decision) for decision in recursion.paths[0].decisions]
    records = [stage | candidate for stage in stages for candidate in stage["candidates"]]
    return records_sheet(records, _CANDIDATE_KEYS)
