"""Read the cities of a travelling salesman problem from a table of distances or a TSPLIB file.

TSPLIB (Reinelt, 1991) is the standard format for such problems. A file has header fields, such as
`DIMENSION: 14`, and sections of numbers. The sections give either the distances themselves, or
coordinates from which a named metric computes them.
"""

import math
import operator
import re
from collections.abc import Callable
from fractions import Fraction
from itertools import product

from ..common.errors import InputError, counted, quote
from ..common.files.contents import Contents
from ..common.files.text import Notify
from ..common.limits import MAX_NUMBER
from ..common.parsing.numbers import number, whole_number
from ..common.parsing.policy import TODAY, ReadingPolicy
from .cities import Cities, check_city_count
from .distance_tables import parse_distance_table

Point = tuple[float, float]
# The words of each section of a TSPLIB file, by the section's name.
Sections = dict[str, list[str]]

# A TSPLIB line that starts with a keyword. Its value follows a colon or a blank.
_KEYWORD = re.compile(r"\s*([A-Za-z_]{3,})\s*(?::(.*)|\s(.*))?")
_TSPLIB_MARKER = re.compile(r"^[ \t]*(EDGE_WEIGHT|NODE_COORD)_(SECTION|TYPE)\b", re.I | re.M)
_ACCEPTED_SECTIONS = ("EDGE_WEIGHT_SECTION", "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")

# For each EDGE_WEIGHT_FORMAT, whether it lists the cell (row, column), reading row by row. In a
# symmetric matrix, one triangle read by columns equals the other triangle read by rows.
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

# TSPLIB defines these values, and its published tour lengths depend on them.
_PI = 3.141592
_EARTH_RADIUS_KM = 6378.388


def parse_cities(contents: Contents, notify: Notify, policy: ReadingPolicy = TODAY) -> Cities:
    """Parse a file's text or a sheet's cells as either a TSPLIB problem or a distance table."""
    if isinstance(contents, str) and _TSPLIB_MARKER.search(contents):
        return _parse_tsplib(contents)
    return parse_distance_table(contents, notify, policy)


def _radians(degrees_and_minutes: float) -> float:
    """Convert a TSPLIB angle, in which 38.24 means 38 degrees and 24 minutes, to radians."""
    hundredths, degrees = math.modf(degrees_and_minutes)
    return _PI * (degrees + 5 * hundredths / 3) / 180


def _geographical_distance(start: Point, end: Point) -> int:
    """Return the great-circle distance in whole kilometres, by TSPLIB's formula for GEO."""
    start_latitude, start_longitude = map(_radians, start)
    end_latitude, end_longitude = map(_radians, end)
    cos_longitudes = math.cos(start_longitude - end_longitude)
    cos_difference = math.cos(start_latitude - end_latitude)
    cos_sum = math.cos(start_latitude + end_latitude)
    cosine = ((1 + cos_longitudes) * cos_difference - (1 - cos_longitudes) * cos_sum) / 2
    # Rounding can put the cosine just outside the domain of acos.
    angle = math.acos(max(-1, min(cosine, 1)))
    return int(_EARTH_RADIUS_KM * angle + 1)


