"""The four programs' solvers without their dialogue."""

from functools import partial

from ..api.sequencing import free_optimum, optimal_plan
from ..model.problem import Problem
from ..views.plans import grouping_blocks, plan_blocks, plan_data, plan_sheet
from ..views.plots.curves import draw_plan
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.request import Request
from .framework.result import Result


def run(request: Request) -> Result:
    problem = request.problem(one_runway=False)
    plan = optimal_plan(problem)
    if problem.queue and problem.mps is not None and len(problem.starts) > 1:
        from ..recording.searches import recorded_plan

        plan = recorded_plan(request.journal, plan)
    blocks, data = plan_blocks(plan, rest_before=_is_for_single(problem)), plan_data(plan)
    if problem.grouped:
        data["optimum"] = free_optimum(problem)
        blocks += grouping_blocks(plan, data["optimum"])
    return Result(blocks, data, plan_sheet(plan), figure=partial(draw_plan, plan=plan))


def _is_for_single(problem: Problem) -> bool:
    return problem.queue is None and not problem.grouped


COMMAND = Command(
    "solve",
    run,
    "find the optimal sequence, without the dialogue",
    "--planes solves as SINGLE does, --sequence with --mps as CPS, two runways as DUAL and "
    "--grouped as GROUP. Only neighbours on a runway are separated, as in the report.",
    (*options.PROBLEM, options.RUNWAYS, options.GROUPED, *options.OUTPUT, options.PLOT),
    example="--matrix report-b --start 3 --planes 1,5,5",
    purpose=Purpose.REPORT,
)
