"""Improves the incumbent with rounds of window search, between the passes of the exact search.

A round makes one window search (`window_search.py`) over each part of the list that is not solved.
Rounds alternate between two reference orders. Queue order gives a new schedule that owes little to
the incumbent, and the incumbent's own order refines it. Each round is wider than the last.

Without position limits, a flight's best position may be far away. A short list then also gets
*descents*: very narrow searches with a long window, repeated while they gain. Each descent starts
from an order with a few random swaps, as in iterated local search. The random numbers are seeded.
"""

import math
import random

import numpy as np

from ...common.arrays import Array
from .beam_search import WorkReporter
from .decomposition import Subproblem
from .instance import ScaledSchedule
from .window import Reference
from .window_search import WindowSearch, max_window_width


class Improver:
    """The rounds of window search on a whole list.

    Attributes:
        leads: Whether the rounds start first and get most of the work. They do where the exact
            search finds poor schedules: under loose position limits, or if landing early is free.
    """

    def __init__(self, root: Subproblem, report_work: WorkReporter) -> None:
        instance = root.instance
        self._root = root
        self._report_work = report_work
        self._tuning = instance.tuning
        has_loose_positions = instance.positions is not None and not instance.is_narrow
        is_early_free = (instance.earliest < instance.target).any() and not instance.lands_early
        self.leads = bool(self._tuning.leading_share and (has_loose_positions or is_early_free))
        self._rounds = 0
        self._width: float = self._tuning.first_window_width
        self._descents = 0
        self._random = random.Random(0)
        self._exact_work = 0
        self._work_granted = 0.0
        self._work_done = 0

    def improve(self, work_offered: int, work_used: int) -> None:
        """Make the rounds that follow a pass of the exact search.

        A pass saves some of the work that it is offered for a later pass. Rounds that lead take
        their share of all of it at once, and other rounds only of the work used.
        """
        root = self._root
        tuning = self._tuning
        self._exact_work += work_used
        # Under MPS with all flights waiting, the exact search is at its best and needs no help.
        is_needless = self._exact_work < tuning.head_start or not root.instance.band
        if root.is_solved or (is_needless and not self.leads):
            return
        if self.leads:
            work = tuning.leading_share * max(work_offered, work_used)
        else:
            work = tuning.trailing_share * work_used
        # The solved parts need no work, and a narrow gap leaves little to gain.
        work *= root.unsolved_flights / root.instance.count
        self._work_granted += work * min(root.gap / root.upper_bound / tuning.wide_gap, 1)
        while self._work_done < self._work_granted and self._width <= tuning.max_width:
            self.make_round()

    def make_round(self) -> None:
        """Make the next round."""
        self._root.improve_parts(self._improve_part)
        self._rounds += 1
        self._width *= self._tuning.window_widening

    def _improve_part(self, part: Subproblem) -> None:
        """Make this round's searches over one part."""
        instance = part.instance
        tuning = self._tuning
        work_before = self._work_done
        size = min(tuning.window_size, instance.count)
        if instance.positions is not None:
            # In queue order, a window of this size holds every flight that may land next.
            reach = int((np.arange(instance.count) - instance.positions[0]).max())
            size = min(size, max(reach, 0) + 1)
        if self._rounds % 2:
            width = self._width * tuning.refining_width_share
            self._search(part, part.incumbent, _order_of(part.incumbent), size, width)
        else:
            self._search(part, part.incumbent, None, size, self._width)

        if instance.positions is None and self._root.instance.count <= tuning.max_descent_flights:
            end = self._work_done + tuning.descent_share * (self._work_done - work_before)
            while self._work_done < end and not part.is_solved:
                self._descend(part)

    def _descend(self, part: Subproblem) -> None:
        """Make one descent. It ignores the incumbent's value, so that it can leave its vicinity."""
        size = min(self._tuning.descent_window_size, part.instance.count)
        order = self._next_start(part)
        schedule = part.incumbent._replace(value=math.inf)
        while True:
            found = self._search(part, schedule, order, size, width=1)
            if found.value >= schedule.value:
                return
            schedule = found
            order = _order_of(found)

    def _next_start(self, part: Subproblem) -> Array:
        """Return the order for a descent: first the queue, then it or the incumbent, shuffled."""
        instance = part.instance
        order = _order_of(part.incumbent) if self._descents % 2 else np.arange(instance.count)
        for _ in range(self._tuning.random_swaps if self._descents else 0):
            pair = [int(self._random.random() * instance.count) for _ in range(2)]
            order[pair] = order[pair[::-1]]
        if instance.in_queue_order:
            # The flights of each line take that line's positions in queue order.
            positions = instance.line[order].argsort(kind="stable")
            order[positions] = instance.line.argsort(kind="stable")
        self._descents += 1
        return order

    def _search(
        self, part: Subproblem, start: ScaledSchedule, order: Array | None, size: int, width: float
    ) -> ScaledSchedule:
        """Run a window search from `start`, offer its schedule to `part`, and return it.

        With an `order`, labels may reorder their windows. Without, the queue is the reference.
        """
        instance = part.instance
        is_queue = order is None
        order = np.arange(instance.count) if order is None else order
        reference = Reference(instance, start, order, size, reorders=not is_queue)
        width = min(math.ceil(width), max_window_width(instance, size))
        search = WindowSearch(reference, start, width, self._tuning.smoothing if is_queue else 0)
        try:
            search.run(self._count_work)
        finally:
            # Keep the progress even if the search is stopped.
            found = search.schedule()
            part.offer(found)
        return found

    def _count_work(self, work: int) -> None:
        self._work_done += work
        self._report_work(work)


def _order_of(schedule: ScaledSchedule) -> Array:
    """Return the places of a schedule's flights, in landing order."""
    return np.array([place for place, _, _ in schedule.assignments])
