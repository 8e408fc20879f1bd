"""Convert columns of clock times to seconds from time 0, putting each time on its right day.

Time 0 is the first eta or earliest time. The hard part is the day of a time such as 00:10. It comes
from the first of these that the list has:

1. A date in the time's own cell.
2. A column of dates. In the US on-time records, this is the date of the departure.
3. Date dividers: dates on lines of their own between the rows.
4. The longest gap between etas, which is taken to be the night before the list starts.

An estimate without a date is put on the day that brings it near its flight's scheduled time.
If the cells have no dates, a deadline or an earliest time is put on the day that brings it near its
flight's eta.
"""

import math
import re
from collections.abc import Mapping, Sequence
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
from .headings import FALLBACK, ON_TIME_HEADINGS, Sign, key
from .time_scales import Clock, spelled_out

# For each role, each flight's time in exact seconds, or None for an empty cell.
Times = dict[str, list[Seconds | None]]
_Moments = Sequence[Moment | None]
TIME_ROLES = ("eta", "earliest", "latest")

# A list without dates runs past midnight only if it has a gap between etas longer than this.
_NIGHT = 3 * HOUR
# How far a time may lie before the time that it normally follows, and still be on the same day.
# Also, the user gets a note if a guess at the day makes a list or a wait longer than this.
LONG = 6 * HOUR
# The airports in the US on-time records whose date is a day ahead of the others'.
_PAST_THE_DATE_LINE = {"GUM", "SPN", "ROP", "TIQ"}
# Either a range of times or a time with a negative offset, as in 10:30-11:00.
_RANGE = re.compile(r"(?<![\d:T])(\d\d?):(\d\d) ?-(\d\d):(\d\d)$")


