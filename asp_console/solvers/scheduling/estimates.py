"""What the flights still to land must cost at least, and what they are likely to cost."""

from collections.abc import Mapping

import numpy as np

from ..arrays import Array
from .chains import Chains
from .labels import Labels


class Estimates:
    """`floors` bound the value of the flights from some places in the queue to its end, alone.

    `heads`, `stop` and `earliest` have a row per category and a column per label.
    """

    def __init__(self, chains: Chains, floors: Mapping[int, int]) -> None:
        self._chains = chains
        arrivals = chains.stream.arrivals
        cuts = sorted(floors)
        self._cut_eta = np.array([arrivals[cut].eta for cut in cuts], dtype=chains.time_type)
        self._floors = np.array([*(floors[cut] for cut in cuts), 0], dtype=np.int64)
        self._band = np.arange(chains.size)[:, None] * (chains.never + 1)
        self._arrival_keys = chains.category * (chains.never + 1) + chains.eta
        before = np.append(self._cut_eta, chains.never)
        self._limits = self._arrival_keys.searchsorted(self._band + before)

        self._strided_load = chains.load.copy()
        for offset in range(chains.runways):
            every = slice(offset, None, chains.runways)
            self._strided_load[every] = chains.load[every].cumsum()
        self._least = chains.gaps.min(axis=0).astype(np.int64)
        self._lightest = np.array(
            [chains.passengers[a:b].min() for a, b in zip(chains.first, chains.end, strict=True)]
        )
        products = np.outer(self._least, self._lightest)
        self._pair = np.minimum(products, products.T)

    def bound(self, heads: Array, labels: Labels) -> tuple[Array, Array]:
        """The least value that each label can reach, and whether its next flights are in time."""
        chains, earliest = self._chains, labels.ready.min(axis=0)
        if chains.stream.neighbours_only:
            # A landing in between may shorten a category's wait.
            earliest = np.broadcast_to(earliest.min(axis=0), earliest.shape)
        in_time = (earliest <= chains.latest.take(heads)).all(axis=0)
        cut = self._cut_eta.searchsorted(labels.now, "right")
        floor = self._floors.take(cut)
        if chains.stream.by_time:
            return np.maximum(self._finish(heads, earliest, labels.now), floor), in_time
        stop = np.minimum(self._arrived(earliest), self._limits.take(cut, axis=1))
        return labels.cost + self._delay(heads, stop, earliest) + floor, in_time

    def promise(self, heads: Array, labels: Labels) -> Array:
        """No bound, but a better guide to the labels worth keeping: the lower the better."""
        usual = labels.ready.sum(axis=0, dtype=np.int64) // self._chains.runways
        if not self._chains.stream.by_time:
            return np.asarray(labels.cost + self._delay(heads, self._arrived(usual), usual))
        chains = self._chains
        left = chains.end[:, None] - heads
        if labels.now.min() < chains.stream.arrivals[-1].eta:
            return np.asarray(self._free(usual) + self._least @ left // chains.runways)
        # The end of a random order, times the number of flights left and of runways.
        return np.asarray(((chains.runways * usual + chains.gaps @ left) * left).sum(axis=0))

    def _free(self, earliest: Array) -> Array:
        """From when on every landing takes at least its category's least gap."""
        return np.asarray((earliest - self._least[:, None]).min(axis=0))

    def _arrived(self, times: Array) -> Array:
        last = np.minimum(times, self._chains.never - 1)
        return np.asarray(self._arrival_keys.searchsorted(self._band + last, "right"))

    def _delay(self, heads: Array, stop: Array, earliest: Array) -> Array:
        """Of each chain's flights from `heads` up to `stop`: the larger of two relaxations."""
        runways = self._chains.runways
        stop = np.maximum(stop, heads)
        count, last_load = stop - heads, self._chains.load.take(stop)
        load = last_load - self._chains.load.take(heads)
        # Each category has the runways to itself.
        rounds = count // runways
        behind = (
            rounds * last_load
            - self._strided_load.take(heads + rounds * runways)
            + self._strided_load.take(heads)
        )
        apart = (load * earliest).sum(axis=0) + self._chains.spacing @ behind
        # Each landing takes its least gap: Smith's rule, spread over the runways after Eastman.
        free = self._free(earliest)
        pairs = ((self._pair @ count) * count).sum(axis=0) - self._pair.diagonal() @ count
        together = load.sum(axis=0) * free + (pairs + (runways + 1) * (self._least @ load)) // (
            2 * runways
        )
        due = (self._chains.due.take(stop) - self._chains.due.take(heads)).sum(axis=0)
        return np.asarray(np.maximum(apart, together) - due)

    def _finish(self, heads: Array, earliest: Array, now: Array) -> Array:
        chains = self._chains
        left = chains.end[:, None] - heads
        apart = earliest + (left - 1) // chains.runways * chains.spacing[:, None]
        free = self._free(earliest)
        together = free - (-self._least @ left) // chains.runways
        finish = np.maximum(apart, together)
        return np.asarray(np.where(left > 0, finish, now).max(axis=0))
