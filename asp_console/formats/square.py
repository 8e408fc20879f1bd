"""A square of numbers as people give it: typed, printed by NumPy, or saved from a spreadsheet."""

import csv
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..model.errors import InputError, TooLargeError, counted, quote
from ..model.limits import MAX_CATEGORIES, check_size
from .numbers import fit, is_number, is_numeric_cell, number, unpack, with_point, without_brackets
from .text import split_lines

_MAX_TEXT = 200_000
_BRACKETED = re.compile(r"\[([^\[\]]*)\]")
_CONSTRUCTOR = re.compile(r"^\s*(\w+\s*=\s*)?((np|numpy)\.)?((array|matrix)\()?(?=\[)|dtype=[\w.]+")


class Row(NamedTuple):
    """One line, cut up: any text in front, then the cells."""

    label: str
    cells: list[str]
    delimiter: str

    @property
    def is_text(self) -> bool:
        return not self.cells


class Square(NamedTuple):
    rows: list[list[Fraction]]
    names: tuple[str, ...]


def split_cells(line: str) -> tuple[list[str], str]:
    line = without_brackets(_CONSTRUCTOR.sub("", line)).strip().strip(";| ")
    unquoted = re.sub('"[^"]*"', "", line)
    delimiter = next((mark for mark in "\t;|," if mark in unquoted), " ")
    if delimiter == " ":
        line = " ".join(line.split())
    try:
        fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        raise InputError("A line is too long for a matrix. Give one row per line.") from None
    cells: list[str] = []
    for field in (field.strip().strip(",'") for field in fields):
        words = field.split()
        cells += words if words and all(map(is_number, words)) else [field]
    while cells and not cells[-1]:
        cells.pop()
    first = next((place for place, cell in enumerate(cells) if cell), 0)
    return cells[first:], delimiter


def split_row(line: str) -> Row:
    cells, delimiter = split_cells(line)
    first = next((place for place, cell in enumerate(cells) if is_numeric_cell(cell)), len(cells))
    return Row(" ".join(cells[:first]), cells[first:], delimiter)


def row_numbers(row: Row, count: int | None) -> list[Fraction]:
    """Without a count this is a first row, where five digits or more in a run are packed."""
    words: Sequence[str] = [_separation(cell, row.delimiter) for cell in row.cells]
    if count is None:
        words = unpack(words, shortest=5) if row.delimiter == " " else words
        check_size(len(words), MAX_CATEGORIES, "categories")
    else:
        words = fit(words, count, "one per category, as the matrix is square")
    return list(map(number, words))


def _separation(cell: str, delimiter: str) -> str:
    if not cell:
        raise InputError("A cell is empty. Fill in every separation.")
    return with_point(cell, delimiter)


def is_whole_square(line: str) -> bool:
    """Whether one line holds several rows."""
    return len(_row_texts(line)) > 1


def _row_texts(text: str) -> list[str]:
    bare = _CONSTRUCTOR.sub("", text)
    groups = _BRACKETED.findall(bare)
    if len(groups) > 1 and not re.search(r"\w", _BRACKETED.sub("", bare)):
        return [" ".join(group.split()) for group in groups]
    lines = split_lines(text)
    filled = [line for line in lines if line.strip()]
    if len(filled) == 1:
        pieces = [piece for piece in filled[0].split(";") if without_brackets(piece).strip()]
        rows = list(map(split_row, pieces))
        # Otherwise the semicolons part the cells of one row, perhaps with decimal commas.
        widths = [len(unpack(row.cells, 5)) for row in rows if not row.is_text]
        if widths and min(widths) > 1 and (max(widths) > 2 or len(widths) == 2):
            return pieces
        if any(" " in piece.strip() and piece.strip()[0].isdigit() for piece in pieces):
            return pieces
    return lines


