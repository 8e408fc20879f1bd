"""The printed tables of the report's Appendix E, above all the *trace*: a row for each stage.

Each table has two forms: the *classic* lines of 1978, and a *modern* table for a screen. The
classic lines are exact to the character, though their columns widen for larger numbers.

A *stage* is one landing, and is numbered by the aircraft that wait before it. Its measures are:

    PASS   the passengers who wait before the landing
    TIME   the seconds since the landing before
    SUBT1  the running total of TIME
    COST   PASS times TIME
    SUBT2  the running total of COST
    REST   the part of the objective value that is still to come
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise, starmap
from operator import mul, sub
from typing import NamedTuple

from ...common.matrix import Matrix
from ...common.units import Exact, decimal_text, percent_gain
from ...common.views.blocks import Block, ClassicOrModern, Hint, Text, grid, heading, spaced
from ...common.views.words import category_name, measure_name
from ..plan import Plan, Runway, plan_queue
from ..problem import Groups, Objective, Problem, count_planes

# With grouping, the last stage leads to END: the last landing of the last group.
_END = 0
# The printed name of each measure of a stage, and the least width of its column.
_MEASURES = {"PASS": 4, "TIME": 3, "SUBT1": 4, "COST": 6, "SUBT2": 7, "REST": 7}


def _width(items: Iterable[object], least: int) -> int:
    """Return the width of a column that holds all the items and is at least `least` wide."""
    return max([least, *(len(str(item)) for item in items)])


def _columns(items: Iterable[object], width: int) -> str:
    """Return the items right-aligned in columns, with a space before each."""
    return "".join(f" {item:>{width}}" for item in items)


def data_echo(matrix: Matrix, passengers: Sequence[int], objective: Objective) -> ClassicOrModern:
    """Return the matrix, passengers and objective, as a program echoes them."""
    width = _width(map(max, matrix.rows), 3)
    lines = [
        "TIME MATRIX",
        *(_columns(row, width) for row in matrix.rows),
        "PASSENGERS :" + _columns(passengers, 3),
    ]
    modern: list[Block]
    if matrix.names:
        rows = zip(matrix.names, matrix.rows, passengers, strict=True)
        columns = ["TIME MATRIX", *matrix.names, "PASSENGERS"]
        modern = [grid(columns, ([name, *row, load] for name, row, load in rows), "l")]
    else:
        modern = [Text(line) for line in lines]
    if not matrix.usual_passengers and set(passengers) == {1}:
        modern.append(
            Hint("This matrix has no passengers of its own: each aircraft counts as one.")
        )
    objective_line = f"OBJECTIVE= {objective.value}"
    modern.append(Text(f"{objective_line} ({measure_name(objective)})"))
    return ClassicOrModern([*lines, objective_line], modern)


def queue_echo(matrix: Matrix, queue: Sequence[int], mps: int | None) -> ClassicOrModern:
    """Return the line in which CPS repeats the queue, its aircraft per category, and the MPS."""
    ending = f"NUM= {spaced(count_planes(matrix, queue))} MPS= {mps}"
    names = spaced(map(matrix.name, queue))
    return ClassicOrModern([f"CAT= {spaced(queue)} {ending}"], [Text(f"CAT= {names} {ending}")])


class _Stages(NamedTuple):
    """The stages of one runway. With grouping, a stage lands a whole group.

    Attributes:
        followers: The category that lands at each stage, or `_END`.
        gaps: The seconds that each stage takes.
        loads: For each category, the passengers that one stage lands.
    """

    followers: Sequence[int]
    gaps: Sequence[Exact]
    loads: Sequence[int]


def _stages(problem: Problem, runway: Runway) -> _Stages:
    if not (problem.grouped and runway.sequence):
        gaps = [after - before for before, after in pairwise([0, *runway.times])]
        return _Stages(runway.sequence, gaps, problem.passengers)
    # Appendix D: each group lands as one aircraft, and a last stage leads to END.
    groups = Groups(problem)
    order = list(dict.fromkeys(runway.sequence))
    between = starmap(groups.gap, pairwise(order))
    group_gaps = [groups.from_start(order[0]), *between, groups.to_end[order[-1]]]
    return _Stages([*order, _END], group_gaps, groups.passengers)


def _measures(stages: _Stages, objective: Objective, rest_before: bool) -> list[list[str]]:
    """Return the measures of each stage as text, in the order of `_MEASURES`."""
    landing = [0 if x == _END else stages.loads[x - 1] for x in stages.followers]
    waiting = list(accumulate(landing, sub, initial=sum(landing)))
    costs = list(map(mul, waiting, stages.gaps))
    steps = stages.gaps if objective is Objective.LLT else costs
    rests = list(accumulate(steps, sub, initial=sum(steps)))
    if not rest_before:
        rests = rests[1:]
    columns = waiting, stages.gaps, accumulate(stages.gaps), costs, accumulate(costs), rests
    return [list(map(decimal_text, stage)) for stage in zip(*columns, strict=False)]


def trace_table(
    problem: Problem, runway: Runway, *, rest_before: bool = False, optimal: bool = True
) -> ClassicOrModern:
    """Return the table of one runway's landings: a START line, then a line for each stage.

    REST is the cost after the stage's landing or, with `rest_before`, before it as in Table E.1.
    `optimal` decides whether the START line calls the total OPT.COST or just COST.
    """
    matrix = problem.matrix
    stages = _stages(problem, runway)
    planes = count_planes(matrix, stages.followers)
    value = runway.llt if problem.objective is Objective.LLT else runway.tpd
    measures = _measures(stages, problem.objective, rest_before)

    measure_widths = [
        _width((stage[column] for stage in measures), least)
        for column, least in enumerate(_MEASURES.values())
    ]
    stage_width = _width([len(stages.followers)], 2)
    category_width = len(str(matrix.size))
    classic_count_width = _width(planes, 2)
    modern_count_width = _width(planes, 1)

    start_line = (
        f"START FROM CAT. {runway.start} ---{_columns(planes, classic_count_width)} "
        f"OBJECTIVE= {problem.objective.value} {'OPT.COST' if optimal else 'COST'}= {value}"
    )
    lines = [start_line]
    rows = []
    left = list(planes)
    pairs = pairwise([runway.start, *stages.followers])
    for (leader, follower), cells in zip(pairs, measures, strict=True):
        stage = sum(left)
        if follower != _END:
            left[follower - 1] -= 1
        labelled = zip(_MEASURES, cells, measure_widths, strict=True)
        lines.append(
            f"STAGE {stage:>{stage_width}} FROM {leader:>{category_width}} "
            f"TO {follower or 'END':>{category_width}} ---{_columns(left, classic_count_width)} "
            + spaced(f"{name}= {cell:>{width}}" for name, cell, width in labelled)
        )
        leader_name = matrix.name(leader) if leader else 0
        follower_name = "END" if follower == _END else matrix.name(follower)
        counts = _columns(left, modern_count_width).removeprefix(" ")
        rows.append([stage, leader_name, follower_name, counts, *cells])
    table = grid(["STAGE", "FROM", "TO", "LEFT", *_MEASURES], rows)
    return ClassicOrModern(lines, [heading(start_line), table])


def group_table(problem: Problem) -> list[Block]:
    """Return the separations T(I,J) between groups (Appendix D), or nothing without grouping.

    The first row has the report's T', the seconds from the zeroth landing to each group.
    """
    name = problem.matrix.name
    start = problem.starts[0]
    present = problem.present
    if not (problem.grouped and present):
        return []
    groups = Groups(problem)
    start_name = name(start) if start else "none"
    from_start = [decimal_text(groups.from_start(j)) for j in present]
    rows: list[list[object]] = [[f"START ({start_name})", *from_start, "", ""]]
    for i in present:
        gaps = ["-" if i == j else decimal_text(groups.gap(i, j)) for j in present]
        to_end = decimal_text(groups.to_end[i])
        load = groups.passengers[i - 1]
        rows.append([f"{problem.planes[i - 1]} x {name(i)}", *gaps, to_end, load])
    return [
        Text(
            "Each group lands as one aircraft, at the middle of its landings. The seconds between "
            "two are T(I,J) = t(i,j) + (n_i - 1) t(i,i) / 2 + (n_j - 1) t(j,j) / 2 (Appendix D)."
        ),
        grid(["T(I,J)", *map(name, present), "END", "PASSENGERS"], rows, "l"),
    ]


def shift_table(plan: Plan) -> ClassicOrModern:
    """Return the closing table of CPS (Table E.2): the plan against first come, first served."""
    problem = plan.problem
    fcfs = plan_queue(problem)
    start = plan.runways[0].start
    size = len(plan.order)
    gains = percent_gain(fcfs.llt, plan.llt), percent_gain(fcfs.tpd, plan.tpd)
    # Each row has a label, an item for each position from 0, a time and a cost.
    rows: list[tuple[str, Sequence[object], object, object]] = [
        ("LANDING ORDER", range(size + 1), "TIME", "COST"),
        ("INITIAL SEQUENCE", [start, *fcfs.order], fcfs.llt, fcfs.tpd),
        ("OPTIMAL SEQUENCE", [start, *plan.order], plan.llt, plan.tpd),
        ("POSITION SHIFTING", [0, *plan.shifts], fcfs.llt - plan.llt, fcfs.tpd - plan.tpd),
        ("PERCENT GAINS", [""] * (size + 1), *gains),
    ]
    item_width = _width((item for _, items, _, _ in rows for item in items), 2)
    time_width = _width((time for _, _, time, _ in rows), 5)
    cost_width = _width((cost for _, _, _, cost in rows), 8)
    mps = f"MPS= {'NONE' if problem.mps is None else problem.mps}"
    lines = [
        f"{label:<18}:{_columns(items, item_width)} {time:>{time_width}} {cost:>{cost_width}}"
        for label, items, time, cost in rows
    ]
    titles, *cells = (
        [label, *(f"{item:>{item_width}}" for item in items), str(time), str(cost)]
        for label, items, time, cost in rows
    )
    # Names would make the report's example too wide for a screen, so a key explains the numbers.
    key = ", ".join(f"{x} = {name}" for x, name in enumerate(problem.matrix.names, 1))
    title = heading(f"{mps}   ({key})" if key else mps)
    return ClassicOrModern([mps, *lines], [title, grid(titles, cells, "l")])


def partition_table(plan: Plan) -> tuple[ClassicOrModern, ClassicOrModern]:
    """Return the opening and the closing of DUAL's result (Table E.3): each runway's share.

    On a screen the opening is empty, and the closing has it all, so that it stays in view.
    """
    matrix = plan.problem.matrix
    criterion = "MINMAX" if plan.problem.objective is Objective.LLT else "MINSUM"
    value = f"{criterion}= {plan.value}"
    rows = [
        (number, count_planes(matrix, runway.sequence), runway.llt, runway.tpd)
        for number, runway in enumerate(plan.runways, 1)
    ]
    shares = spaced(f"RUNWAY {number} :{_columns(planes, 2)}" for number, planes, _, _ in rows)
    totals = [f"RUNWAY {number}: TIME= {llt} COST= {tpd}" for number, _, llt, tpd in rows]
    table = grid(
        ["RUNWAY", *(category_name(matrix, x) for x in matrix.categories), "TIME", "COST"],
        ([number, *planes, llt, tpd] for number, planes, llt, tpd in rows),
    )
    return (
        ClassicOrModern([f"OPTIMAL PARTITIONING : {shares} {value}"], []),
        ClassicOrModern(totals, [heading(f"OPTIMAL PARTITIONING : {value}"), table]),
    )
