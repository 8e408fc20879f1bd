"""Chapter 7's problem: flights with times of their own, at an airport."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Literal

from .airport import Airport, Operation
from .conventions import TODAY, Conventions
from .errors import InputError, quote, text_of
from .flights import Flight, Movement, checked_flight
from .limits import MAX_AIRCRAFT, check_size
from .matrix import Matrix
from .problem import Objective, Problem, check_per_category

CategoryOrder = Literal["queue", "passengers", "free"]


class Goal(StrEnum):
    """What a schedule minimises: one of the report's two objectives, or the flights' own costs."""

    LLT = "llt"
    TPD = "tpd"
    COST = "cost"

    @classmethod
    def named(cls, name: object) -> "Goal":
        text = name.name if isinstance(name, Objective) else text_of(name)
        text = text.strip().lower()
        goals = {"1": cls.LLT, "2": cls.TPD} | {goal.value: goal for goal in cls}
        if text not in goals:
            raise InputError(
                f"There is no objective {quote(name)}. Use llt (1) for the last landing time, "
                "tpd (2) for the total passenger delay, or cost for the early and late costs."
            )
        return goals[text]


@dataclass(frozen=True)
class Traffic:
    """`queue` holds the flights in order of queue time, and a flight's place is its index there.

    `max_delay` is already part of each flight's deadline. `positions`, if given, stands in for
    `mps`: for each place, the first and the last position (from 0) at which it may land.
    `neighbours_only` is the report's model: the matrix parts a flight only from the one just
    before it on its runway.
    """

    matrix: Matrix
    queue: tuple[Movement, ...]
    airport: Airport
    objective: Goal
    mps: int | None = None
    category_order: CategoryOrder = "queue"
    max_delay: int | None = None
    positions: tuple[tuple[int, int], ...] | None = None
    neighbours_only: bool = False
    conventions: Conventions = TODAY

    @classmethod
    def of(cls, problem: Problem) -> "Traffic":
        """The report's queue, as flights that all wait at time 0."""
        queue = []
        for place, x in enumerate(problem.queue or (), 1):
            load = problem.passengers[x - 1]
            queue.append(Movement(str(place), x, x, "arrival", 0, 0, None, load, load, load))
        goal, airport = Goal.named(problem.objective), Airport(problem.starts)
        return cls(
            problem.matrix,
            tuple(queue),
            airport,
            goal,
            problem.mps,
            neighbours_only=True,
            conventions=Conventions(first_come_in_turn=True),
        )

    @property
    def first_eta(self) -> int:
        return min(flight.eta for flight in self.queue)

    def queue_key(self, flight: Movement) -> Hashable:
        """Under queue order, flights with equal keys may not pass each other."""
        if self.conventions.queue_by_row:
            return flight.row
        is_tied = 0 < len(flight.runways) < len(self.airport.starts)
        route = flight.route if self.airport.setting("route-spacing") else ""
        return flight.row, flight.operation, flight.runways if is_tied else None, route

    def as_counted(self, flight: Movement) -> Movement:
        """With the operation whose rate binds it."""
        if self.conventions.rate_by_row:
            return flight._replace(operation=self.row_operation(flight.row))
        return flight

    def row_operation(self, row: int) -> Operation:
        """The operation of an aircraft known only by its row, as a zeroth landing is."""
        return "departure" if row in self.matrix.departure_rows else "arrival"

    def zeroth_landings(self) -> dict[int, Movement]:
        """By runway."""
        return {
            runway: Movement("", row, row, self.row_operation(row), 0, 0, None, 0, 0, 0)
            for runway, row in enumerate(self.airport.starts, 1)
            if row
        }


def line_up(
    matrix: Matrix,
    flights: Sequence[Flight],
    airport: Airport,
    *,
    passengers: tuple[int, ...] | None = None,
    objective: Goal | None = None,
    mps: int | None = None,
    overtake: bool = False,
    max_delay: int | None = None,
    neighbours: bool = False,
    conventions: Conventions = TODAY,
) -> Traffic:
    """Checks the flights and puts them in their queue. `passengers` has a number per category.

    Without an objective, it is the cost if a flight has costs or may land early, and else TPD.
    """
    usual = matrix.default_passengers if passengers is None else passengers
    check_per_category(matrix, usual, "passengers")
    _check_list(flights)
    overdue = conventions.accepts_overdue
    queue = [checked_flight(flight, matrix, airport, usual, overdue) for flight in flights]
    queue.sort(key=lambda flight: flight.queue_time)
    _refuse_repeats(queue)
    is_costed = any(map(has_costs, flights))
    goal = objective or (Goal.COST if is_costed else Goal.TPD)
    has_times = any((f.eta, f.earliest, f.latest) != (None, None, None) for f in flights)
    if max_delay is not None:
        queue = [_due_within(flight, max_delay) for flight in queue]
    traffic = Traffic(
        matrix, tuple(queue), airport, goal, mps, "free", max_delay, None, neighbours, conventions
    )
    if not overtake and (has_times or mps is not None):
        return replace(traffic, category_order="queue")
    if not (overtake or is_costed or _rules_tell_apart(traffic)):
        # Result 18: where nothing else tells them apart, the fullest of a category lands first.
        return replace(traffic, category_order="passengers")
    return traffic


def has_costs(flight: Flight) -> bool:
    """An earliest time counts, unless it is a slot, which leaves no early landing to weigh."""
    if flight.early_cost is not None or flight.late_cost is not None:
        return True
    return flight.earliest is not None and flight.eta is not None and flight.earliest <= flight.eta


def _rules_tell_apart(traffic: Traffic) -> bool:
    """Whether a rule may treat two flights of one row of the matrix differently."""
    airport = traffic.airport
    has_rate = airport.setting("rate") or airport.setting("departure-rate")
    return any(
        flight.runways
        or (airport.setting("route-spacing") and flight.route)
        or (has_rate and traffic.as_counted(flight).operation != traffic.row_operation(flight.row))
        for flight in traffic.queue
    )


def _check_list(flights: Sequence[Flight]) -> None:
    if not flights:
        raise InputError("There are no flights. Give one or more.")
    check_size(len(flights), MAX_AIRCRAFT, "flights")
    for flight in flights:
        if not isinstance(flight, Flight):
            raise InputError(f"Expected a Flight, not {quote(flight)}.")


def _refuse_repeats(queue: Iterable[Movement]) -> None:
    """A name may come again at another time, as a daily flight does."""
    seen = set()
    for flight in queue:
        if (flight.name, flight.eta) in seen:
            raise InputError(
                f"Flight {quote(flight.name)} is listed twice with one eta. Remove or rename one."
            )
        seen.add((flight.name, flight.eta))


def _due_within(flight: Movement, max_delay: int) -> Movement:
    limit = flight.eta + max_delay
    return flight._replace(latest=limit if flight.latest is None else min(flight.latest, limit))
