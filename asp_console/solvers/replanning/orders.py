"""Section 7.5: the controller overrides the computer. Each order gives a new situation.

An order that cannot be kept raises InputError. Situations never change, so the old one still holds.
"""

from dataclasses import replace

from ...model.errors import InputError
from ...model.flights import Movement
from ...model.situation import Situation, Strip
from .clock import advanced, replanned
from .pins import with_emergencies_placed
from .queueing import amended, joined, left, with_strip
from .update import Planner

GO_AROUND_SECONDS = 600


def overridden(before: Situation, after: Situation, planner: Planner) -> Situation:
    """`after` holds an order; this plans around it."""
    after = replanned(with_emergencies_placed(after), planner, is_override=True)
    was = {strip.number: strip for strip in before.active}

    def with_move_counted(strip: Strip) -> Strip:
        old = was.get(strip.number)
        if not (old and old.booking):
            return strip
        has_moved = not strip.booking or strip.booking.time != old.booking.time
        return strip._replace(moves=old.moves + 1 if has_moved else old.moves)

    return amended(after, with_move_counted)


def add(situation: Situation, strip: Strip, planner: Planner) -> Situation:
    """Its number must be `strips_made`."""
    return _expect(replace(situation, strips_made=situation.strips_made + 1), strip, planner)


def _expect(situation: Situation, strip: Strip, planner: Planner) -> Situation:
    coming = sorted((*situation.coming, strip), key=lambda each: each.queued)
    return advanced(replace(situation, coming=tuple(coming)), situation.now, planner)


def remove(situation: Situation, strip: Strip, planner: Planner) -> Situation:
    if strip in situation.coming:
        return replace(situation, coming=tuple(s for s in situation.coming if s != strip))
    return overridden(situation, left(situation, strip), planner)


def retime(situation: Situation, strip: Strip, flight: Movement, planner: Planner) -> Situation:
    """`flight` has the new eta, by which it takes a new place in the queue."""
    if strip in situation.coming:
        retimed = strip._replace(flight=flight, queued=flight.eta)
        return _expect(remove(situation, strip, planner), retimed, planner)
    return _requeued(situation, strip._replace(flight=flight, queued=flight.eta), planner)


def go_around(situation: Situation, strip: Strip, seconds: int, planner: Planner) -> Situation:
    """It gives up its landing, and joins the queue again so many seconds after it."""
    if strip.flight.operation == "departure":
        raise InputError(f"{strip.sign} is a departure, so it cannot go around. RETIME it.")
    if not strip.booking:
        raise InputError(f"{strip.sign} is holding, not on its approach. OPEN a runway for it.")
    back = strip.booking.time + seconds
    again = strip._replace(flight=strip.flight._replace(earliest=back), queued=back)
    return _requeued(situation, again, planner)


def _requeued(situation: Situation, strip: Strip, planner: Planner) -> Situation:
    unbooked = strip._replace(booking=None, is_time_fixed=False)
    return overridden(situation, joined(left(situation, strip), [unbooked]), planner)


def declare_emergency(situation: Situation, strip: Strip, planner: Planner) -> Situation:
    if strip.is_emergency:
        raise InputError(f"{strip.sign} is an emergency already. RELEASE ends that.")
    urgent = strip._replace(is_emergency=True, is_time_fixed=False, fixed_runway=None)
    return overridden(situation, with_strip(situation, urgent), planner)


def release(situation: Situation, strip: Strip, planner: Planner) -> Situation:
    if not (strip.is_time_fixed or strip.fixed_runway or strip.is_emergency):
        frozen = " It is frozen, and only FIX, RETIME or GO-AROUND moves it."
        remedy = frozen if situation.is_frozen(strip) else " The computer plans it already."
        raise InputError(f"{strip.sign} is neither fixed nor an emergency.{remedy}")
    free = strip._replace(is_emergency=False, is_time_fixed=False, fixed_runway=None)
    return overridden(situation, with_strip(situation, free), planner)
