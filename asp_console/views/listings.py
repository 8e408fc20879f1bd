"""The tables of Appendix E. Each is built once, and set twice: as in 1978, and for a screen.

The lines of 1978 are exact to the character. Their columns widen for larger numbers.
"""

from collections.abc import Iterable, Sequence

from ..model.equivalence import Groups
from ..model.exact import decimal_text
from ..model.matrix import Matrix
from ..model.plan import Plan, percent_gain, plan_queue
from ..model.problem import Objective, Problem, count_planes
from ..model.trace import END, Trace
from .blocks import Block, ClassicOrModern, Hint, Text, grid, heading, spaced
from .words import category_name, measure_name

# The printed name of each measure of a stage, and its least width.
_MEASURES = {"PASS": 4, "TIME": 3, "SUBT1": 4, "COST": 6, "SUBT2": 7, "REST": 7}


def _width(items: Iterable[object], least: int) -> int:
    return max([least, *(len(str(item)) for item in items)])


def _columns(items: Iterable[object], width: int) -> str:
    return "".join(f" {item:>{width}}" for item in items)


def data_echo(matrix: Matrix, passengers: Sequence[int], objective: Objective) -> ClassicOrModern:
    width = _width(map(max, matrix.rows), 3)
    lines = [
        "TIME MATRIX",
        *(_columns(row, width) for row in matrix.rows),
        "PASSENGERS :" + _columns(passengers, 3),
    ]
    modern: list[Block] = list(map(Text, lines))
    if matrix.names:
        rows = zip(matrix.names, matrix.rows, passengers, strict=True)
        columns = ["TIME MATRIX", *matrix.names, "PASSENGERS"]
        modern = [grid(columns, ([name, *row, load] for name, row, load in rows), "l")]
    if not matrix.usual_passengers and set(passengers) == {1}:
        modern.append(
            Hint("This matrix has no passengers of its own: each aircraft counts as one.")
        )
    last = f"OBJECTIVE= {objective.value}"
    return ClassicOrModern([*lines, last], [*modern, Text(f"{last} ({measure_name(objective)})")])


def queue_echo(matrix: Matrix, queue: Sequence[int], mps: int | None) -> ClassicOrModern:
    rest = f"NUM= {spaced(count_planes(matrix, queue))} MPS= {mps}"
    named = spaced(map(matrix.name, queue))
    return ClassicOrModern([f"CAT= {spaced(queue)} {rest}"], [Text(f"CAT= {named} {rest}")])


def stage_table(matrix: Matrix, trace: Trace, rest_before: bool, optimal: bool) -> ClassicOrModern:
    """Table E.1 alone shows REST as it stands before the landing."""
    rests = [stage.rest for stage in trace.stages]
    measures = [
        list(map(decimal_text, (s.waiting, s.time, s.elapsed, s.cost, s.delay, rest)))
        for s, rest in zip(trace.stages, [trace.value] * rest_before + rests, strict=False)
    ]
    widths = [_width((m[n] for m in measures), least) for n, least in enumerate(_MEASURES.values())]
    number, count = _width([len(trace.stages)], 2), _width(trace.planes, 2)
    category, digits = len(str(matrix.size)), _width(trace.planes, 1)
    start = (
        f"START FROM CAT. {trace.start} ---{_columns(trace.planes, count)} "
        f"OBJECTIVE= {trace.objective.value} {'OPT.COST' if optimal else 'COST'}= {trace.value}"
    )
    lines, rows = [start], []
    for stage, cells in zip(trace.stages, measures, strict=True):
        lines.append(
            f"STAGE {stage.number:>{number}} FROM {stage.leader:>{category}} "
            f"TO {'END' if stage.follower == END else stage.follower:>{category}} "
            f"---{_columns(stage.left, count)} "
            + spaced(f"{n}= {c:>{w}}" for n, c, w in zip(_MEASURES, cells, widths, strict=True))
        )
        leader = matrix.name(stage.leader) if stage.leader else 0
        follower = "END" if stage.follower == END else matrix.name(stage.follower)
        rows.append([stage.number, leader, follower, _columns(stage.left, digits)[1:], *cells])
    table = grid(["STAGE", "FROM", "TO", "LEFT", *_MEASURES], rows)
    return ClassicOrModern(lines, [heading(start), table])


def group_table(problem: Problem) -> list[Block]:
    """Appendix D's matrix T(I,J), with T' as its first row; nothing without grouping."""
    name, start = problem.matrix.name, problem.starts[0]
    present = [x for x in problem.matrix.categories if problem.planes[x - 1]]
    if not (problem.grouped and present):
        return []
    groups = Groups(problem)
    first = [decimal_text(groups.first_gap(start, j)) for j in present]
    rows = [[f"START ({name(start) if start else 'none'})", *first, "", ""]]
    for i in present:
        gaps = ["-" if i == j else decimal_text(groups.gap(i, j)) for j in present]
        end, load = decimal_text(groups.gap_to_end(i)), str(groups.passengers[i - 1])
        rows.append([f"{problem.planes[i - 1]} x {name(i)}", *gaps, end, load])
    return [
        Text(
            "Each group lands as one aircraft, at the middle of its landings. The seconds between "
            "two are T(I,J) = t(i,j) + (n_i - 1) t(i,i) / 2 + (n_j - 1) t(j,j) / 2 (Appendix D)."
        ),
        grid(["T(I,J)", *map(name, present), "END", "PASSENGERS"], rows, "l"),
    ]


def shift_table(plan: Plan) -> ClassicOrModern:
    """What closes Table E.2: the plan against first come, first served."""
    problem, fcfs = plan.problem, plan_queue(plan.problem)
    start, size = plan.runways[0].start, len(plan.order)
    gains = percent_gain(fcfs.llt, plan.llt), percent_gain(fcfs.tpd, plan.tpd)
    rows: list[tuple[str, Sequence[object], object, object]] = [
        ("LANDING ORDER", range(size + 1), "TIME", "COST"),
        ("INITIAL SEQUENCE", [start, *fcfs.order], fcfs.llt, fcfs.tpd),
        ("OPTIMAL SEQUENCE", [start, *plan.order], plan.llt, plan.tpd),
        ("POSITION SHIFTING", [0, *plan.shifts], fcfs.llt - plan.llt, fcfs.tpd - plan.tpd),
        ("PERCENT GAINS", [""] * (size + 1), *gains),
    ]
    width = _width((item for row in rows for item in row[1]), 2)
    time, cost = _width((row[2] for row in rows), 5), _width((row[3] for row in rows), 8)
    mps = f"MPS= {'NONE' if problem.mps is None else problem.mps}"
    lines = [
        f"{name:<18}:{_columns(items, width)} {llt:>{time}} {tpd:>{cost}}"
        for name, items, llt, tpd in rows
    ]
    titles, *cells = (
        [name, *(f"{item:>{width}}" for item in items), str(llt), str(tpd)]
        for name, items, llt, tpd in rows
    )
    # Names in place of the categories' numbers would make the example too wide.
    key = ", ".join(f"{x} = {name}" for x, name in enumerate(problem.matrix.names, 1))
    title = heading(f"{mps}   ({key})" if key else mps)
    return ClassicOrModern([mps, *lines], [title, grid(titles, cells, "l")])


def partition_table(plan: Plan) -> tuple[ClassicOrModern, ClassicOrModern]:
    """What opens and what closes Table E.3. A screen has both at the end, to keep them in view."""
    matrix = plan.problem.matrix
    value = f"{'MINMAX' if plan.problem.objective is Objective.LLT else 'MINSUM'}= {plan.value}"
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
