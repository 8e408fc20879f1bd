"""Write the notes that say how a list was read, and what else in it the user may have meant.

The first note lists the columns that were used. Each further note points to something that would
change the problem, such as several airports or possible code shares, and gives the option that acts
on it. No advice changes the flights.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from ...common.errors import counted, quote, shell_word
from ...common.units import DAY, HOUR
from ..model.flight import Flight
from .aircraft_types import wake_categories
from .columns import Column, Listing, some_quoted, tally
from .headings import DATE_ROLES, PLACE_ROLES, UNUSED_ROLES, Sign, says
from .list_options import NONE
from .roles import likeliest_time, unused_times, with_values
from .rows import later_duplicates, row_keys
from .vocabulary import FLIGHT_NUMBER, NO, YES, operation_in

# A column of flags has at most this many distinct marks.
_MAX_MARKS = 5
# If a column "airport" has more airports than this, and none has more than this share of the
# flights, it names the other end of each flight and not the airport to schedule.
_MAX_OWN_AIRPORTS = 12
_HUB_SHARE = 0.25
# Pairs of initials and of words that may stand for arrival and departure, as L and S do for
# llegada and salida.
_INITIALS = ({"l", "s"}, {"l", "t"}, {"a", "p"}, {"i", "o"}, {"p", "d"})
_PAIRS = ({"in", "out"}, {"aterrizaje", "despegue"}, {"pouso", "decolagem"})
_BOARDING = re.compile(r"boarding|gate (open|clos)|(final|last) call|go to gate", re.IGNORECASE)


def advice(
    listing: Listing, flights: Sequence[Flight], units: Mapping[str, str], are_numbers: bool
) -> Iterator[str]:
    """Yield the notes on a list that has been read.

    Args:
        listing: The list's rows and roles. Its date roles are dropped if `are_numbers` is set.
        flights: The flight of each row.
        units: How the cells of each role were read, such as "clock times".
        are_numbers: Whether the times are plain numbers, to which no date applies.
    """
    unused_dates = listing.roles.get("other date")
    if are_numbers:
        days = listing.having("date", "day")
        unused_dates = next((column for column in days if len(column.values) > 1), unused_dates)
        listing.drop(*DATE_ROLES)
    on_columns = "" if listing.options.shows_reading else _on_columns(listing, units)
    if note := on_columns + _on_names(listing):
        yield note.strip()

    if unused_dates and max(flight.eta or 0 for flight in flights) < DAY:
        if are_numbers:
            remedy = f"To pick one, add {unused_dates.where(unused_dates.values[0])}"
        else:
            remedy = f"If they date the flights, add {unused_dates.named_as('date')}"
        yield f"Column {quote(unused_dates.title)} has several dates, but is not used. {remedy}."

    has_departures = any(flight.operation == "departure" for flight in flights)
    yield from _on_operations(listing)
    yield from _on_airports(listing, flights)
    if listing.has("eta"):
        yield from _on_times(listing, has_departures)
    if listing.has("status"):
        yield from _on_statuses(listing, listing.roles["status"])
    yield from _on_flags(listing)
    if listing.has("eta") and not listing.options.same:
        yield from _on_downloads(listing, flights)
        yield from _on_look_alikes(listing, flights, has_departures)


def _on_columns(listing: Listing, units: Mapping[str, str]) -> str:
    """Return the note that lists the columns used, with their roles, and the columns not used."""
    uses = []
    for role, column in sorted(listing.roles.items(), key=lambda item: item[1].place):
        if role in UNUSED_ROLES:
            continue
        use = role if column.heading.casefold() == role else f"{quote(column.heading)} as {role}"
        if role in units:
            use += f" ({units[role]})"
        uses.append(use)
    note = f"Columns used: {', '.join(uses) or 'none'}."
    unused = [column.heading for column in listing.unused(limit=None) if column.heading]
    if unused:
        note += f" Not used: {some_quoted(unused)}."
    if not listing.has("flight"):
        note += " Flights are named by their rows."
    return note


def _on_names(listing: Listing) -> str:
    """Return a sentence that suggests a column of flight numbers as names, or ""."""
    if listing.has("flight") and listing.roles["flight"].key != "id":
        return ""
    for column in listing.unused():
        names = column.sample
        are_names = len(set(names)) > len(names) / 2 and column.looks_like(FLIGHT_NUMBER)
        if are_names and not all(map(wake_categories, names)):
            return f" {column.named_as('flight')} names the flights."
    return ""


def _on_operations(listing: Listing) -> Iterator[str]:
    """Yield notes on signs that some flights are departures, and on a needless --operation."""
    if listing.options.operation and all(listing.texts("operation")):
        yield "Every flight has an operation of its own, so --operation does nothing."
    if listing.options.operation or not listing.is_open("operation"):
        return
    statuses = " ".join(set(listing.texts("status")))
    has_arrivals = re.search("land|arriv", statuses, re.IGNORECASE)
    if _BOARDING.search(statuses) and not (has_arrivals or listing.has("destination")):
        yield "Some flights are boarding. If all take off here, add --operation departure."
    for column in listing.unused():
        words = column.values
        if len(words) > 2:
            continue
        operations = set(map(operation_in, words))
        question = f"If column {quote(column.title)} tells arrivals from departures,"
        choice = f"{question} add {column.named_as('operation')}"
        if "departure" in operations and None not in operations:
            if len(words) == 2 or column.says(f"type|{Sign.MOVEMENT}"):
                yield f"{choice}."
        elif len(words) == 2 and _may_be_operations(column):
            yield f"{choice} and --values WORD=A,WORD=D for its words {some_quoted(words)}."


def _may_be_operations(column: Column) -> bool:
    """Return whether a column's two values, not both understood, may be arrival and departure."""
    words = set(map(str.casefold, column.values))
    is_half_known = any(len(word) > 1 and operation_in(word) for word in words)
    are_initials = words in _INITIALS and column.says("typ|tipo|kind|art")
    return column.says(Sign.MOVEMENT) or words in _PAIRS or is_half_known or are_initials


