"""First come, first served: the yardstick for every gain."""

from .findings import Slot
from .traffic import Traffic


def first_come(traffic: Traffic) -> tuple[Slot, ...]:
    """Each flight in turn takes the runway that is free for it first, and none lands early.

    Every rule of the airport is kept, but deadlines may be missed.
    """
    airport, rows = traffic.airport, traffic.matrix.categories
    gaps = [[traffic.separation(leader, x) for x in rows] for leader in (0, *rows)]
    closed = {runway: airport.closed_spans(runway) for runway in airport.runways}
    # When each row of the matrix could next use each runway.
    ready = {runway: gaps[start] for runway, start in enumerate(airport.starts, 1)}
    last_use = {runway: 0 for runway, start in enumerate(airport.starts, 1) if start}

    def free_from(time: int, runway: int) -> int:
        for other, used in last_use.items():
            if other != runway:
                time = max(time, used + airport.stagger)
        for first, end in closed[runway]:
            if first <= time < end:
                time = end
        return time

    slots, now = [], 0
    for place, flight in enumerate(traffic.queue):
        now = max(now, flight.eta, flight.earliest)
        now, runway = min(
            (free_from(max(now, ready[runway][flight.row - 1]), runway), runway)
            for runway in flight.runways or airport.runways
        )
        behind = [now + gap for gap in gaps[flight.row]]
        ready[runway] = behind if traffic.neighbours_only else [*map(max, ready[runway], behind)]
        last_use[runway] = now
        slots.append(Slot(place, runway, now))
    return tuple(slots)
