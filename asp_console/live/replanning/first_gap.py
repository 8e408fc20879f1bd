"""Insertion heuristics, which build a plan for an update without a search.

They put one flight after another into the *first gap*: the earliest time, on any of the flight's
runways, that keeps the separations from the flights already planned. The plans keep the hard
rules, but may exceed MPS or deadlines. `update.py` defines these terms and "pinned".
"""

from bisect import insort
from collections.abc import Sequence
from operator import attrgetter

from ...flights.model.airport import FOREVER
from ...flights.model.fcfs import first_gap
from ...flights.model.traffic import Assignment, Traffic
from .update import Update

_BY_TIME = attrgetter("time")


def repaired_plan(update: Update) -> tuple[Assignment, ...]:
    """Return the previous plan with the new flights added.

    If an order has put a pinned flight in the way, the other flights are delayed as far as needed,
    in their previous order.
    """
    traffic = update.strict
    if not (update.is_override and has_clash(update)):
        return insert_missing(traffic, update.previous_plan)

    assignments = update.pinned_assignments
    leader_time = update.previous_plan[0].time
    for place, _, time in update.previous_plan:
        if place in update.pinned:
            continue
        assignment = first_gap(traffic, assignments, place, max(time, leader_time))
        if assignment.time < FOREVER:
            insort(assignments, assignment, key=_BY_TIME)
            leader_time = assignment.time
    return insert_missing(traffic, assignments)


def queue_order_plan(update: Update) -> tuple[Assignment, ...]:
    """Return the plan that lands the free flights in queue order, around the pinned flights."""
    return insert_missing(update.strict, update.pinned_assignments)


def unavoidably_late(update: Update) -> list[Assignment]:
    """Find the flights that the pinned flights and closures alone make miss their deadlines.

    Returns their earliest possible landings, which are given out in order of deadline.
    """
    traffic = update.lenient
    pinned = update.pinned_assignments
    by_deadline = sorted(
        (flight.latest, place, flight.earliest)
        for place, flight in enumerate(traffic.queue)
        if flight.latest is not None and place not in update.pinned
    )
    taken = list(pinned)
    late = []
    for deadline, place, earliest in by_deadline:
        if first_gap(traffic, pinned, place, earliest).time > deadline:
            assignment = first_gap(traffic, taken, place, earliest)
            late.append(assignment)
            insort(taken, assignment, key=_BY_TIME)
    return [assignment for assignment in late if assignment.time < FOREVER]


def has_clash(update: Update) -> bool:
    """Return whether the previous plan now breaks a hard rule, as it may after an order."""
    plan = insert_missing(update.strict, update.previous_plan)
    return update.broken_hard_rule(plan) is not None


def insert_missing(traffic: Traffic, partial_plan: Sequence[Assignment]) -> tuple[Assignment, ...]:
    """Complete a plan: land each missing flight after all flights ahead of it in the queue.

    If the flight's runways have closed for good by then, it takes any earlier gap. If there is no
    gap at all, the flight stays out of the plan.
    """
    assignments = list(partial_plan)
    time_of = {assignment.place: assignment.time for assignment in partial_plan}
    not_before = min(flight.earliest for flight in traffic.queue)
    for place, flight in enumerate(traffic.queue):
        if place not in time_of:
            assignment = first_gap(traffic, assignments, place, max(not_before, flight.eta))
            if assignment.time >= FOREVER:
                assignment = first_gap(traffic, assignments, place, flight.earliest)
            if assignment.time >= FOREVER:
                continue
            insort(assignments, assignment, key=_BY_TIME)
            time_of[place] = assignment.time
        not_before = max(not_before, time_of[place])
    return tuple(assignments)
