"""Decide which rows are flights, and count the other rows by the reason for leaving them out.

The aim is one flight for each aircraft that uses the runway. Downloads also hold rows that are no
flights (comments, totals, dates), several rows for one flight as its status changed, flights that
do not land here, and *code shares*: further flight numbers under which other airlines sell the same
flight. A *date divider* is a date on a line of its own, which dates the rows below it.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from copy import copy
from functools import cached_property
from itertools import compress

from ...common.errors import InputError, counted, quote
from .aircraft_types import wake_categories
from .categories import is_category_number
from .code_shares import code_share_rows
from .columns import Listing, later_duplicates, place_key, row_keys
from .dates import is_day
from .headings import DATE_ROLES, STATUS_ROLES
from .table import Row, Table, row_width_error, tidy
from .vocabulary import FORMERLY_CANCELLED, YES, Status
from .where import filters_of

# A character of real content. Blank rows and the ruled lines of a drawn table have none.
_CONTENT = re.compile(r"[^-:=+`\s]")
_TOTAL = re.compile(r"((grand |sub-?)?totals?|sum|summe|gesamt|average|mean)\b", re.IGNORECASE)
# The start of a first cell that is neither a comment nor a total.
_PLAIN_START = re.compile(rf"(?!{_TOTAL.pattern})\w", re.IGNORECASE)
# A footer such as "(25 rows)".
_COUNT = re.compile(r"\(?[\d,.]+ (flights?|arrivals?|rows?|records?|results?)\)?", re.IGNORECASE)
# Two words in a row, or the name of a day that a board uses as a subheading.
_PROSE = re.compile(r"[^\W\d]{3}\W+[^\W\d]{2}|^(today|tomorrow|yesterday)$", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d]{2}")
_MAX_DIVIDER_CELLS = 3
# Stands for every category that is written as a number (see `_RowClassifier._category_form`).
_ANY_NUMBER = "1"

# The reasons for leaving rows out: each one's key in JSON, and its name in the note, with the
# plural where that is irregular.
REASONS = {
    "commented_out": ("commented-out row", ""),
    "date_divider": ("date divider", ""),
    "total": ("total row", ""),
    "text": ("text line", ""),
    "where": ("row by --where", "rows by --where"),
    "repeated": ("earlier row of a flight", "earlier rows of a flight"),
    "code_share": ("code share", ""),
    "cancelled": ("cancelled flight", ""),
    "diverted": ("diverted flight", ""),
    "train_or_bus": ("train or bus", "trains or buses"),
    "same": ("row by --same", "rows by --same"),
}
_HASH_REMEDY = " Put a name that begins with # in quotation marks."


class Selection:
    """Selects the rows of a table that are flights, and counts the rows that it leaves out.

    The constructor gives the listing the rows that look like flights and pass --where.
    `keep_movements` narrows these down, once the columns of statuses and code shares are known.

    Attributes:
        has_stated_length: Whether a line above the table states the number of rows, and is right.
            Such a list is trusted to have no repeated rows.
    """

    def __init__(self, table: Table, listing: Listing) -> None:
        self._listing = listing
        # For each reason, the number of rows left out and a description of the first.
        self._counts: Counter[str] = Counter()
        self._examples: dict[str, str] = {}
        # Rows that failed --where, but may still replace an earlier row of their flight.
        self._ruled_out: list[Row] = []

        rows, others = _RowClassifier(table, listing).classify()
        for reason, left_out in others.items():
            self._counts[reason] = len(left_out)
            self._examples[reason] = f"row {left_out[0].number}, {quote(_row_text(left_out[0]))}"
        if not rows:
            raise InputError("The flight list has a header but no flights. Add a row per flight.")
        stated = table.stated_length
        if stated not in (None, len(rows)) and listing.positions:
            listing.notify(
                f"The line on top says {stated}, but {counted(len(rows), 'row')} follow."
            )
        if listing.options.where:
            rows = self._apply_where(rows, table.passed_over)
        listing.keep(rows)
        self.has_stated_length = stated == len(rows)

    def _apply_where(self, rows: list[Row], passed_over: int) -> list[Row]:
        """Return the rows that pass --where. `passed_over` rows were removed during reading."""
        total = len(rows)
        for passes in filters_of(self._listing):
            if passes.rules_out:
                self._ruled_out += [row for row in rows if not passes[row.cells[passes.place]]]
            rows = [row for row in rows if passes[row.cells[passes.place]]]
            if not rows:
                raise passes.leaves_no_row()
        self._counts["where"] = passed_over + total - len(rows)
        return rows

    def keep_movements(self) -> None:
        """Keep one row for each aircraft that lands or takes off here, and count the rest.

        Repeated rows are left out before cancelled flights, because a flight's last row has its
        final status.
        """
        listing = self._listing
        if listing.policy.merges_rows_of_one_aircraft:
            if not self.has_stated_length:
                self._leave_out(dict.fromkeys(_superseded(listing, self._ruled_out), "repeated"))
            if listing.has("main flight", "code shares"):
                shares = code_share_rows(listing, _contexts(listing))
                self._leave_out(dict.fromkeys(shares, Status.CODE_SHARE))
        if listing.policy.skips_non_flight_rows:
            self._leave_out(_not_landing(listing))
        self._leave_out(dict.fromkeys(later_duplicates(_same_keys(listing)), "same"))
        if not listing.rows and self._counts.keys() <= {"where", "repeated"}:
            raise InputError("--where rules out the last row of every flight. Leave it out.")
        if not listing.rows:
            raise InputError(
                "Every flight is cancelled or does not land here. To keep them: --columns "
                "status=-,cancelled=-,diverted=-"
            )

    def keep_where(self, is_kept: Sequence[bool]) -> None:
        """Keep only the rows that are marked, and count the others as left out by --where."""
        self._counts["where"] += is_kept.count(False)
        self._listing.keep(list(compress(self._listing.rows, is_kept)))

    def _leave_out(self, reasons: Mapping[int, str]) -> None:
        """Remove rows from the listing and count them. `reasons` maps row indices to reasons."""
        if not reasons:
            return
        listing = self._listing
        rows = listing.rows
        names = listing.texts("flight")
        for index, reason in sorted(reasons.items()):
            self._examples.setdefault(reason, quote(names[index] or f"row {rows[index].number}"))
        self._counts.update(reasons.values())
        listing.keep([row for index, row in enumerate(rows) if index not in reasons])

    def left_out(self) -> dict[str, int]:
        """Return the number of rows left out for each reason that applied."""
        return {reason: self._counts[reason] for reason in REASONS if self._counts[reason]}

    def announce(self) -> None:
        """Write the note that accounts for the rows that were left out, if there are any."""
        parts = []
        for reason, count in self.left_out().items():
            part = counted(count, *REASONS[reason])
            if example := self._examples.get(reason):
                part += f" (first {example})" if count > 1 else f" ({example})"
            parts.append(part)
        if not parts or self._listing.options.shows_reading:
            return
        flights = len(self._listing.rows)
        remedy = _HASH_REMEDY if self._counts["commented_out"] else ""
        self._listing.notify(
            f"Read {counted(flights + self._counts.total(), 'row')}: "
            f"{counted(flights, 'flight')}. Left out {', '.join(parts)}.{remedy}"
        )


class _RowClassifier:
    """Tells the rows of flights from comments, totals, date dividers and lines of text.

    A row is *full* if it is as wide as the header, and has a cell for the category, the type and
    the eta, as far as the list has these columns.
    """

    def __init__(self, table: Table, listing: Listing) -> None:
        self._table = table
        self._listing = listing
        self._width = len(table.headings)
        etas = listing.fallbacks()[-1:] or listing.having("eta")
        self._needed_places = [column.place for column in listing.having("category", "type") + etas]

    def classify(self) -> tuple[list[Row], dict[str, list[Row]]]:
        """Return the flights' rows, padded to the header's width, and the other rows by reason.

        Blank rows, repeated headers and plain comments are dropped without being counted.
        """
        table = self._table
        listing = self._listing
        width = self._width
        needed_places = self._needed_places
        is_blank_separated = table.delimiter == " "
        rows = []
        others: dict[str, list[Row]] = defaultdict(list)
        named_like_totals = []
        divider = ""
        for row in table.rows:
            cells = row.cells
            # A fast path: nearly every row is plainly a flight, and this takes a third of the time.
            if (
                len(cells) == width > _MAX_DIVIDER_CELLS
                and not divider
                and _PLAIN_START.match(cells[0])
                and tidy(cells[0]) != table.headings[0]
                and all(cells[place].strip() for place in needed_places)
            ):
                rows.append(row)
                continue

            if _repeats_header(table.headings, cells) or not _CONTENT.search("".join(cells)):
                continue
            if self._is_comment(row):
                if row.is_hashed and len(cells) == width > 1 and not is_blank_separated:
                    others["commented_out"].append(row)
                continue
            kind = self._other_kind(cells) if listing.policy.skips_non_flight_rows else None
            if (
                kind == "total"
                and self._is_full(cells)
                and self._category_form(row) in self._flight_category_forms
            ):
                named_like_totals.append(row)
            elif kind:
                others[kind].append(row)
                if kind == "date_divider":
                    divider = _row_text(row)
                continue

            has_extra_cells = "".join(cells[width:]).strip()
            # With blanks as delimiters, a missing cell moves the others into the wrong columns.
            if has_extra_cells or (is_blank_separated and len(cells) < width):
                raise row_width_error(row, table, bool(listing.positions))
            if len(cells) != width or divider:
                padded = cells[:width] + [""] * (width - len(cells))
                row = row._replace(cells=padded, divider=divider)
            rows.append(row)

        hashed = [row for row in rows if row.is_hashed and _has_lone_hash(row)]
        self._note_kept(hashed, "begins with #")
        self._note_kept(named_like_totals, "is named like a total")
        return rows, others

    def _note_kept(self, rows: Sequence[Row], oddity: str) -> None:
        """Tell the user that the first of these rows counts as a flight despite its oddity."""
        if rows:
            self._listing.notify(
                f"Row {rows[0].number} {oddity}, but is a full row and counts as a flight."
            )

    def _is_full(self, cells: Sequence[str]) -> bool:
        """Return whether a row is as wide as the header, and has its category, type and eta."""
        return len(cells) >= self._width and all(
            cells[place].strip() for place in self._needed_places
        )

    def _is_comment(self, row: Row) -> bool:
        """Return whether a row that begins with # is a comment.

        It is not if the # is quoted or begins a name such as #1. Nor is it if the # is an ordinary
        cell in a column without a role, such as the gate.
        """
        if not row.cells[0].lstrip().startswith("#"):
            return False
        if not "".join(row.cells[1:]).strip():
            return True
        listing = self._listing
        is_wide = len(row.cells) >= self._width
        is_spare = listing.columns[0] not in listing.roles.values() and self._table.delimiter != " "
        is_own_cell = is_spare and is_wide and listing.policy.skips_non_flight_rows
        return row.is_hashed and _has_lone_hash(row) and not is_own_cell

    def _other_kind(self, cells: Sequence[str]) -> str | None:
        """Return "date_divider", "total" or "text" for a row that is no flight, and else None."""
        is_full = self._is_full(cells)
        # A sheet may have an empty column as its margin.
        start = " ".join(cells) if self._listing.policy.allows_indented_totals else cells[0]
        if is_full and self._width > _MAX_DIVIDER_CELLS and not _TOTAL.match(start.lstrip()):
            return None
        filled = list(filter(None, map(tidy, cells)))
        # The commas of an unquoted "Monday, May 6, 2024" make several cells of it.
        if len(filled) <= _MAX_DIVIDER_CELLS and is_day(" ".join(filled)):
            return "date_divider"
        if _is_total(filled, is_full):
            return "total"
        if len(filled) == 1 and self._width > 1 and _PROSE.search(filled[0]):
            return "text"
        return None

    def _category_form(self, row: Row) -> str:
        """Return a row's category or type for comparison, with all category numbers alike.

        A total row may have a count in that column, which stands out where flights have letters.
        """
        columns = self._listing.having("category", "type")
        if not columns or columns[0].place >= len(row.cells):
            return ""
        text = tidy(row.cells[columns[0].place])
        return _ANY_NUMBER if is_category_number(text.removesuffix(".0")) else text.casefold()

    @cached_property
    def _flight_category_forms(self) -> set[str]:
        """The categories or types of the rows that are not named like totals."""
        flights = (row for row in self._table.rows if not _TOTAL.match(_row_text(row)))
        return set(map(self._category_form, flights)) - {""} or {_ANY_NUMBER}


def _row_text(row: Row) -> str:
    """Return a row's cells as one line of text."""
    return tidy(" ".join(row.cells))


