"""The result of the report's problem: a plan of landings, its measures, and a check of its rules.

The measures are the last landing time (LLT, the makespan) and the total passenger delay (TPD),
which is the sum of every passenger's landing time. Times are in seconds from the zeroth landing,
the aircraft that lands at time 0 just before the plan begins.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, groupby, pairwise, repeat
from operator import itemgetter, mul
from typing import Any

from ..common.errors import failed_check_error
from ..common.views.blocks import records_sheet
from ..common.views.export import html_page
from .problem import Objective, Problem
from .trace import TRACE_COLUMNS, Stage, runway_stages


@dataclass(frozen=True)
class Runway:
    """The landings on one runway.

    Attributes:
        start: The category of the zeroth landing, or 0 for none.
        sequence: The category of each aircraft, in landing order. Categories count from 1.
        times: The landing time of each aircraft, in seconds.
        tpd: The total passenger delay on this runway, in passenger-seconds.
    """

    start: int
    sequence: tuple[int, ...]
    times: tuple[int, ...]
    tpd: int

    @property
    def llt(self) -> int:
        """The last landing time on this runway in seconds, or 0 if no aircraft lands."""
        return self.times[-1] if self.times else 0


@dataclass(frozen=True)
class Plan:
    """A runway and a landing time for every aircraft of a problem.

    Attributes:
        problem: The problem that the plan is for.
        runways: The landings of each runway.
        landings: The landings of all runways in order of time, each as (time, runway, category).
            Runways count from 0 here, and categories from 1.
    """

    problem: Problem = field(repr=False)
    runways: tuple[Runway, ...]
    landings: tuple[tuple[int, int, int], ...] = field(repr=False)

    @property
    def order(self) -> tuple[int, ...]:
        """The category of each aircraft in landing order, over all runways."""
        return tuple(category for _, _, category in self.landings)

    @property
    def llt(self) -> int:
        """The last landing time over all runways, in seconds."""
        return max(runway.llt for runway in self.runways)

    @property
    def tpd(self) -> int:
        """The total passenger delay over all runways, in passenger-seconds."""
        return sum(runway.tpd for runway in self.runways)

    @property
    def value(self) -> int:
        """The objective value: `llt` or `tpd`, whichever the problem minimises."""
        return self.llt if self.problem.objective is Objective.LLT else self.tpd

    @property
    def shifts(self) -> tuple[int, ...]:
        """Each aircraft's queue position minus its landing position, in landing order.

        The tuple is empty if the problem has no queue.
        """
        if self.problem.queue is None:
            return ()
        positions = queue_positions(self.problem.queue)
        return tuple(
            positions[category].popleft() - position for position, category in enumerate(self.order)
        )

    @property
    def trace(self) -> list[dict[str, Any]]:
        """The table of the report's Appendix E, with a dict for each landing, runway by runway.

        `pandas.DataFrame(plan.trace)` takes the list. The keys are:

        - `runway`, from 1, and `stage`, the aircraft that wait for it before the landing;
        - `from` and `to`, the categories of the landing before (0 for none) and of this landing;
        - `left`, the aircraft of each category that wait afterwards;
        - `pass`, the passengers who wait before the landing;
        - `time`, the seconds since the landing before, and `subt1`, its running total;
        - `cost`, which is `pass` times `time`, and `subt2`, its running total;
        - `rest`, the runway's objective value that is still to come after the landing.

        With grouping a row lands a whole group, and a last row, whose `to` is 0, leads from the
        middle of the last group to its end.
        """
        return [
            stage.record(number)
            for number, runway in enumerate(self.runways, 1)
            for stage in stages_of(self.problem, runway)
        ]

    def _repr_html_(self) -> str:
        """Return the measures and the trace, for a notebook to show."""
        measures = f"Last landing {self.llt} s. Delay {self.tpd} passenger-seconds."
        table = records_sheet(self.trace, TRACE_COLUMNS)
        return html_page([measures], [table], all_rows="The attribute trace has all.")


def runway_value(problem: Problem, runway: Runway) -> int:
    """Return the objective value of one runway's landings."""
    return runway.llt if problem.objective is Objective.LLT else runway.tpd


def stages_of(problem: Problem, runway: Runway) -> list[Stage]:
    """Return the trace of one runway."""
    value = runway_value(problem, runway)
    return list(runway_stages(problem, runway.start, runway.sequence, runway.times, value))


def queue_positions(queue: Sequence[int]) -> defaultdict[int, deque[int]]:
    """Return, for each category, its aircraft's positions in the queue, counted from 0."""
    positions: defaultdict[int, deque[int]] = defaultdict(deque)
    for position, category in enumerate(queue):
        positions[category].append(position)
    return positions


def largest_shift(plan: Plan) -> int:
    """Return the most places that any aircraft moves from its place in the queue."""
    return max(map(abs, plan.shifts), default=0)


