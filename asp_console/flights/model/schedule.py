"""A schedule as users get it. The only way to one of ours leads through the checker."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol, Self

from ...common.errors import InputError, counted, text_of, withheld
from ...common.units import plain_number
from .checker import breach_words, breaches, broken_rule
from .fcfs import WAIVED, fcfs_schedule
from .flight import Flight, Operation
from .traffic import Assignment, CategoryOrder, SearchResult, Traffic, value_of

# Only a schedule that is there for comparison can be "broken": the user's own, or first come.
Status = Literal["optimal", "feasible", "infeasible", "unknown", "broken"]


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
class Hour:
    """The hour from `time` on. `mean_delay` is that of the flights due in it, if they landed.

    `clock` is the time as the flight list writes its times, unless those are plain seconds.
    """

    time: int
    due: int
    landed: int
    mean_delay: float | None
    clock: str = ""


class Presenter(Protocol):
    """The views of one result. They lie above the model, so the API hands them in."""

    def text(self) -> str: ...
    def html(self) -> str: ...
    def figure(self) -> Any: ...
    def save(self, path: str | os.PathLike[str]) -> None: ...


class Presentable:
    """A result that a notebook can show, plot and save."""

    _presenter: Presenter | None = None

    def presented_by(self, presenter: Presenter) -> Self:
        # It is no field, so that comparing results and `asdict` leave it out.
        object.__setattr__(self, "_presenter", presenter)
        return self

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes what --output or --plot would: a .csv, .xlsx, .json, .svg, .png or .pdf file."""
        self._known_presenter().save(path)

    def plot(self) -> Any:
        """The figure of --plot, as a matplotlib Figure."""
        return self._known_presenter().figure()

    def _known_presenter(self) -> Presenter:
        if self._presenter is None:
            raise InputError("A result made by hand has no flight list. Use one from schedule().")
        return self._presenter

    def _headline(self) -> str:
        return type(self).__name__

    def __repr__(self) -> str:
        details = f"\n{self._presenter.text()}" if self._presenter else ""
        return f"<{self._headline()}>{details}"

    def _repr_html_(self) -> str | None:
        return self._presenter.html() if self._presenter else None


@dataclass(frozen=True, repr=False)
class Schedule(Presentable):
    """No schedule has a value below `bound`. A cost with decimals is the float that prints as it.

    `unfitted` flights cannot all keep their deadlines, given the separations and `obstacles`.
    `fcfs` is first come, first served, if that lands every flight.
    """

    status: Status
    value: int | float | None
    bound: int | float | None
    landings: tuple[Landing, ...] = ()
    unfitted: tuple[str, ...] = ()
    category_order: CategoryOrder = "queue"
    obstacles: tuple[str, ...] = ()
    fcfs: "Schedule | None" = field(default=None, compare=False)
    hours: tuple[Hour, ...] = field(default=(), compare=False)

    @property
    def llt(self) -> int | None:
        return last_landing(self.landings) if self.landings else None

    @property
    def tpd(self) -> int | None:
        return total_delay(self.landings) if self.landings else None

    @property
    def mean_delay(self) -> float | None:
        """In seconds per flight."""
        return mean_delay(self.landings) if self.landings else None

    @property
    def gap(self) -> float | None:
        """The value less the bound, as a share of the value. 0 for a proved optimum."""
        if self.value is None or self.bound is None:
            return None
        if self.value == self.bound:
            return 0.0
        return (self.value - self.bound) / abs(self.value) if self.value else math.inf

    def _headline(self) -> str:
        landings = counted(len(self.landings), "landing")
        return f"Schedule: {self.status}, value {self.value}, bound {self.bound}, {landings}"


def mean_delay(landings: Sequence[Landing]) -> float:
    """Per flight."""
    return sum(each.delay for each in landings) / len(landings)


def last_landing(landings: Sequence[Landing]) -> int:
    return landings[-1].time


def total_delay(landings: Sequence[Landing]) -> int:
    return sum(landing.passengers * landing.delay for landing in landings)


def checked_schedule(traffic: Traffic, search_result: SearchResult) -> Schedule:
    """Raises BrokenRuleError if the slots break a rule, or lie below the bound."""
    order, bound = traffic.category_order, search_result.bound
    if search_result.assignments:
        if fault := broken_rule(traffic, search_result.assignments):
            raise withheld("schedule", fault)
        landings = landings_of(traffic, search_result.assignments)
        value = value_of(traffic, search_result.assignments)
        if bound is None or bound > value:
            raise withheld("schedule", "its value is lower than was claimed possible")
        status: Status = "optimal" if value == bound else "feasible"
        return Schedule(status, plain_number(value), plain_number(bound), landings, (), order)
    if bound is None:
        names = tuple(traffic.queue[place].name for place in search_result.unfitted)
        return Schedule("infeasible", None, None, (), names, order, search_result.obstacles)
    return Schedule("unknown", None, plain_number(bound), category_order=order)


def rated_schedule(
    traffic: Traffic, assignments: Sequence[Assignment], bound: float | None
) -> Schedule:
    """A schedule for comparison, which may break rules. `bound` binds only those that do not."""
    value, landings = (
        plain_number(value_of(traffic, assignments)),
        landings_of(traffic, assignments),
    )
    if broken_rule(traffic, assignments):
        return Schedule("broken", value, None, landings, (), traffic.category_order)
    status: Status = "optimal" if value == bound else "feasible"
    return Schedule(status, value, bound, landings, (), traffic.category_order)


def places_of(traffic: Traffic, flights: Sequence[Flight]) -> list[int]:
    """Each flight's place in the queue. No two have the same name and eta."""
    places = {(flight.name, flight.eta): place for place, flight in enumerate(traffic.queue)}
    return [places[text_of(f.name), (f.earliest or 0) if f.eta is None else f.eta] for f in flights]


def fcfs_landings(traffic: Traffic) -> tuple[Landing, ...]:
    """In landing order. They may miss deadlines. There are none if a flight finds no runway."""
    assignments = fcfs_schedule(traffic)
    if breach := next(breaches(traffic, assignments, waived=WAIVED), None):
        raise withheld("schedule", breach_words(traffic, breach))
    return landings_of(traffic, assignments) if len(assignments) == len(traffic.queue) else ()


def assignments_of(landings: Sequence[Landing]) -> list[Assignment]:
    return [Assignment(position + x.shift, x.runway, x.time) for position, x in enumerate(landings)]


def landings_of(traffic: Traffic, assignments: Sequence[Assignment]) -> tuple[Landing, ...]:
    landings = []
    for position, (place, runway, time) in enumerate(assignments):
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
