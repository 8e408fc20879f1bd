"""The question for the time matrix, whose answer may take several lines."""

import math
from fractions import Fraction

from ...commands.framework.values import load_matrix
from ...formats import numbers
from ...formats.matrix import names_a_file, preset_name, to_matrix, triangle_notice
from ...formats.matrix_rows import (
    SHORTEST_PACKED,
    is_whole_square,
    row_numbers,
    split_cells,
    split_row,
)
from ...formats.square import assemble
from ...model.errors import quote
from ...model.limits import whole
from ...model.matrix import Matrix
from ...model.separation import PRESETS
from ...views.blocks import spaced
from ..devices.device import Question
from ..session import GoBack, Session

_MATRIX_PROMPT = "ENTER TIME MATRIX"


class _MatrixLines:
    """A matrix that arrives line by line. Its first line may be all of it, or name it."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._header: list[str] = []
        self._labels: list[str] = []
        self._rows: list[list[Fraction]] = []

    def ask(self) -> Matrix:
        matrix = None
        while matrix is None:
            try:
                matrix = self._session.ask(self._question(), self._take)
            except GoBack:
                if not (self._rows or self._header):
                    raise
                self._drop_last_line()
        return matrix

    def _drop_last_line(self) -> None:
        if self._rows:
            del self._rows[-1], self._labels[-1]
        else:
            self._header = []

    def _question(self) -> Question:
        if self._rows:
            row, size = len(self._rows) + 1, len(self._rows[0])
            wants = f"Row {row} of {size}: the seconds from category {row} to each follower."
            return Question("", wants, "matrix", again=f"{_MATRIX_PROMPT}, ROW {row} OF {size}")
        current = self._session.data.matrix
        wants = (
            "Seconds between landings, one row per leading category, e.g. 96 181 228. "
            f"Or a file, or a preset: {', '.join(PRESETS)}."
        )
        name = preset_name(current)
        rows = "; ".join(map(spaced, current.rows))
        return Question(
            _MATRIX_PROMPT,
            wants,
            "matrix",
            shown=f"{name}: {rows}" if name else rows,
            completions=lambda _: PRESETS,
            files=True,
        )

    def _take(self, line: str) -> Matrix | None:
        session = self._session
        if not self._rows:
            if not line:
                return session.data.matrix
            if names_a_file(line) or is_whole_square(line):
                return load_matrix(line, session.journal, session.notify, packing_notice=False)
        if not numbers.without_brackets(line).strip(" \t,;"):
            return None
        row = split_row(line)
        if row.is_text and not self._rows:
            self._header = split_cells(line)[0]
            session.notify(
                f"{quote(line.strip())} has no number, so it is taken as the categories' names. "
                "Now give the rows."
            )
            return None
        # Elsewhere a word in front is more likely a slip of the finger than a label.
        may_have_label = self._header or row.delimiter == "\t" or row.label.endswith(":")
        if row.is_text or (row.label and not may_have_label):
            numbers.number(row.label)
        if session.journal.as_released and not self._rows and row.delimiter == " ":
            # The first release unpacked every long run of a first row, even 12000.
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
        if len(rows) == len(values):
            return to_matrix(assemble(self._header, labels, rows), session.notify)
        self._rows, self._labels = rows, labels
        return None


def ask_matrix(session: Session) -> None:
    matrix = _MatrixLines(session).ask()
    if matrix != session.data.matrix and (warning := triangle_notice(matrix)):
        session.notify(warning)
    session.data.set_matrix(matrix)
