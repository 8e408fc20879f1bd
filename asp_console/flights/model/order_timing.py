"""Finds the best times and runways for a landing order that the user wants evaluated.

Landing each flight as soon as possible is best if no flight has a choice of runways, and none pays
for landing early. Otherwise the timing is a scheduling problem of its own, in which each flight is
held to its position, and it is given to the scheduler.

The order is kept even if it misses deadlines. A flight that must then be late is no later than it
would be if every flight landed as soon as possible.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...common.errors import InputError, quote
from .fcfs import fcfs_schedule
from .flight import Movement
from .own_schedule import UNSTATED
from .schedule import checked_schedule
from .traffic import Assignment, Goal, SearchResult, Traffic

# Runs the scheduler on a problem, from an initial schedule that may be incomplete.
Search = Callable[[Traffic, Sequence[Assignment]], SearchResult]


class Timing(NamedTuple):
    """The landings of an order, and whether it is proved that no other times are better."""

    assignments: list[Assignment]
    is_proved: bool


def timed_order(
    traffic: Traffic, places: Sequence[int], runways: Sequence[int], search: Search
) -> Timing:
    """Land the flights in the given order, at the times that are best for the objective.

    `places` lists the flights by their places in the queue. `runways` has each one's runway, or
    UNSTATED. Raises InputError if a flight's runways close permanently before its turn.
    """
    flights = _flights_in_order(traffic, places, runways)
    # Until the last line, an assignment's `place` is the flight's index in `flights`.
    ready_at_earliest = tuple(flight._replace(eta=flight.earliest) for flight in flights)
    soonest = fcfs_schedule(replace(traffic, queue=ready_at_earliest), in_turn=True)
    timing = Timing(list(soonest), is_proved=True)
    if _has_choices(traffic, flights) and not traffic.conventions.lands_order_soonest:
        timing = _best_timing(traffic, flights, soonest, search)

    stranded = set(range(len(flights))) - {assignment.place for assignment in timing.assignments}
    if stranded:
        raise InputError(
            f"In this order {quote(flights[min(stranded)].name)} comes after its runways have "
            "closed for good. Move its row up, or change --closed."
        )
    return timing._replace(assignments=_renumbered(timing.assignments, places))


def _flights_in_order(
    traffic: Traffic, places: Sequence[int], runways: Sequence[int]
) -> list[Movement]:
    """Return the flights in landing order, with the limits that the order and runways add.

    A flight cannot land before the earliest time of a flight ahead of it. Where it cannot gain by
    waiting, its eta is moved to its earliest time. That adds the same to every timing's value.
    """
    flights: list[Movement] = []
    for place, runway in zip(places, runways, strict=True):
        flight = traffic.queue[place]
        earliest = max(flight.earliest, flights[-1].earliest) if flights else flight.earliest
        eta = max(flight.eta, earliest) if traffic.objective is Goal.COST else earliest
        allowed = flight.runways if runway == UNSTATED else frozenset([runway])
        flights.append(flight._replace(eta=eta, earliest=earliest, runways=allowed))
    return flights


def _has_choices(traffic: Traffic, flights: Sequence[Movement]) -> bool:
    """Return whether some flight may gain by waiting, or may choose its runway."""
    return any(
        flight.earliest < flight.eta or len(flight.runways or traffic.airport.runways) > 1
        for flight in flights
    )


def _best_timing(
    traffic: Traffic, flights: list[Movement], soonest: Sequence[Assignment], search: Search
) -> Timing:
    """Search for times that keep the deadlines or, failing that, are no later than they must be."""
    soonest_times = {assignment.place: assignment.time for assignment in soonest}

    def with_deadline_extended(index: int, flight: Movement) -> Movement:
        if flight.latest is None or index not in soonest_times:
            return flight._replace(latest=None)
        return flight._replace(latest=max(flight.latest, soonest_times[index]))

    extended = [with_deadline_extended(index, flight) for index, flight in enumerate(flights)]
    timing = _search_timing(traffic, flights, soonest, search)
    if not timing.assignments and extended != flights:
        late = _search_timing(traffic, extended, soonest, search)
        timing = Timing(late.assignments, timing.is_proved and late.is_proved)
    return timing if timing.assignments else Timing(list(soonest), is_proved=False)


def _search_timing(
    traffic: Traffic, flights: list[Movement], start: Sequence[Assignment], search: Search
) -> Timing:
    """Run the scheduler with each flight held to its position. The timing may have no landings."""
    if any(flight.latest is not None and flight.latest < flight.earliest for flight in flights):
        return Timing([], is_proved=True)
    positions = list(range(len(flights)))
    position_of_place = sorted(positions, key=lambda position: flights[position].queue_time)
    place_of_position = sorted(positions, key=position_of_place.__getitem__)
    queue = tuple(flights[position] for position in position_of_place)
    problem = replace(traffic, queue=queue, mps=0, category_order="queue", max_delay=None)
    # The scheduler is much faster under an MPS, which serves if the order is that of the queue.
    if position_of_place != positions:
        held = tuple((position, position) for position in position_of_place)
        problem = replace(problem, mps=None, category_order="free", positions=held)

    result = search(problem, _renumbered(start, place_of_position))
    if not result.assignments:
        return Timing([], is_proved=result.is_infeasible)
    is_proved = checked_schedule(problem, result).status == "optimal"
    return Timing(_renumbered(result.assignments, position_of_place), is_proved)


def _renumbered(assignments: Sequence[Assignment], numbers: Sequence[int]) -> list[Assignment]:
    """Return the assignments with each place replaced by `numbers[place]`."""
    return [assignment._replace(place=numbers[assignment.place]) for assignment in assignments]
