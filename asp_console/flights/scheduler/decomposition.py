"""Time decomposition: splits a list into an early and a late subproblem, and solves those first.

A list is cut where its two sides interfere least, and each side may be cut again. The subproblems
form a binary tree, whose root is the whole list.

Any schedule for a list contains a schedule for each of its two children. So the sum of the
children's lower bounds (under LLT, the larger of them) is a lower bound for the parent. The
children's incumbents, joined end to end, give the parent a schedule. If the children are solved and
their schedules do not interfere, the parent is solved too. Otherwise the parent is searched whole.
"""

import math
import weakref
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..model.checker import broken_rule
from ..model.fcfs import fcfs_schedule
from ..model.traffic import Assignment, Traffic
from .beam_search import WorkReporter
from .chains import in_fewest_chains
from .instance import Instance, ScaledSchedule
from .methods import Method, SearchState, methods_for, next_method
from .scaling import Scale, scaled
from .tuning import TUNING, Tuning

# The work of retiming one flight, when a subproblem is split or its children are joined.
_TIMING_WORK = 4
# After this many doublings, the work of a pass pays for any turn of any method.
_PASSES = 40


class Subproblem(SearchState):
    """A node in the tree: a range of the queue, its search state, and perhaps two children.

    Several methods take `enough`: a value at which an incumbent is good enough to stop unproved.
    """

    def __init__(self, instance: Instance, incumbent: ScaledSchedule) -> None:
        super().__init__(instance, incumbent)
        # The early and the late child.
        self._children: tuple[Subproblem, Subproblem] | None = None
        # The children's incumbents when they were last joined.
        self._joined: tuple[ScaledSchedule, ScaledSchedule] | None = None
        # Work that has been granted but not used. It is saved until it pays for a method's turn.
        self._credit = 0.0

    @cached_property
    def _methods(self) -> list[Method]:
        # The weak reference avoids a cycle, so the arrays are freed as soon as the search ends.
        return methods_for(weakref.proxy(self))

    def passes(self) -> Iterator[int]:
        """Yield the work for each call of `improve`, doubling it until the problem is solved."""
        first = self.instance.tuning.first_pass_work * self.instance.count
        return (first * 2**number for number in range(_PASSES) if not self.is_solved)

    def solve(self, report_work: WorkReporter, enough: float = 0) -> None:
        """Search until the problem is solved, `enough` is reached, or no wider beam fits."""
        for work in self.passes():
            self.improve(work, report_work, enough)

    def improve(self, work: float, report_work: WorkReporter, enough: float = 0) -> None:
        """Spend about `work`, first on the children and then on this subproblem as a whole."""
        report_work(0)
        if self._is_done(enough):
            return
        self._split(report_work)
        children_share = self._improve_children(work, report_work, enough)
        if self._is_too_large and children_share:
            return
        self._credit += (1 - children_share) * work
        while not self._is_done(enough):
            method = next_method(self._methods)
            work_before = self.work_done
            if method.work > self._credit:
                return
            method.take_turn(report_work)
            self._credit -= self.work_done - work_before
            if self._split(report_work):
                children_share = self._improve_children(max(self._credit, 0), report_work, enough)
                self._credit *= 1 - children_share

    def improve_parts(self, improve: Callable[["Subproblem"], None]) -> None:
        """Call `improve` on each unsolved part of the list, and pass on the schedules it finds.

        The parts are the smallest subproblems whose schedules join without extra cost.
        """
        if self.is_solved:
            return
        if children := self._independent_children:
            try:
                for child in children:
                    child.improve_parts(improve)
            finally:
                self._update_from_children()
            return
        before = self.incumbent
        improve(self)
        if self.incumbent is not before:
            self._share_incumbent()

    @property
    def unsolved_flights(self) -> int:
        """The number of flights in the parts on which `improve_parts` works."""
        if self.is_solved:
            return 0
        if parts := self._independent_children:
            return sum(child.unsolved_flights for child in parts)
        return self.instance.count

    @property
    def _independent_children(self) -> tuple["Subproblem", ...]:
        """The children if their schedules join without extra cost, or else nothing."""
        if not self._children:
            return ()
        early, late = self._children
        value = self._combine(early.incumbent.value, late.incumbent.value)
        return self._children if value == self.incumbent.value else ()

    def _share_incumbent(self) -> None:
        """Offer each descendant its part of the incumbent."""
        first = 0
        for child in self._children or ():
            before = child.incumbent
            if not child.is_solved:
                child.offer(restricted(child.instance, self.incumbent, first))
            if child.incumbent is not before:
                child._share_incumbent()
            first += child.instance.count

    def _is_done(self, enough: float) -> bool:
        return self.incumbent.value <= max(self.lower_bound, enough)

    def _improve_children(self, work: float, report_work: WorkReporter, enough: float) -> float:
        """Give the children a share of `work`, and return that share.

        The share is the part of this subproblem's gap that solving the children could close. The
        children divide it by their gaps or, until both have been searched, by their sizes.
        """
        if not self._children or self._is_done(enough):
            return 0
        # Under LLT the late child decides the value, so it goes first. The early child need only
        # finish by the lower bound.
        good_enough = max(enough, self.lower_bound) if self.instance.minimizes_makespan else 0
        unfinished = [
            child for child in reversed(self._children) if not child._is_done(good_enough)
        ]
        if not unfinished:
            return 0
        early, late = self._children
        highest_bound = self._combine(early.incumbent.value, late.incumbent.value)
        share = min(max(highest_bound - self.lower_bound, 0) / self.gap, 1)
        all_started = all(child._has_started for child in unfinished)
        weights = [child.gap if all_started else child.instance.count for child in unfinished]
        for child, weight in zip(unfinished, weights, strict=True):
            if share and not self._is_done(enough):
                try:
                    child.improve(share * work * weight / sum(weights), report_work, good_enough)
                finally:
                    # Keep the child's progress even if the search is stopped.
                    self._update_from_children()
                if self.instance.minimizes_makespan:
                    good_enough = max(good_enough, self.lower_bound)
        return share

    @property
    def _has_started(self) -> bool:
        """Whether all flights have been searched, so that the gap is a measure of difficulty."""
        if self.is_solved or self.work_done > 0:
            return True
        return bool(self._children and all(child._has_started for child in self._children))

    @property
    def _is_too_large(self) -> bool:
        """Whether there are too many chains to search this subproblem whole."""
        instance = self.instance
        is_free_order = not instance.in_queue_order and instance.positions is None
        return is_free_order and instance.count > instance.tuning.max_free_order_flights

    def _combine(self, early: float, late: float) -> float:
        """Combine the children's values or lower bounds as the objective does."""
        return max(early, late) if self.instance.minimizes_makespan else early + late

    def _update_from_children(self) -> None:
        """Derive a lower bound and a schedule from those of the children."""
        assert self._children
        early, late = self._children
        self.raise_lower_bound(self._combine(early.lower_bound, late.lower_bound))
        if self._joined != (early.incumbent, late.incumbent):
            self.offer(joined(self.instance, early.incumbent, late.incumbent))
            self._joined = early.incumbent, late.incumbent

    def _split(self, report_work: WorkReporter) -> bool:
        """Create the two children if that is worthwhile now, and return whether it was."""
        count = self.instance.count
        tuning = self.instance.tuning
        if self._children or self.is_solved:
            return False
        if not self.work_done and count <= tuning.max_undivided_flights:
            return False
        cut = least_overlap_cut(self.instance, self.incumbent)
        may_overlap = self._is_too_large or self.work_done > tuning.forced_split_work * count
        if cut is None or (cut.overlap > 0 and not may_overlap):
            return False
        report_work(_TIMING_WORK * count)
        early = self.instance.part(0, cut.place)
        late = self.instance.part(cut.place, count)
        self._children = (
            Subproblem(early, restricted(early, self.incumbent, 0)),
            Subproblem(late, restricted(late, self.incumbent, cut.place)),
        )
        self._update_from_children()
        return True


