"""The command `read`, and the clean list that it saves."""

from pathlib import Path

import pytest

from asp_console.flights.readers.trials import SEE_READ
from asp_console.flights.views.reading import ColumnUse, columns_block
from tests.running import ROOT, asp, asp_json, dialogue, process, refusal

BOARD = """\
time,flight,gate,aircraft,status
10:00,XX1,,B77W,Expected
10:01,XX2,A4,320,Cancelled
10:02,XX3,B7,73H,Expected
"""
# The two OR-Library files have no clean list.
SAMPLES = sorted(
    path
    for folder in ("cases", "model/cases")
    for path in (ROOT / "tests/flights" / folder).rglob("*.*")
    if path.name not in ("or-library.txt", "comment-as-header.txt")
)


def schedules_alike(reading, scheduling="", clean="clean.csv"):
    """Save a clean list, and compare its schedule with that of the list itself."""
    original = asp_json(f"schedule {reading} {scheduling}")
    status, _, err = asp(f"read {reading} --output {clean}")
    assert status == 0, err
    again = asp_json(f"schedule {clean} {scheduling}")
    assert again.pop("rows")["left_out"] == {}
    assert again.pop("settings")["matrix"] == original.pop("settings")["matrix"]
    del original["rows"]
    assert again == original


def test_each_column_has_its_role_and_a_sample_from_the_flights():
    Path("board.csv").write_text(BOARD)
    data = asp_json("read board.csv")
    assert [tuple(column.values()) for column in data["columns"]] == [
        ("time", "eta", "10:00"),
        ("flight", "flight", "XX1"),
        ("gate", "unused", "B7"),
        ("aircraft", "type", "B77W"),
        ("status", "status", "Expected"),
    ]
    assert data["rows"] == {"read": 3, "flights": 2, "left_out": {"cancelled": 1}}
    assert [(f["flight"], f["category"], f["eta"]) for f in data["flights"]] == [
        ("XX1", "H", "10:00:00"),
        ("XX3", "M", "10:02:00"),
    ]
    assert "Read 3 rows: 2 flights. Left out 1 cancelled flight." in asp("read board.csv").out


@pytest.mark.parametrize("options", ["--columns eta=nothing", "--where gate=Z", "--columns type=-"])
def test_a_refused_list_still_shows_its_columns(options):
    Path("board.csv").write_text(BOARD)
    status, out, err = asp(f"read board.csv {options} --output clean.csv")
    assert status == 2
    assert all(word in out for word in ("gate", "B77W", "10:00"))
    assert err.endswith(refusal(f"schedule board.csv {options}").replace(f" {SEE_READ}", ""))
    assert not Path("clean.csv").exists()
    assert refusal(f"read board.csv {options} --format csv")


@pytest.mark.slow
def test_at_ready_and_in_a_replay():
    Path("board.csv").write_text(BOARD)
    Path("secret.csv").write_text("name,pin\nAda,hidden\n")
    assert "Read 3 rows: 2 flights." in dialogue("READ board.csv")
    shown = process("--record", "run.txt", text="READ board.csv\nREAD secret.csv\n").out
    assert "hidden" in shown
    assert "hidden" not in Path("run.txt").read_text()
    Path("board.csv").unlink()
    assert asp("replay --check run.txt").status == 0


@pytest.mark.slow
def test_every_sample_list_schedules_as_its_clean_list():
    compared = 0
    for path in SAMPLES:
        reading = f"'{path}' --unknown M"
        if asp(f"schedule {reading}").status == 0:
            schedules_alike(reading)
            compared += 1
    assert compared > len(SAMPLES) / 2


@pytest.mark.parametrize(
    ("text", "reading", "scheduling"),
    [
        (
            "nr;ac;kind;due;rwy;fix;latest;pax;early cost;late cost;earliest\n"
            "=A1;722;L;23:58;27L;NORTA;00:20;120;0,5;1,25;23:55\n"
            "A2;B744;S;23:59;27L/27R;NORTA;;;;3;\n"
            "A3;C172;L;00:01;;;;2;1;;\n",
            "--columns flight=nr,type=ac,operation=kind,eta=due --values 722=B772,L=A,S=D "
            "--matrix recat-eu",
            "--runways 27L,27R --route-spacing 200",
        ),
        ("flight,type,eta\nA,B744,01/02/26 23:59\nB,A320,02/02/26 00:00\n", "--times dmy", ""),
        ("flight,type,eta\nA,B744,01/02/26 23:59\nB,A320,01/02/26 23:59\n", "--times mdy", ""),
        ("flight,type,eta\nA,B744,2026-03-29T01:59+01:00\nB,A320,2026-03-29T03:00+02:00", "", ""),
        ("flight,type,eta\nA,B744,01:00\nB,A320,23:00\nC,A320,25:30\n", "", ""),
        ("flight,type,eta\nA,B744,1.5\nB,XXXX,2\n", "--times minutes --unknown L", ""),
        ("flight,type,eta\nA,B744,855\nB,A320,856\n", "--times hhmm --operation departure", ""),
        ("flight,type,eta\nA,B744,855\nB,A320,856\n", "--columns eta=- --matrix faa-cwt", ""),
        ("flight,category,eta\nA,2,0\nB,1,5\n", "", "--matrix '60 90; 70 80'"),
    ],
)
@pytest.mark.parametrize("clean", ["clean.csv", pytest.param("clean.xlsx", marks=pytest.mark.slow)])
def test_the_clean_list_needs_no_reading_options(text, reading, scheduling, clean):
    Path("list.csv").write_text(text)
    if scheduling.startswith("--matrix"):
        asp(f"read list.csv {scheduling} --output {clean}")
        assert (
            asp(f"schedule {clean} {scheduling}").out == asp(f"schedule list.csv {scheduling}").out
        )
    else:
        schedules_alike(f"list.csv {reading}", scheduling, clean)


def test_a_list_with_many_columns_is_running_text_that_names_them_all():
    columns = [ColumnUse(f"heading{n}", "unused", "2026-03-01T10:00:00+01:00") for n in range(35)]
    block = columns_block([ColumnUse("due", "eta", "10:00"), *columns], whole=False)
    lines = ["".join(text for text, _ in line) for line in block.modern[0].draw(80)]
    assert lines[0] == "Used: eta=due (10:00)"
    assert len(lines) < 15
    assert max(map(len, lines)) <= 80
    assert all(f"{column.column} (..10:00)" in "".join(lines) for column in columns)


def test_an_or_library_file_is_shown_but_has_no_clean_list():
    path = ROOT / "tests/flights/cases/or-library.txt"
    assert "EARLY COST" in asp(f"read '{path}'").out
    assert "its own separations" in refusal(f"read '{path}' --format csv")


def test_a_clean_list_that_would_lose_a_flight_is_not_saved():
    Path("list.csv").write_text('flight,category,eta\n"# 1",H,0\nB,M,5\n')
    status, _, err = asp("read list.csv --output clean.csv")
    assert (status, Path("clean.csv").exists()) == (2, False)
    assert "--columns flight=-" in err
