"""Solved problems in a standard form, so that students' transcripts can be marked.

A *solution* pairs the inputs of a problem with its result. Inputs that cannot affect the result
are left out, so the same problem looks the same whichever program or command solved it.
"""

from collections.abc import Sequence
from dataclasses import replace

from ..common.views.blocks import spaced
from ..recording.solutions import Input, Solution
from .problem import Objective, Problem

_KIND = "landing order"


def order_solution(problem: Problem, value: int) -> Solution:
    """Return the solution of a problem whose best order has this value."""
    return Solution(_KIND, _inputs(problem), value)


def evaluation_solutions(queued: Problem, value: int) -> list[Solution]:
    """Return the solutions that `evaluate` gives by landing a queue in its own order.

    That order is optimal for MPS 0. It also counts as the user's own attempt at the best order
    without MPS.
    """
    without_shifts = order_solution(replace(queued, mps=0), value)
    attempt = order_solution(replace(queued, mps=None), value)
    return [without_shifts, attempt._replace(is_by_product=True)]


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
