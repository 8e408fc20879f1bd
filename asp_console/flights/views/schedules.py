"""The view of one schedule: on the screen, in JSON and in a spreadsheet.

Screen output has two styles. The classic style is plain lines, used in pipes and transcripts. The
modern style has tables and colour, and summarises a long list on one screen.
"""

from collections.abc import Sequence
from heapq import nlargest
from typing import Any, Self

from ...common.files.text import Notify
from ...common.matrix import Matrix
from ...common.units import HOUR, TimeFormatter, plain_number
from ...common.views.blocks import Block, ClassicOrModern, Grid, Picture, Text, grid, plain_lines
from ...common.views.export import csv_file, writable, xlsx_file
from ...common.views.timeline import timeline
from ...common.views.words import shift_text, some_names
from ..model.schedule import Hour, Landing, Schedule, last_landing, places_of, total_delay
from ..readers.flight_list import FlightList
from ..readers.time_scales import Clock
from . import verdicts
from .clock import screen_label
from .hours import hours_of, hours_picture
from .summary import FcfsSummary, Summary

# A list with more flights than this is long: the screen and the figure then show a summary.
_SHORT_LIST = 50
# How many of the longest delays that summary lists.
_WAITS_SHOWN = 3
# The most flights that the line "Landing order" names.
_MAX_NAMED_IN_ORDER = 12


def category_text(matrix: Matrix, row: int, operation: str) -> str:
    """Return a category's name, with "dep" added for a departure unless the name has it."""
    needs_suffix = operation == "departure" and row not in matrix.departure_rows
    return f"{matrix.name(row)} dep" if needs_suffix else matrix.name(row)


