"""Evaluates a run: turns it into one checked schedule, and computes the baselines for DEBRIEF.

An order is either an *event*, which changes the traffic (ADD, REMOVE, RETIME, GO-AROUND, CLOSE,
OPEN), or a *decision* about the plan (FIX, EMERGENCY, RELEASE). Each baseline faces the run's
events, but not its decisions:

- *The planner alone* learns of each event when the controller did.
- *FCFS*, first come, first served, knows every event in advance.
- *Hindsight* is the best schedule found with every event known in advance.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ...flights.model.airport import Closure
from ...flights.model.flight import Movement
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
from .clock import advance_to
from .planner import Search
from .update import Planner, from_subproblem, with_relaxed_deadlines, with_relaxed_positions


class Outcome(NamedTuple):
    """The landed and planned flights of a run, as one scheduling problem and its solution.

    Attributes:
        traffic: The flights, with every rule in force.
        assignments: Their landings, in landing order.
        waivers: The position shift limits and deadlines that those landings exceed.
    """

    traffic: Traffic
    assignments: tuple[Assignment, ...]
    waivers: tuple[Waiver, ...]

    @property
    def relaxed_traffic(self) -> Traffic:
        """The problem with MPS and deadlines relaxed just far enough to allow the landings."""
        traffic = with_relaxed_deadlines(self.traffic, self.assignments)
        mps = self.traffic.mps
        if mps is None or all(waiver.rule != "mps" for waiver in self.waivers):
            return traffic
        positions = tuple((place - mps, place + mps) for place in range(len(self.assignments)))
        traffic = replace(traffic, mps=None, positions=positions)
        return with_relaxed_positions(traffic, self.assignments)

    def schedule(self, bound: int | Fraction | None = None) -> Schedule:
        """Return the landings as a schedule that has passed the checker.

        `bound` is a lower bound for schedules that keep every rule. If a rule was relaxed, the
        bound does not apply, and the status is "unknown".
        """
        traffic = self.relaxed_traffic
        if bound is None or self.waivers:
            bound = gap_origin(traffic)
        schedule = checked_schedule(traffic, SearchResult(self.assignments, bound))
        if not self.waivers:
            return schedule
        exceeds_mps = any(waiver.rule == "mps" for waiver in self.waivers)
        return replace(
            schedule,
            status="unknown",
            bound=None,
            unfitted=tuple(dict.fromkeys(waiver.flight for waiver in self.waivers)),
            obstacles=("mps",) if exceeds_mps else (),
        )

    @property
    def landings(self) -> tuple[Landing, ...]:
        """The landings of the checked schedule."""
        return self.schedule().landings


class Debrief(NamedTuple):
    """A controller's run, and the baselines to compare it with.

    Attributes:
        controller: The run as the controller played it.
        planner_alone: The run without the controller's decisions. None if that run would not
            land the same flights.
        fcfs: The landings under first come, first served. Empty if a flight would find no runway.
        hindsight: The best schedule found. It may relax the rules as far as the controller did.
        without_orders: The situation that the run would have reached without any order, not even
            the events. Its flights may therefore differ.
    """

    controller: Outcome
    planner_alone: Outcome | None
    fcfs: tuple[Landing, ...]
    hindsight: Schedule
    without_orders: Situation


def outcome_of(situation: Situation) -> Outcome:
    """Collect the landed and planned flights, of which there must be at least one.

    Holding flights are left out, so places and shifts are counted again without them.
    """
    strips = [*situation.landed, *situation.planned]
    queue = sorted(strips, key=lambda strip: strip.place)
    place_of = {strip.number: place for place, strip in enumerate(queue)}
    assignments = tuple(Assignment(place_of[strip.number], *strip.assigned) for strip in strips)
    traffic = situation.traffic(strip.flight for strip in queue)
    traffic = replace(traffic, airport=situation.airport, mps=situation.mps)
    waivers: list[Waiver] = []
    for position, strip in enumerate(strips):
        waivers += situation.waivers(strip._replace(shift=place_of[strip.number] - position))
    return Outcome(traffic, assignments, tuple(waivers))


def _fcfs(traffic: Traffic) -> tuple[Landing, ...]:
    """Return the FCFS landings, or nothing if a flight would find no runway.

    The flights are served by queue time, even those that an order queued behind frozen flights.
    """
    places = sorted(range(len(traffic.queue)), key=lambda place: traffic.queue[place].queue_time)
    by_queue_time = replace(traffic, queue=tuple(traffic.queue[place] for place in places))
    assignments = assignments_of(fcfs_landings(by_queue_time))
    return landings_of(traffic, from_subproblem(places, assignments))


def debrief_of(situations: Sequence[Situation], planner: Planner, search: Search) -> Debrief:
    """Compute the baselines of a run, from the situation before each step and the present one."""
    present = situations[-1]
    controller = outcome_of(present)
    traffic = controller.relaxed_traffic
    hindsight = checked_schedule(traffic, search(traffic, controller.assignments))
    planner_alone = _planner_alone(situations, planner)
    fcfs = _fcfs(controller.traffic)
    # A step that does not move the clock is an order.
    before_orders = (before for before, after in pairwise(situations) if before.now == after.now)
    without_orders = advance_to(next(before_orders, present), present.now, planner)
    return Debrief(controller, planner_alone, fcfs, hindsight, without_orders)


def _planner_alone(situations: Sequence[Situation], planner: Planner) -> Outcome | None:
    """Play the run again with the same events at the same times, but without the decisions.

    Returns None if that run does not end with landings for the same flights.
    """
    alone = situations[0]
    for before, after in pairwise(situations):
        is_advance = after.now != before.now
        number = None if is_advance else _changed_flight(before, after)
        is_decision = not is_advance and number is None and after.airport == before.airport
        if is_decision:
            continue
        if alone is before:
            # Until the controller's first decision, the two runs are the same.
            alone = after
        elif is_advance:
            alone = advance_to(alone, after.now, planner)
        elif number is None:
            alone = overrides.with_closures(alone, _same_closures(alone, after), planner)
        elif alone.neighbours_only and any(strip.number == number for strip in alone.landed):
            # Taking that landing back could leave its two neighbours too close together.
            return None
        else:
            alone = _repeat_event(replace(alone, matrix=after.matrix), after, number, planner)
    holding_alone = {strip.number for strip in alone.holding}
    holding_in_run = {strip.number for strip in situations[-1].holding}
    return outcome_of(alone) if holding_alone == holding_in_run else None


def _changed_flight(before: Situation, after: Situation) -> int | None:
    """Return the number of the flight that a step added, removed or gave other times, if any."""

    def flights_of(situation: Situation) -> set[tuple[int, Movement, int]]:
        strips = situation.strips.values()
        return {(strip.number, strip.flight, strip.queue_time) for strip in strips}

    differences = flights_of(before) ^ flights_of(after)
    return next((number for number, _, _ in differences), None)


def _repeat_event(alone: Situation, after: Situation, number: int, planner: Planner) -> Situation:
    """Add, remove or retime a flight in the planner's run, `alone`, to match the controller's.

    If the planner has landed the flight already, that landing is taken back.
    """
    controllers_strip = after.strips.get(number)
    if controllers_strip is None:
        return overrides.remove(alone, alone.strips[number], planner)
    new = Strip(
        number, controllers_strip.callsign, controllers_strip.flight, controllers_strip.queue_time
    )
    if old := alone.strips.get(number):
        return overrides.requeue(alone, old, new, planner)
    return overrides.add(alone, new, planner)


def _same_closures(alone: Situation, after: Situation) -> Iterator[Closure]:
    """Yield the closures of `after`, for the planner's run `alone`.

    A closure starts a second later if the planner has landed a flight there in its first second.
    """
    used = {strip.assigned for strip in alone.landed}
    for runway, first, end in overrides.per_runway(after.airport.closures, after.airport.runways):
        begin = first + 1 if (runway, first) in used else first
        if begin < end:
            yield Closure(runway, begin, end)