def _on_airports(listing: Listing, flights: Sequence[Flight]) -> Iterator[str]:
    """Yield notes if the flights seem to use several airports, or to be departures.

    A filter is suggested only for the end of a flight that is being scheduled: an arrival's
    destination, or a departure's origin.
    """

    def count_airports(role: str, operation: str | None = None) -> Counter[str]:
        if not listing.has(role):
            return Counter()
        pairs = zip(listing.texts(role), flights, strict=True)
        return Counter(
            text for text, flight in pairs if text and operation in (None, flight.operation)
        )

    own_ends = {
        "airport": count_airports("airport"),
        "origin": count_airports("origin", "departure"),
        "destination": count_airports("destination", "arrival"),
    }
    has_hub = max(own_ends["airport"].values(), default=0) > _HUB_SHARE * len(flights)
    if len(own_ends["airport"]) > _MAX_OWN_AIRPORTS and not (has_hub or listing.has("origin")):
        del own_ends["airport"]

    # A departure board has many destinations, and one origin or none.
    destinations = own_ends["destination"]
    origins = count_airports("origin")
    has_operations = listing.options.operation or listing.has("operation")
    is_board = 2 * max(destinations.values(), default=0) <= len(flights) and not origins
    if len(destinations) > 1 and not has_operations and (len(origins) == 1 or is_board):
        title = listing.roles["destination"].title
        other = "" if origins else f" If not, pick an airport in {quote(title)} with --where."
        yield (
            f"The flights go to {len(destinations):,} airports, but are scheduled as arrivals at "
            f"one. If they take off here, add --operation departure.{other}"
        )
        return

    for role, counts in own_ends.items():
        if len(counts) <= 1:
            continue
        column = listing.roles[role]
        commonest, count = counts.most_common(1)[0]
        if role == "airport" and not listing.has("origin"):
            cause = ". That is fine if they are the flights' other airports. If not, to pick one,"
        else:
            cause = ", but the flights are scheduled as if at one. To pick one,"
        yield (
            f"Column {quote(column.title)} has {len(counts):,} airports{cause} add "
            f"{column.where(commonest)} ({count:,} of {counted(len(flights), 'flight')})."
        )


