"""Stopping rules: the limits on time or work that end a search before it has a proof.

Work is a count of the search's own steps. Unlike time, it is the same on every machine, so a search
under a work limit can be repeated exactly.
"""

import time
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Protocol

from ...common.errors import InputError

# A unit of work takes about a microsecond on the machine of docs/performance.md.
WORK_PER_SECOND = 1_000_000


class StoppingRule(Protocol):
    """Tells a search how much of its budget it has used."""

    @property
    def interruptible(self) -> bool:
        """Whether Ctrl-C returns the best result so far, instead of raising KeyboardInterrupt."""

    @property
    def target_bound(self) -> int | Fraction | None:
        """The lower bound at which the search may stop early, if there is one."""

    def share_used(self, work: int) -> float:
        """Return the share of the budget used after this much work. The search stops at 1."""


@dataclass(frozen=True)
class TimeLimit:
    """A limit on wall-clock time.

    Attributes:
        seconds: The time allowed.
        interruptible: See `StoppingRule`.
        begun: The `time.monotonic()` from which the time counts; by default, the present.
    """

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
    """A limit on work, which gives the same result on every machine.

    Attributes:
        work: The units of work allowed.
        within: A time limit that also applies. If it ends the search, the result may vary.
        target_bound: See `StoppingRule`.
    """

    work: int
    within: TimeLimit | None = None
    target_bound: int | Fraction | None = None

    @property
    def interruptible(self) -> bool:
        return self.within is not None and self.within.interruptible

    def share_used(self, work: int) -> float:
        share_of_time = self.within.share_used(work) if self.within else 0
        return max(work / self.work, share_of_time)
