"""Completes a schedule whose times the user has stated, so that it can be evaluated.

Missing runways are chosen to cause few conflicts, so that the evaluation does not blame the user
for our choice. A conflict is a landing that is too close to another landing, or on a closed runway.
An order without times is completed by `order_timing.py`.
"""

from collections.abc import Sequence
from typing import NamedTuple

from .fcfs import BlockedTimes, max_blocking_time
from .rules import spacings_of
from .traffic import Assignment, Traffic

# The runway of a flight for which the user has stated none.
UNSTATED = 0
# How many partial choices of runways the beam search keeps.
_BEAM_WIDTH = 24
# How many of the preceding flights are tested for a conflict with each flight.
_LOOK_BACK = 12


def landed_at(traffic: Traffic, stated: Sequence[Assignment]) -> list[Assignment]:
    """Sort landings with known times into landing order, and fill in their UNSTATED runways."""
    assignments = sorted(stated, key=lambda assignment: (assignment.time, assignment.place))
    if any(assignment.runway == UNSTATED for assignment in assignments):
        runways = _choose_runways(traffic, assignments)
        assignments = [
            assignment._replace(runway=runway)
            for assignment, runway in zip(assignments, runways, strict=True)
        ]
    return _order_ties(traffic, assignments)


def _order_ties(traffic: Traffic, assignments: Sequence[Assignment]) -> list[Assignment]:
    """Reorder landings in the same second where the matrix allows them in one order only."""
    ordered: list[Assignment] = []
    for assignment in assignments:
        position = len(ordered)
        for earlier in reversed(range(max(position - _LOOK_BACK, 0), position)):
            other = ordered[earlier]
            if other.time < assignment.time:
                break
            conflicts_behind = _conflicts(traffic, other, assignment).on_same_runway
            conflicts_ahead = _conflicts(traffic, assignment, other).on_same_runway
            if other.runway == assignment.runway and conflicts_behind and not conflicts_ahead:
                position = earlier
        ordered.insert(position, assignment)
    return ordered


class _Conflicts(NamedTuple):
    """Whether two landings would be too close on different runways, and on the same runway."""

    on_different_runways: bool
    on_same_runway: bool


def _conflicts(traffic: Traffic, leader: Assignment, follower: Assignment) -> _Conflicts:
    """Find out which choices of runways would put two landings in conflict."""
    first = traffic.queue[leader.place]
    second = traffic.queue[follower.place]
    interval = follower.time - leader.time
    on_different = False
    on_same = interval < traffic.matrix.gap(first.row, second.row)
    for spacing, seconds in spacings_of(traffic.airport):
        if interval >= seconds:
            continue
        group = spacing.group(first)
        if group and group == spacing.group(second):
            # A rule that applies on any runways is broken either way, and so is ignored.
            applies_on_same = spacing.applies(1, 1)
            applies_on_different = spacing.applies(1, 2)
            on_same |= applies_on_same and not applies_on_different
            on_different |= applies_on_different and not applies_on_same
    return _Conflicts(on_different, on_same)


class _Choice(NamedTuple):
    """A node of the beam search: a choice of runways for the flights so far.

    Attributes:
        conflicts: The number of conflicts that the choice causes.
        recent: The runways of the flights that can still cause a conflict, latest flight first.
        parent: The choice before the latest flight was added; None at the root.
    """

    conflicts: int
    recent: tuple[int, ...]
    parent: "_Choice | None"


def _choose_runways(traffic: Traffic, assignments: Sequence[Assignment]) -> list[int]:
    """Choose a runway for each landing, by a beam search for the fewest conflicts.

    The count of conflicts only guides the search. The checker decides later which rules are broken.
    """
    airport = traffic.airport
    holds = BlockedTimes(traffic)
    longest_block = max_blocking_time(airport, traffic.matrix)
    options = [_runway_options(traffic, holds, assignment) for assignment in assignments]
    runways_are_interchangeable = all(
        len(option) == len(airport.runways) and len(set(option.values())) == 1 for option in options
    )

    beam = [_Choice(0, (), None)]
    for position, assignment in enumerate(assignments):
        leaders = reversed(assignments[max(position - _LOOK_BACK, 0) : position])
        with_leaders = [
            _conflicts(traffic, leader, assignment)
            for leader in leaders
            if assignment.time - leader.time < longest_block
        ]
        children = []
        for choice in beam:
            recent = choice.recent[: len(with_leaders)]
            for runway, added in options[position].items():
                for pair, leader_runway in zip(with_leaders, recent, strict=True):
                    is_same = leader_runway == runway
                    added += pair.on_same_runway if is_same else pair.on_different_runways
                children.append(_Choice(choice.conflicts + added, (runway, *recent), choice))

        # Choices with the same recent runways have the same future, so only the best is kept.
        best_by_pattern: dict[tuple[int, ...], _Choice] = {}
        for child in sorted(children, key=lambda child: child.conflicts):
            pattern = child.recent
            if runways_are_interchangeable:
                # Relabel by first appearance, so that (1, 2, 1) and (2, 1, 2) are one pattern.
                pattern = tuple(map(pattern.index, pattern))
            best_by_pattern.setdefault(pattern, child)
        beam = list(best_by_pattern.values())[:_BEAM_WIDTH]

    runways = []
    choice = beam[0]
    while choice.parent:
        runways.append(choice.recent[0])
        choice = choice.parent
    return runways[::-1]


def _runway_options(
    traffic: Traffic, holds: BlockedTimes, assignment: Assignment
) -> dict[int, int]:
    """Map each runway that a flight may have used to the conflicts that it would have there.

    Only conflicts with closures and zeroth landings count, as no other choice affects them.
    """
    airport = traffic.airport
    flight = traffic.queue[assignment.place]
    time = assignment.time
    if assignment.runway == UNSTATED:
        runways = sorted(flight.runways or airport.runways)
    else:
        runways = [assignment.runway]
    options = {}
    for runway in runways:
        is_blocked = holds.free_from(flight, runway, time) > time
        is_close_to_zeroth = 0 <= time < traffic.matrix.gap(airport.starts[runway - 1], flight.row)
        options[runway] = is_blocked + is_close_to_zeroth
    return options
