"""Test the rows of a very long text against the spans of --where, one row at a time.

Which column gives the etas, and on which day a clock time falls, is known only from the whole list.
So this test is rough: it fails only rows that are outside a span however they will be read. `spans`
later applies the exact test to the rows that remain.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from math import ceil, floor, inf

from ...common.errors import InputError
from ...common.parsing.numbers import is_number, number
from ...common.units import DAY, clock_text
from .columns import Column, Listing, cell_value
from .dates import Moment, Seconds, day_in, read_dates, read_moment
from .headings import Sign
from .list_options import DATE_ORDERS, ListOptions
from .spans import Span, span_groups
from .time_columns import unused_times
from .time_scales import UNIX_LIKE, spelled_out

# A flight may land this many days from its row's date, by a long flight or the date line.
_SLACK_DAYS = 2
_MAX_CACHED_CELLS = 100_000

# Says whether a cell may lie in a span, or None if the cell does not tell.
_CellTest = Callable[[str], bool | None]


class RoughSpan:
    """The rough test for the spans of one column, which are alternatives."""

    def __init__(self, spans: list[Span], listing: Listing) -> None:
        self._tests: list[tuple[list[int], _CellTest]] = []
        for span in spans:
            columns = _candidates(span, listing)
            if any(map(day_in, _ends_with_dates(span))):
                columns += listing.having("date")
                test = _may_be_on_its_days
            else:
                test = _may_be_between
            cached = lru_cache(_MAX_CACHED_CELLS)(partial(_answer, test, span, listing.options))
            self._tests.append(([column.place for column in columns], cached))

    def may_hold(self, cells: Sequence[str]) -> bool:
        """Return False if some of a row's times are outside the spans, and none may be inside."""
        for places, test in self._tests:
            answers = {test(cells[place]) for place in places if place < len(cells)}
            if True in answers or False not in answers:
                return True
        return False


def rough_spans(listing: Listing) -> list[RoughSpan]:
    """Return the rough tests for --where. The listing has the roles by heading, and a few rows."""
    groups = [spans for spans in span_groups(listing.options) if not spans[0].is_negated]
    # Dates are tested with some slack, so the time of day is worth testing too.
    for spans in list(groups):
        daily = list(filter(None, map(_without_date, spans)))
        if len(daily) == len(spans):
            groups.append(daily)
    return [RoughSpan(spans, listing) for spans in groups]


def _without_date(span: Span) -> Span | None:
    """Return the times of day of a span that has a date and lasts under a day, or else None."""
    first, end = read_moment(span.first), read_moment(span.end)
    if not (first and end and first.date and end.date in ("", first.date)):
        return None
    if max(first.seconds, end.seconds) >= DAY:
        return None
    return span._replace(
        first=clock_text(floor(first.seconds)) + first.zone,
        end=clock_text(ceil(end.seconds)) + end.zone,
    )


def _candidates(span: Span, listing: Listing) -> list[Column]:
    """Return the columns from which a flight's time in this span may come."""
    if not span.is_of_etas:
        return [listing.find(span.name, "--where")]
    columns = listing.having("eta", "departure") + listing.fallbacks()
    if "eta" in listing.named:
        return columns
    estimates = [column for column in listing.unused() if column.says(Sign.ESTIMATED)]
    return list(dict.fromkeys(columns + unused_times(listing) + estimates))


def _answer(
    test: Callable[[Span, ListOptions, str], bool | None],
    span: Span,
    options: ListOptions,
    cell: str,
) -> bool | None:
    """Apply a test to a cell. A cell that cannot be read may be inside, and is judged later."""
    text = cell_value(cell)
    try:
        return test(span, options, text) if text else None
    except InputError:
        return True


def _as_clock_time(text: str, options: ListOptions) -> str:
    """Rewrite a bare number as the clock time that it must be, if a span of clock times applies."""
    kind, _ = options.time_kinds()
    if kind not in ("hhmm", "unix", "days"):
        kind = "unix" if UNIX_LIKE.fullmatch(text) else "hhmm"
    return spelled_out(text, kind, ",")


def _ends_with_dates(span: Span) -> list[str]:
    """Return a span's ends, with a Unix time written as its date and time."""
    ends = (span.first, span.end)
    return [spelled_out(end, "unix", ",") if UNIX_LIKE.fullmatch(end) else end for end in ends]


def _may_be_on_its_days(span: Span, options: ListOptions, text: str) -> bool | None:
    """Test a cell's date against a span with dates, in each order that the date may have."""
    date = day_in(text) or day_in(_as_clock_time(text, options))
    return None if date is None else _is_near_its_days(span, date, options.time_kinds()[1])


@lru_cache(_MAX_CACHED_CELLS)
def _is_near_its_days(span: Span, date: str, given_order: str | None) -> bool:
    """Return whether a date is within _SLACK_DAYS of a span's days, or cannot be compared."""
    first_text, end_text = _ends_with_dates(span)
    first = day_in(first_text) or day_in(end_text) or ""
    last = day_in(end_text) or first
    answers = []
    for order in [given_order] if given_order else DATE_ORDERS:
        with suppress(InputError):
            days = read_dates([date, first, last], order).days
            is_early = bool(span.first) and days[date] < days[first] - _SLACK_DAYS
            is_late = bool(span.end) and days[date] > days[last] + _SLACK_DAYS
            answers.append(not (is_early or is_late))
    return any(answers) or not answers


def _may_be_between(span: Span, options: ListOptions, text: str) -> bool:
    """Test a cell against a span of plain numbers or of times of day."""
    ends = list(filter(None, (span.first, span.end)))
    time: Seconds
    values: list[Seconds]
    if all(map(is_number, [text, *ends])) and not UNIX_LIKE.fullmatch(text):
        time = number(text)
        values = list(map(number, ends))
    else:
        cell, *moments = (read_moment(_as_clock_time(each, options)) for each in (text, *ends))
        if cell is None:
            return True
        time = cell.seconds % DAY
        values = [end.seconds for end in moments if end and _is_comparable(end, cell)]
        if not ends or len(values) < len(ends):
            return True
    first = values[0] if span.first else -inf
    end = values[-1] if span.end else inf
    # A span that ends before it begins runs over midnight.
    return first <= time <= end if first < end else not end < time < first


def _is_comparable(end: Moment, cell: Moment) -> bool:
    """Return whether a span's end is a plain time of day in the zone of a cell."""
    return not end.date and end.zone in ("", cell.zone) and end.seconds <= DAY