class ScheduleView(Summary):
    """One schedule, with first come, first served (FCFS) as its baseline.

    Attributes:
        schedule: The result to present. It may have no landings.
        fcfs: The FCFS schedule of the same problem.
        listed: The flight list that the problem came from, if it holds exactly these flights.
        name: The title of a schedule that no search produced, such as "Your schedule". Empty for
            the result of a search.
        is_long: Whether the list is too long to show flight by flight.
    """

    def __init__(
        self,
        schedule: Schedule,
        fcfs: FcfsSummary,
        listed: FlightList | None = None,
        name: str = "",
    ) -> None:
        super().__init__(fcfs.traffic, schedule.landings, fcfs.label)
        self.schedule = schedule
        self.fcfs = fcfs
        self.listed = listed
        self.name = name
        queue = self.traffic.queue
        self.is_long = len(queue) > _SHORT_LIST
        has_route_spacing = bool(self.traffic.airport.setting("route-spacing"))
        self._shows_routes = has_route_spacing and any(flight.route for flight in queue)

    @property
    def spans_hours(self) -> bool:
        """Whether the traffic lasts more than an hour.

        In a long list the landing times count too, since congestion may take hours to clear.
        """
        times = [flight.eta for flight in self.traffic.queue]
        if self.is_long:
            times += [landing.time for landing in self.landings]
        return max(times) - min(times) > HOUR

    def relabelled(self, label: TimeFormatter) -> Self:
        """Return a copy that writes its times, and those of FCFS, with another label."""
        relabelled = super().relabelled(label)
        relabelled.fcfs = self.fcfs.relabelled(label)
        return relabelled

    def on_screen(self) -> Self:
        """Return the view that writes its times as a screen or a plot does."""
        label = screen_label(self.listed) if self.listed else self.label
        return self if label == self.label else self.relabelled(label)

    def time(self, seconds: int) -> int | str:
        """Return a time in the flight list's own format."""
        return self.label(seconds) if self.label else seconds

    def claim(self) -> str:
        """Return the sentence that says what is proved about the schedule, or why there is none."""
        if self.name:
            is_broken = self.schedule.status == "broken" or self.schedule.unfitted
            return f"{self.name} {'does not keep' if is_broken else 'keeps'} every rule."
        if self.landings:
            return verdicts.claim(self, self.schedule)
        return verdicts.failure(self.traffic, self.schedule)

    def answer(self) -> list[str]:
        """Return the result in sentences: the claim, the measures, the delays and the gain."""
        if not self.landings:
            return [self.claim()]
        gain = [] if self.name else [self.fcfs.gains(self)]
        return [self.claim(), self.measures(), self.delays(), *gain]

    def blocks(self, *, whole: bool = True) -> list[Block]:
        """Return the screen output.

        Unless `whole` is set, the modern style summarises a long list. The classic style always
        lists every flight.
        """
        if not self.landings:
            return [Text(self.claim(), "bold red")]
        claim, measures, delays, gain = self.answer()
        table = self._table(self.landings)
        classic_lines = [measures, delays, self.fcfs.gains(self, in_percent=True), claim]
        verdict = Text(claim, "green" if self.schedule.status == "optimal" else "yellow")
        if self.is_long and not whole:
            overview: list[Block] = [verdict, Text(measures, "bold"), *self._overview(gain)]
            return [ClassicOrModern([*plain_lines(table), *classic_lines], overview)]

        order = some_names([landing.flight for landing in self.landings], _MAX_NAMED_IN_ORDER)
        modern: list[Block] = [
            *self.by_hour(with_fcfs=True),
            Text(gain),
            verdict,
            Text(f"Landing order: {order}.", "bold"),
            Text(measures, "bold"),
            Text(delays, "bold"),
        ]
        return [table, self._timeline(), ClassicOrModern(classic_lines, modern)]

    def _overview(self, gain: str) -> list[Block]:
        """Summarise a long list: the mean delays, the gain, the hours and the longest waits."""
        means = self.delays(with_longest=False)
        if self.counts_each_as_one:
            means += " See --passengers."
        blocks: list[Block] = [Text(means, "bold"), Text(gain)]
        if self.fcfs.landings:
            # Landing the fullest first can cut the delay per passenger but not that per flight.
            blocks.append(Text(f"FCFS has a mean delay of {self.fcfs.mean_delays()}."))
        blocks += self.by_hour(with_fcfs=True)
        delayed = (landing for landing in self.landings if landing.delay > 0)
        longest_waits = nlargest(_WAITS_SHOWN, delayed, key=lambda landing: landing.delay)
        blocks.append(self._table(longest_waits, "LONGEST WAITS"))
        hint = f"For all {len(self.landings):,} flights add --format table, or --output FILE.xlsx."
        return [*blocks, Text(hint, "cyan")]

    def by_hour(self, *, with_fcfs: bool = False) -> list[Picture]:
        """Return a list with the hourly table, or an empty list for an hour of traffic or less."""
        fcfs = hours_of(self.fcfs) if with_fcfs and self.fcfs.landings else ()
        return [hours_picture(hours_of(self), fcfs, self.label)] if self.spans_hours else []

    def tables(self) -> list[Grid]:
        """Return the tables for a notebook: here, only that of the landings."""
        return [self._table(self.landings)]

    def _table(self, landings: Sequence[Landing], title: str = "FLIGHT") -> Grid:
        """Return a table of landings, with `title` as the heading of the first column."""
        route = ["ROUTE"] if self._shows_routes else []
        rows = (
            (
                landing.flight,
                category_text(self.traffic.matrix, landing.category, landing.operation),
                *([landing.route] if route else []),
                landing.runway_name,
                self.time(landing.time),
                landing.delay,
                shift_text(landing.shift),
            )
            for landing in landings
        )
        columns = [title, "CATEGORY", *route, "RUNWAY", "TIME", "DELAY", "SHIFT"]
        return grid(columns, rows, "lll" if route else "ll")

    def _timeline(self) -> Picture:
        """Return a text timeline with a lane for each runway, and another for its departures."""
        airport = self.traffic.airport
        used = {(landing.runway, landing.operation) for landing in self.landings}
        lanes = sorted(used | {(runway, "arrival") for runway in airport.runways})
        names = []
        closed = []
        for runway, operation in lanes:
            name = airport.name(runway) if airport.names else f"R{runway}"
            names.append(f"{name} dep" if operation == "departure" else name)
            closed.append(airport.closed_spans(runway))
        marks = [
            (landing.time, lanes.index((landing.runway, landing.operation)), landing.category)
            for landing in self.landings
        ]
        origin = min(self.traffic.first_eta, self.landings[0].time)
        return timeline(self.traffic.matrix, names, marks, origin, self.label, closed)

    def sheet(self) -> Grid:
        """Return the landings, in order, as a table for CSV or a workbook."""
        columns = ["flight", "category", "runway", "time", "delay", "shift"]
        if self.traffic.airport.names:
            columns.append("runway_name")
        if any(flight.operation == "departure" for flight in self.traffic.queue):
            columns.append("operation")
        if self._shows_routes:
            columns.append("route")
        name = self.traffic.matrix.name
        records = (
            self._record(landing) | {"category": name(landing.category)}
            for landing in self.landings
        )
        return grid(columns, ([record[column] for column in columns] for record in records))

    def csv(self) -> bytes:
        """Return the annotated flight list as a CSV file, or no bytes if there is no schedule."""
        # If the input had semicolons, the user's spreadsheet program expects them.
        delimiter = ";" if self.listed and self.listed.delimiter == ";" else ","
        return csv_file(self._annotated_list(), delimiter) if self.landings else b""

    def xlsx(self, notify: Notify, settings: Grid | None) -> bytes:
        """Return the annotated flight list as a workbook, or no bytes if there is no schedule."""
        scale = self.listed and self.listed.scale
        dates = scale.calendar.pattern if isinstance(scale, Clock) else ""
        return xlsx_file(self._annotated_list(), notify, dates, settings) if self.landings else b""

    def _annotated_list(self) -> Grid:
        """Return the user's own rows in their order, with each flight's landing added.

        Flights that did not come from a table have no such rows, and get `sheet` instead.
        """
        listed = self.listed
        if not (listed and listed.headings):
            return self.sheet()
        by_place = {
            position + landing.shift: landing for position, landing in enumerate(self.landings)
        }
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
        """Return a landing or an hour as a dict, with its time in the list's own format."""
        left_out = ["clock"] if self._shows_routes else ["clock", "route"]
        record = {key: value for key, value in vars(item).items() if key not in left_out}
        return record | {"time": self.time(item.time)}

    def data(self, **more: object) -> dict[str, Any]:
        """Return the schedule for JSON. The keys in `more` go before the long list of landings."""
        landings = list(map(self._record, self.landings))
        return self.measures_data() | self.rows_data() | more | {"landings": landings}

    def rows_data(self) -> dict[str, Any]:
        """Return the JSON key `rows`, which counts the rows that were read and left out."""
        return {"rows": self.listed.rows._asdict()} if self.listed else {}

    def measures_data(self) -> dict[str, Any]:
        """Return the JSON keys that describe the schedule as a whole."""
        schedule = self.schedule
        worst = self.longest if self.landings else None
        return {
            "status": schedule.status,
            "objective": self.traffic.objective.value,
            "value": schedule.value,
            "bound": schedule.bound,
            "llt": schedule.llt,
            "tpd": schedule.tpd,
            "category_order": self.traffic.category_order,
            "fcfs": _fcfs_data(self.fcfs) if self.fcfs.landings else None,
            "unfitted": schedule.unfitted,
            "obstacles": schedule.obstacles,
            "mean_delay": schedule.mean_delay and round(schedule.mean_delay, 1),
            "longest_delay": worst and {"flight": worst.flight, "delay": worst.delay},
            "hours": list(map(self._record, hours_of(self))),
        }


def _fcfs_data(fcfs: FcfsSummary) -> dict[str, Any]:
    """Return the measures of the FCFS schedule for JSON."""
    data: dict[str, Any] = {
        "llt": last_landing(fcfs.landings),
        "tpd": total_delay(fcfs.landings),
        "late": fcfs.missed_deadlines,
    }
    if fcfs.by_cost:
        data["cost"] = plain_number(fcfs.value)
    return data
