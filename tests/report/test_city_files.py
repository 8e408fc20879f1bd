"""Tables of distances and TSPLIB files, as cities."""

import math

import pytest

from asp_console import InputError
from asp_console.report.city_files import parse_cities


def rows(contents):
    cities = parse_cities(contents, print)
    numbers = range(1, cities.size + 1)
    return [
        [cities.distance(i, j) if cities.has_arc(i, j) else None for j in numbers] for i in numbers
    ]


def points(kind, one, other):
    return f"DIMENSION 2\nEDGE_WEIGHT_TYPE {kind}\nNODE_COORD_SECTION\n1 {one}\n2 {other}\n"


def test_a_sheet_may_leave_its_diagonal_empty():
    assert rows([["", "1"], ["2", ""], ["", ""]]) == [[0, 1], [2, 0]]


def test_distances_that_count_up_are_no_headings():
    assert rows("-,1,2\n1,-,7\n2,8,-") == [[0, 1, 2], [1, 0, 7], [2, 8, 0]]


def test_a_title_is_no_part_of_the_diagonal():
    assert rows("Miles\nA,-,1\nB,2,-") == rows("Miles\nby road\nA,-,1\nB,2,-") == [[0, 1], [2, 0]]


def test_missing_arcs_move_with_their_columns():
    assert rows(",B,A\nA,,0\nB,0,7") == [[0, None], [7, 0]]


def test_a_named_row_that_counts_up_is_no_heading():
    assert rows("A,,1,2\nB,3,,4\nC,5,6,") == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    assert rows("A,0,1,\nB,3,0,4\nC,5,6,0") == [[0, 1, None], [3, 0, 4], [5, 6, 0]]


def test_an_empty_note_is_no_missing_arc():
    assert rows("0,1,by ferry\n2,0,") == rows("x,1,by ferry\n2,x,") == [[0, 1], [2, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "-,1,2,3\n1,0,4,5\n2,6,0,7\n3,8,9,0",
        ",1,2,3,\n1,0,4,5,\n2,6,0,7,\n3,8,9,0,",
        ",,1,2,3\n,1,0,4,5\n,2,6,0,7\n,3,8,9,0",
        "Road miles - 2024\nA - 4 5\nB 6 - 7\nC 8 9 -",
    ],
)
def test_corners_margins_and_titles_are_no_missing_arcs(text):
    assert rows(text) == [[0, 4, 5], [6, 0, 7], [8, 9, 0]]


def test_packed_distances_are_announced():
    notes = []
    assert parse_cities("5006\n7008", notes.append).rows == ((5, 6), (7, 8))
    assert "packed in columns of three" in notes[0]


def test_the_globe_agrees_with_the_haversine():
    north, south, across = map(math.radians, (50.5, -33.75, 151.25 - 8.5))
    haversine = math.sin((north - south) / 2) ** 2
    haversine += math.cos(north) * math.cos(south) * math.sin(across / 2) ** 2
    kilometres = 2 * 6378.388 * math.asin(math.sqrt(haversine))
    assert rows(points("GEO", "50.30 8.30", "-33.45 151.15"))[0][1] == math.ceil(kilometres)


def test_att_is_the_distance_over_the_root_of_ten():
    assert rows(points("ATT", "5 7", "3005 1007") + "EOF\n3 1 1")[0][1] == 1000


def test_half_a_matrix_has_zeros_on_its_diagonal():
    top = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n"
    assert rows(f"{top}EDGE_WEIGHT_SECTION\n1e18") == [[0, 10**18], [10**18, 0]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no numbers"),
        ("TYPE: CVRP\n" + points("ATT", "0 0", "1 1"), "TYPE 'CVRP' is not supported"),
        ("NODE_COORD_SECTION\n1 0 0", "Add a DIMENSION line"),
        ("DIMENSION: 0\nNODE_COORD_SECTION", "DIMENSION is 0"),
        ("DIMENSION: 1\nNODE_COORD_SECTION", "There is no EDGE_WEIGHT_TYPE"),
        (points("ATT", "0 0", "1 -2e18"), "above 10"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        rows(text)
