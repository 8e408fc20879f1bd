"""How the two measures trade against each other, and against the freedom to shift."""

from dataclasses import replace

from ..model.errors import TooLargeError
from ..model.plan import Plan, percent_gain, plan_queue, plan_sequences
from ..model.problem import Objective, Problem
from ..solvers.sequencing.forward import Band, OutOfMovesError
from ..solvers.sequencing.pareto import pareto_sequences
from ..solvers.sequencing.solve import free_optimum, solve_problem
from ..solvers.sequencing.task import Task, describe_size
from .results import Pareto, ParetoPoint, Sweep, SweepPoint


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
