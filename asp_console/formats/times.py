"""A flight list's times: seconds, clock times, or dates and times. They go out as they came."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime, timedelta
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..model.errors import InputError, quote
from .columns import Cell
from .numbers import is_number, number, with_point
from .text import Notify

_HOUR, _DAY = 3600, 86400
# Clock times wrap around midnight only across a lull of this length.
_NIGHT = 3 * _HOUR
_MOMENT = re.compile(
    r"(?:(?P<date>\d{1,4}(?P<mark>[-/.])\d\d?(?P=mark)\d{1,4})(?P<joint>T|,? ))?"
    r"(?P<hour>[0-4]?\d):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d{1,9})?))?"
    r"(?: ?(?P<half>[ap])\.?m\.?)?(?P<zone> ?(?:Z|UTC|GMT|[+-][01]\d(?::?[0-5]\d)?))?",
    re.ASCII | re.IGNORECASE,
)

Label = Callable[[int], str]


class Times(NamedTuple):
    """Seconds by cell. With a `label`, which writes them as they came, 0 is the first eta."""

    seconds: Mapping[Cell, Fraction]
    label: Label | None = None


def read_times(
    etas: Sequence[Cell], deadlines: Sequence[Cell], delimiter: str, notify: Notify
) -> Times:
    """Every eta is filled in, or there are none."""
    cells = [*etas, *deadlines]
    moments = {cell: found for cell in cells if (found := _MOMENT.fullmatch(cell.text))}
    if not moments:
        plain = {cell: _seconds(cell, delimiter) for cell in cells}
        _refuse_day_counts(plain)
        return Times(plain)
    example = next(iter(moments))
    for cell in cells:
        if cell not in moments or _kind(moments[cell]) != _kind(moments[example]):
            raise cell.error(
                f"{quote(cell.text)} is not a time like {quote(example.text)} in row "
                f"{example.row}. Write all times in one way."
            )
    if not etas:
        raise example.error("A time of day needs an eta to count from. Add a column eta.")
    seconds = {cell: _time_of_day(cell, moment) for cell, moment in moments.items()}
    if moments[example]["date"]:
        pattern, days = _days(moments)
        seconds = {cell: _DAY * days[moments[cell]["date"]] + at for cell, at in seconds.items()}
    else:
        pattern, seconds = "", _over_midnight(etas, deadlines, seconds, notify)
    first = min(etas, key=seconds.__getitem__)
    origin = math.ceil(seconds[first])
    return Times(
        {cell: at - origin for cell, at in seconds.items()}, _label(moments[first], pattern, origin)
    )


def _kind(moment: re.Match[str]) -> tuple[bool, bool]:
    return bool(moment["date"]), bool(moment["zone"])


def _seconds(cell: Cell, delimiter: str) -> Fraction:
    if re.search(r"[\s_(\[](mins?|minutes|h|hours|ms|hhmm)\b", cell.heading.lower()):
        raise cell.error("Plain numbers are seconds. Convert them, or write clock times (08:30).")
    if re.fullmatch(r"0\d{3}(\d\d)?", cell.text) and int(cell.text):
        raise cell.error(
            f"{quote(cell.text)} may be seconds or a clock time. Leave out the zeros in front, "
            "or write a colon, as in 08:30."
        )
    if not is_number(re.sub("[ ,']", "", cell.text)):
        raise cell.error(
            f"{quote(cell.text)} is not a time. Write seconds, 08:30:00 or 2026-03-01T08:30:00."
        )
    try:
        seconds = number(with_point(cell.text, delimiter))
    except InputError as error:
        raise cell.error(error) from None
    if not 0 <= seconds <= 10**18:
        raise cell.error("Seconds must lie between 0 and 10^18. Count them from another moment.")
    return seconds


def _refuse_day_counts(seconds: Mapping[Cell, Fraction]) -> None:
    """A spreadsheet that loses a time's format shows days, with long fractions."""
    finest = max(seconds, key=lambda cell: seconds[cell].denominator, default=None)
    values = seconds.values()
    if finest and seconds[finest].denominator > 1000 and max(values) - min(values) < 7:
        raise finest.error(
            f"{quote(finest.text)} looks like a spreadsheet's count of days. Format the column "
            "as a time, or write whole seconds."
        )


