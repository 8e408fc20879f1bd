"""The printed tables of the report's Appendix E, above all the *trace*: a row for each stage.

Each table has two forms: the *classic* lines of 1978, and a *modern* table for a screen. The
classic lines are exact to the character, though their columns widen for larger numbers.
`trace.py` computes the trace, and defines its columns.
"""

from collections.abc import Iterable, Sequence

from ...common.files.text import printable
from ...common.matrix import Matrix
from ...common.units import decimal_text, percent_gain
from ...common.views.blocks import (
    Block,
    ClassicOrModern,
    Hint,
    IfItFits,
    Text,
    grid,
    heading,
    spaced,
)
from ...common.views.words import category_name, measure_name, number_and_name
from ..plan import Plan, Runway, plan_queue, runway_value, stages_of
from ..problem import Groups, Objective, Problem, count_planes
from ..trace import END, MEASURES, Stage

_MEASURE_NAMES = [name.upper() for name in MEASURES]
# The least width of each measure's column in the lines of 1978.
_MEASURE_WIDTHS = (4, 3, 4, 6, 7, 7)


def _width(items: Iterable[object], least: int) -> int:
    """Return the width of a column that holds all the items and is at least `least` wide."""
    return max([least, *(len(str(item)) for item in items)])


def _columns(items: Iterable[object], width: int) -> str:
    """Return the items right-aligned in columns, with a space before each."""
    return "".join(f" {item:>{width}}" for item in items)


def _names_key(matrix: Matrix) -> str:
    """Return the key "1 = B747, 2 = B707", or "" if the categories have no names."""
    return ", ".join(f"{number} = {name}" for number, name in enumerate(matrix.names, 1))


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
        labels = [number_and_name(matrix, x) for x in matrix.categories]
        rows = [
            [label, *row, load]
            for label, row, load in zip(labels, matrix.rows, passengers, strict=True)
        ]
        named = grid(["TIME MATRIX", *labels, "PASSENGERS"], rows, "l")
        numbered = ["TIME MATRIX", *map(str, matrix.categories), "PASSENGERS"]
        modern = [IfItFits(named, [named._replace(columns=numbered)])]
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
    line = f"CAT= {spaced(queue)} NUM= {spaced(count_planes(matrix, queue))} MPS= {mps}"
    return ClassicOrModern([line], [Text(line)])


def trace_table(
    problem: Problem, runway: Runway, *, rest_before: bool = False, optimal: bool = True
) -> ClassicOrModern:
    """Return the table of one runway's landings: a START line, then a line for each stage.

    REST is the cost after the stage's landing or, with `rest_before`, before it as in Table E.1.
    `optimal` decides whether the START line calls the total OPT.COST or just COST.
    """
    stages = stages_of(problem, runway)
    value = runway_value(problem, runway)
    if rest_before:
        rests = [value, *(stage.rest for stage in stages)]
        stages = [stage._replace(rest=rest) for stage, rest in zip(stages, rests, strict=False)]
    measures = [list(map(decimal_text, stage.measures)) for stage in stages]
    planes = count_planes(problem.matrix, [stage.follower for stage in stages])
    start_line = (
        f"START FROM CAT. {runway.start} ---{_columns(planes, _width(planes, 2))} "
        f"OBJECTIVE= {problem.objective.value} {'OPT.COST' if optimal else 'COST'}= {value}"
    )
    return ClassicOrModern(
        [start_line, *_classic_stages(planes, stages, measures)],
        [heading(start_line), _modern_stages(problem.matrix, planes, stages, measures)],
    )


def _classic_stages(
    planes: Sequence[int], stages: Sequence[Stage], measures: Sequence[Sequence[str]]
) -> list[str]:
    """Return the lines of 1978 for the stages. `measures` has each stage's measures as text."""
    measure_widths = [
        _width((cells[column] for cells in measures), least)
        for column, least in enumerate(_MEASURE_WIDTHS)
    ]
    stage_width = _width([len(stages)], 2)
    category_width = len(str(len(planes)))
    count_width = _width(planes, 2)
    lines = []
    for stage, cells in zip(stages, measures, strict=True):
        labelled = zip(_MEASURE_NAMES, cells, measure_widths, strict=True)
        lines.append(
            f"STAGE {stage.number:>{stage_width}} FROM {stage.leader:>{category_width}} "
            f"TO {stage.follower or 'END':>{category_width}} "
            f"---{_columns(stage.left, count_width)} "
            + spaced(f"{name}= {cell:>{width}}" for name, cell, width in labelled)
        )
    return lines


