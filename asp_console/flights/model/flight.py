"""One flight: as the user gives it (`Flight`), and after validation (`Movement`).

A flight's eta is its estimated time of arrival, when it would land with no other traffic. Its
earliest and latest times form its time window. An earliest time after the eta is called a slot.
"""

import re
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import NamedTuple

from ...common.errors import InputError, quote, text_of
from ...common.limits import MAX_NUMBER, is_iterable, whole
from ...common.matrix import Matrix
from .airport import Airport
from .airport import Operation as Operation

Cost = int | float | Decimal | Fraction

OPERATIONS: dict[str, Operation] = {
    **dict.fromkeys(("arrival", "arr", "a"), "arrival"),
    **dict.fromkeys(("departure", "dep", "d"), "departure"),
}
_MAX_COST_DECIMALS = 6
ANY_RUNWAY: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Flight:
    """An arrival or departure to be scheduled. Times are whole seconds.

    Attributes:
        name: The flight's name. Two flights may share a name only if their etas differ.
        category: Its wake category: a number from 1, a name in the matrix, or an aircraft type.
        eta: The time at which it would land with no other traffic. Delay counts from here. The
            default is the earliest time, or else 0.
        latest: Its deadline, if it has one.
        passengers: The number on board. The default is the usual number for its category.
        earliest: The first time at which it may land; by default its eta. A time after the eta is
            a slot: the flight joins the queue then, but its delay still counts from the eta.
        early_cost: The cost of each second before the eta; by default the late cost.
        late_cost: The cost of each second after the eta; by default the number of passengers.
        operation: "arrival" or "departure".
        runways: The names of the runways that it may use, as a tuple or as in "27L,27R". If there
            are none, it may use any runway.
        route: The name of its route. Flights on the same route keep the `route_spacing`.
    """

    name: str
    category: int | str
    eta: int | None = None
    latest: int | None = None
    passengers: int | None = None
    earliest: int | None = None
    early_cost: Cost | None = None
    late_cost: Cost | None = None
    operation: str = "arrival"
    runways: tuple[str, ...] | str = ()
    route: str = ""


def has_costs(flight: Flight) -> bool:
    """Return whether a flight calls for the cost objective.

    It does if it has an early or late cost, or an earliest time that is not a slot. A slot rules
    out an early landing, so there would be no earliness to weigh.
    """
    if flight.early_cost is not None or flight.late_cost is not None:
        return True
    return flight.earliest is not None and flight.eta is not None and flight.earliest <= flight.eta


class Movement(NamedTuple):
    """A validated flight, with every default filled in.

    The fields are those of `Flight`, with these differences.

    Attributes:
        category: The category's number, from 1.
        row: The flight's row and column in the separation matrix. This equals the category,
            except for a departure under a matrix with separate rows for departures.
        runways: The numbers of the runways that it may use. Empty means any.
        route: The route's name in capitals, or empty.
    """

    name: str
    category: int
    row: int
    operation: Operation
    eta: int
    earliest: int
    latest: int | None
    passengers: int
    early_cost: int | Fraction
    late_cost: int | Fraction
    runways: frozenset[int] = ANY_RUNWAY
    route: str = ""

    @property
    def queue_time(self) -> int:
        """The time at which the flight joins the queue: its eta, or its slot if that is later."""
        return max(self.eta, self.earliest)


