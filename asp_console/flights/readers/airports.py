"""Tell from a list's airports which flights depart, and which columns describe the far end.

The *home* airport is the one whose runways are scheduled. The *far end* of a flight is the other
airport: an arrival's origin, or a departure's destination.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, product

from ...common.errors import counted, quote
from .columns import Column, Listing, place_key
from .headings import PLACE_HEADINGS, Sign
from .vocabulary import operation_in

AIRPORT_CODE = "[A-Z]{3,4}"
# Two columns describe the same place if one predicts the other for this share of the flights. It
# is below 1 because a flight may be listed under any of its stops.
_AGREEMENT = 0.8
# A column is taken for the far end if it has more airports than this, and none has more than this
# share of the flights.
_MAX_HOME_AIRPORTS = 12
_HUB_SHARE = 0.25
# How many columns of words are searched for a pair of origins and destinations.
_MAX_SEARCHED = 30


def names_places(words: str, column: Column) -> bool:
    """Return whether a column holds names or codes, under a heading that matches `words`."""
    others = f"time|date|term|gate|stand|bag|countr|status|{Sign.QUANTITY}"
    is_headed = column.says(words) and not column.says(others)
    return is_headed and any(text[0].isalpha() for text in column.sample[:1])


def find_home(listing: Listing) -> None:
    """Set the home airport, if just one airport is the origin or the destination of every flight.

    A column of operations and --operation take precedence.
    """
    has_operations = any(map(operation_in, set(listing.texts("operation"))))
    if has_operations or listing.options.operation or "operation" in listing.named:
        return
    # A feed may give each end by its code and by its name, and only like compares with like.
    for origins, destinations in product(_ends(listing, "origin"), _ends(listing, "destination")):
        home = _common_airport(listing, origins, destinations)
        if home is None:
            continue
        if place_key(home) in map(place_key, set(origins.texts)):
            listing.assign("origin", origins)
            listing.assign("destination", destinations)
            listing.home = home
        return


def _ends(listing: Listing, role: str) -> list[Column]:
    """Return the column of origins or destinations, followed by others that are headed alike."""
    if role in listing.named or role not in listing.roles:
        return listing.having(role)
    headed = (column for column in listing.unused() if names_places(PLACE_HEADINGS[role], column))
    # A city or a region may have several airports.
    airports = (
        column
        for column in headed
        if column.says("code|iata|icao|name|airport") and not column.says("city|state|region|zone")
    )
    return list(dict.fromkeys([listing.roles[role], *airports]))


def _common_airport(listing: Listing, origins: Column, destinations: Column) -> str | None:
    """Return the only airport that is at one end of every flight with two known ends, or None.

    A board may leave its own airport out, so that each row names one end. The result is then "".
    """
    if not (origins.sample and destinations.sample):
        return None
    statuses = listing.texts("status")
    routes = dict.fromkeys(zip(origins.texts, destinations.texts, statuses, strict=True))
    complete = [route for route in routes if route[0] and route[1]]
    if not complete:
        return ""
    # A diverted flight has another destination.
    rules_out = cache(listing.glossary.rules_out)
    common: dict[str, str] | None = None
    for *ends, status in complete:
        if rules_out(status):
            continue
        names = {place_key(end): end for end in ends}
        common = names if common is None else {key: common[key] for key in common.keys() & names}
        if not common:
            break
    return next(iter(common.values())) if common and len(common) == 1 else None


def announce_home(listing: Listing) -> None:
    """Tell the user of the departures that the home airport gave."""
    if listing.home is None or not (departures := listing.operations().count("departure")):
        return
    cause = "Each flight has only an origin or only a destination"
    if listing.home:
        cause = f"Every flight comes from or goes to {quote(listing.home)}"
    listing.notify(
        f"{cause}, so the list has {counted(departures, 'departure')} and "
        f"{counted(len(listing.rows) - departures, 'arrival')}."
    )


def possible_ends(listing: Listing) -> Iterator[tuple[Column, Column]]:
    """Yield the pairs of unused columns that may be origins and destinations, by their values.

    Both have the home airport in some rows, and other airports in the rest.
    """
    worded = [column for column in listing.unused() if column.looks_like(r"\D{3,}")]
    for left, right in combinations(worded[:_MAX_SEARCHED], 2):
        if set(left.values).isdisjoint(right.values) or len({*left.values, *right.values}) <= 2:
            continue
        if left.texts != right.texts and _common_airport(listing, left, right):
            yield left, right


def is_far_end(listing: Listing, column: Column) -> bool:
    """Return whether a column that is headed just "airport" names the far end of each flight."""
    operations = listing.operations()
    ends = zip(operations, listing.texts("origin"), listing.texts("destination"), strict=True)
    far_ends = [origin if kind == "arrival" else destination for kind, origin, destination in ends]
    if 2 * far_ends.count("") < len(far_ends):
        return _goes_with(column.texts, far_ends)

    others = [other for other in listing.unused() if other is not column]
    if any(map(_names_one_airport, others)):
        return True
    # Home airports are few and have many flights each. Far ends are many and have few.
    airports = len(column.values)
    if airports * airports <= len(listing.rows):
        return False
    names = (other for other in others if other.looks_like(r"\D{4,}"))
    if any(
        _goes_with(column.texts, name.texts) and _goes_with(name.texts, column.texts)
        for name in names
    ):
        return True
    has_hub = max(Counter(column.texts).values()) > _HUB_SHARE * len(listing.rows)
    return airports > _MAX_HOME_AIRPORTS and not has_hub


def _names_one_airport(column: Column) -> bool:
    """Return whether a column gives the same airport for every flight."""
    is_code = column.looks_like(AIRPORT_CODE) and column.says(f"{PLACE_HEADINGS['airport']}|home")
    return is_code and len(column.values) == 1


def _goes_with(airports: Iterable[str], places: Iterable[str]) -> bool:
    """Return whether each airport nearly always stands beside the same place."""
    pairs = Counter(pair for pair in zip(airports, places, strict=True) if all(pair))
    if all(map(_are_like_codes, pairs)):
        agreeing = sum(count for (airport, place), count in pairs.items() if airport == place)
    else:
        # The commonest place of each airport comes last, and so stays in the dict.
        commonest = {airport: count for (airport, _), count in reversed(pairs.most_common())}
        agreeing = sum(commonest.values())
    return agreeing > _AGREEMENT * pairs.total()


def _are_like_codes(pair: tuple[str, str]) -> bool:
    """Return whether two cells are codes of one length, which are equal for the same airport."""
    airport, place = pair
    return len(airport) == len(place) <= len("ICAO") and (airport + place).isupper()
