"""What the rule of queue order within a category costs."""

from dataclasses import replace

from ..model.checker import broken_rule
from ..model.findings import Findings, value_of
from ..model.flights import Movement
from ..model.traffic import Goal, Traffic


def overtaking_may_gain(traffic: Traffic) -> bool:
    if traffic.category_order != "queue":
        return False
    last_of_row: dict[int, Movement] = {}
    for flight in traffic.queue:
        ahead = last_of_row.get(flight.row)
        if ahead and not _may_stay_ahead(ahead, flight, traffic.objective):
            return True
        last_of_row[flight.row] = flight
    return False


def _may_stay_ahead(ahead: Movement, behind: Movement, objective: Goal) -> bool:
    """Whether the two could always swap landings, at no loss, so that `ahead` comes first."""
    if ahead.runways != behind.runways or ahead.earliest > behind.earliest:
        return False
    if behind.latest is not None and (ahead.latest is None or ahead.latest > behind.latest):
        return False
    if objective is Goal.TPD:
        return ahead.passengers >= behind.passengers
    if objective is Goal.COST:
        return ahead.late_cost >= behind.late_cost and ahead.early_cost <= behind.early_cost
    return True


def overtaking_gains(traffic: Traffic, in_order: Findings, free: Findings) -> bool:
    """Whether `free` is a valid schedule that beats `in_order`, and owes that to overtaking."""
    if not free.slots or broken_rule(replace(traffic, category_order="free"), free.slots):
        return False
    if in_order.slots and value_of(traffic, free.slots) >= value_of(traffic, in_order.slots):
        return False
    return broken_rule(traffic, free.slots) is not None
