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
from ...flights.model.traffic import Assignment, Goal, SearchResult, Traffic, value_of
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
Search = Callable[[Traffic, tuple[Assignment, ...]], SearchResult]


def revise(update: Update) -> Revision:
    """The search takes a step for each flight, so it is spared those that are settled."""
    settled = update.settled
    places = sorted(set(range(len(update.strips))) - {assignment.place for assignment in settled})
    assignments, is_forced = _behind_the_landed(update.only(places))
    return Revision(settled + put_back(places, assignments), is_forced)


def _behind_the_landed(update: Update) -> Revision:
    start = continued(update)
    revision = (_revised if len(start) == len(update.strips) else _squeezed)(update, start)
    down = update.last[: update.landed]
    if revision.assignments[: len(down)] == down or not update.fault(revision.assignments):
        return revision
    # Separations of 0 have let it change the order, within one second, of flights that are down.
    traffic, count = update.lenient, len(update.strips)
    positions = list(traffic.positions or [(0, count - 1)] * count)
    for position, assignment in enumerate(down):
        positions[assignment.place] = position, position
    assignments = _best(replace(traffic, positions=tuple(positions)), start).assignments
    return Revision(assignments or start, is_forced=False)


def _squeezed(update: Update, start: tuple[Assignment, ...]) -> Revision:
    """`start` lacks flights whose runways are shut too soon. They hold unless all can be fitted."""
    found = _search(update.loose, start)
    if found.assignments:
        return _revised(update, found.assignments)
    places = sorted(assignment.place for assignment in start)
    assignments, is_forced = (
        _revised(update.only(places), among(places, start)) if start else ((), True)
    )
    return Revision(put_back(places, assignments), is_forced and found.bound is None)


def _revised(update: Update, start: tuple[Assignment, ...]) -> Revision:
    # Only the controller can make room for a rule that has given way.
    may_be_restored = update.is_override and update.strict != update.lenient
    is_forced = True
    for traffic in (update.strict, update.lenient) if may_be_restored else (update.lenient,):
        found = _best(traffic, start, update.stand_ins)
        if found.assignments:
            return Revision(_least_changed(traffic, found.assignments, update.last), is_forced)
        is_forced = found.bound is None
    assignments = _contested(update.lenient, _yielding(update, start))
    assignments = _least_changed(_admitting(update.lenient, assignments), assignments, update.last)
    return Revision(assignments, is_forced)


def must_give_way(update: Update) -> bool:
    """Whether it is proved that no plan keeps every rule."""
    return _best(update.strict, continued(update)).bound is None


def _best(
    traffic: Traffic, start: Sequence[Assignment], stand_ins: tuple[Movement, ...] = ()
) -> SearchResult:
    """It stays with `start` unless the known flights gain, or that breaks a rule."""
    longer = with_stand_ins(traffic, stand_ins)
    found = _search(longer, completed(longer, start))
    if (
        stand_ins
        and not found.assignments
        and stand_ins[0].runways <= traffic.airport.shut_from.keys()
    ):
        # It may be the stand-ins that found no runway.
        return _best(traffic, start)
    found = found._replace(assignments=found.assignments[: len(traffic.queue)])
    if found.assignments == start:
        return found
    is_gain = (
        found.assignments and start and _worth(traffic, found.assignments) < _worth(traffic, start)
    )
    return (
        found
        if is_gain or broken_rule(traffic, start)
        else found._replace(assignments=tuple(start))
    )


def _search(traffic: Traffic, start: Sequence[Assignment]) -> SearchResult:
    stop = WorkLimit(max(_WORK, _WORK_PER_FLIGHT * len(traffic.queue)))
    width = _BEAM_ROOM // (len(traffic.queue) * len(traffic.airport.runways)) ** 2
    width = max(min(width, _WIDEST_FIRST_BEAM), TUNING.first_width)
    # The last plan is a better start than the quick rule would give.
    tuning = TUNING._replace(first_width=width, greedy_weights=())
    whole = start if len(start) == len(traffic.queue) else ()
    # The progress of one small search says nothing about the whole run.
    token = watcher.set(None)
    try:
        return find_schedule(traffic, stop, whole, names_conflict=False, tuning=tuning)
    finally:
        watcher.reset(token)


def _admitting(traffic: Traffic, assignments: Sequence[Assignment]) -> Traffic:
    return admitting_positions(admitting_times(traffic, assignments), assignments)


