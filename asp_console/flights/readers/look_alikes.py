"""Find rows that may be code shares although no column says so, and the --same that merges them.

Rows that only look alike are all kept, since two real flights can agree in time and origin.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from ..model.flight import Flight
from .code_shares import name_columns
from .columns import Column, Listing, later_duplicates, row_keys
from .headings import DATE_ROLES, PLACE_ROLES, Sign, roles_by_key
from .time_columns import unused_times

# A column with this many distinct values can tell flights apart, as a terminal's cannot. A short
# list needs fewer.
_ENOUGH_VALUES = 8


class LookAlikes(NamedTuple):
    """The rows that look like an earlier row.

    Attributes:
        indices: The indices of those rows.
        columns: The columns to give to --same.
        merged: The number of rows that --same leaves out with these columns.
    """

    indices: list[int]
    columns: list[Column]
    merged: int


def find_look_alikes(listing: Listing, flights: Sequence[Flight]) -> LookAlikes | None:
    """Return the rows that look like an earlier one except for the name, or None.

    Two rows look alike if they agree in all times, in type and in status, and name the same
    aircraft or airport. If no column is known to hold those, they must agree in most other cells.
    """
    if not listing.unused():
        return None
    occasions = [(flight.eta, flight.operation) for flight in flights]
    if len(set(occasions)) == len(occasions):
        return None
    # All arrivals have the same destination, so it identifies only departures.
    has_departures = any(flight.operation == "departure" for flight in flights)
    places = listing.having(
        *(role for role in PLACE_ROLES if role != "destination" or has_departures)
    )
    compared = [
        *listing.having("type", "category", "operation", *DATE_ROLES, "status", "destination"),
        *(column for column in unused_times(listing) if not column.says(Sign.DOWNLOAD)),
    ]
    etas = [flight.eta for flight in flights]
    keys = list(zip(etas, *(column.texts for column in places + compared), strict=True))
    indices = later_duplicates(key if any(key[1 : 1 + len(places)]) else None for key in keys)
    # An airport that is known to differ settles the matter. A registration is often missing.
    airports = [column for column in places if column is not listing.roles.get("registration")]
    if not indices and not any(len(column.values) > 1 for column in airports):
        places, indices = _alike_in_most_cells(listing, occasions, compared)
    if not indices:
        return None

    # Choose the columns for --same greedily: add a column only if fewer rows then agree.
    filled = [
        column for column in places + compared if all(column.texts[index] for index in indices)
    ]
    chosen = [listing.timetable(), *filled[:1]]
    merged = len(later_duplicates(row_keys(chosen)))
    for column in [listing.roles["eta"], *filled[1:]]:
        if merged <= len(indices):
            break
        with_column = len(later_duplicates(row_keys([*chosen, column])))
        if len(indices) <= with_column < merged:
            chosen.append(column)
            merged = with_column
    return LookAlikes(indices, chosen, merged) if merged else None


def _alike_in_most_cells(
    listing: Listing, keys: Sequence[Hashable], compared: Sequence[Column]
) -> tuple[list[Column], list[int]]:
    """Return the columns that best identify an aircraft, and the rows that look alike by them.

    Rows look alike if they have the same key and no different aircraft, and agree in one varied
    column and in most others.
    """
    # Code shares differ in their names and airlines, so those say nothing.
    ignored = {*compared, *name_columns(listing)}
    others = [
        column
        for column in listing.unused()
        if column not in ignored and not column.says(f"{Sign.AIRLINE}|{Sign.DOWNLOAD}")
    ]
    all_texts = [column.texts for column in (*compared, *others)]

    aircraft = [column.texts for column in listing.having("type", "category", "registration")]

    def agree_mostly(first: int, second: int) -> bool:
        if any("" != texts[first] != texts[second] != "" for texts in aircraft):
            return False
        pairs = ((texts[first], texts[second]) for texts in all_texts)
        return sum(1 if cell == other else -1 for cell, other in pairs if cell or other) > 0

    enough = max(2, min(_ENOUGH_VALUES, len(set(keys)) // 2))
    found: dict[Column, list[int]] = {}
    for column in others:
        # Figures, and columns of a known kind such as the runway, are shared by different aircraft.
        is_shared = column.looks_like(r"[-\d.,]+") or column.key in roles_by_key()
        if is_shared or len(column.values) < enough:
            continue
        firsts: dict[Hashable, int] = {}
        found[column] = [
            index
            for index, key in enumerate(zip(keys, column.texts, strict=True))
            if key[1]
            and (first := firsts.setdefault(key, index)) != index
            and agree_mostly(first, index)
        ]
    # The best column finds many look-alikes, and has many values by which to tell others apart.
    ranked = sorted(found, key=lambda column: -len(found[column]) * len(column.values))
    return ranked, found[ranked[0]] if ranked else []
