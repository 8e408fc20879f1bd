"""Appendices A and C: what the matrix and the passengers say about clustering, under TPD."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations, pairwise, product
from typing import Any

from ...common.matrix import Matrix
from ..plan import Plan, plan_sequences
from ..problem import Objective, Problem
from ..solver import plan_if_possible, solve_problem

# Each trial solves the grouped problem, which doubles in size with every category.
_MAX_TIPPING_CATEGORIES = 10


def density(problem: Problem, category: int) -> Fraction | None:
    """P/t (A.3): passengers landed per second within a group. None if that takes no time."""
    gap = problem.matrix.gap(category, category)
    return Fraction(problem.passengers[category - 1], gap) if gap else None


def steepest_descent(problem: Problem) -> Plan:
    """Section 7.4: whole categories, the densest first."""
    values = {x: density(problem, x) for x in problem.present}
    order = sorted(values, key=lambda x: (values[x] is not None, -(values[x] or 0)))
    return plan_sequences(problem, problem.aircraft_of(order))


def excess(matrix: Matrix, i: int, j: int, k: int) -> int:
    """Appendix C's E: the seconds that landing i j i k saves over i i j k."""
    return matrix.gap(i, i) - matrix.gap(j, i) + matrix.gap(j, k) - matrix.gap(i, k)


def unreasonable_triples(matrix: Matrix) -> dict[tuple[int, int, int], int]:
    """Each (i, j, k) with E above 0. The pair (i, j) is the triple (i, j, j)."""
    triples = product(matrix.categories, repeat=3)
    return {(i, j, k): value for i, j, k in triples if (value := excess(matrix, i, j, k)) > 0}


def group_order_gain(problem: Problem, k: int, i: int, j: int) -> int:
    """Result 15: the delay saved by ending k, all i, all j rather than k, all j, all i."""
    t = problem.matrix.gap
    n_i, n_j = problem.planes[i - 1], problem.planes[j - 1]
    p_i, p_j = problem.passengers[i - 1], problem.passengers[j - 1]
    return -(
        n_i * n_j * (p_j * t(i, i) - p_i * t(j, j))
        + (n_i * p_i + n_j * p_j) * (t(k, i) - t(k, j))
        + n_i * p_i * (t(j, j) - t(j, i))
        - n_j * p_j * (t(i, i) - t(i, j))
    )


def _order_facts(grouped: Plan) -> dict[str, Any]:
    """`changeovers` is the part of the delay that comes from t(i, j) differing from t(j, j).

    The remainder depends on densities alone, and the density order minimises it.
    """
    problem, order, t = grouped.problem, _group_order(grouped), grouped.problem.matrix.gap
    loads = [problem.planes[x - 1] * problem.passengers[x - 1] for x in order]
    pairs = enumerate(pairwise([problem.starts[0], *order]))
    changeovers = sum(sum(loads[place:]) * (t(i, j) - t(j, j)) for place, (i, j) in pairs)
    return {"order": order, "tpd": grouped.tpd, "changeovers": changeovers}


def first_split(problem: Problem, sequence: Sequence[int]) -> dict[str, int] | None:
    """Result 8, at the first landings i j i k, where one aircraft interrupts another category.

    `waiting` counts the passengers left after the first of them, and `gain` is over i i j k.
    """
    t, landings = problem.matrix.gap, [problem.starts[0], *sequence]
    for place in range(len(landings) - 3):
        i, j, again, k = landings[place : place + 4]
        if i == again != j:
            waiting = sum(problem.passengers[x - 1] for x in landings[place + 1 :])
            saved = excess(problem.matrix, i, j, k)
            gain = (
                waiting * saved
                + problem.passengers[i - 1] * (t(i, k) - t(i, j) - t(j, k))
                + problem.passengers[j - 1] * (t(j, i) + t(i, k) - t(j, k))
            )
            return {"i": i, "j": j, "k": k, "waiting": waiting, "excess": saved, "gain": gain}
    return None


def _group_order(plan: Plan) -> tuple[int, ...]:
    return tuple(dict.fromkeys(plan.order))


def _nearest_tipping_point(grouped: Plan) -> dict[str, Any] | None:
    """The least change in one category's passengers that makes another group order best.

    Each order's delay is linear in that number, so an order is best over one interval of it.
    Changes of more than the fullest aircraft's load are not tried.
    """
    problem, order = grouped.problem, _group_order(grouped)
    if len(order) > _MAX_TIPPING_CATEGORIES:
        return None

    def order_with(category: int, change: int) -> tuple[int, ...]:
        passengers = list(problem.passengers)
        passengers[category - 1] += change
        return _group_order(solve_problem(replace(problem, passengers=tuple(passengers))))

    def tips(category: int, sign: int, change: int) -> bool:
        return order_with(category, sign * change) != order

    nearest, reach = None, max(problem.passengers)
    for x, sign in product(sorted(order), (1, -1)):
        now = problem.passengers[x - 1]
        most = reach if sign > 0 else min(reach, now)
        if most >= 1 and tips(x, sign, most):
            change = sign * bisect_left(range(most), True, key=partial(tips, x, sign))
            nearest = {"category": x, "passengers": now + change, "order": order_with(x, change)}
            reach = abs(change) - 1
    return nearest


def structure_facts(problem: Problem) -> dict[str, Any]:
    """What `analyze` finds, as its JSON has it."""
    matrix = problem.matrix
    t, triples = matrix.gap, unreasonable_triples(matrix).items()
    return {
        "categories": [
            {
                "category": x,
                "name": matrix.name(x),
                "passengers": problem.passengers[x - 1],
                "separation": t(x, x),
                "density": None if (value := density(problem, x)) is None else float(value),
            }
            for x in matrix.categories
        ],
        "unreasonable_pairs": [
            {"categories": (i, j), "excess": e} for (i, j, k), e in triples if i < j == k
        ],
        "unreasonable_triples": [{"categories": triple, "excess": e} for triple, e in triples],
        "triangle_violations": [
            {"categories": (i, j, k), "seconds": t(i, k) - t(i, j) - t(j, k)}
            for i, j, k in matrix.triangle_violations()
        ],
        **(_fleet_facts(problem) if problem.present else {}),
    }


def _fleet_facts(problem: Problem) -> dict[str, Any]:
    """What is too large to find is None."""
    problem = replace(problem, objective=Objective.TPD, queue=None, mps=None)
    grouped, optimum = plan_if_possible(replace(problem, grouped=True)), plan_if_possible(problem)
    return {
        "group_order_gains": [
            {"after": k, "first": i, "second": j, "gain": group_order_gain(problem, k, i, j)}
            for i, j in combinations(problem.present, 2)
            for k in sorted({problem.starts[0], *problem.present})
        ],
        "density_order": _order_facts(steepest_descent(problem)),
        "best_group_order": grouped and _order_facts(grouped),
        "tipping_point": grouped and _nearest_tipping_point(grouped),
        "optimal_order": optimum
        and {"llt": optimum.llt, "tpd": optimum.tpd, "sequence": optimum.order},
        "split": optimum and first_split(problem, optimum.order),
    }