def _yielding(update: Update, start: tuple[Assignment, ...]) -> tuple[Assignment, ...]:
    """A plan in which little gives way. It need not be the least."""
    traffic, queued, soonest = update.lenient, in_queue_order(update), too_late(update)
    if len(queued) < len(start) or update.fault(queued):
        queued = start
    lost = {assignment.place for assignment in soonest}
    # First only what the pinned flights force. One that is late anyway lands as soon as it can,
    # or if that is no plan, no later than in its turn.
    eased = traffic
    for late in (soonest, [assignment for assignment in queued if assignment.place in lost]):
        tried, eased = eased, admitting_positions(admitting_times(traffic, late), queued)
        if eased != tried and (assignments := _best(eased, queued).assignments):
            return assignments
    if eased.positions and (free := _best(replace(eased, positions=None), start).assignments):
        for extra in _EXTRA_PLACES:
            wider = tuple((first - extra, last + extra) for first, last in eased.positions)
            if assignments := _best(replace(eased, positions=wider), free).assignments:
                return assignments
        return free
    # Of the two plans in hand, the one in which fewer rules give way is improved.
    plan = min(start, queued, key=lambda assignments: len(list(_waived(traffic, assignments))))
    return _best(_admitting(traffic, plan), plan).assignments


def _contested(traffic: Traffic, assignments: tuple[Assignment, ...]) -> tuple[Assignment, ...]:
    """Tries to put waived rules back in force, one at a time."""
    failures = 0
    for _ in range(_MOST_CONTESTED):
        waived = list(islice(_waived(traffic, assignments), failures + 2))
        # It is known that not all can be restored, so a last one is not tried.
        if len(waived) < 2 or failures == len(waived):
            break
        restored = _restored(traffic, _admitting(traffic, assignments), *waived[failures])
        if better := _search(restored, assignments).assignments:
            assignments = better
        else:
            failures += 1
    return assignments


def _waived(traffic: Traffic, assignments: Sequence[Assignment]) -> Iterator[tuple[str, int]]:
    """(rule, place) for each rule that gives way in this plan, the deadlines first."""
    for rule in ("deadline", "mps"):
        for breach in breaches(traffic, assignments, waived=RULES.keys() - {rule}):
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


def _worth(traffic: Traffic, assignments: Sequence[Assignment]) -> tuple[int | Fraction, int]:
    """Lower is better. Under LLT, which looks only at the last flight, less delay is a gain too."""
    weighted = sum(
        traffic.queue[assignment.place].passengers * assignment.time for assignment in assignments
    )
    return value_of(traffic, assignments), weighted if traffic.objective is Goal.LLT else 0


def _least_changed(
    traffic: Traffic, assignments: Sequence[Assignment], last: Sequence[Assignment]
) -> tuple[Assignment, ...]:
    """A plan as good as `assignments`, and as like `last` or more so."""
    plan, kept = tuple(assignments), set(last)
    was = {assignment.place: assignment for assignment in last}
    changed = [
        assignment.place
        for assignment in plan
        if assignment.place in was and assignment not in kept
    ]
    for place in changed[:_MOST_TRIES]:
        for other in _with_one_put_back(plan, was[place]):
            if (
                len(kept.intersection(other)) > len(kept.intersection(plan))
                and _worth(traffic, other) <= _worth(traffic, plan)
                and not broken_rule(traffic, other)
            ):
                plan = other
    return plan


def _with_one_put_back(
    plan: tuple[Assignment, ...], old: Assignment
) -> Iterator[tuple[Assignment, ...]]:
    position, new = next(
        (n, assignment) for n, assignment in enumerate(plan) if assignment.place == old.place
    )
    alone = (*plan[:position], old, *plan[position + 1 :])
    yield tuple(sorted(alone, key=lambda assignment: assignment.time))
    # With whichever flight has taken its landing.
    for rival in plan:
        if (rival.runway, rival.time) == (old.runway, old.time):
            traded = {rival.place: old.place, old.place: rival.place}
            yield tuple(
                assignment._replace(place=traded.get(assignment.place, assignment.place))
                for assignment in plan
            )
    # With the two runways exchanged from here on.
    runways = {old.runway: new.runway, new.runway: old.runway}
    rest = (
        assignment._replace(runway=runways.get(assignment.runway, assignment.runway))
        for assignment in plan[position:]
    )
    yield (*plan[:position], *rest)
