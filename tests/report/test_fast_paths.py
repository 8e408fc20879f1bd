"""The fast solvers agree with the referee's recursion, also at the edges of their limits."""

import random

import pytest

from asp_console import InputError, solve
from asp_console.common import arrays
from asp_console.common.matrix import Matrix
from asp_console.report.fast import pruned_search, value_table
from asp_console.report.fast.task import Task
from asp_console.report.problem import Objective, Problem
from asp_console.report.solver import solve_problem
from tests.benchmarks.instances import baseline_data
from tests.report import referee

both_objectives = pytest.mark.parametrize("objective", [1, 2])


def problem_of(matrix, passengers, objective, planes, starts=(0,)):
    return Problem(Matrix.of(matrix), tuple(passengers), Objective(objective), planes, starts)


def cases(count):
    for seed in range(count):
        rng = random.Random(seed)
        size = rng.randint(1, 5)
        planes = tuple(rng.randint(1, 14 // size + 1) for _ in range(size))
        yield rng, *referee.random_data(rng, size), rng.randint(0, size), planes


@pytest.mark.slow
@both_objectives
@pytest.mark.parametrize("first_width", [1, 16])
@pytest.mark.parametrize("scale", [1, 10**15])
def test_search_proves_the_same_sequence(objective, first_width, scale, monkeypatch):
    monkeypatch.setattr(pruned_search, "_FIRST_WIDTH", first_width)
    for _, matrix, passengers, start, planes in cases(120 if scale == 1 else 20):
        matrix = [[gap * scale for gap in row] for row in matrix]
        task = Task.of(problem_of(matrix, passengers, objective, planes), planes)
        _, expected = referee.recursion(matrix, passengers, objective, start, planes)
        assert tuple(pruned_search.search(task, start)) == expected


@pytest.mark.slow
@both_objectives
@pytest.mark.parametrize("first_width", [1, 512])
def test_position_shifting_in_a_long_queue(objective, first_width, monkeypatch):
    monkeypatch.setattr(pruned_search, "_FIRST_BAND_WIDTH", first_width)
    for rng, matrix, passengers, start, planes in cases(40):
        queue = [x for x, count in enumerate(planes, 1) for _ in range(count)]
        rng.shuffle(queue)
        mps = rng.randint(0, 6)
        plan = solve(matrix, passengers, objective=objective, start=start, sequence=queue, mps=mps)
        expected = referee.recursion(matrix, passengers, objective, start, planes, queue, mps)
        assert (plan.value, plan.runways[0].sequence) == expected


@pytest.mark.slow
@both_objectives
def test_table_filled_in_many_chunks(objective, monkeypatch):
    monkeypatch.setattr(value_table, "_CHUNK", 1)
    matrix, passengers = referee.random_data(random.Random(5), 5)
    planes = (5, 6, 4, 5, 4)
    task = Task.of(problem_of(matrix, passengers, objective, planes), planes)
    _, expected = referee.recursion(matrix, passengers, objective, 3, planes)
    assert tuple(value_table.ValueTable(task).identify(3, planes)) == expected


@pytest.mark.parametrize("edge", [2**32, 2**63])
def test_values_near_the_end_of_a_machine_word(edge):
    for percent in range(40, 160, 3):
        gap = edge * percent // 100 // 210
        matrix, passengers = [[gap, gap - 1], [gap - 2, gap]], [11, 9]
        plan = solve(matrix, passengers, start=1, planes=(3, 3))
        expected = referee.recursion(matrix, passengers, 2, 1, (3, 3))
        assert (plan.value, plan.runways[0].sequence) == expected


@both_objectives
def test_one_table_answers_many_questions(objective, monkeypatch):
    passes = []
    optimize = value_table.ValueTable._optimize
    monkeypatch.setattr(
        value_table.ValueTable, "_optimize", lambda self: passes.append(1) or optimize(self)
    )
    rng = random.Random(1)
    matrix, passengers = referee.random_data(rng, 3)
    for _ in range(60):
        planes = referee.random_planes(rng, 3, 5)
        starts = tuple(rng.randint(0, 3) for _ in range(rng.randint(1, 2)))
        plan = solve_problem(problem_of(matrix, passengers, objective, planes, starts), 5)
        expected = referee.best_partition(matrix, passengers, objective, starts, planes)
        assert (plan.value, tuple(runway.sequence for runway in plan.runways)) == expected
    assert len(passes) == 1


@pytest.mark.parametrize(("size", "each", "value"), [(6, 20, 97300650), (5, 50, 499918500)])
def test_sizes_that_the_report_only_tabulated(size, each, value):
    assert solve(*baseline_data(size), start=2, planes=[each] * size).value == value


def test_too_many_states_are_refused_with_their_number():
    matrix, passengers = referee.random_data(random.Random(0), 20)
    with pytest.raises(InputError, match=r"20,000 aircraft in 20 categories .* 10\^61 .* fewer"):
        solve(matrix, passengers, planes=[1000] * 20)


def test_a_table_past_the_memory_limit_is_refused(monkeypatch):
    monkeypatch.setattr(arrays, "MAX_BYTES", 60_000_000)
    with pytest.raises(InputError, match="27,060,804 states"):
        solve(*baseline_data(4), runways=2, planes=[50] * 4)


def test_travelling_salesman_equals_held_karp():
    rng, nodes = random.Random(12), 12
    distance = [[rng.randint(1, 99) for _ in range(nodes)] for _ in range(nodes)]
    paths = {(1 << j, j): distance[0][j] for j in range(1, nodes)}
    for visited in range(2, 1 << nodes, 2):
        inside = [j for j in range(nodes) if visited >> j & 1]
        for j in inside if len(inside) > 1 else ():
            before = visited ^ 1 << j
            paths[visited, j] = min(paths[before, i] + distance[i][j] for i in inside if i != j)
    tour = min(paths[(1 << nodes) - 2, j] + distance[j][0] for j in range(1, nodes))

    # A 13th category is home as the zeroth landing; leaving the real home costs too much.
    matrix = [[10**6] * 13] + [[*row, 0] for row in distance[1:]] + [[*distance[0], 0]]
    plan = solve(matrix, objective="llt", start=13, planes=[1] * 12 + [0])
    assert plan.value == tour
    assert plan.runways[0].sequence[-1] == 1
