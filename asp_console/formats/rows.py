"""Which rows of a table are the flights that the user wants."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from ..model.errors import InputError, counted, quote
from .aircraft import wake_categories
from .categories import is_category_number
from .columns import cell_value, place_of, some_quoted
from .dates import is_day
from .numbers import is_number, number
from .options import Condition, ListOptions
from .table import Row, Table, ragged, tidy
from .text import Notify

# Blank rows, and the rules of a drawn table, have no such mark.
_CONTENT = re.compile(r"[^-:=+`\s]")
_TOTAL = re.compile(r"((grand |sub-?)?totals?|sum|summe|gesamt|average|mean)\b", re.IGNORECASE)
_COUNT = re.compile(r"\(?[\d,.]+ (flights?|arrivals?|rows?|records?|results?)\)?", re.IGNORECASE)
_PROSE = re.compile(r"[^\W\d]{3,}\W+[^\W\d]{2,}|^(today|tomorrow|yesterday)$", re.IGNORECASE)
_MAX_DIVIDER_CELLS = 3
_ANY_NUMBER = "1"
_COMMENTED_OUT, _TOTAL_ROW = "commented-out row", "total row"

# One word may come first, as in "Flight cancelled", but a remark that only mentions it is none.
_CANCELLED = re.compile(
    r"\W*(?!not?\b)(\w+\W+)?(cancel|annul|gestrichen|geannuleerd|cnl\b|cnx\b|cxl)", re.IGNORECASE
)
_YES = re.compile(r"1(\.0*)?|true|yes|y|x|cancell?ed", re.IGNORECASE)


class Selection(NamedTuple):
    """`dividers` has, for each row, the date that stood alone above it, or nothing."""

    rows: list[Row]
    dividers: list[str]


def select_rows(
    table: Table, places: Mapping[str, int], options: ListOptions, notify: Notify
) -> Selection:
    """The rows come back as wide as the header."""
    rows, dividers = _flight_rows(table, places, options, notify)
    if not rows:
        raise InputError("The flight list has a header but no flights. Add a row per flight.")
    if table.stated_length not in (None, len(rows)) and options.layout().positions:
        notify(
            f"The line on top says {table.stated_length}, but {counted(len(rows), 'row')} follow."
        )
    if conditions := options.conditions():
        total, rows = len(rows), matching(rows, table.headings, places, conditions)
        notify(f"--where keeps {len(rows):,} of {counted(total, 'row')}.")
    if options.policy.skips_other_rows:
        rows = without_cancelled(rows, places, notify)
    return Selection(rows, [dividers[row.number] for row in rows])


def _flight_rows(
    table: Table, places: Mapping[str, int], options: ListOptions, notify: Notify
) -> tuple[list[Row], dict[int, str]]:
    width, is_described = len(table.headings), bool(options.layout().positions)
    needed = [places[role] for role in ("category", "type", "eta") if role in places]
    has_spare_first = not (
        0 in places.values() or table.delimiter == " " or not options.policy.skips_other_rows
    )
    rows, dividers, divider = [], {}, ""
    skipped: dict[str, list[Row]] = defaultdict(list)
    named_like_totals: list[Row] = []
    is_like_a_flight = _category_test(table, places.get("category", places.get("type")))
    for row in table.rows:
        cells = row.cells
        if not _CONTENT.search("".join(cells)) or _repeats_header(cells, table.headings):
            continue
        if _is_comment(row, width, has_spare_first):
            if row.is_hashed and len(cells) == width > 1 and table.delimiter != " ":
                skipped[_COMMENTED_OUT].append(row)
            continue
        kind = _other_kind(cells, needed, width) if options.policy.skips_other_rows else None
        if kind == _TOTAL_ROW and _is_full(cells, needed, width) and is_like_a_flight(row):
            named_like_totals.append(row)
        elif kind:
            skipped[kind].append(row)
            divider = _text(row) if kind == "date divider" else divider
            continue
        # Among blanks, a missing cell would move the others into the wrong columns.
        if "".join(cells[width:]).strip() or (table.delimiter == " " and len(cells) < width):
            raise ragged(row, table, is_described)
        if len(cells) != width:
            row = row._replace(cells=[*cells, *[""] * width][:width])
        rows.append(row)
        dividers[row.number] = divider
    if hashed := [row for row in rows if row.is_hashed and not row.cells[0].strip()[1:2].strip()]:
        notify(f"Row {hashed[0].number} begins with #, but is a full row and counts as a flight.")
    if named_like_totals:
        number = named_like_totals[0].number
        notify(f"Row {number} is named like a total, but is a full row and counts as a flight.")
    for kind, found in skipped.items():
        remedy = (
            " Put a name that begins with # in quotation marks." if kind == _COMMENTED_OUT else ""
        )
        first = f"row {found[0].number}, {quote(_text(found[0]))}"
        notify(f"Skipped {counted(len(found), kind)}: {_first_of(first, len(found))}.{remedy}")
    return rows, dividers


def _first_of(first: str, count: int) -> str:
    return first if count == 1 else f"the first is {first}"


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
        return "date divider"
    if _is_total(filled, is_full):
        return _TOTAL_ROW
    if len(filled) == 1 < width and _PROSE.search(filled[0]):
        return "text line"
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


def matching(
    rows: list[Row],
    headings: Sequence[str],
    places: Mapping[str, int],
    conditions: Sequence[Condition],
) -> list[Row]:
    """Values for one column are alternatives; every column named must fit."""
    groups: dict[tuple[int, bool], list[Condition]] = defaultdict(list)
    for each in conditions:
        role = each.heading.casefold()
        is_role = role in places and role not in map(str.casefold, headings)
        place = places[role] if is_role else place_of(each.heading, headings, "--where")
        groups[place, each.is_negated].append(each)
    for (place, is_negated), group in groups.items():
        tests = [_test(each.value) for each in group]
        cells = dict.fromkeys(row.cells[place] for row in rows)
        fitting = {cell for cell in cells if any(fits(cell) for fits in tests) != is_negated}
        if not fitting:
            values = list(dict.fromkeys(map(tidy, cells)))
            raise InputError(
                f"--where leaves no row. Column {quote(headings[place])} has {some_quoted(values)}."
            )
        rows = [row for row in rows if row.cells[place] in fitting]
    return rows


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


def without_cancelled(rows: list[Row], places: Mapping[str, int], notify: Notify) -> list[Row]:
    gone: set[int] = set()
    for role in ("status", "eta", "cancelled"):
        if (place := places.get(role)) is not None:
            cells = {row.cells[place] for row in rows}
            marked = {cell for cell in cells if _says_cancelled(cell, role)}
            gone.update(row.number for row in rows if row.cells[place] in marked)
    if len(gone) == len(rows):
        raise InputError("Every flight is cancelled. To keep them: --columns status=-,cancelled=-")
    if gone:
        place = places.get("flight")
        names = [
            f"row {row.number}" if place is None else tidy(row.cells[place])
            for row in rows
            if row.number in gone
        ]
        notify(f"Skipped {counted(len(gone), 'cancelled flight')}: {some_quoted(names)}.")
    return [row for row in rows if row.number not in gone]


def _says_cancelled(cell: str, role: str) -> bool:
    if role == "cancelled":
        return bool(_YES.fullmatch(cell.strip()))
    return bool(_CANCELLED.match(cell))
