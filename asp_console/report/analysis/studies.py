"""Three studies of the report's problem on one runway, each with its result classes.

- `compare_methods` measures the report's heuristics against the optimum.
- `pareto_front` finds the trade-off between the two objectives.
- `sweep_mps` finds how the optimum improves as aircraft may shift further.

LLT is the last landing time (the makespan) in seconds, and TPD the total passenger delay in
passenger-seconds. MPS, the maximum position shift, is how many places an aircraft may move from its
place in the queue. FCFS is first come, first served. The fields of the result classes have the same
names as the keys of the commands' JSON.
"""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

from ...common.errors import TooLargeError
from ...common.progress import report_progress, watcher
from ...common.units import percent_gain
from ..fast.task import Band, Task
from ..plan import Plan, largest_shift, plan_queue, plan_sequences
from ..problem import Objective, Problem, count_planes
from ..solver import best_sequence, plan_if_possible, solve_problem
from .clustering import steepest_descent

T = TypeVar("T")
V = TypeVar("V")


@dataclass(frozen=True)
class MethodResult:
    """The landing order that one method finds, as a row of a `Comparison`.

    Attributes:
        method: "fcfs", "steepest_descent", "grouping", "dear" (Dear's tail re-optimization) or
            "optimum".
        gap: The order's value of the objective minus the optimum. Only an order that breaks the
            MPS limit can have a negative gap.
        within_mps: Whether every aircraft stays within the maximum position shift.
        llt: The last landing time, in seconds.
        tpd: The total passenger delay, in passenger-seconds.
        sequence: Each aircraft's category, in landing order.
    """

    method: str
    gap: int
    within_mps: bool
    llt: int
    tpd: int
    sequence: tuple[int, ...]


@dataclass(frozen=True)
class Comparison:
    """The result of `compare`: the report's heuristics, measured against the optimum.

    Attributes:
        objective: The measure that was minimised, "llt" or "tpd".
        mps: The maximum position shift, or None if there is no limit.
        methods: A result for each method that applies to the problem. The optimum is last.
    """

    objective: str
    mps: int | None
    methods: tuple[MethodResult, ...]


def compare_methods(problem: Problem) -> Comparison:
    """Run each heuristic that applies to the problem, and measure its gap from the optimum."""
    optimum = solve_problem(problem)
    mps = problem.mps
    plans: dict[str, Plan] = {}
    if problem.queue:
        plans["fcfs"] = plan_queue(problem)
    plans["steepest_descent"] = steepest_descent(problem)
    plans["grouping"] = solve_problem(replace(problem, mps=None, grouped=True))
    if mps is not None:
        # If MPS rules out no position, Dear's last tail is the whole queue, so it is optimal.
        plans["dear"] = _tail_reoptimization(problem, mps) if Band.of(problem) else optimum
    plans["optimum"] = optimum

    methods = tuple(
        MethodResult(
            method=method,
            gap=plan.value - optimum.value,
            within_mps=mps is None or largest_shift(plan) <= mps,
            llt=plan.llt,
            tpd=plan.tpd,
            sequence=plan.order,
        )
        for method, plan in plans.items()
    )
    return Comparison(problem.objective.key, mps, methods)


class _Arrival(NamedTuple):
    """An aircraft, with its position in the queue counted from 1."""

    position: int
    category: int


def _tail_reoptimization(problem: Problem, mps: int) -> Plan:
    """Order the queue by Dear's heuristic (section 5.0).

    Each arriving aircraft is reordered together with the last `mps` aircraft of the order so far,
    called the tail. The aircraft ahead of the tail are fixed. The tail's best order is found by the
    dynamic program of Chapter 5 rather than by enumeration.
    """
    fixed: list[int] = []
    leader = problem.starts[0]
    tail: list[_Arrival] = []
    for position, category in enumerate(problem.queue or (), 1):
        if len(tail) > mps:
            leader = tail.pop(0).category
            fixed.append(leader)
        tail.append(_Arrival(position, category))
        tail = _reordered_tail(problem, tail, leader, len(fixed), mps)
    return plan_sequences(problem, fixed + [arrival.category for arrival in tail])


def _reordered_tail(
    problem: Problem, tail: Sequence[_Arrival], leader: int, fixed_count: int, mps: int
) -> list[_Arrival]:
    """Return the best order of a tail behind `fixed_count` aircraft, the last being `leader`."""
    queued = sorted(tail)
    task = Task.of(problem, count_planes(problem.matrix, [category for _, category in queued]))
    band = Band.around(((position - fixed_count, category) for position, category in queued), mps)
    # Aircraft of one category land in the order of the queue.
    waiting: defaultdict[int, deque[_Arrival]] = defaultdict(deque)
    for arrival in queued:
        waiting[arrival.category].append(arrival)
    return [waiting[category].popleft() for category in best_sequence(task, leader, band)]


