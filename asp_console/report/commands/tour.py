"""The command `tour`, which solves the travelling salesman problem as in Chapter 3."""

from fractions import Fraction
from functools import partial
from itertools import pairwise

from ...common.api import options
from ...common.errors import InputError
from ...common.units import decimal_text, plain_number
from ...common.views.blocks import Text, grid, spaced
from ...console.framework import FAILED, Command, Option, Request, Result
from ...recording.solutions import Input, Solution
from ..cities import Cities
from ..solver import shortest_tour

# A synthetic example: five cities on a ring, with long distances across the ring.
_EXAMPLE_CITIES = "0 2 9 9 6; 2 0 3 9 9; 9 3 0 4 9; 9 9 4 0 5; 6 9 9 5 0"
_COLUMNS = ("from", "to", "distance", "total")


def _given_cities(request: Request) -> Cities:
    """Read the cities from the file that the command names, or return the example."""
    from ..city_files import parse_cities

    parse = partial(parse_cities, notify=request.notify, policy=request.caller.policy)
    if not request.operand:
        raise InputError("There are no cities. Name a matrix or TSPLIB file, or try: tour example")
    if request.operand.lower() == "example":
        return parse(_EXAMPLE_CITIES)
    sheet = request.option("sheet", str)
    return request.journal.load(request.operand, parse, request.notify, sheet)


def _solution(cities: Cities, length: Fraction | str) -> Solution:
    """Return the journal's record of the problem and its optimal length."""

    def distance_text(start: int, end: int) -> str:
        return decimal_text(cities.distance(start, end)) if cities.has_arc(start, end) else "inf"

    numbers = range(1, cities.size + 1)
    distances = tuple(spaced(distance_text(start, end) for end in numbers) for start in numbers)
    inputs: dict[str, Input] = {"cities": cities.size, "distances": distances}
    return Solution("round trip", inputs, length)


def _why_no_tour(cities: Cities) -> str:
    """Say why there is no round trip, and name a city if it alone is the cause."""
    numbers = range(1, cities.size + 1)
    for city in numbers:
        others = [other for other in numbers if other != city]
        if not any(cities.has_arc(city, other) for other in others):
            return f"no arc leaves city {cities.name(city)}"
        if not any(cities.has_arc(other, city) for other in others):
            return f"no arc leads to city {cities.name(city)}"
    return "every round trip that visits each city once needs a missing arc"


def _without_tour(cities: Cities) -> Result:
    """Return the result for a graph that has no round trip."""
    message = f"This graph has no tour: {_why_no_tour(cities)}. Give a distance for more arcs."
    data = {"value": None, "tour": None, "names": cities.names}
    return Result([Text(message, "bold red")], data, grid(_COLUMNS, []), FAILED, message)


def run(request: Request) -> Result:
    """Find the shortest round trip, and list its legs."""
    cities = _given_cities(request)
    request.journal.note_names(cities.names)
    order = shortest_tour(cities)
    legs = list(pairwise([*order, order[0]]))
    if not all(cities.has_arc(start, end) for start, end in legs):
        request.journal.solutions.append(_solution(cities, "no tour"))
        return _without_tour(cities)
    name = cities.name
    length = Fraction(0)
    rows = []
    for start, end in legs:
        distance = cities.distance(start, end)
        length += distance
        rows.append((name(start), name(end), decimal_text(distance), decimal_text(length)))
    request.journal.solutions.append(_solution(cities, length))
    answer = (
        f"The shortest round trip visits {', '.join(map(name, order))} and returns to {name(1)}. "
        f"Its length is {decimal_text(length)}, proved optimal."
    )
    return Result(
        [grid([*map(str.upper, _COLUMNS)], rows, "ll"), Text(answer, "bold green")],
        {"value": plain_number(length), "tour": order, "names": cities.names},
        grid(_COLUMNS, rows, "ll"),
    )


COMMAND = Command(
    "tour",
    run,
    "The file is a matrix of distances, with a row for each origin and a column for each "
    "destination, or a TSPLIB file (EXPLICIT, EUC_2D, CEIL_2D, GEO or ATT). In a matrix, inf, "
    "- or an empty cell is a missing arc. The trip begins and ends at the first city, and is "
    "proved to be the shortest. If there is none, the exit status is 1.",
    (options.MATRIX_SHEET, *options.OUTPUT),
    Option("cities", "FILE", "the distances, or example for a small sample", ("example",), True),
    "example",
)
