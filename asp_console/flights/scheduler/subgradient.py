"""Subgradient ascent on the Lagrangian multipliers.

Each iteration solves the time-indexed relaxation (`time_indexed.py`). The subgradient for a flight
is 1 minus the number of times that the relaxed solution lands it. So the multiplier of a flight
that is left out goes up, and the multiplier of a flight that is repeated goes down.

Three standard refinements speed the ascent: Polyak's step size, momentum, and preconditioning. The
multipliers of one busy period must move together, so the flow model (`preemptive_bound.py`) serves
as the preconditioner.

Any multipliers give a valid lower bound. The steps may therefore use floating point, while each
bound is computed exactly from multipliers rounded to integers.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...common.arrays import Array
from .preemptive_bound import FlowModel
from .time_indexed import PRECISION, TimeIndexedTable


class DualSolution(NamedTuple):
    """Lagrangian multipliers and the bound that they give, both in units of 1 / PRECISION.

    Attributes:
        dual_value: The value of the Lagrangian relaxation.
        multipliers: Shape (flights,), indexed by place.
    """

    dual_value: int
    multipliers: Array

    @property
    def lower_bound(self) -> int:
        """The dual value in units of cost, rounded up because every schedule's cost is whole."""
        return -(-self.dual_value // PRECISION)


def subgradient_ascent(
    table: TimeIndexedTable,
    flow_model: FlowModel,
    start: Array,
    iterations: int,
    upper_bound: int,
    step_scale: float,
) -> Iterator[DualSolution]:
    """Yield the multipliers of each iteration, and finally the mean of the last iterations.

    Args:
        table: The relaxation to solve.
        flow_model: The preconditioner.
        start: The first multipliers, indexed by place.
        iterations: The number of steps to take.
        upper_bound: A value that no lower bound can exceed. By Polyak's rule, the steps shrink as
            the lower bound approaches it.
        step_scale: The first step, as a multiple of Polyak's.
    """
    instance = table.instance
    tuning = instance.tuning
    own_response = table.own_step * (instance.late + instance.early) * flow_model.hold

    def evaluate(multipliers: Array) -> tuple[DualSolution, Array]:
        """Solve the relaxation, and return the dual solution and its subgradient."""
        integers = np.minimum(multipliers.astype(np.int64), table.highest)
        dual_value, landings = table.dual_value(integers)
        return DualSolution(dual_value, integers), 1 - landings

    def moving_average(old: Any, new: Any) -> Any:
        return tuning.momentum * old + (1 - tuning.momentum) * new

    def preconditioned(subgradient: Array) -> Array:
        return np.asarray(flow_model.response(subgradient) + own_response * subgradient)

    multipliers = np.clip(start, 0, table.highest).astype(np.float64)
    mean_subgradient = np.zeros_like(multipliers)
    mean_squared_norm = 0.0
    gap = math.inf
    averaged_iterations = max(int(iterations * tuning.averaged_share), 1)
    multiplier_sum = np.zeros_like(multipliers)
    # Rounding makes the steps the same on every machine.
    decay = round(tuning.last_step_ratio ** (1 / iterations), 6)
    for remaining in reversed(range(iterations)):
        dual, subgradient = evaluate(multipliers)
        yield dual
        gap = min(gap, upper_bound - dual.lower_bound)
        squared_norm = math.fsum(subgradient * preconditioned(subgradient)) + 1
        mean_squared_norm = moving_average(mean_squared_norm or squared_norm, squared_norm)
        mean_subgradient = moving_average(mean_subgradient, subgradient)
        step = PRECISION * step_scale * min(tuning.max_step, gap / mean_squared_norm)
        # Averaging in the newest subgradient once more looks ahead, as Nesterov's momentum does.
        direction = preconditioned(moving_average(mean_subgradient, subgradient))
        multipliers = np.clip(multipliers + step * direction, 0, table.highest)
        step_scale *= decay
        if remaining < averaged_iterations:
            multiplier_sum += multipliers
    mean_dual, _ = evaluate(multiplier_sum / averaged_iterations)
    yield mean_dual
