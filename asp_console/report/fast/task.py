"""The input of the fast solvers: a problem reduced to the numbers that recursion (4.1) needs.

Categories without aircraft are left out, and the others are indexed from 0.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import mul
from typing import NamedTuple

from ...common.errors import TooLargeError
from ..problem import Objective, Problem

# A message gives a number of states with more digits than this as a power of ten.
_MAX_DIGITS_SHOWN = 12


@dataclass(frozen=True)
class Task:
    """The data of recursion (4.1), for the categories that have aircraft.

    Attributes:
        categories: For each index, the number by which users know the category.
        gaps: The separations t(i, j) in seconds, with both categories given by index.
        leads: For each possible zeroth landing, the separation from it to each index. The zeroth
            landing is given by its users' number, or 0 for none.
        passengers: The passengers on one aircraft, by index.
        counts: The aircraft that wait, by index.
        objective: What to minimise.
    """

    categories: tuple[int, ...]
    gaps: tuple[tuple[int, ...], ...]
    leads: tuple[tuple[int, ...], ...]
    passengers: tuple[int, ...]
    counts: tuple[int, ...]
    objective: Objective

    @classmethod
    def of(cls, problem: Problem, planes: Sequence[int]) -> "Task":
        """Return the task of landing `planes`, with the other data of the problem."""
        matrix = problem.matrix
        present = tuple(x for x in matrix.categories if planes[x - 1])
        leads = tuple(tuple(matrix.gap(i, j) for j in present) for i in range(matrix.size + 1))
        return cls(
            categories=present,
            gaps=tuple(leads[x] for x in present),
            leads=leads,
            passengers=tuple(problem.passengers[x - 1] for x in present),
            counts=tuple(planes[x - 1] for x in present),
            objective=problem.objective,
        )

    @property
    def size(self) -> int:
        """The number of categories, the report's N."""
        return len(self.counts)

    @property
    def stages(self) -> int:
        """The number of stages, which is the number of aircraft."""
        return sum(self.counts)

    @property
    def states(self) -> int:
        """The number of states in the whole table, the report's C (section 4.2)."""
        return self.size * math.prod(count + 1 for count in self.counts)

    def weight(self, left: Sequence[int]) -> int:
        """Return the cost of one second while the aircraft `left` wait: W of equation (4.3)."""
        return 1 if self.objective is Objective.LLT else sum(map(mul, left, self.passengers))

    @property
    def ceiling(self) -> int:
        """A number above the cost of every landing order, which the solvers use as infinity.

        The estimate takes the largest separation for every landing, lands the fullest aircraft
        last, and allows for one extra landing at the start.
        """
        largest_gap = max(1, *map(max, self.gaps + self.leads))
        position = 1
        weighted_positions = 0
        for passengers, count in sorted(zip(self.passengers, self.counts, strict=True)):
            # This category takes the positions from position + 1 to position + count.
            weighted_positions += passengers * (count * position + count * (count + 1) // 2)
            position += count
        if self.objective is Objective.LLT:
            return largest_gap * position
        return largest_gap * (weighted_positions + 1)

    def too_many_to(self, purpose: str, remedy: str) -> TooLargeError:
        """Return the error that says "... states, too many to `purpose`. Use `remedy`."."""
        power = len(str(self.states)) - 1
        states = f"{self.states:,}" if power < _MAX_DIGITS_SHOWN else f"over 10^{power}"
        return TooLargeError(
            f"{self.stages:,} aircraft in {self.size} categories make {states} states, "
            f"too many to {purpose}. Use {remedy}."
        )


class Band(NamedTuple):
    """The position shift constraint of Chapter 5, which leaves a band of states around the queue.

    Attributes:
        positions: For each index of the task, the queue positions of its aircraft, from 1.
        mps: The maximum position shift.
    """

    positions: Sequence[Sequence[int]]
    mps: int

    @classmethod
    def of(cls, problem: Problem) -> "Band | None":
        """Return the problem's constraint, or None if MPS allows every landing order."""
        if problem.queue is None or problem.mps is None or problem.mps >= len(problem.queue) - 1:
            return None
        return cls.around(enumerate(problem.queue, 1), problem.mps)

    @classmethod
    def around(cls, queue: Iterable[tuple[int, int]], mps: int) -> "Band":
        """Return the constraint for a queue that is given as (position, category) pairs."""
        positions: dict[int, list[int]] = {}
        for position, category in sorted(queue):
            positions.setdefault(category, []).append(position)
        return cls([positions[category] for category in sorted(positions)], mps)
