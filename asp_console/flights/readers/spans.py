"""Apply the spans of time in --where, such as eta=08:00..09:00.

A *span* runs from its first time up to, but not including, its second. Either may be left out. The
other conditions of --where compare cells as text, before anything else is known. A span compares
times, so it is applied to the flights once their times have been read.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from copy import copy
from itertools import compress
from math import inf
from typing import NamedTuple

from ...common.errors import InputError, quote, shell_word
from ...common.files.text import Notify
from ...common.parsing.numbers import is_number
from ...common.units import DAY, HOUR
from .columns import Listing, has_time
from .dates import day_in, is_day, is_moment
from .headings import DATE_ROLES
from .list_options import Condition, ListSettings
from .time_scales import Clock, Stopwatch, spelled_out
from .times import ListTimes, read_times

# The last two dots of a run, since a date such as 1.3. may end with one.
_SPAN = re.compile(r"(.*?)\.\.(?!\.)(.*)")
# Two clock times in the wrong order look like a very long span over midnight, which gets a note.
_LONGER_THAN_A_NIGHT = 12 * HOUR


class Span(NamedTuple):
    """A span as the user wrote it. An end that was left out is ""."""

    name: str
    first: str
    end: str
    is_negated: bool

    @property
    def is_of_etas(self) -> bool:
        """Whether the span is of the flights' etas, whichever columns give them."""
        return self.name.casefold() == "eta"

    def __str__(self) -> str:
        return f"{self.name}{'!=' if self.is_negated else '='}{self.first}..{self.end}"


def span_in(condition: Condition) -> Span | None:
    """Return the span that a condition of --where gives, or None if it gives a plain value."""
    name, value, is_negated = condition
    match = _SPAN.fullmatch(" ".join(value.split()))
    if not match:
        return None
    span = Span(name, match[1].strip(), match[2].strip(), is_negated)
    ends = list(filter(None, (span.first, span.end)))
    are_times = bool(ends) and all(is_number(end) or is_moment(end) or is_day(end) for end in ends)
    return span if are_times or span.is_of_etas else None


def span_groups(options: ListSettings) -> list[list[Span]]:
    """Return the spans of --where, grouped by column and sign. A group's spans are alternatives."""
    groups: dict[tuple[str, bool], list[Span]] = defaultdict(list)
    for span in filter(None, map(span_in, options.conditions())):
        groups[span.name.casefold(), span.is_negated].append(span)
    return list(groups.values())


def within_spans(listing: Listing, times: ListTimes, delimiter: str) -> list[bool]:
    """Return whether each flight passes the spans of --where, and refuse spans that none passes."""
    is_kept = [True] * len(listing.rows)
    for spans in span_groups(listing.options):
        seconds, scale = _times_for(spans[0], listing, times, delimiter)
        given = [time for time in seconds if time is not None]
        tests = [_test(span, scale, given, listing.notify) for span in spans]
        for index, time in enumerate(seconds):
            is_inside = time is not None and any(test(time) for test in tests)
            is_kept[index] &= is_inside != spans[0].is_negated
        if not any(is_kept):
            first, last = (_written(time, scale) for time in (min(given), max(given)))
            raise InputError(
                f"--where {shell_word(str(spans[0]))} leaves no flight. "
                f"The times run from {first} to {last}."
            )
    return is_kept


def kept_times(times: ListTimes, is_kept: Sequence[bool]) -> ListTimes:
    """Return the times of the kept flights. On a clock, time 0 moves to the first of them."""
    seconds = {role: list(compress(column, is_kept)) for role, column in times.seconds.items()}
    scale = times.scale
    if isinstance(scale, Stopwatch):
        return times._replace(seconds=seconds)
    start = min(time for time in seconds["eta"] + seconds.get("earliest", []) if time is not None)
    seconds = {
        role: [None if time is None else time - start for time in column]
        for role, column in seconds.items()
    }
    scale = scale._replace(
        origin=scale.origin + start,
        span=max(eta or 0 for eta in seconds["eta"]),
        zone_ends=None if scale.zone_ends is None else scale.zone_ends - start,
    )
    return times._replace(seconds=seconds, scale=scale)


