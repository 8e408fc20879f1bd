"""Lists on which landing early is free, and a descent by swaps and insertions to compare with.

Such a list is the problem of total weighted tardiness on one machine: a job is a flight whose
separation behind any other is its processing time.
"""

import random
from itertools import combinations, permutations

import numpy as np

from asp_console import Flight
from asp_console.common.limits import MAX_CATEGORIES
from tests.benchmarks.instances import Case
from tests.flights.referee import Rules


def tardiness_list(count, tardiness, spread, seed):
    """Draw jobs whose due dates lie around (1 - tardiness) of the total time, `spread` wide."""
    rng = random.Random(seed)
    lengths = [rng.randint(1, 100) for _ in range(min(count, MAX_CATEGORIES))]
    rows = [number % len(lengths) for number in range(count)]
    total = sum(lengths[row] for row in rows)
    flights = []
    for number, row in enumerate(rows, 1):
        share = 1 - tardiness + spread * (rng.random() - 0.5)
        due = max(round(share * total), lengths[row])
        weight = rng.randint(1, 10)
        flights.append(Flight(f"J{number}", row + 1, due, None, 1, lengths[row], 0, weight))
    name = f"{count} jobs, {tardiness}, {spread}"
    return Case(name, Rules([lengths] * len(lengths), "cost", overtake=True), flights)


def neighbours(count):
    """Return every order of the positions that one swap or one insertion gives."""
    orders = []
    for one, other in combinations(range(count), 2):
        order = list(range(count))
        order[one], order[other] = other, one
        orders.append(order)
    for source, destination in permutations(range(count), 2):
        order = list(range(count))
        order.insert(destination, order.pop(source))
        orders.append(order)
    return np.array(orders)


def descent(case):
    """Return the cost at which the steepest descent from due-date order ends."""
    length = np.array([case.rules.matrix[0][flight.category - 1] for flight in case.flights])
    due = np.array([flight.eta for flight in case.flights])
    weight = np.array([flight.late_cost for flight in case.flights])

    def costs(orders):
        ends = length[orders].cumsum(axis=-1)
        return (weight[orders] * (ends - due[orders]).clip(0)).sum(axis=-1)

    moves = neighbours(len(due))
    order = due.argsort(kind="stable")
    while True:
        orders = order[moves]
        best = orders[costs(orders).argmin()]
        if costs(best) >= costs(order):
            return int(costs(order))
        order = best
