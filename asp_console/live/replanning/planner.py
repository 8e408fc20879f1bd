"""Finds an update's plan. If none keeps every rule, MPS gives way first, and then deadlines.

Only if the runways are shut too soon even so are flights left to hold.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from ...common.progress import watcher
from ...flights.model.checker import breaches, broken_rule
from ...flights.model.flight import Movement
from ...flights.model.rules import RULES
from ...flights.model.stopping import WorkLimit
from ...flights.model.traffic import Findings, Goal, Slot, Traffic, value_of
from ...flights.scheduler.search import find_schedule
from ...flights.scheduler.tuning import TUNING
from .first_gap import completed, continued, in_queue_order, too_late
from .update import (
    Revision,
    Update,
    admitting_positions,
    admitting_times,
    among,
    put_back,
    with_stand_ins,
)

# The work of one search. A long ladder gets enough for a first pass over all its flights.
_WORK, _WORK_PER_FLIGHT = 55_000, 1_000
# An update wants a plan, not a bound, so its first beam is as wide as that work allows. A beam's
# work grows with its width, and with the square of the flights times the runways.
_BEAM_ROOM, _WIDEST_FIRST_BEAM = 640_000, 512
# When rules give way: the further places that are tried, and how many waivers are then contested.
_EXTRA_PLACES, _MOST_CONTESTED = (1, 2, 4), 4

# Looks for the best schedule, beginning with the one given.
Search = Callable[[Traffic, tuple[Slot, ...]], Findings]


def revise(update: Update) -> Revision:
    """The search takes a step for each flight, so it is spared those that are settled."""
    settled = update.settled
    places = sorted(set(range(len(update.strips))) - {slot.place for slot in settled})
    slots, is_forced = _behind_the_landed(update.only(places))
    return Revision(settled + put_back(places, slots), is_forced)


def _behind_the_landed(update: Update) -> Revision:
    start = continued(update)
    revision = (_revised if len(start) == len(update.strips) else _squeezed)(update, start)
    down = update.last[: update.landed]
    if revision.slots[: len(down)] == down or not update.fault(revision.slots):
        return revision
    # Separations of 0 have let it change the order, within one second, of flights that are down.
    traffic, count = update.lenient, len(update.strips)
    positions = list(traffic.positions or [(0, count - 1)] * count)
    for position, slot in enumerate(down):
        positions[slot.place] = position, position
    slots = _best(replace(traffic, positions=tuple(positions)), start).slots
    return Revision(slots or start, is_forced=False)


def _squeezed(update: Update, start: tuple[Slot, ...]) -> Revision:
    """`start` lacks flights whose runways are shut too soon. They hold unless all can be fitted."""
    found = _search(update.loose, start)
    if found.slots:
        return _revised(update, found.slots)
    places = sorted(slot.place for slot in start)
    slots, is_forced = _revised(update.only(places), among(places, start)) if start else ((), True)
    return Revision(put_back(places, slots), is_forced and found.bound is None)


def _revised(update: Update, start: tuple[Slot, ...]) -> Revision:
    # Only the controller can make room for a rule that has given way.
    may_be_restored = update.is_override and update.strict != update.lenient
    is_forced = True
    for traffic in (update.strict, update.lenient) if may_be_restored else (update.lenient,):
        found = _best(traffic, start, update.stand_ins)
        if found.slots:
            return Revision(_least_changed(traffic, found.slots, update.last), is_forced)
        is_forced = found.bound is None
    slots = _contested(update.lenient, _yielding(update, start))
    slots = _least_changed(_admitting(update.lenient, slots), slots, update.last)
    return Revision(slots, is_forced)


def must_give_way(update: Update) -> bool:
    """Whether it is proved that no plan keeps every rule."""
    return _best(update.strict, continued(update)).bound is None


def _best(
    traffic: Traffic, start: Sequence[Slot], stand_ins: tuple[Movement, ...] = ()
) -> Findings:
    """It stays with `start` unless the known flights gain, or that breaks a rule."""
    longer = with_stand_ins(traffic, stand_ins)
    found = _search(longer, completed(longer, start))
    if stand_ins and not found.slots and stand_ins[0].runways <= traffic.airport.shut_from.keys():
        # It may be the stand-ins that found no runway.
        return _best(traffic, start)
    found = found._replace(slots=found.slots[: len(traffic.queue)])
    if found.slots == start:
        return found
    is_gain = found.slots and start and _worth(traffic, found.slots) < _worth(traffic, start)
    return found if is_gain or broken_rule(traffic, start) else found._replace(slots=tuple(start))


def _search(traffic: Traffic, start: Sequence[Slot]) -> Findings:
    stop = WorkLimit(max(_WORK, _WORK_PER_FLIGHT * len(traffic.queue)))
    width = _BEAM_ROOM // (len(traffic.queue) * len(traffic.airport.runways)) ** 2
    width = max(min(width, _WIDEST_FIRST_BEAM), TUNING.first_width)
    # The last plan is a better start than the quick rule would give.
    tuning = TUNING._replace(first_width=width, thrifts=())
    whole = start if len(start) == len(traffic.queue) else ()
    # The progress of one small search says nothing about the whole run.
    token = watcher.set(None)
    try:
        return find_schedule(traffic, stop, whole, names_conflict=False, tuning=tuning)
    finally:
        watcher.reset(token)


def _admitting(traffic: Traffic, slots: Sequence[Slot]) -> Traffic:
    return admitting_positions(admitting_times(traffic, slots), slots)


def _yielding(update: Update, start: tuple[Slot, ...]) -> tuple[Slot, ...]:
    """A plan in which little gives way. It need not be the least."""
    traffic, queued, soonest = update.lenient, in_queue_order(update), too_late(update)
    if len(queued) < len(start) or update.fault(queued):
        queued = start
    lost = {slot.place for slot in soonest}
    # First only what the pinned flights force. One that is late anyway lands as soon as it can,
    # or if that is no plan, no later than in its turn.
    eased = traffic
    for late in (soonest, [slot for slot in queued if slot.place in lost]):
        tried, eased = eased, admitting_positions(admitting_times(traffic, late), queued)
        if eased != tried and (slots := _best(eased, queued).slots):
            return slots
    if eased.positions and (free := _best(replace(eased, positions=None), start).slots):
        for extra in _EXTRA_PLACES:
            wider = tuple((first - extra, last + extra) for first, last in eased.positions)
            if slots := _best(replace(eased, positions=wider), free).slots:
                return slots
        return free
    # Of the two plans in hand, the one in which fewer rules give way is improved.
    plan = min(start, queued, key=lambda slots: len(list(_waived(traffic, slots))))
    return _best(_admitting(traffic, plan), plan).slots


def _contested(traffic: Traffic, slots: tuple[Slot, ...]) -> tuple[Slot, ...]:
    """Tries to put waived rules back in force, one at a time."""
    failures = 0
    for _ in range(_MOST_CONTESTED):
        waived = list(islice(_waived(traffic, slots), failures + 2))
        # It is known that not all can be restored, so a last one is not tried.
        if len(waived) < 2 or failures == len(waived):
            break
        restored = _restored(traffic, _admitting(traffic, slots), *waived[failures])
        if better := _search(restored, slots).slots:
            slots = better
        else:
            failures += 1
    return slots


def _waived(traffic: Traffic, slots: Sequence[Slot]) -> Iterator[tuple[str, int]]:
    """(rule, place) for each rule that gives way in this plan, the deadlines first."""
    for rule in ("deadline", "mps"):
        for breach in breaches(traffic, slots, waived=RULES.keys() - {rule}):
            yield rule, breach.flight


def _restored(strict: Traffic, eased: Traffic, rule: str, place: int) -> Traffic:
    if rule == "deadline":
        queue = list(eased.queue)
        queue[place] = strict.queue[place]
        return replace(eased, queue=tuple(queue))
    positions = list(eased.positions or ())
    positions[place] = (strict.positions or ())[place]
    return replace(eased, positions=tuple(positions))


# Each try checks a whole plan, so only the changes that come soonest are tried.
_MOST_TRIES = 12


def _worth(traffic: Traffic, slots: Sequence[Slot]) -> tuple[int | Fraction, int]:
    """Lower is better. Under LLT, which looks only at the last flight, less delay is a gain too."""
    weighted = sum(traffic.queue[slot.place].passengers * slot.time for slot in slots)
    return value_of(traffic, slots), weighted if traffic.objective is Goal.LLT else 0


def _least_changed(
    traffic: Traffic, slots: Sequence[Slot], last: Sequence[Slot]
) -> tuple[Slot, ...]:
    """A plan as good as `slots`, and as like `last` or more so."""
    plan, kept = tuple(slots), set(last)
    was = {slot.place: slot for slot in last}
    changed = [slot.place for slot in plan if slot.place in was and slot not in kept]
    for place in changed[:_MOST_TRIES]:
        for other in _with_one_put_back(plan, was[place]):
            if (
                len(kept.intersection(other)) > len(kept.intersection(plan))
                and _worth(traffic, other) <= _worth(traffic, plan)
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