def parse_square(text: str) -> Square:
    if len(text) > _MAX_TEXT:
        raise TooLargeError(f"This is too long for a matrix of at most {MAX_CATEGORIES} rows.")
    header: list[str] = []
    rows: list[Row] = []
    for line in _row_texts(text):
        row = split_row(line)
        if line.lstrip().startswith(("#", "sep=")) and not row.cells[1:]:
            continue
        # A title such as "Table 3" has a number too, but never a whole row of them.
        if row.is_text or (row.label and not row.cells[1:] and not header and not rows):
            header = header if rows else split_cells(line)[0] or header
        elif not line.lstrip().startswith("#"):
            rows.append(row)
    if not rows:
        raise InputError("There are no numbers here. Give plain numbers, one row per line.")
    check_size(len(rows) - 1, MAX_CATEGORIES, "rows")
    rows = _without_numbering(rows, bool(header))
    return assemble(header, [row.label for row in rows], _numbers(rows))


def _numbers(rows: list[Row]) -> list[list[Fraction]]:
    labelled = [row for row in rows if row.label]
    values = []
    for place, row in enumerate(rows, 1):
        try:
            if row.label and len(labelled) < len(rows):
                number(row.label)
            # Rows are unpacked only where blanks part the numbers and the row is short.
            short = row.delimiter == " " and len(row.cells) < len(rows)
            count = len(rows) if short and unpack(row.cells) != row.cells else None
            if len(row.cells) == len(rows) > 1:
                count = len(rows)
            values.append(row_numbers(row, count))
        except InputError as error:
            raise InputError(f"Row {place} of the matrix: {error}") from None
        if len(values[-1]) != len(rows):
            after = f" after {quote(row.label.strip())}" if row.label else ""
            raise InputError(
                f"The matrix has {counted(len(rows), 'row')}, but row {place} has "
                f"{counted(len(values[-1]), 'number')}{after}. Give one row and one column per "
                "category, and use words, not numbers, for headings."
            )
    return values


def _counts_up(cells: Sequence[str]) -> bool:
    return any(list(cells) == [str(n + first) for n in range(len(cells))] for first in (0, 1))


def _without_numbering(rows: list[Row], has_header: bool) -> list[Row]:
    """Drops a header row and a label column that merely number the categories."""
    top, rest = rows[0], rows[1:]
    if len(rest) > 1 and len(top.cells) == len(rest) and _counts_up(top.cells):
        if all(row.label or len(row.cells) == len(rest) + 1 for row in rest):
            rows, has_header = rest, True
    elif len(rest) > 1 and _counts_up(top.cells) and top.cells == [row.cells[0] for row in rows]:
        inner = [cell for row in rest for cell in row.cells[1:]]
        if all(is_number(cell) and number(cell) > 2 * len(rows) for cell in inner):
            raise InputError(
                "The first row and column count up, so they may be headings or separations. "
                "Leave the corner empty if they are headings; if not, write 1 as 1.0."
            )
    wide = all(len(row.cells) == len(rows) + 1 and not row.label for row in rows)
    if has_header and wide and _counts_up([row.cells[0] for row in rows]):
        return [row._replace(cells=row.cells[1:]) for row in rows]
    return rows


def assemble(header: Sequence[str], labels: Sequence[str], rows: list[list[Fraction]]) -> Square:
    """Names the categories, and puts the columns in the order of the rows."""
    size = len(rows)
    leaders = [_name(label) for label in labels] if all(labels) else []
    followers = [_name(cell) for cell in header[-size:]] if len(header) >= size else []
    row_keys, column_keys = ([name.casefold() for name in names] for names in (leaders, followers))
    if set(row_keys) & set(column_keys) and row_keys != column_keys:
        if sorted(row_keys) != sorted(column_keys) or len(set(row_keys)) < size:
            raise InputError(
                f"The rows are named {', '.join(leaders)} but the columns "
                f"{', '.join(followers)}. Use the same names for both."
            )
        rows = [[row[column_keys.index(key)] for key in row_keys] for row in rows]
    names = leaders or (followers if len(header) <= size + 1 else [])
    if (
        size == 1
        or not all(names)
        or any(is_numeric_cell(word) for name in names for word in name.split()[:1])
    ):
        return Square(rows, ())
    if len({name.casefold() for name in names}) < len(names):
        raise InputError(f"Two of the categories {', '.join(names)} share a name. Rename one.")
    return Square(rows, tuple(names))


def _name(cell: str) -> str:
    """Without the marks that part cells and rows, so that a matrix fits on one line again."""
    return " ".join(re.sub(r"""[,;|"'#=]|[^\w -~]""", " ", cell).split()).strip(": ")
