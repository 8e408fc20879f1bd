"""The simulated clock: flights become known and join the queue, are planned, and land."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import replace

from ...common.errors import withheld
from ...common.progress import report_progress
from ..situation import Booking, Situation, Strip
from .update import Planner, update_of


def advanced(situation: Situation, time: int, planner: Planner) -> Situation:
    """With an update whenever flights become known on the way."""
    waiting = len(situation.coming)
    while (entry := situation.next_entry) is not None and entry <= time:
        situation = _landed_by(situation, entry)
        horizon = entry + situation.look_ahead
        count = bisect_right(situation.coming, horizon, key=lambda strip: strip.queued)
        known, coming = situation.coming[:count], situation.coming[count:]
        situation = replanned(joined(replace(situation, coming=coming), known), planner)
        report_progress(waiting - len(coming), waiting)
    return _landed_by(situation, time)


def finished(situation: Situation, planner: Planner) -> Situation:
    """When every flight that has a runway has landed."""
    if situation.coming:
        last_entry = situation.coming[-1].queued - situation.look_ahead
        situation = advanced(situation, max(last_entry, situation.now), planner)
    last_landing = max((s.booked.time for s in situation.planned), default=situation.now)
    return _landed_by(situation, last_landing)


def _landed_by(situation: Situation, time: int) -> Situation:
    count = sum(strip.booked.time <= time for strip in situation.planned)
    down, active = situation.active[:count], situation.active[count:]
    return replace(situation, now=time, active=active, landed=situation.landed + down)


def replanned(situation: Situation, planner: Planner, *, is_override: bool = False) -> Situation:
    """No plan gets past this unchecked, whether it is searched for or comes from a recording."""
    waiting = {strip.number: strip for strip in situation.active}
    if not any(strip.booking or situation.runways_for(strip) for strip in situation.active):
        return situation
    update = update_of(situation, is_override=is_override)
    assignments, is_forced = planner(update)
    if fault := update.fault(assignments):
        raise withheld("plan", fault)
    active: list[Strip] = []
    for place, runway, time in assignments:
        if old := waiting.pop(update.strips[place].number, None):
            position = len(situation.landed) + len(active)
            new = old._replace(booking=Booking(runway, time), shift=old.place - position)
            if old.booking and old.booking.time != time:
                new = new._replace(moves=old.moves + 1)
            if list(situation.waivers(new)) != list(situation.waivers(old)) or not old.booking:
                new = new._replace(is_forced=is_forced)
            active.append(new)
    holding = sorted(map(unbooked, waiting.values()), key=lambda strip: strip.place)
    situation = replace(situation, active=(*active, *holding), updates=situation.updates + 1)
    return _landed_by(situation, situation.now)


def unbooked(strip: Strip) -> Strip:
    return strip._replace(booking=None, is_time_fixed=False)


def joined(situation: Situation, newcomers: Iterable[Strip]) -> Situation:
    """Each takes its place by its time, but behind every flight that is frozen or has landed."""
    active = list(situation.active)
    signs = {strip.sign.casefold() for strip in active}
    open_places = {s.place: s.queued for s in active if not situation.is_frozen(s)}
    for strip in newcomers:
        place = end = len(situation.landed) + len(active)
        while open_places.get(place - 1, strip.queued) > strip.queued:
            place -= 1
        if place < end:
            active = [s._replace(place=s.place + 1) if s.place >= place else s for s in active]
            open_places = {s.place: s.queued for s in active if not situation.is_frozen(s)}
        sign, repeat = strip.sign, 1
        while sign.casefold() in signs:
            repeat += 1
            sign = f"{strip.flight.name}#{repeat}"
        signs.add(sign.casefold())
        open_places[place] = strip.queued
        active.append(strip._replace(sign=sign, place=place, shift=0))
    return replace(situation, active=tuple(active))


def left(situation: Situation, leaver: Strip) -> Situation:
    """Those behind it move up a place."""

    def moved_up(strip: Strip) -> Strip:
        return strip._replace(place=strip.place - 1) if strip.place > leaver.place else strip

    landed = enumerate(moved_up(s) for s in situation.landed if s.number != leaver.number)
    return replace(
        situation,
        landed=tuple(strip._replace(shift=strip.place - position) for position, strip in landed),
        active=tuple(moved_up(s) for s in situation.active if s.number != leaver.number),
    )


def amended(situation: Situation, change: Callable[[Strip], Strip]) -> Situation:
    """With each active strip changed, and all in landing order again.

    Of two at the same second, one whose booking has changed counts as the follower.
    """

    def turn(pair: tuple[Strip, Strip]) -> tuple[bool, int, bool]:
        old, new = pair
        if not new.booking:
            return True, new.place, False
        return False, new.booking.time, new.booking != old.booking

    pairs = sorted(((strip, change(strip)) for strip in situation.active), key=turn)
    return replace(situation, active=tuple(new for _, new in pairs))


def with_strip(situation: Situation, new: Strip) -> Situation:
    return amended(situation, lambda strip: new if strip.number == new.number else strip)