def _repeats_header(headings: Sequence[str], cells: Sequence[str]) -> bool:
    """Return whether a row repeats the header, as it does where files were joined."""
    return len(cells) == len(headings) and all(map(str.__eq__, map(tidy, cells), headings))


def _has_lone_hash(row: Row) -> bool:
    """Return whether the # that begins a row stands alone, unlike that of a name such as #1."""
    return not row.cells[0].strip()[1:2].strip()


def _is_total(filled: Sequence[str], is_full: bool) -> bool:
    """Return whether a row with these non-empty cells is a total or a count of rows.

    A full row is still a flight if its name only begins like a total, or if it names an aircraft's
    type or category.
    """
    total = _TOTAL.match(filled[0])
    if not is_full:
        return bool(total or _COUNT.fullmatch(filled[0]))
    if not total or filled[0][total.end() :].strip(": "):
        return False
    # A sum such as 320 is a type's code only by chance.
    words = [text for text in filled[1:] if not text.isdecimal()]
    return not any(wake_categories(text) or (len(text) == 1 and text.isalpha()) for text in words)


def _same_keys(listing: Listing) -> list[tuple[str, ...] | None]:
    """Return each row's key in the columns of --same; all are None without that option."""
    columns = [listing.find(name, "--same") for name in listing.options.same_columns()]
    return row_keys(columns) or [None] * len(listing.rows)


