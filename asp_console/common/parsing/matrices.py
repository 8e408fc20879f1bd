"""Parses a time matrix and the names of its categories, and writes a matrix as text.

The text may be typed on one line ("96,181; 72,80"), packed as in 1978 (see `numbers`), printed by
NumPy, or saved by a spreadsheet. `parse_matrix` works in four steps:

1. Split the text into lines, and each line into cells.
2. Separate the rows of numbers from the header (the columns' names), the labels (the rows' names)
   and any titles or notes.
3. Parse the numbers into a `Square`, whose columns are in the order of its rows.
4. Round the numbers up to whole seconds.
"""

import csv
import math
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..errors import InputError, TooLargeError, counted, quote
from ..files.contents import Contents
from ..files.text import Notify, comparison_key, split_lines, unguarded
from ..limits import MAX_CATEGORIES, check_size
from ..matrix import Matrix
from ..separation import PRESETS
from .numbers import (
    fit,
    is_number,
    is_numeric_cell,
    number,
    read_columns,
    unpack,
    with_point,
    without_brackets,
)
from .policy import TODAY, ReadingPolicy

# In a first row, whose length is not yet known, a run of this many digits counts as packed.
SHORTEST_PACKED = 5

_MAX_TEXT = 200_000
_MAX_WORDS_IN_NAME = 2

# These patterns are not compiled here, because a run that uses a preset needs none of them.
# One row of a nested list: [96, 181].
_BRACKETED = r"\[([^\[\]]*)\]"
# The Python code around a pasted array: "t = np.array(" and "dtype=int".
_CONSTRUCTOR = r"^\s*(\w+\s*=\s*)?((np|numpy)\.)?((array|matrix)\()?(?=\[)|dtype=[\w.]+"
# Text whose brackets belong to a name, as in Frankfurt (Main), and not to a printed array.
_PART_OF_NAME = r"""("(?=[^"]*[^\W\d])[^"]*"|(?<=\w) ?\([^\W\d][^(),;]*\))"""
# A name that fills a quoted cell. A spreadsheet allows a line break in such a cell.
_QUOTED_NAME = r'(?<![^,;\t\n])"(?![^"]*\n[\d ,;]+[\n"])[^"]{1,200}"(?![^,;\t\n])'
# The text up to the next semicolon that is not in quotation marks.
_UP_TO_SEMICOLON = r"""(?:"[^"]*"|[^;])+"""
_FILE_NAME = r"(?i)[^\t\n]*\.(csv|tsv|txt|dat|xls[xm]?|ods|gz|zip)(#.+)?"
_NOTES_HEADING = r"(?i)(notes?|comments?|remarks?|sources?|description)\W*"


class MatrixRow(NamedTuple):
    """One line of a matrix, split into its label and its cells.

    Attributes:
        label: The text before the first number, or "".
        cells: The cells from the first number on.
        delimiter: The character that separated the cells.
        line: The line as it was written, in which blank fields can be seen. A sheet has none.
    """

    label: str
    cells: list[str]
    delimiter: str
    line: str = ""

    @property
    def is_text(self) -> bool:
        """Whether the line has no numbers."""
        return not self.cells


class Square(NamedTuple):
    """A square table of exact numbers, and its categories' names if it has any."""

    rows: list[list[Fraction]]
    names: tuple[str, ...]


def parse_matrix(
    contents: Contents,
    notify: Notify,
    policy: ReadingPolicy = TODAY,
    *,
    packing_note: bool = True,
) -> Matrix:
    """Parse a time matrix from text or from a sheet's cells.

    Args:
        contents: The text or the cells.
        notify: Receives the notes on how the input was understood.
        policy: The reading rules, which differ from today's only in the replay of a recording.
        packing_note: Whether packed rows get a note.
    """
    return to_matrix(parse_square(contents, notify, policy, packing_note=packing_note), notify)


