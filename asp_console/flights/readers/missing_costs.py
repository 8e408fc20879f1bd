"""Tell the user of costs that a list marks as missing, as with n/a, and of the costs taken instead.

An empty cell is the documented way to ask for the default cost, and gets no note.
"""

from collections.abc import Iterator, Sequence

from ...common.errors import and_more, quote
from ...common.matrix import Matrix
from ..model.flight import Flight
from .columns import Listing

_MAX_NAMED = 5


def missing_cost_notes(
    listing: Listing, flights: Sequence[Flight], matrix: Matrix
) -> Iterator[str]:
    """Yield a note for each column of costs that has marks for a missing value."""
    for role in ("early cost", "late cost"):
        column = listing.roles.get(role)
        if column is None:
            continue
        cells = zip(flights, column.written, column.texts, strict=True)
        marked = [(flight, written) for flight, written, text in cells if written and not text]
        if not marked:
            continue
        taken = ", ".join(
            f"{quote(flight.name)} ({written}) costs {_default_cost(flight, matrix)}"
            for flight, written in marked[:_MAX_NAMED]
        )
        yield (
            f"Column {quote(column.heading)} lacks some costs, so {taken}"
            f"{and_more(len(marked), _MAX_NAMED)}. Write 0 for no cost."
        )


def _default_cost(flight: Flight, matrix: Matrix) -> str:
    """Describe the cost that a flight has in place of a missing one."""
    if flight.late_cost is not None:
        return f"{flight.late_cost} a second, its late cost"
    if flight.passengers is not None:
        return f"{flight.passengers:,} a second, its number of passengers"
    usual = matrix.default_passengers[int(flight.category) - 1]
    return f"{usual:,} a second, or its category's number in --passengers"
