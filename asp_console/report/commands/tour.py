"""The command `tour`: the travelling salesman's round trip of Chapter 3."""

from fractions import Fraction
from functools import partial
from itertools import pairwise

from ...common.api import options
from ...common.errors import InputError
from ...common.units import decimal_text, plain_number
from ...common.views.blocks import Text, grid, spaced
from ...console.framework import Command, Option, Request, Result
from ...recording.solutions import Input, Solution
from ..solver import shortest_tour

# Made up: five cities on a ring, with long ways across it.
_EXAMPLE_CITIES = "0 2 9 9 6; 2 0 3 9 9; 9 3 0 4 9; 9 9 4 0 5; 6 9 9 5 0"


def _tour(request: Request) -> Result:
    from ..city_files import parse_cities

    parse = partial(parse_cities, notify=request.notify, policy=request.caller.policy)
    if not request.operand:
        raise InputError("There are no cities. Name a matrix or TSPLIB file, or try: tour example")
    if request.operand.lower() == "example":
        cities = parse(_EXAMPLE_CITIES)
    else:
        sheet = request.option("sheet", str)
        cities = request.journal.load(request.operand, parse, request.notify, sheet)
    request.journal.note_names(cities.names)
    order, name, length, rows = shortest_tour(cities), cities.name, Fraction(0), []
    for start, end in pairwise([*order, order[0]]):
        length += (distance := cities.distance(start, end))
        rows.append((name(start), name(end), decimal_text(distance), decimal_text(length)))
    numbers = range(1, cities.size + 1)
    distances = tuple(spaced(decimal_text(cities.distance(a, b)) for b in numbers) for a in numbers)
    inputs: dict[str, Input] = {"cities": cities.size, "distances": distances}
    request.journal.solutions.append(Solution("round trip", inputs, length))
    columns = ["from", "to", "distance", "total"]
    answer = (
        f"The shortest round trip visits {', '.join(map(name, order))} and returns to {name(1)}. "
        f"Its length is {decimal_text(length)}, proved optimal."
    )
    return Result(
        [grid([*map(str.upper, columns)], rows, "ll"), Text(answer, "bold green")],
        {"value": plain_number(length), "tour": order, "names": cities.names},
        grid(columns, rows, "ll"),
    )


COMMAND = Command(
    "tour",
    _tour,
    "The file is a matrix of distances, with a row for each city left and a column for each "
    "city reached, or a TSPLIB file (EXPLICIT, EUC_2D, CEIL_2D, GEO or ATT). The trip begins "
    "and ends at the first city, and is proved to be the shortest.",
    (options.MATRIX_SHEET, *options.OUTPUT),
    Option("cities", "FILE", "the distances, or example for made-up ones", ("example",), True),
    "example",
)
