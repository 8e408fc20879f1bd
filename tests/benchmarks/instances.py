"""The benchmarks' problems: made here, or read from other people's files."""

from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import NamedTuple

from asp_console import Flight, read_flights
from asp_console.common.separation import PRESETS, with_departures
from asp_console.flights.model.synthetic import synthetic_flights
from tests.flights.referee import Rules

RECAT = PRESETS["recat-eu"].matrix
FOUR_RUNWAYS = {"starts": (0,) * 4, "names": ("25L", "25R", "25C", "18")}
HOUR = 3600
NOON = 7 * HOUR + 900


def baseline_data(size):
    """The matrix and passengers that lexicographic.c defines."""
    matrix = [
        [72 + 9 * j + 31 * max(j - i, 0) + (24 if i == 0 else 0) for j in range(size)]
        for i in range(size)
    ]
    return matrix, [300 - 45 * i for i in range(size)]


class Case(NamedTuple):
    name: str
    rules: Rules
    flights: list


def read_ddo(path):
    numbers = iter(map(int, path.read_text().split()))
    count, size, runways = islice(numbers, 3)
    rows = [tuple(islice(numbers, 3)) for _ in range(count)]
    flights = [Flight(str(n), x + 1, eta, latest) for n, (eta, latest, x) in enumerate(rows)]
    matrix = [list(islice(numbers, size)) for _ in range(size)]
    return Case(path.name, Rules(matrix, starts=(0,) * runways), flights)


def read_airland(path, runways):
    """Not through the product's reader: here every aircraft is a category of its own."""
    words = iter(path.read_text().split())
    count, _ = int(next(words)), next(words)
    rows = [list(islice(words, 6 + count)) for _ in range(count)]
    flights = [
        Flight(str(n), n, int(target), int(latest), 1, int(earliest), Decimal(early), Decimal(late))
        for n, (_, earliest, target, latest, early, late, *_) in enumerate(rows, 1)
    ]
    matrix = [list(map(int, row[6:])) for row in rows]
    for n, row in enumerate(matrix):
        # The file has 99999 between an aircraft and itself.
        row[n] = min(row)
    rules = Rules(matrix, "cost", (0,) * runways, overtake=True)
    return Case(f"{path.stem} on {runways}", rules, flights)


def stretch(case, first, end):
    """These aircraft of an airland case alone."""
    matrix = [row[first:end] for row in case.rules.matrix[first:end]]
    flights = [replace(f, category=n) for n, f in enumerate(case.flights[first:end], 1)]
    return Case(f"{case.name}, from {first + 1}", replace(case.rules, matrix=matrix), flights)


def read_milan(path):
    """In minutes. The categories are heavy, medium and light arrivals, and departures."""
    flights = []
    for line in filter(str.strip, path.read_text().splitlines()[1:]):
        _, _, wake, operation, clock, weight = line.split()
        hours, minutes = divmod(int(clock), 100)
        category = "HML".index(wake) + 1 if operation == "A" else 4
        flights.append(Flight(str(len(flights)), category, 60 * hours + minutes, None, int(weight)))
    matrix = [[2, 2, 4, 2], [2, 2, 3, 2], [2, 2, 2, 2], [2, 2, 2, 2]]
    return Case(path.stem, Rules(matrix, overtake=True), flights)


def read_ufpb(path):
    """Every flight is a category of its own, which keeps the runway for a time of its own."""
    numbers = iter(map(int, path.read_text().split()))
    count, runways = islice(numbers, 2)
    etas, stays, penalties = (list(islice(numbers, count)) for _ in range(3))
    matrix = [[stay + wait for wait in islice(numbers, count)] for stay in stays]
    flights = [Flight(str(n), n + 1, etas[n], None, penalties[n]) for n in range(count)]
    return Case(path.stem, Rules(matrix, starts=(0,) * runways, neighbours_only=True), flights)


def read_frankfurt(folder, file, name, **rules):
    """Times count from the first eta, which in movements.csv is 04:45."""
    flights = [
        replace(flight, name=str(n), category=RECAT.names.index(flight.category) + 1)
        for n, flight in enumerate(read_flights(folder / "frankfurt" / file, matrix="recat-eu"))
    ]
    return Case(name, Rules(with_departures(RECAT).rows, departures=True, **rules), flights)


def disrupted_days(folder, overtake=True):
    day, two = partial(read_frankfurt, folder, overtake=overtake), (0, 0)
    return [
        day("arrivals.csv", "one runway"),
        day("arrivals.csv", "one runway, max delay", max_delay=1800),
        day("movements.csv", "closure", starts=two, closed=((1, NOON, NOON + 2 * HOUR),)),
        day("arrivals.csv", "rate of 20", starts=two, rate=20),
    ]


def other_days(folder, overtake=True):
    """More disruptions of the same day."""
    day, two = partial(read_frankfurt, folder, overtake=overtake), (0, 0)
    lost = ((1, NOON - 6 * HOUR, NOON), (4, NOON - 3 * HOUR, NOON + HOUR))
    return [
        day("arrivals.csv", "one runway, rate of 36", rate=36),
        day("arrivals.csv", "all closed for an hour", starts=two, closed=((None, HOUR, 2 * HOUR),)),
        day("movements.csv", "movements, rate of 20", starts=two, rate=20),
        day("runways.csv", "two of four closed", **FOUR_RUNWAYS, closed=lost),
    ]


def busy_day(runways, seed, mps=None, overtake=False, count=1000, load=0.9):
    """Arrivals at `load` times what first come, first served can land.

    Those that may overtake have passengers of their own.
    """
    flights = synthetic_flights(RECAT, count, load, runways, seed, own_passengers=overtake)
    rules = Rules(RECAT.rows, starts=(0,) * runways, mps=mps, overtake=overtake)
    return Case(f"day {seed} on {runways}", rules, flights)


def rush(runways, seed):
    """40 arrivals with loads of their own, at 110% of capacity."""
    flights = synthetic_flights(RECAT, 40, 1.1, runways, seed, own_passengers=True)
    rules = Rules(RECAT.rows, starts=(0,) * runways, overtake=True)
    return Case(f"rush {seed} on {runways}", rules, flights)


def mixed_airport(seed):
    """60 arrivals and departures at 90% of capacity, with one of two runways closed for a while."""
    flights = synthetic_flights(RECAT, 60, 0.9, 2, seed, own_passengers=True, departures=0.5)
    rules = Rules(
        with_departures(RECAT).rows,
        starts=(0, 0),
        mps=3,
        names=("27L", "27R"),
        closed=((1, 600, 1200),),
        stagger=20,
        departures=True,
    )
    return Case(f"airport {seed}", rules, flights)
