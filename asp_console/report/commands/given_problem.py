"""The report's problem as a command is given it: its options, laid over the current data."""

from dataclasses import replace
from functools import partial

from ...common.api.arguments import ONE_PASSENGER_EACH, mps_of, typed_list
from ...common.api.sources import load_matrix
from ...common.errors import InputError, quote
from ...common.matrix import runway_starts
from ...common.parsing.matrices import triangle_note
from ...common.parsing.numbers import whole_number
from ...common.separation import PRESETS
from ...common.views.blocks import spaced
from ...console.framework import Request
from ..current_data import CurrentData, current_of
from ..problem import Objective, Problem


def given_runways(request: Request) -> int | None:
    return request.option("runways", lambda text: whole_number(text, "Runways"))


def given_data(
    request: Request, *, warn_of_triangle: bool = True, sheet: str | None = None
) -> CurrentData:
    """A copy of the current data, with the options laid over it. `sheet` is the matrix's."""
    matrix = request.option("matrix", lambda text: load_matrix(text, request.caller, sheet))
    if sheet is not None and not matrix:
        raise InputError("--sheet picks the sheet of a workbook. Name that with --matrix.")
    current = current_of(request)
    if current:
        data = replace(current)
    elif matrix:
        data = CurrentData(matrix, mps=None, starts=(0,))
    else:
        raise InputError(
            "There is no time matrix. Give --matrix with rows ('96 181; 72 80'), a file, "
            f"or one of {', '.join(PRESETS)}."
        )
    is_new = matrix and not (current and current.matrix == matrix)
    data.set_matrix(matrix or data.matrix)
    request.journal.note_names(data.matrix.names)
    for name, text in request.arguments.options.items():
        listed = partial(typed_list, name, text, data.matrix, request.caller)
        match name:
            case "passengers":
                data.passengers = listed()
            case "objective":
                data.objective = request.option(name, Objective.named) or data.objective
            case "start":
                data.starts = runway_starts(listed(), None)
            case "planes":
                data.set_planes(listed())
            case "sequence":
                data.set_queue(listed())
            case "mps":
                data.set_mps(request.option(name, mps_of))
    if is_new and warn_of_triangle and (warning := triangle_note(data.matrix)):
        request.notify(warning)
    return data


def given_problem(
    request: Request,
    *,
    needs_queue: bool = False,
    needs_aircraft: bool = True,
    one_runway: bool = True,
) -> Problem:
    """The report's problem: the options, completed from the current data."""
    # ANALYZE, which alone does without aircraft, reports the triangle inequality itself.
    data = given_data(request, warn_of_triangle=needs_aircraft, sheet=request.option("sheet", str))
    if request.has("planes") and (request.has("sequence") or request.has("mps")):
        raise InputError("--planes has no order. For a queue or MPS give --sequence alone.")
    if not (request.current or request.has("planes") or request.has("sequence")):
        if needs_aircraft:
            ways = "" if needs_queue else "--planes, as in 1,5,5, or "
            raise InputError(f"There are no aircraft. Give {ways}--sequence, as in 1,1,3,2.")
        data.set_planes((0,) * data.matrix.size)
    recalls_queue = not data.by_queue and (needs_queue or request.has("mps"))
    if recalls_queue:
        data.by_queue = True
    grouped = request.has("grouped")
    if grouped and not request.has("mps"):
        data.set_mps(None)
    runways = 1 if one_runway else given_runways(request)
    # The current data may have starts for another number of runways than is asked for.
    if (
        data.starts
        and not request.has("start")
        and (grouped or runways not in (None, len(data.starts)))
    ):
        data.starts = data.starts[:1]
    problem = data.problem(
        runways=runways,
        grouped=grouped,
        with_suggestions=request.journal.assumed.commands_take_suggestions,
    )
    request.journal.matrix = problem.matrix
    if recalls_queue:
        request.notify(
            f"Numbers of planes have no order, so this takes the queue "
            f"{quote(spaced(problem.queue or ()))} from start {problem.starts[0]}. "
            "Give --sequence for another."
        )
    if not (data.passengers or data.matrix.usual_passengers):
        request.warn(ONE_PASSENGER_EACH)
    return problem
