"""A schedule's measures in words, and what it gains over first come, first served."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..model.checker import breaches
from ..model.errors import counted
from ..model.exact import decimal_text
from ..model.findings import value_of
from ..model.plan import percent_gain
from ..model.rules import RULES
from ..model.schedule import Landing, last_landing, mean_delay, slots_of, total_delay
from ..model.times import Label, moment
from ..model.traffic import Goal, Traffic
from .words import FIRST_COME, against_first_come, change_words, listing, some_names

_MAX_NAMED_IN_ORDER = 12
NO_FIRST_COME = (
    "First come, first served would not land every flight before the runways close, so no gain "
    "can be stated."
)


def objective_value(traffic: Traffic, landings: Sequence[Landing]) -> int | Fraction:
    return value_of(traffic, slots_of(landings))


def most_delayed(landings: Sequence[Landing]) -> Landing:
    return max(landings, key=lambda each: each.delay)


def missed_deadlines(traffic: Traffic, landings: Sequence[Landing]) -> int:
    deadlines = ((traffic.queue[place].latest, time) for place, _, time in slots_of(landings))
    return sum(latest is not None and time > latest for latest, time in deadlines)


def first_come_excuse(traffic: Traffic, fcfs: Sequence[Landing]) -> str:
    """The rules that first come, first served breaks, by which it can beat the optimum."""
    others = RULES.keys() - {"mps", "queue order"}
    broken = Counter(each.rule for each in breaches(traffic, slots_of(fcfs), waived=others))
    deeds = (
        (missed_deadlines(traffic, fcfs), "miss {}", "deadline"),
        (broken["mps"], "move {} further than MPS allows", "flight"),
        (broken["queue order"], "land {} out of queue order", "flight"),
    )
    told = [words.format(counted(count, thing)) for count, words, thing in deeds if count]
    return f"That order would {listing(told)}." if told else ""


def _seconds(mean: float) -> str:
    return f"{mean:z.1f}".removesuffix(".0") + " s"


def has_loads(landings: Sequence[Landing]) -> bool:
    """Whether a mean per passenger tells something that one per flight does not."""
    loads = {each.passengers for each in landings}
    return loads != {1} and any(loads)


def mean_delays(landings: Sequence[Landing]) -> str:
    per_flight = _seconds(mean_delay(landings))
    if not has_loads(landings):
        return per_flight
    per_passenger = _seconds(total_delay(landings) / sum(each.passengers for each in landings))
    return f"{per_passenger} per passenger, {per_flight} per flight"


class Summary(NamedTuple):
    """`fcfs` is empty if first come, first served cannot land every flight."""

    traffic: Traffic
    landings: Sequence[Landing]
    fcfs: Sequence[Landing]
    label: Label

    @property
    def _by_cost(self) -> bool:
        return self.traffic.objective is Goal.COST

    @property
    def counts_each_as_one(self) -> bool:
        weights = {f.late_cost if self._by_cost else f.passengers for f in self.traffic.queue}
        return weights == {1} and all(each.passengers == 1 for each in self.landings)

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
        sentences = [f"Mean delay {mean_delays(landings)}."]
        if with_longest and (longest := most_delayed(landings)).delay > 0:
            sentences.append(f"The longest is {longest.delay} s, for flight {longest.flight}.")
        if early := [each.delay for each in landings if each.delay < 0]:
            who = counted(len(early), "flight is", "flights are")
            sentences.append(f"{who} early, by at most {-min(early)} s.")
        if self.counts_each_as_one:
            sentences.append("Every aircraft counted as one passenger.")
        return " ".join(sentences)

    def _compared(self) -> tuple[list[int], str, list[int | Fraction]]:
        """Under first come, first served and here: the time taken, and the cost or the delay."""
        both = self.fcfs, self.landings
        origin = min(flight.earliest for flight in self.traffic.queue)
        spans = [last_landing(each) - origin for each in both]
        if self._by_cost:
            return spans, "cost", [objective_value(self.traffic, each) for each in both]
        return spans, "delay", [total_delay(each) for each in both]

    def gains_in_percent(self) -> str:
        if not self.fcfs:
            return NO_FIRST_COME
        spans, measure, (before, after) = self._compared()
        # Early landings can take the delay below 0, and a share of it then means nothing.
        gain = (
            f"{before - after} passenger-seconds"
            if after < 0
            else f"{percent_gain(before, after)}%"
        )
        return (
            f"Gain over first come, first served: {percent_gain(*spans)}% in time, "
            f"{gain} in {measure}.{self._excuse(spans, [before, after])}"
        )

    def gains_in_words(self) -> str:
        if not self.fcfs:
            return NO_FIRST_COME
        spans, measure, values = self._compared()
        excuse = self._excuse(spans, values)
        if spans[0] == spans[1] and values[0] == values[1]:
            return f"{FIRST_COME} gives the same last landing and {measure}.{excuse}"
        unit = "" if self._by_cost else "passenger-seconds"
        change = change_words(values[0], values[1], unit, "less", "more")
        if values[1] < 0:
            change = f"{values[0] - values[1]} {unit} less"
        return against_first_come(spans[0], spans[1], f"the {measure} is {change}") + excuse

    def loss_in_words(self) -> str:
        """Why first come, first served does better, if it does."""
        if not (self.landings and self.fcfs):
            return ""
        theirs, ours = (objective_value(self.traffic, x) for x in (self.fcfs, self.landings))
        excuse = first_come_excuse(self.traffic, self.fcfs) if theirs < ours else ""
        return excuse and f"{FIRST_COME} has a lower value, but not within the rules. {excuse}"

    def _excuse(self, spans: list[int], values: list[int | Fraction]) -> str:
        before, after = spans if self.traffic.objective is Goal.LLT else values
        excuse = first_come_excuse(self.traffic, self.fcfs)
        if after > before and not excuse:
            excuse = "The search stopped before it found a schedule as good."
        return f" {excuse}" if excuse else ""
