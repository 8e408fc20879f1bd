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
from .instance import Instance, Timed
from .methods import Method, Standing, methods_for, most_promising
from .scaling import Scale, scaled
from .tuning import TUNING, Tuning

# The work of timing one flight anew, when a piece is divided or its halves are joined.
_TIMING_WORK = 4
# Doubled so often, the work of a pass pays for every turn that any method can take.
_PASSES = 40


class Piece(Standing):
    def __init__(self, instance: Instance, best: Timed) -> None:
        super().__init__(instance, best)
        self._halves: tuple[Piece, Piece] | None = None
        # The halves' schedules when they were last joined.
        self._joined: tuple[Timed, Timed] | None = None
        # Work that it was given, and has not used yet.
        self._credit = 0.0

    @cached_property
    def _methods(self) -> list[Method]:
        # Without a cycle, its arrays are freed as soon as the search ends.
        return methods_for(weakref.proxy(self))

    def passes(self) -> Iterator[int]:
        """The work to give it, each time."""
        first = self.instance.tuning.first_pass * self.instance.count
        return (first * 2**number for number in range(_PASSES) if not self.is_settled)

    def settle(self, tick: Tick, enough: float = 0) -> None:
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
        if self._is_unwieldy and share:
            return
        self._credit += (1 - share) * work
        while not self._is_done(enough):
            method, done = most_promising(self._methods), self.work_done
            if method.work > self._credit:
                return
            method.take_turn(tick)
            self._credit -= self.work_done - done
            if self._divide(tick):
                self._credit *= 1 - self._improve_halves(max(self._credit, 0), tick, enough)

    def _is_done(self, enough: float) -> bool:
        return self.best.value <= max(self.bound, enough)

    def _improve_halves(self, work: float, tick: Tick, enough: float) -> float:
        """Each by its gap, or by its flights until all have had a turn. Returns their share."""
        # Under LLT the late half decides, and the early one need only stay out of its way.
        good_enough = max(enough, self.bound) if self.instance.by_time else 0
        halves = [half for half in reversed(self._halves or ()) if not half._is_done(good_enough)]
        if not self._halves or not halves or self._is_done(enough):
            return 0
        reach = self._combine(*(half.best.value for half in self._halves))
        share = min(max(reach - self.bound, 0) / self.gap, 1)
        are_begun = all(half._is_begun for half in halves)
        needs = [half.gap if are_begun else half.instance.count for half in halves]
        for half, need in zip(halves, needs, strict=True):
            if share and not self._is_done(enough):
                try:
                    half.improve(share * work * need / sum(needs), tick, good_enough)
                finally:
                    self._gather()
                if self.instance.by_time:
                    good_enough = max(good_enough, self.bound)
        return share

    @property
    def _is_begun(self) -> bool:
        has_turned = self.is_settled or self.work_done > 0
        return has_turned or bool(self._halves and all(half._is_begun for half in self._halves))

    @property
    def _is_unwieldy(self) -> bool:
        instance = self.instance
        is_free = not instance.in_queue_order and instance.positions is None
        return is_free and instance.count > instance.tuning.most_free

    def _combine(self, early: float, late: float) -> float:
        return max(early, late) if self.instance.by_time else early + late

    def _gather(self) -> None:
        """Takes over what the halves know."""
        assert self._halves
        early, late = self._halves
        self.raise_bound(self._combine(early.bound, late.bound))
        if self._joined != (early.best, late.best):
            self.offer(joined(self.instance, early.best, late.best))
            self._joined = early.best, late.best

    def _divide(self, tick: Tick) -> bool:
        count, tuning = self.instance.count, self.instance.tuning
        is_due = not self._halves and (self.work_done or count > tuning.most_undivided)
        found = is_due and not self.is_settled and quietest_cut(self.instance, self.best)
        cuts_jams = self._is_unwieldy or self.work_done > tuning.jam_work * count
        if not found or (found.overlap > 0 and not cuts_jams):
            return False
        tick(_TIMING_WORK * count)
        early, late = (
            Piece(*restricted(self.instance, self.best, first, end))
            for first, end in ((0, found.place), (found.place, count))
        )
        self._halves = early, late
        self._gather()
        return True


