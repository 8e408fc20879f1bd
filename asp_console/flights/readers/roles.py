"""Decide which column has which role.

A *role* is what a column holds, such as "eta" or "type"; `headings` lists them. The roles are
assigned in three passes:

1. `find_by_headings` follows --columns, and then the known spellings of headings.
2. `find_by_cells` recognises further columns by their contents, and corrects misleading headings.
3. `confirm_roles` runs when only the rows of flights remain. It drops the roles that the cells
   contradict, and refuses a list that lacks a needed column.

An uncertain column is not guessed at. Either the list is refused with the option that decides the
matter, or the column stays unused and `advice` mentions it.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial

from ...common.errors import InputError, counted, quote, shell_word
from .aircraft_types import wake_categories
from .airports import AIRPORT_CODE, find_home, names_places
from .categories import is_category_number, is_icao_category
from .code_shares import lists_code_shares, names_operators
from .columns import Column, Listing, cell_value, has_time
from .dates import day_in, is_day, is_moment
from .headings import (
    DATE_ROLES,
    FALLBACK,
    PLACE_HEADINGS,
    PLACE_ROLES,
    STATUS_ROLES,
    Sign,
    output_column_indices,
    spellings,
)
from .list_options import NONE
from .time_columns import (
    first_filled,
    is_dated,
    likeliest,
    refuse_unused_times,
    spare_columns,
    unused_times,
    with_values,
)
from .trials import SEE_READ, DoubtError, Offer
from .vocabulary import (
    FLAGS,
    FLIGHT_NUMBER,
    Status,
    flagged_operation,
    mentions,
    operation_in,
    status_in,
)

# Two columns with the same heading are refused for these roles, where the choice between them
# would change the schedule. For other roles the first is taken.
_ESSENTIAL = ("flight", "category", "type", "eta", "earliest", "latest", "passengers", "date")
# When and where a flight really landed. Only the evaluation of a given schedule reads these.
_OUTCOMES = ("landing", "landed-on")
# The spellings of the eta that count in a list which also has a column of earliest times.
_TARGETS = ("eta", "target", "targettime", "targetlanding", "targetlandingtime")
# Gates, stands and counts look like this, and so by chance do some types.
_SHORT_CODE = re.compile(r"\D?\d{1,2}|\d+")
_MIDNIGHT = re.compile(r"[T ]00:00(:00(\.0+)?)?(Z|[+-][\d:]+)?$", re.IGNORECASE)
# A long number that a spreadsheet has rounded, as in 1.4E+17.
_ROUNDED = re.compile(r"\d([.,]\d+)?e\+\d+", re.IGNORECASE)
# A heading such as "origin state" may be about a place, and not about the flight's status.
_PLACE_WORDS = "origin|dest|airport"
# The statuses that are clear enough to be recognised under any heading.
_CLEAR_STATUSES = (Status.CANCELLED, Status.DIVERTED, Status.CODE_SHARE)
# In a column with more distinct values, only those that mention a status are examined.
_MAX_STATUSES = 300
# How many distinct values are examined to recognise a column of operations.
_MAX_OPERATION_WORDS = 20
# Text that is longer than any code, or in a script other than Latin.
_LONG_TEXT = re.compile(r".{5,}|[^\x00-\x7f]+")
# The same, but of three words at most, which a clock time may follow.
_WORDS = re.compile(r"((?=\D{5})[^\s\d]+( [^\s\d]+){0,2}|[^\x00-\x7f]+)( \d\d?:?\d\d)?")
# How many items a message lists.
_MAX_RUNWAYS_SUGGESTED = 4
_MAX_UNKNOWN_HEADINGS = 8


def find_by_headings(listing: Listing) -> None:
    """Assign roles as --columns says, and the other roles by the headings. No rows are needed."""
    roles = listing.roles
    named = listing.named
    columns = listing.columns
    reads_landings = listing.options.reads_landings

    # A list that `schedule --output` wrote has its landings in the appended columns.
    added = output_column_indices([column.heading for column in columns]) if reads_landings else {}
    for role in _OUTCOMES:
        if role in added and role not in named:
            roles[role] = columns[added[role]]

    chosen = _chosen_by_user(listing)
    roles |= chosen

    free_by_key: dict[str, list[Column]] = {}
    if not listing.positions:
        for column in columns:
            if column not in chosen.values() and column.place not in added.values():
                free_by_key.setdefault(column.key, []).append(column)

    wanted = _spellings_in_context(listing, set(free_by_key))
    outcomes = {role: wanted.pop(role) for role in _OUTCOMES}
    if reads_landings and not added:
        # "landing" is a spelling of the eta too, so the outcomes choose their columns first.
        wanted = outcomes | wanted
    for role, words in wanted.items():
        matches = next((free_by_key[word] for word in words if free_by_key.get(word)), None)
        if role in named or not matches:
            continue
        if len(matches) > 1 and role in _ESSENTIAL:
            first, second, *_ = matches
            raise InputError(
                f"Columns {quote(first.heading)} and {quote(second.heading)} are both {role}. "
                f"Choose one by its number, as in --columns {role}={first.place + 1}."
            )
        roles[role] = matches.pop(0)

    if "earliest" in roles and "eta" not in roles:
        roles["eta"] = roles.pop("earliest")
    if "month" not in roles or "day" not in roles or "date" in roles:
        listing.drop("year", "month", "day")


def _chosen_by_user(listing: Listing) -> dict[str, Column]:
    """Return the column of each role that --columns gives, by heading or by position."""
    chosen = {}
    for role, name in listing.named.items():
        if name != NONE:
            chosen[role] = listing.find(name, "--columns")
    for role, column in zip(listing.positions, listing.columns, strict=False):
        if role != NONE:
            chosen[role] = column
    return chosen


def _spellings_in_context(listing: Listing, keys: set[str]) -> dict[str, list[str]]:
    """Return each role's spellings, adjusted for headings whose meaning depends on the others.

    `keys` are the keys of the columns that are still free.
    """
    wanted = spellings(listing.edition)
    named = listing.named

    def has(role: str) -> bool:
        return named.get(role, NONE) != NONE or not keys.isdisjoint(wanted[role])

    # "earliest" is a role of its own beside a target time. Without one, it is the eta.
    if has("earliest"):
        if "eta" in named or not keys.isdisjoint(_TARGETS):
            wanted["eta"] = list(_TARGETS)
        elif "earliest" not in named:
            wanted["earliest"] = []
            wanted["eta"].append("earliestarrival")
    # Beside a month, "day" is the day of the month and not a whole date.
    if has("month"):
        wanted["date"].remove("day")
    # "aircraft" is the flight's name if another column gives the category or the type.
    has_other_type = "type" in named or not (keys - {"aircraft"}).isdisjoint(wanted["type"])
    if has("category") or has_other_type:
        wanted["flight"].insert(wanted["flight"].index("id") + 1, "aircraft")
    return wanted


def find_by_cells(listing: Listing) -> None:
    """Assign further roles to columns whose cells leave no doubt, and correct wrong headings.

    What --columns says is kept.
    """
    roles = listing.roles
    named = listing.named
    if listing.positions or not listing.policy.finds_roles_by_cells:
        return

    # Times. A heading such as "departure" or "arrival" may stand over airports or dates.
    for role in ("departure", "scheduled"):
        if role in roles and role not in named:
            times = roles[role].sample
            if not _has_digits(times) or all(map(is_day, times)):
                del roles[role]
    etas = roles["eta"].values if "eta" in roles else []
    if etas and not _has_digits(etas) and not listing.fallbacks() and unused_times(listing):
        _complete_etas(listing)

    # Names.
    if "flight" not in named:
        _improve_names(listing)
    if "id" in roles and not _holds_ids(listing, roles["id"]):
        del roles["id"]
    if "flight" in roles and all(map(str.isdecimal, roles["flight"].sample)):
        listing.offer("carrier", _holds_airline_codes)

    # Operations, types and statuses. A column headed "type" may hold the operations.
    headed_type = [] if "type" in named else listing.having("type")
    listing.offer("operation", partial(_holds_operations, listing), among=headed_type)
    if "category" not in roles:
        listing.offer("type", partial(_score_types, listing))
    if named.get("status") != NONE:
        _find_statuses(listing)

    # Places and code shares.
    for role, words in PLACE_HEADINGS.items():
        listing.offer(role, partial(names_places, words))
    if not listing.has(*PLACE_ROLES):
        listing.offer("other airport", _holds_airport_codes)
    find_home(listing)
    listing.offer("main flight", partial(names_operators, listing))
    if listing.is_open("main flight") and "flight" in roles:
        listing.offer("code shares", lists_code_shares)

    # In a list of departures only, the time of departure is the eta.
    if "eta" not in roles and "departure" in roles and "arrival" not in listing.operations():
        roles["eta"] = roles.pop("departure")
    # Etas without dates may have their dates in another column.
    etas_given = listing.having("eta") + listing.fallbacks()
    if any(column.sample and not is_dated(column) for column in etas_given):
        _find_date_columns(listing)


def _has_digits(texts: Sequence[str]) -> bool:
    return any(map(has_time, texts))


def _improve_names(listing: Listing) -> None:
    """Take the flights' names from a better column than the headings chose, if there is one."""
    roles = listing.roles
    if "flight" in roles:
        current = roles["flight"].written
        name_keys = spellings()["flight"]
        # A call sign is often missing where the flight number is given.
        has_gaps = "" in current and roles["flight"].key != "flight"
        for column in listing.unused():
            if column.key not in name_keys:
                continue
            fills_gaps = has_gaps and all(map(FLIGHT_NUMBER.match, column.texts))
            if fills_gaps or _are_fuller_names(column.texts, current):
                roles["flight"] = column
                return
    elif "type" in roles and roles["type"].key in ("plane", "aircraft"):
        # If the planes are numbered, each with its own row of the matrix, the number is the name.
        numbers = roles["type"].values
        if len(numbers) == len(listing.rows) and all(map(is_category_number, numbers)):
            roles["flight"] = roles["type"]


