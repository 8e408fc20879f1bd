"""Which rows are flights, one per aircraft that uses the runway, and an account of the rest."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property

from ...common.errors import InputError, counted, quote
from .aircraft_types import wake_categories
from .categories import is_category_number
from .columns import Column, Listing
from .dates import is_day
from .headings import DATE_ROLES, STATUS_ROLES
from .table import Row, Table, ragged, tidy
from .vocabulary import FLIGHT_NUMBER, FORMERLY_CANCELLED, YES, Status
from .where import filters_of

# Blank rows, and the rules of a drawn table, have no such mark.
_CONTENT = re.compile(r"[^-:=+`\s]")
_TOTAL = re.compile(r"((grand |sub-?)?totals?|sum|summe|gesamt|average|mean)\b", re.IGNORECASE)
_PLAIN_START = re.compile(rf"(?!{_TOTAL.pattern})\w", re.IGNORECASE)
_COUNT = re.compile(r"\(?[\d,.]+ (flights?|arrivals?|rows?|records?|results?)\)?", re.IGNORECASE)
_PROSE = re.compile(r"[^\W\d]{3}\W+[^\W\d]{2}|^(today|tomorrow|yesterday)$", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d]{2}")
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
    "code_share": ("code share", ""),
    "cancelled": ("cancelled flight", ""),
    "diverted": ("diverted flight", ""),
    "train_or_bus": ("train or bus", "trains or buses"),
    "same": ("row by --same", "rows by --same"),
}
_HASH_REMEDY = " Put a name that begins with # in quotation marks."


class Selection:
    """Gives a listing the table's rows that --where picks, and counts those that it loses.

    `is_stated`: the list's first line counts its rows.
    """

    def __init__(self, table: Table, listing: Listing) -> None:
        self._listing = listing
        self._counts: Counter[str] = Counter()
        self._examples: dict[str, str] = {}
        # These may still be the last word on a flight.
        self._ruled_out: list[Row] = []
        rows, others = _Shape(table, listing).sort_rows()
        for reason, found in others.items():
            self._counts[reason] = len(found)
            self._examples[reason] = f"row {found[0].number}, {quote(_text(found[0]))}"
        if not rows:
            raise InputError("The flight list has a header but no flights. Add a row per flight.")
        stated, rest = table.stated_length, counted(len(rows), "row")
        if stated not in (None, len(rows)) and listing.positions:
            listing.notify(f"The line on top says {stated}, but {rest} follow.")
        listing.keep(self._picked(rows, table.passed_over) if listing.options.where else rows)
        self.is_stated = stated == len(listing.rows)

    def _picked(self, rows: list[Row], passed_over: int) -> list[Row]:
        total = len(rows)
        for fits in filters_of(self._listing):
            if fits.rules_out:
                self._ruled_out += [row for row in rows if not fits[row.cells[fits.place]]]
            if not (rows := [row for row in rows if fits[row.cells[fits.place]]]):
                raise fits.leaves_no_row()
        self._counts["where"] = passed_over + total - len(rows)
        return rows

    def keep_movements(self) -> None:
        """The last row of a flight has its status, so repeats go before cancellations do."""
        listing = self._listing
        if listing.policy.merges_rows_of_one_aircraft:
            if not self.is_stated:
                self._leave_out(dict.fromkeys(_superseded(listing, self._ruled_out), "repeated"))
            shares = [*_code_shares(listing), *_listed_shares(listing)]
            self._leave_out(dict.fromkeys(shares, Status.CODE_SHARE))
        if listing.policy.skips_other_rows:
            self._leave_out(_not_landing(listing))
        self._leave_out(dict.fromkeys(later_twins(_same_groups(listing)), "same"))
        if not listing.rows and self._counts.keys() <= {"where", "repeated"}:
            raise InputError("--where rules out the last row of every flight. Leave it out.")
        if not listing.rows:
            raise InputError(
                "Every flight is cancelled or does not land here. To keep them: --columns "
                "status=-,cancelled=-,diverted=-"
            )
        self._announce(len(listing.rows))

    def _leave_out(self, reasons: Mapping[int, str]) -> None:
        """`reasons` are by the rows' indices."""
        if not reasons:
            return
        listing = self._listing
        rows, names = listing.rows, listing.texts("flight")
        for index, reason in sorted(reasons.items()):
            self._examples.setdefault(reason, quote(names[index] or f"row {rows[index].number}"))
        self._counts.update(reasons.values())
        listing.keep([row for index, row in enumerate(rows) if index not in reasons])

    def left_out(self) -> dict[str, int]:
        return {reason: self._counts[reason] for reason in _REASONS if self._counts[reason]}

    def _announce(self, flights: int) -> None:
        parts = []
        for reason, count in self.left_out().items():
            example = self._examples.get(reason)
            shown = f" ({'first ' if count > 1 else ''}{example})" if example else ""
            parts.append(counted(count, *_REASONS[reason]) + shown)
        if parts:
            self._listing.notify(
                f"Read {counted(flights + self._counts.total(), 'row')}: "
                f"{counted(flights, 'flight')}. Left out {', '.join(parts)}."
                f"{_HASH_REMEDY if self._counts['commented_out'] else ''}"
            )


