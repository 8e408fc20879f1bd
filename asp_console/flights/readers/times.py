"""Convert a flight list's columns of times to whole seconds from time 0.

A list writes its times either as plain numbers from some start (seconds, minutes or hours), or as
clock times, which `clock_times` reads. A bare number can be either, so its *kind* is decided first:
by --times, or else by the heading and the form of the numbers. The kinds are "seconds", "minutes",
"hours", "hhmm" (855 for 08:55), "unix" (seconds since 1970) and "days" (a spreadsheet's count of
days).
"""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ...common.errors import InputError, counted, quote
from ...common.files.text import Notify
from ...common.units import DAY, HOUR, MINUTE
from ..model.flight import Flight
from .clock_times import TIME_ROLES, ClockTimes, Times
from .columns import Column, Listing
from .dates import WEEK, is_moment
from .headings import FALLBACK, FIRST_SPELLINGS, ON_TIME_DEPARTURES, ON_TIME_HEADINGS, key
from .list_options import ListOptions
from .time_scales import CLOCK_LIKE, COMPACT, UNIX_LIKE, Clock, Stopwatch, is_duration, parse_number

_SECONDS_IN = {"seconds": 1, "minutes": MINUTE, "hours": HOUR}
# Patterns for the words by which a heading states a kind, as in "eta (min)".
_HEADINGS = {"minutes": "mins?|minutes", "hours": "h|hours?", "hhmm": "hhmm", "unix": "unix|epoch"}
# How a note announces each kind of number.
_KIND_NAMES = {
    "minutes": "minutes, and the schedule is in seconds",
    "hours": "hours, and the schedule is in seconds",
    "hhmm": "clock times (HHMM)",
    "unix": "Unix times, and shown in UTC",
    "days": "a spreadsheet's counts of days",
}
# How the note on the columns shows each kind beside its column.
_UNITS = {
    "seconds": "seconds",
    "minutes": "minutes; the matrix and the costs stay in seconds",
    "hours": "hours; the matrix and the costs stay in seconds",
    "hhmm": "HHMM",
    "unix": "Unix times",
    "days": "counts of days",
}
# Only a clock time is written with a leading zero, as 0830 is.
_LEADING_ZERO = re.compile(r"(?!0+$)0\d{3}(\d\d)?")
# Aviation's messages write the 1st at 10:00 as 011000Z, which is also ISO's 01:10:00.
_DAY_HOUR_MINUTE = re.compile(r"(?!00)\d\d([01]\d|2[0-3])[0-5]\dZ")
# A spreadsheet's counts of days for the years 1990 to 2099.
_LIKELY_DAYS = range(32874, 73051)
# Seconds are measured to a thousandth at best. A finer fraction suggests a count of days.
_MAX_DENOMINATOR_OF_SECONDS = 1000
# How many characters of a time a note shows.
_MAX_SHOWN = 30


class ListTimes(NamedTuple):
    """The times of a flight list.

    Attributes:
        seconds: For each of "eta", "earliest" and "latest" that the list has, each flight's time in
            whole seconds, or None for an empty cell.
        scale: Converts between seconds and times as the list writes them.
        units: For each of those roles, how its cells were read, for the note on the columns.
    """

    seconds: dict[str, list[int | None]]
    scale: Clock | Stopwatch
    units: dict[str, str]

    @property
    def etas(self) -> list[int]:
        """Each flight's eta; empty if the list has none."""
        return [eta or 0 for eta in self.seconds.get("eta", ())]


