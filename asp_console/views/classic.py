"""The lines of the 1978 programs, character for character. Columns widen for larger numbers."""

from collections.abc import Iterable, Sequence

from ..model.exact import decimal_text
from ..model.matrix import Matrix
from ..model.plan import Plan, percent_gain
from ..model.problem import Objective, count_planes
from ..model.trace import END, Trace
from .blocks import spaced

# The printed name of each measure of a stage, and its least width.
MEASURES = {"PASS": 4, "TIME": 3, "SUBT1": 4, "COST": 6, "SUBT2": 7, "REST": 7}


def _width(items: Iterable[object], least: int) -> int:
    return max([least, *(len(str(item)) for item in items)])


def _columns(items: Iterable[object], width: int) -> str:
    return "".join(f" {item:>{width}}" for item in items)


def data_lines(matrix: Matrix, passengers: Sequence[int], objective: Objective) -> list[str]:
    width = _width(map(max, matrix.rows), 3)
    return [
        "TIME MATRIX",
        *(_columns(row, width) for row in matrix.rows),
        "PASSENGERS :" + _columns(passengers, 3),
        f"OBJECTIVE= {objective.value}",
    ]


def queue_line(matrix: Matrix, queue: Sequence[int], mps: int | None) -> str:
    return f"CAT= {spaced(queue)} NUM= {spaced(count_planes(matrix, queue))} MPS= {mps}"


def start_line(trace: Trace, optimal: bool) -> str:
    return (
        f"START FROM CAT. {trace.start} ---{_columns(trace.planes, _width(trace.planes, 2))} "
        f"{value_words(trace, optimal)}"
    )


def value_words(trace: Trace, optimal: bool) -> str:
    return f"OBJECTIVE= {trace.objective.value} {'OPT.COST' if optimal else 'COST'}= {trace.value}"


def measures(trace: Trace, rest_before: bool) -> list[list[str]]:
    """Each stage's MEASURES. Table E.1 alone shows REST as it stands before the landing."""
    rests = [stage.rest for stage in trace.stages]
    rests = [trace.value, *rests] if rest_before else rests
    return [
        list(map(decimal_text, (s.waiting, s.time, s.elapsed, s.cost, s.delay, rest)))
        for s, rest in zip(trace.stages, rests, strict=False)
    ]


def stage_lines(trace: Trace, cells: Sequence[Sequence[str]]) -> list[str]:
    widths = [_width((row[n] for row in cells), least) for n, least in enumerate(MEASURES.values())]
    number, count = _width([len(trace.stages)], 2), _width(trace.planes, 2)
    category = len(str(len(trace.planes)))
    return [
        f"STAGE {stage.number:>{number}} FROM {stage.leader:>{category}} "
        f"TO {'END' if stage.follower == END else stage.follower:>{category}} "
        f"---{_columns(stage.left, count)} "
        + spaced(f"{n}= {c:>{w}}" for n, c, w in zip(MEASURES, row, widths, strict=True))
        for stage, row in zip(trace.stages, cells, strict=True)
    ]


def shift_lines(plan: Plan, fcfs: Plan) -> list[str]:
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
    return [
        f"{name:<18}:{_columns(items, width)} {llt:>{time}} {tpd:>{cost}}"
        for name, items, llt, tpd in rows
    ]


def partition_line(plan: Plan) -> str:
    shares = spaced(
        f"RUNWAY {number} :{_columns(count_planes(plan.problem.matrix, runway.sequence), 2)}"
        for number, runway in enumerate(plan.runways, 1)
    )
    return f"OPTIMAL PARTITIONING : {shares} {partition_value(plan)}"


def partition_value(plan: Plan) -> str:
    measure = "MINMAX" if plan.problem.objective is Objective.LLT else "MINSUM"
    return f"{measure}= {plan.value}"
