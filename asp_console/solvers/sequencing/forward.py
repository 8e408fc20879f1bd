"""Recursion (4.1) run forwards, over only the states that can be reached.

A frontier holds the states of one stage, in the lexicographic order of the sequences that reach
them. Keeping the first of equally good sequences then gives the report's tie rule.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...model.problem import Objective, Problem
from ..arrays import BIG_INTEGER_COST, Array, exact_type
from .task import Task

# Work is counted in moves, one per state and category.
MAX_MOVES = 16_000_000
# A stage has a fixed cost, and earns an allowance so that a long, narrow band is never refused.
_STAGE_COST, _STAGE_ALLOWANCE = 300, 800
_MAX_MOVES_PER_STAGE = 3_000_000


class Band(NamedTuple):
    """Chapter 5's constraint: each category's queue positions (from 1), and the MPS."""

    positions: Sequence[Sequence[int]]
    mps: int

    @classmethod
    def of(cls, problem: Problem) -> "Band | None":
        """None where MPS rules nothing out."""
        if problem.queue is None or problem.mps is None or problem.mps >= len(problem.queue) - 1:
            return None
        return cls.around(enumerate(problem.queue, 1), problem.mps)

    @classmethod
    def around(cls, queue: Iterable[tuple[int, int]], mps: int) -> "Band":
        """From (position, category) pairs."""
        positions: dict[int, list[int]] = {}
        for position, category in sorted(queue):
            positions.setdefault(category, []).append(position)
        return cls([positions[category] for category in sorted(positions)], mps)


class Frontier(NamedTuple):
    left: Array
    last: Array
    cost: Array


class OutOfMovesError(Exception):
    """The search has used the work that it was allowed."""


class Space:
    """The states of a task and the moves between them; move m is state m // N landing m % N."""

    def __init__(self, task: Task, start: int, band: Band | None, moves: int) -> None:
        self.task, self.size, self._band = task, task.size, band
        self.kind = exact_type(4 * task.size * task.ceiling)
        self.gaps = np.array([*task.gaps, task.leads[start]], dtype=self.kind)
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
            raise OutOfMovesError
        if self._band is None:
            return np.asarray(frontier.left > 0)
        heads = self._heads.take(frontier.left + self._first_head)
        due = heads == position - self._band.mps
        within = heads <= position + self._band.mps
        return np.asarray(np.where(due.any(axis=1, keepdims=True), due, within))

    def costs(self, frontier: Frontier) -> Array:
        """The cost so far after each move."""
        steps = self.gaps.take(frontier.last, axis=0)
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


def stable_ranking(*keys: Array) -> Array:
    """Sorts by the first key, then the next. Unlike lexsort, it takes integers of any size."""
    ranking = keys[-1].argsort(kind="stable")
    for key in reversed(keys[:-1]):
        ranking = ranking.take(key.take(ranking).argsort(kind="stable"))
    return ranking


def starts_of_runs(keys: Array) -> Array:
    first = np.ones(len(keys), dtype=bool)
    first[1:] = keys[1:] != keys[:-1]
    return first
