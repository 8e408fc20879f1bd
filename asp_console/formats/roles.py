"""Holds the roles that the headings suggest against the cells, and finds more by the cells."""

import re
from collections import Counter
from functools import partial

from ..model.errors import InputError, quote
from .aircraft import wake_categories
from .categories import is_category_number, is_icao_category
from .columns import Listing, option_value, some_quoted
from .dates import day_in, is_day, is_moment
from .eta_column import (
    has_digits,
    likeliest,
    refuse_unused_times,
    settle_eta,
    unused_times,
    with_values,
)
from .headings import DATE_ROLES, PLACE_ROLES, PLACES, STATUS_ROLES, Sign, key, says, spellings
from .options import NONE, ListOptions
from .policy import Notices
from .words import (
    CANCELLED,
    CODE_SHARE,
    DIVERTED,
    FLIES,
    FLIGHT_NUMBER,
    flagged_operation,
    is_flag,
    meaning_of,
    operation_in,
)

# Gates, stands and counts look like this, and so by chance do some types.
_SHORT_CODE = re.compile(r"\D?\d{1,2}|\d+")
_MIDNIGHT = re.compile(r"[T ]00:00(:00(\.0+)?)?(Z|[+-][\d:]+)?$", re.IGNORECASE)
_ROUNDED = re.compile(r"\d([.,]\d+)?e\+\d+", re.IGNORECASE)
_MAX_RUNWAYS_SUGGESTED = 4
# The state of a place is no status.
_ELSEWHERE = "origin|dest|airport"
_PLAIN_REASONS = (CANCELLED, DIVERTED, CODE_SHARE)
# A column with more distinct values holds neither statuses nor operations.
_MAX_STATUSES, _MAX_WORDS = 300, 20
# Up to three words, and longer than any code.
_WORDS = re.compile(r"(?=.{5})[^\s\d]+( [^\s\d]+){0,2}|[^\x00-\x7f]+")


def find_by_cells(listing: Listing, options: ListOptions, notices: Notices) -> None:
    """Gives roles to columns whose cells leave no doubt. What --columns says stays."""
    if options.layout().positions or not options.policy.finds_roles_by_cells:
        return
    places, named = listing.places, listing.named
    for role in {"departure", "scheduled"} & places.keys() - named.keys():
        times = listing.sample(places[role])
        if not has_digits(times) or all(map(is_day, times)):
            del places[role]
    etas = listing.values(places["eta"]) if "eta" in places else []
    if etas and not has_digits(etas) and unused_times(listing):
        settle_eta(listing, notices)
    _settle_names(listing)
    if "id" in places and not _holds_ids(listing, places["id"]):
        del places["id"]
    if "flight" in places and all(map(str.isdecimal, listing.sample(places["flight"]))):
        listing.offer("carrier", _holds_airline_codes)
    typed = [places["type"]] if "type" in places and "type" not in named else []
    listing.offer("operation", _holds_operations, typed)
    if "category" not in places:
        listing.offer("type", _known_types)
    if named.get("status") != NONE:
        _find_statuses(listing)
    for role, words in PLACES.items():
        listing.offer(role, partial(_names_places, words))
    if places.keys().isdisjoint(PLACE_ROLES):
        listing.offer("other airport", _holds_airport_codes)
    listing.offer("main flight", _names_operators)
    if listing.is_open("main flight"):
        listing.offer("code shares", _lists_code_shares)
    if "eta" not in places and "departure" in places and "arrival" not in listing.operations():
        places["eta"] = places.pop("departure")
    if "eta" in places and any(not day_in(eta) for eta in listing.sample(places["eta"], 1)):
        _find_days(listing)


def _find_statuses(listing: Listing) -> None:
    """A status in numbers or times gives way to one in words."""
    places, glossary = listing.places, listing.glossary
    headed = places.get("status")
    texts = [] if headed is None else listing.values(headed)
    if "status" not in listing.named and all(glossary.peek(text)[:1].isdigit() for text in texts):
        places.pop("status", None)
    for role in STATUS_ROLES:
        listing.offer(role, _rows_left_out)
    listing.offer("status", _is_like_status)
    if headed is not None:
        places.setdefault("status", headed)


def _find_days(listing: Listing) -> None:
    """For clock times: their dates, and the scheduled times to which those belong."""
    places = listing.places
    if "day" not in places and "date" not in places:
        dates = [place for place in listing.unused() if _holds_days(listing, place)]
        headed = [place for place in dates if listing.says(place, Sign.DATE)]
        if (likely := likeliest(listing, headed, is_alone=len(dates) == 1)) is not None:
            listing.offer("date", lambda _, place: place == likely)
        else:
            listing.offer("other date", _holds_days)
    if "date" in places and not listing.says(places["eta"], Sign.PLANNED):
        planned = [place for place in unused_times(listing) if listing.says(place, Sign.PLANNED)]
        due = likeliest(listing, planned, is_alone=False)
        listing.offer("scheduled", lambda _, place: place == due)


