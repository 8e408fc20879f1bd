"""How hard the search tries on a list, in turn. The figures come from the benchmarks."""

from collections.abc import Sequence
from typing import NamedTuple

from .instance import Instance


class Effort(NamedTuple):
    """A beam keeps `width` labels a stage, after `pricing` work per flight has gone into prices.

    `cuts_jams` allows a list that is still unsettled to be divided where it is not quiet.
    """

    width: int
    pricing: int = 0
    cuts_jams: bool = False


_PRICED = (
    Effort(48),
    Effort(256, 1_500),
    Effort(1_536, 6_000, cuts_jams=True),
    Effort(6_144, 12_000, cuts_jams=True),
    Effort(24_576, 24_000, cuts_jams=True),
    Effort(98_304, cuts_jams=True),
    Effort(393_216, cuts_jams=True),
)
# With one chain per category and one time per move, a short list is often settled without prices.
_PLAIN = (
    Effort(48),
    Effort(1_024),
    Effort(3_072, 8_000),
    Effort(20_480),
    Effort(65_536, 16_000, cuts_jams=True),
    *_PRICED[-1:],
)
_MAX_PLAIN_FLIGHTS = 150
# On a long list, better prices add more to the bound than a wider beam does.
_LONG_LIST = (
    Effort(48),
    Effort(192, 2_500),
    Effort(512, 10_000, cuts_jams=True),
    Effort(3_072, 10_000, cuts_jams=True),
    *_PRICED[4:],
)
_MAX_SHORT_FLIGHTS = 300
# The band is MPS times the runways. In a narrow one, dominance alone keeps the labels few.
_NARROW_BAND = (Effort(16), Effort(256), Effort(32_768, cuts_jams=True), Effort(262_144))
_WIDE_BAND = (Effort(24), Effort(512), Effort(2_048), Effort(8_192), *_NARROW_BAND[2:])
_MAX_NARROW_BAND, _MAX_WIDE_BAND = 6, 9


def efforts_for(instance: Instance) -> Sequence[Effort]:
    if instance.lands_early:
        return _PRICED
    if instance.mps is not None and not instance.target.any():
        # All wait from the start, so time always trades for cost, and dominance is at its best.
        return _NARROW_BAND
    if instance.mps is not None and (band := instance.mps * instance.runways) <= _MAX_WIDE_BAND:
        return _NARROW_BAND if band <= _MAX_NARROW_BAND else _WIDE_BAND
    if instance.count > _MAX_SHORT_FLIGHTS:
        return _LONG_LIST
    return _PLAIN if instance.in_queue_order and instance.count <= _MAX_PLAIN_FLIGHTS else _PRICED
