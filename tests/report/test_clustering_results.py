"""Results 1-18 of Appendix A, with their errata, against the delays that the product computes."""

import random
from fractions import Fraction
from itertools import accumulate, pairwise, permutations

import pytest

from asp_console import Flight, schedule
from asp_console.common.matrix import Matrix
from asp_console.report.analysis import clustering
from asp_console.report.plan import plan_sequences
from asp_console.report.problem import Objective, Problem
from tests.report import referee


class Draw:
    """Random data, three categories, and random landings before and after a segment."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.rows = [[rng.randint(1, 12) for _ in range(4)] for _ in range(4)]
        self.passengers = [rng.randint(1, 9) for _ in range(4)]
        self.i, self.j, self.k = rng.sample(range(1, 5), 3)
        self.head, self.tail = self.string(0), self.string(0)

    def string(self, least):
        return self.rng.choices(range(1, 5), k=self.rng.randint(least, 3))

    def t(self, a, b):
        return self.rows[a - 1][b - 1]

    def p(self, a):
        return self.passengers[a - 1]

    def delay(self, segment, end=False):
        sequence = [*self.head, *segment, *([] if end else self.tail)]
        return plan_sequences(self.problem({}), sequence).tpd

    def delta(self, a, b, end=False):
        """Cost (A) - Cost (B): below 0 where the report says (A) > (B)."""
        return self.delay(a, end) - self.delay(b, end)

    def q(self, segment):
        return sum(map(self.p, segment[1:] + self.tail))

    def reasonable(self, i, j, k):
        return clustering.excess(Matrix.of(self.rows), i, j, k) <= 0

    def problem(self, counts):
        planes = tuple(counts.get(x, 0) for x in range(1, 5))
        return Problem(Matrix.of(self.rows), tuple(self.passengers), Objective.TPD, planes)

    @property
    def denser(self):
        problem = self.problem({})
        return clustering.density(problem, self.i) > clustering.density(problem, self.j)

    def groups(self, n_i, n_j):
        first, second = [self.i] * n_i, [self.j] * n_j
        return self.delta([self.k, *first, *second], [self.k, *second, *first], end=True)


@pytest.fixture(scope="module")
def all_draws():
    return [Draw(seed) for seed in range(600)]


@pytest.fixture
def draws(all_draws):
    def where(condition=lambda d: True):
        chosen = [(d, d.i, d.j, d.k, d.t, d.p) for d in all_draws if condition(d)]
        assert len(chosen) >= 10
        return chosen

    return where


def pair_condition(d):
    return d.reasonable(d.i, d.j, d.j) and d.denser


@pytest.mark.slow
def test_results_1_and_13(draws):
    for d, i, j, _, t, p in draws():
        formula = p(j) * t(i, i) - p(i) * (t(i, j) + t(j, i) - t(i, i))
        assert d.delta([i, i, j, i], [i, j, i, i]) == formula
        assert d.delta([i, i, j], [i, j, i], end=True) == formula


def test_results_2_5_7_and_14(draws):
    for d, i, j, *_ in draws(pair_condition):
        assert d.delta([i, i, j, i], [i, j, i, i]) < 0
        assert d.delta([i, i, i, i, j, i], [i, i, j, i, i, i]) < 0
        assert d.delta([i, i, j, j], [i, j, i, j]) < 0
        assert d.delta([i, i, j], [i, j, i], end=True) < 0


@pytest.mark.slow
def test_results_3_and_4(draws):
    for d, i, j, *_ in draws():
        for inner in ([j], d.string(1)):
            up, middle, down = (d.delay([i] * n + inner + [i] * (4 - n)) for n in (1, 2, 3))
            assert min(up, down) < middle or up == middle == down


def test_result_6(draws):
    for d, i, j, _, t, p in draws():
        a = [i, i, j, j]
        assert d.delta(a, [i, j, i, j]) == (
            d.q(a) * (t(i, i) + t(j, j) - t(i, j) - t(j, i))
            + p(j) * (t(j, i) + t(i, j) - t(j, j))
            - p(i) * t(j, j)
        )


def test_result_8(draws):
    for d, i, j, k, *_ in draws():
        split = clustering.first_split(d.problem({}), [i, j, i, k, *d.tail])
        assert split["gain"] == d.delta([i, i, j, k], [i, j, i, k])
        whole, parted = (
            referee.measures(d.rows, d.passengers, i, s)[0] for s in ([i, j, k], [j, i, k])
        )
        assert split["excess"] == whole - parted


def test_result_9(draws):
    for d, i, j, k, *_ in draws(lambda d: pair_condition(d) and d.reasonable(d.i, d.j, d.k)):
        assert d.delta([i, i, j, k], [i, j, i, k]) < 0


def test_result_10(draws):
    for d, i, j, k, t, p in draws():
        a = [k, j, i, i]
        assert d.delta(a, [k, i, j, i]) == (
            d.q(a) * (t(k, j) - t(k, i) + t(i, i) - t(i, j))
            + p(i) * (t(i, j) + t(j, i) - t(i, i))
            - p(j) * t(i, i)
        )


def test_result_11_with_its_erratum(draws):
    def condition(d):
        return not d.reasonable(d.i, d.k, d.j) and d.reasonable(d.j, d.k, d.i) and d.denser

    for d, i, j, k, *_ in draws(condition):
        assert d.delta([k, j, i, i], [k, i, j, i]) > 0


def test_result_12(draws):
    for d, i, j, k, t, p in draws():
        left = Fraction(t(i, j) + t(k, i) - t(k, j), p(i))
        right = Fraction(t(k, j) + t(j, i) - t(k, i), p(j))
        assert (d.delta([k, i, j], [k, j, i], end=True) < 0) == (left < right)


def test_result_15(draws):
    for d, i, j, k, *_ in draws():
        n_i, n_j = d.rng.randint(1, 6), d.rng.randint(1, 6)
        gain = clustering.group_order_gain(d.problem({i: n_i, j: n_j}), k, i, j)
        assert gain == -d.groups(n_i, n_j)


def test_result_16(draws):
    for d, *_ in draws(lambda d: d.p(d.i) * d.t(d.j, d.j) != d.p(d.j) * d.t(d.i, d.i))[:100]:
        assert (d.groups(500, 500) < 0) == d.denser


def test_result_17_with_its_erratum(draws):
    for d, *_ in draws(lambda d: d.reasonable(d.i, d.k, d.j) and d.groups(2, 3) < 0):
        assert d.groups(3, 3) < 0
        assert d.groups(9, 3) < 0


def test_result_18(draws):
    for d, i, j, k, *_ in draws()[:20]:
        # Gaps from 13 to 24 keep the triangle inequality, so neighbours alone matter.
        rows = [[12 + gap for gap in row] for row in d.rows]
        aircraft = list(zip([i, j, i, i, k], d.rng.sample(range(1, 300), 5), strict=True))
        found = schedule(rows, [Flight(str(load), x, passengers=load) for x, load in aircraft])
        loads = [each.passengers for each in found.landings if each.category == i]
        assert loads == sorted(loads, reverse=True)
        assert found.value == min(delay_of(rows, order) for order in permutations(aircraft))


def delay_of(rows, aircraft):
    gaps = (rows[a - 1][b - 1] for (a, _), (b, _) in pairwise(aircraft))
    return sum(t * load for t, (_, load) in zip(accumulate(gaps), aircraft[1:], strict=True))
