"""A schedule's measures in words, and what it gains over first come, first served."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..model.errors import counted
from ..model.exact import decimal_text
from ..model.findings import Slot, value_of
from ..model.plan import percent_gain
from ..model.schedule import Landing, last_landing, total_delay
from ..model.times import Label, moment
from ..model.traffic import Goal, Traffic
from .words import against_first_come, change_words, some_names

_MAX_NAMED_IN_ORDER = 12


def objective_value(traffic: Traffic, landings: Sequence[Landing]) -> int | Fraction:
    slots = [
        Slot(place + each.shift, each.runway, each.time) for place, each in enumerate(landings)
    ]
    return value_of(traffic, slots)


def mean_delay(landings: Sequence[Landing]) -> float:
    """Per flight."""
    return sum(each.delay for each in landings) / len(landings)


def most_delayed(landings: Sequence[Landing]) -> Landing:
    return max(landings, key=lambda each: each.delay)


def missed_deadlines(traffic: Traffic, fcfs: Sequence[Landing]) -> int:
    pairs = zip(traffic.queue, fcfs, strict=True)
    return sum(flight.latest is not None and at.time > flight.latest for flight, at in pairs)


def _seconds(mean: float) -> str:
    return f"{mean:z.1f}".removesuffix(".0") + " s"


def _saved(before: int | Fraction, after: int | Fraction) -> str:
    """Early landings can take the delay below 0, and a share of it then means nothing."""
    return f"{before - after} passenger-seconds"


class Summary(NamedTuple):
    traffic: Traffic
    landings: Sequence[Landing]
    fcfs: Sequence[Landing]
    label: Label

    @property
    def _by_cost(self) -> bool:
        return self.traffic.objective is Goal.COST

    def order(self) -> str:
        names = [each.flight for each in self.landings]
        return f"Landing order: {some_names(names, _MAX_NAMED_IN_ORDER)}."

    def measures(self) -> str:
        last = f"Last landing {moment(last_landing(self.landings), self.label)}"
        if self._by_cost:
            return f"{last}; cost {decimal_text(objective_value(self.traffic, self.landings))}."
        return f"{last}; delay {total_delay(self.landings)} passenger-seconds."

    def delays(self, *, with_longest: bool = True) -> str:
        landings = self.landings
        sentences = [self._means()]
        if with_longest and (longest := most_delayed(landings)).delay > 0:
            sentences.append(f"The longest is {longest.delay} s, for flight {longest.flight}.")
        if early := [each.delay for each in landings if each.delay < 0]:
            who = counted(len(early), "flight is", "flights are")
            sentences.append(f"{who} early, by at most {-min(early)} s.")
        weights = {f.late_cost if self._by_cost else f.passengers for f in self.traffic.queue}
        if weights == {1} and all(each.passengers == 1 for each in landings):
            sentences.append("Every aircraft counted as one passenger.")
        return " ".join(sentences)

    def _means(self) -> str:
        per_flight = _seconds(mean_delay(self.landings))
        loads = [each.passengers for each in self.landings]
        if set(loads) == {1} or not any(loads):
            return f"Mean delay {per_flight}."
        per_passenger = _seconds(total_delay(self.landings) / sum(loads))
        return f"Mean delay {per_passenger} per passenger, {per_flight} per flight."

    def _compared(self) -> tuple[list[int], str, list[int | Fraction]]:
        """Under first come, first served and here: the time taken, and the cost or the delay."""
        both = self.fcfs, self.landings
        origin = min(flight.earliest for flight in self.traffic.queue)
        spans = [last_landing(each) - origin for each in both]
        if self._by_cost:
            return spans, "cost", [objective_value(self.traffic, each) for each in both]
        return spans, "delay", [total_delay(each) for each in both]

    def gains_in_percent(self) -> str:
        spans, measure, (before, after) = self._compared()
        gain = f"{percent_gain(before, after)}%" if after >= 0 else _saved(before, after)
        return (
            f"Gain over first come, first served: {percent_gain(*spans)}% in time, "
            f"{gain} in {measure}.{self._missed()}"
        )

    def gains_in_words(self) -> str:
        spans, measure, values = self._compared()
        if spans[0] == spans[1] and values[0] == values[1]:
            return (
                f"First come, first served gives the same last landing and {measure}."
                f"{self._missed()}"
            )
        unit = "" if self._by_cost else "passenger-seconds"
        change = change_words(values[0], values[1], unit, "less", "more")
        if values[1] < 0:
            change = f"{_saved(*values)} less"
        return against_first_come(spans[0], spans[1], f"the {measure} is {change}") + self._missed()

    def _missed(self) -> str:
        late = missed_deadlines(self.traffic, self.fcfs)
        return f" That order would miss {counted(late, 'deadline')}." if late else ""
