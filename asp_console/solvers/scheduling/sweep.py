"""One pass of the recursion. It drops the labels that cannot win, and those it has no room for."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..memory import memory_budget
from .bounds.backlog import BacklogBound
from .bounds.price_bound import PriceBound
from .bounds.prices import PRECISION
from .recursion.chains import Chains
from .recursion.dominance import undominated
from .recursion.early import spread, useful_ranges
from .recursion.instance import Touchdown
from .recursion.step import (
    Layer,
    Moves,
    first_layer,
    land,
    possible_moves,
    rounded_down,
    soonest_landings,
    sort_runways,
)

# Told of the work done since its last call. It ends the search by raising an exception.
Tick = Callable[[int], None]

# Multiples of the width: the early times that prices may sift, the moves that may become labels,
# and the labels that may enter the test for dominance.
_EARLY_MOVES, _MADE_MOVES, _CROWD = 48, 8, 4
# With no more labels or states than this, weeding them out takes longer than carrying them on.
_FEW_LABELS = 200
# Ready times are first rounded to this fraction of the widest gap.
_FINEST_GRAIN = 64
# Work: per stage, and the numbers handled in one unit when labels are made, and compared.
_STAGE_WORK, _MADE_PER_UNIT, _COMPARED_PER_UNIT = 300, 30, 2_000
# Memory in bytes: per move for each of its ready times and chains, and per label of the history.
_READY_BYTES, _CHAIN_BYTES, _MOVE_BYTES, _HISTORY_BYTES = 16, 120, 100, 20


class Swept(NamedTuple):
    """Landings that beat the value to beat, if any were found, and a bound on the optimum."""

    touchdowns: list[Touchdown] | None
    bound: int


def widest_sweep(chains: Chains, is_priced: bool) -> int:
    """The most labels a stage that fit in memory: each has its moves, and its history."""
    runways = chains.runways
    label = _READY_BYTES * runways * len(chains.gaps) + _CHAIN_BYTES * chains.size + _MOVE_BYTES
    moves = runways * chains.size + (_EARLY_MOVES if chains.instance.lands_early else 0)
    work_space = _MADE_MOVES * label + moves * _MOVE_BYTES if is_priced else moves * label
    return max(memory_budget() // (work_space + _HISTORY_BYTES * chains.instance.count), 1)


class Sweep:
    """Keeps `width` labels a stage. What those dropped for room might reach limits the bound.

    If it `merges`, it first makes room by rounding the poorer labels' ready times down, so that
    more of them beat each other. Its result is then a bound, and perhaps no schedule.
    """

    def __init__(
        self,
        chains: Chains,
        bound: BacklogBound | PriceBound,
        width: int,
        to_beat: int,
        tick: Tick,
        merges: bool,
    ) -> None:
        self._chains, self._bound, self._width, self._tick = chains, bound, width, tick
        self._merges = merges
        self._prices = bound if isinstance(bound, PriceBound) else None
        self._precision = PRECISION if self._prices else 1
        # Values are whole, so a label must be able to come a whole unit below the one to beat.
        self._limit = (to_beat - 1) * self._precision
        self._least_dropped = to_beat * self._precision

    def run(self) -> Swept:
        chains, instance = self._chains, self._chains.instance
        layer, history = first_layer(chains), []
        alike = instance.alike_runways(0)
        for stage in range(instance.count):
            moves = self._timed(layer, possible_moves(chains, layer, stage, alike))
            if not len(moves.time):
                return Swept(None, self._proved())
            layer = self._in_time(land(chains, layer, moves))
            size = chains.runways * len(chains.gaps) + chains.size
            self._tick(_STAGE_WORK + size * len(moves.time) // _MADE_PER_UNIT)
            is_last = stage == instance.count - 1
            if len(layer.cost) > _FEW_LABELS or (len(layer.cost) and (self._prices or is_last)):
                crowd = len(layer.cost) if self._merges else _CROWD * self._width
                layer = self._best(layer, crowd)
            if not len(layer.cost):
                return Swept(None, self._proved())
            if any(instance.closed):
                alike = instance.alike_runways(int(layer.now.min()))
            layer = self._undominated(layer, alike)
            if self._merges:
                layer = self._merged(layer, alike)
            if len(layer.cost) > self._width:
                layer = self._best(layer, self._width)
            if layer.heads.shape[1] > _FEW_LABELS:
                layer = layer.compacted()
            if not len(layer.cost):
                return Swept(None, self._proved())
            history.append((layer.origin, layer.now))
        return self._traced(layer, history)

    def _undominated(self, layer: Layer, alike: list[list[int]]) -> Layer:
        if self._chains.runways > 1:
            sort_runways(layer, alike)
        kept = undominated(self._chains, layer, lambda n: self._tick(n // _COMPARED_PER_UNIT))
        return layer.only(kept)

    def _merged(self, layer: Layer, alike: list[list[int]]) -> Layer:
        """The more crowded the stage, the fewer labels stay exact and the coarser the rest."""
        grain = max(self._chains.instance.widest // _FINEST_GRAIN, 2)
        while len(layer.cost) > self._width and grain <= 2 * self._chains.instance.widest:
            exact = self._width**2 // (2 * len(layer.cost))
            _, poorer = _lowest(self._bound.likely(layer, self._bound.least(layer)), exact)
            layer = self._undominated(rounded_down(self._chains, layer, poorer, grain), alike)
            grain *= 2
        return layer

    def _traced(self, layer: Layer, history: list[tuple[Array, Array]]) -> Swept:
        values = layer.now if self._chains.instance.by_time else layer.cost
        label = int(np.lexsort((layer.cost, values))[0])
        bound, touchdowns = min(self._proved(), int(values[label])), []
        for origin, now in reversed(history):
            time = int(now[label])
            label, head, runway = origin[:, label].tolist()
            touchdowns.append((int(self._chains.place[head]), runway, time))
        return Swept(touchdowns[::-1], bound)

    def _proved(self) -> int:
        return -(-self._least_dropped // self._precision)

    def _drop(self, least: Array) -> None:
        self._least_dropped = min(self._least_dropped, int(least.min()))

    def _timed(self, layer: Layer, moves: Moves) -> Moves:
        """The moves at each time worth trying and, under prices, only the best of them."""
        chains, prices = self._chains, self._prices
        if not len(moves.time):
            return moves
        outlook = prices.outlook(layer) if prices else None
        if chains.instance.lands_early:
            ranges = useful_ranges(chains, layer, moves, self._limit // self._precision)
            if prices and outlook:
                ranges = prices.narrowed(outlook, ranges, self._limit)
            room = (_EARLY_MOVES if prices else _MADE_MOVES) * self._width
            stride = min(1 + (ranges.size - len(ranges.last)) // room, chains.never)
            if stride > 1:
                self._drop(self._bound.least(layer).take(ranges.moves.label))
            moves = spread(chains, ranges, stride)
        if prices and outlook:
            least = prices.after(outlook, moves)
            moves = moves.only(self._kept(least, lambda: least, _MADE_MOVES * self._width))
        return moves

    def _in_time(self, layer: Layer) -> Layer:
        """The labels in which no flight has missed its deadline yet."""
        chains = self._chains
        if not chains.instance.has_deadlines:
            return layer
        latest = chains.latest.take(layer.heads).take(layer.state, axis=1)
        soonest = np.minimum(soonest_landings(chains, layer), chains.never)
        is_in_time = np.asarray((soonest <= latest).all(axis=0))
        return layer if is_in_time.all() else layer.only(is_in_time.nonzero()[0])

    def _best(self, layer: Layer, count: int) -> Layer:
        least = self._bound.least(layer)
        self._tick(0)
        kept = self._kept(least, lambda: self._bound.likely(layer, least), count)
        return layer if len(kept) == len(least) else layer.only(kept)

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
