"""Says how each column was read, and what the list holds besides that would change the problem."""

import re
import shlex
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from ..model.errors import counted, quote
from ..model.flights import Flight
from ..model.times import DAY, HOUR
from .aircraft import wake_categories
from .columns import Listing, option_value, some_quoted, tally
from .eta_column import likeliest_time, unused_times, with_values
from .headings import DATE_ROLES, PLACE_ROLES, UNUSED_ROLES, Sign, says
from .movements import later_twins
from .options import NONE, ListOptions
from .policy import Edition, Notices
from .words import FLIGHT_NUMBER, is_no, is_yes, operation_in

_MAX_UNUSED = 8
# A column 'airport' with more, and no hub among them, has the far ends of one airport's flights.
_MAX_OWN_AIRPORTS, _HUB_SHARE = 12, 0.25
# These may stand for arrival and departure, as L and S do for llegada and salida.
_INITIALS = ({"l", "s"}, {"l", "t"}, {"a", "p"}, {"i", "o"}, {"p", "d"})
_PAIRS = ({"in", "out"}, {"aterrizaje", "despegue"}, {"pouso", "decolagem"})
_BOARDING = re.compile(r"boarding|gate (open|clos)|(final|last) call|go to gate", re.IGNORECASE)
_MAX_MARKS = 5


def announce_columns(listing: Listing, units: Mapping[str, str], notices: Notices) -> None:
    headings, places = listing.headings, listing.places
    unused = [headings[place] for place in listing.unused(None) if headings[place]]
    if notices.edition is Edition.FIRST:
        absent = [role for role in ("eta", "latest", "passengers") if role not in places]
        if unused and absent:
            named = ", ".join(map(quote, unused[:_MAX_UNUSED]))
            more = ", ..." if len(unused) > _MAX_UNUSED else ""
            notices.always(
                f"The list has no column {' or '.join(absent)}. Not used: {named}{more}."
            )
        return
    is_current = notices.edition is Edition.CURRENT
    unlisted = (*UNUSED_ROLES, *(() if is_current else ("carrier", "departure")))
    uses = []
    for role, place in sorted(places.items(), key=lambda item: item[1]):
        lead = "" if headings[place].casefold() == role else f"{quote(headings[place])} as "
        unit = f" ({units[role]})" if is_current and role in units else ""
        uses += [] if role in unlisted else [lead + role + unit]
    text = f"Columns used: {', '.join(uses) or 'none'}."
    if unused:
        text += f" Not used: {some_quoted(unused)}."
    if "flight" not in places:
        text += " Flights are named by their rows."
    if is_current and ("flight" not in places or listing.keys[places["flight"]] == "id"):
        for place in listing.unused():
            names = listing.sample(place)
            are_names = len(set(names)) > len(names) / 2 and all(
                map(FLIGHT_NUMBER.fullmatch, names)
            )
            if are_names and not all(map(wake_categories, names)):
                text += f" {listing.remedy('flight', place)} names the flights."
                break
    notices.always(text)


def advise(
    listing: Listing, flights: Sequence[Flight], options: ListOptions, are_numbers: bool
) -> Iterator[str]:
    """`are_numbers`: the times are plain numbers, which take no date."""
    if options.policy.edition is Edition.CURRENT:
        if "other date" in listing.places and max(each.eta or 0 for each in flights) < DAY:
            yield _on_dates(listing, listing.places["other date"], are_numbers)
        yield from _on_operations(listing, options)
        yield from _on_airports(listing, flights, options)
        yield from _on_times(listing, flights, options)
        yield from _on_statuses(listing)
        yield from _on_flags(listing)
        if not options.same:
            yield from _on_look_alikes(listing, flights)
    elif "destination" in listing.places and "operation" not in listing.places:
        airports = listing.at(listing.places["destination"])
        if len(found := airports.filled()) > 1:
            yield (
                f"The flights go to {len(found):,} airports, but are scheduled as if to one. "
                f"To pick one, add --where {option_value(airports.heading, found[0])}."
            )


def _on_dates(listing: Listing, place: int, are_numbers: bool) -> str:
    title = listing.title(place)
    remedy = f"If they date the flights, add {listing.remedy('date', place)}"
    if are_numbers:
        remedy = f"To pick one, add --where {option_value(title, listing.values(place)[0])}"
    return f"Column {quote(title)} has several dates, but is not used. {remedy}."


