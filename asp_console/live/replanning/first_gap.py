"""Plans made without a search, by putting flights into the first gap."""

from bisect import insort
from collections.abc import Sequence
from operator import attrgetter

from ...flights.model.airport import FOREVER
from ...flights.model.fcfs import first_gap
from ...flights.model.traffic import Slot, Traffic
from .update import Update

_TIME = attrgetter("time")


def continued(update: Update) -> tuple[Slot, ...]:
    """The last plan, pushed back where an override is in its way, with the new flights added."""
    traffic, slots = update.strict, list(update.last)
    if update.is_override and has_clash(update):
        slots, previous = update.pinned_slots, update.last[0].time
        for place, _, time in update.last:
            if place not in update.pinned:
                slot = first_gap(traffic, slots, place, max(time, previous))
                if slot.time < FOREVER:
                    insort(slots, slot, key=_TIME)
                    previous = slot.time
    return completed(traffic, slots)


def in_queue_order(update: Update) -> tuple[Slot, ...]:
    """The plan that strays least from the queue, given the flights that are pinned."""
    return completed(update.strict, update.pinned_slots)


def too_late(update: Update) -> list[Slot]:
    """The flights that must miss their deadlines whatever the others do, each as soon as it can."""
    traffic, pinned = update.lenient, update.pinned_slots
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
    return [slot for slot in late if slot.time < FOREVER]


def has_clash(update: Update) -> bool:
    return update.fault(completed(update.strict, update.last)) is not None


def completed(traffic: Traffic, given: Sequence[Slot]) -> tuple[Slot, ...]:
    """Each flight that is missing lands behind all that are ahead of it in the queue.

    If its runways are shut by then, it takes any gap, and failing that it stays missing.
    """
    slots, times = list(given), {slot.place: slot.time for slot in given}
    turn = min(flight.earliest for flight in traffic.queue)
    for place, flight in enumerate(traffic.queue):
        if place not in times:
            slot = first_gap(traffic, slots, place, max(turn, flight.eta))
            if slot.time >= FOREVER:
                slot = first_gap(traffic, slots, place, flight.earliest)
            if slot.time >= FOREVER:
                continue
            insort(slots, slot, key=_TIME)
            times[place] = slot.time
        turn = max(turn, times[place])
    return tuple(slots)
