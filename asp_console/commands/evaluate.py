"""The trace of a given order, and its distance from the optimum."""

from dataclasses import replace

from ..model.plan import plan_sequences
from ..model.trace import trace_aircraft
from ..solvers.solve import free_optimum
from ..views.blocks import Text
from ..views.plans import gap_text, outcome_block, plan_data, plan_sheet, trace_block
from .request import Request, Result


def run(request: Request) -> Result:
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
