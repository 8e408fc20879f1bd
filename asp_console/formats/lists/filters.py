"""Leaves out the flights that --where does not want, and those that are cancelled."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from ...model.errors import InputError, counted, quote
from ..numbers import is_number, number
from ..options import Condition
from ..text import Notify
from .columns import cell_value, place_of, some_quoted
from .moments import is_day
from .table import Row, tidy

# One word may come first, as in "Flight cancelled", but a remark that only mentions it is none.
_CANCELLED = re.compile(
    r"\W*(?!not?\b)(\w+\W+)?(cancel|annul|gestrichen|geannuleerd|cnl\b|cnx\b|cxl)", re.IGNORECASE
)
_YES = re.compile(r"1(\.0*)?|true|yes|y|x|cancell?ed", re.IGNORECASE)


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
