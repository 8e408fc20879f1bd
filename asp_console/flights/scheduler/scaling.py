"""Traffic to the search's small whole numbers, and its results back."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...common.arrays import HEADROOM
from ...common.errors import TooLargeError
from ...common.units import HOUR
from ..model.airport import FOREVER, Airport, Operation
from ..model.traffic import Assignment, Goal, Traffic
from .instance import Instance, ScaledAssignment, SpacingGroups, Spans, numbered, positions_within
from .tuning import TUNING, Tuning


class Scale(NamedTuple):
    """Time t of an instance is `origin + t * seconds`, and value v is `offset + v * worth`."""

    origin: int
    seconds: int
    offset: int | Fraction
    worth: int | Fraction

    def value(self, scaled: float) -> int | Fraction:
        return self.offset + int(scaled) * self.worth

    def unscaled(self, assignments: Iterable[ScaledAssignment]) -> tuple[Assignment, ...]:
        return tuple(
            Assignment(p, r + 1, self.origin + t * self.seconds) for p, r, t in assignments
        )

    def scaled(self, assignments: Iterable[Assignment]) -> list[ScaledAssignment]:
        return [(p, r - 1, (t - self.origin) // self.seconds) for p, r, t in assignments]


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
    ahead: dict[Hashable, int] = {}
    last_open = _last_open(traffic)
    for flight in traffic.queue:
        eta, earliest, latest = flight.eta, flight.earliest, flight.latest
        if traffic.category_order == "queue":
            line = traffic.queue_key(flight)
            ahead[line] = earliest = max(earliest, ahead.get(line, earliest))
        if (last := last_open[flight.runways]) is not None:
            latest = last if latest is None else min(latest, last)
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


def _last_open(traffic: Traffic) -> dict[frozenset[int], int | None]:
    """For each choice of runways: the last second before all have closed for good, if they do."""
    airport = traffic.airport
    lasts = {runway: first - 1 for runway, first in airport.shut_from.items()}
    choices = {choice: choice or airport.runways for choice in {f.runways for f in traffic.queue}}
    return {
        choice: max(lasts[runway] for runway in own) if lasts.keys() >= set(own) else None
        for choice, own in choices.items()
    }


def stranded(traffic: Traffic, *, from_the_start: bool = False) -> list[int]:
    """The places of the flights whose runways all close for good, which acts as a deadline.

    `from_the_start` keeps only those for which that is before their earliest time.
    """
    last_open = _last_open(traffic)
    lasts = ((last_open[flight.runways], flight.earliest) for flight in traffic.queue)
    return [
        place
        for place, (last, earliest) in enumerate(lasts)
        if last is not None and (last < earliest or not from_the_start)
    ]


# A row of the matrix, and the operation whose rate is part of its separations, if one is.
_Category = tuple[int, Operation | None]
_OPERATIONS: tuple[Operation, ...] = ("arrival", "departure")


def _interval(airport: Airport, operation: Operation) -> int:
    """The least whole seconds between two such operations on one runway, by their rate."""
    rate = airport.setting("rate" if operation == "arrival" else "departure-rate")
    return -(-HOUR // rate) if rate else 0


def _has_rate(airport: Airport) -> bool:
    return any(_interval(airport, operation) for operation in _OPERATIONS)


def _categories(traffic: Traffic) -> list[_Category]:
    """Each flight's. A rate may part a row into two categories, unless a line would have both."""
    conventions = traffic.conventions
    if not _has_rate(traffic.airport) or conventions.queue_by_row > conventions.rate_by_row:
        return [(flight.row, None) for flight in traffic.queue]
    return [(flight.row, traffic.as_counted(flight).operation) for flight in traffic.queue]


def _zeroth(traffic: Traffic, start: int) -> _Category:
    if not start:
        return start, None
    return start, "departure" if start in traffic.matrix.departure_rows else "arrival"


def _separation(traffic: Traffic, leader: _Category, follower: _Category) -> int:
    (row, operation), (next_row, next_operation) = leader, follower
    rate_model = (
        _interval(traffic.airport, operation) if operation and operation == next_operation else 0
    )
    return max(traffic.matrix.gap(row, next_row), rate_model)


def _leads(traffic: Traffic, categories: list[_Category], origin: int) -> list[list[int]]:
    """Per runway and category: the first time from `origin` on that the zeroth landings allow."""
    starts, leads = traffic.airport.starts, []
    if not any(starts):
        return [[0] * len(categories) for _ in starts]
    for runway, start in enumerate(starts):
        others = starts[:runway] + starts[runway + 1 :]
        soonest = max(traffic.airport.setting("stagger") if any(others) else 0, origin)
        zeroth = _zeroth(traffic, start)
        leads.append([max(_separation(traffic, zeroth, x), soonest) - origin for x in categories])
    return leads


