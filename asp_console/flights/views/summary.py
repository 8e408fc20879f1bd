"""A schedule's measures in words, and its gain over first come, first served (FCFS)."""

from collections import Counter
from collections.abc import Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property
from typing import Self

from ...common.errors import counted
from ...common.units import Exact, TimeFormatter, decimal_text, format_time, percent_gain
from ...common.views.words import FCFS_NAME, listing, measure_name
from ..model.checker import breaches
from ..model.rules import RULES
from ..model.schedule import Landing, assignments_of, last_landing, mean_delay, total_delay
from ..model.traffic import Assignment, Goal, Traffic, value_of

NO_FCFS = (
    "First come, first served would not land every flight before the runways close, so no gain "
    "can be stated."
)


class Summary:
    """The measures of one schedule, as numbers and as text.

    Attributes:
        traffic: The problem.
        landings: A landing for every flight, in order of time. Empty if there is no schedule;
            most of the measures are then undefined.
        label: Writes a time in the flight list's own format. None for plain seconds.
        by_cost: Whether the objective is the cost of landing early and late.
    """

    def __init__(self, traffic: Traffic, landings: Sequence[Landing], label: TimeFormatter) -> None:
        self.traffic = traffic
        self.landings = landings
        self.label = label
        self.by_cost = traffic.objective is Goal.COST

    def relabelled(self, label: TimeFormatter) -> Self:
        """Return a copy that writes its times with another label."""
        relabelled = copy(self)
        relabelled.label = label
        return relabelled

    @cached_property
    def assignments(self) -> list[Assignment]:
        return assignments_of(self.landings)

    @cached_property
    def value(self) -> Exact:
        """The exact value of the objective."""
        return value_of(self.traffic, self.assignments)

    @property
    def value_text(self) -> str:
        return self.text(self.value if self.landings else None)

    def text(self, value: float | Exact | None) -> str:
        """Format a value of the objective, as a time for LLT and otherwise as a number."""
        if value is None:
            return "-"
        exact = Fraction(str(value))
        if self.traffic.objective is Goal.LLT:
            return format_time(int(exact), self.label)
        return decimal_text(exact)

    @property
    def last_landing_text(self) -> str:
        """The time of the last landing, as text."""
        return format_time(last_landing(self.landings), self.label)

    @property
    def mean_text(self) -> str:
        """The mean delay in seconds per flight, as text with one decimal."""
        return f"{mean_delay(self.landings):z.1f}"

    @property
    def longest(self) -> Landing:
        """The landing with the longest delay."""
        return max(self.landings, key=lambda landing: landing.delay)

    @property
    def missed_deadlines(self) -> int:
        """The number of flights that land after their deadline."""
        deadlines = (
            (self.traffic.queue[place].latest, time) for place, _, time in self.assignments
        )
        return sum(latest is not None and time > latest for latest, time in deadlines)

    @property
    def has_loads(self) -> bool:
        """Whether passengers are given, so that a mean per passenger is worth showing."""
        loads = {landing.passengers for landing in self.landings}
        return loads != {1} and any(loads)

    @property
    def counts_each_as_one(self) -> bool:
        """Whether every flight has the weight 1, which usually means that no weights were given."""
        weights = {
            flight.late_cost if self.by_cost else flight.passengers for flight in self.traffic.queue
        }
        return weights == {1} and all(landing.passengers == 1 for landing in self.landings)

    @property
    def is_per_flight(self) -> bool:
        """Whether delay is minimised with every flight as one passenger, and so per flight."""
        return self.traffic.objective is Goal.TPD and self.counts_each_as_one

    @property
    def measure(self) -> str:
        """The objective in words."""
        return "total delay" if self.is_per_flight else measure_name(self.traffic.objective)

    @property
    def delay_unit(self) -> str:
        """The unit of the total delay."""
        return "s" if self.counts_each_as_one else "passenger-seconds"

    def measures(self) -> str:
        """Return a sentence with the last landing, and the cost or the total passenger delay."""
        if self.by_cost:
            return f"Last landing {self.last_landing_text}; cost {self.value_text}."
        delay = total_delay(self.landings)
        amount = f"{delay} s in all" if self.counts_each_as_one else f"{delay} passenger-seconds"
        return f"Last landing {self.last_landing_text}; delay {amount}."

    def mean_delays(self) -> str:
        """Return a phrase with the mean delay per flight, and per passenger if that is useful."""
        per_flight = f"{self.mean_text.removesuffix('.0')} s"
        if not self.has_loads:
            return f"{per_flight} per flight"
        mean = total_delay(self.landings) / sum(landing.passengers for landing in self.landings)
        per_passenger = f"{mean:z.1f}".removesuffix(".0")
        return f"{per_passenger} s per passenger, {per_flight} per flight"

    def delays(self, *, with_longest: bool = True) -> str:
        """Return sentences on the mean delay, the longest delay and any early landings."""
        sentences = [f"Mean delay {self.mean_delays()}."]
        longest = self.longest
        if with_longest and longest.delay > 0:
            sentences.append(f"The longest is {longest.delay} s, for flight {longest.flight}.")
        if early := [landing.delay for landing in self.landings if landing.delay < 0]:
            who = counted(len(early), "flight is", "flights are")
            sentences.append(f"{who} early, by at most {-min(early)} s.")
        if self.counts_each_as_one:
            sentences.append("Every aircraft counted as one passenger.")
        return " ".join(sentences)


