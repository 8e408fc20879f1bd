"""Random variants of a problem, for a Monte Carlo study: jitter, and more or less demand.

*Jitter* moves all the times of a flight by one uniform random amount. *Demand* is the number of
flights in percent of the list's, reached by dropping or copying flights at random.

The random numbers depend only on the seed and the number of the run. Every scenario of a run thus
sees the same draws (common random numbers), and a lower demand keeps a subset of the flights of a
higher one. Only `Random.random` is used, since Python keeps its sequence the same in every version.
"""

from dataclasses import replace
from random import Random

from ...common.errors import InputError
from ...common.limits import MAX_AIRCRAFT, check_size
from ...common.units import MINUTE
from .flight import Movement
from .traffic import Traffic

FULL_DEMAND = 100
# A copy at the very time of its original would always have to wait. So it joins the queue at a
# random time nearby: within this many places, and at most this many seconds, of the original.
_COPY_PLACES = 5
_COPY_SECONDS = 15 * MINUTE


def flights_at(demand: int, flight_count: int) -> int:
    """Return the number of flights at a demand, or raise InputError if it is none or too many."""
    count = (flight_count * demand + FULL_DEMAND // 2) // FULL_DEMAND
    if not count:
        raise InputError(f"{demand}% of the list leaves no flight. Give a higher percentage.")
    check_size(count, MAX_AIRCRAFT, "flights")
    return count


def drawn(traffic: Traffic, seed: int, run: int, jitter: int, demand: int) -> Traffic:
    """Return the problem of one run. `jitter` is the largest move in seconds."""
    if not jitter and demand == FULL_DEMAND:
        return traffic
    queue = traffic.queue
    count = flights_at(demand, len(queue))
    demand_draws = Random(f"demand {seed} {run}")
    # Flights are dropped from the end of this order, and copied from its start.
    order = sorted(range(len(queue)), key=lambda _: demand_draws.random())
    copies = []
    for number in range(count - len(queue)):
        earlier_copies, rank = divmod(number, len(queue))
        copies.append(_copy(queue, order[rank], earlier_copies + 1, demand_draws))

    jitter_draws = Random(f"jitter {seed} {run}")
    flights = [
        _moved(flight, _uniform(jitter_draws, -jitter, jitter)) for flight in (*queue, *copies)
    ]
    dropped = set(order[count:])
    kept = [flight for place, flight in enumerate(flights) if place not in dropped]
    kept.sort(key=lambda flight: flight.queue_time)
    if jitter and traffic.category_order == "passengers":
        # The fullest first is optimal only while all flights are ready at the same time.
        traffic = replace(traffic, category_order="queue")
    return replace(traffic, queue=tuple(kept))


def _copy(queue: tuple[Movement, ...], place: int, number: int, draws: Random) -> Movement:
    """Return a copy of the flight at a place, at a random time nearby. QX1's first is QX1+1."""
    flight = queue[place]
    nearby = queue[max(place - _COPY_PLACES, 0) : place + _COPY_PLACES + 1]
    least = max(nearby[0].queue_time - flight.queue_time, -_COPY_SECONDS)
    most = min(nearby[-1].queue_time - flight.queue_time, _COPY_SECONDS)
    return _moved(flight, _uniform(draws, least, most))._replace(name=f"{flight.name}+{number}")


def _moved(flight: Movement, seconds: int) -> Movement:
    """Return the flight with its eta and its time window moved. They may move before time 0."""
    return flight._replace(
        eta=flight.eta + seconds,
        earliest=flight.earliest + seconds,
        latest=None if flight.latest is None else flight.latest + seconds,
    )


def _uniform(draws: Random, least: int, most: int) -> int:
    """Draw a whole number from `least` to `most`, both included."""
    return least + int(draws.random() * (most - least + 1))
