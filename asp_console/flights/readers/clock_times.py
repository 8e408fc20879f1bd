"""Columns of clock times as seconds from the first of them, each on its right day."""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise

from ...common.errors import InputError, counted, quote
from ...common.files.text import Notify
from ...common.parsing.policy import ReadingPolicy
from ...common.units import DAY, HOUR
from .columns import Column
from .dates import (
    Calendar,
    DateError,
    Moment,
    Seconds,
    day_in,
    next_from,
    read_dates,
    read_moment,
    zone_offset,
)
from .headings import ON_TIME_HEADINGS, Sign, key
from .time_scales import Clock, spelled_out

Times = dict[str, list[Seconds | None]]
_Moments = Sequence[Moment | None]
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
        notify: Notify,
        policy: ReadingPolicy,
    ) -> None:
        self._columns, self._kind, self._order = columns, kind, order
        self._delimiter, self._notify, self._policy = delimiter, notify, policy
        self._timed = {role: columns[role] for role in TIME_ROLES if role in columns}
        self._first, self._example = self._first_moment()
        self._calendar = Calendar({})

    def read(self) -> tuple[Times, Clock]:
        moments = {role: x.read(partial(self._moment, role)) for role, x in self._timed.items()}
        if "eta" not in moments:
            column = next(iter(self._timed.values()))
            cause = "A time of day needs an eta to count from. Name one column eta."
            raise column.error(column.texts.index(column.filled()[0]), cause)
        zones = {role: {each.zone for each in moments[role] if each} for role in moments}
        self._check_zones(zones)
        times = self._dated(moments) if self._first.date else self._undated(moments)
        start, role, index = min(
            (time, role, index)
            for role in times.keys() - {"latest"}
            for index, time in enumerate(times[role])
            if time is not None
        )
        origin, first = math.ceil(start), moments[role][index]
        assert first is not None
        times = {r: [t if t is None else t - origin for t in each] for r, each in times.items()}
        etas, zone_ends = [time or 0 for time in times["eta"]], None
        others = {zone for zone in zones["eta"] if zone_offset(zone) != zone_offset(first.zone)}
        if others and self._policy.reads_zones_strictly:
            pairs = zip(etas, moments["eta"], strict=True)
            change = min(eta for eta, each in pairs if each and each.zone in others)
            zone_ends = math.ceil(max((eta for eta in etas if eta < change), default=0))
        span = math.ceil(max(etas))
        return times, Clock(first, origin, span, self._calendar, self._kind, zone_ends)

    def _parsed(self, text: str) -> Moment | None:
        return read_moment(spelled_out(text, self._kind, self._delimiter))

    def _first_moment(self) -> tuple[Moment, str]:
        """And how a message cites it, since all others must be written like it."""
        for column in self._timed.values():
            for index, text in enumerate(column.texts):
                try:
                    if moment := self._parsed(text):
                        return moment, f"{quote(text)} in row {column.rows[index]}"
                except InputError as error:
                    raise column.error(index, error) from None
        column = next(iter(self._timed.values()))
        text = column.filled()[0]
        cause = f"{quote(text)} is not a time. Correct it, or leave out --times."
        raise column.error(column.texts.index(text), cause)

    def _moment(self, role: str, text: str) -> Moment:
        moment, like = self._parsed(text), self._first
        # A date alone, among dates and times, is how spreadsheets and pandas print midnight.
        if moment is None and like.date and not like.zone and day_in(text) == text:
            return like._replace(date=text, seconds=0)
        if moment and bool(moment.date) == bool(like.date) and bool(moment.zone) == bool(like.zone):
            return moment
        unlike = self._timed[role].where(text, "!=")
        remedy = f", or leave out such rows: {unlike}" if role == "eta" else "."
        raise InputError(
            f"{quote(text)} is not a time like {self._example}. Write all times in one way{remedy}"
        )

    def _check_zones(self, zones: Mapping[str, set[str]]) -> None:
        for role in zones if self._policy.reads_zones_strictly else ():
            if any("-" in zone for zone in zones[role]):
                _refuse_ranges(self._timed[role])
        names = {zone.strip() for each in zones.values() for zone in each}
        if len(names) > 1 and (unknown := sorted(x for x in names if zone_offset(x) is None)):
            raise InputError(
                f"The times are in several zones, and {quote(unknown[0])} is not a known one. "
                "Write offsets, as in 10:00+02:00, or pick one airport with --where."
            )

    def _dated(self, moments: Mapping[str, _Moments]) -> Times:
        days = self._read_calendar(
            *(
                column.with_texts([each.date if each else "" for each in moments[role]])
                for role, column in self._timed.items()
            )
        )
        return {
            role: [each and DAY * days[each.date] + _universal(each) for each in column]
            for role, column in moments.items()
        }

    def _read_calendar(self, *columns: Column) -> dict[str, int]:
        dates = list(dict.fromkeys(date for column in columns for date in column.filled()))
        order = self._order or _order_in(columns[0].heading, self._timed["eta"].heading)
        try:
            self._calendar = read_dates(dates, order, self._policy.year_may_lead)
        except DateError as error:
            column = next(each for each in columns if error.date in each.texts)
            raise column.error(column.texts.index(error.date), error) from None
        return self._calendar.days

    def _undated(self, moments: Mapping[str, _Moments]) -> Times:
        times = {role: [each and _universal(each) for each in moments[role]] for role in moments}
        etas = [time for time in times.pop("eta") if time is not None]
        if planned := self._planned(moments["eta"]):
            # A date is that of the timetable, also for a flight that is late past midnight.
            pairs = zip(etas, self._on_their_days(planned), strict=True)
            etas = [next_from(due - _LONG, eta) for eta, due in pairs]
        else:
            etas = self._on_their_days(etas)
        if "latest" in times:
            self._announce_long_wait(times["latest"], etas)
        for role, ends in times.items():
            # A deadline a little before its eta is a mistake, not a wait of nearly a day.
            ahead = _LONG if role == "latest" else DAY // 2
            times[role] = [
                None if end is None else next_from(eta - ahead, end)
                for end, eta in zip(ends, etas, strict=True)
            ]
        return {"eta": list(etas), **times}

    def _announce_long_wait(self, times: Sequence[Seconds | None], etas: list[Seconds]) -> None:
        column = self._timed["latest"]
        for row, text, time, eta in zip(column.rows, column.texts, times, etas, strict=True):
            if time is not None and time < eta % DAY and next_from(eta - _LONG, time) > eta + _LONG:
                self._notify(f"In row {row}, the deadline {text} is taken to be on the next day.")
                return

    def _planned(self, etas: _Moments) -> list[Seconds]:
        """The scheduled times, if every flight has one that is written like its eta."""
        column, dates, planned = self._columns.get("scheduled"), self._columns.get("date"), []
        if dates and dates.says(f"eta|est|expect|{Sign.ACTUAL}"):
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
            return etas if is_dated_by_departure else self._after_longest_lull(etas)
        if "" in dates.texts:
            raise dates.error(
                dates.texts.index(""),
                "The cell is empty, as a merged cell is below its first row. Give every flight a "
                "date: unmerge the cells and fill the dates down, or in pandas use ffill().",
            )
        dates = dates.with_texts([date or "" for date in dates.read(_date)])
        days = self._read_calendar(dates)
        return [eta + DAY * days[date] for eta, date in zip(etas, dates.texts, strict=True)]

    def _after_departures(self, etas: list[Seconds], departures: Column) -> list[Seconds]:
        """For on-time records, whose date is the departure's, and whose clocks are local.

        By those a short flight to the west may land before it left, even on the day before.
        """
        is_current = self._policy.dates_by_other_columns
        if is_current and self._timed["eta"].says(Sign.DEPARTURE):
            return etas
        flown = [
            eta - left.seconds if left else 0
            for eta, left in zip(etas, departures.read(self._parsed), strict=True)
        ]
        days = [(time < -_LONG) - (is_current and time > DAY - _NIGHT) for time in flown]
        if self._columns.keys() >= {"origin", "destination"}:
            for role, sign in (("destination", 1), ("origin", -1)):
                ends = zip(days, self._columns[role].texts, strict=True)
                days = [day + sign * (end in _PAST_THE_DATE_LINE) for day, end in ends]
        if moved := len(days) - days.count(0):
            self._notify(
                f"The date is taken as the departure's, so by column {quote(departures.heading)} "
                f"the eta is on {'the next' if set(days) <= {0, 1} else 'another'} day for "
                f"{counted(moved, 'flight')}."
            )
        return [eta + DAY * day for eta, day in zip(etas, days, strict=True)]

    def _under_dividers(self, etas: list[Seconds], dividers: Column) -> list[Seconds]:
        """Rows above the first divider belong to the day before it."""
        if len(set(dividers.texts)) > 1:
            dates = dividers.with_texts([day_in(text) or "" for text in dividers.texts])
            days = self._read_calendar(dates)
            if "%" in self._calendar.pattern:
                before = min(days.values()) - 1
                pairs = zip(etas, dates.texts, strict=True)
                return [eta + DAY * days.get(date, before) for eta, date in pairs]
            self._calendar = Calendar({})
        return self._after_longest_lull(etas)

    def _after_longest_lull(self, etas: list[Seconds]) -> list[Seconds]:
        """The list begins after its longest lull, since its rows may come in any order."""
        texts, order = self._timed["eta"].texts, sorted(range(len(etas)), key=etas.__getitem__)
        span = etas[order[-1]] - etas[order[0]]
        lull, last, first = max(
            ((etas[late] - etas[early], early, late) for early, late in pairwise(order)),
            key=lambda gap: (gap[0], texts[gap[1]]),
            default=(0, 0, 0),
        )
        if span >= DAY or lull <= DAY - span or lull <= _NIGHT:
            return etas
        if DAY - lull > _LONG:
            self._notify(
                f"The list is taken to run from {texts[first]} over midnight to {texts[last]}. "
                "If it does not, give dates."
            )
        return [next_from(etas[first], eta) for eta in etas]


def _date(text: str) -> str:
    is_day_count = re.fullmatch(r"[3-6]\d{4}", text) is not None
    if date := day_in(spelled_out(text, "days", ",") if is_day_count else text):
        return date
    raise InputError(
        f"{quote(text)} is no valid date. Write it as in 2026-03-01, or pick one day with --where."
    )


def _universal(moment: Moment) -> Seconds:
    return moment.seconds - (zone_offset(moment.zone) or 0)


def _order_in(heading: str, eta_heading: str) -> str | None:
    """A heading may show the order, as "Date (MM/DD/YYYY)" does."""
    if found := re.search(r"(dd|mm|yy)+\W(dd|mm)\W(dd|yy)", heading.lower()):
        return "".join(part[0] for part in found.groups())
    return "mdy" if key(eta_heading) in ON_TIME_HEADINGS or key(heading) == "fldate" else None


def _refuse_ranges(column: Column) -> None:
    """10:30-11:00 is also a time in Samoa's zone. But no list lies just before all its offsets."""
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
