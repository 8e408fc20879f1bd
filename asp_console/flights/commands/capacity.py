"""The command `capacity`: movements per hour when the queue never empties."""

import math
from dataclasses import replace
from functools import partial

from ...common.api import options
from ...common.parsing.matrices import preset_name
from ...console.framework import Command, Request, Result
from ...recording.journal import Journal
from ...report.current_data import current_data_of
from ..api.capacity import capacity_study, is_preset
from ..api.capacity_settings import CapacitySettings
from ..api.loading import load_list
from ..api.settings import Settings
from ..capacity.saturation import Rate
from ..readers.flight_list import FlightList
from ..views.figures import plot_of
from .given_list import FLIGHTS, given_list


def run(request: Request) -> Result:
    """Find the capacity for the mix or the flight list that the request gives."""
    study = capacity_study(
        _settings_of(request),
        request.caller,
        partial(_read_list, request),
        partial(_recorded_rate, request.journal),
    )
    view = study.view
    request.journal.note_names(name for scenario in view.scenarios for name in scenario.mix)
    return Result(
        view.blocks,
        view.data,
        view.sheet,
        caveat=view.doubt(),
        figure=plot_of(view),
        assumptions=study.assumptions,
    )


def _settings_of(request: Request) -> CapacitySettings:
    """Return the request's settings. Without a list, READY's matrix serves if the user chose it."""
    settings = CapacitySettings(**request.keywords(CapacitySettings))
    has_matrix = request.has("matrix") or "matrix" in settings.axes
    if is_preset(request.operand) and not has_matrix:
        return replace(settings, matrix=request.operand)
    if request.operand:
        return replace(settings, flights=request.operand)
    current_data = current_data_of(request)
    if has_matrix or not current_data or current_data.has_example_matrix:
        return settings
    name = preset_name(current_data.matrix) or "which DATA shows"
    request.notify(f"This uses the current matrix, {name}. --matrix gives another.")
    return replace(settings, matrix=current_data.matrix)


def _read_list(request: Request, settings: Settings) -> FlightList:
    """Read the list under a scenario's matrix or, if it has none, as the other commands do."""
    return given_list(request) if settings.matrix is None else load_list(settings, request.caller)


def _recorded_rate(journal: Journal, rate: Rate) -> Rate:
    """Record a rate. In a replay, return the recorded rate if the search has changed since.

    The seed fixes the queues, and so every optimal result. But where a queue is not solved to
    optimality, another release may find another schedule.
    """
    match journal.next_recorded("capacity").get("capacity"):
        case [float(per_hour), float(margin), "simulation", int(unproved)]:
            recorded = Rate(per_hour, margin, "simulation", unproved)
            may_differ = journal.release_rules.is_other_release and (unproved or rate.unproved)
            is_same = (per_hour, unproved) == (round(rate.per_hour, 4), rate.unproved)
            if may_differ and not is_same and math.isfinite(per_hour + margin):
                journal.mark_unverified(
                    f"The capacity {per_hour:.2f} is unverified: some of its queues are not solved "
                    f"to optimality, and today's search gives {rate.per_hour:.2f}."
                )
                rate = recorded
    # The last digits of a float may differ between machines.
    fact = [round(rate.per_hour, 4), round(float(rate.margin), 4), rate.method, rate.unproved]
    journal.facts.append({"capacity": fact})
    return rate


COMMAND = Command(
    "capacity",
    run,
    "Give a matrix and --mix, or a flight list whose mix is used. The flights queue in random "
    "order, and the queue never empties. A figure is exact where a formula holds. Otherwise it "
    "comes from random queues, with a 95% confidence interval. With --vary "
    "departures=0,25,50,75,100, --plot draws the envelope of landings against take-offs.",
    (*CapacitySettings.options(), *options.OUTPUT, options.PLOT),
    FLIGHTS,
    "--matrix icao --mix H=40,M=40,L=20",
)
