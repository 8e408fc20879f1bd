"""A schedule for people, for JSON, for CSV and for a plot."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import nlargest
from typing import Any

from ..formats.flights import FlightList
from ..formats.scales import Clock
from ..model.exact import plain_number
from ..model.schedule import (
    Hour,
    Landing,
    Schedule,
    first_come_landings,
    last_landing,
    mean_delay,
    places_of,
    total_delay,
)
from ..model.times import HOUR, Label, moment
from ..model.traffic import Goal, Traffic
from . import verdicts
from .blocks import Block, ClassicOrModern, Grid, Picture, Text, grid, plain_lines
from .export import csv_file, writable, xlsx_file
from .hours import hours_of, hours_picture
from .pictures import timeline
from .summary import Summary, mean_delays, missed_deadlines, most_delayed, objective_value
from .words import shift_text

_COLUMNS = ("flight", "category", "runway", "time", "delay", "shift")
# With more flights a list is long: a screen and a figure then sum it up.
_SHORT_LIST = 50
_WAITS_SHOWN = 3


@dataclass(frozen=True)
class ScheduleView:
    """`listed` is the list that the traffic was made from, where it holds just those flights.

    A schedule has a `name` if it is there for comparison, and no search has found it.
    """

    traffic: Traffic
    schedule: Schedule
    label: Label = None
    listed: FlightList | None = None
    name: str = ""

    @cached_property
    def fcfs(self) -> tuple[Landing, ...]:
        """Empty if the runways close for good before first come, first served has landed all."""
        landings = first_come_landings(self.traffic)
        return landings if len(landings) == len(self.traffic.queue) else ()

    @property
    def summary(self) -> Summary:
        return Summary(self.traffic, self.schedule.landings, self.fcfs, self.label)

    @property
    def is_long(self) -> bool:
        return len(self.traffic.queue) > _SHORT_LIST

    @property
    def spans_hours(self) -> bool:
        """In a long list the landings count too, as a jam may take hours to clear."""
        times = [flight.eta for flight in self.traffic.queue]
        if self.is_long:
            times += [each.time for each in self.schedule.landings]
        return max(times) - min(times) > HOUR

    @cached_property
    def _spaces_routes(self) -> bool:
        traffic = self.traffic
        return bool(traffic.airport.setting("route-spacing")) and any(
            f.route for f in traffic.queue
        )

    def hours(self, landings: Sequence[Landing] | None = None) -> tuple[Hour, ...]:
        """Of this schedule, or of other landings of the same flights."""
        etas = (flight.eta for flight in self.traffic.queue)
        return hours_of(etas, self.schedule.landings if landings is None else landings, self.label)

    def time(self, seconds: int) -> int | str:
        return self.label(seconds) if self.label else seconds

    def moment(self, seconds: int) -> str:
        return moment(seconds, self.label)

    def claim(self) -> str:
        if self.name:
            is_broken = self.schedule.status == "broken" or self.schedule.unfitted
            return f"{self.name} {'does not keep' if is_broken else 'keeps'} every rule."
        if self.schedule.landings:
            return verdicts.claim(self.traffic, self.schedule, self.label)
        return verdicts.failure(self.traffic, self.schedule)

    def answer(self) -> list[str]:
        if not self.schedule.landings:
            return [self.claim()]
        summary = self.summary
        gain = [] if self.name else [summary.gains_in_words()]
        return [self.claim(), summary.measures(), summary.delays(), *gain]

    def blocks(self, *, whole: bool = True) -> list[Block]:
        """Unless it is wanted `whole`, a long list gets one screen. A pipe always has it whole."""
        landings = self.schedule.landings
        if not landings:
            return [Text(self.claim(), "bold red")]
        summary, claim, table = self.summary, self.claim(), self.table()
        measures, delays = summary.measures(), summary.delays()
        lines = [measures, delays, summary.gains_in_percent(), claim]
        verdict = Text(claim, "green" if self.schedule.status == "optimal" else "yellow")
        gain, by_hour = Text(summary.gains_in_words()), self.by_hour()
        if whole or not self.is_long:
            answers = (Text(each, "bold") for each in (summary.order(), measures, delays))
            on_screen: list[Text | Picture] = [*by_hour, gain, verdict, *answers]
            return [table, self.timeline(), ClassicOrModern(lines, on_screen)]
        overview: list[Text | Grid | Picture] = [verdict, Text(measures, "bold")]
        advice = " See --passengers." if summary.counts_each_as_one else ""
        overview += [Text(summary.delays(with_longest=False) + advice, "bold"), gain]
        if self.fcfs:
            # Landing the fullest first can save the passengers much, and the flights nothing.
            overview.append(Text(f"First come has a mean delay of {mean_delays(self.fcfs)}."))
        delayed = (each for each in landings if each.delay > 0)
        waits = self.table(nlargest(_WAITS_SHOWN, delayed, key=lambda each: each.delay))
        way = f"For all {len(landings):,} flights add --format table, or --output FILE.xlsx."
        overview += [*by_hour, waits._replace(columns=["LONGEST WAITS", *waits.columns[1:]])]
        overview.append(Text(way, "cyan"))
        return [ClassicOrModern([*plain_lines(table), *lines], overview)]

    def by_hour(self, *, with_first_come: bool = True) -> list[Picture]:
        """Nothing for a brief list."""
        fcfs = self.hours(self.fcfs) if with_first_come and self.fcfs else ()
        return [hours_picture(self.hours(), fcfs, self.label)] if self.spans_hours else []

    def table(self, landings: Sequence[Landing] | None = None) -> Grid:
        route = ["route"] if self._spaces_routes else []
        rows = (
            (
                each.flight,
                self._category(each),
                *([each.route] if route else []),
                each.runway_name,
                self.time(each.time),
                each.delay,
                shift_text(each.shift),
            )
            for each in (self.schedule.landings if landings is None else landings)
        )
        columns = [*_COLUMNS[:2], *route, *_COLUMNS[2:]]
        return grid([name.upper() for name in columns], rows, "ll" + "l" * len(route))

    def tables(self) -> list[Grid]:
        return [self.table()]

    def _category(self, landing: Landing) -> str:
        matrix = self.traffic.matrix
        name = matrix.name(landing.category)
        says_so = landing.category in matrix.departure_rows
        return f"{name} dep" if landing.operation == "departure" and not says_so else name

    def sheet(self) -> Grid:
        columns = list(_COLUMNS)
        if self.traffic.airport.names:
            columns.append("runway_name")
        if any(f.operation == "departure" for f in self.traffic.queue):
            columns.append("operation")
        if self._spaces_routes:
            columns.append("route")
        name = self.traffic.matrix.name
        records = (
            self._record(each) | {"category": name(each.category)}
            for each in self.schedule.landings
        )
        return grid(columns, ([record[column] for column in columns] for record in records))

    def csv(self) -> bytes:
        """Empty if there is no schedule."""
        # Semicolons show that the user's spreadsheet expects them.
        delimiter = ";" if self.listed and self.listed.delimiter == ";" else ","
        return csv_file(self._annotated_list(), delimiter) if self.schedule.landings else b""

    def xlsx(self) -> bytes:
        scale = self.listed and self.listed.scale
        dates = scale.calendar.pattern if isinstance(scale, Clock) else ""
        return xlsx_file(self._annotated_list(), dates) if self.schedule.landings else b""

    def _annotated_list(self) -> Grid:
        """The user's own rows in their order, with each flight's landing added."""
        listed = self.listed
        if not (listed and listed.headings):
            return self.sheet()
        by_place = {position + x.shift: x for position, x in enumerate(self.schedule.landings)}
        rows = []
        for place, cells in zip(places_of(self.traffic, listed.flights), listed.cells, strict=True):
            landing = by_place[place]
            added = (self.time(landing.time), landing.runway_name, landing.delay, landing.shift)
            rows.append([writable(str(cell)) for cell in (*cells, *added)])
        headings = list(map(writable, listed.headings))
        for name in ("landing", "runway", "delay", "shift"):
            while name in {heading.strip().casefold() for heading in headings}:
                name = f"new {name}"
            headings.append(name)
        return Grid(headings, rows)

    def _record(self, item: Landing | Hour) -> dict[str, Any]:
        left_out = ["clock"] if self._spaces_routes else ["clock", "route"]
        record = {key: value for key, value in vars(item).items() if key not in left_out}
        return record | {"time": self.time(item.time)}

    def data(self) -> dict[str, Any]:
        landings = list(map(self._record, self.schedule.landings))
        return self.measures_data() | self.rows_data() | {"landings": landings}

    def rows_data(self) -> dict[str, Any]:
        return {"rows": self.listed.rows._asdict()} if self.listed else {}

    def measures_data(self) -> dict[str, Any]:
        found, traffic, landings = self.schedule, self.traffic, self.schedule.landings
        worst = most_delayed(landings) if landings else None
        return {
            "status": found.status,
            "objective": traffic.objective.value,
            "value": found.value,
            "bound": found.bound,
            "llt": found.llt,
            "tpd": found.tpd,
            "category_order": traffic.category_order,
            "fcfs": self._first_come_data(),
            "unfitted": found.unfitted,
            "obstacles": found.obstacles,
            "mean_delay": round(mean_delay(landings), 1) if landings else None,
            "longest_delay": worst and {"flight": worst.flight, "delay": worst.delay},
            "hours": [self._record(each) for each in self.hours()],
        }

    def _first_come_data(self) -> dict[str, Any] | None:
        traffic, fcfs = self.traffic, self.fcfs
        if not fcfs:
            return None
        data: dict[str, Any] = {
            "llt": last_landing(fcfs),
            "tpd": total_delay(fcfs),
            "late": missed_deadlines(traffic, fcfs),
        }
        if traffic.objective is Goal.COST:
            data["cost"] = plain_number(objective_value(traffic, fcfs))
        return data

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
