"""How a list writes its times: as which kind of number, or by which clock and calendar."""

import math
import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from fractions import Fraction
from typing import NamedTuple

from ..model.errors import InputError, quote
from ..model.limits import MAX_NUMBER
from ..model.times import DAY, HOUR, clock_text
from .columns import Column
from .dates import CLOCK_HOURS, Calendar, Moment, Seconds, on_nearest_day, read_moment, zone_offset
from .headings import FIRST_SPELLINGS, ON_TIME_HEADINGS, key
from .numbers import is_number, number, with_point

SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": HOUR}
CLOCK_LIKE = re.compile(r"([01]?\d|2[0-3])\.?[0-5]\d")
# The years 2001 to 2096, in seconds or in milliseconds.
UNIX_LIKE = re.compile(r"[1-3]\d{9}(\d{3}|\.\d+)?")

_DURATION_UNIT = " s"
_MAX_DIGITS = len(str(MAX_NUMBER))
_ZERO_IN_FRONT = re.compile(r"(?!0+$)0\d{3}(\d\d)?")
_HHMM = re.compile(r"(?P<digits>\d{1,6})(?:\.0)?|(?P<hour>\d\d?)\.(?P<minute>\d\d)", re.ASCII)
COMPACT = re.compile(r"((?:19|20)\d\d[01]\d[0-3]\d)([0-2]\d[0-5]\d(?:[0-5]\d)?)", re.ASCII)
_UNITS = {"mins?|minutes": "minutes", "h|hours?": "hours", "hhmm": "hhmm", "unix|epoch": "unix"}
_UNIX_ZERO, _SPREADSHEET_ZERO = datetime(1970, 1, 1), datetime(1899, 12, 30)
# As seconds these would lie past the year 5000, so they are milliseconds.
_MILLISECONDS_FROM = 10**11
# A spreadsheet's counts for the years 1990 to 2099.
_LIKELY_DAYS = range(32874, 73051)
# A day's count has longer fractions than a stopwatch gives, and a list seldom spans a week.
_STOPWATCH_PARTS, _WEEK = 1000, 7


def unit_in(heading: str) -> str | None:
    for words, kind in _UNITS.items():
        if re.search(rf"(^|[\s_(\[])({words})\b", heading.lower()):
            return kind
    return None


def guess_kind(columns: Sequence[Column], delimiter: str, has_dates: bool) -> str:
    """Bare numbers are seconds, unless their heading or their own form says otherwise."""
    heading = columns[0].heading
    texts = [text for column in columns for text in column.filled()]
    if unit := unit_in(heading):
        return unit
    if key(heading) in ON_TIME_HEADINGS:
        return "hhmm"
    if any(map(_ZERO_IN_FRONT.fullmatch, texts)):
        return "hhmm"
    is_for_seconds = key(heading) in f"{FIRST_SPELLINGS['eta']} {FIRST_SPELLINGS['latest']}".split()
    if not is_for_seconds and all(map(UNIX_LIKE.fullmatch, texts)):
        return "unix"
    if (has_dates or not is_for_seconds) and all(map(COMPACT.fullmatch, texts)):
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
    are_whole_minutes = all(round(value * DAY) % 60 == 0 for value in values)
    return max(values) - min(values) < _WEEK or (are_dates and are_whole_minutes)


def may_be_days(texts: Sequence[str]) -> bool:
    """Short fractions, as in 45413.5, leave it open whether these are days or seconds."""
    numbers = [re.fullmatch(r"(\d{5})([.,]\d+)?", text, re.ASCII) for text in texts]
    are_dates = all(each and int(each[1]) in _LIKELY_DAYS for each in numbers)
    return are_dates and any(each and each[2] for each in numbers)


def is_duration(text: str) -> bool:
    """Seconds with their unit, which is how a timedelta arrives."""
    return text.endswith(_DURATION_UNIT) and is_number(text.removesuffix(_DURATION_UNIT))


def seconds_in(text: str, unit: int, delimiter: str) -> Seconds:
    """A duration, or else a bare number that counts `unit` seconds."""
    if is_duration(text):
        return count(text.removesuffix(_DURATION_UNIT), ",")
    return unit * count(text, delimiter)


def count(text: str, delimiter: str) -> Seconds:
    if text.isascii() and text.isdecimal() and len(text) < _MAX_DIGITS:
        return int(text)
    if not is_number(re.sub("[ ,']", "", text)):
        raise InputError(
            f"{quote(text)} is not a time. Write seconds, 08:30:00 or 2026-03-01T08:30:00."
        )
    value = number(with_point(text, delimiter))
    if not 0 <= value <= MAX_NUMBER:
        raise InputError("Seconds must lie between 0 and 10^18. Count them from another moment.")
    return value


