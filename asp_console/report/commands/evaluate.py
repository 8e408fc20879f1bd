"""The command `evaluate` for a landing order: its distance from the optimum."""

from ...console.framework import Request, Result
from .. import order_solutions
from ..analysis.studies import evaluate_queue
from ..views.plans import plan_data, plan_sheet
from ..views.study_tables import evaluation_blocks
from .given_problem import given_problem


def evaluate_order(request: Request) -> Result:
    problem = given_problem(request, needs_queue=True)
    found = evaluate_queue(problem)
    request.journal.solutions += order_solutions.evaluation_solutions(problem, found.value)
    data = plan_data(found.plan) | {"optimum": found.optimum, "gap": found.gap}
    return Result(evaluation_blocks(found), data, plan_sheet(found.plan))
