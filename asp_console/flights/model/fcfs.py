"""Landings timed one at a time, without a search: first come, first served, and the first gap."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from ...common.matrix import Matrix
from .airport import FOREVER, Airport, Span
from .flight import Movement
from .rules import RULES, spacings_of
from .traffic import Assignment, Traffic

# The rules that do not bind first come, first served.
WAIVED = ("deadline", "max-delay", "mps", "queue order")


def reach(airport: Airport, matrix: Matrix) -> int:
    """The longest that one landing can keep another waiting."""
    return max([*map(max, matrix.rows), *(seconds for _, seconds in spacings_of(airport))])


class _Barred:
    """Spans of time. Those that touch become one."""

    def __init__(self) -> None:
        # The first and the end of each span in turn, so a time with an odd index is inside one.
        self._edges: list[int] = []

    def add(self, first: int, end: int) -> None:
        low, high = bisect_left(self._edges, first), bisect_right(self._edges, end)
        self._edges[low:high] = [edge for edge, at in ((first, low), (end, high)) if at % 2 == 0]

    def free_from(self, time: int) -> int:
        at = bisect_right(self._edges, time)
        return self._edges[at] if at % 2 else time


class Holds:
    """When the rules hold a flight back, given the landings so far. The matrix is left aside."""

    def __init__(self, traffic: Traffic) -> None:
        self._traffic, self._spacings = traffic, spacings_of(traffic.airport)
        self._closing = [x.closes for x in RULES.values() if x.closes and x.in_force(traffic)]
        # By spacing, group and runway. A flight may come before another, so both sides are barred.
        self._barred: dict[Hashable, _Barred] = defaultdict(_Barred)
        zeroth = traffic.zeroth_landings()
        # The zeroth landing comes first, even where a clock runs from before time 0.
        self._opening = 0 if zeroth else -FOREVER
        for runway, flight in zeroth.items():
            self.land(flight, runway, 0)

    def land(self, flight: Movement, runway: int, time: int) -> None:
        for spacing, seconds in self._spacings:
            if group := spacing.group(self._traffic.as_counted(flight)):
                for other in self._traffic.airport.runways:
                    if spacing.parts(runway, other):
                        self._barred[spacing, group, other].add(time - seconds + 1, time + seconds)

    def free_from(self, flight: Movement, runway: int, time: int, also: Iterable[Span] = ()) -> int:
        """Outside the spans `also` too. FOREVER if the runway is shut by then."""
        traffic, spans, bars = self._traffic, [*also], []
        for closes in self._closing:
            spans += closes(traffic, flight, runway)
        for spacing, _ in self._spacings:
            bars.append(self._barred[spacing, spacing.group(traffic.as_counted(flight)), runway])
        tried, time = None, max(time, self._opening)
        while time != tried:
            tried = time
            for first, end in spans:
                if first <= time < end:
                    time = end
            for barred in bars:
                time = barred.free_from(time)
        return time


def fcfs_schedule(traffic: Traffic, *, in_turn: bool = False) -> tuple[Assignment, ...]:
    """Each flight of the queue takes the soonest time on any runway, behind those already on it.

    This is the yardstick for every gain. None lands early, and ties go to the first runway. The
    slots are in landing order, and leave out a flight whose runways have all closed for good.
    `in_turn`, each waits for the flight ahead on whichever runway, so the order is the queue's.
    """
    in_turn = in_turn or traffic.conventions.fcfs_in_turn
    holds, matrix = Holds(traffic), traffic.matrix
    # Per runway: from when each row of the matrix could next use it.
    ready = {
        runway: list(matrix.rows[start - 1]) if start else [-FOREVER] * matrix.size
        for runway, start in enumerate(traffic.airport.starts, 1)
    }
    assignments: list[Assignment] = []
    for place, flight in enumerate(traffic.queue):
        not_before = flight.queue_time
        if in_turn and assignments:
            not_before = max(not_before, assignments[-1].time)
        time, runway = FOREVER, 0
        for each in sorted(flight.runways) or ready:
            if (soonest := max(not_before, ready[each][flight.row - 1])) < time:
                time, runway = min((time, runway), (holds.free_from(flight, each, soonest), each))
        if time < FOREVER:
            holds.land(flight, runway, time)
            behind = [time + gap for gap in matrix.rows[flight.row - 1]]
            if not traffic.neighbours_only:
                behind = [*map(max, ready[runway], behind)]
            ready[runway] = behind
            assignments.append(Assignment(place, runway, time))
    return tuple(sorted(assignments, key=lambda assignment: assignment.time))


def first_gap(
    traffic: Traffic, taken: Sequence[Assignment], place: int, not_before: int
) -> Assignment:
    """The flight's soonest landing that disturbs none of `taken`, which are in order of time.

    Its time is FOREVER or later if there is none before its runways are shut.
    """
    airport, flight, gap = traffic.airport, traffic.queue[place], traffic.matrix.gap
    not_before = max(not_before, flight.earliest)
    since = not_before - reach(airport, traffic.matrix)
    near, holds = (
        taken[bisect_left(taken, since, key=lambda assignment: assignment.time) :],
        Holds(traffic),
    )
    for assignment in near:
        holds.land(traffic.queue[assignment.place], assignment.runway, assignment.time)

    def soonest(runway: int) -> Assignment:
        own = [(s.time, traffic.queue[s.place].row) for s in near if s.runway == runway]
        if start := airport.starts[runway - 1]:
            own.insert(0, (0, start))
        edges, unseparated = [-FOREVER, *(time for time, _ in own), FOREVER], []
        for n, (time, row) in enumerate(own):
            # Of two at the same second, the newcomer counts as the follower.
            first, end = time - max(gap(flight.row, row) - 1, 0), time + gap(row, flight.row)
            if traffic.neighbours_only:
                first, end = max(first, edges[n]), min(end, edges[n + 2])
            unseparated.append((first, end))
        return Assignment(place, runway, holds.free_from(flight, runway, not_before, unseparated))

    return min(
        map(soonest, sorted(flight.runways or airport.runways)),
        key=lambda assignment: assignment.time,
    )