def _offset(moment: re.Match[str]) -> int:
    digits = re.sub(r"\D", "", moment["zone"] or "").ljust(4, "0")
    size = _HOUR * int(digits[:2]) + 60 * int(digits[2:])
    return -size if "-" in (moment["zone"] or "") else size


def _time_of_day(cell: Cell, moment: re.Match[str]) -> Fraction:
    hour = int(moment["hour"])
    if hour > (12 if moment["half"] else 24 if moment["date"] else 47):
        raise cell.error(f"{quote(cell.text)} has no such hour. Correct it.")
    if moment["half"]:
        hour = hour % 12 + 12 * (moment["half"].lower() == "p")
    second = Fraction((moment["second"] or "0").replace(",", "."))
    return _HOUR * hour + 60 * int(moment["minute"]) + second - _offset(moment)


def _over_midnight(
    etas: Sequence[Cell], deadlines: Sequence[Cell], seconds: dict[Cell, Fraction], notify: Notify
) -> dict[Cell, Fraction]:
    """The list begins after its longest lull, since its rows may come in any order."""
    ordered = sorted(etas, key=seconds.__getitem__)
    span = seconds[ordered[-1]] - seconds[ordered[0]]
    lulls = ((seconds[late] - seconds[early], early, late) for early, late in pairwise(ordered))
    lull, last, first = max(lulls, default=(Fraction(0), etas[0], etas[0]))
    if span < _DAY and lull > _DAY - span and lull > _NIGHT:
        seconds |= {cell: seconds[cell] + _DAY for cell in etas if seconds[cell] < seconds[first]}
        if lull < 18 * _HOUR:
            notify(
                f"The list is taken to run from {first.text} over midnight to {last.text}. "
                "If it does not, give dates."
            )
    eta = {cell.row: seconds[cell] for cell in etas}
    for cell in deadlines:
        # A deadline a little before its eta is a mistake, not a wait of nearly a day.
        earliest = eta[cell.row] - 6 * _HOUR
        seconds[cell] = earliest + (seconds[cell] - earliest) % _DAY
    return seconds


def _days(moments: Mapping[Cell, re.Match[str]]) -> tuple[str, dict[str, int]]:
    """The dates' pattern, and each one's day number. Day and month may come in either order."""
    dates = {moment["date"]: cell for cell, moment in reversed(list(moments.items()))}
    cell, moment = next(iter(moments.items()))
    if re.match(r"\d{4}", moment["date"]):
        orders = ["Ymd"]
    else:
        year = "Y" if re.search(r"\d{4}$", moment["date"]) else "y"
        orders = [f"dm{year}"] + [f"md{year}"] * (moment["mark"] != ".")
    readings = {}
    for order in orders:
        pattern, days = moment["mark"].join(f"%{field}" for field in order), {}
        try:
            for date in dates:
                days[date] = datetime.strptime(date, pattern).toordinal()
            readings[pattern] = days
        except ValueError:
            cell = dates[date]
    if not readings:
        raise cell.error(f"{quote(cell.text)} has no valid date. Write it as in 2026-03-01.")
    if len(readings) > 1 and len(dates) > 1:
        raise cell.error(
            f"In {quote(cell.text)} the day may come first, or the month. Write dates as in "
            "2026-03-01."
        )
    return next(iter(readings.items()))


def _label(first: re.Match[str], pattern: str, origin: int) -> Label:
    def label(seconds: int) -> str:
        day, rest = divmod(origin + seconds + _offset(first), _DAY)
        clock = f"{datetime.min + timedelta(seconds=rest):%H:%M:%S}{first['zone'] or ''}"
        if not pattern:
            return clock
        if not 1 <= day <= datetime.max.toordinal():
            raise InputError("A landing falls outside the years 1 to 9999. Give times in seconds.")
        return f"{datetime.fromordinal(day).strftime(pattern)}{first['joint']}{clock}"

    return label