class Cut(NamedTuple):
    """A point at which to split the queue.

    Attributes:
        overlap: For how long the early flights may delay the late ones. At 0 or less, the two sides
            do not interfere.
        place: The place of the first late flight.
    """

    overlap: int
    place: int


def least_overlap_cut(instance: Instance, guide: ScaledSchedule) -> Cut | None:
    """Find the cut with the least overlap in the schedule `guide`, or None if no cut is allowed."""
    tuning = instance.tuning
    margin = max(tuning.min_subproblem_flights, int(instance.count * tuning.min_subproblem_share))
    places = np.arange(margin, instance.count - margin + 1)
    # In two cases the children would not be relaxations. Position limits that follow from no MPS
    # do not carry over to a part of the queue. And if only neighbours are separated, a flight of
    # the other child might have shortened a separation.
    has_own_positions = instance.positions is not None and instance.mps is None
    if not len(places) or has_own_positions or instance.neighbours_only:
        return None
    times = guide.times
    spacing_behind = np.maximum(instance.separations.max(axis=1), instance.max_other_spacing)
    # By place: when the flights up to here are out of the way, and when the flights from here on
    # first want a runway.
    clear = np.maximum.accumulate(times + spacing_behind[instance.category])
    wanted = np.minimum.accumulate(np.minimum(times, instance.target)[::-1])[::-1]
    places = places[instance.target[places - 1] < instance.target[places]]
    if not len(places):
        return None
    overlaps = clear[places - 1] - wanted[places]
    return Cut(int(overlaps.min()), int(places[overlaps.argmin()]))


