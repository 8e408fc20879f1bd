"""The simpler ways to order landings that the report discusses, beside its optimum."""

from dataclasses import replace

from ..model.plan import Plan, plan_queue, plan_sequences
from ..model.problem import Problem, count_planes
from ..solvers.sequencing.forward import Band
from ..solvers.sequencing.single import best_shifted_sequence
from ..solvers.sequencing.solve import solve_problem
from ..solvers.sequencing.task import Task
from .results import Comparison, MethodResult
from .structure import density_order, groups_in_order


def steepest_descent(problem: Problem) -> Plan:
    """Section 7.4: whole categories, the densest first."""
    return plan_sequences(problem, groups_in_order(problem, density_order(problem)))


def tail_reoptimization(problem: Problem, mps: int) -> Plan:
    """Dear's method (section 5.0): each arrival is reordered with the MPS aircraft before it.

    The tail's best order is found by the recursion of Chapter 5 rather than by enumeration.
    """
    landed = list(problem.starts[:1])
    # (place in the queue, category), in the order planned so far.
    tail: list[tuple[int, int]] = []
    for arrival in enumerate(problem.queue or (), 1):
        if len(tail) > mps:
            landed.append(tail.pop(0)[1])
        tail = sorted([*tail, arrival])
        task = Task.of(problem, count_planes(problem.matrix, [x for _, x in tail]))
        band = Band.around(((place - len(landed) + 1, x) for place, x in tail), mps)
        places = {x: iter([place for place, y in tail if y == x]) for x in task.categories}
        tail = [(next(places[x]), x) for x in best_shifted_sequence(task, landed[-1], band)]
    return plan_sequences(problem, landed[1:] + [x for _, x in tail])


def compare_methods(problem: Problem) -> Comparison:
    optimum = solve_problem(problem)
    plans = {"fcfs": plan_queue(problem)} if problem.queue else {}
    plans["steepest_descent"] = steepest_descent(problem)
    grouped = solve_problem(replace(problem, mps=None, grouped=True))
    plans["grouping"] = plan_sequences(problem, grouped.order)
    if problem.mps is not None:
        # With no position ruled out, the last tail is the whole problem.
        plans["dear"] = tail_reoptimization(problem, problem.mps) if Band.of(problem) else optimum
    methods = []
    for method, plan in (plans | {"optimum": optimum}).items():
        within_mps = problem.mps is None or all(abs(shift) <= problem.mps for shift in plan.shifts)
        gap = plan.value - optimum.value
        methods.append(MethodResult(method, gap, within_mps, plan.llt, plan.tpd, plan.order))
    return Comparison(problem.objective.name.lower(), problem.mps, tuple(methods))
