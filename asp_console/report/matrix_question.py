"""The first question of the four programs: a matrix, which may arrive line by line."""

import math
from fractions import Fraction

from ..common.api.sources import load_matrix
from ..common.errors import InputError, quote
from ..common.limits import whole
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
from ..common.separation import PRESETS
from ..common.views.blocks import spaced
from ..console.device import Question
from ..console.session import GoBack, Session
from .current_data import data_of

_PROMPT = "ENTER TIME MATRIX"


class MatrixQuestion:
    """The first line may be all of the matrix, or name it."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._header: list[str] = []
        self._labels: list[str] = []
        self._rows: list[list[Fraction]] = []

    def ask(self) -> None:
        session, matrix = self._session, None
        while matrix is None:
            try:
                matrix = session.ask(self._question(), self._take)
            except GoBack:
                if self._rows:
                    del self._rows[-1], self._labels[-1]
                elif self._header:
                    self._header = []
                else:
                    raise
        if matrix != data_of(session).matrix and (warning := triangle_note(matrix)):
            session.notify(warning)
        data_of(session).set_matrix(matrix)

    def _question(self) -> Question:
        if self._rows:
            row, size = len(self._rows) + 1, len(self._rows[0])
            wants = f"Row {row} of {size}: the seconds from category {row} to each follower."
            return Question("", wants, "matrix", again=f"{_PROMPT}, ROW {row} OF {size}")
        current = data_of(self._session).matrix
        wants = (
            "Seconds between landings, one row per leading category, e.g. 96 181 228. "
            f"Or a file, or a preset: {', '.join(PRESETS)}."
        )
        name, rows = preset_name(current), "; ".join(map(spaced, current.rows))
        shown = f"{name}: {rows}" if name else rows
        return Question(_PROMPT, wants, "matrix", shown=shown, choices=lambda *_: (PRESETS, True))

    def _take(self, line: str) -> Matrix | None:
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
        # Elsewhere a word in front is more likely a slip of the finger than a label.
        may_have_label = self._header or row.delimiter == "\t" or row.label.endswith(":")
        if row.is_text or (row.label and not may_have_label):
            numbers.number(row.label)
        if self._rows:
            self._check_length(row)
        elif row.delimiter == " " and not caller.policy.commas_prevent_packing:
            # Under that policy every long run of a first row is packed, even 12000.
            row = row._replace(cells=numbers.unpack(row.cells, SHORTEST_PACKED))
        values = row_numbers(row, len(self._rows[0]) if self._rows else None)
        for value in values:
            whole(math.floor(value), "A separation")
        if not self._rows and len(values) > len(row.cells):
            session.hint(
                f"Read as {len(values)} packed numbers: {spaced(values)}. If that is wrong, type "
                "BACK, and part the numbers by commas."
            )
        rows, labels = [*self._rows, values], [*self._labels, row.label]
        if len(values) == 1:
            session.warn(
                "One number makes a matrix of one category. For the report's example, "
                "type BACK, then report-b."
            )
        if len(rows) == len(values):
            return to_matrix(assemble(self._header, labels, rows, caller.policy), session.notify)
        self._rows, self._labels = rows, labels
        return None

    def _check_length(self, row: MatrixRow) -> None:
        """The first row sets the size, but may itself be the one that is wrong."""
        size, done = len(self._rows[0]), len(self._rows)
        if size not in (len(row.cells), len(numbers.unpack(row.cells))):
            found = len(row_numbers(row, None))
            raise InputError(
                f"The rows disagree: row 1 has {size} numbers, and row {done + 1} has {found}. "
                f"Type row {done + 1} again with {size}, or type BACK"
                f"{f' {done} times' if done > 1 else ''} to mend row 1."
            )
