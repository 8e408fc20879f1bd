"""The state of a live run at one moment: the clock, the flights and their plan.

Terms used throughout `live/`:

- The *look-ahead* is how long before its queue time a flight becomes known to the planner.
- A flight is *coming* until it is known, then *active* ("in the air") until it has *landed*.
- The *freeze* is the length of the frozen period, which starts now. A landing in that period is
  *frozen*: the planner no longer changes it.
- A flight's *place* is its index in the queue, and its *position* is its index in the landing
  order. The maximum position shift (MPS) limits the difference.
- A flight *holds* if it cannot land before all its runways close until further notice.
- An *update* is one revision of the plan.
- A *waiver* records that MPS or a deadline was relaxed for a flight.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple

from ..common.conventions import Conventions
from ..common.matrix import Matrix
from ..flights.model.airport import Airport
from ..flights.model.fcfs import max_blocking_time
from ..flights.model.flight import Movement
from ..flights.model.traffic import Assignment, Goal, Traffic, value_of

# Both in seconds.
DEFAULT_LOOK_AHEAD = 900
DEFAULT_FREEZE = 300


class RunwayTime(NamedTuple):
    """A runway and a landing time: an `Assignment` without the flight's place in the queue.

    A place is valid for one scheduling problem only, whereas a flight keeps its runway and time
    from one update to the next.
    """

    runway: int
    time: int


class Strip(NamedTuple):
    """The record of one flight, named after a controller's flight progress strip.

    Attributes:
        number: Identifies the flight for the whole run.
        callsign: The flight's name, with a suffix such as #2 if an active flight had that name.
        flight: The flight's category, time window, passengers and costs.
        queue_time: The time by which the flight takes its place in the queue.
        own_deadline: The deadline that the user gave, without the effect of --max-delay. RETIME
            computes the new deadline from this.
        own_slot: The flight's slot (an earliest time after its eta), which RETIME keeps.
        place: The flight's index in the queue of all active and landed flights.
        runway_time: The planned or actual landing. None while the flight is coming or holding.
        shift: Queue position minus landing position.
        moves: How often the planned time has changed.
        is_time_fixed: Whether the controller has fixed the landing time.
        fixed_runway: The runway that the controller has fixed, if any.
        is_emergency: Whether the controller has declared an emergency.
        is_forced: For a flight with a waiver, whether it is proved that no plan kept every rule.
    """

    number: int
    callsign: str
    flight: Movement
    queue_time: int
    own_deadline: int | None = None
    own_slot: int | None = None
    place: int = 0
    runway_time: RunwayTime | None = None
    shift: int = 0
    moves: int = 0
    is_time_fixed: bool = False
    fixed_runway: int | None = None
    is_emergency: bool = False
    is_forced: bool = False

    @property
    def assigned(self) -> RunwayTime:
        """The runway and time of a flight that is known to have them."""
        assert self.runway_time
        return self.runway_time


@dataclass(frozen=True)
class Waiver:
    """A rule that was relaxed for one flight, because no plan was found that kept every rule.

    Attributes:
        flight: The flight's name.
        rule: "mps" for the maximum position shift, or "deadline".
        excess: By how much the flight exceeds the limit: places for "mps", seconds for "deadline".
    """

    flight: str
    rule: Literal["mps", "deadline"]
    excess: int


@dataclass(frozen=True)
class Situation:
    """The whole state of a run at one moment. It is immutable, so UNDO can keep earlier states.

    Attributes:
        matrix: The separations in seconds, leader by follower.
        airport: The runways, their closures and the airport's other rules.
        objective: What the planner minimises.
        mps: The maximum position shift, or None for no limit.
        neighbours_only: Whether the matrix separates only consecutive flights on a runway.
        conventions: The rules that differ between releases, for replaying older recordings.
        look_ahead: How many seconds before its queue time a flight becomes known.
        freeze: The length of the frozen period, in seconds.
        now: The time of the simulated clock, in seconds.
        coming: The flights that are not yet known, in order of queue time.
        active: The flights in the air, in landing order, followed by those that hold.
        landed: The flights that have landed, in landing order.
        strips_made: How many strips have been made, which is the number of the next strip.
        updates: How often the plan has been updated.
    """

    matrix: Matrix
    airport: Airport
    objective: Goal
    mps: int | None
    neighbours_only: bool
    conventions: Conventions
    look_ahead: int
    freeze: int
    now: int
    coming: tuple[Strip, ...]
    active: tuple[Strip, ...] = ()
    landed: tuple[Strip, ...] = ()
    strips_made: int = 0
    updates: int = 0

    @classmethod
    def initial(cls, traffic: Traffic, look_ahead: int, freeze: int) -> "Situation":
        """Return the situation in which the first flight is about to become known."""
        coming = []
        for number, flight in enumerate(traffic.queue):
            slot = flight.earliest if flight.earliest > flight.eta else None
            coming.append(Strip(number, flight.name, flight, flight.queue_time, own_slot=slot))
        return cls(
            matrix=traffic.matrix,
            airport=traffic.airport,
            objective=traffic.objective,
            mps=traffic.mps,
            neighbours_only=traffic.neighbours_only,
            conventions=traffic.conventions,
            look_ahead=look_ahead,
            freeze=freeze,
            now=coming[0].queue_time - look_ahead if coming else 0,
            coming=tuple(coming),
            strips_made=len(coming),
        )

    @property
    def first_free_second(self) -> int:
        """The earliest start of a new closure: now, or a second later if a flight just landed."""
        has_just_landed = self.landed and self.landed[-1].assigned.time == self.now
        return self.now + 1 if has_just_landed else self.now

    @property
    def freeze_end(self) -> int:
        """The last second of the frozen period."""
        return self.now + self.freeze

    @property
    def planned(self) -> tuple[Strip, ...]:
        """The active flights that have a runway and a time, in landing order."""
        return tuple(strip for strip in self.active if strip.runway_time)

    @property
    def holding(self) -> tuple[Strip, ...]:
        """The active flights that have no runway and time."""
        return tuple(strip for strip in self.active if not strip.runway_time)

    @property
    def strips(self) -> dict[int, Strip]:
        """Every flight, by its number."""
        return {strip.number: strip for strip in (*self.landed, *self.active, *self.coming)}

    @property
    def moves(self) -> int:
        """How often a planned time has changed, summed over all flights."""
        return sum(strip.moves for strip in (*self.landed, *self.active))

    @property
    def next_entry(self) -> int | None:
        """The time at which the next flight becomes known, or None if all are known."""
        if not self.coming:
            return None
        return max(self.coming[0].queue_time - self.look_ahead, self.now)

    @property
    def next_event(self) -> int | None:
        """The next time at which a flight becomes known or lands, or None if there is none."""
        planned = self.planned
        next_landing = planned[0].assigned.time if planned else None
        times = [time for time in (self.next_entry, next_landing) if time is not None]
        return min(times, default=None)

    def is_frozen(self, strip: Strip) -> bool:
        """Return whether the flight lands in the frozen period, or has landed."""
        return strip.runway_time is not None and strip.runway_time.time <= self.freeze_end

    def closed_for_good(self, time: int) -> set[int]:
        """Return the runways that are closed until further notice at `time`."""
        time = max(time, self.first_free_second)
        return {
            runway
            for runway, first in self.airport.closed_permanently_from.items()
            if first <= time
        }

    def runways_for(self, strip: Strip) -> frozenset[int]:
        """Return the runways that the flight may use, and can reach before they close for good."""
        allowed = {strip.fixed_runway} if strip.fixed_runway else strip.flight.runways
        runways = frozenset(allowed or self.airport.runways)
        if not self.airport.closed_permanently_from:
            return runways
        return runways - self.closed_for_good(strip.flight.earliest)

    def waivers(self, strip: Strip) -> Iterator[Waiver]:
        """Yield a waiver for each limit, MPS or deadline, that the flight's landing exceeds."""
        if not strip.runway_time:
            return
        if self.mps is not None and abs(strip.shift) > self.mps:
            yield Waiver(strip.callsign, "mps", abs(strip.shift) - self.mps)
        deadline = strip.flight.latest
        if deadline is not None and strip.runway_time.time > deadline:
            yield Waiver(strip.callsign, "deadline", strip.runway_time.time - deadline)

    def cost(self, strips: Sequence[Strip]) -> int | Fraction:
        """Return the passenger delay of these flights, or their cost if that is the objective."""
        goal = Goal.COST if self.objective is Goal.COST else Goal.TPD
        flights = tuple(strip.flight for strip in strips)
        assignments = [Assignment(place, *strip.assigned) for place, strip in enumerate(strips)]
        return value_of(Traffic(self.matrix, flights, self.airport, goal), assignments)

    def traffic(self, flights: Iterable[Movement]) -> Traffic:
        """Return a scheduling problem, without MPS, for flights that land around the present."""
        airport = self.airport
        if any(airport.starts) and self.now > max_blocking_time(airport, self.matrix):
            # Drop the zeroth landings (--start). They are long past, but would count as the
            # neighbours of the first flights of this problem.
            airport = replace(airport, starts=(0,) * len(airport.starts))
        return Traffic(
            self.matrix,
            tuple(flights),
            airport,
            self.objective,
            category_order="free",
            neighbours_only=self.neighbours_only,
            conventions=self.conventions,
        )


class Step(NamedTuple):
    """One entry in the history of a run: an order, or an advance of the clock.

    Attributes:
        order: The order in short, as in "FIX AB123".
        before: The situation before the step.
        number: The number of the flight that the order names, if any.
        is_closure: Whether the order is CLOSE.
    """

    order: str
    before: Situation
    number: int | None = None
    is_closure: bool = False


def new_waivers(before: Situation, after: Situation) -> list[tuple[Strip, Waiver]]:
    """Return the waivers that are new or larger in `after`, each with its flight."""
    old_excess = {
        (strip.number, waiver.rule): waiver.excess
        for strip in before.active
        for waiver in before.waivers(strip)
    }
    newly_landed = after.landed[len(before.landed) :]
    return [
        (strip, waiver)
        for strip in (*newly_landed, *after.active)
        for waiver in after.waivers(strip)
        if waiver.excess > old_excess.get((strip.number, waiver.rule), 0)
    ]
