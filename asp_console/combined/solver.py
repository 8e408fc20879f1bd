"""Chooses between the report's solvers and the scheduler."""

from ..report.plan import Plan, checked_plan
from ..report.problem import Problem
from ..report.solver import needs_scheduler, solve_problem


def optimal_plan(problem: Problem) -> Plan:
    """Solve any problem of the report's kind, with the scheduler where the recursions cannot."""
    if not needs_scheduler(problem):
        return solve_problem(problem)
    from ..flights.scheduler.position_shifting import best_shifted_plan

    return checked_plan(problem, best_shifted_plan(problem))
