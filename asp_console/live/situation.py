"""Live traffic at one moment: the clock, the flights that are known, and their plan."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple

from ..common.conventions import Conventions
from ..common.matrix import Matrix
from ..flights.model.airport import Airport
from ..flights.model.fcfs import reach
from ..flights.model.flight import Movement
from ..flights.model.traffic import Assignment, Goal, Traffic, value_of

DEFAULT_LOOK_AHEAD, DEFAULT_FREEZE = 900, 300


class Booking(NamedTuple):
    runway: int
    time: int


class Strip(NamedTuple):
    """All that is noted about one flight, as on a controller's paper strip.

    `number` never changes. `sign` is its name, made unique among the flights in the air. `place`
    is its place in the queue, which is in order of `queued`, and `shift` is that less its position
    in the plan. `own_deadline` leaves out the maximum delay, which moves with the eta, and
    `own_slot` stays too. `is_forced` says it is proved that its plan could not keep every rule.
    """

    number: int
    sign: str
    flight: Movement
    queued: int
    own_deadline: int | None = None
    own_slot: int | None = None
    place: int = 0
    booking: Booking | None = None
    shift: int = 0
    moves: int = 0
    is_time_fixed: bool = False
    fixed_runway: int | None = None
    is_emergency: bool = False
    is_forced: bool = False

    @property
    def booked(self) -> Booking:
        assert self.booking
        return self.booking


@dataclass(frozen=True)
class Waiver:
    """A rule that gave way for a flight, and by how many places or seconds it was exceeded."""

    flight: str
    rule: Literal["mps", "deadline"]
    excess: int


@dataclass(frozen=True)
class Situation:
    """A flight is `coming` until it is known, then `active` until it has `landed`.

    The last two are in landing order. An active flight without a booking holds, as it has no
    landing before all its runways are shut: closed until further notice.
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
    def before(cls, traffic: Traffic, look_ahead: int, freeze: int) -> "Situation":
        """As the first flight is about to become known."""
        coming = tuple(
            Strip(n, f.name, f, f.queue_time, own_slot=f.earliest if f.earliest > f.eta else None)
            for n, f in enumerate(traffic.queue)
        )
        now = coming[0].queued - look_ahead if coming else 0
        rules = traffic.matrix, traffic.airport, traffic.objective, traffic.mps
        reading = traffic.neighbours_only, traffic.conventions
        return cls(*rules, *reading, look_ahead, freeze, now, coming, strips_made=len(coming))

    @property
    def first_free_second(self) -> int:
        """A closure cannot take back a landing of this very second."""
        has_just_landed = self.landed and self.landed[-1].booked.time == self.now
        return self.now + 1 if has_just_landed else self.now

    @property
    def freeze_end(self) -> int:
        return self.now + self.freeze

    @property
    def planned(self) -> tuple[Strip, ...]:
        return tuple(strip for strip in self.active if strip.booking)

    @property
    def strips(self) -> dict[int, Strip]:
        """Every flight, by its number."""
        return {strip.number: strip for strip in (*self.landed, *self.active, *self.coming)}

    @property
    def holding(self) -> tuple[Strip, ...]:
        return tuple(strip for strip in self.active if not strip.booking)

    @property
    def moves(self) -> int:
        return sum(strip.moves for strip in (*self.landed, *self.active))

    @property
    def next_entry(self) -> int | None:
        """When the next flight becomes known."""
        return max(self.coming[0].queued - self.look_ahead, self.now) if self.coming else None

    @property
    def next_event(self) -> int | None:
        """When a flight next becomes known or lands."""
        times = [self.next_entry, *(strip.booked.time for strip in self.planned[:1])]
        return min((time for time in times if time is not None), default=None)

    def is_frozen(self, strip: Strip) -> bool:
        return strip.booking is not None and strip.booking.time <= self.freeze_end

    def shut_by(self, time: int) -> set[int]:
        time = max(time, self.first_free_second)
        return {runway for runway, first in self.airport.shut_from.items() if first <= time}

    def runways_for(self, strip: Strip) -> frozenset[int]:
        """Those that it may use, and that are not shut by the time it could be there."""
        own = {strip.fixed_runway} if strip.fixed_runway else strip.flight.runways
        runways = frozenset(own or self.airport.runways)
        return runways - self.shut_by(strip.flight.earliest) if self.airport.shut_from else runways

    def waivers(self, strip: Strip) -> Iterator[Waiver]:
        if not strip.booking:
            return
        if self.mps is not None and abs(strip.shift) > self.mps:
            yield Waiver(strip.sign, "mps", abs(strip.shift) - self.mps)
        if strip.flight.latest is not None and strip.booking.time > strip.flight.latest:
            yield Waiver(strip.sign, "deadline", strip.booking.time - strip.flight.latest)

    def cost(self, strips: Sequence[Strip]) -> int | Fraction:
        """Of their bookings: under the objective COST that, and else their passenger delay."""
        goal = Goal.COST if self.objective is Goal.COST else Goal.TPD
        traffic = Traffic(self.matrix, tuple(s.flight for s in strips), self.airport, goal)
        return value_of(traffic, [Assignment(n, *strip.booked) for n, strip in enumerate(strips)])

    def traffic(self, flights: Iterable[Movement]) -> Traffic:
        """For flights around the present moment, without MPS."""
        airport = self.airport
        if any(airport.starts) and self.now > reach(airport, self.matrix):
            # It would count as the neighbour of a flight that landed long after it.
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
    """An order or an advance of the clock. `number` is that of the flight it was about."""

    order: str
    before: Situation
    number: int | None = None
    is_closure: bool = False


def new_waivers(before: Situation, after: Situation) -> list[tuple[Strip, Waiver]]:
    """Those that were not there before, or went less far."""
    old = {(s.number, w.rule): w.excess for s in before.active for w in before.waivers(s)}
    return [
        (strip, waiver)
        for strip in (*after.landed[len(before.landed) :], *after.active)
        for waiver in after.waivers(strip)
        if waiver.excess > old.get((strip.number, waiver.rule), 0)
    ]
