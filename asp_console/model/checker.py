"""Holds a schedule to every rule. It shares no code with the search, so as not to share a fault."""

from collections.abc import Iterator, Sequence

from .findings import Slot
from .traffic import Traffic


def broken_rule(traffic: Traffic, slots: Sequence[Slot], *, deadlines: bool = True) -> str | None:
    """A rule that these landings, in this order, break; None if they keep all."""
    if sorted(slot.place for slot in slots) != list(range(len(traffic.queue))):
        return "not every flight lands exactly once"
    if any(slot.runway not in traffic.airport.runways for slot in slots):
        return "a flight lands on a runway that is not there"
    checks = (
        _windows(traffic, slots, deadlines),
        _runways(traffic, slots),
        _order(traffic, slots),
        _separations(traffic, slots),
    )
    return next((fault for check in checks for fault in check), None)


def _windows(traffic: Traffic, slots: Sequence[Slot], deadlines: bool) -> Iterator[str]:
    for place, _, time in slots:
        flight = traffic.queue[place]
        if time < flight.earliest:
            yield f"{flight.name} lands before its earliest time"
        if deadlines and flight.latest is not None and time > flight.latest:
            yield f"{flight.name} lands after its deadline"


def _runways(traffic: Traffic, slots: Sequence[Slot]) -> Iterator[str]:
    airport = traffic.airport
    for place, runway, time in slots:
        flight = traffic.queue[place]
        if flight.runways and runway not in flight.runways:
            yield f"{flight.name} may not use runway {airport.name(runway)}"
        for closure in airport.closures:
            if closure.runway in (None, runway) and closure.first <= time < closure.end:
                yield f"{flight.name} uses runway {airport.name(runway)} while it is closed"


def _order(traffic: Traffic, slots: Sequence[Slot]) -> Iterator[str]:
    last_of_row: dict[int, int] = {}
    for position, (place, _, time) in enumerate(slots):
        flight = traffic.queue[place]
        if position and time < slots[position - 1].time:
            yield f"{flight.name} is listed after a later landing"
        if traffic.positions:
            is_in_reach = traffic.positions[place][0] <= position <= traffic.positions[place][1]
        else:
            is_in_reach = traffic.mps is None or abs(place - position) <= traffic.mps
        if not is_in_reach:
            yield f"{flight.name} moves further than MPS allows"
        if traffic.category_order == "queue" and place < last_of_row.get(flight.row, 0):
            yield f"{traffic.queue[last_of_row[flight.row]].name} overtakes {flight.name}"
        last_of_row[flight.row] = place


def _separations(traffic: Traffic, slots: Sequence[Slot]) -> Iterator[str]:
    """Times never fall, so of each row of the matrix only the last on each runway can be near."""
    matrix, airport = traffic.matrix, traffic.airport
    # (runway, row): (time, name)
    last = {
        (runway, start): (0, "the zeroth landing")
        for runway, start in enumerate(airport.starts, 1)
        if start
    }
    for place, runway, time in slots:
        flight = traffic.queue[place]
        for (their_runway, row), (their_time, name) in last.items():
            apart = time - their_time
            if their_runway != runway:
                if apart < airport.stagger:
                    yield f"{flight.name} follows {name} sooner than the stagger allows"
            elif apart < matrix.gap(row, flight.row):
                yield f"{flight.name} is too close behind {name}"
            elif apart < airport.landing_interval and not matrix.departure_rows & {row, flight.row}:
                yield f"{flight.name} follows {name} sooner than the rate allows"
        if traffic.neighbours_only:
            last = {key: each for key, each in last.items() if key[0] != runway}
        last[runway, flight.row] = time, flight.name
