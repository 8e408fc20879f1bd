"""The mean gap on one runway, in the two cases where it can be computed without simulation.

Under FCFS, consecutive flights are independent, which gives Blumstein's formula.

In free order, an endless queue offers every kind at any moment, and only the mix must be kept in
the long run. A *state* of the runway says how long each kind would have to wait. A *cycle* is a
sequence of kinds that leads from a state back to it, and so can be repeated for ever. The best use
of the runway is a blend of cycles, since changing from one to another takes a bounded time that is
nothing in the long run. The cheapest blend with the right mix is a linear program. It is solved by
column generation: the simplex method, with each entering cycle found by Bellman-Ford.
"""

from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from .saturation import Saturation

# The states are listed only while their number times the square of the kinds stays below this.
_MAX_STATE_WORK = 2_000_000
_MAX_PIVOTS = 2_000
# Relative to the longest gap. A smaller saving is a rounding error.
_TOLERANCE = 1e-9


def blumstein_gap(saturation: Saturation) -> float:
    """Return the mean gap between two random flights: the sum of p_i p_j t_ij."""
    shares = np.array(saturation.shares)
    return float(shares @ saturation.gaps @ shares)


class _Graph(NamedTuple):
    """The states of one runway. Both arrays have shape (states, kinds).

    Attributes:
        waits: The seconds until the kind may use the runway.
        successors: The state after it has done so.
    """

    waits: Array
    successors: Array


def free_order_gap(saturation: Saturation) -> float | None:
    """Return one runway's least mean gap in any order, or None if the problem is too large."""
    graph = _state_graph(saturation)
    if graph is None:
        return None
    shares = np.array(saturation.shares)
    count = len(shares)
    # Each column of the basis counts the kinds in one cycle. At first each kind follows itself.
    basis = np.eye(count)
    durations = saturation.gaps.diagonal().astype(float)
    # Shares such as 40% and 40% cause ties, on which the simplex method could go round in circles.
    perturbed = shares + _TOLERANCE * np.sqrt(np.arange(2, count + 2))
    tolerance = _TOLERANCE * max(float(graph.waits.max()), 1)
    for _ in range(_MAX_PIVOTS):
        dual_values = np.linalg.solve(basis.T, durations)
        cycle = _negative_cycle(graph.waits - dual_values, graph.successors, tolerance)
        if cycle is None:
            return float(dual_values @ shares)
        states, kinds = cycle
        column = np.bincount(kinds, minlength=count)
        direction = np.linalg.solve(basis, column)
        amounts = np.linalg.solve(basis, perturbed)
        shrinking = np.flatnonzero(direction > _TOLERANCE)
        leaving = shrinking[np.argmin(amounts[shrinking] / direction[shrinking])]
        basis[:, leaving] = column
        durations[leaving] = graph.waits[states, kinds].sum(dtype=float)
    return None


def _state_graph(saturation: Saturation) -> _Graph | None:
    """List the states that can follow an empty runway, or return None if there are too many.

    A state is a pair: each kind's wait, and the part of it that outlasts the next flight.
    """
    count = len(saturation.shares)
    empty = (0,) * count
    states = [(empty, empty)]
    numbers = {states[0]: 0}
    successors = []
    for waits, lasting in states:  # The list grows during the loop.
        if len(states) * count**2 > _MAX_STATE_WORK:
            return None
        # Row k is the state just after a flight of kind k.
        next_lasting = np.maximum(
            np.array(lasting) - np.array(waits)[:, None], saturation.lasting_gaps
        )
        next_waits = np.maximum(next_lasting, saturation.gaps)
        row = []
        pairs = zip(map(tuple, next_waits.tolist()), map(tuple, next_lasting.tolist()), strict=True)
        for state in pairs:
            if state not in numbers:
                numbers[state] = len(states)
                states.append(state)
            row.append(numbers[state])
        successors.append(row)
    return _Graph(np.array([waits for waits, _ in states]), np.array(successors))


def _negative_cycle(
    costs: Array, successors: Array, tolerance: float
) -> tuple[list[int], list[int]] | None:
    """Return the states and kinds of a cycle of negative cost, or None if there is no such cycle.

    Bellman-Ford finds the cheapest walk from each state, and remembers that walk's first kind. If
    following the remembered kinds leads in a circle, that circle has a negative cost.
    """
    cheapest = np.zeros(len(costs))
    first_kinds = np.full(len(costs), -1)
    while True:
        candidates = costs + cheapest[successors]
        savings = cheapest - candidates.min(axis=1)
        improved = savings > tolerance
        if not improved.any():
            return None
        cheapest[improved] -= savings[improved]
        first_kinds[improved] = candidates.argmin(axis=1)[improved]

        step_of: dict[int, int] = {}
        state = int(savings.argmax())
        while state not in step_of and first_kinds[state] >= 0:
            step_of[state] = len(step_of)
            state = int(successors[state, first_kinds[state]])
        if state in step_of:
            states = list(step_of)[step_of[state] :]
            return states, first_kinds[states].tolist()
