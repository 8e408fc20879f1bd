"""A matrix's lines as people give them: typed, packed, printed by NumPy, or saved as CSV."""

import csv
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..model.errors import InputError
from ..model.limits import MAX_CATEGORIES, check_size
from .numbers import fit, is_number, is_numeric_cell, number, unpack, with_point, without_brackets
from .text import split_lines

# The shortest run of digits that a first row may have packed.
SHORTEST_PACKED = 5
_BRACKETED = re.compile(r"\[([^\[\]]*)\]")
_CONSTRUCTOR = re.compile(r"^\s*(\w+\s*=\s*)?((np|numpy)\.)?((array|matrix)\()?(?=\[)|dtype=[\w.]+")


class MatrixRow(NamedTuple):
    """One line, cut up: any text in front, then the cells."""

    label: str
    cells: list[str]
    delimiter: str

    @property
    def is_text(self) -> bool:
        return not self.cells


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
    if delimiter == " ":
        cells = _with_departures_joined(cells)
    return trimmed(cells), delimiter


def _with_departures_joined(words: list[str]) -> list[str]:
    """The heading "M dep" is one name, though it holds a blank."""
    cells = words[:1]
    for word in words[1:]:
        if word.lower() == "dep" and not is_number(cells[-1]):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def trimmed(cells: Sequence[str]) -> list[str]:
    filled = [place for place, cell in enumerate(cells) if cell]
    return list(cells[filled[0] : filled[-1] + 1]) if filled else []


def split_row(line: str) -> MatrixRow:
    return labelled_row(*split_cells(line))


def labelled_row(cells: list[str], delimiter: str) -> MatrixRow:
    first = next((place for place, cell in enumerate(cells) if is_numeric_cell(cell)), len(cells))
    return MatrixRow(" ".join(cells[:first]), cells[first:], delimiter)


def row_numbers(row: MatrixRow, count: int | None) -> list[Fraction]:
    """Without a count this is a first row, which may be packed."""
    words: Sequence[str] = [_separation(cell, row.delimiter) for cell in row.cells]
    if count is None:
        words = _first_row(words) if row.delimiter == " " else words
        check_size(len(words), MAX_CATEGORIES, "categories")
    else:
        words = fit(words, count, "one per category, as the matrix is square")
    return list(map(number, words))


def _first_row(words: Sequence[str]) -> Sequence[str]:
    """Runs of five digits or more are packed, unless one shows that these are long numbers.

    I3 columns are padded with blanks, so among several runs a piece like 000 is no column.
    """
    pieces = unpack([word for word in words if len(word) >= SHORTEST_PACKED], SHORTEST_PACKED)
    if len(words) > 1 and any(re.fullmatch(r"0\d\d", piece) for piece in pieces):
        return words
    return unpack(words, SHORTEST_PACKED)


def _separation(cell: str, delimiter: str) -> str:
    if not cell:
        raise InputError("A cell is empty. Fill in every separation.")
    return with_point(cell, delimiter)


def is_whole_square(line: str) -> bool:
    """Whether one line holds several rows."""
    return len(row_texts(line)) > 1


def row_texts(text: str) -> list[str]:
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
        widths = [len(unpack(row.cells, SHORTEST_PACKED)) for row in rows if not row.is_text]
        if widths and min(widths) > 1 and (max(widths) > 2 or len(widths) == 2):
            return pieces
        if any(" " in piece.strip() and piece.strip()[0].isdigit() for piece in pieces):
            return pieces
    return lines
