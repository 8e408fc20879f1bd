"""Forward dynamic programming with lower bounds, run as an iterated beam search (Chapters 4, 5).

The search finds one optimal order without the whole table, with or without position shifting.
The order equals that of `OneRunway` or `PositionShifting` in `dp.py`, which defines the symbols.
Recursion (4.1) is run forwards, with G the least cost of reaching a state:

    G(x, k less one x) = min over L of  G(L, k) + W(k) t(L, x)

A *move* lands one category from one state. A *frontier* holds the states that are kept after the
same number of landings. A move's *estimate* is its cost so far plus a lower bound on the rest.

Each pass is a beam search: a frontier keeps only the `width` states of least estimate. The best
order so far is the *incumbent*, and later passes prune every move whose estimate cannot beat it,
as in branch and bound. The width grows until no state that was cut for lack of room could have
beaten the result. That proves the result optimal.

Ties: a frontier is sorted by the lexicographic order of the sequences that reach its states, and
the first of equally good sequences is always kept. So the lowest category lands first.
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

# The limit on work, which is counted in moves.
MAX_MOVES = 16_000_000
# Without position shifting, a problem with more states is refused without a search.
MAX_STATES = 10**18
# The fixed cost of a stage, in moves.
_STAGE_COST = 300
# Each stage adds this many moves to the limit, so a long queue with a small MPS is never refused.
_STAGE_ALLOWANCE = 800
# This limits the memory that one stage takes.
_MAX_MOVES_PER_STAGE = 3_000_000
# The width of the first beam, and the factor from each width to the next.
_FIRST_WIDTH = 16
_WIDENING = 16
# With position shifting the first beam is wider. Up to MPS 4 it holds every feasible state.
_FIRST_BAND_WIDTH = 512
# The stronger bound on the last landing time needs a table of all subsets of the categories.
_MAX_WALK_CATEGORIES = 12

# A lower bound takes the counts k of some states, a row for each. For each state and category it
# returns a bound on the cost that is still to come after that category has landed next.
LowerBound = Callable[[Array], Array]


class Frontier(NamedTuple):
    """The states that are kept after some number of landings, with one row for each state.

    Attributes:
        left: The counts k of the aircraft that wait.
        last: The index L of the category that landed last; N stands for the zeroth landing.
        cost: The least cost G of reaching the state.
    """

    left: Array
    last: Array
    cost: Array


class StateSpace:
    """The states of a task and the moves between them, with a limit on the work spent on them.

    The moves from a frontier are numbered. With N categories, move m lands category m % N from
    state m // N, so moves in ascending order extend the sequences in lexicographic order.
    """

    def __init__(self, task: Task, start: int, band: Band | None, max_moves: int) -> None:
        self.task = task
        self.size = task.size
        self._band = band
        # The type leaves room for the sums of costs and bounds, which can exceed the ceiling.
        self.dtype = exact_type(4 * task.size * task.ceiling)
        self.lower_bound = _lower_bound(task, self.dtype)
        self._gaps = np.array([*task.gaps, task.leads[start]], dtype=self.dtype)
        self._passengers = np.array(task.passengers, dtype=self.dtype)
        self._unit_vectors = np.eye(task.size, dtype=np.int64)

        # A state's key is (L, k) read as a mixed-radix number. Under MPS each count varies little
        # within one frontier, so a small radix is enough to tell the states apart.
        spread = 2 * band.mps + 1 if band else task.stages
        radix = [min(count, spread) + 1 for count in task.counts]
        strides = [task.size * math.prod(radix[:x]) for x in range(task.size + 1)]
        self._strides = np.array(strides[:-1], dtype=exact_type(strides[-1]))
        self._key_change = np.arange(task.size) - self._strides

        has_big_integers = object in (self.dtype, self._strides.dtype)
        self._work_per_move = BIG_INTEGER_COST if has_big_integers else 1
        self._work_left = max_moves + _STAGE_ALLOWANCE * task.stages
        if band:
            # While k_x aircraft of category x wait, the first of them has the queue position
            # _queue_positions[_category_offsets[x] + k_x]. For k_x = 0 that is out of reach.
            out_of_reach = task.stages + band.mps + 1
            by_count = [[out_of_reach, *reversed(positions)] for positions in band.positions]
            self._queue_positions = np.concatenate(by_count)
            self._category_offsets = np.cumsum([0, *map(len, by_count[:-1])])

    def first_frontier(self) -> Frontier:
        """Return the frontier before any landing, which has a single state."""
        return Frontier(
            left=np.array([self.task.counts]),
            last=np.array([self.size]),
            cost=np.zeros(1, self.dtype),
        )

    def allowed(self, frontier: Frontier, position: int) -> Array:
        """Return, for each state and category, whether the category may land in this position.

        This is the set X of `dp.py`: equation (4.2) or, under MPS, test (5.1). The call counts
        the work of one stage, and raises TooLargeError when the limit is reached.
        """
        work = frontier.left.size * self._work_per_move
        self._work_left -= work + _STAGE_COST
        if self._work_left < 0 or work > _MAX_MOVES_PER_STAGE:
            raise _too_large(self.task, self._band)
        if self._band is None:
            return np.asarray(frontier.left > 0)
        queue_positions = self._queue_positions.take(frontier.left + self._category_offsets)
        must_land_now = queue_positions == position - self._band.mps
        may_land = queue_positions <= position + self._band.mps
        is_forced = must_land_now.any(axis=1, keepdims=True)
        return np.asarray(np.where(is_forced, must_land_now, may_land))

    def costs(self, frontier: Frontier) -> Array:
        """Return the cost so far after each move: G(L, k) + W(k) t(L, x)."""
        costs = self._gaps.take(frontier.last, axis=0)
        if self.task.objective is Objective.TPD:
            costs *= (frontier.left @ self._passengers)[:, None]
        costs += frontier.cost[:, None]
        return costs

    def keys(self, frontier: Frontier, moves: Array) -> Array:
        """Return a key for each move. Two keys are equal only if the moves reach the same state."""
        keys: Array = ((frontier.left @ self._strides)[:, None] + self._key_change).take(moves)
        return keys

    def advance(self, frontier: Frontier, moves: Array, costs: Array) -> Frontier:
        """Return the frontier that these moves lead to. `costs` covers all possible moves."""
        parents, landed = np.divmod(moves, self.size)
        left = frontier.left.take(parents, axis=0) - self._unit_vectors.take(landed, axis=0)
        return Frontier(left, landed, costs.take(moves))

    def sequence(self, history: Sequence[Array], state: int) -> list[int]:
        """Return the indices of the categories that lead to a state of the last frontier.

        `history` has the moves that were kept at each stage.
        """
        landed = []
        for moves in reversed(history):
            state, category = divmod(moves.item(state), self.size)
            landed.append(category)
        return landed[::-1]


class _Incumbent(NamedTuple):
    """The best complete landing order so far, as indices of categories, and its cost."""

    cost: int
    sequence: list[int]


def search(
    task: Task, start: int, band: Band | None = None, max_moves: int = MAX_MOVES
) -> list[int]:
    """Return the optimal landing order behind the zeroth landing `start`.

    With a `band`, only the states that keep the maximum position shift are visited.

    Raises:
        TooLargeError: If the proof of optimality takes more work than `max_moves`.
    """
    if task.states > MAX_STATES and not band:
        raise _too_large(task, band)
    space = StateSpace(task, start, band, max_moves)
    width = _FIRST_BAND_WIDTH if band else _FIRST_WIDTH
    incumbent, is_optimal = _beam_search(space, width, None)
    while not is_optimal:
        width *= _WIDENING
        incumbent, is_optimal = _beam_search(space, width, incumbent)
    return [task.categories[x] for x in incumbent.sequence]


def _too_large(task: Task, band: Band | None) -> TooLargeError:
    """Return the error for a search that would exceed its limits."""
    if not band:
        remedy = "fewer aircraft or categories, a queue with a small MPS, or grouping"
        return task.too_many_to("prove an optimum", remedy)
    return TooLargeError(
        f"{task.stages:,} aircraft at MPS {band.mps} take more than {MAX_MOVES:,} moves "
        "to prove an optimum. Use a smaller MPS, or a shorter queue."
    )


def _beam_search(
    space: StateSpace, width: int, incumbent: _Incumbent | None
) -> tuple[_Incumbent, bool]:
    """Run one pass of the search. Return the best order, and whether it is proved optimal."""
    frontier = space.first_frontier()
    history = []
    # No state that was cut for lack of room can beat a result of at most this cost.
    proved_up_to: float = math.inf
    # For ties: how many states of the frontier come before the incumbent in lexicographic order,
    # and whether the state after those lies on the incumbent's own path.
    states_before = 0
    has_incumbent_path = True
    for stage in range(space.task.stages):
        report_progress(stage, space.task.stages)
        moves = space.allowed(frontier, stage + 1).ravel().nonzero()[0]
        costs = space.costs(frontier)
        if incumbent or len(moves) > width:
            estimates = (costs + space.lower_bound(frontier.left)).ravel()

        # Bounding: keep the moves that could cost less than the incumbent, or win a tie with it.
        if incumbent:
            incumbent_move = states_before * space.size
            if has_incumbent_path:
                incumbent_move += incumbent.sequence[stage]
                wins_a_tie = moves <= incumbent_move
            else:
                wins_a_tie = moves < incumbent_move
            least = estimates.take(moves)
            moves = moves[(least < incumbent.cost) | (wins_a_tie & (least == incumbent.cost))]
            if not len(moves):
                return incumbent, proved_up_to == math.inf

        # Dynamic programming: of the moves that reach the same state, keep the first cheapest.
        keys = space.keys(frontier, moves)
        ranking = _stable_ranking(keys, costs.take(moves))
        moves = moves.take(ranking[starts_of_runs(keys.take(ranking))])
        moves.sort()

        # The beam: keep the `width` moves of least estimate.
        if len(moves) > width:
            moves = moves.take(estimates.take(moves).argsort(kind="stable"))
            best_kept = estimates.item(moves[0])
            best_cut = estimates.item(moves[width])
            # A result that costs exactly `best_cut` might lose a tie to a state that is cut, unless
            # all kept states have that estimate too: the stable sort then kept the earliest.
            proved_up_to = min(proved_up_to, best_cut - 1 if best_kept < best_cut else best_cut)
            moves = np.sort(moves[:width])

        if incumbent:
            states_before = int(moves.searchsorted(incumbent_move))
            has_incumbent_path = (
                has_incumbent_path
                and states_before < len(moves)
                and moves.item(states_before) == incumbent_move
            )
        frontier = space.advance(frontier, moves, costs)
        history.append(moves.astype(np.int32))

    best_state = int(frontier.cost.argmin())
    cost = int(frontier.cost[best_state])
    return _Incumbent(cost, space.sequence(history, best_state)), cost <= proved_up_to


def pareto_sequences(
    task: Task, start: int, band: Band | None, known: Sequence[tuple[int, int]]
) -> list[list[int]]:
    """Return a landing order for each point of the Pareto front, by rising last landing time.

    This is bi-objective dynamic programming, also called a labelling algorithm. A state keeps each
    (time, delay) that no other way of reaching it dominates, that is, matches or beats in both.
    The cost still to come depends on the state alone, so a dominated pair can never catch up.

    `known` has the (LLT, TPD) of some feasible orders, which serve to prune the search.
    """
    if not task.size:
        return [[]]
    time_space = StateSpace(replace(task, objective=Objective.LLT), start, band, MAX_MOVES)
    delay_space = StateSpace(replace(task, objective=Objective.TPD), start, band, MAX_MOVES)
    # The frontier's costs are delays. `elapsed` has the time of each of its rows.
    frontier = delay_space.first_frontier()
    elapsed = time_space.first_frontier().cost
    history = []
    for stage in range(task.stages):
        report_progress(stage, task.stages)
        try:
            allowed = delay_space.allowed(frontier, stage + 1)
        except TooLargeError:
            remedy = "fewer aircraft, or a queue with a small MPS"
            raise task.too_many_to("follow both measures at once", remedy) from None
        times = time_space.costs(frontier._replace(cost=elapsed))
        delays = delay_space.costs(frontier)
        least_llt = times + time_space.lower_bound(frontier.left)
        least_tpd = delays + delay_space.lower_bound(frontier.left)
        for llt, tpd in known:
            may_tie = (least_llt == llt) & (least_tpd == tpd)
            allowed &= (least_llt < llt) | (least_tpd < tpd) | may_tie
        moves = allowed.ravel().nonzero()[0]
        keys = delay_space.keys(frontier, moves)
        moves = np.sort(moves[_undominated(keys, times.take(moves), delays.take(moves))])
        frontier = delay_space.advance(frontier, moves, delays)
        elapsed = times.take(moves)
        history.append(moves.astype(np.int32))
    # At the end the last category no longer matters, so all rows get the same key.
    front = _undominated(np.zeros(len(elapsed), int), elapsed, frontier.cost)
    return [[task.categories[x] for x in delay_space.sequence(history, row)] for row in front]


def _undominated(keys: Array, times: Array, delays: Array) -> Array:
    """Return the indices of the (time, delay) pairs that no pair with the same key dominates.

    In order of rising time, these are the pairs whose delay is a new minimum. Of equal pairs, the
    first is kept.
    """
    ranking = _stable_ranking(keys, times, delays)
    delay_ranks = np.unique(delays, return_inverse=True)[1].take(ranking)
    # Move each key's ranks below those of the key before, so that one running minimum serves all.
    delay_ranks -= starts_of_runs(keys.take(ranking)).cumsum() * len(ranking)
    return ranking[starts_of_runs(np.minimum.accumulate(delay_ranks))]


def _stable_ranking(*keys: Array) -> Array:
    """Return the indices that sort by the first key, then by the next, keeping ties in order.

    Unlike `np.lexsort`, this accepts integers of any size.
    """
    ranking = keys[-1].argsort(kind="stable")
    for key in reversed(keys[:-1]):
        ranking = ranking.take(key.take(ranking).argsort(kind="stable"))
    return ranking


def _lower_bound(task: Task, dtype: Any) -> LowerBound:
    """Return a function that bounds the cost still to come from below.

    In scheduling terms, a separation is split into a processing time and a sequence-dependent
    setup time: t(i, j) = p(j) + s(i, j). Each part is minimised on its own, and the sum of the two
    minima cannot exceed the cost of any order. A setup time may be negative, but no cycle of
    categories has a negative sum, so shortest walks through the setup times exist.
    """
    gaps = np.array(task.gaps, dtype=dtype)
    processing = _processing_times(gaps)
    setups = gaps - processing
    if task.objective is Objective.TPD:
        return _delay_bound(processing, setups, np.array(task.passengers, dtype=dtype))
    if task.size <= _MAX_WALK_CATEGORIES:
        return _time_bound(processing, setups, infinity=2 * task.ceiling)
    # With many categories, count only the least separation ahead of each aircraft.
    least_gaps = gaps.min(axis=0)
    return lambda left: (left @ least_gaps)[:, None] - least_gaps


def _shortest_walks(lengths: Array) -> Array:
    """Return the shortest walk of at least one step between any two nodes (Floyd-Warshall)."""
    for via in range(len(lengths)):
        lengths = np.minimum(lengths, lengths[:, via, None] + lengths[via])
    return lengths


def _processing_times(gaps: Array) -> Array:
    """Return the times p(j), each raised as far as it can be without a negative cycle of setups.

    Larger times give a tighter bound. For the usual matrices, p(j) reaches t(j, j).
    """
    processing: Array = gaps.min(axis=0)
    for x in range(len(gaps)):
        shortest_cycle = _shortest_walks(gaps - processing)[x, x]
        processing[x] += shortest_cycle
    return processing


def _delay_bound(processing: Array, setups: Array, passengers: Array) -> LowerBound:
    """Return a lower bound on the total passenger delay that is still to come.

    Without setups this is total weighted completion time on one machine, which Smith's rule
    (weighted shortest processing time first) minimises. Each passenger also waits at least for
    the shortest walk of setups from the category that landed last to the passenger's own.
    """
    # Of two aircraft, the first delays the second by its p. Smith's rule takes the cheaper order.
    pair_delay = np.minimum(np.outer(processing, passengers), np.outer(passengers, processing))
    own_delay = processing * passengers
    # setup_delay[j, x] is the least that setups delay one aircraft of j when x has just landed.
    setup_delay = (_shortest_walks(setups) * passengers).T
    # A landing of x removes that aircraft's pairs. It no longer waits for setups itself.
    change = setup_delay - pair_delay
    landed_setup_delay = setup_delay.diagonal()

    def bound(left: Array) -> Array:
        smith_delay = ((left @ pair_delay + own_delay) * left).sum(axis=1) // 2
        after_landing: Array = smith_delay[:, None] + left @ change - landed_setup_delay
        return after_landing

    return bound


def _time_bound(processing: Array, setups: Array, infinity: int) -> LowerBound:
    """Return a lower bound on the time that the remaining landings take.

    The bound is the sum of their processing times, plus the shortest walk of setups that visits
    every category that still has aircraft. The walks come from a dynamic program over subsets,
    like that of Held and Karp, except that a category may be visited more than once.
    """
    categories = np.arange(len(processing))
    bits = 1 << categories
    subsets = np.arange(2 * bits[-1])[:, None]
    is_member = (subsets & bits > 0)[:, None, :]
    # walks[S, i] is the shortest walk from category i that visits every category in the set S.
    walks = np.full((len(subsets), len(categories)), infinity, dtype=setups.dtype)
    walks[0] = 0
    while True:
        # The next landing either leaves the set as it is, or is the last of its category.
        onward = np.minimum(walks, walks[subsets & ~bits, categories])[:, None, :]
        shorter = np.minimum(walks, np.where(is_member, setups + onward, infinity).min(axis=2))
        if (shorter == walks).all():
            break
        walks = shorter

    def bound(left: Array) -> Array:
        still_waiting = ((left > 0) @ bits)[:, None] - (left == 1) * bits
        processing_left = (left @ processing)[:, None] - processing
        after_landing: Array = processing_left + walks[still_waiting, categories]
        return after_landing

    return bound
