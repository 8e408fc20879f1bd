"""Chapter 7's model, written from its definition: a checker, and brute force.

The search tries every order, runway and whole second, and shares no code with the product.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations


@dataclass(frozen=True)
class Rules:
    """`closed` holds (runway from 1 or None, first, end). `names` name the runways.

    With `departures`, the second half of the matrix holds the departures of the first.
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

    def row(self, flight):
        departs = self.departures and flight.operation == "departure"
        return flight.category + (len(self.matrix) // 2 if departs else 0)

    def apart(self, leader, follower):
        """The least time between two (row, runway)."""
        (row, runway), (other_row, other_runway) = leader, follower
        if runway != other_runway:
            return self.stagger
        both_land = not self.departures or max(row, other_row) <= len(self.matrix) // 2
        pace = math.ceil(Fraction(3600, self.rate)) if self.rate and both_land else 0
        return max(self.matrix[row - 1][other_row - 1], pace)

    def zeroth_landings(self):
        return [(start, runway, 0) for runway, start in enumerate(self.starts, 1) if start]

    def may_use(self, flight, runway, time):
        if flight.runways and self.names[runway - 1] not in flight.runways:
            return False
        return not any(r in (None, runway) and a <= time < b for r, a, b in self.closed)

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


def eta(flight):
    return flight.eta or 0


def earliest(flight):
    return eta(flight) if flight.earliest is None else flight.earliest


def check(rules, flights, landings):
    """Asserts that (name, runway, time) in this order break no rule, and returns their value."""
    queue = sorted(flights, key=eta)
    place = {flight.name: n for n, flight in enumerate(queue)}
    assert sorted(name for name, _, _ in landings) == sorted(place)
    rows = [(queue[place[name]], runway, time) for name, runway, time in landings]
    for position, (flight, runway, time) in enumerate(rows):
        assert 1 <= runway <= len(rules.starts)
        assert earliest(flight) <= time <= rules.deadline(flight)
        assert rules.may_use(flight, runway, time)
        assert rules.mps is None or abs(place[flight.name] - position) <= rules.mps
        for *zeroth, _ in rules.zeroth_landings():
            assert time >= rules.apart(zeroth, (rules.row(flight), runway))
    in_queue_order = rules.keeps_queue_order(flights)
    for (leader, one, early), (follower, other, late) in combinations(rows, 2):
        assert late - early >= rules.apart((rules.row(leader), one), (rules.row(follower), other))
        if in_queue_order and rules.row(leader) == rules.row(follower):
            assert place[leader.name] < place[follower.name]
    if rules.objective == "llt":
        return rows[-1][2]
    return sum(rules.cost(flight, time) for flight, _, time in rows)


def check_schedule(rules, flights, schedule):
    landings = [(each.flight, each.runway, each.time) for each in schedule.landings]
    assert Fraction(str(schedule.value)) == check(rules, flights, landings)
    assert schedule.bound <= schedule.value
    assert (schedule.status == "optimal") == (schedule.bound == schedule.value)


def brute_force(rules, flights):
    """The least value over every order, runway and time; None if there is no schedule.

    Of each flight's possible times it leaves out only those after the first from its eta on.
    Landing later than that costs no less, and keeps nobody else waiting less.
    """
    queue = sorted(flights, key=eta)
    in_queue_order, best = rules.keeps_queue_order(flights), math.inf

    def times(flight, runway, landed):
        own = (rules.row(flight), runway)
        leaders = landed
        if rules.neighbours_only:
            leaders = [each for each in landed if each[1] == runway][-1:]
        clear = [time + rules.apart((row, lane), own) for row, lane, time in leaders]
        time = max([earliest(flight), *clear, *(time for _, _, time in landed)])
        while time <= rules.deadline(flight):
            if rules.may_use(flight, runway, time):
                yield time
                if time >= eta(flight) or rules.objective != "cost":
                    return
            time += 1

    def extend(waiting, landed, cost):
        nonlocal best
        if not waiting:
            best = min(best, landed[-1][2] if rules.objective == "llt" else cost)
        if rules.objective == "cost" and cost >= best:
            return
        for place in waiting:
            flight, others = queue[place], [p for p in waiting if p != place]
            passes = any(p < place and rules.row(queue[p]) == rules.row(flight) for p in others)
            shift = abs(place - (len(queue) - len(waiting)))
            if (in_queue_order and passes) or (rules.mps is not None and shift > rules.mps):
                continue
            for runway in range(1, len(rules.starts) + 1):
                if flight.runways and rules.names[runway - 1] not in flight.runways:
                    continue
                for time in times(flight, runway, landed):
                    landing = (rules.row(flight), runway, time)
                    extend(others, [*landed, landing], cost + rules.cost(flight, time))

    extend(list(range(len(queue))), rules.zeroth_landings(), 0)
    return None if best == math.inf else best
