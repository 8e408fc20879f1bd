"""Figures 5.6 and 5.7, for any queue."""

from dataclasses import asdict

from ..api.studies import sweep
from ..views.blocks import records_sheet
from ..views.plots import sweep_plot
from ..views.studies import sweep_blocks
from .framework import options
from .framework.declaration import Command, Option, Purpose
from .framework.request import Request
from .framework.result import Result


def run(request: Request) -> Result:
    given = request.given(needs_queue=True)
    largest = given.mps if request.has("mps") else None
    found = sweep(
        given.matrix,
        given.passengers,
        sequence=given.sequence or (),
        start=given.start,
        mps=largest,
    )
    points = [asdict(point) for point in found.points]
    fcfs = {"llt": found.fcfs.llt, "tpd": found.fcfs.tpd}
    data = {"fcfs": fcfs, "enough_mps": found.enough_mps, "points": points}
    return Result(sweep_blocks(found), data, records_sheet(points), figure=sweep_plot(found))


COMMAND = Command(
    "sweep",
    run,
    "chart the gain over first come, first served as MPS grows",
    "MPS, the maximum position shift, is how many places an aircraft may move in the queue. This "
    "solves the queue for each MPS and each objective, as in Figures 5.6 and 5.7 of the report.",
    (
        options.MATRIX,
        options.MATRIX_SHEET,
        options.PASSENGERS,
        options.START,
        options.SEQUENCE,
        Option("mps", "N", "stop at this MPS, if gains have not ended before"),
        *options.OUTPUT,
        options.PLOT,
    ),
    example=options.CHAPTER_5,
    purpose=Purpose.STUDY,
)
