"""Choose the best column of etas, and question a column that makes no sense as deadlines.

The headings give a first choice, which is usually a timetable. Unless the user has named the etas,
two kinds of column beat it:

- the same times with their dates, if the first choice has only clock times;
- an estimate that is given for every flight. The timetable then stays as the *fallback*, just as
  with --columns eta=estimated,eta=scheduled, and tells on which day an estimate lies.

Each change is tried first, and is not made if the list's times could then not be read.
"""

from collections.abc import Iterator
from copy import copy
from itertools import islice

from ...common.errors import InputError, counted, quote
from ...common.units import DAY, HOUR
from .clock_times import LONG
from .columns import Column, Listing, has_time
from .dates import day_in, is_moment, read_moment
from .headings import DATE_ROLES, FALLBACK, Sign
from .time_columns import (
    estimates_of,
    first_filled,
    is_dated,
    is_elsewhere,
    is_timetable,
    main_operation,
    unused_times,
)
from .time_scales import shifts_between
from .times import ListTimes, read_times
from .trials import DoubtError, Offer

# How many rows are compared to tell whether two columns give the time of the same event.
_SAMPLE_ROWS = 100
# The limits on the median distance from the timetable, for a column that is headed as an estimate,
# and for one that only its values suggest.
_NEAR_IF_HEADED = 3 * HOUR
_NEAR = HOUR // 2
# Deadlines are questioned if this share of them leaves no time at all after the eta.
_DOUBTFUL_SHARE = 1 / 3


def read_best_times(listing: Listing, delimiter: str) -> ListTimes:
    """Give the role of the eta to the best column, and read the list's times."""
    if "eta" in listing.roles and listing.policy.finds_roles_by_cells:
        _question_deadlines(listing, delimiter)
    times = None
    notes: list[str] = []
    if may_improve_etas(listing):
        for improve in (_with_dates, _with_departure_estimates, _with_estimates):
            for improved, column in improve(listing, delimiter):
                if found := _try(improved, column, listing, delimiter):
                    times, notes = found
                    listing.roles = improved.roles
                    break
    if times is None:
        return read_times(listing, delimiter)
    for note in notes:
        listing.notify(note)
    return times


def may_improve_etas(listing: Listing) -> bool:
    """Return whether the etas were chosen by their heading, and not by the user."""
    is_chosen = "eta" in listing.named or bool(listing.positions)
    return listing.has("eta") and listing.policy.finds_roles_by_cells and not is_chosen


def _try(
    improved: Listing, column: Column, listing: Listing, delimiter: str
) -> tuple[ListTimes, list[str]] | None:
    """Return the times and notes of an improved listing, or tell the user why it is not used."""
    notes: list[str] = []
    improved.notify = notes.append
    if all(map(day_in, set(improved.texts("eta")))):
        improved.drop(*DATE_ROLES)
    try:
        times = read_times(improved, delimiter)
    except InputError as error:
        listing.notify(f"Column {quote(column.title)} cannot give the etas. {error}")
        return None
    return (times, notes) if _distinct_flights(improved) >= _distinct_flights(listing) else None


def _distinct_flights(listing: Listing) -> int:
    """Count the different pairs of name and eta. Two flights may not share both."""
    if not listing.has("flight"):
        return len(listing.rows)
    return len(set(zip(listing.texts("flight"), listing.texts("eta"), strict=True)))


def _with_roles(listing: Listing, roles: dict[str, Column]) -> Listing:
    """Return a silent copy of a listing in which these columns have these roles."""
    other = copy(listing)
    other.roles = dict(listing.roles)
    other.notify = lambda _: None
    for role, column in roles.items():
        other.assign(role, column)
    return other


def _with_dates(listing: Listing, delimiter: str) -> Iterator[tuple[Listing, Column]]:
    """Yield the listing with each column that repeats the clock times of the etas with dates."""
    eta = listing.roles["eta"]
    has_days = any(len(column.values) > 1 for column in listing.having(*DATE_ROLES))
    if is_dated(eta) or has_days:
        return
    for column in filter(is_dated, unused_times(listing)):
        pairs = set(zip(eta.texts, column.texts, strict=True))
        if not column.says(Sign.DOWNLOAD) and all(_is_same_clock_time(*pair) for pair in pairs):
            yield _with_roles(listing, {"eta": column}), column


def _is_same_clock_time(text: str, other_text: str) -> bool:
    """Return whether two cells show the same time of day, as 0830 and 2026-03-01 08:30 do."""
    try:
        moment = read_moment(f"{text.zfill(4)}Z" if text.isdecimal() else text)
        other = read_moment(other_text)
    except InputError:
        return False
    return moment is not None and other is not None and (moment.seconds - other.seconds) % DAY == 0


def _with_estimates(listing: Listing, delimiter: str) -> Iterator[tuple[Listing, Column]]:
    """Yield the listing with each column of estimates that has a time for every flight."""
    timetable = timetable_of(listing)
    for column in estimates(listing, delimiter):
        if all(map(has_time, set(listing.etas_in(column)))):
            yield _with_roles(listing, {"eta": column, FALLBACK: timetable}), column


def _with_departure_estimates(listing: Listing, delimiter: str) -> Iterator[tuple[Listing, Column]]:
    """Do the same for the departures' own column, in a list that also has arrivals."""
    timetable = listing.roles.get("departure")
    if not timetable or "departure" in listing.named or not is_timetable(timetable):
        return
    operations = listing.operations()
    if len(set(operations)) == 1:
        return
    for column in estimates_of(timetable, listing.unused(), "departure"):
        cells = zip(column.texts, operations, strict=True)
        is_filled = all(has_time(text) for text, operation in cells if operation == "departure")
        if is_filled and column.says(Sign.DEPARTURE):
            yield _with_roles(listing, {"departure": column}), column


