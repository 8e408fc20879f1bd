"""One answer without the table, with or without position shifting (Chapters 4 and 5).

    G(x, k less one x) = min over L of  G(L, k) + W(k) t(L, x)

A beam keeps the most promising states of each stage, and drops those whose cost plus a lower
bound cannot beat the best sequence known. Beams widen until one has dropped nothing that
could have beaten its result: that is the proof.
"""

import math
from typing import NamedTuple

import numpy as np

from ...model.progress import report_progress
from .bounds import Bound, lower_bound
from .forward import MAX_MOVES, Band, Space, stable_order, starts_of_runs
from .task import Task

_FIRST_WIDTH, _WIDENING = 16, 16
# Holds every state of a band of MPS 4, so that one beam is enough there.
_FIRST_BAND_WIDTH = 512


class _Found(NamedTuple):
    cost: int
    sequence: list[int]


def search(task: Task, start: int, band: Band | None = None, moves: int = MAX_MOVES) -> list[int]:
    """The optimal sequence. Raises OutOfMovesError when the proof takes more than `moves`."""
    space = Space(task, start, band, moves)
    bound = lower_bound(task, space.kind)
    width = _FIRST_BAND_WIDTH if band else _FIRST_WIDTH
    best, proved = _beam(space, bound, width, None)
    while not proved:
        width *= _WIDENING
        best, proved = _beam(space, bound, width, best)
    return [task.categories[x] for x in best.sequence]


def _beam(space: Space, bound: Bound, width: int, known: _Found | None) -> tuple[_Found, bool]:
    layer, history = space.first_layer(), []
    # The states dropped for want of room cannot beat a result of at most this cost.
    safe: float = math.inf
    # How many states come before the known sequence in the tie rule, and whether it is next.
    earlier, on_known = 0, True
    for stage in range(space.task.stages):
        report_progress(stage, space.task.stages)
        moves = space.allowed(layer, stage + 1).ravel().nonzero()[0]
        costs = space.costs(layer)
        if known or len(moves) > width:
            estimates = (costs + bound(layer.left)).ravel()
        if known:
            mark = earlier * space.size + (known.sequence[stage] if on_known else 0)
            wins_a_tie = moves <= mark if on_known else moves < mark
            least = estimates.take(moves)
            moves = moves[(least < known.cost) | (wins_a_tie & (least == known.cost))]
            if not len(moves):
                return known, safe == math.inf
        keys = space.keys(layer, moves)
        order = stable_order(keys, costs.take(moves))
        moves = moves.take(order[starts_of_runs(keys.take(order))])
        moves.sort()
        if len(moves) > width:
            moves = moves.take(estimates.take(moves).argsort(kind="stable"))
            best, dropped = estimates.item(moves[0]), estimates.item(moves[width])
            # Only if all that is kept ties with it does a dropped state surely lose a tie.
            safe = min(safe, dropped - 1 if best < dropped else dropped)
            moves = np.sort(moves[:width])
        if known:
            earlier = int(moves.searchsorted(mark))
            on_known = on_known and earlier < len(moves) and moves.item(earlier) == mark
        layer = space.advance(layer, moves, costs)
        history.append(moves.astype(np.int32))
    state = int(layer.cost.argmin())
    cost = int(layer.cost[state])
    return _Found(cost, space.sequence(history, state)), cost <= safe
