"""Which flights of one category may be made to land before which, at no loss.

Under queue order that is the rule itself. Otherwise flight i is put before flight j if it has the
same runways, none of its times or positions is later, its late cost is no less and its early cost
no more. For if j landed first, the two could swap slots and nothing would cost more.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .instance import Instance

# Each flight is compared with only so many before it. A pair missed costs time, not exactness.
_LOOK_BACK = 256


class Precedence(NamedTuple):
    """Chains of places, each of one category in landing order, and pairs from different chains."""

    chains: list[list[int]]
    leaders: Array
    followers: Array


def find_precedence(instance: Instance) -> Precedence:
    chains: list[list[int]] = []
    pairs = [np.zeros((2, 0), dtype=np.int64)]
    for category in range(len(instance.gaps)):
        places = (instance.category == category).nonzero()[0]
        if not instance.in_queue_order:
            places = _most_urgent_first(instance, places)
        if instance.in_queue_order or _precedes(instance, places[:-1], places[1:]).all():
            chains.append(places.tolist())
            continue
        chains += _chains_of(instance, places)
        back = np.arange(len(places))[:, None] - np.arange(1, min(len(places), _LOOK_BACK))
        later, distance = (back >= 0).nonzero()
        candidates = places[np.array([back[later, distance], later])]
        pairs.append(candidates[:, _precedes(instance, *candidates)])
    return Precedence(chains, *np.concatenate(pairs, axis=1))


def queue_order_loses_nothing(instance: Instance) -> bool:
    """Whether each flight may be put before the next of its category in the queue."""
    places = instance.category.argsort(kind="stable")
    leaders, followers = places[:-1], places[1:]
    is_pair = instance.category[leaders] == instance.category[followers]
    return bool(_precedes(instance, leaders[is_pair], followers[is_pair]).all())


def _most_urgent_first(instance: Instance, places: Array) -> Array:
    """One order for all pairs to agree with, so that swapping comes to an end."""
    keys = instance.early, -instance.late, instance.latest, instance.earliest, instance.target
    return places[np.lexsort([key[places] for key in keys])]


def _precedes(instance: Instance, i: Array, j: Array) -> Array:
    earliest, target, latest = instance.earliest, instance.target, instance.latest
    swaps = (earliest[i] <= earliest[j]) & (target[i] <= target[j]) & (latest[i] <= latest[j])
    must = latest[i] < earliest[j]
    # Under LLT costs only break ties, which is worth more chains only among flights of one time.
    swaps &= (instance.late[i] >= instance.late[j]) | (instance.by_time & (target[i] < target[j]))
    if instance.lands_early:
        swaps &= (instance.early[i] <= instance.early[j]) | (target[i] <= earliest[j])
    if instance.is_restricted:
        swaps &= (instance.allowed[:, i] == instance.allowed[:, j]).all(axis=0)
    if instance.positions is not None:
        first, last = instance.positions
        swaps &= (first[i] <= first[j]) & (last[i] <= last[j])
        must |= last[i] <= first[j]
    return np.asarray(swaps | must)


def _chains_of(instance: Instance, places: Array) -> list[list[int]]:
    """Each flight joins the chain whose last flight is the cheapest that precedes it."""
    chains: list[list[int]] = []
    tails = np.zeros(len(places), dtype=np.int64)
    for place in places.tolist():
        ends = tails[: len(chains)]
        fitting = _precedes(instance, ends, np.array([place])).nonzero()[0]
        if len(fitting):
            chain = int(fitting[instance.late[ends[fitting]].argmin()])
        else:
            chain = len(chains)
            chains.append([])
        chains[chain].append(place)
        tails[chain] = place
    return chains
