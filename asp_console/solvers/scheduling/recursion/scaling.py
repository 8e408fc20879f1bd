"""Between Traffic and Instance: times from the first flight, in the largest unit that is exact."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ....model.errors import TooLargeError
from ....model.findings import Slot
from ....model.traffic import Goal, Traffic
from ...arrays import HEADROOM
from .instance import Instance, Spans, Touchdown, positions_within


class Scale(NamedTuple):
    """Time t of an instance is `origin + t * seconds`, and value v is `offset + v * worth`."""

    origin: int
    seconds: int
    offset: int | Fraction
    worth: int | Fraction

    def value(self, scaled: float) -> int | Fraction:
        return self.offset + int(scaled) * self.worth

    def slots(self, touchdowns: Iterable[Touchdown]) -> tuple[Slot, ...]:
        return tuple(Slot(p, r + 1, self.origin + t * self.seconds) for p, r, t in touchdowns)

    def touchdowns(self, slots: Iterable[Slot]) -> list[Touchdown]:
        return [(p, r - 1, (t - self.origin) // self.seconds) for p, r, t in slots]


class _Terms(NamedTuple):
    """A flight's times and costs, with its target inside its window at a cost of `unavoidable`."""

    earliest: int
    target: int
    latest: int | None
    early: int | Fraction
    late: int | Fraction
    unavoidable: int | Fraction


def _terms(traffic: Traffic) -> list[_Terms]:
    terms = []
    ahead: dict[int, int] = {}
    for flight in traffic.queue:
        eta, earliest, latest = flight.eta, flight.earliest, flight.latest
        if traffic.category_order == "queue":
            ahead[flight.row] = earliest = max(earliest, ahead.get(flight.row, earliest))
        if traffic.objective is not Goal.COST:
            # Sooner is always better. Under LLT the delay only breaks ties.
            load = flight.passengers
            terms.append(_Terms(earliest, earliest, latest, 0, load, load * (earliest - eta)))
            continue
        target = max(earliest, eta if latest is None else min(eta, latest))
        early = flight.early_cost if earliest < target else 0
        rate = flight.late_cost if target > eta else flight.early_cost
        unavoidable = rate * abs(target - eta) if target != eta else 0
        terms.append(_Terms(earliest, target, latest, early, flight.late_cost, unavoidable))
    return terms


def _leads(traffic: Traffic, rows: list[int]) -> list[list[int]]:
    """Per runway and row of the matrix: the first time that the zeroth landings allow."""
    starts, leads = traffic.airport.starts, []
    for runway, start in enumerate(starts):
        stagger = traffic.airport.stagger if any(starts[:runway] + starts[runway + 1 :]) else 0
        leads.append([max(traffic.separation(start, row), stagger) for row in rows])
    return leads


def _closed(traffic: Traffic, origin: int, last_target: int, span: int) -> tuple[list[Spans], int]:
    """The closures within reach, and a time from which all can land within `span`."""
    airport, calm = traffic.airport, last_target
    spans = [airport.closed_spans(runway) for runway in airport.runways]
    for first, end in sorted(each for own in spans for each in own):
        if first <= calm + span:
            calm = max(calm, end)
    closed = [
        tuple((max(a - origin, 0), b - origin) for a, b in own if origin < b and a <= calm + span)
        for own in spans
    ]
    return closed, calm - origin


def scaled(traffic: Traffic) -> tuple[Instance, Scale]:
    terms, airport, count = _terms(traffic), traffic.airport, len(traffic.queue)
    rows = sorted({flight.row for flight in traffic.queue})
    origin = min(each.earliest for each in terms)
    gaps = [[traffic.separation(leader, follower) for follower in rows] for leader in rows]
    leads = [[max(lead - origin, 0) for lead in own] for own in _leads(traffic, rows)]
    stagger = airport.stagger if len(leads) > 1 else 0
    span = (count + 1) * max(stagger, *map(max, gaps + leads))
    closed, calm = _closed(traffic, origin, max(each.target for each in terms), span)

    earliest = [each.earliest - origin for each in terms]
    target = [each.target - origin for each in terms]
    lengths = [stagger, *(gap for row in gaps + leads for gap in row)]
    edges = [edge for spans in closed for span_edges in spans for edge in span_edges]
    seconds = math.gcd(*earliest, *target, *lengths, *edges) or 1
    if earliest != target:
        # An early landing may be pressed against a deadline, or the last second before a closure.
        deadlines = (each.latest - origin for each in terms if each.latest is not None)
        seconds = 1 if edges else math.gcd(seconds, *deadlines)
    never = (calm + span) // seconds + 1
    latest = [
        never if each.latest is None else max(min((each.latest - origin) // seconds, never), -1)
        for each in terms
    ]
    early, late, cost_unit = _whole_costs(terms)
    # Sums of costs over all ready times of a label must fit in 64 bits.
    load = sum(early) + sum(late) + count
    if max(load * never * HEADROOM * (len(leads) * len(rows) + 1), calm + span) >= 2**63:
        raise TooLargeError(
            "These times and passengers or costs are too large to schedule exactly in 64 bits. "
            "Use larger units."
        )
    mps = traffic.mps if traffic.mps is not None and traffic.mps < count - 1 else None
    users = [[not f.runways or r in f.runways for f in traffic.queue] for r in airport.runways]
    instance = Instance(
        category=np.searchsorted(rows, [flight.row for flight in traffic.queue]),
        earliest=np.array(earliest) // seconds,
        target=np.array(target) // seconds,
        latest=np.array(latest),
        early=np.array(early),
        late=np.array(late),
        allowed=np.array(users),
        positions=np.array(traffic.positions).T
        if traffic.positions
        else positions_within(mps, count),
        mps=None if traffic.positions else mps,
        gaps=np.array(gaps) // seconds,
        leads=np.array(leads) // seconds,
        closed=tuple(tuple((a // seconds, b // seconds) for a, b in own) for own in closed),
        stagger=stagger // seconds,
        never=never,
        by_time=traffic.objective is Goal.LLT,
        in_queue_order=traffic.category_order == "queue",
        neighbours_only=traffic.neighbours_only and bool(traffic.matrix.triangle_violations()),
    )
    if instance.by_time:
        return instance, Scale(origin, seconds, origin, seconds)
    offset = sum(each.unavoidable for each in terms)
    return instance, Scale(origin, seconds, offset, cost_unit * seconds)


def _whole_costs(terms: list[_Terms]) -> tuple[list[int], list[int], int | Fraction]:
    """The early and the late costs as multiples of their greatest common measure, and that."""
    costs = [each.early for each in terms] + [each.late for each in terms]
    parts = math.lcm(*{cost.denominator for cost in costs})
    wholes = [cost.numerator * (parts // cost.denominator) for cost in costs]
    common = math.gcd(*wholes) or 1
    wholes = [cost // common for cost in wholes]
    unit = common if parts == 1 else Fraction(common, parts)
    return wholes[: len(terms)], wholes[len(terms) :], unit
