"""What a person sees and presses."""

import random
import re
from pathlib import Path

import pytest

from tests.running import TRANSCRIPTS, asp

pytestmark = pytest.mark.slow

CTRL_C, CTRL_D, CTRL_R, UP = "\x03", "\x04", "\x12", "\x1b[A"


def test_a_newcomer_gets_a_result_with_one_digit_and_return(start):
    asp = start().ready()
    assert all(name in asp.text for name in ("SINGLE", "CPS", "DUAL", "GROUP", "Type 1"))
    asp.type("1")
    asp.see("> [report-b: 96 181 228; 72 80 117; 72 80 90]")
    asp.see("Seconds between landings")
    asp.type("", "", "")
    asp.see("Codes: -1 matrix, -2 passengers, -3 end")
    asp.type("")
    rows = [line.split() for line in asp.lines]
    assert ["STAGE", "FROM", "TO", "LEFT", "PASS", "TIME", "SUBT1", "COST", "SUBT2", "REST"] in rows
    assert "11 3 (DC-9) 2 (B707) 1 4 5 1550 80 80 124000 124000 758550" in map(" ".join, rows)
    (lane,) = (line for line in asp.lines if line.startswith("R1 |"))
    assert lane[4:].replace("-", "") == "22221233333"
    asp.send(CTRL_D)
    assert asp.exit_status() == 0


def test_classic_gives_the_1978_lines(start):
    asp = start("--classic", columns=120).ready()
    asp.type("1", "", "", "", "")
    assert "STAGE  1 FROM 3 TO 3 ---  0  0  0 PASS=  100 TIME=  90 SUBT1= 1050" in asp.text
    assert "R1 |" not in asp.text


def test_history_outlives_the_run_and_can_be_searched(start):
    first = start().ready()
    first.type("help subt2", "help rest")
    first.send(CTRL_D)
    assert first.exit_status() == 0
    second = start().ready()
    second.send(UP)
    second.see("> help rest")
    second.press(CTRL_C)
    second.send(CTRL_R + "subt")
    second.see("help subt2")


def test_an_unwritable_history_costs_nothing_else(start):
    Path("state/asp-console/history").mkdir(parents=True)
    for folder in (str(Path("state").resolve()), "/dev/null"):
        asp = start(XDG_STATE_HOME=folder).ready()
        asp.type("help pass")
        assert "PASS: the passengers" in asp.text


@pytest.mark.parametrize(
    ("before", "typed", "completed"),
    [
        ((), "lis", "LISTCAT"),
        ((), "call gr", "call GROUP"),
        ((), "help subt2", "help SUBT2"),
        ((), "solve --obj", "solve --objective"),
        ((), "solve --matrix rec", "solve --matrix recat-eu"),
        ((), "exec wak", "exec wake.csv"),
        (("1",), "wak", "wake.csv"),
    ],
)
def test_completion(start, before, typed, completed):
    Path("wake.csv").touch()
    asp = start().ready()
    asp.type(*before)
    asp.send(typed + "\t")
    asp.see(f"> {completed}")


def test_a_pasted_matrix_is_taken_line_by_line(start):
    asp = start().ready()
    asp.type("1")
    asp.paste("10\t20\r\n\r\n30\t40\r\n7 ")
    asp.type("8", "1")
    assert "  10  20\n  30  40\nPASSENGERS :   7   8" in asp.text


@pytest.mark.parametrize("with_output", [False, True])
def test_a_whole_pasted_run(start, with_output):
    text = (TRANSCRIPTS / "e1.txt").read_text()
    typed = "".join(line[2:] for line in text.splitlines(True) if line.startswith("> "))
    asp = start(rows=100).ready()
    asp.paste(text if with_output else typed)
    assert "OPT.COST= 936750" in asp.text
    assert "ERROR" not in asp.text


def test_a_paste_that_the_terminal_does_not_mark(start):
    asp = start().ready()
    asp.send("1\r10\t20\r30\t40\r7 8\r1\r")
    asp.see("  10  20\n  30  40\nPASSENGERS :   7   8")


def slow_matrix():
    """Sixteen categories that the bounds know nothing useful about."""
    rng = random.Random(1)
    rows = [[900 if i == j else rng.randint(50, 99) for j in range(16)] for i in range(16)]
    return "; ".join(" ".join(map(str, row)) for row in rows)


@pytest.mark.parametrize("columns", [40, 132])
def test_attention_keeps_answers_and_the_recording_replays(start, columns):
    Path("slow.txt").write_text(slow_matrix())
    terminal = start("--record", "r.txt", columns=columns, rows=40)
    terminal.see("Ctrl-D")
    terminal.type("help", "oops", "1", "slow.txt", "?", "7 " * 16)
    terminal.press(CTRL_C)
    terminal.type("1", "", "", "")
    terminal.send("1" + " 9" * 16 + "\r")
    terminal.see("Working [")
    terminal.press(CTRL_C)
    assert "Working" not in terminal.text
    terminal.type("DATA")
    terminal.send("logoff\r")
    assert terminal.exit_status() == 0
    recorded = Path("r.txt").read_text()
    assert "> ^C\nREADY\n" in recorded
    assert " 9 [^C]\nINTERRUPTED. YOUR ANSWERS ARE KEPT.\nREADY\n" in recorded
    assert "PASSENGERS :" + "   7" * 16 + "\nOBJECTIVE= 2\nSTART= 1 PLANES= 9 9" in recorded
    assert asp("replay --check r.txt").status == 0


