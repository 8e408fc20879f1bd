"""How to read. Only the replay of an older recording asks for anything but today's way."""

from enum import IntEnum
from typing import NamedTuple

from .text import Notify


class Edition(IntEnum):
    """Of a table that has grown. Recordings of format 1 knew the first, and of 2 the second."""

    FIRST = 1
    SECOND = 2
    CURRENT = 3


class ReadingPolicy:
    """The `edition` also decides which words are known, and which notes are given.

    Recordings now hold the flights as they were understood, so this need not grow again.
    """

    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        since_second, is_current = edition >= Edition.SECOND, edition is Edition.CURRENT

        self.skips_other_rows = since_second
        self.holds_headings_against_cells = since_second
        self.refuses_stray_quotes = since_second
        self.refuses_deadline_before_eta = since_second
        self.year_may_lead = since_second
        self.commas_prevent_packing = since_second
        self.announces_packing = since_second

        self.merges_rows_of_one_aircraft = is_current
        self.finds_roles_by_cells = is_current
        self.dates_by_other_columns = is_current
        self.reads_zones_strictly = is_current
        self.keeps_schemes_apart = is_current
        self.reads_nested_json = is_current
        self.header_stands_above_data = is_current
        self.keeps_spelling_of_names = is_current
        self.knows_files_by_their_endings = is_current
        self.sequence_may_be_a_file = is_current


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
