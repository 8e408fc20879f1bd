"""Which column plays which role: by --columns, by the headings, and then by the cells."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial

from ...common.errors import InputError, counted, quote
from .aircraft_types import wake_categories
from .categories import is_category_number, is_icao_category
from .columns import Column, Listing
from .dates import day_in, is_day, is_moment
from .headings import DATE_ROLES, PLACE_ROLES, STATUS_ROLES, Sign, added_places, spellings
from .list_options import NONE
from .time_scales import CLOCK_LIKE, UNIX_LIKE, is_duration
from .vocabulary import FLAGS, FLIGHT_NUMBER, Status, flagged_operation, operation_in, status_in

# Twins are a fault only where the wrong one would change the schedule.
_ESSENTIAL = ("flight", "category", "type", "eta", "earliest", "latest", "passengers", "date")
# What happened to a flight. Only a schedule that is to be measured has a use for it.
_OUTCOMES = ("landing", "landed-on")
_TARGETS = ("eta", "target", "targettime", "targetlanding", "targetlandingtime")
_AIRPORT = r"airport|apt|a[eé]r[oó](drom|port|puerto)|flughafen"
_PLACES = {
    "destination": rf"dest|ziel|(arr|land)\w* ({_AIRPORT}|iata|icao|station)",
    "origin": rf"orig|dep\w* ({_AIRPORT}|iata|icao|station)",
    "airport": rf"^(?!.*\b(dest|orig|arr|dep)).*\b({_AIRPORT})",
    "registration": "regist|tail",
}
# Gates, stands and counts look like this, and so by chance do some types.
_SHORT_CODE = re.compile(r"\D?\d{1,2}|\d+")
_MIDNIGHT = re.compile(r"[T ]00:00(:00(\.0+)?)?(Z|[+-][\d:]+)?$", re.IGNORECASE)
_ROUNDED = re.compile(r"\d([.,]\d+)?e\+\d+", re.IGNORECASE)
# The state of a place is no status.
_ELSEWHERE = "origin|dest|airport"
_PLAIN_REASONS = (Status.CANCELLED, Status.DIVERTED, Status.CODE_SHARE)
# A column with more distinct values holds neither statuses nor operations.
_MAX_STATUSES, _MAX_WORDS = 300, 20
# Up to three words, and longer than any code.
_WORDS = re.compile(r"(?=.{5})[^\s\d]+( [^\s\d]+){0,2}|[^\x00-\x7f]+")
_MAX_RUNWAYS_SUGGESTED, _MAX_COLUMNS_SUGGESTED, _MAX_UNKNOWN_HEADINGS = 4, 12, 8


def find_by_headings(listing: Listing) -> None:
    """As --columns says, or else as the headings do. This needs no rows."""
    roles, named, columns = listing.roles, listing.named, listing.columns
    reads_landings = listing.options.reads_landings
    added = added_places([each.heading for each in columns]) if reads_landings else {}
    chosen = {r: listing.find(name, "--columns") for r, name in named.items() if name != NONE}
    chosen |= {r: each for r, each in zip(listing.positions, columns, strict=False) if r != NONE}
    roles |= {r: columns[added[r]] for r in _OUTCOMES if r in added and r not in named} | chosen
    free: dict[str, list[Column]] = {}
    for column in () if listing.positions else columns:
        if column not in chosen.values() and column.place not in added.values():
            free.setdefault(column.key, []).append(column)
    wanted = _wanted(listing, set(free))
    outcomes = {role: wanted.pop(role) for role in _OUTCOMES}
    for role, words in (outcomes | wanted if reads_landings and not added else wanted).items():
        if role not in named and (twins := next(filter(None, map(free.get, words)), None)):
            if len(twins) > 1 and role in _ESSENTIAL:
                first, second, *_ = twins
                raise InputError(
                    f"Columns {quote(first.heading)} and {quote(second.heading)} are both {role}. "
                    f"Choose one by its number, as in --columns {role}={first.place + 1}."
                )
            roles[role] = twins.pop(0)
    if "earliest" in roles and "eta" not in roles:
        roles["eta"] = roles.pop("earliest")
    if "month" not in roles or "day" not in roles or "date" in roles:
        listing.drop("year", "month", "day")


def _wanted(listing: Listing, keys: set[str]) -> dict[str, list[str]]:
    """The spellings, where the meaning of a heading depends on its neighbours."""
    wanted, named = spellings(listing.edition), listing.named

    def has(role: str) -> bool:
        return named.get(role, NONE) != NONE or not keys.isdisjoint(wanted[role])

    if has("earliest"):
        if "eta" in named or not keys.isdisjoint(_TARGETS):
            wanted["eta"] = list(_TARGETS)
        elif "earliest" not in named:
            wanted["earliest"] = []  # Alone, it is the eta.
            wanted["eta"].append("earliestarrival")
    if has("month"):
        wanted["date"].remove("day")
    if has("category") or "type" in named or not (keys - {"aircraft"}).isdisjoint(wanted["type"]):
        wanted["flight"].insert(wanted["flight"].index("id") + 1, "aircraft")
    return wanted


def find_by_cells(listing: Listing) -> None:
    """Gives roles to columns whose cells leave no doubt. What --columns says stays."""
    roles, named = listing.roles, listing.named
    if listing.positions or not listing.policy.finds_roles_by_cells:
        return
    for role in {"departure", "scheduled"} & roles.keys() - named.keys():
        if not _has_digits(times := roles[role].sample) or all(map(is_day, times)):
            del roles[role]
    etas = roles["eta"].values if "eta" in roles else []
    if etas and not _has_digits(etas) and unused_times(listing):
        _settle_eta(listing)
    if "flight" not in named:
        _settle_names(listing)
    if "id" in roles and not _holds_ids(listing, roles["id"]):
        del roles["id"]
    if "flight" in roles and all(map(str.isdecimal, roles["flight"].sample)):
        listing.offer("carrier", _holds_airline_codes)
    typed = [] if "type" in named else listing.having("type")
    listing.offer("operation", partial(_holds_operations, listing), typed)
    if "category" not in roles:
        listing.offer("type", partial(_known_types, listing))
    if named.get("status") != NONE:
        _find_statuses(listing)
    for role, words in _PLACES.items():
        listing.offer(role, partial(_names_places, words))
    if not listing.has(*PLACE_ROLES):
        listing.offer("other airport", _holds_airport_codes)
    listing.offer("main flight", partial(_names_operators, listing))
    if listing.is_open("main flight") and "flight" in roles:
        listing.offer("code shares", _lists_code_shares)
    if "eta" not in roles and "departure" in roles and "arrival" not in listing.operations():
        roles["eta"] = roles.pop("departure")
    if "eta" in roles and not all(map(day_in, roles["eta"].sample[:1])):
        _find_days(listing)


def _has_digits(texts: Sequence[str]) -> bool:
    return any(re.search(r"\d", text) for text in texts)


def _settle_names(listing: Listing) -> None:
    roles = listing.roles
    if "flight" in roles:
        own, words = roles["flight"].written, spellings()["flight"]
        # A call sign is often unknown, where the flight's number is not.
        has_gaps = "" in own and roles["flight"].key != "flight"
        for column in (each for each in listing.unused() if each.key in words):
            names = column.texts
            # Of 3283 and KL3283, the second is the name.
            pairs = (pair for pair in zip(names, own, strict=True) if any(pair))
            are_fuller = all(a.endswith(b) and a != b and b.isdecimal() for a, b in pairs)
            if (are_fuller and any(names)) or (has_gaps and all(map(FLIGHT_NUMBER.match, names))):
                roles["flight"] = column
                return
    elif "type" in roles and roles["type"].key in ("plane", "aircraft"):
        # Numbered planes, each with a row of the matrix to itself.
        numbers = roles["type"].values
        if len(numbers) == len(listing.rows) and all(map(is_category_number, numbers)):
            roles["flight"] = roles["type"]


def _holds_ids(listing: Listing, column: Column) -> bool:
    """Not flight numbers, which come again each day, nor ids that a spreadsheet has rounded."""
    are_numbers = column.says("flight") and all(map(FLIGHT_NUMBER.fullmatch, column.sample))
    are_names = column.texts == listing.texts("flight")
    return not (are_numbers or are_names or any(map(_ROUNDED.fullmatch, column.sample)))


def _holds_airline_codes(column: Column) -> bool:
    return column.says(Sign.AIRLINE) and column.looks_like(r"(?!\d+$)[A-Z\d]{2,3}")


def _holds_operations(listing: Listing, column: Column) -> bool:
    """A and D may as well be terminals or categories, unless the heading says otherwise."""
    spelled = partial(flagged_operation, column.heading)
    words = map(listing.glossary.peek, column.values[:_MAX_WORDS])
    meant = {operation_in(spelled(word)) for word in words}
    is_headed = len(meant) == 2 and column.says(f"flight ?type|{Sign.MOVEMENT}")
    return None not in meant and (is_headed or any(len(spelled(x)) > 1 for x in column.values))


def _known_types(listing: Listing, column: Column) -> int:
    """How many of the first cells name a type, if most do."""
    known = list(filter(wake_categories, map(listing.glossary.peek, column.sample)))
    is_telling = column.says("aircraft|type|equip|model") or any(
        not _SHORT_CODE.fullmatch(text) and wake_categories(text)["icao"] != "L" for text in known
    )
    return len(known) if 2 * len(known) > len(column.sample) and is_telling else 0


def _find_statuses(listing: Listing) -> None:
    """A status in numbers or times gives way to one in words."""
    headed = listing.roles.get("status")
    texts = map(listing.glossary.peek, headed.values if headed else ())
    if "status" not in listing.named and all(text[:1].isdigit() for text in texts):
        listing.drop("status")
    for role in STATUS_ROLES:
        listing.offer(role, partial(_rows_left_out, listing))
    listing.offer("status", partial(_is_like_status, listing))
    if headed:
        listing.roles.setdefault("status", headed)


def _rows_left_out(listing: Listing, column: Column) -> int:
    """How many flights do not land by this column, beyond those that the statuses name already."""
    values, glossary = column.values, listing.glossary
    if column.says(Sign.STATUS):
        gone = set() if column.says(_ELSEWHERE) else set(filter(glossary.rules_out, values))
    else:
        # An airline's code may be CX and an airport's DIV, so here only words count.
        values = values if len(values) <= _MAX_STATUSES else []
        words = (text for text in values if _WORDS.fullmatch(glossary.peek(text)))
        gone = {text for text in words if status_in(glossary.peek(text)) in _PLAIN_REASONS}
    if not gone:
        return 0
    rows = zip(column.texts, *map(listing.texts, STATUS_ROLES), strict=True)
    counts = Counter(row[1:] for row in rows if row[0] in gone)
    return sum(count for known, count in counts.items() if not any(map(glossary.rules_out, known)))


def _is_like_status(listing: Listing, column: Column) -> int:
    """2 if some of its words are understood, 1 if it has words at least."""
    if not column.says(Sign.STATUS) or column.says(_ELSEWHERE):
        return 0
    if any(map(listing.glossary.status, column.values)):
        return 2
    has_words = any(text.isalpha() and text.lower() not in FLAGS for text in column.values)
    return column.says("status") and has_words


def _names_places(words: str, column: Column) -> bool:
    others = f"time|date|term|gate|stand|bag|countr|{Sign.QUANTITY}"
    is_headed = column.says(words) and not column.says(others)
    return is_headed and any(text[0].isalpha() for text in column.sample[:1])


def _holds_airport_codes(column: Column) -> bool:
    are_codes = len(set(column.sample)) > 1 and column.looks_like("[A-Z]{3,4}")
    return are_codes and not column.says(f"{Sign.AIRLINE}|{Sign.STATUS}")


def _names_operators(listing: Listing, column: Column) -> bool:
    """By its heading, or because each cell names a flight of the list with the same eta."""
    if not column.looks_like(FLIGHT_NUMBER):
        return False
    if column.says(Sign.OPERATOR):
        return True
    own, etas = listing.texts("flight"), listing.texts("eta")
    rows = list(zip(own, etas, column.texts, strict=True))
    meant = {(main, eta) for _, eta, main in rows if main}
    operators = {(name, eta) for name, eta, main in rows if main in ("", name)}
    return all(etas) and column.texts != own and meant <= operators


def _lists_code_shares(column: Column) -> bool:
    cells = column.sample if column.says(Sign.CODE_SHARE) else []
    return bool(cells) and all(map(FLIGHT_NUMBER.search, cells))


def _find_days(listing: Listing) -> None:
    """For clock times: their dates, and the scheduled times to which those belong."""
    if not listing.has("day", "date"):
        dates = list(filter(_holds_days, listing.unused()))
        headed = [column for column in dates if column.says(Sign.DATE)]
        if likely := _likeliest(listing, headed, is_alone=len(dates) == 1):
            listing.offer("date", lambda column: column is likely)
        else:
            listing.offer("other date", _holds_days)
    if listing.has("date") and not listing.roles["eta"].says(Sign.PLANNED):
        planned = [column for column in unused_times(listing) if column.says(Sign.PLANNED)]
        due = _likeliest(listing, planned, is_alone=False)
        listing.offer("scheduled", lambda column: column is due)


def _holds_days(column: Column) -> bool:
    """Several dates, and not those on which the list was downloaded."""
    are_days = all(is_day(_MIDNIGHT.sub("", text)) for text in column.values)
    return len(column.values) > 1 and are_days and not column.says(Sign.DOWNLOAD)


def settle_roles(listing: Listing) -> None:
    """Once the flights are known: drops the roles that their cells belie, and misses the vital."""
    roles = listing.roles
    if not listing.policy.holds_headings_against_cells:
        if any(etas := listing.texts("eta")) and "" in etas:
            _settle_eta(listing)
        return
    if not listing.options.named_runways and (runways := roles.pop("runway", None)):
        names = sorted({name for text in runways.filled() for name in re.split(r"[\s/,]+", text)})
        if names:
            listing.notify(
                f"Column {quote(runways.heading)} is not used. To keep flights to their runways, "
                f"name the runways, as in --runways {','.join(names[:_MAX_RUNWAYS_SUGGESTED])}."
            )
    operation = partial(operation_in, edition=listing.edition)
    is_guessed = "operation" in roles and "operation" not in listing.named and not listing.positions
    if is_guessed and not any(map(operation, listing.texts("operation"))):
        del roles["operation"]
    types = roles.get("type") if "category" in roles and "operation" not in roles else None
    if types and any(types.texts) and all(map(operation, types.filled())):
        del roles["type"]
    if "eta" in roles:
        _settle_eta(listing)
    refuse_unused_times(listing)
    if not roles:
        raise InputError(
            f"None of the headings {listing.quoted_headings(_MAX_UNKNOWN_HEADINGS)} is known. "
            "Name them, as in --columns flight=HEADING,type=HEADING. If the list has no header, "
            "name its columns in order, as in --columns flight,type,-,eta."
        )
    if not listing.has("category", "type") and listing.options.unknown is None:
        likely = with_values(list(filter(_may_hold_types, listing.unused())))
        found = f" They may be in {likely}." if likely else ""
        raise InputError(
            f"The list has no column 'category' or 'type'.{found} Name one, as in --columns "
            "type=HEADING, or add --unknown M to count every flight as M."
        )
    if is_moment(eta := listing.texts("eta")[0]) and day_in(eta):
        listing.drop(*DATE_ROLES)


def _may_hold_types(column: Column) -> bool:
    texts = set(column.sample)
    known = [text for text in texts if wake_categories(text) or is_icao_category(text)]
    return 2 * len(known) > len(texts) and not column.says("gate|stand")


def _settle_eta(listing: Listing) -> None:
    """A column with gaps, such as a board's estimates, gives way to a complete one.

    So does one without digits, as "arrival" is where it names the airport.
    """

    def is_complete(column: Column) -> bool:
        return all(texts := listing.etas_in(column)) and _has_digits(texts)

    roles, column = listing.roles, listing.column("eta")
    if is_complete(roles["eta"]):
        return
    spare = {each.key: each for each in reversed(_spare(listing, "scheduled"))}
    others = filter(None, map(spare.get, spellings(listing.edition)["eta"]))
    heading, empty = quote(column.heading), column.texts.count("")
    if "eta" not in listing.named and (complete := next(filter(is_complete, others), None)):
        listing.notify(
            f"Column {heading} has {counted(empty, 'empty cell') if empty else 'no times'}, so "
            f"{quote(complete.heading)} gives the eta of every flight."
        )
        listing.assign("eta", complete)
    elif not empty:
        remedy = "Name the times with --columns eta=HEADING."
        raise column.error(0, f"{quote(column.texts[0])} is not a time. {remedy}")
    elif any(column.texts):
        full = with_values(list(filter(is_complete, unused_times(listing))))
        other = f" Or take another column with --columns eta=HEADING: {full}." if full else ""
        raise column.error(
            column.texts.index(""),
            "The cell is empty. Give an eta for every flight, or leave out the rows without one: "
            f"{column.where('', '!=')}{other}",
        )
    elif "earliest" in roles:
        roles["eta"] = roles.pop("earliest")
    else:
        del roles["eta"]
        listing.notify(f"Column {heading} is empty, so no flight has an eta.")


def refuse_unused_times(listing: Listing) -> None:
    may_have_eta = listing.is_open("eta") and not listing.positions
    if not (may_have_eta and listing.policy.refuses_unused_times):
        return
    if not (times := unused_times(listing)):
        return
    if likely := likeliest_time(listing, times):
        choice = f"Choose, as in {likely.named_as('eta')}"
    elif not listing.options.operation and all(each.says(Sign.DEPARTURE) for each in times):
        choice = "If the flights take off here, add --operation departure"
    else:
        choice = "Name the time at which each flight is due here with --columns eta=HEADING"
    raise InputError(
        f"The list has no column 'eta', but there are times in {with_values(times)}. "
        f"{choice}, or say --columns eta=- if all flights wait from the start."
    )


def with_values(columns: Sequence[Column]) -> str:
    values = {each: quote(each.sample[0]).strip("'") for each in columns[:_MAX_COLUMNS_SUGGESTED]}
    return ", ".join(f"{quote(column.title)} ({value})" for column, value in values.items())


def _spare(listing: Listing, *roles: str) -> list[Column]:
    """The unused columns and those of these roles, from left to right."""
    return sorted(listing.unused() + listing.having(*roles), key=lambda column: column.place)


def unused_times(listing: Listing) -> list[Column]:
    return list(filter(_holds_times, _spare(listing, "departure", "scheduled")))


def _holds_times(column: Column) -> bool:
    if 2 * sum(is_moment(text) or is_duration(text) for text in column.sample) > len(column.sample):
        return True
    if not column.looks_like(r"\d+([.,]\d+)?") or column.says(Sign.QUANTITY):
        return False
    # Three digits, as in 855, are more often a count or a flight's number.
    are_clock_like = column.looks_like(CLOCK_LIKE) and column.looks_like(".{4,}")
    return column.says(Sign.TIME) or are_clock_like or column.looks_like(UNIX_LIKE)


def likeliest_time(listing: Listing, columns: Sequence[Column]) -> Column | None:
    """The column with the flights' times here, if headings and values decide it."""
    first = columns[0].sample[0]
    is_time = columns[0].says(Sign.TIME) or not first.isdecimal() or UNIX_LIKE.fullmatch(first)
    return _likeliest(listing, columns, is_alone=len(columns) == 1 and bool(is_time))


def _likeliest(listing: Listing, columns: Sequence[Column], is_alone: bool) -> Column | None:
    here, far = Sign.ARRIVAL, Sign.DEPARTURE
    if "arrival" not in listing.operations():
        here, far = far, here
    signs = {
        column: (column.says(here), column.says(Sign.PLANNED))
        for column in columns
        if not column.says(f"{far}|{Sign.DOWNLOAD}|durat|elapsed")
    }
    best = [column for column in signs if signs[column] == max(signs.values())]
    return best[0] if len(best) == 1 and (is_alone or any(signs[best[0]])) else None
