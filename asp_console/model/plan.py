"""What every solver of the report's problem returns, and the measures derived from it."""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from .problem import Objective, Problem

if TYPE_CHECKING:
    from .findings import Slot


@dataclass(frozen=True)
class Runway:
    """The landings on one runway: a category and a time for each aircraft."""

    start: int
    sequence: tuple[int, ...]
    times: tuple[int, ...]
    tpd: int

    @property
    def llt(self) -> int:
        return self.times[-1] if self.times else 0


@dataclass(frozen=True)
class Plan:
    """`value` is the measure that the problem's objective names."""

    problem: Problem = field(repr=False)
    runways: tuple[Runway, ...]
    # (time, runway from 0, category), in the one list of all landings.
    landings: tuple[tuple[int, int, int], ...] = field(repr=False)

    @property
    def order(self) -> tuple[int, ...]:
        return tuple(category for _, _, category in self.landings)

    @property
    def llt(self) -> int:
        return max(runway.llt for runway in self.runways)

    @property
    def tpd(self) -> int:
        return sum(runway.tpd for runway in self.runways)

    @property
    def value(self) -> int:
        return self.llt if self.problem.objective is Objective.LLT else self.tpd

    @property
    def shifts(self) -> tuple[int, ...]:
        """Queue position less landing position, in landing order; empty without a queue."""
        if self.problem.queue is None:
            return ()
        waiting: defaultdict[int, deque[int]] = defaultdict(deque)
        for position, category in enumerate(self.problem.queue):
            waiting[category].append(position)
        return tuple(waiting[x].popleft() - position for position, x in enumerate(self.order))


def plan_landings(problem: Problem, landings: Sequence[tuple[int, int, int]]) -> Plan:
    runways = []
    for number, start in enumerate(problem.starts):
        times = tuple(time for time, runway, _ in landings if runway == number)
        sequence = tuple(x for _, runway, x in landings if runway == number)
        tpd = sum(problem.passengers[x - 1] * t for x, t in zip(sequence, times, strict=True))
        runways.append(Runway(start, sequence, times, tpd))
    return Plan(problem, tuple(runways), tuple(landings))


def plan_sequences(problem: Problem, *sequences: Sequence[int]) -> Plan:
    """The plan that lands one sequence per runway, each aircraft as early as it can."""
    landings = []
    for runway, (start, sequence) in enumerate(zip(problem.starts, sequences, strict=True)):
        times = accumulate(problem.matrix.gap(*pair) for pair in pairwise([start, *sequence]))
        landings += [(time, runway, x) for time, x in zip(times, sequence, strict=True)]
    return plan_landings(problem, sorted(landings, key=lambda landing: landing[0]))


def plan_slots(problem: Problem, slots: Sequence["Slot"]) -> Plan:
    queue = problem.queue or ()
    return plan_landings(problem, [(time, r - 1, queue[place]) for place, r, time in slots])


def plan_queue(problem: Problem) -> Plan:
    # Most runs have no queue, and start sooner without the model of flights.
    from .first_come import first_come
    from .traffic import Traffic

    return plan_slots(problem, first_come(Traffic.of(problem)))


def percent_gain(before: int | Fraction, after: int | Fraction) -> int:
    """Truncated towards zero, as the 1978 program did."""
    size = 100 * abs(Fraction(before - after)) // before if before else 0
    return size if after <= before else -size
