"""Read a table of distances between cities, in which some arcs may be missing.

The table is read like a time matrix, with or without names. A *gap* is a cell that has no number
because no arc leads from its row's city to its column's, as in the report's Figure 2.1.
"""

import csv
from contextlib import suppress
from itertools import permutations

from ..common.errors import InputError, counted
from ..common.files.contents import Contents
from ..common.files.text import Cells, Notify
from ..common.parsing.matrices import parse_square
from ..common.parsing.numbers import is_numeric_cell
from ..common.parsing.policy import ReadingPolicy
from .cities import Cities

# What books and spreadsheets put where no arc leads from one city to another.
_NO_ARC = {"", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "inf", "+inf", "infinity", "\N{INFINITY}"}
# Elsewhere than on the diagonal, this could be a name or a slip.
_DIAGONAL_MARK = "x"


def parse_distance_table(contents: Contents, notify: Notify, policy: ReadingPolicy) -> Cities:
    """Parse a file's text or a sheet's cells as a table of distances."""
    rows: Cells = []
    with suppress(csv.Error):
        rows = _cells(contents)
    gaps = _cells_without_arcs(rows)
    if not gaps:
        square = parse_square(contents, notify, policy)
        return Cities(tuple(map(tuple, square.rows)), square.names)
    # The parser takes only numbers, and may reorder the columns. So the gaps are filled in two
    # ways, and the distances that differ are the missing ones.
    square = parse_square(_filled(rows, gaps, "0.0"), notify, policy)
    other = parse_square(_filled(rows, gaps, "1.0"), lambda note: None, policy)
    distances = [
        [first if first == second else None for first, second in zip(*pair, strict=True)]
        for pair in zip(square.rows, other.rows, strict=True)
    ]
    cities = Cities(distances, square.names)
    if not cities.names:
        _refuse_empty_column(rows, gaps, cities)
    arcs = permutations(range(1, cities.size + 1), 2)
    if missing := sum(not cities.has_arc(start, end) for start, end in arcs):
        notify(f"{counted(missing, 'arc')} without a distance cannot be used.")
    return cities


def _refuse_empty_column(rows: Cells, gaps: set[tuple[int, int]], cities: Cities) -> None:
    """Raise InputError if a column with no heading and no entry was read as a city.

    The column may be only a margin, and the top row headings. That table is complete, so it would
    be wrong to report that there is no tour.
    """
    table = [rows[index] for index in _rows_of_distances(rows)]
    columns = {column for _, column in gaps}
    if all(any("".join(row[column : column + 1]) for row in table) for column in columns):
        return
    numbers = range(1, cities.size + 1)
    for city in numbers:
        others = [other for other in numbers if other != city]
        if others and not any(cities.has_arc(other, city) for other in others):
            raise InputError(
                f"The table was read as {cities.size} cities with no arc to city {city}, but its "
                "empty column may be a margin, and its top row headings. If so, delete both. If "
                "the arcs are really missing, write - or inf in their cells."
            )


def _cells(contents: Contents) -> Cells:
    """Split the contents into rows of cells, without comments and without rows that are spacing."""
    if isinstance(contents, str):
        lines = [f"{line}\n" for line in contents.split("\n") if line.strip()]
        delimiter = next((mark for mark in "\t;," if mark in contents), None)
        rows = list(csv.reader(lines, delimiter=delimiter) if delimiter else map(str.split, lines))
    else:
        # A sheet does not store the empty cells at the end of a row.
        width = max(map(len, contents), default=0)
        rows = [[*row, *[""] * (width - len(row))] for row in contents]
    rows = [[cell.strip() for cell in row] for row in rows]
    rows = [row for row in rows if not "".join(row).startswith("#")]
    return rows if _is_bare_square(rows) else [row for row in rows if any(row)]


def _is_bare_square(rows: Cells) -> bool:
    """Return whether the rows are a square of distances without names, titles or margins.

    In such a square, an empty row is a city that no arc leaves.
    """
    if not all(len(row) == len(rows) and all(map(_is_distance, row)) for row in rows):
        return False
    return any(row[0] for row in rows) and any(row[-1] for row in rows)


def _is_distance(cell: str) -> bool:
    """Return whether a cell is a number, or stands for a missing arc."""
    return is_numeric_cell(cell) or cell.lower() in _NO_ARC


def _rows_of_distances(rows: Cells) -> list[int]:
    """Return the indexes of the rows of distances, as opposed to titles, headings and notes."""
    indexes = []
    headings: set[str] = set()
    for index, row in enumerate(rows):
        first, *others = [cell for cell in row if cell] or [""]
        if others:
            has_distances = any(map(is_numeric_cell, row)) or all(map(_is_distance, others))
        else:
            # A name alone is a title or a note, unless it also heads a column.
            has_distances = _is_distance(first) or first in headings
        if has_distances:
            indexes.append(index)
        else:
            headings.update(row)
    # A title may have a number in it, but too few for a row of the table.
    while indexes and sum(map(_is_distance, rows[indexes[0]])) < len(indexes) - 1:
        del indexes[0]
    return indexes


def _numbers_the_columns(table: Cells) -> bool:
    """Return whether the top row holds the cities' numbers, rather than distances."""
    top, *others = table
    width = _width(table)
    # A heading is above each column of distances, and the corner is above the rows' labels.
    first_column = max(width - len(others), 0)
    *margin, corner = ["", *top[:first_column]]
    headings = top[first_column:width]
    numberings = ([str(first + n) for n in range(len(others))] for first in (0, 1))
    if not others or headings not in numberings or any(margin):
        return False
    # Distances can count up too. The corner is then a number, or starts a diagonal of gaps.
    ends_with_gap = not any(map(is_numeric_cell, others[-1][width - 1 : width]))
    if is_numeric_cell(corner) or (corner and _is_distance(corner) and ends_with_gap):
        return False
    labels = [next(filter(None, row), "") for row in others]
    return labels == headings or not any(map(_is_distance, labels))


def _width(table: Cells) -> int:
    """Return the number of columns up to the last distance, without notes or trailing blanks."""
    ends = (n for row in table for n, cell in enumerate(row, 1) if cell and _is_distance(cell))
    return max(ends, default=0)


def _cells_without_arcs(rows: Cells) -> set[tuple[int, int]]:
    """Return the row and the column of each cell of the table that stands for a missing arc.

    The table is measured from its bottom right corner, since names may be above and to the left.
    """
    indexes = _rows_of_distances(rows)
    if not indexes:
        return set()
    table = [rows[index] for index in indexes]
    if _numbers_the_columns(table):
        indexes = indexes[1:]
    last_row = rows[indexes[-1]]
    size = len(indexes)
    # The last columns are empty if no arc leads to their cities.
    label_end, label = next(((n, cell) for n, cell in enumerate(last_row, 1) if cell), (0, ""))
    width = max(_width(table), size if _is_distance(label) else label_end + size)
    gaps = set()
    for city, index in enumerate(indexes):
        end = min(width, len(rows[index]))
        for column in range(max(end - size, 0), end):
            cell = rows[index][column].lower()
            if cell in _NO_ARC or (cell == _DIAGONAL_MARK and column == end - size + city):
                gaps.add((index, column))
    return gaps


def _filled(rows: Cells, gaps: set[tuple[int, int]], filler: str) -> Cells:
    """Return a copy of the rows with `filler` in the gaps."""
    return [
        [filler if (index, column) in gaps else cell for column, cell in enumerate(row)]
        for index, row in enumerate(rows)
    ]
