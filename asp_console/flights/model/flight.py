"""A flight as users give it, and as it stands once it has been checked against an airport."""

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
    """`category` is a number from 1 or a name, and times are in seconds.

    `eta` is the preferred time. The flight lands from `earliest` (by default its eta) to `latest`.
    An `earliest` after the eta is a slot: the flight queues there, but is late from its eta.
    Each second after the eta costs `late_cost` (by default the passengers), and each second before
    it `early_cost` (by default the late cost). `runways` names those it may use, as a list or as
    in "27L,27R"; none means any. Flights that share a `route` keep the route spacing.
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
    """An earliest time counts, unless it is a slot, which leaves no early landing to weigh."""
    if flight.early_cost is not None or flight.late_cost is not None:
        return True
    return flight.earliest is not None and flight.eta is not None and flight.earliest <= flight.eta


class Movement(NamedTuple):
    """A checked flight, with every default filled in.

    `row` is its row and column of the matrix, which for a departure is not its category.
    `runways` holds numbers from 1; none means any. `route` is in capitals, or empty.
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
        """When it joins the queue: at its eta, or at its slot if that is later."""
        return max(self.eta, self.earliest)


def checked_flight(
    flight: Flight,
    matrix: Matrix,
    airport: Airport,
    usual_passengers: tuple[int, ...],
    accepts_overdue: bool = False,
) -> Movement:
    try:
        category, row, operation = _category_and_row(flight, matrix)
        eta, earliest, latest = _times(flight)
        if latest is not None and latest < max(eta, earliest) and not accepts_overdue:
            later = "eta" if latest < eta else "earliest time"
            raise InputError(f"Its deadline is before its {later}. Correct one of them.")
        passengers = usual_passengers[category - 1]
        if flight.passengers is not None:
            passengers = whole(flight.passengers, "passengers")
        late = passengers if flight.late_cost is None else _cost(flight.late_cost, "late cost")
        early = late if flight.early_cost is None else _cost(flight.early_cost, "early cost")
        runways, route = _runways(flight.runways, airport), _route(flight.route)
    except InputError as error:
        raise type(error)(f"Flight {quote(flight.name)}: {error}") from None
    name, times = text_of(flight.name), (eta, earliest, latest)
    return Movement(name, category, row, operation, *times, passengers, early, late, runways, route)


def _category_and_row(flight: Flight, matrix: Matrix) -> tuple[int, int, Operation]:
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
    eta = None if flight.eta is None else whole(flight.eta, "eta (seconds)")
    earliest = None if flight.earliest is None else whole(flight.earliest, "earliest (seconds)")
    latest = None if flight.latest is None else whole(flight.latest, "latest (seconds)")
    if eta is None:
        eta = earliest or 0
    return eta, eta if earliest is None else earliest, latest


def _cost(given: object, what: str) -> int | Fraction:
    """A float counts as the decimal that it prints as, so 1.1 is exactly 11/10."""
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
    if isinstance(given, tuple) and not given:
        return ANY_RUNWAY
    if isinstance(given, str):
        given = re.findall(r"[^\s,;/]+", given)
    if not is_iterable(given):
        raise InputError(f"Its runways must be a list of names, not {quote(given)}.")
    return frozenset(map(airport.runway, given))


def _route(given: object) -> str:
    if isinstance(given, str):
        return " ".join(given.upper().split())
    if not isinstance(given, Integral | None):
        raise InputError(f"Its route must be one name, as in NORTA1, not {quote(given)}.")
    return "" if given is None else text_of(given)
