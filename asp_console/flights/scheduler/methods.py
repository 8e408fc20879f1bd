"""The methods that work on one list, and the choice among them.

Each turn of a method takes a multiple of the work of its last. The next turn goes to the method
that promises to close most of the gap for its work, judging by what its last turn closed.
"""

import math
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from .backlog_bound import BacklogBound
from .beam_search import STAGE_WORK, Beam, Tick, widest_beam
from .chains import Chains
from .instance import Instance, Timed
from .lagrangian_bound import PriceBound
from .relaxed_instance import Relaxed
from .subgradient import Priced, better_prices
from .time_indexed import PRECISION, PriceTable
from .time_indexed_runs import RunTable

# Work to lay the flights out for a method: in all, and per flight.
_SETUP_WORK, _SETUP_WORK_PER_FLIGHT = 500, 30


class Standing:
    """What is known of a list. It holds at every moment, so the search may be cut off anywhere."""

    def __init__(self, instance: Instance, best: Timed) -> None:
        self.instance, self.best = instance, best
        self.bound: float = int(instance.earliest.max()) if instance.by_time else 0
        self.work_done = 0
        # The best prices so far, and the bound on labels that they gave at the end of a turn.
        self.priced: Priced | None = None
        self.price_bound: PriceBound | None = None

    @cached_property
    def chains(self) -> Chains:
        return Chains(self.instance)

    @cached_property
    def relaxed(self) -> Relaxed:
        return Relaxed(self.chains, self.best)

    @property
    def is_settled(self) -> bool:
        """Whether `best` is proved optimal or, being infinite, that no schedule exists."""
        return self.best.value <= self.bound

    @property
    def is_hopeless(self) -> bool:
        return self.bound == math.inf

    @property
    def to_beat(self) -> int:
        return int(min(self.best.value, self.instance.ceiling))

    @property
    def gap(self) -> float:
        return max(self.to_beat - self.bound, 0)

    def offer(self, timed: Timed) -> None:
        if timed.value < self.best.value:
            self.best = timed

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, math.inf if bound >= self.instance.ceiling else bound)

    def table_end(self) -> int:
        instance = self.instance
        last = min(self.best.touchdowns[-1][2], instance.never)
        return last + instance.tuning.spare_separations * instance.widest


class Method(ABC):
    def __init__(self, standing: Standing, hope: float) -> None:
        self._standing, self._tuning, self._hope = standing, standing.instance.tuning, hope
        self._gain = self._tuning.first_gain
        self.turns = self.last_work = 0

    @property
    @abstractmethod
    def work(self) -> float:
        """Of its next turn. Infinite if it can do no more."""

    @abstractmethod
    def _run(self, tick: Tick) -> None: ...

    @property
    def promise(self) -> float:
        return (self._gain + self._hope) / self.work

    def take_turn(self, tick: Tick) -> None:
        standing = self._standing
        gap, begun = standing.gap, standing.work_done

        def counted(work: int) -> None:
            standing.work_done += work
            tick(work)

        counted(_SETUP_WORK + _SETUP_WORK_PER_FLIGHT * standing.instance.count)
        self._run(counted)
        self._gain, self.last_work = 1 - standing.gap / gap, standing.work_done - begun
        self.turns += 1


class Pricing(Method):
    """Improves the prices by the plain table, until the table of runs has found better ones."""

    def __init__(self, standing: Standing) -> None:
        super().__init__(standing, standing.instance.tuning.other_hope)

    def _table(self) -> PriceTable:
        relaxed = self._standing.relaxed
        return PriceTable(relaxed.instance, self._standing.table_end(), relaxed.pace)

    @property
    def _is_open(self) -> bool:
        prices = self._standing.price_bound
        return not (prices and isinstance(prices.table, RunTable))

    @cached_property
    def _first_work(self) -> float:
        table = self._table()
        return table.work * self._tuning.first_rounds if table.is_practical else math.inf

    @property
    def work(self) -> float:
        if not self._is_open or self.turns == self._tuning.most_turns:
            return math.inf
        return self._first_work * self._tuning.more_pricing**self.turns

    def _run(self, tick: Tick) -> None:
        standing, tuning, table = self._standing, self._tuning, self._table()
        if not table.is_practical:
            return
        table.tick = tick
        fluid, before, slack = standing.relaxed.fluid, standing.priced, standing.relaxed.slack
        start = before.prices if before else PRECISION * fluid.prices
        rounds = max(int(self.work / table.work), 1)
        boldness = tuning.boldness * tuning.calming**self.turns
        for priced in better_prices(
            table, fluid, start, rounds, standing.to_beat + slack, boldness
        ):
            if standing.priced is None or priced.earned > standing.priced.earned:
                standing.priced = priced
                standing.raise_bound(priced.bound - slack)
            if standing.is_settled:
                return
            tick(table.work)
        if standing.priced and standing.priced is not before:
            standing.price_bound = PriceBound(standing.relaxed, table, standing.priced.prices)
        table.shrink()


