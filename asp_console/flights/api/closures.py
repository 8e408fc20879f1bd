"""When a runway is closed, as users write it: 12:00..12:40, 27L=12:00..12:40, or 27L=12:00.."""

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

# One such text, or a list of texts, of (from, until) and of (runway, from, until). A time that
# is empty or None leaves that end open.
ClosuresLike = str | Iterable[str | Sequence[Any]] | None

_WRITTEN = re.compile(r"(?:([^=]+)=)?([^=]*?)\.\.([^=.][^=]*|)")
# As with deadlines, a clock time ends a closure from 6 hours before its beginning to 18 after.
_USUAL_LENGTH = 6 * HOUR
_FAR_FROM_THE_FLIGHTS = 3 * HOUR
# Clock times in the wrong order can read as a closure overnight, but then as a very long one.
_LONGER_THAN_A_NIGHT = 12 * HOUR


def closures_of(
    given: ClosuresLike, flights: FlightList, airport: Airport, notify: Notify
) -> tuple[Closure, ...]:
    """Their times may lie before time 0, as far as -FOREVER."""
    items = [given] if isinstance(given, str) else () if given is None else given
    closures = []
    for text in map(_as_text, ordered(items, "closures")):
        closure, (begin, end) = _closure(text, flights, airport), _span(flights)
        length = closure.end - closure.first
        is_open_ended = FOREVER in (-closure.first, closure.end)
        if closure.end <= begin or closure.first > end + _FAR_FROM_THE_FLIGHTS:
            side = "before the first" if closure.end <= begin else "long after the last"
            notify(f"The closure {quote(text)} lies {side} flight. Check its times.")
        elif flights.label and not is_open_ended and length > _LONGER_THAN_A_NIGHT:
            notify(f"The closure {quote(text)} lasts {length / HOUR:.1f} hours. Check its times.")
        closures.append(closure)
    return tuple(closures)


def _as_text(item: object) -> str:
    if isinstance(item, str):
        return item
    if not isinstance(item, Sequence) or len(item) not in (2, 3):
        raise InputError(
            f"{quote(item)} is not a closure. Give a list of texts such as '27L=600..900', of "
            "(from, until), or of (runway, from, until)."
        )
    *runway, first, end = map(cell_text, item)
    return f"{runway[0]}={first}..{end}" if any(runway) else f"{first}..{end}"


def _closure(text: str, flights: FlightList, airport: Airport) -> Closure:
    written = _WRITTEN.fullmatch(text.strip())
    if not written or not (written[2].strip() or written[3]):
        raise InputError(
            f"{quote(text)} is not a closure. Write FROM..UNTIL or RUNWAY=FROM..UNTIL, with times "
            "like the list's, as in 27L=12:00..12:40. One of the two may be left out."
        )
    try:
        runway = airport.runway(written[1]) if written[1] else None
        first, end = _times(written[2].strip(), written[3].strip(), flights)
    except InputError as error:
        raise type(error)(f"The closure {quote(text)}: {error}") from None
    if end <= first:
        raise InputError(
            f"The closure {quote(text)} must end after it begins. Give the earlier time first."
        )
    return Closure(runway, first, end)


def _times(first_text: str, end_text: str, flights: FlightList) -> tuple[int, int]:
    """Clock times fit any day. Of the days near the flights, one that touches them is taken."""
    if not first_text:
        return -FOREVER, flights.read_time(end_text)
    first = flights.read_time(first_text)
    if not end_text:
        return first, FOREVER
    end = flights.read_time(end_text, first + _USUAL_LENGTH)
    begin, last = _span(flights)
    for shift in (0, -DAY, DAY):
        other = flights.read_time(first_text, first + shift)
        if other <= last and other + end - first > begin:
            return other, other + end - first
    return first, end


def _span(flights: FlightList) -> tuple[int, int]:
    # Ready-made flights have not been checked yet.
    given = (getattr(each, name, None) for each in flights.flights for name in ("eta", "earliest"))
    times = [time for time in given if isinstance(time, int)]
    return min(times, default=0), max(times, default=0)
