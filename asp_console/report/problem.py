"""The report's problem: aircraft that all wait at time 0, and what to minimise.

Each aircraft belongs to a *category*, numbered from 1, which decides its separations and its
passengers. The *zeroth landing* is the aircraft that has just landed on a runway at time 0. The
*queue* is the order of arrival. *MPS*, the maximum position shift, is the most places that an
aircraft may land ahead of or behind its place in the queue.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from operator import mul

from ..common.errors import InputError, quote
from ..common.limits import MAX_AIRCRAFT, check_size
from ..common.matrix import Matrix, check_per_category, runway_starts

# For each category, the passengers of each of its aircraft, in landing order.
Loads = tuple[tuple[int, ...], ...]


class Objective(IntEnum):
    """What to minimise, the report's Z: last landing time (LLT) or total passenger delay (TPD)."""

    LLT = 1
    TPD = 2

    @property
    def key(self) -> str:
        """The name that options, JSON and the fields of results use: "llt" or "tpd"."""
        return self.name.lower()

    @classmethod
    def named(cls, name: str | int) -> "Objective":
        """Return the objective with this name or number, or raise InputError."""
        word = name.strip().upper() if isinstance(name, str) else quote(name).strip("'")
        for objective in cls:
            if word in (objective.name, str(objective.value)):
                return objective
        raise InputError(
            f"There is no objective {quote(name)}. Use 1 or llt for the last landing time, "
            "2 or tpd for the total passenger delay."
        )


@dataclass(frozen=True)
class Problem:
    """An instance of the aircraft sequencing problem. Inconsistent data raises InputError.

    Attributes:
        matrix: The seconds between two landings, for each leading and following category.
        passengers: The passengers on one aircraft of each category.
        objective: What to minimise.
        planes: How many aircraft of each category wait.
        starts: For each runway, the category of its zeroth landing, or 0 for none.
        queue: The category of each aircraft in order of arrival, if that order is known.
        mps: The maximum position shift, or None for no limit.
        grouped: Whether the aircraft of each category must land together, as one group.
        loads: The passengers of each single aircraft, if they differ within a group. They then
            replace `passengers`.
    """

    matrix: Matrix
    passengers: tuple[int, ...]
    objective: Objective
    planes: tuple[int, ...]
    starts: tuple[int, ...] = (0,)
    queue: tuple[int, ...] | None = None
    mps: int | None = None
    grouped: bool = False
    loads: Loads | None = None

    def __post_init__(self) -> None:
        check_per_category(self.matrix, self.passengers, "passengers")
        check_per_category(self.matrix, self.planes, "planes")
        check_size(sum(self.planes), MAX_AIRCRAFT, "aircraft")
        for start in self.starts:
            self.matrix.category(start, zeroth=True)
        if self.mps is not None and self.queue is None:
            raise InputError("MPS needs an order of arrival. Give a sequence in place of planes.")
        if self.grouped and (self.mps is not None or len(self.starts) > 1):
            raise InputError("Grouping works on one runway without MPS. Leave one of them out.")
        if self.loads and not self.grouped:
            raise InputError(
                "These equivalent groups are valid only if each group lands together. "
                "Add grouped=True, which solve and explain take."
            )

    @classmethod
    def of(
        cls,
        matrix: Matrix,
        objective: Objective,
        *,
        passengers: tuple[int, ...] | None = None,
        planes: tuple[int, ...] = (),
        queue: tuple[int, ...] | None = None,
        starts: Sequence[int] = (),
        runways: int | None = None,
        mps: int | None = None,
        grouped: bool = False,
        loads: Loads | None = None,
    ) -> "Problem":
        """Build the problem that a user states, in Python, in a command or in a dialogue.

        Passengers default to those of the matrix. A queue, if given, decides the numbers of planes.
        A single start applies to every runway.
        """
        return cls(
            matrix=matrix,
            passengers=matrix.default_passengers if passengers is None else passengers,
            objective=objective,
            planes=planes if queue is None else count_planes(matrix, queue),
            starts=runway_starts(starts, runways),
            queue=queue,
            mps=mps,
            grouped=grouped,
            loads=loads,
        )

    @property
    def present(self) -> list[int]:
        """The categories that have aircraft."""
        return [x for x, count in enumerate(self.planes, 1) if count]

    def aircraft_of(self, groups: Sequence[int]) -> list[int]:
        """Expand an order of groups into a landing order, with a category for each aircraft."""
        return [x for x in groups for _ in range(self.planes[x - 1])]

    def passengers_landing(self, order: Sequence[int]) -> list[int]:
        """Return the passengers of each aircraft in a landing order."""
        if self.loads is None:
            return [self.passengers[x - 1] for x in order]
        loads = [iter(group) for group in self.loads]
        return [next(loads[x - 1]) for x in order]


class Groups:
    """The single aircraft that are equivalent to a problem's groups (Appendix D).

    A group is all the aircraft of one category. It counts as one aircraft that carries all their
    passengers and lands at the group's *middle*, the mean landing time of those passengers. With n
    equal loads, the middle is (n - 1) t(i, i) / 2 after the first landing. The fast solver and the
    listings use this class; `dp.Grouping` states the same with the report's equation numbers.

    Attributes:
        passengers: The passengers of each whole group, in order of category.
        to_end: For each category, the seconds from its group's middle to its last landing.
    """

    def __init__(self, problem: Problem) -> None:
        self._matrix = problem.matrix
        self._start = problem.starts[0]
        self.passengers: list[int] = []
        self.to_end: dict[int, Fraction] = {}
        self._to_middle: dict[int, Fraction] = {}
        for category, count in enumerate(problem.planes, 1):
            loads = problem.loads[category - 1] if problem.loads else ()
            # `middle` counts separations from the group's first landing.
            if loads:
                middle = mean_landing(range(count), loads)
                self.passengers.append(sum(loads))
            else:
                middle = Fraction(count - 1, 2)
                self.passengers.append(count * problem.passengers[category - 1])
            gap_within = self._matrix.gap(category, category)
            self._to_middle[category] = middle * gap_within
            self.to_end[category] = (count - 1 - middle) * gap_within

    def from_start(self, follower: int) -> Fraction:
        """Return the seconds from the zeroth landing to a group's middle: the report's T'."""
        return self._matrix.gap(self._start, follower) + self._to_middle[follower]

    def gap(self, leader: int, follower: int) -> Fraction:
        """Return the seconds between the middles of two groups: the report's T(I, J)."""
        return self.to_end[leader] + self._matrix.gap(leader, follower) + self._to_middle[follower]


def mean_landing(times: Sequence[int], loads: Sequence[int]) -> Fraction:
    """Return the mean of the landing times, weighted by passengers if there are any."""
    weights = loads if any(loads) else [1] * len(loads)
    return Fraction(sum(map(mul, times, weights)), sum(weights))


def count_planes(matrix: Matrix, sequence: Sequence[int]) -> tuple[int, ...]:
    """Return how many aircraft of each category a sequence has."""
    return tuple(sequence.count(category) for category in matrix.categories)
