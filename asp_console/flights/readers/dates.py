"""A cell as a moment (a time of day, perhaps with a date and a zone), and dates as day numbers."""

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
# Whole nearly always, and then much quicker as an int.
Seconds = int | Fraction
S = TypeVar("S", int, Seconds)

MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
WEEKDAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?"
_NTH = r"\d\d?(?:st|nd|rd|th)?"
_DATE = (
    r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|(?:19|20)\d{6}|\d\d?/\d\d?|\d\d?\.\d\d?\."
    rf"|\d{{4}}[-/ ]{MONTH}[-/ ]\d\d?"
    rf"|{_NTH}\.?[-/ ]?{MONTH}\.?(?:,?[-/ ]?(?:\d{{4}}|\d\d))??"
    rf"|{MONTH}\.?[-/ ]{_NTH}(?:,?[-/ ]\d{{4}})??"
)
# These take milliseconds to compile, so that is left to their first use.
_PART = rf"(?i)({MONTH})\.?|(\d+)(?:st|nd|rd|th)?"
_DAY = rf"(?ai)(?:{WEEKDAY}\.?,? )?({_DATE})|({WEEKDAY})"
_MOMENT = (
    r"(?ai)"
    r"(?:(?:estimated|est\.?|expected|exp\.?|scheduled|delayed|landed|arrived|due)(?: at| to)? )?"
    rf"(?:(?P<weekday>{WEEKDAY})\.?,? )?(?:(?P<date>{_DATE})(?P<joint>T|,? | at | - ))?"
    r"(?:(?P<hour>[0-4]?\d)[:h](?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d{1,9})?))?"
    r"|(?P<digits>[0-2]\d[0-5]\d(?:[0-5]\d)?))"
    r"(?: ?(?P<half>[ap])(?:\.?m\.?|\b))?"
    r"(?P<zone> ?(?:Z|(?:UTC|GMT)(?:[+-]\d\d?(?::?[0-5]\d)?)?|[+-][01]\d(?::?[0-5]\d)?"
    r"|(?-i:\(?(?:[A-Z]{1,4}T|UTC|MSK|MES?Z)\)?|L)|local|Uhr|hrs|h))?"
    r"(?: ?\(?\+(?P<later>[12])d?\)?)?(?: \(\?\))?"
    rf"(?:,? (?:{WEEKDAY},? )?(?P<date_after>{_DATE}))?"
    r"(?(date)(?: (?P<year>\d{4}))?)"
)
# The commonest forms, which this reads in a third of the time.
_ISO = re.compile(r"(?a)(?:(\d{4}-\d\d-\d\d)([T ]))?([0-2]\d):([0-5]\d)(?::([0-5]\d))?(Z)?")
# Hours east of Greenwich. They matter only where a list mixes zones, as it does when clocks change.
_ZONES = {
    **{"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2},
    **{"MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "MSK": 3, "JST": 9, "AEST": 10, "AEDT": 11},
    **{"NZST": 12, "NZDT": 13, "EDT": -4, "EST": -5, "CDT": -5, "CST": -6, "MDT": -6, "MST": -7},
    **{"PDT": -7, "PST": -8, "AKDT": -8, "AKST": -9, "HST": -10},
}

_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
# Dates without a year, and weekdays, are placed in these. Both years begin on a Monday.
_COMMON_YEAR, _LEAP_YEAR = 2018, 2024
_A_MONDAY = datetime(_COMMON_YEAR, 1, 1).toordinal()
WEEK, _HALF_YEAR = 7, 183


class Moment(NamedTuple):
    """`date` may be a weekday. `joint` stood between it and the time. `seconds` are local."""

    date: str
    joint: str
    seconds: Seconds
    zone: str


def is_day(text: str) -> bool:
    return re.fullmatch(_DAY, text) is not None


def day_in(text: str) -> str | None:
    """The date in a cell of dates, which may have a weekday before it or a time after it."""
    if usual := _ISO.fullmatch(text):
        return usual[1]
    if found := re.fullmatch(_DAY, text):
        return found[1] or found[2]
    moment = re.fullmatch(_MOMENT, text)
    return moment["date"] if moment else None


def is_moment(text: str) -> bool:
    return not text.isdecimal() and bool(_ISO.fullmatch(text) or re.fullmatch(_MOMENT, text))


def read_moment(text: str) -> Moment | None:
    if usual := _ISO.fullmatch(text):
        day, joint, hours, minutes, rest, zone = usual.groups("")
        seconds: Seconds = HOUR * int(hours) + 60 * int(minutes) + int(rest or 0)
        return Moment(day, joint or " ", seconds, zone)
    found = re.fullmatch(_MOMENT, text)
    # Digits alone may as well be seconds.
    if not found or text.isdecimal():
        return None
    digits, half = found["digits"] or "", found["half"]
    hour, minute = int(found["hour"] or digits[:2]), int(found["minute"] or digits[2:4])
    second = found["second"] or digits[4:] or "0"
    if hour > (12 if half else CLOCK_HOURS - 1):
        raise InputError(f"{quote(text)} has no such hour. Correct it.")
    if half:
        hour = hour % 12 + (12 if half.lower() == "p" else 0)
    seconds = HOUR * hour + 60 * minute
    seconds += int(second) if second.isdecimal() else Fraction(second.replace(",", "."))
    date = found["date"] or found["date_after"] or found["weekday"] or ""
    if found["year"]:
        date = f"{date} {found['year']}"
    if found["later"] and not date:
        seconds += DAY * int(found["later"])
    return Moment(date, found["joint"] or " ", seconds, found["zone"] or "")


def next_from(start: S, time: S) -> S:
    """When the clock next shows this time of day, at `start` or after it."""
    return start + (time - start) % DAY


@lru_cache(maxsize=64)
def zone_offset(zone: str) -> int | None:
    """Seconds east of Greenwich, or None for a zone that is not known."""
    if found := re.search(r"([+-])(\d\d?)(?::?(\d\d))?$", zone):
        size = HOUR * int(found[2]) + 60 * int(found[3] or 0)
        return -size if found[1] == "-" else size
    hours = _ZONES.get(zone.strip(" ()").upper())
    return None if hours is None else HOUR * hours


class DateError(InputError):
    def __init__(self, date: str, cause: str) -> None:
        super().__init__(cause)
        self.date = date


class Calendar(NamedTuple):
    """`pattern` is for strftime. A lone date that fits two orders is its own pattern, and day 0."""

    days: dict[str, int]
    pattern: str = ""
    order: str | None = None

    def day_of(self, date: str) -> int:
        """A further date, written as the list's are."""
        if date in self.days:
            return self.days[date]
        known = next(iter(self.days))
        if _form(date) != _form(known):
            raise InputError(f"{quote(date)} is not a date like the list's {quote(known)}.")
        both = read_dates([known, date], self.order).days
        return self.days[known] + both[date] - both[known]


def read_dates(dates: Sequence[str], order: str | None, year_may_lead: bool = True) -> Calendar:
    """`dates` are distinct. Without an `order` (dmy, mdy or ymd), only one may fit them."""
    lead, form = dates[0], _form(dates[0])
    if odd := next((date for date in dates if _form(date) != form), None):
        raise DateError(odd, f"{quote(odd)} is not like {quote(lead)}. Write dates alike.")
    if form == "weekday":
        return Calendar(_weekdays(dates), "%a")
    readings, failure = {}, None
    for each in [order] if order else _likely_orders(lead):
        try:
            readings[each] = Calendar(_days(dates, each), _parts(lead, each)[1], each)
        except DateError as error:
            failure = failure or error
    if failure and not readings:
        raise failure
    # Two digits come first as a year so seldom that it counts only if it makes the list shorter.
    spans = {each: max(days.values()) - min(days.values()) for each, (days, *_) in readings.items()}
    if len(spans) > 1 and not (year_may_lead and min(spans, key=spans.__getitem__) == "ymd"):
        readings.pop("ymd", None)
    first, *rivals = readings.values()
    if all(rival.pattern == first.pattern and rival.days == first.days for rival in rivals):
        return first
    if len(dates) == 1:
        return Calendar({lead: 0}, lead)
    options = " or ".join(f"--times {each}" for each in readings)
    raise DateError(
        lead, f"{quote(lead)} is ambiguous: its day may come first, or not. Add {options}."
    )


def _form(date: str) -> Literal["weekday", "with year", "without year"]:
    if re.fullmatch(WEEKDAY, date, re.IGNORECASE):
        return "weekday"
    has_year = len(re.findall(_PART, date)) > 2 or len(re.findall(r"\d", date)) > 4
    return "with year" if has_year else "without year"


def _likely_orders(date: str) -> list[str]:
    if re.search(MONTH, date, re.IGNORECASE):
        return ["dmy"]
    return ["dmy", "ymd"] if "." in date else ["dmy", "mdy", "ymd"]


def _weekdays(dates: Sequence[str]) -> dict[str, int]:
    """The list begins after its longest run of days without flights."""
    numbers = {date: _WEEKDAYS.index(date[:3].lower()) for date in dates}
    present = sorted(set(numbers.values()))
    start = min(present, key=lambda first: max((day - first) % WEEK for day in present))
    return {date: _A_MONDAY + start + (day - start) % WEEK for date, day in numbers.items()}


def _days(dates: Sequence[str], order: str) -> dict[str, int]:
    if _form(dates[0]) == "with year":
        return {date: _day(date, order) for date in dates}
    try:
        year, days = _COMMON_YEAR, {date: _day(date, order, _COMMON_YEAR) for date in dates}
    except DateError:
        year, days = _LEAP_YEAR, {date: _day(date, order, _LEAP_YEAR) for date in dates}
    # December and January in one list are neighbours, unless the months between are there too.
    for early, late in pairwise(sorted(days.values())):
        if late - early > _HALF_YEAR:
            return {d: n if n < late else _day(d, order, year - 1) for d, n in days.items()}
    return days


def _day(date: str, order: str, year: int | None = None) -> int:
    text, pattern = _parts(date, order)
    if year:
        text, pattern = f"{text} {year}", f"{pattern} %Y"
    try:
        return datetime.strptime(text, pattern).toordinal()
    except (ValueError, re.error):
        raise DateError(
            date, f"{quote(date)} is no valid date. Write it as in 2026-03-01."
        ) from None


def _parts(date: str, order: str) -> tuple[str, str]:
    """The date with its month's name cut to three letters, and its pattern."""
    if date.isdecimal():
        return date, "%Y%m%d"
    parts = re.findall(_PART, date)
    fields = list("ymd" if len(parts[0][1]) == 4 else order)
    if len(parts[-1][1]) == 4 and fields[0] == "y":
        fields = list("dmy")
    if len(parts) == 2:
        fields.remove("y")
    if any(month for month, _ in parts):
        fields.remove("m")

    def field(part: re.Match[str]) -> str:
        if part[1]:
            return "%b"
        letter = fields.pop(0) if fields else "d"
        return "%Y" if letter == "y" and len(part[2]) > 2 else f"%{letter}"

    return re.sub(_PART, lambda part: part[2] or part[1][:3], date), re.sub(_PART, field, date)
