"""One pass of the recursion. It drops the labels that cannot win, and those it has no room for."""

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

# Told of the work done since its last call. It ends the search by raising an exception.
Tick = Callable[[int], None]

# Work: per stage, and the numbers handled in one unit when labels are made, and compared.
STAGE_WORK, _MADE_PER_UNIT, _COMPARED_PER_UNIT = 300, 30, 2_000
# Memory in bytes: per move for each of its ready times and chains, and per label of the history.
_READY_BYTES, _CHAIN_BYTES, _MOVE_BYTES, _HISTORY_BYTES = 16, 120, 100, 20


class BeamResult(NamedTuple):
    """Landings that beat the value to beat, if any were found, and a bound on the optimum."""

    assignments: list[ScaledAssignment] | None
    bound: int


def max_beam_width(chains: Chains, has_multipliers: bool) -> int:
    """The most labels a stage that fit in memory: each has its moves, and its history."""
    runways, tuning = chains.runways, chains.instance.tuning
    label = _READY_BYTES * runways * chains.columns + _CHAIN_BYTES * chains.size + _MOVE_BYTES
    moves = runways * chains.size + (tuning.early_moves if chains.instance.lands_early else 0)
    work_space = (
        tuning.kept_moves * label + moves * _MOVE_BYTES if has_multipliers else moves * label
    )
    return max(memory_budget() // (work_space + _HISTORY_BYTES * chains.instance.count), 1)


class Beam:
    """Keeps `width` labels a stage. What those dropped for room might reach limits the bound.

    If it `merges`, it first makes room by rounding the poorer labels' ready times down, so that
    more of them beat each other. Its result is then a bound, and perhaps no schedule.
    """

    def __init__(
        self,
        chains: Chains,
        bound: BacklogBound | LagrangianBound,
        width: int,
        upper_bound: int,
        tick: Tick,
        merges: bool,
    ) -> None:
        self._chains, self._bound, self._width, self._tick = chains, bound, width, tick
        self._merges, self._tuning = merges, chains.instance.tuning
        self._lagrangian = bound if isinstance(bound, LagrangianBound) else None
        self._precision = PRECISION if self._lagrangian else 1
        # Values are whole, so a label must be able to come a whole unit below the one to beat.
        self._limit = (upper_bound - 1) * self._precision
        self._dropped_bound = upper_bound * self._precision

    def run(self) -> BeamResult:
        chains, instance = self._chains, self._chains.instance
        stage, history = first_stage(chains), []
        alike = instance.alike_runways(0)
        # One label that is dropped would limit the bound to what that has cost so far.
        room = self._width * (self._tuning.candidate_labels if self._merges else 1)
        for position in range(instance.count):
            moves = self._timed(stage, possible_moves(chains, stage, position, alike))
            if not len(moves.time):
                return BeamResult(None, self._proved())
            stage = self._in_time(land(chains, stage, moves))
            size = chains.runways * chains.columns + chains.size
            self._tick(STAGE_WORK + size * len(moves.time) // _MADE_PER_UNIT)
            is_last = position == instance.count - 1
            if len(stage.cost) > self._tuning.few_labels or (
                len(stage.cost) and (self._lagrangian or is_last)
            ):
                candidate_labels = (
                    len(stage.cost) if self._merges else self._tuning.candidate_labels * self._width
                )
                stage = self._best(stage, candidate_labels)
            if not len(stage.cost):
                return BeamResult(None, self._proved())
            if any(instance.closed):
                alike = instance.alike_runways(int(stage.now.min()))
            stage = self._undominated(stage, alike)
            if self._merges:
                stage = self._merged(stage, alike)
            if len(stage.cost) > room:
                stage = self._best(stage, room)
            if stage.heads.shape[1] > self._tuning.few_labels:
                stage = stage.compacted()
            if not len(stage.cost):
                return BeamResult(None, self._proved())
            history.append((stage.origin, stage.now))
        return self._traced(stage, history)

    def _undominated(self, stage: Stage, alike: list[list[int]]) -> Stage:
        if self._chains.runways > 1:
            sort_runways(stage, alike)
        kept = undominated(self._chains, stage, lambda n: self._tick(n // _COMPARED_PER_UNIT))
        return stage.only(kept)

    def _merged(self, stage: Stage, alike: list[list[int]]) -> Stage:
        """The more crowded the stage, the fewer labels stay exact and the coarser the rest."""
        grain = max(int(self._chains.instance.max_spacing * self._tuning.finest_grain), 2)
        while len(stage.cost) > self._width and grain <= 2 * self._chains.instance.max_spacing:
            exact = self._width**2 // (2 * len(stage.cost))
            _, poorer = _lowest(self._bound.estimate(stage, self._bound.lower_bounds(stage)), exact)
            stage = self._undominated(rounded_down(self._chains, stage, poorer, grain), alike)
            grain *= 2
        return stage

    def _traced(self, stage: Stage, history: list[tuple[Array, Array]]) -> BeamResult:
        values = stage.now if self._chains.instance.minimizes_makespan else stage.cost
        label = int(np.lexsort((stage.cost, values))[0])
        bound, assignments = min(self._proved(), int(values[label])), []
        for origin, now in reversed(history):
            time = int(now[label])
            label, head, runway = origin[:, label].tolist()
            assignments.append((int(self._chains.place[head]), runway, time))
        return BeamResult(assignments[::-1], bound)

    def _proved(self) -> int:
        return -(-self._dropped_bound // self._precision)

    def _drop(self, least: Array) -> None:
        self._dropped_bound = min(self._dropped_bound, int(least.min()))

    def _timed(self, stage: Stage, moves: Moves) -> Moves:
        """The moves at each time worth trying and, under prices, only the best of them."""
        chains, multipliers = self._chains, self._lagrangian
        if not len(moves.time):
            return moves
        if chains.instance.lands_early:
            ranges = useful_ranges(chains, stage, moves, self._limit // self._precision)
            room = (
                self._tuning.early_moves if multipliers else self._tuning.kept_moves
            ) * self._width
            stride = min(1 + (ranges.size - len(ranges.last)) // room, chains.never)
            if stride > 1:
                self._drop(self._bound.lower_bounds(stage).take(ranges.moves.label))
            moves = spread(chains, ranges, stride)
        if multipliers:
            least, room = multipliers.after(stage, moves), self._tuning.kept_moves * self._width
            moves = moves.only(self._kept(least, lambda: least, room))
        return moves

    def _in_time(self, stage: Stage) -> Stage:
        """The labels in which no flight has missed its deadline yet."""
        chains = self._chains
        if not chains.instance.has_deadlines:
            return stage
        latest = chains.latest.take(stage.heads).take(stage.state, axis=1)
        soonest = np.minimum(soonest_landings(chains, stage), chains.never)
        is_in_time = np.asarray((soonest <= latest).all(axis=0))
        return stage if is_in_time.all() else stage.only(is_in_time.nonzero()[0])

    def _best(self, stage: Stage, count: int) -> Stage:
        least = self._bound.lower_bounds(stage)
        self._tick(0)
        kept = self._kept(least, lambda: self._bound.estimate(stage, least), count)
        return stage if len(kept) == len(least) else stage.only(kept)

    def _kept(self, least: Array, rank: Callable[[], Array], count: int) -> Array:
        """The indexes of those that may still win; if they are too many, of the lowest in rank."""
        hopeful = (least <= self._limit).nonzero()[0]
        if len(hopeful) <= count:
            return hopeful
        kept, dropped = _lowest(rank().take(hopeful), count)
        self._drop(least.take(hopeful[dropped]))
        return hopeful.take(kept)


def _lowest(values: Array, count: int) -> tuple[Array, Array]:
    """The indexes of the `count` lowest, the first of equals, and a mask of the others."""
    threshold = np.partition(values, count)[count]
    others = values >= threshold
    room = count - len(values) + int(others.sum())
    others[(values == threshold).nonzero()[0][:room]] = False
    return (~others).nonzero()[0], others
