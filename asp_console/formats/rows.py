"""Which rows of a table are the flights that the user wants."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, islice

from ..model.errors import InputError, TooLargeError, counted, quote
from .aircraft import wake_categories
from .categories import is_category_number
from .columns import MAX_HEADINGS_LISTED, Listing, cell_value, find_places, place_named, some_quoted
from .dates import is_day
from .numbers import is_number, number
from .options import Condition, ListOptions
from .policy import Edition, Notices
from .table import TOP_LINES, Row, Table, find_header, gap_line, ragged, rows_with_lines, tidy
from .text import MAX_FILE_BYTES, MAX_LINES, Notify, unguarded
from .words import CANCELLED, CODE_SHARE, DIVERTED, ON_LAND

# Blank rows, and the rules of a drawn table, have no such mark.
_CONTENT = re.compile(r"[^-:=+`\s]")
_TOTAL = re.compile(r"((grand |sub-?)?totals?|sum|summe|gesamt|average|mean)\b", re.IGNORECASE)
_PLAIN_START = re.compile(rf"(?!{_TOTAL.pattern})\w", re.IGNORECASE)
_COUNT = re.compile(r"\(?[\d,.]+ (flights?|arrivals?|rows?|records?|results?)\)?", re.IGNORECASE)
_PROSE = re.compile(r"[^\W\d]{3}\W+[^\W\d]{2}|^(today|tomorrow|yesterday)$", re.IGNORECASE)
_MAX_DIVIDER_CELLS = 3
_ANY_NUMBER = "1"

# The reasons for leaving rows out, by their keys in JSON.
_REASONS = {
    "commented_out": ("commented-out row", ""),
    "date_divider": ("date divider", ""),
    "total": ("total row", ""),
    "text": ("text line", ""),
    "where": ("row by --where", "rows by --where"),
    "repeated": ("earlier row of a flight", "earlier rows of a flight"),
    CODE_SHARE: ("code share", ""),
    CANCELLED: ("cancelled flight", ""),
    DIVERTED: ("diverted flight", ""),
    ON_LAND: ("train or bus", "trains or buses"),
    "same": ("row by --same", "rows by --same"),
}
_HASH_REMEDY = " Put a name that begins with # in quotation marks."


class Account:
    """Counts the rows that are left out. `is_stated`: the list's first line counts its rows.

    The rows that --where has `ruled_out` may still be the last word on a flight.
    """

    def __init__(self, notices: Notices) -> None:
        self.counts: Counter[str] = Counter()
        self.is_stated = False
        self.ruled_out: list[Row] = []
        self._notices = notices
        self._examples: dict[str, str] = {}

    def skip(self, reason: str, rows: Sequence[Row]) -> None:
        """Rows that never were flights."""
        self.counts[reason] += len(rows)
        first = self._examples[reason] = f"row {rows[0].number}, {quote(_text(rows[0]))}"
        self._notices.former(
            f"Skipped {counted(len(rows), *_REASONS[reason])}: "
            f"{'the first is ' if rows[1:] else ''}{first}."
            f"{_HASH_REMEDY if reason == 'commented_out' else ''}"
        )

    def leave_out(self, listing: Listing, reasons: Mapping[int, str]) -> Listing:
        """`reasons` are by the rows' indices."""
        if not reasons:
            return listing
        texts, order = listing.texts("flight"), sorted(reasons)
        # Release 1.1 wrote an empty name as it was.
        keeps_empty = "flight" in listing.places and self._notices.edition < Edition.CURRENT
        names = [
            texts[n] or ("" if keeps_empty else f"row {listing.rows[n].number}") for n in order
        ]
        self.counts.update(reasons.values())
        for index, name in zip(order, names, strict=True):
            self._examples.setdefault(reasons[index], quote(name))
        self._notices.former(
            f"Skipped {counted(len(names), 'cancelled flight')}: {some_quoted(names)}."
        )
        return listing.with_rows([row for n, row in enumerate(listing.rows) if n not in reasons])

    def left_out(self) -> tuple[tuple[str, int], ...]:
        return tuple((reason, self.counts[reason]) for reason in _REASONS if self.counts[reason])

    def announce(self, flights: int) -> None:
        parts = []
        for reason, count in self.left_out():
            example = self._examples.get(reason)
            shown = f" ({'first ' if count > 1 else ''}{example})" if example else ""
            parts.append(counted(count, *_REASONS[reason]) + shown)
        if parts:
            self._notices.current(
                f"Read {counted(flights + self.counts.total(), 'row')}: "
                f"{counted(flights, 'flight')}. Left out {', '.join(parts)}."
                f"{_HASH_REMEDY if self.counts['commented_out'] else ''}"
            )


