"""Combines a flight list and its settings into the problem that the scheduler solves.

Some settings can be understood only once the list has been read: passengers and starting categories
need its matrix, and closures need its time format. They are resolved here.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, TypeVar

from ...common.api.arguments import PerCategory, by_label, passengers_of, starts_of, typed_list
from ...common.api.sources import Caller, ordered
from ...common.errors import and_more, counted, quote
from ...common.files.text import Notify
from ...common.matrix import Matrix
from ...common.parsing.matrices import matrix_text, preset_name
from ...common.parsing.numbers import split_words
from ...common.units import MINUTE
from ...common.views.assumptions import Assumptions
from ..model.airport import Airport
from ..model.flight import Flight
from ..model.queue import line_up
from ..model.rounding import rounding_of
from ..model.rules import RULES, no_effect_notes
from ..model.schedule import checked_schedule, fcfs_landings
from ..model.stopping import StoppingRule, TimeLimit
from ..model.traffic import Assignment, Goal, SearchResult, Traffic
from ..readers.flight_list import FlightList
from ..views.clock import screen_label
from ..views.schedules import ScheduleView
from ..views.summary import FcfsSummary
from .assumptions import assumptions_of, file_name
from .closures import closures_of
from .loading import load_list
from .settings import Settings

S = TypeVar("S", bound=Settings)

# The most flights that a note lists by name.
_MAX_NAMED = 5


@dataclass(frozen=True)
class Case(Generic[S]):
    """One request to schedule a flight list, with everything needed to carry it out.

    Attributes:
        listed: The flight list as it was read.
        settings: The options or keyword arguments.
        caller: Where notes go, and how files are opened.
        limit: The time limit. Its clock started before the list was read.
        search: Runs the scheduler on a problem, a stopping rule and an initial schedule (which may
            be empty). Commands pass a version that records and replays the search.
    """

    listed: FlightList
    settings: S
    caller: Caller
    limit: TimeLimit
    search: Callable[[Traffic, StoppingRule, Sequence[Assignment]], SearchResult]

    @cached_property
    def _airport(self) -> Airport:
        """The airport that the settings describe, with its closures as the user gave them."""
        settings = self.settings
        if isinstance(settings.runways, int | None):
            runway_count = settings.runways
        else:
            runway_count = len(settings.runway_names)
        # A rule's value is the setting of the same name.
        rule_values = {}
        for name in RULES:
            value = getattr(settings, name.replace("-", "_"), None)
            if isinstance(value, int):
                rule_values[name] = value
        starts = starts_of(self.listed.matrix, settings.start, runway_count)
        airport = Airport(starts, settings.runway_names, settings=rule_values)
        closures = closures_of(settings.closed, self.listed, airport, self.caller.notify)
        return replace(airport, closures=closures)

    def airport(self, since: int = 0) -> Airport:
        """Return the airport, with its closures trimmed to the time from `since` on."""
        closures = tuple(
            closure._replace(first=max(closure.first, since))
            for closure in self._airport.closures
            if closure.end > since
        )
        return replace(self._airport, closures=closures)

    @cached_property
    def _usual_passengers(self) -> tuple[int, ...]:
        """The passengers of a flight that has no number of its own, by row of the matrix."""
        return _passengers(self.listed.matrix, self.settings.passengers)

    @cached_property
    def traffic(self) -> Traffic:
        """The problem to solve. Building it sends notes about unused options and assumed values."""
        listed = self.listed
        settings = self.settings
        caller = self.caller
        objective = settings.objective or listed.objective
        traffic = line_up(
            listed.matrix,
            listed.flights,
            # Actual landings may lie before time 0.
            self.airport(min([0, *(listed.landings or ())])),
            passengers=self._usual_passengers,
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
            _note_assumed_passengers(listed.flights, traffic, caller.notify)
        return traffic

    @property
    def assumptions(self) -> Assumptions:
        """The settings, with the values that were chosen for those that the user left open."""
        return self.assumptions_with()

    def assumptions_with(self, **values: object) -> Assumptions:
        """Return the assumptions, with other values for some settings."""
        assumptions = assumptions_of(self.settings, **(self._resolved_settings() | values))
        label = self.listed.label
        if label is None or screen_label(self.listed) == label:
            return assumptions
        # The axis of a plot shows clock times only, so the caption gives the date.
        return assumptions._replace(caption=f"{assumptions.caption} First time: {label(0)}.")

    def _resolved_settings(self) -> dict[str, object]:
        """Return the settings whose values depend on the list, by keyword."""
        settings = self.settings
        listed = self.listed
        airport = self._airport
        # A call with one argument gives the flights in place of the matrix.
        has_matrix = settings.flights is not None
        matrix_file = file_name(settings.matrix) if has_matrix else None
        matrix = (
            preset_name(arrivals_of(listed.matrix)) or matrix_file or matrix_text(listed.matrix)
        )
        # LIVE may start with an empty list, which is not a problem to solve.
        objective = self.traffic.objective if listed.flights else settings.objective or Goal.TPD
        lacks_passengers = any(flight.passengers is None for flight in listed.flights)
        return {
            "flights": file_name(settings.flights if has_matrix else settings.matrix),
            # Only an OR-Library file implies overtaking, and it holds its separations itself.
            "matrix": None if listed.overtake else matrix,
            "runways": airport.names or len(airport.runways),
            "objective": objective,
            "overtake": settings.overtake or listed.overtake,
            "passengers": self._usual_passengers if lacks_passengers else None,
            "start": airport.starts,
        }

    def note_rounded_etas(self) -> None:
        """Send a note if the etas are rounded so coarsely that the delay comes out too large."""
        if not self.listed.flights:
            return
        queue = self.traffic.queue
        if rounding := rounding_of([flight.eta for flight in queue]):
            self.caller.notify(
                f"The etas lie on a {rounding.step // MINUTE}-minute grid and "
                f"{rounding.coinciding:,} of {len(queue):,} coincide, which inflates the delay. "
                f"To spread them out, try sweep with --jitter {rounding.step // 2}."
            )

    def view(self, search_result: SearchResult) -> ScheduleView:
        """Check the result of a search, and return its view, with FCFS for comparison."""
        schedule = checked_schedule(self.traffic, search_result)
        fcfs = FcfsSummary(self.traffic, fcfs_landings(self.traffic), self.listed.label)
        return ScheduleView(schedule, fcfs, self.listed)


def case_of(settings: S, caller: Caller, *, reads_landings: bool = False) -> Case[S]:
    """Start the clock, read the flight list, and return the case for a call from Python.

    With `reads_landings`, the list's actual landing times are read too.
    """
    from ..scheduler.search import find_schedule

    limit = TimeLimit(settings.time_limit)
    listed = load_list(settings, caller, reads_landings=reads_landings)
    settings = resolve_settings(listed, settings, caller)
    return Case(listed, settings, caller, limit, find_schedule)


def resolve_settings(listed: FlightList, settings: S, caller: Caller) -> S:
    """Return the settings with `passengers` and `start` parsed, using the list's matrix."""
    matrix = listed.matrix
    passengers = settings.passengers
    start = settings.start
    if isinstance(passengers, str):
        categories = _rows_for(matrix, split_words(passengers))
        passengers = typed_list("passengers", passengers, categories, caller)
    listed_passengers = [getattr(flight, "passengers", None) for flight in listed.flights]
    if passengers is not None and listed_passengers and None not in listed_passengers:
        caller.notify("Every flight has passengers of its own, so --passengers has no effect.")
    if isinstance(start, str):
        start = typed_list("start", start, matrix, caller)
    return replace(settings, passengers=passengers, start=start)


