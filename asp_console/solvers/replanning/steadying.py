"""Section 7.5: a plan must not change for nothing. This takes back changes that gain nothing."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...model.checker import broken_rule
from ...model.findings import Slot, value_of
from ...model.traffic import Goal, Traffic

# Each try checks a whole plan, so only the changes that come soonest are tried.
_MOST_TRIES = 12


def worth(traffic: Traffic, slots: Sequence[Slot]) -> tuple[int | Fraction, int]:
    """Lower is better. Under LLT, which looks only at the last flight, less delay is a gain too."""
    weighted = sum(traffic.queue[slot.place].passengers * slot.time for slot in slots)
    return value_of(traffic, slots), weighted if traffic.objective is Goal.LLT else 0


def steadied(traffic: Traffic, slots: Sequence[Slot], last: Sequence[Slot]) -> tuple[Slot, ...]:
    """A plan as good as `slots`, and as like `last` or more so."""
    plan, kept = tuple(slots), set(last)
    was = {slot.place: slot for slot in last}
    changed = [slot.place for slot in plan if slot.place in was and slot not in kept]
    for place in changed[:_MOST_TRIES]:
        for other in _with_one_put_back(plan, was[place]):
            if (
                len(kept.intersection(other)) > len(kept.intersection(plan))
                and worth(traffic, other) <= worth(traffic, plan)
                and not broken_rule(traffic, other)
            ):
                plan = other
    return plan


def _with_one_put_back(plan: tuple[Slot, ...], old: Slot) -> Iterator[tuple[Slot, ...]]:
    position, new = next((n, slot) for n, slot in enumerate(plan) if slot.place == old.place)
    alone = (*plan[:position], old, *plan[position + 1 :])
    yield tuple(sorted(alone, key=lambda slot: slot.time))
    # With whichever flight has taken its landing.
    for rival in plan:
        if (rival.runway, rival.time) == (old.runway, old.time):
            traded = {rival.place: old.place, old.place: rival.place}
            yield tuple(slot._replace(place=traded.get(slot.place, slot.place)) for slot in plan)
    # With the two runways exchanged from here on.
    runways = {old.runway: new.runway, new.runway: old.runway}
    rest = (slot._replace(runway=runways.get(slot.runway, slot.runway)) for slot in plan[position:])
    yield (*plan[:position], *rest)
