"""A greedy dispatch rule, which builds the first incumbent in about linear time.

The rule always lands the flight with the highest late cost per unit of runway time. This is the
weighted shortest processing time rule (Smith's rule), with penalties for leaving a runway idle and
for changing category. It is a heuristic: no proof depends on it, and its schedule counts only if it
is feasible.
"""

from bisect import insort
from collections.abc import Callable
from heapq import heappop, heappush
from operator import attrgetter

import numpy as np

from .instance import Instance, RunwayState, ScaledAssignment, ScaledSchedule
from .tuning import GreedyWeights

# The landings between two chances to stop. A shorter list always gets its greedy schedule.
_LANDINGS_PER_CHECK = 1_200


class _Queue:
    """The flights of one line or kind that have not landed yet.

    Attributes:
        category: The category of all its flights.
        waiting: A heap of (rank, place, late cost), with the next flight to land on top. It holds
            the flights that are due or, if none is, the first to become due.
        waiting_cost: The sum of the late costs in `waiting`.
        next_place: The place of the flight that was on top after the queue's last landing.
    """

    def __init__(self, instance: Instance, places: list[int], keeps_order: bool) -> None:
        self._places = places
        self._target = instance.target[places].tolist()
        self._late = instance.late[places].tolist()
        self._keeps_order = keeps_order
        self._admitted = 0
        self.category = int(instance.category[places[0]])
        self.waiting: list[tuple[int, int, int]] = []
        self.waiting_cost = 0
        self.admit(-1)
        self.next_place = places[0]

    def admit(self, time: int) -> None:
        """Add to `waiting` the flights that are due by `time`, or one flight if it is empty."""
        while (index := self._admitted) < len(self._places):
            if self.waiting and self._target[index] > time:
                return
            late = self._late[index]
            rank = 0 if self._keeps_order else -late
            heappush(self.waiting, (rank, self._places[index], late))
            self.waiting_cost += late
            self._admitted = index + 1

    def land(self) -> int:
        """Remove the next flight, and return its place."""
        _, place, late = heappop(self.waiting)
        self.waiting_cost -= late
        self.admit(-1)
        self.next_place = self.waiting[0][1] if self.waiting else place
        return place


# A possible next landing: (time, the runway's ready time for the category, runway, queue).
_Option = tuple[int, int, int, _Queue]


def _queues(instance: Instance) -> list[_Queue]:
    """Sort the flights into queues: by line if their order is constrained, and else by kind."""
    keeps_order = instance.in_queue_order or instance.positions is not None
    places = np.arange(instance.count) if keeps_order else instance.target.argsort(kind="stable")
    keys = instance.line if keeps_order else instance.kind
    members: dict[int, list[int]] = {}
    for place, key in zip(places.tolist(), keys[places].tolist(), strict=True):
        members.setdefault(key, []).append(place)
    return [_Queue(instance, queue_places, keeps_order) for queue_places in members.values()]


def _in_position(queues: list[_Queue], positions: list[list[int]], position: int) -> list[_Queue]:
    """Return the queues whose next flight must take `position`, or else those whose flight may.

    If no flight may, return all queues, and leave the schedule for the checker to reject.
    """
    first, last = positions
    must_land = [queue for queue in queues if last[queue.waiting[0][1]] <= position]
    if must_land:
        return must_land
    may_land = [queue for queue in queues if first[queue.waiting[0][1]] <= position]
    return may_land or queues


def greedy_schedule(
    instance: Instance, weights: GreedyWeights, may_stop: Callable[[], None] = lambda: None
) -> ScaledSchedule:
    """Build a schedule with the greedy dispatch rule.

    No flight lands before its target. The rule ignores deadlines, and the value is infinite if one
    is missed. It keeps an MPS, but may break other position limits, which the caller must check.
    On a long list it calls `may_stop` now and then, which may end it by raising an exception.
    """
    queues = _queues(instance)
    runways = RunwayState(instance)
    target = instance.target.tolist()
    positions = None if instance.positions is None else instance.positions.tolist()
    allowed_runways = [allowed.nonzero()[0].tolist() for allowed in instance.allowed.T]
    # By category: the runway time of a landing behind a flight of the same category.
    diagonal = instance.separations.diagonal()
    runway_times = diagonal.clip(1).tolist()
    # By leader and follower: the time lost by changing category and later changing back.
    changeover = instance.separations + instance.separations.T - diagonal - diagonal[:, None]
    penalties = (weights.changeover * changeover.clip(0)).tolist()
    # By runway and category: the penalty for following the runway's last landing.
    next_penalties = [[0] * len(diagonal)] * instance.runways
    assignments: list[ScaledAssignment] = []

    def soonest(queue: _Queue) -> _Option:
        """Find the queue's soonest landing. A tie goes to the runway with less idle time."""
        place = queue.waiting[0][1]
        category = queue.category
        time, negated_ready, runway = min(
            (
                runways.soonest(place, runway, target[place]),
                -runways.ready[runway][category],
                runway,
            )
            for runway in allowed_runways[place]
        )
        return time, -negated_ready, runway, queue

    def priority(option: _Option) -> float:
        """Return the late cost per unit of runway time, for one flight or for all that wait."""
        time, ready, runway, queue = option
        queue.admit(now)
        # Without a changeover penalty, waiting for a separation counts as idle time.
        idle = time - (max(ready, now) if weights.changeover else now)
        penalty = weights.idle * idle + next_penalties[runway][queue.category]
        runway_time = runway_times[queue.category]
        next_flight: float = queue.waiting[0][2] / (runway_time + penalty)
        all_waiting = queue.waiting_cost / (len(queue.waiting) * runway_time + penalty)
        return max(next_flight, all_waiting)

    while queues:
        candidates = queues[: instance.tuning.max_greedy_queues]
        if positions:
            candidates = _in_position(candidates, positions, len(assignments))
        options = [soonest(queue) for queue in candidates]
        now = min(option[0] for option in options)
        while options:
            time, _, runway, queue = max(options, key=priority)
            # Landings are made in order of time, so a sooner one on another runway goes first.
            options = [other for other in options if other[0] < time and other[2] != runway]
        queue.admit(time)
        place = queue.land()
        time = runways.soonest(place, runway, target[place])
        runways.land(place, runway, time)
        assignments.append((place, runway, time))
        next_penalties[runway] = penalties[queue.category]
        queues.remove(queue)
        if queue.waiting:
            insort(queues, queue, key=attrgetter("next_place"))
        if len(assignments) % _LANDINGS_PER_CHECK == 0:
            may_stop()
    return instance.schedule_in_order(assignments)
