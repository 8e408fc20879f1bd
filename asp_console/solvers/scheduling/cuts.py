"""Where to cut a list in two, and how the halves' schedules go back together."""

from typing import NamedTuple

import numpy as np

from .recursion.instance import Instance, Timed

_SHORTEST_HALF = 5
# A half has at least one in so many of the flights, which keeps the tree of halves shallow.
_LEAST_SHARE = 8


class Cut(NamedTuple):
    """The flights before `place` may hold up those from there on for as long as `overlap`."""

    overlap: int
    place: int


def quietest_cut(instance: Instance, guide: Timed) -> Cut | None:
    """Judged by the schedule `guide`."""
    margin = max(_SHORTEST_HALF, instance.count // _LEAST_SHARE)
    places = np.arange(margin, instance.count - margin + 1)
    # Positions that differ from flight to flight do not carry over to a part.
    if not len(places) or (instance.positions is not None and instance.mps is None):
        return None
    landed = np.array(sorted(guide.touchdowns))[:, 2]
    wake = np.maximum(instance.gaps.max(axis=1), instance.stagger)[instance.category]
    clear = np.maximum.accumulate(landed + wake)
    wanted = np.minimum.accumulate(np.minimum(landed, instance.target)[::-1])[::-1]
    places = places[instance.target[places - 1] < instance.target[places]]
    if not len(places):
        return None
    overlaps = clear[places - 1] - wanted[places]
    return Cut(int(overlaps.min()), int(places[overlaps.argmin()]))


def restricted(instance: Instance, whole: Timed, first: int, end: int) -> tuple[Instance, Timed]:
    """The flights at these places alone, and their part of the schedule."""
    part = instance.part(first, end)
    return part, part.timed((p - first, r, t) for p, r, t in whole.touchdowns if first <= p < end)


def joined(instance: Instance, early: Timed, late: Timed) -> Timed:
    """The late half behind the early one, with its first runway on the one that is free first."""
    cut = len(early.touchdowns)
    last_use = {runway: time for _, runway, time in early.touchdowns}
    first_use = {runway: time for _, runway, time in reversed(late.touchdowns)}
    renamed: dict[int, int] = {}
    for group in instance.alike_runways(int(instance.earliest[cut:].min())):
        needed = sorted(group, key=lambda runway: first_use.get(runway, instance.never))
        free = sorted(group, key=lambda runway: last_use.get(runway, -1))
        renamed.update(zip(needed, free, strict=True))
    wishes = [*early.touchdowns, *((p + cut, renamed[r], t) for p, r, t in late.touchdowns)]
    if instance.positions is None and not instance.in_queue_order:
        wishes.sort(key=lambda wish: wish[2])
    return instance.timed(wishes)
