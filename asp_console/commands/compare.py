"""The report's heuristics beside its optimum."""

from dataclasses import asdict

from ..views.blocks import records_sheet
from ..views.studies import comparison_blocks
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.request import Request
from .framework.result import Result


def run(request: Request) -> Result:
    from ..analysis.studies import compare_methods

    problem = request.problem()
    found = compare_methods(problem)
    data = asdict(found)
    return Result(comparison_blocks(problem.matrix, found), data, records_sheet(data["methods"]))


COMMAND = Command(
    "compare",
    run,
    "set the report's heuristics beside the optimum",
    "First come, first served needs --sequence, and Dear's tail re-optimization --mps too. "
    "Steepest descent and grouping know nothing of MPS, and are marked where they break it.",
    (*options.PROBLEM, *options.OUTPUT),
    example=f"{options.CHAPTER_5} --mps 5",
    purpose=Purpose.STUDY,
)
