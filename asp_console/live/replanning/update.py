"""States one update of the plan as a small problem for the scheduler.

The problem contains only the active flights and the recent landings, so the time that a run takes
grows linearly with its number of flights.

- A flight is *pinned* if the planner may not move it: it has landed, is frozen, has a time fixed
  by the controller, or is an emergency. Its time window is one second, on one runway. Every other
  flight is *free*.
- The *soft rules* are MPS and the deadlines, which the planner may relax. All others are *hard*.
- *Dummy flights* represent the traffic that is not yet known. They reduce the end-of-horizon
  effect, and never appear in a plan.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from statistics import mode
from typing import NamedTuple

from ...flights.model.checker import broken_rule
from ...flights.model.fcfs import max_blocking_time
from ...flights.model.flight import Movement
from ...flights.model.traffic import Assignment, Goal, Traffic
from ..situation import Situation, Strip

# Dummy flights are used only once this many landings suggest a steady stream of traffic.
_LANDINGS_BEFORE_DUMMIES = 20


class Update(NamedTuple):
    """The scheduling problem of one update. A place is an index into `strips`.

    Attributes:
        strips: The flights of the problem, in queue order.
        strict: The problem with every rule in force.
        lenient: The same problem, with the soft rules relaxed as far as in the previous plan.
        previous_plan: The landings before this update, in landing order. New flights have none.
        pinned: The places of the pinned flights.
        landed_count: How many flights at the start of `previous_plan` have landed.
        dummy_flights: The flights that represent the unknown traffic.
        is_override: Whether a controller's order caused the update.
    """

    strips: tuple[Strip, ...]
    strict: Traffic
    lenient: Traffic
    previous_plan: tuple[Assignment, ...]
    pinned: frozenset[int]
    landed_count: int
    dummy_flights: tuple[Movement, ...]
    is_override: bool

    @property
    def pinned_assignments(self) -> list[Assignment]:
        """The landings of the pinned flights, in landing order, as a new list."""
        return [assignment for assignment in self.previous_plan if assignment.place in self.pinned]

    @property
    def hard_rules_only(self) -> Traffic:
        """The problem without MPS, and without the deadlines of the free flights."""
        queue = tuple(
            flight if place in self.pinned else flight._replace(latest=None)
            for place, flight in enumerate(self.strict.queue)
        )
        return replace(self.strict, queue=queue, positions=None)

    @property
    def independent_prefix(self) -> tuple[Assignment, ...]:
        """The first landings of the previous plan that are too early to affect any free flight."""
        traffic = self.strict
        earliest_times = [
            flight.earliest
            for place, flight in enumerate(traffic.queue)
            if place not in self.pinned
        ]
        if not earliest_times or any(traffic.airport.starts):
            return ()
        cutoff = min(earliest_times) - max_blocking_time(traffic.airport, traffic.matrix)
        for position, (place, _, time) in enumerate(self.previous_plan):
            may_shift = traffic.positions and traffic.positions[place] != (position, position)
            if time >= cutoff or may_shift or place not in self.pinned:
                return self.previous_plan[:position]
        return self.previous_plan

    def subproblem(self, places: Sequence[int]) -> "Update":
        """Return the update for the flights at these places only.

        A pinned flight may be left out only if it belongs to the independent prefix.
        """
        prefix_length = len(self.pinned.difference(places))

        def restricted(traffic: Traffic) -> Traffic:
            queue = tuple(traffic.queue[place] for place in places)
            ranges = [traffic.positions[place] for place in places] if traffic.positions else ()
            positions = tuple(
                (first - prefix_length, last - prefix_length) for first, last in ranges
            )
            return replace(traffic, queue=queue, positions=positions or None)

        return self._replace(
            strips=tuple(self.strips[place] for place in places),
            strict=restricted(self.strict),
            lenient=restricted(self.lenient),
            previous_plan=to_subproblem(places, self.previous_plan),
            pinned=frozenset(new for new, old in enumerate(places) if old in self.pinned),
            landed_count=max(self.landed_count - prefix_length, 0),
        )

    def broken_hard_rule(self, assignments: Sequence[Assignment]) -> str | None:
        """Describe a hard rule that the plan breaks, or return None if it keeps them all.

        The plan may leave out a free flight if all its runways close for good. That flight holds.
        """
        landed = self.previous_plan[: self.landed_count]
        if tuple(assignments[: self.landed_count]) != landed and set(landed) <= set(assignments):
            # Landed flights keep their order, even within one second.
            others = [assignment for assignment in assignments if assignment not in landed]
            assignments = [*landed, *others]
        if len(assignments) == len(self.strips):
            return broken_rule(self.hard_rules_only, assignments)

        closing_runways = set(self.strict.airport.closed_permanently_from)
        pinned_or_planned = self.pinned | {assignment.place for assignment in assignments}
        must_land = [
            place
            for place, flight in enumerate(self.strict.queue)
            if place in pinned_or_planned or not flight.runways <= closing_runways
        ]
        traffic = self.subproblem(must_land).hard_rules_only
        return broken_rule(traffic, to_subproblem(must_land, assignments))


def to_subproblem(
    places: Sequence[int], assignments: Sequence[Assignment]
) -> tuple[Assignment, ...]:
    """Keep the assignments of the flights at `places`, renumbered as indices into `places`."""
    new_place = {place: index for index, place in enumerate(places)}
    return tuple(
        Assignment(new_place[place], runway, time)
        for place, runway, time in assignments
        if place in new_place
    )


def from_subproblem(
    places: Sequence[int], assignments: Sequence[Assignment]
) -> tuple[Assignment, ...]:
    """Give a subproblem's assignments their original places: the inverse of `to_subproblem`."""
    return tuple(Assignment(places[place], runway, time) for place, runway, time in assignments)