class Cut(NamedTuple):
    """The flights before `place` may hold up those from there on for as long as `overlap`."""

    overlap: int
    place: int


def quietest_cut(instance: Instance, guide: Timed) -> Cut | None:
    """Judged by the schedule `guide`."""
    tuning = instance.tuning
    margin = max(tuning.shortest_half, int(instance.count * tuning.least_share))
    places = np.arange(margin, instance.count - margin + 1)
    # Positions that differ from flight to flight do not carry over to a part.
    # Nor need a part cost less where a flight in between can shorten a separation.
    has_own_positions = instance.positions is not None and instance.mps is None
    if not len(places) or has_own_positions or instance.neighbours_only:
        return None
    landed = guide.times
    wake = np.maximum(instance.separations.max(axis=1), instance.widest_across)[instance.category]
    clear = np.maximum.accumulate(landed + wake)
    wanted = np.minimum.accumulate(np.minimum(landed, instance.target)[::-1])[::-1]
    places = places[instance.target[places - 1] < instance.target[places]]
    if not len(places):
        return None
    overlaps = clear[places - 1] - wanted[places]
    return Cut(int(overlaps.min()), int(places[overlaps.argmin()]))


def restricted(instance: Instance, whole: Timed, first: int, end: int) -> tuple[Instance, Timed]:
    """The flights at these places alone, and their part of the schedule."""
    part = instance.part(first, end)
    return part, part.timed((p - first, r, t) for p, r, t in whole.touchdowns if first <= p < end)


def joined(instance: Instance, early: Timed, late: Timed) -> Timed:
    """The late half behind the early one, with its first runway on the one that is free first."""
    cut = len(early.touchdowns)
    last_use = {runway: time for _, runway, time in early.touchdowns}
    first_use = {runway: time for _, runway, time in reversed(late.touchdowns)}
    renamed: dict[int, int] = {}
    for group in instance.alike_runways(int(instance.earliest[cut:].min())):
        needed = sorted(group, key=lambda runway: first_use.get(runway, instance.never))
        free = sorted(group, key=lambda runway: last_use.get(runway, -1))
        renamed.update(zip(needed, free, strict=True))
    wishes = [*early.touchdowns, *((p + cut, renamed[r], t) for p, r, t in late.touchdowns)]
    if instance.positions is None and not instance.in_queue_order:
        wishes.sort(key=lambda wish: wish[2])
    return instance.timed(wishes)


def checked(traffic: Traffic, scale: Scale, timed: Timed) -> Timed:
    """Timing mends times, but not an order or a choice of runways that breaks a rule."""
    is_broken = broken_rule(traffic, scale.assignments(timed.touchdowns))
    return timed._replace(value=math.inf) if is_broken else timed


def opening_piece(
    traffic: Traffic, start: Sequence[Assignment] = (), tuning: Tuning = TUNING
) -> tuple[Piece, Scale]:
    """The whole list, with the better of `start` and first come, first served."""
    instance, scale = scaled(traffic, tuning)
    instance = in_fewest_chains(instance)
    # In turn, the flights keep MPS and queue order. One that finds no runway is timed as too late.
    in_turn = {each[0]: each for each in scale.touchdowns(fcfs_schedule(traffic, in_turn=True))}
    queue = instance.timed(in_turn.get(p, (p, 0, instance.never)) for p in range(instance.count))
    piece = Piece(instance, queue._replace(value=math.inf))
    if (instance.earliest > instance.latest).any():
        piece.raise_bound(math.inf)

    def timed(assignments: Sequence[Assignment]) -> list[Timed]:
        is_whole = sorted(assignment.place for assignment in assignments) == list(
            range(instance.count)
        )
        fits = is_whole and all(
            assignment.runway in traffic.airport.runways for assignment in assignments
        )
        return [instance.timed(scale.touchdowns(assignments))] if fits else []

    # Of two that are as good, the caller's stays.
    offers = timed(start) + ([queue] if len(in_turn) == instance.count else [])
    offers += timed(fcfs_schedule(traffic)) if instance.runways > 1 else []
    for offer in sorted(offers, key=lambda each: each.value):
        if offer.value < piece.best.value:
            is_safe = offer is queue and not traffic.positions
            piece.offer(offer if is_safe else checked(traffic, scale, offer))
    return piece, scale
