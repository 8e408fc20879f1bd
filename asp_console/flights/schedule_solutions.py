"""Describes a scheduled flight list as a `Solution`, for marking a student's transcript.

A solution is a problem's inputs and the value that was reached (see `recording/solutions.py`). The
inputs are put in a canonical form here, so that the same problem compares as equal whatever the
file's name, its layout and the names of its flights.
"""

from collections.abc import Iterable
from operator import attrgetter

from ..common.views.blocks import spaced
from ..recording.solutions import Input, Solution
from .model.airport import FOREVER
from .model.traffic import Goal, Traffic
from .views.schedules import ScheduleView


def schedule_solutions(*views: ScheduleView) -> list[Solution]:
    """Return a solution for each view that has a valid schedule, or a proof that none exists."""
    solutions = []
    for view in views:
        if view.schedule.status in ("optimal", "feasible", "infeasible"):
            value = view.value if view.landings else "no schedule"
            solutions.append(Solution("schedule", traffic_inputs(view.traffic), value))
    return solutions


def evaluation_solutions(own: ScheduleView, best: ScheduleView) -> list[Solution]:
    """Return the solutions of `evaluate`: the user's own schedule, and the best as a by-product."""
    landings = sorted(own.landings, key=attrgetter("time", "runway", "eta", "category"))
    inputs = traffic_inputs(own.traffic) | {
        "landing times": tuple(
            f"{landing.time} on runway {landing.runway}" for landing in landings
        ),
        "etas in landing order": tuple(landing.eta for landing in landings),
        "categories in landing order": tuple(landing.category for landing in landings),
    }
    by_products = (solution._replace(is_by_product=True) for solution in schedule_solutions(best))
    return [Solution("evaluation of a schedule", inputs, own.value), *by_products]


def traffic_inputs(traffic: Traffic) -> dict[str, Input]:
    """Return everything that determines the problem's optimal value, by name, in canonical form."""
    airport = traffic.airport
    mps = traffic.mps
    if mps is not None and mps >= len(traffic.queue) - 1:
        # This limit allows every order, so it is the same as no limit.
        mps = None
    # MPS is an input of its own, and the maximum delay is part of each deadline.
    settings = airport.without("mps").without("max-delay").settings
    rules = sorted(f"{rule}={number}" for rule, number in settings.items() if number)
    closures = [
        f"runway {runway} from {first}" + (f" to {end}" if end < FOREVER else "")
        for runway in airport.runways
        for first, end in airport.closed_spans(runway)
    ]
    return {
        "flights": len(traffic.queue),
        "matrix": tuple(map(spaced, traffic.matrix.rows)),
        "objective": traffic.objective.value,
        "runways": len(airport.starts),
        "start": airport.starts,
        "MPS": "none" if mps is None else mps,
        "overtaking": "no" if traffic.category_order == "queue" else "yes",
        "separation": "neighbours only" if traffic.neighbours_only else "all pairs",
        "rules": ", ".join(rules) or "none",
        "closures": ", ".join(closures) or "none",
        **_columns(traffic, keeps_tie_order=mps is not None),
    }


def _columns(traffic: Traffic, *, keeps_tie_order: bool) -> dict[str, Input]:
    """Return each column of the list that bears on the value, in queue order."""
    flights = list(traffic.queue)
    if not keeps_tie_order:
        # Without MPS, the order of flights of different categories that are due at the same time
        # does not affect the value.
        flights.sort(key=lambda flight: (flight.queue_time, flight.row))
    columns: dict[str, Iterable[object]] = {
        "categories": (flight.row for flight in flights),
        "operations": (flight.operation for flight in flights),
        "etas": (flight.eta for flight in flights),
        "earliest times less etas": (flight.earliest - flight.eta for flight in flights),
        "deadlines": ("none" if flight.latest is None else flight.latest for flight in flights),
        "runways allowed": (spaced(sorted(flight.runways)) or "any" for flight in flights),
    }
    if traffic.objective is Goal.TPD:
        columns["passengers"] = (flight.passengers for flight in flights)
    if traffic.objective is Goal.COST:
        columns["early costs"] = (flight.early_cost for flight in flights)
        columns["late costs"] = (flight.late_cost for flight in flights)
    if traffic.airport.setting("route-spacing"):
        columns["routes"] = (flight.route for flight in flights)
    return {name: tuple(column) for name, column in columns.items()}
