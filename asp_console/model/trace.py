"""A runway's landings stage by stage: the rows of Tables E.1-E.4."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from .exact import Exact
from .plan import Runway
from .problem import Objective, Problem, count_planes

END = 0


class Stage(NamedTuple):
    """`rest` is the objective's cost still to come after this landing."""

    number: int
    leader: int
    follower: int
    left: tuple[int, ...]
    waiting: int
    time: Exact
    elapsed: Exact
    cost: Exact
    delay: Exact
    rest: Exact


class Trace(NamedTuple):
    start: int
    planes: tuple[int, ...]
    objective: Objective
    value: int
    stages: list[Stage]


def trace_aircraft(problem: Problem, runway: Runway) -> Trace:
    gaps = [after - before for before, after in pairwise([0, *runway.times])]
    return _trace(problem, runway, runway.sequence, gaps, problem.passengers)


def trace_groups(problem: Problem, runway: Runway) -> Trace:
    """Appendix D: each group lands as one aircraft, at the middle of its landings."""
    spans: dict[int, list[int]] = {}
    for category, time in zip(runway.sequence, runway.times, strict=True):
        spans.setdefault(category, []).append(time)
    middles = [Fraction(times[0] + times[-1], 2) for times in spans.values()]
    moments = [Fraction(0), *middles, Fraction(runway.llt)]
    gaps = [after - before for before, after in pairwise(moments)]
    loads = [n * each for n, each in zip(problem.planes, problem.passengers, strict=True)]
    return _trace(problem, runway, [*spans, END] if spans else [], gaps, loads)


def _trace(
    problem: Problem,
    runway: Runway,
    followers: Sequence[int],
    gaps: Sequence[Exact],
    loads: Sequence[int],
) -> Trace:
    by_time = problem.objective is Objective.LLT
    value = runway.llt if by_time else runway.tpd
    planes = count_planes(problem.matrix, followers)
    left, leader = list(planes), runway.start
    waiting = sum(count * load for count, load in zip(planes, loads, strict=True))
    elapsed: Exact = 0
    delay: Exact = 0
    stages = []
    for follower, gap in zip(followers, gaps, strict=False):
        number, cost = sum(left), waiting * gap
        elapsed, delay = elapsed + gap, delay + cost
        if follower != END:
            left[follower - 1] -= 1
        rest = value - (elapsed if by_time else delay)
        stages.append(
            Stage(number, leader, follower, tuple(left), waiting, gap, elapsed, cost, delay, rest)
        )
        leader, waiting = follower, waiting - loads[follower - 1]
    return Trace(runway.start, planes, problem.objective, value, stages)
