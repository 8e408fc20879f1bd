"""The schedule that a search begins with."""

import math
from collections.abc import Sequence

from ...model.checker import broken_rule
from ...model.findings import Slot
from ...model.first_come import first_come
from ...model.traffic import Traffic
from .instance import Timed
from .pieces import Piece
from .scaling import Scale, scaled


def opening_piece(traffic: Traffic, start: Sequence[Slot] = ()) -> tuple[Piece, Scale]:
    """The whole list, with the better of `start` and first come, first served."""
    instance, scale = scaled(traffic)

    def timed(slots: Sequence[Slot], is_foreign: bool) -> Timed:
        result = instance.timed(scale.touchdowns(slots))
        if is_foreign and broken_rule(traffic, scale.slots(result.touchdowns)):
            return result._replace(value=math.inf)
        return result

    candidates = [timed(first_come(traffic), is_foreign=traffic.positions is not None)]
    is_whole = sorted(slot.place for slot in start) == list(range(instance.count))
    if is_whole and all(slot.runway in traffic.airport.runways for slot in start):
        candidates.insert(0, timed(start, is_foreign=True))
    # A start that breaks a rule is no guide either, as parts of it might pass for schedules.
    best = (
        candidates[0]
        if candidates[0].value <= candidates[-1].value < math.inf
        else min(reversed(candidates), key=lambda each: each.value)
    )
    return Piece(instance, best), scale
