"""Divides a hard list at its quietest moment, and solves the halves before the whole.

Two halves, each alone on the runways, cost no more than the whole does. That bounds the whole,
and where the halves fit end to end it is solved.
"""

import math
import weakref
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..model.checker import broken_rule
from ..model.fcfs import fcfs_schedule
from ..model.traffic import Assignment, Traffic
from .beam_search import Tick
from .chains import in_fewest_chains
from .instance import Instance, ScaledSchedule
from .methods import Method, SearchState, methods_for, next_method
from .scaling import Scale, scaled
from .tuning import TUNING, Tuning

# The work of timing one flight anew, when a piece is divided or its halves are joined.
_TIMING_WORK = 4
# Doubled so often, the work of a pass pays for every turn that any method can take.
_PASSES = 40


class Subproblem(SearchState):
    def __init__(self, instance: Instance, incumbent: ScaledSchedule) -> None:
        super().__init__(instance, incumbent)
        self._children: tuple[Subproblem, Subproblem] | None = None
        # The halves' schedules when they were last joined.
        self._joined: tuple[ScaledSchedule, ScaledSchedule] | None = None
        # Work that it was given, and has not used yet.
        self._credit = 0.0

    @cached_property
    def _methods(self) -> list[Method]:
        # Without a cycle, its arrays are freed as soon as the search ends.
        return methods_for(weakref.proxy(self))

    def passes(self) -> Iterator[int]:
        """The work to give it, each time."""
        first = self.instance.tuning.first_pass_work * self.instance.count
        return (first * 2**number for number in range(_PASSES) if not self.is_solved)

    def solve(self, tick: Tick, enough: float = 0) -> None:
        """Ends unsettled only at a value of `enough`, or where memory allows no wider beam."""
        for work in self.passes():
            self.improve(work, tick, enough)

    def improve(self, work: float, tick: Tick, enough: float = 0) -> None:
        """The halves get the share of the work that they could close of the gap."""
        tick(0)
        if self._is_done(enough):
            return
        self._divide(tick)
        share = self._improve_halves(work, tick, enough)
        if self._is_too_large and share:
            return
        self._credit += (1 - share) * work
        while not self._is_done(enough):
            method, done = next_method(self._methods), self.work_done
            if method.work > self._credit:
                return
            method.take_turn(tick)
            self._credit -= self.work_done - done
            if self._divide(tick):
                self._credit *= 1 - self._improve_halves(max(self._credit, 0), tick, enough)

    def _is_done(self, enough: float) -> bool:
        return self.incumbent.value <= max(self.lower_bound, enough)

    def _improve_halves(self, work: float, tick: Tick, enough: float) -> float:
        """Each by its gap, or by its flights until all have had a turn. Returns their share."""
        # Under LLT the late half decides, and the early one need only stay out of its way.
        good_enough = max(enough, self.lower_bound) if self.instance.minimizes_makespan else 0
        children = [
            child for child in reversed(self._children or ()) if not child._is_done(good_enough)
        ]
        if not self._children or not children or self._is_done(enough):
            return 0
        reach = self._combine(*(child.incumbent.value for child in self._children))
        share = min(max(reach - self.lower_bound, 0) / self.gap, 1)
        are_begun = all(child._is_begun for child in children)
        needs = [child.gap if are_begun else child.instance.count for child in children]
        for child, need in zip(children, needs, strict=True):
            if share and not self._is_done(enough):
                try:
                    child.improve(share * work * need / sum(needs), tick, good_enough)
                finally:
                    self._gather()
                if self.instance.minimizes_makespan:
                    good_enough = max(good_enough, self.lower_bound)
        return share

    @property
    def _is_begun(self) -> bool:
        has_turned = self.is_solved or self.work_done > 0
        return has_turned or bool(
            self._children and all(child._is_begun for child in self._children)
        )

    @property
    def _is_too_large(self) -> bool:
        instance = self.instance
        is_free = not instance.in_queue_order and instance.positions is None
        return is_free and instance.count > instance.tuning.max_free_order_flights

    def _combine(self, early: float, late: float) -> float:
        return max(early, late) if self.instance.minimizes_makespan else early + late

    def _gather(self) -> None:
        """Takes over what the halves know."""
        assert self._children
        early, late = self._children
        self.raise_lower_bound(self._combine(early.lower_bound, late.lower_bound))
        if self._joined != (early.incumbent, late.incumbent):
            self.offer(joined(self.instance, early.incumbent, late.incumbent))
            self._joined = early.incumbent, late.incumbent

    def _divide(self, tick: Tick) -> bool:
        count, tuning = self.instance.count, self.instance.tuning
        is_due = not self._children and (self.work_done or count > tuning.max_undivided_flights)
        found = is_due and not self.is_solved and least_overlap_cut(self.instance, self.incumbent)
        cuts_jams = self._is_too_large or self.work_done > tuning.forced_split_work * count
        if not found or (found.overlap > 0 and not cuts_jams):
            return False
        tick(_TIMING_WORK * count)
        early, late = (
            Subproblem(*restricted(self.instance, self.incumbent, first, end))
            for first, end in ((0, found.place), (found.place, count))
        )
        self._children = early, late
        self._gather()
        return True


