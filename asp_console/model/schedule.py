"""A schedule as users get it. The only way to one of ours leads through the checker."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from .checker import breach_words, breaches, broken_rule
from .errors import InputError
from .exact import plain_number
from .findings import Findings, Slot, value_of
from .first_come import WAIVED, first_come
from .flights import Operation
from .traffic import CategoryOrder, Traffic

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


class BrokenRuleError(InputError):
    """A schedule, or a plan of live traffic, did not pass the checker."""


def withheld(what: str, fault: str) -> BrokenRuleError:
    return BrokenRuleError(
        f"A {what} failed its check and is not shown: {fault}. If it did not come from an "
        "edited recording, this is a fault in ASP Console; please report it with your input."
    )


@dataclass(frozen=True)
class Landing:
    """Categories and runways count from 1. `shift` is the place in the queue less that here."""

    flight: str
    category: int
    runway: int
    time: int
    delay: int
    shift: int
    passengers: int
    runway_name: str = ""
    operation: Operation = "arrival"
    # The time as the flight list writes its times, unless those are plain seconds.
    clock: str = ""
    route: str = ""

    @property
    def eta(self) -> int:
        return self.time - self.delay


@dataclass(frozen=True)
class Schedule:
    """No schedule has a value below `bound`. A cost with decimals is the float that prints as it.

    `unfitted` flights cannot all keep their deadlines, given the separations and `obstacles`.
    """

    status: Status
    value: int | float | None
    bound: int | float | None
    landings: tuple[Landing, ...] = ()
    unfitted: tuple[str, ...] = ()
    category_order: CategoryOrder = "queue"
    obstacles: tuple[str, ...] = ()

    @property
    def llt(self) -> int | None:
        return last_landing(self.landings) if self.landings else None

    @property
    def tpd(self) -> int | None:
        return total_delay(self.landings) if self.landings else None


def last_landing(landings: Sequence[Landing]) -> int:
    return landings[-1].time


def total_delay(landings: Sequence[Landing]) -> int:
    return sum(landing.passengers * landing.delay for landing in landings)


def checked_schedule(traffic: Traffic, findings: Findings) -> Schedule:
    """Raises BrokenRuleError if the slots break a rule, or lie below the bound."""
    order, bound = traffic.category_order, findings.bound
    if findings.slots:
        if fault := broken_rule(traffic, findings.slots):
            raise withheld("schedule", fault)
        landings = landings_of(traffic, findings.slots)
        value = value_of(traffic, findings.slots)
        if bound is None or bound > value:
            raise withheld("schedule", "its value is lower than was claimed possible")
        status: Status = "optimal" if value == bound else "feasible"
        return Schedule(status, plain_number(value), plain_number(bound), landings, (), order)
    if bound is None:
        names = tuple(traffic.queue[place].name for place in findings.unfitted)
        return Schedule("infeasible", None, None, (), names, order, findings.obstacles)
    return Schedule("unknown", None, plain_number(bound), category_order=order)


def first_come_landings(traffic: Traffic) -> tuple[Landing, ...]:
    """In landing order. They may miss deadlines, and leave out flights that find no runway."""
    slots = first_come(traffic, in_turn=False)
    if breach := next(breaches(traffic, slots, waived=WAIVED), None):
        raise withheld("schedule", breach_words(traffic, breach))
    return landings_of(traffic, slots)


def slots_of(landings: Sequence[Landing]) -> list[Slot]:
    return [Slot(position + x.shift, x.runway, x.time) for position, x in enumerate(landings)]


def landings_of(traffic: Traffic, slots: Sequence[Slot]) -> tuple[Landing, ...]:
    landings = []
    for position, (place, runway, time) in enumerate(slots):
        flight = traffic.queue[place]
        landings.append(
            Landing(
                flight.name,
                flight.category,
                runway,
                time,
                time - flight.eta,
                place - position,
                flight.passengers,
                traffic.airport.name(runway),
                flight.operation,
                route=flight.route,
            )
        )
    return tuple(landings)
