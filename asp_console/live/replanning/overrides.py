"""The effect of the controller's orders, which override the planner (section 7.5 of the report).

Each order is a function that takes a situation and returns a new one, with the plan updated around
the order. An order that cannot be carried out raises InputError, and the old situation still holds.
`update.py` defines "pinned".
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ...common.errors import InputError
from ...flights.model.airport import FOREVER, Closure
from ...flights.model.checker import breaches, describe_breach
from ...flights.model.fcfs import first_gap
from ...flights.model.traffic import Assignment, Traffic
from ..situation import RunwayTime, Situation, Strip, new_waivers
from .clock import (
    advance_to,
    change_active,
    join_queue,
    leave_queue,
    replan,
    unassigned,
    with_strip,
)
from .first_gap import has_clash
from .update import Planner, is_pinned, pinned_flight, recent_landings, update_of

# How long a go-around takes, unless the order gives a time.
GO_AROUND_SECONDS = 600


def _replan_after_order(before: Situation, after: Situation, planner: Planner) -> Situation:
    """Update the plan of `after`, which is `before` with an order applied to its strips."""
    after = _place_emergencies(after)
    after = _separate_new_neighbours(after)
    after = replan(after, planner, is_override=True)
    old_strips = {strip.number: strip for strip in before.active}

    def with_move_counted(strip: Strip) -> Strip:
        """Count at most one move for the order and its update together."""
        old = old_strips.get(strip.number)
        if not (old and old.runway_time):
            return strip
        has_moved = not strip.runway_time or strip.runway_time.time != old.runway_time.time
        return strip._replace(moves=old.moves + 1 if has_moved else old.moves)

    return change_active(after, with_move_counted)


def add(situation: Situation, strip: Strip, planner: Planner) -> Situation:
    """Add a new flight, whose strip must have the number `situation.strips_made`."""
    return _add_coming(replace(situation, strips_made=situation.strips_made + 1), strip, planner)


def _add_coming(situation: Situation, strip: Strip, planner: Planner) -> Situation:
    """Add the strip to the coming flights, and plan it at once if it is within the look-ahead."""
    coming = sorted((*situation.coming, strip), key=lambda each: each.queue_time)
    return advance_to(replace(situation, coming=tuple(coming)), situation.now, planner)


def remove(situation: Situation, strip: Strip, planner: Planner) -> Situation:
    """Remove a flight from the run."""
    if strip in situation.coming:
        others = tuple(other for other in situation.coming if other != strip)
        return replace(situation, coming=others)
    return _replan_after_order(situation, leave_queue(situation, strip), planner)


def requeue(situation: Situation, strip: Strip, new: Strip, planner: Planner) -> Situation:
    """Replace a strip by `new`, the same flight with other times, at a new place in the queue."""
    if strip in situation.coming:
        return _add_coming(remove(situation, strip, planner), new, planner)
    after = join_queue(leave_queue(situation, strip), [unassigned(new)])
    return _replan_after_order(situation, after, planner)


def go_around(situation: Situation, strip: Strip, seconds: int, planner: Planner) -> Situation:
    """Cancel the flight's landing, and queue the flight again for `seconds` after that time."""
    if strip.flight.operation == "departure":
        raise InputError(f"{strip.callsign} is a departure, so it cannot go around. RETIME it.")
    if not strip.runway_time:
        raise InputError(f"{strip.callsign} is holding, not on its approach. OPEN a runway for it.")
    return_time = strip.runway_time.time + seconds
    flight = strip.flight._replace(earliest=return_time)
    return requeue(situation, strip, strip._replace(flight=flight, queue_time=return_time), planner)


def declare_emergency(situation: Situation, strip: Strip, planner: Planner) -> Situation:
    """Make the flight an emergency, which lands as early as the pinned flights allow."""
    if strip.is_emergency:
        raise InputError(f"{strip.callsign} is an emergency already. RELEASE ends that.")
    emergency = strip._replace(is_emergency=True, is_time_fixed=False, fixed_runway=None)
    return _replan_after_order(situation, with_strip(situation, emergency), planner)


def release(situation: Situation, strip: Strip, planner: Planner) -> Situation:
    """End a FIX or an EMERGENCY, so that the planner may move the flight again."""
    if not (strip.is_time_fixed or strip.fixed_runway or strip.is_emergency):
        if situation.is_frozen(strip):
            advice = "It is frozen, and only FIX, RETIME or GO-AROUND moves it."
        else:
            advice = "The computer plans it already."
        raise InputError(f"{strip.callsign} is neither fixed nor an emergency. {advice}")
    released = strip._replace(is_emergency=False, is_time_fixed=False, fixed_runway=None)
    return _replan_after_order(situation, with_strip(situation, released), planner)


