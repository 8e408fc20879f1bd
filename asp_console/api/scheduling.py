"""Flight lists: aircraft with names and arrival times."""

from collections.abc import Iterable

from ..model.flights import Flight, line_up
from ..model.limits import DEFAULT_TIME_LIMIT, whole
from ..model.problem import Objective
from ..model.schedule import Schedule
from .arguments import Rows, matrix_of, passengers_of, starts_of


def schedule(
    matrix: Rows | str,
    flights: Iterable[Flight],
    *,
    passengers: Iterable[int] | None = None,
    objective: str | int = "tpd",
    start: int | Iterable[int] = 0,
    mps: int | None = None,
    runways: int | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Schedule:
    """The best schedule found within `time_limit` seconds; its status says what is proved.

    The arguments are the options of `asp schedule`. Raises InputError for bad input.
    """
    from ..solvers.scheduling.scheduler import Scheduler

    times = matrix_of(matrix)
    traffic = line_up(
        times,
        flights,
        passengers_of(times, passengers),
        Objective.named(objective),
        starts_of(times, start, runways),
        None if mps is None else whole(mps, "MPS"),
    )
    scheduler = Scheduler(traffic)
    scheduler.search(time_limit)
    return scheduler.schedule(scheduler.findings)
