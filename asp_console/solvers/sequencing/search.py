"""One answer without the table, with or without position shifting (Chapters 4 and 5).

    G(x, k less one x) = min over L of  G(L, k) + W(k) t(L, x)

A beam keeps the most promising states of each stage, and drops those whose cost plus a lower
bound cannot beat the best sequence known. Beams widen until one has dropped nothing that
could have beaten its result: that is the proof.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...model.problem import Objective
from ...model.progress import report_progress
from ..arrays import Array
from .forward import MAX_MOVES, Band, Space, stable_ranking, starts_of_runs
from .task import Task

_FIRST_WIDTH, _WIDENING = 16, 16
# Holds every state of a band of MPS 4, so that one beam is enough there.
_FIRST_BAND_WIDTH = 512
_MAX_WALK_CATEGORIES = 12

# From the counts left in each state, a bound for each category that may land next.
Bound = Callable[[Array], Array]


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
    frontier, history = space.first_frontier(), []
    # The states dropped for want of room cannot beat a result of at most this cost.
    safe: float = math.inf
    # How many states come before the known sequence in the tie rule, and whether it is next.
    earlier, on_known = 0, True
    for stage in range(space.task.stages):
        report_progress(stage, space.task.stages)
        moves = space.allowed(frontier, stage + 1).ravel().nonzero()[0]
        costs = space.costs(frontier)
        if known or len(moves) > width:
            estimates = (costs + bound(frontier.left)).ravel()
        if known:
            mark = earlier * space.size + (known.sequence[stage] if on_known else 0)
            wins_a_tie = moves <= mark if on_known else moves < mark
            least = estimates.take(moves)
            moves = moves[(least < known.cost) | (wins_a_tie & (least == known.cost))]
            if not len(moves):
                return known, safe == math.inf
        keys = space.keys(frontier, moves)
        ranking = stable_ranking(keys, costs.take(moves))
        moves = moves.take(ranking[starts_of_runs(keys.take(ranking))])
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
        frontier = space.advance(frontier, moves, costs)
        history.append(moves.astype(np.int32))
    state = int(frontier.cost.argmin())
    cost = int(frontier.cost[state])
    return _Found(cost, space.sequence(history, state)), cost <= safe


def pareto_sequences(
    task: Task, start: int, band: Band | None, known: Sequence[tuple[int, int]]
) -> list[list[int]]:
    """A sequence for each (LLT, TPD) that none improves on, by rising LLT. `known` pairs prune.

    A state keeps every (time, delay) that no other way to it beats in both. What is still to come
    depends on the state alone, so nothing else can matter later.
    """
    clock, space = (Space(replace(task, objective=z), start, band, MAX_MOVES) for z in Objective)
    time_bound, delay_bound = (lower_bound(each.task, each.kind) for each in (clock, space))
    frontier, elapsed, history = space.first_frontier(), clock.first_frontier().cost, []
    for stage in range(task.stages):
        report_progress(stage, task.stages)
        allowed = space.allowed(frontier, stage + 1)
        times, delays = clock.costs(frontier._replace(cost=elapsed)), space.costs(frontier)
        least_llt, least_tpd = (
            times + time_bound(frontier.left),
            delays + delay_bound(frontier.left),
        )
        for llt, tpd in known:
            as_good = (least_llt == llt) & (least_tpd == tpd)
            allowed &= (least_llt < llt) | (least_tpd < tpd) | as_good
        moves = allowed.ravel().nonzero()[0]
        keys = space.keys(frontier, moves)
        moves = np.sort(moves[_undominated(keys, times.take(moves), delays.take(moves))])
        frontier, elapsed = space.advance(frontier, moves, delays), times.take(moves)
        history.append(moves.astype(np.int32))
    front = _undominated(np.zeros(len(elapsed), int), elapsed, frontier.cost)
    return [[task.categories[x] for x in space.sequence(history, state)] for state in front]


def _undominated(keys: Array, times: Array, delays: Array) -> Array:
    """Within each key, by rising time, those whose delay is a new low; the first of equals."""
    ranking = stable_ranking(keys, times, delays)
    ranks = np.unique(delays, return_inverse=True)[1].take(ranking)
    # Each key's ranks lie below those of the key before, so one running minimum serves all.
    ranks -= starts_of_runs(keys.take(ranking)).cumsum() * len(ranking)
    return ranking[starts_of_runs(np.minimum.accumulate(ranks))]


def lower_bound(task: Task, kind: Any) -> Bound:
    """Splits a separation in two: t(i, j) = p(j) + e(i, j).

    p(j) is charged to every landing of j, and the excess e has no cycle of negative sum. The larger
    p is, the tighter the bound; for the usual matrices it reaches t(j, j).
    """
    gaps = np.array(task.gaps, dtype=kind)
    charges = _charges(gaps)
    if task.objective is Objective.TPD:
        return _delay_bound(charges, gaps - charges, np.array(task.passengers, dtype=kind))
    if task.size <= _MAX_WALK_CATEGORIES:
        return _time_bound(charges, gaps - charges, 2 * task.ceiling)
    least = gaps.min(axis=0)
    return lambda left: (left @ least)[:, None] - least


def _shortest_walks(lengths: Array) -> Array:
    """Floyd and Warshall, over walks of at least one step."""
    for via in range(len(lengths)):
        lengths = np.minimum(lengths, lengths[:, via, None] + lengths[via])
    return lengths


def _charges(gaps: Array) -> Array:
    charges: Array = gaps.min(axis=0)
    for x in range(len(gaps)):
        charges[x] += _shortest_walks(gaps - charges)[x, x]
    return charges


def _delay_bound(charges: Array, excess: Array, passengers: Array) -> Bound:
    """Smith's rule on p, and for every passenger the least excess on the way to their category."""
    # Of two aircraft, whichever lands first delays the other by its p.
    pair = np.minimum(np.outer(charges, passengers), np.outer(passengers, charges))
    own = charges * passengers
    detour = (_shortest_walks(excess) * passengers).T
    change, landed = detour - pair, detour.diagonal()

    def bound(left: Array) -> Array:
        smith = ((left @ pair + own) * left).sum(axis=1) // 2
        after: Array = smith[:, None] + left @ change - landed
        return after

    return bound


def _time_bound(charges: Array, excess: Array, unreached: int) -> Bound:
    """The sum of p, and the least excess of a walk through all the categories that are left."""
    bits = 1 << np.arange(len(charges))
    subsets = np.arange(2 * bits[-1])[:, None]
    members = (subsets & bits > 0)[:, None, :]
    each = np.arange(len(charges))
    walks = np.full((len(subsets), len(charges)), unreached, dtype=excess.dtype)
    walks[0] = 0
    while True:
        # The next landing either is its category's last, or leaves the subset as it is.
        onward = np.minimum(walks, walks[subsets & ~bits, each])[:, None, :]
        shorter = np.minimum(walks, np.where(members, excess + onward, unreached).min(axis=2))
        if (shorter == walks).all():
            break
        walks = shorter

    def bound(left: Array) -> Array:
        present = ((left > 0) @ bits)[:, None] - (left == 1) * bits
        after: Array = (left @ charges)[:, None] - charges + walks[present, each]
        return after

    return bound