def parse_square(
    contents: Contents,
    notify: Notify,
    policy: ReadingPolicy = TODAY,
    *,
    packing_note: bool = True,
) -> Square:
    """Parse a square table as `parse_matrix` does, but keep its numbers exact."""
    header, rows = _header_and_rows(contents, policy)
    rows = _without_numbering(rows, has_header=bool(header))
    header, rows = _without_trailing_text(header, rows, notify)
    values = _numbers(rows)
    packed = [index for index, row in enumerate(rows) if len(row.cells) < len(rows)]
    if packed and packing_note:
        typed = " ".join(rows[packed[0]].cells)
        understood = " ".join(map(str, values[packed[0]]))
        notify(
            f"The matrix is packed in columns of three: {quote(typed)} was read as {understood}."
        )
    return assemble(header, [row.label for row in rows], values, policy)


# Step 1: lines and cells.


def _lines(contents: Contents, policy: ReadingPolicy) -> Iterator[tuple[list[str], str, str]]:
    """Yield the cells, the delimiter and the text of each line that is not a comment."""
    size = len(contents) if isinstance(contents, str) else sum(map(len, contents))
    if size > _MAX_TEXT:
        raise TooLargeError(f"This is too long for a matrix of at most {MAX_CATEGORIES} rows.")
    if isinstance(contents, str):
        if policy.keeps_spelling_of_names:
            contents = re.sub(_QUOTED_NAME, lambda name: name[0].replace("\n", " "), contents)
        for line in _row_texts(contents):
            if not line.lstrip().startswith(("#", "sep=")):
                yield *split_cells(line, policy), line
    else:
        for row in contents:
            if not "".join(row).lstrip().startswith("#"):
                yield _trimmed([cell.strip() for cell in row]), "\t", ""


def is_whole_square(line: str) -> bool:
    """Return whether one line holds several rows, and so a whole matrix."""
    return len(_row_texts(line)) > 1


def _row_texts(text: str) -> list[str]:
    """Split a text into rows: at the brackets of a nested list, at semicolons or at line ends."""
    array = re.sub(_CONSTRUCTOR, "", text)
    bracketed = re.findall(_BRACKETED, array)
    if len(bracketed) > 1 and not re.search(r"\w", re.sub(_BRACKETED, "", array)):
        return [" ".join(row.split()) for row in bracketed]
    lines = split_lines(text)
    filled = [line for line in lines if line.strip()]
    if len(filled) == 1:
        pieces = re.findall(_UP_TO_SEMICOLON, filled[0])
        pieces = [piece for piece in pieces if without_brackets(piece).strip()]
        if _are_rows(pieces):
            return pieces
    return lines


def _are_rows(pieces: list[str]) -> bool:
    """Return whether the pieces between a line's semicolons are rows, and not single cells.

    Cells may have decimal commas. So "1,5; 2,5; 3,5" is one row, while "1,5; 2,5" is two rows.
    """
    rows = [split_row(piece) for piece in pieces]
    widths = [len(unpack(row.cells, SHORTEST_PACKED)) for row in rows if not row.is_text]
    if widths and min(widths) > 1 and (max(widths) > 2 or len(widths) == 2):
        return True
    # A single cell never has a space after a number.
    return any(" " in piece.strip() and piece.strip()[0].isdigit() for piece in pieces)


def split_cells(line: str, policy: ReadingPolicy = TODAY) -> tuple[list[str], str]:
    """Split a line into cells. Return the cells and the delimiter that the line uses."""
    line = re.sub(_CONSTRUCTOR, "", line)
    # The split puts the parts of names at the odd indices, where their brackets are kept.
    parts = re.split(_PART_OF_NAME, line) if policy.keeps_spelling_of_names else [line]
    parts[::2] = map(without_brackets, parts[::2])
    line = "".join(parts).strip().strip(";| ")

    outside_quotes = re.sub('"[^"]*"', "", line)
    delimiter = next((mark for mark in "\t;|," if mark in outside_quotes), " ")
    if delimiter == " ":
        line = " ".join(line.split())
    try:
        fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        raise InputError("A line is too long for a matrix. Give one row per line.") from None

    cells = [cell for field in fields for cell in _cells_of_field(field, policy)]
    if delimiter == " ":
        cells = _with_departures_joined(cells)
    return _trimmed(cells), delimiter


def _cells_of_field(field: str, policy: ReadingPolicy) -> list[str]:
    """Return what stands between two delimiters: one or more numbers, or a single text."""
    field = field.strip().strip(",")
    unquoted = field.strip(",'")
    words = unquoted.split()
    if words and all(map(is_number, words)):
        return words
    is_in_apostrophes = field.startswith("'") and field.endswith("'")
    if policy.keeps_spelling_of_names and not is_in_apostrophes:
        return [unguarded(field)]
    return [unquoted]


