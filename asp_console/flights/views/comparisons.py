"""The view of a sweep: one schedule of a flight list for each value of one or more settings.

FCFS is first come, first served. `uncertainty.py` has the view of a sweep with many runs.
"""

import math
from collections.abc import Mapping, Sequence
from copy import copy
from functools import cached_property
from itertools import product
from typing import Any, Self

from ...common.views.blocks import Block, Grid, Picture, StyledLine, Text, records_sheet
from ..model.traffic import gap_origin
from ..readers.flight_list import FlightList
from .clock import screen_label
from .evaluation import EvaluationView, legend_of
from .points import Point, Values
from .schedules import ScheduleView

# A sweep's bar chart is thinned to about this many bars.
_MAX_BARS = 8
_STATUS_WORDS = {"feasible": "not proved", "infeasible": "none exists", "unknown": "none found"}


class SweepView:
    """The schedules of one flight list for several values of some settings.

    Attributes:
        axes: The values of each varied setting, by its keyword, such as "max_delay".
        points: The points that were searched. The last setting varies fastest.
        listed: The flight list.
    """

    def __init__(
        self, axes: Mapping[str, Sequence[Any]], points: list[Point], listed: FlightList
    ) -> None:
        self.axes = axes
        self.points = points
        self.listed = listed
        # Under different matrices only some points may have passengers. One of those is chosen.
        weighted = (index for index, point in enumerate(points) if not point.view.is_per_flight)
        self._first_index = next(weighted, 0)

    @property
    def first(self) -> ScheduleView:
        """The schedule that stands for all in the wording."""
        return self.points[self._first_index].view

    @property
    def solved(self) -> list[Point]:
        """The points that have a schedule."""
        return [point for point in self.points if point.scheduled]

    @property
    def unsolved(self) -> list[Values]:
        """The values that were not searched, because Ctrl-C ended the sweep."""
        searched = {point.values for point in self.points}
        return [values for values in product(*self.axes.values()) if values not in searched]

    @cached_property
    def has_gaps(self) -> bool:
        """Whether any schedule lacks the proof that it is optimal."""
        return any(point.statuses["feasible"] for point in self.points)

    @property
    def shows_objective(self) -> bool:
        """Whether the objective and its bound say more than the delay per flight does."""
        return self.has_gaps or not self.first.is_per_flight

    def on_screen(self) -> Self:
        """Return the view that writes its times as a screen or a plot does."""
        label = screen_label(self.listed)
        if label == self.listed.label:
            return self
        shown = copy(self)
        shown.points = [point._replace(view=point.view.relabelled(label)) for point in self.points]
        return shown

    def answer(self) -> list[str]:
        """Return the verdict, followed by the sentences that qualify it."""
        sentences = [self._verdict()] if self.solved else []
        if self.has_gaps:
            sentences.append(
                "Where no optimum is proved, it lies between BOUND and the value. A longer "
                "--time-limit may close the gap."
            )
        without_schedule = []
        beaten_by_fcfs = []
        for _, name, view, _ in self.points:
            if not view.landings:
                without_schedule.append(f"At {name}: {view.claim()}")
            elif reason := view.fcfs.explain_lead_over(view):
                beaten_by_fcfs.append(f"At {name}: {reason}")
        # The explanations are much alike, so only the last of each kind is given.
        return sentences + without_schedule[-1:] + beaten_by_fcfs[-1:]

    def caveats(self) -> list[str]:
        """Return what a reader of the bare figures must be told. Here their status says it all."""
        return []

    def _verdict(self) -> str:
        """State the objective at the best and at the worst point."""
        solved = self.solved
        best = min(solved, key=lambda point: point.view.value)
        worst = max(solved, key=lambda point: point.view.value)
        ends = [point for point in solved if point is best or point is worst]
        results = [f"{point.view.value_text} at {point.name}" for point in ends]
        measure = f"The {self.first.measure}"
        if self.has_gaps:
            measure += " of the best schedule found"
        if len(ends) == 1:
            others = ", and at every other value that has a schedule" if len(solved) > 1 else ""
            verdict = f"{measure} is {results[0]}{others}."
        else:
            verdict = f"{measure} goes from {results[0]} to {results[1]}."
        if not self.first.is_per_flight:
            return verdict
        means = " and ".join(f"{point.view.mean_text} s" for point in ends)
        return f"{verdict} That is {means} per flight."

    def setting_cells(self, point: Point) -> dict[str, object]:
        """Return the cells that begin a point's row in a table, by their headings."""
        headings = (keyword.replace("_", "-").upper() for keyword in self.axes)
        cells: dict[str, object] = dict(zip(headings, point.values, strict=True))
        if "demand" in self.axes:
            cells["FLIGHTS"] = len(point.view.traffic.queue)
        return cells

    @property
    def setting_alignment(self) -> str:
        """The alignment of the columns of `setting_cells`."""
        cells = self.setting_cells(self.points[0]).values()
        return "".join("l" if isinstance(cell, str) else "r" for cell in cells)

    def tables(self) -> list[Grid]:
        """Return one table, with a row for each point."""
        has_gaps = self.has_gaps
        rows = []
        for point in self.points:
            view = point.view
            figures = {
                "STATUS": _STATUS_WORDS.get(view.schedule.status, view.schedule.status),
                view.traffic.objective.name: view.value_text,
                **({"BOUND": view.text(view.schedule.bound)} if has_gaps else {}),
                "FCFS": view.fcfs.value_text,
                "MEAN DELAY": view.mean_text if view.landings else "-",
                "LONGEST": view.longest.delay if view.landings else "-",
            }
            rows.append(self.setting_cells(point) | figures)
        return [records_sheet(rows)._replace(align=self.setting_alignment + "l")]

    def blocks(self) -> list[Block]:
        """Return the screen output."""
        verdict, *others = self.answer()
        legend = legend_of(self.first)
        return [
            Text(verdict, "bold"),
            *self.tables(),
            legend,
            Picture(self._bars),
            *map(Text, others),
        ]

    def _bars(self, width: int) -> list[StyledLine]:
        """Draw a text bar chart of the objective, measured from its trivial lower bound."""
        sizes = {name: view.value - gap_origin(view.traffic) for _, name, view, _ in self.solved}
        longest = max(sizes.values(), default=0) or 1
        names = [point.name for point in self.points]
        step = math.ceil(len(names) / _MAX_BARS)
        titles = {name: f"{name[-width // 2 :]} |" for name in [*names[:-1:step], names[-1]]}
        margin = max(map(len, titles.values()))
        lines = []
        for name, title in titles.items():
            bar = " no schedule", "dim"
            if name in sizes:
                bar = "#" * math.ceil((width - margin - 1) * sizes[name] / longest), "cyan"
            lines.append([(title.rjust(margin), "dim"), bar])
        return lines if sizes else []

    def data(self) -> dict[str, Any]:
        """Return the sweep for JSON."""
        points = []
        for point in self.points:
            record = dict(zip(self.axes, point.values, strict=True)) | self.point_data(point)
            points.append(record | {"flights": len(point.view.traffic.queue)})
        return {
            "vary": unpacked(tuple(self.axes)),
            "unsolved": list(map(unpacked, self.unsolved)),
            "rows": self.listed.rows._asdict(),
            "points": points,
        }

    def point_data(self, point: Point) -> dict[str, Any]:
        """Return the figures of one point for JSON."""
        return point.view.measures_data()

    def sheet(self) -> Grid:
        """Return the points as a table for CSV or a workbook."""
        rows = []
        for record in self.data()["points"]:
            values = {keyword: record[keyword] for keyword in self.axes}
            rows.append(values | self.sheet_cells(record))
        return records_sheet(rows)

    def sheet_cells(self, record: Mapping[str, Any]) -> dict[str, Any]:
        """Reduce a point's JSON to cells, each of which holds one figure."""
        columns = ["status", "value", "bound", "fcfs", "llt", "tpd", "mean_delay", "longest_delay"]
        cells = {column: record[column] for column in columns}
        cells["fcfs"] = record["fcfs"] and record["fcfs"][record["objective"]]
        cells["longest_delay"] = record["longest_delay"] and record["longest_delay"]["delay"]
        return cells


def unpacked(items: tuple[Any, ...]) -> Any:
    """Return one item per varied setting as users get it: alone, as a grid's tuple, or None."""
    return items[0] if len(items) == 1 else items or None


# The view of any result about a flight list.
ListView = ScheduleView | EvaluationView | SweepView
