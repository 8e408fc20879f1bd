"""What a search found, as a fact of a recording and back."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, get_args

from ...formats.printed import printed_conflict, printed_slots
from ...formats.transcript import Fact
from ...model.checker import broken_rule
from ...model.findings import Findings, Rule, Slot, value_of
from ...model.traffic import Goal, Traffic


def is_settled(traffic: Traffic, findings: Findings) -> bool:
    """Whether they claim a proof: of the optimum, or that there is no schedule."""
    if findings.slots:
        return findings.bound == value_of(traffic, findings.slots)
    return findings.bound is None


def search_fact(traffic: Traffic, findings: Findings) -> Fact:
    bound = findings.bound
    return {
        "search": "finished" if is_settled(traffic, findings) else "stopped",
        "slots": [list(slot) for slot in findings.slots],
        "bound": None if bound is None else int(bound) if bound == int(bound) else str(bound),
        "unfitted": list(findings.unfitted),
        "obstacles": list(findings.obstacles),
    }


def claimed_findings(fact: Fact, output: Sequence[str], traffic: Traffic) -> Findings | None:
    """None if the fact is malformed, or its schedule breaks a rule. The bound is not yet proved."""
    try:
        claim = _from_format_2(fact) if "slots" in fact else _from_format_1(fact, output, traffic)
    except (KeyError, TypeError, ValueError):
        return None
    if claim.slots:
        if claim.bound is None or not is_valid(traffic, claim.slots):
            return None
        return (
            Findings(claim.slots, claim.bound)
            if claim.bound <= value_of(traffic, claim.slots)
            else None
        )
    if claim.bound is not None:
        return Findings((), claim.bound)
    are_flights = set(claim.unfitted) <= set(range(len(traffic.queue)))
    are_rules = all(rule in get_args(Rule) for rule in claim.obstacles)
    return claim if claim.unfitted and are_flights and are_rules else None


def is_valid(traffic: Traffic, slots: Sequence[Slot]) -> bool:
    """Beside the checker's rules, no landing lies later than any order could make it."""
    airport = traffic.airport
    ends = [closure.end for closure in airport.closures]
    calm = max([*ends, *(max(flight.eta, flight.earliest) for flight in traffic.queue)])
    horizon = calm + airport.reach(traffic.matrix) * len(traffic.queue)
    return broken_rule(traffic, slots) is None and slots[-1].time <= horizon


def integers(values: Any) -> tuple[int, ...]:
    if not all(type(value) is int for value in values):
        raise TypeError
    return tuple(values)


def _bound(value: object) -> int | Fraction:
    if not re.fullmatch(r"-?\d{1,99}(/[1-9]\d{0,99})?", str(value)):
        raise ValueError
    return value if isinstance(value, int) else Fraction(str(value))


def _from_format_2(fact: Fact) -> Findings:
    return Findings(
        tuple(Slot(*integers(slot)) for slot in fact["slots"]),
        None if fact["bound"] is None else _bound(fact["bound"]),
        integers(fact["unfitted"]),
        tuple(fact["obstacles"]),
    )


def _from_format_1(fact: Fact, output: Sequence[str], traffic: Traffic) -> Findings:
    slots = printed_slots(output, traffic)
    if fact["search"] == "finished":
        if slots and is_valid(traffic, slots):
            return Findings(slots, value_of(traffic, slots))
        return Findings((), None, printed_conflict(output, traffic))
    if fact["unfitted"]:
        return Findings((), None, integers(fact["unfitted"]))
    if fact["order"] and not slots:
        raise ValueError
    # Its bounds on the last landing counted from the first eta.
    origin = traffic.first_eta if traffic.objective is Goal.LLT else 0
    return Findings(slots, _bound(fact["bound"]) + origin)
