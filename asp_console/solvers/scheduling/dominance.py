"""Which labels are no better than another of their state."""

from collections.abc import Callable

import numpy as np

from ..arrays import Array
from .chains import Chains
from .labels import Labels

_BLOCK = 96
# Comparing with only so many keeps the work linear. A label missed costs time, not exactness.
_MAX_RIVALS = 1024
_EARLIER = np.tri(_BLOCK, k=-1, dtype=bool)

# Whether each of some rivals (the columns) beats each label of a block (the rows).
Beats = Callable[[Array, slice], Array]


def undominated(chains: Chains, heads: Array, labels: Labels, tick: Callable[[], None]) -> Array:
    """The indexes of the labels to keep.

    A label beats one that costs no less and is nowhere ready sooner. Without deadlines, time also
    trades for cost: a second's lag costs each passenger still to land one second at most, and
    exactly one once all flights have arrived.
    """
    stream, soonest = chains.stream, labels.now.min()
    trades = not (stream.by_time or chains.has_deadlines)
    all_arrived = trades and soonest >= stream.arrivals[-1].eta
    # What lies further ahead is an eta, and so the same in all labels of a state.
    ready = np.minimum(labels.ready, labels.now.max() + chains.widest) - soonest
    if all_arrived:
        finished = (heads == chains.end[:, None]).take(labels.state, axis=1)
        np.copyto(ready, ready.min(axis=(0, 1)), where=finished)
    ready = ready.reshape(-1, len(labels.cost))
    ready = ready.astype(np.int16) if ready.max() < 2**15 else ready
    total = ready.sum(axis=0, dtype=np.int64)
    rate = chains.passengers_left(heads).take(labels.state)
    # In this order a label comes after all that beat it. Under LLT, delay breaks the ties.
    if stream.by_time:
        last = labels.now * (heads == chains.end[:, None]).all()
        order = np.lexsort((labels.cost, total, last, labels.state))
    else:
        worth = labels.cost * len(ready) + rate * total if all_arrived else labels.cost
        order = np.lexsort((total, worth, labels.state))
    cost, ready, rate = (each.take(order, axis=-1) for each in (labels.cost, ready, rate))

    def beats(rivals: Array, block: slice) -> Array:
        theirs, ours = ready.take(rivals, axis=1)[:, None], ready[:, block, None]
        if not trades:
            return np.asarray((theirs <= ours).all(axis=0))
        # Before all have arrived a lead may be lost in waiting, but then the rivals cost no more.
        lag = (theirs - ours).max(axis=0)
        return np.asarray(lag * rate[block, None] <= cost[block, None] - cost.take(rivals))

    return order[_unbeaten(labels.state.take(order), beats, tick)]


def _unbeaten(state: Array, beats: Beats, tick: Callable[[], None]) -> Array:
    alive = np.ones(len(state), dtype=bool)
    openings = state.searchsorted(state[::_BLOCK]).tolist()
    for first, opening in zip(range(0, len(state), _BLOCK), openings, strict=True):
        tick()
        block = slice(first, first + _BLOCK)
        states = state[block]
        same = (states[:, None] == states) & _EARLIER[: len(states), : len(states)]
        beaten = (beats(np.arange(first, first + len(states)), block) & same).any(axis=1)
        if opening < first:
            rivals = alive[opening:first].nonzero()[0][:_MAX_RIVALS] + opening
            count = int(states.searchsorted(states[0], "right"))
            beaten[:count] |= beats(rivals, slice(first, first + count)).any(axis=1)
        alive[block] = ~beaten
    return alive
