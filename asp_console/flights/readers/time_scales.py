"""How a list writes a time: as a number of some kind, or by its own clock and calendar."""

import math
import re
from datetime import datetime, timedelta
from fractions import Fraction
from typing import NamedTuple

from ...common.errors import InputError, quote
from ...common.limits import MAX_NUMBER
from ...common.parsing.numbers import is_number, is_numeric_cell, number, with_point
from ...common.units import DAY, HOUR, clock_text
from .dates import CLOCK_HOURS, Calendar, Moment, Seconds, next_from, read_moment, zone_offset

CLOCK_LIKE = re.compile(r"([01]?\d|2[0-3])\.?[0-5]\d")
# The years 2001 to 2096, in seconds or in milliseconds.
UNIX_LIKE = re.compile(r"[1-3]\d{9}(\d{3}|\.\d+)?")
COMPACT = re.compile(r"((?:19|20)\d\d[01]\d[0-3]\d)([0-2]\d[0-5]\d(?:[0-5]\d)?)", re.ASCII)

_DURATION_UNIT = " s"
_MAX_DIGITS = len(str(MAX_NUMBER))
_HHMM = re.compile(r"(?P<digits>\d{1,6})(?:\.0)?|(?P<hour>\d\d?)\.(?P<minute>\d\d)", re.ASCII)
_UNIX_ZERO, _SPREADSHEET_ZERO = datetime(1970, 1, 1), datetime(1899, 12, 30)
# As seconds these would lie past the year 5000, so they are milliseconds.
_MILLISECONDS_FROM = 10**11


def is_duration(text: str) -> bool:
    """Seconds with their unit, which is how a timedelta arrives."""
    return text.endswith(_DURATION_UNIT) and is_number(text.removesuffix(_DURATION_UNIT))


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
    if not kind or not is_numeric_cell(text):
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

    def seconds(self, text: str, delimiter: str = ",") -> Seconds:
        """A duration brings its own unit."""
        if is_duration(text):
            return count(text.removesuffix(_DURATION_UNIT), ",")
        return self.unit * count(text, delimiter)

    def read(self, text: str, near: int | None = None) -> int:
        if read_moment(text.strip()):
            raise InputError(
                f"The list's times are plain numbers, but {quote(text)} is a clock time. "
                "Write it as they are."
            )
        return math.ceil(self.seconds(text.strip()))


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
        time = math.ceil(moment.seconds) - offset - self.origin
        if moment.date:
            time += DAY * self.calendar.day_of(moment.date)
        elif near is None and self.span > DAY:
            raise InputError(
                f"The list covers several days, so {quote(text)} needs its date, as in "
                f"{self.write(0)}."
            )
        elif moment.seconds >= DAY:
            time += DAY * ((self.origin + self._offset) // DAY)
        else:
            time = next_from((self.span // 2 if near is None else near) - DAY // 2, time)
        if self.zone_ends is not None and time > self.zone_ends and not moment.zone:
            raise InputError(
                f"The list has several zones, so {quote(text)} needs the offset that holds then. "
                "Add it, as the list does."
            )
        return time
