"""Narrows "no schedule exists" down to a few flights, and the rules that stand in their way."""

from collections.abc import Iterator
from dataclasses import replace

from ..model.rules import RULES, obstacles_of
from ..model.traffic import Goal, SearchResult, Traffic
from .beam_search import Tick
from .decomposition import root_subproblem
from .scaling import stranded


def conflicts(traffic: Traffic, tick: Tick) -> Iterator[SearchResult]:
    """Ever smaller conflicts. `traffic` must be known to have no schedule."""
    # Labels that carry no delay dominate far more of their rivals.
    traffic = replace(traffic, objective=Goal.LLT)
    first, end = 0, len(traffic.queue)
    due = [place for place, flight in enumerate(traffic.queue) if flight.latest is not None]

    def part(first: int, end: int, places: list[int]) -> Traffic:
        kept = set(places)
        queue = tuple(
            flight if place in kept else flight._replace(latest=None)
            for place, flight in enumerate(traffic.queue[first:end], first)
        )
        return replace(traffic, queue=queue)

    def is_infeasible(easier: Traffic) -> bool:
        # Only the deadlines that are left count, and they have the maximum delay in them.
        subproblem, _ = root_subproblem(replace(easier, max_delay=None))
        subproblem.solve(tick, enough=subproblem.instance.never)
        return subproblem.is_infeasible

    def found(rest: Traffic) -> SearchResult:
        unfitted = {*due, *(first + place for place in stranded(rest))}
        return SearchResult((), None, tuple(sorted(unfitted)), obstacles_of(rest))

    yield found(traffic)
    for place in [] if traffic.positions else stranded(traffic, from_the_start=True)[:1]:
        first, end, due = place, place + 1, []
        yield found(part(first, end, due))
    # Positions that differ from flight to flight do not carry over to a part of the queue. And
    # where only neighbours are separated, a flight that is left out might have made room.
    steps = [] if traffic.positions or traffic.neighbours_only else _halvings(end - first)
    for step in steps:
        if end - step > first and is_infeasible(part(first, end - step, due)):
            end -= step
            due = [place for place in due if place < end]
            yield found(part(first, end, due))
    for step in steps:
        if first + step < end and is_infeasible(part(first + step, end, due)):
            first += step
            due = [place for place in due if place >= first]
            yield found(part(first, end, due))
    for step in _halvings(len(due)):
        for at in reversed(range(0, len(due), step)):
            fewer = due[:at] + due[at + step :]
            if (fewer or stranded(traffic)) and is_infeasible(part(first, end, fewer)):
                due = fewer
                yield found(part(first, end, due))
    rest = part(first, end, due)
    for name in obstacles_of(rest):
        if (easier := RULES[name].lifted(rest)) and is_infeasible(easier):
            rest = easier
            yield found(rest)


def _halvings(count: int) -> list[int]:
    return [2**power for power in reversed(range(count.bit_length()))]