def _with_departures_joined(words: list[str]) -> list[str]:
    """Join "dep" to the word before it, since "M dep" is one name despite its space."""
    cells = words[:1]
    for word in words[1:]:
        if word.lower() == "dep" and not is_number(cells[-1]):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _trimmed(cells: Sequence[str]) -> list[str]:
    """Return the cells without the empty ones at either end."""
    filled = [index for index, cell in enumerate(cells) if cell]
    return list(cells[filled[0] : filled[-1] + 1]) if filled else []


# Step 2: the header, the labels and the rows of numbers.


def split_row(line: str) -> MatrixRow:
    """Split a line into its label and its cells."""
    return _labelled_row(*split_cells(line), line)


def _labelled_row(cells: list[str], delimiter: str, line: str) -> MatrixRow:
    """Return a row whose label is the text before the first number."""
    numeric = (index for index, cell in enumerate(cells) if is_numeric_cell(cell))
    first_number = next(numeric, len(cells))
    return MatrixRow(" ".join(cells[:first_number]), cells[first_number:], delimiter, line)


def _header_and_rows(
    contents: Contents, policy: ReadingPolicy
) -> tuple[list[str], list[MatrixRow]]:
    """Return the header and the rows of numbers.

    The header is the last line of text above the numbers, or else a line of names below them.
    """
    header: list[str] = []
    rows: list[MatrixRow] = []
    for cells, delimiter, line in _lines(contents, policy):
        row = _labelled_row(cells, delimiter, line)
        # A title such as "Table 3" has a number too, but never a whole row of numbers.
        is_title = row.label and len(row.cells) == 1 and not header and not rows
        if not row.is_text and not is_title:
            rows.append(row)
        elif not rows:
            header = cells or header
        elif not header and delimiter == rows[0].delimiter != " " and len(cells) == len(rows):
            header = cells
    if not rows:
        raise InputError("There are no numbers here. Give plain numbers, one row per line.")
    # One of the rows may turn out to be a header that numbers the columns.
    check_size(len(rows) - 1, MAX_CATEGORIES, "rows")
    return header, rows


