"""Figures 5.6 and 5.7, for any queue."""

from dataclasses import asdict, replace

from ..api.arguments import problem_of
from ..api.studies import sweep_queue, unsolved_notice
from ..formats.setting import Option
from ..views.blocks import records_sheet
from ..views.plots import sweep_plot
from ..views.studies import sweep_blocks
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.request import Request
from .framework.result import Result


def run(request: Request) -> Result:
    problem = problem_of(**request.given(needs_queue=True)._asdict())
    if not request.has("mps"):
        problem = replace(problem, mps=None)
    vary = request.option("vary", str)
    # A recording says after how many points Ctrl-C came.
    most = request.journal.recall("points").get("points")
    found = sweep_queue(problem, vary, interruptible=True, most=most)
    if found.stopped_after is not None:
        request.journal.facts.append({"points": found.stopped_after})
    lacks_points = found.unsolved and (vary or found.stopped_after is not None)
    points = [asdict(point) for point in found.points]
    fcfs = {"llt": found.fcfs.llt, "tpd": found.fcfs.tpd}
    return Result(
        sweep_blocks(found),
        {
            "fcfs": fcfs,
            "enough_mps": found.enough_mps,
            "points": points,
            "unsolved": found.unsolved,
        },
        records_sheet(points),
        postscript=[unsolved_notice(found)] if lacks_points else [],
        figure=sweep_plot(found),
    )


COMMAND = Command(
    "sweep",
    run,
    "chart the gain over first come, first served as MPS grows",
    "MPS, the maximum position shift, is how many places an aircraft may move in the queue. This "
    "solves the queue for each MPS and each objective, as in Figures 5.6 and 5.7 of the report. "
    "Ctrl-C keeps the points so far.",
    (
        options.MATRIX,
        options.MATRIX_SHEET,
        options.PASSENGERS,
        options.START,
        options.SEQUENCE,
        Option("mps", "N", "stop at this MPS, if gains have not ended before"),
        Option(
            "vary", "NAME=VALUES", "solve for every one of these values: mps=0..14 or mps=1,2,4"
        ),
        *options.OUTPUT,
        options.PLOT,
    ),
    example=options.CHAPTER_5,
    purpose=Purpose.STUDY,
)
