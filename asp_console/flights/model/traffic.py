"""The scheduling problem (`Traffic`), its objectives, and the result of a search.

This is the extension that Chapter 7 of the report proposes: flights become ready at different
times. A solution assigns a runway and a time to every flight. The objective is the last landing
time (LLT, the makespan), the total passenger delay (TPD), or the total cost of earliness and delay.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Literal, NamedTuple

from ...common.conventions import TODAY, Conventions
from ...common.errors import InputError, quote, text_of
from ...common.matrix import Matrix
from ...report.plan import Plan, plan_landings
from ...report.problem import Objective, Problem
from .airport import Airport, Operation
from .flight import Movement

# The order imposed within a category: queue order, the fullest aircraft first, or none.
CategoryOrder = Literal["queue", "passengers", "free"]


class Goal(StrEnum):
    """What a schedule minimises: one of the report's two objectives, or the flights' own costs."""

    LLT = "llt"
    TPD = "tpd"
    COST = "cost"

    @classmethod
    def named(cls, name: object) -> "Goal":
        """Return the objective for a name, a number (1 or 2) or the report's `Objective`."""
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
    """An instance of the scheduling problem: the flights, the airport and the rules.

    Attributes:
        matrix: The separations in seconds, leader by follower.
        queue: The flights in order of queue time. A flight's place is its index here.
        airport: The runways, closures and spacing rules.
        objective: The measure to minimise.
        mps: The maximum position shift, or None for no limit.
        category_order: The order imposed on flights of the same kind; see `queue_key`.
        max_delay: The longest delay allowed. It is already included in each flight's deadline.
        positions: For each place, the first and last landing position allowed (from 0). If given,
            it replaces `mps`.
        neighbours_only: Whether the matrix separates a flight only from its immediate predecessor
            on the runway, as in the report. Otherwise it applies to every earlier flight there.
        conventions: The behaviour of an older release, when one of its recordings is replayed.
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
        """Convert the report's problem to flights that are all waiting at time 0."""
        queue = []
        for number, category in enumerate(problem.queue or (), 1):
            passengers = problem.passengers[category - 1]
            queue.append(_waiting_flight(str(number), category, "arrival", passengers))
        return cls(
            problem.matrix,
            tuple(queue),
            Airport(problem.starts),
            Goal.named(problem.objective),
            problem.mps,
            neighbours_only=True,
            conventions=Conventions(fcfs_in_turn=True),
        )

    @property
    def first_eta(self) -> int:
        return min(flight.eta for flight in self.queue)

    def queue_key(self, flight: Movement) -> Hashable:
        """Return the flight's kind. Under queue order, flights of one kind may not pass each other.

        Flights are of one kind if they have the same row, operation and allowed runways, and also
        the same route when route spacing is set.
        """
        if self.conventions.queue_by_row:
            return flight.row
        is_restricted = 0 < len(flight.runways) < len(self.airport.starts)
        runways = flight.runways if is_restricted else None
        route = flight.route if self.airport.setting("route-spacing") else ""
        return flight.row, flight.operation, runways, route

    def with_rate_operation(self, flight: Movement) -> Movement:
        """Return the flight with the operation under which the rate limits count it.

        This is the flight itself, except in replays of releases that took the operation from the
        flight's row of the matrix.
        """
        if self.conventions.rate_by_row:
            return flight._replace(operation=self.placeholder_flight(flight.row).operation)
        return flight

    def placeholder_flight(self, row: int) -> Movement:
        """Return a placeholder flight of which only the matrix row is known."""
        operation: Operation = "departure" if row in self.matrix.departure_rows else "arrival"
        return _waiting_flight("", row, operation, passengers=0)

    def zeroth_landings(self) -> dict[int, Movement]:
        """Return the aircraft that landed at time 0, by runway."""
        starts = enumerate(self.airport.starts, 1)
        return {runway: self.placeholder_flight(row) for runway, row in starts if row}


def _waiting_flight(name: str, row: int, operation: Operation, passengers: int) -> Movement:
    """Return a flight that is ready at time 0 and has no deadline."""
    return Movement(
        name=name,
        category=row,
        row=row,
        operation=operation,
        eta=0,
        earliest=0,
        latest=None,
        passengers=passengers,
        early_cost=passengers,
        late_cost=passengers,
    )


class Assignment(NamedTuple):
    """A runway (from 1) and a time for the flight at `place` in the queue (from 0)."""

    place: int
    runway: int
    time: int


class SearchResult(NamedTuple):
    """The outcome of a search, before the checker has seen it.

    Attributes:
        assignments: The best schedule found, in landing order. Empty if none was found.
        bound: A lower bound on the value of any schedule, or None if infeasibility is proved.
        unfitted: If infeasible, the places of flights that cannot all keep their deadlines.
        obstacles: If infeasible, the names of the rules that cause the conflict.
        work: The work that the search took, as a WorkLimit counts it, if known.
    """

    assignments: tuple[Assignment, ...]
    bound: int | Fraction | None
    unfitted: tuple[int, ...] = ()
    obstacles: tuple[str, ...] = ()
    work: int | None = None

    @property
    def is_infeasible(self) -> bool:
        """Whether it is proved that no schedule exists."""
        return self.bound is None


def value_of(traffic: Traffic, assignments: Sequence[Assignment]) -> int | Fraction:
    """Return the exact value of the objective for a schedule."""
    if traffic.objective is Goal.LLT:
        return max(assignment.time for assignment in assignments)
    total: int | Fraction = 0
    for place, _, time in assignments:
        flight = traffic.queue[place]
        if traffic.objective is Goal.TPD:
            total += flight.passengers * (time - flight.eta)
        elif time > flight.eta:
            total += flight.late_cost * (time - flight.eta)
        elif time < flight.eta:
            total += flight.early_cost * (flight.eta - time)
    return total


def gap(value: int | Fraction, bound: int | Fraction, origin: int) -> float:
    """Return the relative optimality gap, with the value measured from `origin` (`gap_origin`)."""
    if value <= max(bound, origin):
        return 0
    return float((value - bound) / (value - origin))


def gap_origin(traffic: Traffic) -> int:
    """Return a trivial lower bound on the objective, from which gaps are measured.

    No schedule is below it even without separations. Measuring from here keeps the gap independent
    of where time 0 lies, and meaningful when early landings make the delay negative.
    """
    if traffic.objective is Goal.LLT:
        return min(flight.earliest for flight in traffic.queue)
    if traffic.objective is Goal.TPD:
        return sum(
            flight.passengers * min(flight.earliest - flight.eta, 0) for flight in traffic.queue
        )
    return 0


def plan_from_assignments(problem: Problem, assignments: Sequence[Assignment]) -> Plan:
    """Convert a schedule of `Traffic.of(problem)` to a plan of the report's problem."""
    queue = problem.queue or ()
    landings = [(time, runway - 1, queue[place]) for place, runway, time in assignments]
    return plan_landings(problem, landings)