def fix(
    situation: Situation,
    strip: Strip,
    time: int | None,
    runway: int | None,
    planner: Planner,
    format_time: Callable[[int], str],
) -> Situation:
    """Fix the flight's landing time, its runway, or both.

    The order is refused if it clashes with a pinned flight, or if the new plan would exceed MPS
    or a deadline. `format_time` writes the times in those messages.
    """
    if strip.is_emergency:
        raise InputError(
            f"{strip.callsign} is an emergency and lands when it can. RELEASE it first."
        )
    fixed = strip._replace(fixed_runway=runway or strip.fixed_runway)
    _check_runway(situation, fixed)
    if time is None and strip.is_time_fixed:
        time = strip.assigned.time

    if time is not None:
        runway_time = _landing_at(situation, fixed, time, format_time)
        fixed = fixed._replace(runway_time=runway_time, is_time_fixed=True)
    elif not strip.runway_time or strip.runway_time.runway != runway:
        if is_pinned(situation, strip):
            # A frozen flight changes runway with the least loss of time.
            runway_time_there = _earliest_landing(situation, fixed, strip.assigned.time)
            fixed = fixed._replace(runway_time=runway_time_there)
        else:
            fixed = fixed._replace(runway_time=None)

    after = _replan_after_order(situation, with_strip(situation, fixed), planner)
    if strip.runway_time and any(other.number == strip.number for other in after.holding):
        raise InputError(f"{strip.callsign} would not land there before it closes. OPEN it first.")
    _refuse_new_waivers(situation, after)
    return after


def _check_runway(situation: Situation, strip: Strip) -> None:
    """Raise InputError if the flight may not use its fixed runway, or has no open runway."""
    name_of = situation.airport.name
    allowed = strip.flight.runways
    if strip.fixed_runway and allowed and strip.fixed_runway not in allowed:
        raise InputError(
            f"{strip.callsign} may not use runway {name_of(strip.fixed_runway)}. "
            f"Give {' or '.join(map(name_of, sorted(allowed)))}."
        )
    if not situation.runways_for(strip):
        closed = f"Runway {name_of(strip.fixed_runway)}" if strip.fixed_runway else "Its runway"
        raise InputError(f"{closed} is closed until further notice. OPEN it first.")


def _landing_at(
    situation: Situation, strip: Strip, time: int, format_time: Callable[[int], str]
) -> RunwayTime:
    """Find a runway that is clear of pinned flights at `time`, trying the present runway first.

    Raises InputError, with the next free time, if there is no such runway.
    """
    if time <= situation.now:
        raise InputError(f"It is {format_time(situation.now)} already. Give a later time.")
    if time < strip.flight.earliest:
        raise InputError(
            f"{strip.callsign} cannot be there before {format_time(strip.flight.earliest)}. "
            "Give a later time, or RETIME it."
        )
    present = strip.runway_time.runway if strip.runway_time else None
    runways = sorted(situation.runways_for(strip), key=lambda runway: (runway != present, runway))
    candidates = [RunwayTime(runway, time) for runway in runways]
    for candidate in candidates:
        is_pinned_there = candidate == strip.runway_time and is_pinned(situation, strip)
        if is_pinned_there or not _clash(situation, strip, candidate):
            return candidate

    if next_free := _earliest_landing(situation, strip, time):
        remedy = f"The next free time is {format_time(next_free.time)}"
    else:
        remedy = "No later time is free"
    cause = _clash(situation, strip, candidates[0])
    raise InputError(f"At {format_time(time)}, {cause}. {remedy}.")


def _refuse_new_waivers(before: Situation, after: Situation) -> None:
    """Raise InputError if a FIX makes a flight exceed MPS or its deadline by more than before."""
    waivers = new_waivers(before, after)
    if not waivers:
        return
    strip, waiver = waivers[0]
    if waiver.rule == "mps":
        breach = f"{strip.callsign} would shift by {abs(strip.shift)}, and MPS is {after.mps}"
    else:
        breach = f"{strip.callsign} would miss its deadline by {waiver.excess} s"
    verdict = "No plan with it keeps" if strip.is_forced else "No plan was found with it that keeps"
    raise InputError(
        f"{verdict} every rule. In the nearest one found, {breach}. Fix another time or runway."
    )


def _pinned_strips(situation: Situation, excluding: Strip | None = None) -> list[Strip]:
    """Return the recent landings and the pinned active flights, in landing order."""
    active = [
        strip
        for strip in situation.active
        if is_pinned(situation, strip) and not (excluding and strip.number == excluding.number)
    ]
    return [*recent_landings(situation), *active]


def _assignments(strips: Iterable[Strip]) -> list[Assignment]:
    """Return the landings of these flights, for a problem that lists them in the same order."""
    return [Assignment(place, *strip.assigned) for place, strip in enumerate(strips)]


def _problem_with_pinned(situation: Situation, strip: Strip) -> tuple[Traffic, list[Assignment]]:
    """Return a problem of the other pinned flights followed by this flight, and their landings.

    This flight has no deadline in the problem, and no landing yet.
    """
    pinned = _pinned_strips(situation, excluding=strip)
    flight = strip.flight._replace(latest=None, runways=situation.runways_for(strip))
    return situation.traffic([*map(pinned_flight, pinned), flight]), _assignments(pinned)


