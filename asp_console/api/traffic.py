"""The one way in for a flight list: the caller's rules, checked and laid over the flights."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Integral, Real
from typing import NamedTuple

from ..formats.flights import FlightList
from ..formats.numbers import is_number, whole_number
from ..formats.text import Notify
from ..model.airport import Airport
from ..model.errors import InputError, quote, text_of
from ..model.limits import MAX_RUNWAYS, whole
from ..model.matrix import Matrix
from ..model.stopping import TimeLimit
from ..model.traffic import Goal, Traffic, line_up
from .arguments import (
    PerCategory,
    Starts,
    by_label,
    flag_of,
    mps_of,
    ordered,
    passengers_of,
    starts_of,
)
from .closures import ClosuresLike, closures_of

# A count, or names: a list of them, or one text such as "27L,27R".
RunwaysLike = int | str | Iterable[str] | None

_HIGHEST_RUNWAY_NUMBER = 36


@dataclass(frozen=True)
class Rules:
    """The keyword arguments of `schedule` that state the problem, as the caller gave them."""

    passengers: PerCategory | None = None
    objective: str | int | None = None
    start: Starts = 0
    mps: int | None = None
    runways: RunwaysLike = None
    overtake: bool = False
    closed: ClosuresLike = ()
    stagger: int | None = None
    rate: int | None = None
    max_delay: int | None = None


class Runways(NamedTuple):
    number: int | None
    names: tuple[str, ...] = ()


def traffic_of(flights: FlightList, rules: Rules, notify: Notify) -> Traffic:
    objective = flights.objective if rules.objective is None else rules.objective
    max_delay = rules.max_delay
    return line_up(
        flights.matrix,
        flights.flights,
        airport_of(flights, rules, notify),
        passengers=_passengers(flights.matrix, rules.passengers),
        objective=None if objective is None else Goal.named(objective),
        mps=mps_of(rules.mps),
        overtake=flag_of(rules.overtake, "Overtake") or flights.overtake,
        max_delay=None if max_delay is None else whole(max_delay, "The maximum delay (seconds)"),
    )


def airport_of(flights: FlightList, rules: Rules, notify: Notify) -> Airport:
    number, names = runways_of(rules.runways)
    airport = Airport(
        starts_of(flights.matrix, rules.start, number),
        names,
        stagger=0 if rules.stagger is None else whole(rules.stagger, "The stagger (seconds)"),
        rate=None if rules.rate is None else whole(rules.rate, "The rate (landings an hour)"),
    )
    if airport.stagger and len(airport.runways) == 1:
        notify("--stagger parts different runways, so it does nothing on one. Add --runways.")
    return replace(airport, closures=closures_of(rules.closed, flights, airport, notify))


def runways_of(given: RunwaysLike) -> Runways:
    if isinstance(given, str):
        return _written_runways(given.strip())
    if not isinstance(given, Iterable):
        return Runways(None if given is None else whole(given, "Runways"))
    names = ordered(given, "runway names")
    for name in names:
        if not (
            isinstance(name, str | Integral) and re.fullmatch(r"\s*[^\s,/=]+\s*", text_of(name))
        ):
            raise InputError(
                f"{quote(name)} cannot be a runway's name. Use one word without , / or =, "
                "as in 27L."
            )
    return Runways(len(names), tuple(str(name).strip() for name in names))


def _written_runways(text: str) -> Runways:
    as_name = f"For one runway of that name, add a comma: {text},"
    if is_number(text) and not re.fullmatch("0[1-9]", text):
        number = whole_number(text, "Runways")
        if MAX_RUNWAYS < number <= _HIGHEST_RUNWAY_NUMBER:
            raise InputError(
                f"{number} runways are more than the limit of {MAX_RUNWAYS}. {as_name}"
            )
        return Runways(number)
    if text.isalpha():
        raise InputError(f"{quote(text)} is not a number of runways. {as_name}")
    return runways_of(re.findall(r"[^\s,;/]+", text))


def arrivals_of(matrix: Matrix) -> Matrix:
    """The matrix without its rows for departures, if they all come last, as in the presets."""
    size = matrix.size - len(matrix.departure_rows)
    if not matrix.departure_rows or not size or min(matrix.departure_rows) <= size:
        return matrix
    rows = tuple(row[:size] for row in matrix.rows[:size])
    return Matrix(rows, matrix.names[:size], matrix.usual_passengers[:size])


def _passengers(matrix: Matrix, given: PerCategory | None) -> tuple[int, ...]:
    """A departure has its category's passengers, so its row needs no number of its own."""
    given = by_label(given)
    if given is None or isinstance(given, Mapping):
        return passengers_of(matrix, given)
    counts = ordered(given, "numbers of passengers")
    if len(counts) == matrix.size:
        return passengers_of(matrix, counts)
    arrivals = passengers_of(arrivals_of(matrix), counts)
    return arrivals + matrix.default_passengers[len(arrivals) :]


def time_limit_of(seconds: object) -> TimeLimit:
    """Its clock starts now."""
    if isinstance(seconds, bool) or not isinstance(seconds, Real | Decimal):
        raise InputError(
            f"The time limit must be a number of seconds, not the {type(seconds).__name__} "
            f"{quote(seconds)}."
        )
    try:
        number = float(seconds)
    except (OverflowError, ValueError):
        raise InputError("The time limit is out of range. Give seconds, as in 10.") from None
    return TimeLimit(number)
