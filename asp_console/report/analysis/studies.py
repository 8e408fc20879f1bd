"""The report's studies: a given order, simpler methods, the measures' trade, and the worth of MPS.

The fields of their results are named as the keys of the JSON.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import TypeVar

from ...common.errors import TooLargeError
from ...common.progress import report_progress, watcher
from ...common.units import percent_gain
from ..fast.task import Band, Task
from ..plan import Plan, plan_queue, plan_sequences, widest_shift
from ..problem import Objective, Problem, count_planes
from ..solver import best_sequence, free_optimum, plan_if_possible, solve_problem
from .clustering import steepest_descent

T = TypeVar("T")


@dataclass(frozen=True)
class Evaluation:
    """A given order as a plan. `optimum` is the best value of any order, or None if too large."""

    plan: Plan
    optimum: int | None

    @property
    def value(self) -> int:
        return self.plan.value

    @property
    def llt(self) -> int:
        return self.plan.llt

    @property
    def tpd(self) -> int:
        return self.plan.tpd

    @property
    def gap(self) -> int | None:
        return None if self.optimum is None else self.value - self.optimum


def evaluate_queue(queued: Problem) -> Evaluation:
    problem = replace(queued, queue=None, mps=None)
    return Evaluation(plan_sequences(problem, queued.queue or ()), free_optimum(problem))


@dataclass(frozen=True)
class MethodResult:
    """`gap` is the method's value less the optimum. It can be negative only beyond MPS."""

    method: str
    gap: int
    within_mps: bool
    llt: int
    tpd: int
    sequence: tuple[int, ...]


@dataclass(frozen=True)
class Comparison:
    """Each method that applies to the problem, the optimum last."""

    objective: str
    mps: int | None
    methods: tuple[MethodResult, ...]


def compare_methods(problem: Problem) -> Comparison:
    optimum, mps = solve_problem(problem), problem.mps
    plans = {"fcfs": plan_queue(problem)} if problem.queue else {}
    plans["steepest_descent"] = steepest_descent(problem)
    plans["grouping"] = solve_problem(replace(problem, mps=None, grouped=True))
    if mps is not None:
        # With no position ruled out, the last tail is the whole problem.
        plans["dear"] = _tail_reoptimization(problem, mps) if Band.of(problem) else optimum
    methods = []
    for method, plan in (plans | {"optimum": optimum}).items():
        gap, within_mps = plan.value - optimum.value, mps is None or widest_shift(plan) <= mps
        methods.append(MethodResult(method, gap, within_mps, plan.llt, plan.tpd, plan.order))
    return Comparison(problem.objective.key, mps, tuple(methods))


def _tail_reoptimization(problem: Problem, mps: int) -> Plan:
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
        tail = [(next(places[x]), x) for x in best_sequence(task, landed[-1], band)]
    return plan_sequences(problem, landed[1:] + [x for _, x in tail])


@dataclass(frozen=True)
class ParetoPoint:
    llt: int
    tpd: int
    sequence: tuple[int, ...]


@dataclass(frozen=True)
class Pareto:
    """The orders that no other beats in one measure without losing in the other, by rising LLT."""

    mps: int | None
    front: tuple[ParetoPoint, ...]


def pareto_front(problem: Problem) -> Pareto:
    from ..fast.pruned_search import pareto_sequences

    task = Task.of(problem, problem.planes)
    extremes = [solve_problem(replace(problem, objective=z)) for z in Objective]
    known = [(plan.llt, plan.tpd) for plan in extremes]
    orders = pareto_sequences(task, problem.starts[0], Band.of(problem), known)
    plans = (plan_sequences(problem, order) for order in orders)
    return Pareto(problem.mps, tuple(ParetoPoint(x.llt, x.tpd, x.order) for x in plans))


