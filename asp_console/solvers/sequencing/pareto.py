"""Every pair of measures that no sequence improves on, exactly.

The forward recursion again, but a state keeps every (time, delay) that no other way to it beats
in both. What is still to come depends on the state alone, so nothing else can matter later.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.problem import Objective
from ...model.progress import report_progress
from ..arrays import Array
from .bounds import lower_bound
from .forward import MAX_MOVES, Band, Space, stable_order, starts_of_runs
from .task import Task


def pareto_sequences(
    task: Task, start: int, band: Band | None, known: Sequence[tuple[int, int]]
) -> list[list[int]]:
    """One sequence per pair, by rising LLT. `known` pairs of (LLT, TPD) help to prune."""
    clock, space = (Space(replace(task, objective=z), start, band, MAX_MOVES) for z in Objective)
    time_bound, delay_bound = (lower_bound(each.task, each.kind) for each in (clock, space))
    layer, elapsed, history = space.first_layer(), clock.first_layer().cost, []
    for stage in range(task.stages):
        report_progress(stage, task.stages)
        allowed = space.allowed(layer, stage + 1)
        times, delays = clock.costs(layer._replace(cost=elapsed)), space.costs(layer)
        least_llt, least_tpd = times + time_bound(layer.left), delays + delay_bound(layer.left)
        for llt, tpd in known:
            as_good = (least_llt == llt) & (least_tpd == tpd)
            allowed &= (least_llt < llt) | (least_tpd < tpd) | as_good
        moves = allowed.ravel().nonzero()[0]
        keys = space.keys(layer, moves)
        moves = np.sort(moves[_undominated(keys, times.take(moves), delays.take(moves))])
        layer, elapsed = space.advance(layer, moves, delays), times.take(moves)
        history.append(moves.astype(np.int32))
    front = _undominated(np.zeros(len(elapsed), int), elapsed, layer.cost)
    return [[task.categories[x] for x in space.sequence(history, state)] for state in front]


def _undominated(keys: Array, times: Array, delays: Array) -> Array:
    """Within each key, by rising time, those whose delay is a new low; the first of equals."""
    order = stable_order(keys, times, delays)
    ranks = np.unique(delays, return_inverse=True)[1].take(order)
    # Each key's ranks lie below those of the key before, so one running minimum serves all.
    ranks -= starts_of_runs(keys.take(order)).cumsum() * len(order)
    return order[starts_of_runs(np.minimum.accumulate(ranks))]