def checked_flight(
    flight: Flight,
    matrix: Matrix,
    airport: Airport,
    usual_passengers: tuple[int, ...],
    accepts_overdue: bool = False,
) -> Movement:
    """Validate a flight and fill in its defaults, or raise an InputError that names the flight.

    `usual_passengers` has one number per category. `accepts_overdue` allows a deadline before the
    eta, as the recordings of older releases need.
    """
    try:
        category, row, operation = _category_and_row(flight, matrix)
        eta, earliest, latest = _times(flight)
        if latest is not None and latest < max(eta, earliest) and not accepts_overdue:
            later = "eta" if latest < eta else "earliest time"
            raise InputError(f"Its deadline is before its {later}. Correct one of them.")
        passengers = usual_passengers[category - 1]
        if flight.passengers is not None:
            passengers = whole(flight.passengers, "passengers")
        late_cost = passengers if flight.late_cost is None else _cost(flight.late_cost, "late cost")
        early_cost = (
            late_cost if flight.early_cost is None else _cost(flight.early_cost, "early cost")
        )
        runways = _runways(flight.runways, airport)
        route = _route(flight.route)
    except InputError as error:
        raise type(error)(f"Flight {quote(flight.name)}: {error}") from None
    return Movement(
        text_of(flight.name),
        category,
        row,
        operation,
        eta,
        earliest,
        latest,
        passengers,
        early_cost,
        late_cost,
        runways,
        route,
    )


def _category_and_row(flight: Flight, matrix: Matrix) -> tuple[int, int, Operation]:
    """Return the flight's category, its row of the matrix, and its operation."""
    category = matrix.category(flight.category)
    operation = OPERATIONS.get(text_of(flight.operation).strip().lower())
    if operation is None:
        raise InputError(
            f"There is no operation {quote(flight.operation)}. Use arrival or departure."
        )
    if category in matrix.departure_rows:
        return category, category, "departure"
    if operation == "arrival" or not matrix.departure_rows:
        return category, category, operation
    row = matrix.departure(category)
    if row is None:
        raise InputError(
            f"The matrix has departures, but no row {quote(matrix.name(category) + ' dep')}. "
            "Add that row and its column."
        )
    return category, row, operation


def _times(flight: Flight) -> tuple[int, int, int | None]:
    """Return the flight's eta, earliest time and deadline, with the defaults filled in."""
    eta = None if flight.eta is None else whole(flight.eta, "eta (seconds)")
    earliest = None if flight.earliest is None else whole(flight.earliest, "earliest (seconds)")
    latest = None if flight.latest is None else whole(flight.latest, "latest (seconds)")
    if eta is None:
        eta = earliest or 0
    if earliest is None:
        earliest = eta
    return eta, earliest, latest


def _cost(given: object, what: str) -> int | Fraction:
    """Return a cost as an exact number. `what` names the cost in error messages.

    A float counts as the decimal that it prints as, so 1.1 is exactly 11/10.
    """
    cost = None
    # Fraction would spend minutes on an exponent such as 1e999999999.
    if isinstance(given, Real | Decimal) and not re.search(r"[eE][+-]?\d{3}", text_of(given)):
        with suppress(ValueError):
            cost = Fraction(str(given))
    if cost is None or not 0 <= cost <= MAX_NUMBER:
        raise InputError(f"The {what} must be a number from 0 to 10^18, not {quote(given)}.")
    if 10**_MAX_COST_DECIMALS % cost.denominator:
        raise InputError(
            f"The {what} {float(cost)} has more than {_MAX_COST_DECIMALS} decimals. Round it."
        )
    return cost.numerator if cost.denominator == 1 else cost


def _runways(given: object, airport: Airport) -> frozenset[int]:
    """Return the numbers of the runways named in a list, or in a text such as "27L,27R"."""
    if isinstance(given, tuple) and not given:
        return ANY_RUNWAY
    if isinstance(given, str):
        given = re.findall(r"[^\s,;/]+", given)
    if not is_iterable(given):
        raise InputError(f"Its runways must be a list of names, not {quote(given)}.")
    return frozenset(map(airport.runway, given))


def _route(given: object) -> str:
    """Return a route's name in capitals and with single spaces, so that spellings compare equal."""
    if isinstance(given, str):
        return " ".join(given.upper().split())
    if not isinstance(given, Integral | None):
        raise InputError(f"Its route must be one name, as in NORTA1, not {quote(given)}.")
    return "" if given is None else text_of(given)
