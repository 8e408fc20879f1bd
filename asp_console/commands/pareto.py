"""Every best trade between the two measures."""

from ..model.errors import counted
from ..views.blocks import Block, grid, heading, records_sheet
from ..views.plans import compact_sequence, measures_data
from ..views.plots import front_plot
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.request import Request, Result


def run(request: Request) -> Result:
    from ..analysis.tradeoff import pareto_front

    problem = request.problem()
    plans = pareto_front(problem)
    within = "" if problem.mps is None else f" within MPS {problem.mps}"
    title = f"{counted(len(plans), 'sequence')} that none{within} beats in both measures"
    rows = [(plan.llt, plan.tpd, compact_sequence(plan.order)) for plan in plans]
    records = list(map(measures_data, plans))
    blocks: list[Block] = [heading(title), grid(["LLT", "TPD", "SEQUENCE"], rows, "rrw")]
    return Result(
        blocks,
        {"mps": problem.mps, "front": records},
        records_sheet(records),
        figure=front_plot(plans),
    )


COMMAND = Command(
    "pareto",
    run,
    "list every best trade between last landing and delay",
    "No sequence beats one of these in one measure without losing in the other. Of sequences "
    "that are equal in both, the tie rule picks one.",
    (
        options.MATRIX,
        options.PASSENGERS,
        options.START,
        options.PLANES,
        options.SEQUENCE,
        options.MPS,
        *options.OUTPUT,
        options.PLOT,
    ),
    example=f"{options.CHAPTER_5} --mps 5",
    purpose=Purpose.STUDY,
)
