"""A salesman's cities, from a TSPLIB file or a table of distances."""

import csv
from contextlib import suppress

from ..model.cities import Cities
from .contents import Cells, Contents
from .numbers import is_numeric_cell
from .policy import TODAY, ReadingPolicy
from .square import parse_square
from .text import Notify
from .tsplib import is_tsplib, parse_tsplib

# What books and spreadsheets put for the distance from a city to itself.
_NO_DISTANCE = {"", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "x", "inf", "\N{INFINITY}"}


def parse_cities(contents: Contents, notify: Notify, policy: ReadingPolicy = TODAY) -> Cities:
    if isinstance(contents, str) and is_tsplib(contents):
        return parse_tsplib(contents)
    with suppress(csv.Error):
        contents = _with_zero_diagonal(_cells(contents)) or contents
    square = parse_square(contents, notify, policy)
    return Cities(tuple(map(tuple, square.rows)), square.names)


def _cells(contents: Contents) -> Cells:
    if not isinstance(contents, str):
        return [list(row) for row in contents if any(row)]
    lines = [line for line in contents.split("\n") if line.strip()]
    delimiter = next((mark for mark in "\t;," if mark in contents), None)
    if delimiter is None:
        return [line.split() for line in lines]
    return list(csv.reader(lines, delimiter=delimiter))


def _with_zero_diagonal(rows: Cells) -> Cells | None:
    """None unless the diagonal, followed up from the last cell, is without numbers."""
    size = min(len(rows), len(rows[-1])) if rows else 0
    blank = 0
    for back in range(1, size + 1):
        row = rows[-back]
        if len(row) < back or (back == len(rows) and _has_header(rows)):
            break
        if row[-back].strip().lower() not in _NO_DISTANCE:
            return None
        row[-back], blank = "0", back
    return rows if blank else None


def _has_header(rows: Cells) -> bool:
    top = [cell.strip() for cell in rows[0]]
    counting = [str(number) for number in range(1, len(rows))]
    is_numbered = top[1:] == counting == [row[0].strip() for row in rows[1:]]
    return (is_numbered and not top[0]) or not any(map(is_numeric_cell, top))
