"""Narrows "no schedule exists" down to a few flights, and the rules that stand in their way."""

from collections.abc import Iterator
from dataclasses import replace

from ...model.findings import Findings, Rule
from ...model.traffic import Goal, Traffic
from .beam import Tick
from .pieces import opening_piece


def conflicts(traffic: Traffic, tick: Tick) -> Iterator[Findings]:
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

    def is_hopeless(easier: Traffic) -> bool:
        piece, _ = opening_piece(easier)
        piece.settle(tick, enough=piece.instance.never)
        return piece.is_hopeless

    def found(rest: Traffic) -> Findings:
        return Findings((), None, tuple(due), rules_of(rest))

    yield found(traffic)
    # Positions that differ from flight to flight do not carry over to a part of the queue.
    steps = [] if traffic.positions else _halvings(end)
    for step in steps:
        if end - step > first and is_hopeless(part(first, end - step, due)):
            end -= step
            due = [place for place in due if place < end]
            yield found(part(first, end, due))
    for step in steps:
        if first + step < end and is_hopeless(part(first + step, end, due)):
            first += step
            due = [place for place in due if place >= first]
            yield found(part(first, end, due))
    for step in _halvings(len(due)):
        for at in reversed(range(0, len(due), step)):
            fewer = due[:at] + due[at + step :]
            if fewer and is_hopeless(part(first, end, fewer)):
                due = fewer
                yield found(part(first, end, due))
    rest = part(first, end, due)
    for rule in rules_of(rest):
        if rule != "max-delay" and is_hopeless(easier := _without(rest, rule)):
            rest = easier
            yield found(rest)


def rules_of(traffic: Traffic) -> tuple[Rule, ...]:
    """Those that are in force."""
    airport, limit = traffic.airport, traffic.max_delay
    in_force: dict[Rule, bool] = {
        "max-delay": limit is not None and any(f.latest == f.eta + limit for f in traffic.queue),
        "queue order": traffic.category_order == "queue",
        "mps": traffic.mps is not None or traffic.positions is not None,
        "rate": airport.rate is not None,
        "stagger": airport.stagger > 0,
        "runway": any(flight.runways for flight in traffic.queue),
        "closure": bool(airport.closures),
    }
    return tuple(rule for rule, holds in in_force.items() if holds)


def _without(traffic: Traffic, rule: Rule) -> Traffic:
    airport = traffic.airport
    match rule:
        case "queue order":
            return replace(traffic, category_order="free")
        case "mps":
            return replace(traffic, mps=None, positions=None)
        case "runway":
            queue = tuple(flight._replace(runways=frozenset()) for flight in traffic.queue)
            return replace(traffic, queue=queue)
        case "rate":
            return replace(traffic, airport=replace(airport, rate=None))
        case "stagger":
            return replace(traffic, airport=replace(airport, stagger=0))
    return replace(traffic, airport=replace(airport, closures=()))


def _halvings(count: int) -> list[int]:
    return [2**power for power in reversed(range(count.bit_length()))]