def _are_fuller_names(names: Sequence[str], numbers: Sequence[str]) -> bool:
    """Return whether each name is its row's bare number with a prefix, as KL3283 is for 3283."""
    return any(names) and all(
        number.isdecimal() and name.endswith(number) and name != number
        for name, number in zip(names, numbers, strict=True)
        if name or number
    )


def _holds_ids(listing: Listing, column: Column) -> bool:
    """Return whether a column headed like an id can identify flights.

    Flight numbers cannot, since they recur each day. Nor can ids that a spreadsheet has rounded.
    """
    are_numbers = column.says("flight") and all(map(FLIGHT_NUMBER.fullmatch, column.sample))
    are_names = column.texts == listing.texts("flight")
    return not (are_numbers or are_names or any(map(_ROUNDED.fullmatch, column.sample)))


def _holds_airline_codes(column: Column) -> bool:
    """Return whether a column holds airline codes, such as KL or DLH, under a fitting heading."""
    return column.says(Sign.AIRLINE) and column.looks_like(r"(?!\d+$)[A-Z\d]{2,3}")


def _holds_operations(listing: Listing, column: Column) -> bool:
    """Return whether a column tells arrivals from departures.

    The single letters A and D could also be terminals or categories. They count only if both occur
    and the heading suggests an operation.
    """
    spell_out = partial(flagged_operation, column.heading)
    words = map(listing.glossary.peek, column.values[:_MAX_OPERATION_WORDS])
    operations = {operation_in(spell_out(word)) for word in words}
    if None in operations:
        return False
    if len(operations) == 2 and column.says(f"flight ?type|{Sign.MOVEMENT}"):
        return True
    return any(len(spell_out(text)) > 1 for text in column.values)