class FcfsSummary(Summary):
    """The FCFS schedule, the baseline with which other schedules are compared.

    It has no landings if the runways close permanently before FCFS has landed every flight.
    """

    @cached_property
    def _violations(self) -> str:
        """A sentence, after a space, on the rules that FCFS breaks. Empty if it breaks none.

        FCFS ignores deadlines, MPS and queue order, which is how it can beat the optimum.
        """
        other_rules = RULES.keys() - {"mps", "queue order"}
        counts = Counter(
            breach.rule for breach in breaches(self.traffic, self.assignments, waived=other_rules)
        )
        phrases = []
        if missed := self.missed_deadlines:
            phrases.append(f"miss {counted(missed, 'deadline')}")
        if counts["mps"]:
            phrases.append(f"move {counted(counts['mps'], 'flight')} further than MPS allows")
        if counts["queue order"]:
            phrases.append(f"land {counted(counts['queue order'], 'flight')} out of queue order")
        return f" That order would {listing(phrases)}." if phrases else ""

    def explain_lead_over(self, other: Summary) -> str:
        """Explain that FCFS beats the other schedule by breaking rules, or return "" if not so."""
        if self.landings and other.landings and self.value < other.value and self._violations:
            return f"{FCFS_NAME} has a lower value, but not within the rules.{self._violations}"
        return ""

    def gains(self, other: Summary, *, in_percent: bool = False) -> str:
        """Say what the other schedule gains over FCFS, in time and in cost or delay.

        The time runs from when the first flight could land to the last landing. `in_percent`
        selects the short wording of the classic style.
        """
        if not self.landings:
            return NO_FCFS
        origin = min(flight.earliest for flight in self.traffic.queue)
        fcfs_time = last_landing(self.landings) - origin
        other_time = last_landing(other.landings) - origin
        if self.by_cost:
            measure, unit = "cost", ""
            before, after = self.value, other.value
        else:
            measure, unit = "delay", self.delay_unit
            before, after = total_delay(self.landings), total_delay(other.landings)
        # Early landings can make the delay negative, and a percentage then means nothing.
        absolute_gain = f"{before - after} {unit}" if after < 0 else ""

        if in_percent:
            gain = absolute_gain or f"{percent_gain(before, after)}%"
            sentence = (
                f"Gain over first come, first served: {percent_gain(fcfs_time, other_time)}% in "
                f"time, {gain} in {measure}."
            )
        elif fcfs_time == other_time and before == after:
            sentence = f"{FCFS_NAME} gives the same last landing and {measure}."
        else:
            time_change = _change(fcfs_time, other_time, "s", "sooner", "later")
            if absolute_gain:
                change = f"{absolute_gain} less"
            else:
                change = _change(before, after, unit, "less", "more")
            sentence = (
                f"Against first come, first served, the last landing is {time_change} and the "
                f"{measure} is {change}."
            )
        if other.value > self.value and not self._violations:
            return f"{sentence} The search stopped before it found a schedule as good."
        return sentence + self._violations


def _change(before: Exact, after: Exact, unit: str, lower: str, higher: str) -> str:
    """Describe a change, as in "40 s sooner (5%)". `lower` and `higher` name its directions."""
    if before == after:
        return "the same"
    percent = abs(percent_gain(before, after))
    size = f"{decimal_text(abs(Fraction(before - after)))} {unit}".strip()
    direction = lower if after < before else higher
    return f"{size} {direction} ({percent}%)" if percent else f"{size} {direction}"
