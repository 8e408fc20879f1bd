"""What every solver of the report's problem returns, its measures, and its check."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, groupby, pairwise, repeat
from operator import itemgetter, mul

from ..common.errors import withheld
from .problem import Objective, Problem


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


def _runway(problem: Problem, start: int, sequence: Sequence[int], times: Iterable[int]) -> Runway:
    times = tuple(times)
    tpd = sum(map(mul, problem.passengers_landing(sequence), times))
    return Runway(start, tuple(sequence), times, tpd)


def plan_landings(problem: Problem, landings: Sequence[tuple[int, int, int]]) -> Plan:
    runways = []
    for number, start in enumerate(problem.starts):
        own = [(time, x) for time, runway, x in landings if runway == number]
        runways.append(_runway(problem, start, [x for _, x in own], (time for time, _ in own)))
    return Plan(problem, tuple(runways), tuple(landings))


def plan_sequences(problem: Problem, *sequences: Sequence[int]) -> Plan:
    """The plan that lands one sequence per runway, each aircraft as early as it can."""
    matrix, runways = problem.matrix, []
    gaps = [[matrix.gap(i, j) for j in matrix.categories] for i in range(matrix.size + 1)]
    landings: list[tuple[int, int, int]] = []
    for number, (start, sequence) in enumerate(zip(problem.starts, sequences, strict=True)):
        times = accumulate([gaps[i][j - 1] for i, j in pairwise([start, *sequence])])
        runways.append(_runway(problem, start, sequence, times))
        landings += zip(runways[-1].times, repeat(number), sequence)
    if len(runways) > 1:
        landings.sort(key=itemgetter(0))
    return Plan(problem, tuple(runways), tuple(landings))


def plan_queue(problem: Problem) -> Plan:
    """First come, first served: each aircraft in turn takes the soonest runway, or the first."""
    # Per runway: the time and the category of its last landing.
    last_landings = [(0, start) for start in problem.starts]
    landings = []
    time = 0
    for category in problem.queue or ():
        time, runway = min(
            (max(time, landed + problem.matrix.gap(leader, category)), number)
            for number, (landed, leader) in enumerate(last_landings)
        )
        last_landings[runway] = time, category
        landings.append((time, runway, category))
    return plan_landings(problem, landings)


def checked_plan(problem: Problem, plan: Plan) -> Plan:
    """Raises BrokenRuleError unless the plan keeps every rule of the problem as it was stated."""
    if fault := next(_faults(problem, plan), None):
        raise withheld("plan", fault)
    return plan


def _faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """Works from the landings alone, and shares no code with what made or measured them."""
    order = [category for _, _, category in plan.landings]
    if sorted(order) != [x for x, count in enumerate(problem.planes, 1) for _ in range(count)]:
        yield "it does not land exactly the aircraft that wait"
    loads = [*map(iter, problem.loads)] if problem.loads else [*map(repeat, problem.passengers)]
    rows = [(0,) * problem.matrix.size, *problem.matrix.rows]
    # Per runway: the gaps behind its last landing, and that landing's time.
    gaps, free_since = [rows[start] for start in problem.starts], [0] * len(problem.starts)
    runways, latest, delay = len(gaps), 0, 0
    for position, (time, runway, category) in enumerate(plan.landings, 1):
        if runway < 0 or runway >= runways:
            yield f"landing {position} is on no runway"
        if time < latest or time < free_since[runway] + gaps[runway][category - 1]:
            yield f"landing {position} is too soon after the one before"
        gaps[runway], free_since[runway], latest = rows[category], time, time
        delay += time * next(loads[category - 1])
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
    if (plan.llt, plan.tpd) != (max(free_since), delay):
        yield "its last landing time or its delay is not that of its landings"


def widest_shift(plan: Plan) -> int:
    return max(map(abs, plan.shifts), default=0)
