"""The list and the schedule that a search begins with."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ...model.checker import broken_rule
from ...model.findings import Slot
from ...model.first_come import first_come
from ...model.traffic import Traffic
from .pieces import Piece
from .recursion.instance import Timed
from .recursion.precedence import queue_order_loses_nothing
from .recursion.scaling import Scale, scaled


def opening_piece(traffic: Traffic, start: Sequence[Slot] = ()) -> tuple[Piece, Scale]:
    """The whole list, with the better of `start` and first come, first served."""
    instance, scale = scaled(traffic)
    if queue_order_loses_nothing(instance):
        instance = replace(instance, in_queue_order=True)

    def checked(timed: Timed) -> Timed:
        """Timing mends times, but not an order or a choice of runways that breaks a rule."""
        is_broken = broken_rule(traffic, scale.slots(timed.touchdowns))
        return timed._replace(value=math.inf) if is_broken else timed

    queue = instance.timed(scale.touchdowns(first_come(traffic)))
    piece = Piece(instance, checked(queue) if traffic.positions else queue)
    is_whole = sorted(slot.place for slot in start) == list(range(instance.count))
    if is_whole and all(slot.runway in traffic.airport.runways for slot in start):
        given = checked(instance.timed(scale.touchdowns(start)))
        # Of two that are as good, the caller's stays.
        if given.value <= piece.best.value and given.value < math.inf:
            piece.best = given
    return piece, scale
