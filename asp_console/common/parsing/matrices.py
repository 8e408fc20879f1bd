"""A matrix and its categories' names, from and to text: typed, packed, NumPy's, or saved."""

import csv
import math
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..errors import InputError, TooLargeError, counted, quote
from ..files.contents import Contents
from ..files.text import Notify, folded, split_lines, unguarded
from ..limits import MAX_CATEGORIES, check_size
from ..matrix import Matrix
from ..separation import PRESETS
from .numbers import fit, is_number, is_numeric_cell, number, unpack, with_point, without_brackets
from .policy import TODAY, ReadingPolicy

# The shortest run of digits that a first row may have packed.
SHORTEST_PACKED = 5
# These patterns are compiled on first use, since a start with a preset needs none.
_BRACKETED = r"\[([^\[\]]*)\]"
_CONSTRUCTOR = r"^\s*(\w+\s*=\s*)?((np|numpy)\.)?((array|matrix)\()?(?=\[)|dtype=[\w.]+"
# Brackets that belong to a name, as in Frankfurt (Main), and not to a printed array.
_PART_OF_NAME = r"""("(?=[^"]*[^\W\d])[^"]*"|(?<=\w) ?\([^\W\d][^(),;]*\))"""
# A spreadsheet's cell may hold a line break.
_QUOTED_NAME = r'(?<![^,;\t\n])"(?![^"]*\n[\d ,;]+[\n"])[^"]{1,200}"(?![^,;\t\n])'
_UP_TO_SEMICOLON = r"""(?:"[^"]*"|[^;])+"""
_FILE_NAME = r"(?i)[^\t\n]*\.(csv|tsv|txt|dat|xls[xm]?|ods|gz|zip)(#.+)?"

_MAX_TEXT = 200_000
_MAX_WORDS_IN_NAME = 2
_NOTES_HEADING = r"(?i)(notes?|comments?|remarks?|sources?|description)\W*"


class MatrixRow(NamedTuple):
    """One line, cut up: any text in front, then the cells."""

    label: str
    cells: list[str]
    delimiter: str

    @property
    def is_text(self) -> bool:
        return not self.cells


def split_cells(line: str, policy: ReadingPolicy = TODAY) -> tuple[list[str], str]:
    line = re.sub(_CONSTRUCTOR, "", line)
    parts = re.split(_PART_OF_NAME, line) if policy.keeps_spelling_of_names else [line]
    parts[::2] = map(without_brackets, parts[::2])
    line = "".join(parts).strip().strip(";| ")
    unquoted = re.sub('"[^"]*"', "", line)
    delimiter = next((mark for mark in "\t;|," if mark in unquoted), " ")
    if delimiter == " ":
        line = " ".join(line.split())
    try:
        fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        raise InputError("A line is too long for a matrix. Give one row per line.") from None
    cells: list[str] = []
    for field in (field.strip().strip(",") for field in fields):
        bare = field.strip(",'")
        if bare.split() and all(map(is_number, bare.split())):
            cells += bare.split()
        elif policy.keeps_spelling_of_names and not field[:1] == field[-1:] == "'":
            cells.append(unguarded(field))
        else:
            cells.append(bare)
    if delimiter == " ":
        cells = _with_departures_joined(cells)
    return _trimmed(cells), delimiter


def _with_departures_joined(words: list[str]) -> list[str]:
    """The heading "M dep" is one name, though it holds a blank."""
    cells = words[:1]
    for word in words[1:]:
        if word.lower() == "dep" and not is_number(cells[-1]):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _trimmed(cells: Sequence[str]) -> list[str]:
    filled = [place for place, cell in enumerate(cells) if cell]
    return list(cells[filled[0] : filled[-1] + 1]) if filled else []


def split_row(line: str) -> MatrixRow:
    return _labelled_row(*split_cells(line))


def _labelled_row(cells: list[str], delimiter: str) -> MatrixRow:
    first = next((place for place, cell in enumerate(cells) if is_numeric_cell(cell)), len(cells))
    return MatrixRow(" ".join(cells[:first]), cells[first:], delimiter)


