"""The report's studies: its simpler methods, the worth of MPS, and the two measures' trade."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from ..model.errors import TooLargeError
from ..model.plan import Plan, percent_gain, plan_queue, plan_sequences
from ..model.problem import Objective, Problem, count_planes
from ..model.progress import report_progress, watcher
from ..solvers.sequencing.forward import Band, OutOfMovesError
from ..solvers.sequencing.search import pareto_sequences
from ..solvers.sequencing.solve import best_shifted_sequence, plan_if_possible, solve_problem
from ..solvers.sequencing.task import Task, describe_size
from .results import Comparison, MethodResult, Pareto, ParetoPoint, Sweep, SweepPoint
from .structure import steepest_descent

T = TypeVar("T")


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


def points_so_far(
    name: str,
    values: Sequence[int],
    solve: Callable[[int], T | None],
    *,
    interruptible: bool = False,
    most: int | None = None,
) -> tuple[list[T], bool]:
    """Solves for each value of a setting until `solve` gives None, and tells if it was stopped.

    If `interruptible`, Ctrl-C keeps the points so far. A replay of that stops after `most` points.
    """
    points: list[T] = []
    outer = watcher.get()

    def watch(share: float, _: str) -> None:
        if outer:
            done = (len(points) + min(share, 1)) / len(values)
            outer(done, f"{name}={values[len(points)]}")

    token = watcher.set(watch)
    try:
        for value in values:
            if len(points) == most:
                return points, True
            report_progress(0, 1)
            if (point := solve(value)) is None:
                break
            points.append(point)
    except KeyboardInterrupt:
        if not (interruptible and points):
            raise
        return points, True
    finally:
        watcher.reset(token)
    return points, False


def sweep_mps(
    problem: Problem,
    values: Sequence[int] | None = None,
    *,
    interruptible: bool = False,
    most: int | None = None,
) -> Sweep:
    """Figures 5.6 and 5.7, at these rising values of MPS.

    Without values it counts from 0, until the gains end, or the problem's MPS, or the limits.
    """
    fcfs = plan_queue(problem)
    free = {z: plan_if_possible(replace(problem, objective=z, mps=None)) for z in Objective}
    widest = {z: max(map(abs, plan.shifts), default=0) for z, plan in free.items() if plan}

    def solve(mps: int) -> list[SweepPoint] | None:
        if values is None and None not in _enough_mps(found, free).values():
            return None
        points = []
        for z in Objective:
            # Where the free optimum keeps MPS, it also wins the ties there.
            keeps_mps = z in widest and widest[z] <= mps
            plan = (
                free[z] if keeps_mps else plan_if_possible(replace(problem, objective=z, mps=mps))
            )
            if plan is None:
                return None if values is None else []
            points.append(_sweep_point(fcfs, plan, mps))
        found.extend(points)
        return points

    found: list[SweepPoint] = []
    last = max(widest.values()) if len(widest) == len(free) else len(fcfs.order) - 1
    wanted = values or range(min(last, last if problem.mps is None else problem.mps) + 1)
    tried, stopped = points_so_far("mps", wanted, solve, interruptible=interruptible, most=most)
    enough = _enough_mps(found, free)
    solved = {point.mps for point in found}
    is_whole = values is None and None not in enough.values()
    unsolved = () if is_whole else tuple(mps for mps in wanted if mps not in solved)
    points = tuple(sorted(found, key=lambda point: point.objective))
    return Sweep(fcfs, enough, points, unsolved, len(tried) if stopped and unsolved else None)


def _sweep_point(fcfs: Plan, plan: Plan, mps: int) -> SweepPoint:
    return SweepPoint(
        plan.problem.objective.name.lower(),
        mps,
        plan.llt,
        percent_gain(fcfs.llt, plan.llt),
        plan.tpd,
        percent_gain(fcfs.tpd, plan.tpd),
        100 * (fcfs.llt - plan.llt) / fcfs.llt if fcfs.llt else 0.0,
        100 * (fcfs.tpd - plan.tpd) / fcfs.tpd if fcfs.tpd else 0.0,
    )


def _enough_mps(
    points: Sequence[SweepPoint], free: dict[Objective, Plan | None]
) -> dict[str, int | None]:
    enough = {}
    for z, best in free.items():
        name = z.name.lower()
        own = (point for point in points if point.objective == name)
        enough[name] = next((p.mps for p in own if best and getattr(p, name) == best.value), None)
    return enough
