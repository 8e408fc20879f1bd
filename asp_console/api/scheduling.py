"""Flight lists: aircraft with names and arrival times."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ..analysis.overtaking import overtaking_gains, overtaking_may_gain
from ..formats.options import Columns, ListOptions, Where
from ..model.errors import InputError
from ..model.findings import Findings, Slot, baseline
from ..model.flights import Flight
from ..model.limits import DEFAULT_TIME_LIMIT
from ..model.schedule import Schedule, checked_schedule
from ..model.separation import PRESETS
from ..model.stopping import StoppingRule, TimeLimit, WorkLimit
from ..model.times import Label
from ..model.traffic import Traffic
from ..views.verdicts import overtaking_notice
from .arguments import Category, MatrixSource, PerCategory, Starts
from .closures import ClosuresLike
from .flight_lists import (
    FlightsLike,
    ReadFlights,
    contents_of,
    given_matrix,
    list_of,
)
from .notices import warned
from .traffic import Rules, RunwaysLike, time_limit_of, traffic_of

Search = Callable[[Traffic, StoppingRule, tuple[Slot, ...]], Findings]

# The brief search with overtaking: its work, the share of the time limit that is kept for it,
# and the seconds that it may overrun, since a short limit would leave it none.
_BRIEF_WORK, _BRIEF_SHARE, _BRIEF_OVERRUN = 200_000, 0.03, 0.2
# For a longer list, merely setting that search up is not brief.
_MAX_FLIGHTS_FOR_A_HINT = 2_000


class HintedSchedule(NamedTuple):
    """`hints` says what overtaking would gain, if that is known."""

    schedule: Schedule
    hints: list[str]


def read_flights(
    path: FlightsLike,
    matrix: MatrixSource | None = None,
    *,
    columns: Columns = None,
    where: Where = (),
    times: str | None = None,
    sheet: str | int | None = None,
    unknown: Category | None = None,
) -> list[Flight]:
    """The flights of a file, of dict records or of a DataFrame, with their times in seconds.

    The arguments are the options of `asp schedule`. Raises InputError for bad input, and warns
    with a Notice of how the list was understood.
    """
    with warned() as notify:
        options = ListOptions(
            columns=columns,
            where=where,
            times=times,
            sheet=sheet,
            unknown=unknown,
            named_runways=True,
        )
        contents = contents_of(path, options, notify)
        return ReadFlights(contents, given_matrix(matrix, notify), options, notify)


def schedule(
    matrix: MatrixSource | FlightsLike | None = None,
    flights: FlightsLike | None = None,
    *,
    passengers: PerCategory | None = None,
    objective: str | int | None = None,
    start: Starts = 0,
    mps: int | None = None,
    runways: RunwaysLike = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    overtake: bool = False,
    closed: ClosuresLike = (),
    stagger: int | None = None,
    rate: int | None = None,
    max_delay: int | None = None,
    columns: Columns = None,
    where: Where = (),
    times: str | None = None,
    sheet: str | int | None = None,
    unknown: Category | None = None,
) -> Schedule:
    """The best schedule found within `time_limit` seconds; its status says what is proved.

    `flights` is a list of Flights or of dicts, a file's path, or a DataFrame. The matrix may be
    left out where the list fits the preset icao. The other arguments are the options of
    `asp schedule`. Raises InputError for bad input, and warns with a Notice where that prints one.
    """
    from ..solvers.scheduling.search import find_schedule

    limit = time_limit_of(time_limit)
    rules = Rules(
        passengers, objective, start, mps, runways, overtake, closed, stagger, rate, max_delay
    )
    with warned() as notify:
        options = ListOptions(
            columns=columns, where=where, times=times, sheet=sheet, unknown=unknown
        )
        listed = list_of(*matrix_and_flights(matrix, flights), rules, options, notify)
        traffic = traffic_of(listed, rules, notify)
        found, hints = best_schedule(traffic, limit, find_schedule, listed.label)
        for hint in hints:
            notify(hint)
    return with_clock_times(found, listed.label)


def matrix_and_flights(
    first: FlightsLike | None, second: FlightsLike | None
) -> tuple[MatrixSource | None, FlightsLike]:
    """One argument alone is the flights."""
    if second is not None:
        return first, second  # type: ignore[return-value]
    if first is None or (isinstance(first, str) and first.lower() in PRESETS):
        raise InputError("There are no flights. Give Flights, dicts, a path or a DataFrame.")
    return None, first


def with_clock_times(found: Schedule, label: Label) -> Schedule:
    if label is None:
        return found
    landings = tuple(replace(each, clock=label(each.time)) for each in found.landings)
    return replace(found, landings=landings)


def best_schedule(
    traffic: Traffic,
    limit: TimeLimit,
    search: Search,
    label: Label,
    *,
    try_overtaking: bool = True,
) -> HintedSchedule:
    is_short = len(traffic.queue) <= _MAX_FLIGHTS_FOR_A_HINT
    if not (try_overtaking and is_short and overtaking_may_gain(traffic)):
        return HintedSchedule(checked_schedule(traffic, search(traffic, limit, ())), [])
    findings = search(traffic, replace(limit, seconds=limit.seconds * (1 - _BRIEF_SHARE)), ())
    found = checked_schedule(traffic, findings)
    if found.value == baseline(traffic):
        return HintedSchedule(found, [])
    free = replace(traffic, category_order="free")
    brief = WorkLimit(_BRIEF_WORK, replace(limit, seconds=limit.seconds + _BRIEF_OVERRUN))
    better = search(free, brief, findings.slots)
    if not overtaking_gains(traffic, findings, better):
        return HintedSchedule(found, [])
    return HintedSchedule(found, [overtaking_notice(traffic, findings, better, label)])
