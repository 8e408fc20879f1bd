"""Early landing: a move that could be made before its target becomes one move per time."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .chains import Chains
from .grouping import equal_columns
from .step import Layer, Moves


class Ranges(NamedTuple):
    """Each move may be made at any time from its own to `last`."""

    moves: Moves
    last: Array

    @property
    def size(self) -> int:
        return int((self.last - self.moves.time).sum(dtype=np.float64)) + len(self.last)

    def without_empty(self) -> "Ranges":
        kept = (self.moves.time <= self.last).nonzero()[0]
        return Ranges(self.moves.only(kept), self.last.take(kept))


def useful_ranges(chains: Chains, layer: Layer, moves: Moves, budget: int) -> Ranges:
    """From the first time that keeps the cost within `budget`, to the first open one from the
    target on. Landing later than that would gain nothing.
    """
    last = np.maximum(moves.time, chains.preferred.take(moves.head))
    for runway, spans in enumerate(chains.instance.closed):
        if spans:
            last = np.where(moves.row == runway, chains.instance.next_open(runway, last), last)
    last = np.minimum(last, chains.latest.take(moves.head))
    last = np.minimum(last, _taken_over(chains, layer, moves) - 1)
    spare = np.maximum(budget - layer.cost.take(moves.label), 0)
    affordable = spare // np.maximum(chains.early.take(moves.head), 1)
    first = np.maximum(moves.time, chains.preferred.take(moves.head) - affordable)
    return Ranges(moves._replace(time=first.astype(chains.time_type)), last).without_empty()


def _taken_over(chains: Chains, layer: Layer, moves: Moves) -> Array:
    """From when on a cheaper label can make the same move, with the very same result."""
    taken_over = np.full(len(moves.time), chains.never, dtype=chains.time_type)
    if len(taken_over) * (chains.never + 1) >= 2**63:
        # The running minimum below would overflow. Without it there are only more moves.
        return taken_over
    state = layer.state.take(moves.label)
    ready = layer.ready.take(moves.label, axis=2)
    # Ready times that the move overwrites do not tell its results apart.
    overwritten = np.maximum(chains.next_arrivals(layer.heads).take(state, axis=1), moves.time)
    ready[ready <= overwritten] = 0
    behind = chains.gaps_behind.take(moves.chain, axis=1) + moves.time
    ends = moves.row.searchsorted(np.arange(chains.runways + 1)).tolist()
    for row, first, end in zip(ready, ends, ends[1:], strict=False):
        own = row[:, first:end]
        own[own <= behind[:, first:end]] = 0
    kind = (state * chains.size + moves.chain) * chains.runways + moves.row
    keys = np.vstack([kind, ready.reshape(-1, len(kind))])
    order, is_new = equal_columns(keys, within=layer.cost.take(moves.label))
    # Each group's times lie below those of the group before, so one running minimum serves all.
    drop = is_new.cumsum() * (chains.never + 1)
    soonest = np.minimum.accumulate(moves.time.take(order) - drop) + drop
    taken_over[order[1:]] = np.where(is_new[1:], chains.never, soonest[:-1])
    return taken_over


def spread(chains: Chains, ranges: Ranges, stride: int) -> Moves:
    """A move for the first and the last time of each range, and every `stride`-th between."""
    moves, last = ranges
    counts = (last - moves.time + (stride - 1)) // stride + 1
    source = np.arange(len(counts)).repeat(counts)
    steps_back = (counts.cumsum() - 1).take(source) - np.arange(len(source))
    moves = moves.only(source)
    time = np.maximum(last.take(source) - steps_back * stride, moves.time)
    moves = moves._replace(time=time.astype(chains.time_type))
    for runway, spans in enumerate(chains.instance.closed):
        if spans:
            is_open = chains.instance.next_open(runway, moves.time) == moves.time
            moves = moves.only((is_open | (moves.row != runway)).nonzero()[0])
    return moves
