"""The report's studies: its simpler methods, the worth of MPS, and the two measures' trade."""

from dataclasses import replace

from ..model.errors import TooLargeError
from ..model.plan import Plan, percent_gain, plan_queue, plan_sequences
from ..model.problem import Objective, Problem, count_planes
from ..solvers.sequencing.forward import Band, OutOfMovesError
from ..solvers.sequencing.search import pareto_sequences
from ..solvers.sequencing.solve import best_shifted_sequence, free_optimum, solve_problem
from ..solvers.sequencing.task import Task, describe_size
from .results import Comparison, MethodResult, Pareto, ParetoPoint, Sweep, SweepPoint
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


def pareto_front(problem: Problem) -> Pareto:
    points = (ParetoPoint(plan.llt, plan.tpd, plan.order) for plan in _unbeaten_plans(problem))
    return Pareto(problem.mps, tuple(points))


def _unbeaten_plans(problem: Problem) -> list[Plan]:
    task = Task.of(problem, problem.planes)
    extremes = [solve_problem(replace(problem, objective=z)) for z in Objective]
    if not task.size:
        return extremes[:1]
    known = [(plan.llt, plan.tpd) for plan in extremes]
    try:
        sequences = pareto_sequences(task, problem.starts[0], Band.of(problem), known)
    except OutOfMovesError:
        raise TooLargeError(
            f"{describe_size(task)}, too many to follow both measures at once. Use fewer "
            "aircraft, or a queue with a small MPS."
        ) from None
    return [plan_sequences(problem, sequence) for sequence in sequences]


def sweep_mps(problem: Problem, largest: int | None) -> Sweep:
    """Figures 5.6 and 5.7. Stops where nothing more is gained, at `largest`, or at the limits."""
    floors = {z: free_optimum(replace(problem, objective=z)) for z in Objective}
    fcfs = plan_queue(problem)
    points: list[SweepPoint] = []
    enough: dict[str, int | None] = {z.name.lower(): None for z in Objective}
    for mps in range(max(sum(problem.planes), 1) if largest is None else largest + 1):
        try:
            plans = {z: solve_problem(replace(problem, objective=z, mps=mps)) for z in Objective}
        except TooLargeError:
            break
        for z, plan in plans.items():
            name = z.name.lower()
            llt_gain, tpd_gain = percent_gain(fcfs.llt, plan.llt), percent_gain(fcfs.tpd, plan.tpd)
            points.append(SweepPoint(name, mps, plan.llt, llt_gain, plan.tpd, tpd_gain))
            if enough[name] is None and plan.value == floors[z]:
                enough[name] = mps
        if None not in enough.values():
            break
    return Sweep(fcfs, enough, tuple(sorted(points, key=lambda point: point.objective)))