def _score_types(listing: Listing, column: Column) -> int:
    """Score a column as the column of types: the number of known types in its sample, or 0.

    Most of the sample must be known types. Short codes and light aircraft often match by chance, so
    they count only beside other types or under a fitting heading.
    """
    known = list(filter(wake_categories, map(listing.glossary.peek, column.sample)))
    is_convincing = column.says("aircraft|type|equip|model") or any(
        not _SHORT_CODE.fullmatch(text) and wake_categories(text)["icao"] != "L" for text in known
    )
    return len(known) if 2 * len(known) > len(column.sample) and is_convincing else 0


def _find_statuses(listing: Listing) -> None:
    """Find up to three columns of statuses.

    A column headed "status" that holds only numbers or times keeps its role only if no column has
    statuses in words.
    """
    headed = listing.roles.get("status")
    texts = map(listing.glossary.peek, headed.values if headed else ())
    if "status" not in listing.named and all(text[:1].isdigit() for text in texts):
        listing.drop("status")
    for role in STATUS_ROLES:
        listing.offer(role, partial(_score_statuses, listing))
    listing.offer("status", partial(_score_status_heading, listing))
    if headed:
        listing.roles.setdefault("status", headed)


def _score_statuses(listing: Listing, column: Column) -> int:
    """Score a column of statuses: the number of rows that it rules out and no other status does."""
    values = column.values
    glossary = listing.glossary
    is_headed = column.says(Sign.STATUS)
    if is_headed and not column.says(_PLACE_WORDS):
        excluding = set(filter(glossary.rules_out, values))
    else:
        if len(values) > _MAX_STATUSES:
            values = list(map(cell_value, mentions(column.distinct)))
        # CX may be an airline and DIV an airport, so without a fitting heading only words count.
        form = _LONG_TEXT if is_headed else _WORDS
        words = (text for text in values if form.fullmatch(glossary.peek(text)))
        excluding = {text for text in words if status_in(glossary.peek(text)) in _CLEAR_STATUSES}
    if not excluding:
        return 0
    # Count the rows that this column rules out, by their cells in the status columns found so far.
    rows = zip(column.texts, *map(listing.texts, STATUS_ROLES), strict=True)
    counts = Counter(row[1:] for row in rows if row[0] in excluding)
    return sum(
        count for statuses, count in counts.items() if not any(map(glossary.rules_out, statuses))
    )


