"""The command `evaluate` for a flight list: compares the user's schedule with the best found."""

from functools import partial

from ...console.framework import Request, Result
from .. import schedule_solutions
from ..api.evaluating import evaluation_assumptions, evaluation_of
from ..api.settings import Settings
from ..views.clock import screen_blocks
from ..views.figures import plot_of
from .given_list import given_case


def evaluate_schedule(request: Request) -> Result:
    """Check the landing times that the list gives, and compare them with the best schedule."""
    case = given_case(request, Settings, reads_landings=True)
    view = evaluation_of(case)
    request.journal.solutions += schedule_solutions.evaluation_solutions(view.own, view.best)
    return Result(
        partial(screen_blocks, view, whole=request.has("format")),
        view.data,
        view.sheet,
        caveat=" ".join(view.answer()),
        figure=plot_of(view),
        assumptions=evaluation_assumptions(case, view),
    )