class ClockTimes:
    """Reads the clock times of one list. Create an instance and call `read`.

    Args:
        columns: The column of each role: the times, and the columns that may date them.
        kind: What a bare number is ("hhmm", "unix" or "days"), or None.
        order: The order of a date's parts, if --times gives it.
        delimiter: The table's delimiter, which tells what a comma in a number means.
        notify: Receives each note for the user.
        policy: The reading rules.
    """

    def __init__(
        self,
        columns: Mapping[str, Column],
        kind: str | None,
        order: str | None,
        delimiter: str,
        notify: Notify,
        policy: ReadingPolicy,
    ) -> None:
        self._columns = columns
        self._kind = kind
        self._order = order
        self._delimiter = delimiter
        self._notify = notify
        self._policy = policy
        self._timed = {role: columns[role] for role in TIME_ROLES if role in columns}
        self._first, self._example = self._first_moment()
        self._calendar = Calendar({})

    def read(self) -> tuple[Times, Clock]:
        """Return the times in seconds from time 0, and the scale that writes them back."""
        moments = {
            role: self._merged_etas()
            if role == "eta" and FALLBACK in self._columns and self._first.date
            else column.read(partial(self._checked_moment, role))
            for role, column in self._timed.items()
        }
        if "eta" not in moments:
            column = next(iter(self._timed.values()))
            cause = "A time of day needs an eta to count from. Name one column eta."
            raise column.error(column.texts.index(column.filled()[0]), cause)
        zones = {role: {moment.zone for moment in moments[role] if moment} for role in moments}
        self._check_zones(zones)
        absolute = self._dated(moments) if self._first.date else self._undated(moments)

        # Time 0 is the first eta or earliest time.
        start, role, index = min(
            (time, role, index)
            for role in absolute.keys() - {"latest"}
            for index, time in enumerate(absolute[role])
            if time is not None
        )
        origin = math.ceil(start)
        first = moments[role][index]
        assert first is not None
        times = {
            role: [None if time is None else time - origin for time in role_times]
            for role, role_times in absolute.items()
        }

        etas = [time or 0 for time in times["eta"]]
        zone_ends = None
        first_offset = zone_offset(first.zone)
        other_zones = {zone for zone in zones["eta"] if zone_offset(zone) != first_offset}
        if other_zones and self._policy.reads_zones_strictly:
            pairs = zip(etas, moments["eta"], strict=True)
            change = min(eta for eta, moment in pairs if moment and moment.zone in other_zones)
            zone_ends = math.ceil(max((eta for eta in etas if eta < change), default=0))
        span = math.ceil(max(etas))
        return times, Clock(first, origin, span, self._calendar, self._kind, zone_ends)

    def _parse(self, text: str) -> Moment | None:
        """Parse a cell, which may be a bare number. Return None if it is not a clock time."""
        return read_moment(spelled_out(text, self._kind, self._delimiter))

    def _first_moment(self) -> tuple[Moment, str]:
        """Return the list's first clock time, and the words by which a message cites it.

        All other times must be written like this one.
        """
        if FALLBACK in self._columns:
            # The etas come from several columns, and a dated one sets the form.
            for column in (self._timed["eta"], self._columns[FALLBACK]):
                for row, text in zip(column.rows, column.texts, strict=True):
                    if day_in(text) and (moment := self._parse(text)):
                        return moment, f"{quote(text)} in row {row}"
        for column in self._timed.values():
            for index, text in enumerate(column.texts):
                try:
                    if moment := self._parse(text):
                        return moment, f"{quote(text)} in row {column.rows[index]}"
                except InputError as error:
                    raise column.error(index, error) from None
        column = next(iter(self._timed.values()))
        text = column.filled()[0]
        cause = f"{quote(text)} is not a time. Correct it, or leave out --times."
        raise column.error(column.texts.index(text), cause)

    def _checked_moment(self, role: str, text: str) -> Moment:
        """Parse a cell, and refuse it unless it has a date and a zone when the first time does."""
        moment = self._parse(text)
        first = self._first
        # Among dates with times, spreadsheets and pandas print midnight as a date alone.
        if moment is None and first.date and not first.zone and day_in(text) == text:
            return first._replace(date=text, seconds=0)
        if moment:
            agrees_in_date = bool(moment.date) == bool(first.date)
            agrees_in_zone = bool(moment.zone) == bool(first.zone)
            if agrees_in_date and agrees_in_zone:
                return moment
        option = self._timed[role].where(text, "!=")
        remedy = f", or leave out such rows: {option}" if role == "eta" else "."
        raise InputError(
            f"{quote(text)} is not a time like {self._example}. Write all times in one way{remedy}"
        )

    def _merged_etas(self) -> list[Moment | None]:
        """Parse etas that come from several columns, of which some may lack dates.

        A clock time takes its day from the flight's last fallback, or else from its date.
        """
        column = self._timed["eta"]
        absent = [None] * len(column.texts)
        plans = self._columns[FALLBACK].read(self._parse)
        dates = self._columns["date"].read(_date_in_cell) if "date" in self._columns else absent
        moments: list[Moment | None] = []
        rows = zip(column.read(self._parse), plans, dates, strict=True)
        for index, (moment, plan, date) in enumerate(rows):
            if plan and not plan.date and date:
                plan = plan._replace(date=date, zone=plan.zone or _local_zone(self._first))
            if moment and plan and not moment.date and moment.zone in (plan.zone, ""):
                seconds = next_from(plan.seconds - LONG, moment.seconds)
                moment = plan._replace(seconds=seconds, zone=moment.zone or _local_zone(plan))
            if not (moment and moment.date and bool(moment.zone) == bool(self._first.zone)):
                cause = f"{quote(column.texts[index])} is not a time like {self._example}."
                raise column.error(index, f"{cause} Write all times in one way.")
            moments.append(moment)
        return moments

    def _check_zones(self, zones: Mapping[str, set[str]]) -> None:
        """Refuse ranges that look like zones, and a mix of zones in which one is unknown."""
        if self._policy.reads_zones_strictly:
            for role, role_zones in zones.items():
                if any("-" in zone for zone in role_zones):
                    _refuse_ranges(self._timed[role])
        names = {zone.strip() for role_zones in zones.values() for zone in role_zones}
        unknown = sorted(name for name in names if zone_offset(name) is None)
        if len(names) > 1 and unknown:
            raise InputError(
                f"The times are in several zones, and {quote(unknown[0])} is not a known one. "
                "Write offsets, as in 10:00+02:00, or pick one airport with --where."
            )

    def _dated(self, moments: Mapping[str, _Moments]) -> Times:
        """Return the times in seconds from day 0, for cells that have their own dates."""
        date_columns = [
            column.with_texts([moment.date if moment else "" for moment in moments[role]])
            for role, column in self._timed.items()
        ]
        days = self._read_calendar(*date_columns)
        return {
            role: [
                DAY * days[moment.date] + _utc_seconds(moment) if moment else None
                for moment in role_moments
            ]
            for role, role_moments in moments.items()
        }

    def _read_calendar(self, *columns: Column) -> dict[str, int]:
        """Make the list's calendar from these columns of dates, and return their day numbers."""
        dates = list(dict.fromkeys(date for column in columns for date in column.filled()))
        order = self._order or _order_in(columns[0].heading, self._timed["eta"].heading)
        try:
            self._calendar = read_dates(dates, order, self._policy.year_may_lead)
        except DateError as error:
            column = next(column for column in columns if error.date in column.texts)
            raise column.error(column.texts.index(error.date), error) from None
        return self._calendar.days

    def _undated(self, moments: Mapping[str, _Moments]) -> Times:
        """Return the times in seconds from day 0, for cells that have no dates.

        The etas are put on their days first, and then each other time near its eta.
        """
        times = {
            role: [_utc_seconds(moment) if moment else None for moment in role_moments]
            for role, role_moments in moments.items()
        }
        etas = [time for time in times.pop("eta") if time is not None]
        if planned := self._scheduled_times(moments["eta"]):
            # The date is that of the scheduled time, even if the flight is delayed past midnight.
            pairs = zip(etas, self._on_their_days(planned), strict=True)
            etas = [next_from(scheduled - LONG, eta) for eta, scheduled in pairs]
        else:
            etas = self._on_their_days(etas)
        if "latest" in times:
            self._announce_long_wait(times["latest"], etas)
        for role, role_times in times.items():
            # A deadline a little before its eta is a mistake, not a wait of nearly a day.
            max_lead = LONG if role == "latest" else DAY // 2
            times[role] = [
                None if time is None else next_from(eta - max_lead, time)
                for time, eta in zip(role_times, etas, strict=True)
            ]
        return {"eta": list(etas), **times}

    def _announce_long_wait(self, times: Sequence[Seconds | None], etas: list[Seconds]) -> None:
        """Tell the user of the first deadline that moves to the next day, long after its eta."""
        column = self._timed["latest"]
        for row, text, time, eta in zip(column.rows, column.texts, times, etas, strict=True):
            if time is not None and time < eta % DAY and next_from(eta - LONG, time) > eta + LONG:
                self._notify(f"In row {row}, the deadline {text} is taken to be on the next day.")
                return

    def _scheduled_times(self, etas: _Moments) -> list[Seconds]:
        """Return the scheduled times of day, or [] if they cannot date the etas.

        Every flight must have a scheduled time that is written like its eta.
        """
        column = self._columns.get(FALLBACK) or self._columns.get("scheduled")
        dates = self._columns.get("date")
        if column is None:
            return []
        if dates and dates.says(f"eta|est|expect|{Sign.ACTUAL}"):
            return []  # The dates belong to the etas themselves.
        try:
            scheduled_moments = column.read(self._parse)
        except InputError:
            return []
        planned = []
        for scheduled, eta in zip(scheduled_moments, etas, strict=False):
            if not (scheduled and eta):
                return []
            if scheduled.date or scheduled.zone != eta.zone or eta.seconds >= DAY:
                return []
            planned.append(_utc_seconds(scheduled))
        return planned

    def _on_their_days(self, etas: list[Seconds]) -> list[Seconds]:
        """Add each flight's day to its time of day: by dates, by dividers or by the longest gap."""
        dates = self._columns.get("date")
        departures = self._columns.get("departure")
        dividers = self._columns.get("divider")
        if dates is None and dividers:
            return self._under_dividers(etas, dividers)
        is_dated_by_departure = False
        if dates and departures and self._kind == "hhmm" and "arr" not in key(dates.heading):
            etas = self._after_departures(etas, departures)
            is_dated_by_departure = True
        # One date for all rows is the day of operation, which may run past midnight.
        if dates is None or len(set(dates.texts)) == 1:
            return etas if is_dated_by_departure else self._after_longest_gap(etas)
        if "" in dates.texts:
            raise dates.error(
                dates.texts.index(""),
                "The cell is empty, as a merged cell is below its first row. Give every flight a "
                "date: unmerge the cells and fill the dates down, or in pandas use ffill().",
            )
        dates = dates.with_texts([date or "" for date in dates.read(_date_in_cell)])
        days = self._read_calendar(dates)
        return [eta + DAY * days[date] for eta, date in zip(etas, dates.texts, strict=True)]

    def _after_departures(self, etas: list[Seconds], departures: Column) -> list[Seconds]:
        """Move each eta to the day on which its flight arrives, if the date is the departure's.

        This is for the US on-time records. Their times are local, so a short flight to the west may
        seem to land before it left, even on the day before.
        """
        is_current = self._policy.dates_by_other_columns
        if is_current and self._timed["eta"].says(Sign.DEPARTURE):
            return etas
        day_shifts = []
        for eta, departure in zip(etas, departures.read(self._parse), strict=True):
            duration = eta - departure.seconds if departure else 0
            if duration < -LONG:
                day_shifts.append(1)
            elif is_current and duration > DAY - _NIGHT:
                day_shifts.append(-1)
            else:
                day_shifts.append(0)
        if "origin" in self._columns and "destination" in self._columns:
            # Crossing the date line adds a day to the west, and takes one away to the east.
            for role, shift in (("destination", 1), ("origin", -1)):
                for index, airport in enumerate(self._columns[role].texts):
                    if airport in _PAST_THE_DATE_LINE:
                        day_shifts[index] += shift
        moved = len(day_shifts) - day_shifts.count(0)
        if moved:
            which = "the next" if set(day_shifts) <= {0, 1} else "another"
            self._notify(
                f"The date is taken as the departure's, so by column {quote(departures.heading)} "
                f"the eta is on {which} day for {counted(moved, 'flight')}."
            )
        return [eta + DAY * shift for eta, shift in zip(etas, day_shifts, strict=True)]

    def _under_dividers(self, etas: list[Seconds], dividers: Column) -> list[Seconds]:
        """Put each eta on the day of the date divider above its row.

        Rows above the first divider belong to the day before the earliest date. If the dividers
        give no usable dates, the longest gap decides.
        """
        if len(set(dividers.texts)) > 1:
            dates = dividers.with_texts([day_in(text) or "" for text in dividers.texts])
            days = self._read_calendar(dates)
            if "%" in self._calendar.pattern:
                before = min(days.values()) - 1
                pairs = zip(etas, dates.texts, strict=True)
                return [eta + DAY * days.get(date, before) for eta, date in pairs]
            # The only date is ambiguous, so the day before it is not known.
            self._calendar = Calendar({})
        return self._after_longest_gap(etas)

    def _after_longest_gap(self, etas: list[Seconds]) -> list[Seconds]:
        """Start the list after its longest gap, by moving the etas before that gap to the next day.

        For example, 23:50 and 00:10 are 20 minutes apart. The order of the rows is no guide, since
        a list may be sorted in any way.
        """
        texts = self._timed["eta"].texts
        order = sorted(range(len(etas)), key=etas.__getitem__)
        span = etas[order[-1]] - etas[order[0]]
        # The flight before the gap becomes the last, and the flight after it the first. Ties are
        # broken by the text, so that the result does not depend on the order of the rows.
        longest_gap, last, first = max(
            ((etas[late] - etas[early], early, late) for early, late in pairwise(order)),
            key=lambda gap: (gap[0], texts[gap[1]]),
            default=(0, 0, 0),
        )
        gap_over_midnight = DAY - span
        if span >= DAY or longest_gap <= gap_over_midnight or longest_gap <= _NIGHT:
            return etas
        if DAY - longest_gap > LONG:
            self._notify(
                f"The list is taken to run from {texts[first]} over midnight to {texts[last]}. "
                "If it does not, give dates."
            )
        return [next_from(etas[first], eta) for eta in etas]


