"""One answer without the table, with or without position shifting (Chapters 4 and 5).

    G(x, k less one x) = min over L of  G(L, k) + W(k) t(L, x)

This is recursion (4.1) run forwards, over only the states that can be reached. A frontier holds
the states of one stage, in the lexicographic order of the sequences that reach them. Keeping the
first of equally good sequences then gives the report's tie rule.

A beam keeps the most promising states of each stage, and drops those whose cost plus a lower
bound cannot beat the best sequence known. Beams widen until one has dropped nothing that
could have beaten its result: that is the proof.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...common.arrays import BIG_INTEGER_COST, Array, exact_type, starts_of_runs
from ...common.errors import TooLargeError
from ...common.progress import report_progress
from ..problem import Objective
from .task import Band, Task

# Work is counted in moves, one per state and category.
MAX_MOVES = 16_000_000
MAX_STATES = 10**18
# A stage has a fixed cost, and earns an allowance so that a long, narrow band is never refused.
_STAGE_COST, _STAGE_ALLOWANCE = 300, 800
_MAX_MOVES_PER_STAGE = 3_000_000
_FIRST_WIDTH, _WIDENING = 16, 16
# Holds every state of a band of MPS 4, so that one beam is enough there.
_FIRST_BAND_WIDTH = 512
_MAX_WALK_CATEGORIES = 12

# From the counts left in each state, a bound for each category that may land next.
Bound = Callable[[Array], Array]


class Frontier(NamedTuple):
    left: Array
    last: Array
    cost: Array


class Space:
    """The states of a task and the moves between them; move m is state m // N landing m % N."""

    def __init__(self, task: Task, start: int, band: Band | None, moves: int) -> None:
        self.task, self.size, self._band = task, task.size, band
        self.kind = exact_type(4 * task.size * task.ceiling)
        self.bound = _lower_bound(task, self.kind)
        self._gaps = np.array([*task.gaps, task.leads[start]], dtype=self.kind)
        self._passengers = np.array(task.passengers, dtype=self.kind)
        self._unit = np.eye(task.size, dtype=np.int64)
        # Within a stage of the band a count varies little, so a small radix tells states apart.
        spread = 2 * band.mps + 1 if band else task.stages
        radix = [min(count, spread) + 1 for count in task.counts]
        strides = [task.size * math.prod(radix[:x]) for x in range(task.size + 1)]
        self._strides = np.array(strides[:-1], dtype=exact_type(strides[-1]))
        self._key_change = np.arange(task.size) - self._strides
        self._price = BIG_INTEGER_COST if object in (self.kind, self._strides.dtype) else 1
        self._moves = moves + _STAGE_ALLOWANCE * task.stages
        if band:
            never = task.stages + band.mps + 1
            heads = [[never, *reversed(positions)] for positions in band.positions]
            self._heads = np.concatenate(heads)
            self._first_head = np.cumsum([0, *map(len, heads[:-1])])

    def first_frontier(self) -> Frontier:
        return Frontier(np.array([self.task.counts]), np.array([self.size]), np.zeros(1, self.kind))

    def allowed(self, frontier: Frontier, position: int) -> Array:
        """Which category each state may land in this position (5.1), leaving no dead end."""
        work = frontier.left.size * self._price
        self._moves -= work + _STAGE_COST
        if self._moves < 0 or work > _MAX_MOVES_PER_STAGE:
            raise _refusal(self.task, self._band)
        if self._band is None:
            return np.asarray(frontier.left > 0)
        heads = self._heads.take(frontier.left + self._first_head)
        due = heads == position - self._band.mps
        within = heads <= position + self._band.mps
        return np.asarray(np.where(due.any(axis=1, keepdims=True), due, within))

    def costs(self, frontier: Frontier) -> Array:
        """The cost so far after each move."""
        steps = self._gaps.take(frontier.last, axis=0)
        if self.task.objective is Objective.TPD:
            steps *= (frontier.left @ self._passengers)[:, None]
        steps += frontier.cost[:, None]
        return steps

    def keys(self, frontier: Frontier, moves: Array) -> Array:
        """Equal exactly for the moves that reach the same state."""
        keys: Array = ((frontier.left @ self._strides)[:, None] + self._key_change).take(moves)
        return keys

    def advance(self, frontier: Frontier, moves: Array, costs: Array) -> Frontier:
        parents, landed = np.divmod(moves, self.size)
        left = frontier.left.take(parents, axis=0) - self._unit.take(landed, axis=0)
        return Frontier(left, landed, costs.take(moves))

    def sequence(self, history: Sequence[Array], state: int) -> list[int]:
        """The categories (from 0) that lead to this state of the last frontier."""
        landed = []
        for moves in reversed(history):
            state, category = divmod(moves.item(state), self.size)
            landed.append(category)
        return landed[::-1]


