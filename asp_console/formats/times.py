"""A flight list's eta, earliest and latest, as whole seconds."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ..model.errors import InputError, counted, quote
from ..model.flights import Flight
from . import scales
from .clock_times import TIME_ROLES, ClockTimes, Times
from .columns import Column, option_value
from .dates import is_moment
from .headings import ON_TIME_DEPARTURES, key
from .options import ListOptions
from .policy import Edition, Notices
from .scales import Clock, Stopwatch

_KIND_NAMES = {
    "minutes": "minutes, and the schedule is in seconds",
    "hours": "hours, and the schedule is in seconds",
    "hhmm": "clock times (HHMM)",
    "unix": "Unix times, and shown in UTC",
    "days": "a spreadsheet's counts of days",
}
_UNITS = {
    "seconds": "seconds",
    **{unit: f"{unit}; the matrix and the costs stay in seconds" for unit in ("minutes", "hours")},
    **{"hhmm": "HHMM", "unix": "Unix times", "days": "counts of days"},
}
# Aviation's messages write the 1st at 10:00 as 011000Z, which is also ISO's 01:10:00.
_DAY_HOUR_MINUTE = re.compile(r"(?!00)\d\d([01]\d|2[0-3])[0-5]\dZ")
_MAX_SHOWN = 30


class ListTimes(NamedTuple):
    """Whole seconds per flight for each role that the list has, and how the list writes them."""

    seconds: dict[str, list[int | None]]
    scale: Clock | Stopwatch
    units: dict[str, str]


def read_times(
    all_columns: Mapping[str, Column], options: ListOptions, delimiter: str, notices: Notices
) -> ListTimes:
    """Every eta is filled in, or there are none."""
    columns = {role: column for role, column in all_columns.items() if any(column.texts)}
    timed = {role: columns[role] for role in TIME_ROLES if role in columns}
    if not timed:
        return ListTimes({}, Stopwatch(), {})
    kind, order = options.time_kinds()
    texts = [text for column in timed.values() for text in column.filled()]
    if scales.is_duration(texts[0]):
        _refuse_several_dates(columns.get("date"))
        kind = kind or "seconds"
    elif not (kind or any(map(is_moment, texts))):
        kind = scales.guess_kind(list(timed.values()), delimiter, has_dates=bool(order))
        if key(next(iter(timed.values())).heading) in ON_TIME_DEPARTURES:
            kind = "hhmm" if options.policy.dates_by_other_columns else kind
        _announce(kind, texts, "eta" in timed, notices)
    elif all(map(_DAY_HOUR_MINUTE.fullmatch, texts)):
        notices.recent(
            f"Times such as {texts[0]} are read as hours, minutes and seconds. If they are day, "
            "hour and minute, write them with their dates."
        )
    scale: Clock | Stopwatch
    times: Times
    if kind and kind in scales.SECONDS_IN:
        scale = Stopwatch(scales.SECONDS_IN[kind])
        kinds = {
            role: kind if options.times else _own_kind(column, kind)
            for role, column in timed.items()
        }
        times = {
            role: column.read(
                partial(scales.seconds_in, unit=scales.SECONDS_IN[kinds[role]], delimiter=delimiter)
            )
            for role, column in timed.items()
        }
        units = {role: _UNITS[kinds[role]] for role in timed}
        if kind == "seconds" and not options.times:
            units[next(iter(timed))] += "; --times changes that"
    else:
        times, scale = ClockTimes(columns, kind, order, delimiter, notices, options.policy).read()
        usual = "dates and times" if scale.first.date else "clock times"
        units = dict.fromkeys(timed, _UNITS.get(kind or "", usual))
    _check_order(times, timed, options.policy.refuses_deadline_before_eta)
    return ListTimes(_rounded(times, notices), scale, units)


def read_landings(
    column: Column, flights: Sequence[Flight], scale: Clock | Stopwatch, are_seconds: bool
) -> list[int]:
    """A clock time is on the day that brings it nearest to its flight's eta."""
    if isinstance(scale, Stopwatch):
        stated = scales.SECONDS_IN.get(scales.unit_in(column.heading) or "", scale.unit)
        scale = Stopwatch(1 if are_seconds else stated)
    landings = []
    for index, (text, flight) in enumerate(zip(column.texts, flights, strict=True)):
        try:
            if not text:
                raise InputError(
                    f"Flight {quote(flight.name)} has no landing time. Give one, or leave out "
                    f"such flights: --where {option_value(column.heading, '', '!=')}"
                )
            landings.append(scale.read(text, flight.eta))
        except InputError as error:
            raise column.error(index, error) from None
    return landings


def _refuse_several_dates(dates: Column | None) -> None:
    if dates and len(dates.filled()) > 1:
        raise InputError(
            f"The times are durations from one start, but column {quote(dates.heading)} has "
            "several dates. Add each duration to its date, or leave the dates out."
        )


def _announce(kind: str, texts: Sequence[str], has_eta: bool, notices: Notices) -> None:
    lead = f"Times such as {texts[0][:_MAX_SHOWN]} are read as"
    if kind != "seconds":
        notices.recent(f"{lead} {_KIND_NAMES[kind]}. --times says otherwise.")
    elif all(map(scales.CLOCK_LIKE.fullmatch, texts)) and has_eta:
        remedy = "For clock times add --times hhmm."
        if notices.edition is Edition.FIRST:
            remedy = "A clock time needs a colon."
        notices.always(f"{lead} seconds. {remedy}")
    elif all(map(scales.UNIX_LIKE.fullmatch, texts)):
        notices.recent(f"{lead} seconds. For dates and times add --times unix.")
    elif all(map(scales.COMPACT.fullmatch, texts)):
        notices.recent(f"{lead} seconds. For dates and times add --times ymd.")
    elif scales.may_be_days(texts):
        notices.recent(f"{lead} seconds. For a spreadsheet's dates add --times days.")


def _own_kind(column: Column, usual: str) -> str:
    """A column's heading may give it a unit of its own."""
    if re.search(r"[\s_(\[]ms\b", column.heading.lower()):
        raise column.error(0, "Milliseconds are read only as --times unix. Write seconds.")
    stated = scales.unit_in(column.heading)
    return stated if stated and stated in scales.SECONDS_IN else usual


def _check_order(times: Times, columns: Mapping[str, Column], is_strict: bool) -> None:
    for index, eta in enumerate(times.get("eta", [])):
        # The first release refused only a deadline before time 0, and answered for the others.
        least = (eta or 0) if is_strict else 0
        if "latest" in times and (latest := times["latest"][index]) is not None and latest < least:
            text = quote(columns["latest"].texts[index])
            raise columns["latest"].error(index, f"{text} is before the flight's eta. Correct it.")


def _rounded(times: Times, notices: Notices) -> dict[str, list[int | None]]:
    fractions = sum(time.denominator != 1 for each in times.values() for time in each if time)
    if fractions:
        notices.always(
            f"Rounded {counted(fractions, 'time')} to whole seconds: eta up, latest down."
        )
    rounded = {}
    for role, each in times.items():
        inwards = math.floor if role == "latest" else math.ceil
        rounded[role] = [None if time is None else inwards(time) for time in each]
    return rounded
