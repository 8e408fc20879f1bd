"""FIX: the one order that is a wish and not a fact, and so is refused if a rule would give way."""

from collections.abc import Callable

from ...model.errors import InputError
from ...model.situation import Booking, Situation, Strip, new_waivers
from .orders import overridden
from .pins import clash, soonest_landing
from .queueing import with_strip
from .update import Planner, is_pinned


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
    raise InputError(
        f"At {moment(time)}, {clash(situation, strip, bookings[0])}. The next free time is "
        f"{moment(soonest_landing(situation, strip, time).time)}."
    )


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