def read_times(listing: Listing, delimiter: str) -> ListTimes:
    """Read the etas, the earliest times and the deadlines of a list.

    The caller has made sure that every flight has an eta, or that none has.
    """
    options = listing.options
    notify = listing.notify
    roles = (*TIME_ROLES, "scheduled", "departure", "date", "origin", "destination")
    all_columns = {role: listing.column(role) for role in roles if listing.has(role)}
    all_columns |= _date_columns(listing)
    for fallback in listing.fallbacks():
        _require_same_unit(all_columns["eta"], fallback)
        all_columns[FALLBACK] = fallback.with_texts(listing.etas_in(fallback))
    columns = {role: column for role, column in all_columns.items() if any(column.texts)}
    timed = {role: columns[role] for role in TIME_ROLES if role in columns}
    if not timed:
        return ListTimes({}, Stopwatch(), {})

    # Decide the kind of bare numbers. It stays None if the times are written as clock times.
    kind, order = options.time_kinds()
    first_role, first_column = next(iter(timed.items()))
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
        headed = first_column if _stated_kind(first_column) else columns.get(FALLBACK, first_column)
        kind = _likely_kind(headed, texts, delimiter, options)
        _announce(kind, texts, "eta" in timed, notify)
    elif all(map(_DAY_HOUR_MINUTE.fullmatch, texts)):
        notify(
            f"Times such as {texts[0]} are read as hours, minutes and seconds. If they are day, "
            "hour and minute, write them with their dates."
        )

    scale: Clock | Stopwatch
    times: Times
    if kind in _SECONDS_IN:
        scale = Stopwatch(_SECONDS_IN[kind])
        times = {}
        units = {}
        for role, column in timed.items():
            unit = kind if options.times else _own_unit(column, kind)
            parse = partial(Stopwatch(_SECONDS_IN[unit]).seconds, delimiter=delimiter)
            times[role] = column.read(parse)
            units[role] = _UNITS[unit]
        if kind == "seconds" and not options.times:
            units[first_role] += "; --times changes that"
    else:
        times, scale = ClockTimes(columns, kind, order, delimiter, notify, options.policy).read()
        written_as = "dates and times" if scale.first.date else "clock times"
        units = dict.fromkeys(timed, _UNITS[kind] if kind else written_as)

    if "latest" in timed:
        _check_deadlines(times, timed["latest"], options)
    return ListTimes(_rounded(times, notify), scale, units)


def _date_columns(listing: Listing) -> dict[str, Column]:
    """Return the derived columns that can give a clock time its date.

    "divider" holds the date that stands on a line of its own above each row. "date" is joined from
    the columns for year, month and day, if the list has them.
    """
    dividers = replace(listing.columns[0], heading="date divider")
    derived = {"divider": dividers.with_texts([row.divider for row in listing.rows])}
    if parts := listing.having("year", "month", "day"):
        dates = map(_joined_date, zip(*(column.texts for column in parts), strict=True))
        derived["date"] = parts[-1].with_texts(list(dates))
    return derived


def _joined_date(parts: Sequence[str]) -> str:
    """Join one row's year (which is optional), month and day into a date."""
    *year, month, day = (part.removesuffix(".0") for part in parts)
    if not day.isdecimal():
        return day
    if year:
        return f"{year[0]}-{month}-{day}"
    return f"{day}.{month}." if month.isdecimal() else f"{day} {month}"


def _require_same_unit(etas: Column, fallback: Column) -> None:
    """Refuse to merge two columns of etas whose headings state different units."""
    if len({_stated_kind(etas), _stated_kind(fallback)} - {""}) > 1:
        raise InputError(
            f"Columns {quote(etas.heading)} and {quote(fallback.heading)} have different units. "
            "Write both in one unit, or name only one of them as the eta."
        )


def _check_deadlines(times: Times, column: Column, options: ListOptions) -> None:
    """Refuse a deadline that is before its flight's eta."""
    # Under the rules of format 1, only a deadline before time 0 is refused.
    is_strict = options.policy.refuses_deadline_before_eta
    pairs = zip(times.get("eta", ()), times["latest"], strict=False)
    for index, (eta, latest) in enumerate(pairs):
        if latest is not None and latest < (eta if eta and is_strict else 0):
            text = quote(column.texts[index])
            raise column.error(index, f"{text} is before the flight's eta. Correct it.")


def read_landings(
    column: Column, flights: Sequence[Flight], scale: Clock | Stopwatch, are_seconds: bool
) -> list[int]:
    """Return the time at which each flight really landed, in seconds from time 0.

    A clock time is put on the day that brings it nearest to its flight's eta. Plain numbers are
    seconds if `are_seconds` is set, and otherwise in the unit of their heading or of the etas.
    """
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
    """Return the kind of number that a column's heading states, or ""."""
    for kind, words in _HEADINGS.items():
        if re.search(rf"(^|[\s_(\[])({words})\b", column.heading.lower()):
            return kind
    return ""


