"""Whether the optimum clusters, and how close the best order of groups is to changing."""

from bisect import bisect_left
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ..model.plan import Plan
from ..model.problem import Objective, Problem
from ..solvers.sequencing.solve import plan_if_possible, solve_problem
from .studies import steepest_descent

# Each trial solves the grouped problem, which doubles in size with every category.
_MAX_TIPPING_CATEGORIES = 10


class TippingPoint(NamedTuple):
    category: int
    passengers: int
    order: tuple[int, ...]


class Clustering(NamedTuple):
    """`grouped` and `optimum` are None where they are too large to find."""

    by_density: Plan
    grouped: Plan | None
    optimum: Plan | None
    tipping: TippingPoint | None


def group_order(plan: Plan) -> tuple[int, ...]:
    return tuple(dict.fromkeys(plan.order))


def study_clustering(problem: Problem) -> Clustering:
    problem = replace(problem, objective=Objective.TPD, queue=None, mps=None)
    grouped = plan_if_possible(replace(problem, grouped=True))
    tipping = _nearest_tipping_point(grouped) if grouped else None
    return Clustering(steepest_descent(problem), grouped, plan_if_possible(problem), tipping)


def _nearest_tipping_point(grouped: Plan) -> TippingPoint | None:
    """The least change in one category's passengers that makes another group order best.

    Each order's delay is linear in that number, so an order is best over one interval of it.
    Changes of more than the fullest aircraft's load are not tried.
    """
    problem, order = grouped.problem, group_order(grouped)
    if len(order) > _MAX_TIPPING_CATEGORIES:
        return None

    def with_change(category: int, change: int) -> TippingPoint:
        passengers = list(problem.passengers)
        passengers[category - 1] += change
        plan = solve_problem(replace(problem, passengers=tuple(passengers)))
        return TippingPoint(category, passengers[category - 1], group_order(plan))

    def tips(category: int, sign: int, change: int) -> bool:
        return with_change(category, sign * change).order != order

    nearest, reach = None, max(problem.passengers)
    for category in sorted(order):
        for sign in (1, -1):
            most = reach if sign > 0 else min(reach, problem.passengers[category - 1])
            if most < 1 or not tips(category, sign, most):
                continue
            change = bisect_left(range(most), True, key=partial(tips, category, sign))
            nearest, reach = with_change(category, sign * change), change - 1
    return nearest
