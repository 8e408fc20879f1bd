"""What every solver of the report's problem returns, its measures, and its check."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from operator import mul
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
        tpd = sum(map(mul, problem.passengers_landing(sequence), times))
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


def checked_plan(problem: Problem, plan: Plan) -> Plan:
    """Raises BrokenRuleError unless the plan keeps every rule of the problem as it was stated."""
    if fault := next(_faults(problem, plan), None):
        from .schedule import withheld

        raise withheld("plan", fault)
    return plan


def _faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """Works from the landings alone, and shares no code with what made or measured them."""
    order = [category for _, _, category in plan.landings]
    if Counter(order) != Counter(dict(enumerate(problem.planes, 1))):
        yield "it does not land exactly the aircraft that wait"
    leaders, free_since = list(problem.starts), [0] * len(problem.starts)
    rows, runways, latest = problem.matrix.rows, range(len(leaders)), 0
    for position, (time, runway, category) in enumerate(plan.landings, 1):
        if runway not in runways:
            yield f"landing {position} is on no runway"
        gap = rows[leaders[runway] - 1][category - 1] if leaders[runway] else 0
        if time < latest or time < free_since[runway] + gap:
            yield f"landing {position} is too soon after the one before"
        leaders[runway], free_since[runway], latest = category, time, time
    if problem.queue is not None and problem.mps is not None:
        # The n-th aircraft of a category in the queue is the n-th of it to land.
        queued, landed = (
            sorted(range(len(order)), key=each.__getitem__) for each in (problem.queue, order)
        )
        widest = max((abs(a - b) for a, b in zip(queued, landed, strict=True)), default=0)
        if widest > problem.mps:
            yield f"it shifts an aircraft by {widest}, where MPS is {problem.mps}"
    if problem.grouped and len(list(groupby(order))) > len(set(order)):
        yield "it splits a group"
    delay = sum(map(mul, problem.passengers_landing(order), (time for time, _, _ in plan.landings)))
    if (plan.llt, plan.tpd) != (max(free_since), delay):
        yield "its last landing time or its delay is not that of its landings"


def percent_gain(before: int | Fraction, after: int | Fraction) -> int:
    """Truncated towards zero, as the 1978 program did."""
    size = 100 * abs(Fraction(before - after)) // before if before else 0
    return size if after <= before else -size
