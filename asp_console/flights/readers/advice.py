"""Write the notes that say how a list was read, and what else in it the user may have meant.

The first note lists the columns that were used. Each further note points to something that would
change the problem, such as several airports or possible code shares, and gives the option that acts
on it. `trials` tries each option first, and supplies its effect. No advice changes the flights.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, pairwise

from ...common.errors import counted, quote, shell_word
from ...common.units import DAY, HOUR
from ..model.flight import Flight
from .aircraft_types import wake_categories
from .airports import is_far_end, possible_ends
from .best_times import estimates, may_improve_etas, possible_estimates, timetable_of
from .columns import Column, Listing, cell_value, has_time, option_value, some_quoted, tally
from .headings import DATE_ROLES, Sign, says
from .list_options import NONE
from .look_alikes import find_look_alikes
from .time_columns import first_filled, likeliest_time, unused_times, with_values
from .time_scales import Clock, Stopwatch
from .trials import SEE_READ, Trials, keeps
from .vocabulary import FLIGHT_NUMBER, NO, YES, Status, mentions, operation_in, status_in

# A filter is offered for at most this many distinct marks in a column.
_MAX_MARKS = 5
# Pairs of initials and of words that may stand for arrival and departure, as L and S do for
# llegada and salida.
_INITIALS = ({"l", "s"}, {"l", "t"}, {"a", "p"}, {"i", "o"}, {"p", "d"})
_PAIRS = ({"in", "out"}, {"aterrizaje", "despegue"}, {"pouso", "decolagem"})
_BOARDING = re.compile(r"boarding|gate (open|clos)|(final|last) call|go to gate", re.IGNORECASE)
_AS_DEPARTURES = "--operation departure"


class Adviser:
    """Writes the notes on a list that has been read. Create an instance and call `notes`.

    Args:
        listing: The list's rows and roles.
        flights: The flight of each row.
        trials: Tries each piece of advice.
        delimiter: The table's delimiter, which tells what a comma in a number means.
    """

    def __init__(
        self, listing: Listing, flights: Sequence[Flight], trials: Trials, delimiter: str
    ) -> None:
        self._listing = listing
        self._flights = flights
        self._tried = trials.tried
        self._delimiter = delimiter

    def notes(self, units: Mapping[str, str], scale: Clock | Stopwatch) -> list[str]:
        """Return the notes. `units` says how each role's cells were read, such as "clock times".

        If the times are plain numbers, the listing loses its roles for dates.
        """
        listing = self._listing
        are_numbers = isinstance(scale, Stopwatch)
        unused_dates = listing.roles.get("other date")
        if are_numbers:
            days = listing.having("date", "day")
            unused_dates = next((column for column in days if len(column.values) > 1), unused_dates)
            listing.drop(*DATE_ROLES)

        doubts = [
            *self._on_dates(unused_dates, are_numbers),
            *self._on_operations(),
            *self._on_airports(),
        ]
        if listing.has("eta"):
            doubts += chain(self._on_estimates(), self._on_times())
        doubts += chain(self._on_statuses(), self._on_marks())
        if listing.has("eta") and not listing.options.same:
            doubts += chain(self._on_downloads(), self._on_look_alikes())

        summary = self._on_names()
        if not listing.options.shows_reading:
            summary = f"{_on_columns(listing, units)} {summary}".strip()
            if doubts:
                doubts[-1] += f" {SEE_READ}"
        return [summary, *doubts] if summary else doubts

    def _offer(self, lead: str, advice: str) -> Iterator[str]:
        """Yield a note that ends with the advice and its effect, if the advice works."""
        if tried := self._tried(advice):
            yield f"{lead} {tried}."

    def _on_names(self) -> str:
        """Return a sentence that suggests a column of flight numbers as names, or ""."""
        listing = self._listing
        if listing.has("flight") and listing.roles["flight"].key != "id":
            return ""
        for column in listing.unused():
            names = column.sample
            are_names = len(set(names)) > len(names) / 2 and column.looks_like(FLIGHT_NUMBER)
            if are_names and not all(map(wake_categories, names)):
                for note in self._offer("To name the flights, add", column.named_as("flight")):
                    return note
        return ""

    def _on_dates(self, column: Column | None, are_numbers: bool) -> Iterator[str]:
        """Yield a note if an unused column has several dates, but the flights lie within a day."""
        if column is None or max(flight.eta or 0 for flight in self._flights) >= DAY:
            return
        cause = f"Column {quote(column.title)} has several dates, but is not used."
        if are_numbers:
            notes = self._offer(f"{cause} To pick one, add", column.where(column.values[0]))
        else:
            notes = self._offer(f"{cause} If they date the flights, add", column.named_as("date"))
        yield next(notes, cause)

    def _on_operations(self) -> Iterator[str]:
        """Yield notes on signs that some flights are departures, and on a needless --operation."""
        listing = self._listing
        if listing.options.operation and all(listing.texts("operation")):
            yield "Every flight has an operation of its own, so --operation does nothing."
        if listing.options.operation or listing.home is not None:
            return
        if not listing.is_open("operation"):
            return
        statuses = " ".join(set(listing.texts("status")))
        has_arrivals = re.search("land|arriv", statuses, re.IGNORECASE)
        if _BOARDING.search(statuses) and not (has_arrivals or listing.has("destination")):
            lead = "Some flights are boarding. If all take off here, add"
            yield from self._offer(lead, _AS_DEPARTURES)
        for column in listing.unused():
            words = column.values
            if len(words) > 2:
                continue
            operations = set(map(operation_in, words))
            lead = f"If column {quote(column.title)} tells arrivals from departures, add"
            if "departure" in operations and None not in operations:
                if len(words) == 2 or column.says(f"type|{Sign.MOVEMENT}"):
                    yield from self._offer(lead, column.named_as("operation"))
            elif len(words) == 2 and _may_be_operations(column):
                yield (
                    f"{lead} {column.named_as('operation')} and --values WORD=A,WORD=D for its "
                    f"words {some_quoted(words)}."
                )
        for left, right in possible_ends(listing):
            lead = f"If the flights go from {quote(left.title)} to {quote(right.title)}, add"
            pairs = option_value("origin", f"{left.title},destination={right.title}")
            yield from self._offer(lead, f"--columns {pairs}")
            break

    def _count_airports(self, role: str, operation: str | None = None) -> Counter[str]:
        """Count the flights of each airport in a role's column, or only those of one operation."""
        if not self._listing.has(role):
            return Counter()
        pairs = zip(self._listing.texts(role), self._flights, strict=True)
        return Counter(
            text for text, flight in pairs if text and operation in (None, flight.operation)
        )

    def _on_airports(self) -> Iterator[str]:
        """Yield notes if the flights seem to use several airports, or to be departures.

        A filter is offered only for the end of a flight that is being scheduled: an arrival's
        destination, or a departure's origin.
        """
        listing = self._listing
        own_ends = {
            "airport": self._count_airports("airport"),
            "origin": self._count_airports("origin", "departure"),
            "destination": self._count_airports("destination", "arrival"),
        }
        if len(own_ends["airport"]) > 1 and is_far_end(listing, listing.roles["airport"]):
            del own_ends["airport"]

        # A departure board has many destinations, and no origins.
        destinations = own_ends["destination"]
        has_operations = listing.options.operation or listing.has("operation")
        is_scattered = 2 * max(destinations.values(), default=0) <= len(self._flights)
        is_board = len(destinations) > 1 and is_scattered and not self._count_airports("origin")
        if is_board and not has_operations:
            cause = (
                f"The flights go to {len(destinations):,} airports, but are scheduled as arrivals "
                "at one."
            )
            notes = self._offer(f"{cause} If they take off here, add", _AS_DEPARTURES)
            title = quote(listing.roles["destination"].title)
            yield f"{next(notes, cause)} If they land there, pick one in {title} with --where."
            return

        for role, counts in own_ends.items():
            if len(counts) <= 1:
                continue
            column = listing.roles[role]
            if role == "airport" and not listing.has("origin"):
                cause = ". That is fine if they are the flights' other airports. If not, to pick"
            else:
                cause = ", but the flights are scheduled as if at one. To pick"
            lead = f"Column {quote(column.title)} has {len(counts):,} airports{cause} one, add"
            yield from self._offer(lead, column.where(counts.most_common(1)[0][0]))

    def _on_estimates(self) -> Iterator[str]:
        """Yield a note on the best unused column that may hold estimates, and on words as etas."""
        listing = self._listing
        if listing.fallbacks():
            column = listing.roles["eta"]
            words = Counter(text for text in column.texts if text and not has_time(text))
            if words:
                yield f"Passed over the words in column {quote(column.title)}: {tally(words)}."
        if listing.fallbacks() or not may_improve_etas(listing):
            return
        timetable = timetable_of(listing)
        headed = estimates(listing, self._delimiter)
        for column in chain(headed, possible_estimates(listing, self._delimiter)):
            if column.says(Sign.ESTIMATED):
                count = sum(map(has_time, column.texts))
                lead = (
                    f"Column {quote(column.title)} has estimates for {count:,} of "
                    f"{counted(len(self._flights), 'flight')}. To use them, add"
                )
            else:
                lead = f"If {with_values([column])} holds newer times than the timetable, add"
            for note in self._offer(lead, first_filled(column, timetable)):
                yield note
                return

    def _on_times(self) -> Iterator[str]:
        """Yield notes on unused columns of times: of departure, planned and actual."""
        listing = self._listing
        others = unused_times(listing)
        eta = listing.roles["eta"]
        departures = [column for column in others if column.says(Sign.DEPARTURE)]
        has_departures = any(flight.operation == "departure" for flight in self._flights)
        if departures and has_departures and eta.says(Sign.ARRIVAL):
            best = max(departures, key=lambda column: column.says(Sign.PLANNED))
            lead = (
                f"Departures take their times from {quote(eta.heading)}. If they take off at "
                f"{with_values([best])}, add"
            )
            if not listing.has("departure"):
                yield from self._offer(lead, best.named_as("departure"))

        # A heading of just "time" may be anything, such as the time of the download.
        is_vague = "eta" not in listing.named and eta.key == "time"
        planned = [column for column in others if column.says(Sign.PLANNED)]
        if is_vague and planned and (due := likeliest_time(listing, planned)):
            lead = f"If {with_values([due])} is when the flights are due, add"
            yield from self._offer(lead, due.named_as("eta"))

        actual = [
            column for column in others if column.says(Sign.ACTUAL) or says(column.key, Sign.ACTUAL)
        ]
        landed = next((column for column in actual if column not in departures), None)
        if landed and listing.options.reads_landings and not listing.has("landing"):
            advice = landed.named_as("landing")
            if "" in landed.texts:
                advice += f" {landed.where('', '!=')}"
            lead = f"If {with_values([landed])} is when the flights landed, add"
            yield from self._offer(lead, advice)

        # Without a status, a missing actual time (above all of departure) may mark a cancellation.
        if not listing.has("status", "cancelled"):
            for column in sorted(actual, key=lambda column: column not in departures):
                gaps = column.texts.count("")
                if 0 < gaps <= len(listing.rows) / 2:
                    lead = (
                        f"Column {quote(column.heading)} is empty for {counted(gaps, 'flight')}. "
                        "If such flights never flew, add"
                    )
                    yield from self._offer(lead, column.where("", "!="))
                    break

    def _on_statuses(self) -> Iterator[str]:
        """Yield a note on the flights that were kept although their status is not understood."""
        column = self._listing.roles.get("status")
        if column is None:
            return
        counts = Counter(filter(None, column.texts))
        unknown: Counter[str] = Counter()
        for text, count in counts.items():
            # A time alone says nothing against the flight.
            word = re.sub(r"\s*\d\d?[:.]\d\d\S*", "", text).strip()
            if word and not self._listing.glossary.status(text):
                unknown[word] += count
        is_prose = column.says("remark") and unknown.total() == counts.total()
        if unknown and not (is_prose and not mentions(counts)):
            yield (
                f"Kept {counted(unknown.total(), 'flight')} whose {quote(column.title)} is not "
                f"understood: {tally(unknown)}. --values WORD=cancelled leaves such flights out."
            )

    def _on_marks(self) -> Iterator[str]:
        """Yield notes on flights that were kept, but are marked as if cancelled or code shares."""
        listing = self._listing
        if NONE in map(listing.named.get, ("cancelled", "diverted", "main flight")):
            return
        noted: set[int] = set()
        columns = listing.having("cancelled", "diverted", "other status", "third status")
        for column in columns + listing.unused():
            marks = _marks(listing, column)
            if not marks:
                continue
            is_marked = set(marks).__contains__
            marked = {index for index, text in enumerate(column.texts) if is_marked(text)}
            # A feed often says the same in several columns.
            if marked <= noted:
                continue
            noted |= marked
            cause = f"Kept the flights with {some_quoted(marks)} in column {quote(column.title)}."
            lead = f"{cause} If these rows are cancelled, diverted or code shares, add"
            if len(marks) <= _MAX_MARKS:
                notes = self._offer(lead, " ".join(column.where(mark, "!=") for mark in marks))
            elif len(marks) == len(column.filled()):
                notes = self._offer(lead, column.where(""))
            else:
                notes = iter(())
            yield next(notes, f"{cause} If these rows are cancelled or code shares, remove them.")

    def _on_downloads(self) -> Iterator[str]:
        """Yield a note if the list seems to join several downloads of the same flights."""
        listing = self._listing
        if not any(column.says(Sign.DOWNLOAD) for column in listing.unused()):
            return
        movements = sorted((each.name, each.operation, each.eta or 0) for each in self._flights)
        for (name, operation, eta), (next_name, next_operation, next_eta) in pairwise(movements):
            if name == next_name and operation == next_operation and next_eta - eta < HOUR:
                lead = (
                    f"Some flights appear twice within an hour, such as {quote(name)}. If each was "
                    "saved several times, add"
                )
                yield from self._offer(lead, f"--same {shell_word(listing.roles['flight'].title)}")
                return

    def _on_look_alikes(self) -> Iterator[str]:
        """Yield a note on rows that may be code shares, although no column says so."""
        flights = self._flights
        found = find_look_alikes(self._listing, flights)
        if found is None:
            return
        subject = counted(len(found.indices), "flight looks", "flights look")
        example = quote(flights[found.indices[0]].name)
        titles = shell_word(",".join(column.title for column in found.columns))
        # --same acts last, on just these rows, so the choice of its columns has tried it already.
        effect = keeps(len(flights) - found.merged, len(flights))
        yield (
            f"{subject} like an earlier one except for the name, such as {example}. Only if these "
            f"are code shares, add --same {titles} ({effect})."
        )


