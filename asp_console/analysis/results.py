"""What the studies of the report's problem return. The fields are named as the keys of the JSON."""

import math
from dataclasses import dataclass, field

from ..model.plan import Plan


@dataclass(frozen=True)
class Evaluation:
    """A given order as a plan. `optimum` is the best value of any order, or None if too large."""

    plan: Plan
    optimum: int | None

    @property
    def value(self) -> int:
        return self.plan.value

    @property
    def llt(self) -> int:
        return self.plan.llt

    @property
    def tpd(self) -> int:
        return self.plan.tpd

    @property
    def gap(self) -> int | None:
        return None if self.optimum is None else self.value - self.optimum


@dataclass(frozen=True)
class MethodResult:
    """`gap` is the method's value less the optimum. It can be negative only beyond MPS."""

    method: str
    gap: int
    within_mps: bool
    llt: int
    tpd: int
    sequence: tuple[int, ...]


@dataclass(frozen=True)
class Comparison:
    """Each method that applies to the problem, the optimum last."""

    objective: str
    mps: int | None
    methods: tuple[MethodResult, ...]


@dataclass(frozen=True)
class SweepPoint:
    """The optimum for one objective at one MPS. Gains are percent of first come, first served.

    `llt_gain` and `tpd_gain` are cut to whole numbers, as in 1978. Average the unrounded ones.
    """

    objective: str
    mps: int
    llt: int
    llt_gain: int
    tpd: int
    tpd_gain: int
    llt_gain_unrounded: float = field(default=math.nan, compare=False)
    tpd_gain_unrounded: float = field(default=math.nan, compare=False)


@dataclass(frozen=True)
class Sweep:
    """`enough_mps[objective]` is the least solved MPS from which it gains no more, or None.

    `unsolved` has each MPS that was too large, or not reached since Ctrl-C had the sweep
    `stopped_after` so many values.
    """

    fcfs: Plan
    enough_mps: dict[str, int | None]
    points: tuple[SweepPoint, ...]
    unsolved: tuple[int, ...] = ()
    stopped_after: int | None = None

    def curve(self, objective: str) -> list[SweepPoint]:
        """The points of "llt" or of "tpd", by rising MPS."""
        return [point for point in self.points if point.objective == objective]


@dataclass(frozen=True)
class ParetoPoint:
    llt: int
    tpd: int
    sequence: tuple[int, ...]


@dataclass(frozen=True)
class Pareto:
    """The orders that no other beats in one measure without losing in the other, by rising LLT."""

    mps: int | None
    front: tuple[ParetoPoint, ...]