def _date_in_cell(text: str) -> str:
    """Return the date in a cell of the date column, which may be a spreadsheet's count of days."""
    is_day_count = re.fullmatch(r"[3-6]\d{4}", text) is not None
    if date := day_in(spelled_out(text, "days", ",") if is_day_count else text):
        return date
    raise InputError(
        f"{quote(text)} is not a valid date. Write it as in 2026-03-01, or pick one day with "
        "--where."
    )


def _local_zone(moment: Moment) -> str:
    """Return the zone that a clock time beside this moment can be taken to have. UTC is not one."""
    return "" if moment.zone.strip().upper() in ("Z", "UTC", "GMT") else moment.zone


def _utc_seconds(moment: Moment) -> Seconds:
    """Return a moment's time of day in UTC, in seconds. An unknown zone counts as UTC."""
    return moment.seconds - (zone_offset(moment.zone) or 0)


def _order_in(heading: str, eta_heading: str) -> str | None:
    """Return the order of a date's parts if the headings show it, as "Date (MM/DD/YYYY)" does.

    The US on-time records, which are known by their headings, have the month first.
    """
    if match := re.search(r"(dd|mm|yy)+\W(dd|mm)\W(dd|yy)", heading.lower()):
        return "".join(part[0] for part in match.groups())
    return "mdy" if key(eta_heading) in ON_TIME_HEADINGS or key(heading) == "fldate" else None


def _refuse_ranges(column: Column) -> None:
    """Refuse cells such as 10:30-11:00 if they are ranges of times, and not times with offsets.

    That cell could be 10:30 in Samoa's zone, UTC-11. The cells count as ranges if any "offset" is
    one that no zone has, or if every cell ends at most three hours after it starts.
    """
    matches = {text: match for text in column.filled() if (match := _RANGE.search(text))}
    lengths = []
    impossible_offsets = []
    for text, match in matches.items():
        start = HOUR * int(match[1]) + 60 * int(match[2])
        end = HOUR * int(match[3]) + 60 * int(match[4])
        lengths.append((end - start) % DAY)
        if end > DAY // 2 or end % (HOUR // 2):
            impossible_offsets.append(text)
    are_all_short = len(matches) == len(column.filled()) and max(lengths) <= _NIGHT
    if impossible_offsets or are_all_short:
        text = (impossible_offsets or list(matches))[0]
        raise column.error(
            column.texts.index(text),
            f"{quote(text)} looks like a range of times. Give its ends in the columns eta and "
            "latest. If it is a time and its zone, write the seconds too, as in 10:30:00-11:00.",
        )
