"""The forms in which a Python program submits a schedule to `evaluate_flights`.

A program may reorder the list that `read_flights` gave it, or pass landings. Either is traced back
to the original list here, so that every schedule of one list is judged on the same problem: with
the same queue, time windows, costs and rules.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any, NamedTuple, Self

from ...common.api.sources import ordered
from ...common.errors import InputError, quote, text_of
from ...common.limits import MAX_NUMBER, whole
from ..model.flight import Flight
from ..model.schedule import Landing
from ..model.traffic import Assignment, Traffic
from ..readers.flight_list import FlightList
from .loading import ListMatrix, ReadFlights


class ListedLandings(tuple[Landing, ...]):
    """The landings of a Schedule: a tuple that remembers the flight list behind it."""

    listed: FlightList | None = None

    @classmethod
    def of(cls, landings: Iterable[Landing], listed: FlightList | None) -> Self:
        """Return the landings, with their flight list attached."""
        made = cls(landings)
        made.listed = listed
        return made


class Submission(NamedTuple):
    """A problem, and the schedule to evaluate if the problem's own list does not state it.

    Attributes:
        matrix: The source of the matrix.
        flights: The source of the flight list.
        order: The same flights in landing order, if that is not the order of the list.
        landings: The landings, if they are given apart from the list.
    """

    matrix: Any
    flights: Any
    order: Sequence[Flight] | None = None
    landings: Sequence[Landing] | None = None


def submission_of(matrix: Any, flights: Any, landings: Iterable[Landing] | None) -> Submission:
    """Sort the arguments of `evaluate_flights` into the problem and the schedule."""
    if isinstance(flights, ListedLandings) and flights.listed and landings is None:
        return Submission(matrix, flights.listed, landings=flights)
    if landings is not None:
        return Submission(matrix, flights, landings=ordered(landings, "landings"))
    if not isinstance(flights, list | tuple):
        return Submission(matrix, flights)
    if any(isinstance(item, Landing) for item in flights):
        raise InputError(
            "Landings do not state their flights' time windows and costs. Give the flight list "
            "too, as in evaluate_flights(flights, landings=landings)."
        )
    source = matrix.source if isinstance(matrix, ListMatrix) else None
    if isinstance(flights, ReadFlights):
        source = flights
    if source is not None:
        original = source.as_read()
        if _is_reordering(flights, original):
            return Submission(matrix, original, order=flights)
    return Submission(matrix, flights)


def _is_reordering(flights: Sequence[object], original: Sequence[Flight]) -> bool:
    """Return whether `flights` holds exactly the original flights, in another order."""
    return list(flights) != original and Counter(map(id, flights)) == Counter(map(id, original))


def stated_assignments(traffic: Traffic, landings: Sequence[Landing]) -> list[Assignment]:
    """Match landings to the problem's flights. Raise InputError unless each has exactly one."""
    places_by_name = defaultdict(list)
    for place, flight in enumerate(traffic.queue):
        places_by_name[flight.name].append(place)

    assignments: dict[int, Assignment] = {}
    for landing in landings:
        if not isinstance(landing, Landing):
            raise InputError(
                f"Expected a Landing, not {quote(landing)}. Give a Schedule's landings. For times "
                "in another form, add the column landing to the flight list."
            )
        name = quote(landing.flight)
        if not isinstance(landing.time, Integral) or abs(int(landing.time)) > MAX_NUMBER:
            raise InputError(f"Flight {name} lands at {quote(landing.time)}. Give whole seconds.")
        places = places_by_name[text_of(landing.flight)]
        if len(places) > 1:
            # Flights that share a name differ in their etas.
            places = [place for place in places if traffic.queue[place].eta == landing.eta]
        if not places:
            raise InputError(f"Flight {name} lands, but is not in the list. Give its list.")
        if places[0] in assignments:
            raise InputError(f"Flight {name} lands twice. Give one landing for each flight.")
        runway = whole(landing.runway, "A runway")
        if runway not in traffic.airport.runways:
            raise InputError(
                f"Flight {name} lands on runway {runway}, which is not there. Give the runways "
                "with which the schedule was made."
            )
        assignments[places[0]] = Assignment(places[0], runway, int(landing.time))

    for place, flight in enumerate(traffic.queue):
        if place not in assignments:
            raise InputError(
                f"Flight {quote(flight.name)} has no landing. Give one landing for each flight."
            )
    return list(assignments.values())
