"""The plain dynamic programs equal the report and brute force, and the fast solvers equal them."""

import doctest
import random

import pytest

from asp_console import explain, solve
from asp_console.common.matrix import Matrix
from asp_console.report import dp
from asp_console.report.fast import pruned_search
from asp_console.report.fast.task import Task
from asp_console.report.problem import Objective, Problem
from asp_console.report.solver import solve_problem
from tests.report import referee

A = [[70, 100, 130], [70, 80, 110], [70, 80, 90]]
B = [[96, 181, 228], [72, 80, 117], [72, 80, 90]]
LIGHT = (150, 120, 100)
HEAVY = (300, 150, 100)
QUEUE = [1, 1, 3, 2, 2, 3, 2, 1, 2, 1, 3, 3, 2, 1, 2]

both_objectives = pytest.mark.parametrize("objective", [1, 2])


def digits(text):
    return [int(digit) for digit in text]


def one_runway(matrix, passengers, objective, start, planes):
    return dp.OneRunway(matrix, passengers, objective).solve(dp.State(start, planes))


def shifting(matrix, passengers, objective, start, queue, mps):
    planes = tuple(queue.count(x) for x in range(1, len(matrix) + 1))
    program = dp.PositionShifting(matrix, passengers, objective, queue, mps)
    return program.solve(dp.State(start, planes))


def two_runways(matrix, passengers, objective, starts, planes):
    return dp.two_runways(dp.OneRunway(matrix, passengers, objective), *starts, planes)


def grouping(matrix, loads, objective, start):
    program = dp.Grouping(matrix, loads, objective, start)
    value, groups = program.solve(program.start)
    return value, [x for x in groups for _ in loads[x - 1]]


def equal_loads(passengers, planes):
    return [[load] * count for load, count in zip(passengers, planes, strict=True)]


def result_of(plan):
    return plan.value, *(list(runway.sequence) for runway in plan.runways)


def cases(count, most_aircraft):
    """Yield seeded problems, many with ties, zeros and empty categories."""
    for seed in range(count):
        rng = random.Random(1978 + seed)
        size = rng.randint(1, 4)
        matrix, passengers = referee.random_data(rng, size)
        planes = referee.random_planes(rng, size, most_aircraft)
        yield rng, matrix, passengers, rng.randint(0, size), planes


def test_the_example_in_the_docstring():
    assert tuple(doctest.testmod(dp)) == (0, 2)


@pytest.mark.parametrize(
    ("data", "value", "order"),
    [
        ((A, LIGHT, 1, 2, (5, 5, 5)), 1220, "222223333311111"),
        ((A, LIGHT, 2, 2, (5, 5, 5)), 1053500, "111112222233333"),
        ((A, LIGHT, 1, 1, (2, 4, 3)), 770, "112222333"),
        ((A, LIGHT, 2, 1, (2, 4, 3)), 408300, "112222333"),
        ((B, HEAVY, 2, 2, (2, 5, 5)), 936750, "112222233333"),
        ((B, HEAVY, 2, 2, (1, 5, 5)), 758550, "22221233333"),
        ((A, (110, 110, 120), 2, 3, (5, 5, 5)), 1087000, "111112222233333"),
        ((A, (110, 110, 130), 2, 3, (5, 5, 5)), 1121500, "333331111122222"),
    ],
)
def test_published_cases_of_chapter_4(data, value, order):
    assert one_runway(*data) == (value, digits(order))


@pytest.mark.parametrize(
    ("objective", "mps", "value", "order"),
    [
        (2, 0, 2383800, "113223212133212"),
        (1, 5, 1400, "111222233332211"),
        (2, 5, 1883250, "211112233221233"),
        (1, 14, 1323, "222222333311111"),
        (2, 14, 1664900, "111112222223333"),
    ],
)
def test_published_cases_of_chapter_5(objective, mps, value, order):
    assert shifting(B, HEAVY, objective, 2, QUEUE, mps) == (value, digits(order))


