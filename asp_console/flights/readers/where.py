"""Apply --where, which keeps the rows that have given values in given columns.

`rows` applies the filters to a table. `filter_long_text` applies them earlier, line by line, to a
text that is too long to hold in memory. Spans of time are left to `spans` and `rough_spans`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, filterfalse, islice

from ...common.errors import InputError, TooLargeError, quote
from ...common.files.text import MAX_FILE_BYTES, MAX_LINES, unguarded
from ...common.parsing.numbers import is_number, number
from .columns import Column, Listing, cell_value, some_quoted
from .dates import is_day
from .list_options import ListOptions
from .roles import find_by_headings
from .rough_spans import rough_spans
from .spans import span_in
from .table import TOP_LINES, HeaderLine, Row, find_header, gap_line, rows_with_lines, tidy


class Filter(dict[str, bool]):
    """The conditions on one column. `filter[cell]` says whether a cell meets them.

    The dict caches the answers, so that equal cells are tested only once.

    Attributes:
        place: The index of the column.
        rules_out: Whether the filter is negated or tests the status. Such a filter judges a flight
            by its last row: if that row fails, the flight's earlier rows are left out too. Other
            filters only pick rows, such as those of one airport.
    """

    def __init__(self, column: Column, values: list[str], is_negated: bool, is_status: bool):
        self.place = column.place
        self._heading = column.heading
        self._is_negated = is_negated
        self.rules_out = is_negated or is_status
        self._alternatives = list(map(_matcher, values))

    def __missing__(self, cell: str) -> bool:
        """Test a cell that is not in the cache yet. The cache is bounded for very long files."""
        fits = any(matches(cell) for matches in self._alternatives) != self._is_negated
        if len(self) < MAX_LINES:
            self[cell] = fits
        return fits

    def leaves_no_row(self) -> InputError:
        """Return the error for a filter that no row passed, with the values that it saw."""
        values = some_quoted(list(dict.fromkeys(map(tidy, self))))
        return InputError(f"--where leaves no row. Column {quote(self._heading)} has {values}.")


def _matcher(value: str) -> Callable[[str], bool]:
    """Return a function that tests whether a cell equals `value`, as text or as a number.

    Letter case is ignored. A date also matches any time on that day.
    """
    wanted = tidy(value).casefold()
    starts = (f"{wanted} ", f"{wanted}t") if is_day(wanted) else ()

    def fits(cell: str) -> bool:
        text = (tidy(cell) if wanted else cell_value(cell)).casefold()
        if is_number(wanted) and is_number(text):
            return number(wanted) == number(text)
        return text == wanted or text.startswith(starts)

    return fits


def filters_of(listing: Listing) -> list[Filter]:
    """Build the filters of --where, with those that only pick rows first.

    A row must pass every filter. Several values for one column are alternatives.
    """
    values: dict[tuple[Column, bool], list[str]] = defaultdict(list)
    for heading, value, is_negated in filterfalse(span_in, listing.options.conditions()):
        values[listing.find(heading, "--where"), is_negated].append(value)
    filters = [
        Filter(column, alternatives, is_negated, column is listing.roles.get("status"))
        for (column, is_negated), alternatives in values.items()
    ]
    return sorted(filters, key=lambda row_filter: row_filter.rules_out)


def filter_long_text(lines: Iterator[str], options: ListOptions) -> Iterator[str]:
    """Yield the lines of a long text, without the rows that --where leaves out.

    Each run of removed lines is replaced by a gap line (see `table`), so that the remaining text
    can be read like any other.
    """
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
    listing.keep(_first_rows(top, header))
    filters = filters_of(listing)
    spans = rough_spans(listing)
    name_columns = listing.having("flight", "id")

    def name_in(cells: Sequence[str]) -> str:
        return _cell(cells, name_columns[0].place) if name_columns else ""

    def may_replace_kept_row(cells: Sequence[str]) -> bool:
        name = name_in(cells)
        return name != "" and name in kept_names

    yield from top[: header.end]
    kept_names: set[str] = set()
    skipped_rows = skipped_lines = 0
    for cells, row_lines in rows_with_lines(chain(top[header.end :], lines), header):
        # A line with one filled cell may be a date divider or a total. `rows` decides that later.
        is_row = len(cells) - cells.count("") > 1
        is_kept = any(cells)
        for row_filter in filters if is_row else ():
            if not row_filter[_cell(cells, row_filter.place)]:
                is_kept = row_filter.rules_out and may_replace_kept_row(cells)
                break
        if is_kept and is_row and not all(span.may_hold(cells) for span in spans):
            is_kept = may_replace_kept_row(cells)
        if not is_kept:
            skipped_rows += is_row
            skipped_lines += len(row_lines)
            continue
        if skipped_lines:
            yield gap_line(skipped_rows, skipped_lines)
        yield from row_lines
        skipped_rows = skipped_lines = 0
        if is_row:
            kept_names.add(name_in(cells))
    if not kept_names:
        # Blame the first filter that no cell passed, or else the spans or the last filter.
        unmet = (row_filter for row_filter in filters if not any(row_filter.values()))
        if blamed := next(unmet, None if spans else filters[-1]):
            raise blamed.leaves_no_row()
        raise InputError("--where leaves no row. Give a span of time that the list covers.")
    yield gap_line(skipped_rows, skipped_lines)


def _first_rows(top: Sequence[str], header: HeaderLine) -> list[Row]:
    """Return the full rows among the first lines of a text, as a sample of its cells."""
    rows = []
    # The last of these lines may end within a quoted cell.
    with suppress(InputError):
        for cells, _ in rows_with_lines(top[header.end :], header):
            if len(cells) >= len(header.cells):
                rows.append(Row(0, cells))
    return rows


def _cell(cells: Sequence[str], place: int) -> str:
    """Return a row's cell in a column, or "" if the row is too short."""
    return unguarded(cells[place]) if place < len(cells) else ""
