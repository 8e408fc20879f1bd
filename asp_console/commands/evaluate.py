"""The trace of a given order, and its distance from the optimum."""

from dataclasses import replace

from ..model.plan import plan_sequences
from ..model.trace import trace_aircraft
from ..views.blocks import Text
from ..views.plans import gap_text, outcome_block, plan_data, plan_sheet, trace_block
from .framework import options
from .framework.declaration import Command, Option, Purpose
from .framework.request import Request, Result


def run(request: Request) -> Result:
    from ..solvers.sequencing.solve import free_optimum

    given = request.problem(needs_queue=True)
    problem = replace(given, queue=None, mps=None)
    plan, optimum = plan_sequences(problem, given.queue or ()), free_optimum(problem)
    if optimum is None:
        verdict = "The optimum is too large to find, so the gap is unknown."
    elif optimum == plan.value:
        verdict = f"This order is optimal: no order has a lower {problem.objective.name}."
    else:
        verdict = (
            f"{problem.objective.name} {plan.value} against the optimum of {optimum}: "
            f"{gap_text(plan.value, optimum)}."
        )
    trace = trace_block(trace_aircraft(problem, plan.runways[0]), optimal=False)
    gap = None if optimum is None else plan.value - optimum
    data = plan_data(plan) | {"optimum": optimum, "gap": gap}
    return Result([trace, outcome_block(plan, ""), Text(verdict, "bold")], data, plan_sheet(plan))


_ORDER = Option("sequence", "C,...", "each aircraft's category, in the order to land them")

COMMAND = Command(
    "evaluate",
    run,
    "trace an order of your own, and measure it against the optimum",
    options=(
        options.MATRIX,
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
