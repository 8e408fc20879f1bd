"""`replay --check --against KEY` marks what was solved, not what was typed."""

import json
from pathlib import Path

import pytest

from asp_console.console.transcripts import replay
from tests.running import QUEUE, asp, refusal

MARK = "replay --check r.txt --against key.txt"
# The first results of the report's Tables E.1 and E.2.
SINGLE = ["SINGLE", "report-b", "300 150 100", "2", "3 1 5 5", "-3"]
CPS = ["CPS", "report-b", "300 150 100", "2", QUEUE, "5", "2", "-6"]
SOLVE = "SOLVE --matrix report-b --start 3 --planes 1,5,5"
SHIFT = f"SOLVE --matrix report-b --start 2 --sequence {QUEUE} --mps 5"
ROWS = "96 181 228; 72 80 117; 72 80 90"
SMALL = "--matrix report-b --start 2 --sequence 1321"

RIGHT_ANSWERS = {
    "the same": [*SINGLE, *CPS],
    "a final LOGOFF": [*SINGLE, *CPS, "LOGOFF"],
    "lower case": [line.lower() for line in SINGLE + CPS],
    "commas": [line.replace(" ", ",") for line in SINGLE + CPS],
    "a HELP": ["HELP", *SINGLE, *CPS],
    "a corrected typo": ["SINGEL", *SINGLE[:4], "3 1 5 x", "3 1 5 4", *SINGLE[4:], *CPS],
    "another order": [*CPS, *SINGLE],
    "SOLVE": [SOLVE, SHIFT],
    "numbers of programs": ["1", *SINGLE[1:], "2", *CPS[1:]],
    "defaults": ["SINGLE", "", "", "", "", "END", *CPS],
    "names of categories": [SOLVE.replace("start 3", "start DC-9"), SHIFT],
    "typed rows": [
        f"DATA --matrix '{ROWS}' --passengers 300,150,100",
        "SOLVE --start 3 --planes 1,5,5",
        *CPS,
    ],
    "a file": [SOLVE.replace("report-b", "m.csv --passengers 300,150,100"), SHIFT],
    "other commands": [SOLVE.replace("SOLVE", "EXPLAIN"), SHIFT.replace("SOLVE", "COMPARE")],
    "extra work": ["TOUR example", f"{SOLVE} --format json", "ANALYZE", *CPS],
}


def marked():
    status, out, _ = asp(f"{MARK} --format json")
    (row,) = json.loads(out)["transcripts"]
    assert status == (row["score"] < row["out_of"] or row["status"] != "same")
    return row


@pytest.mark.slow
@pytest.mark.parametrize("lines", RIGHT_ANSWERS.values(), ids=RIGHT_ANSWERS)
def test_right_answers_get_full_marks(record, lines):
    Path("m.csv").write_text(ROWS.replace("; ", "\n").replace(" ", ","))
    record(*SINGLE, *CPS, name="key.txt")
    record(*lines)
    row = marked()
    assert (row["status"], row["score"], row["out_of"]) == ("same", 2, 2)


