"""The methods that work on one list, and the choice among them.

Each turn of a method takes a multiple of the work of its last. The next turn goes to the method
that promises to close most of the gap for its work, judging by what its last turn closed.
"""

import math
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from .backlog_bound import BacklogBound
from .beam_search import STAGE_WORK, Beam, Tick, max_beam_width
from .chains import Chains
from .instance import Instance, ScaledSchedule
from .lagrangian_bound import LagrangianBound
from .relaxed_instance import RelaxedInstance
from .subgradient import DualSolution, subgradient_ascent
from .time_indexed import PRECISION, TimeIndexedTable
from .time_indexed_runs import RunTable

# Work to lay the flights out for a method: in all, and per flight.
_SETUP_WORK, _SETUP_WORK_PER_FLIGHT = 500, 30


class SearchState:
    """What is known of a list. It holds at every moment, so the search may be cut off anywhere."""

    def __init__(self, instance: Instance, incumbent: ScaledSchedule) -> None:
        self.instance, self.incumbent = instance, incumbent
        self.lower_bound: float = int(instance.earliest.max()) if instance.minimizes_makespan else 0
        self.work_done = 0
        # The best prices so far, and the bound on labels that they gave at the end of a turn.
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
        """Whether `best` is proved optimal or, being infinite, that no schedule exists."""
        return self.incumbent.value <= self.lower_bound

    @property
    def is_infeasible(self) -> bool:
        return self.lower_bound == math.inf

    @property
    def upper_bound(self) -> int:
        return int(min(self.incumbent.value, self.instance.ceiling))

    @property
    def gap(self) -> float:
        return max(self.upper_bound - self.lower_bound, 0)

    def offer(self, schedule: ScaledSchedule) -> None:
        if schedule.value < self.incumbent.value:
            self.incumbent = schedule

    def raise_lower_bound(self, lower_bound: float) -> None:
        self.lower_bound = max(
            self.lower_bound, math.inf if lower_bound >= self.instance.ceiling else lower_bound
        )

    def table_end(self) -> int:
        instance = self.instance
        last = min(self.incumbent.assignments[-1][2], instance.never)
        return last + instance.tuning.spare_separations * instance.max_spacing


class Method(ABC):
    def __init__(self, state: SearchState, exploration_bonus: float) -> None:
        self._state, self._tuning, self._exploration_bonus = (
            state,
            state.instance.tuning,
            exploration_bonus,
        )
        self._gain = self._tuning.first_gain
        self.turns = self.last_work = 0

    @property
    @abstractmethod
    def work(self) -> float:
        """Of its next turn. Infinite if it can do no more."""

    @abstractmethod
    def _run(self, tick: Tick) -> None: ...

    @property
    def priority(self) -> float:
        return (self._gain + self._exploration_bonus) / self.work

    def take_turn(self, tick: Tick) -> None:
        state = self._state
        gap, begun = state.gap, state.work_done

        def counted(work: int) -> None:
            state.work_done += work
            tick(work)

        counted(_SETUP_WORK + _SETUP_WORK_PER_FLIGHT * state.instance.count)
        self._run(counted)
        self._gain, self.last_work = 1 - state.gap / gap, state.work_done - begun
        self.turns += 1


class SubgradientAscent(Method):
    """Improves the prices by the plain table, until the table of runs has found better ones."""

    def __init__(self, state: SearchState) -> None:
        super().__init__(state, state.instance.tuning.other_exploration_bonus)

    def _table(self) -> TimeIndexedTable:
        relaxed = self._state.relaxed
        return TimeIndexedTable(relaxed.instance, self._state.table_end(), relaxed.rate_model)

    @property
    def _is_available(self) -> bool:
        multipliers = self._state.lagrangian_bound
        return not (multipliers and isinstance(multipliers.table, RunTable))

    @cached_property
    def _first_work(self) -> float:
        table = self._table()
        return table.work * self._tuning.first_iterations if table.is_practical else math.inf

    @property
    def work(self) -> float:
        if not self._is_available or self.turns == self._tuning.max_subgradient_turns:
            return math.inf
        return self._first_work * self._tuning.iteration_growth**self.turns

    def _run(self, tick: Tick) -> None:
        state, tuning, table = self._state, self._tuning, self._table()
        if not table.is_practical:
            return
        table.tick = tick
        flow_model, before, slack = state.relaxed.flow_model, state.dual, state.relaxed.slack
        start = before.multipliers if before else PRECISION * flow_model.multipliers
        rounds = max(int(self.work / table.work), 1)
        step_scale = tuning.step_scale * tuning.step_decay**self.turns
        for dual in subgradient_ascent(
            table, flow_model, start, rounds, state.upper_bound + slack, step_scale
        ):
            if state.dual is None or dual.dual_value > state.dual.dual_value:
                state.dual = dual
                state.raise_lower_bound(dual.lower_bound - slack)
            if state.is_solved:
                return
            tick(table.work)
        if state.dual and state.dual is not before:
            state.lagrangian_bound = LagrangianBound(state.relaxed, table, state.dual.multipliers)
        table.shrink()


