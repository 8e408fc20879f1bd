"""A flight list under its settings: the problem that the scheduler is given."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, TypeVar

from ...common.api.arguments import PerCategory, by_label, passengers_of, starts_of, typed_list
from ...common.api.sources import Caller, ordered
from ...common.errors import and_more, counted, quote
from ...common.files.text import Notify
from ...common.matrix import Matrix
from ...common.parsing.numbers import split_words
from ..model.airport import Airport
from ..model.flight import Flight
from ..model.queue import line_up
from ..model.rules import RULES, no_effect_notes
from ..model.schedule import checked_schedule, fcfs_landings
from ..model.stopping import StoppingRule, TimeLimit
from ..model.traffic import Assignment, Goal, SearchResult, Traffic
from ..readers.flight_list import FlightList
from ..views.schedules import ScheduleView
from ..views.summary import FcfsSummary
from .closures import closures_of
from .loading import load_list
from .settings import Settings

S = TypeVar("S", bound=Settings)

_MAX_NAMED = 5


@dataclass(frozen=True)
class Case(Generic[S]):
    """A list with all that is said about it. The clock of `limit` began before it was read.

    A command's `search` goes through its journal.
    """

    listed: FlightList
    settings: S
    caller: Caller
    limit: TimeLimit
    search: Callable[[Traffic, StoppingRule, Sequence[Assignment]], SearchResult]

    @cached_property
    def _airport(self) -> Airport:
        settings, runways = self.settings, self.settings.runways
        count = runways if isinstance(runways, int | None) else len(settings.runway_names)
        given = {name: getattr(settings, name.replace("-", "_"), None) for name in RULES}
        numbers = {name: number for name, number in given.items() if isinstance(number, int)}
        starts = starts_of(self.listed.matrix, settings.start, count)
        airport = Airport(starts, settings.runway_names, settings=numbers)
        closures = closures_of(settings.closed, self.listed, airport, self.caller.notify)
        return replace(airport, closures=closures)

    def airport(self, since: int = 0) -> Airport:
        """What lies before that time is cut off its closures."""
        kept = (each for each in self._airport.closures if each.end > since)
        closures = tuple(each._replace(first=max(each.first, since)) for each in kept)
        return replace(self._airport, closures=closures)

    @cached_property
    def traffic(self) -> Traffic:
        listed, settings, caller = self.listed, self.settings, self.caller
        objective = settings.objective or listed.objective
        traffic = line_up(
            listed.matrix,
            listed.flights,
            # Actual landings may lie before time 0.
            self.airport(min([0, *(listed.landings or ())])),
            passengers=_passengers(listed.matrix, settings.passengers),
            objective=Goal.named(objective) if objective else None,
            mps=settings.mps,
            overtake=settings.overtake or listed.overtake,
            max_delay=settings.max_delay,
            neighbours=settings.neighbours,
            conventions=caller.conventions,
        )
        for note in no_effect_notes(traffic):
            caller.notify(note)
        if listed.headings and traffic.objective != Goal.LLT:
            _announce_passengers(listed.flights, traffic, caller.notify)
        return traffic

    def view(self, search_result: SearchResult) -> ScheduleView:
        schedule = checked_schedule(self.traffic, search_result)
        fcfs = FcfsSummary(self.traffic, fcfs_landings(self.traffic), self.listed.label)
        return ScheduleView(schedule, fcfs, self.listed)


def case_of(settings: S, caller: Caller, *, reads_landings: bool = False) -> Case[S]:
    """For Python."""
    from ..scheduler.search import find_schedule

    limit = TimeLimit(settings.time_limit)
    listed = load_list(settings, caller, reads_landings=reads_landings)
    return Case(listed, read_under(listed, settings, caller), caller, limit, find_schedule)


def read_under(listed: FlightList, settings: S, caller: Caller) -> S:
    """The settings, with the texts of passengers and start read under the list's matrix."""
    matrix, passengers, start = listed.matrix, settings.passengers, settings.start
    if isinstance(passengers, str):
        categories = _rows_for(matrix, split_words(passengers))
        passengers = typed_list("passengers", passengers, categories, caller)
    own = [getattr(flight, "passengers", None) for flight in listed.flights]
    if passengers is not None and own and None not in own:
        caller.notify("Every flight has passengers of its own, so --passengers does nothing.")
    if isinstance(start, str):
        start = typed_list("start", start, matrix, caller)
    return replace(settings, passengers=passengers, start=start)


def arrivals_of(matrix: Matrix) -> Matrix:
    """The matrix without its rows for departures, if they all come last, as in the presets."""
    size = matrix.size - len(matrix.departure_rows)
    if not matrix.departure_rows or not size or min(matrix.departure_rows) <= size:
        return matrix
    rows = tuple(row[:size] for row in matrix.rows[:size])
    return Matrix(rows, matrix.names[:size], matrix.usual_passengers[:size])


def _rows_for(matrix: Matrix, passengers: Sequence[object]) -> Matrix:
    """A departure has its category's passengers, so its row needs no number of its own."""
    return matrix if len(passengers) == matrix.size else arrivals_of(matrix)


def _passengers(matrix: Matrix, given: PerCategory | str | None) -> tuple[int, ...]:
    numbers = by_label(given)
    if numbers is None or isinstance(numbers, Mapping):
        return passengers_of(matrix, numbers)
    counts = ordered(numbers, "numbers of passengers")
    return (
        passengers_of(_rows_for(matrix, counts), counts) + matrix.default_passengers[len(counts) :]
    )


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
