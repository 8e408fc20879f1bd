"""Build the report's problem from a command's options.

At READY, the console's prompt, any option that is left out comes from the current data: the
problem that the session remembers. The shell has no current data, so the options must be complete.
"""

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
from ..current_data import CurrentData, current_data_of
from ..problem import Objective, Problem


def given_runways(request: Request) -> int | None:
    """Return the number given with --runways, or None without that option."""
    return request.option("runways", lambda text: whole_number(text, "Runways"))


def given_data(
    request: Request, *, warn_of_triangle: bool = True, sheet: str | None = None, skip: str = ""
) -> CurrentData:
    """Return a copy of the current data, updated with the command's options.

    Args:
        request: The command being run.
        warn_of_triangle: Whether to add a note if a new matrix breaks the triangle inequality.
        sheet: The sheet to read, if --matrix names a workbook.
        skip: The name of an option that the command reads by itself.
    """
    matrix = request.option("matrix", lambda text: load_matrix(text, request.caller, sheet))
    if sheet is not None and not matrix:
        raise InputError("--sheet picks the sheet of a workbook. Name the workbook with --matrix.")
    current = current_data_of(request)
    if current:
        data = replace(current)
    elif matrix:
        data = CurrentData(matrix, mps=None, starts=(0,))
    else:
        raise InputError(
            "There is no time matrix. Give --matrix with rows ('96 181; 72 80'), a file, "
            f"or one of {', '.join(PRESETS)}."
        )
    is_new_matrix = matrix and not (current and current.matrix == matrix)
    data.set_matrix(matrix or data.matrix)
    request.journal.note_names(data.matrix.names)
    for name, text in request.arguments.options.items():
        read_list = partial(typed_list, name, text, data.matrix, request.caller)
        match name:
            case _ if name == skip:
                pass
            case "passengers":
                data.passengers = read_list()
            case "objective":
                data.objective = request.option(name, Objective.named) or data.objective
            case "start":
                data.starts = runway_starts(read_list(), None)
            case "planes":
                data.set_planes(read_list())
            case "sequence" | "queue":
                data.set_queue(read_list())
            case "mps":
                data.set_mps(request.option(name, mps_of))
    if is_new_matrix and warn_of_triangle and (note := triangle_note(data.matrix)):
        request.notify(note)
    return data


def given_problem(
    request: Request,
    *,
    needs_queue: bool = False,
    needs_aircraft: bool = True,
    one_runway: bool = True,
) -> Problem:
    """Return the problem that the options state, completed from the current data.

    Args:
        request: The command being run.
        needs_queue: Whether the command needs an order of arrival, rather than only counts.
        needs_aircraft: Whether it is an error to give no aircraft.
        one_runway: Whether the command works only on one runway, and so ignores --runways.
    """
    # Only ANALYZE works without aircraft, and it reports on the triangle inequality itself.
    data = given_data(request, warn_of_triangle=needs_aircraft, sheet=request.option("sheet", str))
    if request.has("planes") and (request.has("sequence") or limits_shifts(request, data)):
        raise InputError("--planes has no order. For a queue or MPS give --sequence alone.")
    if not (request.is_at_ready or request.has("planes") or request.has("sequence")):
        if needs_aircraft:
            other_option = "" if needs_queue else "--planes, as in 1,5,5, or "
            raise InputError(
                f"There are no aircraft. Give {other_option}--sequence, as in 1,1,3,2."
            )
        data.set_planes((0,) * data.matrix.size)
    needs_queue = needs_queue or (request.has("mps") and not request.has("planes"))
    runways = 1 if one_runway else given_runways(request)
    return completed_problem(request, data, runways, needs_queue=needs_queue)


def limits_shifts(request: Request, data: CurrentData) -> bool:
    """Return whether --mps is given with a number, and not with "none"."""
    return request.has("mps") and data.mps is not None


def completed_problem(
    request: Request, data: CurrentData, runways: int | None, *, needs_queue: bool = False
) -> Problem:
    """Return the problem for the result of `given_data`, with notes on what had to be assumed."""
    # If the aircraft were last given as counts but an order is needed, use the current queue.
    falls_back_on_queue = needs_queue and not data.by_queue
    if falls_back_on_queue:
        data.by_queue = True
    grouped = request.has("grouped")
    if grouped and not request.has("mps"):
        data.set_mps(None)
    # The current data may hold zeroth landings for a different number of runways. Then the first
    # of them serves every runway.
    if data.starts and not request.has("start"):
        is_other_runway_count = runways not in (None, len(data.starts))
        if grouped or is_other_runway_count:
            data.starts = data.starts[:1]

    problem = data.problem(
        runways=runways,
        grouped=grouped,
        with_suggestions=request.journal.release_rules.commands_take_suggestions,
    )
    request.journal.matrix = problem.matrix
    if falls_back_on_queue:
        request.notify(
            f"Numbers of planes have no order, so this takes the queue "
            f"{quote(spaced(problem.queue or ()))} from start {problem.starts[0]}. "
            "Give --sequence for another."
        )
    if not (data.passengers or data.matrix.usual_passengers):
        request.warn(ONE_PASSENGER_EACH)
    return problem
