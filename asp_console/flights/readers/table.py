"""Turn text or cells into a table: find the header and the delimiter, and split the rows.

The header need not be the first line, since titles and comments may stand above it. So each of the
first lines is split by each delimiter that it may have, and the candidate whose cells are the most
known headings is taken as the header.

A *gap line* stands for rows that `where.filter_long_text` removed from a long text. It keeps the
row numbers and the count of rows right.
"""

import csv
import re
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...common.errors import InputError, counted, quote, shell_word
from ...common.files.contents import Contents
from ...common.files.text import (
    MAX_CELLS,
    MAX_LINE_LENGTH,
    MAX_LINES,
    Cells,
    split_lines,
    unguarded,
)
from ...common.limits import check_size
from ...common.parsing.policy import Edition
from .headings import FIRST_SPELLINGS, key, keys_of, output_column_indices, roles_by_key
from .list_options import NONE, ListOptions
from .records import Records, json_cells

_DELIMITERS = ",;\t|"
# The delimiter of a table whose columns are aligned with runs of two or more blanks.
_ALIGNED = "  "
# A gap line begins with this character, which no text read from a file holds.
_GAP_MARK = "\0"
_GAP = re.compile(rf"{_GAP_MARK}(?P<rows>\d{{1,9}})\+(?P<lines>\d{{1,9}})")
# A header with more columns than this is checked for empty cells at its end.
_MANY_COLUMNS = 50
# The start of a time, a date or a number: data, not a heading.
_DATA_START = re.compile(r"\d+[-:./]?\d\d")
_MARKUP = re.compile(r"\s*+<(\?xml|!doctype|html)", re.IGNORECASE)
# A header can take several lines if a quoted heading has line breaks.
_MAX_HEADER_LINES = 30
# The number of lines that are compared to recognise aligned columns.
_SAMPLE_LINES = 10

# The header must begin within MAX_TITLE_LINES lines, so TOP_LINES lines suffice to find it.
MAX_TITLE_LINES = 100
TOP_LINES = MAX_TITLE_LINES + _MAX_HEADER_LINES
# A line with a heading from each of these sets is the header for certain.
_DECISIVE_HEADINGS = [set(FIRST_SPELLINGS[role].split()) for role in ("flight", "category")]


class Row(NamedTuple):
    """One row below the header.

    Attributes:
        number: The row's number in the file, from 1, as messages cite it.
        cells: The row's cells.
        is_hashed: Whether the line begins with an unquoted #, and so may be a comment.
        divider: The nearest date that stands on a line of its row_lines above the row, if any.
    """

    number: int
    cells: list[str]
    is_hashed: bool = False
    divider: str = ""


class Table(NamedTuple):
    """The headings and rows of a flight list, before any cell is interpreted.

    Attributes:
        headings: The heading of each column; empty for a column without one.
        rows: All rows below the header, including blank rows, comments and totals.
        delimiter: The character that separates the cells.
        stated_length: The number of flights, if a line above the header states it.
        passed_over: The number of rows that --where removed while a long file was read.
    """

    headings: list[str]
    rows: list[Row]
    delimiter: str
    stated_length: int | None = None
    passed_over: int = 0


class HeaderLine(NamedTuple):
    """The header of a table, or a candidate for it.

    Attributes:
        top: The index of the header's first line.
        end: The index of the first line below the header.
        delimiter: The delimiter by which the header was split.
        cells: The header's cells.
    """

    top: int
    end: int
    delimiter: str
    cells: list[str]

    def headings(self) -> list[str]:
        """Return the cells as headings. A column that --columns skips has an empty heading."""
        return ["" if cell == NONE else unguarded(cell) for cell in self.cells]


def tidy(cell: str) -> str:
    """Strip a cell, and reduce each run of white space in it to one blank."""
    return " ".join(cell.split())


def read_table(contents: Contents, options: ListOptions) -> Table:
    """Return the table in a file's contents: delimited text, JSON, or rows of cells."""
    if not isinstance(contents, str):
        return _table_of_cells(contents, options)
    if records := json_cells(contents, options.sheet_name, options.policy):
        return _table_of_cells(records, options)
    if _MARKUP.match(contents):
        raise InputError("This is XML or a web page. Save its table as CSV or JSON.")
    check_size(contents.count("\n"), MAX_LINES, "lines")
    lines = split_lines(contents)
    check_size(max(map(len, lines)), MAX_LINE_LENGTH, "characters in a line")
    header = find_header(lines, options)

    rows = []
    number = header.end + 1
    passed_over = 0
    has_gaps = _GAP_MARK in contents
    # A guard is the apostrophe that keeps a spreadsheet from reading a cell as a formula.
    has_guards = "'" in contents and options.policy.keeps_spelling_of_names
    trusts_quotes = not options.policy.refuses_stray_quotes
    for cells, row_lines in rows_with_lines(lines[header.end :], header, trusts_quotes):
        if has_gaps and (gap := _GAP.fullmatch(row_lines[0])):
            passed_over += int(gap["rows"])
            number += int(gap["lines"])
            continue
        is_hashed = row_lines[0].lstrip().startswith("#")
        rows.append(Row(number, list(map(unguarded, cells)) if has_guards else cells, is_hashed))
        number += len(row_lines)
    return _assemble_table(header, rows, lines[: header.end])._replace(passed_over=passed_over)