class _Shape:
    """What a flight's row looks like in this table."""

    def __init__(self, table: Table, listing: Listing) -> None:
        self._table, self._listing, self._width = table, listing, len(table.headings)
        self._needed = [column.place for column in listing.having("category", "type", "eta")]

    def sort_rows(self) -> tuple[list[Row], dict[str, list[Row]]]:
        """The flights' rows, as wide as the header, and the others by what they are."""
        table, listing, width, needed = self._table, self._listing, self._width, self._needed
        rows, divider, is_blank_parted = [], "", table.delimiter == " "
        others: dict[str, list[Row]] = defaultdict(list)
        like_totals = []
        for row in table.rows:
            cells = row.cells
            # Nearly every row is plainly a flight's, and this finds it in a third of the time.
            if (
                len(cells) == width > _MAX_DIVIDER_CELLS
                and not divider
                and _PLAIN_START.match(cells[0])
                and tidy(cells[0]) != table.headings[0]
                and all(cells[place].strip() for place in needed)
            ):
                rows.append(row)
                continue
            if _repeats(table.headings, cells) or not _CONTENT.search("".join(cells)):
                continue
            if self._is_comment(row):
                if row.is_hashed and len(cells) == width > 1 and not is_blank_parted:
                    others["commented_out"].append(row)
                continue
            kind = self._other_kind(cells) if listing.policy.skips_other_rows else None
            if kind == "total" and self._is_full(cells) and self._form(row) in self._usual_forms:
                like_totals.append(row)
            elif kind:
                others[kind].append(row)
                divider = _text(row) if kind == "date_divider" else divider
                continue
            # Among blanks, a missing cell would move the others into the wrong columns.
            if "".join(cells[width:]).strip() or (is_blank_parted and len(cells) < width):
                raise ragged(row, table, bool(listing.positions))
            if len(cells) != width or divider:
                row = row._replace(cells=[*cells, *[""] * width][:width], divider=divider)
            rows.append(row)
        hashed = [row for row in rows if row.is_hashed and _has_lone_hash(row)]
        for doubt, found in (("begins with #", hashed), ("is named like a total", like_totals)):
            for row in found[:1]:
                listing.notify(
                    f"Row {row.number} {doubt}, but is a full row and counts as a flight."
                )
        return rows, others

    def _is_full(self, cells: Sequence[str]) -> bool:
        return len(cells) >= self._width and all(cells[place].strip() for place in self._needed)

    def _is_comment(self, row: Row) -> bool:
        """A full row is no comment if its # belongs to a column like the gate's."""
        if not row.cells[0].lstrip().startswith("#"):
            return False
        if not "".join(row.cells[1:]).strip():
            return True
        listing, is_wide = self._listing, len(row.cells) >= self._width
        is_spare = listing.columns[0] not in listing.roles.values() and self._table.delimiter != " "
        is_own_cell = is_spare and is_wide and listing.policy.skips_other_rows
        return row.is_hashed and _has_lone_hash(row) and not is_own_cell

    def _other_kind(self, cells: Sequence[str]) -> str | None:
        """What a row is, if it is no flight."""
        is_full = self._is_full(cells)
        # A sheet may have an empty column as its margin.
        start = " ".join(cells) if self._listing.policy.finds_totals_after_a_margin else cells[0]
        if is_full and self._width > _MAX_DIVIDER_CELLS and not _TOTAL.match(start.lstrip()):
            return None
        filled = list(filter(None, map(tidy, cells)))
        # The commas of an unquoted "Monday, May 6, 2024" make several cells of it.
        if len(filled) <= _MAX_DIVIDER_CELLS and is_day(" ".join(filled)):
            return "date_divider"
        if _is_total(filled, is_full):
            return "total"
        return "text" if len(filled) == 1 < self._width and _PROSE.search(filled[0]) else None

    def _form(self, row: Row) -> str:
        """How its category is written. A count among letters is unlike any flight's."""
        columns = self._listing.having("category", "type")
        text = tidy("".join(row.cells[columns[0].place :][:1])) if columns else ""
        return _ANY_NUMBER if is_category_number(text.removesuffix(".0")) else text.casefold()

    @cached_property
    def _usual_forms(self) -> set[str]:
        flights = (row for row in self._table.rows if not _TOTAL.match(_text(row)))
        return set(map(self._form, flights)) - {""} or {_ANY_NUMBER}


def _text(row: Row) -> str:
    return tidy(" ".join(row.cells))


def _repeats(headings: Sequence[str], cells: Sequence[str]) -> bool:
    return len(cells) == len(headings) and all(map(str.__eq__, map(tidy, cells), headings))


def _has_lone_hash(row: Row) -> bool:
    """Unlike that of a name such as #1."""
    return not row.cells[0].strip()[1:2].strip()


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


