"""Try advice before it is offered, and say what it would do.

A piece of advice is the text of one or more options, such as "--where airport=LFPG". A *trial*
reads the list again with that text added to the user's options. The advice is offered only if the
list can then be read and its flights change.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ...common.errors import InputError, counted
from .list_options import ListOptions
from .time_scales import Clock, Stopwatch, shifts_between

# Closes a message about a doubtful reading.
SEE_READ = "The command 'asp read' shows how each column is read."


class Movement(NamedTuple):
    """The parts of a flight that advice can change. `landing` is the text of its real landing."""

    operation: str
    eta: int
    name: str
    landing: str


class Outcome(NamedTuple):
    """The result of one reading: the flights by the numbers of their rows, and the etas' scale."""

    flights: Mapping[int, Movement]
    scale: Clock | Stopwatch


class Offer(NamedTuple):
    """A piece of advice in a refusal: the options, and the words that stand before them."""

    lead: str
    options: str


class DoubtError(InputError):
    """A refusal that offers advice. `Trials.answer` tries the offers and completes the message.

    Args:
        cause: Why the list is refused.
        offers: The advice to try.
        otherwise: The remedy to give if no offer works.
        closing: A remedy that needs no trial.
    """

    def __init__(
        self, cause: object, offers: Sequence[Offer], otherwise: str = "", closing: str = ""
    ) -> None:
        super().__init__(str(cause))
        self.offers = offers
        self.otherwise = otherwise
        self.closing = closing


class Trials:
    """Tries advice on one list.

    Args:
        read: Reads the list under some options, without notes.
        options: The user's options.
        present: Returns the flights under the user's options; None if the list was refused.
    """

    def __init__(
        self,
        read: Callable[[ListOptions], Outcome],
        options: ListOptions,
        present: Callable[[], Outcome] | None = None,
    ) -> None:
        self._read = read
        self._options = options
        self._present = present

    def tried(self, advice: str) -> str | None:
        """Return the advice followed by its effect, or None if it fails or has no effect."""
        try:
            after = self._read(self._options.adding(advice))
        except InputError:
            return None
        if self._present is None:
            return f"{advice} (gives {counted(len(after.flights), 'flight')})"
        effect = _effect(self._present(), after)
        return effect and f"{advice} ({effect})"

    def answer(self, doubt: DoubtError) -> InputError:
        """Return the refusal with those of its offers that work."""
        tried = ((offer.lead, self.tried(offer.options)) for offer in doubt.offers)
        remedies = [f"{lead} {advice}." for lead, advice in tried if advice] or [doubt.otherwise]
        return InputError(" ".join(filter(None, [str(doubt), *remedies, doubt.closing, SEE_READ])))


def keeps(kept: int, flights: int) -> str:
    """Return the effect of advice that leaves out some of the flights."""
    return f"keeps {kept:,} of {counted(flights, 'flight')}"


def _effect(before: Outcome, after: Outcome) -> str | None:
    """Describe the most important difference between two readings. Return None if there is none."""
    total = len(before.flights)
    if len(after.flights) < total:
        return keeps(len(after.flights), total)
    if len(after.flights) > total:
        return f"gives {counted(len(after.flights), 'flight')} in place of {total:,}"
    rows = before.flights.keys() & after.flights.keys()
    pairs = [(before.flights[row], after.flights[row]) for row in rows]
    shifts = shifts_between(before.scale, after.scale, ((old.eta, new.eta) for old, new in pairs))
    counts = {
        "makes {} departures": sum(old.operation != new.operation for old, new in pairs),
        "changes the eta of {}": len(shifts) - shifts.count(0),
        "renames {}": sum(old.name != new.name for old, new in pairs),
        "gives the landing time of {}": sum(old.landing != new.landing for old, new in pairs),
    }
    for change, count in counts.items():
        if count:
            return change.format(f"{count:,} of {counted(total, 'flight')}")
    return None