def _on_times(listing: Listing, has_departures: bool) -> Iterator[str]:
    """Yield notes on unused columns of times: of departure, planned and actual."""
    others = unused_times(listing)
    eta = listing.roles["eta"]
    departures = [column for column in others if column.says(Sign.DEPARTURE)]
    if departures and has_departures and eta.says(Sign.ARRIVAL) and not listing.has("departure"):
        yield (
            f"Departures take their times from {quote(eta.heading)}. For their times of "
            f"departure, add --columns departure=HEADING: {with_values(departures)}."
        )

    # A heading of just "time" may be anything, such as the time of the download.
    is_vague = "eta" not in listing.named and eta.key == "time"
    planned = [column for column in others if column.says(Sign.PLANNED)]
    if is_vague and planned and (due := likeliest_time(listing, planned)):
        yield f"If {with_values([due])} is when the flights are due, add {due.named_as('eta')}."

    actual = [
        column for column in others if column.says(Sign.ACTUAL) or says(column.key, Sign.ACTUAL)
    ]
    landed = next((column for column in actual if column not in departures), None)
    if landed and listing.options.reads_landings and not listing.has("landing"):
        remedy = landed.named_as("landing")
        yield f"If {with_values([landed])} is when the flights landed, add {remedy}."

    # Without a status, a missing actual time (above all of departure) may mark a cancellation.
    if not listing.has("status", "cancelled"):
        for column in sorted(actual, key=lambda column: column not in departures):
            gaps = column.texts.count("")
            if 0 < gaps <= len(listing.rows) / 2:
                yield (
                    f"Column {quote(column.heading)} is empty for {counted(gaps, 'flight')}. "
                    f"If such flights never flew, add {column.where('', '!=')}"
                )
                break


def _on_statuses(listing: Listing, column: Column) -> Iterator[str]:
    """Yield a note on the flights that were kept although their status is not understood."""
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
    """Yield notes on flights that were kept, but are marked as if cancelled or code shares."""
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
                f"these rows are cancelled, diverted or code shares, add {remedy}"
            )


def _on_downloads(listing: Listing, flights: Sequence[Flight]) -> Iterator[str]:
    """Yield a note if the list seems to join several downloads of the same flights."""
    if not any(column.says(Sign.DOWNLOAD) for column in listing.unused()):
        return
    movements = sorted((flight.name, flight.operation, flight.eta or 0) for flight in flights)
    for (name, operation, eta), (next_name, next_operation, next_eta) in pairwise(movements):
        if name == next_name and operation == next_operation and next_eta - eta < HOUR:
            yield (
                f"Some flights appear twice within an hour, such as {quote(name)}. If each was "
                f"saved several times, add --same {shell_word(listing.roles['flight'].title)}."
            )
            return


def _on_look_alikes(
    listing: Listing, flights: Sequence[Flight], has_departures: bool
) -> Iterator[str]:
    """Yield a note on rows that may be code shares, although no column says so.

    Two rows look alike if they name the same aircraft or airport, and agree in the type and in all
    times. They are both kept, since two real flights can agree in all of these.
    """
    # All arrivals have the same destination, so it identifies only departures.
    identifying_roles = [role for role in PLACE_ROLES if role != "destination" or has_departures]
    identifying = listing.having(*identifying_roles)
    if not identifying:
        return
    if not later_duplicates((flight.eta, flight.operation) for flight in flights):
        return
    compared = [
        *identifying,
        *listing.having("type", "category", "operation", *DATE_ROLES, "status", "destination"),
        *(column for column in unused_times(listing) if not column.says(Sign.DOWNLOAD)),
    ]
    rows = zip(flights, *(column.texts for column in compared), strict=True)
    duplicates = later_duplicates(
        (flight.eta, *cells) if any(cells[: len(identifying)]) else None for flight, *cells in rows
    )
    if not duplicates:
        return

    # Choose the columns for --same greedily: add a column only if fewer rows then agree.
    filled = [column for column in compared if all(column.texts[index] for index in duplicates)]
    chosen = listing.having("scheduled", "eta")[:1] + filled[:1]
    for column in [listing.roles["eta"], *filled[1:]]:
        without_column = len(later_duplicates(row_keys(chosen)))
        with_column = len(later_duplicates(row_keys([*chosen, column])))
        if with_column < without_column:
            chosen.append(column)
    subject = counted(len(duplicates), "flight looks", "flights look")
    example = quote(flights[duplicates[0]].name)
    titles = shell_word(",".join(column.title for column in chosen))
    yield (
        f"{subject} like an earlier one except for the name, such as {example}. Only if these "
        f"are code shares, add --same {titles}."
    )
