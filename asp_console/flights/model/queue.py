"""Builds a problem (`Traffic`) from the user's flights.

The flights are validated and sorted into the queue: by the time at which each joins it, and then by
their order in the list. The default objective and the order within a category are chosen here too.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...common.conventions import TODAY, Conventions
from ...common.errors import InputError, quote
from ...common.limits import MAX_AIRCRAFT, check_size
from ...common.matrix import Matrix, check_per_category
from .airport import Airport
from .flight import Flight, Movement, checked_flight, has_costs
from .rules import RULES
from .traffic import Goal, Traffic


def line_up(
    matrix: Matrix,
    flights: Sequence[Flight],
    airport: Airport,
    *,
    passengers: tuple[int, ...] | None = None,
    objective: Goal | None = None,
    mps: int | None = None,
    overtake: bool = False,
    max_delay: int | None = None,
    neighbours: bool = False,
    conventions: Conventions = TODAY,
) -> Traffic:
    """Validate the flights, sort them into the queue, and return the problem to be solved.

    `passengers` has the default number for each category. The other keywords are the settings of
    the same names in `api/settings.py`. The default objective is the cost if any flight has costs
    or may land early, and otherwise the total passenger delay.
    """
    usual_passengers = matrix.default_passengers if passengers is None else passengers
    check_per_category(matrix, usual_passengers, "passengers")
    _check_list(flights)
    accepts_overdue = conventions.accepts_overdue
    queue = [
        checked_flight(flight, matrix, airport, usual_passengers, accepts_overdue)
        for flight in flights
    ]
    queue.sort(key=lambda flight: flight.queue_time)
    _refuse_repeats(queue)
    uses_costs = any(map(has_costs, flights))
    goal = objective or (Goal.COST if uses_costs else Goal.TPD)
    has_times = any(
        (flight.eta, flight.earliest, flight.latest) != (None, None, None) for flight in flights
    )
    if max_delay is not None:
        queue = [
            flight._replace(latest=deadline(flight.eta, flight.latest, max_delay))
            for flight in queue
        ]
    traffic = Traffic(
        matrix,
        tuple(queue),
        airport,
        goal,
        mps=mps,
        category_order="free",
        max_delay=max_delay,
        neighbours_only=neighbours,
        conventions=conventions,
    )
    if not overtake and (has_times or mps is not None):
        return replace(traffic, category_order="queue")
    if not (overtake or uses_costs or _rules_distinguish_flights(traffic)):
        # The report's Result 18: if flights of one category differ only in their passengers, it
        # is optimal to land the fullest first.
        return replace(traffic, category_order="passengers")
    return traffic


def _rules_distinguish_flights(traffic: Traffic) -> bool:
    """Return whether any rule depends on more than a flight's row of the matrix.

    A flight's route or its choice of runways, for example, can set it apart from its category.
    """
    rules = [rule for rule in RULES.values() if rule.in_force(traffic)]
    spacings = [rule.spacing for rule in rules if rule.spacing]
    closing_rules = [rule.closes for rule in rules if rule.closes]

    def restrictions(flight: Movement) -> object:
        groups = [spacing.group(traffic.with_rate_operation(flight)) for spacing in spacings]
        closed_spans = [
            list(closes(traffic, flight, runway))
            for closes in closing_rules
            for runway in traffic.airport.runways
        ]
        return flight.runways, groups, closed_spans

    by_row = {
        row: restrictions(traffic.placeholder_flight(row)) for row in traffic.matrix.categories
    }
    return any(restrictions(flight) != by_row[flight.row] for flight in traffic.queue)


def _check_list(flights: Sequence[Flight]) -> None:
    """Raise InputError if the list is empty, too long, or holds anything but Flights."""
    if not flights:
        raise InputError("There are no flights. Give one or more.")
    check_size(len(flights), MAX_AIRCRAFT, "flights")
    for flight in flights:
        if not isinstance(flight, Flight):
            raise InputError(f"Expected a Flight, not {quote(flight)}.")


def _refuse_repeats(queue: Iterable[Movement]) -> None:
    """Raise InputError if two flights have the same name and eta.

    A name may be repeated at another time, as that of a daily flight is.
    """
    seen = set()
    for flight in queue:
        if (flight.name, flight.eta) in seen:
            raise InputError(
                f"Flight {quote(flight.name)} is listed twice with one eta. Remove or rename one."
            )
        seen.add((flight.name, flight.eta))


def deadline(eta: int, own: int | None, max_delay: int | None) -> int | None:
    """Return a flight's effective deadline: the earlier of its `own` and eta + `max_delay`."""
    if max_delay is None:
        return own
    return eta + max_delay if own is None else min(own, eta + max_delay)
