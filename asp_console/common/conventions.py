"""How the rules are read. It stands apart so that the programs of 1978 need not load Traffic."""

from typing import NamedTuple


class Conventions(NamedTuple):
    """Where the rules were once read otherwise. A recording is tested under those of its day."""

    # Queue order binds all flights of a row of the matrix, whatever their runways or operation.
    queue_by_row: bool = False
    # A flight counts for the rate unless it has a row of the matrix for departures.
    rate_by_row: bool = False
    # First come, first served waits for the flight ahead on any runway, as in the report, so that
    # the landing order is the queue.
    fcfs_in_turn: bool = False
    # A deadline before the eta is not refused, so that the search finds no schedule.
    accepts_overdue: bool = False
    # In LIVE, whose clock may start before the list's time 0, no runway is closed before then.
    closures_from_zero: bool = False
    # In LIVE, an order has a cost even while flights hold, and a closure's may be negative.
    prices_every_order: bool = False


TODAY = Conventions()
