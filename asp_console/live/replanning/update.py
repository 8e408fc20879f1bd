"""One update, stated as a small problem for the scheduler.

It holds the flights in the air and the recent landings, so a run's time grows linearly with its
flights. One that is pinned has a window of one second on one runway.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from statistics import mode
from typing import NamedTuple

from ...flights.model.checker import broken_rule
from ...flights.model.fcfs import reach
from ...flights.model.flight import Movement
from ...flights.model.traffic import Assignment, Goal, Traffic
from ..situation import Situation, Strip


class Update(NamedTuple):
    """`strips` are the flights of `strict`, the problem with every rule in force.

    `lenient` is the same, but grants again what gave way in `last`, the last plan. The flights at
    the places `pinned` have their time and runway already, and the first `landed` of `last` are
    down. `stand_ins` stand for the flights that are still unknown.
    """

    strips: tuple[Strip, ...]
    strict: Traffic
    lenient: Traffic
    last: tuple[Assignment, ...]
    pinned: frozenset[int]
    landed: int
    stand_ins: tuple[Movement, ...]
    is_override: bool

    @property
    def pinned_assignments(self) -> list[Assignment]:
        return [assignment for assignment in self.last if assignment.place in self.pinned]

    @property
    def loose(self) -> Traffic:
        """With only the rules that never give way."""
        queue = self.strict.queue
        due = (f if p in self.pinned else f._replace(latest=None) for p, f in enumerate(queue))
        return replace(self.strict, queue=tuple(due), positions=None)

    @property
    def settled(self) -> tuple[Assignment, ...]:
        """The first landings of `last`, as far as they are too early to touch a free flight."""
        traffic = self.strict
        free = [f.earliest for p, f in enumerate(traffic.queue) if p not in self.pinned]
        if not free or any(traffic.airport.starts):
            return ()
        horizon = min(free) - reach(traffic.airport, traffic.matrix)
        for n, assignment in enumerate(self.last):
            may_shift = traffic.positions and traffic.positions[assignment.place] != (n, n)
            if assignment.time >= horizon or may_shift or assignment.place not in self.pinned:
                return self.last[:n]
        return self.last

    def only(self, places: Sequence[int]) -> "Update":
        """For some of the flights. Of the pinned ones, only the settled may be left out."""
        gone = len(self.pinned.difference(places))

        def cut(traffic: Traffic) -> Traffic:
            queue = tuple(traffic.queue[place] for place in places)
            spans = [traffic.positions[place] for place in places] if traffic.positions else ()
            positions = tuple((first - gone, last - gone) for first, last in spans)
            return replace(traffic, queue=queue, positions=positions or None)

        return self._replace(
            strips=tuple(self.strips[place] for place in places),
            strict=cut(self.strict),
            lenient=cut(self.lenient),
            last=among(places, self.last),
            pinned=frozenset(n for n, place in enumerate(places) if place in self.pinned),
            landed=max(self.landed - gone, 0),
        )

    def fault(self, assignments: Sequence[Assignment]) -> str | None:
        """A rule that these landings break, of those that never give way.

        A flight may be left to hold if all its runways will be shut.
        """
        down = self.last[: self.landed]
        if tuple(assignments[: self.landed]) != down and set(down) <= set(assignments):
            # Those that are down keep their order, even within one second.
            assignments = [
                *down,
                *(assignment for assignment in assignments if assignment not in down),
            ]
        if len(assignments) == len(self.strips):
            return broken_rule(self.loose, assignments)
        shut, due = set(self.strict.airport.shut_from), self.pinned | {s.place for s in assignments}
        places = [p for p, f in enumerate(self.strict.queue) if p in due or not f.runways <= shut]
        return broken_rule(self.only(places).loose, among(places, assignments))


def among(places: Sequence[int], assignments: Sequence[Assignment]) -> tuple[Assignment, ...]:
    """The slots of these places, with each place counted among them."""
    new = {place: n for n, place in enumerate(places)}
    return tuple(
        Assignment(new[place], runway, time) for place, runway, time in assignments if place in new
    )


def put_back(places: Sequence[int], assignments: Sequence[Assignment]) -> tuple[Assignment, ...]:
    """The reverse of `among`."""
    return tuple(Assignment(places[place], runway, time) for place, runway, time in assignments)


class Revision(NamedTuple):
    """A new plan. If a rule gives way in it, `is_forced` says it is proved that one must."""

    assignments: tuple[Assignment, ...]
    is_forced: bool = True


Planner = Callable[[Update], Revision]


def update_of(situation: Situation, *, is_override: bool) -> Update:
    recent = recent_landings(situation)
    in_order = [*recent, *(s for s in situation.active if s.booking or situation.runways_for(s))]
    strips = tuple(sorted(in_order, key=lambda strip: strip.place))
    place_of = {strip.number: place for place, strip in enumerate(strips)}
    last = tuple(Assignment(place_of[s.number], *s.booking) for s in in_order if s.booking)
    pinned = frozenset(p for p, strip in enumerate(strips) if is_pinned(situation, strip))
    strict = situation.traffic(
        pinned_flight(strip) if place in pinned else _free_flight(situation, strip)
        for place, strip in enumerate(strips)
    )
    lenient = admitting_times(strict, last)
    if (mps := situation.mps) is not None:
        # Positions count from the first landing of all, and the update begins after these.
        left_out = len(situation.landed) - len(recent)
        frozen = {s.number: n for n, s in enumerate(in_order) if situation.is_frozen(s)}

        def positions(shifts: Sequence[int]) -> Iterator[tuple[int, int]]:
            for strip, shift in zip(strips, shifts, strict=True):
                home = strip.place - left_out
                if strip.number in frozen:
                    yield frozen[strip.number], frozen[strip.number]
                else:
                    yield home - max(mps, shift), home + max(mps, -shift)

        strict = replace(strict, positions=tuple(positions([0] * len(strips))))
        lenient = replace(lenient, positions=tuple(positions([strip.shift for strip in strips])))
    stand_ins = _stand_ins(situation)
    return Update(strips, strict, lenient, last, pinned, len(recent), stand_ins, is_override)


def recent_landings(situation: Situation) -> list[Strip]:
    """Those that another flight may still have to keep its distance from."""
    landed, longest = situation.landed, reach(situation.airport, situation.matrix)
    first = len(landed)
    while first and landed[first - 1].booked.time + longest >= situation.now:
        first -= 1
    return list(landed[first:])


def is_pinned(situation: Situation, strip: Strip) -> bool:
    is_ordered = strip.is_time_fixed or strip.is_emergency
    return strip.booking is not None and (is_ordered or situation.is_frozen(strip))


def pinned_flight(strip: Strip) -> Movement:
    runway, time = strip.booked
    return strip.flight._replace(earliest=time, latest=time, runways=frozenset({runway}))


def _free_flight(situation: Situation, strip: Strip) -> Movement:
    # A flight may enter on the very edge of the frozen part, so that a look-ahead as long as the
    # freeze delays nobody. One that has a booking has to stay outside.
    opening = situation.freeze_end + (1 if strip.booking else 0)
    earliest = max(strip.flight.earliest, opening)
    return strip.flight._replace(earliest=earliest, runways=situation.runways_for(strip))


def admitting_times(traffic: Traffic, assignments: Sequence[Assignment]) -> Traffic:
    """With the deadlines that these landings miss put off just far enough."""
    queue = list(traffic.queue)
    for place, _, time in assignments:
        latest = queue[place].latest
        if latest is not None and time > latest:
            queue[place] = queue[place]._replace(latest=time)
    return replace(traffic, queue=tuple(queue))


def admitting_positions(traffic: Traffic, assignments: Sequence[Assignment]) -> Traffic:
    """With MPS widened just far enough for this order, for the flights that need it."""
    if traffic.positions is None:
        return traffic
    positions = list(traffic.positions)
    for position, assignment in enumerate(assignments):
        first, last = positions[assignment.place]
        positions[assignment.place] = min(first, position), max(last, position)
    return replace(traffic, positions=tuple(positions))


# Until so many flights have landed there is no sign of a stream, and none is expected.
_STREAM = 20


def _stand_ins(situation: Situation) -> tuple[Movement, ...]:
    """One for each open runway: of the commonest category, and due at the end of the look-ahead.

    A plan for the known flights alone puts off the slow ones, and those to come wait behind them.
    Together the stand-ins weigh as much as the flights in the air, as a longer queue lasts longer.
    """
    if len(situation.landed) < _STREAM or situation.objective is Goal.LLT:
        return ()
    flights = [strip.flight for strip in situation.active]
    row, operation = mode((flight.row, flight.operation) for flight in flights)
    eta = situation.now + situation.look_ahead
    runways = frozenset(situation.airport.runways) - situation.shut_by(eta)

    def stand_in(share: list[Movement]) -> Movement:
        passengers, cost = sum(f.passengers for f in share), sum(f.late_cost for f in share)
        return Movement("", row, row, operation, eta, eta, None, passengers, 0, cost, runways)

    # The flights are dealt out in turn, which keeps the costs exact where dividing would not.
    return tuple(stand_in(flights[first :: len(runways)]) for first in range(len(runways)))


def with_stand_ins(traffic: Traffic, stand_ins: tuple[Movement, ...]) -> Traffic:
    """They take the last positions and have no deadline, so they make no plan impossible."""
    if not stand_ins:
        return traffic
    count = len(traffic.queue)
    own = traffic.positions or ((0, count - 1),) * count
    positions = [(first, min(last, count - 1)) for first, last in own]
    positions += [(count + n, count + n) for n in range(len(stand_ins))]
    return replace(traffic, queue=traffic.queue + stand_ins, positions=tuple(positions))
