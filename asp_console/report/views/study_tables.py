"""The results of evaluate, compare, sweep and pareto, for people."""

import math
from functools import partial
from operator import add

from ...common.matrix import Matrix
from ...common.views.blocks import Block, Picture, Strokes, Text, grid, heading
from ...common.views.words import gap_text, measure_name, order_words, within_words
from ..analysis.studies import Comparison, Evaluation, Pareto, Sweep, SweepPoint
from ..problem import Objective
from .plans import answer_block, runway_trace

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
    return [runway_trace(plan, optimal=False), answer_block(plan, claim=""), Text(verdict, "bold")]


def comparison_blocks(matrix: Matrix, found: Comparison) -> list[Block]:
    objective, best = Objective.named(found.objective), found.methods[-1]
    optimum = best.llt if objective is Objective.LLT else best.tpd
    rows = []
    for each in found.methods:
        name = _METHOD_NAMES[each.method] + ("" if each.within_mps else "*")
        gap, order = gap_text(optimum + each.gap, optimum), order_words(matrix, each.sequence)
        rows.append((name, each.llt, each.tpd, gap, order))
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
        (one.mps, *_measures(one), *reversed(_measures(other)))
        for one, other in zip(by_llt, by_tpd, strict=True)
    ]
    return [
        heading("The best orders at each MPS, with their gain over first come, first served"),
        grid(["MPS", "BEST LLT", "ITS TPD", "BEST TPD", "ITS LLT"], rows),
        Picture(partial(_gain_chart, by_llt, by_tpd)),
        Text(_KEY_TO_MEASURES),
        Text(
            "Several orders can tie for the best value, and the ITS columns show only one of them. "
            "Another may do better there: pareto finds it."
        ),
        *(Text(_end_of_gains(found, z), "bold") for z in Objective),
    ]


def _measures(point: SweepPoint) -> tuple[str, str]:
    return f"{point.llt} {point.llt_gain:>3}%", f"{point.tpd} {point.tpd_gain:>3}%"


def _end_of_gains(found: Sweep, objective: Objective) -> str:
    enough, solved = found.enough_mps[objective.key], {p.mps for p in found.points}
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


def _gain_chart(by_llt: list[SweepPoint], by_tpd: list[SweepPoint], width: int) -> list[Strokes]:
    """Percentages against MPS, readable without colour."""
    values, room = [point.mps for point in by_llt], max(width // 2 - _CHART_MARGIN - 2, 4)
    llt = _panel("LLT", values, [[p.llt_gain for p in curve] for curve in (by_llt, by_tpd)], room)
    tpd = _panel("TPD", values, [[p.tpd_gain for p in curve] for curve in (by_tpd, by_llt)], room)
    key = [_MARKS[0], (" minimising this measure  ", ""), _MARKS[1], (" minimising the other", "")]
    return [*map(add, llt, tpd), [(" " * _CHART_MARGIN, ""), *key]]


def _panel(measure: str, values: list[int], series: list[list[int]], room: int) -> list[Strokes]:
    """The series are the gains where the measure is the objective, and where it is not."""
    shown = range(0, len(values), math.ceil(len(values) / room))
    digits, width = len(str(values[-1])), _CHART_MARGIN + room + 1
    cell = min(room // len(shown), max(digits + 1, 3))
    low = min(0, *map(min, series))
    step = max(math.ceil((max(map(max, series)) - low) / _CHART_HEIGHT), 1)
    levels = [[round((gain - low) / step) for gain in gains] for gains in series]
    lines = [[(f"{'':{_CHART_MARGIN}}gain in {measure}".ljust(width), "bold")]]
    for level in reversed(range(_CHART_HEIGHT + 1)):
        line = [(f"{low + level * step}% |".rjust(_CHART_MARGIN), "dim")]
        for place in shown:
            hits = (mark for mark, own in zip(_MARKS, levels, strict=True) if own[place] == level)
            symbol, style = next(hits, (" ", ""))
            line.append((symbol.rjust(cell), style))
        lines.append([*line, (" " * (room + 1 - cell * len(shown)), "")])
    labelled = math.ceil((digits + 1) / cell)
    axis = "".join(f"{values[x]:>{cell}}".ljust(cell * labelled) for x in shown[::labelled])
    return [*lines, [(f"{'MPS':{_CHART_MARGIN}}{axis}".ljust(width), "dim")]]