def _on_operations(listing: Listing, options: ListOptions) -> Iterator[str]:
    if options.operation and all(listing.texts("operation")):
        yield "Every flight has an operation of its own, so --operation does nothing."
    if options.operation or "operation" in listing.places or "operation" in listing.named:
        return
    statuses = " ".join(set(listing.texts("status")))
    has_arrivals = re.search("land|arriv", statuses, re.IGNORECASE)
    if _BOARDING.search(statuses) and not (has_arrivals or "destination" in listing.places):
        yield "Some flights are boarding. If all take off here, add --operation departure."
    for place in listing.unused():
        words, title = listing.values(place), listing.title(place)
        question = f"If column {quote(title)} tells arrivals from departures,"
        choice = f"{question} add {listing.remedy('operation', place)}"
        if len(words) > 2:
            continue
        if all(map(operation_in, words)) and "departure" in map(operation_in, words):
            if len(words) == 2 or says(title, f"type|{Sign.MOVEMENT}"):
                yield f"{choice}."
        elif len(words) == 2 and _may_be_operations(title, set(map(str.casefold, words))):
            yield f"{choice} and --values WORD=A,WORD=D for its words {some_quoted(words)}."


def _may_be_operations(heading: str, words: set[str]) -> bool:
    is_half_known = any(len(word) > 1 and operation_in(word) for word in words)
    are_initials = words in _INITIALS and says(heading, "typ|tipo|kind|art")
    return says(heading, Sign.MOVEMENT) or words in _PAIRS or is_half_known or are_initials


def _on_airports(
    listing: Listing, flights: Sequence[Flight], options: ListOptions
) -> Iterator[str]:
    """A filter is offered only for the end of the flights that lies at the scheduled airport."""

    def airports(role: str, operation: str | None = None) -> Counter[str]:
        pairs = zip(listing.texts(role), flights, strict=True)
        return Counter(text for text, each in pairs if text and operation in (None, each.operation))

    if listing.places.keys().isdisjoint(PLACE_ROLES):
        return
    ends = {"airport": airports("airport"), "origin": airports("origin", "departure")}
    ends["destination"] = airports("destination", "arrival")
    has_hub = max(ends["airport"].values(), default=0) > _HUB_SHARE * len(flights)
    if len(ends["airport"]) > _MAX_OWN_AIRPORTS and not (has_hub or "origin" in listing.places):
        del ends["airport"]
    destinations, origins = ends["destination"], airports("origin")
    is_stated = options.operation or "operation" in listing.places
    is_board = 2 * max(destinations.values(), default=0) <= len(flights) and not origins
    if len(destinations) > 1 and not is_stated and (len(origins) == 1 or is_board):
        title = listing.title(listing.places["destination"])
        other = "" if origins else f" If not, pick an airport in {quote(title)} with --where."
        yield (
            f"The flights go to {len(destinations):,} airports, but are scheduled as arrivals at "
            f"one. If they take off here, add --operation departure.{other}"
        )
        return
    for role, counts in ends.items():
        if len(counts) > 1:
            title, [(usual, count)] = listing.title(listing.places[role]), counts.most_common(1)
            cause = ", but the flights are scheduled as if at one. To pick one,"
            if role == "airport" and "origin" not in listing.places:
                cause = ". That is fine if they are the flights' far ends. If not, to pick one,"
            yield (
                f"Column {quote(title)} has {len(counts):,} airports{cause} add --where "
                f"{option_value(title, usual)} ({count:,} of {counted(len(flights), 'flight')})."
            )


def _on_times(listing: Listing, flights: Sequence[Flight], options: ListOptions) -> Iterator[str]:
    places, headings = listing.places, listing.headings
    if "eta" not in places:
        return
    others, eta = unused_times(listing), headings[places["eta"]]
    leaving = [place for place in others if listing.says(place, Sign.DEPARTURE)]
    has_departures = any(flight.operation == "departure" for flight in flights)
    if leaving and has_departures and says(eta, Sign.ARRIVAL) and "departure" not in places:
        yield (
            f"Departures take their times from {quote(eta)}. For their times of departure, add "
            f"--columns departure=HEADING: {with_values(listing, leaving)}."
        )
    is_vague = "eta" not in listing.named and listing.keys[places["eta"]] == "time"
    planned = [place for place in others if listing.says(place, Sign.PLANNED)]
    if is_vague and planned and (likely := likeliest_time(listing, planned)) is not None:
        found, remedy = with_values(listing, [likely]), listing.remedy("eta", likely)
        yield f"If {found} is when the flights are due, add {remedy}."
    actual = [
        n for n in others if listing.says(n, Sign.ACTUAL) or says(listing.keys[n], Sign.ACTUAL)
    ]
    landed = [place for place in actual if place not in leaving]
    if landed and options.reads_landings and "landing" not in places:
        found, remedy = with_values(listing, landed[:1]), listing.remedy("landing", landed[0])
        yield f"If {found} is when the flights landed, add {remedy}."
    if places.keys().isdisjoint(("status", "cancelled")):
        for column in map(listing.at, sorted(actual, key=lambda n: n not in leaving)):
            if 0 < (gaps := column.texts.count("")) <= len(flights) / 2:
                yield (
                    f"Column {quote(column.heading)} is empty for {counted(gaps, 'flight')}. If "
                    f"such flights never flew, add --where {option_value(column.heading, '', '!=')}"
                )
                break


