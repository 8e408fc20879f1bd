"""A flight list's times: seconds, clock times, or dates and times. They go out as they came."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..model.errors import InputError, quote
from ..model.limits import MAX_NUMBER
from .columns import Cell
from .numbers import is_number, number, with_point
from .text import Notify

_HOUR, _DAY = 3600, 86400
# Clock times wrap around midnight only across a lull of this length.
_NIGHT = 3 * _HOUR
# A guess that makes a list or a wait longer than this is announced.
_LONG = 6 * _HOUR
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
    etas: Sequence[Cell],
    deadlines: Sequence[Cell],
    dates: Sequence[Cell],
    delimiter: str,
    notify: Notify,
) -> Times:
    """Every eta is filled in, or there are none. `dates` may say on which day clock times fall."""
    cells = [*etas, *deadlines]
    moments = {cell: found for cell in cells if (found := _MOMENT.fullmatch(cell.text))}
    if not moments:
        plain = {cell: _seconds(cell, delimiter) for cell in cells}
        _refuse_day_counts(plain)
        if etas and all(re.fullmatch(r"([01]?\d|2[0-3])\.?[0-5]\d", c.text) for c in cells):
            notify(f"Times such as {etas[0].text} are read as seconds. A clock time needs a colon.")
        return Times(plain)
    example = next(iter(moments))
    for cell in cells:
        if cell not in moments or _kind(moments[cell]) != _kind(moments[example]):
            raise cell.error(
                f"{quote(cell.text)} is not a time like {quote(example.text)} in row "
                f"{example.row}. Write all times in one way."
            )
    if not etas:
        raise example.error("A time of day needs an eta to count from. Name one column eta.")
    seconds = {cell: _time_of_day(cell, moment) for cell, moment in moments.items()}
    date_of: dict[Cell, Cell] = {}
    if moments[example]["date"]:
        date_of = {cell: cell._replace(text=moment["date"]) for cell, moment in moments.items()}
    elif len({date.text for date in dates}) > 1:
        # One date for all rows is the day of operation, which may run past midnight.
        date_of = dict(zip(etas, dates, strict=True))
    pattern, days = _days(list(date_of.values())) if date_of else ("", {})
    seconds |= {cell: seconds[cell] + _DAY * days[date.text] for cell, date in date_of.items()}
    if not date_of:
        seconds |= _after_midnight(etas, seconds, notify)
    if not moments[example]["date"]:
        seconds |= _next_deadlines(etas, deadlines, seconds, notify)
    first = min(etas, key=seconds.__getitem__)
    origin = math.ceil(seconds[first])
    label = _label(moments[first], pattern, origin)
    return Times({cell: at - origin for cell, at in seconds.items()}, label)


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
    if not 0 <= seconds <= MAX_NUMBER:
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
    if hour > (12 if moment["half"] else 47):
        raise cell.error(f"{quote(cell.text)} has no such hour. Correct it.")
    if moment["half"]:
        hour = hour % 12 + 12 * (moment["half"].lower() == "p")
    second = Fraction((moment["second"] or "0").replace(",", "."))
    return _HOUR * hour + 60 * int(moment["minute"]) + second - _offset(moment)


def _after_midnight(
    etas: Sequence[Cell], seconds: Mapping[Cell, Fraction], notify: Notify
) -> dict[Cell, Fraction]:
    """The list begins after its longest lull, since its rows may come in any order."""
    ordered = sorted(etas, key=seconds.__getitem__)
    span = seconds[ordered[-1]] - seconds[ordered[0]]
    lulls = ((seconds[late] - seconds[early], early, late) for early, late in pairwise(ordered))
    lull, last, first = max(lulls, default=(Fraction(0), etas[0], etas[0]))
    if span >= _DAY or lull <= _DAY - span or lull <= _NIGHT:
        return {}
    if _DAY - lull > _LONG:
        notify(
            f"The list is taken to run from {first.text} over midnight to {last.text}. "
            "If it does not, give dates."
        )
    return {cell: seconds[cell] + _DAY for cell in etas if seconds[cell] < seconds[first]}


def _next_deadlines(
    etas: Sequence[Cell],
    deadlines: Sequence[Cell],
    seconds: Mapping[Cell, Fraction],
    notify: Notify,
) -> dict[Cell, Fraction]:
    """A deadline a little before its eta is a mistake, not a wait of nearly a day."""
    eta = {cell.row: seconds[cell] for cell in etas}
    waits = {cell: (seconds[cell] - eta[cell.row] + _LONG) % _DAY - _LONG for cell in deadlines}
    for cell, wait in waits.items():
        if wait > _LONG and seconds[cell] < eta[cell.row] % _DAY:
            notify(f"In row {cell.row}, the deadline {cell.text} is taken to be on the next day.")
            break
    return {cell: eta[cell.row] + wait for cell, wait in waits.items()}


def _days(cells: Sequence[Cell]) -> tuple[str, dict[str, int]]:
    """The dates' pattern, and each one's day number.

    A lone date that fits both orders of day and month is its own pattern, and day 0.
    """
    dates, cell = {cell.text: cell for cell in reversed(cells)}, cells[0]
    mark = next((mark for mark in "/." if mark in cell.text), "-")
    if re.match(r"\d{4}", cell.text):
        orders = ["Ymd"]
    else:
        year = "Y" if re.search(r"\d{4}$", cell.text) else "y"
        orders = [f"dm{year}"] + [f"md{year}"] * (mark != ".")
    readings = {}
    for order in orders:
        pattern, days = mark.join(f"%{field}" for field in order), {}
        try:
            for date in dates:
                days[date] = datetime.strptime(date, pattern).toordinal()
            readings[pattern] = days
        except ValueError:
            cell = dates[date]
    if not readings:
        raise cell.error(f"{quote(cell.text)} is no valid date. Write it as in 2026-03-01.")
    if len(readings) == 1:
        return readings.popitem()
    if len(dates) == 1:
        return cell.text, {cell.text: 0}
    raise cell.error(
        f"In {quote(cell.text)} the day may come first, or the month. Write dates as in 2026-03-01."
    )


def _label(first: re.Match[str], pattern: str, origin: int) -> Label:
    def label(seconds: int) -> str:
        day, rest = divmod(origin + seconds + _offset(first), _DAY)
        date = pattern
        if "%" in pattern:
            if not 1 <= day <= datetime.max.toordinal():
                raise InputError("A landing falls after the year 9999. Give times in seconds.")
            date = datetime.fromordinal(day).strftime(pattern)
        elif pattern:
            # The next day's date is not known, so the hours run on past 24.
            rest += day * _DAY
        clock = f"{rest // _HOUR:02}:{rest // 60 % 60:02}:{rest % 60:02}{first['zone'] or ''}"
        return f"{date}{first['joint'] or ' '}{clock}" if date else clock

    return label
