"""The verdict of `replay --check`: its lines, its tally, its data and its exit status."""

import json
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.running import asp, asp_json, refusal


@pytest.fixture(autouse=True)
def transcripts(record):
    text = record("SOLVE --matrix report-b --start 3 --planes 1,5,5", name="good.txt")
    Path("bad.txt").write_text(text.replace("758550", "758551"))


def test_one_file_gets_no_tally():
    assert asp("replay --check good.txt") == (0, "good.txt: same\n", "")


def test_several_files_get_a_line_each_and_a_tally():
    status, out, _ = asp("replay --check E.1 E.2 E.3 E.4")
    *lines, tally = out.splitlines()
    assert [line[-12:] for line in lines] == [f"e{n}.txt: same" for n in range(1, 5)]
    assert (status, tally) == (0, "4 transcripts: 4 same.")


def test_the_files_after_an_unreadable_one_are_checked():
    status, out, err = asp("replay --check none.txt bad.txt good.txt")
    assert (status, "none.txt" in err, "758551" in out) == (2, True, True)
    assert out.startswith("none.txt: unreadable\n")
    assert out.endswith(
        "bad.txt: differs\ngood.txt: same\n3 transcripts: 1 same, 1 different, 1 unreadable.\n"
    )


@pytest.mark.parametrize(
    ("files", "statuses", "exit_status"),
    [
        ("good.txt", ["same"], 0),
        ("bad.txt good.txt", ["differs", "same"], 1),
        ("none.txt bad.txt", ["unreadable", "differs"], 2),
    ],
)
def test_json_is_all_that_is_printed(files, statuses, exit_status):
    status, out, _ = asp(f"replay --check {files} --format json")
    data = json.loads(out)
    assert (status, data["ok"]) == (exit_status, exit_status == 0)
    assert [each["file"] for each in data["transcripts"]] == files.split()
    assert [each["status"] for each in data["transcripts"]] == statuses
    assert "score" not in data["transcripts"][0]


def test_the_verdict_is_saved_in_each_form():
    printed = asp_json("replay --check good.txt --output v.json")
    assert json.loads(Path("v.json").read_text()) == printed
    table = asp("replay --check good.txt bad.txt --format csv --output v.csv").out
    assert Path("v.csv").read_text("utf-8-sig") == table
    assert asp("replay --check good.txt bad.txt --output v.xlsx").status == 1
    rows = [row[:2] for row in load_workbook("v.xlsx").active.values]
    assert rows == [("file", "status"), ("good.txt", "same"), ("bad.txt", "differs")]


@pytest.mark.parametrize("files", ["good.txt t.csv", "good.txt --against t.csv"])
def test_the_output_replaces_no_transcript(files):
    text = Path("good.txt").read_text()
    Path("t.csv").write_text(text)
    assert "never replaced" in refusal(f"replay --check {files} --output t.csv")
    assert Path("t.csv").read_text() == text


@pytest.mark.parametrize("option", ["--diff", "--format json", "--output v.csv"])
def test_an_option_of_the_verdict_needs_a_check(option):
    assert "Add --check" in refusal(f"replay good.txt {option}")


def test_ready_marks_and_saves_but_records_none_of_it(record, piped):
    line = "REPLAY --check good.txt bad.txt --against good.txt --output v.csv"
    status, out, _ = piped(line)
    assert (status, "# 2 transcripts: 1 same, 1 different; 1 with full" in out) == (1, True)
    assert "bad.txt,differs,0,1" in Path("v.csv").read_text()
    assert record(f"{line} --format json").endswith("--format json\nREADY\n")
    assert asp("replay --check r.txt").status == 0
