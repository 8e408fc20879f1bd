"""Plans made without a search, by putting flights into the first gap. They always exist."""

import math
from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from operator import attrgetter

from ...model.findings import Slot
from ...model.traffic import Traffic
from .update import Update

_TIME = attrgetter("time")


def first_gap(traffic: Traffic, taken: Sequence[Slot], place: int, not_before: int) -> Slot:
    """The flight's soonest landing that disturbs none of `taken`, which are in order of time."""
    airport, flight = traffic.airport, traffic.queue[place]
    not_before = max(not_before, flight.earliest)
    near = taken[bisect_left(taken, not_before - airport.reach(traffic.matrix), key=_TIME) :]

    def barred(runway: int) -> Iterator[tuple[float, int]]:
        """Each span from its first second up to, not including, its end."""
        yield from airport.closed_spans(runway)
        for other, start in enumerate(airport.starts, 1):
            if start:
                wake = traffic.separation(start, flight.row)
                yield -math.inf, wake if other == runway else airport.stagger
        for slot in near:
            ahead = behind = airport.stagger
            if slot.runway == runway:
                row = traffic.queue[slot.place].row
                ahead = traffic.separation(flight.row, row)
                behind = traffic.separation(row, flight.row)
            # Of two at the same second, the newcomer counts as the follower.
            yield slot.time - max(ahead - 1, 0), slot.time + behind

    def soonest(runway: int) -> Slot:
        time = not_before
        for first, end in sorted(barred(runway)):
            if first <= time < end:
                time = end
        return Slot(place, runway, time)

    return min(map(soonest, sorted(flight.runways or airport.runways)), key=_TIME)


def continued(update: Update) -> tuple[Slot, ...]:
    """The last plan, pushed back where an override is in its way, with the new flights added."""
    traffic, slots = update.strict, list(update.last)
    if update.is_override and _has_clash(update):
        slots, previous = update.pinned_slots, update.last[0].time
        for place, _, time in update.last:
            if place not in update.pinned:
                slot = first_gap(traffic, slots, place, max(time, previous))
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
    return late


def _has_clash(update: Update) -> bool:
    return update.fault(completed(update.strict, update.last)) is not None


def completed(traffic: Traffic, given: Sequence[Slot]) -> tuple[Slot, ...]:
    """Each flight that is missing lands behind all that are ahead of it in the queue."""
    slots, times = list(given), {slot.place: slot.time for slot in given}
    turn = min(flight.earliest for flight in traffic.queue)
    for place, flight in enumerate(traffic.queue):
        if place not in times:
            slot = first_gap(traffic, slots, place, max(turn, flight.eta))
            insort(slots, slot, key=_TIME)
            times[place] = slot.time
        turn = max(turn, times[place])
    return tuple(slots)
