"""First come, first served: the yardstick for every gain."""

from bisect import bisect_left, bisect_right
from collections import defaultdict

from .airport import FOREVER, Operation
from .findings import Slot
from .flights import Movement
from .traffic import Traffic

# The rules that do not bind it.
WAIVED = ("deadline", "max-delay", "mps", "queue order")


class _Barred:
    """Spans of time, each from its first second up to its end. Those that touch become one."""

    def __init__(self) -> None:
        # The first and the end of each span in turn, so a time with an odd index is inside one.
        self._edges: list[int] = []

    def add(self, first: int, end: int) -> None:
        low, high = bisect_left(self._edges, first), bisect_right(self._edges, end)
        self._edges[low:high] = [edge for edge, at in ((first, low), (end, high)) if at % 2 == 0]

    def add_around(self, time: int, distance: int) -> None:
        self.add(time - distance + 1, time + distance)

    def free_from(self, time: int) -> int:
        at = bisect_right(self._edges, time)
        return self._edges[at] if at % 2 else time


class _Runways:
    """What the flights placed so far leave to the next."""

    def __init__(self, traffic: Traffic) -> None:
        self._traffic, self._airport = traffic, traffic.airport
        runways = traffic.airport.runways
        # Per runway: from when each row of the matrix, and each operation, could next use it.
        self._ready = {runway: [-FOREVER] * traffic.matrix.size for runway in runways}
        self._paced: dict[Operation, dict[int, int]] = defaultdict(dict)
        # A flight may come before one on another runway, so these bar times on both sides.
        self._barred = {runway: _Barred() for runway in runways}
        self._routes: dict[str, _Barred] = defaultdict(_Barred)
        for runway, start in enumerate(traffic.airport.starts, 1):
            for span in traffic.airport.closed_spans(runway):
                self._barred[runway].add(*span)
            if any(traffic.airport.starts):
                # The zeroth landing comes first, even where a clock runs from before time 0.
                self._barred[runway].add(-FOREVER, 0)
            if start:
                self.take(runway, 0, start, traffic.row_operation(start), "")

    def soonest(self, flight: Movement, operation: Operation, not_before: int) -> tuple[int, int]:
        """The time, and the first runway that offers it. FOREVER if none is ever open."""
        best, route = (FOREVER, 0), self._routes.get(flight.route)
        for runway in sorted(flight.runways) or self._ready:
            paced = self._paced[operation].get(runway, not_before)
            time = max(not_before, self._ready[runway][flight.row - 1], paced)
            if time < best[0]:
                barred = self._barred[runway]
                time = barred.free_from(time)
                while route and (later := route.free_from(time)) > time:
                    time = barred.free_from(later)
                best = min(best, (time, runway))
        return best

    def take(self, runway: int, time: int, row: int, operation: Operation, route: str) -> None:
        airport = self._airport
        behind = [time + gap for gap in self._traffic.matrix.rows[row - 1]]
        if not self._traffic.neighbours_only:
            behind = [*map(max, self._ready[runway], behind)]
        self._ready[runway] = behind
        self._paced[operation][runway] = time + airport.interval(operation)
        if airport.stagger:
            for other, barred in self._barred.items():
                if other != runway:
                    barred.add_around(time, airport.stagger)
        if airport.route_spacing and route:
            self._routes[route].add_around(time, airport.route_spacing)


def first_come(traffic: Traffic) -> tuple[Slot, ...]:
    """Each flight of the queue takes the soonest time on any runway, behind those already on it.

    None lands early, and ties go to the first runway. The slots are in landing order, and leave
    out a flight whose runways have all closed for good.
    """
    runways = _Runways(traffic)
    slots: list[Slot] = []
    for place, flight in enumerate(traffic.queue):
        operation, not_before = traffic.counted_as(flight), flight.queue_time
        if traffic.conventions.first_come_in_turn and slots:
            not_before = max(not_before, slots[-1].time)
        time, runway = runways.soonest(flight, operation, not_before)
        if time < FOREVER:
            runways.take(runway, time, flight.row, operation, flight.route)
            slots.append(Slot(place, runway, time))
    return tuple(sorted(slots, key=lambda slot: slot.time))
