"""Synthetic traffic for exercises and experiments: Poisson arrivals with a mix of categories.

The load is the arrival rate divided by the runways' capacity under first come, first served. A seed
gives the same flights on every machine.
"""

import random
from dataclasses import replace
from typing import NamedTuple

from ...common.errors import InputError
from ...common.limits import whole
from ...common.matrix import Matrix
from ...common.separation import PRESETS, with_departures
from .flight import Flight


class Fleet(NamedTuple):
    """A fleet mix: for each category, its share of the flights and the passengers per flight."""

    shares: tuple[float, ...]
    passengers: tuple[int, ...]


# The mix for each preset. These figures are assumed to resemble a large airport, not measured.
_FLEETS = {
    "icao": Fleet((0.02, 0.23, 0.7, 0.05), (500, 300, 140, 10)),
    "recat-eu": Fleet((0.02, 0.13, 0.1, 0.5, 0.2, 0.05), (500, 350, 250, 160, 90, 10)),
    "faa-cwt": Fleet(
        (0.02, 0.11, 0.08, 0.02, 0.03, 0.49, 0.2, 0.03, 0.02),
        (500, 350, 250, 280, 200, 160, 70, 10, 4),
    ),
}


def fleet_of(matrix: Matrix) -> Fleet:
    """Return the fleet mix of a preset, or equal shares of the arrival categories otherwise."""
    for name, fleet in _FLEETS.items():
        if PRESETS[name].matrix == matrix:
            return fleet
    arrives = [category not in matrix.departure_rows for category in matrix.categories]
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
    shares: tuple[float, ...] | None = None,
) -> list[Flight]:
    """Draw `count` flights that arrive at `load` times the capacity of the runways.

    With `own_passengers`, each aircraft is between half full and full. `departures` is the share
    of flights that depart. It needs a preset that has departures, and the flights must then be
    scheduled under that preset's full matrix. `shares` replaces the matrix's usual mix.
    """
    fleet = fleet_of(matrix)
    shares = shares or fleet.shares
    rng = random.Random(seed)
    rate = load * runways / mean_gap(matrix, shares, departures)
    categories = rng.choices(matrix.categories, shares, k=count)
    flights = []
    clock = 0.0
    for number, category in enumerate(categories, 1):
        clock += rng.expovariate(rate)
        eta = whole(round(clock), "An eta")
        passengers = fleet.passengers[category - 1]
        flights.append(Flight(f"SYN{number}", category, eta, passengers=passengers))
    # These draws come last, so that they leave a seed's categories and times as they are.
    if own_passengers:
        for index, flight in enumerate(flights):
            seats = flight.passengers or 0
            flights[index] = replace(flight, passengers=rng.randint((seats + 1) // 2, seats))
    if departures:
        flights = [
            replace(flight, operation="departure") if rng.random() < departures else flight
            for flight in flights
        ]
    return flights


def mean_gap(matrix: Matrix, shares: tuple[float, ...], departures: float = 0) -> float:
    """Return the mean separation between two random flights, the inverse of a runway's capacity."""
    if departures:
        matrix = with_departures(matrix)
        arrival_shares = tuple((1 - departures) * share for share in shares)
        departure_shares = tuple(departures * share for share in shares)
        shares = arrival_shares + departure_shares
    gap = sum(
        leader_share * follower_share * seconds
        for leader_share, row in zip(shares, matrix.rows, strict=True)
        for follower_share, seconds in zip(shares, row, strict=True)
    )
    if not gap:
        raise InputError(
            "Every separation is 0, so a runway has no capacity to fill. Give another matrix."
        )
    return gap