def select_rows(
    table: Table,
    places: Mapping[str, int],
    options: ListOptions,
    account: Account,
    notices: Notices,
) -> list[Row]:
    """The rows come back as wide as the header."""
    rows = _flight_rows(table, places, options, account, notices.recent)
    if not rows:
        raise InputError("The flight list has a header but no flights. Add a row per flight.")
    if table.stated_length not in (None, len(rows)) and options.layout().positions:
        notices.recent(
            f"The line on top says {table.stated_length}, but {counted(len(rows), 'row')} follow."
        )
    if options.where:
        total = len(rows)
        for test in _tests(table.headings, places, options):
            if test.rules_out:
                account.ruled_out += [row for row in rows if not test[row.cells[test.place]]]
            if not (rows := [row for row in rows if test[row.cells[test.place]]]):
                raise test.leaves_no_row()
        account.counts["where"] = table.passed_over + total - len(rows)
        notices.former(f"--where keeps {len(rows):,} of {counted(total, 'row')}.")
    account.is_stated = table.stated_length == len(rows)
    return rows


def _flight_rows(
    table: Table, places: Mapping[str, int], options: ListOptions, account: Account, notify: Notify
) -> list[Row]:
    width, is_described = len(table.headings), bool(options.layout().positions)
    needed = [places[role] for role in ("category", "type", "eta") if role in places]
    has_spare_first = not (
        0 in places.values() or table.delimiter == " " or not options.policy.skips_other_rows
    )
    rows, divider, first = [], "", table.headings[0]
    skipped: dict[str, list[Row]] = defaultdict(list)
    named_like_totals: list[Row] = []
    is_like_a_flight = _category_test(table, places.get("category", places.get("type")))
    for row in table.rows:
        cells = row.cells
        # Nearly every row is plainly a flight's, and this finds it in a third of the time.
        is_plain = len(cells) == width > _MAX_DIVIDER_CELLS and _PLAIN_START.match(cells[0])
        if (
            is_plain
            and not divider
            and tidy(cells[0]) != first
            and all(cells[n].strip() for n in needed)
        ):
            rows.append(row)
            continue
        if not _CONTENT.search("".join(cells)) or _repeats_header(cells, table.headings):
            continue
        if _is_comment(row, width, has_spare_first):
            if row.is_hashed and len(cells) == width > 1 and table.delimiter != " ":
                skipped["commented_out"].append(row)
            continue
        kind = _other_kind(cells, needed, width) if options.policy.skips_other_rows else None
        if kind == "total" and _is_full(cells, needed, width) and is_like_a_flight(row):
            named_like_totals.append(row)
        elif kind:
            skipped[kind].append(row)
            divider = _text(row) if kind == "date_divider" else divider
            continue
        # Among blanks, a missing cell would move the others into the wrong columns.
        if "".join(cells[width:]).strip() or (table.delimiter == " " and len(cells) < width):
            raise ragged(row, table, is_described)
        if len(cells) != width:
            row = row._replace(cells=[*cells, *[""] * width][:width])
        rows.append(row._replace(divider=divider) if divider else row)
    if hashed := [row for row in rows if row.is_hashed and not row.cells[0].strip()[1:2].strip()]:
        notify(f"Row {hashed[0].number} begins with #, but is a full row and counts as a flight.")
    if named_like_totals:
        number = named_like_totals[0].number
        notify(f"Row {number} is named like a total, but is a full row and counts as a flight.")
    for kind, found in skipped.items():
        account.skip(kind, found)
    return rows


def _text(row: Row) -> str:
    return tidy(" ".join(row.cells))


def _repeats_header(cells: Sequence[str], headings: Sequence[str]) -> bool:
    return len(cells) == len(headings) and all(map(str.__eq__, map(tidy, cells), headings))


def _is_comment(row: Row, width: int, has_spare_first: bool) -> bool:
    """A full row is no comment if its # belongs to a column like the gate's."""
    first = row.cells[0].strip()
    if not first.startswith("#"):
        return False
    if not "".join(row.cells[1:]).strip():
        return True
    is_own_cell = has_spare_first and len(row.cells) >= width
    return row.is_hashed and not first[1:2].strip() and not is_own_cell


def _is_full(cells: Sequence[str], needed: Sequence[int], width: int) -> bool:
    return len(cells) >= width and all(cells[place].strip() for place in needed)


def _category_test(table: Table, place: int | None) -> Callable[[Row], bool]:
    """Whether a row's category is written as the flights' are. A count among letters is not."""

    def form(row: Row) -> str:
        text = tidy(row.cells[place]) if place is not None and place < len(row.cells) else ""
        return _ANY_NUMBER if is_category_number(text.removesuffix(".0")) else text.casefold()

    @cache
    def usual_forms() -> set[str]:
        flights = (row for row in table.rows if not _TOTAL.match(_text(row)))
        return set(map(form, flights)) - {""} or {_ANY_NUMBER}

    return lambda row: form(row) in usual_forms()


