"""Every best trade between the two measures."""

from ..analysis.tradeoff import pareto_front
from ..model.errors import counted
from ..views.blocks import Block, grid, heading, records_sheet
from ..views.plans import compact_sequence, measures_data
from .request import Request, Result


def run(request: Request) -> Result:
    problem = request.problem()
    plans = pareto_front(problem)
    within = "" if problem.mps is None else f" within MPS {problem.mps}"
    title = f"{counted(len(plans), 'sequence')} that none{within} beats in both measures"
    rows = [(plan.llt, plan.tpd, compact_sequence(plan.order)) for plan in plans]
    records = list(map(measures_data, plans))
    blocks: list[Block] = [heading(title), grid(["LLT", "TPD", "SEQUENCE"], rows, "rrw")]
    return Result(blocks, {"mps": problem.mps, "front": records}, records_sheet(records))
