"""Appendix D: recursion (4.1) with each category's aircraft as one.

    T(I, J) = t(i, j) + (n_i - 1) t(i, i) / 2 + (n_j - 1) t(j, j) / 2,     P_I = n_i P_i

Times are doubled here, which keeps the half seconds whole.
"""

from dataclasses import replace

from ...model.problem import Objective, Problem
from .single import best_sequence
from .task import Task


def best_grouped_sequence(problem: Problem) -> list[int]:
    task = Task.of(problem, problem.planes)
    # Time inside the groups adds the same to the last landing whatever their order.
    spans = [
        (count - 1) * task.gaps[x][x] if task.objective is Objective.TPD else 0
        for x, count in enumerate(task.counts)
    ]

    def to_groups(gaps: tuple[int, ...], leader_span: int) -> tuple[int, ...]:
        return tuple(2 * gap + leader_span + span for gap, span in zip(gaps, spans, strict=True))

    groups = replace(
        task,
        gaps=tuple(map(to_groups, task.gaps, spans)),
        leads=tuple(to_groups(gaps, 0) for gaps in task.leads),
        passengers=tuple(n * each for n, each in zip(task.counts, task.passengers, strict=True)),
        counts=(1,) * task.size,
    )
    order = best_sequence(groups, problem.starts[0])
    return [category for category in order for _ in range(problem.planes[category - 1])]
