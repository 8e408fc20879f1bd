"""A travelling salesman's round trip."""

from ..formats.cities import parse_cities
from ..formats.contents import Contents
from ..formats.setting import Option
from ..model.cities import Cities
from ..model.errors import InputError
from ..views.studies import tour_blocks, tour_data, tour_sheet
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.request import Request
from .framework.result import Result

# Made up: five cities on a ring, with long ways across it.
_EXAMPLE = "0 2 9 9 6; 2 0 3 9 9; 9 3 0 4 9; 9 9 4 0 5; 6 9 9 5 0"


def run(request: Request) -> Result:
    from ..solvers.sequencing.solve import shortest_tour

    def parse(contents: Contents) -> Cities:
        return parse_cities(contents, request.notify, request.caller.policy)

    if not request.operand:
        raise InputError("There are no cities. Name a matrix or TSPLIB file, or try: tour example")
    if request.operand.lower() == "example":
        cities = parse(_EXAMPLE)
    else:
        sheet = request.arguments.options.get("sheet")
        cities = request.journal.load(request.operand, parse, request.notify, sheet)
    tour = shortest_tour(cities)
    return Result(tour_blocks(tour), tour_data(tour), tour_sheet(tour))


COMMAND = Command(
    "tour",
    run,
    "find a travelling salesman's shortest round trip",
    "The file is a matrix of distances, with a row for each city left and a column for each city "
    "reached, or a TSPLIB file (EXPLICIT, EUC_2D, CEIL_2D, GEO or ATT). The trip begins and ends "
    "at the first city, and is proved to be the shortest.",
    (options.MATRIX_SHEET, *options.OUTPUT),
    Option("cities", "FILE", "the distances, or example for made-up ones", ("example",), True),
    "example",
    purpose=Purpose.REPORT,
)
