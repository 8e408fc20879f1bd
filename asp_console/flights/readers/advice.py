"""Says how each column was read, and what the list holds besides that would change the problem."""

import re
import shlex
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from ...common.errors import counted, quote
from ...common.units import DAY, HOUR
from ..model.flight import Flight
from .aircraft_types import wake_categories
from .columns import Column, Listing, some_quoted, tally
from .headings import DATE_ROLES, PLACE_ROLES, UNUSED_ROLES, Sign, says
from .list_options import NONE
from .roles import likeliest_time, unused_times, with_values
from .rows import groups, later_twins
from .vocabulary import FLIGHT_NUMBER, NO, YES, operation_in

_MAX_MARKS = 5
# A column 'airport' with more, and no hub among them, has the far ends of one airport's flights.
_MAX_OWN_AIRPORTS, _HUB_SHARE = 12, 0.25
# These may stand for arrival and departure, as L and S do for llegada and salida.
_INITIALS = ({"l", "s"}, {"l", "t"}, {"a", "p"}, {"i", "o"}, {"p", "d"})
_PAIRS = ({"in", "out"}, {"aterrizaje", "despegue"}, {"pouso", "decolagem"})
_BOARDING = re.compile(r"boarding|gate (open|clos)|(final|last) call|go to gate", re.IGNORECASE)


def advice(
    listing: Listing, flights: Sequence[Flight], units: Mapping[str, str], are_numbers: bool
) -> Iterator[str]:
    """`are_numbers`: the times are plain numbers, which take no date."""
    dates = listing.roles.get("other date")
    if are_numbers:
        days = listing.having("date", "day")
        dates = next((each for each in days if len(each.values) > 1), dates)
        listing.drop(*DATE_ROLES)
    yield _on_columns(listing, units) + _on_names(listing)
    if dates and max(each.eta or 0 for each in flights) < DAY:
        remedy = f"If they date the flights, add {dates.named_as('date')}"
        if are_numbers:
            remedy = f"To pick one, add {dates.where(dates.values[0])}"
        yield f"Column {quote(dates.title)} has several dates, but is not used. {remedy}."
    has_departures = any(flight.operation == "departure" for flight in flights)
    yield from _on_operations(listing)
    yield from _on_airports(listing, flights)
    yield from _on_times(listing, has_departures) if listing.has("eta") else ()
    yield from _on_statuses(listing, listing.roles["status"]) if listing.has("status") else ()
    yield from _on_flags(listing)
    if listing.has("eta") and not listing.options.same:
        yield from _on_downloads(listing, flights)
        yield from _on_look_alikes(listing, flights, has_departures)


def _on_columns(listing: Listing, units: Mapping[str, str]) -> str:
    uses = []
    for role, column in sorted(listing.roles.items(), key=lambda item: item[1].place):
        if role not in UNUSED_ROLES:
            lead = "" if column.heading.casefold() == role else f"{quote(column.heading)} as "
            uses.append(lead + role + (f" ({units[role]})" if role in units else ""))
    text = f"Columns used: {', '.join(uses) or 'none'}."
    if unused := [each.heading for each in listing.unused(None) if each.heading]:
        text += f" Not used: {some_quoted(unused)}."
    return text if listing.has("flight") else f"{text} Flights are named by their rows."


def _on_names(listing: Listing) -> str:
    has_names = listing.has("flight") and listing.roles["flight"].key != "id"
    for column in () if has_names else listing.unused():
        names = column.sample
        are_names = len(set(names)) > len(names) / 2 and column.looks_like(FLIGHT_NUMBER)
        if are_names and not all(map(wake_categories, names)):
            return f" {column.named_as('flight')} names the flights."
    return ""


