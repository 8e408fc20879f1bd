"""Convert between seconds from time 0 and times as a flight list writes them.

A list has one of two *scales*. A `Stopwatch` is for plain numbers of seconds, minutes or hours. A
`Clock` is for times of day, with or without dates. The scale is kept with the flights, so that
options such as --closed can be read, and the schedule written, in the list's own way.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable
from datetime import datetime, timedelta
from fractions import Fraction
from typing import NamedTuple

from ...common.errors import InputError, quote
from ...common.limits import MAX_NUMBER
from ...common.parsing.numbers import is_number, is_numeric_cell, number, with_point
from ...common.units import DAY, HOUR, clock_text
from .dates import CLOCK_HOURS, Calendar, Moment, Seconds, next_from, read_moment, zone_offset

# A bare number that could be a clock time, as in 855, 0855 or 8.55.
CLOCK_LIKE = re.compile(r"([01]?\d|2[0-3])\.?[0-5]\d")
# A Unix time in the years 2001 to 2096, in seconds or in milliseconds.
UNIX_LIKE = re.compile(r"[1-3]\d{9}(\d{3}|\.\d+)?")
# A date and a time without separators, as in 202603010855.
COMPACT = re.compile(r"((?:19|20)\d\d[01]\d[0-3]\d)([0-2]\d[0-5]\d(?:[0-5]\d)?)", re.ASCII)

_DURATION_UNIT = " s"
_MAX_DIGITS = len(str(MAX_NUMBER))
_HHMM = re.compile(r"(?P<digits>\d{1,6})(?:\.0)?|(?P<hour>\d\d?)\.(?P<minute>\d\d)", re.ASCII)
_UNIX_ZERO = datetime(1970, 1, 1)
_SPREADSHEET_ZERO = datetime(1899, 12, 30)
# Unix times from this value on are milliseconds. As seconds they would lie past the year 5000.
_MILLISECONDS_FROM = 10**11


def is_duration(text: str) -> bool:
    """Return whether a cell is seconds with a unit, as in "90 s": the text of a timedelta."""
    return text.endswith(_DURATION_UNIT) and is_number(text.removesuffix(_DURATION_UNIT))


def parse_number(text: str, delimiter: str) -> Seconds:
    """Parse a time that is a non-negative number. The delimiter tells what a comma means."""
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
    """Rewrite a bare number as a clock time, or as a date and time. Other text is unchanged.

    `kind` is "hhmm", "unix" or "days", or None if the list's times are not bare numbers.
    """
    if not kind or not is_numeric_cell(text):
        return text
    if kind == "hhmm":
        return _clock_time(text)
    value = parse_number(text, delimiter)
    try:
        if kind == "unix":
            seconds = Fraction(value, 1000) if value >= _MILLISECONDS_FROM else value
            return f"{_UNIX_ZERO + timedelta(seconds=float(seconds))}Z"
        moment = _SPREADSHEET_ZERO + timedelta(seconds=round(value * DAY))
    except OverflowError:
        raise InputError(f"{quote(text)} is too large for --times {kind}. Correct it.") from None
    # A small count of days is a time of day, perhaps on the next day, and has no date.
    if value * DAY >= CLOCK_HOURS * HOUR:
        return str(moment)
    return f"{moment.hour + 24 * int(value)}:{moment:%M:%S}"


def _clock_time(text: str) -> str:
    """Rewrite HHMM, HH.MM, HHMMSS or YYYYMMDDHHMM in a form that `read_moment` reads."""
    if compact := COMPACT.fullmatch(text):
        return f"{compact[1]}T{compact[2]}"
    if match := _HHMM.fullmatch(text):
        digits = match["digits"] or match["hour"] + match["minute"]
        digits = digits.zfill(4) + "00" if len(digits) <= 4 else digits.zfill(6)
        hour = digits[:2]
        minute = digits[2:4]
        second = digits[4:]
        if int(hour) < CLOCK_HOURS and int(minute) < 60 and int(second) < 60:
            return f"{hour}:{minute}:{second}"
    raise InputError(
        f"{quote(text)} is not a clock time of the form HHMM. Correct it, or add --times seconds."
    )


class Stopwatch(NamedTuple):
    """The scale of a list whose times are plain numbers from time 0.

    Attributes:
        unit: The number of seconds that 1 stands for: 60 in a list of minutes.
    """

    unit: int = 1

    def seconds(self, text: str, delimiter: str = ",") -> Seconds:
        """Convert a cell to exact seconds. A duration such as "90 s" has its own unit."""
        if is_duration(text):
            return parse_number(text.removesuffix(_DURATION_UNIT), ",")
        return self.unit * parse_number(text, delimiter)

    def read(self, text: str, near: int | None = None) -> int:
        """Convert a time to whole seconds, rounding up. `near` matters only to `Clock.read`."""
        if read_moment(text.strip()):
            raise InputError(
                f"The list's times are plain numbers, but {quote(text)} is a clock time. "
                "Write it as a number too."
            )
        return math.ceil(self.seconds(text.strip()))


class Clock(NamedTuple):
    """The scale of a list whose times are times of day, with or without dates.

    Attributes:
        first: The moment at time 0. Times are written in its zone and its style.
        origin: Time 0 in UTC, as seconds from the start of the calendar's day 0.
        span: The last eta, in seconds from time 0.
        calendar: The list's dates, and how it writes them.
        kind: What a bare number is ("hhmm", "unix" or "days"), or None.
        zone_ends: If the list's zone changes, as at the start of summer time, the last eta before
            the change. A later time must be given with its zone.
    """

    first: Moment
    origin: int
    span: int
    calendar: Calendar
    kind: str | None
    zone_ends: int | None = None

    @property
    def offset(self) -> int:
        """The seconds by which the list's zone is ahead of UTC."""
        return zone_offset(self.first.zone) or 0

    def write(self, seconds: int) -> str:
        """Write seconds from time 0 as a clock time, with a date if the list has dates."""
        day, rest = divmod(self.origin + seconds + self.offset, DAY)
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
        """Convert a clock time to seconds from time 0, rounding up.

        A time without a date is put on the day that brings it nearest to the time `near`, or by
        default to the middle of the list.
        """
        text = " ".join(text.split())
        moment = read_moment(spelled_out(text, self.kind, ","))
        if moment is None or (moment.date and not self.calendar.days):
            raise InputError(
                f"{quote(text)} is not a time like the list's. Write it as in {self.write(0)}."
            )
        offset = self.offset
        if moment.zone.strip() not in ("", self.first.zone.strip()):
            given = zone_offset(moment.zone)
            if given is None or zone_offset(self.first.zone) is None:
                raise InputError(f"{quote(text)} is not in the list's zone. Leave the zone out.")
            offset = given
        time = math.ceil(moment.seconds) - offset - self.origin
        if moment.date:
            time += DAY * self.calendar.day_of(moment.date)
        elif near is None and self.span > DAY:
            raise InputError(
                f"The list covers several days, so {quote(text)} needs its date, as in "
                f"{self.write(0)}."
            )
        elif moment.seconds >= DAY:
            # A time such as 25:10 counts from the midnight before time 0.
            time += DAY * ((self.origin + self.offset) // DAY)
        else:
            centre = self.span // 2 if near is None else near
            time = next_from(centre - DAY // 2, time)
        if self.zone_ends is not None and time > self.zone_ends and not moment.zone:
            raise InputError(
                f"The list has several zones, so {quote(text)} needs its offset from UTC. "
                "Add it, as the list does."
            )
        return time


def shifts_between(
    old_scale: Clock | Stopwatch, new_scale: Clock | Stopwatch, pairs: Iterable[tuple[int, int]]
) -> list[int]:
    """Return by how many seconds each time moved between two readings of a list.

    Each pair is one time on the old scale and on the new.
    """
    if not (isinstance(old_scale, Clock) and isinstance(new_scale, Clock)):
        return [new - old for old, new in pairs]
    start = new_scale.origin - old_scale.origin
    if not (old_scale.first.zone and new_scale.first.zone):
        # A time without a zone is local.
        start += new_scale.offset - old_scale.offset
    shifts = [start + new - old for old, new in pairs]
    # Readings with and without dates count from different days.
    days = Counter(round(shift / DAY) for shift in shifts)
    usual = max(days, key=days.__getitem__, default=0)
    return [shift - usual * DAY for shift in shifts]
