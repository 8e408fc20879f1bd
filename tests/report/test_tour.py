import json
import random
from itertools import pairwise, permutations
from math import inf
from pathlib import Path

import pytest

from tests.running import asp, asp_json, refusal


def length(rows, order):
    return sum(rows[a - 1][b - 1] for a, b in pairwise([*order, order[0]]))


def shortest(rows):
    return min(length(rows, (1, *rest)) for rest in permutations(range(2, len(rows) + 1)))


def tsplib(size, kind, section, layout="FUNCTION"):
    name = "EDGE_WEIGHT" if kind == "EXPLICIT" else "NODE_COORD"
    Path("a.tsp").write_text(
        f"NAME : a\nTYPE : TSP\nCOMMENT : made up: 1 2 3\nDIMENSION : {size}\n"
        f"EDGE_WEIGHT_TYPE : {kind}\nEDGE_WEIGHT_FORMAT: {layout}\n{name}_SECTION\n{section}\nEOF\n"
    )
    return "tour a.tsp"


def test_a_matrix_gives_the_shortest_of_all_round_trips():
    rng = random.Random(2)
    for size in [2, 3, 4, 5, 6, 7] * 3:
        top = rng.choice([2, 900])
        rows = [[rng.randint(0, top) for _ in range(size)] for _ in range(size)]
        Path("m.csv").write_text("\n".join(",".join(f"{d}.0" for d in row) for row in rows))
        found = asp_json("tour m.csv")
        assert sorted(found["tour"]) == list(range(1, size + 1))
        assert found["value"] == length(rows, found["tour"]) == shortest(rows)


@pytest.mark.parametrize(
    "text",
    [
        "- 1 7\n8 - 2\n3 9 -",
        "inf,1,7\n8,inf,2\n3,9,inf",
        ",1,7\n8,,2\n3,9,",
        ";A;B;C\nA;;1;7\nB;8;;2\nC;3;9;",
        "A B C\nA - 1 7\nB 8 - 2\nC 3 9 -",
        "A,-,1,7\nB,8,-,2\nC,3,9,-",
        ",1,2,3\n1,-,1,7\n2,8,-,2\n3,3,9,-",
    ],
)
def test_the_diagonal_needs_no_numbers(text):
    Path("m.csv").write_text(text)
    found = asp_json("tour m.csv")
    assert (found["value"], found["tour"]) == (6, [1, 2, 3])


FIGURE_2_1 = ["?,3,?,4", "2,?,5,7", "6,?,?,?", "2,?,1,?"]


def labelled(rows, labels, corner=""):
    lines = [f"{label},{row}" for label, row in zip(labels, rows, strict=True)]
    return [f"{corner},{','.join(labels)}", *lines]


def layouts(rows):
    names = "WXYZVU"[: len(rows)]
    yield rows
    yield [f"{row}," for row in rows]
    yield [row.replace(",", "\t") for row in rows]
    yield [",".join(names), *rows]
    yield labelled(rows, names)[1:] if all(row.strip("?,") for row in rows) else rows
    yield labelled(rows, "012345"[: len(rows)])
    yield labelled(rows, "123456"[: len(rows)], "from")
    yield ["Miles;;", ";;", *(row.replace(",", ";") for row in labelled(rows, names)), "", "Atlas"]


@pytest.mark.slow
@pytest.mark.parametrize("mark", ["inf", "INF", "\N{INFINITY}", "-", ""])
def test_figure_2_1_in_every_layout(mark):
    for lines in layouts(FIGURE_2_1):
        Path("m.csv").write_text("\n".join(lines).replace("?", mark), encoding="utf-8")
        found = asp_json("tour m.csv")
        assert (found["value"], found["tour"]) == (17, [1, 2, 4, 3]), lines


@pytest.mark.slow
def test_missing_arcs_give_the_shortest_of_the_remaining_trips_or_none():
    rng = random.Random(3)
    outcomes = set()
    for size in [3, 4, 5] * 8:
        rows = [[rng.choice([inf, *range(3, 5)]) for _ in range(size)] for _ in range(size)]
        best = shortest(rows)
        outcomes.add(best < inf)
        for lines in layouts([",".join(map(str, row)).replace("inf", "?") for row in rows]):
            Path("m.csv").write_text("\n".join(lines).replace("?", rng.choice(["inf", "-"])))
            status, out, _ = asp("tour m.csv --format json")
            assert (status, json.loads(out)["value"]) == ((0, best) if best < inf else (1, None))
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",1,2\n,,\n3,4,", "no arc leaves city 2"),
        (",A,B,C\nA,,1,2\nB,3,,4\nC,,,", "no arc leaves city C"),
        ("0,1,-\n2,0,\n3,4,", "no arc leads to city 3"),
        ("A,0,5,\nB,2,0,\nC,3,4,", "no arc leads to city C"),
        (",1,2,3\n1,0,1,\n2,2,0,\n3,3,4,", "no arc leads to city 3"),
        ("0 1 inf\n1 0 inf\ninf inf inf", "no arc leaves city 3"),
        ("- 1 1\n1 - -\n1 - -", "every round trip that visits each city once needs a missing arc"),
    ],
)
def test_a_graph_without_a_tour_says_so(text, cause):
    Path("m.csv").write_text(text)
    status, out, _ = asp("tour m.csv")
    assert status == 1
    assert f"This graph has no tour: {cause}." in out
    assert cause in asp("tour m.csv --format csv").err


