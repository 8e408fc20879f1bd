"""A schedule for people, for JSON and for CSV."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..model.errors import counted
from ..model.flights import Movement
from ..model.plan import percent_gain
from ..model.problem import Objective
from ..model.schedule import Landing, Schedule, last_landing, total_delay
from ..model.traffic import Goal, Traffic
from .blocks import Block, Grid, Text, grid
from .pictures import timeline
from .plans import MEASURE_NAMES

_COLUMNS = ("flight", "category", "runway", "time", "delay", "shift")
_MAX_NAMED = 20


class ScheduleView(NamedTuple):
    """`fcfs` is first come, first served; `label` writes times that did not come as seconds."""

    traffic: Traffic
    schedule: Schedule
    fcfs: Sequence[Landing]
    label: Callable[[int], str] | None

    def _time(self, seconds: int) -> int | str:
        return self.label(seconds) if self.label else seconds

    def _moment(self, seconds: int) -> str:
        return self.label(seconds) if self.label else f"{seconds} s"

    @property
    def _late_under_fcfs(self) -> int:
        pairs = zip(self.traffic.queue, self.fcfs, strict=True)
        return sum(flight.latest is not None and at.time > flight.latest for flight, at in pairs)

    def _rows(self, shift_format: str) -> list[tuple[object, ...]]:
        return [
            (
                each.flight,
                self.traffic.matrix.name(each.category),
                each.runway,
                self._time(each.time),
                each.delay,
                format(each.shift, shift_format if each.shift else ""),
            )
            for each in self.schedule.landings
        ]

    def sheet(self) -> Grid:
        return grid(_COLUMNS, self._rows(""))

    def data(self) -> dict[str, Any]:
        found = self.schedule
        return {
            "status": found.status,
            "objective": self.traffic.objective.name.lower(),
            "value": found.value,
            "bound": found.bound,
            "llt": found.llt,
            "tpd": found.tpd,
            "category_order": found.category_order,
            "fcfs": {
                "llt": last_landing(self.fcfs),
                "tpd": total_delay(self.fcfs),
                "late": self._late_under_fcfs,
            },
            "unfitted": found.unfitted,
            "landings": [vars(each) | {"time": self._time(each.time)} for each in found.landings],
        }

    def blocks(self) -> list[Block]:
        landings = self.schedule.landings
        if not landings:
            return [Text(self._failure(), "bold red")]
        marks = [(each.time, each.runway - 1, each.category) for each in landings]
        runways, origin = len(self.traffic.airport.starts), self.traffic.first_eta
        measures = (
            f"Last landing {self._moment(last_landing(landings))}; "
            f"delay {total_delay(landings)} passenger-seconds."
        )
        return [
            grid([name.upper() for name in _COLUMNS], self._rows("+"), "ll"),
            timeline(self.traffic.matrix, runways, marks, origin, self._moment),
            Text(measures, "bold"),
            Text(self._gains()),
            Text(self.claim(), "bold green" if self.schedule.status == "optimal" else "yellow"),
        ]

    def _gains(self) -> str:
        both, origin = (self.fcfs, self.schedule.landings), self.traffic.first_eta
        spans = [last_landing(landings) - origin for landings in both]
        late = self._late_under_fcfs
        return (
            f"Gain over first come, first served: {percent_gain(*spans)}% in time, "
            f"{percent_gain(*map(total_delay, both))}% in delay."
        ) + f" That order would miss {counted(late, 'deadline')}." * bool(late)

    def claim(self) -> str:
        value, bound = self.schedule.value, self.schedule.bound
        if value is None or bound is None:
            return self._failure()
        measure, rule = MEASURE_NAMES[Objective.named(self.traffic.objective)], self._rule
        if value == bound:
            return f"Optimal in {measure}{rule}."
        by_time = self.traffic.objective is Goal.LLT
        gap = (value - bound) / (value - by_time * self.traffic.first_eta)
        return (
            f"Not proved optimal: the search stopped at a gap of {max(gap, 0.0001):.2%}. No "
            f"{measure} is below {self._moment(int(bound)) if by_time else bound}{rule}. "
            "A longer --time-limit or a smaller --mps may close the gap."
        )

    @property
    def _rule(self) -> str:
        return ", with each category landing in queue order" * (
            self.traffic.category_order == "queue"
        )

    def _failure(self) -> str:
        names = self.schedule.unfitted
        if not names:
            return (
                "The search stopped before it found a schedule, or proved that there is none. "
                "Give a longer --time-limit, or later deadlines."
            )
        for flight in self.traffic.queue:
            if flight.latest is not None and flight.latest < (flight.eta or 0):
                return (
                    f"No schedule exists: the deadline of {flight.name} is before its eta. "
                    "Correct one of them."
                )
        listed = ", ".join(names[:_MAX_NAMED])
        listed += f" and {len(names) - _MAX_NAMED} more" * (len(names) > _MAX_NAMED)
        cause = (
            "cannot land by its deadline" if len(names) == 1 else "cannot all keep their deadlines"
        )
        mps = "" if self.traffic.mps is None else ", a larger --mps"
        return (
            f"No schedule exists{self._rule}: {listed} {cause}. "
            f"Try later deadlines{mps} or more --runways.{self._tie()}"
        )

    def _tie(self) -> str:
        first: dict[tuple[int | str, int | None], Movement] = {}
        names = set(self.schedule.unfitted)
        for flight in self.traffic.queue:
            ahead = first.setdefault((flight.category, flight.eta), flight)
            if flight.name in names and ahead.name not in names:
                return f" {flight.name} waits for {ahead.name} only because its row comes later."
        return ""
