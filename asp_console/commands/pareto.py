"""Every best trade between the two measures."""

from dataclasses import asdict

from ..views.blocks import records_sheet
from ..views.plots import front_plot
from ..views.studies import pareto_blocks
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.request import Request
from .framework.result import Result


def run(request: Request) -> Result:
    from ..analysis.studies import pareto_front

    problem = request.problem()
    found = pareto_front(problem)
    data = asdict(found)
    blocks, sheet = pareto_blocks(problem.matrix, found), records_sheet(data["front"])
    return Result(blocks, data, sheet, figure=front_plot(problem, found))


COMMAND = Command(
    "pareto",
    run,
    "list every best trade between last landing and delay",
    "An earlier last landing can cost more passenger delay. Each order listed is the best "
    "possible for its last landing time; every other order is no better than one of them in both.",
    (
        options.MATRIX,
        options.MATRIX_SHEET,
        options.PASSENGERS,
        options.START,
        options.PLANES,
        options.SEQUENCE,
        options.MPS,
        *options.OUTPUT,
        options.PLOT,
    ),
    example=f"{options.CHAPTER_5} --mps 5",
    purpose=Purpose.STUDY,
)