@dataclass(frozen=True)
class ParetoPoint:
    """One landing order on the Pareto front.

    Attributes:
        llt: The last landing time, in seconds.
        tpd: The total passenger delay, in passenger-seconds.
        sequence: Each aircraft's category, in landing order.
    """

    llt: int
    tpd: int
    sequence: tuple[int, ...]


@dataclass(frozen=True)
class Pareto:
    """The result of `pareto`: the trade-off between last landing time and passenger delay.

    Attributes:
        mps: The maximum position shift, or None if there is no limit.
        front: The Pareto-optimal orders, by rising last landing time. An order is Pareto-optimal if
            no other order is better in one measure and at least as good in the other.
    """

    mps: int | None
    front: tuple[ParetoPoint, ...]


def pareto_front(problem: Problem) -> Pareto:
    """Find one landing order for each Pareto-optimal pair of LLT and TPD."""
    from ..fast.pruned_search import pareto_sequences

    task = Task.of(problem, problem.planes)
    # The optimum of each objective lets the search discard dominated orders early.
    optima = [solve_problem(replace(problem, objective=objective)) for objective in Objective]
    known_points = [(plan.llt, plan.tpd) for plan in optima]
    orders = pareto_sequences(task, problem.starts[0], Band.of(problem), known_points)
    plans = (plan_sequences(problem, order) for order in orders)
    return Pareto(problem.mps, tuple(ParetoPoint(plan.llt, plan.tpd, plan.order) for plan in plans))


