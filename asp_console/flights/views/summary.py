"""A schedule's measures in words, and what it gains over first come, first served."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from ...common.errors import counted
from ...common.units import Exact, Label, decimal_text, moment, percent_gain
from ...common.views.words import FIRST_COME, listing
from ..model.checker import breaches
from ..model.rules import RULES
from ..model.schedule import Landing, assignments_of, last_landing, mean_delay, total_delay
from ..model.traffic import Assignment, Goal, Traffic, value_of

NO_FCFS = (
    "First come, first served would not land every flight before the runways close, so no gain "
    "can be stated."
)


class Summary:
    """Of a landing for each flight of the traffic, or of none."""

    def __init__(self, traffic: Traffic, landings: Sequence[Landing], label: Label) -> None:
        self.traffic, self.landings, self.label = traffic, landings, label
        self.by_cost = traffic.objective is Goal.COST

    @cached_property
    def assignments(self) -> list[Assignment]:
        return assignments_of(self.landings)

    @cached_property
    def value(self) -> Exact:
        return value_of(self.traffic, self.assignments)

    @property
    def value_text(self) -> str:
        return self.text(self.value if self.landings else None)

    def text(self, value: float | Exact | None) -> str:
        """Of a value of the objective."""
        if value is None:
            return "-"
        exact, is_time = Fraction(str(value)), self.traffic.objective is Goal.LLT
        return moment(int(exact), self.label) if is_time else decimal_text(exact)

    @property
    def last_moment(self) -> str:
        return moment(last_landing(self.landings), self.label)

    @property
    def mean_text(self) -> str:
        return f"{mean_delay(self.landings):z.1f}"

    @property
    def longest(self) -> Landing:
        return max(self.landings, key=lambda each: each.delay)

    @property
    def missed_deadlines(self) -> int:
        deadlines = (
            (self.traffic.queue[place].latest, time) for place, _, time in self.assignments
        )
        return sum(latest is not None and time > latest for latest, time in deadlines)

    @property
    def has_loads(self) -> bool:
        """Whether a mean per passenger tells something that one per flight does not."""
        loads = {each.passengers for each in self.landings}
        return loads != {1} and any(loads)

    @property
    def counts_each_as_one(self) -> bool:
        weights = {f.late_cost if self.by_cost else f.passengers for f in self.traffic.queue}
        return weights == {1} and all(each.passengers == 1 for each in self.landings)

    def measures(self) -> str:
        if self.by_cost:
            return f"Last landing {self.last_moment}; cost {self.value_text}."
        delay = total_delay(self.landings)
        return f"Last landing {self.last_moment}; delay {delay} passenger-seconds."

    def mean_delays(self) -> str:
        per_flight = f"{self.mean_text.removesuffix('.0')} s"
        if not self.has_loads:
            return per_flight
        mean = total_delay(self.landings) / sum(each.passengers for each in self.landings)
        return f"{mean:z.1f}".removesuffix(".0") + f" s per passenger, {per_flight} per flight"

    def delays(self, *, with_longest: bool = True) -> str:
        sentences, longest = [f"Mean delay {self.mean_delays()}."], self.longest
        if with_longest and longest.delay > 0:
            sentences.append(f"The longest is {longest.delay} s, for flight {longest.flight}.")
        if early := [each.delay for each in self.landings if each.delay < 0]:
            who = counted(len(early), "flight is", "flights are")
            sentences.append(f"{who} early, by at most {-min(early)} s.")
        if self.counts_each_as_one:
            sentences.append("Every aircraft counted as one passenger.")
        return " ".join(sentences)


class FcfsSummary(Summary):
    """The yardstick. It has no landings if the runways close before it has landed every flight."""

    @cached_property
    def _excuse(self) -> str:
        """The rules that it breaks, by which it can beat the optimum."""
        others = RULES.keys() - {"mps", "queue order"}
        broken = Counter(
            each.rule for each in breaches(self.traffic, self.assignments, waived=others)
        )
        deeds = (
            (self.missed_deadlines, "miss {}", "deadline"),
            (broken["mps"], "move {} further than MPS allows", "flight"),
            (broken["queue order"], "land {} out of queue order", "flight"),
        )
        told = [words.format(counted(count, thing)) for count, words, thing in deeds if count]
        return f" That order would {listing(told)}." if told else ""

    def lead_over(self, other: Summary) -> str:
        """Why it does better, if it does."""
        if self.landings and other.landings and self.value < other.value and self._excuse:
            return f"{FIRST_COME} has a lower value, but not within the rules.{self._excuse}"
        return ""

    def gains(self, other: Summary, *, in_percent: bool = False) -> str:
        """What the other gains in the time taken, and in the cost or the delay."""
        if not self.landings:
            return NO_FCFS
        both, origin = (self, other), min(flight.earliest for flight in self.traffic.queue)
        slow, quick = (last_landing(each.landings) - origin for each in both)
        before, after = (x.value if self.by_cost else total_delay(x.landings) for x in both)
        measure, unit = ("cost", "") if self.by_cost else ("delay", "passenger-seconds")
        # Early landings can take the delay below 0, and a share of it then means nothing.
        saved = f"{before - after} {unit}" if after < 0 else ""
        if in_percent:
            words = (
                f"Gain over first come, first served: {percent_gain(slow, quick)}% in time, "
                f"{saved or f'{percent_gain(before, after)}%'} in {measure}."
            )
        elif (slow, before) == (quick, after):
            words = f"{FIRST_COME} gives the same last landing and {measure}."
        else:
            time = _change(slow, quick, "s", "sooner", "later")
            change = f"{saved} less" if saved else _change(before, after, unit, "less", "more")
            words = (
                f"Against first come, first served, the last landing is {time} and the {measure} "
                f"is {change}."
            )
        if other.value > self.value and not self._excuse:
            return f"{words} The search stopped before it found a schedule as good."
        return words + self._excuse


def _change(before: Exact, after: Exact, unit: str, lower: str, higher: str) -> str:
    if before == after:
        return "the same"
    percent = abs(percent_gain(before, after))
    size = f"{decimal_text(abs(Fraction(before - after)))} {unit}".strip()
    return f"{size} {lower if after < before else higher}{f' ({percent}%)' if percent else ''}"
