"""The *trace* of a plan: the table of the report's Appendix E, with a row for each stage.

A *stage* is one landing, and is numbered by the aircraft that wait before it. With grouping, a
stage lands a whole group (Appendix D). The listings print the trace, and `--trace` exports it.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, starmap
from typing import Any, NamedTuple

from ..common.units import Exact, plain_number
from .problem import Groups, Objective, Problem, count_planes

# With grouping, the last stage leads to END: the last landing of the last group.
END = 0
# The measures of a stage, by their names in exported data. The listings print them in capitals.
MEASURES = ("pass", "time", "subt1", "cost", "subt2", "rest")
TRACE_COLUMNS = ("runway", "stage", "from", "to", "left", *MEASURES)


class Stage(NamedTuple):
    """One row of a trace. Each attribute's description begins with its printed name.

    Attributes:
        number: STAGE, the aircraft that wait for this runway before the landing.
        leader: FROM, the category that landed before, or 0 for none.
        follower: TO, the category that lands, or `END`.
        left: LEFT, the aircraft of each category that wait after the landing.
        passengers: PASS, the passengers who wait before the landing.
        gap: TIME, the seconds since the landing before.
        elapsed: SUBT1, the running total of TIME.
        cost: COST, which is PASS times TIME.
        delay: SUBT2, the running total of COST.
        rest: REST, the part of the objective value that is still to come after the landing.
    """

    number: int
    leader: int
    follower: int
    left: tuple[int, ...]
    passengers: int
    gap: Exact
    elapsed: Exact
    cost: Exact
    delay: Exact
    rest: Exact

    @property
    def measures(self) -> tuple[Exact, ...]:
        """The values of `MEASURES`, in that order."""
        return self.passengers, self.gap, self.elapsed, self.cost, self.delay, self.rest

    def record(self, runway: int) -> dict[str, Any]:
        """Return the stage as a row of data, whose keys are `TRACE_COLUMNS`."""
        place = runway, self.number, self.leader, self.follower, list(self.left)
        return dict(zip(TRACE_COLUMNS, (*place, *map(plain_number, self.measures)), strict=True))


def runway_stages(
    problem: Problem, start: int, sequence: Sequence[int], times: Sequence[int], value: int
) -> Iterator[Stage]:
    """Yield the stages of one runway, whose landings have the objective value `value`."""
    followers, gaps, loads = _steps(problem, sequence, times)
    left = list(count_planes(problem.matrix, followers))
    passengers = sum(count * load for count, load in zip(left, loads, strict=True))
    elapsed: Exact = 0
    delay: Exact = 0
    for (leader, follower), gap in zip(pairwise([start, *followers]), gaps, strict=True):
        number = sum(left)
        if follower != END:
            left[follower - 1] -= 1
        cost = passengers * gap
        elapsed += gap
        delay += cost
        rest = value - (elapsed if problem.objective is Objective.LLT else delay)
        yield Stage(
            number, leader, follower, tuple(left), passengers, gap, elapsed, cost, delay, rest
        )
        if follower != END:
            passengers -= loads[follower - 1]


def _steps(
    problem: Problem, sequence: Sequence[int], times: Sequence[int]
) -> tuple[Sequence[int], Sequence[Exact], Sequence[int]]:
    """Return each stage's category, each stage's seconds, and a stage's passengers by category."""
    if not (problem.grouped and sequence):
        gaps = [after - before for before, after in pairwise([0, *times])]
        return sequence, gaps, problem.passengers
    # Appendix D: each group lands as one aircraft, and a last stage leads to END.
    groups = Groups(problem)
    order = list(dict.fromkeys(sequence))
    between = starmap(groups.gap, pairwise(order))
    group_gaps = [groups.from_start(order[0]), *between, groups.to_end[order[-1]]]
    return [*order, END], group_gaps, groups.passengers
