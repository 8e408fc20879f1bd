"""One cell's text as a moment: a time of day, perhaps with a date and a zone."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeVar

from ...model.errors import InputError, quote
from ...model.times import DAY, HOUR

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
_DAY = re.compile(rf"(?:(?:{WEEKDAY}\.?,? )?({_DATE})|({WEEKDAY}))", re.ASCII | re.IGNORECASE)
_MOMENT = re.compile(
    r"(?:(?:estimated|est\.?|expected|exp\.?|scheduled|delayed|landed|arrived|due)(?: at| to)? )?"
    rf"(?:(?P<weekday>{WEEKDAY})\.?,? )?(?:(?P<date>{_DATE})(?P<joint>T|,? | at | - ))?"
    r"(?:(?P<hour>[0-4]?\d)[:h](?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d{1,9})?))?"
    r"|(?P<digits>[0-2]\d[0-5]\d(?:[0-5]\d)?))"
    r"(?: ?(?P<half>[ap])(?:\.?m\.?|\b))?"
    r"(?P<zone> ?(?:Z|(?:UTC|GMT)(?:[+-]\d\d?(?::?[0-5]\d)?)?|[+-][01]\d(?::?[0-5]\d)?"
    r"|(?-i:\(?(?:[A-Z]{1,4}T|UTC|MSK|MES?Z)\)?|L)|local|Uhr|hrs|h))?"
    r"(?: ?\(?\+(?P<later>[12])d?\)?)?(?: \(\?\))?"
    rf"(?:,? (?:{WEEKDAY},? )?(?P<date_after>{_DATE}))?"
    r"(?(date)(?: (?P<year>\d{4}))?)",
    re.ASCII | re.IGNORECASE,
)
# Hours east of Greenwich. They matter only where a list mixes zones, as it does when clocks change.
_ZONES = {
    **{"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2},
    **{"MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "MSK": 3, "JST": 9, "AEST": 10, "AEDT": 11},
    **{"NZST": 12, "NZDT": 13, "EDT": -4, "EST": -5, "CDT": -5, "CST": -6, "MDT": -6, "MST": -7},
    **{"PDT": -7, "PST": -8, "AKDT": -8, "AKST": -9, "HST": -10},
}


class Moment(NamedTuple):
    """`date` may be a weekday. `joint` stood between it and the time. `seconds` are local."""

    date: str
    joint: str
    seconds: Seconds
    zone: str


def is_day(text: str) -> bool:
    return _DAY.fullmatch(text) is not None


def day_in(text: str) -> str | None:
    """The date in a cell of dates, which may have a weekday before it or a time after it."""
    if found := _DAY.fullmatch(text):
        return found[1] or found[2]
    moment = _MOMENT.fullmatch(text)
    return moment["date"] if moment else None


def is_moment(text: str) -> bool:
    return not text.isdecimal() and _MOMENT.fullmatch(text) is not None


def read_moment(text: str) -> Moment | None:
    found = _MOMENT.fullmatch(text)
    # Digits alone may as well be seconds.
    if not found or text.isdecimal():
        return None
    digits, half = found["digits"], found["half"]
    parts = (
        (digits[:2], digits[2:4], digits[4:]) if digits else found.group("hour", "minute", "second")
    )
    hour, minute, second = int(parts[0]), int(parts[1]), parts[2] or "0"
    if hour > (12 if half else CLOCK_HOURS - 1):
        raise InputError(f"{quote(text)} has no such hour. Correct it.")
    if half:
        hour = hour % 12 + (12 if half.lower() == "p" else 0)
    seconds: Seconds = HOUR * hour + 60 * minute
    seconds += int(second) if second.isdecimal() else Fraction(second.replace(",", "."))
    date = found["date"] or found["date_after"] or found["weekday"] or ""
    if found["year"]:
        date = f"{date} {found['year']}"
    if found["later"] and not date:
        seconds += DAY * int(found["later"])
    return Moment(date, found["joint"] or " ", seconds, found["zone"] or "")


def on_nearest_day(time: S, near: S) -> S:
    """The same time of day, within twelve hours of `near`."""
    return near + (time - near + DAY // 2) % DAY - DAY // 2


@lru_cache(maxsize=64)
def zone_offset(zone: str) -> int | None:
    """Seconds east of Greenwich, or None for a zone that is not known."""
    found = re.search(r"([+-])(\d\d?)(?::?(\d\d))?$", zone)
    if found:
        size = HOUR * int(found[2]) + 60 * int(found[3] or 0)
        return -size if found[1] == "-" else size
    hours = _ZONES.get(zone.strip(" ()").upper())
    return None if hours is None else HOUR * hours
