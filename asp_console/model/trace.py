"""A runway's landings stage by stage: the rows of Tables E.1-E.4."""

from itertools import pairwise, starmap
from typing import NamedTuple

from .equivalence import Groups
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


def trace_of(problem: Problem, runway: Runway) -> Trace:
    followers, loads = list(runway.sequence), list(problem.passengers)
    gaps: list[Exact] = [after - before for before, after in pairwise([0, *runway.times])]
    if problem.grouped and followers:
        # Appendix D: each group lands as one aircraft, and a last stage leads to END.
        groups, order = Groups(problem), list(dict.fromkeys(followers))
        between = starmap(groups.gap, pairwise(order))
        gaps = [groups.first_gap(runway.start, order[0]), *between, groups.gap_to_end(order[-1])]
        followers, loads = [*order, END], groups.passengers
    by_time = problem.objective is Objective.LLT
    value = runway.llt if by_time else runway.tpd
    planes = count_planes(problem.matrix, followers)
    left, leader = list(planes), runway.start
    waiting = sum(count * load for count, load in zip(planes, loads, strict=True))
    elapsed: Exact = 0
    delay: Exact = 0
    stages = []
    for follower, gap in zip(followers, gaps, strict=True):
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
