"""Present the results of `compare`, `sweep` and `pareto` as tables and text.

LLT is the last landing time, TPD the total passenger delay, and MPS the maximum position shift. A
gain is the saving over first come, first served (FCFS), in percent.
"""

import math
from functools import partial

from ...common.matrix import Matrix
from ...common.views.blocks import Block, Picture, StyledLine, Text, grid, heading
from ...common.views.words import gap_text, measure_name, order_words, within_words
from ..analysis.studies import Comparison, Pareto, Sweep, SweepPoint
from ..problem import Objective

# These names are cells of a result table, so transcripts of earlier releases fix their spelling.
_METHOD_NAMES = {
    "fcfs": "first come",
    "steepest_descent": "steepest descent",
    "grouping": "grouping",
    "dear": "Dear's tail",
    "optimum": "optimum",
}
_KEY_TO_MEASURES = "LLT is the last landing time in seconds; TPD is the delay in passenger-seconds."

# The text chart of a sweep, in lines and characters.
_CHART_HEIGHT = 6
_CHART_MARGIN = 6
_MIN_PLOT_WIDTH = 4
_MIN_COLUMN_WIDTH = 3
# The symbol and style of each curve. The symbols differ, so that the chart needs no colour.
_OBJECTIVE_MARK = ("#", "bold cyan")
_OTHER_MARK = ("o", "yellow")


def comparison_blocks(matrix: Matrix, comparison: Comparison) -> list[Block]:
    """Return a table of the methods and their gaps, with notes on any that could not run."""
    objective = Objective.named(comparison.objective)
    best = comparison.methods[-1]
    optimum = best.llt if objective is Objective.LLT else best.tpd
    rows = []
    for result in comparison.methods:
        name = _METHOD_NAMES[result.method] + ("" if result.within_mps else "*")
        gap = gap_text(optimum + result.gap, optimum)
        rows.append((name, result.llt, result.tpd, gap, order_words(matrix, result.sequence)))
    blocks: list[Block] = [
        heading(
            f"Gaps in {measure_name(objective)} from the optimum{within_words(comparison.mps)}"
        ),
        grid(["METHOD", "LLT", "TPD", "GAP", "LANDING ORDER"], rows, "lrrrw"),
        Text(_KEY_TO_MEASURES),
    ]
    if not all(result.within_mps for result in comparison.methods):
        blocks.append(Text("* Moves an aircraft beyond MPS, so it may beat this optimum."))
    if all(result.method != "fcfs" for result in comparison.methods):
        blocks.append(Text("First come, first served needs a queue: give --sequence."))
    if comparison.mps is None:
        blocks.append(Text("Dear's tail re-optimization needs --sequence and --mps."))
    return blocks


def sweep_blocks(sweep: Sweep) -> list[Block]:
    """Return a table and a text chart of the gains at each MPS, and say where the gains end."""
    by_llt = sweep.curve("llt")
    by_tpd = sweep.curve("tpd")
    rows = []
    for best_llt, best_tpd in zip(by_llt, by_tpd, strict=True):
        cells = (_llt_cell(best_llt), _tpd_cell(best_llt), _tpd_cell(best_tpd), _llt_cell(best_tpd))
        rows.append((best_llt.mps, *cells))
    return [
        heading("The best orders at each MPS, with their gain over first come, first served"),
        grid(["MPS", "BEST LLT", "ITS TPD", "BEST TPD", "ITS LLT"], rows),
        Picture(partial(_gain_chart, by_llt, by_tpd)),
        Text(_KEY_TO_MEASURES),
        Text(
            "Several orders can tie for the best value, and the ITS columns show only one of them. "
            "Another may do better there: pareto finds it."
        ),
        *(Text(_end_of_gains(sweep, objective), "bold") for objective in Objective),
    ]


def _llt_cell(point: SweepPoint) -> str:
    return f"{point.llt} {point.llt_gain:>3}%"


def _tpd_cell(point: SweepPoint) -> str:
    return f"{point.tpd} {point.tpd_gain:>3}%"


def _end_of_gains(sweep: Sweep, objective: Objective) -> str:
    """Say at which MPS the objective stops improving, as far as the solved values show."""
    enough = sweep.enough_mps[objective.key]
    solved = {point.mps for point in sweep.points}
    if enough is None:
        return f"The {measure_name(objective)} may gain more beyond MPS {max(solved)}."
    # If the value before was skipped, the gains may have ended earlier.
    where = f"at MPS {enough}" if enough == 0 or enough - 1 in solved else f"by MPS {enough}"
    return f"The {measure_name(objective)} is at its best {where}; a larger MPS gains nothing."


