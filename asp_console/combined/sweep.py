"""What a setting is worth: Figures 5.6 and 5.7 for any queue, or any number for a flight list."""

from dataclasses import asdict, replace
from functools import partial

from ..common.api import options
from ..common.api.arguments import mps_values
from ..common.errors import InputError, quote
from ..common.views.blocks import records_sheet
from ..console.framework import DONE, FAILED, Command, Request, Result
from ..flights.api.studies import SweepSettings, sweep_of
from ..flights.commands.given_list import FLIGHTS, given_case, refuse_list_options
from ..flights.schedule_solutions import schedule_solutions
from ..flights.views.figures import plot_of
from ..report.analysis.studies import sweep_mps, unsolved_notice
from ..report.order_solutions import order_solution
from ..report.problem import Objective
from ..report.views.figures import draw_sweep
from ..report.views.study_tables import sweep_blocks


def run(request: Request) -> Result:
    # A recording says after how many points Ctrl-C came. Before the first there is no result.
    most = request.journal.recall("points").get("points") or None
    return _of_flights(request, most) if request.operand else _of_queue(request, most)


def _of_flights(request: Request, most: int | None) -> Result:
    if request.has("sequence"):
        raise InputError("There are both a flight list and --sequence. Give one of them.")
    view = sweep_of(given_case(request, SweepSettings), most)
    request.journal.solutions += schedule_solutions(*view.points.values())
    postscript = []
    if view.unsolved:
        request.journal.facts.append({"points": len(view.points)})
        lacking = quote(",".join(map(str, view.unsolved)))
        postscript = [f"Ctrl-C stopped the sweep, so it lacks {view.name} {lacking}."]
    return Result(
        view.blocks,
        view.data,
        view.sheet,
        status=DONE if view.solved else FAILED,
        postscript=postscript,
        figure=plot_of(view),
    )


def _of_queue(request: Request, most: int | None) -> Result:
    refuse_list_options(request, "mps", "plot")
    problem = request.problem(needs_queue=True)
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
        postscript=[unsolved_notice(found)] if lacks_points else [],
        figure=partial(draw_sweep, sweep=found),
    )


COMMAND = Command(
    "sweep",
    run,
    "MPS, the maximum position shift, is how many places an aircraft may move in the queue. This "
    "solves the queue of --sequence for each MPS and each objective, as in Figures 5.6 and 5.7 of "
    "the report, until the gains end or up to --mps. Given a flight list, it takes the options of "
    "schedule, and schedules the list for each value of --vary, with the time limit for each. "
    "Ctrl-C keeps the points so far.",
    (options.SEQUENCE, *SweepSettings.options(), *options.OUTPUT, options.PLOT),
    FLIGHTS,
    example=options.CHAPTER_5,
)