def _settle_names(listing: Listing) -> None:
    places, headings = listing.places, listing.headings
    if "flight" in listing.named:
        return
    if "flight" in places:
        own, words = listing.column("flight").texts, spellings()["flight"]
        # A call sign is often unknown, where the flight's number is not.
        has_gaps = "" in own and listing.keys[places["flight"]] != "flight"
        for place in (n for n in listing.unused() if listing.keys[n] in words):
            names = listing.at(place).texts
            # Of 3283 and KL3283, the second is the name.
            pairs = (pair for pair in zip(names, own, strict=True) if any(pair))
            are_fuller = all(a.endswith(b) and a != b and b.isdecimal() for a, b in pairs)
            if (are_fuller and any(names)) or (has_gaps and all(map(FLIGHT_NUMBER.match, names))):
                places["flight"] = place
                return
    elif "type" in places and key(headings[places["type"]]) in ("plane", "aircraft"):
        # Numbered planes, each with a row of the matrix to itself.
        numbers = listing.values(places["type"])
        if len(numbers) == len(listing.rows) and all(map(is_category_number, numbers)):
            places["flight"] = places["type"]


def _holds_operations(listing: Listing, place: int) -> bool:
    """A and D may as well be terminals or categories, unless the heading says otherwise."""
    heading, values = listing.headings[place], listing.values(place)
    words = [
        flagged_operation(heading, listing.glossary.peek(text)) for text in values[:_MAX_WORDS]
    ]
    meant = set(map(operation_in, words))
    is_headed = len(meant) == 2 and says(heading, f"flight ?type|{Sign.MOVEMENT}")
    return None not in meant and (is_headed or any(len(text) > 1 for text in values))


def _holds_ids(listing: Listing, place: int) -> bool:
    """Not flight numbers, which come again each day, nor ids that a spreadsheet has rounded."""
    ids = listing.sample(place)
    are_numbers = listing.says(place, "flight") and all(map(FLIGHT_NUMBER.fullmatch, ids))
    are_names = listing.at(place).texts == listing.texts("flight")
    return not (are_numbers or are_names or any(map(_ROUNDED.fullmatch, ids)))


def _holds_airline_codes(listing: Listing, place: int) -> bool:
    codes = listing.sample(place) if listing.says(place, Sign.AIRLINE) else []
    return bool(codes) and all(re.fullmatch(r"(?!\d+$)[A-Z\d]{2,3}", code) for code in codes)


def _known_types(listing: Listing, place: int) -> int:
    """How many of the first cells name a type, if most do."""
    texts = list(map(listing.glossary.peek, listing.sample(place)))
    known = [text for text in texts if wake_categories(text)]
    is_telling = any(
        not _SHORT_CODE.fullmatch(text) and wake_categories(text)["icao"] != "L" for text in known
    )
    is_headed = listing.says(place, "aircraft|type|equip|model")
    return len(known) if 2 * len(known) > len(texts) and (is_telling or is_headed) else 0


def _rows_left_out(listing: Listing, place: int) -> int:
    """How many flights do not land by this column, beyond those that the statuses name already."""
    values, glossary = listing.values(place), listing.glossary
    if listing.says(place, Sign.STATUS):
        values = [] if listing.says(place, _ELSEWHERE) else values
        gone = {text for text in values if glossary.status(text) not in (None, FLIES)}
    else:
        # An airline's code may be CX and an airport's DIV, so here only words count.
        values = values if len(values) <= _MAX_STATUSES else []
        words = (text for text in values if _WORDS.fullmatch(glossary.peek(text)))
        gone = {text for text in words if meaning_of(glossary.peek(text)) in _PLAIN_REASONS}
    if not gone:
        return 0
    rows = zip(listing.at(place).texts, *map(listing.texts, STATUS_ROLES), strict=True)
    return sum(
        count
        for (_, *known), count in Counter(row for row in rows if row[0] in gone).items()
        if all(glossary.status(each) in (None, FLIES) for each in known)
    )


def _is_like_status(listing: Listing, place: int) -> int:
    """2 if some of its words are understood, 1 if it has words at least."""
    if not listing.says(place, Sign.STATUS) or listing.says(place, _ELSEWHERE):
        return 0
    values = listing.values(place)
    if any(map(listing.glossary.status, values)):
        return 2
    return listing.says(place, "status") and any(x.isalpha() and not is_flag(x) for x in values)


