"""How a list writes its times: used to write a landing's time, and to read a further one."""

import math
from datetime import datetime
from typing import NamedTuple

from ...model.errors import InputError, quote
from ...model.times import DAY, clock_text
from .dates import Calendar
from .moments import Moment, on_nearest_day, read_moment, zone_offset
from .numerals import seconds_in, spelled_out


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

    The last eta is at time `span`. `kind` says what a bare number is.
    """

    first: Moment
    origin: int
    span: int
    calendar: Calendar
    kind: str | None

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
        seconds = math.ceil(moment.seconds) - offset - self.origin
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
