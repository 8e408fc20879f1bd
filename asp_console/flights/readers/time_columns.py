"""Find the columns that hold times, and judge what each of them may be the time of.

A feed gives several times for a flight: planned, estimated and actual, at either end of the flight,
and for other events such as boarding. The *far end* is an arrival's origin, or a departure's
destination. The values show that a column holds times, and its heading suggests which time it is.
"""

import re
from collections.abc import Sequence

from ...common.errors import and_more, quote
from .columns import Column, Listing, option_value
from .dates import day_in, is_moment
from .headings import Sign, says, words_of
from .time_scales import CLOCK_LIKE, UNIX_LIKE, is_duration
from .trials import DoubtError, Offer

_MAX_COLUMNS_SUGGESTED = 12
_NUMBER = r"\d+([.,]\d+)?"
# A clock time or a Unix time within other text, as in "2 avr. 10h30" or "/Date(1714557600000)/".
_TIME_IN_TEXT = re.compile(r"(?<!\d)([0-2]?\d[:h時][0-5]\d|1\d{12}(?!\d))")
# The headings under which an eta is the user's own figure, and not a timetable's.
_OWN_TIMES = "target|earliest|ready|release|last ?seen|landed|landing$|landing ?time$"


def spare_columns(listing: Listing, *roles: str) -> list[Column]:
    """Return the unused columns and the columns of these roles, from left to right."""
    return sorted(listing.unused() + listing.having(*roles), key=lambda column: column.place)


def unused_times(listing: Listing) -> list[Column]:
    """Return the columns of times that are unused, or serve only as "departure" or "scheduled"."""
    return list(filter(holds_times, spare_columns(listing, "departure", "scheduled")))


def holds_times(column: Column) -> bool:
    """Return whether a column holds times. Bare numbers count only by their heading or form."""
    time_count = sum(is_moment(text) or is_duration(text) for text in column.sample)
    if 2 * time_count > len(column.sample):
        return True
    if not column.looks_like(_NUMBER) or column.says(Sign.QUANTITY):
        return False
    # Three digits, as in 855, are more often a count or a flight's number.
    are_clock_like = column.looks_like(CLOCK_LIKE) and column.looks_like(".{4,}")
    return column.says(Sign.TIME) or are_clock_like or column.looks_like(UNIX_LIKE)


def _is_estimate(column: Column) -> bool:
    """Return whether a column holds times, and is headed as an estimate.

    Plain numbers may estimate anything, such as a cost. Their heading may speak only of times.
    """
    if not column.says(Sign.ESTIMATED) or column.says(Sign.ACTUAL):
        return False
    if any(map(is_moment, column.sample)) or column.looks_like(UNIX_LIKE):
        return True
    signs = rf"{Sign.ESTIMATED}|{Sign.TIME}|{Sign.ARRIVAL}|{Sign.DEPARTURE}|(s|h|hhmm|of|utc)\b"
    is_headed = all(says(word, signs) for word in words_of(column.heading))
    return is_headed and column.looks_like(_NUMBER)


def _mentions_times(column: Column) -> bool:
    """Return whether most cells have a time somewhere in their text."""
    count = sum(bool(_TIME_IN_TEXT.search(text)) for text in column.sample)
    return 2 * count > len(column.sample)


def is_dated(column: Column) -> bool:
    """Return whether a column's first time has a date."""
    return any(map(day_in, column.sample[:1]))


def is_timetable(column: Column) -> bool:
    """Return whether a column of etas may be a timetable's, on which an estimate would improve."""
    return not column.says(f"{Sign.ESTIMATED}|{Sign.ACTUAL}|{_OWN_TIMES}")


def is_elsewhere(column: Column, operation: str) -> bool:
    """Return whether a heading is about the far end, the download, a duration or another event."""
    far_end = f"{Sign.DEPARTURE}|orig" if operation == "arrival" else f"{Sign.ARRIVAL}|dest"
    # "eta" is the product's word for a departure's time too.
    is_far = column.says(far_end) and column.key != "eta"
    return is_far or column.says(f"{Sign.DOWNLOAD}|{Sign.OTHER_EVENT}")


def main_operation(listing: Listing) -> str:
    """Return "departure" if every flight departs, and otherwise "arrival"."""
    return "arrival" if "arrival" in listing.operations() else "departure"


