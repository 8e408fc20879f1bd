"""Solved problems in a standard form, so that students' transcripts can be marked.

A *solution* pairs the inputs of a problem with its result. Inputs that cannot affect the result
are left out, so the same problem looks the same whichever program or command solved it.
"""

from collections.abc import Sequence
from dataclasses import replace

from ..common.views.blocks import spaced
from ..recording.solutions import Input, Solution
from .plan import Plan, largest_shift
from .problem import Objective, Problem

_KIND = "landing order"


def order_solution(problem: Problem, value: int) -> Solution:
    """Return the solution of a problem whose best order has this value."""
    return Solution(_KIND, _inputs(problem), value)


def evaluation_solutions(plan: Plan) -> list[Solution]:
    """Return the solutions that `evaluate` gives: the value of the given orders, then by-products.

    The orders also count as the user's own attempt at the best order without MPS and, unless they
    break it, at the best order within the problem's MPS.
    """
    unlimited = replace(plan.problem, mps=None)
    if len(plan.runways) == 1:
        # The order is optimal for a queue in that same order, at MPS 0.
        given = order_solution(replace(unlimited, queue=plan.order, mps=0), plan.value)
    else:
        # MPS stays among the inputs, because it can make an aircraft wait.
        runways = sorted((runway.start, runway.sequence) for runway in plan.runways)
        orders = tuple(spaced(sequence) or "-" for _, sequence in runways)
        given = Solution(_KIND, _inputs(plan.problem) | {"orders": orders}, plan.value)
    attempted = [unlimited]
    if plan.problem.mps is not None and largest_shift(plan) <= plan.problem.mps:
        attempted.append(plan.problem)
    attempts = (order_solution(problem, plan.value) for problem in attempted)
    return [given, *(attempt._replace(is_by_product=True) for attempt in attempts)]


def front_solution(problem: Problem, front: Sequence[tuple[int, int]]) -> Solution:
    """Return the solution that is a Pareto front of (last landing time, delay) pairs."""
    inputs = _inputs(replace(problem, objective=Objective.TPD))
    del inputs["objective"]
    return Solution("Pareto front", inputs, spaced(f"{llt}/{tpd}" for llt, tpd in front))


def _inputs(problem: Problem) -> dict[str, Input]:
    """Return the inputs that decide a problem's optimal value, by name."""
    inputs: dict[str, Input] = {
        "matrix": tuple(map(spaced, problem.matrix.rows)),
        "objective": problem.objective.key,
        "runways": len(problem.starts),
        # The runways are alike, so it does not matter which has which start.
        "start": tuple(sorted(problem.starts)),
        "planes": problem.planes,
        "grouping": "yes" if problem.grouped else "no",
        "MPS": "none",
    }
    if problem.objective is Objective.TPD:
        loads = zip(problem.passengers, problem.planes, strict=True)
        inputs["passengers"] = tuple(load if waiting else "-" for load, waiting in loads)
    # The order of arrival matters only where MPS rules out some landing order.
    if problem.queue and problem.mps is not None and problem.mps < len(problem.queue) - 1:
        inputs["MPS"] = problem.mps
        inputs["queue"] = problem.queue
    return inputs
