"""A salesman's cities, from a table of distances or a TSPLIB file (Reinelt, 1991)."""

import csv
import math
import operator
import re
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from itertools import product

from ..common.errors import InputError, counted, quote
from ..common.files.contents import Contents
from ..common.files.text import Cells, Notify
from ..common.limits import MAX_NUMBER
from ..common.parsing.matrices import parse_square
from ..common.parsing.numbers import is_numeric_cell, number, whole_number
from ..common.parsing.policy import TODAY, ReadingPolicy
from .cities import Cities, check_city_count

# What books and spreadsheets put for the distance from a city to itself.
_NO_DISTANCE = {"", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "x", "inf", "\N{INFINITY}"}

Point = tuple[float, float]
Sections = dict[str, list[str]]

_KEYWORD = re.compile(r"\s*([A-Za-z_]{3,})\s*(?::(.*)|\s(.*))?")
_HAS_SECTION = re.compile(r"^[ \t]*(EDGE_WEIGHT|NODE_COORD)_(SECTION|TYPE)\b", re.I | re.M)
_HARMLESS_SECTIONS = ("EDGE_WEIGHT_SECTION", "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")

# Which cells (row, column) each layout lists, row by row. Half a symmetric matrix by columns
# is the other half by rows.
_LAYOUTS: dict[str, Callable[[int, int], bool]] = {
    "FULL_MATRIX": lambda row, column: True,
    "UPPER_ROW": operator.lt,
    "LOWER_ROW": operator.gt,
    "UPPER_DIAG_ROW": operator.le,
    "LOWER_DIAG_ROW": operator.ge,
    "UPPER_COL": operator.gt,
    "LOWER_COL": operator.lt,
    "UPPER_DIAG_COL": operator.ge,
    "LOWER_DIAG_COL": operator.le,
}

# The published tour lengths depend on these very figures.
_PI, _EARTH_RADIUS_KM = 3.141592, 6378.388


def parse_cities(contents: Contents, notify: Notify, policy: ReadingPolicy = TODAY) -> Cities:
    if isinstance(contents, str) and _HAS_SECTION.search(contents):
        return _tsplib(contents)
    with suppress(csv.Error):
        contents = _with_zero_diagonal(_cells(contents)) or contents
    square = parse_square(contents, notify, policy)
    return Cities(tuple(map(tuple, square.rows)), square.names)


def _cells(contents: Contents) -> Cells:
    if not isinstance(contents, str):
        return [list(row) for row in contents if any(row)]
    lines = [f"{line}\n" for line in contents.split("\n") if line.strip()]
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


def _radians(degrees_and_minutes: float) -> float:
    """38.24 is 38 degrees and 24 minutes."""
    hundredths, degrees = math.modf(degrees_and_minutes)
    return _PI * (degrees + 5 * hundredths / 3) / 180


def _on_the_globe(one: Point, other: Point) -> int:
    latitude, longitude, other_latitude, other_longitude = map(_radians, (*one, *other))
    across = math.cos(longitude - other_longitude)
    apart, together = math.cos(latitude - other_latitude), math.cos(latitude + other_latitude)
    cosine = ((1 + across) * apart - (1 - across) * together) / 2
    return int(_EARTH_RADIUS_KM * math.acos(max(-1, min(cosine, 1))) + 1)


_METRICS: dict[str, Callable[[Point, Point], int]] = {
    "EUC_2D": lambda a, b: int(math.dist(a, b) + 0.5),
    "CEIL_2D": lambda a, b: math.ceil(math.dist(a, b)),
    "GEO": _on_the_globe,
    "ATT": lambda a, b: math.ceil(math.sqrt(((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2) / 10)),
}


def _tsplib(text: str) -> Cities:
    fields, sections = _split(text)
    _choice(fields, "TYPE", ["TSP", "ATSP"], default="TSP")
    if "DIMENSION" not in fields:
        raise InputError("The file does not say how many cities it has. Add a DIMENSION line.")
    size = whole_number(fields["DIMENSION"], "DIMENSION")
    if not size:
        raise InputError("DIMENSION is 0. Give one city or more.")
    check_city_count(size)
    for name in sections:
        if name not in _HARMLESS_SECTIONS:
            raise InputError(f"A plain round trip cannot honour the {name}. Remove that section.")
    kind = _choice(fields, "EDGE_WEIGHT_TYPE", ["EXPLICIT", *_METRICS])
    if kind == "EXPLICIT":
        layout = _choice(fields, "EDGE_WEIGHT_FORMAT", list(_LAYOUTS))
        return _explicit(sections, size, layout)
    points, metric = _points(sections, size), _METRICS[kind]
    return Cities(tuple(tuple(Fraction(metric(one, other)) for other in points) for one in points))


def _split(text: str) -> tuple[dict[str, str], Sections]:
    """The fields, such as DIMENSION: 14, and the words of each section."""
    fields: dict[str, str] = {}
    sections: Sections = {}
    words: list[str] = []
    for line in text.split("\n"):
        keyword = _KEYWORD.fullmatch(line)
        if not keyword:
            words += line.split()
            continue
        name, value = keyword[1].upper(), (keyword[2] or keyword[3] or "").strip()
        if name == "EOF":
            break
        if name.endswith("_SECTION"):
            words = sections.setdefault(name, [])
            words += value.split()
        else:
            fields[name] = value
    return fields, sections


def _choice(fields: dict[str, str], name: str, choices: list[str], default: str = "") -> str:
    # Some files add a remark, as in TYPE: TSP (M. Hofmeister).
    given = (fields.get(name) or default).upper().partition(" ")[0]
    if given not in choices:
        cause = f"{name} {quote(given)} is not supported" if given else f"There is no {name}"
        raise InputError(f"{cause}. Give one of {', '.join(choices)}.")
    return given


def _numbers(sections: Sections, section: str, count: int, reason: str) -> list[Fraction]:
    words = sections.get(section, [])
    try:
        numbers = list(map(number, words[: count + 1]))
    except InputError as error:
        raise InputError(f"{section}: {error}") from None
    if len(words) != count:
        raise InputError(
            f"{section} has {counted(len(words), 'number')}, but {reason} {count:,}. "
            "Check DIMENSION, and that the file is complete."
        )
    if any(abs(each) > MAX_NUMBER for each in numbers):
        raise InputError(f"{section} has a number above 10^18. Use larger units.")
    return numbers


def _explicit(sections: Sections, size: int, layout: str) -> Cities:
    cells = [cell for cell in product(range(size), repeat=2) if _LAYOUTS[layout](*cell)]
    reason = f"{layout} for {counted(size, 'city', 'cities')} needs"
    numbers = _numbers(sections, "EDGE_WEIGHT_SECTION", len(cells), reason)
    given = dict(zip(cells, numbers, strict=True))
    rows = [[Fraction(0)] * size for _ in range(size)]
    for (row, column), distance in given.items():
        rows[row][column], rows[column][row] = distance, given.get((column, row), distance)
    return Cities(tuple(map(tuple, rows)))


def _points(sections: Sections, size: int) -> list[Point]:
    reason = "a number and two coordinates for each city make"
    numbers = _numbers(sections, "NODE_COORD_SECTION", 3 * size, reason)
    cities = sorted(zip(numbers[0::3], numbers[1::3], numbers[2::3], strict=True))
    if [city for city, _, _ in cities] != list(range(1, size + 1)):
        raise InputError(f"NODE_COORD_SECTION must number its cities 1 to {size}, each once.")
    return [(float(x), float(y)) for _, x, y in cities]
