"""Parses runway closures, the values of --closed.

"12:00..12:40" closes every runway, "27L=12:00..12:40" closes one runway, and "27L=12:00.." closes
it permanently. Times are written in the same format as those of the flight list.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from ...common.api.sources import ordered
from ...common.errors import InputError, quote
from ...common.files.cells import cell_text
from ...common.files.text import Notify
from ...common.units import DAY, HOUR
from ..model.airport import FOREVER, Airport, Closure
from ..readers.flight_list import FlightList

# One closure as text, or a list whose items are texts, (from, until) or (runway, from, until).
# A time that is empty or None leaves that end of the closure open.
ClosuresLike = str | Iterable[str | Sequence[Any]] | None

_CLOSURE = re.compile(r"(?:(?P<runway>[^=]+)=)?(?P<first>[^=]*?)\.\.(?P<end>[^=.][^=]*|)")
# An end time without a date is placed on the day that brings the closure nearest to this length.
# As with deadlines, it thus lies between 6 hours before the start and 18 hours after it.
_USUAL_LENGTH = 6 * HOUR
# A closure that starts this long after the last eta is probably a mistake, and gets a note.
_FAR_FROM_THE_FLIGHTS = 3 * HOUR
# Two clock times in the wrong order look like a very long overnight closure, which gets a note.
_LONGER_THAN_A_NIGHT = 12 * HOUR


def closures_of(
    given: ClosuresLike, flights: FlightList, airport: Airport, notify: Notify
) -> tuple[Closure, ...]:
    """Parse the closures, and send a note for any whose times look mistaken.

    A closure with an open start begins at -FOREVER, and one with an open end lasts until FOREVER.
    """
    closures = []
    for text in closure_texts(given):
        closure = _parse_closure(text, flights, airport)
        first_flight, last_flight = _time_range(flights)
        length = closure.end - closure.first
        is_open_ended = FOREVER in (-closure.first, closure.end)
        if closure.end <= first_flight:
            notify(f"The closure {quote(text)} lies before the first flight. Check its times.")
        elif closure.first > last_flight + _FAR_FROM_THE_FLIGHTS:
            notify(f"The closure {quote(text)} lies long after the last flight. Check its times.")
        elif flights.label and not is_open_ended and length > _LONGER_THAN_A_NIGHT:
            notify(f"The closure {quote(text)} lasts {length / HOUR:.1f} hours. Check its times.")
        closures.append(closure)
    return tuple(closures)


def closure_texts(given: ClosuresLike) -> tuple[str, ...]:
    """Return the closures as texts such as "27L=12:00..12:40", in whatever form they are given."""
    if given is None:
        return ()
    items = [given] if isinstance(given, str) else given
    return tuple(map(_as_text, ordered(items, "closures")))


def _as_text(item: object) -> str:
    """Return a closure as text, so that tuples and texts go through the same parser."""
    if isinstance(item, str):
        return item
    if not isinstance(item, Sequence) or len(item) not in (2, 3):
        raise InputError(
            f"{quote(item)} is not a closure. Give a list of texts such as '27L=600..900', of "
            "(from, until), or of (runway, from, until)."
        )
    *runway, first, end = map(cell_text, item)
    return f"{runway[0]}={first}..{end}" if any(runway) else f"{first}..{end}"


def _parse_closure(text: str, flights: FlightList, airport: Airport) -> Closure:
    """Parse "FROM..UNTIL" or "RUNWAY=FROM..UNTIL"."""
    match = _CLOSURE.fullmatch(text.strip())
    if not match or not (match["first"].strip() or match["end"]):
        raise InputError(
            f"{quote(text)} is not a closure. Write FROM..UNTIL or RUNWAY=FROM..UNTIL, with times "
            "like the list's, as in 27L=12:00..12:40. One of the two may be left out."
        )
    try:
        runway = airport.runway(match["runway"]) if match["runway"] else None
        first, end = _parse_times(match["first"].strip(), match["end"].strip(), flights)
    except InputError as error:
        raise type(error)(f"The closure {quote(text)}: {error}") from None
    if end <= first:
        raise InputError(
            f"The closure {quote(text)} must end after it begins. Give the earlier time first."
        )
    return Closure(runway, first, end)


def _parse_times(first_text: str, end_text: str, flights: FlightList) -> tuple[int, int]:
    """Return the start and end of a closure, in seconds.

    A clock time without a date could mean any day. The nearest day is tried first, then the day
    before and the day after, until the closure overlaps the flights.
    """
    if not first_text:
        return -FOREVER, flights.read_time(end_text)
    first = flights.read_time(first_text)
    if not end_text:
        return first, FOREVER
    end = flights.read_time(end_text, first + _USUAL_LENGTH)
    length = end - first
    first_flight, last_flight = _time_range(flights)
    for offset in (0, -DAY, DAY):
        start = flights.read_time(first_text, first + offset)
        if start <= last_flight and start + length > first_flight:
            return start, start + length
    return first, end


def _time_range(flights: FlightList) -> tuple[int, int]:
    """Return the first and the last of the flights' etas and earliest times."""
    # Flights passed in from Python are not validated yet, so they may be objects of any type.
    given = (
        getattr(flight, name, None) for flight in flights.flights for name in ("eta", "earliest")
    )
    times = [time for time in given if isinstance(time, int)]
    return min(times, default=0), max(times, default=0)