@dataclass(frozen=True)
class SweepPoint:
    """The optimum for one objective at one MPS. Gains are percent of first come, first served.

    `llt_gain` and `tpd_gain` are cut to whole numbers, as in 1978. Average the unrounded ones.
    """

    objective: str
    mps: int
    llt: int
    llt_gain: int
    tpd: int
    tpd_gain: int
    llt_gain_unrounded: float = field(default=math.nan, compare=False)
    tpd_gain_unrounded: float = field(default=math.nan, compare=False)


@dataclass(frozen=True)
class Sweep:
    """`enough_mps[objective]` is the least solved MPS from which it gains no more, or None.

    `unsolved` has each MPS that was too large, or not reached since Ctrl-C had the sweep
    `stopped_after` so many values.
    """

    fcfs: Plan
    enough_mps: dict[str, int | None]
    points: tuple[SweepPoint, ...]
    unsolved: tuple[int, ...] = ()
    stopped_after: int | None = None

    def curve(self, objective: str) -> list[SweepPoint]:
        """The points of "llt" or of "tpd", by rising MPS."""
        return [point for point in self.points if point.objective == objective]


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
    optima = {z: plan_if_possible(replace(problem, objective=z, mps=None)) for z in Objective}
    free = {z: plan for z, plan in optima.items() if plan}
    widest = {z: widest_shift(plan) for z, plan in free.items()}
    found: list[SweepPoint] = []

    def enough_mps(z: Objective) -> int | None:
        own = (point for point in found if point.objective == z.key and z in free)
        return next((point.mps for point in own if getattr(point, z.key) == free[z].value), None)

    def is_whole() -> bool:
        return values is None and None not in map(enough_mps, Objective)

    def solve(mps: int) -> list[SweepPoint] | None:
        if is_whole():
            return None
        points = []
        for z in Objective:
            # Where the free optimum keeps MPS, it also wins the ties there.
            is_kept = z in free and widest[z] <= mps
            plan = free[z] if is_kept else plan_if_possible(replace(problem, objective=z, mps=mps))
            if plan is None:
                return None if values is None else []
            points.append(_sweep_point(fcfs, plan, mps))
        found.extend(points)
        return points

    last = max(widest.values()) if all(optima.values()) else len(fcfs.order) - 1
    wanted = values or range(min(last, last if problem.mps is None else problem.mps) + 1)
    tried, stopped = points_so_far("mps", wanted, solve, interruptible=interruptible, most=most)
    unsolved = () if is_whole() else tuple(sorted(set(wanted) - {point.mps for point in found}))
    points = tuple(sorted(found, key=lambda point: point.objective))
    enough = {z.key: enough_mps(z) for z in Objective}
    sweep = Sweep(fcfs, enough, points, unsolved, len(tried) if stopped and unsolved else None)
    if not points:
        raise TooLargeError(unsolved_note(sweep))
    return sweep


def _sweep_point(fcfs: Plan, plan: Plan, mps: int) -> SweepPoint:
    measures = (fcfs.llt, plan.llt), (fcfs.tpd, plan.tpd)
    llt_gain, tpd_gain = (percent_gain(before, after) for before, after in measures)
    unrounded = (100 * (before - after) / before if before else 0.0 for before, after in measures)
    objective = plan.problem.objective.key
    return SweepPoint(objective, mps, plan.llt, llt_gain, plan.tpd, tpd_gain, *unrounded)


def unsolved_note(found: Sweep) -> str:
    """It writes the values as --vary reads them: 1,3..5."""
    runs = groupby(enumerate(found.unsolved), lambda pair: pair[1] - pair[0])
    spans = ([mps for _, mps in run] for _, run in runs)
    values = ",".join(f"{span[0]}..{span[-1]}" if span[1:] else str(span[0]) for span in spans)
    if found.stopped_after is not None:
        return f"Ctrl-C stopped the sweep, so it lacks MPS {values}."
    return f"At MPS {values} the queue is too long to prove an optimum. Use a smaller MPS."
