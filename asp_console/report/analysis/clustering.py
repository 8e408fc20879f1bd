"""When should aircraft of one category land together? The analysis of Appendices A and C.

The objective here is always the total passenger delay (TPD), on one runway without position
shifting. As in the report, i, j and k are categories, t(i, j) is the separation in seconds between
leader i and follower j, and "Result n" is a proposition of Appendix A. A group is all the aircraft
of one category, landing in a row.
"""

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

# The search for a tipping point solves the grouped problem many times, and that problem doubles in
# size with every category.
_MAX_TIPPING_CATEGORIES = 10


def density(problem: Problem, category: int) -> Fraction | None:
    """Return the passengers landed per second within a category's group: P/t in equation (A.3).

    None stands for an infinite density, where the category's own separation is 0.
    """
    gap = problem.matrix.gap(category, category)
    return Fraction(problem.passengers[category - 1], gap) if gap else None


def steepest_descent(problem: Problem) -> Plan:
    """Land whole groups by decreasing density: the greedy heuristic of section 7.4."""

    def densest_first(category: int) -> tuple[int, Fraction]:
        value = density(problem, category)
        return (0, Fraction(0)) if value is None else (1, -value)

    group_order = sorted(problem.present, key=densest_first)
    return plan_sequences(problem, problem.aircraft_of(group_order))


def excess(matrix: Matrix, i: int, j: int, k: int) -> int:
    """Return the seconds saved by landing i j i k instead of i i j k: the E of Appendix C."""
    return matrix.gap(i, i) - matrix.gap(j, i) + matrix.gap(j, k) - matrix.gap(i, k)


def unreasonable_triples(matrix: Matrix) -> dict[tuple[int, int, int], int]:
    """Return each triple (i, j, k) whose excess is positive, with that excess.

    The report calls a matrix reasonable if it has no such triple. Its condition on a pair (i, j) is
    the condition on the triple (i, j, j).
    """
    triples = product(matrix.categories, repeat=3)
    excesses = {(i, j, k): excess(matrix, i, j, k) for i, j, k in triples}
    return {triple: seconds for triple, seconds in excesses.items() if seconds > 0}


def group_order_gain(problem: Problem, k: int, i: int, j: int) -> int:
    """Return the delay saved by landing group i before group j (Result 15).

    These are the last two groups of the sequence, and they follow an aircraft of category k.
    """
    t = problem.matrix.gap
    n_i, n_j = problem.planes[i - 1], problem.planes[j - 1]
    p_i, p_j = problem.passengers[i - 1], problem.passengers[j - 1]
    return -(
        n_i * n_j * (p_j * t(i, i) - p_i * t(j, j))
        + (n_i * p_i + n_j * p_j) * (t(k, i) - t(k, j))
        + n_i * p_i * (t(j, j) - t(j, i))
        - n_j * p_j * (t(i, i) - t(i, j))
    )


def first_split(problem: Problem, sequence: Sequence[int]) -> dict[str, int] | None:
    """Find the first landings i j i k in a sequence, and what that split saves (Result 8).

    Returns:
        None if no single aircraft interrupts another category in this way. Otherwise the categories
        `i`, `j` and `k`; `waiting`, the passengers who still wait after the first i; and `excess`
        and `gain`, the seconds and the delay saved over the order i i j k.
    """
    t = problem.matrix.gap
    landings = [problem.starts[0], *sequence]
    for place in range(len(landings) - 3):
        i, j, third, k = landings[place : place + 4]
        if third == i and j != i:
            waiting = sum(problem.passengers[category - 1] for category in landings[place + 1 :])
            saved = excess(problem.matrix, i, j, k)
            gain = (
                waiting * saved
                + problem.passengers[i - 1] * (t(i, k) - t(i, j) - t(j, k))
                + problem.passengers[j - 1] * (t(j, i) + t(i, k) - t(j, k))
            )
            return {"i": i, "j": j, "k": k, "waiting": waiting, "excess": saved, "gain": gain}
    return None


def _group_order(plan: Plan) -> tuple[int, ...]:
    """Return the categories in the order in which they first land."""
    return tuple(dict.fromkeys(plan.order))


