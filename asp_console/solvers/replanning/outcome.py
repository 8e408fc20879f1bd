"""All that has landed or is planned, as one schedule that has passed the checker."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ...model.airport import Closure
from ...model.findings import Findings, Slot, baseline
from ...model.schedule import Schedule, checked_schedule
from ...model.situation import Situation, Waiver
from ...model.traffic import Traffic
from .update import admitting_times


class Outcome(NamedTuple):
    """`traffic` has the flights in their queue, and `slots` keep its rules but for the waivers."""

    traffic: Traffic
    slots: tuple[Slot, ...]
    waivers: tuple[Waiver, ...]

    def schedule(self, bound: int | Fraction | None = None) -> Schedule:
        """`bound` is one on the schedules that keep every rule, so it is void if one gave way."""
        traffic, waivers = self.traffic, self.waivers
        if not waivers:
            bound = baseline(traffic) if bound is None else bound
            return checked_schedule(traffic, Findings(self.slots, bound))
        eased = replace(admitting_times(traffic, self.slots), mps=None)
        return replace(
            checked_schedule(eased, Findings(self.slots, baseline(eased))),
            status="unknown",
            bound=None,
            unfitted=tuple(dict.fromkeys(waiver.flight for waiver in waivers)),
            obstacles=("mps",) if any(waiver.rule == "mps" for waiver in waivers) else (),
        )


def outcome_of(situation: Situation) -> Outcome:
    """There must be a flight that has landed or is planned. Those that hold are left out."""
    strips = [*situation.landed, *situation.planned]
    queue = sorted(strips, key=lambda strip: strip.place)
    place_of = {strip.number: place for place, strip in enumerate(queue)}
    slots = tuple(Slot(place_of[strip.number], *strip.booked) for strip in strips)
    # A closure until further notice ends behind the last landing, and behind its own beginning.
    end = max([slots[-1].time, situation.now, *(since for _, since in situation.shut)]) + 1
    closures = (*situation.airport.closures, *(Closure(*each, end) for each in situation.shut))
    traffic = replace(
        situation.traffic(strip.flight for strip in queue),
        airport=replace(situation.airport, closures=closures),
        mps=situation.mps,
    )
    shifted = (s._replace(shift=place_of[s.number] - n) for n, s in enumerate(strips))
    return Outcome(traffic, slots, tuple(w for s in shifted for w in situation.waivers(s)))
