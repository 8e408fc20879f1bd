"""Flight lists: aircraft with names and arrival times."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..formats.options import ListSettings
from ..model.checker import broken_rule
from ..model.findings import Findings, Slot, baseline, value_of
from ..model.flights import Flight
from ..model.schedule import Schedule, checked_schedule
from ..model.stopping import StoppingRule, TimeLimit, WorkLimit
from ..model.times import Label
from ..model.traffic import Traffic
from ..views.schedules import ScheduleView
from ..views.verdicts import overtaking_notice
from .arguments import takes
from .flight_lists import ReadFlights
from .notebook import public_schedule
from .settings import FlightsLike, Settings
from .sources import Caller, MatrixSource
from .traffic import given_of, traffic_of

Search = Callable[[Traffic, StoppingRule, tuple[Slot, ...]], Findings]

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
    from ..solvers.scheduling.search import find_schedule

    limit = TimeLimit(settings.time_limit)
    listed, settings = given_of(settings, caller)
    traffic = traffic_of(listed, settings, caller)
    found, hints = best_schedule(traffic, limit, find_schedule, listed.label)
    for hint in hints:
        caller.notify(hint)
    return public_schedule(ScheduleView(traffic, found, listed.label, listed), settings)


def best_schedule(
    traffic: Traffic,
    limit: TimeLimit,
    search: Search,
    label: Label,
    *,
    try_overtaking: bool = True,
) -> tuple[Schedule, list[str]]:
    """With a note on what overtaking would gain, if that is known."""
    is_short = len(traffic.queue) <= _MAX_FLIGHTS_FOR_A_HINT
    if not (try_overtaking and is_short and overtaking_may_gain(traffic)):
        return checked_schedule(traffic, search(traffic, limit, ())), []
    findings = search(traffic, replace(limit, seconds=limit.seconds * (1 - _BRIEF_SHARE)), ())
    found = checked_schedule(traffic, findings)
    if found.value == baseline(traffic):
        return found, []
    free = replace(traffic, category_order="free")
    brief = WorkLimit(_BRIEF_WORK, replace(limit, seconds=limit.seconds + _BRIEF_OVERRUN))
    better = search(free, brief, findings.slots)
    if not _overtaking_gains(traffic, findings, better):
        return found, []
    return found, [overtaking_notice(traffic, findings, better, label)]


def overtaking_may_gain(traffic: Traffic) -> bool:
    from ..solvers.scheduling.chains import queue_order_loses_nothing
    from ..solvers.scheduling.scaling import scaled

    if traffic.category_order != "queue":
        return False
    instance, _ = scaled(replace(traffic, category_order="free"))
    return not queue_order_loses_nothing(instance)


def _overtaking_gains(traffic: Traffic, in_order: Findings, free: Findings) -> bool:
    """Whether `free` is a valid schedule that beats `in_order`, and owes that to overtaking."""
    if not free.slots or broken_rule(replace(traffic, category_order="free"), free.slots):
        return False
    if in_order.slots and value_of(traffic, free.slots) >= value_of(traffic, in_order.slots):
        return False
    return broken_rule(traffic, free.slots) is not None