def restricted(part: Instance, schedule: ScaledSchedule, first: int) -> ScaledSchedule:
    """Restrict a schedule to a part of its instance, which begins at the place `first`."""
    end = first + part.count
    order = (
        (place - first, runway, time)
        for place, runway, time in schedule.assignments
        if first <= place < end
    )
    return part.schedule_in_order(order)


def joined(instance: Instance, early: ScaledSchedule, late: ScaledSchedule) -> ScaledSchedule:
    """Join the schedules of two children into a schedule for their parent.

    Interchangeable runways are matched up, so that the runway that the late child needs first is
    the runway that the early child frees first.
    """
    cut = len(early.assignments)
    last_use = {runway: time for _, runway, time in early.assignments}
    first_use = {runway: time for _, runway, time in reversed(late.assignments)}
    renamed: dict[int, int] = {}
    for group in instance.alike_runways(int(instance.earliest[cut:].min())):
        needed = sorted(group, key=lambda runway: first_use.get(runway, instance.horizon))
        free = sorted(group, key=lambda runway: last_use.get(runway, -1))
        renamed.update(zip(needed, free, strict=True))
    order = list(early.assignments)
    order += [(place + cut, renamed[runway], time) for place, runway, time in late.assignments]
    if instance.positions is None and not instance.in_queue_order:
        # Any order is allowed, so the two schedules may interleave by time.
        order.sort(key=lambda assignment: assignment[2])
    return instance.schedule_in_order(order)


def checked(traffic: Traffic, scale: Scale, schedule: ScaledSchedule) -> ScaledSchedule:
    """Return the schedule, with an infinite value if the independent checker rejects it.

    `Instance.schedule_in_order` makes the times valid, but not the order or the choice of runways.
    """
    is_broken = broken_rule(traffic, scale.unscaled(schedule.assignments))
    return schedule._replace(value=math.inf) if is_broken else schedule


def root_subproblem(
    traffic: Traffic, start: Sequence[Assignment] = (), tuning: Tuning = TUNING
) -> tuple[Subproblem, Scale]:
    """Return the subproblem for the whole list, and its scale.

    The first incumbent is the best feasible schedule among `start` and first come, first served.
    """
    instance, scale = scaled(traffic, tuning)
    instance = in_fewest_chains(instance)
    places = range(instance.count)

    # Landing strictly in queue order satisfies every MPS. A flight that finds no open runway is
    # given one anyway, so that the placeholder incumbent has a time for every flight.
    in_turn = {
        place: (place, runway, time)
        for place, runway, time in scale.scaled(fcfs_schedule(traffic, in_turn=True))
    }
    in_queue_order = instance.schedule_in_order(
        in_turn.get(place, (place, 0, instance.horizon)) for place in places
    )
    root = Subproblem(instance, in_queue_order._replace(value=math.inf))
    if (instance.earliest > instance.latest).any():
        root.raise_lower_bound(math.inf)

    # The sort below is stable, so the caller's schedule wins a tie.
    candidates: list[ScaledSchedule] = []

    def add_if_complete(assignments: Sequence[Assignment]) -> None:
        has_all_flights = sorted(assignment.place for assignment in assignments) == list(places)
        runways = traffic.airport.runways
        if has_all_flights and all(assignment.runway in runways for assignment in assignments):
            candidates.append(instance.schedule_in_order(scale.scaled(assignments)))

    add_if_complete(start)
    if len(in_turn) == instance.count:
        candidates.append(in_queue_order)
    if instance.runways > 1:
        add_if_complete(fcfs_schedule(traffic))
    for candidate in sorted(candidates, key=lambda schedule: schedule.value):
        if candidate.value < root.incumbent.value:
            keeps_rules = candidate is in_queue_order and not traffic.positions
            root.offer(candidate if keeps_rules else checked(traffic, scale, candidate))
    return root, scale
