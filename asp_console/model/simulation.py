"""What a run gives, without a controller or with one."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .schedule import Landing, Schedule
from .situation import Situation, Waiver
from .traffic import Traffic


@dataclass(frozen=True)
class Simulation:
    """`live` was planned without knowing the future, and `hindsight` with it.

    `fcfs` is first come, first served. `moves_per_flight` counts how often the planned time of
    each of `live.landings` changed. If a rule gave way, it is among the `waivers`. If the
    runways close for good before one of the three has landed every flight, it has no landings.
    """

    live: Schedule
    hindsight: Schedule
    fcfs: tuple[Landing, ...] = field(repr=False)
    updates: int
    moves_per_flight: tuple[int, ...] = field(repr=False)
    waivers: tuple[Waiver, ...]

    @property
    def moves(self) -> int:
        return sum(self.moves_per_flight)


class Entrant(NamedTuple):
    """One of several schedules that are compared. The shifts count from its own queue."""

    traffic: Traffic
    landings: tuple[Landing, ...]
    waivers: tuple[Waiver, ...] = ()


class Debrief(NamedTuple):
    """A controller's `own` run beside three yardsticks. One that cannot be had is None or empty.

    `untouched` is the run as it would stand without any order, so its traffic may be another.
    """

    own: Entrant
    left_alone: Entrant | None
    fcfs: tuple[Landing, ...]
    hindsight: Schedule
    untouched: Situation
