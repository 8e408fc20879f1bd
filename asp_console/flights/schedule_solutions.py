"""States a scheduled flight list for marking, whatever its file, its layout and its names."""

from collections.abc import Iterable

from ..common.views.blocks import spaced
from ..recording.solutions import Input, Solution
from .model.airport import FOREVER
from .model.traffic import Goal, Traffic
from .views.schedules import ScheduleView


def schedule_solutions(*views: ScheduleView) -> list[Solution]:
    """Return a solution for each view that has a valid schedule, or a proof that none exists."""
    return [
        Solution(
            "schedule", traffic_inputs(view.traffic), view.value if view.landings else "no schedule"
        )
        for view in views
        if view.schedule.status in ("optimal", "feasible", "infeasible")
    ]


def evaluation_solutions(own: ScheduleView, best: ScheduleView) -> list[Solution]:
    """Return what evaluating a user's schedule solves: its own value, and the best schedule."""
    landings = sorted((each.time, each.runway, each.eta, each.category) for each in own.landings)
    given = tuple(f"{time} on runway {runway}" for time, runway, _, _ in landings)
    inputs = traffic_inputs(own.traffic) | {
        "landing times": given,
        "etas in landing order": tuple(eta for _, _, eta, _ in landings),
        "categories in landing order": tuple(category for *_, category in landings),
    }
    by_products = (each._replace(is_by_product=True) for each in schedule_solutions(best))
    return [Solution("evaluation of a schedule", inputs, own.value), *by_products]


def traffic_inputs(traffic: Traffic) -> dict[str, Input]:
    airport = traffic.airport
    mps = traffic.mps if traffic.mps is not None and traffic.mps < len(traffic.queue) - 1 else None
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
        **_columns(traffic, keeps_ties=mps is not None),
    }


def _columns(traffic: Traffic, *, keeps_ties: bool) -> dict[str, Input]:
    """Return each column of the list that bears on the value, in queue order."""
    flights = list(traffic.queue)
    if not keeps_ties:
        # Without MPS, flights of different categories that are due together have no order.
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
