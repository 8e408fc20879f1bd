"""The trace of a given order, and its distance from the optimum."""

from ..api.sequencing import evaluate
from ..views.plans import plan_data, plan_sheet
from ..views.studies import evaluation_blocks
from .framework import options
from .framework.declaration import Command, Option, Purpose
from .framework.request import Request
from .framework.result import Result


def run(request: Request) -> Result:
    given = request.given(needs_queue=True)
    found = evaluate(
        given.matrix,
        given.passengers,
        sequence=given.sequence or (),
        objective=given.objective,
        start=given.start,
    )
    data = plan_data(found.plan) | {"optimum": found.optimum, "gap": found.gap}
    return Result(evaluation_blocks(found), data, plan_sheet(found.plan))


_ORDER = Option("sequence", "C,...", "each aircraft's category, in the order to land them")

COMMAND = Command(
    "evaluate",
    run,
    "trace an order of your own, and measure it against the optimum",
    options=(
        options.MATRIX,
        options.MATRIX_SHEET,
        options.PASSENGERS,
        options.OBJECTIVE,
        options.START,
        _ORDER,
        *options.OUTPUT,
    ),
    operand=_ORDER,
    example="1,2,2,2,2,2,3,3,3,3,3 --matrix report-b --start 2",
    purpose=Purpose.REPORT,
)
