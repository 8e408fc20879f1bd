"""Window search: a heuristic beam search that improves a schedule, under any rules.

The search makes one pass over the list, and lands one flight of the window at each stage
(`window.py`). It ranks the labels by a rollout (`rollout.py`), and keeps the best. Of labels that
are nearly the same it keeps only one, since a beam full of near copies soon loses its way.

One label, the *follower*, makes the incumbent's landings and is always kept. Every stage thus
offers a new start from the incumbent. A label that dominates the follower becomes the follower, so
a gain in one part of the list survives a loss in a later part. The search proves nothing: it gives
schedules, and no lower bound.
"""

import math
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array, memory_budget
from .beam_search import WorkReporter, lowest
from .instance import Instance, ScaledAssignment, ScaledSchedule, numbered
from .rollout import Rollout
from .window import Labels, Landings, Reference

# The fixed work of a stage, and of each flight in its rollout.
_STAGE_WORK = 200
_ROLLOUT_WORK = 12
# What one unit of work pays for: entries of a rollout's arrays, and ready times copied.
_ROLLED_OUT_PER_UNIT = 150
_COPIED_PER_UNIT = 1_000

# Estimates of memory: per label and stage for tracing the schedule back, per entry of a rollout's
# arrays, and per ready time.
_HISTORY_BYTES = 40
_ROLLOUT_BYTES = 60
_READY_BYTES = 24

# An odd number with well mixed bits, for hashing.
_MULTIPLIER = 0x2545F4914F6CDD1D


