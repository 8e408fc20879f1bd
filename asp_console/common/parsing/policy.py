"""The rules by which releases 1.0 and 1.1 read input, where they differ from today's.

Those releases wrote transcript formats 1 and 2. Only the replay of such a recording uses the older
rules. Each rule changes the flights or the matrix that such a release read from some input. Later
recordings store the flights as they were understood, so no rule will ever be added here.
"""

from enum import IntEnum


class Edition(IntEnum):
    """A version of the reading rules, named after the transcript format that used it.

    The edition also decides which headings, words and aircraft types the readers know.
    """

    FORMAT_1 = 1
    FORMAT_2 = 2
    CURRENT = 3


class ReadingPolicy:
    """The reading rules of one edition, as switches that the readers test.

    Each switch is named after today's behaviour, and all are on in the current edition.
    """

    def __init__(self, edition: Edition) -> None:
        self.edition = edition

        since_second = edition >= Edition.FORMAT_2
        # Rows that are not flights, such as totals and dividers, are left out.
        self.skips_non_flight_rows = since_second
        # A column's cells must fit the meaning of its heading.
        self.checks_headings_against_cells = since_second
        # A quotation mark that is out of place is an error.
        self.refuses_stray_quotes = since_second
        # A flight's latest time may not lie before its eta.
        self.refuses_deadline_before_eta = since_second
        # A list with no eta column, but an unused column of times, is an error.
        self.refuses_unused_times = since_second
        # A date may be in the order year, month, day.
        self.year_may_lead = since_second
        # Numbers can be packed in columns of three, so that 181228 is 181 and 228. In a line with
        # commas, each number stays whole.
        self.commas_prevent_packing = since_second

        is_current = edition is Edition.CURRENT
        # Repeated rows and code shares count as one flight.
        self.merges_rows_of_one_aircraft = is_current
        # A row of totals may begin with empty cells.
        self.allows_indented_totals = is_current
        # Statuses such as "cancelled" are looked up in the readers' vocabulary.
        self.reads_statuses_by_vocabulary = is_current
        # The carrier joins a flight's number only where that tells flights apart.
        self.adds_carrier_only_if_needed = is_current
        # A column's cells help to decide what the column holds.
        self.finds_roles_by_cells = is_current
        # A clock time may take its date from another column.
        self.dates_by_other_columns = is_current
        # Changes of time zone, and ranges that look like zones, are detected.
        self.reads_zones_strictly = is_current
        # Letters of another scheme of wake categories are not taken for the matrix's.
        self.keeps_schemes_apart = is_current
        # Nested JSON records are flattened.
        self.reads_nested_json = is_current
        # Comments and lines of data are not taken for the header.
        self.rejects_data_as_header = is_current
        # Names keep their punctuation and brackets.
        self.keeps_spelling_of_names = is_current
        # Text that ends like a file's name, such as .csv, always names a file.
        self.knows_files_by_their_endings = is_current


FORMAT_1 = ReadingPolicy(Edition.FORMAT_1)
FORMAT_2 = ReadingPolicy(Edition.FORMAT_2)
TODAY = ReadingPolicy(Edition.CURRENT)
