"""The simulated clock, which rolls the horizon: flights become known, are planned, and land.

Each function takes a situation and returns a new one. `situation.py` defines the terms.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import replace

from ...common.errors import failed_check_error
from ...common.progress import report_progress
from ..situation import RunwayTime, Situation, Strip
from .update import Planner, update_of


def advance_to(situation: Situation, time: int, planner: Planner) -> Situation:
    """Move the clock to `time`, and update the plan whenever flights become known on the way."""
    coming_at_start = len(situation.coming)
    while (entry_time := situation.next_entry) is not None and entry_time <= time:
        situation = _land_until(situation, entry_time)
        horizon = entry_time + situation.look_ahead
        count = bisect_right(situation.coming, horizon, key=lambda strip: strip.queue_time)
        newcomers = situation.coming[:count]
        situation = replace(situation, coming=situation.coming[count:])
        situation = replan(join_queue(situation, newcomers), planner)
        report_progress(coming_at_start - len(situation.coming), coming_at_start)
    return _land_until(situation, time)


def run_to_end(situation: Situation, planner: Planner) -> Situation:
    """Move the clock until every flight has landed, except those that hold."""
    if situation.coming:
        last_entry = situation.coming[-1].queue_time - situation.look_ahead
        situation = advance_to(situation, max(last_entry, situation.now), planner)
    last_landing = max((strip.assigned.time for strip in situation.planned), default=situation.now)
    return _land_until(situation, last_landing)


def _land_until(situation: Situation, time: int) -> Situation:
    """Set the clock to `time`, and land the flights that are planned up to then."""
    count = sum(strip.assigned.time <= time for strip in situation.planned)
    landed = situation.landed + situation.active[:count]
    return replace(situation, now=time, active=situation.active[count:], landed=landed)


def replan(situation: Situation, planner: Planner, *, is_override: bool = False) -> Situation:
    """Update the plan of the active flights. `is_override` says that an order caused the update.

    Every plan is checked here, whether it comes from a search or from a recording.
    """
    if not any(strip.runway_time or situation.runways_for(strip) for strip in situation.active):
        return situation
    update = update_of(situation, is_override=is_override)
    assignments, is_forced = planner(update)
    if broken_rule := update.broken_hard_rule(assignments):
        raise failed_check_error("plan", broken_rule)

    unplanned = {strip.number: strip for strip in situation.active}
    planned: list[Strip] = []
    for place, runway, time in assignments:
        old = unplanned.pop(update.strips[place].number, None)
        if old is None:
            # The update also contains flights that have landed recently.
            continue
        position = len(situation.landed) + len(planned)
        new = old._replace(runway_time=RunwayTime(runway, time), shift=old.place - position)
        if old.runway_time and old.runway_time.time != time:
            new = new._replace(moves=old.moves + 1)
        if not old.runway_time or list(situation.waivers(new)) != list(situation.waivers(old)):
            new = new._replace(is_forced=is_forced)
        planned.append(new)
    holding = sorted(map(unassigned, unplanned.values()), key=lambda strip: strip.place)
    situation = replace(situation, active=(*planned, *holding), updates=situation.updates + 1)
    return _land_until(situation, situation.now)


def unassigned(strip: Strip) -> Strip:
    """Return the strip without its landing, and so without a fixed time."""
    return strip._replace(runway_time=None, is_time_fixed=False)


def join_queue(situation: Situation, newcomers: Iterable[Strip]) -> Situation:
    """Make flights active, and give each a place in the queue and a unique callsign.

    A newcomer takes its place by its queue time, but stays behind every frozen or landed flight.
    """

    def passable_places(strips: Iterable[Strip]) -> dict[int, int]:
        """Map the place of each flight that a newcomer may pass to that flight's queue time."""
        return {each.place: each.queue_time for each in strips if not situation.is_frozen(each)}

    active = list(situation.active)
    callsigns_in_use = {strip.callsign.casefold() for strip in active}
    queue_time_at = passable_places(active)
    for newcomer in newcomers:
        end_of_queue = len(situation.landed) + len(active)
        place = end_of_queue
        while place - 1 in queue_time_at and queue_time_at[place - 1] > newcomer.queue_time:
            place -= 1
        if place < end_of_queue:
            active = [
                strip._replace(place=strip.place + 1) if strip.place >= place else strip
                for strip in active
            ]
            queue_time_at = passable_places(active)
        callsign = _unique_callsign(newcomer, callsigns_in_use)
        callsigns_in_use.add(callsign.casefold())
        queue_time_at[place] = newcomer.queue_time
        active.append(newcomer._replace(callsign=callsign, place=place, shift=0))
    return replace(situation, active=tuple(active))


def _unique_callsign(strip: Strip, in_use: set[str]) -> str:
    """Return the strip's callsign or, if that is in use, the flight's name with #2, #3, ..."""
    callsign = strip.callsign
    suffix = 1
    while callsign.casefold() in in_use:
        suffix += 1
        callsign = f"{strip.flight.name}#{suffix}"
    return callsign


def leave_queue(situation: Situation, leaver: Strip) -> Situation:
    """Remove an active or landed flight. The flights behind it in the queue move up a place."""

    def remaining(strips: Iterable[Strip]) -> list[Strip]:
        return [
            strip._replace(place=strip.place - 1) if strip.place > leaver.place else strip
            for strip in strips
            if strip.number != leaver.number
        ]

    landed = tuple(
        strip._replace(shift=strip.place - position)
        for position, strip in enumerate(remaining(situation.landed))
    )
    return replace(situation, landed=landed, active=tuple(remaining(situation.active)))


def change_active(situation: Situation, change: Callable[[Strip], Strip]) -> Situation:
    """Apply `change` to each active strip, and sort the strips into landing order again.

    If two flights land in the same second, the flight whose landing has changed is the follower.
    """

    def landing_order(pair: tuple[Strip, Strip]) -> tuple[bool, int, bool]:
        old, new = pair
        if not new.runway_time:
            # Holding flights come last, in queue order.
            return True, new.place, False
        return False, new.runway_time.time, new.runway_time != old.runway_time

    pairs = sorted(((strip, change(strip)) for strip in situation.active), key=landing_order)
    return replace(situation, active=tuple(new for _, new in pairs))


def with_strip(situation: Situation, new: Strip) -> Situation:
    """Replace the active strip that has the same number as `new`."""
    return change_active(situation, lambda strip: new if strip.number == new.number else strip)