def _on_columns(listing: Listing, units: Mapping[str, str]) -> str:
    """Return the note that lists the columns used, with their roles, and the columns not used."""
    uses = []
    for role, column in sorted(listing.used_roles().items(), key=lambda item: item[1].place):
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


def _may_be_operations(column: Column) -> bool:
    """Return whether a column's two values, not both understood, may be arrival and departure."""
    words = set(map(str.casefold, column.values))
    is_half_known = any(len(word) > 1 and operation_in(word) for word in words)
    are_initials = words in _INITIALS and column.says("typ|tipo|kind|art")
    return column.says(Sign.MOVEMENT) or words in _PAIRS or is_half_known or are_initials


def _marks(listing: Listing, column: Column) -> list[str]:
    """Return the values of a column that may mark a cancelled flight or a code share."""
    values = column.values
    if column.says("(is ?)?(cancel|divert)"):
        marks = [text for text in values if not NO.fullmatch(text)]
        return marks if len(marks) <= _MAX_MARKS else []
    has_main_flights = listing.has("main flight")
    flags = list(filter(YES.fullmatch, values)) if column.says(Sign.CODE_SHARE) else []
    if flags and not has_main_flights:
        return flags
    if listing.named.get("status") == NONE:
        return []
    # Codes such as CNX count only among other statuses, since they may be airports.
    if len(values) > 1 and all(map(status_in, values)):
        return [text for text in values if status_in(text) is Status.CANCELLED]
    marks = list(dict.fromkeys(map(cell_value, mentions(column.distinct))))
    if has_main_flights or listing.has("code shares"):
        # The code shares are gone, so a word for one marks the flight that operates them.
        return [text for text in marks if status_in(text) is Status.CANCELLED]
    return marks