@dataclass(frozen=True)
class SweepPoint:
    """The optimal order's measures for one objective at one maximum position shift.

    A gain is the saving over first come, first served, in percent.

    Attributes:
        objective: The measure that was minimised, "llt" or "tpd".
        mps: The maximum position shift.
        llt: The last landing time, in seconds.
        llt_gain: The gain in last landing time, truncated to a whole number as in 1978.
        tpd: The total passenger delay, in passenger-seconds.
        tpd_gain: The gain in total passenger delay, truncated likewise.
        llt_gain_unrounded: `llt_gain` before truncation. Use this field for averages.
        tpd_gain_unrounded: `tpd_gain` before truncation. Use this field for averages.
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
    """The result of `sweep`: both objectives' optima at each maximum position shift (MPS).

    Attributes:
        fcfs: The first come, first served plan, against which the gains are measured.
        enough_mps: For "llt" and for "tpd", the smallest solved MPS beyond which that objective
            gains nothing. None if no solved MPS is known to reach the unconstrained optimum.
        points: The points of "llt" by rising MPS, then the points of "tpd".
        unsolved: The values of MPS that have no points, because the problem was too large or
            Ctrl-C stopped the sweep.
        stopped_after: How many values had been tried when Ctrl-C stopped the `sweep` command.
            None if the sweep ran to its end.
    """

    fcfs: Plan
    enough_mps: dict[str, int | None]
    points: tuple[SweepPoint, ...]
    unsolved: tuple[int, ...] = ()
    stopped_after: int | None = None

    def curve(self, objective: str) -> list[SweepPoint]:
        """Return the points of one objective, "llt" or "tpd", by rising MPS."""
        return [point for point in self.points if point.objective == objective]


def solve_each_value(
    describe: Callable[[V], str],
    values: Sequence[V],
    solve: Callable[[V], T | None],
    *,
    interruptible: bool = False,
    most: int | None = None,
) -> tuple[list[T], bool]:
    """Solve for each value of a setting in turn, and report the progress of the whole sweep.

    Args:
        describe: Writes a value for the progress display.
        values: The setting's values.
        solve: Returns the point for one value, or None to end the sweep.
        interruptible: Whether Ctrl-C, after the first point, ends the sweep instead of raising.
        most: The number of points to stop after, when an interrupted sweep is replayed.

    Returns:
        The points that were solved, and whether Ctrl-C or `most` stopped the sweep.
    """
    points: list[T] = []
    outer_watcher = watcher.get()

    def watch_point(share_of_point: float, _: str) -> None:
        if outer_watcher:
            share_of_sweep = (len(points) + min(share_of_point, 1)) / len(values)
            outer_watcher(share_of_sweep, describe(values[len(points)]))

    token = watcher.set(watch_point)
    try:
        for value in values:
            if len(points) == most:
                return points, True
            report_progress(0, 1)
            point = solve(value)
            if point is None:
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
    """Solve the queue for both objectives at each MPS, as in Figures 5.6 and 5.7.

    Args:
        problem: A problem with a queue.
        values: The values of MPS, in rising order. By default MPS counts up from 0 until the gains
            end, the problem's own MPS is reached, or the problem becomes too large.
        interruptible: See `solve_each_value`.
        most: See `solve_each_value`.

    Raises:
        TooLargeError: If no value of MPS could be solved.
    """
    fcfs = plan_queue(problem)
    unconstrained: dict[Objective, Plan] = {}
    for objective in Objective:
        if plan := plan_if_possible(replace(problem, objective=objective, mps=None)):
            unconstrained[objective] = plan
    widest_shifts = {objective: largest_shift(plan) for objective, plan in unconstrained.items()}
    solved: list[SweepPoint] = []

    def enough_mps(objective: Objective) -> int | None:
        """Return the first solved MPS that reaches the objective's unconstrained optimum."""
        if objective not in unconstrained:
            return None
        optimum = unconstrained[objective].value
        for point in solved:
            if point.objective == objective.key and getattr(point, objective.key) == optimum:
                return point.mps
        return None

    def ends_early() -> bool:
        """Return whether the gains have ended, and no particular values were asked for."""
        return values is None and all(enough_mps(objective) is not None for objective in Objective)

    def optimum_at(objective: Objective, mps: int) -> Plan | None:
        # An unconstrained optimum that satisfies MPS is optimal under MPS, and wins the same ties.
        if objective in unconstrained and widest_shifts[objective] <= mps:
            return unconstrained[objective]
        return plan_if_possible(replace(problem, objective=objective, mps=mps))

    def solve_both(mps: int) -> list[SweepPoint] | None:
        if ends_early():
            return None
        pair = []
        for objective in Objective:
            plan = optimum_at(objective, mps)
            if plan is None:
                # Too large: the default sweep ends here, but a list of values goes on to the next.
                return None if values is None else []
            pair.append(_sweep_point(fcfs, plan, mps))
        solved.extend(pair)
        return pair

    if len(unconstrained) == len(Objective):
        last_mps = max(widest_shifts.values())
    else:
        last_mps = len(fcfs.order) - 1
    if problem.mps is not None:
        last_mps = min(last_mps, problem.mps)
    wanted = values or range(last_mps + 1)
    tried, was_stopped = solve_each_value(
        "mps={}".format, wanted, solve_both, interruptible=interruptible, most=most
    )

    unsolved = set() if ends_early() else set(wanted) - {point.mps for point in solved}
    sweep = Sweep(
        fcfs=fcfs,
        enough_mps={objective.key: enough_mps(objective) for objective in Objective},
        points=tuple(sorted(solved, key=lambda point: point.objective)),
        unsolved=tuple(sorted(unsolved)),
        stopped_after=len(tried) if was_stopped and unsolved else None,
    )
    if not solved:
        raise TooLargeError(unsolved_note(sweep))
    return sweep


def _sweep_point(fcfs: Plan, plan: Plan, mps: int) -> SweepPoint:
    return SweepPoint(
        objective=plan.problem.objective.key,
        mps=mps,
        llt=plan.llt,
        llt_gain=percent_gain(fcfs.llt, plan.llt),
        tpd=plan.tpd,
        tpd_gain=percent_gain(fcfs.tpd, plan.tpd),
        llt_gain_unrounded=_unrounded_gain(fcfs.llt, plan.llt),
        tpd_gain_unrounded=_unrounded_gain(fcfs.tpd, plan.tpd),
    )


def _unrounded_gain(baseline: int, value: int) -> float:
    return 100 * (baseline - value) / baseline if baseline else 0.0


def unsolved_note(sweep: Sweep) -> str:
    """Return a note that says which values of MPS the sweep lacks, and why."""
    values = _ranges_text(sweep.unsolved)
    if sweep.stopped_after is not None:
        return f"Ctrl-C stopped the sweep, so it lacks MPS {values}."
    return f"At MPS {values} the queue is too long to prove an optimum. Use a smaller MPS."


def _ranges_text(values: Sequence[int]) -> str:
    """Write rising values in the syntax of --vary, such as 1,3..5."""
    runs: list[list[int]] = []
    for value in values:
        if runs and value == runs[-1][-1] + 1:
            runs[-1].append(value)
        else:
            runs.append([value])
    return ",".join(f"{run[0]}..{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
