"""The tables of Appendix E. Each is built once, and set twice: as in 1978, and for a screen.

The lines of 1978 are exact to the character. Their columns widen for larger numbers.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise, starmap
from operator import mul, sub

from ...common.matrix import Matrix
from ...common.units import Exact, decimal_text, percent_gain
from ...common.views.blocks import Block, ClassicOrModern, Hint, Text, grid, heading, spaced
from ...common.views.words import category_name, measure_name
from ..plan import Plan, Runway, plan_queue
from ..problem import Groups, Objective, Problem, count_planes

# In place of a category: the last landing of the last group.
_END = 0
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


def _steps(problem: Problem, runway: Runway) -> tuple[Sequence[int], list[Exact], Sequence[int]]:
    """What lands at each stage, the seconds that it takes, and the passengers by category."""
    if not (problem.grouped and runway.sequence):
        gaps: list[Exact] = [after - before for before, after in pairwise([0, *runway.times])]
        return runway.sequence, gaps, problem.passengers
    # Appendix D: each group lands as one aircraft, and a last stage leads to END.
    groups, order = Groups(problem), list(dict.fromkeys(runway.sequence))
    between = starmap(groups.gap, pairwise(order))
    gaps = [groups.from_start(order[0]), *between, groups.to_end[order[-1]]]
    return [*order, _END], gaps, groups.passengers


def stage_table(
    problem: Problem, runway: Runway, *, rest_before: bool = False, optimal: bool = True
) -> ClassicOrModern:
    """REST is the cost still to come. Table E.1 alone shows it as it stands before the landing."""
    matrix, by_time = problem.matrix, problem.objective is Objective.LLT
    followers, gaps, loads = _steps(problem, runway)
    planes, value = count_planes(matrix, followers), runway.llt if by_time else runway.tpd
    landed = (loads[x - 1] for x in followers[:-1])
    waiting = list(accumulate(landed, sub, initial=sum(map(mul, planes, loads))))
    costs = list(map(mul, waiting, gaps))
    rests = list(accumulate(gaps if by_time else costs, sub, initial=value))
    after = rests if rest_before else rests[1:]
    measures = zip(waiting, gaps, accumulate(gaps), costs, accumulate(costs), after, strict=False)
    texts = [list(map(decimal_text, stage)) for stage in measures]
    widths = [_width((m[n] for m in texts), least) for n, least in enumerate(_MEASURES.values())]
    number, count = _width([len(followers)], 2), _width(planes, 2)
    category, digits = len(str(matrix.size)), _width(planes, 1)
    start = (
        f"START FROM CAT. {runway.start} ---{_columns(planes, count)} "
        f"OBJECTIVE= {problem.objective.value} {'OPT.COST' if optimal else 'COST'}= {value}"
    )
    lines, rows, left = [start], [], list(planes)
    for (leader, follower), cells in zip(pairwise([runway.start, *followers]), texts, strict=True):
        stage = sum(left)
        if follower != _END:
            left[follower - 1] -= 1
        lines.append(
            f"STAGE {stage:>{number}} FROM {leader:>{category}} "
            f"TO {follower or 'END':>{category}} ---{_columns(left, count)} "
            + spaced(f"{n}= {c:>{w}}" for n, c, w in zip(_MEASURES, cells, widths, strict=True))
        )
        names = matrix.name(leader) if leader else 0, matrix.name(follower) if follower else "END"
        rows.append([stage, *names, _columns(left, digits)[1:], *cells])
    table = grid(["STAGE", "FROM", "TO", "LEFT", *_MEASURES], rows)
    return ClassicOrModern(lines, [heading(start), table])


def group_table(problem: Problem) -> list[Block]:
    """Appendix D's matrix T(I,J), with T' as its first row; nothing without grouping."""
    name, start, present = problem.matrix.name, problem.starts[0], problem.present
    if not (problem.grouped and present):
        return []
    groups = Groups(problem)
    first = [decimal_text(groups.from_start(j)) for j in present]
    rows: list[list[object]] = [[f"START ({name(start) if start else 'none'})", *first, "", ""]]
    for i in present:
        gaps = ["-" if i == j else decimal_text(groups.gap(i, j)) for j in present]
        end, load = decimal_text(groups.to_end[i]), groups.passengers[i - 1]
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