class RunPricing(Pricing):
    """The same by the table of runs. The prices so far tell how long a flight's row must be."""

    def _table(self) -> PriceTable:
        standing, tuning = self._standing, self._tuning
        instance, end = standing.relaxed.instance, standing.table_end()
        assert standing.priced
        patience = standing.priced.prices / (PRECISION * instance.late.clip(1))
        room = tuning.price_room * patience + tuning.spare_patience * instance.widest
        last = instance.target + room.clip(max=end).astype(np.int64)
        return RunTable(instance, end, standing.relaxed.chains, last)

    @property
    def _is_open(self) -> bool:
        return self._standing.priced is not None and not self._standing.relaxed.pace


class Beams(Method):
    """Ever wider, and guided by prices once there are some."""

    def __init__(self, standing: Standing) -> None:
        super().__init__(standing, standing.instance.tuning.beam_hope)
        self.width, self.was_misled = 0, False
        # The work that a beam takes however narrow it is.
        self._fixed = STAGE_WORK * standing.instance.count

    @property
    def _next_width(self) -> int:
        tuning, chains = self._tuning, self._standing.chains
        instance = chains.instance
        if not self.width:
            moves = chains.size * instance.runways
            # Under MPS on several runways, such a beam seldom ends the search.
            pays = instance.in_queue_order and (instance.positions is None or instance.runways == 1)
            cheap = tuning.first_room // moves**2 if pays else 0
            return max(tuning.first_width, min(cheap, tuning.widest_first))
        wider = self.width * tuning.widening
        if instance.is_narrow:
            wider = max(wider, tuning.narrow_width)
        room = widest_beam(chains, is_priced=self._standing.price_bound is not None)
        return min(wider, tuning.widest, room)

    @property
    def work(self) -> float:
        return self.work_at(self._next_width) if self._next_width > self.width else math.inf

    def work_at(self, width: int) -> float:
        """Judged by the last beam."""
        return self._fixed + max(self.last_work - self._fixed, 0) * width / max(self.width, 1)

    def _run(self, tick: Tick) -> None:
        standing, self.width = self._standing, self._next_width
        before = standing.best
        _run_beam(standing, standing.price_bound, self.width, tick)
        self.was_misled = standing.price_bound is not None and standing.best is before


class Following(Beams):
    """Beams that keep near the best schedule, for when prices alone lead to no better one."""

    def __init__(self, standing: Standing, beams: Beams) -> None:
        super().__init__(standing)
        self._beams, self._hope = beams, self._tuning.other_hope

    @property
    def work(self) -> float:
        is_open = self._beams.was_misled and self._next_width <= self._beams.width
        return super().work if is_open else math.inf

    def _run(self, tick: Tick) -> None:
        standing, self.width = self._standing, self._next_width
        assert standing.price_bound
        _run_beam(standing, standing.price_bound.guided_by(standing.best), self.width, tick)


class Merging(Method):
    """A beam that merges, no narrower than the last that did not. Little else bounds MPS jams."""

    def __init__(self, standing: Standing, beams: Beams) -> None:
        super().__init__(standing, standing.instance.tuning.other_hope)
        self._beams, self._width = beams, 0

    @property
    def _next_width(self) -> int:
        return max(self._beams.width, self._tuning.least_merging)

    @property
    def work(self) -> float:
        is_new = self._beams.turns and self._next_width > self._width
        return self._beams.work_at(self._next_width) if is_new else math.inf

    def _run(self, tick: Tick) -> None:
        self._width = self._next_width
        room = widest_beam(self._standing.chains, is_priced=False) // self._tuning.crowd
        _run_beam(self._standing, None, min(self._width, room + 1), tick, merges=True)


def _run_beam(
    standing: Standing, prices: PriceBound | None, width: int, tick: Tick, merges: bool = False
) -> None:
    bound = prices or BacklogBound(standing.chains)
    touchdowns, least = Beam(standing.chains, bound, width, standing.to_beat, tick, merges).run()
    if touchdowns:
        standing.offer(standing.instance.timed(touchdowns))
    standing.raise_bound(least)


def methods_for(standing: Standing) -> list[Method]:
    """The first is the one to begin with."""
    instance = standing.instance
    beams = Beams(standing)
    methods: list[Method] = [beams]
    if not instance.by_time and (
        instance.lands_early or instance.band > instance.tuning.unpriced_band
    ):
        pricing = Pricing(standing)
        # With many chains, a beam without prices costs more than they do, and finds little.
        leads = standing.chains.size > instance.tuning.most_unpriced and pricing.work < math.inf
        methods.insert(0 if leads else 1, pricing)
        methods.append(Following(standing, beams))
        if RunTable.suits(standing.chains):
            methods.append(RunPricing(standing))
    if instance.positions is not None:
        methods.append(Merging(standing, beams))
    return methods


def most_promising(methods: list[Method]) -> Method:
    return max(methods, key=lambda method: method.promise) if methods[0].turns else methods[0]