def _own_unit(column: Column, usual: str) -> str:
    """Return the unit of a column of plain numbers: the unit in its heading, or else `usual`."""
    if re.search(r"[\s_(\[]ms\b", column.heading.lower()):
        raise column.error(0, "Milliseconds are read only as --times unix. Write seconds.")
    stated = _stated_kind(column)
    return stated if stated in _SECONDS_IN else usual


def _likely_kind(column: Column, texts: Sequence[str], delimiter: str, options: ListOptions) -> str:
    """Decide the kind of bare numbers: seconds, unless their heading or form says otherwise."""
    heading = key(column.heading)
    if heading in ON_TIME_DEPARTURES and options.policy.dates_by_other_columns:
        return "hhmm"
    if stated := _stated_kind(column):
        return stated
    if heading in ON_TIME_HEADINGS or any(map(_LEADING_ZERO.fullmatch, texts)):
        return "hhmm"
    # Under these headings, release 1.0 read any number as seconds, and that meaning is kept.
    is_for_seconds = heading in f"{FIRST_SPELLINGS['eta']} {FIRST_SPELLINGS['latest']}".split()
    if not is_for_seconds and all(map(UNIX_LIKE.fullmatch, texts)):
        return "unix"
    # If --times is given here, it is an order of dates, so the user expects dates.
    if (options.times or not is_for_seconds) and all(map(COMPACT.fullmatch, texts)):
        return "hhmm"
    return "days" if _are_day_counts(texts, delimiter) else "seconds"


def _are_day_counts(texts: Sequence[str], delimiter: str) -> bool:
    """Return whether numbers are a spreadsheet's counts of days.

    A spreadsheet shows a time in this way, with a long fraction, if the cell has lost its format.
    """
    if not re.search(r"[.,]\d{4}", " ".join(texts)):
        return False
    try:
        values = [parse_number(text, delimiter) for text in texts]
    except InputError:
        return False
    if all(value.denominator <= _MAX_DENOMINATOR_OF_SECONDS for value in values):
        return False
    are_dates = all(int(value) in _LIKELY_DAYS for value in values)
    are_whole_minutes = all(round(value * DAY) % MINUTE == 0 for value in values)
    return max(values) - min(values) < WEEK or (are_dates and are_whole_minutes)


def _may_be_days(texts: Sequence[str]) -> bool:
    """Return whether numbers with short fractions, such as 45413.5, could be counts of days."""
    numbers = (re.fullmatch(r"(\d{5})([.,]\d+)?", text, re.ASCII) for text in texts)
    are_dates = all(match and int(match[1]) in _LIKELY_DAYS for match in numbers)
    return are_dates and not all(map(str.isdecimal, texts))


def _announce(kind: str, texts: Sequence[str], has_eta: bool, notify: Notify) -> None:
    """Tell the user how bare numbers were read, unless they can only be seconds."""
    lead = f"Times such as {texts[0][:_MAX_SHOWN]} are read as"
    if kind != "seconds":
        notify(f"{lead} {_KIND_NAMES[kind]}. To change that, use --times.")
    elif all(map(CLOCK_LIKE.fullmatch, texts)) and has_eta:
        notify(f"{lead} seconds. For clock times add --times hhmm.")
    elif all(map(UNIX_LIKE.fullmatch, texts)):
        notify(f"{lead} seconds. For dates and times add --times unix.")
    elif all(map(COMPACT.fullmatch, texts)):
        notify(f"{lead} seconds. For dates and times add --times ymd.")
    elif _may_be_days(texts):
        notify(f"{lead} seconds. For a spreadsheet's dates add --times days.")


def _rounded(times: Times, notify: Notify) -> dict[str, list[int | None]]:
    """Round times to whole seconds, such that no flight's time window grows."""
    fraction_count = sum(
        time.denominator != 1 for column in times.values() for time in column if time
    )
    if fraction_count:
        notify(f"Rounded {counted(fraction_count, 'time')} to whole seconds: eta up, latest down.")
    rounded = {}
    for role, column in times.items():
        round_inwards = math.floor if role == "latest" else math.ceil
        rounded[role] = [None if time is None else round_inwards(time) for time in column]
    return rounded
