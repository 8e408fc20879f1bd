"""Contents to a table: finds the header and the delimiter, and cuts the rows into cells."""

import csv
import re
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...common.errors import InputError, counted, quote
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
from .headings import FIRST_SPELLINGS, added_places, key, keys_of, roles_by_key
from .list_options import NONE, ListOptions
from .records import Records, json_cells

_MARKS = ",;\t|"
# Two blanks or more part the columns of a table that was laid out for the eye.
_WIDE = "  "
# No text that was read from a file holds this character.
_GAP_MARK = "\0"
_GAP = re.compile(rf"{_GAP_MARK}(\d{{1,9}})\+(\d{{1,9}})")
_MANY_COLUMNS = 50
_DATUM = re.compile(r"\d+[-:./]?\d\d")
_MARKUP = re.compile(r"\s*+<(\?xml|!doctype|html)", re.IGNORECASE)
_MAX_HEADER_LINES = 30
_SAMPLE = 10

MAX_TITLE_LINES = 100
TOP_LINES = MAX_TITLE_LINES + _MAX_HEADER_LINES
_NEEDED = [set(FIRST_SPELLINGS[role].split()) for role in ("flight", "category")]


class Row(NamedTuple):
    """`is_hashed`: its line begins with a # that no quotation mark protects.

    `divider` is the date that stood alone above it.
    """

    number: int
    cells: list[str]
    is_hashed: bool = False
    divider: str = ""


class Table(NamedTuple):
    """`stated_length` is the number of flights, if a line on top states it.

    `passed_over` counts the rows that --where left out while a long file was read.
    """

    headings: list[str]
    rows: list[Row]
    delimiter: str
    stated_length: int | None = None
    passed_over: int = 0


class HeaderLine(NamedTuple):
    """The lines from `top` up to `end`, as cells."""

    top: int
    end: int
    delimiter: str
    cells: list[str]

    def headings(self) -> list[str]:
        return ["" if cell == NONE else unguarded(cell) for cell in self.cells]


def tidy(cell: str) -> str:
    return " ".join(cell.split())


def read_table(contents: Contents, options: ListOptions) -> Table:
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
    rows, number, passed_over = [], header.end + 1, 0
    has_gaps = _GAP_MARK in contents
    has_guards = "'" in contents and options.policy.keeps_spelling_of_names
    trusts_quotes = not options.policy.refuses_stray_quotes
    for cells, own in rows_with_lines(lines[header.end :], header, trusts_quotes):
        if has_gaps and (gap := _GAP.fullmatch(own[0])):
            passed_over, number = passed_over + int(gap[1]), number + int(gap[2])
            continue
        is_hashed = own[0].lstrip().startswith("#")
        rows.append(Row(number, list(map(unguarded, cells)) if has_guards else cells, is_hashed))
        number += len(own)
    return _table(header, rows, lines[: header.end])._replace(passed_over=passed_over)


def find_header(lines: Sequence[str], options: ListOptions) -> HeaderLine:
    return _choose_header(_candidates(lines), options)


def gap_line(rows: int, lines: int) -> str:
    """Stands for what was passed over, so that the text which is kept can be read by itself."""
    return f"{_GAP_MARK}{rows}+{lines}"


def _table_of_cells(cells: Cells, options: ListOptions) -> Table:
    check_size(len(cells), MAX_LINES, "rows")
    if isinstance(cells, Records):
        headings = options.layout().positions or list(map(tidy, cells[0]))
        rows = [Row(number, row) for number, row in enumerate(cells[1:], 1)]
        return _table(HeaderLine(0, 1, ",", headings), rows, [])
    top = [list(map(tidy, row)) for row in cells[:MAX_TITLE_LINES]]
    header = _choose_header((HeaderLine(n, n + 1, ",", row) for n, row in enumerate(top)), options)
    rows = [Row(number, row) for number, row in enumerate(cells[header.end :], header.end + 1)]
    return _table(header, rows, [" ".join(row) for row in top[: header.end]])


def _table(header: HeaderLine, rows: list[Row], above: Sequence[str]) -> Table:
    counts = (re.fullmatch(r"\s*(\d{1,6})[\s,;|]*", line, re.ASCII) for line in above)
    count = next((int(found[1]) for found in counts if found), None)
    headings = header.headings()
    if len(headings) > _MANY_COLUMNS:
        # A spreadsheet may end a header with thousands of empty cells.
        last = max((place for place, each in enumerate(headings, 1) if each), default=0)
        headings = headings[: max([last, *(len(row.cells) for row in rows)])]
        missing = sum(len(headings) - len(row.cells) for row in rows)
        check_size(missing, MAX_CELLS, "cells that the rows lack")
    return Table(headings, rows, "\t" if header.delimiter == _WIDE else header.delimiter, count)


def _candidates(lines: Sequence[str]) -> Iterator[HeaderLine]:
    """Each of the first lines, cut up in each way that it may be."""
    for top in range(min(len(lines), MAX_TITLE_LINES)):
        for delimiter in _delimiters(lines[top : top + _SAMPLE]):
            above = HeaderLine(top, top, delimiter, [])
            window = lines[top : top + _MAX_HEADER_LINES]
            with suppress(InputError):
                cells, own = next(rows_with_lines(window, above, trusts_quotes=True))
                yield HeaderLine(top, top + len(own), delimiter, list(map(tidy, cells)))


