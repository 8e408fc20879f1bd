"""The command `solve`, which runs the solvers of the four programs without their dialogue."""

from collections.abc import Callable
from functools import partial

from ...common.api import options
from ...console.framework import Command, Request, Result
from ...recording.journal import Journal
from ..order_solutions import order_solution
from ..plan import Plan
from ..problem import Problem
from ..solver import unconstrained_optimum
from ..views.figures import draw_plan
from ..views.plans import exported, grouping_blocks, plan_blocks, plan_data
from .given_problem import given_problem

# A function that finds the optimal plan. `combined` passes it in, because position shifting on
# several runways needs the flight scheduler, which this package does not import.
Solver = Callable[[Problem, Journal], Plan]


def _solve(solver: Solver, request: Request) -> Result:
    """Solve the problem that the options state, and present the plan."""
    problem = given_problem(request, one_runway=False)
    plan = solver(problem, request.journal)
    # SINGLE prints the remaining cost before each landing, and the other programs print it after.
    is_like_single = problem.queue is None and not problem.grouped
    blocks = plan_blocks(plan, rest_before=is_like_single)
    data = plan_data(plan)
    if problem.grouped:
        data["optimum"] = unconstrained_optimum(problem)
        blocks += grouping_blocks(plan, data["optimum"])
    request.journal.solutions.append(order_solution(problem, plan.value))
    data, sheet = exported(plan, data, with_trace=request.has("trace"))
    return Result(blocks, data, sheet, figure=partial(draw_plan, plan=plan))


def solve_command(solver: Solver) -> Command:
    """Return the `solve` command, which will find its plans with `solver`."""
    return Command(
        "solve",
        partial(_solve, solver),
        "--planes solves as SINGLE does, --sequence with --mps as CPS, two runways as DUAL and "
        "--grouped as GROUP. Only neighbours on a runway are separated, as in the report.",
        (
            *options.PROBLEM,
            options.RUNWAYS,
            options.GROUPED,
            *options.OUTPUT,
            options.TRACE,
            options.PLOT,
        ),
        example="--matrix report-b --start 3 --planes 1,5,5",
    )