class RunSubgradientAscent(SubgradientAscent):
    """The same by the table of runs. The prices so far tell how long a flight's row must be."""

    def _table(self) -> TimeIndexedTable:
        state, tuning = self._state, self._tuning
        instance, end = state.relaxed.instance, state.table_end()
        assert state.dual
        patience = state.dual.multipliers / (PRECISION * instance.late.clip(1))
        room = (
            tuning.multiplier_headroom * patience
            + tuning.spare_row_separations * instance.max_spacing
        )
        last = instance.target + room.clip(max=end).astype(np.int64)
        return RunTable(instance, end, state.relaxed.chains, last)

    @property
    def _is_available(self) -> bool:
        return self._state.dual is not None and not self._state.relaxed.rate_model


class WideningBeam(Method):
    """Ever wider, and guided by prices once there are some."""

    def __init__(self, state: SearchState) -> None:
        super().__init__(state, state.instance.tuning.beam_exploration_bonus)
        self.width, self.has_stalled = 0, False
        # The work that a beam takes however narrow it is.
        self._fixed = STAGE_WORK * state.instance.count

    @property
    def _next_width(self) -> int:
        tuning, chains = self._tuning, self._state.chains
        instance = chains.instance
        if not self.width:
            moves = chains.size * instance.runways
            # Under MPS on several runways, such a beam seldom ends the search.
            pays = instance.in_queue_order and (instance.positions is None or instance.runways == 1)
            cheap = tuning.first_width_budget // moves**2 if pays else 0
            return max(tuning.first_width, min(cheap, tuning.max_first_width))
        wider = self.width * tuning.widening
        if instance.is_narrow:
            wider = max(wider, tuning.narrow_width)
        room = max_beam_width(chains, has_multipliers=self._state.lagrangian_bound is not None)
        return min(wider, tuning.max_width, room)

    @property
    def work(self) -> float:
        return self.work_at(self._next_width) if self._next_width > self.width else math.inf

    def work_at(self, width: int) -> float:
        """Judged by the last beam."""
        return self._fixed + max(self.last_work - self._fixed, 0) * width / max(self.width, 1)

    def _run(self, tick: Tick) -> None:
        state, self.width = self._state, self._next_width
        before = state.incumbent
        _run_beam(state, state.lagrangian_bound, self.width, tick)
        self.has_stalled = state.lagrangian_bound is not None and state.incumbent is before


class GuidedBeam(WideningBeam):
    """Beams that keep near the best schedule, for when prices alone lead to no better one."""

    def __init__(self, state: SearchState, beams: WideningBeam) -> None:
        super().__init__(state)
        self._beams, self._exploration_bonus = beams, self._tuning.other_exploration_bonus

    @property
    def work(self) -> float:
        is_open = self._beams.has_stalled and self._next_width <= self._beams.width
        return super().work if is_open else math.inf

    def _run(self, tick: Tick) -> None:
        state, self.width = self._state, self._next_width
        assert state.lagrangian_bound
        _run_beam(state, state.lagrangian_bound.guided_by(state.incumbent), self.width, tick)


class MergingBeam(Method):
    """A beam that merges, no narrower than the last that did not. Little else bounds MPS jams."""

    def __init__(self, state: SearchState, beams: WideningBeam) -> None:
        super().__init__(state, state.instance.tuning.other_exploration_bonus)
        self._beams, self._width = beams, 0

    @property
    def _next_width(self) -> int:
        return max(self._beams.width, self._tuning.min_merging_width)

    @property
    def work(self) -> float:
        is_new = self._beams.turns and self._next_width > self._width
        return self._beams.work_at(self._next_width) if is_new else math.inf

    def _run(self, tick: Tick) -> None:
        self._width = self._next_width
        room = (
            max_beam_width(self._state.chains, has_multipliers=False)
            // self._tuning.candidate_labels
        )
        _run_beam(self._state, None, min(self._width, room + 1), tick, merges=True)


def _run_beam(
    state: SearchState,
    multipliers: LagrangianBound | None,
    width: int,
    tick: Tick,
    merges: bool = False,
) -> None:
    lower_bound = multipliers or BacklogBound(state.chains)
    assignments, lower_bound = Beam(
        state.chains, lower_bound, width, state.upper_bound, tick, merges
    ).run()
    if assignments:
        state.offer(state.instance.schedule_in_order(assignments))
    state.raise_lower_bound(lower_bound)


def methods_for(state: SearchState) -> list[Method]:
    """The first is the one to begin with."""
    instance = state.instance
    beams = WideningBeam(state)
    methods: list[Method] = [beams]
    if not instance.minimizes_makespan and (
        instance.lands_early or instance.band > instance.tuning.max_band_without_multipliers
    ):
        pricing = SubgradientAscent(state)
        # With many chains, a beam without prices costs more than they do, and finds little.
        leads = (
            state.chains.size > instance.tuning.max_chains_for_beam_first
            and pricing.work < math.inf
        )
        methods.insert(0 if leads else 1, pricing)
        methods.append(GuidedBeam(state, beams))
        if RunTable.suits(state.chains):
            methods.append(RunSubgradientAscent(state))
    if instance.positions is not None:
        methods.append(MergingBeam(state, beams))
    return methods


def next_method(methods: list[Method]) -> Method:
    return max(methods, key=lambda method: method.priority) if methods[0].turns else methods[0]
