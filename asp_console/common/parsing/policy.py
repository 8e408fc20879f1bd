"""The rules by which releases 1.0 and 1.1 read input, where they differ from today's.

Only the replay of a recording of format 1 or 2 uses the older rules. Each rule changes the flights
or the matrix of an input that the release accepted. Later recordings hold the flights as they were
understood, so this set is closed.
"""

from enum import IntEnum


class Edition(IntEnum):
    """The extent of the tables of headings, words and aircraft types, by transcript format."""

    FIRST = 1
    SECOND = 2
    CURRENT = 3


class ReadingPolicy:
    """The reading rules of one edition. Every rule holds today."""

    def __init__(self, edition: Edition) -> None:
        self.edition = edition

        since_second = edition >= Edition.SECOND
        self.skips_other_rows = since_second
        self.holds_headings_against_cells = since_second
        self.refuses_stray_quotes = since_second
        self.refuses_deadline_before_eta = since_second
        self.refuses_unused_times = since_second
        self.year_may_lead = since_second
        self.commas_prevent_packing = since_second

        is_current = edition is Edition.CURRENT
        self.merges_rows_of_one_aircraft = is_current
        self.finds_totals_after_a_margin = is_current
        self.reads_statuses_by_glossary = is_current
        self.adds_carrier_only_if_needed = is_current
        self.finds_roles_by_cells = is_current
        self.dates_by_other_columns = is_current
        self.reads_zones_strictly = is_current
        self.keeps_schemes_apart = is_current
        self.reads_nested_json = is_current
        self.header_stands_above_data = is_current
        self.keeps_spelling_of_names = is_current
        self.knows_files_by_their_endings = is_current


FORMAT_1, FORMAT_2, TODAY = map(ReadingPolicy, Edition)
