"""Parse cells that hold clock times and dates.

A *moment* is a time of day, perhaps with a date and a time zone. Its date stays text at first,
because one date such as 03/04/2026 does not show whether the day or the month comes first.
`read_dates` decides that for all of a list's dates together, and gives each its *day number*, as
`datetime.toordinal` counts days. The *order* of a date's parts is "dmy", "mdy" or "ymd".
"""

import re
from collections.abc import Sequence
from datetime import datetime
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple, TypeVar

from ...common.errors import InputError, quote
from ...common.units import DAY, HOUR

# A timetable's hours may run on through the next day, as in 25:10.
CLOCK_HOURS = 48
# An exact number of seconds. It is nearly always whole, and an int is much faster.
Seconds = int | Fraction
S = TypeVar("S", int, Seconds)

MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
WEEKDAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?"
_NTH = r"\d\d?(?:st|nd|rd|th)?"
_DATE = (
    # 2026-03-01, 1/3/26, 20260301, 1/3 or 1.3.
    r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|(?:19|20)\d{6}|\d\d?/\d\d?|\d\d?\.\d\d?\."
    # 2026-Mar-01
    rf"|\d{{4}}[-/ ]{MONTH}[-/ ]\d\d?"
    # 1 Mar 2026 or 01MAR26, with or without the year
    rf"|{_NTH}\.?[-/ ]?{MONTH}\.?(?:,?[-/ ]?(?:\d{{4}}|\d\d))??"
    # March 1st, 2026, with or without the year
    rf"|{MONTH}\.?[-/ ]{_NTH}(?:,?[-/ ]\d{{4}})??"
)
# The next three patterns take milliseconds to compile, so they are compiled on first use.
# One part of a date: a month's name (group 1) or a number (group 2).
_PART = rf"(?i)({MONTH})\.?|(\d+)(?:st|nd|rd|th)?"
# A date, perhaps after a weekday (group 1), or a weekday alone (group 2).
_DAY = rf"(?ai)(?:{WEEKDAY}\.?,? )?({_DATE})|({WEEKDAY})"
_MOMENT = (
    r"(?ai)"
    # A word that a board puts before the time
    r"(?:(?:estimated|est\.?|expected|exp\.?|scheduled|delayed|landed|arrived|due)(?: at| to)? )?"
    # A weekday and a date
    rf"(?:(?P<weekday>{WEEKDAY})\.?,? )?(?:(?P<date>{_DATE})(?P<joint>T|,? | at | - ))?"
    # The time: 8:30, 8h30, 08:30:15.5, or digits alone as in 0830
    r"(?:(?P<hour>[0-4]?\d)[:h](?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d{1,9})?))?"
    r"|(?P<digits>[0-2]\d[0-5]\d(?:[0-5]\d)?))"
    # AM or PM
    r"(?: ?(?P<half>[ap])(?:\.?m\.?|\b))?"
    # The zone: Z, UTC+2, +02:00, CEST, or a word such as "local"
    r"(?P<zone> ?(?:Z|(?:UTC|GMT)(?:[+-]\d\d?(?::?[0-5]\d)?)?|[+-][01]\d(?::?[0-5]\d)?"
    r"|(?-i:\(?(?:[A-Z]{1,4}T|UTC|MSK|MES?Z)\)?|L)|local|Uhr|hrs|h))?"
    # "+1" for the next day, and "(?)" for an uncertain time
    r"(?: ?\(?\+(?P<later>[12])d?\)?)?(?: \(\?\))?"
    # A date after the time, or only the year, as in "Mar 1 08:30:00 2026"
    rf"(?:,? (?:{WEEKDAY},? )?(?P<date_after>{_DATE}))?"
    r"(?(date)(?: (?P<year>\d{4}))?)"
)
# A fast path for the commonest forms, which takes a third of the time of _MOMENT.
_ISO = re.compile(r"(?a)(?:(\d{4}-\d\d-\d\d)([T ]))?([0-2]\d):([0-5]\d)(?::([0-5]\d))?(Z)?")
# Hours ahead of UTC. They matter only if a list mixes zones, as it does when the clocks change.
_ZONES = {
    **{"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2},
    **{"MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "MSK": 3, "JST": 9, "AEST": 10, "AEDT": 11},
    **{"NZST": 12, "NZDT": 13, "EDT": -4, "EST": -5, "CDT": -5, "CST": -6, "MDT": -6, "MST": -7},
    **{"PDT": -7, "PST": -8, "AKDT": -8, "AKST": -9, "HST": -10},
}

_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
# Dates without a year, and weekdays, are placed in these years. Both begin on a Monday.
_COMMON_YEAR = 2018
_LEAP_YEAR = 2024
_A_MONDAY = datetime(_COMMON_YEAR, 1, 1).toordinal()
# In days.
WEEK = 7
_HALF_YEAR = 183


class Moment(NamedTuple):
    """A time of day as a cell gives it, perhaps with a date and a zone.

    Attributes:
        date: The date or the weekday as written, or "".
        joint: The text between the date and the time, such as "T" or " ".
        seconds: The local time in seconds from midnight. It exceeds a day for a time like 25:10.
        zone: The zone as written, with any blank before it, or "".
    """

    date: str
    joint: str
    seconds: Seconds
    zone: str


def is_day(text: str) -> bool:
    """Return whether a cell is a date or a weekday, without a time."""
    return re.fullmatch(_DAY, text) is not None


def day_in(text: str) -> str | None:
    """Return the date in a cell, without a weekday before it or a time after it, or None."""
    if iso := _ISO.fullmatch(text):
        return iso[1]
    if match := re.fullmatch(_DAY, text):
        return match[1] or match[2]
    moment = re.fullmatch(_MOMENT, text)
    return moment["date"] if moment else None


def is_moment(text: str) -> bool:
    """Return whether a cell is written as a clock time. A bare number is not."""
    return not text.isdecimal() and bool(_ISO.fullmatch(text) or re.fullmatch(_MOMENT, text))


def read_moment(text: str) -> Moment | None:
    """Parse a clock time, with its date and zone if it has them. Return None for other text."""
    if iso := _ISO.fullmatch(text):
        day, joint, hours, minutes, rest, zone = iso.groups("")
        seconds: Seconds = HOUR * int(hours) + 60 * int(minutes) + int(rest or 0)
        return Moment(day, joint or " ", seconds, zone)
    match = re.fullmatch(_MOMENT, text)
    # Digits alone may as well be seconds.
    if not match or text.isdecimal():
        return None
    digits = match["digits"] or ""
    half = match["half"]
    hour = int(match["hour"] or digits[:2])
    minute = int(match["minute"] or digits[2:4])
    second = match["second"] or digits[4:] or "0"
    if hour > (12 if half else CLOCK_HOURS - 1):
        raise InputError(f"{quote(text)} has no such hour. Correct it.")
    if half:
        hour = hour % 12 + (12 if half.lower() == "p" else 0)
    seconds = HOUR * hour + 60 * minute
    seconds += int(second) if second.isdecimal() else Fraction(second.replace(",", "."))
    date = match["date"] or match["date_after"] or match["weekday"] or ""
    if match["year"]:
        date = f"{date} {match['year']}"
    if match["later"] and not date:
        seconds += DAY * int(match["later"])
    return Moment(date, match["joint"] or " ", seconds, match["zone"] or "")


def next_from(start: S, time: S) -> S:
    """Return the first time at or after `start` that has the same time of day as `time`."""
    return start + (time - start) % DAY


@lru_cache(maxsize=64)
def zone_offset(zone: str) -> int | None:
    """Return the seconds by which a zone is ahead of UTC, or None for an unknown zone."""
    if match := re.search(r"([+-])(\d\d?)(?::?(\d\d))?$", zone):
        size = HOUR * int(match[2]) + 60 * int(match[3] or 0)
        return -size if match[1] == "-" else size
    hours = _ZONES.get(zone.strip(" ()").upper())
    return None if hours is None else HOUR * hours


class DateError(InputError):
    """An invalid or ambiguous date. `date` is its text, by which the caller finds its row."""

    def __init__(self, date: str, cause: str) -> None:
        super().__init__(cause)
        self.date = date


class Calendar(NamedTuple):
    """The dates of a list, and how the list writes them.

    Attributes:
        days: The day number of each date, by its text.
        pattern: The strftime pattern of the dates. If the list has only one date and its order is
            ambiguous, the pattern is that date's own text, and its day number is 0.
        order: The order of a date's parts, if it is known.
    """

    days: dict[str, int]
    pattern: str = ""
    order: str | None = None

    def day_of(self, date: str) -> int:
        """Return the day number of a date that is written like the list's dates."""
        if date in self.days:
            return self.days[date]
        known = next(iter(self.days))
        if _form(date) != _form(known):
            raise InputError(f"{quote(date)} is not a date like the list's {quote(known)}.")
        # Read the new date beside a known one, since a date without a year is only relative.
        both = read_dates([known, date], self.order).days
        return self.days[known] + both[date] - both[known]


def read_dates(dates: Sequence[str], order: str | None, year_may_lead: bool = True) -> Calendar:
    """Give each of a list's distinct dates its day number.

    Without an `order`, every likely order is tried. `year_may_lead` allows "ymd" to compete with
    the other orders, and is false only under the rules of format 1.

    Raises:
        DateError: If a date is invalid or unlike the first, or if several dates fit more than one
            order.
    """
    first_date = dates[0]
    form = _form(first_date)
    for date in dates:
        if _form(date) != form:
            raise DateError(
                date, f"{quote(date)} is not like {quote(first_date)}. Write dates alike."
            )
    if form == "weekday":
        return Calendar(_weekday_numbers(dates), "%a")

    calendars = {}
    first_error = None
    for candidate in [order] if order else _likely_orders(first_date):
        try:
            days = _day_numbers(dates, candidate)
        except DateError as error:
            first_error = first_error or error
        else:
            _, pattern = _text_and_pattern(first_date, candidate)
            calendars[candidate] = Calendar(days, pattern, candidate)
    if first_error and not calendars:
        raise first_error

    # A two-digit year seldom comes first, so "ymd" competes only if it gives the shortest list.
    if len(calendars) > 1:
        spans = {
            candidate: max(calendar.days.values()) - min(calendar.days.values())
            for candidate, calendar in calendars.items()
        }
        shortest = min(spans, key=spans.__getitem__)
        if not (year_may_lead and shortest == "ymd"):
            calendars.pop("ymd", None)

    first, *others = calendars.values()
    if all(other.pattern == first.pattern and other.days == first.days for other in others):
        return first
    if len(dates) == 1:
        # With one date, the order does not change any time between flights.
        return Calendar({first_date: 0}, first_date)
    options = " or ".join(f"--times {candidate}" for candidate in calendars)
    raise DateError(
        first_date,
        f"{quote(first_date)} is ambiguous: its parts fit several orders. Add {options}.",
    )


def _form(date: str) -> Literal["weekday", "with year", "without year"]:
    """Classify a date. All dates of a list must have the same form."""
    if re.fullmatch(WEEKDAY, date, re.IGNORECASE):
        return "weekday"
    has_year = len(re.findall(_PART, date)) > 2 or len(re.findall(r"\d", date)) > 4
    return "with year" if has_year else "without year"


def _likely_orders(date: str) -> list[str]:
    """Return the orders that a date may have. Dates with dots never have the month first."""
    if re.search(MONTH, date, re.IGNORECASE):
        return ["dmy"]
    return ["dmy", "ymd"] if "." in date else ["dmy", "mdy", "ymd"]


def _weekday_numbers(dates: Sequence[str]) -> dict[str, int]:
    """Give day numbers to weekdays, starting the week on the day that makes the list shortest."""
    numbers = {date: _WEEKDAYS.index(date[:3].lower()) for date in dates}
    present = sorted(set(numbers.values()))
    start = min(present, key=lambda first: max((day - first) % WEEK for day in present))
    return {date: _A_MONDAY + start + (day - start) % WEEK for date, day in numbers.items()}


def _day_numbers(dates: Sequence[str], order: str) -> dict[str, int]:
    """Return the day number of each date in this order, choosing a year if the dates have none."""
    if _form(dates[0]) == "with year":
        return {date: _day_number(date, order) for date in dates}
    year = _COMMON_YEAR
    try:
        days = {date: _day_number(date, order, year) for date in dates}
    except DateError:
        year = _LEAP_YEAR  # The list may have 29 February.
        days = {date: _day_number(date, order, year) for date in dates}
    # After a gap of over half a year, the dates belong to the year before, as December does
    # in a list that also has January.
    for before_gap, after_gap in pairwise(sorted(days.values())):
        if after_gap - before_gap > _HALF_YEAR:
            return {
                date: day if day < after_gap else _day_number(date, order, year - 1)
                for date, day in days.items()
            }
    return days


def _day_number(date: str, order: str, year: int | None = None) -> int:
    """Return the day number of one date. `year` is for a date that has none."""
    text, pattern = _text_and_pattern(date, order)
    if year:
        text += f" {year}"
        pattern += " %Y"
    try:
        return datetime.strptime(text, pattern).toordinal()
    except (ValueError, re.error):
        raise DateError(
            date, f"{quote(date)} is not a valid date. Write it as in 2026-03-01."
        ) from None


def _text_and_pattern(date: str, order: str) -> tuple[str, str]:
    """Return a date's text in a form that strptime reads, and the pattern for that text.

    For example, "1st March 2026" gives "1 Mar 2026" and "%d %b %Y". A year of four digits, or a
    month's name, overrides the `order`.
    """
    if date.isdecimal():
        return date, "%Y%m%d"
    parts = re.findall(_PART, date)
    numbers = [number for _, number in parts]

    # The letters of the fields that the date's numbers stand for, from left to right.
    fields = list("ymd" if len(numbers[0]) == 4 else order)
    if len(numbers[-1]) == 4 and fields[0] == "y":
        fields = list("dmy")
    if len(parts) == 2:
        fields.remove("y")
    if any(month for month, _ in parts):
        fields.remove("m")

    def shortened(part: re.Match[str]) -> str:
        month, number = part.groups()
        return number or month[:3]

    def directive(part: re.Match[str]) -> str:
        month, number = part.groups()
        if month:
            return "%b"
        letter = fields.pop(0) if fields else "d"
        return "%Y" if letter == "y" and len(number) > 2 else f"%{letter}"

    return re.sub(_PART, shortened, date), re.sub(_PART, directive, date)