GROUP = ["GROUP", "report-b", "300 150 100", "2"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "answer"),
    [
        ([SOLVE], [*GROUP, "", "1 5 5", "3"]),
        ([f"{SOLVE} --grouped"], [*GROUP, "1", "1 5 5", "3"]),
        ([f"{SOLVE} --grouped"], [SOLVE.replace("SOLVE", "EXPLAIN") + " --grouped"]),
        ([f"{SOLVE} --objective llt"], [f"{SOLVE} --objective 1 --passengers 1,2,3"]),
        (["SOLVE --planes 0,2,2"], ["SOLVE --planes 0,2,2 --passengers 1,150,100"]),
        (["DUAL", "", "", "2", "1 2 2 2 2"], ["SOLVE --start 2,1 --planes 2,2,2"]),
        (["SOLVE --start 2 --planes 2,1,1"], [f"SOLVE {SMALL} --mps 3"]),
        ([f"SOLVE {SMALL} --mps 1"], [f"SWEEP {SMALL} --vary mps=0..2"]),
        ([f"EVALUATE {SMALL}"], [f"SOLVE {SMALL} --mps 0"]),
        ([SOLVE], ["EVALUATE 2,2,2,2,1,2,3,3,3,3,3 --matrix report-b --start 3"]),
        ([f"PARETO {SMALL} --mps 1"], [f"pareto {SMALL} --mps 1 --format csv"]),
        (["TOUR example"], ["TOUR cities.txt"]),
        (["SCHEDULE f.csv --matrix icao"], ["SCHEDULE copy.csv --matrix icao --time-limit 5"]),
        (["SCHEDULE f.csv --matrix icao"], ["SWEEP f.csv --matrix icao --vary runways=1,2"]),
        (["SCHEDULE f.csv --matrix icao"], ["EVALUATE f.csv --matrix icao"]),
        (["EVALUATE f.csv --matrix icao"], ["evaluate f.csv --matrix icao --format json"]),
        (["SCHEDULE f.csv --matrix icao"], ["SCHEDULE f.csv --matrix icao --mps 9"]),
        (["SCHEDULE f.csv --max-delay 1"], ["SCHEDULE copy.csv --max-delay 1"]),
        (["SIMULATE f.csv --matrix icao"], ["SIMULATE copy.csv --matrix icao"]),
        ([SOLVE, *SINGLE, "HELP", "EXEC E2"], [SOLVE]),
    ],
)
def test_one_problem_stated_in_two_ways(record, pair, key, answer):
    Path("copy.csv").write_text("eta;passengers;callsign;category\n0;100;Y;L\n0;1;X;J\n")
    Path("cities.txt").write_text("0 2 9 9 6\n2 0 3 9 9\n9 3 0 4 9\n9 9 4 0 5\n6 9 9 5 0\n")
    record(*key, name="key.txt")
    record(*answer)
    row = marked()
    assert (row["score"], row["out_of"]) == (1, 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "answer", "reason"),
    [
        (SOLVE, SOLVE.replace("1,5,5", "1,5,4"), "has planes 1 5 4, where the key has 1 5 5."),
        (SOLVE, SOLVE.replace("start 3", "start 2"), "has start 2, where the key has 3."),
        (SOLVE, f"{SOLVE} --objective llt", "has objective llt, where the key has tpd."),
        (SOLVE, f"{SOLVE} --grouped", "has grouping yes, where the key has no."),
        (SOLVE, f"{SOLVE} --runways 2", "has runways 2, where the key has 1;"),
        (SOLVE, f"{SOLVE} --passengers 300,150,99", "has passengers 300 150 99, where"),
        (SOLVE, SOLVE.replace("report-b", "report-a"), "has matrix 70 100 130 / 70 80 110"),
        (SHIFT, SHIFT.replace("mps 5", "mps none"), "has MPS none, where the key has 5."),
        (SHIFT, SHIFT.replace(QUEUE, QUEUE[::-1]), "has queue 2 1 2 3"),
        (SOLVE, "EVALUATE 1,2,2,2,2,2,3,3,3,3,3 --start 3", "where the key has 758550."),
        (SOLVE, "TOUR example", "There is no attempt at any landing order."),
        (SOLVE, "EXEC E1", "There is no attempt"),
        ("SCHEDULE f.csv", "SCHEDULE other.csv", "has passengers 1 99, where the key has 1 100."),
        ("SCHEDULE f.csv", "SCHEDULE f.csv --rate 5", "has rules rate=5, where the key has none."),
        ("SCHEDULE f.csv", "SCHEDULE f.csv --max-delay 900", "has deadlines 900 900, where"),
        ("SCHEDULE f.csv", "SCHEDULE f.csv --closed 500..600", "has closures runway 1 from 500"),
        ("SIMULATE f.csv", "SIMULATE f.csv --freeze 7", "has freeze 7, where"),
    ],
)
def test_a_missed_question_names_the_input_that_differs(record, pair, key, answer, reason):
    Path("other.csv").write_text(Path("f.csv").read_text().replace("100", "99"))
    record(key, name="key.txt")
    record(answer)
    status, out, _ = asp(MARK)
    assert (status, "r.txt misses question 1." in out, "0 of 1" in out) == (1, True, True)
    assert reason in out


