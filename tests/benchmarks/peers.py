"""The report's problem as DIDPPy and OR-Tools CP-SAT see it. Each returns (value, proved)."""

from fractions import Fraction
from itertools import product

import didppy
from ortools.sat.python import cp_model


def didp(matrix, passengers, start, planes, seconds, solver):
    size, model = len(matrix), didppy.Model()
    category = model.add_object_type(number=size)
    last = model.add_element_var(object_type=category, target=start - 1)
    left = [model.add_int_var(target=count) for count in planes]
    gaps = model.add_int_table(matrix)
    waiting = sum(count * each for count, each in zip(left, passengers, strict=True))
    model.add_base_case([count == 0 for count in left])
    for x in range(size):
        model.add_transition(
            didppy.Transition(
                name=str(x),
                cost=waiting * gaps[last, x] + didppy.IntExpr.state_cost(),
                preconditions=[left[x] > 0],
                effects=[(left[x], left[x] - 1), (last, x)],
            )
        )
    # Weighted shortest processing time, with each category's smallest incoming separation.
    least = [min(row[x] for row in matrix) for x in range(size)]
    bound = clock = didppy.IntExpr(0)
    for x in sorted(range(size), key=lambda x: Fraction(least[x], passengers[x])):
        bound += passengers[x] * (left[x] * clock + least[x] * (left[x] * (left[x] + 1) // 2))
        clock += least[x] * left[x]
    model.add_dual_bound(bound)
    solution = solver(model, time_limit=seconds, quiet=True).search()
    return solution.cost, solution.is_optimal


def cp_sat(matrix, passengers, start, planes, seconds):
    """A category per position, and a variable per pair of neighbours."""
    size, total, model = len(matrix), sum(planes), cp_model.CpModel()
    categories = range(size)
    lands = [[model.new_bool_var("") for _ in categories] for _ in range(total)]
    for x in categories:
        model.add(sum(row[x] for row in lands) == planes[x])
    load = sum(count * each for count, each in zip(planes, passengers, strict=True))
    widest = max(map(max, matrix))
    costs, waiting = [], load
    for position, row in enumerate(lands):
        model.add_exactly_one(row)
        gap = model.new_int_var(0, widest, "")
        if position:
            pair = {key: model.new_bool_var("") for key in product(categories, repeat=2)}
            for x in categories:
                model.add(sum(pair[x, y] for y in categories) == lands[position - 1][x])
                model.add(sum(pair[y, x] for y in categories) == row[x])
            model.add(gap == sum(matrix[x][y] * chosen for (x, y), chosen in pair.items()))
        else:
            model.add(gap == sum(matrix[start - 1][x] * row[x] for x in categories))
        weight, cost = model.new_int_var(0, load, ""), model.new_int_var(0, load * widest, "")
        model.add(weight == waiting)
        model.add_multiplication_equality(cost, weight, gap)
        costs.append(cost)
        waiting = weight - sum(passengers[x] * row[x] for x in categories)
    model.minimize(sum(costs))
    value, _, status = run_cp_sat(model, seconds)
    return value, status == "optimal"


def run_cp_sat(model, seconds):
    """(value, bound, status). It may use every core; the other solvers use one."""
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    # Fewer workers leave its neighbourhood and bounding strategies out.
    solver.parameters.num_workers = 8
    status = solver.status_name(solver.solve(model)).lower()
    value = round(solver.objective_value) if status in ("optimal", "feasible") else None
    return value, round(solver.best_objective_bound), status