def find_header(lines: Sequence[str], options: ListOptions) -> HeaderLine:
    """Find the header and the delimiter in the first lines of a text."""
    return _choose_header(_candidates(lines), options)


def gap_line(rows: int, lines: int) -> str:
    """Return the gap line that stands for this many removed rows and lines."""
    return f"{_GAP_MARK}{rows}+{lines}"


def _table_of_cells(cells: Cells, options: ListOptions) -> Table:
    """Return the table in cells that are already split, as those of a workbook or JSON are."""
    check_size(len(cells), MAX_LINES, "rows")
    if isinstance(cells, Records):
        headings = options.layout().positions or list(map(tidy, cells[0]))
        rows = [Row(number, row) for number, row in enumerate(cells[1:], 1)]
        return _assemble_table(HeaderLine(0, 1, ",", headings), rows, [])
    top = [list(map(tidy, row)) for row in cells[:MAX_TITLE_LINES]]
    candidates = (HeaderLine(index, index + 1, ",", row) for index, row in enumerate(top))
    header = _choose_header(candidates, options)
    rows = [Row(number, row) for number, row in enumerate(cells[header.end :], header.end + 1)]
    return _assemble_table(header, rows, [" ".join(row) for row in top[: header.end]])


def _assemble_table(header: HeaderLine, rows: list[Row], above: Sequence[str]) -> Table:
    """Assemble a table. A number alone on one of the lines `above` is its stated length."""
    matches = (re.fullmatch(r"\s*(\d{1,6})[\s,;|]*", line, re.ASCII) for line in above)
    stated_length = next((int(match[1]) for match in matches if match), None)
    headings = header.headings()
    if len(headings) > _MANY_COLUMNS:
        # A spreadsheet may end a header with thousands of empty cells.
        last_headed = max((place for place, text in enumerate(headings, 1) if text), default=0)
        widest_row = max((len(row.cells) for row in rows), default=0)
        headings = headings[: max(last_headed, widest_row)]
        missing = sum(len(headings) - len(row.cells) for row in rows)
        check_size(missing, MAX_CELLS, "cells that the rows lack")
    delimiter = "\t" if header.delimiter == _ALIGNED else header.delimiter
    return Table(headings, rows, delimiter, stated_length)


def _candidates(lines: Sequence[str]) -> Iterator[HeaderLine]:
    """Yield the candidates for the header: each of the first lines, split in each possible way."""
    for top in range(min(len(lines), MAX_TITLE_LINES)):
        for delimiter in _delimiters(lines[top : top + _SAMPLE_LINES]):
            above = HeaderLine(top, top, delimiter, [])
            window = lines[top : top + _MAX_HEADER_LINES]
            with suppress(InputError):
                cells, row_lines = next(rows_with_lines(window, above, trusts_quotes=True))
                yield HeaderLine(top, top + len(row_lines), delimiter, list(map(tidy, cells)))


def _delimiters(lines: Sequence[str]) -> list[str]:
    """Return the delimiters that the first of these lines may have."""
    line = lines[0]
    if line.count('"') % 2:
        return list(_DELIMITERS)  # A quoted heading continues on the next line.
    if marks := [mark for mark in _DELIMITERS if mark in line]:
        return marks
    if _is_aligned(lines):
        return [_ALIGNED]
    # A title may hold words that are headings, so a line with punctuation is not split at blanks.
    is_title = line.startswith("#") or re.search(r"(?<!\d)[.:]", line)
    return [] if is_title else [" "]


def _is_aligned(lines: Sequence[str]) -> bool:
    """Return whether runs of blanks separate the columns, while single blanks lie within cells."""
    if _ALIGNED not in lines[0].strip():
        return False
    wide_lines = [line for line in lines if _ALIGNED in line.strip()]
    if any('"' in line for line in wide_lines):
        return False
    widths_by_runs = {len(re.split(" {2,}", line.strip())) for line in wide_lines}
    widths_by_blanks = {len(line.split()) for line in wide_lines}
    return len(widths_by_runs) == 1 and len(widths_by_blanks) > 1


def rows_with_lines(
    lines: Iterable[str], header: HeaderLine, trusts_quotes: bool = False
) -> Iterator[tuple[list[str], list[str]]]:
    """Yield the cells of each row below the header, with the lines of text that the row takes.

    A quoted cell may span lines. Unless `trusts_quotes` is set, such a cell is refused if it looks
    like several rows between two stray quotation marks.
    """
    delimiter = header.delimiter
    number = header.end + 1
    row_lines: list[str] = []

    def feed() -> Iterator[str]:
        """Feed the lines to the CSV reader, and collect those of the current row."""
        for line in lines:
            row_lines.append(line)
            if delimiter == _ALIGNED:
                yield re.sub(" {2,}", "\t", line.strip()) + "\n"
            else:
                yield (line.strip() if delimiter == " " else line) + "\n"
        if row_lines:  # The text ends within a row.
            raise csv.Error

    mark = "\t" if delimiter == _ALIGNED else delimiter
    try:
        for cells in csv.reader(feed(), delimiter=mark, skipinitialspace=True):
            if (
                len(row_lines) > 1
                and not trusts_quotes
                and _joins_several_rows(row_lines, cells, header)
            ):
                raise csv.Error
            yield cells, row_lines
            number += len(row_lines)
            row_lines = []
    except csv.Error:
        raise InputError(
            f"Row {number} has a quotation mark that is not closed. Close it, or remove it."
        ) from None


