"""How to read. Only the replay of an older recording asks for anything but today's way."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

from .text import Notify


class Edition(IntEnum):
    """Of a table that has grown. Recordings of format 1 knew the first, and of 2 the second."""

    FIRST = 1
    SECOND = 2
    CURRENT = 3


@dataclass(frozen=True)
class ReadingPolicy:
    """Recordings now hold the flights as they were understood, so this need not grow again."""

    # The words that are known: headings, aircraft types, statuses and operations.
    vocabulary: Edition = Edition.CURRENT
    # Which notes are given, and in which words.
    notes: Edition = Edition.CURRENT

    # Format 1 did none of these.
    skips_other_rows: bool = True
    holds_headings_against_cells: bool = True
    refuses_stray_quotes: bool = True
    refuses_deadline_before_eta: bool = True
    commas_prevent_packing: bool = True
    announces_packing: bool = True

    # Format 2 did none of these either.
    merges_rows_of_one_aircraft: bool = True
    finds_roles_by_cells: bool = True
    dates_by_other_columns: bool = True
    reads_zones_strictly: bool = True
    keeps_schemes_apart: bool = True
    reads_nested_json: bool = True
    header_stands_above_data: bool = True
    keeps_spelling_of_names: bool = True
    knows_files_by_their_endings: bool = True
    sequence_may_be_a_file: bool = True


TODAY = ReadingPolicy()
FORMAT_2 = ReadingPolicy(
    vocabulary=Edition.SECOND,
    notes=Edition.SECOND,
    merges_rows_of_one_aircraft=False,
    finds_roles_by_cells=False,
    dates_by_other_columns=False,
    reads_zones_strictly=False,
    keeps_schemes_apart=False,
    reads_nested_json=False,
    header_stands_above_data=False,
    keeps_spelling_of_names=False,
    knows_files_by_their_endings=False,
    sequence_may_be_a_file=False,
)
FORMAT_1 = replace(
    FORMAT_2,
    vocabulary=Edition.FIRST,
    notes=Edition.FIRST,
    skips_other_rows=False,
    holds_headings_against_cells=False,
    refuses_stray_quotes=False,
    refuses_deadline_before_eta=False,
    commas_prevent_packing=False,
    announces_packing=False,
)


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
