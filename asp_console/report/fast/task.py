"""The data of recursion (4.1) as the solvers want it: from 0, without empty categories."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import mul
from typing import NamedTuple

from ...common.errors import TooLargeError
from ..problem import Objective, Problem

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
        return 1 if self.objective is Objective.LLT else sum(map(mul, left, self.passengers))

    @property
    def ceiling(self) -> int:
        """Above every cost, even with one landing too many: widest gaps, fullest planes last."""
        widest = max(1, *map(max, self.gaps + self.leads))
        position, load = 1, 0
        for each, count in sorted(zip(self.passengers, self.counts, strict=True)):
            load += each * (count * position + count * (count + 1) // 2)
            position += count
        return widest * (position if self.objective is Objective.LLT else load + 1)

    def too_many_to(self, purpose: str, remedy: str) -> TooLargeError:
        power = len(str(self.states)) - 1
        states = f"{self.states:,}" if power < _MOST_DIGITS_TOLD else f"over 10^{power}"
        return TooLargeError(
            f"{self.stages:,} aircraft in {self.size} categories make {states} states, "
            f"too many to {purpose}. Use {remedy}."
        )


class Band(NamedTuple):
    """Chapter 5's constraint: each category's queue positions (from 1), and the MPS."""

    positions: Sequence[Sequence[int]]
    mps: int

    @classmethod
    def of(cls, problem: Problem) -> "Band | None":
        """None where MPS rules nothing out."""
        if problem.queue is None or problem.mps is None or problem.mps >= len(problem.queue) - 1:
            return None
        return cls.around(enumerate(problem.queue, 1), problem.mps)

    @classmethod
    def around(cls, queue: Iterable[tuple[int, int]], mps: int) -> "Band":
        """From (position, category) pairs."""
        positions: dict[int, list[int]] = {}
        for position, category in sorted(queue):
            positions.setdefault(category, []).append(position)
        return cls([positions[category] for category in sorted(positions)], mps)
