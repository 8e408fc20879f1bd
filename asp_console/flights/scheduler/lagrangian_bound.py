"""The table of prices as a bound on each label, and on each move before it is made.

    cost + prices of the flights still to land - what each runway can gain from its ready times
         + the loss on those flights that can now land only at a loss

All figures here are in units of 1 / PRECISION.
"""

from copy import copy
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from .instance import ScaledSchedule
from .relaxed_instance import RelaxedInstance
from .time_indexed import PRECISION, TimeIndexedTable
from .transitions import Moves, Stage, landing_cost, soonest_landings


class _BoundTerms(NamedTuple):
    """Per label: its bound before the runways' gains are taken off, and those gains by runway."""

    owed: Array
    gains: Array
    # By runway, under a pace: the last time at which a landing is squeezed.
    squeezed_until: Array | None


class LagrangianBound:
    def __init__(
        self, relaxed: RelaxedInstance, table: TimeIndexedTable, multipliers: Array
    ) -> None:
        chains = relaxed.chains
        self._relaxed, self._chains, self.table = relaxed, chains, table
        self._guide: Array | None = None
        self._gain = np.array([table.fill(multipliers, runways[0]) for runways in table.groups])
        self._gain_behind = np.array([table.behind(gain) for gain in self._gain])
        self._any_gain = self._gain.max(axis=1)
        self._group = np.zeros(table.instance.runways, dtype=np.intp)
        for number, runways in enumerate(table.groups):
            self._group[runways] = number
        # Where each runway's table begins among all.
        self._offset = self._group * self._gain[0].size

        self._row_of = chains.category.take(chains.chain)

        self._multiplier = chains.by_head(multipliers, 0)
        self._multipliers_before = np.append(0, self._multiplier.cumsum())
        patience = self._multiplier // np.maximum(PRECISION * chains.late, 1)
        # After this time a flight lands at a loss, and so do all before it in its chain.
        self._break_even = chains.running_max(np.minimum(chains.target + patience, chains.never))
        self._break_even[chains.end] = chains.never
        self._keys = chains.chain * (chains.never + 1) + self._break_even

    def _terms(self, stage: Stage) -> _BoundTerms:
        chains, before = self._chains, self._multipliers_before
        unpaid = before[chains.end].sum() - before.take(stage.heads).sum(axis=0)
        soonest = np.minimum(soonest_landings(chains, stage), chains.never - 1)
        owed = PRECISION * stage.cost + unpaid.take(stage.state) + self._losses(stage, soonest)
        if self._relaxed.has_shifted_costs:
            owed += PRECISION * self._relaxed.owed(stage, soonest)
        rows, ready = np.arange(chains.categories)[:, None], stage.ready[:, : chains.categories]
        until = None
        if rate_model := self.table.rate_model:
            until = ready[:, rate_model.limited].min(axis=1) - rate_model.hold
            rows = np.where(ready <= until[:, None], rate_model.squeezed[:, None], rows)
        rows = rows * self.table.width
        entries = self._offset.reshape(-1, chains.runways, 1, 1) + (rows + self.table.column(ready))
        gains = self._gain.take(entries).max(axis=2).reshape(len(self._offset), -1)
        return _BoundTerms(owed, gains, until)

    def lower_bounds(self, stage: Stage) -> Array:
        owed, gains, _ = self._terms(stage)
        return np.asarray(owed - gains.sum(axis=0))

    def guided_by(self, guide: ScaledSchedule) -> "LagrangianBound":
        guided = copy(self)
        guided._guide = self._chains.by_head(guide.times, self._chains.never)
        return guided

    def estimate(self, stage: Stage, least: Array) -> Array:
        """This bound is near enough to rank the labels too. But a flight whose price is a little
        low may be put off until it is dear, so a guide charges for each that is behind its time.
        """
        if self._guide is None:
            return least
        heads = stage.heads.take(stage.state, axis=1)
        behind = self._chains.late.take(heads) * (stage.now - self._guide.take(heads)).clip(0)
        return np.asarray(least + PRECISION * behind.sum(axis=0))

    def _losses(self, stage: Stage, soonest: Array) -> Array:
        """Without these, a narrow beam would leave cheap flights waiting for ever."""
        chains, before = self._chains, self._multipliers_before
        is_loss = self._break_even.take(stage.heads).take(stage.state, axis=1) < soonest
        chain, label = is_loss.nonzero()
        losses = np.zeros_like(stage.cost)
        if len(chain):
            head, time = stage.heads[chain, stage.state.take(label)], soonest[is_loss]
            stop = self._keys.searchsorted(chain * (chains.never + 1) + time)
            cost = (chains.late_cost_sum.take(stop) - chains.late_cost_sum.take(head)) * time
            cost -= chains.weighted_target_sum.take(stop) - chains.weighted_target_sum.take(head)
            np.add.at(losses, label, PRECISION * cost - before.take(stop) + before.take(head))
        return losses

    def after(self, stage: Stage, moves: Moves) -> Array:
        """A bound on the label that each move would give."""
        terms = self._terms(stage)
        moves = moves._replace(row=moves.row + self._relaxed.first_runway.take(moves.head))
        least: Array = terms.owed.take(moves.label) - self._earned(terms, moves)
        column = self.table.column(moves.time)
        if len(terms.gains) > 1:
            # Landings come in order of time, so the other runways gain nothing before this one.
            for row, gains in enumerate(terms.gains):
                from_now = self._any_gain[self._group[row]].take(column)
                gain = np.minimum(gains.take(moves.label), from_now)
                least -= np.where(moves.row == row, 0, gain)
        return least

    def _earned(self, terms: _BoundTerms, moves: Moves) -> Array:
        """By a landing and all behind it on its runway. A late loss may be in `owed` already."""
        chains, table, (row, _, label, head, time) = self._chains, self.table, moves
        own = self._multiplier.take(head) - PRECISION * landing_cost(chains, head, time)
        own = np.where(time > chains.target.take(head), np.maximum(own, 0), own)
        rows = self._row_of.take(head)
        if terms.squeezed_until is not None and table.rate_model:
            is_squeezed = time <= terms.squeezed_until[row, label]
            rows = np.where(is_squeezed, table.rate_model.squeezed.take(rows), rows)
        rows = self._offset.take(row) + rows * table.width
        return np.asarray(own + self._gain_behind.take(rows + table.column(time)))
