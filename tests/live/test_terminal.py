"""LIVE in a real terminal: what stays in view, and what outlives the console."""

import os
import re
from pathlib import Path

import pytest

from tests.console.terminal import Terminal
from tests.running import asp, process

pytestmark = pytest.mark.slow

FOLDER = Path("state/asp-console/live")


def live(*words, **options):
    terminal = Terminal("live", *words, **options)
    terminal.see("END leaves")
    return terminal


def kill(terminal):
    terminal.child.kill(9)
    terminal.child.wait()


@pytest.mark.parametrize(("columns", "rows", "least"), [(80, 24, 8), (120, 40, 24)])
def test_with_40_in_the_air_the_clock_the_effect_and_the_prompt_stay_in_view(columns, rows, least):
    flights = (f"FLIGHT{n:02},{'HML'[n % 3]},2026-03-01 12:{n // 2:02}" for n in range(40))
    Path("day.csv").write_text("\n".join(["flight,category,eta", *flights]))
    options = "--matrix icao --runways 27L,27R --mps 1 --look-ahead 3000"
    terminal = live("day.csv", *options.split(), columns=columns, rows=rows)
    for order, effect in (
        ("ADVANCE 11:50", "40 in the air"),
        ("EMERGENCY FLIGHT39", "MPS was relaxed for"),
        ("CLOSE 27L 12:05..12:30", "Runway 27L is closed from"),
        ("CLOSE", "must hold"),
        ("UNDO", "Undone: CLOSE ALL."),
    ):
        terminal.type(order)
        for wanted in ("NOW 2026-03-01 11:50:00   40 in the air", effect, "ENTER ORDER", "\n> "):
            assert wanted in terminal.text
        assert len(re.findall(r"^FLIGHT\d", terminal.text, re.M)) >= least
    terminal.type("CLOSE 27R")
    for line in ("nonsense", "FIX", "HELP ORDERS", "HELP ORDERS", "HELP ORDERS"):
        terminal.type(line)
        assert "NOW 2026-03-01 11:50:00 | CLOSE 27R | Cost to the flights: +" in terminal.text
    assert "40 in the air" not in terminal.text
    kill(terminal)


def test_two_killed_consoles_each_get_their_run_back_with_its_undos():
    one, other = live("none"), live("none", "--runways", "2")
    one.type("ADD FIRST H +400", "ADD WRONG L +500", "UNDO", "ADVANCE 50")
    other.type("ADD SECOND M +600")
    kill(one)
    # The other's run is the later, but is not the one to resume while its console lives.
    again = live("--record", "lesson.txt")
    assert "[RESUME]" in again.text
    again.type("")
    assert "Resumed 'none' after 2 steps" in again.text
    assert ("FIRST" in again.text, "WRONG" in again.text) == (True, False)
    again.type("UNDO", "UNDO")
    assert "Undone: ADD FIRST." in again.text
    kill(other)
    last = live("RESUME")
    assert "SECOND" in last.text
    kill(again)
    kill(last)
    assert len(list(FOLDER.iterdir())) == 2
    assert "There is no run to resume" in process(text="LIVE\nRESUME\n").out
    for path in FOLDER.iterdir():
        assert asp(f"replay --check {path}").status == 0
        path.unlink()
    assert asp("replay --check lesson.txt") == (0, "lesson.txt: same\n", "")
    assert not any(FOLDER.iterdir())


def test_a_torn_last_order_is_left_out_and_an_ended_run_is_not_the_default():
    terminal = live("none")
    terminal.type("ADD KEPT H +400", "ADD TORN L +500")
    kill(terminal)
    [path] = FOLDER.iterdir()
    path.write_text(path.read_text().rpartition('"plan"')[0])
    terminal = live("RESUME")
    assert "'ADD TORN L +500', was not saved whole" in terminal.text
    terminal.type("ADVANCE END")
    assert "DEBRIEF tells" in terminal.text
    terminal.send("QUIT\r")
    terminal.exit_status()
    terminal = live()
    assert "RESUME brings back your last run." in terminal.text
    assert "[example --mps 3]" in terminal.text
    kill(terminal)


def test_an_earlier_run_is_resumed_by_its_name_in_the_state_folder():
    for flight in ("EARLIER", "LATER"):
        terminal = live("none")
        terminal.type(f"ADD {flight} H +400")
        kill(terminal)
    terminal = live("RESUME", str(min(FOLDER.resolve().iterdir())))
    assert ("EARLIER" in terminal.text, "may be missing" in terminal.text) == (True, False)
    kill(terminal)
    assert len(list(FOLDER.iterdir())) == 2


def test_a_folder_that_cannot_be_written_is_mentioned_once():
    Path("state").write_text("a file in the folder's way")
    terminal = live("none", rows=60)
    terminal.type("ADD A H +400", "ADD B L +500", "END", "LIVE", "RESUME", "ADVANCE")
    assert "Landed: " in terminal.text
    assert terminal.raw.count("cannot be saved in the state folder") == 1
    kill(terminal)


def test_a_console_whose_run_another_has_resumed_still_saves_its_own():
    one = live("none")
    one.type("ADD SHARED H +400")
    other = live("RESUME")
    other.type("ADD THEIRS M +600")
    assert len(list(FOLDER.iterdir())) == 2
    one.type("ADD OURS M +600")
    kill(one)
    kill(other)
    runs = [re.findall("^> ADD (\\w+)", path.read_text(), re.M) for path in FOLDER.iterdir()]
    assert sorted(runs) == [["SHARED", "OURS"], ["SHARED", "THEIRS"]]


def test_a_run_that_is_open_in_another_console_is_not_offered():
    one = live("none")
    one.type("ADD QX 441 H +400")
    other = live()
    assert "RESUME" not in other.text
    kill(other)
    one.send("EMERGENCY qx\t")
    one.see("EMERGENCY QX 441")
    kill(one)


def test_only_the_latest_twenty_runs_are_kept():
    FOLDER.mkdir(parents=True)
    for age in range(25):
        (FOLDER / f"old{age}.txt").touch()
        os.utime(FOLDER / f"old{age}.txt", (0, 1000 - age))
    terminal = live("none")
    terminal.type("ADD A H +400")
    kill(terminal)
    assert {path.stem for path in FOLDER.glob("old*")} == {f"old{age}" for age in range(19)}
