"""The trace as data: in JSON, CSV, workbooks, Python and notebooks."""

import csv
import re

import pytest

from asp_console import solve
from tests.running import QUEUE, TRANSCRIPTS, asp, asp_json, dialogue, refusal

COLUMNS = [
    "runway",
    "stage",
    "from",
    "to",
    "left",
    "pass",
    "time",
    "subt1",
    "cost",
    "subt2",
    "rest",
]
E1 = "solve --matrix report-b --start 3 --planes 1,5,5"


def printed_stages(table):
    """The figures of each STAGE line in a table of Appendix E, with 0 for END."""
    lines = (TRANSCRIPTS / f"{table}.txt").read_text().replace("END", "0").splitlines()
    stages = [line for line in lines if line.startswith("STAGE")]
    return [list(map(int, re.findall(r"\b\d+", line))) for line in stages]


def figures(row):
    return [row["stage"], row["from"], row["to"], *row["left"], *(row[x] for x in COLUMNS[5:])]


@pytest.mark.parametrize(
    ("table", "options", "runways"),
    [
        ("e2", f"report-b --start 2 --sequence {QUEUE} --mps 5", [1] * 15),
        ("e3", "report-b --start 1,1 --planes 4,4,4 --objective llt", [1] * 6 + [2] * 6),
        ("e4", "report-a --passengers 110,110,130 --start 3 --planes 5,5,5 --grouped", [1] * 4),
    ],
)
def test_the_trace_has_the_reports_figures(table, options, runways):
    trace = asp_json(f"solve --matrix {options} --trace")["trace"]
    assert [row["runway"] for row in trace] == runways
    assert all(list(row) == COLUMNS for row in trace)
    assert list(map(figures, trace)) == printed_stages(table)[: len(runways)]


def test_exported_rest_is_after_the_landing_where_table_e1_has_it_before():
    printed = printed_stages("e1")[:11]
    trace = asp_json(f"{E1} --trace")["trace"]
    assert [figures(row)[:-1] for row in trace] == [row[:-1] for row in printed]
    assert [row["rest"] for row in trace] == [*(row[-1] for row in printed[1:]), 0]
    assert asp(f"{E1} --trace").out == asp(E1).out


@pytest.mark.slow
@pytest.mark.parametrize("line", [E1, "evaluate 22221233333 --matrix report-b --start 3"])
def test_every_form_has_the_same_trace(line):
    from openpyxl import load_workbook

    trace = solve("report-b", start=3, planes=[1, 5, 5]).trace
    assert asp_json(f"{line} --trace") == asp_json(line) | {"trace": trace}
    assert "trace" not in asp_json(line)
    rows = [list((row | {"left": " ".join(map(str, row["left"]))}).values()) for row in trace]
    out = asp(f"{line} --trace --format csv --output t.xlsx").out
    assert list(csv.reader(out.splitlines())) == [COLUMNS, *([*map(str, row)] for row in rows)]
    assert list(map(list, load_workbook("t.xlsx").active.values)) == [COLUMNS, *rows]
    assert out in dialogue(f"{line} --trace --format csv")


def test_a_group_may_have_its_middle_at_half_a_second():
    plan = solve([[5]], [2], start=1, planes=[2], grouped=True)
    assert [(row["time"], row["cost"]) for row in plan.trace] == [(7.5, 30), (2.5, 0)]


def test_no_aircraft_give_the_headings_alone():
    out = asp("solve --matrix report-b --planes 0,0,0 --trace --format csv").out
    assert out == ",".join(COLUMNS) + "\n"


@pytest.mark.slow
def test_pandas_takes_the_trace():
    pandas = pytest.importorskip("pandas")
    table = pandas.DataFrame(solve("report-b", start=3, planes=[1, 5, 5]).trace)
    assert (list(table.columns), table["cost"].sum()) == (COLUMNS, 758550)


def test_a_notebook_shows_the_trace():
    html = solve("report-b", start=3, planes=[1, 5, 5])._repr_html_()
    assert re.findall("<th>(.*?)</th>", html) == COLUMNS
    assert "<td>124000</td><td>124000</td><td>634550</td>" in html
    assert "save()" not in solve("report-b", planes=[20, 20, 20])._repr_html_()


@pytest.mark.parametrize(
    ("options", "is_before"),
    [
        ("--planes 1,1,1", True),
        ("--planes 1,1,1 --grouped", False),
        ("--planes 1,1,1 --runways 2", False),
        ("--sequence 123", False),
    ],
)
def test_a_screen_says_when_rest_is_before_the_landing(options, is_before):
    shown = asp(f"solve --matrix report-b {options} --format table").out
    assert ("before the row's landing" in shown) == is_before


def test_a_narrow_screen_keeps_the_numbers_and_moves_the_names_to_a_key(monkeypatch):
    monkeypatch.setenv("COLUMNS", "66")
    shown = [" ".join(line.split()) for line in asp(f"{E1} --format table").out.splitlines()]
    assert "11 3 2 1 4 5 1550 80 80 124000 124000 758550" in shown
    assert "1 = B747, 2 = B707, 3 = DC-9" in shown


def test_planes_go_with_mps_none():
    assert asp_json(f"{E1} --mps none") == asp_json(E1)
    assert "OPT.COST= 758550" in dialogue(f"{E1} --mps NONE")
    assert "--planes has no order" in refusal(f"{E1} --mps 0")
