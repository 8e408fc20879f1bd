"""Lower bounds on the cost still to come, for pruning the forward search.

Both split a separation in two: t(i, j) = p(j) + e(i, j), where p(j) is charged to every landing
of j, and the excess e has no cycle of negative sum. The larger p is, the tighter the bound; for
the usual matrices it reaches t(j, j).
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...model.problem import Objective
from ..arrays import Array
from .task import Task

# From the counts left in each state, a bound for each category that may land next.
Bound = Callable[[Array], Array]

_MAX_WALK_CATEGORIES = 12


def lower_bound(task: Task, kind: Any) -> Bound:
    gaps = np.array(task.gaps, dtype=kind)
    charges = _charges(gaps)
    if task.objective is Objective.TPD:
        return _delay_bound(charges, gaps - charges, np.array(task.passengers, dtype=kind))
    if task.size <= _MAX_WALK_CATEGORIES:
        return _time_bound(charges, gaps - charges, 2 * task.ceiling)
    least = gaps.min(axis=0)
    return lambda left: (left @ least)[:, None] - least


def _shortest_walks(lengths: Array) -> Array:
    """Floyd and Warshall, over walks of at least one step."""
    for via in range(len(lengths)):
        lengths = np.minimum(lengths, lengths[:, via, None] + lengths[via])
    return lengths


def _charges(gaps: Array) -> Array:
    charges: Array = gaps.min(axis=0)
    for x in range(len(gaps)):
        charges[x] += _shortest_walks(gaps - charges)[x, x]
    return charges


def _delay_bound(charges: Array, excess: Array, passengers: Array) -> Bound:
    """Smith's rule on p, and for every passenger the least excess on the way to their category."""
    # Of two aircraft, whichever lands first delays the other by its p.
    pair = np.minimum(np.outer(charges, passengers), np.outer(passengers, charges))
    own = charges * passengers
    detour = (_shortest_walks(excess) * passengers).T
    change, landed = detour - pair, detour.diagonal()

    def bound(left: Array) -> Array:
        smith = ((left @ pair + own) * left).sum(axis=1) // 2
        after: Array = smith[:, None] + left @ change - landed
        return after

    return bound


def _time_bound(charges: Array, excess: Array, unreached: int) -> Bound:
    """The sum of p, and the least excess of a walk through all the categories that are left."""
    bits = 1 << np.arange(len(charges))
    subsets = np.arange(2 * bits[-1])[:, None]
    members = (subsets & bits > 0)[:, None, :]
    each = np.arange(len(charges))
    walks = np.full((len(subsets), len(charges)), unreached, dtype=excess.dtype)
    walks[0] = 0
    while True:
        # The next landing either is its category's last, or leaves the subset as it is.
        onward = np.minimum(walks, walks[subsets & ~bits, each])[:, None, :]
        shorter = np.minimum(walks, np.where(members, excess + onward, unreached).min(axis=2))
        if (shorter == walks).all():
            break
        walks = shorter

    def bound(left: Array) -> Array:
        present = ((left > 0) @ bits)[:, None] - (left == 1) * bits
        after: Array = (left @ charges)[:, None] - charges + walks[present, each]
        return after

    return bound