def _occasions(listing: Listing) -> list[tuple[object, ...]]:
    """Return each row's operation, date and airports.

    Two rows with the same flight number are different flights if they differ in any of these.
    """
    operations = listing.operations()
    dividers = (row.divider for row in listing.rows)
    # An arrival's destination is ignored: a diversion changes it, but the flight stays the same.
    destinations = (
        place_key(destination) if operation == "departure" else ""
        for destination, operation in zip(listing.texts("destination"), operations, strict=True)
    )
    dates = map(listing.texts, (*DATE_ROLES, "other date"))
    airports = (map(place_key, column.texts) for column in listing.having("origin", "airport"))
    return list(zip(operations, dividers, destinations, *dates, *airports, strict=True))


def _planned_times(listing: Listing) -> list[str]:
    """Return each row's scheduled time, or its eta if it has none."""
    if not listing.has("eta"):
        return listing.texts("scheduled")
    timetable = listing.timetable()
    etas = listing.texts("eta")
    pairs = zip(etas if timetable is listing.roles["eta"] else timetable.texts, etas, strict=True)
    return [scheduled or eta for scheduled, eta in pairs]


def _superseded(listing: Listing, ruled_out: list[Row]) -> list[int]:
    """Return the indices of the rows for whose flight the list has a later row.

    The later row may be among those that --where `ruled_out`. Otherwise a flight that is ruled out
    by its last row would come back through an earlier row.
    """
    whole = copy(listing)
    if ruled_out:
        whole.keep(sorted(listing.rows + ruled_out))
    names = whole.texts("flight")
    ids = whole.texts("id")
    if not (_has_duplicates(names) or _has_duplicates(ids)):
        return []

    occasions = _occasions(whole)
    planned = _planned_times(whole)
    carriers = whole.texts("carrier")
    services = list(zip(carriers, occasions, strict=True))
    # Two rows are one flight if they agree in any of these triples, and its first two values are
    # given. An id alone is not enough, since ids may start again from 1.
    identities = (
        (names, _same_keys(whole), carriers),
        (ids, names, occasions),
        (ids, planned, occasions),
        (names, planned, services),
        (names, whole.texts("eta"), services),
    )
    superseded_numbers = set()
    for columns in identities:
        keys = [key if key[0] and key[1] else None for key in zip(*columns, strict=True)]
        # Search from the end, so that the last row of each flight is the one that stays.
        for from_end in later_duplicates(reversed(keys)):
            superseded_numbers.add(whole.rows[-1 - from_end].number)
    return [index for index, row in enumerate(listing.rows) if row.number in superseded_numbers]


