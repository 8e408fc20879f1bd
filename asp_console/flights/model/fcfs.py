"""First come, first served (FCFS), and insertion of one flight into a finished schedule.

Both procedures are greedy: they give one flight at a time its earliest allowed landing, and never
move a flight that already has a time. FCFS is the baseline against which gains are measured.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from ...common.matrix import Matrix
from .airport import FOREVER, Airport, Span
from .flight import Movement
from .rules import RULES, spacings_of
from .traffic import Assignment, Traffic

# The rules that an FCFS schedule is allowed to break.
WAIVED = ("deadline", "max-delay", "mps", "queue order")


def max_blocking_time(airport: Airport, matrix: Matrix) -> int:
    """Return the longest time, in seconds, for which one landing can block another."""
    longest_separation = max(max(row) for row in matrix.rows)
    spacings = [seconds for _, seconds in spacings_of(airport)]
    return max([longest_separation, *spacings])


class _IntervalSet:
    """A union of half-open intervals of time."""

    def __init__(self) -> None:
        # The intervals' starts and ends alternate in this sorted list. A time is therefore
        # blocked exactly when an odd number of edges lie at or before it.
        self._edges: list[int] = []

    def add(self, first: int, end: int) -> None:
        """Block [first, end), merging it with any intervals that it touches."""
        low = bisect_left(self._edges, first)
        high = bisect_right(self._edges, end)
        new_edges = []
        if low % 2 == 0:
            new_edges.append(first)
        if high % 2 == 0:
            new_edges.append(end)
        self._edges[low:high] = new_edges

    def free_from(self, time: int) -> int:
        """Return the first time that is not blocked, from `time` on."""
        index = bisect_right(self._edges, time)
        return self._edges[index] if index % 2 else time


class BlockedTimes:
    """Tracks the times at which closures and spacing rules hold a flight back.

    Record each landing with `land`, and ask `free_from` when another flight may land. The
    separation matrix is not applied here; that is left to the caller.
    """

    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic
        self._spacings = spacings_of(traffic.airport)
        self._closing_rules = [
            rule.closes for rule in RULES.values() if rule.closes and rule.in_force(traffic)
        ]
        # The keys are (spacing rule, group of flights, runway).
        self._blocked: dict[Hashable, _IntervalSet] = defaultdict(_IntervalSet)
        zeroth_landings = traffic.zeroth_landings()
        # No flight may precede a zeroth landing, even if the list has times before 0.
        self._opening = 0 if zeroth_landings else -FOREVER
        for runway, flight in zeroth_landings.items():
            self.land(flight, runway, 0)

    def land(self, flight: Movement, runway: int, time: int) -> None:
        """Record a landing.

        Time is blocked on both sides of the landing, since a flight that is added later may land
        earlier.
        """
        for spacing, seconds in self._spacings:
            group = spacing.group(self._traffic.with_rate_operation(flight))
            if not group:
                continue
            for other_runway in self._traffic.airport.runways:
                if spacing.applies(runway, other_runway):
                    blocked = self._blocked[spacing, group, other_runway]
                    blocked.add(time - seconds + 1, time + seconds)

    def free_from(self, flight: Movement, runway: int, time: int, also: Iterable[Span] = ()) -> int:
        """Return the first time, from `time` on, at which the flight may use the runway.

        `also` holds further intervals to avoid. The result is FOREVER if the runway closes
        permanently before the flight can land.
        """
        traffic = self._traffic
        spans = list(also)
        for closes in self._closing_rules:
            spans += closes(traffic, flight, runway)
        blocked_by_spacing = []
        for spacing, _ in self._spacings:
            group = spacing.group(traffic.with_rate_operation(flight))
            blocked_by_spacing.append(self._blocked[spacing, group, runway])

        # Moving past one interval may lead into another, so repeat until the time stops moving.
        time = max(time, self._opening)
        previous_time = None
        while time != previous_time:
            previous_time = time
            for first, end in spans:
                if first <= time < end:
                    time = end
            for blocked in blocked_by_spacing:
                time = blocked.free_from(time)
        return time


def fcfs_schedule(traffic: Traffic, *, in_turn: bool = False) -> tuple[Assignment, ...]:
    """Return the FCFS schedule, in landing order.

    Each flight of the queue takes the earliest time on any of its runways, behind the flights
    already on that runway. No flight lands before its eta, and ties go to the lowest runway. A
    flight is left out if all its runways close permanently before it can land.

    With `in_turn`, a flight also waits for its predecessor on any other runway, so the landing
    order is exactly the queue order.
    """
    in_turn = in_turn or traffic.conventions.fcfs_in_turn
    holds = BlockedTimes(traffic)
    matrix = traffic.matrix
    # ready[runway][row - 1] is the first time that the separations allow a flight of that row.
    ready = {
        runway: list(matrix.rows[start - 1]) if start else [-FOREVER] * matrix.size
        for runway, start in enumerate(traffic.airport.starts, 1)
    }
    assignments: list[Assignment] = []
    for place, flight in enumerate(traffic.queue):
        not_before = flight.queue_time
        if in_turn and assignments:
            not_before = max(not_before, assignments[-1].time)

        best_time, best_runway = FOREVER, 0
        for runway in sorted(flight.runways) or ready:
            separated_time = max(not_before, ready[runway][flight.row - 1])
            if separated_time < best_time:
                time = holds.free_from(flight, runway, separated_time)
                if time < best_time:
                    best_time, best_runway = time, runway
        if best_time >= FOREVER:
            continue

        holds.land(flight, best_runway, best_time)
        next_ready = [best_time + separation for separation in matrix.rows[flight.row - 1]]
        if not traffic.neighbours_only:
            # The separations from earlier flights on this runway still apply.
            next_ready = list(map(max, ready[best_runway], next_ready))
        ready[best_runway] = next_ready
        assignments.append(Assignment(place, best_runway, best_time))
    return tuple(sorted(assignments, key=lambda assignment: assignment.time))


def first_gap(
    traffic: Traffic, taken: Sequence[Assignment], place: int, not_before: int
) -> Assignment:
    """Find the earliest landing for the flight at `place` that moves none of the `taken` landings.

    `taken` must be in order of time. The time returned is FOREVER or later if the flight's runways
    close permanently before a gap opens.
    """
    airport = traffic.airport
    flight = traffic.queue[place]
    separation = traffic.matrix.gap
    not_before = max(not_before, flight.earliest)

    # Landings before this time are too long ago to block the flight.
    since = not_before - max_blocking_time(airport, traffic.matrix)
    relevant = taken[bisect_left(taken, since, key=lambda assignment: assignment.time) :]
    holds = BlockedTimes(traffic)
    for assignment in relevant:
        holds.land(traffic.queue[assignment.place], assignment.runway, assignment.time)

    def earliest_on(runway: int) -> Assignment:
        landings = [
            (assignment.time, traffic.queue[assignment.place].row)
            for assignment in relevant
            if assignment.runway == runway
        ]
        if start := airport.starts[runway - 1]:
            landings.insert(0, (0, start))
        times = [-FOREVER, *(time for time, _ in landings), FOREVER]
        too_close = []
        for index, (time, row) in enumerate(landings, 1):
            # If both land in the same second, the new flight counts as the follower.
            first = time - max(separation(flight.row, row) - 1, 0)
            end = time + separation(row, flight.row)
            if traffic.neighbours_only:
                first = max(first, times[index - 1])
                end = min(end, times[index + 1])
            too_close.append((first, end))
        return Assignment(place, runway, holds.free_from(flight, runway, not_before, too_close))

    candidates = [earliest_on(runway) for runway in sorted(flight.runways or airport.runways)]
    return min(candidates, key=lambda assignment: assignment.time)
