"""Matrix files as people really save them."""

from pathlib import Path

import numpy as np
import pytest

from asp_console.common.api.sources import Caller, load_matrix
from asp_console.common.errors import InputError
from asp_console.common.matrix import Matrix
from asp_console.common.parsing.matrices import (
    is_whole_square,
    matrix_text,
    names_a_file,
    parse_matrix,
    row_numbers,
    split_row,
)
from asp_console.common.parsing.policy import FORMAT_1, FORMAT_2
from asp_console.common.separation import PRESETS
from tests.running import MATRIX_B

CLEAN = "96,181,228\n72,80,117\n72,80,90\n"
NAMED = "leader,H,M,L\nH,96,181,228\nM,72,80,117\nL,72,80,90\n"


def read(content, notes=None):
    Path("m.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_matrix("m.csv", Caller([].append if notes is None else notes.append))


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
    notes = []
    assert list(map(list, read(content, notes).rows)) == MATRIX_B
    assert not notes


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


def test_a_packed_file_is_unpacked_with_a_note():
    notes = []
    assert list(map(list, read(" 96181228\n 72 80117\n 72 80 90\n", notes).rows)) == MATRIX_B
    assert notes == ["The matrix is packed in columns of three: '96181228' was read as 96 181 228."]


@pytest.mark.parametrize(
    ("line", "numbers"),
    [
        ("0 12000 15000", [0, 12000, 15000]),
        ("0 12000", [0, 12000]),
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
    notes = []
    assert read("1,2,from the tower log\n3,4,a guess", notes).names == ()
    assert "are not used" in notes[0]


def test_departures_keep_their_names_among_spaces():
    assert read("  M  M dep\nM 80 75\nM dep 60 61").names == ("M", "M dep")


def test_rows_that_numpy_wraps():
    wide = np.arange(900).reshape(30, 30) + 1000
    assert list(map(list, read(str(wide)).rows)) == wide.tolist()


def test_fractions_round_up_with_a_note():
    notes = []
    assert read("60.01 70\n80 89.5", notes).rows == ((61, 70), (80, 90))
    assert notes == ["Rounded 2 fractional separations up to whole seconds (60.01 to 61)."]


@pytest.mark.slow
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
        ("1 2\n3 4\nTotal 5", "3 rows, but row 1 has 2 numbers. Give"),
        ("1 2\nx 3 4", "'x' is not a number"),
        ("H,M\nTotal,5\n1,2\n3,4", "'Total' is not a number"),
        ("1,2,3\n4,5,x", "row 1 has 3 numbers. Give"),
        ("1\n3,4,x", "row 1 has 1 number. Give"),
        ("1,5,6\n2,7,8", "row 1 has 3"),
        ("a,b\n1,5,6\n2,7", "row 1 has 3"),
        ("1,2\n1,5,6\n2,7", "3 rows"),
        ("1 2 3; 4", "2 rows, but row 1 has 3"),
        ("leader,H,X,why\nH,1,2,a\nM,3,4,b", "but the columns H, X"),
        ("0,1,2\n1,96,x\n2,72,80", "Row 2 of the matrix: 'x'"),
        ("1\n1,5", "2 rows"),
        ("a,b\nH,1,5,6\nM,2,7,8", "row 1 has 3"),
        (",H,H\nH,1,2\nh,3,4", "share a name"),
        (",M,H,H\nH,1,2,3\nH,4,5,6\nM,7,8,9", "same names"),
        pytest.param("1," * 51, "51 categories", id="wide"),
        pytest.param("1,1\n" * 52, "51 rows", id="tall"),
        pytest.param("1 " * 100_001, "too long for a matrix", id="long"),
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


TWO = ((5, 6), (7, 8))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("H\xa0M\n5\xa06\n7\xa08", "H|M"),
        ('x, "a, b"\n5,6\n7,8', "x|a, b"),
        ("5 6,\n7 8,", ""),
        ("'H','M'\n'5','6'\n'7','8'", "H|M"),
        ("'t Zand,Jones'\n5,6\n7,8", "'t Zand|Jones'"),
        ("'=H,a\x07b\n5,6\n7,8", "H|a b"),
        ("Paris (Orly),M\n5,6\n7,8", "Paris (Orly)|M"),
        ("[[5 6] [7 8]]", ""),
        ("H [5 6]\nM [7 8]", "H|M"),
        ("H,M\n\n5,6\n7,8", "H|M"),
        ("leader,H,M\n5,6\n7,8", "H|M"),
        ("Gaps, in, our, view\n5,6\n7,8", ""),
        ("H,notes\n5,6\n7,8", "H|notes"),
        ("H,=\n5,6\n7,8", ""),
        ("H,2 engines\n5,6\n7,8", ""),
        ("1,2\nH,5,6\nM,7,8", "H|M"),
        # Names below the numbers.
        ("H,M\n5,6\n7,8\nSource,us", "H|M"),
        ("5 6\n7 8\nThe end", ""),
        ("5,6\n7,8\nSource,us,them", ""),
        # Text after the numbers.
        ("5,6,Very big\n7,8,Small", "Very big|Small"),
        ("5,6,Very very big\n7,8,Small", ""),
        ("5,6,same\n7,8,Same", ""),
        ("5,6,big\n7,8", ""),
        ("5 6 dep\n7 8 arr", "dep|arr"),
        ("H,5,6,big\nM,7,8,small", "H|M"),
        ("H,M\n5,6,big\n7,8,small", "H|M"),
        ("H,M,notes\n5,6,M\n7,8,H", "H|M"),
        ("H,M,why,else\n5,6,big\n7,8,", "H|M"),
        ("leader,M,H,why,else\nH,6,5,big\nM,8,7,", "H|M"),
    ],
)
def test_what_names_the_categories(text, names):
    matrix = read(text)
    assert (matrix.rows, "|".join(matrix.names)) == (TWO, names)


def test_text_after_the_numbers_is_announced():
    notes = []
    read("5,6,H\n7,8,M", notes)
    read("5,6,\n7,8,a guess", notes)
    assert notes == [
        "The text after each row of the matrix is taken as its name: H, M.",
        "The notes beside the matrix, such as 'a guess', are not used.",
    ]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("12500 15500\n12500 15500", ((12500, 15500),) * 2),
        ("5006\n7008", TWO),
        ("H\n5", ((5,),)),
        ("0,1\n1,9", ((0, 1), (1, 9))),
        ("0,1,2\n1,6,99\n2,99,99", ((0, 1, 2), (1, 6, 99), (2, 99, 99))),
        ("0,1,2\n9,99,99\n9,99,99", ((0, 1, 2), (9, 99, 99), (9, 99, 99))),
        ("5,1,2\n1,99,99\n2,99,99", ((5, 1, 2), (1, 99, 99), (2, 99, 99))),
        ("H,M\n1,6\n2,8", ((1, 6), (2, 8))),
        ("1,2,3;4,5,6;7,8,9", ((1, 2, 3), (4, 5, 6), (7, 8, 9))),
    ],
)
def test_numbers_that_only_look_like_something_else(text, rows):
    assert read(text).rows == rows


