"""Holds a schedule to every rule, and tells of each breach."""

import heapq
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ...common.errors import counted
from .rules import RULES, ZEROTH, Rule
from .traffic import Assignment, Traffic


class Breach(NamedTuple):
    """The flight at place `flight` of the queue, on `runway`, breaks the rule of this name.

    `other` is the place of the flight against which it does, ZEROTH, or None. `by` is how much,
    in the rule's unit, and 0 for a rule without one.
    """

    rule: str
    flight: int
    other: int | None
    by: int
    runway: int


def breaches(
    traffic: Traffic, assignments: Sequence[Assignment], *, waived: Collection[str] = ()
) -> Iterator[Breach]:
    """Every breach, in landing order, of the rules that are not `waived`.

    The slots must be in order of time, on the airport's runways, with no flight twice.
    """
    position: dict[int | None, int] = {
        assignment.place: number for number, assignment in enumerate(assignments)
    }

    def of(rule: Rule) -> Iterator[Breach]:
        for assignment, other, by in rule.broken(traffic, assignments):
            yield Breach(rule.name, assignment.place, other, by, assignment.runway)

    def of_flight(breach: Breach) -> int:
        return position[breach.flight]

    rules = [rule for rule in RULES.values() if rule.name not in waived and rule.in_force(traffic)]
    for _, own in groupby(heapq.merge(*map(of, rules), key=of_flight), of_flight):
        yield from sorted(own, key=lambda breach: position.get(breach.other, -1))


def breach_words(traffic: Traffic, breach: Breach, *, amount: bool = True) -> str:
    """As in "QA2 is too close behind QA1, by 20 s"."""
    rule, other = RULES[breach.rule], "the zeroth landing"
    if breach.other is not None and breach.other != ZEROTH:
        other = traffic.queue[breach.other].name
    flight, runway = traffic.queue[breach.flight].name, traffic.airport.name(breach.runway)
    words = rule.words.format(flight=flight, other=other, runway=runway)
    if not (amount and rule.unit):
        return words
    return f"{words}, by {f'{breach.by} s' if rule.unit == 's' else counted(breach.by, rule.unit)}"


def broken_rule(
    traffic: Traffic, assignments: Sequence[Assignment], *, waived: Collection[str] = ()
) -> str | None:
    """What is first wrong with these landings, in this order, as a schedule; None if nothing is."""
    if sorted(assignment.place for assignment in assignments) != list(range(len(traffic.queue))):
        return "not every flight lands exactly once"
    if not {assignment.runway for assignment in assignments} <= set(traffic.airport.runways):
        return "a flight lands on a runway that is not there"
    for leader, follower in pairwise(assignments):
        if follower.time < leader.time:
            return f"{traffic.queue[follower.place].name} is listed after a later landing"
    breach = next(breaches(traffic, assignments, waived=waived), None)
    return breach_words(traffic, breach, amount=False) if breach else None
