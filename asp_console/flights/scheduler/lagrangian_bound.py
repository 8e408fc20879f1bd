"""The Lagrangian lower bound for each label, and for each move before it is made.

With the multipliers fixed, the time-indexed table (`time_indexed.py`) gives the most that a runway
can gain from any ready time on. No schedule that extends a label costs less than

    the label's cost
    + the multipliers of the flights still to land
    - the most that each runway can gain from its ready times on
    + the losses of the flights that can now land only at a cost above their multiplier

The first three terms are the Lagrangian relaxation of the remaining problem. The last is valid
because the table leaves out landings at a loss, while a real schedule must make them.

All costs here are in units of 1 / PRECISION.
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
    """The parts of the labels' lower bounds.

    Attributes:
        base: Shape (labels,). The lower bound before the runways' gains are subtracted.
        gains: Shape (runways of the table, labels). The most that each runway can gain.
        squeezed_until: Shape (runways, labels). The last time at which a landing counts as
            squeezed, or None if the table has no `RateModel`.
    """

    base: Array
    gains: Array
    squeezed_until: Array | None


class LagrangianBound:
    """Lower bounds and estimates for labels and moves, from one set of multipliers."""

    def __init__(
        self, relaxed: RelaxedInstance, table: TimeIndexedTable, multipliers: Array
    ) -> None:
        chains = relaxed.chains
        self.table = table
        self._relaxed = relaxed
        self._chains = chains
        # By head: the landing times of a schedule to stay near, if there is one.
        self._guide: Array | None = None

        # Shape (runway groups, table rows, columns): the most that a runway can gain from a ready
        # time on, and behind a landing at that time.
        self._gain = np.array([table.fill(multipliers, runways[0]) for runways in table.groups])
        self._gain_behind = np.array([table.behind(gain) for gain in self._gain])
        # Shape (runway groups, columns): the most that it can gain with any category first.
        self._any_gain = self._gain.max(axis=1)
        # By runway: its group, and where that group starts in the flattened `_gain`.
        self._group = np.zeros(table.instance.runways, dtype=np.intp)
        for number, runways in enumerate(table.groups):
            self._group[runways] = number
        self._offset = self._group * self._gain[0].size

        # By head: the flight's row in the table, its multiplier, and the sum of those before it.
        self._row_of = chains.category.take(chains.chain)
        self._multiplier = chains.by_head(multipliers, 0)
        self._multiplier_sum = np.append(0, self._multiplier.cumsum())
        # By head: the time after which the flight, and all before it in its chain, land at a loss.
        max_delay = self._multiplier // np.maximum(PRECISION * chains.late, 1)
        self._break_even = chains.running_max(np.minimum(chains.target + max_delay, chains.horizon))
        self._break_even[chains.end] = chains.horizon
        # The same times offset by chain, so that one binary search serves all chains.
        self._break_even_keys = chains.chain * (chains.horizon + 1) + self._break_even

    def lower_bounds(self, stage: Stage) -> Array:
        """Return, for each label, a lower bound on the cost of any schedule that extends it."""
        terms = self._terms(stage)
        return np.asarray(terms.base - terms.gains.sum(axis=0))

    def after(self, stage: Stage, moves: Moves) -> Array:
        """Return, for each move, a lower bound on the cost of any schedule that makes it."""
        terms = self._terms(stage)
        moves = moves._replace(row=moves.row + self._relaxed.first_runway.take(moves.head))
        lower_bounds: Array = terms.base.take(moves.label) - self._gain_with_move(terms, moves)
        column = self.table.column(moves.time)
        if len(terms.gains) > 1:
            # Landings come in order of time, so the other runways gain nothing before this one.
            for row, gains in enumerate(terms.gains):
                from_now = self._any_gain[self._group[row]].take(column)
                gain = np.minimum(gains.take(moves.label), from_now)
                lower_bounds -= np.where(moves.row == row, 0, gain)
        return lower_bounds

    def guided_by(self, guide: ScaledSchedule) -> "LagrangianBound":
        """Return a copy whose estimates favour labels that keep up with the schedule `guide`."""
        guided = copy(self)
        guided._guide = self._chains.by_head(guide.times, self._chains.horizon)
        return guided

    def estimate(self, stage: Stage, lower_bounds: Array) -> Array:
        """Return a heuristic score that ranks the labels, the most promising lowest.

        The lower bound is tight enough to serve as the score. But a flight whose multiplier is a
        little too low may be postponed until it is costly. With a guide, the score therefore adds
        a penalty for each head that has fallen behind its time in the guide.
        """
        if self._guide is None:
            return lower_bounds
        heads = stage.heads.take(stage.state, axis=1)
        penalty = self._chains.late.take(heads) * (stage.now - self._guide.take(heads)).clip(0)
        return np.asarray(lower_bounds + PRECISION * penalty.sum(axis=0))

    def _terms(self, stage: Stage) -> _BoundTerms:
        """Compute the terms of the module's formula for every label."""
        chains = self._chains
        sums = self._multiplier_sum
        remaining_multipliers = sums[chains.end].sum() - sums.take(stage.heads).sum(axis=0)
        soonest = np.minimum(soonest_landings(chains, stage), chains.horizon - 1)
        base = PRECISION * stage.cost + remaining_multipliers.take(stage.state)
        base += self._losses(stage, soonest)
        if self._relaxed.has_shifted_costs:
            base += PRECISION * self._relaxed.cost_correction(stage, soonest)

        ready = stage.ready[:, : chains.categories]
        rows = np.arange(chains.categories)[:, None]
        squeezed_until = None
        if rate_model := self.table.rate_model:
            squeezed_until = ready[:, rate_model.limited].min(axis=1) - rate_model.hold
            rows = np.where(ready <= squeezed_until[:, None], rate_model.squeezed[:, None], rows)
        # Indexes into the flattened `_gain`, with shape (copies, runways, categories, labels).
        # There are two copies of each runway if departures have their own, and otherwise one.
        within_group = rows * self.table.width + self.table.column(ready)
        entries = self._offset.reshape(-1, chains.runways, 1, 1) + within_group
        gains = self._gain.take(entries).max(axis=2).reshape(len(self._offset), -1)
        return _BoundTerms(base, gains, squeezed_until)

    def _losses(self, stage: Stage, soonest: Array) -> Array:
        """Return each label's least loss on the flights that are past their break-even time.

        Without this term, a narrow beam would leave flights of low cost waiting for ever.
        """
        chains = self._chains
        is_loss = self._break_even.take(stage.heads).take(stage.state, axis=1) < soonest
        chain, label = is_loss.nonzero()
        losses = np.zeros_like(stage.cost)
        if len(chain):
            # The flights from `head` up to, but not including, `stop` land at `time` or later.
            head = stage.heads[chain, stage.state.take(label)]
            time = soonest[is_loss]
            stop = self._break_even_keys.searchsorted(chain * (chains.horizon + 1) + time)
            cost = (chains.late_cost_sum.take(stop) - chains.late_cost_sum.take(head)) * time
            cost -= chains.weighted_target_sum.take(stop) - chains.weighted_target_sum.take(head)
            multipliers = self._multiplier_sum.take(stop) - self._multiplier_sum.take(head)
            np.add.at(losses, label, PRECISION * cost - multipliers)
        return losses

    def _gain_with_move(self, terms: _BoundTerms, moves: Moves) -> Array:
        """Return the most that each move's runway can gain, from that landing and all behind it."""
        chains = self._chains
        table = self.table
        row, _, label, head, time = moves
        profit = self._multiplier.take(head) - PRECISION * landing_cost(chains, head, time)
        # The loss of a late landing may be in `terms.base` already, and must not count twice.
        profit = np.where(time > chains.target.take(head), np.maximum(profit, 0), profit)
        table_row = self._row_of.take(head)
        if terms.squeezed_until is not None and table.rate_model:
            is_squeezed = time <= terms.squeezed_until[row, label]
            table_row = np.where(is_squeezed, table.rate_model.squeezed.take(table_row), table_row)
        entry = self._offset.take(row) + table_row * table.width + table.column(time)
        return np.asarray(profit + self._gain_behind.take(entry))
