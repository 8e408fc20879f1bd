"""Appendix D's transformations. They keep the passengers, the LLT and the TPD of any sequence."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate, pairwise

from ...common.errors import InputError
from ...common.matrix import Matrix
from ..problem import Loads, mean_landing


@dataclass(frozen=True)
class EquivalentAircraft:
    """A string of landings as one aircraft.

    `after_leader[k - 1]` is t(k, I) and `before_follower[j - 1]` is t(I, j). With no aircraft
    before, it lands at `lead`; with none after, the last landing is `tail` later.
    """

    passengers: int
    after_leader: tuple[Fraction, ...]
    before_follower: tuple[Fraction, ...]
    lead: Fraction
    tail: Fraction


@dataclass(frozen=True)
class EquivalentGroups:
    """Groups whose aircraft all carry their group's mean load, with the matrix to match.

    A group's first landing comes `offsets[i - 1]` later behind a zeroth landing, and if the group
    ends the sequence, the last landing is that much earlier. `matrix` includes both between groups.
    `solve` works from `source`, the real matrix and loads, so that its times are the real ones.
    """

    matrix: tuple[tuple[Fraction, ...], ...]
    passengers: tuple[Fraction, ...]
    offsets: tuple[Fraction, ...]
    source: tuple[Matrix, Loads] | None = field(default=None, repr=False, compare=False)


def merge_string(
    matrix: Matrix, sequence: Sequence[int], loads: Sequence[int]
) -> EquivalentAircraft:
    if not sequence or len(loads) != len(sequence):
        raise InputError("Give one or more landings, and one number of passengers for each.")
    times = [0, *accumulate(matrix.gap(*pair) for pair in pairwise(sequence))]
    lead = mean_landing(times, loads)
    tail = times[-1] - lead
    return EquivalentAircraft(
        sum(loads),
        tuple(matrix.gap(k, sequence[0]) + lead for k in matrix.categories),
        tuple(matrix.gap(sequence[-1], j) + tail for j in matrix.categories),
        lead,
        tail,
    )


def level_groups(matrix: Matrix, loads: Sequence[Sequence[int]]) -> EquivalentGroups:
    if len(loads) != matrix.size or not all(loads):
        raise InputError("Give the passengers of one or more aircraft for every category.")
    offsets = []
    for category, group in enumerate(loads, 1):
        string = merge_string(matrix, [category] * len(group), group)
        offsets.append((string.lead - string.tail) / 2)
    return EquivalentGroups(
        tuple(
            tuple(gap + offsets[j] - offsets[i] for j, gap in enumerate(row))
            for i, row in enumerate(matrix.rows)
        ),
        tuple(Fraction(sum(group), len(group)) for group in loads),
        tuple(offsets),
        (matrix, tuple(map(tuple, loads))),
    )