def _times_for(
    span: Span, listing: Listing, times: ListTimes, delimiter: str
) -> tuple[list[int | None], Clock | Stopwatch]:
    """Return each flight's time in the span's column, or None if it has none, and their scale."""
    if span.is_of_etas:
        if "eta" not in times.seconds:
            raise InputError(
                f"--where {shell_word(str(span))}: The flights have no etas. "
                "Name a column of times."
            )
        return times.seconds["eta"], times.scale
    column = listing.find(span.name, "--where")
    for role, seconds in times.seconds.items():
        # With fallbacks, the etas are not all from the column that has their role.
        if column is listing.roles.get(role) and not (role == "eta" and listing.fallbacks()):
            return seconds, times.scale

    # Read the column as if it gave the etas of those flights that have a time in it.
    rows = [row for row, text in zip(listing.rows, column.texts, strict=True) if has_time(text)]
    if not rows:
        raise InputError(f"--where: Column {quote(column.title)} has no times. Name another.")
    other = copy(listing)
    other.notify = lambda _: None
    other.roles = {role: listing.roles[role] for role in DATE_ROLES if listing.has(role)}
    other.roles["eta"] = column
    other.keep(rows)
    own = read_times(other, delimiter)
    by_row = dict(zip((row.number for row in rows), own.seconds["eta"], strict=True))
    return [by_row.get(row.number) for row in listing.rows], own.scale


def _written(time: int, scale: Clock | Stopwatch) -> str:
    """Write a time as a span would have to give it."""
    return scale.write(time) if isinstance(scale, Clock) else f"{time / scale.unit:.12g}"


def _test(
    span: Span, scale: Clock | Stopwatch, times: Sequence[int], notify: Notify
) -> Callable[[int], bool]:
    """Return a function that tests whether a time lies in a span. `times` are all the flights'."""
    try:
        if not (span.first or span.end):
            raise InputError("Give one time or both, as in eta=08:00..09:00.")
        if isinstance(scale, Clock) and _is_daily(span, scale, times):
            return _daily_test(span, scale, times, notify)
        first, end = _ends(span, scale)
        if end <= first:
            raise InputError("The span must end after it begins. Give the earlier time first.")
    except InputError as error:
        raise InputError(f"--where {shell_word(str(span))}: {error}") from None
    return lambda time: first <= time < end


def _has_date(text: str, clock: Clock) -> bool:
    return day_in(spelled_out(text, clock.kind, ",")) is not None


def _day_of(time: int, clock: Clock) -> int:
    """Return the number of the day on which a time falls in the list's zone."""
    return (clock.origin + clock.offset + time) // DAY


def _is_daily(span: Span, clock: Clock, times: Sequence[int]) -> bool:
    """Return whether a span is of times of day, and so applies on each day of the list.

    An open end then stands for midnight. That does not suit a list of one night, where "23:00.."
    must include 00:10.
    """
    if _has_date(span.first, clock) or _has_date(span.end, clock):
        return False
    first, last = min(times), max(times)
    is_one_night = last - first < DAY and _day_of(first, clock) != _day_of(last, clock)
    return bool(span.first and span.end) or not is_one_night


def _daily_test(
    span: Span, clock: Clock, times: Sequence[int], notify: Notify
) -> Callable[[int], bool]:
    """Return the test for a span of times of day, with a note if it may not be what was meant."""
    midnight = -clock.origin - clock.offset
    # Read the times on a day after the list, so that any change of zone must be allowed for.
    first, end = (
        clock.read(text, max(times) + DAY) if text else midnight for text in (span.first, span.end)
    )
    length = (end - first) % DAY
    if not length:
        if span.first == span.end:
            raise InputError("The span must end after it begins. Give two different times.")
        length = DAY
    runs_past_midnight = (first - midnight) % DAY + length > DAY
    if runs_past_midnight and length > _LONGER_THAN_A_NIGHT:
        notify(
            f"--where {shell_word(str(span))} runs over midnight, for {length / HOUR:.1f} hours."
        )
    days = {(time - first) // DAY for time in times if (time - first) % DAY < length}
    if len(days) > 1:
        notify(f"--where {shell_word(str(span))} has no date, so it applies on {len(days):,} days.")
    return lambda time: (time - first) % DAY < length


def _ends(span: Span, scale: Clock | Stopwatch) -> tuple[float, float]:
    """Return the two ends of a span that occurs once, in seconds from time 0.

    A date alone includes its whole day. A time without a date takes its day from the other end.
    """

    def read(text: str, near: int | None = None, *, is_end: bool = False) -> int:
        if isinstance(scale, Clock) and is_day(text):
            return scale.read(f"{text} 00:00{scale.first.zone}") + (DAY if is_end else 0)
        return scale.read(text, near)

    if not span.first:
        return -inf, read(span.end, is_end=True)
    if not span.end:
        return read(span.first), inf
    if isinstance(scale, Clock) and not _has_date(span.first, scale):
        end = read(span.end, is_end=True)
        return read(span.first, end - DAY // 2), end
    first = read(span.first)
    return first, read(span.end, first + DAY // 2 + 1, is_end=True)
