"""A blank field is 0, as in FORTRAN, wherever columns of three are read."""

from pathlib import Path

import pytest

from asp_console import Notice, solve
from tests.running import asp, asp_json, dialogue


def output(*lines):
    return [line for line in dialogue(*lines).splitlines() if not line.startswith(">")]


@pytest.mark.parametrize(
    ("before", "packed", "plain", "after"),
    [
        (["SINGLE", "", "", ""], "  3     5  5", "3 0 5 5", []),
        (["SINGLE", "", "", ""], "3     5  5", "3 0 5 5", []),
        (["SINGLE", "", "", ""], "     1  5  5", "0 1 5 5", []),
        (["SINGLE", "", "", ""], "  3  1  5   ", "3 1 5 0", []),
        (["DUAL", "", "", ""], "  1     4     4", "1 0 4 0 4", []),
        (["GROUP", "", "", "", "1"], "  5     5", "5 0 5", ["3"]),
        (["SINGLE", ""], "300   100", "300 0 100", ["", ""]),
        (["SINGLE", ""], "   150100", "0 150 100", ["", ""]),
    ],
)
def test_a_list(before, packed, plain, after):
    found = output(*before, packed, *after)
    assert found == output(*before, plain, *after)
    assert "INIT. COND:" in found or "RUNWAY 1" in found


@pytest.mark.parametrize("line", ["300 50", "300150", "300", " 300 150", "  1           4"])
def test_a_list_that_is_only_too_short_or_too_long_is_refused(line):
    text = dialogue("SINGLE", "", line)
    assert "ERROR: Expected 3 numbers" in text


MATRICES = [
    (["   181228", " 72   117", " 72 80   "], [[0, 181, 228], [72, 0, 117], [72, 80, 0]]),
    (["    10 20", " 30    40", " 50 60"], [[0, 10, 20], [30, 0, 40], [50, 60, 0]]),
    ([" 96   228", " 72 80117", " 72 80 90"], [[96, 0, 228], [72, 80, 117], [72, 80, 90]]),
    (["96 181 228", " 72   117", "72 80 90"], [[96, 181, 228], [72, 0, 117], [72, 80, 90]]),
    (["    10", " 20"], [[0, 10], [20, 0]]),
]


@pytest.mark.parametrize(
    ("lines", "rows"),
    [
        *MATRICES,
        # Wide columns are not blank fields.
        (["    96   181", "    72    80"], [[96, 181], [72, 80]]),
        ([" 12000   500", "   500 12000"], [[12000, 500], [500, 12000]]),
    ],
)
def test_a_matrix_typed_row_by_row(lines, rows):
    plain = [",".join(map(str, row)) for row in rows]
    found = output("SINGLE", *lines, "", "")
    assert found == output("SINGLE", *plain, "", "")
    assert "TIME MATRIX" in found


@pytest.mark.filterwarnings("ignore::asp_console.Notice")
@pytest.mark.parametrize(("lines", "rows"), MATRICES)
def test_a_matrix_in_a_file_or_a_text(lines, rows):
    Path("m.txt").write_text("\n".join(lines))
    # Single numbers between semicolons are the cells of one row.
    one_line = [";".join(lines)] if len(lines) > 2 else []
    for source in ("m.txt", "\n".join(lines), *one_line):
        with pytest.warns(Notice, match="columns of three"):
            matrix = solve(source, planes=[1] * len(rows)).problem.matrix
        assert list(map(list, matrix.rows)) == rows


def test_an_option_says_how_it_was_read():
    line = "solve --matrix report-b --planes"
    assert asp_json(f"{line} '  1     5'") == asp_json(f"{line} 1,0,5")
    assert "read as 1, 0, 5" in asp(f"{line} '  1     5'").err
