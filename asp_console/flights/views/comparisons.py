"""The view of a sweep: one schedule of a flight list for each value of a setting."""

import math
from collections.abc import Mapping
from typing import Any

from ...common.views.blocks import (
    Block,
    Grid,
    Picture,
    StyledLine,
    Text,
    records_sheet,
)
from ...common.views.words import measure_name
from ..model.traffic import gap_origin
from .evaluation import EvaluationView, legend_of
from .schedules import ScheduleView

# A sweep's bar chart is thinned to about this many bars.
_MAX_BARS = 8
_STATUS_WORDS = {"feasible": "not proved", "infeasible": "none exists", "unknown": "none found"}


class SweepView:
    """The schedules of one flight list for several values of a setting.

    Attributes:
        name: The setting's name as an option, such as "max-delay".
        keyword: Its name in Python and JSON, such as "max_delay".
        points: The result for each value that was searched, in ascending order of the values.
        first: The first of those results.
        solved: The points that have a schedule.
        unsolved: The values that were not searched, because Ctrl-C ended the sweep.
    """

    def __init__(self, name: str, points: Mapping[int, ScheduleView], unsolved: list[int]) -> None:
        self.name = name
        self.keyword = name.replace("-", "_")
        self.points = points
        self.first = next(iter(points.values()))
        self.unsolved = unsolved
        self.solved = {value: view for value, view in points.items() if view.landings}
        self._has_gaps = any(view.schedule.status == "feasible" for view in points.values())

    def answer(self) -> list[str]:
        """Return the verdict, followed by the sentences that qualify it."""
        sentences = [self._verdict()] if self.solved else []
        if self._has_gaps:
            sentences.append(
                "Where no optimum is proved, it lies between BOUND and the value. A longer "
                "--time-limit may close the gap."
            )
        without_schedule = []
        beaten_by_fcfs = []
        for value, view in self.points.items():
            if value not in self.solved:
                without_schedule.append(f"At {self.name}={value}: {view.claim()}")
            elif reason := view.fcfs.explain_lead_over(view):
                beaten_by_fcfs.append(f"At {self.name}={value}: {reason}")
        # The explanations are much alike, so only the last of each kind is given.
        return sentences + without_schedule[-1:] + beaten_by_fcfs[-1:]

    def _verdict(self) -> str:
        """State the objective at the best and the worst value of the setting."""
        solved = self.solved
        best = min(solved, key=lambda value: solved[value].value)
        worst = max(solved, key=lambda value: solved[value].value)

        def result_at(value: int) -> str:
            return f"{solved[value].value_text} at {self.name}={value}"

        measure = f"The {measure_name(self.first.traffic.objective)}"
        if self._has_gaps:
            measure += " of the best schedule found"
        if best == worst:
            others = ", and at every other value that has a schedule" if len(solved) > 1 else ""
            return f"{measure} is {result_at(best)}{others}."
        return (
            f"{measure} goes from {result_at(min(best, worst))} to {result_at(max(best, worst))}."
        )

    def tables(self) -> list[Grid]:
        """Return one table, with a row for each value of the setting."""
        rows = [
            {
                self.name.upper(): value,
                "STATUS": _STATUS_WORDS.get(view.schedule.status, view.schedule.status),
                view.traffic.objective.name: view.value_text,
                **({"BOUND": view.text(view.schedule.bound)} if self._has_gaps else {}),
                "FCFS": view.fcfs.value_text,
                "MEAN DELAY": view.mean_text if view.landings else "-",
                "LONGEST": view.longest.delay if view.landings else "-",
            }
            for value, view in self.points.items()
        ]
        return [records_sheet(rows)._replace(align="rl")]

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
        sizes = {
            value: view.value - gap_origin(view.traffic) for value, view in self.solved.items()
        }
        longest = max(sizes.values(), default=0) or 1
        values = list(self.points)
        step = math.ceil(len(values) / _MAX_BARS)
        titles = {value: f"{self.name}={value} |" for value in [*values[:-1:step], values[-1]]}
        margin = max(map(len, titles.values()))
        lines = []
        for value, title in titles.items():
            bar = " no schedule", "dim"
            if value in sizes:
                bar = "#" * math.ceil((width - margin - 1) * sizes[value] / longest), "cyan"
            lines.append([(title.rjust(margin), "dim"), bar])
        return lines if sizes else []

    def data(self) -> dict[str, Any]:
        """Return the sweep for JSON."""
        points = [
            {self.keyword: value} | view.measures_data() for value, view in self.points.items()
        ]
        head = {"vary": self.keyword, "unsolved": self.unsolved}
        return head | self.first.rows_data() | {"points": points}

    def sheet(self) -> Grid:
        """Return the points as a table for CSV or a workbook."""
        records = self.data()["points"]
        # A cell holds one number, so reduce the two nested objects to their main figure.
        for record in records:
            record["fcfs"] = record["fcfs"] and record["fcfs"][record["objective"]]
            record["longest_delay"] = record["longest_delay"] and record["longest_delay"]["delay"]
        columns = ["status", "value", "bound", "fcfs", "llt", "tpd", "mean_delay", "longest_delay"]
        return records_sheet(records, [self.keyword, *columns])


# The view of any result about a flight list.
ListView = ScheduleView | EvaluationView | SweepView
