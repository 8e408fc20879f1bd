"""The preemptive relaxation: a quick lower bound, and a model that guides the multipliers.

The m runways are pooled into one machine that works m times as fast. Each flight becomes a job that
may be interrupted, and whose processing time is the least runway time that the flight takes up.
Every real schedule is also a schedule of this machine.

The machine does best to serve the job with the highest density (late cost per unit of processing
time) first. This is the mean busy time relaxation. To compute it with arrays, densities are
rounded down to a few levels. The jobs at or above a level are served as if no others existed, and
no schedule gets their work done sooner on average. The sum over the levels is a lower bound.

A busy period is a stretch of time in which the machine is never free of a level's jobs.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ...common.arrays import Array
from .instance import Instance

# The machine's speed while all its runways are closed. A speed above 0 keeps the mapping between
# time and completed work invertible.
_TRICKLE = 1e-6


def _footprints(instance: Instance) -> tuple[Array, Array]:
    """Return the runway time that each flight takes up before its landing, and in total.

    The two parts are chosen so that the footprints of two flights on a runway never overlap.
    """
    before = instance.used_separations.min(axis=0)
    after = (instance.used_separations - before).min(axis=1)
    return before[instance.category], (before + after)[instance.category]


def _levels(instance: Instance, processing: Array, due: Array) -> Iterator[tuple[Fraction, Array]]:
    """Yield each level of density, from the lowest up. The levels are quantiles.

    A level is given as its height above the level below, and the places of the flights at or
    above it, sorted by `due`.
    """
    late = instance.late
    count = instance.tuning.density_levels
    by_density = (late / np.maximum(processing, 1)).argsort()
    samples = by_density[np.arange(count) * len(processing) // count]
    levels = {
        Fraction(int(late[place]), int(processing[place]))
        for place in samples
        if processing[place] and late[place]
    }
    order = due.argsort(kind="stable")
    for lower, level in pairwise([Fraction(0), *sorted(levels)]):
        reaches_level = late * level.denominator >= processing * level.numerator
        yield level - lower, order[reaches_level[order]]


def _starts(processing: Array, due: Array) -> Array:
    """Return the start times of jobs that one machine serves in order, none before it is due."""
    before = processing.cumsum() - processing
    return np.asarray(before + np.maximum.accumulate(due - before))


def preemptive_lower_bound(instance: Instance) -> int:
    """Return a lower bound on the cost from a preemptive single-machine relaxation.

    The relaxation keeps only earliest times and separations, so it holds under any other rules.
    """
    before, processing = _footprints(instance)
    runways = instance.runways
    # Time is multiplied by the number of runways, so that the machine has speed 1.
    release = runways * (instance.earliest - before)
    on_time_start = runways * (instance.target - before)
    total = Fraction(0)
    for height, members in _levels(instance, processing, release):
        lengths = processing[members]
        delay = _starts(lengths, release[members]) - on_time_start[members]
        # The bound compares the midpoints of jobs. A real runway is slower than the pooled
        # machine, so its midpoint comes later. Doubling keeps the half lengths whole.
        twice_delay = 2 * delay - (runways - 1) * lengths
        total += height * max(lengths.astype(object) @ twice_delay.astype(object), 0)
    return total // (2 * runways)


class FlowModel:
    """A fluid approximation that estimates the Lagrangian multipliers and how they interact.

    A good multiplier is near the marginal cost of its flight: what a second copy of the flight
    would add. On the preemptive machine, the copy delays the rest of its busy period at each level.
    Each distinct set of allowed runways is a machine of its own.

    The model only guides the subgradient ascent. No proof depends on it.

    Attributes:
        multipliers: By place, the estimated marginal cost, in units of cost.
        hold: By place, the time for which the flight occupies its machine.
    """

    def __init__(self, instance: Instance) -> None:
        tuning = instance.tuning
        separations = instance.used_separations
        # A good order needs more than the least runway time, but less than a random order does.
        _, least = _footprints(instance)
        counts = np.bincount(instance.category)
        mean = (separations @ counts + counts @ separations) // (2 * instance.count)
        processing = least + tuning.usual_share * (mean[instance.category] - least)
        self._processing = processing.astype(np.int64).clip(1)

        machines = list({runways.tobytes(): runways for runways in instance.allowed.T}.values())
        if len(machines) > tuning.max_machines:
            instance = replace(instance, allowed=np.ones_like(instance.allowed))
            machines = [instance.allowed[:, 0]]
        self.hold: Array = self._processing / instance.allowed.sum(axis=0).clip(1)
        # For each machine and level, three arrays over the level's flights: the level's height (0
        # for a flight of another machine), the flight's place, and the number of its busy period.
        self._busy_periods: list[tuple[Array, Array, Array]] = []
        waits = sum(self._add_machine(instance, runways) for runways in machines)
        self.multipliers: Array = (self._processing * (waits - instance.late / 2)).clip(0)

        # If any deadline binds, flights of low cost cannot be postponed freely, and extra demand
        # is felt by all flights with deadlines nearby. Time is cut into intervals of the mean
        # window's length, and each flight lies some fraction of the way through its interval.
        window = instance.latest - instance.target
        has_deadline = instance.latest < instance.horizon
        deadlines_bind = (has_deadline & (self.multipliers > instance.late * window)).any()
        self._is_pressed = has_deadline & deadlines_bind
        length = max(window[self._is_pressed].mean(), 1) if self._is_pressed.any() else 1
        interval, fraction = np.divmod(instance.target / length, 1)
        self._interval = np.unique(interval, return_inverse=True)[1]
        self._fraction: Array = fraction
        self._pressure = tuning.deadline_pressure * (instance.late / self._processing).mean()

    def _add_machine(self, instance: Instance, runways: Array) -> Array:
        """Record the busy periods of the machine that pools the runways in the mask `runways`.

        The machine serves the flights that may use only runways of this set.

        Returns:
            By place, the sum over the levels of the height times the wait until the busy period
            ends. It is 0 except for the flights that may use exactly these runways.
        """
        processing = self._processing
        waits = np.zeros(instance.count)
        is_served = np.asarray((instance.allowed <= runways[:, None]).all(axis=0))
        is_own = np.asarray((instance.allowed == runways[:, None]).all(axis=0))
        # Measuring time by the machine's cumulative capacity takes closures into account.
        times, capacity = _capacity(instance, runways.nonzero()[0].tolist(), int(processing.sum()))
        due = np.interp(instance.target, times, capacity)
        for height, level_members in _levels(instance, processing, due):
            members = level_members[is_served[level_members]]
            if not len(members):
                continue
            done = _starts(processing[members], due[members]) + processing[members]
            ends_period = np.append(due[members][1:] > done[:-1], True)
            period = ends_period.cumsum() - ends_period
            heights = float(height) * is_own[members]
            self._busy_periods.append((heights, members, period))
            period_end = np.interp(done[ends_period], capacity, times)[period]
            waits[members] += heights * (period_end - instance.target[members])
        return waits

    def response(self, surplus: Array) -> Array:
        """Estimate how the multipliers would change with `surplus` more copies of each flight."""
        demand = surplus * self._processing
        change = np.zeros(len(surplus))
        for heights, members, period in self._busy_periods:
            change[members] += heights * np.bincount(period, demand[members])[period]
        if self._is_pressed.any():
            # Spread each flight's demand over the two ends of its interval, by how near they are,
            # and read the totals back in the same way. Both arrays have shape (2, flights).
            ends = self._interval + np.array([[0], [1]])
            nearness = self._is_pressed * np.array([1 - self._fraction, self._fraction])
            demand_at_ends = np.bincount(ends.ravel(), (nearness * demand).ravel())
            change += self._pressure * (nearness * demand_at_ends[ends]).sum(axis=0)
        return np.asarray(change * self.hold)


def _capacity(instance: Instance, runways: list[int], total_processing: int) -> tuple[Array, Array]:
    """Return the times at which a runway closes or opens, and the cumulative capacity at each.

    A last time is added, far enough ahead for `total_processing` to be done.
    """
    edges = sorted({0, *(edge for spans in instance.closed for span in spans for edge in span)})
    times = np.array([*edges, edges[-1] + instance.horizon + total_processing])
    open_runways = sum(instance.next_open(runway, times[:-1]) == times[:-1] for runway in runways)
    return times, np.append(0, (np.diff(times) * np.maximum(open_runways, _TRICKLE)).cumsum())
