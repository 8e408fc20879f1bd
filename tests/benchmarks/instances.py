"""The benchmarks' problems: made here, or read from other people's files."""

import random
from itertools import islice
from typing import NamedTuple

from asp_console import Flight
from asp_console.model.separation import PRESETS


def baseline_data(size):
    """The matrix and passengers that lexicographic.c defines."""
    matrix = [
        [72 + 9 * j + 31 * max(j - i, 0) + (24 if i == 0 else 0) for j in range(size)]
        for i in range(size)
    ]
    return matrix, [300 - 45 * i for i in range(size)]


class Case(NamedTuple):
    matrix: list
    flights: list
    runways: int
    mps: int | None = None


def read_ddo(path):
    numbers = iter(map(int, path.read_text().split()))
    count, size, runways = islice(numbers, 3)
    rows = [tuple(islice(numbers, 3)) for _ in range(count)]
    flights = [Flight(str(n), x + 1, eta, latest) for n, (eta, latest, x) in enumerate(rows)]
    return Case([list(islice(numbers, size)) for _ in range(size)], flights, runways)


def read_airland(path, runways):
    """Aircraft form a category if their separations from all others agree, both ways."""
    numbers = (round(float(word)) for word in path.read_text().split())
    count, _ = islice(numbers, 2)
    rows = [list(islice(numbers, 6 + count)) for _ in range(count)]
    gaps, groups = [row[6:] for row in rows], []

    def alike(a, b):
        others = set(range(count)) - {a, b}
        return all((gaps[a][k], gaps[k][a]) == (gaps[b][k], gaps[k][b]) for k in others)

    flights = []
    for n, (_, _, target, latest, _, penalty, *_) in enumerate(rows):
        group = next((group for group in groups if alike(group[0], n)), None)
        if group is None:
            groups.append(group := [])
        group.append(n)
        flights.append(Flight(str(n), groups.index(group) + 1, target, latest, penalty))
    matrix = [[gaps[leaders[0]][followers[-1]] for followers in groups] for leaders in groups]
    return Case(matrix, flights, runways)


def busy_day(runways, seed, mps=3):
    """1,000 Poisson arrivals at 90% of what first come, first served can land."""
    matrix = [list(row) for row in PRESETS["recat-eu"].matrix.rows]
    shares, loads = [0.02, 0.13, 0.1, 0.5, 0.2, 0.05], [500, 350, 250, 160, 90, 10]
    mean_gap = sum(
        a * b * gap
        for a, row in zip(shares, matrix, strict=True)
        for b, gap in zip(shares, row, strict=True)
    )
    rng, clock, flights = random.Random(seed), 0, []
    for n, x in enumerate(rng.choices(range(6), shares, k=1000)):
        clock += rng.expovariate(0.9 * runways / mean_gap)
        flights.append(Flight(str(n), x + 1, round(clock), None, loads[x]))
    return Case(matrix, flights, runways, mps)
