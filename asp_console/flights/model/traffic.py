"""Chapter 7's problem: flights with times of their own at an airport, and what a search finds."""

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
            conventions=Conventions(fcfs_in_turn=True),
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
            return flight._replace(operation=self.plain_flight(flight.row).operation)
        return flight

    def plain_flight(self, row: int) -> Movement:
        """One that is known only by its row, as a zeroth landing is."""
        operation: Operation = "departure" if row in self.matrix.departure_rows else "arrival"
        return Movement("", row, row, operation, 0, 0, None, 0, 0, 0)

    def zeroth_landings(self) -> dict[int, Movement]:
        """By runway."""
        starts = enumerate(self.airport.starts, 1)
        return {runway: self.plain_flight(row) for runway, row in starts if row}


class Assignment(NamedTuple):
    """The flight at `place` in the queue (from 0) uses `runway` (from 1) at `time`."""

    place: int
    runway: int
    time: int


class SearchResult(NamedTuple):
    """`assignments` is the best schedule found, in landing order; empty if there is none.

    No schedule has a value below `bound`, which is None when it is proved that none exists. The
    flights at the places `unfitted` then cannot all keep their deadlines under `obstacles`,
    which are names of rules. `work` is what the search took, as a WorkLimit counts it, if known.
    """

    assignments: tuple[Assignment, ...]
    bound: int | Fraction | None
    unfitted: tuple[int, ...] = ()
    obstacles: tuple[str, ...] = ()
    work: int | None = None


def value_of(traffic: Traffic, assignments: Sequence[Assignment]) -> int | Fraction:
    """The measure that the objective names, exactly."""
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


def gap(value: int | Fraction, bound: int | Fraction, gap_origin: int) -> float:
    """The share of the value, counted from the baseline, by which a better schedule may exist."""
    return float((value - bound) / (value - gap_origin)) if value > max(bound, gap_origin) else 0


def gap_origin(traffic: Traffic) -> int:
    """The value from which a gap is measured: no schedule could lie below it, even unseparated."""
    if traffic.objective is Goal.LLT:
        return min(flight.earliest for flight in traffic.queue)
    if traffic.objective is Goal.TPD:
        return sum(f.passengers * min(f.earliest - f.eta, 0) for f in traffic.queue)
    return 0


def plan_from_assignments(problem: Problem, assignments: Sequence[Assignment]) -> Plan:
    """Convert a schedule of `Traffic.of(problem)` to a plan of the report's problem."""
    queue = problem.queue or ()
    return plan_landings(problem, [(time, r - 1, queue[place]) for place, r, time in assignments])
