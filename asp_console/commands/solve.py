"""The four programs' solvers without their dialogue."""

from ..model.problem import Problem
from ..solvers.solve import free_optimum, solve_problem
from ..views.plans import grouping_blocks, plan_blocks, plan_data, plan_sheet
from .request import Request, Result


def run(request: Request) -> Result:
    problem = request.problem(one_runway=False)
    plan = solve_problem(problem)
    blocks, data = plan_blocks(plan, rest_before=_is_for_single(problem)), plan_data(plan)
    if problem.grouped:
        data["optimum"] = free_optimum(problem)
        blocks += grouping_blocks(plan, data["optimum"])
    return Result(blocks, data, plan_sheet(plan))


def _is_for_single(problem: Problem) -> bool:
    return problem.queue is None and not problem.grouped
