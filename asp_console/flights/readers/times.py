"""A flight list's columns of times as whole seconds, and which kind of number they hold."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ...common.errors import InputError, counted, quote
from ...common.files.text import Notify
from ...common.units import DAY, HOUR, MINUTE
from ..model.flight import Flight
from .clock_times import TIME_ROLES, ClockTimes, Times
from .columns import Column
from .dates import WEEK, is_moment
from .headings import FIRST_SPELLINGS, ON_TIME_DEPARTURES, ON_TIME_HEADINGS, key
from .list_options import ListOptions
from .time_scales import CLOCK_LIKE, COMPACT, UNIX_LIKE, Clock, Stopwatch, count, is_duration

_SECONDS_IN = {"seconds": 1, "minutes": MINUTE, "hours": HOUR}
_HEADINGS = {"minutes": "mins?|minutes", "hours": "h|hours?", "hhmm": "hhmm", "unix": "unix|epoch"}
# Each kind of number as a note announces it, and as it is shown beside its column.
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
_ZERO_IN_FRONT = re.compile(r"(?!0+$)0\d{3}(\d\d)?")
# Aviation's messages write the 1st at 10:00 as 011000Z, which is also ISO's 01:10:00.
_DAY_HOUR_MINUTE = re.compile(r"(?!00)\d\d([01]\d|2[0-3])[0-5]\dZ")
# A spreadsheet's counts for the years 1990 to 2099.
_LIKELY_DAYS = range(32874, 73051)
# A day's count has longer fractions than a stopwatch gives.
_STOPWATCH_PARTS = 1000
_MAX_SHOWN = 30


class ListTimes(NamedTuple):
    """Whole seconds per flight for each role that the list has, and how the list writes them."""

    seconds: dict[str, list[int | None]]
    scale: Clock | Stopwatch
    units: dict[str, str]


def read_times(
    all_columns: Mapping[str, Column], options: ListOptions, delimiter: str, notify: Notify
) -> ListTimes:
    """Every eta is filled in, or there are none."""
    columns = {role: column for role, column in all_columns.items() if any(column.texts)}
    timed = {role: columns[role] for role in TIME_ROLES if role in columns}
    if not timed:
        return ListTimes({}, Stopwatch(), {})
    kind, order = options.time_kinds()
    lead_role, lead = next(iter(timed.items()))
    texts = [text for column in timed.values() for text in column.filled()]
    if is_duration(texts[0]):
        if "date" in columns and len(columns["date"].filled()) > 1:
            raise InputError(
                "The times are durations from one start, but column "
                f"{quote(columns['date'].heading)} has several dates. Add each duration to its "
                "date, or leave the dates out."
            )
        kind = kind or "seconds"
    elif not (kind or any(map(is_moment, texts))):
        kind = _likely_kind(lead, texts, delimiter, options)
        _announce(kind, texts, "eta" in timed, notify)
    elif all(map(_DAY_HOUR_MINUTE.fullmatch, texts)):
        notify(
            f"Times such as {texts[0]} are read as hours, minutes and seconds. If they are day, "
            "hour and minute, write them with their dates."
        )
    scale: Clock | Stopwatch
    times: Times
    if kind in _SECONDS_IN:
        scale, times, units = Stopwatch(_SECONDS_IN[kind]), {}, {}
        for role, column in timed.items():
            own = kind if options.times else _own_unit(column, kind)
            parse = partial(Stopwatch(_SECONDS_IN[own]).seconds, delimiter=delimiter)
            times[role], units[role] = column.read(parse), _UNITS[own]
        if kind == "seconds" and not options.times:
            units[lead_role] += "; --times changes that"
    else:
        times, scale = ClockTimes(columns, kind, order, delimiter, notify, options.policy).read()
        usual = "dates and times" if scale.first.date else "clock times"
        units = dict.fromkeys(timed, _UNITS[kind] if kind else usual)
    # The first release refused only a deadline before time 0, and answered for the others.
    is_strict = options.policy.refuses_deadline_before_eta
    pairs = zip(times.get("eta", ()), times.get("latest", ()), strict=False)
    for index, (eta, latest) in enumerate(pairs):
        if latest is not None and latest < (eta if eta and is_strict else 0):
            text = quote(timed["latest"].texts[index])
            raise timed["latest"].error(index, f"{text} is before the flight's eta. Correct it.")
    return ListTimes(_rounded(times, notify), scale, units)


def read_landings(
    column: Column, flights: Sequence[Flight], scale: Clock | Stopwatch, are_seconds: bool
) -> list[int]:
    """A clock time is on the day that brings it nearest to its flight's eta."""
    if isinstance(scale, Stopwatch):
        stated = _SECONDS_IN.get(_stated_kind(column), scale.unit)
        scale = Stopwatch(1 if are_seconds else stated)
    landings = []
    for index, (text, flight) in enumerate(zip(column.texts, flights, strict=True)):
        try:
            if not text:
                raise InputError(
                    f"Flight {quote(flight.name)} has no landing time. Give one, or leave out "
                    f"such flights: {column.where('', '!=')}"
                )
            landings.append(scale.read(text, flight.eta))
        except InputError as error:
            raise column.error(index, error) from None
    return landings