def _on_operations(listing: Listing) -> Iterator[str]:
    if listing.options.operation and all(listing.texts("operation")):
        yield "Every flight has an operation of its own, so --operation does nothing."
    if listing.options.operation or not listing.is_open("operation"):
        return
    statuses = " ".join(set(listing.texts("status")))
    has_arrivals = re.search("land|arriv", statuses, re.IGNORECASE)
    if _BOARDING.search(statuses) and not (has_arrivals or listing.has("destination")):
        yield "Some flights are boarding. If all take off here, add --operation departure."
    for column in (each for each in listing.unused() if len(each.values) <= 2):
        words, meant = column.values, set(map(operation_in, column.values))
        question = f"If column {quote(column.title)} tells arrivals from departures,"
        choice = f"{question} add {column.named_as('operation')}"
        if "departure" in meant and None not in meant:
            if len(words) == 2 or column.says(f"type|{Sign.MOVEMENT}"):
                yield f"{choice}."
        elif len(words) == 2 and _may_be_operations(column):
            yield f"{choice} and --values WORD=A,WORD=D for its words {some_quoted(words)}."


def _may_be_operations(column: Column) -> bool:
    words = set(map(str.casefold, column.values))
    is_half_known = any(len(word) > 1 and operation_in(word) for word in words)
    are_initials = words in _INITIALS and column.says("typ|tipo|kind|art")
    return column.says(Sign.MOVEMENT) or words in _PAIRS or is_half_known or are_initials


def _on_airports(listing: Listing, flights: Sequence[Flight]) -> Iterator[str]:
    """A filter is offered only for the end of the flights that lies at the scheduled airport."""

    def airports(role: str, operation: str | None = None) -> Counter[str]:
        pairs = zip(listing.texts(role), flights, strict=True) if listing.has(role) else ()
        return Counter(text for text, each in pairs if text and operation in (None, each.operation))

    ends = {"airport": airports("airport"), "origin": airports("origin", "departure")}
    ends["destination"] = airports("destination", "arrival")
    has_hub = max(ends["airport"].values(), default=0) > _HUB_SHARE * len(flights)
    if len(ends["airport"]) > _MAX_OWN_AIRPORTS and not (has_hub or listing.has("origin")):
        del ends["airport"]
    destinations, origins = ends["destination"], airports("origin")
    is_stated = listing.options.operation or listing.has("operation")
    is_board = 2 * max(destinations.values(), default=0) <= len(flights) and not origins
    if len(destinations) > 1 and not is_stated and (len(origins) == 1 or is_board):
        title = listing.roles["destination"].title
        other = "" if origins else f" If not, pick an airport in {quote(title)} with --where."
        yield (
            f"The flights go to {len(destinations):,} airports, but are scheduled as arrivals at "
            f"one. If they take off here, add --operation departure.{other}"
        )
        return
    for role, counts in ends.items():
        if len(counts) > 1:
            column, [(usual, count)] = listing.roles[role], counts.most_common(1)
            cause = ", but the flights are scheduled as if at one. To pick one,"
            if role == "airport" and not listing.has("origin"):
                cause = ". That is fine if they are the flights' far ends. If not, to pick one,"
            yield (
                f"Column {quote(column.title)} has {len(counts):,} airports{cause} add "
                f"{column.where(usual)} ({count:,} of {counted(len(flights), 'flight')})."
            )


def _on_times(listing: Listing, has_departures: bool) -> Iterator[str]:
    others, eta = unused_times(listing), listing.roles["eta"]
    leaving = [each for each in others if each.says(Sign.DEPARTURE)]
    if leaving and has_departures and eta.says(Sign.ARRIVAL) and not listing.has("departure"):
        yield (
            f"Departures take their times from {quote(eta.heading)}. For their times of "
            f"departure, add --columns departure=HEADING: {with_values(leaving)}."
        )
    is_vague = "eta" not in listing.named and eta.key == "time"
    planned = [each for each in others if each.says(Sign.PLANNED)]
    if is_vague and planned and (due := likeliest_time(listing, planned)):
        yield f"If {with_values([due])} is when the flights are due, add {due.named_as('eta')}."
    actual = [each for each in others if each.says(Sign.ACTUAL) or says(each.key, Sign.ACTUAL)]
    landed = next((each for each in actual if each not in leaving), None)
    if landed and listing.options.reads_landings and not listing.has("landing"):
        remedy = landed.named_as("landing")
        yield f"If {with_values([landed])} is when the flights landed, add {remedy}."
    if not listing.has("status", "cancelled"):
        for column in sorted(actual, key=lambda each: each not in leaving):
            if 0 < (gaps := column.texts.count("")) <= len(listing.rows) / 2:
                yield (
                    f"Column {quote(column.heading)} is empty for {counted(gaps, 'flight')}. If "
                    f"such flights never flew, add {column.where('', '!=')}"
                )
                break


