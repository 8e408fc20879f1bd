"""The entry point of the scheduler: an anytime search for an optimal schedule.

`find_schedule` takes these steps, until the problem is solved or the stopping rule ends the search:

1. Take the first incumbent from the caller's schedule, first come, first served (FCFS) or the
   greedy dispatch rule, and the first lower bound from the preemptive relaxation.
2. Improve both in passes, each with twice the work of the last (`decomposition.py`). Between
   the passes, a heuristic improves the incumbent (`improvement.py`).
3. If no schedule exists, find the flights and rules that conflict (`conflict.py`).

The incumbent is only ever replaced by a better feasible schedule, and the lower bound by a higher
proved one. The result is therefore valid wherever the search stops.
"""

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
from .improvement import Improver
from .preemptive_bound import preemptive_lower_bound
from .scaling import Scale, stranded
from .tuning import TUNING, Tuning

# The work of the greedy dispatch rule, per flight.
_GREEDY_WORK = 20


class _StopError(Exception):
    """The stopping rule has ended the search."""


class _Search:
    """One run of the search. Its `result` is valid at every moment."""

    def __init__(
        self, traffic: Traffic, stop: StoppingRule, start: Sequence[Assignment], tuning: Tuning
    ) -> None:
        self._traffic = traffic
        self._stop = stop
        self._work = 0
        self._root, self._scale = root_subproblem(traffic, start, tuning)
        self._gap_origin = gap_origin(traffic)
        # The result if the list proves infeasible. At first it names every flight with a deadline.
        with_deadline = {
            place for place, flight in enumerate(traffic.queue) if flight.latest is not None
        }
        self._conflict = SearchResult((), None, tuple(sorted({*with_deadline, *stranded(traffic)})))
        # The last progress text, and the value and lower bound that it describes.
        self._progress_text = ""
        self._progress_figures = math.inf, math.inf

    def run(self, names_conflict: bool) -> None:
        """Search until the problem is solved, or until `_report_work` raises `_StopError`."""
        root = self._root
        self._run_greedy_rule()
        improver = Improver(root, self._report_work)
        if improver.leads:
            improver.make_round()
        for work in root.passes():
            work_before = self._work
            root.improve(work, self._report_work)
            improver.improve(work, self._work - work_before)
            lacks_schedule = root.incumbent.value == math.inf and not root.is_infeasible
            if lacks_schedule and not root.instance.minimizes_makespan:
                self._seek_any_schedule(work)
        if names_conflict and root.is_infeasible:
            for conflict in conflicts(self._traffic, self._report_work):
                self._conflict = conflict

    def _run_greedy_rule(self) -> None:
        """Try the greedy dispatch rule with each set of weights, and get a first lower bound.

        A schedule's work is counted when it is finished, so only the clock can cut the first short.
        """
        root = self._root
        instance = root.instance
        all_weights = instance.tuning.greedy_weights
        if instance.is_narrow:
            # Tight position limits leave the rule so little choice that one try is enough.
            all_weights = all_weights[:1]
        is_short = instance.count <= instance.tuning.max_undivided_flights
        if all_weights and not (is_short or instance.minimizes_makespan):
            root.raise_lower_bound(preemptive_lower_bound(instance))
        for weights in all_weights:
            schedule = greedy_schedule(instance, weights, lambda: self._report_work(0))
            if schedule.value < root.incumbent.value:
                if self._traffic.positions:
                    schedule = checked(self._traffic, self._scale, schedule)
                root.offer(schedule)
            if is_short:
                return
            self._report_work(_GREEDY_WORK * instance.count)

    @cached_property
    def _makespan_problem(self) -> tuple[Subproblem, Scale]:
        """The same flights and rules with the objective LLT."""
        traffic = replace(self._traffic, objective=Goal.LLT)
        return root_subproblem(traffic, tuning=self._root.instance.tuning)

    def _seek_any_schedule(self, work: int) -> None:
        """Look for any feasible schedule, or a proof that none exists, by ignoring the costs.

        Without costs far more labels are dominated, so the same work covers more of the states.
        """
        problem, scale = self._makespan_problem
        problem.improve(work, self._report_work, enough=problem.instance.horizon)
        if assignments := _incumbent_assignments(problem, scale):
            order = self._scale.scaled(assignments)
            self._root.offer(self._root.instance.schedule_in_order(order))
        if problem.is_infeasible:
            self._root.raise_lower_bound(math.inf)

    def _report_work(self, work: int) -> None:
        """Count work, report progress, and raise `_StopError` if the search must stop."""
        self._work += work
        share = self._stop.share_used(self._work)
        if share >= 1 or self._has_reached_target():
            raise _StopError
        report_progress(share, 1, self._describe())

    def _has_reached_target(self) -> bool:
        """Return whether the lower bound is as high as the stopping rule asks for."""
        target = self._stop.target_bound
        if target is None:
            return False
        return self._root.is_infeasible or self._scale.value(self._root.lower_bound) >= target

    def _describe(self) -> str:
        """Return the incumbent's value and the gap, as text for the progress bar."""
        figures = self._root.incumbent.value, self._root.lower_bound
        if figures != self._progress_figures and self._root.incumbent.value < math.inf:
            value, lower_bound = map(self._scale.value, figures)
            share = gap(value, lower_bound, self._gap_origin)
            self._progress_figures = figures
            self._progress_text = f"best {plain_number(value)}, gap {share:.1%}"
        return self._progress_text

    @property
    def result(self) -> SearchResult:
        """What the search has found so far, in the user's units."""
        if self._root.is_infeasible:
            return self._conflict._replace(work=self._work)
        assignments = _incumbent_assignments(self._root, self._scale)
        return SearchResult(assignments, self._scale.value(self._root.lower_bound), work=self._work)


def _incumbent_assignments(problem: Subproblem, scale: Scale) -> tuple[Assignment, ...]:
    """Return the incumbent in the user's units, or nothing if no feasible schedule is known."""
    if problem.incumbent.value == math.inf:
        return ()
    return scale.unscaled(problem.incumbent.assignments)


def find_schedule(
    traffic: Traffic,
    stop: StoppingRule,
    start: Sequence[Assignment] = (),
    *,
    names_conflict: bool = True,
    tuning: Tuning = TUNING,
) -> SearchResult:
    """Search for an optimal schedule.

    Args:
        traffic: The flights, the airport and the rules.
        stop: When to give up the proof and return the incumbent.
        start: A schedule to start from. Its order and runways are tried even if its times are
            infeasible.
        names_conflict: Whether to narrow a proof of infeasibility down to the flights at fault.
        tuning: The constants that steer the search.

    Returns:
        The best schedule found and a lower bound, or a conflict if no schedule exists. The schedule
        is no worse than `start` or first come, first served, if those keep every rule.
    """
    search = _Search(traffic, stop, start, tuning)
    try:
        search.run(names_conflict)
    except (_StopError, MemoryError):
        pass
    except KeyboardInterrupt:
        if not stop.interruptible:
            raise
    return search.result


def heuristic_schedule(
    traffic: Traffic, start: Sequence[Assignment], rounds: int, tuning: Tuning = TUNING
) -> tuple[Assignment, ...]:
    """Improve `start` by some rounds of window search alone, with no attempt at a proof.

    The result is empty if no schedule was found, though one may exist.
    """
    root, scale = root_subproblem(traffic, start, tuning)
    if not root.is_infeasible:
        improver = Improver(root, lambda _: None)
        for _ in range(rounds):
            improver.make_round()
    return _incumbent_assignments(root, scale)
