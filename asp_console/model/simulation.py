"""What a run without a controller gives."""

from dataclasses import dataclass

from .schedule import Landing, Schedule
from .situation import Waiver


@dataclass(frozen=True)
class Simulation:
    """`live` was planned without knowing the future, and `hindsight` with it.

    `fcfs` is first come, first served. `moves_per_flight` counts how often the planned time of
    each of `live.landings` changed. If a rule gave way, it is among the `waivers`.
    """

    live: Schedule
    hindsight: Schedule
    fcfs: tuple[Landing, ...]
    updates: int
    moves_per_flight: tuple[int, ...]
    waivers: tuple[Waiver, ...]

    @property
    def moves(self) -> int:
        return sum(self.moves_per_flight)
