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
from .decomposition import Piece, checked, opening_piece
from .greedy import quick_schedule
from .preemptive_bound import fluid_bound
from .scaling import Scale, stranded
from .tuning import TUNING, Tuning

# The work of the quick rule, per flight.
_QUICK_WORK = 20


class _StopError(Exception):
    """The stopping rule has ended the search."""


class _Search:
    """`search_result` hold wherever it is stopped."""

    def __init__(
        self, traffic: Traffic, stop: StoppingRule, start: Sequence[Assignment], tuning: Tuning
    ) -> None:
        self._traffic, self._stop, self._work = traffic, stop, 0
        self._piece, self._scale = opening_piece(traffic, start, tuning)
        self._gap_origin = gap_origin(traffic)
        deadlines = (p for p, flight in enumerate(traffic.queue) if flight.latest is not None)
        self._conflict = SearchResult((), None, tuple(sorted({*deadlines, *stranded(traffic)})))
        # The value and the bound that were last put in words, and those words.
        self._described = (math.inf, math.inf), ""

    def run(self, names_conflict: bool) -> None:
        piece = self._piece
        self._begin()
        for work in piece.passes():
            piece.improve(work, self._tick)
            if piece.best.value == math.inf and not (piece.is_hopeless or piece.instance.by_time):
                self._seek_any_schedule(work)
        if names_conflict and piece.is_hopeless:
            for conflict in conflicts(self._traffic, self._tick):
                self._conflict = conflict

    def _begin(self) -> None:
        """The first tick comes after the quick rule, so no limit is too short for that."""
        piece, instance = self._piece, self._piece.instance
        # A narrow band leaves the quick rule little choice.
        thrifts = instance.tuning.thrifts[: 1 if instance.is_narrow else None]
        for number, thrift in enumerate(thrifts):
            quick = quick_schedule(instance, thrift)
            if quick.value < piece.best.value:
                piece.offer(
                    checked(self._traffic, self._scale, quick) if self._traffic.positions else quick
                )
            if instance.count <= instance.tuning.most_undivided:
                return
            if not number and not instance.by_time:
                piece.raise_bound(fluid_bound(instance))
            self._tick(_QUICK_WORK * instance.count)

    @cached_property
    def _costless(self) -> tuple[Piece, Scale]:
        traffic = replace(self._traffic, objective=Goal.LLT)
        return opening_piece(traffic, tuning=self._piece.instance.tuning)

    def _seek_any_schedule(self, work: int) -> None:
        """Labels that carry no cost beat far more of their rivals, and so get further."""
        piece, scale = self._costless
        piece.improve(work, self._tick, enough=piece.instance.never)
        if assignments := _best_assignments(piece, scale):
            self._piece.offer(self._piece.instance.timed(self._scale.touchdowns(assignments)))
        if piece.is_hopeless:
            self._piece.raise_bound(math.inf)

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
        return self._piece.is_hopeless or self._scale.value(self._piece.bound) >= target

    def _describe(self) -> str:
        figures = value, bound = self._piece.best.value, self._piece.bound
        if figures != self._described[0] and value < math.inf:
            best, least = self._scale.value(value), self._scale.value(bound)
            share = gap(best, least, self._gap_origin)
            self._described = figures, f"best {plain_number(best)}, gap {share:.1%}"
        return self._described[1]

    @property
    def search_result(self) -> SearchResult:
        if self._piece.is_hopeless:
            return self._conflict._replace(work=self._work)
        assignments = _best_assignments(self._piece, self._scale)
        return SearchResult(assignments, self._scale.value(self._piece.bound), work=self._work)


def _best_assignments(piece: Piece, scale: Scale) -> tuple[Assignment, ...]:
    return scale.assignments(piece.best.touchdowns) if piece.best.value < math.inf else ()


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
