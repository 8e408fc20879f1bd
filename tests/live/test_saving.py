"""SAVE and RESUME with a file. test_terminal.py has the runs that save themselves."""

import re
from pathlib import Path

import pytest

from asp_console.live.replanning import planner
from tests.live.desk import Desk
from tests.running import TRANSCRIPTS, asp, process

LIST = "flight,category,eta,passengers\nÄ1,H,0,300\nB,L,10,5\nC,M,20,150\nD,M,2000,90\n"
ORDERS = "ADVANCE -500", "FIX B 700", "REMOVE C", "UNDO", "ADD X M dep +700", "CLOSE 1 +900"


@pytest.fixture
def saved():
    Path("day.csv").write_text(LIST, encoding="utf-8")
    desk = Desk("day.csv --matrix icao --runways 2").do(*ORDERS, "SHOW", "DEBRIEF", "SAVE run.txt")
    Path("day.csv").unlink()
    return desk


def piped(*lines):
    _, out, err = process(text="\n".join(lines) + "\n")
    assert "Traceback" not in err
    return out


def test_a_saved_run_resumes_without_its_list_or_a_search_and_can_be_undone(saved, monkeypatch):
    monkeypatch.setattr(planner, "revise", None)
    resumed = Desk("RESUME run.txt")
    assert "after 4 steps" in resumed.said
    assert resumed.situation == saved.situation
    for _ in range(4):
        assert resumed.do("UNDO").situation == saved.do("UNDO").situation
    assert "nothing to undo" in resumed.refusal("UNDO")


def test_a_saved_run_is_a_transcript_and_may_be_saved_over_again(saved):
    assert asp("replay --check run.txt") == (0, "run.txt: same\n", "")
    assert "Wrote 'run.txt'" in Desk("resume run.txt").do("ADVANCE END", "SAVE run.txt").said
    assert asp("replay --check run.txt") == (0, "run.txt: same\n", "")
    assert Desk("RESUME run.txt").situation == saved.do("ADVANCE END").situation


@pytest.mark.slow
def test_a_pipe_saves_when_told_with_the_data_from_ready_and_never_by_itself():
    Path("day.csv").write_text("flight,category,eta\nA,1,0\nB,2,0\n")
    data = "DATA --matrix '70 71; 72 73' --passengers 5,9"
    piped(data, "LIVE", "day.csv", "", "BACK", "ADVANCE -10", "SAVE run.txt")
    assert asp("replay --check run.txt").status == 0
    assert not Path("state").exists()
    # B is the fuller, so A waits 72 s behind it.
    assert "delay 360 passenger-seconds" in Desk("RESUME run.txt").do("ADVANCE END").said


@pytest.mark.slow
def test_a_recording_holds_the_run_that_it_resumed_and_can_itself_be_resumed(saved):
    piped("RECORD lesson.txt", "LIVE", "RESUME run.txt", "nonsense", "ADVANCE 0", "END", "DATA")
    Path("run.txt").unlink()
    assert asp("replay --check lesson.txt") == (0, "lesson.txt: same\n", "")
    assert Desk("RESUME lesson.txt").situation == saved.do("ADVANCE 0").situation


@pytest.mark.slow
@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda text: text[: text.index("X is added")], "does not give the recorded result"),
        (lambda text: text[: text.index('"plan"')], "is damaged"),
        (lambda text: text.replace("FIX B 700", "FIX B 5"), "does not give the recorded result"),
        (lambda text: text.replace("C,M,20", "C,H,20"), "does not give the recorded result"),
        (lambda text: text.replace("format 3", "format 99"), "later version"),
        (lambda text: "", "not a transcript"),
        (lambda text: LIST, "not a transcript"),
        (lambda text: (TRANSCRIPTS / "e1.txt").read_text(), "holds no run of LIVE"),
        (lambda text: text[: text.index("> day.csv")], "holds no run of LIVE"),
        (lambda text: re.sub("> day.csv.*", "> RESUME run.txt", text), "does not give"),
    ],
)
def test_a_damaged_or_foreign_file_gets_a_message_and_stays(saved, damage, reason):
    text = damage(Path("run.txt").read_text())
    Path("run.txt").write_text(text, encoding="utf-8")
    assert reason in Desk.refused("RESUME run.txt")
    assert Path("run.txt").read_text("utf-8") == text


@pytest.mark.slow
def test_a_saved_run_in_place_of_a_list_is_resumed(saved):
    assert Desk("run.txt").situation == saved.situation
    assert saved.refusal("RESUME run.txt")
    assert "type END, and then LIVE" in saved.said
    assert "after 4 steps" in piped("RECORD lesson.txt", "LIVE", "run.txt", "UNDO", "END")
    Path("run.txt").unlink()
    assert asp("replay --check lesson.txt") == (0, "lesson.txt: same\n", "")


def test_a_run_that_was_mailed_about_still_resumes(saved):
    text = Path("run.txt").read_text()
    Path("run.txt").write_bytes(text.replace("\n", " \r\n\r\n").encode("utf-8-sig"))
    assert Desk("RESUME run.txt").situation == saved.situation


def test_a_file_cut_between_two_orders_is_resumed_with_a_note(saved):
    text = Path("run.txt").read_text()
    Path("run.txt").write_text(text[: text.index("> CLOSE")])
    resumed = Desk("RESUME run.txt")
    assert "orders may be missing" in resumed.said
    assert resumed.situation == saved.do("UNDO").situation


def test_a_plan_that_breaks_a_rule_is_never_resumed():
    Desk("none").do("ADD A H +400", "ADD B L +1000", "ADVANCE 200", "SAVE run.txt")
    text = Path("run.txt").read_text()
    Path("run.txt").write_text(text.replace("[1, 1, 1000]", "[1, 1, 401]"))
    resumed = Desk("RESUME run.txt")
    assert "does not hold here" in resumed.said
    assert resumed.plan == {"A": (1, 400), "B": (1, 1000)}


def test_save_replaces_no_other_text_file(saved):
    Path("notes.txt").write_text("mine")
    assert "is not a saved run, so it was not replaced" in saved.do("SAVE notes.txt").said
    assert Path("notes.txt").read_text() == "mine"
    assert "Give SAVE another name" in saved.do("SAVE nowhere/run.txt").said
    assert "Give SAVE another name" in saved.do("SAVE nowhere/plan.csv").said
