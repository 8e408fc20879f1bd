"""The command `evaluate`, when it is given landing orders rather than a flight list.

`combined/evaluate.py` declares the command, and chooses between its two forms. Here --sequence is
the order in which the aircraft land, and --queue the order in which they arrived.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

from ...common.api.arguments import typed_orders
from ...common.errors import InputError, quote
from ...common.views.blocks import spaced
from ...console.framework import Request, Result
from ..analysis.evaluation import check_runway_count, evaluate_orders
from ..analysis.interleaving import Orders
from ..order_solutions import evaluation_solutions
from ..plan import Plan
from ..problem import Problem
from ..views.evaluation import broken_sentence, evaluation_blocks, evaluation_data
from ..views.plans import exported
from .given_problem import (
    completed_problem,
    given_data,
    given_problem,
    given_runways,
    limits_shifts,
)


def evaluate_order(request: Request, solver: Callable[[Problem], Plan]) -> Result:
    """Trace the given landing orders, and report their gap from the plan that `solver` finds."""
    problem, orders = _given_orders(request) if request.has("sequence") else _current_order(request)
    evaluation = evaluate_orders(problem, orders, solver)
    request.journal.solutions += evaluation_solutions(evaluation.plan)
    data = evaluation_data(evaluation)
    data, sheet = exported(evaluation.plan, data, with_trace=request.has("trace"))
    return Result(evaluation_blocks(evaluation), data, sheet, caveat=broken_sentence(evaluation))


def _current_order(request: Request) -> tuple[Problem, Orders]:
    """Return the problem of landing READY's current queue in its own order, and that order."""
    if any(map(request.has, ("planes", "queue", "mps", "runways"))):
        raise InputError("There is no landing order to evaluate. Give one, as in 1,1,3,2.")
    problem = given_problem(request, needs_queue=True)
    return replace(problem, queue=None, mps=None), [problem.queue or ()]


def _given_orders(request: Request) -> tuple[Problem, Orders]:
    """Return the problem that the options state, and the landing order of each runway.

    READY's current aircraft and MPS apply only if --queue or --mps asks about shifts.
    """
    data = given_data(request, sheet=request.option("sheet", str), skip="sequence")
    orders = typed_orders(request.arguments.options["sequence"], data.matrix, request.caller)
    starts = data.starts if data.starts and request.has("start") else ()
    check_runway_count(orders, starts, given_runways(request))

    has_queue = request.has("queue") or limits_shifts(request, data)
    if has_queue and request.has("planes"):
        raise InputError("--planes has no order. For shifts or MPS, give --queue in its place.")
    takes_current_queue = has_queue and not request.has("queue")
    if takes_current_queue:
        if not request.is_at_ready:
            raise InputError("--mps needs the order of arrival. Give --queue, as in 1,1,3,2.")
        data.by_queue = True
    elif not (has_queue or request.has("planes")):
        # The orders themselves say which aircraft wait.
        data.set_queue(tuple(chain(*orders)))

    problem = completed_problem(request, data, len(orders))
    if takes_current_queue:
        request.notify(
            f"The shifts count from the current queue, {quote(spaced(problem.queue or ()))}. "
            "Give --queue for another."
        )
    return (problem if has_queue else replace(problem, queue=None, mps=None)), orders
