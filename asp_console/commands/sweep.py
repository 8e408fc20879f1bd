"""Figures 5.6 and 5.7, for any queue."""

from ..model.plan import percent_gain
from ..model.problem import Objective
from ..views.blocks import Block, Text, grid, heading, records_sheet
from ..views.chart import gain_chart
from ..views.plans import MEASURE_NAMES
from ..views.plots import sweep_plot
from .framework import options
from .framework.declaration import Command, Option, Purpose
from .framework.request import Request, Result


def run(request: Request) -> Result:
    from ..analysis.tradeoff import sweep_mps

    problem = request.problem(needs_queue=True)
    sweep = sweep_mps(problem, problem.mps if request.has("mps") else None)
    fcfs = sweep.fcfs
    points = {
        z: [
            {
                "llt": plan.llt,
                "llt_gain": percent_gain(fcfs.llt, plan.llt),
                "tpd": plan.tpd,
                "tpd_gain": percent_gain(fcfs.tpd, plan.tpd),
            }
            for plan in plans
        ]
        for z, plans in sweep.plans.items()
    }
    by_llt, by_tpd = points.values()
    rows = [
        [mps, _cell(one, "llt"), _cell(one, "tpd"), _cell(two, "tpd"), _cell(two, "llt")]
        for mps, (one, two) in enumerate(zip(by_llt, by_tpd, strict=True))
    ]
    blocks: list[Block] = [
        heading("Each measure, and its gain over first come, first served"),
        grid(["MPS", "BEST LLT", "WITH TPD", "BEST TPD", "WITH LLT"], rows),
        gain_chart(
            [
                ("gain in LLT", [p["llt_gain"] for p in by_llt], [p["llt_gain"] for p in by_tpd]),
                ("gain in TPD", [p["tpd_gain"] for p in by_tpd], [p["tpd_gain"] for p in by_llt]),
            ]
        ),
        *(Text(_verdict(z, sweep.enough[z], len(rows) - 1)) for z in Objective),
    ]
    records = [
        {"objective": z.name.lower(), "mps": mps, **point}
        for z in Objective
        for mps, point in enumerate(points[z])
    ]
    data = {
        "fcfs": {"llt": fcfs.llt, "tpd": fcfs.tpd},
        "enough_mps": {z.name.lower(): mps for z, mps in sweep.enough.items()},
        "points": records,
    }
    return Result(blocks, data, records_sheet(records), figure=sweep_plot(sweep))


def _verdict(objective: Objective, enough: int | None, largest: int) -> str:
    if enough is None:
        return f"The {MEASURE_NAMES[objective]} may gain more beyond MPS {largest}."
    return f"The {MEASURE_NAMES[objective]} gains nothing more from MPS {enough} on."


def _cell(point: dict[str, int], measure: str) -> str:
    return f"{point[measure]} {point[measure + '_gain']:>3}%"


COMMAND = Command(
    "sweep",
    run,
    "chart the gain over first come, first served as MPS grows",
    "Figures 5.6 and 5.7 for any queue: both measures under both objectives.",
    (
        options.MATRIX,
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
