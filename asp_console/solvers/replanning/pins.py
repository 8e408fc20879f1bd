"""The landings that an update may not move: frozen, fixed, or an emergency's."""

from ...model.checker import broken_rule
from ...model.findings import Slot
from ...model.situation import Booking, Situation, Strip
from ...model.traffic import Traffic
from .fitting import first_gap
from .queueing import with_strip
from .update import is_pinned, pinned_flight, recent_landings


def _among_the_pinned(situation: Situation, strip: Strip) -> tuple[Traffic, list[Slot]]:
    """The other pinned flights with their landings. This flight is the last of the traffic."""
    others = [s for s in situation.active if s.number != strip.number and is_pinned(situation, s)]
    pinned = [*recent_landings(situation), *others]
    flight = strip.flight._replace(latest=None, runways=situation.runways_for(strip))
    traffic = situation.traffic([*map(pinned_flight, pinned), flight])
    return traffic, [Slot(place, *each.booked) for place, each in enumerate(pinned)]


def soonest_landing(situation: Situation, strip: Strip, not_before: int) -> Booking:
    """If only the pinned flights were in its way. It must have a runway that is not shut."""
    traffic, slots = _among_the_pinned(situation, strip)
    _, runway, time = first_gap(traffic, slots, len(slots), max(not_before, situation.now + 1))
    return Booking(runway, time)


def clash(situation: Situation, strip: Strip, booking: Booking) -> str | None:
    """Why the flight cannot have this landing, if the pinned flights keep theirs."""
    traffic, slots = _among_the_pinned(situation, strip)
    slots.append(Slot(len(slots), *booking))
    return broken_rule(traffic, sorted(slots, key=lambda slot: slot.time))


def with_emergencies_placed(situation: Situation) -> Situation:
    """Each takes the first safe gap, which may be in the frozen part. None is ever put back."""
    for strip in situation.active:
        if strip.is_emergency and situation.runways_for(strip):
            soonest = soonest_landing(situation, strip, situation.now)
            has_one = strip.booking and not clash(situation, strip, strip.booking)
            if not has_one or soonest.time < strip.booked.time:
                situation = with_strip(situation, strip._replace(booking=soonest))
    return situation
