"""On which day a clock time falls, when the list does not say."""

from collections.abc import Sequence
from itertools import pairwise

from ...model.errors import counted, quote
from ...model.times import DAY, HOUR
from ..text import Notify
from .columns import Column
from .moments import Seconds, on_nearest_day

# Clock times wrap around midnight only across a lull of this length.
_NIGHT = 3 * HOUR
# A guess that makes a list or a wait longer than this is announced.
_LONG = 6 * HOUR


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


def after_departures(
    etas: Sequence[Seconds], departures: Sequence[Seconds | None], heading: str, notify: Notify
) -> list[Seconds]:
    """For on-time records, whose date is the departure's.

    A short flight to the west may land a little before it left, by the local clocks.
    """
    pairs = zip(etas, departures, strict=True)
    overnight = [left is not None and left - eta > _LONG for eta, left in pairs]
    if any(overnight):
        notify(
            f"The date is taken as the departure's, so by column {quote(heading)} the eta is on "
            f"the next day for {counted(sum(overnight), 'flight')}."
        )
    return [eta + DAY if late else eta for eta, late in zip(etas, overnight, strict=True)]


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
        wait = (time - eta + _LONG) % DAY - _LONG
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
