"""A stream as arrays. Each category is a chain of flights, since they land in queue order."""

import numpy as np

from ..arrays import Array
from .stream import Stream


class Chains:
    """The chains end to end, each closed by a flight that never arrives. A head indexes them."""

    def __init__(self, stream: Stream) -> None:
        self.stream, self.runways, self.size = stream, len(stream.leads), len(stream.gaps)
        self.never, self.widest = stream.horizon, stream.widest
        self.time_type = np.int32 if 4 * self.never < 2**31 else np.int64
        self.gaps = np.array(stream.gaps, dtype=self.time_type)
        # The least time between two landings of one category on one runway.
        self.spacing = self.gaps.min(axis=0) if stream.neighbours_only else self.gaps.diagonal()

        far = len(stream.arrivals) + (stream.mps or 0)
        rows = [
            (category, place, eta, self.never if latest is None else min(latest, self.never), load)
            for place, (category, eta, latest, load) in enumerate(stream.arrivals)
        ] + [(category, far, self.never, self.never, 0) for category in range(self.size)]
        self.category, self.place, eta, latest, self.passengers = np.array(
            sorted(rows), dtype=np.int64
        ).T.copy()
        self.eta, self.latest = eta.astype(self.time_type), latest.astype(self.time_type)
        self.first: Array = self.category.searchsorted(np.arange(self.size))
        self.end: Array = np.append(self.first[1:], len(rows)) - 1
        self.has_deadlines = bool(self.latest.min() < self.never)
        self._tighten_deadlines()
        # The sums of passengers, and of passengers times eta, before each head.
        self.load = np.append(0, self.passengers.cumsum())
        self.due = np.append(0, (self.passengers * self.eta).cumsum())

    def passengers_left(self, heads: Array) -> Array:
        return np.asarray(self.load[self.end].sum() - self.load.take(heads).sum(axis=0))

    def _tighten_deadlines(self) -> None:
        """A flight must leave time for those behind it in its chain."""
        latest = self.latest.tolist()
        for first, end, spacing in zip(self.first, self.end, self.spacing.tolist(), strict=True):
            for head in range(end - 2, first - 1, -1):
                latest[head] = min(latest[head], latest[head + 1])
                if head + self.runways < end and latest[head + self.runways] < self.never:
                    latest[head] = max(min(latest[head], latest[head + self.runways] - spacing), -1)
        self.latest[:] = latest