def _delimiters(lines: Sequence[str]) -> list[str]:
    """What may part the cells of the first of these lines."""
    line = lines[0]
    if line.count('"') % 2:
        return list(_MARKS)  # A heading goes on in the next line.
    if marks := [mark for mark in _MARKS if mark in line]:
        return marks
    if _is_laid_out(lines):
        return [_WIDE]
    # A title may well name some columns, so one with punctuation is not parted by its blanks.
    is_title = line.startswith("#") or re.search(r"(?<!\d)[.:]", line)
    return [] if is_title else [" "]


def _is_laid_out(lines: Sequence[str]) -> bool:
    """Whether runs of blanks part the columns, while single blanks lie within cells."""
    if _WIDE not in lines[0].strip():
        return False
    wide = [line for line in lines if _WIDE in line.strip()]
    by_runs = {len(re.split(" {2,}", line.strip())) for line in wide}
    by_blanks = {len(line.split()) for line in wide}
    return len(by_runs) == 1 < len(by_blanks) and not any('"' in line for line in wide)


def rows_with_lines(
    lines: Iterable[str], header: HeaderLine, trusts_quotes: bool = False
) -> Iterator[tuple[list[str], list[str]]]:
    """The cells of each row below the header, and the lines that it takes."""
    delimiter, number = header.delimiter, header.end + 1
    own: list[str] = []

    def fed() -> Iterator[str]:
        for line in lines:
            own.append(line)
            if delimiter == _WIDE:
                yield re.sub(" {2,}", "\t", line.strip()) + "\n"
            else:
                yield (line.strip() if delimiter == " " else line) + "\n"
        if own:  # The text ends within a row.
            raise csv.Error

    mark = "\t" if delimiter == _WIDE else delimiter
    try:
        for cells in csv.reader(fed(), delimiter=mark, skipinitialspace=True):
            if len(own) > 1 and not trusts_quotes and _holds_rows(own, cells, header):
                raise csv.Error
            yield cells, own
            number, own = number + len(own), []
    except csv.Error:
        raise InputError(
            f"Row {number} has a quotation mark that is not closed. Close it, or remove it."
        ) from None


def _holds_rows(lines: Sequence[str], cells: Sequence[str], header: HeaderLine) -> bool:
    """Whether two stray quotation marks have made one cell of what are several rows.

    A real note may have line breaks and commas too, but prose has a blank after each comma.
    """
    delimiter, width = header.delimiter, len(header.cells)
    text = "".join(cell for cell in cells if "\n" in cell)
    if delimiter == " ":
        return len(text.split()) > width
    outside = lines[0].partition('"')[0] + lines[-1].rpartition('"')[2]
    is_spaced = f"{delimiter} " in outside
    marks = text.count(delimiter) - (0 if is_spaced else text.count(f"{delimiter} "))
    return marks >= max(width // 2, 1)


def ragged(row: Row, table: Table, is_described: bool) -> InputError:
    cells, width = counted(len(row.cells), "cell"), len(table.headings)
    if is_described:
        return InputError(
            f"Row {row.number} has {cells}, but --columns names {width}. Name every column, "
            f"with {NONE} for one to skip."
        )
    return InputError(
        f"Row {row.number} has {cells}, but the header has {width}. Give one per column, in "
        f"quotation marks if it holds a {quote(table.delimiter)}."
    )


def _choose_header(candidates: Iterable[HeaderLine], options: ListOptions) -> HeaderLine:
    """The line that names the most roles. One that names flight and category settles it."""
    named, positions = options.layout()
    known = roles_by_key(max(options.policy.edition, Edition.SECOND))
    if positions:
        return _described(list(candidates), positions, known)
    roles = known | {key(text): role for role, text in named.items() if key(text)}
    best, best_rank, first = None, (0, False), None
    wordy: set[tuple[str, int]] = set()
    for candidate in candidates:
        keys = set(keys_of(candidate.cells, options.policy.edition))
        if all(keys & words for words in _NEEDED):
            return candidate
        # Below a full line of words, a line as wide with a time in it is a flight's.
        shape = candidate.delimiter, len(candidate.cells)
        if not any(map(_DATUM.match, candidate.cells)):
            wordy |= {shape} if all(candidate.cells[1:]) else set()
        elif shape in wordy and options.policy.header_stands_above_data:
            continue
        count = len({roles[each] for each in keys if each in roles})
        # A title has words that a header might, but only blanks between them.
        rank = count, candidate.delimiter != " "
        is_title = candidate.delimiter == " " and count == 1 and len(candidate.cells) > 1
        if count and rank > best_rank and not is_title:
            best, best_rank = candidate, rank
        if first is None and len(keys) > 1 and candidate.delimiter != " ":
            first = candidate
    if best:
        return best
    if first and not any(re.match(r"\d", cell) for cell in first.cells):
        return first  # The refusal can then list the headings that --columns may name.
    raise InputError(
        "The flight list has no header. Add one, such as flight,category,eta, or name the "
        "columns in order, as in --columns flight,type,-,eta."
    )


def _described(
    candidates: list[HeaderLine], positions: list[str], known: Container[str]
) -> HeaderLine:
    """A header made of `positions`, just above the first line that has several cells."""
    lines = [
        each
        for each in candidates
        if sum(map(bool, each.cells)) >= min(2, len(positions))
        and not each.cells[0].startswith("#")
    ]
    if not lines:
        raise InputError(f"No row has the cells for --columns {quote(','.join(positions))}.")
    ways = [each for each in lines if each.top == lines[0].top]
    first = min(ways, key=lambda each: abs(len(each.cells) - len(positions)))
    is_header = sum(key(cell) in known for cell in first.cells) > 1
    added = first.cells[len(positions) :] if added_places(first.cells) else []
    return first._replace(end=first.end if is_header else first.top, cells=positions + added)
