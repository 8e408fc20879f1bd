"""The results of evaluate, compare, sweep and pareto, for people."""

import math
from collections.abc import Sequence

from ..analysis.results import Comparison, Evaluation, Pareto, Sweep
from ..model.matrix import Matrix
from ..model.problem import Objective
from .blocks import Block, Picture, Strokes, Text, grid, heading
from .plans import answer_block, runway_trace
from .words import gap_text, measure_name, order_words, within_words

_METHOD_NAMES = {
    "fcfs": "first come",
    "steepest_descent": "steepest descent",
    "grouping": "grouping",
    "dear": "Dear's tail",
    "optimum": "optimum",
}
_KEY_TO_MEASURES = "LLT is the last landing time in seconds; TPD is the delay in passenger-seconds."
_CHART_HEIGHT = 6
_CHART_MARGIN = 6
_MARKS = (("#", "bold cyan"), ("o", "yellow"))

# A title, the values where the measure is the objective, and those where it is not.
Panel = tuple[str, Sequence[int], Sequence[int]]


def evaluation_blocks(found: Evaluation) -> list[Block]:
    plan, objective = found.plan, found.plan.problem.objective
    if found.optimum is None:
        verdict = "The optimum is too large to find, so the gap is unknown."
    elif found.optimum == plan.value:
        verdict = f"This order is optimal: no order has a lower {objective.name}."
    else:
        verdict = (
            f"{objective.name} {plan.value} against the optimum of {found.optimum}: "
            f"{gap_text(plan.value, found.optimum)}."
        )
    trace = runway_trace(plan.problem, plan.runways[0], optimal=False)
    return [trace, answer_block(plan, claim=""), Text(verdict, "bold")]


def comparison_blocks(matrix: Matrix, found: Comparison) -> list[Block]:
    objective, best = Objective.named(found.objective), found.methods[-1]
    optimum = best.llt if objective is Objective.LLT else best.tpd
    rows = [
        (
            _METHOD_NAMES[each.method] + ("" if each.within_mps else "*"),
            each.llt,
            each.tpd,
            gap_text(optimum + each.gap, optimum),
            order_words(matrix, each.sequence),
        )
        for each in found.methods
    ]
    blocks: list[Block] = [
        heading(f"Gaps in {measure_name(objective)} from the optimum{within_words(found.mps)}"),
        grid(["METHOD", "LLT", "TPD", "GAP", "LANDING ORDER"], rows, "lrrrw"),
        Text(_KEY_TO_MEASURES),
    ]
    if not all(each.within_mps for each in found.methods):
        blocks.append(Text("* Moves an aircraft beyond MPS, so it may beat this optimum."))
    if all(each.method != "fcfs" for each in found.methods):
        blocks.append(Text("First come, first served needs a queue: give --sequence."))
    if found.mps is None:
        blocks.append(Text("Dear's tail re-optimization needs --sequence and --mps."))
    return blocks


def sweep_blocks(found: Sweep) -> list[Block]:
    by_llt, by_tpd = found.curve("llt"), found.curve("tpd")
    rows = [
        (
            one.mps,
            _with_gain(one.llt, one.llt_gain),
            _with_gain(one.tpd, one.tpd_gain),
            _with_gain(other.tpd, other.tpd_gain),
            _with_gain(other.llt, other.llt_gain),
        )
        for one, other in zip(by_llt, by_tpd, strict=True)
    ]
    panels = [
        ("gain in LLT", [p.llt_gain for p in by_llt], [p.llt_gain for p in by_tpd]),
        ("gain in TPD", [p.tpd_gain for p in by_tpd], [p.tpd_gain for p in by_llt]),
    ]
    return [
        heading("The best orders at each MPS, with their gain over first come, first served"),
        grid(["MPS", "BEST LLT", "ITS TPD", "BEST TPD", "ITS LLT"], rows),
        _gain_chart([point.mps for point in by_llt], panels),
        Text(_KEY_TO_MEASURES),
        Text(
            "Several orders can tie for the best value, and the ITS columns show only one of them. "
            "Another may do better there: pareto finds it."
        ),
        *(Text(_end_of_gains(found, z), "bold") for z in Objective),
    ]