def spelled_out(text: str, kind: str | None, delimiter: str) -> str:
    """A bare number of this kind as a clock time or a date and time. Other text stays."""
    if not kind or not is_number(text.replace(",", ".")):
        return text
    if kind == "hhmm":
        return _clock_time(text)
    value = count(text, delimiter)
    try:
        if kind == "unix":
            seconds = Fraction(value, 1000) if value >= _MILLISECONDS_FROM else value
            return f"{_UNIX_ZERO + timedelta(seconds=float(seconds))}Z"
        moment = _SPREADSHEET_ZERO + timedelta(seconds=round(value * DAY))
    except OverflowError:
        raise InputError(f"{quote(text)} is too large for --times {kind}. Correct it.") from None
    if value * DAY >= CLOCK_HOURS * HOUR:
        return str(moment)
    return f"{moment.hour + 24 * int(value)}:{moment:%M:%S}"


def _clock_time(text: str) -> str:
    if compact := COMPACT.fullmatch(text):
        return f"{compact[1]}T{compact[2]}"
    if found := _HHMM.fullmatch(text):
        digits = found["digits"] or found["hour"] + found["minute"]
        digits = digits.zfill(4) + "00" if len(digits) <= 4 else digits.zfill(6)
        if int(digits[:2]) < CLOCK_HOURS and int(digits[2:4]) < 60 and int(digits[4:]) < 60:
            return f"{digits[:2]}:{digits[2:4]}:{digits[4:]}"
    raise InputError(
        f"{quote(text)} is no clock time of the form HHMM. Correct it, or add --times seconds."
    )


class Stopwatch(NamedTuple):
    """Plain numbers, each `unit` seconds."""

    unit: int = 1

    def read(self, text: str, near: int | None = None) -> int:
        if read_moment(text.strip()):
            raise InputError(
                f"The list's times are plain numbers, but {quote(text)} is a clock time. "
                "Write it as they are."
            )
        return math.ceil(seconds_in(text.strip(), self.unit, ","))


class Clock(NamedTuple):
    """`first` is the moment at time 0, which is `origin` seconds into the calendar, at Greenwich.

    The last eta is at time `span`. `kind` says what a bare number is. After the time
    `zone_ends` the list has other zones, as it does when clocks change.
    """

    first: Moment
    origin: int
    span: int
    calendar: Calendar
    kind: str | None
    zone_ends: int | None = None

    @property
    def _offset(self) -> int:
        return zone_offset(self.first.zone) or 0

    def write(self, seconds: int) -> str:
        day, rest = divmod(self.origin + seconds + self._offset, DAY)
        date = self.calendar.pattern
        if "%" in date:
            if not 1 <= day <= datetime.max.toordinal():
                raise InputError("A landing falls after the year 9999. Give times in seconds.")
            date = datetime.fromordinal(day).strftime(date.replace("%Y%m%d", "%Y-%m-%d"))
        elif date:
            # The next day's date is not known, so the hours run on past 24.
            rest += day * DAY
        clock = clock_text(rest) + self.first.zone
        return f"{date}{self.first.joint}{clock}" if date else clock

    def read(self, text: str, near: int | None = None) -> int:
        """Without a date, the day that brings it nearest to `near`, or to the list's middle."""
        text = " ".join(text.split())
        moment = read_moment(spelled_out(text, self.kind, ","))
        if moment is None or (moment.date and not self.calendar.days):
            raise InputError(
                f"{quote(text)} is not a time like the list's. Write it as in {self.write(0)}."
            )
        offset = self._offset
        if moment.zone.strip() not in ("", self.first.zone.strip()):
            given = zone_offset(moment.zone)
            if given is None or zone_offset(self.first.zone) is None:
                raise InputError(f"{quote(text)} is not in the list's zone. Leave the zone out.")
            offset = given
        time = self._placed(text, moment, math.ceil(moment.seconds) - offset - self.origin, near)
        if self.zone_ends is not None and time > self.zone_ends and not moment.zone:
            raise InputError(
                f"The list has several zones, so {quote(text)} needs the offset that holds then. "
                "Add it, as the list does."
            )
        return time

    def _placed(self, text: str, moment: Moment, seconds: int, near: int | None) -> int:
        if moment.date:
            return seconds + DAY * self.calendar.day_of(moment.date)
        if near is None and self.span > DAY:
            raise InputError(
                f"The list covers several days, so {quote(text)} needs its date, as in "
                f"{self.write(0)}."
            )
        if moment.seconds >= DAY:
            return seconds + DAY * ((self.origin + self._offset) // DAY)
        near = self.span // 2 if near is None else near
        return on_nearest_day(seconds, near)
