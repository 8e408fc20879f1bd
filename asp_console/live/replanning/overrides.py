"""Section 7.5: the controller overrides the computer. Each order gives a new situation.

An order that cannot be kept raises InputError. Situations never change, so the old one still holds.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ...common.errors import InputError
from ...flights.model.airport import FOREVER, Closure
from ...flights.model.checker import breach_words, breaches
from ...flights.model.fcfs import first_gap
from ...flights.model.traffic import Assignment, Traffic
from ..situation import Booking, Situation, Strip, new_waivers
from .clock import advanced, amended, joined, left, replanned, unbooked, with_strip
from .first_gap import has_clash
from .update import Planner, is_pinned, pinned_flight, recent_landings, update_of

GO_AROUND_SECONDS = 600


def overridden(before: Situation, after: Situation, planner: Planner) -> Situation:
    """`after` holds an order; this plans around it."""
    after = _with_neighbours_parted(_with_emergencies_placed(after))
    after = replanned(after, planner, is_override=True)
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


def requeue(situation: Situation, strip: Strip, new: Strip, planner: Planner) -> Situation:
    """`new` is the strip with other times, by which it takes a new place in the queue."""
    if strip in situation.coming:
        return _expect(remove(situation, strip, planner), new, planner)
    return overridden(situation, joined(left(situation, strip), [unbooked(new)]), planner)


def go_around(situation: Situation, strip: Strip, seconds: int, planner: Planner) -> Situation:
    """It gives up its landing, and joins the queue again so many seconds after it."""
    if strip.flight.operation == "departure":
        raise InputError(f"{strip.sign} is a departure, so it cannot go around. RETIME it.")
    if not strip.booking:
        raise InputError(f"{strip.sign} is holding, not on its approach. OPEN a runway for it.")
    back = strip.booking.time + seconds
    again = strip._replace(flight=strip.flight._replace(earliest=back), queued=back)
    return requeue(situation, strip, again, planner)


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


def fix(
    situation: Situation,
    strip: Strip,
    time: int | None,
    runway: int | None,
    planner: Planner,
    moment: Callable[[int], str],
) -> Situation:
    """Holds the flight to this time, this runway, or both. `moment` writes a time."""
    if strip.is_emergency:
        raise InputError(f"{strip.sign} is an emergency and lands when it can. RELEASE it first.")
    fixed = strip._replace(fixed_runway=runway or strip.fixed_runway)
    _check_runway(situation, fixed)
    if time is None and strip.is_time_fixed:
        time = strip.booked.time
    if time is not None:
        booking = _landing_at(situation, fixed, time, moment)
        fixed = fixed._replace(booking=booking, is_time_fixed=True)
    elif not strip.booking or strip.booking.runway != runway:
        # A frozen flight changes runway with the least loss of time. Any other is planned anew.
        stays = is_pinned(situation, strip)
        moved = soonest_landing(situation, fixed, strip.booked.time) if stays else None
        fixed = fixed._replace(booking=moved)
    after = overridden(situation, with_strip(situation, fixed), planner)
    if strip.booking and strip.number in (each.number for each in after.holding):
        raise InputError(f"{strip.sign} would not land there before it closes. OPEN it first.")
    _refuse_waivers(situation, after)
    return after


def _check_runway(situation: Situation, strip: Strip) -> None:
    name, own = situation.airport.name, strip.flight.runways
    if strip.fixed_runway and own and strip.fixed_runway not in own:
        raise InputError(
            f"{strip.sign} may not use runway {name(strip.fixed_runway)}. "
            f"Give {' or '.join(map(name, sorted(own)))}."
        )
    if not situation.runways_for(strip):
        closed = f"Runway {name(strip.fixed_runway)}" if strip.fixed_runway else "Its runway"
        raise InputError(f"{closed} is closed until further notice. OPEN it first.")


def _landing_at(
    situation: Situation, strip: Strip, time: int, moment: Callable[[int], str]
) -> Booking:
    """On the runway that it has, if that is free of pinned flights then."""
    flight = strip.flight
    if time <= situation.now:
        raise InputError(f"It is {moment(situation.now)} already. Give a later time.")
    if time < flight.earliest:
        raise InputError(
            f"{strip.sign} cannot be there before {moment(flight.earliest)}. Give a later time, "
            "or RETIME it."
        )
    present = strip.booking.runway if strip.booking else None
    runways = sorted(situation.runways_for(strip), key=lambda each: (each != present, each))
    bookings = [Booking(runway, time) for runway in runways]
    for booking in bookings:
        if booking == strip.booking and is_pinned(situation, strip):
            return booking
        if not clash(situation, strip, booking):
            return booking
    soonest = soonest_landing(situation, strip, time)
    remedy = f"The next free time is {moment(soonest.time)}" if soonest else "No later time is free"
    raise InputError(f"At {moment(time)}, {clash(situation, strip, bookings[0])}. {remedy}.")


def _refuse_waivers(before: Situation, after: Situation) -> None:
    waivers = new_waivers(before, after)
    if not waivers:
        return
    strip, waiver = waivers[0]
    if waiver.rule == "mps":
        harm = f"{strip.sign} would shift by {abs(strip.shift)}, and MPS is {after.mps}"
    else:
        harm = f"{strip.sign} would miss its deadline by {waiver.excess} s"
    verdict = "No plan with it keeps" if strip.is_forced else "No plan was found with it that keeps"
    raise InputError(
        f"{verdict} every rule. In the nearest one found, {harm}. Fix another time or runway."
    )


def _pinned(situation: Situation, but: Strip | None = None) -> list[Strip]:
    others = (s for s in situation.active if not but or s.number != but.number)
    return [*recent_landings(situation), *(s for s in others if is_pinned(situation, s))]


def _assignments(strips: Iterable[Strip]) -> list[Assignment]:
    return [Assignment(place, *strip.booked) for place, strip in enumerate(strips)]


def _among_the_pinned(situation: Situation, strip: Strip) -> tuple[Traffic, list[Assignment]]:
    """The other pinned flights with their landings. This flight is the last of the traffic."""
    pinned = _pinned(situation, but=strip)
    flight = strip.flight._replace(latest=None, runways=situation.runways_for(strip))
    return situation.traffic([*map(pinned_flight, pinned), flight]), _assignments(pinned)


def soonest_landing(situation: Situation, strip: Strip, not_before: int) -> Booking | None:
    """If only the pinned flights were in its way. None if its runways are shut by then."""
    traffic, assignments = _among_the_pinned(situation, strip)
    _, runway, time = first_gap(
        traffic, assignments, len(assignments), max(not_before, situation.now + 1)
    )
    return Booking(runway, time) if time < FOREVER else None


def clash(situation: Situation, strip: Strip, booking: Booking) -> str | None:
    """Why the flight cannot have this landing, if the pinned flights keep theirs."""
    traffic, assignments = _among_the_pinned(situation, strip)
    own = Assignment(len(assignments), *booking)
    for breach in breaches(
        traffic, sorted([*assignments, own], key=lambda assignment: assignment.time)
    ):
        if own.place in (breach.flight, breach.other):
            return breach_words(traffic, breach, amount=False)
    return None


def _with_emergencies_placed(situation: Situation) -> Situation:
    """Each takes the first safe gap, which may be in the frozen part. None is ever put back."""
    for strip in situation.active:
        is_urgent = strip.is_emergency and situation.runways_for(strip)
        if is_urgent and (soonest := soonest_landing(situation, strip, situation.now)):
            has_one = strip.booking and not clash(situation, strip, strip.booking)
            if not has_one or soonest.time < strip.booked.time:
                situation = with_strip(situation, strip._replace(booking=soonest))
    return situation


def _with_neighbours_parted(situation: Situation) -> Situation:
    """A flight that leaves makes neighbours of two others. If too close, the second drops back."""
    while situation.neighbours_only and situation.planned:
        pinned = _pinned(situation)
        breach = next(
            breaches(situation.traffic(map(pinned_flight, pinned)), _assignments(pinned)), None
        )
        if not (breach and has_clash(update_of(situation, is_override=True))):
            break
        strip = pinned[breach.flight]
        later = soonest_landing(situation, strip, strip.booked.time + 1)
        situation = with_strip(situation, unbooked(strip)._replace(booking=later))
    return situation


def with_closures(situation: Situation, closures: Iterable[Closure], planner: Planner) -> Situation:
    """Flights in their way lose their landings, even if frozen or fixed."""
    airport = replace(situation.airport, closures=tuple(closures))

    def cleared(strip: Strip) -> Strip:
        spans = airport.closed_spans(strip.booked.runway) if strip.booking else ()
        is_in_the_way = any(first <= strip.booked.time < end for first, end in spans)
        return unbooked(strip)._replace(fixed_runway=None) if is_in_the_way else strip

    return overridden(situation, amended(replace(situation, airport=airport), cleared), planner)


def close(situation: Situation, closure: Closure, planner: Planner) -> Situation:
    first = max(closure.first, situation.first_free_second)
    if closure.end <= first:
        raise InputError("That closure would be over by now. Give a later end.")
    runways = _chosen(situation, closure.runway)
    if closure.end >= FOREVER:
        runways = sorted(set(runways) - situation.shut_by(first))
    if not runways:
        raise InputError("That is closed until further notice already. OPEN ends the closure.")
    new = (Closure(runway, first, closure.end) for runway in runways)
    return with_closures(situation, (*situation.airport.closures, *new), planner)


def reopen(situation: Situation, runway: int | None, planner: Planner) -> Situation:
    """Ends the closures that are in force there; if there are none, calls off those to come."""
    airport, now, chosen = situation.airport, situation.now, _chosen(situation, runway)
    closures = list(per_runway(airport.closures, airport.runways))
    ahead = [each for each in closures if each.runway in chosen and each.end > now]
    lifted = [each for each in ahead if each.first <= situation.first_free_second] or ahead
    if not lifted:
        raise InputError("There is no closure to end. CLOSE makes one.")
    past = [each._replace(end=now) for each in lifted if each.first < now]
    return with_closures(situation, [*(c for c in closures if c not in lifted), *past], planner)


def _chosen(situation: Situation, runway: int | None) -> list[int]:
    return [runway] if runway else list(situation.airport.runways)


def per_runway(closures: Iterable[Closure], runways: range) -> Iterator[Closure]:
    for closure in closures:
        for runway in [closure.runway] if closure.runway else runways:
            yield closure._replace(runway=runway)
