"""The report's problem: aircraft that all wait at time 0, and what to minimise."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from operator import mul

from ..common.errors import InputError, quote
from ..common.limits import MAX_AIRCRAFT, check_size
from ..common.matrix import Matrix, check_per_category, runway_starts

# Per category, the passengers of each aircraft in landing order.
Loads = tuple[tuple[int, ...], ...]


class Objective(IntEnum):
    """The report's Z: last landing time, or total passenger delay."""

    LLT = 1
    TPD = 2

    @property
    def key(self) -> str:
        """As options, JSON and the results' fields have it."""
        return self.name.lower()

    @classmethod
    def named(cls, name: str | int) -> "Objective":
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
    """`starts` holds each runway's zeroth landing; `queue`, if known, the order of arrival.

    Where groups' aircraft differ, `loads` replaces `passengers`.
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
                "These groups are equivalent only if each lands whole. Add grouped=True, which "
                "solve and explain take."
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

        Passengers default to the matrix's own. A queue gives the numbers of planes. A single start
        serves every runway.
        """
        return cls(
            matrix,
            matrix.default_passengers if passengers is None else passengers,
            objective,
            planes if queue is None else count_planes(matrix, queue),
            runway_starts(starts, runways),
            queue,
            mps,
            grouped,
            loads,
        )

    @property
    def present(self) -> list[int]:
        """The categories that have aircraft."""
        return [x for x, count in enumerate(self.planes, 1) if count]

    def aircraft_of(self, groups: Sequence[int]) -> list[int]:
        """The landing order in which these categories follow each other whole."""
        return [x for x in groups for _ in range(self.planes[x - 1])]

    def passengers_landing(self, order: Sequence[int]) -> list[int]:
        """Those of each aircraft, as the categories land in this order."""
        if self.loads is None:
            return [self.passengers[x - 1] for x in order]
        waiting = list(map(iter, self.loads))
        return [next(waiting[x - 1]) for x in order]


class Groups:
    """Appendix D: each category's aircraft as one, which lands when their average passenger does.

    With equal loads that is (n - 1) t(i, i) / 2 after the group's first, and before its last.
    """

    def __init__(self, problem: Problem) -> None:
        self._matrix, self._start = problem.matrix, problem.starts[0]
        self.passengers: list[int] = []
        # By category: the seconds from the group's first landing, and those to its last.
        self._from_first: dict[int, Fraction] = {}
        self.to_end: dict[int, Fraction] = {}
        for x, count in enumerate(problem.planes, 1):
            loads = problem.loads[x - 1] if problem.loads else ()
            middle = mean_landing(range(count), loads) if loads else Fraction(count - 1, 2)
            self.passengers.append(sum(loads) if loads else count * problem.passengers[x - 1])
            self._from_first[x] = middle * self._matrix.gap(x, x)
            self.to_end[x] = (count - 1 - middle) * self._matrix.gap(x, x)

    def from_start(self, follower: int) -> Fraction:
        """The report's T': from the zeroth landing, a single aircraft, to a group."""
        return self._matrix.gap(self._start, follower) + self._from_first[follower]

    def gap(self, leader: int, follower: int) -> Fraction:
        """The report's T(I, J)."""
        return self.to_end[leader] + self._matrix.gap(leader, follower) + self._from_first[follower]


def mean_landing(times: Sequence[int], loads: Sequence[int]) -> Fraction:
    """When the average passenger lands. Without passengers, the average aircraft."""
    weights = loads if any(loads) else [1] * len(loads)
    return Fraction(sum(map(mul, times, weights)), sum(weights))


def count_planes(matrix: Matrix, sequence: Sequence[int]) -> tuple[int, ...]:
    return tuple(sequence.count(category) for category in matrix.categories)
