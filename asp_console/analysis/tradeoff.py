"""How the two measures trade against each other, and against the freedom to shift."""

from dataclasses import replace
from typing import NamedTuple

from ..model.errors import TooLargeError
from ..model.plan import Plan, plan_queue, plan_sequences
from ..model.problem import Objective, Problem
from ..solvers.sequencing.forward import Band, OutOfMovesError
from ..solvers.sequencing.pareto import pareto_sequences
from ..solvers.sequencing.solve import free_optimum, solve_problem
from ..solvers.sequencing.task import Task, describe_size


def pareto_front(problem: Problem) -> list[Plan]:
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


class Sweep(NamedTuple):
    """`plans[z][mps]` is optimal for z. `enough[z]` is the MPS from which z gains no more."""

    fcfs: Plan
    plans: dict[Objective, list[Plan]]
    enough: dict[Objective, int | None]


def sweep_mps(problem: Problem, largest: int | None) -> Sweep:
    """Figures 5.6 and 5.7. Stops where nothing more is gained, at `largest`, or at the limits."""
    floors = {z: free_optimum(replace(problem, objective=z)) for z in Objective}
    sweep = Sweep(plan_queue(problem), {z: [] for z in Objective}, dict.fromkeys(Objective))
    for mps in range(sum(problem.planes) if largest is None else largest + 1):
        try:
            plans = [solve_problem(replace(problem, objective=z, mps=mps)) for z in Objective]
        except TooLargeError:
            break
        for z, plan in zip(Objective, plans, strict=True):
            sweep.plans[z].append(plan)
            if sweep.enough[z] is None and plan.value == floors[z]:
                sweep.enough[z] = mps
        if None not in sweep.enough.values():
            break
    return sweep