def later_twins(keys: Iterable[Hashable | None]) -> list[int]:
    """The indices of the keys that came before. None is like no other."""
    firsts: dict[Hashable, int] = {}
    return [n for n, key in enumerate(keys) if key is not None and firsts.setdefault(key, n) != n]


def groups(columns: Sequence[Column]) -> list[tuple[str, ...] | None]:
    """Each row's cells in these columns; None if one is empty, as that proves nothing."""
    rows = zip(*(map(str.casefold, column.texts) for column in columns), strict=True)
    return [cells if all(cells) else None for cells in rows]


def _same_groups(listing: Listing) -> list[tuple[str, ...] | None]:
    columns = [listing.find(name, "--same") for name in listing.options.same_columns()]
    return groups(columns) or [None] * len(listing.rows)


def _occasions(listing: Listing) -> list[tuple[object, ...]]:
    """Each row's operation, day and far end. Where one differs, a number is another flight's."""
    operations, dividers = listing.operations(), (row.divider for row in listing.rows)
    # An arrival that is diverted changes its destination, and stays the same flight.
    ends = zip(listing.texts("destination"), operations, strict=True)
    bound_for = (end if operation == "departure" else "" for end, operation in ends)
    cells = map(listing.texts, (*DATE_ROLES, "other date", "origin", "airport"))
    return list(zip(operations, dividers, bound_for, *cells, strict=True))


def _planned_times(listing: Listing) -> list[str]:
    pairs = zip(listing.texts("scheduled"), listing.texts("eta"), strict=True)
    return [scheduled or eta for scheduled, eta in pairs]


def _superseded(listing: Listing, ruled_out: list[Row]) -> list[int]:
    """A flight whose last row is ruled out by --where does not come back by an earlier one."""
    whole = copy(listing)
    if ruled_out:
        whole.keep(sorted(listing.rows + ruled_out))
    names, ids = whole.texts("flight"), whole.texts("id")
    if not any(len(set(each) - {""}) < len(each) - each.count("") for each in (names, ids)):
        return []
    occasions, planned, carriers = _occasions(whole), _planned_times(whole), whole.texts("carrier")
    services = list(zip(carriers, occasions, strict=True))
    numbers = set()
    # An id alone may start again from 1, so a row must share its name or its time as well.
    for columns in (
        (names, _same_groups(whole), carriers),
        (ids, names, occasions),
        (ids, planned, occasions),
        (names, planned, services),
        (names, whole.texts("eta"), services),
    ):
        keys = [key if key[0] and key[1] else None for key in zip(*columns, strict=True)]
        numbers |= {whole.rows[~back].number for back in later_twins(reversed(keys))}
    return [index for index, row in enumerate(listing.rows) if row.number in numbers]


def _code_shares(listing: Listing) -> list[int]:
    """Where the operating flight has no row, the first of its code shares stands for it."""
    if not listing.has("main flight"):
        return []
    names, mains = (list(map(_bare, listing.texts(role))) for role in ("flight", "main flight"))
    operators = [main or name for main, name in zip(mains, names, strict=True)]
    keys = list(zip(operators, _occasions(listing), _planned_times(listing), strict=True))
    order = sorted(range(len(keys)), key=lambda index: operators[index] != names[index])
    twins = (order[n] for n in later_twins(keys[index] for index in order))
    return [index for index in twins if operators[index] != names[index]]


def _listed_shares(listing: Listing) -> list[int]:
    """A row may list its flight's other numbers, and these may have rows as well."""
    if not listing.has("code shares"):
        return []
    names, lists = listing.texts("flight"), listing.texts("code shares")
    whens = list(zip(_occasions(listing), _planned_times(listing), strict=True))
    shares, taken = [], set[object]()
    for index in sorted(range(len(names)), key=lambda index: not lists[index]):
        if (_bare(names[index]), whens[index]) in taken:
            shares.append(index)
        taken |= {(_bare(name), whens[index]) for name in FLIGHT_NUMBER.findall(lists[index])}
    return shares


def _bare(name: str) -> str:
    """KL 0714 is KL714."""
    return re.sub(r"^(\w\w[A-Z]?)0+", r"\1", name.upper().replace(" ", ""))


def _not_landing(listing: Listing) -> dict[int, str]:
    def reason(role: str, text: str) -> str | None:
        if role in ("cancelled", "diverted"):
            return role if YES.fullmatch(text) else None
        if not listing.policy.reads_statuses_by_glossary:
            return Status.CANCELLED if role != "type" and FORMERLY_CANCELLED.match(text) else None
        said = listing.glossary.rules_out(text)
        return said if role != "type" or said is Status.ON_LAND else None

    reasons: dict[int, str] = {}
    for role in filter(listing.has, ("eta", *STATUS_ROLES[::-1], "diverted", "cancelled", "type")):
        texts = listing.texts(role)
        # A board may have a word in place of the eta.
        words = filter(_WORD.search if role == "eta" else None, set(texts))
        if gone := {text: why for text in words if (why := reason(role, text))}:
            reasons |= {index: gone[text] for index, text in enumerate(texts) if text in gone}
    return reasons