def _with_gain(value: int, gain: int) -> str:
    return f"{value} {gain:>3}%"


def _end_of_gains(found: Sweep, objective: Objective) -> str:
    enough, solved = found.enough_mps[objective.name.lower()], {p.mps for p in found.points}
    if enough is None:
        return f"The {measure_name(objective)} may gain more beyond MPS {max(solved)}."
    where = f"at MPS {enough}" if enough == 0 or enough - 1 in solved else f"by MPS {enough}"
    return f"The {measure_name(objective)} is at its best {where}; more gains nothing."


def pareto_blocks(matrix: Matrix, found: Pareto) -> list[Block]:
    first, last = found.front[0], found.front[-1]
    rows = [(each.llt, each.tpd, order_words(matrix, each.sequence)) for each in found.front]
    if first is last:
        verdict = "There is nothing to trade: this order is the best in both."
    else:
        verdict = (
            f"The first order finishes soonest. The last takes {last.llt - first.llt} s longer, "
            f"but saves {first.tpd - last.tpd} passenger-seconds. Any other order is no better "
            "than one of these in both measures."
        )
    return [
        heading(f"The best trades between last landing and delay{within_words(found.mps)}"),
        grid(["LLT", "TPD", "LANDING ORDER"], rows, "rrw"),
        Text(_KEY_TO_MEASURES),
        Text(verdict, "bold"),
    ]


def _gain_chart(values_of_mps: Sequence[int], panels: Sequence[Panel]) -> Picture:
    """Percentages against MPS, readable without colour."""

    def draw(width: int) -> list[Strokes]:
        room = max(width // len(panels) - _CHART_MARGIN - 2, 4)
        drawn = [_panel(values_of_mps, panel, room) for panel in panels]
        lines = [[stroke for part in row for stroke in part] for row in zip(*drawn, strict=True)]
        key = [
            _MARKS[0],
            (" minimising this measure  ", ""),
            _MARKS[1],
            (" minimising the other", ""),
        ]
        return [*lines, [(" " * _CHART_MARGIN, ""), *key]]

    return Picture(draw)


def _panel(values_of_mps: Sequence[int], panel: Panel, room: int) -> list[Strokes]:
    title, *series = panel
    count = len(series[0])
    shown = range(0, count, math.ceil(count / room))
    digits = len(str(values_of_mps[-1]))
    cell = min(room // len(shown), max(digits + 1, 3))
    low = min(0, *map(min, series))
    step = max(math.ceil((max(map(max, series)) - low) / _CHART_HEIGHT), 1)
    rest = " " * (room + 1 - cell * len(shown))
    lines: list[Strokes] = [
        [((" " * _CHART_MARGIN + title).ljust(_CHART_MARGIN + room + 1), "bold")]
    ]
    for level in reversed(range(_CHART_HEIGHT + 1)):
        line = [(f"{low + level * step}% |".rjust(_CHART_MARGIN), "dim")]
        for place in shown:
            hits = (
                mark
                for mark, values in zip(_MARKS, series, strict=True)
                if round((values[place] - low) / step) == level
            )
            symbol, style = next(hits, (" ", ""))
            line.append((symbol.rjust(cell), style))
        lines.append([*line, (rest, "")])
    labelled = math.ceil((digits + 1) / cell)
    axis = "".join(
        f"{values_of_mps[place]:>{cell}}".ljust(cell * labelled) for place in shown[::labelled]
    )
    return [*lines, [(("MPS".ljust(_CHART_MARGIN) + axis).ljust(_CHART_MARGIN + room + 1), "dim")]]
