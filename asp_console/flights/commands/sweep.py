"""The command `sweep` for a flight list: a schedule for each value of one setting."""

from ...common.errors import InputError, quote
from ...console.framework import DONE, FAILED, Request, Result
from ..api.studies import SweepSettings, sweep_of
from ..schedule_solutions import schedule_solutions
from ..views.figures import plot_of
from .given_list import given_case


def sweep_list(request: Request, most: int | None) -> Result:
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