def _modern_stages(
    matrix: Matrix,
    planes: Sequence[int],
    stages: Sequence[Stage],
    measures: Sequence[Sequence[str]],
) -> Block:
    """Return the stages as a table, with the categories' names if the screen has room for them."""
    count_width = _width(planes, 1)
    rows = [
        [
            stage.number,
            stage.leader,
            "END" if stage.follower == END else stage.follower,
            _columns(stage.left, count_width).removeprefix(" "),
            *cells,
        ]
        for stage, cells in zip(stages, measures, strict=True)
    ]
    numbered = grid(["STAGE", "FROM", "TO", "LEFT", *_MEASURE_NAMES], rows)
    if not matrix.names:
        return numbered
    labels = {str(x): printable(number_and_name(matrix, x)) for x in matrix.categories}
    named_rows = [
        [number, labels.get(leader, leader), labels.get(follower, follower), *others]
        for number, leader, follower, *others in numbered.rows
    ]
    named = numbered._replace(rows=named_rows, align="rll")
    return IfItFits(named, [numbered, Text(_names_key(matrix), "dim")])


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


def shift_table(plan: Plan, label: str = "OPTIMAL") -> ClassicOrModern:
    """Return the closing table of CPS (Table E.2): the plan against first come, first served.

    `label` says what kind of sequence the plan is.
    """
    problem = plan.problem
    fcfs = plan_queue(problem)
    start = plan.runways[0].start
    size = len(plan.order)
    gains = percent_gain(fcfs.llt, plan.llt), percent_gain(fcfs.tpd, plan.tpd)
    # Each row has a name, an item for each position from 0, a time and a cost.
    rows: list[tuple[str, Sequence[object], object, object]] = [
        ("LANDING ORDER", range(size + 1), "TIME", "COST"),
        ("INITIAL SEQUENCE", [start, *fcfs.order], fcfs.llt, fcfs.tpd),
        (f"{label} SEQUENCE", [start, *plan.order], plan.llt, plan.tpd),
        ("POSITION SHIFTING", [0, *plan.shifts], fcfs.llt - plan.llt, fcfs.tpd - plan.tpd),
        ("PERCENT GAINS", [""] * (size + 1), *gains),
    ]
    item_width = _width((item for _, items, _, _ in rows for item in items), 2)
    time_width = _width((time for _, _, time, _ in rows), 5)
    cost_width = _width((cost for _, _, _, cost in rows), 8)
    mps = f"MPS= {'NONE' if problem.mps is None else problem.mps}"
    lines = [
        f"{name:<18}:{_columns(items, item_width)} {time:>{time_width}} {cost:>{cost_width}}"
        for name, items, time, cost in rows
    ]
    titles, *cells = (
        [name, *(f"{item:>{item_width}}" for item in items), str(time), str(cost)]
        for name, items, time, cost in rows
    )
    # Names would make the report's example too wide for a screen, so a key explains the numbers.
    key = _names_key(problem.matrix)
    title = heading(f"{mps}   ({key})" if key else mps)
    return ClassicOrModern([mps, *lines], [title, grid(titles, cells, "l")])


def partition_table(plan: Plan, label: str = "OPTIMAL") -> tuple[ClassicOrModern, ClassicOrModern]:
    """Return the opening and the closing of DUAL's result (Table E.3): each runway's share.

    On a screen the opening is empty, and the closing has it all, so that it stays in view.
    `label` says what kind of partitioning the plan has.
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
    name = number_and_name if matrix.names else category_name
    table = grid(
        ["RUNWAY", *(name(matrix, x) for x in matrix.categories), "TIME", "COST"],
        ([number, *planes, llt, tpd] for number, planes, llt, tpd in rows),
    )
    return (
        ClassicOrModern([f"{label} PARTITIONING : {shares} {value}"], []),
        ClassicOrModern(totals, [heading(f"{label} PARTITIONING : {value}"), table]),
    )
