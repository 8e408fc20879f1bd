"""Recognise code shares: further flight numbers under which other airlines sell a flight.

A list shows them in one of two ways. Each code share names its *main flight*, which operates it, or
the main flight lists its code shares. Either may refer to a flight by any of the list's names for
it. Two rows can be one aircraft only if they have the same *context*: operation, day, airports and
planned time.
"""

import re
from collections import Counter
from collections.abc import Hashable, Sequence

from .columns import Column, Listing, later_duplicates
from .headings import Sign, roles_by_key
from .vocabulary import FLIGHT_NUMBER

_LEADING_ZEROS = re.compile(r"^(\w\w[A-Z]?)0+")


def code_share_rows(listing: Listing, contexts: Sequence[Hashable]) -> list[int]:
    """Return the indices of the rows that are code shares, given each row's context."""
    return _by_main_flight(listing, contexts) + _by_lists(listing, contexts)


def names_operators(listing: Listing, column: Column) -> bool:
    """Return whether a column names the flight that operates each code share.

    Its cells must be flight numbers. Either the heading says so, or each cell names an operating
    flight in the list that has the same eta.
    """
    # A flight has one operator, so the items of a list are rather its code shares.
    is_listed = column.item_numbers and not column.says("main|master|operat")
    if is_listed or not column.looks_like(FLIGHT_NUMBER):
        return False
    if column.says(Sign.OPERATOR):
        return True
    if not listing.has("flight") or column.says(Sign.CODE_SHARE + "s"):
        return False
    etas = listing.texts("eta")
    mains = column.texts
    if not all(etas) or mains == listing.texts("flight"):
        return False
    referred_to = {(main, eta) for main, eta in zip(mains, etas, strict=True) if main}
    for names in name_columns(listing):
        if names is column or names.texts == mains:
            continue
        rows = zip(map(_normal_number, names.texts), etas, map(_normal_number, mains), strict=True)
        operating = {(name, eta) for name, eta, main in rows if main in ("", name)}
        if all((_normal_number(main), eta) in operating for main, eta in referred_to):
            return True
    return False


def lists_code_shares(column: Column) -> bool:
    """Return whether a column lists each flight's other flight numbers."""
    cells = column.sample if column.says(Sign.CODE_SHARE) else []
    return bool(cells) and all(map(FLIGHT_NUMBER.search, cells))


def name_columns(listing: Listing) -> list[Column]:
    """Return the columns that name the flights: a feed may give IATA's, ICAO's and a call sign."""

    def holds_names(column: Column) -> bool:
        if column.says(f"{Sign.OPERATOR}|{Sign.CODE_SHARE}|gate|stand"):
            return False
        count = sum(bool(FLIGHT_NUMBER.fullmatch(text)) for text in column.sample)
        return roles_by_key().get(column.key) == "flight" or 2 * count > len(column.sample)

    return listing.having("flight") + list(filter(holds_names, listing.unused()))


def _all_names(listing: Listing, contexts: Sequence[Hashable]) -> list[set[str]]:
    """Return each row's own names, as normal flight numbers.

    A further column counts only where its cell tells a row from the others at the same time. A
    number that several of them have is not their own, but that of the flight that operates them.
    """
    flights = listing.texts("flight")
    with_carriers = map(str.__add__, listing.texts("carrier"), flights)
    names = [set(map(_normal_number, pair)) for pair in zip(flights, with_carriers, strict=True)]
    for column in name_columns(listing)[1:]:
        keys = list(zip(map(_normal_number, column.texts), contexts, strict=True))
        counts = Counter(keys)
        for own, key in zip(names, keys, strict=True):
            if key[0] and counts[key] == 1:
                own.add(key[0])
    return names


def _by_main_flight(listing: Listing, contexts: Sequence[Hashable]) -> list[int]:
    """Return the indices of the rows that the column "main flight" shows to be code shares.

    If the operating flight has no row of its own, its first code share is kept in its place.
    """
    if not listing.has("main flight"):
        return []
    mains = list(map(_normal_number, listing.texts("main flight")))
    operated: set[Hashable] = set()
    shares = []
    for index, (main, names) in enumerate(zip(mains, _all_names(listing, contexts), strict=True)):
        if main and main not in names:
            shares.append(index)
        else:
            operated.update((name, contexts[index]) for name in names)
    keys = [(mains[index], contexts[index]) for index in shares]
    repeated = set(later_duplicates(keys))
    return [
        index
        for position, index in enumerate(shares)
        if keys[position] in operated or position in repeated
    ]


def _by_lists(listing: Listing, contexts: Sequence[Hashable]) -> list[int]:
    """Return the indices of the rows whose flight number another row lists as a code share."""
    if not listing.has("code shares"):
        return []
    names = _all_names(listing, contexts)
    share_lists = listing.texts("code shares")
    shares = []
    listed: set[object] = set()
    # Visit the rows that list code shares first.
    for index in sorted(range(len(names)), key=lambda index: not share_lists[index]):
        if any((name, contexts[index]) in listed for name in names[index]):
            shares.append(index)
        for name in FLIGHT_NUMBER.findall(share_lists[index]):
            listed.add((_normal_number(name), contexts[index]))
    return shares


def _normal_number(name: str) -> str:
    """Normalise a flight number, so that "KL 0714" equals "KL714"."""
    return _LEADING_ZEROS.sub(r"\1", name.upper().replace(" ", ""))
