"""Choose between the report's dynamic programs and the flight scheduler.

The report leaves one case open (section 7.3): constrained position shifting on several runways.
The scheduler solves that case, and the report's methods solve all others.
"""

from ..report.plan import Plan, checked_plan
from ..report.problem import Problem
from ..report.solver import needs_scheduler, solve_problem


def optimal_plan(problem: Problem) -> Plan:
    """Return an optimal plan for any instance of the report's problem."""
    if not needs_scheduler(problem):
        return solve_problem(problem)
    from ..flights.scheduler.position_shifting import best_shifted_plan

    return checked_plan(problem, best_shifted_plan(problem))