def _groups(traffic: Traffic, rates_are_kept: bool, origin: int) -> SpacingGroups | None:
    """In seconds: the routes, and the rates unless the separations see to it that they are kept."""
    airport, queue = traffic.airport, traffic.queue
    members, length, is_shared = [], [0], [False]
    leads = [[0] for _ in airport.starts]
    if not rates_are_kept:
        members.append([1 + _OPERATIONS.index(traffic.as_counted(f).operation) for f in queue])
        for operation in _OPERATIONS:
            length.append(_interval(airport, operation))
            is_shared.append(False)
            for own, start in zip(leads, airport.starts, strict=True):
                is_led = _zeroth(traffic, start) == (start, operation)
                own.append(max(length[-1] - origin, 0) if is_led else 0)
    seconds = airport.setting("route-spacing")
    users = Counter(flight.route for flight in queue if seconds and flight.route)
    routes = [route for route, count in users.items() if count > 1]
    if routes:
        number = {route: group for group, route in enumerate(routes, len(length))}
        members.append([number.get(flight.route, 0) for flight in queue])
        length += [seconds] * len(routes)
        is_shared += [True] * len(routes)
        leads = [own + [0] * len(routes) for own in leads]
    return SpacingGroups(*map(np.array, (members, length, is_shared, leads))) if members else None


def _neighbours_matter(traffic: Traffic) -> bool:
    """Whether separating only neighbours allows more than separating every pair."""
    if not traffic.neighbours_only:
        return False
    rows = np.array(traffic.matrix.rows)
    return bool(((rows[:, :, None] + rows).min(axis=1) < rows).any())


def _closed(traffic: Traffic, origin: int, last_target: int, span: int) -> tuple[list[Spans], int]:
    """The closures within reach, and a time from which all can land within `span`."""
    airport, calm = traffic.airport, last_target
    spans = [airport.closed_spans(runway) for runway in airport.runways]
    for first, end in sorted(each for own in spans for each in own):
        if first <= calm + span and end < FOREVER:
            calm = max(calm, end)
    closed = [
        tuple((max(a - origin, 0), b - origin) for a, b in own if origin < b and a <= calm + span)
        for own in spans
    ]
    return closed, calm - origin


def scaled(traffic: Traffic, tuning: Tuning = TUNING) -> tuple[Instance, Scale]:
    terms, airport, count = _terms(traffic), traffic.airport, len(traffic.queue)
    own_category = _categories(traffic)
    categories = sorted(set(own_category))
    origin = min(each.earliest for each in terms)
    separations = [[_separation(traffic, one, other) for other in categories] for one in categories]
    leads = _leads(traffic, categories, origin)
    stagger = airport.setting("stagger") if len(leads) > 1 else 0
    neighbours_only = _neighbours_matter(traffic)
    operations = {operation for _, operation in categories}
    rates_are_kept = not _has_rate(airport) or (
        None not in operations and not (neighbours_only and len(operations) > 1)
    )
    groups = _groups(traffic, rates_are_kept, origin)
    lengths = [stagger, *(length for row in separations + leads for length in row)]
    if groups:
        lengths += [*groups.length.tolist(), *groups.leads.ravel().tolist()]
    span = (count + 1) * max(lengths)
    closed, calm = _closed(traffic, origin, max(each.target for each in terms), span)

    earliest = [each.earliest - origin for each in terms]
    target = [each.target - origin for each in terms]
    edges = [edge for spans in closed for ends in spans for edge in ends if edge <= calm + span]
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
    columns = len(categories) + (len(groups.length) if groups else 0)
    load = sum(early) + sum(late) + count
    if max(load * never * HEADROOM * (len(leads) * columns + 1), calm + span) >= 2**63:
        raise TooLargeError(
            "These times and passengers or costs are too large to schedule exactly in 64 bits. "
            "Use larger units."
        )
    mps = traffic.mps if traffic.mps is not None and traffic.mps < count - 1 else None
    users = [[not f.runways or r in f.runways for f in traffic.queue] for r in airport.runways]
    number = {category: index for index, category in enumerate(categories)}
    instance = Instance(
        category=np.array([number[each] for each in own_category]),
        line=numbered(map(traffic.queue_key, traffic.queue)),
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
        separations=np.array(separations) // seconds,
        leads=np.array(leads) // seconds,
        closed=tuple(
            tuple((a // seconds, min(b // seconds, never)) for a, b in own) for own in closed
        ),
        stagger=stagger // seconds,
        groups=groups
        and groups._replace(length=groups.length // seconds, leads=groups.leads // seconds),
        never=never,
        minimizes_makespan=traffic.objective is Goal.LLT,
        in_queue_order=traffic.category_order == "queue",
        neighbours_only=neighbours_only,
        departs=None if None in operations else np.array([o == "departure" for _, o in categories]),
        tuning=tuning,
    )
    if instance.minimizes_makespan:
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