@pytest.mark.parametrize(
    ("objective", "start", "planes", "value", "first", "second"),
    [
        (1, 1, (4, 4, 4), 636, "122331", "122331"),
        (2, 1, (4, 4, 4), 666600, "112233", "112233"),
        (1, 2, (5, 5, 5), 664, "3333311", "22222111"),
        (2, 2, (5, 5, 5), 903900, "22222333", "1111133"),
        (1, 3, (1, 3, 5), 402, "3333", "32221"),
        (2, 3, (1, 3, 5), 288650, "22333", "1233"),
    ],
)
def test_published_cases_of_chapter_6(objective, start, planes, value, first, second):
    result = two_runways(B, HEAVY, objective, (start, start), planes)
    assert result == (value, digits(first), digits(second))


def test_published_groups_of_table_e4():
    loads = equal_loads((110, 110, 130), (5, 5, 5))
    assert grouping(A, loads, 2, 3) == (1121500, digits("333331111122222"))


@pytest.mark.slow
@both_objectives
def test_all_four_problems_equal_brute_force(objective):
    for rng, matrix, passengers, start, planes in cases(80, 6):
        data = matrix, passengers, objective
        value, order = referee.best(*data, start, referee.sequences(planes))
        assert one_runway(*data, start, planes) == (value, list(order))

        queue = [rng.randint(1, len(planes)) for _ in range(6)]
        mps = rng.randint(0, 3)
        value, order = referee.best(*data, start, referee.within(queue, mps))
        assert shifting(*data, start, queue, mps) == (value, list(order))

        starts = start, rng.randint(0, len(planes))
        value, orders = referee.best_partition(*data, starts, planes)
        assert two_runways(*data, starts, planes) == (value, *map(list, orders))

        value, order = referee.best(*data, start, referee.grouped(planes))
        loads = equal_loads(passengers, planes)
        assert grouping(matrix, loads, objective, start) == (value, list(order))


@pytest.mark.slow
@both_objectives
def test_fast_table_and_search_on_one_runway(objective):
    for _, matrix, passengers, start, planes in cases(60, 18):
        expected = one_runway(matrix, passengers, objective, start, planes)
        plan = solve(matrix, passengers, objective=objective, start=start, planes=planes)
        assert result_of(plan) == expected
        if any(planes):
            assert pruned_search.search(Task.of(plan.problem, planes), start) == expected[1]


@pytest.mark.slow
@both_objectives
def test_fast_position_shifting(objective):
    for rng, matrix, passengers, start, planes in cases(60, 0):
        queue = [rng.randint(1, len(planes)) for _ in range(rng.randint(1, 25))]
        mps = rng.randint(0, 6)
        plan = solve(matrix, passengers, objective=objective, start=start, sequence=queue, mps=mps)
        assert result_of(plan) == shifting(matrix, passengers, objective, start, queue, mps)


@pytest.mark.slow
@both_objectives
def test_fast_partition_between_two_runways(objective):
    for rng, matrix, passengers, start, planes in cases(60, 14):
        starts = start, rng.randint(0, len(planes))
        plan = solve(matrix, passengers, objective=objective, start=starts, planes=planes)
        assert result_of(plan) == two_runways(matrix, passengers, objective, starts, planes)


@pytest.mark.slow
@both_objectives
def test_fast_grouping_with_equal_and_unequal_loads(objective):
    for rng, matrix, passengers, start, planes in cases(60, 30):
        data = Matrix.of(matrix), tuple(passengers), Objective(objective), planes, (start,)
        unequal = tuple(tuple(rng.randint(0, 3) for _ in range(count)) for count in planes)
        for loads in (None, unequal):
            plan = solve_problem(Problem(*data, grouped=True, loads=loads))
            expected = grouping(matrix, loads or equal_loads(passengers, planes), objective, start)
            assert result_of(plan) == expected


@pytest.mark.slow
def test_explain_takes_a_queue_longer_than_pythons_recursion_limit():
    queue = QUEUE * 200
    explained = explain(B, HEAVY, start=2, sequence=queue, mps=1)
    plan = solve(B, HEAVY, start=2, sequence=queue, mps=1)
    assert (explained["value"], explained["sequence"]) == result_of(plan)