def _counts_up(cells: Sequence[str]) -> bool:
    """Return whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(list(cells) == [str(first + n) for n in range(len(cells))] for first in (0, 1))


def _without_numbering(rows: list[MatrixRow], has_header: bool) -> list[MatrixRow]:
    """Drop a first row and a first column that only number the categories."""
    top, rest = rows[0], rows[1:]
    top_counts_up = len(rest) > 1 and _counts_up(top.cells)
    if top_counts_up and len(top.cells) == len(rest):
        if all(row.label or len(row.cells) == len(rest) + 1 for row in rest):
            rows = rest
            has_header = True
    elif top_counts_up and top.cells == [row.cells[0] for row in rows]:
        # If all the other numbers are much larger, the first row and column look like headings.
        inner_cells = [cell for row in rest for cell in row.cells[1:]]
        if all(is_number(cell) and number(cell) > 2 * len(rows) for cell in inner_cells):
            raise InputError(
                "The first row and column count up, so they may be headings or separations. "
                "Leave the corner empty if they are headings; if not, write 1 as 1.0."
            )
    has_extra_column = all(len(row.cells) == len(rows) + 1 and not row.label for row in rows)
    if has_header and has_extra_column and _counts_up([row.cells[0] for row in rows]):
        return [row._replace(cells=row.cells[1:]) for row in rows]
    return rows


def _without_trailing_text(
    header: list[str], rows: list[MatrixRow], notify: Notify
) -> tuple[list[str], list[MatrixRow]]:
    """Remove any text after the rows' numbers, and return the header and rows that remain.

    The text becomes the rows' labels if it looks like names. Otherwise it is ignored as notes.
    """
    size = len(rows)
    has_notes_heading = len(header) > size and bool(re.fullmatch(_NOTES_HEADING, header[-1]))
    tails = [_trimmed(row.cells[size:]) for row in rows]
    if not has_notes_heading:
        has_extra_numbers = any(is_numeric_cell(tail[0]) for tail in tails if tail)
        if has_extra_numbers or not any(tails):
            return header, rows
    if any(len(row.cells) < size for row in rows):
        return header, rows

    texts = [" ".join(tail) for tail in tails]
    labels = [row.label for row in rows]
    has_leading_labels = any(labels)
    if not has_leading_labels and not has_notes_heading and _are_names(texts, header):
        labels = texts
        notify(f"The text after each row of the matrix is taken as its name: {', '.join(texts)}.")
    elif any(texts):
        notify(f"The notes beside the matrix, such as {quote(max(texts))}, are not used.")

    label_keys = {label.casefold() for label in labels}
    matching_headings = [cell for cell in header if cell.casefold() in label_keys]
    if len(matching_headings) == size:
        header = matching_headings
    elif len(header) > size:
        header = header[:-1] if has_leading_labels else header[:size]
    shortened = [
        MatrixRow(label, row.cells[:size], row.delimiter)
        for row, label in zip(rows, labels, strict=True)
    ]
    return header, shortened


def _are_names(texts: list[str], header: list[str]) -> bool:
    """Return whether the texts can name the rows: all different, and in the header or short."""
    keys = {text.casefold() for text in texts}
    if len(keys) < len(texts) or not all(texts):
        return False
    if len(header) >= len(texts):
        return keys <= {cell.casefold() for cell in header}
    return all(len(text.split()) <= _MAX_WORDS_IN_NAME for text in texts)


# Step 3: numbers and names.


def _numbers(rows: list[MatrixRow]) -> list[list[Fraction]]:
    """Parse the numbers of all rows, and check that they form a square."""
    size = len(rows)
    all_have_labels = all(row.label for row in rows)
    values = []
    for position, row in enumerate(rows, 1):
        # A row is unpacked only if it is too short and its numbers are separated by spaces.
        is_short = row.delimiter == " " and len(row.cells) < size
        is_packed = unpack(row.cells) != row.cells or read_columns(row.line, size)
        may_fit = len(row.cells) == size > 1 or (is_short and is_packed)
        try:
            if row.label and not all_have_labels:
                number(row.label)  # A lone label is reported as a mistyped number.
            numbers = row_numbers(row, size if may_fit else None)
        except InputError as error:
            raise InputError(f"Row {position} of the matrix: {error}") from None
        if len(numbers) != size:
            after_label = f" after {quote(row.label.strip())}" if row.label else ""
            raise InputError(
                f"The matrix has {counted(size, 'row')}, but row {position} has "
                f"{counted(len(numbers), 'number')}{after_label}. Give one row and one column per "
                "category, and use words, not numbers, for headings."
            )
        values.append(numbers)
    return values


def row_numbers(row: MatrixRow, count: int | None) -> list[Fraction]:
    """Parse the `count` numbers of a row, unpacking them if needed.

    `count` is None for a first row, whose length decides the size of the matrix.
    """
    if "" in row.cells:
        raise InputError("A cell is empty. Fill in every separation.")
    words: Sequence[str] = [with_point(cell, row.delimiter) for cell in row.cells]
    if count is None:
        if row.delimiter == " ":
            words = _unpack_first_row(words)
        check_size(len(words), MAX_CATEGORIES, "categories")
    else:
        words = fit(words, count, "one per category, as the matrix is square", line=row.line)
    return list(map(number, words))


def _unpack_first_row(words: Sequence[str]) -> Sequence[str]:
    """Unpack the long runs of digits in a first row, unless they are evidently large numbers.

    Fortran pads its columns with spaces, not zeros. So in a row of several words, a piece such as
    the 000 of 12000 shows that nothing is packed.
    """
    pieces = unpack([word for word in words if len(word) >= SHORTEST_PACKED], SHORTEST_PACKED)
    if len(words) > 1 and any(re.fullmatch(r"0\d\d", piece) for piece in pieces):
        return words
    return unpack(words, SHORTEST_PACKED)


def assemble(
    header: Sequence[str],
    labels: Sequence[str],
    rows: list[list[Fraction]],
    policy: ReadingPolicy = TODAY,
) -> Square:
    """Name the categories from the labels or the header, and order the columns like the rows."""
    size = len(rows)
    row_names = [_name(label, policy) for label in labels] if all(labels) else []
    column_names = [_name(cell, policy) for cell in header[-size:]] if len(header) >= size else []
    row_keys = [comparison_key(name) for name in row_names]
    column_keys = [comparison_key(name) for name in column_names]
    if set(row_keys) & set(column_keys) and row_keys != column_keys:
        if sorted(row_keys) != sorted(column_keys) or len(set(row_keys)) < size:
            raise InputError(
                f"The rows are named {', '.join(row_names)} but the columns "
                f"{', '.join(column_names)}. Use the same names for both."
            )
        rows = [[row[column_keys.index(key)] for key in row_keys] for row in rows]

    names = row_names
    # A header has at most one cell more than a row, in the corner. A longer line is a title.
    if not names and len(header) <= size + 1:
        names = column_names
    if size == 1 or not all(name and not is_numeric_cell(name.split()[0]) for name in names):
        return Square(rows, ())
    if len({name.casefold() for name in names}) < len(names):
        raise InputError(f"Two of the categories {', '.join(names)} share a name. Rename one.")
    return Square(rows, tuple(names))


def _name(cell: str, policy: ReadingPolicy) -> str:
    """Return the name in a heading or label, without control characters or extra spaces."""
    if not policy.keeps_spelling_of_names:
        cell = re.sub(r"""[,;|"'#=]|[^\w -~]""", " ", cell)
    shown = "".join(character if character.isprintable() else " " for character in cell)
    return " ".join(shown.split()).strip(":= ")


