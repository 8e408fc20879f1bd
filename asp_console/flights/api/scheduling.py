"""Flight lists: aircraft with names and arrival times."""

from dataclasses import dataclass, replace

from ...common.api.arguments import takes
from ...common.api.sources import Caller, MatrixSource
from ..model.checker import broken_rule
from ..model.flight import Flight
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

# The brief search with overtaking: its work, the share of the time limit that is kept for it,
# and the seconds that it may overrun, since a short limit would leave it none.
_BRIEF_WORK, _BRIEF_SHARE, _BRIEF_OVERRUN = 200_000, 0.03, 0.2
# For a longer list, merely setting that search up is not brief.
_MAX_FLIGHTS_FOR_A_HINT = 2_000


@dataclass(frozen=True)
class _Reading(ListSettings):
    path: FlightsLike
    matrix: MatrixSource | None = None


@takes(_Reading)
def read_flights(reading: _Reading, caller: Caller) -> list[Flight]:
    """The flights of a file, of dict records or of a DataFrame, with their times in seconds.

    The arguments are the options of `asp schedule`. Raises InputError for bad input, and warns
    with a Notice of how the list was understood.
    """
    return ReadFlights(Settings(reading.matrix, reading.path, **reading.part(ListSettings)), caller)


@takes(Settings)
def schedule(settings: Settings, caller: Caller) -> Schedule:
    """The best schedule found within `time_limit` seconds; its status says what is proved.

    `flights` is a list of Flights or of dicts, a file's path, a DataFrame or "example". The
    matrix may be left out where the list fits the preset icao. The other arguments are the options
    of `asp schedule`. Raises InputError for bad input, and warns with a Notice of each note.
    """
    view, hints = schedule_of(case_of(settings, caller))
    for hint in hints:
        caller.notify(hint)
    return public_schedule(view, settings)


def schedule_of(case: Case[Settings]) -> tuple[ScheduleView, list[str]]:
    """With a note on what overtaking would gain, if that is known."""
    traffic, limit = case.traffic, case.limit
    is_short = len(traffic.queue) <= _MAX_FLIGHTS_FOR_A_HINT
    if not (is_short and overtaking_may_gain(traffic)):
        return case.view(case.search(traffic, limit, ())), []
    search_result = case.search(
        traffic, replace(limit, seconds=limit.seconds * (1 - _BRIEF_SHARE)), ()
    )
    view = case.view(search_result)
    if view.schedule.value == gap_origin(traffic):
        return view, []
    free = replace(traffic, category_order="free")
    brief = WorkLimit(_BRIEF_WORK, replace(limit, seconds=limit.seconds + _BRIEF_OVERRUN))
    assignments = case.search(free, brief, search_result.assignments).assignments
    # Only a schedule that breaks queue order, and no other rule, owes its gain to overtaking.
    if broken_rule(free, assignments) or not broken_rule(traffic, assignments):
        return view, []
    value = value_of(traffic, assignments)
    return view, [overtaking_note(view, value)] if not view.landings or value < view.value else []


def overtaking_may_gain(traffic: Traffic) -> bool:
    from ..scheduler.chains import queue_order_loses_nothing
    from ..scheduler.scaling import scaled

    if traffic.category_order != "queue":
        return False
    instance, _ = scaled(replace(traffic, category_order="free"))
    return not queue_order_loses_nothing(instance)
