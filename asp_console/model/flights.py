"""Chapter 7's problem: named flights, each with an arrival time and perhaps a deadline."""

from collections.abc import Iterable
from dataclasses import dataclass

from .errors import InputError, quote
from .limits import MAX_AIRCRAFT, check_size, whole
from .matrix import Matrix
from .problem import Objective, check_per_category


@dataclass(frozen=True)
class Flight:
    """`category` is a number from 1 or a name. `eta` and `latest` bound its landing, in seconds."""

    name: str
    category: int | str
    eta: int | None = None
    latest: int | None = None
    passengers: int | None = None


@dataclass(frozen=True)
class Traffic:
    """`queue` holds the flights in order of eta; `categories` and `passengers` follow it."""

    matrix: Matrix
    queue: tuple[Flight, ...]
    categories: tuple[int, ...]
    passengers: tuple[int, ...]
    objective: Objective
    starts: tuple[int, ...]
    mps: int | None

    @property
    def first_eta(self) -> int:
        return self.queue[0].eta or 0

    @property
    def keeps_queue_order(self) -> bool:
        """Within a category. Without times or MPS nothing favours that order."""
        timed = any(flight.eta is not None or flight.latest is not None for flight in self.queue)
        return timed or self.mps is not None


def line_up(
    matrix: Matrix,
    flights: Iterable[Flight],
    usual_passengers: tuple[int, ...],
    objective: Objective,
    starts: tuple[int, ...],
    mps: int | None,
) -> Traffic:
    check_per_category(matrix, usual_passengers, "passengers")
    queue = sorted((_checked(flight, matrix) for flight in flights), key=lambda f: f.eta or 0)
    if not queue:
        raise InputError("There are no flights. Give one or more.")
    check_size(len(queue), MAX_AIRCRAFT, "flights")
    categories = tuple(int(flight.category) for flight in queue)
    passengers = tuple(
        usual_passengers[category - 1] if flight.passengers is None else flight.passengers
        for flight, category in zip(queue, categories, strict=True)
    )
    return Traffic(matrix, tuple(queue), categories, passengers, objective, starts, mps)


def _checked(flight: object, matrix: Matrix) -> Flight:
    if not isinstance(flight, Flight):
        raise InputError(f"Expected a Flight, not {quote(flight)}.")
    numbers = {
        "eta (seconds)": flight.eta,
        "latest (seconds)": flight.latest,
        "passengers": flight.passengers,
    }
    try:
        return Flight(
            str(flight.name),
            matrix.category(flight.category),
            *(None if value is None else whole(value, name) for name, value in numbers.items()),
        )
    except InputError as error:
        raise type(error)(f"Flight {quote(flight.name)}: {error}") from None