# For each EDGE_WEIGHT_TYPE, the distance between two points, rounded as TSPLIB prescribes.
_METRICS: dict[str, Callable[[Point, Point], int]] = {
    "EUC_2D": lambda a, b: int(math.dist(a, b) + 0.5),
    "CEIL_2D": lambda a, b: math.ceil(math.dist(a, b)),
    "GEO": _geographical_distance,
    "ATT": lambda a, b: math.ceil(math.sqrt(((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2) / 10)),
}


def _parse_tsplib(text: str) -> Cities:
    """Parse a TSPLIB problem, symmetric (TSP) or asymmetric (ATSP)."""
    fields, sections = _fields_and_sections(text)
    _field_choice(fields, "TYPE", ["TSP", "ATSP"], default="TSP")
    if "DIMENSION" not in fields:
        raise InputError("The file does not say how many cities it has. Add a DIMENSION line.")
    size = whole_number(fields["DIMENSION"], "DIMENSION")
    if not size:
        raise InputError("DIMENSION is 0. Give one city or more.")
    check_city_count(size)
    for name in sections:
        if name not in _ACCEPTED_SECTIONS:
            raise InputError(f"{name} is not supported. Remove that section.")
    kind = _field_choice(fields, "EDGE_WEIGHT_TYPE", ["EXPLICIT", *_METRICS])
    if kind == "EXPLICIT":
        layout = _field_choice(fields, "EDGE_WEIGHT_FORMAT", list(_LAYOUTS))
        return _explicit_cities(sections, size, layout)
    points = _coordinates(sections, size)
    metric = _METRICS[kind]
    return Cities(tuple(tuple(Fraction(metric(start, end)) for end in points) for start in points))


def _fields_and_sections(text: str) -> tuple[dict[str, str], Sections]:
    """Split a TSPLIB file into its header fields and the words of each section."""
    fields: dict[str, str] = {}
    sections: Sections = {}
    words: list[str] = []
    for line in text.split("\n"):
        keyword = _KEYWORD.fullmatch(line)
        if not keyword:
            words += line.split()
            continue
        name = keyword[1].upper()
        value = (keyword[2] or keyword[3] or "").strip()
        if name == "EOF":
            break
        if name.endswith("_SECTION"):
            words = sections.setdefault(name, [])
            words += value.split()
        else:
            fields[name] = value
    return fields, sections


def _field_choice(fields: dict[str, str], name: str, choices: list[str], default: str = "") -> str:
    """Return the value of a header field, or raise InputError if it is not among the choices."""
    # Some files add a comment, as in TYPE: TSP (M. Hofmeister).
    given = (fields.get(name) or default).upper().partition(" ")[0]
    if given not in choices:
        cause = f"{name} {quote(given)} is not supported" if given else f"There is no {name}"
        raise InputError(f"{cause}. Give one of {', '.join(choices)}.")
    return given


def _section_numbers(sections: Sections, section: str, count: int, reason: str) -> list[Fraction]:
    """Return the numbers of a section, which must have exactly `count` of them.

    `reason` tells the user why that many are expected, and precedes the count in the message.
    """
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
    if any(abs(value) > MAX_NUMBER for value in numbers):
        raise InputError(f"{section} has a number above 10^18. Use larger units.")
    return numbers


def _explicit_cities(sections: Sections, size: int, layout: str) -> Cities:
    """Read the distances in EDGE_WEIGHT_SECTION, mirroring a triangle into a full matrix."""
    cells = [cell for cell in product(range(size), repeat=2) if _LAYOUTS[layout](*cell)]
    reason = f"{layout} for {counted(size, 'city', 'cities')} needs"
    numbers = _section_numbers(sections, "EDGE_WEIGHT_SECTION", len(cells), reason)
    given = dict(zip(cells, numbers, strict=True))
    rows = [[Fraction(0)] * size for _ in range(size)]
    for (row, column), distance in given.items():
        rows[row][column] = distance
        rows[column][row] = given.get((column, row), distance)
    return Cities(tuple(map(tuple, rows)))


def _coordinates(sections: Sections, size: int) -> list[Point]:
    """Read NODE_COORD_SECTION, and return the cities' points in the order of their numbers."""
    reason = "a number and two coordinates for each city make"
    numbers = _section_numbers(sections, "NODE_COORD_SECTION", 3 * size, reason)
    cities = sorted(zip(numbers[0::3], numbers[1::3], numbers[2::3], strict=True))
    if [city for city, _, _ in cities] != list(range(1, size + 1)):
        raise InputError(f"NODE_COORD_SECTION must number its cities 1 to {size}, each once.")
    return [(float(x), float(y)) for _, x, y in cities]