class _Found(NamedTuple):
    cost: int
    sequence: list[int]


def search(task: Task, start: int, band: Band | None = None, moves: int = MAX_MOVES) -> list[int]:
    """The optimal sequence. Raises TooLargeError when the proof takes more than `moves`.

    Chapter 5: with a band, only the states around the queue are ever visited.
    """
    if task.states > MAX_STATES and not band:
        raise _refusal(task, band)
    space = Space(task, start, band, moves)
    width = _FIRST_BAND_WIDTH if band else _FIRST_WIDTH
    best, proved = _beam(space, width, None)
    while not proved:
        width *= _WIDENING
        best, proved = _beam(space, width, best)
    return [task.categories[x] for x in best.sequence]


def _refusal(task: Task, band: Band | None) -> TooLargeError:
    if not band:
        remedy = "fewer aircraft or categories, a queue with a small MPS, or grouping"
        return task.too_many_to("prove an optimum", remedy)
    return TooLargeError(
        f"{task.stages:,} aircraft at MPS {band.mps} take more than {MAX_MOVES:,} moves "
        "to prove an optimum. Use a smaller MPS, or a shorter queue."
    )


def _beam(space: Space, width: int, known: _Found | None) -> tuple[_Found, bool]:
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
            estimates = (costs + space.bound(frontier.left)).ravel()
        if known:
            mark = earlier * space.size + (known.sequence[stage] if on_known else 0)
            wins_a_tie = moves <= mark if on_known else moves < mark
            least = estimates.take(moves)
            moves = moves[(least < known.cost) | (wins_a_tie & (least == known.cost))]
            if not len(moves):
                return known, safe == math.inf
        keys = space.keys(frontier, moves)
        ranking = _stable_ranking(keys, costs.take(moves))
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
    if not task.size:
        return [[]]
    clock, space = (Space(replace(task, objective=z), start, band, MAX_MOVES) for z in Objective)
    frontier, elapsed, history = space.first_frontier(), clock.first_frontier().cost, []
    for stage in range(task.stages):
        report_progress(stage, task.stages)
        try:
            allowed = space.allowed(frontier, stage + 1)
        except TooLargeError:
            remedy = "fewer aircraft, or a queue with a small MPS"
            raise task.too_many_to("follow both measures at once", remedy) from None
        times, delays = clock.costs(frontier._replace(cost=elapsed)), space.costs(frontier)
        least_llt = times + clock.bound(frontier.left)
        least_tpd = delays + space.bound(frontier.left)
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
    ranking = _stable_ranking(keys, times, delays)
    ranks = np.unique(delays, return_inverse=True)[1].take(ranking)
    # Each key's ranks lie below those of the key before, so one running minimum serves all.
    ranks -= starts_of_runs(keys.take(ranking)).cumsum() * len(ranking)
    return ranking[starts_of_runs(np.minimum.accumulate(ranks))]


def _stable_ranking(*keys: Array) -> Array:
    """Sorts by the first key, then the next. Unlike lexsort, it takes integers of any size."""
    ranking = keys[-1].argsort(kind="stable")
    for key in reversed(keys[:-1]):
        ranking = ranking.take(key.take(ranking).argsort(kind="stable"))
    return ranking


def _lower_bound(task: Task, kind: Any) -> Bound:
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
