"""Plans made without a search, by putting flights into the first gap."""

import math
from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from operator import attrgetter

from ...model.airport import FOREVER
from ...model.findings import Slot
from ...model.traffic import Traffic
from .update import Update

_TIME = attrgetter("time")


def first_gap(traffic: Traffic, taken: Sequence[Slot], place: int, not_before: int) -> Slot:
    """The flight's soonest landing that disturbs none of `taken`, which are in order of time.

    Its time is FOREVER or later if there is none before its runways are shut.
    """
    airport, flight, gap = traffic.airport, traffic.queue[place], traffic.matrix.gap
    operation = traffic.counted_as(flight)
    not_before, pace = max(not_before, flight.earliest), airport.interval(operation)
    near = taken[bisect_left(taken, not_before - airport.reach(traffic.matrix), key=_TIME) :]

    def by_the_matrix(runway: int) -> Iterator[tuple[float, float]]:
        own = [(s.time, traffic.queue[s.place].row) for s in near if s.runway == runway]
        if start := airport.starts[runway - 1]:
            own.insert(0, (0, start))
        edges = [-math.inf, *(time for time, _ in own), math.inf]
        for n, (time, row) in enumerate(own):
            # Of two at the same second, the newcomer counts as the follower.
            first, end = time - max(gap(flight.row, row) - 1, 0), time + gap(row, flight.row)
            if traffic.neighbours_only:
                yield max(first, edges[n]), min(end, edges[n + 2])
            else:
                yield first, end

    def barred(runway: int) -> Iterator[tuple[float, float]]:
        """Each span from its first second up to, not including, its end."""
        yield from airport.closed_spans(runway)
        yield from by_the_matrix(runway)
        for other, start in enumerate(airport.starts, 1):
            if start:
                paced = pace if traffic.row_operation(start) == operation else 0
                yield -math.inf, paced if other == runway else airport.stagger
        for slot in near:
            rival, least = traffic.queue[slot.place], airport.stagger
            if slot.runway == runway:
                least = pace if pace and traffic.counted_as(rival) == operation else 0
            if flight.route and flight.route == rival.route:
                least = max(least, airport.route_spacing)
            if least:
                yield slot.time - least + 1, slot.time + least

    def soonest(runway: int) -> Slot:
        time = not_before
        for first, end in sorted(barred(runway)):
            if first <= time < end:
                time = int(end)
        return Slot(place, runway, time)

    return min(map(soonest, sorted(flight.runways or airport.runways)), key=_TIME)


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
