"""The commands `explain`, `compare`, `pareto` and `analyze`, which study the report's problem.

Each one builds the problem from its options, runs an analysis, and presents the result. Optimal
values also go into the session's journal, so that a transcript can be marked against a key.
"""

from dataclasses import asdict, replace
from functools import partial

from ...common.api import options
from ...common.views.blocks import records_sheet
from ...console.framework import Command, Option, Request, Result
from ..analysis.clustering import structure_facts
from ..analysis.recursion import Recursion, is_explainable
from ..order_solutions import front_solution, order_solution
from ..problem import Objective, Problem
from ..views.clustering_facts import structure_blocks
from ..views.explanation import recursion_blocks, recursion_data, recursion_sheet
from ..views.figures import draw_front, draw_plan
from .given_problem import given_problem


def _explain(request: Request) -> Result:
    """Show how the dynamic program chooses each landing."""
    recursion = Recursion(_problem_to_explain(request), whole_table=request.has("all"))
    request.journal.solutions.append(order_solution(recursion.problem, recursion.value))
    return Result(
        lambda: recursion_blocks(recursion),
        lambda: recursion_data(recursion),
        lambda: recursion_sheet(recursion),
        figure=lambda figure: draw_plan(figure, recursion.plan()),
    )


def _problem_to_explain(request: Request) -> Problem:
    """Return the given problem. Of READY's runways, keep the first if not all can be explained."""
    rules = request.journal.release_rules
    problem = given_problem(request, one_runway=rules.explains_one_runway)
    if is_explainable(problem) or request.has("runways") or request.has("start"):
        return problem
    request.notify("The report has one runway, or two without MPS, so this takes runway 1 alone.")
    return replace(problem, starts=problem.starts[:1])


def _compare(request: Request) -> Result:
    """Compare the report's heuristics with the optimum."""
    from ..analysis.studies import compare_methods
    from ..views.study_tables import comparison_blocks

    problem = given_problem(request)
    comparison = compare_methods(problem)
    optimum = comparison.methods[-1]
    value = optimum.llt if problem.objective is Objective.LLT else optimum.tpd
    request.journal.solutions.append(order_solution(problem, value))
    data = asdict(comparison)
    return Result(
        comparison_blocks(problem.matrix, comparison), data, records_sheet(data["methods"])
    )


def _pareto(request: Request) -> Result:
    """List the Pareto front of last landing time against total passenger delay."""
    from ..analysis.studies import pareto_front
    from ..views.study_tables import pareto_blocks

    problem = given_problem(request)
    pareto = pareto_front(problem)
    front = [(point.llt, point.tpd) for point in pareto.front]
    request.journal.solutions.append(front_solution(problem, front))
    data = asdict(pareto)
    blocks = pareto_blocks(problem.matrix, pareto)
    sheet = records_sheet(data["front"])
    return Result(blocks, data, sheet, figure=partial(draw_front, problem=problem, pareto=pareto))


def _analyze(request: Request) -> Result:
    """Report whether aircraft of one category should land together."""
    problem = given_problem(request, needs_aircraft=False)
    facts = structure_facts(problem)
    sheet = records_sheet(facts["categories"])
    return Result(structure_blocks(problem.matrix, facts), facts, sheet)


def _problem_options_without(*unused: Option) -> list[Option]:
    return [option for option in options.PROBLEM if option not in unused]


COMMANDS = (
    Command(
        "explain",
        _explain,
        "At each stage it shows every category that could land next, the cost of that step, the "
        "value V of the state it leads to, and the best choice. With --mps it says why the others "
        "are ruled out. On two runways it first tries every partition of the aircraft. With "
        "--grouped each stage lands a whole group.",
        (
            *options.PROBLEM,
            Option("runways", "N", "1, or 2 without MPS (one per start, or else 1)"),
            options.GROUPED,
            Option("all", "", "also print the whole table of V and NEXT, for a small problem"),
            *options.OUTPUT,
            options.PLOT,
        ),
        example="--matrix report-b --start 2 --planes 1,2,1",
    ),
    Command(
        "compare",
        _compare,
        "First come, first served needs --sequence, and Dear's tail re-optimization also needs "
        "--mps. Steepest descent and grouping ignore MPS, and are marked where they exceed it.",
        (*options.PROBLEM, *options.OUTPUT),
        example=f"{options.CHAPTER_5} --mps 5",
    ),
    Command(
        "pareto",
        _pareto,
        "An earlier last landing can cost more passenger delay. This lists the Pareto front: the "
        "orders that cannot be improved in one measure without losing in the other.",
        (*_problem_options_without(options.OBJECTIVE), *options.OUTPUT, options.PLOT),
        example=f"{options.CHAPTER_5} --mps 5",
    ),
    Command(
        "analyze",
        _analyze,
        "It applies Appendices A and C, which concern total passenger delay on one runway without "
        "MPS.",
        (*_problem_options_without(options.OBJECTIVE, options.MPS), *options.OUTPUT),
        example="--matrix report-b --start 2 --planes 1,5,5",
    ),
)
