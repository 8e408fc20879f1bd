"""The public result classes (`Schedule`, `Landing`, `Hour`), and the functions that build them.

The scheduler returns bare assignments. `checked_schedule` turns them into a `Schedule` only after
the checker has accepted them, so a fault in the search cannot reach the user as a result.
"""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol, Self

from ...common.errors import InputError, counted, failed_check_error, text_of
from ...common.units import plain_number
from .checker import breaches, broken_rule, describe_breach
from .fcfs import WAIVED, fcfs_schedule
from .flight import Flight, Operation
from .traffic import Assignment, CategoryOrder, SearchResult, Traffic, value_of

# See `Schedule.status`. Only the user's own schedule and the FCFS schedule can be "broken".
Status = Literal["optimal", "feasible", "infeasible", "unknown", "broken"]


@dataclass(frozen=True)
class Landing:
    """One flight's landing or take-off in a schedule.

    Attributes:
        flight: The flight's name.
        category: The number of its category, from 1.
        runway: The number of its runway, from 1.
        time: The landing time, in seconds from time 0.
        delay: The landing time minus the eta, in seconds. It is negative for an early landing.
        shift: Queue position minus landing position, so +1 means one place earlier than it queued.
        passengers: The number of passengers on board.
        runway_name: The runway's name, or its number as text if the runways have no names.
        operation: "arrival" or "departure".
        clock: The landing time in the flight list's own format, such as "08:02:28". It is empty
            if the list gives times as plain seconds.
        route: The flight's route in capitals, or empty.
    """

    flight: str
    category: int
    runway: int
    time: int
    delay: int
    shift: int
    passengers: int
    runway_name: str = ""
    operation: Operation = "arrival"
    clock: str = ""
    route: str = ""

    @property
    def eta(self) -> int:
        """The flight's estimated time of arrival, in seconds from time 0."""
        return self.time - self.delay


@dataclass(frozen=True)
class Hour:
    """The traffic in one hour of a schedule.

    Attributes:
        time: The start of the hour, in seconds from time 0.
        due: The number of flights whose eta lies in the hour.
        landed: The number of flights that land in the hour.
        mean_delay: The mean delay of the flights due, in seconds. None if no flight is due, or if
            there is no schedule.
        clock: The start of the hour in the flight list's own format. It is empty if the list gives
            times as plain seconds.
    """

    time: int
    due: int
    landed: int
    mean_delay: float | None
    clock: str = ""


class Presenter(Protocol):
    """Renders one result as text, HTML, a figure or a file.

    The model may not import the views, so the API attaches a presenter to each result.
    """

    def text(self) -> str: ...
    def html(self) -> str: ...
    def figure(self) -> Any: ...
    def save(self, path: str | os.PathLike[str]) -> None: ...


class Presentable:
    """A result that a notebook can show, plot and save."""

    _presenter: Presenter | None = None

    def presented_by(self, presenter: Presenter) -> Self:
        """Attach the presenter that shows, plots and saves this result, and return the result."""
        # The presenter is not a dataclass field, so that `==` and `asdict` ignore it.
        object.__setattr__(self, "_presenter", presenter)
        return self

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result to a file, as the options --output and --plot do.

        Args:
            path: A name ending in .csv, .xlsx or .json for data, or .svg, .png or .pdf for a plot.

        Raises:
            InputError: If the file cannot be written, or is one of the result's input files.
        """
        self._known_presenter().save(path)

    def plot(self) -> Any:
        """Return the figure that --plot draws, as a matplotlib Figure.

        Raises:
            InputError: If there is no schedule to draw, or matplotlib is not installed.
        """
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
    """The result of scheduling a flight list: the landings, and what is proved about them.

    Attributes:
        status: "optimal" if no schedule is better; "feasible" if the schedule keeps every rule but
            a better one may exist; "infeasible" if no schedule exists; "unknown" if the search
            ended with neither a schedule nor that proof. "broken" marks the user's own schedule,
            or the FCFS schedule, if it breaks a rule.
        value: The value of the objective, or None without a schedule. A cost with decimals is the
            float that prints as those decimals.
        bound: A proved lower bound on the value of any valid schedule. None if the status is
            "infeasible" or "broken".
        landings: The landings in order of time. Empty without a schedule.
        unfitted: If infeasible, the names of flights that cannot all keep their deadlines.
        category_order: The order imposed within a category: "queue" for queue order, "passengers"
            for the fullest aircraft first, or "free" for none.
        obstacles: If infeasible, the names of the rules that, with the separations, are the cause.
        fcfs: The first come, first served schedule, for comparison. None if it cannot land every
            flight before the runways close.
        hours: The traffic in each hour in which a flight is due or lands.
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
        """The last landing time (makespan) in seconds from time 0, or None without a schedule."""
        return last_landing(self.landings) if self.landings else None

    @property
    def tpd(self) -> int | None:
        """The total passenger delay in passenger-seconds, or None without a schedule."""
        return total_delay(self.landings) if self.landings else None

    @property
    def mean_delay(self) -> float | None:
        """The mean delay in seconds per flight, or None without a schedule."""
        return mean_delay(self.landings) if self.landings else None

    @property
    def gap(self) -> float | None:
        """The optimality gap, (value - bound) / |value|, or None if either is missing.

        The gap is 0 for a proved optimum.
        """
        if self.value is None or self.bound is None:
            return None
        if self.value == self.bound:
            return 0.0
        return (self.value - self.bound) / abs(self.value) if self.value else math.inf

    def _headline(self) -> str:
        landings = counted(len(self.landings), "landing")
        return f"Schedule: {self.status}, value {self.value}, bound {self.bound}, {landings}"