def row_numbers(row: MatrixRow, count: int | None) -> list[Fraction]:
    """Without a count this is a first row, which may be packed."""
    if "" in row.cells:
        raise InputError("A cell is empty. Fill in every separation.")
    words: Sequence[str] = [with_point(cell, row.delimiter) for cell in row.cells]
    if count is None:
        words = _first_row(words) if row.delimiter == " " else words
        check_size(len(words), MAX_CATEGORIES, "categories")
    else:
        words = fit(words, count, "one per category, as the matrix is square")
    return list(map(number, words))


def _first_row(words: Sequence[str]) -> Sequence[str]:
    """Runs of five digits or more are packed, unless one shows that these are long numbers.

    I3 columns are padded with blanks, so among several runs a piece like 000 is no column.
    """
    pieces = unpack([word for word in words if len(word) >= SHORTEST_PACKED], SHORTEST_PACKED)
    if len(words) > 1 and any(re.fullmatch(r"0\d\d", piece) for piece in pieces):
        return words
    return unpack(words, SHORTEST_PACKED)


def is_whole_square(line: str) -> bool:
    """Whether one line holds several rows."""
    return len(_row_texts(line)) > 1


def _row_texts(text: str) -> list[str]:
    bare = re.sub(_CONSTRUCTOR, "", text)
    groups = re.findall(_BRACKETED, bare)
    if len(groups) > 1 and not re.search(r"\w", re.sub(_BRACKETED, "", bare)):
        return [" ".join(group.split()) for group in groups]
    lines = split_lines(text)
    filled = [line for line in lines if line.strip()]
    if len(filled) == 1:
        pieces = [x for x in re.findall(_UP_TO_SEMICOLON, filled[0]) if without_brackets(x).strip()]
        rows = list(map(split_row, pieces))
        # Otherwise the semicolons part the cells of one row, perhaps with decimal commas.
        widths = [len(unpack(row.cells, SHORTEST_PACKED)) for row in rows if not row.is_text]
        if widths and min(widths) > 1 and (max(widths) > 2 or len(widths) == 2):
            return pieces
        if any(" " in piece.strip() and piece.strip()[0].isdigit() for piece in pieces):
            return pieces
    return lines


class Square(NamedTuple):
    rows: list[list[Fraction]]
    names: tuple[str, ...]


def parse_square(
    contents: Contents,
    notify: Notify,
    policy: ReadingPolicy = TODAY,
    *,
    packing_note: bool = True,
) -> Square:
    header: list[str] = []
    rows: list[MatrixRow] = []
    for cells, delimiter in _lines(contents, policy):
        row = _labelled_row(cells, delimiter)
        # A title such as "Table 3" has a number too, but never a whole row of them.
        if not (row.is_text or (row.label and not row.cells[1:] and not header and not rows)):
            rows.append(row)
        elif not rows:
            header = cells or header
        elif not header and delimiter == rows[0].delimiter != " " and len(cells) == len(rows):
            header = cells  # The columns' names stand below them.
    if not rows:
        raise InputError("There are no numbers here. Give plain numbers, one row per line.")
    check_size(len(rows) - 1, MAX_CATEGORIES, "rows")
    header, rows = _without_last_column(header, _without_numbering(rows, bool(header)), notify)
    values = _numbers(rows)
    packed = next((n for n, row in enumerate(rows) if len(row.cells) < len(rows)), None)
    if packed is not None and packing_note:
        given, read = " ".join(rows[packed].cells), " ".join(map(str, values[packed]))
        notify(f"The matrix is packed in columns of three: {quote(given)} was read as {read}.")
    return assemble(header, [row.label for row in rows], values, policy)


def _lines(contents: Contents, policy: ReadingPolicy) -> Iterator[tuple[list[str], str]]:
    """The cells of each line that is no comment, and their delimiter."""
    size = len(contents) if isinstance(contents, str) else sum(map(len, contents))
    if size > _MAX_TEXT:
        raise TooLargeError(f"This is too long for a matrix of at most {MAX_CATEGORIES} rows.")
    if isinstance(contents, str):
        if policy.keeps_spelling_of_names:
            contents = re.sub(_QUOTED_NAME, lambda name: name[0].replace("\n", " "), contents)
        for line in _row_texts(contents):
            if not line.lstrip().startswith(("#", "sep=")):
                yield split_cells(line, policy)
    else:
        for row in contents:
            if not "".join(row).lstrip().startswith("#"):
                yield _trimmed([cell.strip() for cell in row]), "\t"


