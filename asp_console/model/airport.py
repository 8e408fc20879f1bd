"""The runways, and the rules that hold on them."""

from dataclasses import dataclass
from itertools import product
from typing import Literal, NamedTuple

from .errors import InputError, quote, text_of
from .limits import MAX_RUNWAYS, check_size
from .matrix import Matrix
from .times import HOUR

Operation = Literal["arrival", "departure"]
# The end of a closure that never ends: later than any landing within the limits of the input.
FOREVER = 10**30


class Closure(NamedTuple):
    """Nothing uses `runway` (from 1; None for all) from `first` up to, not including, `end`."""

    runway: int | None
    first: int
    end: int


@dataclass(frozen=True)
class Airport:
    """`starts` holds, per runway, the category that landed at time 0, or 0 for none.

    `stagger` is the least time between operations on different runways, and `route_spacing` that
    between flights of one route. `rate` is the most landings an hour on each runway, and
    `departure_rate` the most take-offs.
    """

    starts: tuple[int, ...] = (0,)
    names: tuple[str, ...] = ()
    closures: tuple[Closure, ...] = ()
    stagger: int = 0
    rate: int | None = None
    route_spacing: int = 0
    departure_rate: int | None = None

    def __post_init__(self) -> None:
        check_size(len(self.starts), MAX_RUNWAYS, "runways")
        seen = set()
        for name in self.names:
            if name.casefold() in seen:
                raise InputError(f"Runway {quote(name)} is named twice. Name each runway once.")
            seen.add(name.casefold())
        if self.rate == 0:
            raise InputError("The rate must be 1 or more. Give landings an hour, as in 30.")
        if self.departure_rate == 0:
            raise InputError("A departure rate of 0 lets nothing leave. Give 1 or more an hour.")

    @property
    def runways(self) -> range:
        return range(1, len(self.starts) + 1)

    def interval(self, operation: Operation) -> int:
        """The least whole seconds between two such operations on one runway, by their rate."""
        rate = self.rate if operation == "arrival" else self.departure_rate
        return -(-HOUR // rate) if rate else 0

    def reach(self, matrix: Matrix) -> int:
        """The longest that one landing can keep another waiting."""
        intervals = self.interval("arrival"), self.interval("departure")
        return max(self.stagger, self.route_spacing, *intervals, *map(max, matrix.rows))

    def name(self, runway: int) -> str:
        return self.names[runway - 1] if self.names else str(runway)

    def runway(self, name: object) -> int:
        """The number of the runway with this name. Runways without names go by their numbers."""
        wanted = text_of(name).strip().casefold()
        # A spreadsheet turns 09 into 9.
        for spelling, runway in product((wanted, f"0{wanted}"), self.runways):
            if wanted and self.name(runway).casefold() == spelling:
                return runway
        known = ", ".join(map(self.name, self.runways))
        other_way = "" if self.names else ", or give names with --runways"
        raise InputError(f"There is no runway {quote(name)}. Use {known}{other_way}.")

    def closed_spans(self, runway: int) -> tuple[tuple[int, int], ...]:
        """(first, end) of its closures in order of time, with those that touch made one."""
        spans: list[tuple[int, int]] = []
        own = (each for each in self.closures if each.runway in (None, runway))
        for _, first, end in sorted(own, key=lambda each: each.first):
            if spans and first <= spans[-1][1]:
                first, earlier_end = spans.pop()
                end = max(end, earlier_end)
            spans.append((first, end))
        return tuple(spans)
