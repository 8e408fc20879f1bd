"""Plans made without a search, by putting flights into the first gap."""

from bisect import insort
from collections.abc import Sequence
from operator import attrgetter

from ...flights.model.airport import FOREVER
from ...flights.model.fcfs import first_gap
from ...flights.model.traffic import Assignment, Traffic
from .update import Update

_TIME = attrgetter("time")


def continued(update: Update) -> tuple[Assignment, ...]:
    """The last plan, pushed back where an override is in its way, with the new flights added."""
    traffic, assignments = update.strict, list(update.last)
    if update.is_override and has_clash(update):
        assignments, previous = update.pinned_assignments, update.last[0].time
        for place, _, time in update.last:
            if place not in update.pinned:
                assignment = first_gap(traffic, assignments, place, max(time, previous))
                if assignment.time < FOREVER:
                    insort(assignments, assignment, key=_TIME)
                    previous = assignment.time
    return completed(traffic, assignments)


def in_queue_order(update: Update) -> tuple[Assignment, ...]:
    """The plan that strays least from the queue, given the flights that are pinned."""
    return completed(update.strict, update.pinned_assignments)


def too_late(update: Update) -> list[Assignment]:
    """The flights that must miss their deadlines whatever the others do, each as soon as it can."""
    traffic, pinned = update.lenient, update.pinned_assignments
    due = sorted(
        (flight.latest, place, flight.earliest)
        for place, flight in enumerate(traffic.queue)
        if flight.latest is not None and place not in update.pinned
    )
    taken, late = list(pinned), []
    for latest, place, earliest in due:
        if first_gap(traffic, pinned, place, earliest).time > latest:
            late.append(first_gap(traffic, taken, place, earliest))
            insort(taken, late[-1], key=_TIME)
    return [assignment for assignment in late if assignment.time < FOREVER]


def has_clash(update: Update) -> bool:
    return update.fault(completed(update.strict, update.last)) is not None


def completed(traffic: Traffic, given: Sequence[Assignment]) -> tuple[Assignment, ...]:
    """Each flight that is missing lands behind all that are ahead of it in the queue.

    If its runways are shut by then, it takes any gap, and failing that it stays missing.
    """
    assignments, times = list(given), {assignment.place: assignment.time for assignment in given}
    turn = min(flight.earliest for flight in traffic.queue)
    for place, flight in enumerate(traffic.queue):
        if place not in times:
            assignment = first_gap(traffic, assignments, place, max(turn, flight.eta))
            if assignment.time >= FOREVER:
                assignment = first_gap(traffic, assignments, place, flight.earliest)
            if assignment.time >= FOREVER:
                continue
            insort(assignments, assignment, key=_TIME)
            times[place] = assignment.time
        turn = max(turn, times[place])
    return tuple(assignments)
