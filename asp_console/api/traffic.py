"""A flight list under its settings: the problem that the scheduler is given."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Generic, NamedTuple, TypeVar

from ..formats.flights import FlightList
from ..formats.numbers import split_words
from ..formats.policy import Edition
from ..formats.text import Notify
from ..model.airport import Airport
from ..model.errors import and_more, counted, quote
from ..model.flights import Flight
from ..model.matrix import Matrix
from ..model.rules import RULES, idle_notes
from ..model.traffic import Goal, Traffic, line_up
from .arguments import PerCategory, by_label, passengers_of, starts_of, typed_list
from .closures import closures_of
from .flight_lists import load_list
from .settings import Settings
from .sources import Caller, ordered

S = TypeVar("S", bound=Settings)

_MAX_NAMED = 5


class Given(NamedTuple, Generic[S]):
    """A list, and settings whose passengers and starts have been read under its matrix."""

    listed: FlightList
    settings: S


def given_of(settings: S, caller: Caller, listed: FlightList | None = None) -> Given[S]:
    """`listed` is the list, if it has been loaded already."""
    listed = listed or load_list(settings, caller)
    matrix, passengers, start = listed.matrix, settings.passengers, settings.start
    if isinstance(passengers, str):
        has_all_rows = len(split_words(passengers)) == matrix.size
        categories = matrix if has_all_rows else arrivals_of(matrix)
        passengers = typed_list("passengers", passengers, categories, caller)
    own = [getattr(flight, "passengers", None) for flight in listed.flights]
    is_useless = passengers is not None and own and None not in own
    if is_useless and caller.policy.edition > Edition.FIRST:
        caller.notify("Every flight has passengers of its own, so --passengers does nothing.")
    if isinstance(start, str):
        start = typed_list("start", start, matrix, caller)
    return Given(listed, replace(settings, passengers=passengers, start=start))


def traffic_of(listed: FlightList, settings: Settings, caller: Caller) -> Traffic:
    objective = settings.objective or listed.objective
    traffic = line_up(
        listed.matrix,
        listed.flights,
        airport_of(listed, settings, caller),
        passengers=_passengers(listed.matrix, settings.passengers),
        objective=Goal.named(objective) if objective else None,
        mps=settings.mps,
        overtake=settings.overtake or listed.overtake,
        max_delay=settings.max_delay,
        neighbours=settings.neighbours,
        conventions=caller.conventions,
    )
    for note in idle_notes(traffic):
        caller.notify(note)
    if (
        listed.headings
        and traffic.objective != Goal.LLT
        and caller.policy.edition is Edition.CURRENT
    ):
        _announce_passengers(listed.flights, traffic, caller.notify)
    return traffic


def _announce_passengers(flights: Sequence[Flight], traffic: Traffic, notify: Notify) -> None:
    """Beside full aircraft, one that counts as a single passenger would always give way."""
    lacking = {
        (x.name, x.eta or 0) for x in flights if x.passengers is None and x.late_cost is None
    }
    if lacking and any(flight.passengers is not None for flight in flights):
        found = (each for each in traffic.queue if (each.name, each.eta) in lacking)
        taken = [f"{quote(each.name)} as {each.passengers:,}" for each in found]
        more = and_more(len(taken), _MAX_NAMED)
        notify(
            f"The passengers of {counted(len(taken), 'flight')} are not given. Counted "
            f"{', '.join(taken[:_MAX_NAMED])}{more}. --passengers gives a number per category."
        )


def airport_of(listed: FlightList, settings: Settings, caller: Caller) -> Airport:
    runways = settings.runways
    count = runways if isinstance(runways, int | None) else len(settings.runway_names)
    numbers = {
        name: number
        for name, rule in RULES.items()
        if rule.easier and (number := getattr(settings, name.replace("-", "_"))) is not None
    }
    starts = starts_of(listed.matrix, settings.start, count)
    airport = Airport(starts, settings.runway_names, settings=numbers)
    # Actual landings may lie before time 0.
    since = min([0, *(listed.landings or ())])
    closures = closures_of(settings.closed, listed, airport, caller.notify, since)
    return replace(airport, closures=closures)


def arrivals_of(matrix: Matrix) -> Matrix:
    """The matrix without its rows for departures, if they all come last, as in the presets."""
    size = matrix.size - len(matrix.departure_rows)
    if not matrix.departure_rows or not size or min(matrix.departure_rows) <= size:
        return matrix
    rows = tuple(row[:size] for row in matrix.rows[:size])
    return Matrix(rows, matrix.names[:size], matrix.usual_passengers[:size])


def _passengers(matrix: Matrix, given: PerCategory | str | None) -> tuple[int, ...]:
    """A departure has its category's passengers, so its row needs no number of its own."""
    numbers = by_label(given)
    if numbers is None or isinstance(numbers, Mapping):
        return passengers_of(matrix, numbers)
    counts = ordered(numbers, "numbers of passengers")
    if len(counts) == matrix.size:
        return passengers_of(matrix, counts)
    arrivals = passengers_of(arrivals_of(matrix), counts)
    return arrivals + matrix.default_passengers[len(arrivals) :]