def _has_duplicates(texts: list[str]) -> bool:
    """Return whether any non-empty text occurs twice."""
    return len(set(texts) - {""}) < len(texts) - texts.count("")


def _contexts(listing: Listing) -> list[Hashable]:
    """Return each row's occasion and planned time, which a code share has with its main flight."""
    return list(zip(_occasions(listing), _planned_times(listing), strict=True))


def _not_landing(listing: Listing) -> dict[int, str]:
    """Return the reason for leaving out each row that is cancelled, diverted or not a flight.

    The keys are the rows' indices.
    """

    def reason_in(role: str, text: str) -> str | None:
        if role in ("cancelled", "diverted"):
            return role if YES.fullmatch(text) else None
        if not listing.policy.reads_statuses_by_vocabulary:
            return Status.CANCELLED if role != "type" and FORMERLY_CANCELLED.match(text) else None
        status = listing.glossary.rules_out(text)
        # A type can say only that the service is a train or a bus.
        return status if role != "type" or status is Status.ON_LAND else None

    reasons: dict[int, str] = {}
    # If several columns give a reason, the last in this order counts.
    for role in ("eta", *reversed(STATUS_ROLES), "diverted", "cancelled", "type"):
        if not listing.has(role):
            continue
        # A board may have a word such as "Cancelled" in place of the eta, even before a fallback.
        has_fallback = role == "eta" and listing.fallbacks()
        texts = listing.roles[role].texts if has_fallback else listing.texts(role)
        words = filter(_WORD.search if role == "eta" else None, set(texts))
        by_text = {text: reason for text in words if (reason := reason_in(role, text))}
        if not by_text:
            continue
        found = {index: by_text[text] for index, text in enumerate(texts) if text in by_text}
        if role in STATUS_ROLES and listing.roles[role].says("dest"):
            # A departure that is diverted at its destination still takes off here.
            operations = listing.operations()
            found = {
                index: reason
                for index, reason in found.items()
                if reason != Status.DIVERTED or operations[index] == "arrival"
            }
        reasons |= found
    return reasons
