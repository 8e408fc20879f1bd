"""An algorithm portfolio: the methods that work on one subproblem, and the choice among them.

The methods are three kinds of beam search and two kinds of subgradient ascent. They run in turns
and share one `SearchState`. Each turn of a method takes a multiple of the work of its last turn.
The next turn goes to the method that is expected to close the largest share of the gap (the upper
bound minus the lower bound) per unit of work.

A method can only offer a feasible schedule or raise the lower bound to a proved value. The choice
of method therefore affects the speed of the search, and never the validity of its result.
"""

import math
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from .backlog_bound import BacklogBound
from .beam_search import STAGE_WORK, Beam, WorkReporter, max_beam_width
from .chains import Chains
from .instance import Instance, ScaledSchedule
from .lagrangian_bound import LagrangianBound
from .relaxed_instance import RelaxedInstance
from .subgradient import DualSolution, subgradient_ascent
from .time_indexed import PRECISION, TimeIndexedTable
from .time_indexed_runs import RunTable

# The work of preparing a turn: a fixed part, and a part per flight.
_SETUP_WORK = 500
_SETUP_WORK_PER_FLIGHT = 30
# The least work of a beam under a loose MPS, per move, unit of width and stage.
_MIN_WORK_PER_MOVE = 0.5


class SearchState:
    """What is known about an instance. It is valid at every moment, so a search may stop anywhere.

    Attributes:
        instance: The problem.
        incumbent: The best schedule so far. Until a feasible schedule is found, it is a
            placeholder of infinite value whose times serve only as a guide.
        lower_bound: A value below which no schedule exists, or infinity if none exists at all.
        work_done: The work that the methods have spent on this instance.
        dual: The best Lagrangian multipliers so far.
        lagrangian_bound: The bound for labels, from the best multipliers of a finished turn.
    """

    def __init__(self, instance: Instance, incumbent: ScaledSchedule) -> None:
        self.instance = instance
        self.incumbent = incumbent
        self.lower_bound: float = int(instance.earliest.max()) if instance.minimizes_makespan else 0
        self.work_done = 0
        self.dual: DualSolution | None = None
        self.lagrangian_bound: LagrangianBound | None = None

    @cached_property
    def chains(self) -> Chains:
        return Chains(self.instance)

    @cached_property
    def relaxed(self) -> RelaxedInstance:
        return RelaxedInstance(self.chains, self.incumbent)

    @property
    def is_solved(self) -> bool:
        """Whether the incumbent is proved optimal, or the instance is proved infeasible."""
        return self.incumbent.value <= self.lower_bound

    @property
    def is_infeasible(self) -> bool:
        """Whether it is proved that no schedule exists."""
        return self.lower_bound == math.inf

    @property
    def upper_bound(self) -> int:
        """The value that a new schedule must beat. It is finite even without an incumbent."""
        return int(min(self.incumbent.value, self.instance.ceiling))

    @property
    def gap(self) -> float:
        return max(self.upper_bound - self.lower_bound, 0)

    def offer(self, schedule: ScaledSchedule) -> None:
        """Make `schedule` the incumbent if it is better."""
        if schedule.value < self.incumbent.value:
            self.incumbent = schedule

    def raise_lower_bound(self, lower_bound: float) -> None:
        """Adopt a proved lower bound if it is higher."""
        if lower_bound >= self.instance.ceiling:
            lower_bound = math.inf
        self.lower_bound = max(self.lower_bound, lower_bound)

    def table_end(self) -> int:
        """Return the horizon for a time-indexed table: a little after the incumbent ends."""
        instance = self.instance
        _, _, last_time = self.incumbent.assignments[-1]
        spare = instance.tuning.spare_separations * instance.max_spacing
        return min(last_time, instance.horizon) + spare


class Method(ABC):
    """A way to improve the incumbent or the lower bound, one turn at a time.

    Attributes:
        turns: The number of turns taken.
        last_work: The work of the last turn.
    """

    def __init__(self, state: SearchState, exploration_bonus: float) -> None:
        self._state = state
        self._tuning = state.instance.tuning
        # The bonus ensures that a method whose last turn gained nothing is tried again in the end.
        self._exploration_bonus = exploration_bonus
        # The share of the gap that the last turn closed.
        self._gain = self._tuning.first_gain
        self.turns = 0
        self.last_work = 0

    @property
    @abstractmethod
    def work(self) -> float:
        """The estimated work of the next turn, or infinity if the method cannot run now."""

    @abstractmethod
    def _run(self, report_work: WorkReporter) -> None:
        """Do one turn's work, and record the results in the search state."""

    @property
    def priority(self) -> float:
        """The share of the gap that the next turn is expected to close, per unit of work."""
        return (self._gain + self._exploration_bonus) / self.work

    def take_turn(self, report_work: WorkReporter) -> None:
        """Run the method once, and measure its gain and its work."""
        state = self._state
        gap_before = state.gap
        work_before = state.work_done

        def counting_tick(work: int) -> None:
            state.work_done += work
            report_work(work)

        counting_tick(_SETUP_WORK + _SETUP_WORK_PER_FLIGHT * state.instance.count)
        self._run(counting_tick)
        self._gain = 1 - state.gap / gap_before
        self.last_work = state.work_done - work_before
        self.turns += 1