def _on_statuses(listing: Listing, column: Column) -> Iterator[str]:
    counts = Counter(filter(None, column.texts))
    unknown: Counter[str] = Counter()
    for text, count in counts.items():
        # A time alone says nothing against the flight.
        word = re.sub(r"\s*\d\d?[:.]\d\d\S*", "", text).strip()
        if word and not listing.glossary.status(text):
            unknown[word] += count
    is_prose = column.says("remark") and unknown.total() == counts.total()
    if unknown and not is_prose:
        yield (
            f"Kept {counted(unknown.total(), 'flight')} whose {quote(column.title)} is not "
            f"understood: {tally(unknown)}. --values WORD=cancelled leaves such flights out."
        )


def _on_flags(listing: Listing) -> Iterator[str]:
    """A mark that may mean a cancellation or a code share, in a flight that was kept."""
    if NONE in map(listing.named.get, ("cancelled", "diverted", "main flight")):
        return
    for column in listing.having("cancelled", "diverted") + listing.unused():
        marks = []
        if column.says("(is ?)?(cancel|divert)"):
            marks = [text for text in column.values if not NO.fullmatch(text)]
        elif column.says(Sign.CODE_SHARE) and not listing.has("main flight"):
            marks = list(filter(YES.fullmatch, column.values))
        if 0 < len(marks) <= _MAX_MARKS:
            remedy = " ".join(column.where(mark, "!=") for mark in marks)
            yield (
                f"Kept the flights with {some_quoted(marks)} in column {quote(column.title)}. If "
                f"these rows are no aircraft that come here, add {remedy}"
            )


def _on_downloads(listing: Listing, flights: Sequence[Flight]) -> Iterator[str]:
    if any(each.says(Sign.DOWNLOAD) for each in listing.unused()):
        order = sorted((each.name, each.operation, each.eta or 0) for each in flights)
        if again := [a[0] for a, b in pairwise(order) if a[:2] == b[:2] and b[2] - a[2] < HOUR]:
            yield (
                f"Some flights come again within an hour, such as {quote(again[0])}. If each was "
                f"saved several times, add --same {shlex.quote(listing.roles['flight'].title)}."
            )


def _on_look_alikes(
    listing: Listing, flights: Sequence[Flight], has_departures: bool
) -> Iterator[str]:
    """Rows look alike if they name one aircraft or far end, and agree in all times and the type."""
    telling = listing.having(*(r for r in PLACE_ROLES if r != "destination" or has_departures))
    if not telling or not later_twins((each.eta, each.operation) for each in flights):
        return
    compared = [
        *telling,
        *listing.having("type", "category", "operation", *DATE_ROLES, "status", "destination"),
        *(each for each in unused_times(listing) if not each.says(Sign.DOWNLOAD)),
    ]
    rows = zip(flights, *(column.texts for column in compared), strict=True)
    keys = ((each.eta, *cells) if any(cells[: len(telling)]) else None for each, *cells in rows)
    if not (twins := later_twins(keys)):
        return
    # The fewest columns by which --same leaves out these rows and no others.
    filled = [column for column in compared if all(column.texts[index] for index in twins)]
    chosen = listing.having("scheduled", "eta")[:1] + filled[:1]
    for column in [listing.roles["eta"], *filled[1:]]:
        if len(later_twins(groups([*chosen, column]))) < len(later_twins(groups(chosen))):
            chosen.append(column)
    yield (
        f"{counted(len(twins), 'flight looks', 'flights look')} like an earlier one but for the "
        f"name, such as {quote(flights[twins[0]].name)}. Only if these are code shares, add --same "
        f"{shlex.quote(','.join(column.title for column in chosen))}."
    )
