"""The list as a fluid: the runways are one pipe, and the dearest work per second flows first.

A flight's work is the least runway time that it takes up. Cost per second of work is cut into
levels. The flights of each level and above flow as if the cheaper ones did not exist.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ...common.arrays import Array
from .instance import Instance

# A closed airport still lets this much through, so that time and flow stay one to one.
_TRICKLE = 1e-6


def _footprints(instance: Instance) -> tuple[Array, Array]:
    """Per flight: the time it takes up before its landing, and in all. No two overlap."""
    before = instance.used_separations.min(axis=0)
    after = (instance.used_separations - before).min(axis=1)
    return before[instance.category], (before + after)[instance.category]


def _levels(instance: Instance, work: Array, due: Array) -> Iterator[tuple[Fraction, Array]]:
    """Each level's height above the one below, and its flights in the order in which they come."""
    late, count = instance.late, instance.tuning.density_levels
    samples = (late / np.maximum(work, 1)).argsort()[np.arange(count) * len(work) // count]
    levels = {Fraction(int(late[j]), int(work[j])) for j in samples if work[j] and late[j]}
    order = due.argsort(kind="stable")
    for lower, level in pairwise([Fraction(0), *sorted(levels)]):
        yield level - lower, order[(late * level.denominator >= work * level.numerator)[order]]


def _starts(work: Array, due: Array) -> Array:
    """When each begins to flow, behind those before it."""
    before = work.cumsum() - work
    return np.asarray(before + np.maximum.accumulate(due - before))


def preemptive_lower_bound(instance: Instance) -> int:
    """On the cost, whatever the rules. No schedule gets a level's work done sooner on average."""
    before, work = _footprints(instance)
    runways, total = instance.runways, Fraction(0)
    # Time is counted in the work that the pipe passes.
    due, wanted = runways * (instance.earliest - before), runways * (instance.target - before)
    for height, own in _levels(instance, work, due):
        # One runway takes longer over a flight than the whole pipe, so its middle comes later.
        twice_late = 2 * (_starts(work[own], due[own]) - wanted[own]) - (runways - 1) * work[own]
        total += height * max(work[own].astype(object) @ twice_late.astype(object), 0)
    return total // (2 * runways)


class FlowModel:
    """A guide to prices. No proof rests on it. Each choice of runways is a pipe of its own."""

    def __init__(self, instance: Instance) -> None:
        tuning, separations = instance.tuning, instance.used_separations
        # Between the least time that a flight takes up and the usual, which a good order beats.
        counts, least = np.bincount(instance.category), _footprints(instance)[1]
        usual = (separations @ counts + counts @ separations) // (2 * instance.count)
        work = least + tuning.usual_share * (usual[instance.category] - least)
        self._work = work.astype(np.int64).clip(1)
        choices = list({choice.tobytes(): choice for choice in instance.allowed.T}.values())
        if len(choices) > tuning.max_machines:
            instance = replace(instance, allowed=np.ones_like(instance.allowed))
            choices = [instance.allowed[:, 0]]
        # How long each flight holds up its pipe.
        self.hold: Array = self._work / instance.allowed.sum(axis=0).clip(1)
        # Per level: its height for each of its flights, those, and the jam that each is in.
        self._busy_periods: list[tuple[Array, Array, Array]] = []
        waits = sum(self._add_machine(instance, choice) for choice in choices)
        # What it would cost to have each flight twice.
        self.multipliers: Array = (self._work * (waits - instance.late / 2)).clip(0)

        # Where deadlines bind, cheap flights cannot give way, and a surplus is felt nearby.
        window = instance.latest - instance.target
        self._is_pressed = instance.latest < instance.never
        self._is_pressed &= (self._is_pressed & (self.multipliers > instance.late * window)).any()
        reach = max(window[self._is_pressed].mean(), 1) if self._is_pressed.any() else 1
        self._stretch, part = np.divmod(instance.target / reach, 1)
        self._stretch = np.unique(self._stretch, return_inverse=True)[1]
        self._part: Array = part
        self._pressure = tuning.deadline_pressure * (instance.late / self._work).mean()

    def _add_machine(self, instance: Instance, runways: Array) -> Array:
        """For the flights with this choice: over their levels, height times the wait for the end
        of the jam. Those with a narrower choice flow with them.
        """
        work, waits = self._work, np.zeros(instance.count)
        flows = np.asarray((instance.allowed <= runways[:, None]).all(axis=0))
        is_own = np.asarray((instance.allowed == runways[:, None]).all(axis=0))
        times, flow = _flow(instance, runways.nonzero()[0].tolist(), int(work.sum()))
        due = np.interp(instance.target, times, flow)
        for height, members in _levels(instance, work, due):
            if len(members := members[flows[members]]):
                done = _starts(work[members], due[members]) + work[members]
                ends_period = np.append(due[members][1:] > done[:-1], True)
                period, heights = (
                    ends_period.cumsum() - ends_period,
                    float(height) * is_own[members],
                )
                self._busy_periods.append((heights, members, period))
                cleared = np.interp(done[ends_period], flow, times)[period]
                waits[members] += heights * (cleared - instance.target[members])
        return waits

    def response(self, surplus: Array) -> Array:
        """How the prices would change if there were this much more of each flight."""
        more, change = surplus * self._work, np.zeros(len(surplus))
        for heights, members, period in self._busy_periods:
            change[members] += heights * np.bincount(period, more[members])[period]
        if self._is_pressed.any():
            # Each flight presses on the two ends of its stretch of time, by how near they are.
            ends = self._stretch + np.array([[0], [1]])
            nearness = self._is_pressed * np.array([1 - self._part, self._part])
            pressing = np.bincount(ends.ravel(), (nearness * more).ravel())
            change += self._pressure * (nearness * pressing[ends]).sum(axis=0)
        return np.asarray(change * self.hold)


def _flow(instance: Instance, runways: list[int], work: int) -> tuple[Array, Array]:
    """The times at which a runway closes or opens, and the work that can have passed by each."""
    edges = sorted({0, *(edge for own in instance.closed for span in own for edge in span)})
    times = np.array([*edges, edges[-1] + instance.never + work])
    width = sum(instance.next_open(runway, times[:-1]) == times[:-1] for runway in runways)
    return times, np.append(0, (np.diff(times) * np.maximum(width, _TRICKLE)).cumsum())
