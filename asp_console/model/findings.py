"""What comes out of a search, or of a recording of one, before it is checked."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from .traffic import Goal, Traffic


class Slot(NamedTuple):
    """The flight at `place` in the queue (from 0) uses `runway` (from 1) at `time`."""

    place: int
    runway: int
    time: int


class Findings(NamedTuple):
    """`slots` is the best schedule found, in landing order; empty if there is none.

    No schedule has a value below `bound`, which is None when it is proved that none exists. The
    flights at the places `unfitted` then cannot all keep their deadlines under `obstacles`,
    which are names of rules.
    """

    slots: tuple[Slot, ...]
    bound: int | Fraction | None
    unfitted: tuple[int, ...] = ()
    obstacles: tuple[str, ...] = ()


def value_of(traffic: Traffic, slots: Sequence[Slot]) -> int | Fraction:
    """The measure that the objective names, exactly."""
    if traffic.objective is Goal.LLT:
        return max(slot.time for slot in slots)
    total: int | Fraction = 0
    for place, _, time in slots:
        flight = traffic.queue[place]
        if traffic.objective is Goal.TPD:
            total += flight.passengers * (time - flight.eta)
        elif time > flight.eta:
            total += flight.late_cost * (time - flight.eta)
        elif time < flight.eta:
            total += flight.early_cost * (flight.eta - time)
    return total


def gap(value: int | Fraction, bound: int | Fraction, baseline: int) -> float:
    """The share of the value, counted from the baseline, by which a better schedule may exist."""
    return float((value - bound) / (value - baseline)) if value > max(bound, baseline) else 0


def baseline(traffic: Traffic) -> int:
    """The value from which a gap is measured: no schedule could lie below it, even unseparated."""
    if traffic.objective is Goal.LLT:
        return min(flight.earliest for flight in traffic.queue)
    if traffic.objective is Goal.TPD:
        return sum(f.passengers * min(f.earliest - f.eta, 0) for f in traffic.queue)
    return 0
