"""Flight lists: aircraft with names and arrival times."""

from collections.abc import Iterable

from ..model.airport import Airport
from ..model.flights import Flight
from ..model.limits import DEFAULT_TIME_LIMIT, whole
from ..model.schedule import Schedule, checked_schedule
from ..model.stopping import TimeLimit
from ..model.traffic import Goal, line_up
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
    from ..solvers.scheduling.search import find_schedule

    times = matrix_of(matrix)
    traffic = line_up(
        times,
        flights,
        Airport(starts_of(times, start, runways)),
        passengers=passengers_of(times, passengers),
        objective=Goal.named(objective),
        mps=None if mps is None else whole(mps, "MPS"),
    )
    return checked_schedule(traffic, find_schedule(traffic, TimeLimit(time_limit)))