def _without_last_column(
    header: list[str], rows: list[MatrixRow], notify: Notify
) -> tuple[list[str], list[MatrixRow]]:
    """Text after a full row of numbers is a note, or else the row's name."""
    size = len(rows)
    has_notes = len(header) > size and bool(re.fullmatch(_NOTES_HEADING, header[-1]))
    tails = [_trimmed(row.cells[size:]) for row in rows]
    is_surplus = not has_notes and any(is_numeric_cell(tail[0]) for tail in tails if tail)
    if is_surplus or not (has_notes or any(tails)) or any(len(row.cells) < size for row in rows):
        return header, rows
    texts, labels = [" ".join(tail) for tail in tails], [row.label for row in rows]
    if not any(labels) and not has_notes and _are_names(texts, header):
        labels = texts
        notify(f"The text after each row of the matrix is taken as its name: {', '.join(texts)}.")
    elif any(texts):
        notify(f"The notes beside the matrix, such as {quote(max(texts))}, are not used.")
    keys = {label.casefold() for label in labels}
    named = [cell for cell in header if cell.casefold() in keys]
    if len(named) == size:
        header = named
    elif len(header) > size:
        header = header[:-1] if any(row.label for row in rows) else header[:size]
    pairs = zip(rows, labels, strict=True)
    return header, [MatrixRow(label, row.cells[:size], row.delimiter) for row, label in pairs]


def _are_names(texts: list[str], header: list[str]) -> bool:
    keys = {text.casefold() for text in texts}
    if len(keys) < len(texts) or not all(texts):
        return False
    if len(header) >= len(texts):
        return keys <= {cell.casefold() for cell in header}
    return all(len(text.split()) <= _MAX_WORDS_IN_NAME for text in texts)


def _numbers(rows: list[MatrixRow]) -> list[list[Fraction]]:
    size, values = len(rows), []
    for place, row in enumerate(rows, 1):
        # Rows are unpacked only where blanks part the numbers and the row is short.
        is_short = row.delimiter == " " and len(row.cells) < size
        may_fit = len(row.cells) == size > 1 or (is_short and unpack(row.cells) != row.cells)
        try:
            if row.label and not all(each.label for each in rows):
                number(row.label)
            values.append(row_numbers(row, size if may_fit else None))
        except InputError as error:
            raise InputError(f"Row {place} of the matrix: {error}") from None
        if len(values[-1]) != size:
            after = f" after {quote(row.label.strip())}" if row.label else ""
            raise InputError(
                f"The matrix has {counted(size, 'row')}, but row {place} has "
                f"{counted(len(values[-1]), 'number')}{after}. Give one row and one column per "
                "category, and use words, not numbers, for headings."
            )
    return values


def _counts_up(cells: Sequence[str]) -> bool:
    return any(list(cells) == [str(n + first) for n in range(len(cells))] for first in (0, 1))


def _without_numbering(rows: list[MatrixRow], has_header: bool) -> list[MatrixRow]:
    """Drops a header row and a label column that merely number the categories."""
    top, rest = rows[0], rows[1:]
    if len(rest) > 1 and len(top.cells) == len(rest) and _counts_up(top.cells):
        if all(row.label or len(row.cells) == len(rest) + 1 for row in rest):
            rows, has_header = rest, True
    elif len(rest) > 1 and _counts_up(top.cells) and top.cells == [row.cells[0] for row in rows]:
        # Numbers far above the count inside make the rim look like headings.
        inner = [cell for row in rest for cell in row.cells[1:]]
        if all(is_number(cell) and number(cell) > 2 * len(rows) for cell in inner):
            raise InputError(
                "The first row and column count up, so they may be headings or separations. "
                "Leave the corner empty if they are headings; if not, write 1 as 1.0."
            )
    wide = all(len(row.cells) == len(rows) + 1 and not row.label for row in rows)
    if has_header and wide and _counts_up([row.cells[0] for row in rows]):
        return [row._replace(cells=row.cells[1:]) for row in rows]
    return rows


