"""The commands that study the report's problem, and the round trip of its Chapter 3."""

from dataclasses import asdict
from fractions import Fraction
from functools import partial
from itertools import pairwise

from ..formats.contents import Contents
from ..formats.setting import Option
from ..model.cities import Cities
from ..model.errors import InputError
from ..model.exact import decimal_text, plain_number
from ..views.blocks import Text, grid, records_sheet
from ..views.plots.curves import draw_front
from ..views.structure import structure_blocks
from ..views.studies import comparison_blocks, pareto_blocks
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.request import Request
from .framework.result import Result

# Made up: five cities on a ring, with long ways across it.
_EXAMPLE_CITIES = "0 2 9 9 6; 2 0 3 9 9; 9 3 0 4 9; 9 9 4 0 5; 6 9 9 5 0"


def _tour(request: Request) -> Result:
    from ..formats.cities import parse_cities
    from ..solvers.sequencing.solve import shortest_tour

    def parse(contents: Contents) -> Cities:
        return parse_cities(contents, request.notify, request.caller.policy)

    if not request.operand:
        raise InputError("There are no cities. Name a matrix or TSPLIB file, or try: tour example")
    if request.operand.lower() == "example":
        cities = parse(_EXAMPLE_CITIES)
    else:
        sheet = request.arguments.options.get("sheet")
        cities = request.journal.load(request.operand, parse, request.notify, sheet)
    return _tour_result(cities, shortest_tour(cities))


def _tour_result(cities: Cities, order: tuple[int, ...]) -> Result:
    name, length, rows = cities.name, Fraction(0), []
    for start, end in pairwise([*order, order[0]]):
        length += (distance := cities.distance(start, end))
        rows.append((name(start), name(end), decimal_text(distance), decimal_text(length)))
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


def _explain(request: Request) -> Result:
    from ..analysis.recursion import Recursion
    from ..views.recursion import recursion_blocks, recursion_data, recursion_sheet

    if request.runways() not in (None, 1):
        raise InputError("explain works on one runway. Leave out --runways, or use solve.")
    recursion = Recursion(request.problem(), whole_table=request.has("all"))
    return Result(
        lambda: recursion_blocks(recursion),
        lambda: recursion_data(recursion),
        lambda: recursion_sheet(recursion_data(recursion)),
    )


def _compare(request: Request) -> Result:
    from ..analysis.studies import compare_methods

    problem = request.problem()
    found = compare_methods(problem)
    data = asdict(found)
    return Result(comparison_blocks(problem.matrix, found), data, records_sheet(data["methods"]))


def _pareto(request: Request) -> Result:
    from ..analysis.studies import pareto_front

    problem = request.problem()
    found = pareto_front(problem)
    data = asdict(found)
    blocks, sheet = pareto_blocks(problem.matrix, found), records_sheet(data["front"])
    return Result(
        blocks, data, sheet, figure=partial(draw_front, problem=problem, plans=found.front)
    )


def _analyze(request: Request) -> Result:
    from ..analysis.structure import structure_facts

    problem = request.problem(needs_aircraft=False)
    facts = structure_facts(problem)
    return Result(
        structure_blocks(problem.matrix, facts), facts, records_sheet(facts["categories"])
    )


def _problem_without(*unused: Option) -> list[Option]:
    return [option for option in options.PROBLEM if option not in unused]


COMMANDS = (
    Command(
        "tour",
        _tour,
        "find a travelling salesman's shortest round trip",
        "The file is a matrix of distances, with a row for each city left and a column for each "
        "city reached, or a TSPLIB file (EXPLICIT, EUC_2D, CEIL_2D, GEO or ATT). The trip begins "
        "and ends at the first city, and is proved to be the shortest.",
        (options.MATRIX_SHEET, *options.OUTPUT),
        Option("cities", "FILE", "the distances, or example for made-up ones", ("example",), True),
        "example",
        purpose=Purpose.REPORT,
    ),
    Command(
        "explain",
        _explain,
        "show how the recursion chooses each landing",
        "It takes the options of solve, on one runway. At each stage it shows every category that "
        "could land next, the cost of that step, the value V of the state it leads to, and the "
        "winner. With --grouped the stages land whole groups, as in Appendix D.",
        (
            *options.PROBLEM,
            Option("runways", "1", "there is always one runway"),
            options.GROUPED,
            Option("all", "", "also print the whole table of V and NEXT, for a small problem"),
            *options.OUTPUT,
        ),
        example="--matrix report-b --start 2 --planes 1,2,1",
        purpose=Purpose.STUDY,
    ),
    Command(
        "compare",
        _compare,
        "set the report's heuristics beside the optimum",
        "First come, first served needs --sequence, and Dear's tail re-optimization --mps too. "
        "Steepest descent and grouping know nothing of MPS, and are marked where they break it.",
        (*options.PROBLEM, *options.OUTPUT),
        example=f"{options.CHAPTER_5} --mps 5",
        purpose=Purpose.STUDY,
    ),
    Command(
        "pareto",
        _pareto,
        "list every best trade between last landing and delay",
        "An earlier last landing can cost more passenger delay. Each order listed is the best "
        "possible for its last landing time; every other order is no better than one of them in "
        "both.",
        (*_problem_without(options.OBJECTIVE), *options.OUTPUT, options.PLOT),
        example=f"{options.CHAPTER_5} --mps 5",
        purpose=Purpose.STUDY,
    ),
    Command(
        "analyze",
        _analyze,
        "explain whether and in what order categories cluster",
        "Appendices A and C, which concern total passenger delay on one runway without MPS.",
        (*_problem_without(options.OBJECTIVE, options.MPS), *options.OUTPUT),
        example="--matrix report-b --start 2 --planes 1,5,5",
        purpose=Purpose.STUDY,
    ),
)