def pareto_blocks(matrix: Matrix, pareto: Pareto) -> list[Block]:
    """Return a table of the Pareto front, and a sentence that compares its two ends."""
    first, last = pareto.front[0], pareto.front[-1]
    rows = [(point.llt, point.tpd, order_words(matrix, point.sequence)) for point in pareto.front]
    if first is last:
        verdict = "There is no trade-off: this order is the best in both measures."
    else:
        verdict = (
            f"The first order finishes soonest. The last takes {last.llt - first.llt} s longer, "
            f"but saves {first.tpd - last.tpd} passenger-seconds. Any other order is no better "
            "than one of these in both measures."
        )
    return [
        heading(f"Pareto front of last landing time against delay{within_words(pareto.mps)}"),
        grid(["LLT", "TPD", "LANDING ORDER"], rows, "rrw"),
        Text(_KEY_TO_MEASURES),
        Text(verdict, "bold"),
    ]


def _gain_chart(by_llt: list[SweepPoint], by_tpd: list[SweepPoint], width: int) -> list[StyledLine]:
    """Return the lines of a text chart of gain against MPS, with LLT and TPD side by side."""
    mps_values = [point.mps for point in by_llt]
    plot_width = max(width // 2 - _CHART_MARGIN - 2, _MIN_PLOT_WIDTH)
    llt_gains = [[point.llt_gain for point in curve] for curve in (by_llt, by_tpd)]
    tpd_gains = [[point.tpd_gain for point in curve] for curve in (by_tpd, by_llt)]
    left_panel = _panel("LLT", mps_values, llt_gains, plot_width)
    right_panel = _panel("TPD", mps_values, tpd_gains, plot_width)
    legend = [
        (" " * _CHART_MARGIN, ""),
        _OBJECTIVE_MARK,
        (" minimising this measure  ", ""),
        _OTHER_MARK,
        (" minimising the other", ""),
    ]
    lines = [left + right for left, right in zip(left_panel, right_panel, strict=True)]
    return [*lines, legend]


def _panel(
    measure: str, mps_values: list[int], curves: list[list[int]], plot_width: int
) -> list[StyledLine]:
    """Return the lines of the chart's panel for one measure.

    Args:
        measure: The measure's name, for the title.
        mps_values: The values on the horizontal axis.
        curves: The gain at each value when this measure is minimised, then when the other one is.
        plot_width: The characters available to the right of the vertical axis.
    """
    # If the points outnumber the characters, only every n-th point is shown.
    shown = range(0, len(mps_values), math.ceil(len(mps_values) / plot_width))
    label_width = len(str(mps_values[-1])) + 1
    column_width = min(plot_width // len(shown), max(label_width, _MIN_COLUMN_WIDTH))
    panel_width = _CHART_MARGIN + plot_width + 1
    padding = " " * (plot_width + 1 - column_width * len(shown))

    lowest = min(0, *map(min, curves))
    highest = max(map(max, curves))
    gain_per_line = max(math.ceil((highest - lowest) / _CHART_HEIGHT), 1)
    objective_levels, other_levels = (
        [round((gain - lowest) / gain_per_line) for gain in curve] for curve in curves
    )

    lines = [[(f"{'':{_CHART_MARGIN}}gain in {measure}".ljust(panel_width), "bold")]]
    for level in reversed(range(_CHART_HEIGHT + 1)):
        line = [(f"{lowest + level * gain_per_line}% |".rjust(_CHART_MARGIN), "dim")]
        for index in shown:
            if objective_levels[index] == level:
                symbol, style = _OBJECTIVE_MARK
            elif other_levels[index] == level:
                symbol, style = _OTHER_MARK
            else:
                symbol, style = " ", ""
            line.append((symbol.rjust(column_width), style))
        lines.append([*line, (padding, "")])

    columns_per_label = math.ceil(label_width / column_width)
    axis = "".join(
        f"{mps_values[index]:>{column_width}}".ljust(column_width * columns_per_label)
        for index in shown[::columns_per_label]
    )
    return [*lines, [(f"{'MPS':{_CHART_MARGIN}}{axis}".ljust(panel_width), "dim")]]
