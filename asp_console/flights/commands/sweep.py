"""The command `sweep` for a flight list: a schedule for each value of one setting."""

from ...common.errors import InputError, quote
from ...console.framework import DONE, FAILED, Request, Result
from ..api.studies import SweepSettings, sweep_of
from ..schedule_solutions import schedule_solutions
from ..views.figures import plot_of
from .given_list import given_case


def sweep_list(request: Request, max_points: int | None) -> Result:
    """Schedule the list once for each value. A replay stops after `max_points` values.

    A sweep that Ctrl-C stopped records how many values it finished, so that its replay is the same.
    """
    if request.has("sequence"):
        raise InputError("There are both a flight list and --sequence. Give one of them.")
    case = given_case(request, SweepSettings)
    view = sweep_of(case, max_points)
    request.journal.solutions += schedule_solutions(*view.points.values())
    postscript = []
    if view.unsolved:
        request.journal.facts.append({"points": len(view.points)})
        missing = quote(",".join(map(str, view.unsolved)))
        postscript = [f"Ctrl-C stopped the sweep, so it lacks {view.name} {missing}."]
    return Result(
        view.blocks,
        view.data,
        view.sheet,
        status=DONE if view.solved else FAILED,
        postscript=postscript,
        figure=plot_of(view),
        assumptions=case.assumptions,
    )