def _names_places(words: str, listing: Listing, place: int) -> bool:
    others = f"time|date|term|gate|stand|bag|countr|{Sign.QUANTITY}"
    is_headed = listing.says(place, words) and not listing.says(place, others)
    return is_headed and any(text[0].isalpha() for text in listing.sample(place, 1))


def _holds_airport_codes(listing: Listing, place: int) -> bool:
    codes = listing.sample(place)
    are_codes = len(set(codes)) > 1 and all(re.fullmatch("[A-Z]{3,4}", code) for code in codes)
    return are_codes and not listing.says(place, f"{Sign.AIRLINE}|{Sign.STATUS}")


def _names_operators(listing: Listing, place: int) -> bool:
    """By its heading, or because each cell names a flight of the list with the same eta."""
    names = listing.sample(place)
    if not names or not all(map(FLIGHT_NUMBER.fullmatch, names)):
        return False
    if listing.says(place, Sign.OPERATOR):
        return True
    own, etas, named = listing.texts("flight"), listing.texts("eta"), listing.at(place).texts
    meant = {pair for pair in zip(named, etas, strict=True) if pair[0]}
    rows = zip(own, etas, named, strict=True)
    operators = {(name, eta) for name, eta, main in rows if main in ("", name)}
    return all(etas) and named != own and meant <= operators


def _lists_code_shares(listing: Listing, place: int) -> bool:
    cells = listing.sample(place) if listing.says(place, Sign.CODE_SHARE) else []
    return bool(cells) and "flight" in listing.places and all(map(FLIGHT_NUMBER.search, cells))


def _holds_days(listing: Listing, place: int) -> bool:
    """Several dates, and not those on which the list was downloaded."""
    days = listing.values(place)
    are_days = all(is_day(_MIDNIGHT.sub("", text)) for text in days)
    return len(days) > 1 and are_days and not listing.says(place, Sign.DOWNLOAD)


def settle_places(listing: Listing, options: ListOptions, notices: Notices) -> None:
    places, (named, positions) = listing.places, options.layout()
    if not options.policy.holds_headings_against_cells:
        return
    if "runway" in places and not options.named_runways:
        column = listing.at(places.pop("runway"))
        names = sorted({name for text in column.filled() for name in re.split(r"[\s/,]+", text)})
        if names:
            notices.recent(
                f"Column {quote(column.heading)} is not used. To keep flights to their runways, "
                f"name the runways, as in --runways {','.join(names[:_MAX_RUNWAYS_SUGGESTED])}."
            )

    def is_operation(text: str) -> bool:
        return bool(operation_in(text, options.policy.edition))

    is_guessed = "operation" in places and "operation" not in named and not positions
    if is_guessed and not any(map(is_operation, listing.texts("operation"))):
        del places["operation"]
    if "type" in places and "category" in places and "operation" not in places:
        types = listing.at(places["type"])
        if any(types.texts) and all(map(is_operation, types.filled())):
            del places["type"]
            notices.former(
                f"If column {quote(types.heading)} tells arrivals from departures, add --columns "
                f"{option_value('operation', types.heading)}."
            )
    if "eta" in places:
        settle_eta(listing, notices)
    refuse_unused_times(listing, options)
    if not places:
        raise InputError(
            f"None of the headings {some_quoted(list(filter(None, listing.headings)))} is known. "
            "Name them, as in --columns flight=HEADING,type=HEADING. If the list has no header, "
            "name its columns in order, as in --columns flight,type,-,eta."
        )
    if "category" not in places and "type" not in places and options.unknown is None:
        raise _no_category(listing)
    if "eta" in places and is_moment(eta := listing.texts("eta")[0]) and day_in(eta):
        drop_dates(places)


def drop_dates(places: dict[str, int]) -> None:
    """For times that have dates of their own, or need none."""
    for role in DATE_ROLES:
        places.pop(role, None)


def _no_category(listing: Listing) -> InputError:
    def holds_types(place: int) -> bool:
        texts = set(listing.sample(place))
        known = [text for text in texts if wake_categories(text) or is_icao_category(text)]
        return 2 * len(known) > len(texts) and not listing.says(place, "gate|stand")

    likely = list(filter(holds_types, listing.unused()))
    found = f" They may be in {with_values(listing, likely)}." if likely else ""
    return InputError(
        f"The list has no column 'category' or 'type'.{found} Name one, as in --columns "
        "type=HEADING, or add --unknown M to count every flight as M."
    )