def _score_status_heading(listing: Listing, column: Column) -> int:
    """Score a column that is headed like a status, even if it rules out no flight.

    The score is 2 if some of its words are understood, 1 if it has other words, and otherwise 0.
    """
    if not column.says(Sign.STATUS) or column.says(_PLACE_WORDS):
        return 0
    if any(map(listing.glossary.status, column.values)):
        return 2
    has_words = any(text.isalpha() and text.lower() not in FLAGS for text in column.values)
    return column.says("status") and has_words


def _holds_airport_codes(column: Column) -> bool:
    """Return whether a column holds several codes of three or four capitals, as airports have."""
    are_codes = len(set(column.sample)) > 1 and column.looks_like(AIRPORT_CODE)
    return are_codes and not column.says(f"{Sign.AIRLINE}|{Sign.STATUS}")


def _find_date_columns(listing: Listing) -> None:
    """Find the columns that can date clock times: the dates, and the scheduled times.

    A date belongs to the scheduled time. A flight that is delayed past midnight has its eta on the
    next day.
    """
    if not listing.has("day", "date"):
        dates = list(filter(_holds_dates, listing.unused()))
        headed = [column for column in dates if column.says(Sign.DATE)]
        if likely := likeliest(listing, headed, is_alone=len(dates) == 1):
            listing.offer("date", lambda column: column is likely)
        else:
            listing.offer("other date", _holds_dates)
    is_planned = listing.roles["eta"].says(Sign.PLANNED) or listing.fallbacks()
    if listing.has("date") and not is_planned:
        planned = [column for column in unused_times(listing) if column.says(Sign.PLANNED)]
        scheduled = likeliest(listing, planned, is_alone=False)
        listing.offer("scheduled", lambda column: column is scheduled)


def _holds_dates(column: Column) -> bool:
    """Return whether a column holds several dates, other than the dates of the download."""
    are_days = all(is_day(_MIDNIGHT.sub("", text)) for text in column.values)
    return len(column.values) > 1 and are_days and not column.says(Sign.DOWNLOAD)


def confirm_roles(listing: Listing) -> None:
    """Check the roles against the rows that remain, and refuse a list that lacks a needed role."""
    roles = listing.roles
    if not listing.policy.checks_headings_against_cells:
        # Format 1 trusted the headings, and minded only a column of etas with gaps.
        etas = listing.texts("eta")
        if any(etas) and "" in etas:
            _complete_etas(listing)
        return

    if not listing.options.named_runways:
        _drop_runways(listing)
    _drop_misleading_headings(listing)
    if "eta" in roles:
        _complete_etas(listing)
    refuse_unused_times(listing)

    if not roles:
        raise InputError(
            f"None of the headings {listing.quoted_headings(_MAX_UNKNOWN_HEADINGS)} is known. "
            "Name them, as in --columns flight=HEADING,type=HEADING. If the list has no header, "
            f"name its columns in order, as in --columns flight,type,-,eta. {SEE_READ}"
        )
    if not listing.has("category", "type") and listing.options.unknown is None:
        likely = with_values(list(filter(_may_hold_types, listing.unused())))
        suggestion = f" They may be in {likely}." if likely else ""
        raise InputError(
            f"The list has no column 'category' or 'type'.{suggestion} Name one, as in --columns "
            f"type=HEADING, or add --unknown M to count every flight as M. {SEE_READ}"
        )

    # Etas with dates of their own need no column of dates.
    first_eta = listing.texts("eta")[0]
    if is_moment(first_eta) and day_in(first_eta) and all(map(is_dated, listing.fallbacks())):
        listing.drop(*DATE_ROLES)


