"""Finds the landing times for given orders, one on each runway.

Each aircraft lands as early as its runway allows, unless that breaks the maximum position shift
(MPS). Positions count in order of time over all runways, so an aircraft can keep MPS by waiting for
one on another runway. An *interleaving* merges the runways' orders into one landing order. The
best interleaving within MPS is found by dynamic programming over the aircraft landed per runway.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from operator import le
from typing import NamedTuple

from ...common.errors import TooLargeError
from ..plan import Plan, checked_plan, largest_shift, plan_landings, plan_sequences, queue_positions
from ..problem import Objective, Problem

# The categories in landing order, for each runway.
Orders = Sequence[tuple[int, ...]]
# The most comparisons of partial interleavings, which take a few seconds.
_MAX_WORK = 1_000_000


def plan_orders(problem: Problem, orders: Orders) -> Plan:
    """Return the best plan with these orders that keeps MPS, or else the earliest plan.

    Raises:
        TooLargeError: If there are too many interleavings to compare.
    """
    earliest = plan_sequences(problem, *orders)
    if problem.queue is None or len(orders) == 1:
        return earliest
    earliest = _with_ties_in_queue_order(earliest)
    if problem.mps is None or largest_shift(earliest) <= problem.mps:
        return earliest
    return _best_interleaving(problem, orders, problem.mps) or earliest


def _with_ties_in_queue_order(plan: Plan) -> Plan:
    """Return the plan with simultaneous landings in the order of the queue."""
    positions = queue_positions(plan.problem.queue or ())
    # For each runway, the time and the category of the landings that are not yet in the order.
    waiting = [deque(zip(runway.times, runway.sequence, strict=True)) for runway in plan.runways]
    landings = []
    while any(waiting):
        heads = ((number, *lane[0]) for number, lane in enumerate(waiting) if lane)
        _, _, number = min((time, positions[x][0], number) for number, time, x in heads)
        time, category = waiting[number].popleft()
        positions[category].popleft()
        landings.append((time, number, category))
    return plan_landings(plan.problem, landings)


class _State(NamedTuple):
    """How many aircraft have landed on each runway, and how many of each category."""

    by_runway: tuple[int, ...]
    by_category: tuple[int, ...]


class _Partial(NamedTuple):
    """The beginning of an interleaving.

    Attributes:
        times: The time of each runway's latest landing.
        delay: The passenger delay so far.
        runway: The runway of the latest landing.
        before: The interleaving without that landing, or None if no aircraft has landed.
    """

    times: tuple[int, ...]
    delay: int = 0
    runway: int = 0
    before: "_Partial | None" = None

    def dominates(self, other: "_Partial") -> bool:
        """Return whether this one is at least as good as another with the same state."""
        return self.delay <= other.delay and all(map(le, self.times, other.times))


def _best_interleaving(problem: Problem, orders: Orders, mps: int) -> Plan | None:
    """Return the best plan with these orders that keeps MPS, or None if there is none."""
    queue = problem.queue or ()
    positions = {category: list(places) for category, places in queue_positions(queue).items()}
    nothing_landed = (0,) * len(orders)
    stage = {_State(nothing_landed, (0,) * problem.matrix.size): [_Partial(nothing_landed)]}
    work = 0
    for position in range(len(queue)):
        next_stage: dict[_State, list[_Partial]] = {}
        for state, partials in stage.items():
            for runway, category, gap in _next_landings(problem, orders, state):
                if abs(positions[category][state.by_category[category - 1]] - position) > mps:
                    continue
                next_state = _State(
                    _replaced(state.by_runway, runway, state.by_runway[runway] + 1),
                    _replaced(state.by_category, category - 1, state.by_category[category - 1] + 1),
                )
                kept = next_stage.setdefault(next_state, [])
                for partial in partials:
                    time = max(*partial.times, partial.times[runway] + gap)
                    delay = partial.delay + time * problem.passengers[category - 1]
                    times = _replaced(partial.times, runway, time)
                    _keep_undominated(kept, _Partial(times, delay, runway, partial))
                    work += len(kept)
                if work > _MAX_WORK:
                    raise TooLargeError(
                        f"These orders break MPS {mps} unless aircraft wait for each other, and "
                        "are too long to find the best waits. Use fewer aircraft, or no MPS."
                    )
        stage = next_stage
    complete = [partial for partials in stage.values() for partial in partials]
    if not complete:
        return None
    if problem.objective is Objective.LLT:
        best = min(complete, key=lambda partial: (max(partial.times), partial.delay))
    else:
        best = min(complete, key=lambda partial: (partial.delay, max(partial.times)))
    return checked_plan(problem, plan_landings(problem, _landings(best, orders)))


def _next_landings(
    problem: Problem, orders: Orders, state: _State
) -> Iterator[tuple[int, int, int]]:
    """Yield each runway that has an aircraft left, its category, and the separation it needs."""
    for runway, (order, landed) in enumerate(zip(orders, state.by_runway, strict=True)):
        if landed < len(order):
            leader = order[landed - 1] if landed else problem.starts[runway]
            yield runway, order[landed], problem.matrix.gap(leader, order[landed])


def _replaced(numbers: tuple[int, ...], index: int, number: int) -> tuple[int, ...]:
    return (*numbers[:index], number, *numbers[index + 1 :])


def _keep_undominated(kept: list[_Partial], new: _Partial) -> None:
    """Add an interleaving to the list unless it is dominated, and drop those it dominates."""
    if not any(old.dominates(new) for old in kept):
        kept[:] = [*(old for old in kept if not new.dominates(old)), new]


def _landings(partial: _Partial, orders: Orders) -> list[tuple[int, int, int]]:
    """Return a complete interleaving's landings, each as (time, runway, category)."""
    unlisted = list(map(list, orders))
    landings = []
    while partial.before:
        runway = partial.runway
        landings.append((partial.times[runway], runway, unlisted[runway].pop()))
        partial = partial.before
    return landings[::-1]
