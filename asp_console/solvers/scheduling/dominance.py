"""Which labels are no better than another of their state."""

from collections.abc import Callable

import numpy as np

from ..task import Array
from .chains import Chains
from .labels import Labels

_BLOCK = 96
# Comparing with only so many keeps the work linear. A label missed costs time, not exactness.
_MAX_RIVALS = 1024
_EARLIER = np.triu(np.ones((_BLOCK, _BLOCK), dtype=bool), 1)


def undominated(chains: Chains, heads: Array, labels: Labels, tick: Callable[[], None]) -> Array:
    """The indexes of the labels to keep.

    A label beats one that costs no less and is nowhere ready sooner. Once all flights have arrived
    and none can be late, a second's lag costs each passenger exactly one, so time trades for cost.
    """
    soonest = labels.now.min()
    # What lies further ahead is an eta, and so the same in all labels of a state.
    ready = np.minimum(labels.ready, labels.now.max() + chains.widest) - soonest
    cost, rate = labels.cost, None
    if chains.stream.by_time:
        cost = labels.now * (heads == chains.end[:, None]).all()
    elif soonest >= chains.stream.arrivals[-1].eta and not chains.has_deadlines:
        rate = chains.passengers_left(heads).take(labels.state)
        finished = (heads == chains.end[:, None]).take(labels.state, axis=1)
        np.copyto(ready, ready.min(axis=(0, 1)), where=finished)
    ready = ready.reshape(-1, len(cost)).astype(np.int16 if ready.max() < 2**15 else ready.dtype)
    total = ready.sum(axis=0, dtype=np.int64)
    # In this order a label comes after all that beat it. Under LLT, delay breaks the ties.
    worth = cost if rate is None else cost * len(ready) + rate * total
    order = np.lexsort((labels.cost, total, worth, labels.state)[not chains.stream.by_time :])
    state, cost, ready = (each.take(order, axis=-1) for each in (labels.state, cost, ready))
    return order[_unbeaten(state, cost, ready, None if rate is None else rate.take(order), tick)]


def _unbeaten(
    state: Array, cost: Array, ready: Array, rate: Array | None, tick: Callable[[], None]
) -> Array:
    def beats(rivals: Array | slice, block: slice) -> Array:
        theirs, ours = ready[:, rivals, None], ready[:, None, block]
        if rate is None:
            return np.asarray((theirs <= ours).all(axis=0))
        lag = (theirs - ours).max(axis=0)
        return np.asarray(lag * rate[block] <= cost[block] - cost[rivals, None])

    alive = np.ones(len(state), dtype=bool)
    openings = state.searchsorted(state[::_BLOCK]).tolist()
    for first, opening in zip(range(0, len(state), _BLOCK), openings, strict=True):
        tick()
        block = slice(first, first + _BLOCK)
        states = state[block]
        same = (states[:, None] == states) & _EARLIER[: len(states), : len(states)]
        beaten = (beats(block, block) & same).any(axis=0)
        if opening < first:
            rivals = alive[opening:first].nonzero()[0][:_MAX_RIVALS] + opening
            count = int(states.searchsorted(states[0], "right"))
            beaten[:count] |= beats(rivals, slice(first, first + count)).any(axis=0)
        alive[block] = ~beaten
    return alive