@pytest.mark.parametrize(
    ("text", "city"),
    [
        (",1,2,3\n,0,5,7\n,5,0,4\n,7,4,0", 1),
        ("1,2,3,\n0,5,7,\n5,0,4,\n7,4,0,", 4),
        ("Miles;;;\n;10;20;30\n;0;5;7\n;5;0;4\n;7;4;0", 1),
        ("0,1,\n2,0,\n3,4,", 3),
    ],
)
def test_an_empty_column_that_may_be_a_margin_is_not_said_to_leave_no_tour(text, city):
    Path("m.csv").write_text(text)
    message = refusal("tour m.csv")
    assert f"no arc to city {city}, but its empty column may be a margin" in message
    assert "no tour" not in message


@pytest.mark.parametrize("text", ["0,1,2\n3,0\n4,5,0", "inf,1,?\n3,inf,1\n4,5,inf"])
def test_a_short_row_or_an_unknown_mark_is_no_missing_arc(text):
    Path("m.csv").write_text(text)
    assert "row" in refusal("tour m.csv").lower()


def test_names_and_decimals_are_kept():
    Path("m.csv").write_text(",Ulm,Graz,Bern\nUlm,0,0.1,7\nGraz,8,0,0.2\nBern,0.4,9,0\n")
    assert "visits Ulm, Graz, Bern and returns to Ulm. Its length is 0.7," in asp("tour m.csv").out


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "9999 1 2 4  1 9999 8 16  2 8 9999 32  4 16 32 9999"),
        ("UPPER_ROW", "1 2 4\n8 16\n32"),
        ("LOWER_ROW", "1\n2 8\n4 16 32"),
        ("UPPER_DIAG_ROW", "0 1 2 4 0 8 16 0 32 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 8 0 4 16 32 0"),
        ("UPPER_COL", "1 2 8 4 16 32"),
        ("LOWER_COL", "1 2 4 8 16 32"),
        ("UPPER_DIAG_COL", "0 1 0 2 8 0 4 16 32 0"),
        ("LOWER_DIAG_COL", "0 1 2 4 0 8 16 0 32 0"),
    ],
)
def test_every_layout_holds_the_same_matrix(layout, numbers):
    assert asp(tsplib(4, "EXPLICIT", numbers, layout) + " --format csv").out.split()[1:] == [
        "1,3,2,2",
        "3,2,8,10",
        "2,4,16,26",
        "4,1,4,30",
    ]


@pytest.mark.parametrize(
    ("kind", "second", "distance"),
    [
        ("EUC_2D", "2.5e0 0", 3),
        ("EUC_2D", "1 1", 1),
        ("CEIL_2D", "1 1", 2),
        ("ATT", "30 40", 16),  # 50 / sqrt(10) is 15.8
        ("ATT", "30 10", 10),
        ("GEO", "0 1.30", 167),  # 1.5 degrees of the equator are 166.99 km
        ("GEO", "-0.30 0", 56),
    ],
)
def test_distances_from_coordinates(kind, second, distance):
    assert asp_json(tsplib(2, kind, f"1 0 0\n2 {second}"))["value"] == 2 * distance


@pytest.mark.parametrize(
    ("file", "message"),
    [
        ((5000, "EUC_2D", "1 0 0"), "5,000 cities are too many"),
        ((3, "EUC_2D", "1 0 0\n2 1 1"), "has 6 numbers"),
        ((2, "EUC_2D", "1 0 0\n1 1 1"), "1 to 2, each once"),
        ((2, "EUC_2D", "1 0 0\n2 1 x"), "'x' is not a number"),
        ((2, "XRAY1", "1 0 0"), "'XRAY1' is not supported"),
        ((2, "EXPLICIT", "0 -1 1 0", "FULL_MATRIX"), "city 1 to city 2 is negative"),
        ((2, "EXPLICIT", "1\nFIXED_EDGES_SECTION\n1 2\n-1", "UPPER_ROW"), "FIXED_EDGES_SECTION"),
    ],
)
def test_refusals(file, message):
    assert message in refusal(tsplib(*file))