def mean_delay(landings: Sequence[Landing]) -> float:
    """Return the mean delay in seconds per flight."""
    return sum(landing.delay for landing in landings) / len(landings)


def last_landing(landings: Sequence[Landing]) -> int:
    """Return the last landing time (LLT) of landings that are in order of time."""
    return landings[-1].time


def total_delay(landings: Sequence[Landing]) -> int:
    """Return the total passenger delay (TPD), in passenger-seconds."""
    return sum(landing.passengers * landing.delay for landing in landings)


def checked_schedule(traffic: Traffic, search_result: SearchResult) -> Schedule:
    """Check the result of a search, and return it as a Schedule with its status.

    Raises BrokenRuleError if the schedule breaks a rule, or if its value is below the lower bound
    that the search claims. Either would be a bug in the scheduler.
    """
    order = traffic.category_order
    assignments = search_result.assignments
    bound = search_result.bound
    if not assignments:
        if bound is not None:
            return Schedule("unknown", None, plain_number(bound), category_order=order)
        names = tuple(traffic.queue[place].name for place in search_result.unfitted)
        return Schedule(
            "infeasible",
            value=None,
            bound=None,
            unfitted=names,
            category_order=order,
            obstacles=search_result.obstacles,
        )

    if fault := broken_rule(traffic, assignments):
        raise failed_check_error("schedule", fault)
    value = value_of(traffic, assignments)
    if bound is None or bound > value:
        raise failed_check_error("schedule", "its value is lower than was claimed possible")
    status: Status = "optimal" if value == bound else "feasible"
    landings = landings_of(traffic, assignments)
    return Schedule(
        status, plain_number(value), plain_number(bound), landings, category_order=order
    )


def rated_schedule(
    traffic: Traffic, assignments: Sequence[Assignment], bound: float | None
) -> Schedule:
    """Return the Schedule for landings that no search produced: the user's own, or FCFS.

    Such landings may break rules. The status is then "broken", and the lower `bound` is dropped,
    since it holds only for valid schedules.
    """
    value = plain_number(value_of(traffic, assignments))
    landings = landings_of(traffic, assignments)
    if broken_rule(traffic, assignments):
        return Schedule("broken", value, None, landings, category_order=traffic.category_order)
    status: Status = "optimal" if value == bound else "feasible"
    return Schedule(status, value, bound, landings, category_order=traffic.category_order)


def places_of(traffic: Traffic, flights: Sequence[Flight]) -> list[int]:
    """Return each flight's place in the queue. A flight is identified by its name and eta."""
    place_of = {(flight.name, flight.eta): place for place, flight in enumerate(traffic.queue)}
    places = []
    for flight in flights:
        eta = (flight.earliest or 0) if flight.eta is None else flight.eta
        places.append(place_of[text_of(flight.name), eta])
    return places


def fcfs_landings(traffic: Traffic) -> tuple[Landing, ...]:
    """Return the checked landings of first come, first served, which may miss deadlines.

    The result is empty if the runways close permanently before every flight has landed.
    """
    assignments = fcfs_schedule(traffic)
    if breach := next(breaches(traffic, assignments, waived=WAIVED), None):
        raise failed_check_error("schedule", describe_breach(traffic, breach))
    return landings_of(traffic, assignments) if len(assignments) == len(traffic.queue) else ()


def assignments_of(landings: Sequence[Landing]) -> list[Assignment]:
    """Convert a whole schedule's landings back to assignments; the inverse of `landings_of`."""
    return [
        Assignment(position + landing.shift, landing.runway, landing.time)
        for position, landing in enumerate(landings)
    ]


def landings_of(traffic: Traffic, assignments: Sequence[Assignment]) -> tuple[Landing, ...]:
    """Convert assignments, in landing order, to the landings that users see."""
    landings = []
    for position, (place, runway, time) in enumerate(assignments):
        flight = traffic.queue[place]
        landings.append(
            Landing(
                flight=flight.name,
                category=flight.category,
                runway=runway,
                time=time,
                delay=time - flight.eta,
                shift=place - position,
                passengers=flight.passengers,
                runway_name=traffic.airport.name(runway),
                operation=flight.operation,
                route=flight.route,
            )
        )
    return tuple(landings)
