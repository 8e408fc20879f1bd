"""Scaling: converts the traffic to an instance in small integers, and the results back.

Times are shifted to start at 0 and divided by their greatest common divisor. Costs are divided by
theirs, and the cost that no schedule can avoid is set aside. Nothing is lost, because some optimal
schedule lands every flight at a multiple of that time unit. Integers make every bound exact, and
small integers keep the time-indexed tables small.

The airport's rules are also reduced to the few that the search knows. A runway that closes for
good becomes a deadline. A rate becomes part of the separations or, failing that, a spacing group.
"""

import math
from collections import Counter
from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...common.arrays import HEADROOM, Array
from ...common.errors import TooLargeError
from ...common.units import HOUR
from ..model.airport import FOREVER, Airport, Operation
from ..model.traffic import Assignment, Goal, Traffic
from .instance import Instance, ScaledAssignment, SpacingGroups, Spans, numbered, positions_within
from .tuning import TUNING, Tuning


class Scale(NamedTuple):
    """The conversion between an instance's units and the user's.

    Attributes:
        origin: The real time, in seconds, of the instance's time 0.
        seconds: The length of the instance's unit of time.
        offset: The real objective value of the instance's value 0.
        worth: The real size of the instance's unit of value.
    """

    origin: int
    seconds: int
    offset: int | Fraction
    worth: int | Fraction

    def value(self, scaled: float) -> int | Fraction:
        """Convert an objective value or a lower bound to the user's units."""
        return self.offset + int(scaled) * self.worth

    def unscaled(self, assignments: Iterable[ScaledAssignment]) -> tuple[Assignment, ...]:
        """Convert assignments to seconds, with runways from 1."""
        return tuple(
            Assignment(place, runway + 1, self.origin + time * self.seconds)
            for place, runway, time in assignments
        )

    def scaled(self, assignments: Iterable[Assignment]) -> list[ScaledAssignment]:
        """Convert assignments to the instance's time, rounded down, with runways from 0."""
        return [
            (place, runway - 1, (time - self.origin) // self.seconds)
            for place, runway, time in assignments
        ]


class _Terms(NamedTuple):
    """A flight's time window, target and costs per second, before scaling.

    The target is the time in the window that costs least, and `unavoidable` is that least cost.
    """

    earliest: int
    target: int
    latest: int | None
    early: int | Fraction
    late: int | Fraction
    unavoidable: int | Fraction


def _terms(traffic: Traffic) -> list[_Terms]:
    """State every flight's window and costs in one form, whatever the objective."""
    terms = []
    earliest_in_line: dict[Hashable, int] = {}
    last_open = _last_open(traffic)
    for flight in traffic.queue:
        eta = flight.eta
        earliest, latest = flight.earliest, flight.latest
        if traffic.category_order == "queue":
            # A flight cannot land before the flights ahead of it in its line.
            line = traffic.queue_key(flight)
            earliest = max(earliest, earliest_in_line.get(line, earliest))
            earliest_in_line[line] = earliest
        last = last_open[flight.runways]
        if last is not None:
            latest = last if latest is None else min(latest, last)
        if traffic.objective is not Goal.COST:
            # Sooner is always better. Under LLT the delay only breaks ties.
            weight = flight.passengers
            terms.append(_Terms(earliest, earliest, latest, 0, weight, weight * (earliest - eta)))
            continue
        target = max(earliest, eta if latest is None else min(eta, latest))
        early = flight.early_cost if earliest < target else 0
        rate = flight.late_cost if target > eta else flight.early_cost
        unavoidable = rate * abs(target - eta) if target != eta else 0
        terms.append(_Terms(earliest, target, latest, early, flight.late_cost, unavoidable))
    return terms


def _last_open(traffic: Traffic) -> dict[frozenset[int], int | None]:
    """Map each flight's set of runways to the last second at which one of them is open.

    The value is None if one of the runways never closes for good. The empty set means any runway.
    """
    airport = traffic.airport
    last_second = {runway: first - 1 for runway, first in airport.closed_permanently_from.items()}
    last_open: dict[frozenset[int], int | None] = {}
    for choice in {flight.runways for flight in traffic.queue}:
        runways = choice or airport.runways
        all_close = last_second.keys() >= set(runways)
        last_open[choice] = max(last_second[runway] for runway in runways) if all_close else None
    return last_open


def stranded(traffic: Traffic, *, from_the_start: bool = False) -> list[int]:
    """Return the places of the flights whose runways all close for good.

    The last closure acts as a deadline for such a flight. With `from_the_start`, return only the
    flights for which that deadline is before their earliest time.
    """
    last_open = _last_open(traffic)
    places = []
    for place, flight in enumerate(traffic.queue):
        last = last_open[flight.runways]
        if last is not None and (last < flight.earliest or not from_the_start):
            places.append(place)
    return places


# A category of the instance: a row of the matrix, and the operation whose rate is built into the
# category's separations, or None.
_Category = tuple[int, Operation | None]
_OPERATIONS: tuple[Operation, ...] = ("arrival", "departure")


def _interval(airport: Airport, operation: Operation) -> int:
    """Return the whole seconds that the rate requires between two such operations, or 0."""
    rate = airport.setting("rate" if operation == "arrival" else "departure-rate")
    return -(-HOUR // rate) if rate else 0


def _has_rate(airport: Airport) -> bool:
    return any(_interval(airport, operation) for operation in _OPERATIONS)


def _categories(traffic: Traffic) -> list[_Category]:
    """Return each flight's category.

    Under a rate, the arrivals and the departures of one row become two categories, unless that
    would put two categories in one line.
    """
    conventions = traffic.conventions
    if not _has_rate(traffic.airport) or conventions.queue_by_row > conventions.rate_by_row:
        return [(flight.row, None) for flight in traffic.queue]
    return [(flight.row, traffic.with_rate_operation(flight).operation) for flight in traffic.queue]


def _zeroth(traffic: Traffic, start: int) -> _Category:
    """Return the category of the landing just before the list, whose row is `start` (0: none)."""
    if not start:
        return start, None
    return start, "departure" if start in traffic.matrix.departure_rows else "arrival"


def _separation(traffic: Traffic, leader: _Category, follower: _Category) -> int:
    """Return the seconds between two categories: the matrix's entry, or more under a rate."""
    row, operation = leader
    next_row, next_operation = follower
    interval = 0
    if operation and operation == next_operation:
        interval = _interval(traffic.airport, operation)
    return max(traffic.matrix.gap(row, next_row), interval)


def _leads(traffic: Traffic, categories: list[_Category], origin: int) -> list[list[int]]:
    """Return, by runway and category, the first time that the landings before the list allow.

    Times are in seconds after `origin`.
    """
    starts = traffic.airport.starts
    if not any(starts):
        return [[0] * len(categories) for _ in starts]
    leads = []
    for runway, start in enumerate(starts):
        others = starts[:runway] + starts[runway + 1 :]
        stagger = traffic.airport.setting("stagger") if any(others) else 0
        zeroth = _zeroth(traffic, start)
        separations = [_separation(traffic, zeroth, category) for category in categories]
        leads.append([max(separation, stagger, origin) - origin for separation in separations])
    return leads


def _groups(traffic: Traffic, rates_in_separations: bool, origin: int) -> SpacingGroups | None:
    """Return the spacing groups, in seconds, or None if there are none.

    Each route with several flights is a group. The arrivals and the departures are groups too,
    unless the separations already enforce their rates.
    """
    airport = traffic.airport
    queue = traffic.queue
    members = []
    # Group 0 is for the flights that belong to no group, and requires no spacing.
    length = [0]
    is_shared = [False]
    leads = [[0] for _ in airport.starts]
    if not rates_in_separations:
        operations = [traffic.with_rate_operation(flight).operation for flight in queue]
        members.append([1 + _OPERATIONS.index(operation) for operation in operations])
        for operation in _OPERATIONS:
            length.append(_interval(airport, operation))
            is_shared.append(False)
            for runway_leads, start in zip(leads, airport.starts, strict=True):
                follows_zeroth = _zeroth(traffic, start) == (start, operation)
                runway_leads.append(max(length[-1] - origin, 0) if follows_zeroth else 0)
    seconds = airport.setting("route-spacing")
    users = Counter(flight.route for flight in queue if seconds and flight.route)
    routes = [route for route, count in users.items() if count > 1]
    if routes:
        number = {route: group for group, route in enumerate(routes, len(length))}
        members.append([number.get(flight.route, 0) for flight in queue])
        length += [seconds] * len(routes)
        is_shared += [True] * len(routes)
        leads = [runway_leads + [0] * len(routes) for runway_leads in leads]
    if not members:
        return None
    return SpacingGroups(np.array(members), np.array(length), np.array(is_shared), np.array(leads))


def _neighbours_matter(traffic: Traffic) -> bool:
    """Return whether separating only neighbours allows more than separating every pair.

    The two rules differ only if the matrix breaks the triangle inequality.
    """
    if not traffic.neighbours_only:
        return False
    rows = np.array(traffic.matrix.rows)
    return bool(((rows[:, :, None] + rows).min(axis=1) < rows).any())


def _closed(traffic: Traffic, origin: int, last_target: int, span: int) -> tuple[list[Spans], int]:
    """Return each runway's closures before the time horizon, and the horizon.

    `span` is a length of time in which all flights can land. The horizon is the end of the first
    such span after the last target that no temporary closure interrupts. Both results are in
    seconds after `origin`.
    """
    airport = traffic.airport
    closures = [airport.closed_spans(runway) for runway in airport.runways]
    clear_from = last_target
    for first, end in sorted(closure for spans in closures for closure in spans):
        if first <= clear_from + span and end < FOREVER:
            clear_from = max(clear_from, end)
    horizon = clear_from + span
    closed = [
        tuple(
            (max(first - origin, 0), end - origin)
            for first, end in spans
            if origin < end and first <= horizon
        )
        for spans in closures
    ]
    return closed, horizon - origin


def scaled(traffic: Traffic, tuning: Tuning = TUNING) -> tuple[Instance, Scale]:
    """Convert the traffic to an instance, and return the scale that converts results back.

    Raises:
        TooLargeError: If the search's sums might not fit in 64 bits.
    """
    terms = _terms(traffic)
    airport = traffic.airport
    count = len(traffic.queue)
    origin = min(flight.earliest for flight in terms)

    # The spacing rules, in seconds.
    category_of_flight = _categories(traffic)
    categories = sorted(set(category_of_flight))
    separations = [
        [_separation(traffic, leader, follower) for follower in categories] for leader in categories
    ]
    leads = _leads(traffic, categories, origin)
    stagger = airport.setting("stagger") if len(leads) > 1 else 0
    neighbours_only = _neighbours_matter(traffic)
    operations = {operation for _, operation in categories}
    rates_in_separations = not _has_rate(airport) or (
        None not in operations and not (neighbours_only and len(operations) > 1)
    )
    groups = _groups(traffic, rates_in_separations, origin)
    lengths = [stagger, *(length for row in separations + leads for length in row)]
    if groups:
        lengths += [*groups.length.tolist(), *groups.leads.ravel().tolist()]
    last_target = max(flight.target for flight in terms)
    closed, horizon_seconds = _closed(traffic, origin, last_target, (count + 1) * max(lengths))

    # The unit of time, and the time windows.
    earliest = [flight.earliest - origin for flight in terms]
    target = [flight.target - origin for flight in terms]
    edges = [edge for spans in closed for ends in spans for edge in ends if edge <= horizon_seconds]
    seconds = math.gcd(*earliest, *target, *lengths, *edges) or 1
    if earliest != target:
        # An early landing may be timed back from a deadline, or the last second before a closure.
        deadlines = (flight.latest - origin for flight in terms if flight.latest is not None)
        seconds = 1 if edges else math.gcd(seconds, *deadlines)
    horizon = horizon_seconds // seconds + 1
    latest = [
        horizon
        if flight.latest is None
        else max(min((flight.latest - origin) // seconds, horizon), -1)
        for flight in terms
    ]

    # The costs. Dominance adds one cost for each ready time of a label.
    early, late, cost_unit = _whole_costs(terms)
    ready_times = len(leads) * (len(categories) + (len(groups.length) if groups else 0))
    total_rate = sum(early) + sum(late) + count
    if max(total_rate * horizon * HEADROOM * (ready_times + 1), horizon_seconds) >= 2**63:
        raise TooLargeError(
            "These times and passengers or costs are too large to schedule exactly in 64 bits. "
            "Use larger units."
        )

    if traffic.positions:
        mps = None
        positions: Array | None = np.array(traffic.positions).T
    else:
        mps = traffic.mps if traffic.mps is not None and traffic.mps < count - 1 else None
        positions = positions_within(mps, count)
    allowed = [
        [not flight.runways or runway in flight.runways for flight in traffic.queue]
        for runway in airport.runways
    ]
    if groups:
        groups = groups._replace(length=groups.length // seconds, leads=groups.leads // seconds)
    departs = None
    if None not in operations:
        departs = np.array([operation == "departure" for _, operation in categories])
    number = {category: index for index, category in enumerate(categories)}
    instance = Instance(
        category=np.array([number[category] for category in category_of_flight]),
        line=numbered(map(traffic.queue_key, traffic.queue)),
        earliest=np.array(earliest) // seconds,
        target=np.array(target) // seconds,
        latest=np.array(latest),
        early=np.array(early),
        late=np.array(late),
        allowed=np.array(allowed),
        positions=positions,
        mps=mps,
        separations=np.array(separations) // seconds,
        leads=np.array(leads) // seconds,
        closed=tuple(
            tuple((first // seconds, min(end // seconds, horizon)) for first, end in spans)
            for spans in closed
        ),
        stagger=stagger // seconds,
        groups=groups,
        horizon=horizon,
        minimizes_makespan=traffic.objective is Goal.LLT,
        in_queue_order=traffic.category_order == "queue",
        neighbours_only=neighbours_only,
        departs=departs,
        tuning=tuning,
    )
    if instance.minimizes_makespan:
        return instance, Scale(origin, seconds, origin, seconds)
    offset = sum(flight.unavoidable for flight in terms)
    return instance, Scale(origin, seconds, offset, cost_unit * seconds)


def _whole_costs(terms: list[_Terms]) -> tuple[list[int], list[int], int | Fraction]:
    """Return the early costs, the late costs, and the largest unit that makes them all integers."""
    costs = [flight.early for flight in terms] + [flight.late for flight in terms]
    denominator = math.lcm(*{cost.denominator for cost in costs})
    integers = [cost.numerator * (denominator // cost.denominator) for cost in costs]
    divisor = math.gcd(*integers) or 1
    integers = [cost // divisor for cost in integers]
    unit = divisor if denominator == 1 else Fraction(divisor, denominator)
    return integers[: len(terms)], integers[len(terms) :], unit
