"""Finds a capacity by an exact method where one holds, and otherwise by simulation."""

from .exact import blumstein_gap, free_order_gap
from .saturation import Rate
from .simulation import RandomQueues


def fcfs_rate(queues: RandomQueues) -> Rate:
    """Return the capacity under first come, first served."""
    if queues.saturation.is_pairwise:
        return Rate.of(blumstein_gap(queues.saturation), 0, "formula")
    return queues.fcfs_rate()


def best_rate(queues: RandomQueues, mps: int | None) -> Rate:
    """Return the capacity in the best order within an MPS. None is no limit."""
    saturation = queues.saturation
    if mps == 0 and saturation.runway_count == 1:
        return fcfs_rate(queues)
    if mps is None and saturation.has_independent_runways:
        # Each runway can do the same as one alone, and an uneven split of the mix gains nothing.
        mean_gap = free_order_gap(saturation)
        if mean_gap is not None:
            return Rate.of(mean_gap / saturation.runway_count, 0, "linear program")
    return queues.best_rate(mps)
