"""The time matrix as text: a preset's name, a file's name, or the numbers themselves."""

import math
import re
from functools import lru_cache

from ..model.errors import InputError, counted
from ..model.matrix import Matrix
from ..model.separation import PRESETS
from .contents import Contents
from .policy import TODAY, ReadingPolicy
from .square import Square, parse_square, split_row
from .text import Notify

_FILE_NAME = re.compile(r"[^\t\n]*\.(csv|tsv|txt|dat|xls[xm]?|ods|gz|zip)(#.+)?", re.IGNORECASE)


def names_a_file(text: str, policy: ReadingPolicy = TODAY) -> bool:
    """Decided by the text alone, so that a replay decides as the run did."""
    if policy.knows_files_by_their_endings and _FILE_NAME.fullmatch(text.strip(" '\"")):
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
    packing_notice: bool = True,
) -> Matrix:
    return to_matrix(parse_square(contents, notify, policy, packing_notice=packing_notice), notify)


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
def triangle_notice(matrix: Matrix) -> str | None:
    violations = matrix.triangle_violations()
    if not violations:
        return None
    i, j, k = violations[0]
    return (
        f"This matrix breaks the triangle inequality: t({i},{j}) + t({j},{k}) < t({i},{k}). "
        "The report's model separates only neighbours, so other pairs may be too close."
    )
