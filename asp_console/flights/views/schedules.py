"""A schedule for people, for JSON and for a spreadsheet."""

from collections.abc import Sequence
from heapq import nlargest
from typing import Any

from ...common.matrix import Matrix
from ...common.units import HOUR, plain_number
from ...common.views.blocks import Block, ClassicOrModern, Grid, Picture, Text, grid, plain_lines
from ...common.views.export import csv_file, writable, xlsx_file
from ...common.views.timeline import timeline
from ...common.views.words import shift_text, some_names
from ..model.schedule import Hour, Landing, Schedule, last_landing, places_of, total_delay
from ..readers.flight_list import FlightList
from ..readers.time_scales import Clock
from . import verdicts
from .hours import hours_of, hours_picture
from .summary import FcfsSummary, Summary

# With more flights a list is long: a screen and a figure then sum it up.
_SHORT_LIST = 50
_WAITS_SHOWN, _MOST_NAMED_IN_ORDER = 3, 12


def category_text(matrix: Matrix, row: int, operation: str) -> str:
    is_unsaid = operation == "departure" and row not in matrix.departure_rows
    return f"{matrix.name(row)} dep" if is_unsaid else matrix.name(row)


class ScheduleView(Summary):
    """A schedule of the traffic that `fcfs` lands first come, first served.

    `listed` is the list that the traffic was made from, where it holds just those flights.
    A schedule has a `name` if it is there for comparison, and no search has found it.
    """

    def __init__(
        self,
        schedule: Schedule,
        fcfs: FcfsSummary,
        listed: FlightList | None = None,
        name: str = "",
    ) -> None:
        super().__init__(fcfs.traffic, schedule.landings, fcfs.label)
        self.schedule, self.fcfs, self.listed, self.name = schedule, fcfs, listed, name
        airport, queue = self.traffic.airport, self.traffic.queue
        self.is_long = len(queue) > _SHORT_LIST
        self._shows_routes = bool(airport.setting("route-spacing")) and any(f.route for f in queue)

    @property
    def spans_hours(self) -> bool:
        """In a long list the landings count too, as a jam may take hours to clear."""
        times = [flight.eta for flight in self.traffic.queue]
        if self.is_long:
            times += [each.time for each in self.landings]
        return max(times) - min(times) > HOUR

    def time(self, seconds: int) -> int | str:
        return self.label(seconds) if self.label else seconds

    def claim(self) -> str:
        if self.name:
            is_broken = self.schedule.status == "broken" or self.schedule.unfitted
            return f"{self.name} {'does not keep' if is_broken else 'keeps'} every rule."
        if self.landings:
            return verdicts.claim(self, self.schedule)
        return verdicts.failure(self.traffic, self.schedule)

    def answer(self) -> list[str]:
        if not self.landings:
            return [self.claim()]
        gain = [] if self.name else [self.fcfs.gains(self)]
        return [self.claim(), self.measures(), self.delays(), *gain]

    def blocks(self, *, whole: bool = True) -> list[Block]:
        """Unless it is wanted `whole`, a long list gets one screen. A pipe always has it whole."""
        if not self.landings:
            return [Text(self.claim(), "bold red")]
        (claim, measures, delays, gain), table = self.answer(), self._table(self.landings)
        lines = [measures, delays, self.fcfs.gains(self, in_percent=True), claim]
        verdict = Text(claim, "green" if self.schedule.status == "optimal" else "yellow")
        by_hour = self.by_hour(with_fcfs=True)
        if whole or not self.is_long:
            order = some_names([each.flight for each in self.landings], _MOST_NAMED_IN_ORDER)
            answers = (Text(x, "bold") for x in (f"Landing order: {order}.", measures, delays))
            on_screen = ClassicOrModern(lines, [*by_hour, Text(gain), verdict, *answers])
            return [table, self._timeline(), on_screen]
        advice = " See --passengers." if self.counts_each_as_one else ""
        means = self.delays(with_longest=False) + advice
        overview: list[Block] = [verdict, Text(measures, "bold"), Text(means, "bold"), Text(gain)]
        if self.fcfs.landings:
            # Landing the fullest first can save the passengers much, and the flights nothing.
            overview.append(Text(f"First come has a mean delay of {self.fcfs.mean_delays()}."))
        delayed = (each for each in self.landings if each.delay > 0)
        waits = self._table(nlargest(_WAITS_SHOWN, delayed, lambda x: x.delay), "LONGEST WAITS")
        way = f"For all {len(self.landings):,} flights add --format table, or --output FILE.xlsx."
        overview += [*by_hour, waits, Text(way, "cyan")]
        return [ClassicOrModern([*plain_lines(table), *lines], overview)]

    def by_hour(self, *, with_fcfs: bool = False) -> list[Picture]:
        """Nothing for a brief list."""
        fcfs = hours_of(self.fcfs) if with_fcfs and self.fcfs.landings else ()
        return [hours_picture(hours_of(self), fcfs, self.label)] if self.spans_hours else []

    def tables(self) -> list[Grid]:
        return [self._table(self.landings)]

    def _table(self, landings: Sequence[Landing], title: str = "FLIGHT") -> Grid:
        route = ["ROUTE"] if self._shows_routes else []
        rows = (
            (
                each.flight,
                category_text(self.traffic.matrix, each.category, each.operation),
                *([each.route] if route else []),
                each.runway_name,
                self.time(each.time),
                each.delay,
                shift_text(each.shift),
            )
            for each in landings
        )
        columns = [title, "CATEGORY", *route, "RUNWAY", "TIME", "DELAY", "SHIFT"]
        return grid(columns, rows, "lll" if route else "ll")

    def _timeline(self) -> Picture:
        """A lane per runway, and below it one for its departures."""
        airport = self.traffic.airport
        used = {(each.runway, each.operation) for each in self.landings}
        lanes = sorted(used | {(runway, "arrival") for runway in airport.runways})
        names, closed = [], []
        for runway, operation in lanes:
            name = airport.name(runway) if airport.names else f"R{runway}"
            names.append(f"{name} dep" if operation == "departure" else name)
            closed.append(airport.closed_spans(runway))
        marks = [(x.time, lanes.index((x.runway, x.operation)), x.category) for x in self.landings]
        origin = min(self.traffic.first_eta, self.landings[0].time)
        return timeline(self.traffic.matrix, names, marks, origin, self.label, closed)

    def sheet(self) -> Grid:
        columns = ["flight", "category", "runway", "time", "delay", "shift"]
        if self.traffic.airport.names:
            columns.append("runway_name")
        if any(f.operation == "departure" for f in self.traffic.queue):
            columns.append("operation")
        if self._shows_routes:
            columns.append("route")
        name = self.traffic.matrix.name
        records = (self._record(each) | {"category": name(each.category)} for each in self.landings)
        return grid(columns, ([record[column] for column in columns] for record in records))

    def csv(self) -> bytes:
        """Empty if there is no schedule."""
        # Semicolons show that the user's spreadsheet expects them.
        delimiter = ";" if self.listed and self.listed.delimiter == ";" else ","
        return csv_file(self._annotated_list(), delimiter) if self.landings else b""

    def xlsx(self) -> bytes:
        scale = self.listed and self.listed.scale
        dates = scale.calendar.pattern if isinstance(scale, Clock) else ""
        return xlsx_file(self._annotated_list(), dates) if self.landings else b""

    def _annotated_list(self) -> Grid:
        """The user's own rows in their order, with each flight's landing added."""
        listed = self.listed
        if not (listed and listed.headings):
            return self.sheet()
        by_place = {position + x.shift: x for position, x in enumerate(self.landings)}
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
        left_out = ["clock"] if self._shows_routes else ["clock", "route"]
        record = {key: value for key, value in vars(item).items() if key not in left_out}
        return record | {"time": self.time(item.time)}

    def data(self, **more: object) -> dict[str, Any]:
        """With `more`, which stands before the long list of landings."""
        landings = list(map(self._record, self.landings))
        return self.measures_data() | self.rows_data() | more | {"landings": landings}

    def rows_data(self) -> dict[str, Any]:
        return {"rows": self.listed.rows._asdict()} if self.listed else {}

    def measures_data(self) -> dict[str, Any]:
        found, worst = self.schedule, self.longest if self.landings else None
        return {
            "status": found.status,
            "objective": self.traffic.objective.value,
            "value": found.value,
            "bound": found.bound,
            "llt": found.llt,
            "tpd": found.tpd,
            "category_order": self.traffic.category_order,
            "fcfs": _fcfs_data(self.fcfs) if self.fcfs.landings else None,
            "unfitted": found.unfitted,
            "obstacles": found.obstacles,
            "mean_delay": found.mean_delay and round(found.mean_delay, 1),
            "longest_delay": worst and {"flight": worst.flight, "delay": worst.delay},
            "hours": list(map(self._record, hours_of(self))),
        }


def _fcfs_data(fcfs: FcfsSummary) -> dict[str, Any]:
    landings, late = fcfs.landings, fcfs.missed_deadlines
    cost = {"cost": plain_number(fcfs.value)} if fcfs.by_cost else {}
    return {"llt": last_landing(landings), "tpd": total_delay(landings), "late": late} | cost
