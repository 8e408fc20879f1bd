"""Measures landing orders that were worked out by hand against the optimum.

There is one order for each runway (Chapters 4 and 6). If the problem has a queue and a maximum
position shift (MPS), each aircraft's shift is checked too (Chapter 5).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain

from ...common.errors import InputError, TooLargeError, counted
from ...common.views.words import listing, number_and_name
from ..plan import Plan
from ..problem import Problem, count_planes
from .interleaving import Orders, plan_orders


@dataclass(frozen=True)
class BrokenShift:
    """An aircraft that lands further from its place in the queue than MPS allows.

    Attributes:
        category: The aircraft's category.
        queue_position: Its place in the queue, from 1.
        position: Its place in the landing order, from 1.
        shift: `queue_position` minus `position`.
        by: The number of places by which the shift exceeds MPS.
    """

    category: int
    queue_position: int
    position: int
    shift: int
    by: int


@dataclass(frozen=True)
class Evaluation:
    """The result of `evaluate`: a given landing order, measured against the optimum.

    Attributes:
        plan: The given order, with each aircraft landing as early as it can. On several runways
            an aircraft may wait for another, if that keeps the maximum position shift.
        optimum: The best value of the objective over all orders within the maximum position shift
            (MPS), or None if the problem is too large to solve.
    """

    plan: Plan
    optimum: int | None

    @property
    def value(self) -> int:
        """The order's value of the objective: either `llt` or `tpd`."""
        return self.plan.value

    @property
    def llt(self) -> int:
        """The order's last landing time, in seconds."""
        return self.plan.llt

    @property
    def tpd(self) -> int:
        """The order's total passenger delay, in passenger-seconds."""
        return self.plan.tpd

    @property
    def gap(self) -> int | None:
        """The order's value minus the optimum, or None if the optimum is unknown.

        Only an order that breaks MPS can have a negative gap.
        """
        return None if self.optimum is None else self.value - self.optimum

    @property
    def shifts(self) -> tuple[int, ...]:
        """Each aircraft's queue position minus its landing position. Empty without a queue."""
        return self.plan.shifts

    @property
    def broken(self) -> tuple[BrokenShift, ...]:
        """The aircraft whose shifts exceed MPS, in landing order."""
        mps = self.plan.problem.mps
        if mps is None:
            return ()
        landings = enumerate(zip(self.plan.order, self.shifts, strict=True), 1)
        return tuple(
            BrokenShift(category, position + shift, position, shift, abs(shift) - mps)
            for position, (category, shift) in landings
            if abs(shift) > mps
        )


def evaluate_orders(
    problem: Problem, orders: Orders, solver: Callable[[Problem], Plan]
) -> Evaluation:
    """Land the problem's aircraft in the given orders, and compare with the plan of `solver`.

    Raises:
        InputError: If the orders do not land exactly the problem's aircraft.
    """
    _check_aircraft(problem, orders)
    plan = plan_orders(problem, orders)
    try:
        return Evaluation(plan, solver(problem).value)
    except TooLargeError:
        return Evaluation(plan, None)


def check_runway_count(orders: Orders, starts: Sequence[int], runways: int | None) -> None:
    """Raise InputError if the starts or the number of runways do not fit the number of orders."""
    stated = len(starts) if runways is None and len(starts) > 1 else runways
    if stated is not None and stated != len(orders):
        raise InputError(
            f"Found {counted(len(orders), 'landing order')} for {counted(stated, 'runway')}. "
            "Give an order for each runway, with / between them, as in 1,2,2/3,3,1."
        )


def _check_aircraft(problem: Problem, orders: Orders) -> None:
    """Raise InputError that names each category of which the orders omit or add aircraft."""
    matrix = problem.matrix
    landed = count_planes(matrix, list(chain(*orders)))
    faults = [
        f"{'omits' if count < waiting else 'adds'} {abs(count - waiting)} aircraft of "
        f"category {number_and_name(matrix, category)}"
        for category, count, waiting in zip(matrix.categories, landed, problem.planes, strict=True)
        if count != waiting
    ]
    if faults:
        raise InputError(
            f"The order {listing(faults)}. Land exactly the aircraft that wait, which by category "
            f"are {','.join(map(str, problem.planes))}."
        )
