"""The command `sweep`, when it is given a queue rather than a flight list.

It shows the gain at each maximum position shift (MPS), as in Figures 5.6 and 5.7.
`combined/sweep.py` declares the command, and chooses between its two forms.
"""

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
    """Solve the queue at each MPS, and present the gains.

    When an interrupted sweep is replayed, `most` is the number of values after which it stopped.
    """
    problem = given_problem(request, needs_queue=True)
    # Only an explicit --mps limits the sweep. The MPS of the current data does not.
    if not request.has("mps"):
        problem = replace(problem, mps=None)
    vary = request.option("vary", str)
    sweep = sweep_mps(problem, mps_values(vary, problem.mps), interruptible=True, most=most)
    if sweep.stopped_after is not None:
        request.journal.facts.append({"points": sweep.stopped_after})
    for point in sweep.points:
        solved = replace(problem, objective=Objective.named(point.objective), mps=point.mps)
        value = point.llt if solved.objective is Objective.LLT else point.tpd
        request.journal.solutions.append(order_solution(solved, value))
    lacks_points = sweep.unsolved and (vary or sweep.stopped_after is not None)
    points = [asdict(point) for point in sweep.points]
    data = {
        "fcfs": {"llt": sweep.fcfs.llt, "tpd": sweep.fcfs.tpd},
        "enough_mps": sweep.enough_mps,
        "points": points,
        "unsolved": sweep.unsolved,
    }
    return Result(
        sweep_blocks(sweep),
        data,
        records_sheet(points),
        postscript=[unsolved_note(sweep)] if lacks_points else [],
        figure=partial(draw_sweep, sweep=sweep),
    )
