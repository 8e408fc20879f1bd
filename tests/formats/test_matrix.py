"""Matrix files as people really save them."""

from pathlib import Path

import numpy as np
import pytest

from asp_console.api.sources import Caller, load_matrix
from asp_console.formats.matrix import row_numbers, split_row
from asp_console.model.errors import InputError
from tests.running import MATRIX_B

CLEAN = "96,181,228\n72,80,117\n72,80,90\n"
NAMED = "leader,H,M,L\nH,96,181,228\nM,72,80,117\nL,72,80,90\n"


def read(content, notices=None):
    Path("m.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_matrix("m.csv", Caller([].append if notices is None else notices.append))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\n\n,,,\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", ",0;"),
        CLEAN.replace(",", ".0, "),
        CLEAN.replace(",", "\xa0"),
        "sep=;\nSeparations, 2024 edition\n" + CLEAN.replace(",", ";") + "Source: us\n",
        "# seconds 1 2 3\n" + CLEAN,
        '"96","181","228"\n"72","80","117"\n"72","80","90"',
        "[96 181 228;\n 72 80 117;\n 72 80 90];",
        ",0,1,2\n0,96,181,228\n1,72,80,117\n2,72,80,90\n",
        "    1    2    3\n1  96  181  228\n2  72   80  117\n3  72   80   90\n",
        str(np.array(MATRIX_B)),
        repr(np.array(MATRIX_B, dtype=np.float32)),
        "\n".join(" ".join(f"{gap:.18e}" for gap in row) for row in MATRIX_B),
    ],
)
def test_same_numbers_as_clean_input(content):
    notices = []
    assert list(map(list, read(content, notices).rows)) == MATRIX_B
    assert not notices


@pytest.mark.parametrize(
    "content",
    [
        NAMED,
        NAMED.replace(",", "  "),
        "Table 3\n" + NAMED,
        "H,M,L\n" + CLEAN,
        NAMED.partition("\n")[2],
        ",L,H,M\nH,228,96,181\nM,117,72,80\nL,90,72,80\n",
        "| |H|M|L|\n|-|-|-|-|\n|H|96|181|228|\n|M|72|80|117|\n|L|72|80|90|",
    ],
)
def test_headings_name_the_categories(content):
    matrix = read(content)
    assert (list(map(list, matrix.rows)), matrix.names) == (MATRIX_B, ("H", "M", "L"))


def test_a_packed_file_is_unpacked_with_a_notice():
    notices = []
    assert list(map(list, read(" 96181228\n 72 80117\n 72 80 90\n", notices).rows)) == MATRIX_B
    assert notices == [
        "The matrix is packed in columns of three: '96181228' was read as 96 181 228."
    ]


@pytest.mark.parametrize(
    ("line", "numbers"),
    [
        ("0 12000 15000", [0, 12000, 15000]),
        ("0 12500 15050", [0, 12500, 15050]),
        ("72 80117", [72, 80, 117]),
        ("96072080", [96, 72, 80]),
        ("1200 1500", [1200, 1500]),
        ("12500,15500", [12500, 15500]),
    ],
)
def test_a_first_row_is_unpacked_only_if_it_can_be_columns_of_three(line, numbers):
    assert row_numbers(split_row(line), None) == numbers


@pytest.mark.parametrize(
    "content",
    [
        "leader,H,M,L,notes\nH,96,181,228,from 1978\nM,72,80,117,\nL,72,80,90,2\n",
        ",H,M,L,why\nH,96,181,228,big\nM,72,80,117,\nL,72,80,90,,small\n",
        "H,M,L,notes\n" + CLEAN,
        "H,M,L,leader\n96,181,228,H\n72,80,117,M\n72,80,90,L\n",
        "L,H,M\n228,96,181,H\n117,72,80,M\n90,72,80,L\n",
        "96 181 228 H\n72 80 117 M\n72 80 90 L\n",
        CLEAN + "H,M,L\n",
    ],
)
def test_notes_and_labels_may_come_last(content):
    matrix = read(content)
    assert (list(map(list, matrix.rows)), matrix.names) == (MATRIX_B, ("H", "M", "L"))


def test_notes_are_not_names():
    notices = []
    assert read("1,2,from the tower log\n3,4,a guess", notices).names == ()
    assert "are not used" in notices[0]


def test_departures_keep_their_names_among_blanks():
    assert read("  M  M dep\nM 80 75\nM dep 60 61").names == ("M", "M dep")


def test_rows_that_numpy_wraps():
    wide = np.arange(900).reshape(30, 30) + 1000
    assert list(map(list, read(str(wide)).rows)) == wide.tolist()


def test_fractions_round_up_with_a_notice():
    notices = []
    assert read("60.01 70\n80 89.5", notices).rows == ((61, 70), (80, 90))
    assert notices == ["Rounded 2 fractional separations up to whole seconds (60.01 to 61)."]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no numbers"),
        ("1 2\n3 4\n5 6", "3 rows, but row 1 has 2"),
        ("1,2,3\n72,1200\n4,5,6", "row 2 has 2"),
        ("1,,3\n4,5,6\n7,8,9", "empty"),
        ("1 2\n3 nan", "'nan' is not a number"),
        ("9x 2\n3 4", "row 1|Row 1"),
        ("1 2\n3 -4", "negative"),
        ("1,200;2\n3;4", "ambiguous"),
        ("1.200;2\n3;4", "ambiguous"),
        ("0,1,2\n1,96,181\n2,72,80", "headings or separations"),
        (",H,M\nH,1,2\nL,3,4", "same names"),
        ("H,1,2\nh,3,4", "share a name"),
        ("1e30 2\n3 4", "at most 10"),
        (b"PK\x03\x04rest", "is damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "not a text file"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_short_row_shows_what_was_taken_for_its_label():
    with pytest.raises(InputError, match="row 1 has 2 numbers after 'H n/a'"):
        read(NAMED.replace("96", "n/a"))


def test_a_name_may_hold_a_line_break():
    text = ',"Upper\nheavy",Light\n"Upper\nheavy",96,181\nLight,72,80\n'
    assert load_matrix(text, Caller(print)).names == ("Upper heavy", "Light")
