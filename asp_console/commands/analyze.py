"""Appendices A and C applied to the data."""

from ..views.blocks import records_sheet
from ..views.structure import fleet_blocks, matrix_blocks
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.request import Request
from .framework.result import Result


def run(request: Request) -> Result:
    from ..analysis.structure import structure_facts

    problem = request.problem(needs_aircraft=False)
    facts = structure_facts(problem)
    blocks = matrix_blocks(problem.matrix, facts)
    if any(problem.planes):
        blocks += fleet_blocks(problem.matrix, facts)
    return Result(blocks, facts, records_sheet(facts["categories"]))


COMMAND = Command(
    "analyze",
    run,
    "explain whether and in what order categories cluster",
    "Appendices A and C, which concern total passenger delay on one runway without MPS.",
    (
        options.MATRIX,
        options.MATRIX_SHEET,
        options.PASSENGERS,
        options.START,
        options.PLANES,
        options.SEQUENCE,
        *options.OUTPUT,
    ),
    example="--matrix report-b --start 2 --planes 1,5,5",
    purpose=Purpose.STUDY,
)