def _joins_several_rows(lines: Sequence[str], cells: Sequence[str], header: HeaderLine) -> bool:
    """Return whether two stray quotation marks have joined several rows into one cell.

    The sign is a cell with line breaks and many delimiters. A real remark may have line breaks and
    commas too, but prose has a blank after each comma, so those commas are not counted.
    """
    delimiter = header.delimiter
    width = len(header.cells)
    text = "".join(cell for cell in cells if "\n" in cell)
    if delimiter == " ":
        return len(text.split()) > width
    delimiter_count = text.count(delimiter)
    outside_quotes = lines[0].partition('"')[0] + lines[-1].rpartition('"')[2]
    # If the table itself has blanks after its delimiters, a blank is no sign of prose.
    if f"{delimiter} " not in outside_quotes:
        delimiter_count -= text.count(f"{delimiter} ")
    return delimiter_count >= max(width // 2, 1)


def row_width_error(row: Row, table: Table, has_positions: bool) -> InputError:
    """Return the error for a row with the wrong number of cells.

    `has_positions` says that the columns come from --columns, and not from a header.
    """
    cells = counted(len(row.cells), "cell")
    width = len(table.headings)
    if has_positions:
        return InputError(
            f"Row {row.number} has {cells}, but --columns names {width}. Name every column, "
            f"with {NONE} for one to skip."
        )
    return InputError(
        f"Row {row.number} has {cells}, but the header has {width}. Give one per column, in "
        f"quotation marks if it holds a {quote(table.delimiter)}."
    )


def _choose_header(candidates: Iterable[HeaderLine], options: ListOptions) -> HeaderLine:
    """Choose the candidate whose headings name the most roles.

    A candidate that names both the flight and the category is taken at once. If none names a role,
    the first line of several words is taken, so that a later error can list its headings.
    """
    named, positions = options.layout()
    known = roles_by_key(max(options.policy.edition, Edition.FORMAT_2))
    if positions:
        return _header_from_positions(list(candidates), positions, known)
    roles = known | {key(text): role for role, text in named.items() if key(text)}

    best = None
    best_rank = (0, False)
    fallback = None
    # The delimiter and the width of each line so far that is filled with words.
    header_shapes: set[tuple[str, int]] = set()
    for candidate in candidates:
        keys = set(keys_of(candidate.cells, options.policy.edition))
        if all(keys & words for words in _DECISIVE_HEADINGS):
            return candidate

        shape = (candidate.delimiter, len(candidate.cells))
        if not any(map(_DATA_START.match, candidate.cells)):
            if all(candidate.cells[1:]):
                header_shapes.add(shape)
        elif shape in header_shapes and options.policy.rejects_data_as_header:
            continue  # A line with data, below a line of words of the same shape, is a flight.

        role_count = len({roles[word] for word in keys if word in roles})
        # A title may have a header's words, but has only blanks between them.
        has_delimiter = candidate.delimiter != " "
        is_title = not has_delimiter and role_count == 1 and len(candidate.cells) > 1
        rank = (role_count, has_delimiter)
        if role_count and rank > best_rank and not is_title:
            best, best_rank = candidate, rank
        if fallback is None and len(keys) > 1 and has_delimiter:
            fallback = candidate

    if best:
        return best
    if fallback and not any(re.match(r"\d", cell) for cell in fallback.cells):
        return fallback
    raise InputError(
        "The flight list has no header. Add one, such as flight,category,eta, or name the "
        "columns in order, as in --columns flight,type,-,eta."
    )


def _header_from_positions(
    candidates: list[HeaderLine], positions: list[str], known: Container[str]
) -> HeaderLine:
    """Make a header from the roles that --columns lists in order.

    The table starts at the first line with several cells. If that line is itself a header, the new
    header replaces it.
    """
    min_cells = min(2, len(positions))
    lines = [
        line
        for line in candidates
        if sum(map(bool, line.cells)) >= min_cells and not line.cells[0].startswith("#")
    ]
    if not lines:
        given = shell_word(",".join(positions))
        raise InputError(f"No row has the cells for --columns {given}.")
    # Take the delimiter that splits the first line into about as many cells as there are roles.
    splits = [line for line in lines if line.top == lines[0].top]
    first = min(splits, key=lambda line: abs(len(line.cells) - len(positions)))
    is_header = sum(key(cell) in known for cell in first.cells) > 1
    added = first.cells[len(positions) :] if output_column_indices(first.cells) else []
    return first._replace(end=first.end if is_header else first.top, cells=positions + added)