class SubgradientAscent(Method):
    """Subgradient ascent with the plain time-indexed table.

    The method retires once the run table has given better multipliers.
    """

    def __init__(self, state: SearchState) -> None:
        super().__init__(state, state.instance.tuning.other_exploration_bonus)

    def _table(self) -> TimeIndexedTable:
        """Build the relaxation for the next turn."""
        relaxed = self._state.relaxed
        return TimeIndexedTable(relaxed.instance, self._state.table_end(), relaxed.rate_model)

    @property
    def _is_available(self) -> bool:
        bound = self._state.lagrangian_bound
        return not (bound and isinstance(bound.table, RunTable))

    @cached_property
    def _first_work(self) -> float:
        table = self._table()
        return table.work * self._tuning.first_iterations if table.is_practical else math.inf

    @property
    def work(self) -> float:
        if not self._is_available or self.turns == self._tuning.max_subgradient_turns:
            return math.inf
        return self._first_work * self._tuning.iteration_growth**self.turns

    def _run(self, report_work: WorkReporter) -> None:
        state = self._state
        table = self._table()
        if not table.is_practical:
            return
        table.report_work = report_work
        flow_model = state.relaxed.flow_model
        # A schedule may cost this much more in the relaxed instance than in the true one.
        slack = state.relaxed.slack
        previous = state.dual
        start = previous.multipliers if previous else PRECISION * flow_model.multipliers
        iterations = max(int(self.work / table.work), 1)
        step_scale = self._tuning.step_scale * self._tuning.step_decay**self.turns
        upper_bound = state.upper_bound + slack
        for dual in subgradient_ascent(
            table, flow_model, start, iterations, upper_bound, step_scale
        ):
            if state.dual is None or dual.dual_value > state.dual.dual_value:
                state.dual = dual
                state.raise_lower_bound(dual.lower_bound - slack)
            if state.is_solved:
                return
            report_work(table.work)
        if state.dual and state.dual is not previous:
            state.lagrangian_bound = LagrangianBound(state.relaxed, table, state.dual.multipliers)
        table.shrink()


class RunSubgradientAscent(SubgradientAscent):
    """Subgradient ascent with the run table, starting from the plain table's multipliers."""

    def _table(self) -> TimeIndexedTable:
        """Build a run table that covers each flight somewhat beyond its break-even time."""
        state = self._state
        tuning = self._tuning
        instance = state.relaxed.instance
        end = state.table_end()
        assert state.dual
        break_even_delay = state.dual.multipliers / (PRECISION * instance.late.clip(1))
        spare = tuning.spare_row_separations * instance.max_spacing
        max_delay = tuning.multiplier_headroom * break_even_delay + spare
        last = instance.target + max_delay.clip(max=end).astype(np.int64)
        return RunTable(instance, end, state.relaxed.chains, last)

    @property
    def _is_available(self) -> bool:
        return self._state.dual is not None and not self._state.relaxed.rate_model


class WideningBeam(Method):
    """Beam search that widens with each turn, and uses the Lagrangian bound once there is one.

    Attributes:
        width: The width of the last beam, or 0 before the first.
        has_stalled: Whether the last beam had the Lagrangian bound, yet found no better schedule.
    """

    def __init__(self, state: SearchState) -> None:
        super().__init__(state, state.instance.tuning.beam_exploration_bonus)
        self.width = 0
        self.has_stalled = False
        # The work that a beam takes however narrow it is.
        self._fixed_work = STAGE_WORK * state.instance.count

    @property
    def _next_width(self) -> int:
        tuning = self._tuning
        chains = self._state.chains
        instance = chains.instance
        if not self.width:
            # A wide first beam seldom finishes the proof with overtaking, or under MPS on several
            # runways.
            may_finish = instance.in_queue_order and (
                instance.positions is None or instance.runways == 1
            )
            moves = chains.size * instance.runways
            affordable = tuning.first_width_budget // moves**2 if may_finish else 0
            return max(tuning.first_width, min(affordable, tuning.max_first_width))
        wider = self.width * tuning.widening
        if instance.is_narrow:
            wider = max(wider, tuning.narrow_width)
        has_multipliers = self._state.lagrangian_bound is not None
        return min(wider, tuning.max_width, max_beam_width(chains, has_multipliers))

    @property
    def work(self) -> float:
        return self.work_at(self._next_width) if self._next_width > self.width else math.inf

    def work_at(self, width: int) -> float:
        """Estimate the work of a beam of this width from the work of the last beam."""
        variable_work = max(self.last_work - self._fixed_work, 0)
        work_per_label = variable_work / max(self.width, 1)
        instance = self._state.instance
        if self.width and instance.mps is not None and not instance.is_narrow:
            # A good incumbent may have ended the last beam early, which hides what a beam costs.
            moves = min(instance.band, self._state.chains.size * instance.runways)
            work_per_label = max(work_per_label, _MIN_WORK_PER_MOVE * moves * instance.count)
        return self._fixed_work + work_per_label * width

    def _run(self, report_work: WorkReporter) -> None:
        state = self._state
        self.width = self._next_width
        previous = state.incumbent
        _run_beam(state, state.lagrangian_bound, self.width, report_work)
        self.has_stalled = state.lagrangian_bound is not None and state.incumbent is previous


