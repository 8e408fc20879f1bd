"""The rows that --where picks, from a table or from a text that is too long to hold."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice

from ...common.errors import InputError, TooLargeError, quote
from ...common.files.text import MAX_FILE_BYTES, MAX_LINES, unguarded
from ...common.parsing.numbers import is_number, number
from .columns import Column, Listing, cell_value, some_quoted
from .dates import is_day
from .list_options import ListOptions
from .roles import find_by_headings
from .table import TOP_LINES, find_header, gap_line, rows_with_lines, tidy


class Filter(dict[str, bool]):
    """Whether a cell fits the conditions on its column. Cells that are alike are tested once.

    Most conditions pick rows, such as one airport's. One that is negated, or on the status,
    `rules_out` flights instead.
    """

    def __init__(self, column: Column, values: list[str], is_negated: bool, is_status: bool):
        self.place, self._heading, self._is_negated = column.place, column.heading, is_negated
        self.rules_out = is_negated or is_status
        self._alternatives = list(map(_test, values))

    def __missing__(self, cell: str) -> bool:
        fits = any(each(cell) for each in self._alternatives) != self._is_negated
        if len(self) < MAX_LINES:
            self[cell] = fits
        return fits

    def leaves_no_row(self) -> InputError:
        values = some_quoted(list(dict.fromkeys(map(tidy, self))))
        return InputError(f"--where leaves no row. Column {quote(self._heading)} has {values}.")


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


def filters_of(listing: Listing) -> list[Filter]:
    """Values for one column are alternatives; every column named must fit."""
    values: dict[tuple[Column, bool], list[str]] = defaultdict(list)
    for heading, value, is_negated in listing.options.conditions():
        values[listing.find(heading, "--where"), is_negated].append(value)
    filters = [
        Filter(column, alternatives, is_negated, column is listing.roles.get("status"))
        for (column, is_negated), alternatives in values.items()
    ]
    return sorted(filters, key=lambda each: each.rules_out)


def cut_down(lines: Iterator[str], options: ListOptions) -> Iterator[str]:
    """The lines of a text that is too long to hold, less the rows that --where leaves out."""
    top = list(islice(lines, TOP_LINES))
    header = find_header(top, options)
    listing = Listing(header.headings(), options, lambda _: None)
    if not options.where:
        raise TooLargeError(
            f"The list is over the limit of {MAX_FILE_BYTES // 10**6} MB or {MAX_LINES:,} lines. "
            "Pick one airport or day with --where HEADING=VALUE. Its headings are "
            f"{listing.quoted_headings()}."
        )
    find_by_headings(listing)
    filters, naming = filters_of(listing), listing.having("flight", "id")

    def name_in(cells: Sequence[str]) -> str:
        return _cell(cells, naming[0].place) if naming else ""

    yield from top[: header.end]
    names: set[str] = set()
    passed_rows = passed_lines = 0
    for cells, own in rows_with_lines(chain(top[header.end :], lines), header):
        # A date above some rows, or a total, has few cells and is judged later.
        is_row = len(cells) - cells.count("") > 1
        is_kept = any(cells)
        for each in filters if is_row else ():
            if not each[_cell(cells, each.place)]:
                # It may be the last word on a flight that was kept.
                is_kept = each.rules_out and (name := name_in(cells)) != "" and name in names
                break
        if not is_kept:
            passed_rows, passed_lines = passed_rows + is_row, passed_lines + len(own)
            continue
        if passed_lines:
            yield gap_line(passed_rows, passed_lines)
        yield from own
        passed_rows = passed_lines = 0
        if is_row:
            names.add(name_in(cells))
    if not names:
        unmet = (each for each in filters if not any(each.values()))
        raise next(unmet, filters[-1]).leaves_no_row()
    yield gap_line(passed_rows, passed_lines)


def _cell(cells: Sequence[str], place: int) -> str:
    return unguarded(cells[place]) if place < len(cells) else ""