class Revision(NamedTuple):
    """The new plan that an update produces.

    Attributes:
        assignments: The landings, in landing order. A flight that is left out holds.
        is_forced: If the plan relaxes a rule, whether it is proved that no plan keeps every rule.
    """

    assignments: tuple[Assignment, ...]
    is_forced: bool = True


# Solves an update: by a search (`planner.revise`), or from a recording (`recorded_plans`).
Planner = Callable[[Update], Revision]


def update_of(situation: Situation, *, is_override: bool) -> Update:
    """Build the scheduling problem for the present situation."""
    recent = recent_landings(situation)
    able_to_land = [
        strip for strip in situation.active if strip.runway_time or situation.runways_for(strip)
    ]
    landing_order = [*recent, *able_to_land]
    strips = tuple(sorted(landing_order, key=lambda strip: strip.place))
    place_of = {strip.number: place for place, strip in enumerate(strips)}
    previous_plan = tuple(
        Assignment(place_of[strip.number], *strip.runway_time)
        for strip in landing_order
        if strip.runway_time
    )
    pinned = frozenset(place for place, strip in enumerate(strips) if is_pinned(situation, strip))
    strict = situation.traffic(
        pinned_flight(strip) if place in pinned else _free_flight(situation, strip)
        for place, strip in enumerate(strips)
    )
    lenient = with_relaxed_deadlines(strict, previous_plan)

    if (mps := situation.mps) is not None:
        # A strip's place counts from the start of the run, but the problem omits older landings.
        omitted = len(situation.landed) - len(recent)
        frozen_position = {
            strip.number: position
            for position, strip in enumerate(landing_order)
            if situation.is_frozen(strip)
        }

        def position_ranges(granted_shifts: Sequence[int]) -> Iterator[tuple[int, int]]:
            """Yield each flight's first and last allowed position, widened for a granted shift."""
            for strip, shift in zip(strips, granted_shifts, strict=True):
                if strip.number in frozen_position:
                    yield frozen_position[strip.number], frozen_position[strip.number]
                else:
                    unshifted = strip.place - omitted
                    yield unshifted - max(mps, shift), unshifted + max(mps, -shift)

        present_shifts = [strip.shift for strip in strips]
        strict = replace(strict, positions=tuple(position_ranges([0] * len(strips))))
        lenient = replace(lenient, positions=tuple(position_ranges(present_shifts)))

    dummies = _dummy_flights(situation)
    return Update(strips, strict, lenient, previous_plan, pinned, len(recent), dummies, is_override)


