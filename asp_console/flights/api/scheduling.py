"""The public functions `read_flights` and `schedule`.

By default, flights of one category land in queue order. After the main search, a brief trial search
without that rule tells the user whether overtaking would give a better schedule.
"""

from dataclasses import dataclass, replace

from ...common.api.arguments import takes
from ...common.api.sources import Caller, MatrixSource
from ..model.checker import broken_rule
from ..model.schedule import Schedule
from ..model.stopping import WorkLimit
from ..model.traffic import Traffic, gap_origin, value_of
from ..readers.list_options import ListSettings
from ..views.schedules import ScheduleView
from ..views.verdicts import overtaking_note
from .case import Case, case_of
from .loading import ReadFlights
from .notebook import public_schedule
from .settings import FlightsLike, Settings

# The work limit of the trial search with overtaking.
_TRIAL_WORK = 200_000
# The share of the time limit that is reserved for the trial.
_TRIAL_SHARE = 0.03
# The seconds by which the trial may exceed the time limit, since a short limit leaves it no time.
_TRIAL_OVERRUN = 0.2
# For a longer list, even setting up the trial takes too long.
_MAX_FLIGHTS_FOR_TRIAL = 2_000


@dataclass(frozen=True)
class _ReadSettings(ListSettings):
    """The arguments of `read_flights`."""

    path: FlightsLike
    matrix: MatrixSource | None = None


@takes(_ReadSettings)
def read_flights(settings: _ReadSettings, caller: Caller) -> ReadFlights:
    """Read a flight list, and return its flights with their times in seconds.

    If the list is passed to `schedule` unchanged, it is scheduled exactly as its file would be.
    Notes on how the list was understood are issued as warnings of the class Notice.

    Args:
        path: A file's path, a list of dicts, a pandas DataFrame, or "example".
        matrix: The separation matrix whose categories the list uses: rows of seconds, a file or a
            preset's name. The default is the preset icao, if the list fits it.

    Returns:
        A list of the Flights, in the order of their rows. Its attribute `matrix` is the Matrix
        under which they were read.

    Raises:
        InputError: If the list cannot be read, or an argument is invalid.

    Example:
        >>> from asp_console import read_flights
        >>> rows = [{"flight": "QA1", "category": "H", "eta": 90, "passengers": 300}]
        >>> [(flight.name, flight.category, flight.eta) for flight in read_flights(rows)]
        [('QA1', 'H', 90)]
    """
    return ReadFlights(
        Settings(settings.matrix, settings.path, **settings.part(ListSettings)), caller
    )


@takes(Settings)
def schedule(settings: Settings, caller: Caller) -> Schedule:
    """Find the best landing time and runway for every flight of a list.

    Call it as `schedule(flights)` or `schedule(matrix, flights)`. The keywords are the options of
    `asp schedule`, and each also accepts its option's text. Notes on how the input was understood
    are issued as warnings of the class Notice.

    Args:
        matrix: Seconds between landings, leader by follower: rows, a file or a preset's name. The
            default is the preset icao, if the list fits it.
        flights: A list of Flights or of dicts, a file's path, a pandas DataFrame, or "example".
        passengers: The passengers per category, for flights that have no number of their own: a
            list, or a dict such as {"H": 300}.
        closed: Runway closures: a text such as "27L=12:00..12:40", or a list of texts, of
            (from, until) or of (runway, from, until). A time of None leaves that end open.
        time_limit: The seconds allowed for reading the list and searching.

    Returns:
        The best schedule found within the time limit. Its `status` says whether it is proved
        optimal. If no schedule exists, the status says so and no error is raised.

    Raises:
        InputError: If the input is invalid or past the limits.

    Example:
        Landing B first delays 100 passengers by 60 s. Landing A first would delay 80 by 120 s.

        >>> from asp_console import Flight, schedule
        >>> flights = [Flight("A", 1, eta=0, passengers=100), Flight("B", 2, eta=0, passengers=80)]
        >>> result = schedule([[90, 120], [60, 60]], flights)
        >>> result.status, result.value, result.fcfs.value
        ('optimal', 6000, 9600)
        >>> [(landing.flight, landing.time) for landing in result.landings]
        [('B', 0), ('A', 60)]
    """
    case = case_of(settings, caller)
    view, notes = schedule_of(case)
    for note in notes:
        caller.notify(note)
    return public_schedule(view, case)


def schedule_of(case: Case[Settings]) -> tuple[ScheduleView, list[str]]:
    """Solve a case. Return the schedule's view, and a note if overtaking would do better."""
    traffic = case.traffic
    limit = case.limit
    case.note_rounded_etas()
    if len(traffic.queue) > _MAX_FLIGHTS_FOR_TRIAL or not overtaking_may_gain(traffic):
        return case.view(case.search(traffic, limit, ())), []

    main_limit = replace(limit, seconds=limit.seconds * (1 - _TRIAL_SHARE))
    search_result = case.search(traffic, main_limit, ())
    view = case.view(search_result)
    if view.schedule.value == gap_origin(traffic):
        # The value is already at the trivial lower bound.
        return view, []

    with_overtaking = replace(traffic, category_order="free")
    trial_limit = WorkLimit(_TRIAL_WORK, replace(limit, seconds=limit.seconds + _TRIAL_OVERRUN))
    trial = case.search(with_overtaking, trial_limit, search_result.assignments).assignments
    # Only a schedule that breaks queue order, and no other rule, owes its gain to overtaking.
    if broken_rule(with_overtaking, trial) or not broken_rule(traffic, trial):
        return view, []
    trial_value = value_of(traffic, trial)
    if view.landings and trial_value >= view.value:
        return view, []
    return view, [overtaking_note(view, trial_value)]


def overtaking_may_gain(traffic: Traffic) -> bool:
    """Return False if queue order is not imposed, or is proved to cost nothing."""
    from ..scheduler.chains import queue_order_loses_nothing
    from ..scheduler.scaling import scaled

    if traffic.category_order != "queue":
        return False
    instance, _ = scaled(replace(traffic, category_order="free"))
    return not queue_order_loses_nothing(instance)
