"""The quick rule: always land the flight that is dearest for the runway time that it takes."""

from bisect import insort
from heapq import heappop, heappush
from operator import attrgetter

import numpy as np

from .instance import Instance, RunwayState, ScaledAssignment, ScaledSchedule
from .tuning import GreedyWeights


class _Queue:
    """Alike flights that have yet to land. Those that are due wait in a heap, the next on top."""

    def __init__(self, instance: Instance, places: list[int], keeps_order: bool) -> None:
        self._target, self._late = instance.target[places].tolist(), instance.late[places].tolist()
        self._places, self._keeps_order = places, keeps_order
        self.category, self._admitted = int(instance.category[places[0]]), 0
        # Each as (rank, place, late cost), and the sum of those costs.
        self.waiting: list[tuple[int, int, int]] = []
        self.load = 0
        self.admit(-1)
        # The place of its next flight, as of its last landing.
        self.turn = places[0]

    def admit(self, time: int) -> None:
        """Those that are due by then, and at least one."""
        while (at := self._admitted) < len(self._places):
            if self.waiting and self._target[at] > time:
                return
            late = self._late[at]
            heappush(self.waiting, (0 if self._keeps_order else -late, self._places[at], late))
            self._admitted, self.load = at + 1, self.load + late

    def land(self) -> int:
        _, place, late = heappop(self.waiting)
        self.load -= late
        self.admit(-1)
        self.turn = self.waiting[0][1] if self.waiting else place
        return place


def _lines(instance: Instance) -> list[_Queue]:
    keeps_order = instance.in_queue_order or instance.positions is not None
    places = np.arange(instance.count) if keeps_order else instance.target.argsort(kind="stable")
    keys = instance.line if keeps_order else instance.kind
    members: dict[int, list[int]] = {}
    for place, key in zip(places.tolist(), keys[places].tolist(), strict=True):
        members.setdefault(key, []).append(place)
    return [_Queue(instance, own, keeps_order) for own in members.values()]


def _in_position(lines: list[_Queue], positions: list[list[int]], position: int) -> list[_Queue]:
    """Those whose next flight must land now or, if there are none, may."""
    first, last = positions
    due = [line for line in lines if last[line.waiting[0][1]] <= position]
    return due or [line for line in lines if first[line.waiting[0][1]] <= position] or lines


def greedy_schedule(instance: Instance, weights: GreedyWeights) -> ScaledSchedule:
    """It lands nobody early. It is blind to deadlines, and to positions that differ from an MPS."""
    lines, runways, target = _lines(instance), RunwayState(instance), instance.target.tolist()
    positions = instance.positions is not None and instance.positions.tolist()
    choices = [own.nonzero()[0].tolist() for own in instance.allowed.T]
    min_spacing = instance.separations.diagonal()
    # The time that is lost by a change of category and the change back.
    changes = instance.separations + instance.separations.T - min_spacing - min_spacing[:, None]
    penalties, min_spacings = (
        (weights.changeover * changes.clip(0)).tolist(),
        min_spacing.clip(1).tolist(),
    )
    last_penalties = [[0] * len(min_spacing)] * instance.runways
    landed: list[ScaledAssignment] = []

    def soonest(line: _Queue) -> tuple[int, int, int, _Queue]:
        """Of two runways that are as soon, the one that would stand idle for less."""
        place, category = line.waiting[0][1], line.category
        time, ready, runway = min(
            (runways.soonest(place, r, target[place]), -runways.ready[r][category], r)
            for r in choices[place]
        )
        return time, -ready, runway, line

    def worth(option: tuple[int, int, int, _Queue]) -> float:
        """Per second of runway time: the late cost of its next flight, or of a run of all."""
        time, ready, runway, line = option
        line.admit(now)
        idle = time - (max(ready, now) if weights.changeover else now)
        lost = weights.idle * idle + last_penalties[runway][line.category]
        min_spacing = min_spacings[line.category]
        alone: float = line.waiting[0][2] / (min_spacing + lost)
        return max(alone, line.load / (len(line.waiting) * min_spacing + lost))

    while lines:
        first = lines[: instance.tuning.max_greedy_queues]
        free = _in_position(first, positions, len(landed)) if positions else first
        options = [soonest(line) for line in free]
        now = min(option[0] for option in options)
        while options:
            time, _, runway, line = max(options, key=worth)
            # Landings are made in order of time, so another runway may have to come first.
            options = [other for other in options if other[0] < time and other[2] != runway]
        line.admit(time)
        place = line.land()
        time = runways.soonest(place, runway, target[place])
        runways.land(place, runway, time)
        landed.append((place, runway, time))
        last_penalties[runway] = penalties[line.category]
        lines.remove(line)
        if line.waiting:
            insort(lines, line, key=attrgetter("turn"))
    return instance.schedule_in_order(landed)
