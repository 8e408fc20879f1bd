"""The checker: tests a schedule against every rule of `rules.py`.

A breach is one violation of one rule by one flight. The checker shares no code with the scheduler,
and every schedule passes through it before a user sees it.
"""

import heapq
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ...common.errors import counted
from .rules import RULES, ZEROTH, Rule
from .traffic import Assignment, Traffic


class Breach(NamedTuple):
    """One violation of a rule.

    Attributes:
        rule: The rule's name, a key of RULES.
        flight: The place in the queue of the flight that breaks the rule.
        other: For a rule about two flights, the other flight's place, or ZEROTH for a zeroth
            landing. None for a rule about one flight.
        by: The size of the violation in the rule's unit, or 0 if the rule has no unit.
        runway: The runway that the flight uses.
    """

    rule: str
    flight: int
    other: int | None
    by: int
    runway: int


def breaches(
    traffic: Traffic,
    assignments: Sequence[Assignment],
    *,
    waived: Collection[str] = (),
    worst_only: bool = False,
) -> Iterator[Breach]:
    """Yield every breach in landing order, skipping the rules named in `waived`.

    The assignments must be in order of time, use only the airport's runways, and hold no flight
    twice. Breaches are found lazily, so a caller that needs only the first pays for no more.
    With `worst_only`, a flight has at most one breach of each rule, its largest.
    """
    position: dict[int | None, int] = {
        assignment.place: number for number, assignment in enumerate(assignments)
    }

    def breaches_of(rule: Rule) -> Iterator[Breach]:
        check = rule.worst if worst_only and rule.worst else rule.broken
        for assignment, other, by in check(traffic, assignments):
            yield Breach(rule.name, assignment.place, other, by, assignment.runway)

    def flight_position(breach: Breach) -> int:
        return position[breach.flight]

    def other_position(breach: Breach) -> int:
        return position.get(breach.other, -1)

    rules = [rule for rule in RULES.values() if rule.name not in waived and rule.in_force(traffic)]
    in_landing_order = heapq.merge(*map(breaches_of, rules), key=flight_position)
    for _, flight_breaches in groupby(in_landing_order, flight_position):
        yield from sorted(flight_breaches, key=other_position)


def describe_breach(traffic: Traffic, breach: Breach, *, amount: bool = True) -> str:
    """Describe a breach, as in "QA2 is too close behind QA1, by 20 s".

    With `amount` false, the size of the violation is left out.
    """
    rule = RULES[breach.rule]
    if breach.other is None or breach.other == ZEROTH:
        other = "the zeroth landing"
    else:
        other = traffic.queue[breach.other].name
    description = rule.words.format(
        flight=traffic.queue[breach.flight].name,
        other=other,
        runway=traffic.airport.name(breach.runway),
    )
    if not (amount and rule.unit):
        return description
    size = f"{breach.by} s" if rule.unit == "s" else counted(breach.by, rule.unit)
    return f"{description}, by {size}"


def broken_rule(
    traffic: Traffic, assignments: Sequence[Assignment], *, waived: Collection[str] = ()
) -> str | None:
    """Describe the first thing wrong with a schedule, or return None if it is valid.

    Unlike `breaches`, this function assumes nothing about the assignments.
    """
    if sorted(assignment.place for assignment in assignments) != list(range(len(traffic.queue))):
        return "not every flight lands exactly once"
    if not {assignment.runway for assignment in assignments} <= set(traffic.airport.runways):
        return "a flight lands on a runway that is not there"
    for leader, follower in pairwise(assignments):
        if follower.time < leader.time:
            return f"{traffic.queue[follower.place].name} is listed after a later landing"
    breach = next(breaches(traffic, assignments, waived=waived), None)
    return describe_breach(traffic, breach, amount=False) if breach else None
