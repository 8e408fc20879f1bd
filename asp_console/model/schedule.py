"""What the scheduler returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Landing:
    """Categories and runways count from 1. `shift` is the place in the queue less that here."""

    flight: str
    category: int
    runway: int
    time: int
    delay: int
    shift: int
    passengers: int


@dataclass(frozen=True)
class Schedule:
    """No schedule has a value below `bound`. `unfitted` flights cannot all keep their deadlines."""

    status: Status
    value: int | None
    bound: int | None
    landings: tuple[Landing, ...] = ()
    unfitted: tuple[str, ...] = ()

    @property
    def llt(self) -> int | None:
        return last_landing(self.landings) if self.landings else None

    @property
    def tpd(self) -> int | None:
        return total_delay(self.landings) if self.landings else None


def last_landing(landings: Sequence[Landing]) -> int:
    return landings[-1].time


def total_delay(landings: Sequence[Landing]) -> int:
    return sum(landing.passengers * landing.delay for landing in landings)
