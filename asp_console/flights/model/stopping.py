"""When a search must stop, if it has not finished."""

import time
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Protocol

from ...common.errors import InputError

# A unit of work takes about a microsecond on the machine of docs/performance.md.
WORK_PER_SECOND = 1_000_000


class StoppingRule(Protocol):
    @property
    def interruptible(self) -> bool:
        """Whether Ctrl-C ends the search with what it has, in place of passing on."""

    @property
    def target_bound(self) -> int | Fraction | None:
        """The lower bound at which the search may stop early, if there is one."""

    def share_used(self, work: int) -> float:
        """After so much work. The search stops at 1."""


@dataclass(frozen=True)
class TimeLimit:
    """Seconds of wall clock, which by default count from when the limit is made."""

    seconds: float
    interruptible: bool = False
    begun: float = field(default_factory=time.monotonic)

    def __post_init__(self) -> None:
        if not self.seconds > 0:
            raise InputError("The time limit must be above 0. Give seconds, as in 10.")

    @property
    def target_bound(self) -> None:
        return None

    def share_used(self, work: int) -> float:
        return (time.monotonic() - self.begun) / self.seconds


@dataclass(frozen=True)
class WorkLimit:
    """Gives the same result on every machine, unless the time limit that it lies `within` ends."""

    work: int
    within: TimeLimit | None = None
    target_bound: int | Fraction | None = None

    @property
    def interruptible(self) -> bool:
        return self.within is not None and self.within.interruptible

    def share_used(self, work: int) -> float:
        return max(work / self.work, self.within.share_used(work) if self.within else 0)
