"""Try advice before it is offered, and say what it would do.

A piece of advice is the text of one or more options, such as "--where airport=LFPG". A *trial*
reads the list again with that text added to the user's options. The advice is offered only if the
list can then be read and its flights change.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ...common.errors import InputError, counted
from .list_options import ListOptions

# Closes a message about a doubtful reading.
SEE_READ = "The command 'asp read' shows how each column is read."


class Movement(NamedTuple):
    """The parts of a flight that advice can change. `landing` is the text of its real landing."""

    operation: str
    eta: int
    name: str
    landing: str


# The flights that a reading finds, by the numbers of their rows.
Movements = Mapping[int, Movement]

# The words for a change in each field of `Movement`.
_CHANGES = (
    "makes {} departures",
    "changes the eta of {}",
    "renames {}",
    "gives the landing time of {}",
)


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
        read: Callable[[ListOptions], Movements],
        options: ListOptions,
        present: Callable[[], Movements] | None = None,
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
            return f"{advice} (gives {counted(len(after), 'flight')})"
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


def _effect(before: Movements, after: Movements) -> str | None:
    """Describe the most important difference between two readings. Return None if there is none."""
    if len(after) < len(before):
        return keeps(len(after), len(before))
    if len(after) > len(before):
        return f"gives {counted(len(after), 'flight')} in place of {len(before):,}"
    pairs = [(before[row], after[row]) for row in before.keys() & after.keys()]
    for field, change in enumerate(_CHANGES):
        if count := sum(old[field] != new[field] for old, new in pairs):
            return change.format(f"{count:,} of {counted(len(before), 'flight')}")
    return None
