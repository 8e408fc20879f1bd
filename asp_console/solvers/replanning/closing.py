"""The controller closes and reopens runways."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...model.airport import Closure
from ...model.errors import InputError
from ...model.situation import Situation, Strip
from .orders import overridden
from .queueing import amended
from .update import Planner, recent_landings


def close(situation: Situation, closure: Closure, planner: Planner) -> Situation:
    """Flights in its way lose their landings, even if frozen or fixed."""
    first = max(closure.first, _first_free_second(situation))
    if closure.end <= first:
        raise InputError("That closure would be over by now. Give a later end.")
    closures = (*situation.airport.closures, closure._replace(first=first))

    def cleared(strip: Strip) -> Strip:
        booking = strip.booking
        is_there = booking and closure.runway in (None, booking.runway)
        return _unbooked(strip) if is_there and first <= strip.booked.time < closure.end else strip

    closed = replace(situation, airport=replace(situation.airport, closures=closures))
    return overridden(situation, amended(closed, cleared), planner)


def shut(situation: Situation, runway: int | None, planner: Planner) -> Situation:
    """Closes a runway, or all, until further notice."""
    runways = set(_chosen(situation, runway)) - dict(situation.shut).keys()
    if not runways:
        raise InputError("That is closed until further notice already. OPEN ends the closure.")
    since = _first_free_second(situation)

    def cleared(strip: Strip) -> Strip:
        return _unbooked(strip) if strip.booking and strip.booking.runway in runways else strip

    closed = replace(
        situation, shut=(*situation.shut, *((each, since) for each in sorted(runways)))
    )
    return overridden(situation, amended(closed, cleared), planner)


def reopen(situation: Situation, runway: int | None, planner: Planner) -> Situation:
    """Ends the closures that are in force there; if there are none, calls off those to come."""
    airport, now, chosen = situation.airport, situation.now, _chosen(situation, runway)
    begun = _first_free_second(situation)
    closures = list(_per_runway(airport.closures, airport.runways))
    ended = [(each, since) for each, since in situation.shut if each in chosen]
    ahead = [each for each in closures if each.runway in chosen and each.end > now]
    current = [each for each in ahead if each.first <= begun]
    lifted = current if current or ended else ahead
    if not (lifted or ended):
        raise InputError("There is no closure to end. CLOSE makes one.")
    past = [each._replace(end=now) for each in lifted] + [Closure(*each, now) for each in ended]
    kept = [each for each in closures if each not in lifted]
    kept += [each for each in past if each.first < each.end]
    opened = replace(
        situation,
        airport=replace(airport, closures=tuple(kept)),
        shut=tuple(each for each in situation.shut if each not in ended),
    )
    return overridden(situation, opened, planner)


def _chosen(situation: Situation, runway: int | None) -> list[int]:
    return [runway] if runway else list(situation.airport.runways)


def _per_runway(closures: Iterable[Closure], runways: range) -> Iterator[Closure]:
    for closure in closures:
        for runway in [closure.runway] if closure.runway else runways:
            yield closure._replace(runway=runway)


def _first_free_second(situation: Situation) -> int:
    """A closure cannot take back a landing of this very second."""
    just_landed = any(s.booked.time == situation.now for s in recent_landings(situation))
    return situation.now + 1 if just_landed else situation.now


def _unbooked(strip: Strip) -> Strip:
    return strip._replace(booking=None, is_time_fixed=False, fixed_runway=None)
