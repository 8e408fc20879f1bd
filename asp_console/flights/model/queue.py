"""Users' flights, checked and put in their queue."""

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
    """Checks the flights and puts them in their queue. `passengers` has a number per category.

    Without an objective, it is the cost if a flight has costs or may land early, and else TPD.
    """
    usual = matrix.default_passengers if passengers is None else passengers
    check_per_category(matrix, usual, "passengers")
    _check_list(flights)
    overdue = conventions.accepts_overdue
    queue = [checked_flight(flight, matrix, airport, usual, overdue) for flight in flights]
    queue.sort(key=lambda flight: flight.queue_time)
    _refuse_repeats(queue)
    is_costed = any(map(has_costs, flights))
    goal = objective or (Goal.COST if is_costed else Goal.TPD)
    has_times = any((f.eta, f.earliest, f.latest) != (None, None, None) for f in flights)
    if max_delay is not None:
        queue = [f._replace(latest=deadline(f.eta, f.latest, max_delay)) for f in queue]
    traffic = Traffic(
        matrix, tuple(queue), airport, goal, mps, "free", max_delay, None, neighbours, conventions
    )
    if not overtake and (has_times or mps is not None):
        return replace(traffic, category_order="queue")
    if not (overtake or is_costed or _rules_tell_apart(traffic)):
        # Result 18: where nothing else tells them apart, the fullest of a category lands first.
        return replace(traffic, category_order="passengers")
    return traffic


def _rules_tell_apart(traffic: Traffic) -> bool:
    """Whether a rule treats some flight otherwise than a plain one of its row of the matrix."""
    rules = [rule for rule in RULES.values() if rule.in_force(traffic)]
    groups = [rule.spacing.group for rule in rules if rule.spacing]
    closing, runways = [rule.closes for rule in rules if rule.closes], traffic.airport.runways

    def treatment(flight: Movement) -> object:
        closed = [[*closes(traffic, flight, runway)] for closes in closing for runway in runways]
        return flight.runways, [group(traffic.as_counted(flight)) for group in groups], closed

    plain = {row: treatment(traffic.plain_flight(row)) for row in traffic.matrix.categories}
    return any(treatment(flight) != plain[flight.row] for flight in traffic.queue)


def _check_list(flights: Sequence[Flight]) -> None:
    if not flights:
        raise InputError("There are no flights. Give one or more.")
    check_size(len(flights), MAX_AIRCRAFT, "flights")
    for flight in flights:
        if not isinstance(flight, Flight):
            raise InputError(f"Expected a Flight, not {quote(flight)}.")


def _refuse_repeats(queue: Iterable[Movement]) -> None:
    """A name may come again at another time, as a daily flight does."""
    seen = set()
    for flight in queue:
        if (flight.name, flight.eta) in seen:
            raise InputError(
                f"Flight {quote(flight.name)} is listed twice with one eta. Remove or rename one."
            )
        seen.add((flight.name, flight.eta))


def deadline(eta: int, own: int | None, max_delay: int | None) -> int | None:
    """The flight's own, or the one that the maximum delay sets if that is sooner."""
    if max_delay is None:
        return own
    return eta + max_delay if own is None else min(own, eta + max_delay)
