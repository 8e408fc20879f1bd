"""Traffic as the search wants it: arrays of small whole numbers, and the timing of an order."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.errors import TooLargeError
from ...model.findings import Slot
from ...model.traffic import Goal, Traffic
from ..arrays import HEADROOM, Array

Spans = tuple[tuple[int, int], ...]
# (place in the queue, runway, time), with places and runways from 0.
Touchdown = tuple[int, int, int]


class Timed(NamedTuple):
    """Landings in order of time. `value` is infinite if they break a deadline."""

    touchdowns: Sequence[Touchdown]
    value: float


@dataclass(frozen=True, eq=False)
class Instance:
    """The flights by their place in the queue, and the runways.

    A flight lands from `earliest` to `latest`, which is `never` without a deadline. Each unit of
    time before its `target` costs `early`, and each after it `late`. `allowed[r]` says which
    flights may use runway r, `leads[r]` when each category can first do so, and `closed[r]` when
    none can. `positions` has two rows: each flight's first and last position in the landing order.
    """

    category: Array
    earliest: Array
    target: Array
    latest: Array
    early: Array
    late: Array
    allowed: Array
    positions: Array | None
    # The shift that `positions` allow, where it is the same for all.
    mps: int | None
    separations: Array
    leads: Array
    closed: tuple[Spans, ...]
    stagger: int
    # Later than any landing that does not wait for nothing, and than the separation behind it.
    never: int
    by_time: bool
    in_queue_order: bool
    neighbours_only: bool

    @property
    def count(self) -> int:
        return len(self.category)

    @property
    def runways(self) -> int:
        return len(self.leads)

    @cached_property
    def widest(self) -> int:
        """The longest that one landing can keep another waiting."""
        return max(int(self.separations.max()), int(self.leads.max()), self.stagger)

    @cached_property
    def has_deadlines(self) -> bool:
        return bool(self.latest.min() < self.never)

    @cached_property
    def lands_early(self) -> bool:
        """Whether a flight has to weigh landing sooner against landing nearer its target."""
        return bool(((self.earliest < self.target) & (self.early > 0)).any())

    @cached_property
    def is_restricted(self) -> bool:
        return not self.allowed.all()

    @cached_property
    def ceiling(self) -> int:
        """Above the value of every schedule that could be optimal."""
        if self.by_time:
            return self.never
        dearest = np.maximum(
            self.early * (self.target - self.earliest), self.late * (self.latest - self.target)
        )
        return int(dearest.sum()) + 1

    def alike_runways(self, time: int) -> list[list[int]]:
        """The groups of runways that no rule tells apart from this time on."""
        groups: dict[object, list[int]] = {}
        for runway, spans in enumerate(self.closed):
            ahead = tuple((max(first, time), end) for first, end in spans if end > time)
            users = self.allowed[runway].tobytes() if self.is_restricted else b""
            groups.setdefault((ahead, users), []).append(runway)
        return list(groups.values())

    def next_open(self, runway: int, times: Array) -> Array:
        """Each time, or the end of the closure that it falls in."""
        if not self.closed[runway]:
            return times
        firsts, ends = self._closure_edges[runway]
        reopening = ends.take(firsts.searchsorted(times, "right"))
        return np.maximum(times, reopening, dtype=times.dtype)

    @cached_property
    def _closure_edges(self) -> list[tuple[Array, Array]]:
        return [
            (np.array([first for first, _ in spans]), np.array([0, *(end for _, end in spans)]))
            for spans in self.closed
        ]

    def part(self, first: int, end: int) -> "Instance":
        """These flights alone. Dropping flights at either end of the queue never breaks MPS."""
        places = slice(first, end)
        present, category = np.unique(self.category[places], return_inverse=True)
        opening = int(self.earliest[places].min())
        closed = tuple(tuple(span for span in own if span[1] > opening) for own in self.closed)
        if not any(closed):
            # An early flight could land later, unless others press on it up to someone's target.
            opening = int(self.target[places].min()) - (end - first) * self.widest
        mps = self.mps if self.mps is not None and self.mps < end - first - 1 else None
        return replace(
            self,
            category=category,
            earliest=np.maximum(self.earliest[places], opening),
            target=self.target[places],
            latest=self.latest[places],
            early=self.early[places],
            late=self.late[places],
            allowed=self.allowed[:, places],
            positions=positions_within(mps, end - first),
            mps=mps,
            separations=self.separations[np.ix_(present, present)],
            leads=self.leads[:, present],
            closed=closed,
        )

    @cached_property
    def _flights(self) -> list[tuple[int, ...]]:
        columns = self.category, self.earliest, self.target, self.latest, self.early, self.late
        return list(zip(*(column.tolist() for column in columns), strict=True))

    def timed(self, wishes: Iterable[Touchdown]) -> Timed:
        """Lands the flights in this order on these runways, each as early as it can.

        But a flight lands before its target only as far as its wished time does.
        """
        ready, separations = self.leads.tolist(), self.separations.tolist()
        touchdowns, on_time = [], True
        now = cost = 0
        last_runway = None
        for place, runway, wish in wishes:
            category, earliest, target, latest, early, late = self._flights[place]
            if last_runway not in (None, runway):
                now += self.stagger
            now = max(now, ready[runway][category], earliest, min(wish, target))
            for first, end in self.closed[runway]:
                if first <= now < end:
                    now = end
            behind = [now + separation for separation in separations[category]]
            ready[runway] = behind if self.neighbours_only else [*map(max, ready[runway], behind)]
            last_runway = runway
            touchdowns.append((place, runway, now))
            cost += late * (now - target) if now > target else early * (target - now)
            on_time &= now <= latest or latest == self.never
        return Timed(touchdowns, (now if self.by_time else cost) if on_time else math.inf)


def positions_within(mps: int | None, count: int) -> Array | None:
    return None if mps is None else np.arange(count) + np.array([[-mps], [mps]])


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
    separations = [[traffic.separation(leader, follower) for follower in rows] for leader in rows]
    leads = [[max(lead - origin, 0) for lead in own] for own in _leads(traffic, rows)]
    stagger = airport.stagger if len(leads) > 1 else 0
    span = (count + 1) * max(stagger, *map(max, separations + leads))
    closed, calm = _closed(traffic, origin, max(each.target for each in terms), span)

    earliest = [each.earliest - origin for each in terms]
    target = [each.target - origin for each in terms]
    lengths = [stagger, *(separation for row in separations + leads for separation in row)]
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
        separations=np.array(separations) // seconds,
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
