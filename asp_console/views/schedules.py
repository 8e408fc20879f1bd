"""A schedule for people, for JSON, for CSV and for a plot."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from ..model.exact import plain_number
from ..model.matrix import Matrix
from ..model.schedule import Landing, Schedule, first_come_landings, last_landing, total_delay
from ..model.times import Label, moment
from ..model.traffic import Goal, Traffic
from . import verdicts
from .blocks import Block, ClassicOrModern, Grid, Picture, Text, grid
from .pictures import timeline
from .summary import Summary, mean_delay, missed_deadlines, most_delayed, objective_value
from .words import shift_text

_COLUMNS = ("flight", "category", "runway", "time", "delay", "shift")
_RELEASED_LANDING_KEYS = (*_COLUMNS, "passengers")


class Mark(NamedTuple):
    """One use of a runway. Categories and runways count from 1."""

    name: str
    category: int
    runway: int
    time: int
    eta: int | None = None
    departs: bool = False


class Chart(NamedTuple):
    """What a figure of runways against time shows. `closures` are (runway, from, until)."""

    matrix: Matrix
    runways: Sequence[str]
    marks: Sequence[Mark]
    closures: Sequence[tuple[int, int, int]] = ()
    label: Label = None


@dataclass(frozen=True)
class ScheduleView:
    """`as_released` keeps to the lines and keys that a recording of format 1 holds."""

    traffic: Traffic
    schedule: Schedule
    label: Label = None
    as_released: bool = False

    @cached_property
    def fcfs(self) -> tuple[Landing, ...]:
        return first_come_landings(self.traffic)

    @property
    def summary(self) -> Summary:
        return Summary(self.traffic, self.schedule.landings, self.fcfs, self.label)

    def time(self, seconds: int) -> int | str:
        return self.label(seconds) if self.label else seconds

    def moment(self, seconds: int) -> str:
        return moment(seconds, self.label)

    def claim(self) -> str:
        if self.schedule.landings:
            return verdicts.claim(self.traffic, self.schedule, self.label)
        failure = verdicts.released_failure if self.as_released else verdicts.failure
        return failure(self.traffic, self.schedule)

    def blocks(self) -> list[Block]:
        if not self.schedule.landings:
            return [Text(self.claim(), "bold red")]
        summary, claim = self.summary, self.claim()
        measures, delays = summary.measures(), summary.delays()
        lines = [measures, delays, summary.gains_in_percent(), claim]
        if self.as_released:
            lines.remove(delays)
        on_screen = [
            Text(summary.gains_in_words()),
            Text(claim, "green" if self.schedule.status == "optimal" else "yellow"),
            *(Text(answer, "bold") for answer in (summary.order(), measures, delays)),
        ]
        return [self.table(), self.timeline(), ClassicOrModern(lines, on_screen)]

    def table(self) -> Grid:
        rows = (
            (
                each.flight,
                self._category(each),
                each.runway_name,
                self.time(each.time),
                each.delay,
                shift_text(each.shift),
            )
            for each in self.schedule.landings
        )
        return grid([name.upper() for name in _COLUMNS], rows, "ll")

    def _category(self, landing: Landing) -> str:
        matrix = self.traffic.matrix
        name = matrix.name(landing.category)
        says_so = landing.category in matrix.departure_rows or self.as_released
        return f"{name} dep" if landing.operation == "departure" and not says_so else name

    def sheet(self) -> Grid:
        columns = list(_COLUMNS)
        if self.traffic.airport.names:
            columns.append("runway_name")
        if any(f.operation == "departure" for f in self.traffic.queue) and not self.as_released:
            columns.append("operation")
        name = self.traffic.matrix.name
        records = (
            self._record(each) | {"category": name(each.category)}
            for each in self.schedule.landings
        )
        return grid(columns, ([record[column] for column in columns] for record in records))

    def _record(self, landing: Landing) -> dict[str, Any]:
        record = vars(landing) | {"time": self.time(landing.time)}
        del record["clock"]
        return {key: record[key] for key in _RELEASED_LANDING_KEYS} if self.as_released else record

    def data(self) -> dict[str, Any]:
        found, traffic = self.schedule, self.traffic
        fcfs: dict[str, Any] = {
            "llt": last_landing(self.fcfs),
            "tpd": total_delay(self.fcfs),
            "late": missed_deadlines(traffic, self.fcfs),
        }
        if traffic.objective is Goal.COST:
            fcfs["cost"] = plain_number(objective_value(traffic, self.fcfs))
        return {
            "status": found.status,
            "objective": traffic.objective.value,
            "value": found.value,
            "bound": found.bound,
            "llt": found.llt,
            "tpd": found.tpd,
            "category_order": traffic.category_order,
            "fcfs": fcfs,
            "unfitted": found.unfitted,
            **({} if self.as_released else self._newer_data()),
            "landings": list(map(self._record, found.landings)),
        }

    def _newer_data(self) -> dict[str, Any]:
        landings = self.schedule.landings
        mean = longest = None
        if landings:
            worst = most_delayed(landings)
            mean = round(mean_delay(landings), 1)
            longest = {"flight": worst.flight, "delay": worst.delay}
        return {"obstacles": self.schedule.obstacles, "mean_delay": mean, "longest_delay": longest}

    def timeline(self) -> Picture:
        """A lane per runway, and below it one for its departures."""
        airport, landings = self.traffic.airport, self.schedule.landings
        used = {(each.runway, each.operation) for each in landings}
        lanes = sorted(used | {(runway, "arrival") for runway in airport.runways})
        names = []
        for runway, operation in lanes:
            name = airport.name(runway) if airport.names else f"R{runway}"
            names.append(f"{name} dep" if operation == "departure" else name)
        marks = [(x.time, lanes.index((x.runway, x.operation)), x.category) for x in landings]
        closed = [
            (lane, *span)
            for lane, (runway, _) in enumerate(lanes)
            for span in airport.closed_spans(runway)
        ]
        origin = min([self.traffic.first_eta, *(each.time for each in landings[:1])])
        return timeline(self.traffic.matrix, names, marks, origin, self.moment, closed)

    def chart(self, landings: Sequence[Landing] | None = None) -> Chart:
        """Of this schedule, or of other landings of the same flights."""
        airport = self.traffic.airport
        marks = [
            Mark(x.flight, x.category, x.runway, x.time, x.time - x.delay, x.operation != "arrival")
            for x in (self.schedule.landings if landings is None else landings)
        ]
        closed = [(each, *span) for each in airport.runways for span in airport.closed_spans(each)]
        names = list(map(airport.name, airport.runways))
        return Chart(self.traffic.matrix, names, marks, closed, self.label)

    def title(self) -> str:
        proved = "Optimal" if self.schedule.status == "optimal" else "Best found"
        rule = " in queue order" if self.traffic.category_order == "queue" else ""
        return f"{proved}{rule}. {self.summary.measures()}"
