"""A schedule of the user's own: from what they stated to a time and a runway for each flight."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...common.errors import InputError, quote
from .fcfs import Holds, fcfs_schedule, reach
from .rules import spacings_of
from .traffic import Assignment, Traffic

# The runway of a flight for which the user has stated none.
UNSTATED = 0
# In choosing runways: how many choices are kept, and how many flights back they may clash.
_MOST_CHOICES, _MOST_NEAR = 24, 12


def landed_in_order(
    traffic: Traffic, places: Sequence[int], runways: Sequence[int]
) -> list[Assignment]:
    """Each flight lands as soon as the rules allow, but not before the one listed above it."""
    flights = (traffic.queue[place] for place in places)
    queue = tuple(
        flight._replace(eta=flight.earliest, runways=frozenset([on]) if on else flight.runways)
        for flight, on in zip(flights, runways, strict=True)
    )
    assignments = fcfs_schedule(replace(traffic, queue=queue), in_turn=True)
    if stranded := set(range(len(queue))) - {assignment.place for assignment in assignments}:
        raise InputError(
            f"In this order {quote(queue[min(stranded)].name)} comes after its runways have closed "
            "for good. Move its row up, or change --closed."
        )
    return [assignment._replace(place=places[assignment.place]) for assignment in assignments]


def landed_at(traffic: Traffic, stated: Sequence[Assignment]) -> list[Assignment]:
    """In landing order. What the user has left open is settled so as to break few rules."""
    assignments = sorted(stated, key=lambda assignment: (assignment.time, assignment.place))
    if any(assignment.runway == UNSTATED for assignment in assignments):
        runways = _fitting_runways(traffic, assignments)
        assignments = [
            assignment._replace(runway=on)
            for assignment, on in zip(assignments, runways, strict=True)
        ]
    ordered: list[Assignment] = []
    for assignment in assignments:
        place = len(ordered)
        for ahead in reversed(range(max(place - _MOST_NEAR, 0), place)):
            leader = ordered[ahead]
            if leader.time < assignment.time:
                break
            # A matrix may let two flights land in the same second in one order only.
            behind, before = (
                _clashes(traffic, leader, assignment),
                _clashes(traffic, assignment, leader),
            )
            if leader.runway == assignment.runway and behind.on_one and not before.on_one:
                place = ahead
        ordered.insert(place, assignment)
    return ordered


class _Clashes(NamedTuple):
    """Whether two flights are too close if they use two runways, and if they use one."""

    on_two: bool
    on_one: bool


def _clashes(traffic: Traffic, leader: Assignment, follower: Assignment) -> _Clashes:
    first, second = traffic.queue[leader.place], traffic.queue[follower.place]
    apart = follower.time - leader.time
    on_two, on_one = False, apart < traffic.matrix.gap(first.row, second.row)
    for (group, parts, _), seconds in spacings_of(traffic.airport):
        if apart < seconds and group(first) and group(first) == group(second):
            # A rule that binds them wherever they land has no say in the choice.
            binds_on_one, binds_on_two = parts(1, 1), parts(1, 2)
            on_one |= binds_on_one and not binds_on_two
            on_two |= binds_on_two and not binds_on_one
    return _Clashes(on_two, on_one)


class _Choice(NamedTuple):
    """Runways for the flights so far. `recent` has those that still matter, the latest first."""

    clashes: int
    recent: tuple[int, ...]
    before: "_Choice | None"


def _fitting_runways(traffic: Traffic, assignments: Sequence[Assignment]) -> list[int]:
    """A beam search for the fewest clashes. The checker, not this, then says what is broken."""
    airport, holds = traffic.airport, Holds(traffic)
    furthest = reach(airport, traffic.matrix)
    options = [_clashes_alone(traffic, holds, assignment) for assignment in assignments]
    are_alike = all(len(x) == len(airport.runways) and len({*x.values()}) == 1 for x in options)
    choices = [_Choice(0, (), None)]
    for number, (assignment, alone) in enumerate(zip(assignments, options, strict=True)):
        ahead = reversed(assignments[max(number - _MOST_NEAR, 0) : number])
        near = [
            _clashes(traffic, x, assignment) for x in ahead if assignment.time - x.time < furthest
        ]
        longer = []
        for choice in choices:
            recent = choice.recent[: len(near)]
            for runway, count in alone.items():
                count += sum(pair[on == runway] for pair, on in zip(near, recent, strict=True))
                longer.append(_Choice(choice.clashes + count, (runway, *recent), choice))
        kept: dict[tuple[int, ...], _Choice] = {}
        for each in sorted(longer, key=lambda each: each.clashes):
            pattern = tuple(map(each.recent.index, each.recent)) if are_alike else each.recent
            kept.setdefault(pattern, each)
        choices = list(kept.values())[:_MOST_CHOICES]
    runways, last = [], choices[0]
    while last.before:
        runways.append(last.recent[0])
        last = last.before
    return runways[::-1]


def _clashes_alone(traffic: Traffic, holds: Holds, assignment: Assignment) -> dict[int, int]:
    """For each runway that it may have used: with a closure, and with the zeroth landing."""
    airport, flight = traffic.airport, traffic.queue[assignment.place]
    return {
        runway: (holds.free_from(flight, runway, assignment.time) > assignment.time)
        + (0 <= assignment.time < traffic.matrix.gap(airport.starts[runway - 1], flight.row))
        for runway in (
            [assignment.runway] if assignment.runway else sorted(flight.runways or airport.runways)
        )
    }