def test_a_sheet_may_have_too_many_cells():
    with pytest.raises(InputError, match="too long for a matrix"):
        parse_matrix([["1"] * 500] * 500, print)


def test_one_category_has_no_name():
    assert read("H\n5").names == ()


@pytest.mark.parametrize(
    ("line", "is_whole"),
    [
        ("5,6;7,8", True),
        ("5 6; 7", True),
        ("5;6", False),
        ("5,5;6", False),
        ("1,2,3;4,5;7,8", True),
        ("5,5;6,5;7,5", False),
        ("Very big;5;6", False),
        ("H;M", False),
    ],
)
def test_semicolons_separate_either_rows_or_cells(line, is_whole):
    assert is_whole_square(line) == is_whole


def test_older_formats_read_names_and_packing_as_they_did():
    notes = []
    assert parse_matrix("Paris (Orly),M\n5,6\n7,8", print, FORMAT_2).names == ("Paris Orly", "M")
    assert parse_matrix("5006\n7008", print, FORMAT_1).rows == TWO
    assert parse_matrix("5006\n7008", notes.append, packing_note=False).rows == TWO
    assert not notes
    assert not names_a_file("a;b.csv", FORMAT_2)


def test_what_names_a_file():
    texts = ["gaps", "my data/gaps 2", "a;b.csv", "H M", "96", "H 96"]
    assert list(map(names_a_file, texts)) == [True] * 3 + [False] * 3


@pytest.mark.parametrize(
    ("matrix", "text"),
    [
        (Matrix(((12500,),)), "12500.0"),
        (Matrix(TWO), "5,6; 7,8"),
        (Matrix(TWO, ("H", "a,b")), 'H,"a,b"; 5,6; 7,8'),
        (PRESETS["icao"].matrix, "icao"),
    ],
)
def test_a_matrix_as_one_line(matrix, text):
    assert matrix_text(matrix) == text
    assert load_matrix(text, Caller(print)) == matrix