def estimates_of(timetable: Column, columns: Sequence[Column], operation: str) -> list[Column]:
    """Return the columns that are headed as estimates of a timetable's times, the likeliest first.

    A dated column comes first, and then the heading that shares most words with the timetable's.
    """
    words = words_of(timetable.heading)
    estimates = [
        column
        for column in columns
        if _is_estimate(column)
        and not is_elsewhere(column, operation)
        and column.item_numbers == timetable.item_numbers
    ]
    return sorted(
        estimates, key=lambda column: (not is_dated(column), len(words ^ words_of(column.heading)))
    )


def first_filled(*columns: Column) -> str:
    """Return the option that takes each flight's eta from the first of these columns with one."""
    pairs = ",eta=".join(column.title for column in columns)
    return f"--columns {option_value('eta', pairs)}"


def refuse_unused_times(listing: Listing) -> None:
    """Refuse a list that has no eta, but has times in a column that was not recognised.

    Without etas all flights would wait from the start, which is probably not what the user means.
    """
    may_have_eta = listing.is_open("eta") and not listing.positions
    if not (may_have_eta and listing.policy.refuses_unused_times):
        return
    times = unused_times(listing)
    if not times and listing.policy.finds_roles_by_cells:
        columns = listing.unused(limit=None)
        times = list(filter(holds_times, columns)) or list(filter(_mentions_times, columns))
    if not times:
        return

    offers = []
    if likely := likeliest_time(listing, times):
        offers.append(Offer("Choose, as in", likely.named_as("eta")))
        estimates = estimates_of(likely, times, main_operation(listing))
        if estimates and is_timetable(likely):
            lead = "To take an estimate wherever there is one, add"
            offers.append(Offer(lead, first_filled(estimates[0], likely)))
    elif not listing.options.operation and all(column.says(Sign.DEPARTURE) for column in times):
        advice = f"--operation departure {times[0].named_as('eta')}"
        if listing.has("departure"):
            advice = "--operation departure"
        offers.append(Offer("If the flights take off here, add", advice))
    raise DoubtError(
        f"The list has no column 'eta', but there are times in {with_values(times)}.",
        offers,
        otherwise="Name the time at which each flight is due here with --columns eta=HEADING.",
        closing="Say --columns eta=- if all flights wait from the start.",
    )


def with_values(columns: Sequence[Column]) -> str:
    """List columns for a message, each with its first value, as in "'sched' (10:00)".

    The headings are given in full, since the user may have to type one.
    """
    parts = []
    for column in columns[:_MAX_COLUMNS_SUGGESTED]:
        first_value = quote(column.sample[0]).strip("'")
        parts.append(f"'{column.title}' ({first_value})")
    return ", ".join(parts) + and_more(len(columns), _MAX_COLUMNS_SUGGESTED)


def likeliest_time(listing: Listing, columns: Sequence[Column]) -> Column | None:
    """Return the column that most likely has the flights' times at this airport, if one does."""
    first = columns[0].sample[0]
    is_time = columns[0].says(Sign.TIME) or not first.isdecimal() or UNIX_LIKE.fullmatch(first)
    return likeliest(listing, columns, is_alone=len(columns) == 1 and bool(is_time))


def likeliest(listing: Listing, columns: Sequence[Column], is_alone: bool) -> Column | None:
    """Choose among columns of times or dates by their headings. Return None if that is unclear.

    A heading about the far end, the download or a duration is ruled out. Of the rest, a heading
    about this airport ranks first, then one about a planned time, and then one about an estimate. A
    column with no such sign is chosen only if `is_alone` says that it is the only candidate.
    """
    operation = main_operation(listing)
    this_end = Sign.ARRIVAL if operation == "arrival" else Sign.DEPARTURE
    ranks = {
        column: tuple(map(column.says, (this_end, Sign.PLANNED, Sign.ESTIMATED)))
        for column in columns
        if not is_elsewhere(column, operation)
    }
    if not ranks:
        return None
    top_rank = max(ranks.values())
    best = [column for column, rank in ranks.items() if rank == top_rank]
    best = list(filter(is_dated, best)) or best
    # Headings that differ only in their zone or their item of a list give the same kind of time.
    kinds = {
        frozenset(words_of(column.heading) - {"utc", "local", *map(str, column.item_numbers)})
        for column in best
    }
    if len(kinds) > 1 or not (is_alone or any(top_rank)):
        return None
    # In a list of stops, an arrival ends at the last and a departure starts at the first.
    choose = max if operation == "arrival" else min
    return choose(best, key=lambda column: column.item_numbers)