def arrivals_of(matrix: Matrix) -> Matrix:
    """Return the matrix without its departure rows if those come last, as in the presets.

    Any other matrix is returned unchanged.
    """
    size = matrix.size - len(matrix.departure_rows)
    if not matrix.departure_rows or not size or min(matrix.departure_rows) <= size:
        return matrix
    rows = tuple(row[:size] for row in matrix.rows[:size])
    return Matrix(rows, matrix.names[:size], matrix.usual_passengers[:size])


def _rows_for(matrix: Matrix, passengers: Sequence[object]) -> Matrix:
    """Return the matrix whose rows the numbers of passengers refer to: all, or the arrivals.

    A departure takes the passengers of its category, so its row needs no number of its own.
    """
    return matrix if len(passengers) == matrix.size else arrivals_of(matrix)


def _passengers(matrix: Matrix, given: PerCategory | str | None) -> tuple[int, ...]:
    """Return the default number of passengers for every row of the matrix."""
    numbers = by_label(given)
    if numbers is None or isinstance(numbers, Mapping):
        return passengers_of(matrix, numbers)
    counts = ordered(numbers, "numbers of passengers")
    for_given_rows = passengers_of(_rows_for(matrix, counts), counts)
    return for_given_rows + matrix.default_passengers[len(counts) :]


def _note_assumed_passengers(flights: Sequence[Flight], traffic: Traffic, notify: Notify) -> None:
    """Send a note if only some flights state their passengers, with the numbers assumed.

    A flight that counts as one passenger among full aircraft would always be made to wait.
    """
    lacking = {
        (flight.name, flight.eta or 0)
        for flight in flights
        if flight.passengers is None and flight.late_cost is None
    }
    if lacking and any(flight.passengers is not None for flight in flights):
        assumed = [
            f"{quote(flight.name)} as {flight.passengers:,}"
            for flight in traffic.queue
            if (flight.name, flight.eta) in lacking
        ]
        more = and_more(len(assumed), _MAX_NAMED)
        notify(
            f"The passengers of {counted(len(assumed), 'flight')} are not given. Counted "
            f"{', '.join(assumed[:_MAX_NAMED])}{more}. --passengers gives a number per category."
        )
