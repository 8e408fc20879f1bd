"""The questions about the data, which the four programs share."""

import math
from fractions import Fraction

from ...api.arguments import mps_of
from ...api.sources import load_matrix
from ...formats import numbers
from ...formats.matrix import names_a_file, preset_name, to_matrix, triangle_notice
from ...formats.square import (
    SHORTEST_PACKED,
    MatrixRow,
    assemble,
    is_whole_square,
    row_numbers,
    split_cells,
    split_row,
)
from ...formats.typed import TypedReader
from ...model.errors import InputError, counted, quote
from ...model.limits import whole
from ...model.matrix import Matrix
from ...model.problem import Objective
from ...model.separation import PRESETS
from ...views.blocks import spaced
from ..dialogue.device import Question
from ..dialogue.session import GoBack, Session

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
        caller = session.journal.caller(session.notify)
        if not self._rows:
            if not line:
                return session.data.matrix
            if names_a_file(line, caller.policy) or is_whole_square(line):
                return load_matrix(line, caller, packing_notice=False)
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
            session.remark(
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


def ask_matrix(session: Session) -> None:
    matrix = _MatrixLines(session).ask()
    if matrix != session.data.matrix and (warning := triangle_notice(matrix)):
        session.notify(warning)
    session.data.set_matrix(matrix)


def typed_reader(session: Session) -> TypedReader:
    return TypedReader(session.data.matrix, policy=session.journal.assumed.reading)


def ask_passengers(session: Session) -> None:
    data = session.data
    default = spaced(data.suggested_passengers())
    wants = (
        f"Passengers on one aircraft of each category: {counted(data.matrix.size, 'number')}, "
        f"e.g. {default}."
    )
    question = Question("ENTER NOS. OF PASSENGERS", wants, "passengers", default)
    passengers = session.ask(question, typed_reader(session).passengers)
    # The example's passengers, if merely accepted, go when its matrix goes.
    if not (session.took_default and data.has_example_matrix):
        data.passengers = passengers


def ask_objective(session: Session) -> None:
    question = Question(
        "OBJECTIVE=? 1 FOR PURE TSP, 2 FOR WEIGHTED TSP",
        "What to minimise: 1 the time of the last landing, 2 the total passenger delay.",
        "objective",
        str(session.data.objective.value),
    )
    session.data.objective = session.ask(question, Objective.named)


def ask_queue(session: Session) -> None:
    data = session.data
    question = Question(
        "ENTER INITIAL SEQUENCE OF CATEGORIES",
        "The queue: each aircraft's category, in order of arrival, e.g. 1 1 3 2.",
        "sequence",
        spaced(data.suggested_queue()),
        completions=lambda _: data.matrix.names,
    )
    data.set_queue(session.ask(question, typed_reader(session).sequence))


def ask_mps(session: Session) -> None:
    question = Question(
        "ENTER MAXIMUM POSITION SHIFTING (MPS) FORMAT(I2)",
        "How many places an aircraft may move from its place in the queue, e.g. 3.",
        "mps",
        str(session.data.mps).lower(),
    )
    mps = session.ask(question, mps_of)
    # The example's MPS, if merely accepted, goes when the example goes.
    if not (session.took_default and session.data.has_example_queue):
        session.data.set_mps(mps)


def ask_planes(session: Session, most: int) -> tuple[int, ...]:
    data = session.data
    default = spaced(data.suggested_planes())
    question = Question(
        f"ENTER NOS. OF PLANES FOR {data.matrix.size} CATEGORIES, MAX={most} EACH",
        f"How many aircraft of each category wait, e.g. {default}. More than {most} is fine.",
        "planes",
        default,
    )
    planes = session.ask(question, typed_reader(session).planes)
    data.set_planes(planes)
    return planes


def ask_grouping(session: Session) -> bool:
    def parse(line: str) -> bool:
        if line.strip() not in ("", "0", "1"):
            raise InputError("That is neither answer. Type 1 for grouping, or RETURN for none.")
        return line.strip() == "1"

    wants = "1 lands each category as one group. RETURN finds the best order, grouped or not."
    return session.ask(Question("TYPE 1 FOR A PRIORI GROUPING, ELSE RETURN", wants, "group"), parse)