def _stated_kind(column: Column) -> str:
    for kind, words in _HEADINGS.items():
        if re.search(rf"(^|[\s_(\[])({words})\b", column.heading.lower()):
            return kind
    return ""


def _own_unit(column: Column, usual: str) -> str:
    """A column's heading may give it a unit of its own."""
    if re.search(r"[\s_(\[]ms\b", column.heading.lower()):
        raise column.error(0, "Milliseconds are read only as --times unix. Write seconds.")
    stated = _stated_kind(column)
    return stated if stated in _SECONDS_IN else usual


def _likely_kind(column: Column, texts: Sequence[str], delimiter: str, options: ListOptions) -> str:
    """Bare numbers are seconds, unless their heading or their own form says otherwise."""
    heading = key(column.heading)
    if heading in ON_TIME_DEPARTURES and options.policy.dates_by_other_columns:
        return "hhmm"
    if stated := _stated_kind(column):
        return stated
    if heading in ON_TIME_HEADINGS or any(map(_ZERO_IN_FRONT.fullmatch, texts)):
        return "hhmm"
    is_for_seconds = heading in f"{FIRST_SPELLINGS['eta']} {FIRST_SPELLINGS['latest']}".split()
    if not is_for_seconds and all(map(UNIX_LIKE.fullmatch, texts)):
        return "unix"
    # Here --times can only be an order of dates.
    if (options.times or not is_for_seconds) and all(map(COMPACT.fullmatch, texts)):
        return "hhmm"
    return "days" if _are_day_counts(texts, delimiter) else "seconds"


def _are_day_counts(texts: Sequence[str], delimiter: str) -> bool:
    """A spreadsheet that loses a time's format shows days, with long fractions."""
    if not re.search(r"[.,]\d{4}", " ".join(texts)):
        return False
    try:
        values = [count(text, delimiter) for text in texts]
    except InputError:
        return False
    if all(value.denominator <= _STOPWATCH_PARTS for value in values):
        return False
    are_dates = all(int(value) in _LIKELY_DAYS for value in values)
    are_whole_minutes = all(round(value * DAY) % MINUTE == 0 for value in values)
    return max(values) - min(values) < WEEK or (are_dates and are_whole_minutes)


def _may_be_days(texts: Sequence[str]) -> bool:
    """Short fractions, as in 45413.5, leave it open whether these are days or seconds."""
    numbers = (re.fullmatch(r"(\d{5})([.,]\d+)?", text, re.ASCII) for text in texts)
    are_dates = all(each and int(each[1]) in _LIKELY_DAYS for each in numbers)
    return are_dates and not all(map(str.isdecimal, texts))


def _announce(kind: str, texts: Sequence[str], has_eta: bool, notify: Notify) -> None:
    lead = f"Times such as {texts[0][:_MAX_SHOWN]} are read as"
    if kind != "seconds":
        notify(f"{lead} {_KIND_NAMES[kind]}. --times says otherwise.")
    elif all(map(CLOCK_LIKE.fullmatch, texts)) and has_eta:
        notify(f"{lead} seconds. For clock times add --times hhmm.")
    elif all(map(UNIX_LIKE.fullmatch, texts)):
        notify(f"{lead} seconds. For dates and times add --times unix.")
    elif all(map(COMPACT.fullmatch, texts)):
        notify(f"{lead} seconds. For dates and times add --times ymd.")
    elif _may_be_days(texts):
        notify(f"{lead} seconds. For a spreadsheet's dates add --times days.")


def _rounded(times: Times, notify: Notify) -> dict[str, list[int | None]]:
    if fractions := sum(time.denominator != 1 for each in times.values() for time in each if time):
        notify(f"Rounded {counted(fractions, 'time')} to whole seconds: eta up, latest down.")
    rounded = {}
    for role, each in times.items():
        inwards = math.floor if role == "latest" else math.ceil
        rounded[role] = [None if time is None else inwards(time) for time in each]
    return rounded
