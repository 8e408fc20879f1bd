"""The data of recursion (4.1) as the solvers want it: from 0, without empty categories."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...model.problem import Objective, Problem

# A longer number of states is told as a power of ten.
_MOST_DIGITS_TOLD = 12


@dataclass(frozen=True)
class Task:
    """`leads[start]` holds the gaps behind that zeroth landing; `categories` the users' numbers."""

    categories: tuple[int, ...]
    gaps: tuple[tuple[int, ...], ...]
    leads: tuple[tuple[int, ...], ...]
    passengers: tuple[int, ...]
    counts: tuple[int, ...]
    objective: Objective

    @classmethod
    def of(cls, problem: Problem, planes: Sequence[int]) -> "Task":
        matrix = problem.matrix
        present = tuple(x for x in matrix.categories if planes[x - 1])
        leads = tuple(tuple(matrix.gap(i, j) for j in present) for i in range(matrix.size + 1))
        return cls(
            present,
            tuple(leads[x] for x in present),
            leads,
            tuple(problem.passengers[x - 1] for x in present),
            tuple(planes[x - 1] for x in present),
            problem.objective,
        )

    @property
    def size(self) -> int:
        return len(self.counts)

    @property
    def stages(self) -> int:
        return sum(self.counts)

    @property
    def states(self) -> int:
        """The report's C (section 4.2)."""
        return self.size * math.prod(count + 1 for count in self.counts)

    def weight(self, left: Sequence[int]) -> int:
        """The report's W (4.3)."""
        if self.objective is Objective.LLT:
            return 1
        return sum(count * each for count, each in zip(left, self.passengers, strict=True))

    @property
    def ceiling(self) -> int:
        """Above every cost, even with one landing too many: widest gaps, fullest planes last."""
        widest = max(1, *map(max, self.gaps + self.leads))
        position, load = 1, 0
        for each, count in sorted(zip(self.passengers, self.counts, strict=True)):
            load += each * (count * position + count * (count + 1) // 2)
            position += count
        return widest * (position if self.objective is Objective.LLT else load + 1)


def describe_size(task: Task) -> str:
    digits = str(task.states)
    states = (
        f"{task.states:,}" if len(digits) <= _MOST_DIGITS_TOLD else f"over 10^{len(digits) - 1}"
    )
    return f"{task.stages:,} aircraft in {task.size} categories make {states} states"
