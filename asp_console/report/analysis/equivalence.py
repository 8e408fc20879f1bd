"""The equivalence transformations of Appendix D, which simplify a problem without changing it.

Both preserve the number of passengers, and the last landing time and total passenger delay of any
sequence. A string is a run of consecutive landings. A group is a string made of all the aircraft of
one category. An aircraft's load is its number of passengers, and t(i, j) is the separation between
a leader i and a follower j. All times are exact fractions of seconds.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate, pairwise

from ...common.errors import InputError
from ...common.matrix import Matrix
from ..problem import Loads, mean_landing


@dataclass(frozen=True)
class EquivalentAircraft:
    """A single aircraft that stands for several consecutive landings.

    It carries all their passengers, and lands when their average passenger does.

    Attributes:
        passengers: The passengers of all the landings together.
        after_leader: For each category in turn, the seconds by which this aircraft must follow a
            leader of that category. The report writes t(k, I).
        before_follower: For each category in turn, the seconds by which an aircraft of that
            category must follow this aircraft. The report writes t(I, j).
        lead: The seconds from the first real landing to this aircraft's landing.
        tail: The seconds from this aircraft's landing to the last real landing.
    """

    passengers: int
    after_leader: tuple[Fraction, ...]
    before_follower: tuple[Fraction, ...]
    lead: Fraction
    tail: Fraction


@dataclass(frozen=True)
class EquivalentGroups:
    """Groups in which every aircraft carries its category's mean number of passengers.

    Each group is moved in time so that its total delay stays that of the real group.

    Attributes:
        matrix: The seconds between landings, leader by follower, adjusted by the offsets.
        passengers: For each category, the mean number of passengers per aircraft.
        offsets: For each category, how many seconds later than the real group the equivalent group
            lands. `matrix` allows for this between groups. Add the offset to the separation behind
            the zeroth landing, and subtract the last group's offset from the last landing time.
        source: The real matrix and passengers. `solve` works from these, so that its plan has the
            real aircraft's times.
    """

    matrix: tuple[tuple[Fraction, ...], ...]
    passengers: tuple[Fraction, ...]
    offsets: tuple[Fraction, ...]
    source: tuple[Matrix, Loads] | None = field(default=None, repr=False, compare=False)


def merge_string(
    matrix: Matrix, sequence: Sequence[int], loads: Sequence[int]
) -> EquivalentAircraft:
    """Replace a string of landings, given by their categories and loads, with one aircraft."""
    if not sequence or len(loads) != len(sequence):
        raise InputError("Give one or more landings, and one number of passengers for each.")
    times = [0, *accumulate(matrix.gap(*pair) for pair in pairwise(sequence))]
    lead = mean_landing(times, loads)
    tail = times[-1] - lead
    return EquivalentAircraft(
        passengers=sum(loads),
        after_leader=tuple(matrix.gap(k, sequence[0]) + lead for k in matrix.categories),
        before_follower=tuple(matrix.gap(sequence[-1], j) + tail for j in matrix.categories),
        lead=lead,
        tail=tail,
    )


def level_groups(matrix: Matrix, loads: Sequence[Sequence[int]]) -> EquivalentGroups:
    """Replace groups whose aircraft have different loads with groups of equal loads."""
    if len(loads) != matrix.size or not all(loads):
        raise InputError("Give the passengers of one or more aircraft for every category.")
    offsets = []
    for category, group in enumerate(loads, 1):
        merged = merge_string(matrix, [category] * len(group), group)
        # With equal loads the average passenger lands at the midpoint, (lead + tail) / 2. The
        # offset moves that midpoint to `lead`, when the real average passenger lands.
        offsets.append((merged.lead - merged.tail) / 2)
    adjusted_rows = tuple(
        tuple(gap + offsets[follower] - offsets[leader] for follower, gap in enumerate(row))
        for leader, row in enumerate(matrix.rows)
    )
    return EquivalentGroups(
        matrix=adjusted_rows,
        passengers=tuple(Fraction(sum(group), len(group)) for group in loads),
        offsets=tuple(offsets),
        source=(matrix, tuple(map(tuple, loads))),
    )
