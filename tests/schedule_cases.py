"""Small random lists that mix every rule, and the way from the referee's rules to the search."""

import random
from dataclasses import replace

from asp_console import Flight
from asp_console.model.airport import Airport, Closure
from asp_console.model.matrix import Matrix
from asp_console.model.schedule import checked_schedule
from asp_console.model.stopping import TimeLimit
from asp_console.model.traffic import Goal, line_up
from asp_console.solvers.scheduling.search import find_schedule
from tests.schedule_referee import Rules

RUNWAY_NAMES = ("27L", "27R", "09")


def traffic_of(rules, flights):
    names = [f"C{n}" for n in range(len(rules.matrix) // 2)]
    names = (*names, *(f"{name} dep" for name in names)) if rules.departures else ()
    closures = tuple(Closure(*each) for each in rules.closed)
    return line_up(
        Matrix(tuple(map(tuple, rules.matrix)), names),
        flights,
        Airport(tuple(rules.starts), rules.names, closures, rules.stagger, rules.rate),
        objective=Goal(rules.objective),
        mps=rules.mps,
        overtake=rules.overtake,
        max_delay=rules.max_delay,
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
