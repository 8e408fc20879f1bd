"""What a run without a controller gives."""

from dataclasses import dataclass, field

from .schedule import Landing, Schedule
from .situation import Waiver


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
