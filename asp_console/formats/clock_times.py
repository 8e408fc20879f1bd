"""Columns of clock times as seconds from the first of them, each on its right day."""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise

from ..model.errors import InputError, counted, quote
from ..model.times import DAY, HOUR
from .columns import Column, option_value
from .dates import (
    Calendar,
    DateError,
    Moment,
    Seconds,
    day_in,
    on_nearest_day,
    read_dates,
    read_moment,
    zone_offset,
)
from .headings import ON_TIME_HEADINGS, Sign, key, says
from .policy import Notices, ReadingPolicy
from .scales import Clock, spelled_out
from .text import Notify

Times = dict[str, list[Seconds | None]]
TIME_ROLES = ("eta", "earliest", "latest")

# Clock times wrap around midnight only across a lull of this length.
_NIGHT = 3 * HOUR
# A guess that makes a list or a wait longer than this is announced.
_LONG = 6 * HOUR
# The airports in the US on-time records whose date is a day ahead of the others'.
_PAST_THE_DATE_LINE = {"GUM", "SPN", "ROP", "TIQ"}
_RANGE = re.compile(r"(?<![\d:T])(\d\d?):(\d\d) ?-(\d\d):(\d\d)$")


class ClockTimes:
    """`columns` has the times and whatever may date them. `kind` says what a bare number is."""

    def __init__(
        self,
        columns: Mapping[str, Column],
        kind: str | None,
        order: str | None,
        delimiter: str,
        notices: Notices,
        policy: ReadingPolicy,
    ) -> None:
        self._policy = policy
        self._columns, self._kind, self._order = columns, kind, order
        self._delimiter, self._notices = delimiter, notices
        self._example: tuple[str, int, Moment] | None = None
        self._calendar = Calendar({})

    def read(self) -> tuple[Times, Clock]:
        timed = {role: self._columns[role] for role in TIME_ROLES if role in self._columns}
        self._find_example(list(timed.values()))
        moments = {
            role: column.read(partial(self._moment, column)) for role, column in timed.items()
        }
        if "eta" not in moments:
            column = next(iter(timed.values()))
            cause = "A time of day needs an eta to count from. Name one column eta."
            raise column.error(column.texts.index(column.filled()[0]), cause)
        if self._policy.reads_zones_strictly:
            for role, column in timed.items():
                _refuse_ranges(column, moments[role])
        self._check_zones(moments)
        is_dated = any(each.date for each in moments["eta"] if each)
        times = self._dated(moments) if is_dated else self._undated(moments)
        start, role, index = min(
            (time, role, index)
            for role in times.keys() - {"latest"}
            for index, time in enumerate(times[role])
            if time is not None
        )
        origin, first = math.ceil(start), moments[role][index]
        assert first is not None
        times = {r: [t if t is None else t - origin for t in each] for r, each in times.items()}
        span = math.ceil(max(time or 0 for time in times["eta"]))
        clock = Clock(first, origin, span, self._calendar, self._kind)
        if self._policy.reads_zones_strictly:
            clock = clock._replace(zone_ends=_zone_end(first, moments["eta"], times["eta"]))
        return times, clock

    def _parsed(self, text: str) -> Moment | None:
        return read_moment(spelled_out(text, self._kind, self._delimiter))

    def _find_example(self, columns: Sequence[Column]) -> None:
        for column in columns:
            for index, text in enumerate(column.texts):
                try:
                    if text and (moment := self._parsed(text)):
                        self._example = text, column.rows[index], moment
                        return
                except InputError as error:
                    raise column.error(index, error) from None

    def _moment(self, column: Column, text: str) -> Moment:
        moment = self._parsed(text)
        if self._example is None:
            raise InputError(f"{quote(text)} is not a time. Correct it, or leave out --times.")
        example, row, like = self._example
        # A date alone, among dates and times, is how spreadsheets and pandas print midnight.
        if moment is None and like.date and not like.zone and day_in(text) == text:
            return like._replace(date=text, seconds=0)
        if moment and bool(moment.date) == bool(like.date) and bool(moment.zone) == bool(like.zone):
            return moment
        remedy = "."
        if column is self._columns.get("eta"):
            remedy = f", or leave out such rows: --where {option_value(column.heading, text, '!=')}"
        raise InputError(
            f"{quote(text)} is not a time like {quote(example)} in row {row}. "
            f"Write all times in one way{remedy}"
        )

    def _check_zones(self, moments: Mapping[str, Sequence[Moment | None]]) -> None:
        zones = {each.zone.strip() for column in moments.values() for each in column if each}
        if len(zones) > 1 and (unknown := sorted(z for z in zones if zone_offset(z) is None)):
            raise InputError(
                f"The times are in several zones, and {quote(unknown[0])} is not a known one. "
                "Write offsets, as in 10:00+02:00, or pick one airport with --where."
            )

    def _dated(self, moments: Mapping[str, Sequence[Moment | None]]) -> Times:
        dates = {
            role: self._columns[role]._replace(texts=[each.date if each else "" for each in column])
            for role, column in moments.items()
        }
        days = self._read_calendar(list(dates.values()))
        return {
            role: [each and DAY * days[each.date] + _universal(each) for each in column]
            for role, column in moments.items()
        }

    def _read_calendar(self, columns: Sequence[Column]) -> dict[str, int]:
        dates = list(dict.fromkeys(date for column in columns for date in column.filled()))
        order = self._order or _order_in(columns[0].heading, self._columns["eta"].heading)
        try:
            self._calendar = read_dates(dates, order, self._policy.year_may_lead)
        except DateError as error:
            column = next(each for each in columns if error.date in each.texts)
            raise column.error(column.texts.index(error.date), error) from None
        return self._calendar.days

    def _undated(self, moments: Mapping[str, Sequence[Moment | None]]) -> Times:
        etas = [_universal(each) for each in moments["eta"] if each]
        if planned := self._planned(moments["eta"]):
            # A date is that of the timetable, also for a flight that is late past midnight.
            pairs = zip(etas, self._on_their_days(planned), strict=True)
            etas = [_mostly_after(eta, due) for eta, due in pairs]
        else:
            etas = self._on_their_days(etas)
        times: Times = {"eta": list(etas)}
        for role, column in moments.items():
            seconds = [each and _universal(each) for each in column]
            if role == "earliest":
                times[role] = nearest(seconds, etas)
            elif role == "latest":
                notify = self._notices.always
                times[role] = next_deadlines(self._columns[role], seconds, etas, notify)
        return times

    def _planned(self, etas: Sequence[Moment | None]) -> list[Seconds]:
        """The scheduled times, if every flight has one that is written like its eta."""
        column, dates, planned = self._columns.get("scheduled"), self._columns.get("date"), []
        if dates and says(dates.heading, f"eta|est|expect|{Sign.ACTUAL}"):
            return []  # The eta has a date of its own.
        with suppress(InputError):
            for own, eta in zip(column.read(self._parsed) if column else (), etas, strict=False):
                if not (own and eta) or own.date or own.zone != eta.zone or eta.seconds >= DAY:
                    return []
                planned.append(_universal(own))
        return planned

    def _on_their_days(self, etas: list[Seconds]) -> list[Seconds]:
        dates, departures = self._columns.get("date"), self._columns.get("departure")
        if dates is None and (dividers := self._columns.get("divider")):
            return self._under_dividers(etas, dividers)
        is_dated_by_departure = False
        if dates and departures and self._kind == "hhmm" and "arr" not in key(dates.heading):
            etas, is_dated_by_departure = self._after_departures(etas, departures), True
        # One date for all rows is the day of operation, which may run past midnight.
        if dates is None or len(set(dates.texts)) == 1:
            if is_dated_by_departure:
                return etas
            return after_longest_lull(self._columns["eta"], etas, self._notices.always)
        if "" in dates.texts:
            raise dates.error(
                dates.texts.index(""),
                "The cell is empty, as a merged cell is below its first row. Give every flight a "
                "date: unmerge the cells and fill the dates down, or in pandas use ffill().",
            )
        dates = dates._replace(texts=[date or "" for date in dates.read(self._date)])
        days = self._read_calendar([dates])
        return [eta + DAY * days[date] for eta, date in zip(etas, dates.texts, strict=True)]

    def _after_departures(self, etas: list[Seconds], departures: Column) -> list[Seconds]:
        """For on-time records, whose date is the departure's, and whose clocks are local.

        By those a short flight to the west may land before it left, even on the day before.
        """
        is_current = self._policy.dates_by_other_columns
        if is_current and says(self._columns["eta"].heading, Sign.DEPARTURE):
            return etas
        flown = [
            eta - left.seconds if left else 0
            for eta, left in zip(etas, departures.read(self._parsed), strict=True)
        ]
        days = [(time < -_LONG) - (is_current and time > DAY - _NIGHT) for time in flown]
        for role, sign in (("destination", 1), ("origin", -1)):
            if is_current and self._columns.keys() >= {"origin", "destination"}:
                ends = zip(days, self._columns[role].texts, strict=True)
                days = [day + sign * (end in _PAST_THE_DATE_LINE) for day, end in ends]
        if moved := len(days) - days.count(0):
            self._notices.recent(
                f"The date is taken as the departure's, so by column {quote(departures.heading)} "
                f"the eta is on {'the next' if set(days) <= {0, 1} else 'another'} day for "
                f"{counted(moved, 'flight')}."
            )
        return [eta + DAY * day for eta, day in zip(etas, days, strict=True)]

    def _under_dividers(self, etas: list[Seconds], dividers: Column) -> list[Seconds]:
        """Rows above the first divider belong to the day before it."""
        if len(set(dividers.texts)) > 1:
            dates = dividers._replace(texts=[day_in(text) or "" for text in dividers.texts])
            days = self._read_calendar([dates])
            if "%" in self._calendar.pattern:
                before = min(days.values()) - 1
                pairs = zip(etas, dates.texts, strict=True)
                return [eta + DAY * days.get(date, before) for eta, date in pairs]
            self._calendar = Calendar({})
        return after_longest_lull(self._columns["eta"], etas, self._notices.always)

    def _date(self, text: str) -> str:
        is_day_count = re.fullmatch(r"[3-6]\d{4}", text) is not None
        if date := day_in(spelled_out(text, "days", ",") if is_day_count else text):
            return date
        raise InputError(
            f"{quote(text)} is no valid date. Write it as in 2026-03-01, or pick one day with "
            "--where."
        )


