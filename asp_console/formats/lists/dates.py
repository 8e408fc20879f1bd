"""Dates as day numbers. The standard library reads each; here the list's order is settled."""

import re
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

from ...model.errors import InputError, quote
from .moments import MONTH, WEEKDAY

_PART = re.compile(rf"({MONTH})\.?|(\d+)(?:st|nd|rd|th)?", re.IGNORECASE)
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
# Dates without a year, and weekdays, are placed in these. Both years begin on a Monday.
_COMMON_YEAR, _LEAP_YEAR = 2018, 2024
_A_MONDAY = datetime(_COMMON_YEAR, 1, 1).toordinal()
_WEEK, _HALF_YEAR = 7, 183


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
        if _has_year(date) != _has_year(known) or _is_weekday(date) != _is_weekday(known):
            raise InputError(f"{quote(date)} is not a date like the list's {quote(known)}.")
        both = read_dates([known, date], self.order).days
        return self.days[known] + both[date] - both[known]


def read_dates(dates: Sequence[str], order: str | None) -> Calendar:
    """`dates` are distinct. Without an `order` (dmy, mdy or ymd), only one may fit them."""
    for date in dates:
        if (_is_weekday(date), _has_year(date)) != (_is_weekday(dates[0]), _has_year(dates[0])):
            raise DateError(
                date, f"{quote(date)} is not like {quote(dates[0])}. Write dates alike."
            )
    if _is_weekday(dates[0]):
        return Calendar(_weekdays(dates), "%a")
    readings, failure = {}, None
    for each in [order] if order else _likely_orders(dates[0]):
        try:
            readings[each] = Calendar(_days(dates, each), _parts(dates[0], each)[1], each)
        except DateError as error:
            failure = failure or error
    if failure and not readings:
        raise failure
    # Two digits come first as a year so seldom that it counts only if it makes the list shorter.
    others = [_span(found) for each, found in readings.items() if each != "ymd"]
    if "ymd" in readings and others and _span(readings["ymd"]) >= min(others):
        del readings["ymd"]
    first, *rivals = readings.values()
    if all(rival.pattern == first.pattern and rival.days == first.days for rival in rivals):
        return first
    if len(dates) == 1:
        return Calendar({dates[0]: 0}, dates[0])
    options = " or ".join(f"--times {each}" for each in readings)
    raise DateError(
        dates[0], f"{quote(dates[0])} is ambiguous: its day may come first, or not. Add {options}."
    )


def _is_weekday(date: str) -> bool:
    return re.fullmatch(WEEKDAY, date, re.IGNORECASE) is not None


def _has_year(date: str) -> bool:
    return len(_PART.findall(date)) > 2 or len(re.findall(r"\d", date)) > 4


def _likely_orders(date: str) -> list[str]:
    if re.search(MONTH, date, re.IGNORECASE):
        return ["dmy"]
    return ["dmy", "ymd"] if "." in date else ["dmy", "mdy", "ymd"]


def _span(calendar: Calendar) -> int:
    return max(calendar.days.values()) - min(calendar.days.values())


def _weekdays(dates: Sequence[str]) -> dict[str, int]:
    """The list begins after its longest run of days without flights."""
    numbers = {date: _WEEKDAYS.index(date[:3].lower()) for date in dates}
    present = sorted(set(numbers.values()))
    start = min(present, key=lambda first: max((day - first) % _WEEK for day in present))
    return {date: _A_MONDAY + start + (day - start) % _WEEK for date, day in numbers.items()}


def _days(dates: Sequence[str], order: str) -> dict[str, int]:
    if _has_year(dates[0]):
        return {date: _day(date, order) for date in dates}
    try:
        year, days = _COMMON_YEAR, {date: _day(date, order, _COMMON_YEAR) for date in dates}
    except DateError:
        year, days = _LEAP_YEAR, {date: _day(date, order, _LEAP_YEAR) for date in dates}
    # December and January in one list are neighbours, unless the months between are there too.
    ordered = sorted(days.values())
    for early, late in pairwise(ordered):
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
    parts = _PART.findall(date)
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

    return _PART.sub(lambda part: part[2] or part[1][:3], date), _PART.sub(field, date)
