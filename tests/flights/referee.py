"""Chapter 7's model, written from its definition: a checker, brute force, and FCFS.

They try every order, runway and whole second, and share no code with the product.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, count
from typing import NamedTuple


class Use(NamedTuple):
    """What the rules need to know of an aircraft on a runway."""

    row: int
    operation: str
    route: str
    runway: int


@dataclass(frozen=True)
class Rules:
    """`closed` holds (runway from 1 or None, first, end), where the end may be math.inf.

    `names` name the runways. With `departures`, the second half of the matrix holds the
    departures of the first.
    """

    matrix: list
    objective: str = "tpd"
    starts: tuple = (0,)
    mps: int | None = None
    overtake: bool = False
    names: tuple = ()
    closed: tuple = ()
    stagger: int = 0
    rate: int | None = None
    max_delay: int | None = None
    departures: bool = False
    neighbours_only: bool = False
    route_spacing: int = 0
    departure_rate: int | None = None

    def row(self, flight):
        departs = self.departures and flight.operation == "departure"
        return flight.category + (len(self.matrix) // 2 if departs else 0)

    def use(self, flight, runway):
        return Use(self.row(flight), flight.operation, flight.route, runway)

    def zeroth_landings(self):
        arrivals = len(self.matrix) // 2 if self.departures else len(self.matrix)
        return [
            Use(start, "arrival" if start <= arrivals else "departure", "", runway)
            for runway, start in enumerate(self.starts, 1)
            if start
        ]

    def apart(self, leader, follower, are_neighbours=True):
        """The least time between two Uses. Neighbours have nobody between them on their runway."""
        least = self.route_spacing if leader.route and leader.route == follower.route else 0
        if leader.runway != follower.runway:
            return max(least, self.stagger)
        if are_neighbours or not self.neighbours_only:
            least = max(least, self.matrix[leader.row - 1][follower.row - 1])
        rate = self.rate if leader.operation == "arrival" else self.departure_rate
        if rate and leader.operation == follower.operation:
            least = max(least, (3600 + rate - 1) // rate)
        return least

    def clear_from(self, landed, use):
        """The first time behind all of `landed`, which holds (Use, time) in landing order."""
        own = [n for n, (other, _) in enumerate(landed) if other.runway == use.runway]
        times = (t + self.apart(other, use, n in own[-1:]) for n, (other, t) in enumerate(landed))
        return max(times, default=-math.inf)

    def runways_of(self, flight):
        every = range(1, len(self.starts) + 1)
        return [r for r in every if not flight.runways or self.names[r - 1] in flight.runways]

    def is_closed(self, runway, time):
        return any(r in (None, runway) and a <= time < b for r, a, b in self.closed)

    def closes_for_good(self, runway):
        firsts = (a for r, a, b in self.closed if r in (None, runway) and b == math.inf)
        return min(firsts, default=math.inf)

    def deadline(self, flight):
        limits = [flight.latest, None if self.max_delay is None else eta(flight) + self.max_delay]
        return min((limit for limit in limits if limit is not None), default=math.inf)

    def cost(self, flight, time):
        load = 1 if flight.passengers is None else flight.passengers
        if self.objective != "cost":
            return load * (time - eta(flight))
        late = load if flight.late_cost is None else Fraction(str(flight.late_cost))
        early = late if flight.early_cost is None else Fraction(str(flight.early_cost))
        return late * max(time - eta(flight), 0) + early * max(eta(flight) - time, 0)

    def keeps_queue_order(self, flights):
        has_times = any((f.eta, f.earliest, f.latest) != (None, None, None) for f in flights)
        return not self.overtake and (has_times or self.mps is not None)

    def kind(self, flight):
        """Queue order binds the flights of one kind."""
        route = flight.route if self.route_spacing else None
        return flight.category, flight.operation, self.runways_of(flight), route


def eta(flight):
    return (flight.earliest or 0) if flight.eta is None else flight.eta


def earliest(flight):
    return eta(flight) if flight.earliest is None else flight.earliest


def queue_of(flights):
    return sorted(flights, key=lambda flight: max(eta(flight), earliest(flight)))


def value(rules, flights, landings):
    """Of (name, runway, time)."""
    if rules.objective == "llt":
        return max(time for _, _, time in landings)
    named = {flight.name: flight for flight in flights}
    return sum(rules.cost(named[name], time) for name, _, time in landings)


def check(rules, flights, landings):
    """Asserts that (name, runway, time) in this order break no rule, and returns their value."""
    queue = queue_of(flights)
    place = {flight.name: n for n, flight in enumerate(queue)}
    assert sorted(name for name, _, _ in landings) == sorted(place)
    landed = [(use, 0) for use in rules.zeroth_landings()]
    for position, (name, runway, time) in enumerate(landings):
        flight = queue[place[name]]
        assert runway in rules.runways_of(flight)
        assert not rules.is_closed(runway, time)
        assert earliest(flight) <= time <= rules.deadline(flight)
        assert rules.mps is None or abs(place[name] - position) <= rules.mps
        assert time >= rules.clear_from(landed, rules.use(flight, runway))
        landed.append((rules.use(flight, runway), time))
    if rules.keeps_queue_order(flights):
        order = [(place[name], rules.kind(queue[place[name]])) for name, _, _ in landings]
        for (one, kind), (other, other_kind) in combinations(order, 2):
            assert one < other or kind != other_kind
    return value(rules, flights, landings)


def landings_of(schedule):
    return [(each.flight, each.runway, each.time) for each in schedule.landings]


def check_schedule(rules, flights, schedule):
    assert Fraction(str(schedule.value)) == check(rules, flights, landings_of(schedule))
    assert schedule.bound <= schedule.value
    assert (schedule.status == "optimal") == (schedule.bound == schedule.value)


def brute_force(rules, flights):
    """The least value over every order, runway and time; None if there is no schedule.

    Of each flight's possible times it leaves out only those after the first from its eta on.
    Landing later than that costs no less, and keeps nobody else waiting less.
    """
    queue = queue_of(flights)
    kinds = [rules.kind(flight) for flight in queue]
    in_queue_order, best = rules.keeps_queue_order(flights), math.inf

    def times(flight, use, landed):
        time = max(earliest(flight), rules.clear_from(landed, use))
        last = min(rules.deadline(flight), rules.closes_for_good(use.runway))
        while time <= last:
            if not rules.is_closed(use.runway, time):
                yield time
                if time >= eta(flight) or rules.objective != "cost":
                    return
            time += 1

    def extend(waiting, landed, cost):
        nonlocal best
        if not waiting:
            best = min(best, landed[-1][1] if rules.objective == "llt" else cost)
        if rules.objective == "cost" and cost >= best:
            return
        for place in waiting:
            flight, others = queue[place], [p for p in waiting if p != place]
            passes = any(p < place and kinds[p] == kinds[place] for p in others)
            shift = abs(place - (len(queue) - len(waiting)))
            if (in_queue_order and passes) or (rules.mps is not None and shift > rules.mps):
                continue
            for runway in rules.runways_of(flight):
                use = rules.use(flight, runway)
                for time in times(flight, use, landed):
                    extend(others, [*landed, (use, time)], cost + rules.cost(flight, time))

    extend(list(range(len(queue))), [(use, 0) for use in rules.zeroth_landings()], 0)
    return None if best == math.inf else best


def fcfs_schedule(rules, flights):
    """(name, runway, time) in queue order, of the flights that find a runway, second by second."""
    placed, landings = [(use, 0) for use in rules.zeroth_landings()], []

    def fits(use, time):
        own = [each for each in placed if each[0].runway == use.runway]
        others = [each for each in placed if each[0].runway != use.runway]
        return (
            not rules.is_closed(use.runway, time)
            and time >= rules.clear_from(own, use)
            and all(abs(time - theirs) >= rules.apart(other, use) for other, theirs in others)
        )

    for flight in queue_of(flights):
        uses = [rules.use(flight, runway) for runway in rules.runways_of(flight)]
        for time in count(max(eta(flight), earliest(flight))):
            if use := next((use for use in uses if fits(use, time)), None):
                placed.append((use, time))
                landings.append((flight.name, use.runway, time))
            if use or all(time >= rules.closes_for_good(each.runway) for each in uses):
                break
    return landings