def _group_order_facts(grouped: Plan) -> dict[str, Any]:
    """Describe a plan that lands whole groups: its order, its delay and its changeover delay.

    The changeover delay is the share of the delay that arises because t(i, j) differs from t(j, j)
    where group j follows i. Landing by decreasing density minimises the rest of the delay.
    """
    problem = grouped.problem
    t = problem.matrix.gap
    order = _group_order(grouped)
    group_passengers = [problem.planes[j - 1] * problem.passengers[j - 1] for j in order]
    changeovers = 0
    for place, (i, j) in enumerate(pairwise([problem.starts[0], *order])):
        waiting = sum(group_passengers[place:])
        changeovers += waiting * (t(i, j) - t(j, j))
    return {"order": order, "tpd": grouped.tpd, "changeovers": changeovers}


def _nearest_tipping_point(grouped: Plan) -> dict[str, Any] | None:
    """Find the smallest change in one category's passengers that alters the best group order.

    Each order's delay is linear in that number of passengers, so an order is best over a single
    interval, and binary search finds the interval's end. Changes larger than the fullest aircraft's
    load are not tried. Returns None if there is no such change, or there are too many categories.
    """
    problem = grouped.problem
    best_order = _group_order(grouped)
    if len(best_order) > _MAX_TIPPING_CATEGORIES:
        return None

    def best_order_after(category: int, change: int) -> tuple[int, ...]:
        passengers = list(problem.passengers)
        passengers[category - 1] += change
        return _group_order(solve_problem(replace(problem, passengers=tuple(passengers))))

    def alters_order(category: int, sign: int, amount: int) -> bool:
        return best_order_after(category, sign * amount) != best_order

    nearest = None
    search_radius = max(problem.passengers)
    for category, sign in product(sorted(best_order), (1, -1)):
        current = problem.passengers[category - 1]
        limit = search_radius if sign > 0 else min(search_radius, current)
        if limit >= 1 and alters_order(category, sign, limit):
            amount = bisect_left(range(limit), True, key=partial(alters_order, category, sign))
            nearest = {
                "category": category,
                "passengers": current + sign * amount,
                "order": best_order_after(category, sign * amount),
            }
            # From here on, only a strictly smaller change is of interest.
            search_radius = amount - 1
    return nearest


def structure_facts(problem: Problem) -> dict[str, Any]:
    """Return everything that `analyze` reports, under the keys of its JSON."""
    matrix = problem.matrix
    t = matrix.gap
    triples = unreasonable_triples(matrix)
    facts: dict[str, Any] = {
        "categories": [_category_facts(problem, category) for category in matrix.categories],
        "unreasonable_pairs": [
            {"categories": (i, j), "excess": seconds}
            for (i, j, k), seconds in triples.items()
            if i < j and j == k
        ],
        "unreasonable_triples": [
            {"categories": triple, "excess": seconds} for triple, seconds in triples.items()
        ],
        "triangle_violations": [
            {"categories": (i, j, k), "seconds": t(i, k) - t(i, j) - t(j, k)}
            for i, j, k in matrix.triangle_violations()
        ],
    }
    if problem.present:
        facts |= _fleet_facts(problem)
    return facts


def _category_facts(problem: Problem, category: int) -> dict[str, Any]:
    exact_density = density(problem, category)
    return {
        "category": category,
        "name": problem.matrix.name(category),
        "passengers": problem.passengers[category - 1],
        "separation": problem.matrix.gap(category, category),
        "density": None if exact_density is None else float(exact_density),
    }


def _fleet_facts(problem: Problem) -> dict[str, Any]:
    """Return the facts that depend on which aircraft wait.

    A fact is None if it needs the solution of a problem that is too large.
    """
    problem = replace(problem, objective=Objective.TPD, queue=None, mps=None)
    facts: dict[str, Any] = {
        "group_order_gains": [
            {"after": k, "first": i, "second": j, "gain": group_order_gain(problem, k, i, j)}
            for i, j in combinations(problem.present, 2)
            for k in sorted({problem.starts[0], *problem.present})
        ],
        "density_order": _group_order_facts(steepest_descent(problem)),
        "best_group_order": None,
        "tipping_point": None,
        "optimal_order": None,
        "split": None,
    }
    if grouped := plan_if_possible(replace(problem, grouped=True)):
        facts["best_group_order"] = _group_order_facts(grouped)
        facts["tipping_point"] = _nearest_tipping_point(grouped)
    if optimum := plan_if_possible(problem):
        facts["optimal_order"] = {"llt": optimum.llt, "tpd": optimum.tpd, "sequence": optimum.order}
        facts["split"] = first_split(problem, optimum.order)
    return facts
