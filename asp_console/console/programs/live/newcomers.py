"""A flight as the controller types it."""

from ....api.sources import Caller
from ....api.traffic import traffic_of
from ....formats.flights import matrix_for
from ....formats.lists.categories import Lookup
from ....formats.numbers import whole_number
from ....model.errors import InputError
from ....model.flights import Flight, Movement
from ....model.matrix import Matrix
from .position import Position


def typed_flight(
    position: Position, name: str, words: list[str]
) -> tuple[Matrix, Movement, int | None]:
    """From CATEGORY [DEP] ETA [PASSENGERS [DEADLINE]]: its matrix, itself and its deadline."""
    departs = words[1].upper() in ("DEP", "DEPARTURE")
    times = words[2:] if departs else words[1:]
    if not 1 <= len(times) <= 3:
        raise InputError("Write ADD FLIGHT CATEGORY [DEP] ETA [PASSENGERS [DEADLINE]].")
    matrix = position.situation.matrix
    category = Lookup(matrix).find(words[0]) or matrix.category(words[0])
    latest = position.time(times[2]) if times[2:] else None
    eta = typed_eta(position, times[0], latest)
    passengers = whole_number(times[1], "Passengers") if times[1:] else _usual(position, category)
    flight = Flight(name, category, passengers=passengers, operation="dep" if departs else "arr")
    matrix = matrix_for([flight], matrix, position.session.notify)
    alone = position.listed._replace(flights=[flight], matrix=matrix)
    checked = traffic_of(alone, position.settings, Caller(lambda _: None)).queue[0]
    timed = checked._replace(eta=eta, earliest=eta, latest=deadline(position, eta, latest))
    return matrix, timed, latest


def _usual(position: Position, category: int) -> int | None:
    """The mean passengers of the category's known flights; None if there are none."""
    known = (*position.situation.landed, *position.situation.active)
    counts = [strip.flight.passengers for strip in known if strip.flight.category == category]
    return sum(counts) // len(counts) if counts else None


def typed_eta(position: Position, text: str, latest: int | None) -> int:
    eta, now = position.time(text), position.situation.now
    if eta < now:
        raise InputError(
            f"It is {position.moment(now)} already. Give a later eta, or +SECONDS from now."
        )
    if latest is not None and eta > latest:
        raise InputError(
            f"That eta is after the flight's deadline, {position.moment(latest)}. Give an earlier "
            "one."
        )
    return eta


def deadline(position: Position, eta: int, own: int | None) -> int | None:
    """The flight's own, or the one that --max-delay sets if that is sooner."""
    max_delay = position.traffic.max_delay
    limits = (own, None if max_delay is None else eta + max_delay)
    return min((limit for limit in limits if limit is not None), default=None)