class Cut(NamedTuple):
    """The flights before `place` may hold up those from there on for as long as `overlap`."""

    overlap: int
    place: int


def least_overlap_cut(instance: Instance, guide: ScaledSchedule) -> Cut | None:
    """Judged by the schedule `guide`."""
    tuning = instance.tuning
    margin = max(tuning.min_subproblem_flights, int(instance.count * tuning.min_subproblem_share))
    places = np.arange(margin, instance.count - margin + 1)
    # Positions that differ from flight to flight do not carry over to a part.
    # Nor need a part cost less where a flight in between can shorten a separation.
    has_own_positions = instance.positions is not None and instance.mps is None
    if not len(places) or has_own_positions or instance.neighbours_only:
        return None
    landed = guide.times
    max_separation_behind = np.maximum(
        instance.separations.max(axis=1), instance.max_other_spacing
    )[instance.category]
    clear = np.maximum.accumulate(landed + max_separation_behind)
    wanted = np.minimum.accumulate(np.minimum(landed, instance.target)[::-1])[::-1]
    places = places[instance.target[places - 1] < instance.target[places]]
    if not len(places):
        return None
    overlaps = clear[places - 1] - wanted[places]
    return Cut(int(overlaps.min()), int(places[overlaps.argmin()]))


def restricted(
    instance: Instance, whole: ScaledSchedule, first: int, end: int
) -> tuple[Instance, ScaledSchedule]:
    """The flights at these places alone, and their part of the schedule."""
    part = instance.part(first, end)
    return part, part.schedule_in_order(
        (p - first, r, t) for p, r, t in whole.assignments if first <= p < end
    )


def joined(instance: Instance, early: ScaledSchedule, late: ScaledSchedule) -> ScaledSchedule:
    """The late half behind the early one, with its first runway on the one that is free first."""
    cut = len(early.assignments)
    last_use = {runway: time for _, runway, time in early.assignments}
    first_use = {runway: time for _, runway, time in reversed(late.assignments)}
    renamed: dict[int, int] = {}
    for group in instance.alike_runways(int(instance.earliest[cut:].min())):
        needed = sorted(group, key=lambda runway: first_use.get(runway, instance.never))
        free = sorted(group, key=lambda runway: last_use.get(runway, -1))
        renamed.update(zip(needed, free, strict=True))
    wishes = [*early.assignments, *((p + cut, renamed[r], t) for p, r, t in late.assignments)]
    if instance.positions is None and not instance.in_queue_order:
        wishes.sort(key=lambda wish: wish[2])
    return instance.schedule_in_order(wishes)


def checked(traffic: Traffic, scale: Scale, schedule: ScaledSchedule) -> ScaledSchedule:
    """Timing mends times, but not an order or a choice of runways that breaks a rule."""
    is_broken = broken_rule(traffic, scale.unscaled(schedule.assignments))
    return schedule._replace(value=math.inf) if is_broken else schedule


def root_subproblem(
    traffic: Traffic, start: Sequence[Assignment] = (), tuning: Tuning = TUNING
) -> tuple[Subproblem, Scale]:
    """The whole list, with the better of `start` and first come, first served."""
    instance, scale = scaled(traffic, tuning)
    instance = in_fewest_chains(instance)
    # In turn, the flights keep MPS and queue order. One that finds no runway is timed as too late.
    in_turn = {each[0]: each for each in scale.scaled(fcfs_schedule(traffic, in_turn=True))}
    queue = instance.schedule_in_order(
        in_turn.get(p, (p, 0, instance.never)) for p in range(instance.count)
    )
    subproblem = Subproblem(instance, queue._replace(value=math.inf))
    if (instance.earliest > instance.latest).any():
        subproblem.raise_lower_bound(math.inf)

    def schedule(assignments: Sequence[Assignment]) -> list[ScaledSchedule]:
        is_whole = sorted(assignment.place for assignment in assignments) == list(
            range(instance.count)
        )
        fits = is_whole and all(
            assignment.runway in traffic.airport.runways for assignment in assignments
        )
        return [instance.schedule_in_order(scale.scaled(assignments))] if fits else []

    # Of two that are as good, the caller's stays.
    offers = schedule(start) + ([queue] if len(in_turn) == instance.count else [])
    offers += schedule(fcfs_schedule(traffic)) if instance.runways > 1 else []
    for offer in sorted(offers, key=lambda each: each.value):
        if offer.value < subproblem.incumbent.value:
            is_safe = offer is queue and not traffic.positions
            subproblem.offer(offer if is_safe else checked(traffic, scale, offer))
    return subproblem, scale