class GuidedBeam(WideningBeam):
    """Beam search that prefers labels near the incumbent. It runs when the main beam stalls."""

    def __init__(self, state: SearchState, main_beam: WideningBeam) -> None:
        super().__init__(state)
        self._main_beam = main_beam
        self._exploration_bonus = self._tuning.other_exploration_bonus

    @property
    def work(self) -> float:
        is_available = self._main_beam.has_stalled and self._next_width <= self._main_beam.width
        return super().work if is_available else math.inf

    def _run(self, report_work: WorkReporter) -> None:
        state = self._state
        self.width = self._next_width
        assert state.lagrangian_bound
        _run_beam(state, state.lagrangian_bound.guided_by(state.incumbent), self.width, report_work)


class MergingBeam(Method):
    """Beam search with state merging, which widens along with the main beam.

    It is the main source of lower bounds for congestion under MPS, which the relaxations ignore.
    """

    def __init__(self, state: SearchState, main_beam: WideningBeam) -> None:
        super().__init__(state, state.instance.tuning.other_exploration_bonus)
        self._main_beam = main_beam
        self._width = 0

    @property
    def _next_width(self) -> int:
        return max(self._main_beam.width, self._tuning.min_merging_width)

    @property
    def work(self) -> float:
        is_available = self._main_beam.turns and self._next_width > self._width
        return self._main_beam.work_at(self._next_width) if is_available else math.inf

    def _run(self, report_work: WorkReporter) -> None:
        self._width = self._next_width
        # A merging beam may hold several times its width in labels.
        max_labels = max_beam_width(self._state.chains, has_multipliers=False)
        max_width = max_labels // self._tuning.candidate_labels + 1
        _run_beam(self._state, None, min(self._width, max_width), report_work, merges=True)


def _run_beam(
    state: SearchState,
    lagrangian: LagrangianBound | None,
    width: int,
    report_work: WorkReporter,
    merges: bool = False,
) -> None:
    """Run one beam and record its results. Without a Lagrangian bound, use the backlog bound."""
    bound = lagrangian or BacklogBound(state.chains)
    result = Beam(state.chains, bound, width, state.upper_bound, report_work, merges).run()
    if result.assignments:
        state.offer(state.instance.schedule_in_order(result.assignments))
    state.raise_lower_bound(result.lower_bound)


def methods_for(state: SearchState) -> list[Method]:
    """Return the methods that suit the instance, with the method to run first at the front."""
    instance = state.instance
    tuning = instance.tuning
    main_beam = WideningBeam(state)
    methods: list[Method] = [main_beam]
    # Use the Lagrangian bound unless MPS is tight and no flight may land early.
    multipliers_help = instance.lands_early or instance.band > tuning.max_band_without_multipliers
    if multipliers_help and not instance.minimizes_makespan:
        ascent = SubgradientAscent(state)
        # With many chains, a beam without multipliers costs more than the ascent and finds little.
        if state.chains.size > tuning.max_chains_for_beam_first and ascent.work < math.inf:
            methods.insert(0, ascent)
        else:
            methods.append(ascent)
        methods.append(GuidedBeam(state, main_beam))
        if RunTable.suits(state.chains):
            methods.append(RunSubgradientAscent(state))
    if instance.positions is not None:
        methods.append(MergingBeam(state, main_beam))
    return methods


def next_method(methods: list[Method]) -> Method:
    """Choose the first method for the first turn, and then the method of highest priority."""
    if not methods[0].turns:
        return methods[0]
    return max(methods, key=lambda method: method.priority)
