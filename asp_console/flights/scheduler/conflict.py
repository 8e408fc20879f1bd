"""A deletion filter, which narrows "no schedule exists" down to a few flights and rules.

The filter removes flights, then deadlines, then rules, and keeps each removal after which the
search still proves the list infeasible. What remains is a conflict. Every removal relaxes the
problem, so a conflict among the remaining flights is also a conflict of the whole list.
"""

from collections.abc import Iterator
from dataclasses import replace

from ..model.rules import RULES, obstacles_of
from ..model.traffic import Goal, SearchResult, Traffic
from .beam_search import WorkReporter
from .decomposition import root_subproblem
from .scaling import stranded


def conflicts(traffic: Traffic, report_work: WorkReporter) -> Iterator[SearchResult]:
    """Yield ever smaller conflicts of a list that is known to be infeasible.

    Each is valid, so the caller may stop at any time and use the last.
    """
    # Costs do not affect feasibility, and without them far more labels are dominated.
    traffic = replace(traffic, objective=Goal.LLT)
    # The conflict so far: the places from `first` to `end - 1`, and those that keep a deadline.
    first, end = 0, len(traffic.queue)
    deadlines = [place for place, flight in enumerate(traffic.queue) if flight.latest is not None]

    def part(first: int, end: int, deadlines: list[int]) -> Traffic:
        kept = set(deadlines)
        queue = tuple(
            flight if place in kept else flight._replace(latest=None)
            for place, flight in enumerate(traffic.queue[first:end], first)
        )
        return replace(traffic, queue=queue)

    def is_infeasible(relaxed: Traffic) -> bool:
        # The maximum delay is already part of the deadlines, and must not restore removed ones.
        problem, _ = root_subproblem(replace(relaxed, max_delay=None))
        problem.solve(report_work, enough=problem.instance.horizon)
        return problem.is_infeasible

    def conflict_of(remaining: Traffic) -> SearchResult:
        unfitted = {*deadlines, *(first + place for place in stranded(remaining))}
        return SearchResult((), None, tuple(sorted(unfitted)), obstacles_of(remaining))

    yield conflict_of(traffic)

    # A flight whose runways close before it can land is a conflict by itself.
    shut_out = [] if traffic.positions else stranded(traffic, from_the_start=True)
    if shut_out:
        first, end = shut_out[0], shut_out[0] + 1
        deadlines = []
        yield conflict_of(part(first, end, deadlines))

    # Remove flights from the end of the queue, and then from its start. This is no relaxation if
    # flights have position limits of their own. Nor is it if only neighbours are separated, for a
    # removed flight might have shortened a separation.
    steps = [] if traffic.positions or traffic.neighbours_only else _step_sizes(end - first)
    for step in steps:
        if end - step > first and is_infeasible(part(first, end - step, deadlines)):
            end -= step
            deadlines = [place for place in deadlines if place < end]
            yield conflict_of(part(first, end, deadlines))
    for step in steps:
        if first + step < end and is_infeasible(part(first + step, end, deadlines)):
            first += step
            deadlines = [place for place in deadlines if place >= first]
            yield conflict_of(part(first, end, deadlines))

    # Remove deadlines, in ever smaller batches.
    for step in _step_sizes(len(deadlines)):
        for index in reversed(range(0, len(deadlines), step)):
            fewer = deadlines[:index] + deadlines[index + step :]
            if (fewer or stranded(traffic)) and is_infeasible(part(first, end, fewer)):
                deadlines = fewer
                yield conflict_of(part(first, end, deadlines))

    # Remove rules, one at a time.
    remaining = part(first, end, deadlines)
    for name in obstacles_of(remaining):
        relaxed = RULES[name].relaxed(remaining)
        if relaxed and is_infeasible(relaxed):
            remaining = relaxed
            yield conflict_of(remaining)


def _step_sizes(count: int) -> list[int]:
    """Return the powers of two up to `count`, the largest first."""
    return [2**power for power in reversed(range(count.bit_length()))]
