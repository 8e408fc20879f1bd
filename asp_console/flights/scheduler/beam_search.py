"""Beam search: one pass of the forward dynamic program, with a limit on the labels per stage.

`transitions.py` defines stages, states, labels and moves. At each stage the beam extends every
label by one landing, and then removes labels for three reasons:

- Bounding: the label's lower bound shows that it cannot beat the incumbent.
- Dominance: another label of the same state is at least as good (`dominance.py`).
- Width: more labels remain than the beam may keep, and this label is among the least promising.

Only the third can lose the optimum. The beam records the least lower bound of the labels that it
drops for width. Every schedule is then no better than that bound, the best schedule found or the
incumbent, so the least of the three is a lower bound on the optimum. A beam that drops nothing for
width is exact.

State merging, as in a relaxed decision diagram, is another way to respect the width. It rounds
the ready times of the less promising labels down, so that more labels dominate each other. Earlier
ready times can only lower a cost, so the result is still a lower bound. The landings that a merging
beam returns must be retimed, and may then be infeasible.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array, memory_budget
from .backlog_bound import BacklogBound
from .chains import Chains
from .dominance import undominated
from .instance import ScaledAssignment
from .lagrangian_bound import LagrangianBound
from .time_indexed import PRECISION
from .transitions import (
    Moves,
    Stage,
    first_stage,
    land,
    possible_moves,
    rounded_down,
    soonest_landings,
    sort_runways,
    spread,
    useful_ranges,
)

# A callback that receives the work done since its last call. It may stop the search by raising an
# exception.
WorkReporter = Callable[[int], None]

# The fixed work of a stage.
STAGE_WORK = 300
# The array entries that one unit of work creates for new labels, or compares for dominance.
_MADE_PER_UNIT = 30
_COMPARED_PER_UNIT = 2_000

# Estimates of memory: per ready time of a label, per chain of a label, per move, and per label
# and stage for tracing the schedule back.
_READY_BYTES = 16
_CHAIN_BYTES = 120
_MOVE_BYTES = 100
_HISTORY_BYTES = 20


class BeamResult(NamedTuple):
    """The result of one beam.

    Attributes:
        assignments: The landings of the best complete label, or None if no label beat the upper
            bound.
        lower_bound: A lower bound on the optimum.
    """

    assignments: list[ScaledAssignment] | None
    lower_bound: int


def max_beam_width(chains: Chains, has_multipliers: bool) -> int:
    """Return the largest width that fits in the memory budget."""
    instance = chains.instance
    tuning = instance.tuning
    ready_times = chains.runways * chains.columns
    label_bytes = _READY_BYTES * ready_times + _CHAIN_BYTES * chains.size + _MOVE_BYTES
    moves = chains.runways * chains.size + (tuning.early_moves if instance.lands_early else 0)
    if has_multipliers:
        # The Lagrangian bound discards most moves before they become labels.
        stage_bytes = tuning.kept_moves * label_bytes + moves * _MOVE_BYTES
    else:
        stage_bytes = moves * label_bytes
    return max(memory_budget() // (stage_bytes + _HISTORY_BYTES * instance.count), 1)


class Beam:
    """One pass of beam search.

    Args:
        chains: The instance, arranged in chains.
        bound: Gives each label a lower bound, and an estimate by which labels are ranked.
        width: The most labels to keep per stage.
        upper_bound: The value that a schedule must beat.
        report_work: Receives the work done.
        merges: Whether to merge labels before dropping any for width.
    """

    def __init__(
        self,
        chains: Chains,
        bound: BacklogBound | LagrangianBound,
        width: int,
        upper_bound: int,
        report_work: WorkReporter,
        merges: bool,
    ) -> None:
        self._chains = chains
        self._bound = bound
        self._width = width
        self._report_work = report_work
        self._merges = merges
        self._tuning = chains.instance.tuning
        self._lagrangian = bound if isinstance(bound, LagrangianBound) else None
        # The labels' lower bounds, and the two values below, are in units of 1 / precision.
        self._precision = PRECISION if self._lagrangian else 1
        # Values are integers, so a useful label must be able to beat the upper bound by 1.
        self._limit = (upper_bound - 1) * self._precision
        # The least lower bound of anything dropped for width, or else the upper bound.
        self._dropped_bound = upper_bound * self._precision

    def run(self) -> BeamResult:
        """Land all flights, one per stage, and return the best schedule and a lower bound."""
        chains = self._chains
        instance = chains.instance
        tuning = self._tuning
        label_size = chains.runways * chains.columns + chains.size
        # A merging beam avoids dropping labels, since one dropped label would cap its lower bound.
        max_labels = self._width * (tuning.candidate_labels if self._merges else 1)
        alike = instance.alike_runways(0)
        stage = first_stage(chains)
        history = []
        for position in range(instance.count):
            # Extend every label by one landing.
            moves = self._moves_to_make(stage, possible_moves(chains, stage, position, alike))
            if not len(moves.time):
                return BeamResult(None, self._lower_bound())
            stage = self._within_deadlines(land(chains, stage, moves))
            self._report_work(STAGE_WORK + label_size * len(moves.time) // _MADE_PER_UNIT)

            # Prune by bounds. With few labels the backlog bound is not worth its time, except at
            # the last stage, where a label that remains must beat the upper bound.
            labels = len(stage.cost)
            is_last = position == instance.count - 1
            if labels > tuning.few_labels or (labels and (self._lagrangian or is_last)):
                candidates = labels if self._merges else tuning.candidate_labels * self._width
                stage = self._best_labels(stage, candidates)
            if not len(stage.cost):
                return BeamResult(None, self._lower_bound())

            # Prune by dominance, and then by width.
            if any(instance.closed):
                alike = instance.alike_runways(int(stage.now.min()))
            stage = self._undominated(stage, alike)
            if self._merges:
                stage = self._merged(stage, alike)
            if len(stage.cost) > max_labels:
                stage = self._best_labels(stage, max_labels)
            if stage.heads.shape[1] > tuning.few_labels:
                stage = stage.compacted()
            if not len(stage.cost):
                return BeamResult(None, self._lower_bound())
            history.append((stage.origin, stage.now))
        return self._trace_back(stage, history)

    def _undominated(self, stage: Stage, alike: list[list[int]]) -> Stage:
        """Remove the dominated labels, after putting interchangeable runways in one order."""
        if self._chains.runways > 1:
            sort_runways(stage, alike)
        kept = undominated(
            self._chains, stage, lambda compared: self._report_work(compared // _COMPARED_PER_UNIT)
        )
        return stage.only(kept)

    def _merged(self, stage: Stage, alike: list[list[int]]) -> Stage:
        """Merge labels by rounding ever more coarsely, until the stage fits the width if it can.

        The most promising labels stay exact. The fuller the stage is, the fewer of them do.
        """
        max_spacing = self._chains.instance.max_spacing
        grain = max(int(max_spacing * self._tuning.finest_grain), 2)
        while len(stage.cost) > self._width and grain <= 2 * max_spacing:
            exact_labels = self._width**2 // (2 * len(stage.cost))
            estimates = self._bound.estimate(stage, self._bound.lower_bounds(stage))
            _, is_rounded = lowest(estimates, exact_labels)
            stage = self._undominated(rounded_down(self._chains, stage, is_rounded, grain), alike)
            grain *= 2
        return stage

    def _trace_back(self, stage: Stage, history: list[tuple[Array, Array]]) -> BeamResult:
        """Recover the schedule of the best label of the last stage.

        `history` holds the `origin` and `now` arrays of every stage.
        """
        values = stage.now if self._chains.instance.minimizes_makespan else stage.cost
        label = int(np.lexsort((stage.cost, values))[0])
        lower_bound = min(self._lower_bound(), int(values[label]))
        assignments = []
        for origin, now in reversed(history):
            time = int(now[label])
            label, head, runway = origin[:, label].tolist()
            assignments.append((int(self._chains.place[head]), runway, time))
        return BeamResult(assignments[::-1], lower_bound)

    def _lower_bound(self) -> int:
        """Return a lower bound for the schedules that the beam has given up, rounded up."""
        return -(-self._dropped_bound // self._precision)

    def _record_dropped(self, lower_bounds: Array) -> None:
        """Record the lower bounds of labels or moves that are dropped for width."""
        self._dropped_bound = min(self._dropped_bound, int(lower_bounds.min()))

    def _moves_to_make(self, stage: Stage, moves: Moves) -> Moves:
        """Add the other landing times worth trying, and prune moves by the Lagrangian bound."""
        chains = self._chains
        lagrangian = self._lagrangian
        if not len(moves.time):
            return moves
        if chains.instance.lands_early:
            ranges = useful_ranges(chains, stage, moves, self._limit // self._precision)
            per_label = self._tuning.early_moves if lagrangian else self._tuning.kept_moves
            extra_moves = ranges.size - len(ranges.last)
            stride = min(1 + extra_moves // (per_label * self._width), chains.horizon)
            if stride > 1:
                # Some landing times are skipped, which counts as dropping them for width.
                self._record_dropped(self._bound.lower_bounds(stage).take(ranges.moves.label))
            moves = spread(chains, ranges, stride)
        if lagrangian:
            lower_bounds = lagrangian.after(stage, moves)
            max_moves = self._tuning.kept_moves * self._width
            moves = moves.only(self._select(lower_bounds, lambda: lower_bounds, max_moves))
        return moves

    def _within_deadlines(self, stage: Stage) -> Stage:
        """Remove the labels in which some remaining flight can no longer meet its deadline."""
        chains = self._chains
        if not chains.instance.has_deadlines:
            return stage
        latest = chains.latest.take(stage.heads).take(stage.state, axis=1)
        soonest = np.minimum(soonest_landings(chains, stage), chains.horizon)
        is_in_time = np.asarray((soonest <= latest).all(axis=0))
        return stage if is_in_time.all() else stage.only(is_in_time.nonzero()[0])

    def _best_labels(self, stage: Stage, count: int) -> Stage:
        """Keep at most `count` of the labels that may still beat the upper bound."""
        lower_bounds = self._bound.lower_bounds(stage)
        self._report_work(0)
        kept = self._select(lower_bounds, lambda: self._bound.estimate(stage, lower_bounds), count)
        return stage if len(kept) == len(lower_bounds) else stage.only(kept)

    def _select(self, lower_bounds: Array, estimates: Callable[[], Array], count: int) -> Array:
        """Return the indexes of at most `count` labels or moves that may beat the upper bound.

        If more qualify, those with the lowest estimates are kept. Only then is `estimates` called.
        """
        viable = (lower_bounds <= self._limit).nonzero()[0]
        if len(viable) <= count:
            return viable
        kept, is_dropped = lowest(estimates().take(viable), count)
        self._record_dropped(lower_bounds.take(viable[is_dropped]))
        return viable.take(kept)


def lowest(values: Array, count: int) -> tuple[Array, Array]:
    """Return the indexes of the `count` lowest values, and a mask of the other values.

    Ties go to the lower index, so that the result is the same on every machine.
    """
    threshold = np.partition(values, count)[count]
    others = values >= threshold
    room = count - len(values) + int(others.sum())
    others[(values == threshold).nonzero()[0][:room]] = False
    return (~others).nonzero()[0], others
