"""Appendices A and C: what the matrix and the passengers say about clustering, under TPD."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise, product
from typing import NamedTuple

from ..model.matrix import Matrix
from ..model.problem import Problem


def density(problem: Problem, category: int) -> Fraction | None:
    """P/t (A.3): passengers landed per second within a group. None if that takes no time."""
    gap = problem.matrix.gap(category, category)
    return Fraction(problem.passengers[category - 1], gap) if gap else None


def density_order(problem: Problem) -> list[int]:
    """The categories that have aircraft, the densest first."""
    values = {x: density(problem, x) for x in problem.matrix.categories if problem.planes[x - 1]}
    return sorted(values, key=lambda x: (values[x] is not None, -(values[x] or 0)))


def groups_in_order(problem: Problem, order: Sequence[int]) -> list[int]:
    return [category for category in order for _ in range(problem.planes[category - 1])]


def excess(matrix: Matrix, i: int, j: int, k: int) -> int:
    """Appendix C's E: the seconds that landing i j i k saves over i i j k."""
    return matrix.gap(i, i) - matrix.gap(j, i) + matrix.gap(j, k) - matrix.gap(i, k)


def unreasonable_triples(matrix: Matrix) -> dict[tuple[int, int, int], int]:
    """Each (i, j, k) with E above 0. The pair (i, j) is the triple (i, j, j)."""
    triples = ((i, j, k) for i, j, k in product(matrix.categories, repeat=3))
    return {triple: value for triple in triples if (value := excess(matrix, *triple)) > 0}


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


def changeover_delay(problem: Problem, order: Sequence[int]) -> int:
    """The part of a grouped order's delay that comes from t(i, j) differing from t(j, j).

    The remainder depends on densities alone, and the density order minimises it.
    """
    t = problem.matrix.gap
    loads = [problem.planes[x - 1] * problem.passengers[x - 1] for x in order]
    return sum(
        sum(loads[place:]) * (t(i, j) - t(j, j))
        for place, (i, j) in enumerate(pairwise([problem.starts[0], *order]))
    )


class Split(NamedTuple):
    """Landings i j i k, the passengers who wait after the first, and the gain over i i j k."""

    i: int
    j: int
    k: int
    waiting: int
    excess: int
    gain: int


def first_split(problem: Problem, sequence: Sequence[int]) -> Split | None:
    """Result 8, at the first place where a single aircraft interrupts another category."""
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
            return Split(i, j, k, waiting, saved, gain)
    return None