def _universal(moment: Moment) -> Seconds:
    return moment.seconds - (zone_offset(moment.zone) or 0)


def _order_in(heading: str, eta_heading: str) -> str | None:
    """A heading may show the order, as "Date (MM/DD/YYYY)" does."""
    if found := re.search(r"(dd|mm|yy)+\W(dd|mm)\W(dd|yy)", heading.lower()):
        return "".join(part[0] for part in found.groups())
    return "mdy" if key(eta_heading) in ON_TIME_HEADINGS or key(heading) == "fldate" else None


def after_longest_lull(column: Column, etas: Sequence[Seconds], notify: Notify) -> list[Seconds]:
    """The list begins after its longest lull, since its rows may come in any order."""
    order = sorted(range(len(etas)), key=etas.__getitem__)
    span = etas[order[-1]] - etas[order[0]]
    lull, last, first = max(
        ((etas[late] - etas[early], early, late) for early, late in pairwise(order)),
        key=lambda gap: (gap[0], column.texts[gap[1]]),
        default=(0, 0, 0),
    )
    if span >= DAY or lull <= DAY - span or lull <= _NIGHT:
        return list(etas)
    if DAY - lull > _LONG:
        notify(
            f"The list is taken to run from {column.texts[first]} over midnight to "
            f"{column.texts[last]}. If it does not, give dates."
        )
    return [eta + DAY if eta < etas[first] else eta for eta in etas]