def test_a_long_list_is_shown_by_its_first_difference(record):
    rows = "flight,category,eta\n" + "".join(f"F{n},M,{1000 * n}\n" for n in range(20))
    Path("f.csv").write_text(rows)
    record("SCHEDULE f.csv", name="key.txt")
    Path("f.csv").write_text(rows.replace(",7000", ",7001"))
    record("SCHEDULE f.csv")
    assert "has 7001 as entry 8 of the etas, where the key has 7000." in asp(MARK).out


def test_the_nearest_attempt_is_not_the_answer_to_another_question(record):
    record(SOLVE, SOLVE.replace("1,5,5", "1,5,4"), name="key.txt")
    near = "SOLVE --start 1 --planes 1,4,4"
    text = record(SHIFT, near, "SOLVE --planes 1,1,1 --objective llt", f"{SOLVE} --objective tpd")
    first, second = marked()["marks"]
    assert (first["scored"], second["scored"]) == (True, False)
    assert second["line"] == text.splitlines().index(f"> {near}") + 1


def test_a_result_that_does_not_replay_scores_nothing(record):
    record(SOLVE, SHIFT, name="key.txt")
    text = record(SOLVE.replace("1,5,5", "1,5,4"), SHIFT)
    Path("r.txt").write_text(text.replace("1,5,4", "1,5,5"))
    row = marked()
    assert (row["status"], [mark["scored"] for mark in row["marks"]]) == ("differs", [False, True])
    assert "does not replay" in row["marks"][0]["reason"]
    assert ("+START" in asp(MARK).out, "+START" in asp(f"{MARK} --diff").out) == (False, True)


def test_the_exercise_sheet_handed_back_scores_nothing(record):
    record(SOLVE, name="key.txt")
    Path("r.txt").write_text(asp("replay --inputs key.txt").out)
    assert marked()["score"] == 0


def test_each_point_of_a_sweep_is_a_question(record):
    record(f"SWEEP {SMALL} --vary mps=0..1", name="key.txt")
    record(f"SOLVE {SMALL} --mps 1 --objective llt")
    row = marked()
    assert (row["score"], row["out_of"]) == (1, 4)


def test_a_key_must_solve_something(record):
    record(SOLVE)
    record("HELP", "DATA", name="key.txt")
    assert "solves no problem" in refusal(MARK)
    Path("key.txt").unlink()
    assert "key.txt" in refusal(MARK)


def test_the_values_of_a_key_are_those_of_its_replay(record):
    edited = record(SOLVE).replace("758550", "1")
    for key in (edited, f"> {SOLVE}\n"):
        Path("key.txt").write_text(key)
        status, out, err = asp(MARK)
        assert (status, "758550" in out, err.count("does not replay")) == (0, True, 1)


def test_a_class_gets_one_sheet_and_the_key_is_replayed_once(record, monkeypatch):
    record(SOLVE, SHIFT, name="key.txt")
    record(SHIFT, SOLVE, name="a.txt")
    Path("b.txt").write_bytes(b"%PDF\x00\x01")
    record(SOLVE, name="c.txt")
    checked, check = [], replay.check

    def counting(path, *others, **options):
        checked.append(path.name)
        return check(path, *others, **options)

    monkeypatch.setattr(replay, "check", counting)
    status, out, err = asp("replay --check a.txt b.txt c.txt --against key.txt --output m.csv")
    assert (status, "b.txt" in err, checked.count("key.txt")) == (2, True, 1)
    assert [" ".join(line.split()) for line in out.splitlines()[-5:]] == [
        "FILE STATUS SCORE MISSED",
        "a.txt same 2 of 2",
        "b.txt unreadable 0 of 2 1 2",
        "c.txt same 1 of 2 2",
        "3 transcripts: 2 same, 1 unreadable; 1 with full marks.",
    ]
    head, *_, last = Path("m.csv").read_text("utf-8-sig").splitlines()
    assert head == "file,status,score,out_of,reworded,unverified,summary,q1,q2"
    assert last == "c.txt,same,1,2,0,0,same,1,0"
