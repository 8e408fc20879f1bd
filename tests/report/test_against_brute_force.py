"""Values and sequences, ties included, equal those of enumeration."""

import random

import pytest

from asp_console import solve
from tests.report import referee

pytestmark = pytest.mark.parametrize("objective", [1, 2])


def cases(count, most):
    for seed in range(count):
        rng = random.Random(seed)
        size = rng.randint(1, 4)
        yield rng, *referee.random_data(rng, size), referee.random_planes(rng, size, most)


@pytest.mark.slow
def test_one_runway(objective):
    for rng, matrix, passengers, planes in cases(250, 7):
        start = rng.randint(0, len(planes))
        plan = solve(matrix, passengers, objective=objective, start=start, planes=planes)
        expected = referee.best(matrix, passengers, objective, start, referee.sequences(planes))
        assert (plan.value, plan.runways[0].sequence) == expected
        assert (plan.llt, plan.tpd) == referee.measures(matrix, passengers, start, expected[1])


@pytest.mark.slow
def test_position_shifting(objective):
    for rng, matrix, passengers, planes in cases(250, 7):
        queue = [rng.randint(1, len(planes)) for _ in range(rng.randint(1, 7))]
        start, mps = rng.randint(0, len(planes)), rng.randint(0, 4)
        plan = solve(matrix, passengers, objective=objective, start=start, sequence=queue, mps=mps)
        expected = referee.best(matrix, passengers, objective, start, referee.within(queue, mps))
        assert (plan.value, plan.runways[0].sequence) == expected
        assert list(plan.shifts) == referee.shifts(queue, expected[1])


@pytest.mark.slow
@pytest.mark.parametrize("runways", [2, 3, 4])
def test_several_runways(objective, runways):
    for rng, matrix, passengers, planes in cases(100, 6):
        starts = [rng.randint(0, len(planes)) for _ in range(runways)]
        plan = solve(matrix, passengers, objective=objective, start=starts, planes=planes)
        expected = referee.best_partition(matrix, passengers, objective, starts, planes)
        assert (plan.value, tuple(runway.sequence for runway in plan.runways)) == expected


@pytest.mark.slow
def test_grouping(objective):
    for rng, matrix, passengers, planes in cases(250, 14):
        start = rng.randint(0, len(planes))
        plan = solve(
            matrix, passengers, objective=objective, start=start, planes=planes, grouped=True
        )
        expected = referee.best(matrix, passengers, objective, start, referee.grouped(planes))
        assert (plan.value, plan.runways[0].sequence) == expected


@pytest.mark.slow
@pytest.mark.parametrize("scale", [10**5, 10**8, 10**15])
def test_huge_numbers_stay_exact(objective, scale):
    for rng, matrix, passengers, planes in cases(25, 6):
        matrix = [[gap * scale + rng.randint(0, 1) for gap in row] for row in matrix]
        passengers = [each * scale + 1 for each in passengers]
        plan = solve(matrix, passengers, objective=objective, start=[0, 1], planes=planes)
        assert (
            plan.value == referee.best_partition(matrix, passengers, objective, [0, 1], planes)[0]
        )
        queue = [rng.randint(1, len(planes)) for _ in range(7)]
        plan = solve(matrix, passengers, objective=objective, start=1, sequence=queue, mps=2)
        expected = referee.best(matrix, passengers, objective, 1, referee.within(queue, 2))
        assert (plan.value, plan.runways[0].sequence) == expected
