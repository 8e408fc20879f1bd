"""The view of a capacity study: movements per hour, by rule of order and by scenario.

A scenario is one airport with one mix. FCFS is first come, first served, and MPS is the maximum
position shift.
"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from ...common.errors import counted
from ...common.views.blocks import Block, Grid, Picture, StyledLine, Text, records_sheet

# With more rows than this, the chart would push the table off a screen of 24 lines.
_MAX_ROWS_WITH_EVERY_BAR = 6


@dataclass(frozen=True)
class CapacityPoint:
    """The capacity of one airport under one rule of order. Rates are rounded to two decimals.

    Attributes:
        setting: The value of the varied setting, or None if nothing or only `mps` is varied.
        mps: The maximum position shift, or None for free order.
        per_hour: Landings and take-offs per hour, on all runways together.
        interval: The 95% confidence interval of `per_hour`. For an exact method both ends equal it.
        arrivals_per_hour: The landings among them.
        departures_per_hour: The take-offs among them.
        fcfs_per_hour: The capacity of the same airport under first come, first served.
        method: "formula" (Blumstein's), "linear program" or "simulation". The first two are exact.
        unproved: The number of simulated queues that were not solved to optimality. If there are
            any, the true capacity may be higher.
    """

    setting: int | str | None
    mps: int | None
    per_hour: float
    interval: tuple[float, float]
    arrivals_per_hour: float
    departures_per_hour: float
    fcfs_per_hour: float
    method: str
    unproved: int


class Scenario(NamedTuple):
    """The results for one airport and mix.

    Attributes:
        fcfs: The capacity under FCFS.
        points: The capacity under each MPS, from the strictest to the loosest.
        mix: The percentage of the flights in each category, by name.
        runways: The number of runways.
    """

    fcfs: CapacityPoint
    points: Sequence[CapacityPoint]
    mix: dict[str, float]
    runways: int


class CapacityView:
    """The results of a capacity study.

    Attributes:
        vary: The keyword of the varied setting, or None.
        scenarios: The scenarios, in the order of their values.
        points: The points of all scenarios.
        has_scenarios: Whether a setting other than the MPS is varied.
    """

    def __init__(self, vary: str | None, scenarios: Sequence[Scenario], runs: int) -> None:
        """Present the scenarios. `runs` is the number of queues behind a simulated point."""
        self.vary = vary
        self.scenarios = scenarios
        self.points = [point for scenario in scenarios for point in scenario.points]
        self.has_scenarios = vary not in (None, "mps")
        self._runs = runs
        self._option = (vary or "").replace("_", "-")
        self._has_departures = any(point.departures_per_hour for point in self.points)

    @property
    def unit(self) -> str:
        """What is counted: "landings", or "movements" if there are take-offs too."""
        return "movements" if self._has_departures else "landings"

    def orders(self, scenario: Scenario) -> dict[str, CapacityPoint]:
        """Return a scenario's results by the name of their rule of order, starting with FCFS."""
        # On one runway MPS 0 is FCFS. On several it also chooses the runways, and keeps the order.
        is_fcfs = {0} if all(each.runways == 1 for each in self.scenarios) else set()
        return {"FCFS": scenario.fcfs} | {
            "free" if point.mps is None else f"MPS {point.mps}": point
            for point in scenario.points
            if point.mps not in is_fcfs
        }

    def _rows(self) -> list[tuple[str, CapacityPoint]]:
        return [row for scenario in self.scenarios for row in self.orders(scenario).items()]

    def answer(self) -> list[str]:
        """Return the verdict, followed by the sentences that qualify it."""
        return [
            sentence for sentence in (self._verdict(), self.doubt(), self._legend()) if sentence
        ]

    def _verdict(self) -> str:
        """State the capacity under FCFS and the loosest order, or its range over the scenarios."""
        first = self.scenarios[0]
        name, loosest = list(self.orders(first).items())[-1]
        order = {"FCFS": "under FCFS", "free": "in free order"}.get(name, f"at {name}")
        if len(self.scenarios) == 1:
            best = "" if loosest is first.fcfs else f", and {loosest.per_hour:.2f} {order}"
            return (
                f"The capacity of {counted(first.runways, 'runway')} is "
                f"{first.fcfs.per_hour:.2f} {self.unit} an hour under FCFS{best}."
            )
        rates = [scenario.points[-1].per_hour for scenario in self.scenarios]
        span = " to ".join(f"{rate:.2f}" for rate in sorted({min(rates), max(rates)}))
        return f"The capacity {order} is {span} {self.unit} an hour."

    def doubt(self) -> str:
        """Say so if some queues were not solved to optimality."""
        if not any(point.unproved for point in self.points):
            return ""
        return (
            f"Some of the {self._runs:,} queues were not solved to optimality (UNPROVED). The "
            "capacity there may be higher than its interval."
        )

    def _legend(self) -> str:
        """Explain the abbreviations and the intervals of the table."""
        rows = self._rows()
        sentences = ["FCFS is first come, first served."]
        if any(name.startswith("MPS") for name, _ in rows):
            sentences.append("MPS is the most places a flight may move.")
        if any(point.method == "simulation" for _, point in rows):
            sentences.append(f"Intervals are from {self._runs:,} random queues.")
        return " ".join(sentences)

    def _mix_line(self) -> str:
        """State the mix of the first scenario."""
        first = self.scenarios[0]
        where = ""
        if any(scenario.mix != first.mix for scenario in self.scenarios):
            where = f" at {self._option}={first.fcfs.setting}"
        shares = ", ".join(f"{name} {percent:g}%" for name, percent in first.mix.items())
        return f"The mix{where} is {shares}."

    def tables(self) -> list[Grid]:
        """Return one table, with a row for each scenario and rule of order."""
        has_unproved = any(point.unproved for point in self.points)
        rows = []
        for name, point in self._rows():
            row: dict[str, object] = {}
            if self.has_scenarios:
                row[self._option.upper()] = point.setting
            low, high = point.interval
            gain = point.per_hour / point.fcfs_per_hour - 1 if point.fcfs_per_hour else 0
            row |= {
                "ORDER": name,
                "PER HOUR": f"{point.per_hour:.2f}",
                "95% INTERVAL": f"{low:.2f} to {high:.2f}"
                if point.method == "simulation"
                else "exact",
                "GAIN": "" if name == "FCFS" else f"{gain:+.1%}",
            }
            if self._has_departures:
                row["LANDINGS"] = f"{point.arrivals_per_hour:.2f}"
                row["TAKE-OFFS"] = f"{point.departures_per_hour:.2f}"
            if has_unproved:
                row["UNPROVED"] = point.unproved
            rows.append(row)
        return [records_sheet(rows)._replace(align="rl" if self.has_scenarios else "l")]

    def blocks(self) -> list[Block]:
        """Return the screen output."""
        doubt = [Text(self.doubt(), "yellow")] if self.doubt() else []
        return [
            Text(self._verdict(), "bold"),
            *self.tables(),
            Picture(self._bars),
            *doubt,
            Text(f"{self._mix_line()} {self._legend()}", "dim"),
        ]

    def _bars(self, width: int) -> list[StyledLine]:
        """Draw a bar for each row of a short table, or else for each scenario's loosest order."""
        rows = self._rows()
        if self.has_scenarios and len(rows) > _MAX_ROWS_WITH_EVERY_BAR:
            rows = [list(self.orders(scenario).items())[-1] for scenario in self.scenarios]
        sizes = {}
        for name, point in rows:
            scenario = f"{self._option}={point.setting}, " if self.has_scenarios else ""
            sizes[f"{scenario}{name} |"] = point.per_hour
        margin = max(map(len, sizes))
        scale = (width - margin - 1) / (max(sizes.values()) or 1)
        return [
            [(title.rjust(margin), "dim"), ("#" * round(size * scale), "cyan")]
            for title, size in sizes.items()
        ]

    def data(self) -> dict[str, Any]:
        """Return the study for JSON."""
        records = []
        for scenario in self.scenarios:
            for point in scenario.points:
                record = asdict(point) | {
                    "fcfs_interval": scenario.fcfs.interval,
                    "mix": scenario.mix,
                }
                value = record.pop("setting")
                records.append({self.vary: value} | record if self.has_scenarios else record)
        return {"fcfs_per_hour": records[0]["fcfs_per_hour"], "vary": self.vary, "points": records}

    def sheet(self) -> Grid:
        """Return the points as a table for CSV or a workbook."""
        records = self.data()["points"]
        for record in records:
            record["low"], record["high"] = record["interval"]
            record["mps"] = "none" if record["mps"] is None else record["mps"]
        scenario = [self.vary] if self.vary and self.has_scenarios else []
        rates = ["per_hour", "low", "high", "arrivals_per_hour", "departures_per_hour"]
        return records_sheet(
            records, [*scenario, "mps", *rates, "fcfs_per_hour", "method", "unproved"]
        )
