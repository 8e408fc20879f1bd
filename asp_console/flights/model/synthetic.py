"""Made-up traffic for homework and experiments. A seed gives the same flights on every machine."""

import random
from dataclasses import replace
from typing import NamedTuple

from ...common.errors import InputError
from ...common.limits import whole
from ...common.matrix import Matrix
from ...common.separation import PRESETS, with_departures
from .flight import Flight


class Fleet(NamedTuple):
    """Per category: its share of the flights, and the passengers on each."""

    shares: tuple[float, ...]
    passengers: tuple[int, ...]


# Assumed, to resemble a large airport; they are no airport's figures.
_FLEETS = {
    "icao": Fleet((0.02, 0.23, 0.7, 0.05), (500, 300, 140, 10)),
    "recat-eu": Fleet((0.02, 0.13, 0.1, 0.5, 0.2, 0.05), (500, 350, 250, 160, 90, 10)),
    "faa-cwt": Fleet(
        (0.02, 0.11, 0.08, 0.02, 0.03, 0.49, 0.2, 0.03, 0.02),
        (500, 350, 250, 280, 200, 160, 70, 10, 4),
    ),
}


def fleet_of(matrix: Matrix) -> Fleet:
    """Without an assumed mix, the categories of arrivals are equally common."""
    for name, fleet in _FLEETS.items():
        if PRESETS[name].matrix == matrix:
            return fleet
    arrives = [x not in matrix.departure_rows for x in matrix.categories]
    if not any(arrives):
        raise InputError("The matrix has only departures. Give one with rows for arrivals.")
    shares = tuple(1 / sum(arrives) if is_arrival else 0 for is_arrival in arrives)
    return Fleet(shares, matrix.default_passengers)


def synthetic_flights(
    matrix: Matrix,
    count: int,
    load: float,
    runways: int,
    seed: int,
    *,
    own_passengers: bool = False,
    departures: float = 0,
) -> list[Flight]:
    """Poisson arrivals at `load` times what first come, first served can land.

    With `own_passengers` each aircraft is between half full and full. The share `departures` of
    the flights depart, which needs a preset with departures; schedule them under its full matrix.
    """
    fleet, rng = fleet_of(matrix), random.Random(seed)
    rate = load * runways / _mean_gap(matrix, fleet.shares, departures)
    flights, clock = [], 0.0
    for number, x in enumerate(rng.choices(range(matrix.size), fleet.shares, k=count), 1):
        clock += rng.expovariate(rate)
        eta = whole(round(clock), "An eta")
        flights.append(Flight(f"SYN{number}", x + 1, eta, passengers=fleet.passengers[x]))
    # These draws come last, so that they leave a seed's categories and times as they are.
    if own_passengers:
        seats = (flight.passengers or 0 for flight in flights)
        taken = [rng.randint((most + 1) // 2, most) for most in seats]
        flights = [replace(f, passengers=n) for f, n in zip(flights, taken, strict=True)]
    if departures:
        flights = [
            replace(flight, operation="departure") if rng.random() < departures else flight
            for flight in flights
        ]
    return flights


def _mean_gap(matrix: Matrix, shares: tuple[float, ...], departures: float) -> float:
    """Between two flights drawn at random; its inverse is a runway's capacity."""
    if departures:
        matrix = with_departures(matrix)
        shares = tuple(part * share for part in (1 - departures, departures) for share in shares)
    gap = sum(
        leader * follower * seconds
        for leader, row in zip(shares, matrix.rows, strict=True)
        for follower, seconds in zip(shares, row, strict=True)
    )
    if not gap:
        raise InputError(
            "Every separation is 0, so a runway has no capacity to fill. Give another matrix."
        )
    return gap
