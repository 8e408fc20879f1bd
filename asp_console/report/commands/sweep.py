"""The command `sweep` for a queue: the gain at each MPS, as in Figures 5.6 and 5.7."""

from dataclasses import asdict, replace
from functools import partial

from ...common.api.arguments import mps_values
from ...common.views.blocks import records_sheet
from ...console.framework import Request, Result
from ..analysis.studies import sweep_mps, unsolved_note
from ..order_solutions import order_solution
from ..problem import Objective
from ..views.figures import draw_sweep
from ..views.study_tables import sweep_blocks
from .given_problem import given_problem


def sweep_queue(request: Request, most: int | None) -> Result:
    problem = given_problem(request, needs_queue=True)
    if not request.has("mps"):
        problem = replace(problem, mps=None)
    vary = request.option("vary", str)
    found = sweep_mps(problem, mps_values(vary, problem.mps), interruptible=True, most=most)
    if found.stopped_after is not None:
        request.journal.facts.append({"points": found.stopped_after})
    for point in found.points:
        solved = replace(problem, objective=Objective.named(point.objective), mps=point.mps)
        value = point.llt if solved.objective is Objective.LLT else point.tpd
        request.journal.solutions.append(order_solution(solved, value))
    lacks_points = found.unsolved and (vary or found.stopped_after is not None)
    points = [asdict(point) for point in found.points]
    fcfs = {"llt": found.fcfs.llt, "tpd": found.fcfs.tpd}
    enough, unsolved = found.enough_mps, found.unsolved
    return Result(
        sweep_blocks(found),
        {"fcfs": fcfs, "enough_mps": enough, "points": points, "unsolved": unsolved},
        records_sheet(points),
        postscript=[unsolved_note(found)] if lacks_points else [],
        figure=partial(draw_sweep, sweep=found),
    )
