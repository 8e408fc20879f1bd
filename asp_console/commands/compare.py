"""The report's heuristics beside its optimum."""

from ..views.blocks import Block, Text, grid, heading, records_sheet
from ..views.plans import MEASURE_NAMES, compact_sequence, gap_text, measures_data
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.request import Request, Result

_NAMES = {
    "fcfs": "first come",
    "steepest_descent": "steepest descent",
    "grouping": "grouping",
    "dear": "Dear's tail",
    "optimum": "optimum",
}


def run(request: Request) -> Result:
    from ..analysis.heuristics import compare_methods

    problem = request.problem()
    plans = compare_methods(problem)
    optimum, rows, records = plans["optimum"].value, [], []
    for method, plan in plans.items():
        allowed = problem.mps is None or max(map(abs, plan.shifts)) <= problem.mps
        gap = plan.value - optimum
        records.append({"method": method, "gap": gap, "within_mps": allowed, **measures_data(plan)})
        name = _NAMES[method] + "*" * (not allowed)
        rows.append(
            (name, plan.llt, plan.tpd, gap_text(plan.value, optimum), compact_sequence(plan.order))
        )
    within = "" if problem.mps is None else f" within MPS {problem.mps}"
    blocks: list[Block] = [
        heading(f"Gaps in {MEASURE_NAMES[problem.objective]} from the optimum{within}"),
        grid(["METHOD", "LLT", "TPD", "GAP", "SEQUENCE"], rows, "lrrrw"),
    ]
    if not all(record["within_mps"] for record in records):
        blocks.append(Text("* Moves an aircraft beyond MPS, so it may beat this optimum."))
    if problem.queue is None:
        blocks.append(Text("First come, first served needs a queue: give --sequence."))
    if problem.mps is None:
        blocks.append(Text("Dear's tail re-optimization needs --sequence and --mps."))
    data = {"objective": problem.objective.name.lower(), "mps": problem.mps, "methods": records}
    return Result(blocks, data, records_sheet(records))


COMMAND = Command(
    "compare",
    run,
    "set the report's heuristics beside the optimum",
    "First come, first served needs --sequence, and Dear's tail re-optimization --mps too. "
    "Steepest descent and grouping know nothing of MPS, and are marked where they break it.",
    (*options.PROBLEM, *options.OUTPUT),
    example=f"{options.CHAPTER_5} --mps 5",
    purpose=Purpose.STUDY,
)