def _drop_runways(listing: Listing) -> None:
    """Leave a runway column unused, and tell the user how to bring it into use."""
    column = listing.roles.pop("runway", None)
    if column is None:
        return
    names = sorted({name for text in column.filled() for name in re.split(r"[\s/,]+", text)})
    if names:
        listing.notify(
            f"Column {quote(column.heading)} is not used. To keep flights to their runways, "
            "name the runways, as in "
            f"--runways {shell_word(','.join(names[:_MAX_RUNWAYS_SUGGESTED]))}."
        )


def _drop_misleading_headings(listing: Listing) -> None:
    """Drop an "operation" that holds no operations, and a spare "type" that holds nothing else."""
    roles = listing.roles
    operation = partial(operation_in, edition=listing.edition)
    is_guessed = "operation" in roles and "operation" not in listing.named and not listing.positions
    if is_guessed and not any(map(operation, listing.texts("operation"))):
        del roles["operation"]
    if "type" in roles and "category" in roles and "operation" not in roles:
        types = roles["type"].filled()
        if types and all(map(operation, types)):
            del roles["type"]


def _may_hold_types(column: Column) -> bool:
    """Return whether most of a column's sample could be types or categories, for a suggestion."""
    texts = set(column.sample)
    known = [text for text in texts if wake_categories(text) or is_icao_category(text)]
    return 2 * len(known) > len(texts) and not column.says("gate|stand")


def _complete_etas(listing: Listing) -> None:
    """Make sure that every flight has an eta, or that none has.

    The column may have gaps, as a board's estimates do, or no times at all, as when "arrival" names
    the airport. Then a complete column with another spelling of the eta replaces it. If there is
    none, an empty column is dropped and any other is refused.
    """

    def is_complete(column: Column) -> bool:
        texts = listing.etas_in(column)
        return all(texts) and _has_digits(texts)

    roles = listing.roles
    column = listing.column("eta")
    if is_complete(roles["eta"]):
        return
    heading = quote(column.heading)
    empty_count = column.texts.count("")

    if "eta" not in listing.named:
        # Of several columns with one key, the leftmost is kept.
        spare = {other.key: other for other in reversed(spare_columns(listing, "scheduled"))}
        alternatives = [spare[word] for word in spellings(listing.edition)["eta"] if word in spare]
        complete = next(filter(is_complete, alternatives), None)
        if complete:
            defect = counted(empty_count, "empty cell") if empty_count else "no times"
            listing.notify(
                f"Column {heading} has {defect}, so {quote(complete.heading)} gives the eta of "
                "every flight."
            )
            listing.assign("eta", complete)
            return

    if not empty_count:
        remedy = "Name the times with --columns eta=HEADING."
        raise column.error(0, f"{quote(column.texts[0])} is not a time. {remedy}")
    if any(column.texts):
        raise _empty_eta_error(listing, list(filter(is_complete, unused_times(listing))))
    listing.drop(*(role for role in list(roles) if role.startswith(FALLBACK)))
    if "earliest" in roles:
        roles["eta"] = roles.pop("earliest")
    else:
        del roles["eta"]
        listing.notify(f"Column {heading} is empty, so no flight has an eta.")


def _empty_eta_error(listing: Listing, complete: Sequence[Column]) -> DoubtError:
    """Return the refusal of etas with gaps. `complete` are the other columns of times with none."""
    column = listing.column("eta")
    given = [listing.roles["eta"], *listing.fallbacks()]
    cause = "The cell is empty. Give an eta for every flight."
    if complete:
        cause += f" There are times for all of them in {with_values(complete)}."
    offers = []
    if complete and (fallback := likeliest(listing, complete, is_alone=len(complete) == 1)):
        offers.append(Offer("To fill the gaps from there, add", first_filled(*given, fallback)))
    offers.append(Offer("To leave out the rows without one, add", given[-1].where("", "!=")))
    return DoubtError(
        column.error(column.texts.index(""), cause),
        offers,
        otherwise="Or name another column with --columns eta=HEADING.",
    )
