"""The one way into the scheduler: traffic and a stopping rule in, findings out."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from ...common.progress import report_progress
from ...common.units import plain_number
from ..model.stopping import StoppingRule
from ..model.traffic import Assignment, Goal, SearchResult, Traffic, gap, gap_origin
from .conflict import conflicts
from .decomposition import Subproblem, checked, root_subproblem
from .greedy import greedy_schedule
from .preemptive_bound import preemptive_lower_bound
from .scaling import Scale, stranded
from .tuning import TUNING, Tuning

# The work of the quick rule, per flight.
_GREEDY_WORK = 20


class _StopError(Exception):
    """The stopping rule has ended the search."""


class _Search:
    """`search_result` hold wherever it is stopped."""

    def __init__(
        self, traffic: Traffic, stop: StoppingRule, start: Sequence[Assignment], tuning: Tuning
    ) -> None:
        self._traffic, self._stop, self._work = traffic, stop, 0
        self._root, self._scale = root_subproblem(traffic, start, tuning)
        self._gap_origin = gap_origin(traffic)
        deadlines = (p for p, flight in enumerate(traffic.queue) if flight.latest is not None)
        self._conflict = SearchResult((), None, tuple(sorted({*deadlines, *stranded(traffic)})))
        # The value and the bound that were last put in words, and those words.
        self._described = (math.inf, math.inf), ""

    def run(self, names_conflict: bool) -> None:
        subproblem = self._root
        self._begin()
        for work in subproblem.passes():
            subproblem.improve(work, self._tick)
            if subproblem.incumbent.value == math.inf and not (
                subproblem.is_infeasible or subproblem.instance.minimizes_makespan
            ):
                self._seek_any_schedule(work)
        if names_conflict and subproblem.is_infeasible:
            for conflict in conflicts(self._traffic, self._tick):
                self._conflict = conflict

    def _begin(self) -> None:
        """The first tick comes after the quick rule, so no limit is too short for that."""
        subproblem, instance = self._root, self._root.instance
        # A narrow band leaves the quick rule little choice.
        greedy_weights = instance.tuning.greedy_weights[: 1 if instance.is_narrow else None]
        for number, weights in enumerate(greedy_weights):
            greedy = greedy_schedule(instance, weights)
            if greedy.value < subproblem.incumbent.value:
                subproblem.offer(
                    checked(self._traffic, self._scale, greedy)
                    if self._traffic.positions
                    else greedy
                )
            if instance.count <= instance.tuning.max_undivided_flights:
                return
            if not number and not instance.minimizes_makespan:
                subproblem.raise_lower_bound(preemptive_lower_bound(instance))
            self._tick(_GREEDY_WORK * instance.count)

    @cached_property
    def _makespan_problem(self) -> tuple[Subproblem, Scale]:
        traffic = replace(self._traffic, objective=Goal.LLT)
        return root_subproblem(traffic, tuning=self._root.instance.tuning)

    def _seek_any_schedule(self, work: int) -> None:
        """Labels that carry no cost beat far more of their rivals, and so get further."""
        subproblem, scale = self._makespan_problem
        subproblem.improve(work, self._tick, enough=subproblem.instance.never)
        if assignments := _best_assignments(subproblem, scale):
            self._root.offer(self._root.instance.schedule_in_order(self._scale.scaled(assignments)))
        if subproblem.is_infeasible:
            self._root.raise_lower_bound(math.inf)

    def _tick(self, work: int) -> None:
        self._work += work
        share = self._stop.share_used(self._work)
        if share >= 1 or self._has_reached_target():
            raise _StopError
        report_progress(share, 1, self._describe())

    def _has_reached_target(self) -> bool:
        target = self._stop.target_bound
        if target is None:
            return False
        return self._root.is_infeasible or self._scale.value(self._root.lower_bound) >= target

    def _describe(self) -> str:
        figures = value, lower_bound = self._root.incumbent.value, self._root.lower_bound
        if figures != self._described[0] and value < math.inf:
            incumbent, least = self._scale.value(value), self._scale.value(lower_bound)
            share = gap(incumbent, least, self._gap_origin)
            self._described = figures, f"best {plain_number(incumbent)}, gap {share:.1%}"
        return self._described[1]

    @property
    def search_result(self) -> SearchResult:
        if self._root.is_infeasible:
            return self._conflict._replace(work=self._work)
        assignments = _best_assignments(self._root, self._scale)
        return SearchResult(assignments, self._scale.value(self._root.lower_bound), work=self._work)


def _best_assignments(subproblem: Subproblem, scale: Scale) -> tuple[Assignment, ...]:
    return (
        scale.unscaled(subproblem.incumbent.assignments)
        if subproblem.incumbent.value < math.inf
        else ()
    )


def find_schedule(
    traffic: Traffic,
    stop: StoppingRule,
    start: Sequence[Assignment] = (),
    *,
    names_conflict: bool = True,
    tuning: Tuning = TUNING,
) -> SearchResult:
    """The best schedule found before `stop`, and a bound.

    It is no worse than the quick rule's or `start`, where those keep every rule. The order and the
    runways of `start` are tried even if its times do not fit. Without `names_conflict`, a proof
    that no schedule exists is not narrowed down to the flights at fault.
    """
    search = _Search(traffic, stop, start, tuning)
    try:
        search.run(names_conflict)
    except (_StopError, MemoryError):
        pass
    except KeyboardInterrupt:
        if not stop.interruptible:
            raise
    return search.search_result
