"""Holds the roles that the headings suggest against the cells, and finds more by the cells."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from ..model.errors import InputError, counted, quote
from .aircraft import wake_categories
from .categories import is_category_number, is_icao_category
from .columns import Listing, option_value, some_quoted
from .dates import day_in, is_day, is_moment
from .headings import DATE_ROLES, PLACE_ROLES, PLACES, Sign, key, says, spellings
from .options import NONE, ListOptions
from .policy import Edition, Notices
from .scales import CLOCK_LIKE, UNIX_LIKE, is_duration
from .words import CANCELLED, DIVERTED, FLIES, meaning_of, operation_in

FLIGHT_NUMBER = re.compile(r"([A-Z]{2,3}|[A-Z]\d|\d[A-Z]) ?\d{1,4}[A-Z]{0,2}", re.IGNORECASE)

_DIGIT = re.compile(r"\d")
# Gates, stands and counts look like this, and so by chance do some types.
_SHORT_CODE = re.compile(r"\D?\d{1,2}|\d+")
_MAX_RUNWAYS_SUGGESTED, _MAX_CANDIDATES = 4, 12
_MAX_STATUSES = 300
# Up to three words, and longer than any code.
_WORDS = re.compile(r"(?=.{5})[^\s\d]+( [^\s\d]+){0,2}|[^\x00-\x7f]+")


def find_by_cells(listing: Listing, options: ListOptions) -> None:
    """Gives roles to columns whose cells leave no doubt. What --columns says stays."""
    places, (named, positions) = listing.places, options.layout()
    if positions or not options.policy.finds_roles_by_cells:
        return

    def offer(role: str, fits: Callable[[int], int], among: Sequence[int] = ()) -> None:
        """Takes the column that fits best, if the role is open."""
        if role not in places and named.get(role.removeprefix("other "), role) != NONE:
            free = [place for place in listing.unused() if place not in places.values()]
            fitting = list(filter(fits, [*among, *free]))
            if fitting:
                best = max(fitting, key=lambda place: (fits(place), len(listing.values(place))))
                listing.assign(role, best)

    for role in {"departure", "scheduled"} & places.keys() - named.keys():
        if not any(map(_DIGIT.search, listing.sample(places[role]))):
            del places[role]
    _settle_names(listing, named)
    typed = [places["type"]] if "type" in places and "type" not in named else []
    offer("operation", lambda n: _holds_operations(listing, n), typed)
    if "category" not in places:
        offer("type", lambda n: _known_types(listing, n))
    offer("other status" if "status" in places else "status", lambda n: _is_status(listing, n))
    for role, words in PLACES.items():
        offer(role, partial(_names_places, listing, words))
    if places.keys().isdisjoint(PLACE_ROLES):
        offer("other airport", lambda n: _holds_airport_codes(listing, n))
    offer("main flight", lambda n: _names_operators(listing, n))
    if "eta" not in places and "departure" in places and "arrival" not in listing.operations():
        places["eta"] = places.pop("departure")
    etas = listing.values(places["eta"])[:1] if "eta" in places else []
    if etas and not day_in(etas[0]) and "day" not in places and "date" not in places:
        dates = [place for place in listing.unused() if _holds_days(listing, place)]
        headed = [place for place in dates if listing.says(place, Sign.DATE)]
        if (likely := _likeliest(listing, headed, is_alone=len(dates) == 1)) is not None:
            offer("date", lambda place: place == likely)
        else:
            offer("other date", lambda place: place in dates)


def _settle_names(listing: Listing, named: dict[str, str]) -> None:
    places, headings = listing.places, listing.headings
    if "flight" in named:
        return
    if "flight" in places:
        # Of 3283 and KL3283, the second is the name.
        numbers, words = listing.sample(places["flight"]), spellings()["flight"]
        for place in listing.unused() if all(map(str.isdecimal, numbers)) else ():
            names = listing.sample(place) if key(headings[place]) in words else []
            are_fuller = (a.endswith(b) and a != b for a, b in zip(names, numbers, strict=False))
            if names and all(are_fuller):
                places["flight"] = place
                return
    elif "type" in places and key(headings[places["type"]]) in ("plane", "aircraft"):
        # Numbered planes, each with a row of the matrix to itself.
        numbers = listing.values(places["type"])
        if len(numbers) == len(listing.rows) and all(map(is_category_number, numbers)):
            places["flight"] = places["type"]


def _holds_operations(listing: Listing, place: int) -> bool:
    """A and D alone may as well be terminals or categories."""
    words = listing.values(place)
    are_known = all(operation_in(listing.glossary.peek(word)) for word in words)
    return are_known and any(len(word) > 1 for word in words)


def _known_types(listing: Listing, place: int) -> int:
    """How many of the first cells name a type, if most do."""
    texts = list(map(listing.glossary.peek, listing.sample(place)))
    known = [text for text in texts if wake_categories(text)]
    is_telling = any(
        not _SHORT_CODE.fullmatch(text) and wake_categories(text)["icao"] != "L" for text in known
    )
    is_headed = listing.says(place, "aircraft|type|equip|model")
    return len(known) if 2 * len(known) > len(texts) and (is_telling or is_headed) else 0


def _is_status(listing: Listing, place: int) -> bool:
    """Whether some flight does not land by it, or else it is headed and worded as a status."""
    values, is_headed = listing.values(place), listing.says(place, Sign.STATUS)
    if not is_headed:
        # An airline's code may be CX and an airport's DIV, so here only words count.
        texts = map(listing.glossary.peek, values if len(values) <= _MAX_STATUSES else ())
        return any(meaning_of(x) in (CANCELLED, DIVERTED) for x in filter(_WORDS.fullmatch, texts))
    idle = {None, FLIES} if "status" in listing.places else {None}
    has_news = not idle.issuperset(map(listing.glossary.status, values))
    return has_news and not listing.says(place, "origin|dest|airport")


def _names_places(listing: Listing, words: str, place: int) -> bool:
    heading = listing.headings[place]
    is_headed = says(heading, words) and not says(heading, f"time|date|{Sign.QUANTITY}|term")
    return is_headed and any(text[0].isalpha() for text in listing.sample(place, 1))


def _holds_airport_codes(listing: Listing, place: int) -> bool:
    codes = listing.sample(place)
    are_codes = len(set(codes)) > 1 and all(re.fullmatch("[A-Z]{3,4}", code) for code in codes)
    return are_codes and not listing.says(place, "air ?line|carrier|oper|prefix")


def _names_operators(listing: Listing, place: int) -> bool:
    """By its heading, or because each cell names a flight of the list with the same eta."""
    names = listing.sample(place)
    if not names or not all(map(FLIGHT_NUMBER.fullmatch, names)):
        return False
    if listing.says(place, Sign.OPERATOR):
        return True
    own, etas, named = listing.texts("flight"), listing.texts("eta"), listing.at(place).texts
    meant = {pair for pair in zip(named, etas, strict=True) if pair[0]}
    return all(etas) and named != own and meant <= set(zip(own, etas, strict=True))


def _holds_days(listing: Listing, place: int) -> bool:
    """Several dates, and not those on which the list was downloaded."""
    days = listing.values(place)
    return len(days) > 1 and all(map(is_day, days)) and not listing.says(place, Sign.DOWNLOAD)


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
        return bool(operation_in(text, options.policy.vocabulary))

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
        _settle_eta(listing, may_change="eta" not in named, notices=notices)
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
        return 2 * len(known) > len(texts)

    likely = list(filter(holds_types, listing.unused()))
    found = f" They may be in {with_values(listing, likely)}." if likely else ""
    return InputError(
        f"The list has no column 'category' or 'type'.{found} Name one, as in --columns "
        "type=HEADING, or add --unknown M to count every flight as M."
    )


def _settle_eta(listing: Listing, may_change: bool, notices: Notices) -> None:
    """A column with gaps, such as a board's estimates, gives way to a complete one.

    So does one without digits, as "arrival" is where it names the airport.
    """
    places, headings = listing.places, listing.headings

    def is_complete(place: int) -> bool:
        texts = listing.etas_at(place).texts
        return all(texts) and any(map(_DIGIT.search, texts))

    if is_complete(places["eta"]):
        return
    column = listing.etas_at(places["eta"])
    free = {*listing.unused(), places.get("scheduled")}
    keys = [each if place in free else "" for place, each in enumerate(listing.keys)]
    others = [keys.index(word) for word in spellings(notices.edition)["eta"] if word in keys]
    complete = next(filter(is_complete, others), None)
    if complete is not None and may_change:
        empty = column.texts.count("")
        gaps = counted(empty, "empty cell") if empty else "no times"
        notices.recent(
            f"Column {quote(column.heading)} has {gaps}, so {quote(headings[complete])} gives "
            "the eta of every flight."
        )
        listing.assign("eta", complete)
    elif all(column.texts):
        cause = (
            f"{quote(column.texts[0])} is not a time. Name the times with --columns eta=HEADING."
        )
        raise column.error(0, cause)
    elif any(column.texts):
        full = list(filter(is_complete, unused_times(listing)))
        other = f" Or take another column with --columns eta=HEADING: {with_values(listing, full)}."
        raise column.error(
            column.texts.index(""),
            "The cell is empty. Give an eta for every flight, or leave out the rows without one: "
            f"--where {option_value(column.heading, '', '!=')}{other if full else ''}",
        )
    elif "earliest" in places:
        places["eta"] = places.pop("earliest")
    else:
        del places["eta"]
        notices.recent(f"Column {quote(column.heading)} is empty, so no flight has an eta.")


def refuse_unused_times(listing: Listing, options: ListOptions) -> None:
    named, positions = options.layout()
    if "eta" in listing.places or named.get("eta") == NONE or positions:
        return
    if options.policy.vocabulary is Edition.FIRST or not (candidates := unused_times(listing)):
        return
    likely = likeliest_time(listing, candidates)
    if likely is not None:
        choice = f"Choose, as in {listing.remedy('eta', likely)}"
    elif not options.operation and all(listing.says(place, Sign.DEPARTURE) for place in candidates):
        choice = "If the flights take off here, add --operation departure"
    else:
        choice = "Name the time at which each flight is due here with --columns eta=HEADING"
    raise InputError(
        f"The list has no column 'eta', but there are times in {with_values(listing, candidates)}. "
        f"{choice}, or say --columns eta=- if all flights wait from the start."
    )


def with_values(listing: Listing, places: Sequence[int]) -> str:
    values = {n: quote(listing.sample(n, 1)[0]).strip("'") for n in places[:_MAX_CANDIDATES]}
    return ", ".join(f"{quote(listing.title(place))} ({value})" for place, value in values.items())


def unused_times(listing: Listing) -> list[int]:
    spare = [listing.places[role] for role in ("departure", "scheduled") if role in listing.places]
    return [place for place in sorted(listing.unused() + spare) if _holds_times(listing, place)]


def _holds_times(listing: Listing, place: int) -> bool:
    heading, texts = listing.headings[place], listing.sample(place)
    if 2 * sum(is_moment(text) or is_duration(text) for text in texts) > len(texts):
        return True
    are_numbers = texts and all(re.fullmatch(r"\d+([.,]\d+)?", text) for text in texts)
    if not are_numbers or says(heading, Sign.QUANTITY):
        return False
    # Three digits, as in 855, are more often a count or a flight's number.
    are_clock_like = all(CLOCK_LIKE.fullmatch(text) and len(text) > 3 for text in texts)
    return says(heading, Sign.TIME) or are_clock_like or all(map(UNIX_LIKE.fullmatch, texts))


def likeliest_time(listing: Listing, candidates: Sequence[int]) -> int | None:
    """The column with the flights' times here, if headings and values decide it."""
    heading, first = listing.headings[candidates[0]], listing.sample(candidates[0], 1)[0]
    is_time = says(heading, Sign.TIME) or not first.isdecimal() or bool(UNIX_LIKE.fullmatch(first))
    return _likeliest(listing, candidates, is_alone=len(candidates) == 1 and is_time)


def _likeliest(listing: Listing, candidates: Sequence[int], is_alone: bool) -> int | None:
    here, far = (
        (Sign.ARRIVAL, Sign.DEPARTURE)
        if "arrival" in listing.operations()
        else (Sign.DEPARTURE, Sign.ARRIVAL)
    )
    signs = {
        place: (says(heading, here), says(heading, Sign.PLANNED))
        for place in candidates
        if not says(heading := listing.headings[place], f"{far}|{Sign.DOWNLOAD}|durat|elapsed")
    }
    best = [place for place in signs if signs[place] == max(signs.values())]
    return best[0] if len(best) == 1 and (is_alone or any(signs[best[0]])) else None
