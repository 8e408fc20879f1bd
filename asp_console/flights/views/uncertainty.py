"""The view of a sweep with random runs: means, 95% confidence intervals and paired differences.

A *paired difference* compares a point with the first point run by run. Both see the same draws, so
its interval is usually far narrower than those of the two means. FCFS is first come, first served.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from ...common.errors import counted
from ...common.estimates import Estimate
from ...common.views.blocks import Block, Grid, Text, records_sheet
from ..model.schedule import Status
from ..model.traffic import Goal
from ..readers.flight_list import FlightList
from .comparisons import SweepView
from .evaluation import legend_of
from .points import Point

# The measures that get intervals and differences.
_ESTIMATED = ("value", "mean_delay")
_FCFS_MEASURES = ("llt", "tpd", "late", "mean_delay")
_STATUSES: tuple[Status, ...] = ("optimal", "feasible", "infeasible", "unknown")
_DECIMALS_IN_DATA = 3
# An objective above this is shown without a decimal.
_LARGE_VALUE = 1000


class RepeatedSweepView(SweepView):
    """The means of many runs at each point.

    Attributes:
        runs: The number of runs that were finished.
        runs_wanted: The number that was asked for. It is larger if Ctrl-C ended the sweep.
    """

    def __init__(
        self,
        axes: Mapping[str, Sequence[Any]],
        points: list[Point],
        listed: FlightList,
        runs_wanted: int,
    ) -> None:
        super().__init__(axes, points, listed)
        self.runs = len(points[0].outcomes)
        self.runs_wanted = runs_wanted
        is_time = self.first.traffic.objective is Goal.LLT
        is_large = any(abs(point.view.schedule.value or 0) >= _LARGE_VALUE for point in points)
        self._decimals = 0 if is_time or is_large else 1

    def answer(self) -> list[str]:
        """Return the verdict, followed by the sentences that qualify it."""
        return [self._verdict(), *self.caveats()]

    def _verdict(self) -> str:
        """State the result at the best and at the worst point. Delay is stated per flight."""
        runs = counted(self.runs, "run")
        if not self.solved:
            return f"No schedule was found in {runs}."
        is_delay = self.first.traffic.objective is Goal.TPD
        estimates = {
            point.name: estimate
            for point in self.points
            if (estimate := point.estimate("mean_delay" if is_delay else "value"))
        }
        ranked = sorted(estimates, key=lambda name: estimates[name].mean)
        results = []
        for name, estimate in estimates.items():
            if name in (ranked[0], ranked[-1]):
                text = f"{_with_margin(estimate, 1)} s" if is_delay else self._value_text(estimate)
                results.append(f"{text} at {name}" if name else text)
        course = f"is {results[0]}" if len(results) == 1 else "goes from {} to {}".format(*results)
        subject = "delay per flight" if is_delay else self.first.measure
        return f"Over {runs}, the mean {subject} {course}."

    def caveats(self) -> list[str]:
        """Return a sentence for each kind of run that is missing, or lacks a schedule or proof."""
        sentences = []
        if self.runs < self.runs_wanted:
            sentences.append(
                f"Ctrl-C stopped the sweep after {self.runs} of {self.runs_wanted} runs."
            )
        outcomes = [outcome for point in self.points for outcome in point.outcomes]
        statuses = [outcome.status for outcome in outcomes]
        of_all = f"of {counted(len(outcomes), 'search', 'searches')}"
        if lacking := sum(outcome.best is None for outcome in outcomes):
            sentences.append(
                f"{lacking} {of_all} gave no schedule: for {statuses.count('infeasible')} none "
                f"exists, and {statuses.count('unknown')} ran out of time. Means and differences "
                "leave those out, and so may look too good."
            )
        if unproved := statuses.count("feasible"):
            sentences.append(
                f"{unproved} {of_all} ended without a proof. The means use the best schedules "
                "found, and the mean optimum is at least BOUND. Try a longer --time-limit."
            )
        if lacking := sum(outcome.fcfs is None for outcome in outcomes):
            sentences.append(
                f"In {lacking} {of_all}, FCFS would not land every flight before the runways "
                "close. Its means leave those out."
            )
        if any(outcome.fcfs and outcome.fcfs.late for outcome in outcomes):
            sentences.append("FCFS misses deadlines, so it may beat the best schedule.")
        if self.solved and self.first.traffic.objective is Goal.LLT:
            sentences.append(
                "Only the last landing time is minimised, so less delay may be possible."
            )
        return sentences

    def tables(self) -> list[Grid]:
        """Return a table of the delay per flight and, if it says more, one of the objective."""
        rows = [[self._delay_cells(point) for point in self.points]]
        if self.shows_objective:
            rows.append([self._objective_cells(point) for point in self.points])
        return [records_sheet(table)._replace(align=self.setting_alignment) for table in rows]

    def _delay_cells(self, point: Point) -> dict[str, object]:
        """Return a point's row in the table of the delay per flight, which counts the runs too."""
        fcfs = point.fcfs_estimate("mean_delay")
        cells = self.setting_cells(point) | {
            "MEAN DELAY": _with_margin(point.estimate("mean_delay"), 1),
            **self._difference_cell(point, "mean_delay", 1),
            "FCFS": f"{fcfs.mean:z.1f}" if fcfs else "-",
            "OPTIMAL": f"{point.statuses['optimal']}/{self.runs}",
        }
        if any(other.scheduled < self.runs for other in self.points):
            cells["NO SCHEDULE"] = self.runs - point.scheduled
        return cells

    def _objective_cells(self, point: Point) -> dict[str, object]:
        """Return a point's row in the table of the objective."""
        bound = self._value_text(point.bound_estimate(), with_margin=False)
        return self.setting_cells(point) | {
            self.first.traffic.objective.name: self._value_text(point.estimate("value")),
            **self._difference_cell(point, "value", self._decimals),
            **({"BOUND": bound} if self.has_gaps else {}),
            "FCFS": self._value_text(point.fcfs_estimate("value"), with_margin=False),
        }

    def _value_text(self, estimate: Estimate | None, *, with_margin: bool = True) -> str:
        """Write an estimate of the objective, as a time for the last landing."""
        if estimate is None:
            return "-"
        margin = _margin(estimate, self._decimals) if with_margin else ""
        if self.first.traffic.objective is Goal.LLT:
            return self.first.text(round(estimate.mean)) + (margin and f"{margin} s")
        return f"{estimate.mean:z.{self._decimals}f}{margin}"

    def _difference_cell(self, point: Point, measure: str, decimals: int) -> dict[str, str]:
        """Return the cell with the difference from the first point, if there are several points."""
        baseline = self.points[0]
        if len(self.points) == 1:
            return {}
        difference = None if point is baseline else point.difference(baseline, measure)
        return {"DIFFERENCE": _with_margin(difference, decimals, sign="+")}

    def blocks(self) -> list[Block]:
        """Return the screen output."""
        legend = "+/- gives the 95% confidence interval of a mean."
        if self.runs == 1:
            legend = "One run gives no confidence interval."
        if len(self.points) > 1:
            legend += " DIFFERENCE is from the first row, run by run."
        legend += " OPTIMAL counts the runs with a proof."
        terms = legend_of(self.first, shows_objective=self.shows_objective)
        tables: list[Block] = []
        for table in self.tables():
            tables += [Text(""), table]
        return [
            Text(self._verdict(), "bold"),
            *tables[1:],
            Text(f"{legend} {terms.text}", "dim"),
            *(Text(sentence, "yellow") for sentence in self.caveats()),
        ]

    def data(self) -> dict[str, Any]:
        """Return the sweep for JSON."""
        return {"runs": self.runs} | super().data()

    def point_data(self, point: Point) -> dict[str, Any]:
        """Return a point's means for JSON, under the keys that a single schedule has."""
        goal = point.view.traffic.objective
        baseline = self.points[0]
        longest = point.estimate("longest_delay")
        fcfs = {key: _mean(point.fcfs_estimate(key)) for key in _FCFS_MEASURES}
        if goal is Goal.COST:
            fcfs["cost"] = _mean(point.fcfs_estimate("value"))
        differences = {key: point.difference(baseline, key) for key in _ESTIMATED}
        return {
            "status": point.status,
            "objective": goal.value,
            "value": _mean(point.estimate("value")),
            "bound": _mean(point.bound_estimate()),
            **{key: _mean(point.estimate(key)) for key in ("llt", "tpd", "mean_delay")},
            "category_order": point.view.traffic.category_order,
            "fcfs": None if fcfs["llt"] is None else fcfs,
            "longest_delay": longest and {"flight": None, "delay": _mean(longest)},
            "interval": {key: _interval(point.estimate(key)) for key in _ESTIMATED},
            "difference": {
                **{key: _mean(difference) for key, difference in differences.items()},
                "interval": {key: _interval(difference) for key, difference in differences.items()},
                "runs": len(point.differences(baseline, "value")),
            },
            "statuses": {status: point.statuses[status] for status in _STATUSES},
            "values": tuple(outcome.best and outcome.best.value for outcome in point.outcomes),
        }

    def sheet_cells(self, record: Mapping[str, Any]) -> dict[str, Any]:
        """Reduce a point's JSON to cells, with the intervals, differences and counts of runs."""
        cells = super().sheet_cells(record)
        difference = record["difference"]
        for key in _ESTIMATED:
            cells |= _interval_cells(key, record["interval"][key])
            cells[f"{key}_difference"] = difference[key]
            cells |= _interval_cells(f"{key}_difference", difference["interval"][key])
        return cells | {f"runs_{status}": count for status, count in record["statuses"].items()}


def _interval_cells(name: str, interval: tuple[float, float] | None) -> dict[str, float | None]:
    low, high = interval or (None, None)
    return {f"{name}_low": low, f"{name}_high": high}


def _with_margin(estimate: Estimate | None, decimals: int, sign: str = "") -> str:
    """Write an estimate as "11.2 +/- 0.4", or as a dash if there is none."""
    if estimate is None:
        return "-"
    return f"{estimate.mean:{sign}z.{decimals}f}{_margin(estimate, decimals)}"


def _margin(estimate: Estimate | None, decimals: int) -> str:
    """Write what follows a mean, as in " +/- 0.4". It is empty without an interval."""
    if estimate is None or estimate.margin is None:
        return ""
    return f" +/- {estimate.margin:.{decimals}f}"


def _mean(estimate: Estimate | None) -> float | None:
    return estimate and round(estimate.mean, _DECIMALS_IN_DATA)


def _interval(estimate: Estimate | None) -> tuple[float, float] | None:
    if estimate is None or estimate.interval is None:
        return None
    low, high = estimate.interval
    return round(low, _DECIMALS_IN_DATA), round(high, _DECIMALS_IN_DATA)