def test_ctrl_c_in_a_search_gives_the_best_schedule_so_far(start):
    rows = (f"F{n},{n * n % 7 % 6 + 1},{20 * n}" for n in range(300))
    Path("jam.csv").write_text("\n".join(["flight,category,eta", *rows]))
    terminal = start("--record", "r.txt")
    terminal.ready().send("schedule jam.csv --matrix recat-eu --runways 4 --time-limit 600\r")
    terminal.see("Working [")
    terminal.press(CTRL_C)
    assert "Not proved optimal: the search stopped at a gap of" in terminal.text
    terminal.send("logoff\r")
    assert terminal.exit_status() == 0
    assert asp("replay --check r.txt").status == 0


def test_ctrl_c_ends_a_shell_command_quietly(start):
    terminal = start("solve", "--matrix", slow_matrix(), "--planes", "9," * 16)
    terminal.see("Working [")
    terminal.send(CTRL_C)
    assert terminal.exit_status() == 130


def test_record_at_ready_begins_midway(start):
    terminal = start().ready()
    terminal.type("3", "report-a", "", "1", "1 2 3 2 1", "-3", "RECORD", "1", "", "", "", "")
    terminal.child.kill(9)
    (path,) = Path().glob("asp-*.txt")
    assert "START FROM CAT. 1 ---  3  2  1 OBJECTIVE= 1" in path.read_text()
    assert asp(f"replay --check {path}").status == 0


def test_step_advances_a_key_at_a_time(start):
    asp = start("replay", "--step", "E1")
    asp.see("any key")
    assert "CALL SINGLE" not in asp.text
    asp.send(" ")
    asp.see("ENTER TIME MATRIX\n[any key")
    assert "96181228" not in asp.text
    asp.send("q")
    assert asp.exit_status() == 0


def test_listcat_and_exec(start):
    asp = start(rows=150).ready()
    asp.type("LISTCAT", "EXEC E4")
    assert "Table E.4" in asp.text
    assert "OPT.COST= 1087000" in asp.text


def test_the_timeline_has_a_lane_for_each_runway(start):
    asp = start().ready()
    asp.type("3", "", "", "", "2 2 5 5 5")
    rows = asp.lines
    lanes = [row.replace("-", "") for row in rows if re.match(r"R\d \|", row)]
    assert lanes[-2:] == ["R1 |22222333", "R2 |1111133"]


def test_a_hundred_aircraft_stay_legible(start):
    queue = "".join(random.Random(3).choices("123", k=100))
    asp = start("solve", "--matrix", "report-b", "--sequence", queue, "--mps", "3", rows=200)
    assert asp.exit_status() == 0
    lanes = [line[4:] for line in asp.lines if line.startswith("R1 |")]
    assert len(lanes) <= 3
    assert sorted("".join(lanes).replace("-", "")) == sorted(queue)
    parts = [line.split()[2:] for line in asp.lines if line.startswith("INITIAL SEQUENCE")]
    assert "".join([cell for part in parts for cell in part][1:-2]) == queue


def test_no_color_leaves_no_style_at_all(start):
    asp = start(NO_COLOR="1").ready()
    asp.type("oops", "1", "", "", "", "")
    assert "R1 |" in asp.text
    assert set(re.findall(r"\x1b\[([\d;]*)m", asp.raw)) <= {"0", ""}


def test_a_dumb_terminal_gets_plain_lines(start):
    asp = start(TERM="dumb", columns=120)
    asp.see("READY\n>")
    asp.send("1\r\r\r\r\r")
    asp.see("REST=    9000")
    assert "[3 1 5 5] >" in asp.text
    asp.send("logoff\r")
    assert asp.exit_status() == 0
    assert "\x1b" not in asp.raw


def test_markup_in_users_text_stays_text(start):
    asp = start().ready()
    asp.type("[/x]:smile:")
    assert "There is no command '[/x]:smile:'" in asp.text


def test_a_terminal_that_is_not_utf8(start):
    asp = start("replay", "E2", PYTHONIOENCODING="ascii", rows=100)
    assert asp.exit_status() == 0
    assert asp.raw.isascii()
    assert "\\u" not in asp.raw


def test_step_shows_comments_and_defaults_and_goes_back(start):
    Path("t.txt").write_text("# A lesson\n> 1\n# Keep the matrix\n>\n>\n")
    asp = start("replay", "--step", "t.txt")
    for step, text in enumerate(["# A lesson", "# Keep the matrix", "(RETURN takes report-b: 96"]):
        asp.see(f"{step}/3")
        assert text in asp.text
        asp.send(" " if step < 2 else "b")
    asp.see("1/3")
    assert "PASSENGERS" not in asp.text
    for step in (2, 3):
        asp.send(" ")
        asp.see(f"{step}/3")
    assert "(RETURN takes 300 150 100)" in asp.text
    asp.send(" ")
    assert asp.exit_status() == 0


def test_exec_pauses_at_each_screenful(start):
    asp = start().ready()
    asp.send("EXEC E1\r")
    asp.see("[any key: more")
    assert ">> CALL SINGLE" in asp.lines[:3]
    asp.send(" ")
    asp.until(lambda: asp.raw.count("[any key: more") == 2)
    asp.press("q")
    assert "READY" in asp.lines
    assert ">> -3" not in asp.raw


def test_a_program_says_how_it_read_a_packed_row_and_how_to_leave(start):
    asp = start(XDG_STATE_HOME="relative", HOME=str(Path.cwd())).ready()
    asp.type("4", "96181228")
    assert "Read as 3 packed numbers: 96 181 228." in asp.text
    assert "END leaves" in asp.text
    asp.type("back", "", "", "", "", "", "")
    assert "Groups were not enforced" in asp.text
    assert (Path("relative").exists(), Path(".local/state/asp-console").exists()) == (False, True)