def recent_landings(situation: Situation) -> list[Strip]:
    """Return the landed flights from which an active flight may still need to be separated."""
    landed = situation.landed
    longest_separation = max_blocking_time(situation.airport, situation.matrix)
    first = len(landed)
    while first and landed[first - 1].assigned.time + longest_separation >= situation.now:
        first -= 1
    return list(landed[first:])


def is_pinned(situation: Situation, strip: Strip) -> bool:
    """Return whether the flight has a landing that the planner may not change."""
    is_set_by_controller = strip.is_time_fixed or strip.is_emergency
    return strip.runway_time is not None and (is_set_by_controller or situation.is_frozen(strip))


def pinned_flight(strip: Strip) -> Movement:
    """Return the flight, restricted to the runway and time that it has."""
    runway, time = strip.assigned
    return strip.flight._replace(earliest=time, latest=time, runways=frozenset({runway}))


def _free_flight(situation: Situation, strip: Strip) -> Movement:
    """Return the flight, restricted to its usable runways and kept out of the frozen period."""
    # A new flight may take the last second of the frozen period, so that a look-ahead as long as
    # the freeze delays nobody. A flight that is planned already has to stay outside.
    first_allowed = situation.freeze_end + (1 if strip.runway_time else 0)
    earliest = max(strip.flight.earliest, first_allowed)
    return strip.flight._replace(earliest=earliest, runways=situation.runways_for(strip))


def with_relaxed_deadlines(traffic: Traffic, assignments: Sequence[Assignment]) -> Traffic:
    """Extend each deadline that these landings miss, just far enough to allow the landing."""
    queue = list(traffic.queue)
    for place, _, time in assignments:
        latest = queue[place].latest
        if latest is not None and time > latest:
            queue[place] = queue[place]._replace(latest=time)
    return replace(traffic, queue=tuple(queue))


def with_relaxed_positions(traffic: Traffic, assignments: Sequence[Assignment]) -> Traffic:
    """Widen each flight's range of positions, just far enough to allow this landing order."""
    if traffic.positions is None:
        return traffic
    positions = list(traffic.positions)
    for position, assignment in enumerate(assignments):
        first, last = positions[assignment.place]
        positions[assignment.place] = min(first, position), max(last, position)
    return replace(traffic, positions=tuple(positions))


def _dummy_flights(situation: Situation) -> tuple[Movement, ...]:
    """Return a dummy flight for each open runway, due at the end of the look-ahead.

    A plan for the known flights alone tends to end with the flights that need long separations,
    and the next arrivals then wait behind those. The dummies make the planner count that delay.
    They have the commonest category. Together they carry as many passengers as the active flights,
    because a longer queue lasts longer, and so delays more future flights.
    """
    if len(situation.landed) < _LANDINGS_BEFORE_DUMMIES or situation.objective is Goal.LLT:
        return ()
    flights = [strip.flight for strip in situation.active]
    row, operation = mode((flight.row, flight.operation) for flight in flights)
    eta = situation.now + situation.look_ahead
    runways = frozenset(situation.airport.runways) - situation.closed_for_good(eta)

    def dummy_for(share: list[Movement]) -> Movement:
        return Movement(
            name="",
            category=row,
            row=row,
            operation=operation,
            eta=eta,
            earliest=eta,
            latest=None,
            passengers=sum(flight.passengers for flight in share),
            early_cost=0,
            late_cost=sum(flight.late_cost for flight in share),
            runways=runways,
        )

    # Sharing the flights out round-robin keeps the costs exact, which dividing their sum would not.
    return tuple(dummy_for(flights[first :: len(runways)]) for first in range(len(runways)))


def with_dummy_flights(traffic: Traffic, dummies: tuple[Movement, ...]) -> Traffic:
    """Add the dummy flights to a problem.

    They take the last positions and have no deadline, so they restrict no real flight.
    """
    if not dummies:
        return traffic
    count = len(traffic.queue)
    real_ranges = traffic.positions or ((0, count - 1),) * count
    positions = [(first, min(last, count - 1)) for first, last in real_ranges]
    positions += [(position, position) for position in range(count, count + len(dummies))]
    return replace(traffic, queue=traffic.queue + dummies, positions=tuple(positions))
