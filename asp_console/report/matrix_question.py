"""The first question of the four programs, which asks for the time separation matrix.

The answer is a preset's name, a file, the whole matrix on one line, or one row on each line. Rows
may be *packed* as in 1978: three digits for each number, with nothing between the numbers and
three blanks for 0.
"""

import math
from fractions import Fraction

from ..common.api.sources import load_matrix
from ..common.errors import InputError, quote
from ..common.limits import MAX_CATEGORIES, whole
from ..common.matrix import Matrix
from ..common.parsing import numbers
from ..common.parsing.matrices import (
    SHORTEST_PACKED,
    MatrixRow,
    assemble,
    is_whole_square,
    names_a_file,
    preset_name,
    row_numbers,
    split_cells,
    split_row,
    to_matrix,
    triangle_note,
)
from ..common.parsing.policy import ReadingPolicy
from ..common.separation import PRESETS
from ..common.views.blocks import spaced
from ..console.device import Question
from ..console.session import GoBack, Session
from .current_data import data_of

_PROMPT = "ENTER TIME MATRIX"


class MatrixQuestion:
    """The question for the matrix, with the rows that have been typed so far."""

    def __init__(self, session: Session) -> None:
        self._session = session
        # The categories' names, from a line above the rows or from a label in front of each row.
        self._header: list[str] = []
        self._labels: list[str] = []
        self._rows: list[list[Fraction]] = []
        # The rows as they were typed.
        self._lines: list[str] = []

    def ask(self) -> None:
        """Ask until the matrix is complete, and store it. BACK removes the line typed last."""
        session = self._session
        matrix = None
        while matrix is None:
            try:
                matrix = session.ask(self._question(), self._read_line)
            except GoBack:
                if self._rows:
                    self._rows.pop()
                    self._labels.pop()
                    self._lines.pop()
                elif self._header:
                    self._header = []
                else:
                    raise
        data = data_of(session)
        if matrix != data.matrix:
            note = triangle_note(matrix)
            if note:
                session.notify(note)
        data.set_matrix(matrix)

    def _question(self) -> Question:
        """Return the opening question or, once there are rows, the question for the next row."""
        if self._rows:
            row = len(self._rows) + 1
            size = len(self._rows[0])
            description = f"Row {row} of {size}: the seconds from category {row} to each follower."
            return Question("", description, "matrix", again=f"{_PROMPT}, ROW {row} OF {size}")
        current = data_of(self._session).matrix
        description = (
            "Seconds between landings, one row per leading category, e.g. 96 181 228. "
            f"Or a file, or a preset: {', '.join(PRESETS)}."
        )
        name = preset_name(current)
        rows = "; ".join(map(spaced, current.rows))
        shown = f"{name}: {rows}" if name else rows
        return Question(
            _PROMPT, description, "matrix", shown=shown, choices=lambda *_: (PRESETS, True)
        )

    def _read_line(self, line: str) -> Matrix | None:
        """Read one line of the answer. Return the matrix, or None if more lines are needed."""
        session = self._session
        caller = session.journal.caller(session.notify)
        if not self._rows:
            if not line:
                return data_of(session).matrix
            if names_a_file(line, caller.policy) or is_whole_square(line):
                return load_matrix(line, caller, packing_note=False)
        if not numbers.without_brackets(line).strip(" \t,;"):
            return None
        row = split_row(line)
        if row.is_text and not self._rows:
            session.refuse_command(line)
            self._header = split_cells(line, caller.policy)[0]
            session.notify(
                f"{quote(line.strip())} has no number, so it is taken as the categories' names. "
                "Now give the rows."
            )
            return None
        # Without one of these signs, a word in front is more likely a typing error than a label.
        may_have_label = self._header or row.delimiter == "\t" or row.label.endswith(":")
        if row.is_text or (row.label and not may_have_label):
            numbers.number(row.label)  # Raises the error for a word that is not a number.
        lines = [*self._lines, line]
        rows = [] if caller.conventions.skips_blank_fields else _rows_with_blank_fields(lines)
        if rows:
            shown = "; ".join(map(spaced, rows))
            session.hint(f"Read in columns of three, where a blank field is 0: {shown}.")
        else:
            rows = [*self._rows, self._numbers(row, caller.policy)]
        values = rows[-1]
        labels = [*self._labels, row.label]
        if len(values) == 1:
            session.warn(
                "One number makes a matrix of one category. For the report's example, "
                "type BACK, then report-b."
            )
        if len(rows) == len(values):
            return to_matrix(assemble(self._header, labels, rows, caller.policy), session.notify)
        self._rows = rows
        self._labels = labels
        self._lines = lines
        return None

    def _numbers(self, row: MatrixRow, policy: ReadingPolicy) -> list[Fraction]:
        """Parse the next row. The first row decides how many numbers a row has."""
        if self._rows:
            self._check_length(row)
        elif row.delimiter == " " and not policy.commas_prevent_packing:
            # The first release read every long number of a first row as packed, even 12000.
            row = row._replace(cells=numbers.unpack(row.cells, SHORTEST_PACKED))
        values = row_numbers(row, len(self._rows[0]) if self._rows else None)
        for value in values:
            whole(math.floor(value), "A separation")
        if not self._rows and len(values) > len(row.cells):
            self._session.hint(
                f"Read as {len(values)} packed numbers: {spaced(values)}. If that is wrong, type "
                "BACK, and separate the numbers with commas."
            )
        return values

    def _check_length(self, row: MatrixRow) -> None:
        """Raise InputError if a row differs in length from the first. Either may be wrong."""
        size = len(self._rows[0])
        if size in (len(row.cells), len(numbers.unpack(row.cells))):
            return
        if numbers.read_columns(row.line, size):
            return
        rows_done = len(self._rows)
        length = len(row_numbers(row, None))
        back = f"BACK {rows_done} times" if rows_done > 1 else "BACK"
        raise InputError(
            f"The rows disagree: row 1 has {size} numbers, and row {rows_done + 1} has {length}. "
            f"Type row {rows_done + 1} again with {size}, or type {back} to correct row 1."
        )


def _rows_with_blank_fields(lines: list[str]) -> list[list[Fraction]]:
    """Return the rows typed so far if they are in columns of three with blank fields, or else [].

    The size of the matrix is not yet known, so "100   200" may be two numbers or three. Its blanks
    are a field only if another row has a number in that field, if numbers run together as they do
    only in columns of three, or if the row would otherwise have a single number.
    """
    table = [numbers.fields_of(line) for line in lines]
    size = max(map(len, table))
    rows = [numbers.read_columns(line, size) for line in lines]
    if not (all(table) and all(rows) and len(rows) <= size <= MAX_CATEGORIES):
        return []
    # Fortran pads with blanks, so a field such as 000 is the end of a large number.
    if any(field != str(int(field)) for row in rows for field in row):
        return []
    blanks = [[not field for field in fields] + [True] * (size - len(fields)) for fields in table]
    blanks_differ = any(row != blanks[0] for row in blanks)
    words = lines[0].split()
    needs_columns = len(words) == 1 or max(map(len, words)) >= SHORTEST_PACKED
    if not (blanks_differ or (any(blanks[0]) and needs_columns)):
        return []
    return [list(map(Fraction, row)) for row in rows]
