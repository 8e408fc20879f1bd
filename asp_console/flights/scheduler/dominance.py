"""Dominance: removes the labels that are no better than another label of the same state.

Labels of one state have the same flights left to land. A rival dominates a label if it costs no
more and none of its ready times is later, because every completion of the label then also
completes the rival.

A stronger rule trades time for cost. Suppose that the rival's ready times are at most `lag` later,
and that no deadline or closure lies ahead. The rival can then copy any completion with a delay of
`lag`, which adds at most `lag` times the sum of the remaining late costs. The rival dominates if it
is cheaper by at least that much. Once all flights are due, a negative lag saves at the same rate.

`dominates` states the rule for one pair, and `undominated` applies it to a whole stage.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array, starts_of_runs
from .chains import Chains
from .transitions import Stage
from .tuning import Tuning


@cache
def _earlier(size: int) -> Array:
    """Return a square mask that is true where the column comes before the row."""
    return np.tri(size, k=-1, dtype=bool)


class Label(NamedTuple):
    """A single label, with its ready times as one flat list."""

    cost: int
    ready: list[int]


def dominates(rival: Label, label: Label, rate: int | None, all_late: bool) -> bool:
    """Return whether `rival` dominates `label`. The tests check `undominated` against this.

    Args:
        rival: A label of the same state.
        label: The label that might be removed.
        rate: The sum of the late costs of the remaining flights, or None if time cannot be traded
            for cost.
        all_late: Whether all remaining flights are due, so that being ready sooner surely saves.
    """
    lag = max(theirs - ours for theirs, ours in zip(rival.ready, label.ready, strict=True))
    if rate is None:
        return lag <= 0 and rival.cost <= label.cost
    return rival.cost + rate * (lag if all_late else max(lag, 0)) <= label.cost


def _sorted_scores(chains: Chains, stage: Stage) -> tuple[Array, Array]:
    """Reduce dominance to a comparison of score vectors.

    A label has a score for each ready time: the cost plus the ready time at the state's rate or, if
    time cannot be traded for cost, the ready time alone.

    Returns:
        An order of the labels, and the scores in that order with shape (scores, labels). A label
        is dominated by an earlier label of its state that is no higher in any score.
    """
    instance = chains.instance
    soonest = int(stage.now.min())
    # A closure matters until it ends. A permanent closure matters only until it begins.
    closures = (closure for spans in instance.closed for closure in spans)
    may_close = any(soonest < (end if end < chains.horizon else first) for first, end in closures)
    trades_time = not (instance.minimizes_makespan or instance.has_deadlines or may_close)
    all_late = trades_time and soonest >= chains.last_target

    # Clip the ready times to keep the scores small. A time beyond the clip is an arrival or a
    # reopening, which is the same in all labels of a state.
    scores = np.minimum(stage.ready, stage.now.max() + instance.max_spacing + 1) - soonest
    if all_late:
        # A ready time that no flight will use must not hide a label's lead.
        np.copyto(scores, scores.min(axis=(0, 1)), where=stage.ready >= chains.horizon)
    scores = scores.reshape(-1, len(stage.cost))
    if scores.shape[1] > instance.tuning.block:
        scores = _without_constant_rows(scores)
    total_time = scores.sum(axis=0, dtype=np.int64)
    if trades_time:
        rate = chains.remaining_late_cost(stage.heads).take(stage.state)
        scores = scores * rate + (stage.cost - stage.cost.min())

    if instance.minimizes_makespan:
        # At the last stage the makespan decides. The cost only breaks ties.
        makespan = stage.now * (stage.heads == chains.end[:, None]).all()
        order = np.lexsort((stage.cost, total_time, makespan, stage.state))
    else:
        # Until all flights are due, a lead may be lost in idling, so a rival must cost no more.
        order = np.lexsort(
            (total_time, scores.sum(axis=0) if all_late else stage.cost, stage.state)
        )
    return order, scores.astype(np.min_scalar_type(scores.max())).take(order, axis=1)


def _dominates(scores: Array, rivals: Array, labels: Array) -> Array:
    """Return whether each rival is no higher than each label in any score.

    `rivals` and `labels` are arrays of indexes, which are broadcast against each other.
    """
    return np.asarray((scores.take(rivals, axis=1) <= scores.take(labels, axis=1)).all(axis=0))


def _without_constant_rows(ready: Array) -> Array:
    """Remove all but one of the rows that are equal for all labels.

    One such row must stay, because its score compares the costs alone.
    """
    is_needed = ready.min(axis=1) < ready.max(axis=1)
    is_needed[is_needed.argmin()] = True
    return ready.compress(is_needed, axis=0)


def undominated(chains: Chains, stage: Stage, report_work: Callable[[int], None]) -> Array:
    """Return the indexes of the labels to keep. `report_work` counts the ready times compared."""
    tuning = chains.instance.tuning
    order, scores = _sorted_scores(chains, stage)
    states = stage.state.take(order)
    times_per_label = stage.ready[..., 0].size

    # Cheap rounds first: keep each state's first label, and remove the labels that it dominates.
    undecided = np.arange(len(order))
    kept = []
    while len(undecided) > tuning.block // 2:
        count_before = len(undecided)
        is_first = starts_of_runs(states.take(undecided))
        kept.append(undecided[is_first])
        first_of_state = kept[-1].take(is_first.cumsum() - 1)
        undecided = undecided[~_dominates(scores, first_of_state, undecided)]
        if len(undecided) > (1 - tuning.min_round_removal) * count_before:
            break

    survives = _compare_pairs(
        states.take(undecided),
        scores.take(undecided, axis=1),
        tuning,
        lambda pairs: report_work(pairs * times_per_label),
    )
    kept.append(undecided[survives])
    return order.take(np.concatenate(kept))


def _compare_pairs(
    state: Array, scores: Array, tuning: Tuning, report_work: Callable[[int], None]
) -> Array:
    """Return a mask of the sorted labels that survive a comparison with those before them.

    Labels are taken in blocks. Each block is compared with the survivors of earlier blocks, and
    then with itself. `report_work` receives the number of pairs compared.
    """
    alive = np.ones(len(state), dtype=bool)
    for first in range(0, len(state), tuning.block):
        block = np.arange(first, min(first + tuning.block, len(state)))
        pairs = 0
        # Only the block's first state can have labels in earlier blocks.
        state_start = int(state.searchsorted(state[first]))
        if state_start < first:
            rivals = state_start + alive[state_start:first].nonzero()[0][-tuning.max_rivals :]
            labels = block[state[block] == state[first]]
            # The rivals that are nearest in cost dominate the most, so they go first.
            for end in range(len(rivals), 0, -tuning.rivals_at_once):
                batch = rivals[max(end - tuning.rivals_at_once, 0) : end]
                is_dominated = _dominates(scores, batch[None], labels[:, None]).any(axis=1)
                pairs += len(labels) * len(batch)
                alive[labels[is_dominated]] = False
                labels = labels[~is_dominated]
            block = block[alive[block]]
        states = state.take(block)
        is_rival = (states[:, None] == states) & _earlier(tuning.block)[: len(block), : len(block)]
        alive[block] = ~(_dominates(scores, block[None], block[:, None]) & is_rival).any(axis=1)
        report_work(pairs + is_rival.size)
    return alive
