"""The runways, and the rules that hold on them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Literal, NamedTuple

from ...common.errors import InputError, quote, text_of
from ...common.limits import MAX_RUNWAYS, check_size

Operation = Literal["arrival", "departure"]
# The end of a closure that never ends: later than any landing within the limits of the input.
FOREVER = 10**30
# From a first second up to, not including, an end.
Span = tuple[int, int]


class Closure(NamedTuple):
    """Nothing uses `runway` (from 1; None for all) from `first` up to, not including, `end`."""

    runway: int | None
    first: int
    end: int


@dataclass(frozen=True)
class Airport:
    """`starts` holds, per runway, the category that landed at time 0, or 0 for none.

    `settings` has the number given for each rule that takes one, by the rule's name.
    """

    starts: tuple[int, ...] = (0,)
    names: tuple[str, ...] = ()
    closures: tuple[Closure, ...] = ()
    settings: Mapping[str, int] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        check_size(len(self.starts), MAX_RUNWAYS, "runways")
        seen = set()
        for name in self.names:
            if name.casefold() in seen:
                raise InputError(f"Runway {quote(name)} is named twice. Name each runway once.")
            seen.add(name.casefold())
        if self.settings.get("rate") == 0:
            raise InputError("The rate must be 1 or more. Give landings an hour, as in 30.")
        if self.settings.get("departure-rate") == 0:
            raise InputError("A departure rate of 0 lets nothing leave. Give 1 or more an hour.")

    @property
    def runways(self) -> range:
        return range(1, len(self.starts) + 1)

    def setting(self, rule: str) -> int:
        """0 if the rule of this name is not set."""
        return self.settings.get(rule, 0)

    def without(self, rule: str) -> "Airport":
        return replace(self, settings={x: n for x, n in self.settings.items() if x != rule})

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

    def closed_spans(self, runway: int) -> list[Span]:
        """Its closures in order of time, with those that touch made one."""
        return self._closed_spans[runway]

    @cached_property
    def _closed_spans(self) -> dict[int, list[Span]]:
        closed: dict[int, list[Span]] = {runway: [] for runway in self.runways}
        for runway, first, end in sorted(self.closures, key=lambda each: each.first):
            for spans in [closed[runway]] if runway else closed.values():
                if spans and first <= spans[-1][1]:
                    spans[-1] = spans[-1][0], max(end, spans[-1][1])
                else:
                    spans.append((first, end))
        return closed

    @cached_property
    def shut_from(self) -> dict[int, int]:
        """For each runway that closes until further notice, when it does."""
        return {
            runway: first
            for runway, spans in self._closed_spans.items()
            for first, end in spans
            if end >= FOREVER
        }
