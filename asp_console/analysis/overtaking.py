"""What the rule of queue order within a category costs."""

from dataclasses import replace

from ..model.checker import broken_rule
from ..model.findings import Findings, value_of
from ..model.traffic import Traffic


def overtaking_may_gain(traffic: Traffic) -> bool:
    from ..solvers.scheduling.chains import queue_order_loses_nothing
    from ..solvers.scheduling.instance import scaled

    if traffic.category_order != "queue":
        return False
    instance, _ = scaled(replace(traffic, category_order="free"))
    return not queue_order_loses_nothing(instance)


def overtaking_gains(traffic: Traffic, in_order: Findings, free: Findings) -> bool:
    """Whether `free` is a valid schedule that beats `in_order`, and owes that to overtaking."""
    if not free.slots or broken_rule(replace(traffic, category_order="free"), free.slots):
        return False
    if in_order.slots and value_of(traffic, free.slots) >= value_of(traffic, in_order.slots):
        return False
    return broken_rule(traffic, free.slots) is not None
