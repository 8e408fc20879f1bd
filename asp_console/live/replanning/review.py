"""A run looked back on: as one checked schedule, and beside what else could have been done."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ...flights.model.airport import Closure
from ...flights.model.schedule import (
    Landing,
    Schedule,
    assignments_of,
    checked_schedule,
    fcfs_landings,
    landings_of,
)
from ...flights.model.traffic import Assignment, SearchResult, Traffic, gap_origin
from ..situation import Situation, Strip, Waiver
from . import overrides
from .clock import advanced
from .planner import Search
from .update import Planner, admitting_positions, admitting_times, put_back


class Outcome(NamedTuple):
    """Flights with their runways and times, under the rules to judge them by."""

    traffic: Traffic
    assignments: tuple[Assignment, ...]
    waivers: tuple[Waiver, ...]

    @property
    def eased(self) -> Traffic:
        """With each rule that gave way eased just so far."""
        traffic, mps = admitting_times(self.traffic, self.assignments), self.traffic.mps
        if mps is None or all(waiver.rule != "mps" for waiver in self.waivers):
            return traffic
        positions = tuple((place - mps, place + mps) for place in range(len(self.assignments)))
        return admitting_positions(
            replace(traffic, mps=None, positions=positions), self.assignments
        )

    def schedule(self, bound: int | Fraction | None = None) -> Schedule:
        """`bound` is one on the schedules that keep every rule, so it is void if one gave way."""
        traffic, waivers = self.eased, self.waivers
        if not waivers:
            bound = gap_origin(traffic) if bound is None else bound
            return checked_schedule(traffic, SearchResult(self.assignments, bound))
        return replace(
            checked_schedule(traffic, SearchResult(self.assignments, gap_origin(traffic))),
            status="unknown",
            bound=None,
            unfitted=tuple(dict.fromkeys(waiver.flight for waiver in waivers)),
            obstacles=("mps",) if any(waiver.rule == "mps" for waiver in waivers) else (),
        )

    @property
    def landings(self) -> tuple[Landing, ...]:
        return self.schedule().landings


class Debrief(NamedTuple):
    """A controller's `own` run beside three yardsticks. One that cannot be had is None or empty.

    `untouched` is the run as it would stand without any order, so its traffic may be another.
    """

    own: Outcome
    left_alone: Outcome | None
    fcfs: tuple[Landing, ...]
    hindsight: Schedule
    untouched: Situation


def outcome_of(situation: Situation) -> Outcome:
    """There must be a flight that has landed or is planned. Those that hold are left out."""
    strips = [*situation.landed, *situation.planned]
    queue = sorted(strips, key=lambda strip: strip.place)
    place_of = {strip.number: place for place, strip in enumerate(queue)}
    assignments = tuple(Assignment(place_of[strip.number], *strip.booked) for strip in strips)
    traffic = situation.traffic(strip.flight for strip in queue)
    traffic = replace(traffic, airport=situation.airport, mps=situation.mps)
    shifted = (s._replace(shift=place_of[s.number] - n) for n, s in enumerate(strips))
    return Outcome(traffic, assignments, tuple(w for s in shifted for w in situation.waivers(s)))


def _fcfs(traffic: Traffic) -> tuple[Landing, ...]:
    """In order of time, even those that an order queued behind the frozen. Empty if one holds."""
    places = sorted(range(len(traffic.queue)), key=lambda place: traffic.queue[place].queue_time)
    as_they_came = replace(traffic, queue=tuple(traffic.queue[place] for place in places))
    return landings_of(traffic, put_back(places, assignments_of(fcfs_landings(as_they_came))))


def debrief_of(situations: Sequence[Situation], planner: Planner, search: Search) -> Debrief:
    """`situations` are those before each step of a run, and the present one."""
    own = outcome_of(situations[-1])
    hindsight = checked_schedule(own.eased, search(own.eased, own.assignments))
    # Up to the first order, which is a step that leaves the clock alone, the run is its own.
    first = next((a for a, b in pairwise(situations) if a.now == b.now), situations[-1])
    alone, fcfs = _left_alone(situations, planner), _fcfs(own.traffic)
    return Debrief(own, alone, fcfs, hindsight, advanced(first, situations[-1].now, planner))


def _left_alone(situations: Sequence[Situation], planner: Planner) -> Outcome | None:
    """The run with the same events at the same moments, but without the orders that only steer.

    None if it does not end with landings for the same flights.
    """
    alone = situations[0]
    for before, after in pairwise(situations):
        number = _changed_flight(before, after) if after.now == before.now else None
        if (number, after.now, after.airport) == (None, before.now, before.airport):
            continue
        if alone is before:
            # Until the controller first steers, the two runs are one.
            alone = after
        elif after.now != before.now:
            alone = advanced(alone, after.now, planner)
        elif number is None:
            alone = overrides.with_closures(alone, _same_closures(alone, after), planner)
        elif alone.neighbours_only and any(strip.number == number for strip in alone.landed):
            # Taking that landing back could leave the two beside it too close.
            return None
        else:
            alone = _with_flight_of(replace(alone, matrix=after.matrix), after, number, planner)
    held, own_held = ({s.number for s in each.holding} for each in (alone, situations[-1]))
    return outcome_of(alone) if held == own_held else None


def _changed_flight(before: Situation, after: Situation) -> int | None:
    """The number of the one that was added, removed or given other times."""
    old, new = ({(n, s.flight, s.queued) for n, s in x.strips.items()} for x in (before, after))
    return next((number for number, _, _ in old ^ new), None)


def _with_flight_of(alone: Situation, after: Situation, number: int, planner: Planner) -> Situation:
    """If `alone` has landed that flight already, the landing is taken back."""
    own, theirs = alone.strips.get(number), after.strips.get(number)
    if not theirs:
        return overrides.remove(alone, alone.strips[number], planner)
    fresh = Strip(number, theirs.sign, theirs.flight, theirs.queued)
    return (
        overrides.requeue(alone, own, fresh, planner)
        if own
        else overrides.add(alone, fresh, planner)
    )


def _same_closures(alone: Situation, after: Situation) -> Iterator[Closure]:
    """The closures of `after`. One waits a second if `alone` used its runway just as it began."""
    used = {strip.booked for strip in alone.landed}
    for runway, first, end in overrides.per_runway(after.airport.closures, after.airport.runways):
        begin = first + 1 if (runway, first) in used else first
        if begin < end:
            yield Closure(runway, begin, end)
