"""The score by which the window search ranks its labels: a rollout, plus a price on runway time.

A *rollout* lands the flights of a label's window in the reference order, each on the runway that is
ready first. All labels of a stage have then landed the same flights, so their costs can be
compared. The flights after the window are represented by a *price*: the cost to them of each second
for which the runways are still busy. It is estimated from the delays in the incumbent.

The score is a heuristic and no bound. It separates only neighbours, and ignores stagger, spacing
groups and position limits.
"""

import numpy as np

from ...common.arrays import Array
from .instance import ScaledSchedule
from .window import Reference


class Rollout:
    """Scores for the labels of one window search. Lower is better.

    Attributes:
        mean_behind: By category: the mean separation behind it.
        mean_separation: The mean separation between two flights, and at least 1.
    """

    def __init__(self, reference: Reference, incumbent: ScaledSchedule, smoothing: float) -> None:
        """`smoothing` says how far to move each separation towards a mean, from 0 to 1."""
        instance = reference.instance
        self._reference = reference
        self._tuning = instance.tuning
        flights = np.bincount(instance.category)
        behind = instance.separations @ flights / instance.count
        ahead = flights @ instance.separations / instance.count
        mean = sum((behind * flights).tolist()) / instance.count
        self.mean_separation = max(mean, 1.0)
        self.mean_behind = np.append(behind, 0).astype(reference.time_type)

        # A pair that happens to be adjacent in the reference order may not be so in the end. The
        # smoothed separation depends less on the pair, and more on its two categories alone.
        unpaired = behind[:, None] + ahead - mean
        smoothed = instance.separations + smoothing * (unpaired - instance.separations)
        # By follower and then leader, flattened.
        self._separations = np.pad(smoothed.T, (0, 1)).astype(reference.time_type).ravel()

        self._prices = self._prices_from(incumbent)
        # By rank: the time from which a busy runway may delay this flight or a later one.
        wanted = reference.wanted[: instance.count]
        first_wanted = np.minimum.accumulate(wanted[::-1])[::-1] - self.mean_separation
        self._busy_from = first_wanted.tolist() + [0.0] * (reference.size + 1)
        self._overdue_cost = self._tuning.overdue_weight * max(float(instance.late.max()), 1)

    def _prices_from(self, incumbent: ScaledSchedule) -> list[float]:
        """Return, by rank, the cost of a unit of delay to that flight and all that follow it."""
        reference = self._reference
        instance = reference.instance
        times = reference.by_rank(incumbent.times, 0)
        # A flight pays for a delay if it is late, or nearly so.
        lateness = (times - reference.target) / self.mean_separation
        own_costs = reference.late * (1 + lateness / 2).clip(0, 1)
        # A flight that did not wait passes on half of a delay, and one that waited passes on all.
        waiting = (times - reference.wanted) / self.mean_separation
        passed_on = (0.5 + waiting / self._tuning.full_wait / 2).clip(0, 1)

        # Under LLT the end of the list matters most, and the costs only break ties.
        price = float(instance.late.sum() + 1) * instance.count * instance.minimizes_makespan
        prices = [price] * len(times)
        for rank in reversed(range(instance.count)):
            price = float(own_costs[rank]) + price * float(passed_on[rank])
            prices[rank] = price
        return [self._tuning.price_factor * price / instance.runways for price in prices]

    def future_costs(
        self, window: Array, leader: Array, leader_time: Array, now: Array, landed: int
    ) -> Array:
        """Estimate the cost still to come for labels with `landed` flights, the last at `now`.

        The first three arrays are as in `Labels`. `leader` and `leader_time` are overwritten.
        """
        reference = self._reference
        instance = reference.instance
        window = window[: instance.count - landed]
        times = self._roll_out(window, leader, leader_time, now)
        target = reference.target.take(window)
        delays = np.maximum(times, target) - target
        costs = (delays * reference.late.take(window)).sum(axis=0).astype(np.float64)
        if instance.has_deadlines:
            latest = reference.latest.take(window)
            costs += self._overdue_cost * np.maximum(times - latest, 0).sum(axis=0)
            costs[(latest < now).any(axis=0)] = np.inf

        following = landed + reference.size
        busy = leader_time + self.mean_behind.take(leader) - self._busy_from[following]
        costs += self._prices[following] * np.maximum(busy, 0).sum(axis=0)
        return np.asarray(costs)

    def _roll_out(self, window: Array, leader: Array, leader_time: Array, now: Array) -> Array:
        """Land each window's flights in order, update the leaders, and return the landing times."""
        reference = self._reference
        count = len(now)
        each = np.arange(count)
        runways = np.arange(len(leader), dtype=np.uint8)[:, None]
        categories = reference.category.take(window)
        rows = categories * len(reference.separations)
        times: Array = np.maximum(reference.wanted.take(window), now)
        has_limits = reference.instance.is_restricted or any(reference.instance.closed)
        if len(leader) == 1 and len(window) and not has_limits:
            # One runway leaves no choice, so running sums can replace the loop below.
            leaders = np.concatenate([leader, categories[:-1]])
            elapsed = self._separations.take(rows + leaders).cumsum(axis=0)
            times = np.maximum.accumulate(np.maximum(times - elapsed, leader_time)) + elapsed
            leader[:] = categories[-1]
            leader_time[:] = times[-1]
            return np.asarray(times)
        for rank, category, row, time in zip(window, categories, rows, times, strict=True):
            ready = self._separations.take(leader + row)
            ready += leader_time
            if has_limits:
                np.maximum(ready, time, out=ready)
                reference.apply_runway_limits(ready, rank)
            soonest = ready.min(axis=0)
            np.maximum(soonest, time, out=time)
            # This finds the runway three times as fast as `argmin` does.
            runway = ((ready == soonest) * runways).max(axis=0)
            entry = np.multiply(runway, count, dtype=np.intp) + each
            leader.ravel()[entry] = category
            leader_time.ravel()[entry] = time
        return times
