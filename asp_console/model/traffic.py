"""Chapter 7's problem: flights with times of their own, at an airport."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from .airport import Airport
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
    """`queue` holds the flights in order of eta, and a flight's place is its index there.

    `max_delay` is already part of each flight's deadline. `positions`, if given, stands in for
    `mps`: for each place, the first and the last position (from 0) at which it may land.
    `neighbours_only` is the report's model, in which only the aircraft just before counts.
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

    @classmethod
    def of(cls, problem: Problem) -> "Traffic":
        """The report's queue, as flights that all wait at time 0."""
        queue = []
        for place, x in enumerate(problem.queue or (), 1):
            load = problem.passengers[x - 1]
            queue.append(Movement(str(place), x, x, "arrival", 0, 0, None, load, load, load))
        goal, airport = Goal.named(problem.objective), Airport(problem.starts)
        return cls(problem.matrix, tuple(queue), airport, goal, problem.mps, neighbours_only=True)

    @property
    def first_eta(self) -> int:
        return self.queue[0].eta

    def separation(self, leader: int, follower: int) -> int:
        """Between two rows of the matrix on one runway, with the rate. Leader 0 is no aircraft."""
        gap = self.matrix.gap(leader, follower)
        both_land = leader and self.matrix.departure_rows.isdisjoint((leader, follower))
        return max(gap, self.airport.landing_interval) if both_land else gap


def line_up(
    matrix: Matrix,
    flights: Iterable[Flight],
    airport: Airport,
    *,
    passengers: tuple[int, ...] | None = None,
    objective: Goal | None = None,
    mps: int | None = None,
    overtake: bool = False,
    max_delay: int | None = None,
) -> Traffic:
    """Checks the flights and puts them in their queue. `passengers` has a number per category.

    Without an objective, it is the cost if a flight has costs or may land early, and else TPD.
    """
    usual = matrix.default_passengers if passengers is None else passengers
    check_per_category(matrix, usual, "passengers")
    given = _checked_list(flights)
    queue = sorted((checked_flight(f, matrix, airport, usual) for f in given), key=lambda f: f.eta)
    _refuse_repeats(queue)
    has_costs = any(
        f.early_cost is not None or f.late_cost is not None or None not in (f.earliest, f.eta)
        for f in given
    )
    goal = objective or (Goal.COST if has_costs else Goal.TPD)
    has_times = any((f.eta, f.earliest, f.latest) != (None, None, None) for f in given)
    order: CategoryOrder = "free"
    if not overtake and (has_times or mps is not None):
        order = "queue"
    elif not (overtake or has_costs or any(flight.runways for flight in queue)):
        # Result 18: where nothing else tells them apart, the fullest of a category lands first.
        order = "passengers"
    if max_delay is not None:
        queue = [_due_within(flight, max_delay) for flight in queue]
    return Traffic(matrix, tuple(queue), airport, goal, mps, order, max_delay)


def _checked_list(flights: Iterable[Flight]) -> list[Flight]:
    if not isinstance(flights, Iterable):
        raise InputError(f"Expected a list of flights, not {quote(flights)}.")
    given = list(flights)
    if not given:
        raise InputError("There are no flights. Give one or more.")
    check_size(len(given), MAX_AIRCRAFT, "flights")
    for flight in given:
        if not isinstance(flight, Flight):
            raise InputError(f"Expected a Flight, not {quote(flight)}.")
    return given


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
