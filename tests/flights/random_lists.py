"""Small random lists that mix every rule, and their conversion to the scheduler's problem."""

import math
import random
from dataclasses import replace

from asp_console import Flight
from asp_console.common.matrix import Matrix
from asp_console.flights.model.airport import FOREVER, Airport, Closure
from asp_console.flights.model.queue import line_up
from asp_console.flights.model.schedule import checked_schedule
from asp_console.flights.model.stopping import TimeLimit
from asp_console.flights.model.traffic import Goal
from asp_console.flights.scheduler.search import find_schedule
from tests.flights.referee import Rules
from tests.flights.referee import eta as eta_of

RUNWAY_NAMES = ("27L", "27R", "09")
SPACINGS = ("stagger", "rate", "departure-rate", "route-spacing")


def traffic_of(rules, flights):
    names = [f"C{n}" for n in range(len(rules.matrix) // 2)]
    names = (*names, *(f"{name} dep" for name in names)) if rules.departures else ()
    closures = tuple(Closure(r, first, min(end, FOREVER)) for r, first, end in rules.closed)
    stated = {name: getattr(rules, name.replace("-", "_")) for name in SPACINGS}
    settings = {name: number for name, number in stated.items() if number}
    return line_up(
        Matrix(tuple(map(tuple, rules.matrix)), names),
        flights,
        Airport(tuple(rules.starts), rules.names, closures, settings=settings),
        objective=Goal(rules.objective),
        mps=rules.mps,
        overtake=rules.overtake,
        max_delay=rules.max_delay,
        neighbours=rules.neighbours_only,
    )


def searched(rules, flights, stop=None):
    traffic = traffic_of(rules, flights)
    return checked_schedule(traffic, find_schedule(traffic, stop or TimeLimit(600)))


def random_case(seed, count=None):
    """With zero gaps, zero costs, ties, and matrices that break the triangle inequality."""
    rng = random.Random(seed)

    def sometimes(chance=0.25):
        return rng.random() < chance

    size, runways, departures = rng.randint(1, 3), rng.choice([1, 1, 2, 2, 3]), sometimes(0.15)
    gaps = rng.choice([range(4), range(1, 30), range(3, 7), [2, 4, 6], [0, 2, 5, 30]])
    rows = range(2 * size if departures else size)
    widest, objective = max(gaps), rng.choice(["tpd", "cost", "cost", "llt"])
    lands_early, has_costs = sometimes(0.6 if objective == "cost" else 0.2), sometimes(0.5)
    span = rng.choice([1, 2, 5]) * widest * (count or 5) // (5 * runways)
    count = count or rng.randint(1, {1: 7, 2: 5, 3: 4}[runways] - (lands_early and runways == 1))
    has_eta, offset, tick = sometimes(0.9), rng.choice([0, 0, 7, 10**10]), rng.choice([1, 1, 2])
    deadlines, names = rng.choice([0, 0, 0.4, 1]), RUNWAY_NAMES[:runways]
    is_restricted, flights = sometimes(), []
    for number in range(count):
        eta = offset + rng.randint(0, span) // tick * tick if has_eta else None
        flight = Flight(f"F{number}", rng.randint(1, size), eta, None, rng.randint(0, 9))
        if sometimes(deadlines):
            flight = replace(flight, latest=(eta or 0) + rng.randint(0, 2 * widest))
        if lands_early and has_eta:
            flight = replace(flight, earliest=max(eta - tick * rng.randint(0, 4), 0))
        if has_costs:
            costs = [None, 0, 0.1, 1, 1.25, 3]
            flight = replace(flight, early_cost=rng.choice(costs), late_cost=rng.choice(costs))
        if is_restricted and sometimes(0.6):
            flight = replace(flight, runways=tuple(rng.sample(names, rng.randint(1, runways))))
        if departures and sometimes(0.5):
            flight = replace(flight, operation="departure")
        flights.append(flight)
    closed = []
    while sometimes():
        first = (offset if has_eta else 0) + rng.randint(0, span + widest) // tick * tick
        end = first + tick * rng.randint(1, 2 * widest)
        closed.append((rng.choice([None, *range(1, runways + 1)]), first, end))
    rules = Rules(
        [[rng.choice(gaps) for _ in rows] for _ in rows],
        objective,
        tuple(rng.randint(0, size) if sometimes(0.4) else 0 for _ in range(runways)),
        rng.choice([None, None, None, 0, 1, 2]),
        sometimes(0.6),
        names,
        tuple(closed),
        rng.choice(gaps) if sometimes() else 0,
        rng.choice([500, 900, 1800]) if sometimes(0.15) else None,
        rng.randint(0, 3 * widest) if sometimes(0.15) else None,
        departures,
    )
    if seed % 5 == 0 and has_eta and (objective != "cost" or count < 4):
        # Earliest times that are in no particular order.
        flights = [replace(f, earliest=rng.randint(max(f.eta - span, 0), f.eta)) for f in flights]
    return rules, flights


def mixed_case(seed, count=None):
    """The same with routes, slots, both rates, closures that never end, and neighbours only."""
    rules, flights = random_case(seed, count)
    rng = random.Random(f"mixed {seed}")

    def sometimes(chance=0.3):
        return rng.random() < chance

    def rate():
        return 3600 // rng.randint(1, 2 * widest) if sometimes(0.35) else None

    def with_slot(flight):
        assignment = flight.eta + rng.randint(1, 2 * widest)
        latest = None if flight.latest is None else flight.latest + assignment - flight.eta
        return replace(flight, earliest=assignment, latest=latest)

    widest = max(2, *map(max, rules.matrix))
    if sometimes(0.5):
        routes = rng.choice([["N"], ["", "N"], ["N", "S"], ["", "N", "S", "E"]])
        flights = [replace(f, route=rng.choice(routes)) for f in flights]
        rules = replace(rules, route_spacing=rng.randint(1, 2 * widest) if sometimes(0.9) else 0)
    if sometimes(0.4):
        flights = [replace(f, operation=rng.choice(["arrival", "departure"])) for f in flights]
        rules = replace(rules, rate=rate() or rules.rate, departure_rate=rate())
    elif rules.departures:
        rules = replace(rules, departure_rate=rate())
    if rules.departures and sometimes():
        rules = replace(
            rules, starts=tuple(rng.randint(0, len(rules.matrix)) for _ in rules.starts)
        )
    if flights[0].eta is not None and sometimes():
        flights = [with_slot(f) if sometimes(0.4) else f for f in flights]
    if sometimes(0.25):
        runways = range(1, len(rules.starts) + 1)
        change = eta_of(rng.choice(flights)) + rng.randint(1, len(flights) * widest)
        closed = [(rng.choice([None, *runways, *runways]), change, math.inf)]
        if len(runways) > 1 and sometimes(0.5):
            opening = max(min(map(eta_of, flights)) - 100 * widest, 0)
            closed.append((rng.choice(runways), opening, change))
        rules = replace(rules, closed=(*rules.closed, *closed))
    return replace(rules, neighbours_only=sometimes()), flights
