"""The airport: its runways, their closures, and the values of its spacing rules."""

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
# A half-open interval of time, [first, end), in seconds.
Span = tuple[int, int]


class Closure(NamedTuple):
    """A period in which no flight may use a runway.

    Attributes:
        runway: The runway's number, from 1, or None for all runways.
        first: The first closed second.
        end: The second at which the runway reopens, or FOREVER.
    """

    runway: int | None
    first: int
    end: int


@dataclass(frozen=True)
class Airport:
    """The runways and the restrictions on their use.

    Attributes:
        starts: For each runway, the category that landed on it at time 0, or 0 for none. The
            length of this tuple is the number of runways.
        names: The runways' names. If empty, the runways are known by their numbers.
        closures: The closures as the user gave them. They may overlap.
        settings: The value of each numeric rule by the rule's name, as in {"rate": 30}.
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
            raise InputError("A departure rate of 0 allows no take-offs. Give 1 or more an hour.")

    @property
    def runways(self) -> range:
        """The runways' numbers, from 1."""
        return range(1, len(self.starts) + 1)

    def setting(self, rule: str) -> int:
        """Return the value of the rule with this name, or 0 if the rule is not set."""
        return self.settings.get(rule, 0)

    def without(self, rule: str) -> "Airport":
        """Return a copy of the airport in which the rule with this name is not set."""
        settings = {name: value for name, value in self.settings.items() if name != rule}
        return replace(self, settings=settings)

    def name(self, runway: int) -> str:
        """Return a runway's name, or its number as text if the runways have no names."""
        return self.names[runway - 1] if self.names else str(runway)

    def runway(self, name: object) -> int:
        """Return the number of the runway with this name, or raise InputError."""
        wanted = text_of(name).strip().casefold()
        # A spreadsheet turns 09 into 9.
        for spelling, runway in product((wanted, f"0{wanted}"), self.runways):
            if wanted and self.name(runway).casefold() == spelling:
                return runway
        known = ", ".join(map(self.name, self.runways))
        alternative = "" if self.names else ", or give names with --runways"
        raise InputError(f"There is no runway {quote(name)}. Use {known}{alternative}.")

    def closed_spans(self, runway: int) -> list[Span]:
        """Return a runway's closures in order of time, merging those that touch or overlap."""
        return self._closed_spans[runway]

    @cached_property
    def _closed_spans(self) -> dict[int, list[Span]]:
        closed: dict[int, list[Span]] = {runway: [] for runway in self.runways}
        for closure in sorted(self.closures, key=lambda closure: closure.first):
            affected = [closure.runway] if closure.runway else self.runways
            for runway in affected:
                spans = closed[runway]
                if spans and closure.first <= spans[-1][1]:
                    previous_first, previous_end = spans[-1]
                    spans[-1] = (previous_first, max(previous_end, closure.end))
                else:
                    spans.append((closure.first, closure.end))
        return closed

    @cached_property
    def closed_permanently_from(self) -> dict[int, int]:
        """The closing time of each runway that closes and never reopens."""
        return {
            runway: first
            for runway, spans in self._closed_spans.items()
            for first, end in spans
            if end >= FOREVER
        }