def _earliest_landing(situation: Situation, strip: Strip, not_before: int) -> RunwayTime | None:
    """Find the flight's first gap among the pinned flights, ignoring all free flights.

    Returns None if the flight's runways close for good before there is a gap.
    """
    traffic, assignments = _problem_with_pinned(situation, strip)
    place = len(assignments)
    _, runway, time = first_gap(traffic, assignments, place, max(not_before, situation.now + 1))
    return RunwayTime(runway, time) if time < FOREVER else None


def _clash(situation: Situation, strip: Strip, runway_time: RunwayTime) -> str | None:
    """Describe a rule that this landing breaks, given the pinned flights, or return None."""
    traffic, assignments = _problem_with_pinned(situation, strip)
    proposed = Assignment(len(assignments), *runway_time)
    plan = sorted([*assignments, proposed], key=lambda assignment: assignment.time)
    for breach in breaches(traffic, plan):
        if proposed.place in (breach.flight, breach.other):
            return describe_breach(traffic, breach, amount=False)
    return None


def _place_emergencies(situation: Situation) -> Situation:
    """Give each emergency its first gap, which may be in the frozen period.

    An emergency that already has a valid landing only ever moves to an earlier one.
    """
    for strip in situation.active:
        if not (strip.is_emergency and situation.runways_for(strip)):
            continue
        earliest = _earliest_landing(situation, strip, situation.now)
        if earliest is None:
            continue
        has_valid_landing = strip.runway_time and not _clash(situation, strip, strip.runway_time)
        if not has_valid_landing or earliest.time < strip.assigned.time:
            situation = with_strip(situation, strip._replace(runway_time=earliest))
    return situation


def _separate_new_neighbours(situation: Situation) -> Situation:
    """Under --neighbours, delay each pinned flight that is now too close to its leader.

    When a flight leaves the plan, the flights before and after it become neighbours, and only then
    does the separation between those two apply.
    """
    while situation.neighbours_only and situation.planned:
        pinned = _pinned_strips(situation)
        traffic = situation.traffic(map(pinned_flight, pinned))
        breach = next(breaches(traffic, _assignments(pinned)), None)
        # A free flight may still land between the two, and then the plan as a whole is valid.
        if not (breach and has_clash(update_of(situation, is_override=True))):
            break
        follower = pinned[breach.flight]
        later = _earliest_landing(situation, follower, follower.assigned.time + 1)
        situation = with_strip(situation, unassigned(follower)._replace(runway_time=later))
    return situation


def with_closures(situation: Situation, closures: Iterable[Closure], planner: Planner) -> Situation:
    """Replace the airport's closures. A landing within a closure is lost, even a pinned one."""
    airport = replace(situation.airport, closures=tuple(closures))

    def cleared(strip: Strip) -> Strip:
        if not strip.runway_time:
            return strip
        runway, time = strip.runway_time
        if any(first <= time < end for first, end in airport.closed_spans(runway)):
            return unassigned(strip)._replace(fixed_runway=None)
        return strip

    after = change_active(replace(situation, airport=airport), cleared)
    return _replan_after_order(situation, after, planner)


def close(situation: Situation, closure: Closure, planner: Planner) -> Situation:
    """Add a closure of one runway or of all. It starts no earlier than now."""
    first = max(closure.first, situation.first_free_second)
    if closure.end <= first:
        raise InputError("That closure would be over by now. Give a later end.")
    runways = _one_or_all_runways(situation, closure.runway)
    if closure.end >= FOREVER:
        runways = sorted(set(runways) - situation.closed_for_good(first))
    if not runways:
        raise InputError("That is closed until further notice already. OPEN ends the closure.")
    added = (Closure(runway, first, closure.end) for runway in runways)
    return with_closures(situation, (*situation.airport.closures, *added), planner)


def reopen(situation: Situation, runway: int | None, planner: Planner) -> Situation:
    """End the closures in force on one runway or on all. If none is, cancel the future ones."""
    now = situation.now
    runways = _one_or_all_runways(situation, runway)
    closures = list(per_runway(situation.airport.closures, situation.airport.runways))
    unfinished = [
        closure for closure in closures if closure.runway in runways and closure.end > now
    ]
    in_force = [closure for closure in unfinished if closure.first <= situation.first_free_second]
    lifted = in_force or unfinished
    if not lifted:
        raise InputError("There is no closure to end. CLOSE makes one.")
    kept = [closure for closure in closures if closure not in lifted]
    # The part of a closure that has passed stays, because the baselines of DEBRIEF must face it.
    elapsed = [closure._replace(end=now) for closure in lifted if closure.first < now]
    return with_closures(situation, [*kept, *elapsed], planner)


def _one_or_all_runways(situation: Situation, runway: int | None) -> list[int]:
    return [runway] if runway else list(situation.airport.runways)


def per_runway(closures: Iterable[Closure], runways: range) -> Iterator[Closure]:
    """Yield the closures, with each closure of the whole airport split into one per runway."""
    for closure in closures:
        for runway in [closure.runway] if closure.runway else runways:
            yield closure._replace(runway=runway)