def assemble(
    header: Sequence[str],
    labels: Sequence[str],
    rows: list[list[Fraction]],
    policy: ReadingPolicy = TODAY,
) -> Square:
    """Names the categories, and puts the columns in the order of the rows."""
    size = len(rows)
    leaders = [_name(label, policy) for label in labels] if all(labels) else []
    followers = [_name(cell, policy) for cell in header[-size:]] if len(header) >= size else []
    row_keys, column_keys = (list(map(folded, names)) for names in (leaders, followers))
    if set(row_keys) & set(column_keys) and row_keys != column_keys:
        if sorted(row_keys) != sorted(column_keys) or len(set(row_keys)) < size:
            raise InputError(
                f"The rows are named {', '.join(leaders)} but the columns "
                f"{', '.join(followers)}. Use the same names for both."
            )
        rows = [[row[column_keys.index(key)] for key in row_keys] for row in rows]
    names = leaders or (followers if len(header) <= size + 1 else [])
    if size == 1 or not all(name and not is_numeric_cell(name.split()[0]) for name in names):
        return Square(rows, ())
    if len({name.casefold() for name in names}) < len(names):
        raise InputError(f"Two of the categories {', '.join(names)} share a name. Rename one.")
    return Square(rows, tuple(names))


def _name(cell: str, policy: ReadingPolicy) -> str:
    if not policy.keeps_spelling_of_names:
        cell = re.sub(r"""[,;|"'#=]|[^\w -~]""", " ", cell)
    shown = "".join(each if each.isprintable() else " " for each in cell)
    return " ".join(shown.split()).strip(":= ")


def names_a_file(text: str, policy: ReadingPolicy = TODAY) -> bool:
    """Decided by the text alone, so that a replay decides as the run did."""
    if policy.knows_files_by_their_endings and re.fullmatch(_FILE_NAME, text.strip(" '\"")):
        return True
    if re.search(r"[;\t\n\[]", text):
        return False
    has_path_marks = re.search(r"[/\\]|\.[A-Za-z]{2}", text) is not None
    row = split_row(text)
    return has_path_marks or (row.is_text and len(re.split(r"[\s,]+", text.strip())) == 1)


def to_matrix(square: Square, notify: Notify) -> Matrix:
    cells = [cell for row in square.rows for cell in row]
    if min(cells) < 0:
        raise InputError("A separation is negative. Give seconds, 0 or more.")
    rows = Matrix.of([math.ceil(cell) for cell in row] for row in square.rows).rows
    if fractions := [cell for cell in cells if cell.denominator != 1]:
        notify(
            f"Rounded {counted(len(fractions), 'fractional separation')} up to whole seconds "
            f"({float(fractions[0]):.15g} to {math.ceil(fractions[0])})."
        )
    return Matrix(rows, square.names)


def parse_matrix(
    contents: Contents,
    notify: Notify,
    policy: ReadingPolicy = TODAY,
    *,
    packing_note: bool = True,
) -> Matrix:
    return to_matrix(parse_square(contents, notify, policy, packing_note=packing_note), notify)


def preset_name(matrix: Matrix) -> str | None:
    return next((name for name, preset in PRESETS.items() if preset.matrix == matrix), None)


def matrix_text(matrix: Matrix) -> str:
    """One line that reads back as this very matrix."""
    if matrix.size == 1:
        # The point keeps a long number from being taken as packed.
        return f"{matrix.rows[0][0]}.0"
    lines = [tuple(map(_quoted, matrix.names)), *matrix.rows] if matrix.names else matrix.rows
    return preset_name(matrix) or "; ".join(",".join(map(str, line)) for line in lines)


def _quoted(name: str) -> str:
    has_marks = re.search(r'[,;|"#=(){}\[\]]', name)
    return '"' + name.replace('"', '""') + '"' if has_marks else name


@lru_cache(maxsize=1)
def triangle_note(matrix: Matrix) -> str | None:
    violations = matrix.triangle_violations()
    if not violations:
        return None
    i, j, k = violations[0]
    return (
        f"This matrix breaks the triangle inequality: t({i},{j}) + t({j},{k}) < t({i},{k}). "
        "The report's model separates only neighbours, so other pairs may be too close."
    )
