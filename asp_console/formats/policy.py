"""How to read. Only the replay of an older recording asks for anything but today's way."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from .text import Notify


class Edition(IntEnum):
    """Of a table that has grown. Recordings of format 1 knew the first, and of 2 the second."""

    FIRST = 1
    SECOND = 2
    CURRENT = 3


@dataclass(frozen=True)
class _Since:
    """A way of reading that holds from this edition on."""

    edition: Edition

    def __get__(self, policy: "ReadingPolicy", owner: object) -> bool:
        return policy.edition >= self.edition


@dataclass(frozen=True)
class ReadingPolicy:
    """The `edition` also decides which words are known, and which notes are given.

    Recordings now hold the flights as they were understood, so this need not grow again.
    """

    edition: Edition

    skips_other_rows = _Since(Edition.SECOND)
    holds_headings_against_cells = _Since(Edition.SECOND)
    refuses_stray_quotes = _Since(Edition.SECOND)
    refuses_deadline_before_eta = _Since(Edition.SECOND)
    year_may_lead = _Since(Edition.SECOND)
    commas_prevent_packing = _Since(Edition.SECOND)
    announces_packing = _Since(Edition.SECOND)

    merges_rows_of_one_aircraft = _Since(Edition.CURRENT)
    finds_roles_by_cells = _Since(Edition.CURRENT)
    dates_by_other_columns = _Since(Edition.CURRENT)
    reads_zones_strictly = _Since(Edition.CURRENT)
    keeps_schemes_apart = _Since(Edition.CURRENT)
    reads_nested_json = _Since(Edition.CURRENT)
    header_stands_above_data = _Since(Edition.CURRENT)
    keeps_spelling_of_names = _Since(Edition.CURRENT)
    knows_files_by_their_endings = _Since(Edition.CURRENT)
    sequence_may_be_a_file = _Since(Edition.CURRENT)


FORMAT_1, FORMAT_2, TODAY = map(ReadingPolicy, Edition)


class Notices(NamedTuple):
    """An older recording has only the notices of its own edition."""

    always: Notify
    edition: Edition

    def recent(self, text: str) -> None:
        if self.edition >= Edition.SECOND:
            self.always(text)

    def former(self, text: str) -> None:
        if self.edition is Edition.SECOND:
            self.always(text)

    def current(self, text: str) -> None:
        if self.edition is Edition.CURRENT:
            self.always(text)