# Step 4: whole seconds.


def to_matrix(square: Square, notify: Notify) -> Matrix:
    """Convert a square of seconds to a matrix. Fractions are rounded up, with a note."""
    cells = [cell for row in square.rows for cell in row]
    if min(cells) < 0:
        raise InputError("A separation is negative. Give seconds, 0 or more.")
    rows = Matrix.of([math.ceil(cell) for cell in row] for row in square.rows).rows
    fractions = [cell for cell in cells if cell.denominator != 1]
    if fractions:
        notify(
            f"Rounded {counted(len(fractions), 'fractional separation')} up to whole seconds "
            f"({float(fractions[0]):.15g} to {math.ceil(fractions[0])})."
        )
    return Matrix(rows, square.names)


# Other text about a matrix.


def names_a_file(text: str, policy: ReadingPolicy = TODAY) -> bool:
    """Return whether typed text is a file's name, and not the data itself.

    Only the text is examined, never the disk, so that a replay decides as the recorded run did.
    """
    if policy.knows_files_by_their_endings and re.fullmatch(_FILE_NAME, text.strip(" '\"")):
        return True
    if re.search(r"[;\t\n\[]", text):
        return False
    has_path_marks = re.search(r"[/\\]|\.[A-Za-z]{2}", text) is not None
    is_one_word = split_row(text).is_text and len(re.split(r"[\s,]+", text.strip())) == 1
    return has_path_marks or is_one_word


def preset_name(matrix: Matrix) -> str | None:
    """Return the name of the preset that has this matrix, or None."""
    return next((name for name, preset in PRESETS.items() if preset.matrix == matrix), None)


def matrix_text(matrix: Matrix) -> str:
    """Return one line that reads back as this matrix: a preset's name, or else the rows."""
    if matrix.size == 1:
        # The decimal point keeps a long number from being read as packed.
        return f"{matrix.rows[0][0]}.0"
    lines = [tuple(map(_quoted, matrix.names)), *matrix.rows] if matrix.names else matrix.rows
    return preset_name(matrix) or "; ".join(",".join(map(str, line)) for line in lines)


def _quoted(name: str) -> str:
    """Put a name in quotation marks if it has a character that the parser would act on."""
    has_marks = re.search(r'[,;|"#=(){}\[\]]', name)
    return '"' + name.replace('"', '""') + '"' if has_marks else name


@lru_cache(maxsize=1)
def triangle_note(matrix: Matrix) -> str | None:
    """Return the note for a matrix that breaks the triangle inequality, or None."""
    violations = matrix.triangle_violations()
    if not violations:
        return None
    i, j, k = violations[0]
    return (
        f"This matrix breaks the triangle inequality: t({i},{j}) + t({j},{k}) < t({i},{k}). "
        "The report's model separates only neighbours, so other pairs may be too close."
    )