def max_window_width(instance: Instance, size: int) -> int:
    """Return the largest width that fits in half of the memory budget."""
    runways = instance.runways
    columns = len(instance.separations) + (len(instance.groups.length) if instance.groups else 0)
    label_bytes = (
        _HISTORY_BYTES * instance.count
        + _ROLLOUT_BYTES * 3 * size * runways * (size + runways)
        + _READY_BYTES * runways * columns
    )
    return max(memory_budget() // 2 // label_bytes, 1)


def _hashed(numbers: Array) -> Array:
    """Scramble integers, so that two different sets of them hardly ever have the same sum."""
    mixed = (numbers.astype(np.int64, copy=False) + 1) * _MULTIPLIER
    return np.asarray((mixed ^ (mixed >> 29)) * _MULTIPLIER)


class _Result(NamedTuple):
    """The label from which a schedule can be made.

    Attributes:
        stages: The number of flights that it has landed.
        label: Its index in that stage.
        runway_of: Its name for each runway of the incumbent.
    """

    stages: int
    label: int
    runway_of: Array


class WindowSearch:
    """One pass of the window search.

    Args:
        reference: The reference order. It must keep each line in order, if the rules ask for that.
        incumbent: The schedule to improve. It may be a placeholder.
        width: The most labels to keep per stage.
        smoothing: See `Rollout`.
    """

    def __init__(
        self, reference: Reference, incumbent: ScaledSchedule, width: int, smoothing: float
    ) -> None:
        instance = reference.instance
        self._instance = instance
        self._reference = reference
        self._incumbent = incumbent
        self._width = width
        self._rollout = Rollout(reference, incumbent, smoothing)
        self._rank_of = reference.order.argsort().tolist()
        self._flight_keys = _hashed(-np.arange(2, len(reference.category) + 2))
        # Leaders that need the same separations behind them are interchangeable.
        self._leader_keys = numbered(row.tobytes() for row in reference.separations) << 40
        # By runway: a number that is equal for interchangeable runways.
        self._group = np.zeros(instance.runways, dtype=np.intp)
        for number, group in enumerate(instance.alike_runways(0)):
            self._group[group] = number
        # Whether there is a follower, which label it is, and its name for each runway of the
        # incumbent.
        self._follows_incumbent = incumbent.value < math.inf
        self._follower = 0
        self._runway_of = np.arange(instance.runways)
        # The landings that made each stage's labels.
        self._history: list[Landings] = []
        self._result = _Result(0, 0, self._runway_of)

    def run(self, report_work: WorkReporter) -> None:
        """Land all flights, unless every label breaks a rule first."""
        instance = self._instance
        labels = self._reference.first_labels()
        for position in range(instance.count):
            landings = self._reference.possible_landings(labels, position)
            if not len(landings.time):
                return
            labels = self._next_labels(labels, landings, position)
            if self._follows_incumbent:
                self._choose_follower(labels)
                self._result = _Result(position + 1, self._follower, self._runway_of)
            steps = min(self._reference.size, instance.count - position)
            rolled_out = len(landings.time) * (steps + 2) * (instance.runways + 3)
            report_work(
                _STAGE_WORK
                + _ROLLOUT_WORK * (steps if instance.runways > 1 else 1)
                + rolled_out // _ROLLED_OUT_PER_UNIT
                + labels.ready.size // _COPIED_PER_UNIT
            )
        makespan = self._history[-1].time * instance.minimizes_makespan
        best = int(np.lexsort((labels.cost, makespan))[0])
        self._result = _Result(instance.count, best, self._runway_of)

    def schedule(self) -> ScaledSchedule:
        """Return the best schedule found, which may be worse than the incumbent.

        If the pass is unfinished, the follower's landings are completed with the incumbent's.
        """
        stages, label, runway_of = self._result
        if not stages:
            return self._incumbent
        found: list[ScaledAssignment] = []
        for landings in reversed(self._history[:stages]):
            place = int(self._reference.order[landings.rank[label]])
            found.append((place, int(landings.runway[label]), int(landings.time[label])))
            label = landings.label[label]
        found.reverse()
        rest = self._incumbent.assignments[stages:]
        found += [(place, int(runway_of[runway]), time) for place, runway, time in rest]
        return self._instance.schedule_in_order(found)

    def _next_labels(self, labels: Labels, landings: Landings, position: int) -> Labels:
        """Score the landings, and make the labels of the next stage from the best of them."""
        reference = self._reference
        cost = reference.cost_after(labels, landings)
        window = reference.window_after(labels, landings, position)
        leader, leader_time = reference.leaders_after(labels, landings)
        scores = cost + self._rollout.future_costs(
            window, leader.copy(), leader_time.copy(), landings.time, position + 1
        )

        candidates = np.arange(len(scores))
        max_candidates = self._instance.tuning.window_candidates * self._width
        if len(scores) > max_candidates:
            candidates, _ = lowest(scores, max_candidates)
        candidates = candidates.take(scores.take(candidates).argsort(kind="stable"))
        keys = self._similarity_keys(
            window.take(candidates, axis=1),
            leader.take(candidates, axis=1),
            leader_time.take(candidates, axis=1),
            landings.time.take(candidates),
        )
        _, firsts = np.unique(keys, return_index=True)
        firsts.sort()
        incumbents = self._incumbents_landing(landings, position)
        kept = np.concatenate([incumbents, candidates.take(firsts[: self._width])])

        landings = landings.only(kept)
        self._history.append(landings)
        return Labels(
            window.take(kept, axis=1),
            cost.take(kept),
            *reference.ready_after(labels, landings),
            leader.take(kept, axis=1),
            leader_time.take(kept, axis=1),
        )

    def _choose_follower(self, labels: Labels) -> None:
        """Let the cheapest label that dominates the follower take its part."""
        windows = self._flight_keys.take(labels.window).sum(axis=0)
        is_rival = (windows == windows[0]) & (labels.cost < labels.cost[0])
        if not is_rival.any():
            return
        # The present follower is label 0, and stays first among these.
        is_rival[0] = True
        rivals = is_rival.nonzero()[0]
        ready = np.maximum(labels.ready[rivals], labels.opens.T[rivals, :, None])
        # Shape (rivals, runways). Interchangeable runways are compared in order of readiness.
        runways = np.lexsort((ready.sum(axis=2), np.broadcast_to(self._group, ready.shape[:2])))
        ready = ready[np.arange(len(rivals))[:, None], runways]
        dominates = (ready <= ready[0]).all(axis=(1, 2))
        best = int(np.where(dominates, labels.cost[rivals], np.inf).argmin())
        self._follower = int(rivals[best])
        self._runway_of = runways[best].take(runways[0].argsort()).take(self._runway_of)

    def _incumbents_landing(self, landings: Landings, position: int) -> Array:
        """Return the index of the landing that continues the incumbent, or an empty array."""
        place, runway, _ = self._incumbent.assignments[position]
        of_first_label = ((landings.label == self._follower) & self._follows_incumbent).nonzero()[0]
        is_same = landings.rank.take(of_first_label) == self._rank_of[place]
        is_same &= landings.runway.take(of_first_label) == self._runway_of[runway]
        self._follower = 0
        self._follows_incumbent = bool(is_same.any())
        return np.asarray(of_first_label[is_same][:1])

    def _similarity_keys(
        self, window: Array, leader: Array, leader_time: Array, now: Array
    ) -> Array:
        """Return a number for each label, which is equal for labels that are nearly the same.

        Such labels have the same window, and the same leaders at about the same times, in any
        order of the runways.
        """
        tuning = self._instance.tuning
        separation = self._rollout.mean_separation
        free = np.maximum(leader_time + self._rollout.mean_behind.take(leader), now)
        runway_keys = (free / (tuning.runway_grain * separation)).astype(np.int64)
        runway_keys += self._leader_keys.take(leader)
        keys = (now / (tuning.landing_grain * separation)).astype(np.int64)
        keys += _hashed(runway_keys).sum(axis=0)
        return np.asarray(keys + self._flight_keys.take(window).sum(axis=0))