def timetable_of(listing: Listing) -> Column:
    """Return the column that gives the etas: in a list of departures, it may be their own."""
    eta = listing.roles["eta"]
    departures = listing.roles.get("departure")
    if departures and main_operation(listing) == "departure":
        return departures if listing.texts("eta") == departures.texts else eta
    return eta


def estimates(listing: Listing, delimiter: str) -> Iterator[Column]:
    """Yield the unused columns whose heading and values fit estimates of the etas, best first."""
    timetable = timetable_of(listing)
    if not is_timetable(timetable):
        return
    for column in estimates_of(timetable, listing.unused(), main_operation(listing)):
        if _is_near(listing, column, delimiter, _NEAR_IF_HEADED):
            yield column


def possible_estimates(listing: Listing, delimiter: str) -> Iterator[Column]:
    """Yield the unused columns whose heading says nothing, but whose times lie near the etas."""
    if not is_timetable(timetable_of(listing)):
        return
    operation = main_operation(listing)
    for column in unused_times(listing):
        is_known = column.says(Sign.PLANNED) or not is_timetable(column)
        if is_known or is_elsewhere(column, operation) or not is_moment(column.sample[0]):
            continue
        if _is_near(listing, column, delimiter, _NEAR):
            yield column


def _sample(listing: Listing, column: Column) -> Listing:
    """Return a silent copy of a listing, with only the first rows that have a time in a column."""
    sample = _with_roles(listing, {})
    filled = (row for row in listing.rows if has_time(row.cells[column.place]))
    sample.keep(list(islice(filled, _SAMPLE_ROWS)))
    return sample


def _is_near(listing: Listing, column: Column, delimiter: str, limit: int) -> bool:
    """Return whether a column's times are typically within `limit` seconds of the etas.

    Arrivals and departures are tested apart, since a time at the far end is near for only one.
    """
    if column is timetable_of(listing):
        return False
    sample = _sample(listing, column)
    sample.drop("earliest", "latest")
    timetable = sample.columns[timetable_of(listing).place]
    improved = _with_roles(sample, {"eta": sample.columns[column.place], FALLBACK: timetable})
    try:
        before = read_times(sample, delimiter)
        after = read_times(improved, delimiter)
    except InputError:
        return False
    shifts = shifts_between(before.scale, after.scale, zip(before.etas, after.etas, strict=True))
    distances: dict[str, list[int]] = {}
    for operation, shift in zip(sample.operations(), shifts, strict=True):
        distances.setdefault(operation, []).append(abs(shift))
    return bool(distances) and all(
        sorted(each)[(len(each) - 1) // 2] <= limit for each in distances.values()
    )


def _question_deadlines(listing: Listing, delimiter: str) -> None:
    """Refuse a column that is headed like deadlines, but behaves like the newest estimates.

    Estimates scatter around the timetable. Deadlines lie after it, and nearly always leave time.
    """
    column = listing.roles.get("latest")
    timetable = listing.roles["eta"]
    if not column or "latest" in listing.named or listing.positions:
        return
    # The first rows clear nearly every real column of deadlines, and save reading it twice.
    if all(margin > 0 for margin in _margins(_sample(listing, column), delimiter).values()):
        return
    margins = _margins(listing, delimiter)
    before = [row for row, margin in margins.items() if margin < 0]
    not_after = [row for row, margin in margins.items() if margin <= 0]
    many = max(2, _DOUBTFUL_SHARE * len(margins))
    if column.says("latest") and is_timetable(timetable):
        # Under the plain heading "latest", a deadline equal to the eta is meant to fix the time.
        is_doubtful = bool(before) or (len(not_after) >= many and column.key != "latest")
    else:
        is_doubtful = len(before) >= many
    if not is_doubtful:
        return
    as_etas = column.named_as("eta") if all(column.texts) else first_filled(column, timetable)
    raise DoubtError(
        f"Column {quote(column.title)} makes no sense as deadlines: it is not after "
        f"{quote(timetable.title)} for {len(not_after):,} of {counted(len(margins), 'flight')}, "
        f"as in row {(before or not_after)[0]}.",
        [
            Offer("If it holds the newest estimates, add", as_etas),
            Offer("To leave it unused, add", "--columns latest=-"),
            Offer("If they are deadlines, add", column.named_as("latest")),
        ],
        closing="If they are deadlines, correct those before the eta." if before else "",
    )


def _margins(listing: Listing, delimiter: str) -> dict[int, int]:
    """Return the seconds from eta to deadline, by row; none if the times cannot be read."""
    # Read the deadlines as earliest times, which may lie on either side of the eta.
    as_earliest = _with_roles(listing, {"earliest": listing.roles["latest"]})
    try:
        seconds = read_times(as_earliest, delimiter).seconds
    except InputError:
        return {}
    rows = zip(listing.rows, seconds.get("eta", ()), seconds.get("earliest", ()), strict=False)
    margins = {row.number: latest - (eta or 0) for row, eta, latest in rows if latest is not None}
    # A clock time long before its eta is a deadline on the next day.
    return {row: margin % DAY if margin < -LONG else margin for row, margin in margins.items()}
