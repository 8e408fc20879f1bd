"""One pass of the recursion. It drops the labels that cannot win, and those it has no room for."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..memory import memory_budget
from .backlog import BacklogBound
from .chains import Chains
from .dominance import undominated
from .early import spread, useful_ranges
from .instance import Touchdown
from .price_bound import Outlook, PriceBound
from .prices import PRECISION
from .step import Layer, Moves, first_layer, land, possible_moves, sort_runways

# Told of the work done since its last call. It ends the search by raising an exception.
Tick = Callable[[int], None]

# How many times the width may enter the test for dominance, be made as labels under prices, and
# be tried as times of early landings.
_CROWD, _PRICED_MOVES, _EARLY_MOVES = 4, 8, 48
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
    work_space = _PRICED_MOVES * label + moves * _MOVE_BYTES if is_priced else moves * label
    return max(memory_budget() // (work_space + _HISTORY_BYTES * chains.instance.count), 1)


class Sweep:
    """Keeps `width` labels a stage. What those dropped for room might reach limits the bound."""

    def __init__(
        self,
        chains: Chains,
        bound: BacklogBound | PriceBound,
        width: int,
        to_beat: int,
        tick: Tick,
    ) -> None:
        self._chains, self._bound, self._width, self._tick = chains, bound, width, tick
        self._precision = PRECISION if isinstance(bound, PriceBound) else 1
        # Values are whole, so a label must be able to come a whole unit below the one to beat.
        self._limit = (to_beat - 1) * self._precision
        self._least_dropped = to_beat * self._precision

    def run(self) -> Swept:
        chains, instance = self._chains, self._chains.instance
        layer, history = first_layer(chains), []
        least = np.zeros(1, dtype=np.int64)
        alike = instance.alike_runways(0)
        for stage in range(instance.count):
            moves = self._moves(layer, least, possible_moves(chains, layer, stage, alike))
            if not len(moves.time):
                return Swept(None, self._proved())
            layer = land(chains, layer, moves)
            numbers = layer.ready.size + chains.size * len(moves.time)
            self._tick(_STAGE_WORK + numbers // _MADE_PER_UNIT)
            layer, least = self._narrowed(*self._hopeful(layer), _CROWD * self._width)
            if not len(least):
                return Swept(None, self._proved())
            if any(instance.closed):
                alike = instance.alike_runways(int(layer.now.min()))
            sort_runways(layer, alike)
            kept = undominated(chains, layer, lambda n: self._tick(n // _COMPARED_PER_UNIT))
            layer, least = self._narrowed(layer.only(kept), least.take(kept), self._width)
            layer = layer.compacted()
            history.append((layer.origin, layer.now))

        values = layer.now if instance.by_time else layer.cost
        label = int(np.lexsort((layer.cost, values))[0])
        bound, touchdowns = min(self._proved(), int(values[label])), []
        for origin, now in reversed(history):
            time = int(now[label])
            label, head, runway = origin[:, label].tolist()
            touchdowns.append((int(chains.place[head]), runway, time))
        return Swept(touchdowns[::-1], bound)

    def _proved(self) -> int:
        return -(-self._least_dropped // self._precision)

    def _drop(self, least: Array) -> None:
        self._least_dropped = min(self._least_dropped, int(least.min()))

    def _moves(self, layer: Layer, least: Array, moves: Moves) -> Moves:
        """With their early times and, under prices, only the best of them."""
        chains, bound = self._chains, self._bound
        if not len(moves.time):
            return moves
        outlook: Outlook | None = None
        if isinstance(bound, PriceBound):
            outlook = bound.outlook(layer, self._soonest(layer))
        if chains.instance.lands_early:
            ranges = useful_ranges(chains, layer, moves)
            if isinstance(bound, PriceBound) and outlook:
                ranges = bound.narrowed(outlook, ranges, self._limit)
            stride = 1 + (ranges.size - len(ranges.last)) // (_EARLY_MOVES * self._width)
            if stride > 1:
                self._drop(least.take(ranges.moves.label))
            moves = spread(chains, ranges, stride)
        if isinstance(bound, PriceBound) and outlook:
            after = bound.after(outlook, moves)
            hopeful = (after <= self._limit).nonzero()[0]
            if len(hopeful) > _PRICED_MOVES * self._width:
                kept, dropped = _lowest(after.take(hopeful), _PRICED_MOVES * self._width)
                self._drop(after.take(hopeful[dropped]))
                hopeful = hopeful[kept]
            moves = moves.only(hopeful)
        return moves

    def _soonest(self, layer: Layer) -> Array:
        """Per chain and label: no flight of the chain can land before this."""
        soonest: Array = layer.ready.min(axis=0)
        if self._chains.instance.neighbours_only:
            # A landing in between may shorten a category's wait.
            soonest = np.broadcast_to(soonest.min(axis=0), soonest.shape)
        return soonest if self._chains.is_simple else soonest.take(self._chains.category, axis=0)

    def _hopeful(self, layer: Layer) -> tuple[Layer, Array]:
        """The labels that may still keep all deadlines and win, with their bounds."""
        chains, bound, soonest = self._chains, self._bound, self._soonest(layer)
        if isinstance(bound, PriceBound):
            least = bound.outlook(layer, soonest).least
        else:
            least = bound.least(layer, soonest)
        is_hopeful = least <= self._limit
        if chains.instance.has_deadlines:
            latest = chains.latest.take(layer.heads).take(layer.state, axis=1)
            is_hopeful &= (np.minimum(soonest, chains.never) <= latest).all(axis=0)
        self._tick(0)
        hopeful = is_hopeful.nonzero()[0]
        return layer.only(hopeful), least.take(hopeful)

    def _narrowed(self, layer: Layer, least: Array, count: int) -> tuple[Layer, Array]:
        if len(least) <= count:
            return layer, least
        rank = self._bound.likely(layer) if isinstance(self._bound, BacklogBound) else least
        kept, dropped = _lowest(rank, count)
        self._drop(least[dropped])
        return layer.only(kept), least.take(kept)


def _lowest(values: Array, count: int) -> tuple[Array, Array]:
    """The indexes of the `count` lowest, the first of equals, and a mask of the others."""
    threshold = np.partition(values, count)[count]
    others = values >= threshold
    room = count - len(values) + int(others.sum())
    others[(values == threshold).nonzero()[0][:room]] = False
    return (~others).nonzero()[0], others
