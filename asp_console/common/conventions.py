"""Scheduling rules that earlier releases applied differently.

A recording is replayed under the conventions of the release that made it. This module is separate
from the flight-list model so that the programs of 1978 need not load that model.
"""

from typing import NamedTuple


class Conventions(NamedTuple):
    """Switches that each restore one rule of an earlier release. All are off today.

    Attributes:
        skips_blank_fields: In a matrix that is typed row by row, blanks only separate numbers.
        queue_by_row: Queue order applies to all flights that share a row of the matrix, whatever
            their runways or operation.
        rate_by_row: A flight counts towards the arrival rate unless it uses a departure row of
            the matrix.
        fcfs_in_turn: Under first come, first served (FCFS), a flight waits for the flight ahead
            on any runway, as in the report. The landing order then equals the queue.
        accepts_overdue: A deadline before the eta is accepted, and the search then finds that no
            schedule exists.
        closures_from_zero: In LIVE, whose clock may start before the list's time 0, no runway is
            closed before time 0.
        shows_cost_of_every_order: In LIVE, an order's cost is shown even while flights are
            holding, and the cost of a closure may be negative.
        lands_order_soonest: An order that is evaluated lands each flight as soon as possible, even
            if other times or runways would be better.
        holds_times_to_queue_order: Actual times that are evaluated can break queue order.
        lists_every_pair: An evaluation lists every pair of flights that are too close, however
            many there are.
    """

    queue_by_row: bool = False
    rate_by_row: bool = False
    fcfs_in_turn: bool = False
    accepts_overdue: bool = False
    closures_from_zero: bool = False
    shows_cost_of_every_order: bool = False
    lands_order_soonest: bool = False
    holds_times_to_queue_order: bool = False
    lists_every_pair: bool = False
    skips_blank_fields: bool = False


TODAY = Conventions()
