"""One pass of the recursion. It drops the labels that cannot win, and those it has no room for."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..memory import memory_budget
from .chains import Chains
from .dominance import undominated
from .estimates import Estimates
from .labels import Labels, first_labels, land_one, sort_runways
from .stream import Order, Stream

# Told of the labels made since its last call. It ends the search by raising an exception.
Tick = Callable[[int], None]

# How many times the width may enter the test for dominance.
_CROWD = 4


class Swept(NamedTuple):
    """An order that beats the value to beat, if one was found, and a bound on the optimum."""

    order: Order | None
    bound: float


def widest_sweep(stream: Stream) -> int:
    """The most labels a stage that fit in memory: each has its successors, and its history."""
    runways, size = len(stream.leads), len(stream.gaps)
    each = runways * size * (16 * runways * size + 120 * size + 100) + 12 * len(stream.arrivals)
    return max(memory_budget() // each, 1)


def sweep(
    stream: Stream, floors: Mapping[int, int], width: int, to_beat: float, tick: Tick
) -> Swept:
    """Keeps `width` labels a stage. What those dropped for room might reach limits the bound."""
    chains = Chains(stream)
    estimates = Estimates(chains, floors)
    heads, labels = chains.first[:, None], first_labels(chains)
    history, bound = [], to_beat

    def narrowed(labels: Labels, least: Array, count: int) -> tuple[Labels, Array]:
        nonlocal bound
        if len(least) <= count:
            return labels, least
        promise = estimates.promise(heads.take(labels.state, axis=1), labels)
        kept, dropped = np.split(promise.argsort(kind="stable"), [count])
        bound = min(bound, int(least.take(dropped).min()))
        return labels.only(kept), least.take(kept)

    for stage in range(len(stream.arrivals)):
        heads, labels = land_one(chains, heads, labels, stage)
        tick(len(labels.cost))
        least, in_time = estimates.bound(heads.take(labels.state, axis=1), labels)
        hopeful = (in_time if to_beat == math.inf else in_time & (least < to_beat)).nonzero()[0]
        if not len(hopeful):
            return Swept(None, bound)
        tick(0)
        labels, least = narrowed(labels.only(hopeful), least.take(hopeful), _CROWD * width)
        sort_runways(labels)
        kept = undominated(chains, heads, labels, lambda: tick(0))
        labels, least = narrowed(labels.only(kept), least.take(kept), width)
        history.append(labels.move)

    values = labels.now if stream.by_time else labels.cost
    label = int(np.lexsort((labels.cost, values))[0])
    bound = min(bound, int(values[label]))
    order = []
    for moves in reversed(history):
        label, head, runway = moves[:, label].tolist()
        order.append((int(chains.place[head]), runway))
    return Swept(order[::-1], bound)