def _runway(problem: Problem, start: int, sequence: Sequence[int], times: Iterable[int]) -> Runway:
    """Return a runway with these landings, and compute its passenger delay."""
    times = tuple(times)
    tpd = sum(map(mul, problem.passengers_landing(sequence), times))
    return Runway(start, tuple(sequence), times, tpd)


def plan_landings(problem: Problem, landings: Sequence[tuple[int, int, int]]) -> Plan:
    """Return the plan with these landings, given as (time, runway, category) in order of time."""
    runways = []
    for number, start in enumerate(problem.starts):
        sequence = [category for _, runway, category in landings if runway == number]
        times = [time for time, runway, _ in landings if runway == number]
        runways.append(_runway(problem, start, sequence, times))
    return Plan(problem, tuple(runways), tuple(landings))


def plan_sequences(problem: Problem, *sequences: Sequence[int]) -> Plan:
    """Return the plan that lands one sequence on each runway, every aircraft as early as it can."""
    matrix = problem.matrix
    gaps = [[matrix.gap(i, j) for j in matrix.categories] for i in range(matrix.size + 1)]
    runways = []
    landings: list[tuple[int, int, int]] = []
    for number, (start, sequence) in enumerate(zip(problem.starts, sequences, strict=True)):
        times = accumulate([gaps[i][j - 1] for i, j in pairwise([start, *sequence])])
        runway = _runway(problem, start, sequence, times)
        runways.append(runway)
        landings += zip(runway.times, repeat(number), sequence)
    if len(runways) > 1:
        landings.sort(key=itemgetter(0))
    return Plan(problem, tuple(runways), tuple(landings))


def plan_queue(problem: Problem) -> Plan:
    """Return the first come, first served (FCFS) plan, which lands the queue in its own order.

    Each aircraft takes the runway where it can land soonest. In a tie it takes the lowest number.
    """
    # The time and the category of each runway's latest landing.
    last_landings = [(0, start) for start in problem.starts]
    landings = []
    time = 0
    for category in problem.queue or ():
        time, runway = min(
            (max(time, leader_time + problem.matrix.gap(leader, category)), number)
            for number, (leader_time, leader) in enumerate(last_landings)
        )
        last_landings[runway] = time, category
        landings.append((time, runway, category))
    return plan_landings(problem, landings)


def checked_plan(problem: Problem, plan: Plan) -> Plan:
    """Return the plan after checking it against every rule of the problem.

    Raises:
        BrokenRuleError: If the plan breaks a rule, or its measures are wrong.
    """
    fault = next(_faults(problem, plan), None)
    if fault:
        raise failed_check_error("plan", fault)
    return plan


def _faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """Yield a description of each rule that the plan breaks.

    The check works from the landings alone. It shares no code with the solvers or with the
    functions above, so that a mistake in those cannot hide itself.
    """
    order = [category for _, _, category in plan.landings]
    waiting = [category for category, count in enumerate(problem.planes, 1) for _ in range(count)]
    if sorted(order) != waiting:
        yield "it does not land exactly the aircraft that wait"

    # For each category, the passengers of its aircraft in turn.
    loads: list[Iterator[int]]
    if problem.loads:
        loads = [iter(group) for group in problem.loads]
    else:
        loads = [repeat(passengers) for passengers in problem.passengers]
    gaps_behind = [(0,) * problem.matrix.size, *problem.matrix.rows]
    # For each runway, the separations behind its latest landing, and that landing's time.
    gaps = [gaps_behind[start] for start in problem.starts]
    last_times = [0] * len(problem.starts)
    runway_count = len(problem.starts)
    previous_time = 0
    delay = 0
    for position, (time, runway, category) in enumerate(plan.landings, 1):
        if runway < 0 or runway >= runway_count:
            yield f"landing {position} is on no runway"
        if time < previous_time or time < last_times[runway] + gaps[runway][category - 1]:
            yield f"landing {position} is too soon after the one before"
        gaps[runway] = gaps_behind[category]
        last_times[runway] = time
        previous_time = time
        delay += time * next(loads[category - 1])

    if problem.queue is not None and problem.mps is not None:
        # Aircraft of one category keep their order, so a stable sort by category pairs each
        # aircraft's queue position with its landing position.
        queue_positions = sorted(range(len(order)), key=problem.queue.__getitem__)
        landing_positions = sorted(range(len(order)), key=order.__getitem__)
        pairs = zip(queue_positions, landing_positions, strict=True)
        widest = max((abs(queued - landed) for queued, landed in pairs), default=0)
        if widest > problem.mps:
            yield f"it shifts an aircraft by {widest}, where MPS is {problem.mps}"
    if problem.grouped and len(list(groupby(order))) > len(set(order)):
        yield "it splits a group"
    if (plan.llt, plan.tpd) != (max(last_times), delay):
        yield "its last landing time or its delay is not that of its landings"
