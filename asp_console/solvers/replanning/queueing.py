"""The queue from which MPS counts. Only the controller's orders change a flight's place in it."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from ...model.situation import Situation, Strip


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

    landed = enumerate(map(moved_up, situation.landed))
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