def _refuse_ranges(column: Column, moments: Sequence[Moment | None]) -> None:
    """10:30-11:00 is also a time in Samoa's zone. But no list lies just before all its offsets."""
    if not any(each and each.zone.lstrip().startswith("-") for each in moments):
        return
    found = {text: ends for text in column.filled() if (ends := _RANGE.search(text))}
    lengths, impossible = [], []
    for text, ends in found.items():
        first, last = (HOUR * int(ends[n]) + 60 * int(ends[n + 1]) for n in (1, 3))
        lengths.append((last - first) % DAY)
        if last > DAY // 2 or last % (HOUR // 2):
            impossible.append(text)
    if impossible or (len(found) == len(column.filled()) and max(lengths) <= _NIGHT):
        text = (impossible or list(found))[0]
        raise column.error(
            column.texts.index(text),
            f"{quote(text)} looks like a range of times. Give its ends in the columns eta and "
            "latest. If it is a time and its zone, write the seconds too, as in 10:30:00-11:00.",
        )


def _zone_end(
    first: Moment, moments: Sequence[Moment | None], etas: Sequence[Seconds | None]
) -> int | None:
    """The last eta before the clocks change, if they do."""
    own = zone_offset(first.zone)
    if all(zone_offset(zone) == own for zone in {each.zone for each in moments if each}):
        return None
    pairs = [(eta or 0, each) for eta, each in zip(etas, moments, strict=True) if each]
    change = min(eta for eta, each in pairs if zone_offset(each.zone) != own)
    return math.ceil(max((eta for eta, _ in pairs if eta < change), default=0))


def _mostly_after(time: Seconds, other: Seconds) -> Seconds:
    """The same time of day, at most _LONG before `other`."""
    return on_nearest_day(time, other + DAY // 2 - _LONG)


def next_deadlines(
    column: Column, times: Sequence[Seconds | None], etas: Sequence[Seconds], notify: Notify
) -> list[Seconds | None]:
    """A deadline a little before its eta is a mistake, not a wait of nearly a day."""
    deadlines: list[Seconds | None] = []
    doubtful = []
    for index, (time, eta) in enumerate(zip(times, etas, strict=True)):
        if time is None:
            deadlines.append(None)
            continue
        wait = _mostly_after(time, eta) - eta
        deadlines.append(eta + wait)
        if wait > _LONG and time < eta % DAY:
            doubtful.append(index)
    if doubtful:
        row, text = column.rows[doubtful[0]], column.texts[doubtful[0]]
        notify(f"In row {row}, the deadline {text} is taken to be on the next day.")
    return deadlines


def nearest(times: Sequence[Seconds | None], etas: Sequence[Seconds]) -> list[Seconds | None]:
    return [
        None if time is None else on_nearest_day(time, eta)
        for time, eta in zip(times, etas, strict=True)
    ]