def _other_kind(cells: Sequence[str], needed: Sequence[int], width: int) -> str | None:
    """What a row is, if it is no flight."""
    is_full = _is_full(cells, needed, width)
    if is_full and width > _MAX_DIVIDER_CELLS and not _TOTAL.match(cells[0].lstrip()):
        return None
    filled = list(filter(None, map(tidy, cells)))
    # The commas of an unquoted "Monday, May 6, 2024" make several cells of it.
    if len(filled) <= _MAX_DIVIDER_CELLS and is_day(" ".join(filled)):
        return "date_divider"
    if _is_total(filled, is_full):
        return "total"
    if len(filled) == 1 < width and _PROSE.search(filled[0]):
        return "text"
    return None


def _is_total(filled: Sequence[str], is_full: bool) -> bool:
    """A full row is a flight if its name only begins like a total, or if it names an aircraft."""
    total = _TOTAL.match(filled[0])
    if not is_full:
        return bool(total or _COUNT.fullmatch(filled[0]))
    if not total or filled[0][total.end() :].strip(": "):
        return False
    # A sum such as 320 is a type's code only by chance.
    words = [text for text in filled[1:] if not text.isdecimal()]
    return not any(wake_categories(text) or (len(text) == 1 and text.isalpha()) for text in words)


class _Test(dict[str, bool]):
    """Whether a cell fits the conditions on its column. Cells that are alike are tested once.

    Most conditions pick rows, such as one airport's. One that is negated, or on the status,
    `rules_out` flights instead.
    """

    def __init__(
        self, place: int, heading: str, conditions: Sequence[Condition], is_status: bool
    ) -> None:
        self.place, self._heading, self._is_negated = place, heading, conditions[0].is_negated
        self.rules_out = self._is_negated or is_status
        self._alternatives = [_test(each.value) for each in conditions]

    def __missing__(self, cell: str) -> bool:
        fits = any(each(cell) for each in self._alternatives) != self._is_negated
        if len(self) < MAX_LINES:
            self[cell] = fits
        return fits

    def leaves_no_row(self) -> InputError:
        values = some_quoted(list(dict.fromkeys(map(tidy, self))))
        return InputError(f"--where leaves no row. Column {quote(self._heading)} has {values}.")


def _tests(headings: Sequence[str], places: Mapping[str, int], options: ListOptions) -> list[_Test]:
    """Values for one column are alternatives; every column named must fit."""
    groups: dict[tuple[int, bool], list[Condition]] = defaultdict(list)
    for each in options.conditions():
        groups[place_named(each.heading, headings, places, "--where"), each.is_negated].append(each)
    tests = (_Test(n, headings[n], x, n == places.get("status")) for (n, _), x in groups.items())
    return sorted(
        tests, key=lambda test: test.rules_out and options.policy.merges_rows_of_one_aircraft
    )


def cut_down(lines: Iterator[str], options: ListOptions) -> Iterator[str]:
    """The lines of a text that is too long to hold, less the rows that --where leaves out."""
    top = list(islice(lines, TOP_LINES))
    header = find_header(top, options)
    headings = header.headings()
    if not options.where:
        raise TooLargeError(
            f"The list is over the limit of {MAX_FILE_BYTES // 10**6} MB or {MAX_LINES:,} lines. "
            "Pick one airport or day with --where HEADING=VALUE. Its headings are "
            f"{some_quoted(list(filter(None, headings)), MAX_HEADINGS_LISTED)}."
        )
    places = find_places(headings, options)
    tests, named = _tests(headings, places, options), places.get("flight", places.get("id"))

    def name_in(cells: Sequence[str]) -> str | None:
        return None if named is None else _cell(cells, named) or None

    yield from top[: header.end]
    names: set[str] = set()
    passed_rows = passed_lines = 0
    for cells, own in rows_with_lines(chain(top[header.end :], lines), header):
        # A date above some rows, or a total, has few cells and is judged later.
        is_row = len(cells) - cells.count("") > 1
        is_kept = is_row or any(cells)
        for test in tests if is_row else ():
            if not test[_cell(cells, test.place)]:
                # It may be the last word on a flight that was kept.
                is_kept = test.rules_out and name_in(cells) in names
                break
        if not is_kept:
            passed_rows, passed_lines = passed_rows + is_row, passed_lines + len(own)
            continue
        if passed_lines:
            yield gap_line(passed_rows, passed_lines)
        yield from own
        passed_rows = passed_lines = 0
        if is_row:
            names.add(name_in(cells) or "")
    if not names:
        raise next((test for test in tests if not any(test.values())), tests[-1]).leaves_no_row()
    yield gap_line(passed_rows, passed_lines)


def _cell(cells: Sequence[str], place: int) -> str:
    return unguarded(cells[place]) if place < len(cells) else ""


def _test(value: str) -> Callable[[str], bool]:
    """Equal text or an equal number; a date also fits any time on that day."""
    wanted = tidy(value).casefold()
    starts = (f"{wanted} ", f"{wanted}t") if is_day(wanted) else ()

    def fits(cell: str) -> bool:
        text = (tidy(cell) if wanted else cell_value(cell)).casefold()
        if is_number(wanted) and is_number(text):
            return number(wanted) == number(text)
        return text == wanted or text.startswith(starts)

    return fits
