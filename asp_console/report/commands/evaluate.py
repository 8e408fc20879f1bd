"""The command `evaluate`, when it is given a landing order rather than a flight list.

`combined/evaluate.py` declares the command, and chooses between its two forms.
"""

from ...console.framework import Request, Result
from .. import order_solutions
from ..analysis.studies import evaluate_queue
from ..views.plans import plan_data, plan_sheet
from ..views.study_tables import evaluation_blocks
from .given_problem import given_problem


def evaluate_order(request: Request) -> Result:
    """Trace the given landing order, and report its gap from the optimum."""
    problem = given_problem(request, needs_queue=True)
    evaluation = evaluate_queue(problem)
    request.journal.solutions += order_solutions.evaluation_solutions(problem, evaluation.value)
    data = plan_data(evaluation.plan) | {"optimum": evaluation.optimum, "gap": evaluation.gap}
    return Result(evaluation_blocks(evaluation), data, plan_sheet(evaluation.plan))