def _on_statuses(listing: Listing) -> Iterator[str]:
    counts = Counter(filter(None, listing.texts("status")))
    unknown: Counter[str] = Counter()
    for text, count in counts.items():
        # A time alone says nothing against the flight.
        word = re.sub(r"\s*\d\d?[:.]\d\d\S*", "", text).strip()
        if word and not listing.glossary.status(text):
            unknown[word] += count
    title = listing.title(listing.places["status"]) if unknown else ""
    is_prose = says(title, "remark") and unknown.total() == counts.total()
    if unknown and not is_prose:
        yield (
            f"Kept {counted(unknown.total(), 'flight')} whose {quote(title)} is not understood: "
            f"{tally(unknown)}. --values WORD=cancelled leaves such flights out."
        )


def _on_flags(listing: Listing) -> Iterator[str]:
    """A mark that may mean a cancellation or a code share, in a flight that was kept."""
    if NONE in map(listing.named.get, ("cancelled", "diverted", "main flight")):
        return
    flags = [listing.places[role] for role in ("cancelled", "diverted") if role in listing.places]
    for place in [*flags, *listing.unused()]:
        if listing.says(place, "(is ?)?(cancel|divert)"):
            marks = [text for text in listing.values(place) if not is_no(text)]
        elif listing.says(place, Sign.CODE_SHARE) and "main flight" not in listing.places:
            marks = list(filter(is_yes, listing.values(place)))
        else:
            continue
        if 0 < len(marks) <= _MAX_MARKS:
            title = listing.title(place)
            remedy = " ".join(f"--where {option_value(title, mark, '!=')}" for mark in marks)
            yield (
                f"Kept the flights with {some_quoted(marks)} in column {quote(title)}. If these "
                f"rows are no aircraft that come here, add {remedy}"
            )


def _on_look_alikes(listing: Listing, flights: Sequence[Flight]) -> Iterator[str]:
    """Rows look alike if they name one aircraft or far end, and agree in all times and the type."""
    places = listing.places
    if "eta" not in places:
        return
    if "flight" in places and any(listing.says(n, Sign.DOWNLOAD) for n in listing.unused()):
        order = sorted((each.name, each.operation, each.eta or 0) for each in flights)
        if again := [a[0] for a, b in pairwise(order) if a[:2] == b[:2] and b[2] - a[2] < HOUR]:
            yield (
                f"Some flights come again within an hour, such as {quote(again[0])}. If each was "
                f"saved several times, add --same {shlex.quote(listing.title(places['flight']))}."
            )
    has_departures = any(flight.operation == "departure" for flight in flights)
    roles = [role for role in PLACE_ROLES if role != "destination" or has_departures]
    telling = [places[role] for role in roles if role in places]
    if not telling or not later_twins((each.eta, each.operation) for each in flights):
        return
    described = ("type", "category", "operation", *DATE_ROLES, "status", "destination")
    times = [n for n in unused_times(listing) if not listing.says(n, Sign.DOWNLOAD)]
    compared = [*telling, *(places[role] for role in described if role in places), *times]
    rows = zip(flights, *(listing.at(place).texts for place in compared), strict=True)
    twins = later_twins(
        (f.eta, *cells) if any(cells[: len(telling)]) else None for f, *cells in rows
    )
    # The fewest columns by which --same leaves out these rows and no others.
    filled = [n for n in compared if all(listing.at(n).texts[index] for index in twins)]
    chosen = [places.get("scheduled", places["eta"]), *filled[:1]]
    for place in [places["eta"], *filled[1:]] if twins else ():
        wider = [*chosen, place]
        if len(later_twins(listing.groups(wider))) < len(later_twins(listing.groups(chosen))):
            chosen = wider
    if twins:
        option = shlex.quote(",".join(map(listing.title, chosen)))
        yield (
            f"{counted(len(twins), 'flight looks', 'flights look')} like an earlier one but for "
            f"the name, such as {quote(flights[twins[0]].name)}. Only if these are code shares, "
            f"add --same {option}."
        )
