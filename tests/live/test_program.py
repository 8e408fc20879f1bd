"""LIVE as a program: its questions, its screen and its recordings."""

import re
import textwrap
from pathlib import Path

import pytest

from asp_console.common.views.blocks import ClassicOrModern
from asp_console.console.help import next_arguments
from asp_console.live.program import syntax
from asp_console.live.program.dialogue import COMMAND
from asp_console.live.replanning import planner
from asp_console.live.replanning.first_gap import repaired_plan
from asp_console.live.replanning.update import Revision
from tests.live.desk import Desk
from tests.running import TRANSCRIPTS, asp, asp_json, dialogue

GOLDEN = TRANSCRIPTS / "live.txt"


@pytest.mark.slow
def test_return_all_the_way_gives_the_simulation_of_the_example():
    output = dialogue("5", *[""] * 40)
    delay = asp_json("simulate example --mps 3")["tpd"]
    assert f"delay {delay} passenger-seconds" in output
    assert "ERROR" not in output
    assert output.endswith("READY\n")


def test_back_undoes_and_a_run_can_be_resumed():
    output = dialogue("5", "", "REMOVE SYN101", "BACK", "END", "CALL LIVE", "", "FIX SYN101")
    assert "Undone: REMOVE SYN101." in output
    assert "SYN101 is fixed. It lands at 23:46:00" in output
    assert "There is no run to resume" in dialogue("5", "RESUME")


def test_every_order_has_help():
    assert "ERROR" not in dialogue("5", "?", "", "?", *(f"HELP {name}" for name in syntax.ORDERS))


def test_orders_flights_and_runways_complete():
    run = Desk("none --runways 27L,27R").do("ADD AB1 M +400", "ADD 'C 2' M +500").run
    assert "EMERGENCY" in syntax.completions(run, [])
    assert list(syntax.completions(run, ["go-around"])) == ["AB1", "C 2"]
    assert list(syntax.completions(run, ["fix", "AB1", "+600", "on"])) == ["27L", "27R"]
    assert list(syntax.completions(run, ["close"])) == ["27L", "27R", "ALL"]
    assert list(syntax.completions(run, ["add"])) == []
    assert list(syntax.completions(run, ["add", "X"])) == ["J", "H", "M", "L"]


def test_the_first_answer_completes_as_a_command_does():
    assert next_arguments(COMMAND, [], "") == (("example", "none", "RESUME"), True)
    assert next_arguments(COMMAND, ["day.csv", "--OBJECTIVE"], "")[0] == ("llt", "tpd", "cost")
    flags, files = next_arguments(COMMAND, ["day.csv", "--mps", "3", "--closed", "1..2"], "")
    assert ("--freeze" in flags, "--closed" in flags) == (True, True)
    assert ("--mps" in flags, files) == (False, False)


def test_the_screen_shows_passengers_and_an_unknown_category_is_offered_types():
    desk = Desk("example").do("ADD BA1 B744 +400 317")
    lines = ["".join(text for text, _ in line) for line in desk.blocks[0].modern[0].draw(80)]
    assert "PAX" in lines[1]
    assert any(line.split()[:3] == ["BA1", "B", "317"] for line in lines)
    assert desk.refusal("ADD BA2 H +400")
    assert "An aircraft type, such as A320" in desk.said


@pytest.mark.slow
def test_a_crowded_ladder_fits_one_screen():
    rows = (f"A very long name for flight {n},M,2026-03-01T12:{n:02}:00+01:00" for n in range(40))
    Path("long.csv").write_text("\n".join(["flight,category,eta", *rows]))
    desk = Desk("long.csv --runways Northern,Southern --mps 1 --max-delay 200 --look-ahead 3000")
    desk.do("ADVANCE 11:59", "CLOSE Northern 12:10..12:30")
    lines = []
    for block in desk.blocks:
        if isinstance(block, ClassicOrModern):
            lines += ["".join(text for text, _ in line) for line in block.modern[0].draw(80)]
        else:
            lines += textwrap.wrap(block.text, 80)
    assert "was relaxed" in desk.said
    assert any("SHOW lists all" in line for line in lines)
    # The question, the input and the toolbar take four more rows.
    assert len(lines) <= 20
    assert max(map(len, lines)) <= 80


def test_a_narrow_ladder_leaves_out_columns_and_cuts_no_number():
    desk = Desk("example --runways 27L,27R --mps 1").do("ADVANCE 23:46", "CLOSE 27L +900")
    draw = desk.blocks[0].modern[0].draw
    wide, narrow = (["".join(text for text, _ in line) for line in draw(n)] for n in (80, 60))
    assert max(map(len, narrow)) <= 60 < max(map(len, wide))
    changes = [re.findall(r"[+-]\d+ s, was 27L", "\n".join(lines)) for lines in (wide, narrow)]
    # The narrow screen's news takes more rows, so it shows fewer flights.
    assert changes[0][:3] == changes[1][:3] != []


def test_a_recording_replays_although_the_search_has_changed(monkeypatch):
    monkeypatch.setattr(planner, "revise", lambda update: Revision(repaired_plan(update)))
    status, out, _ = asp(f"replay --check '{GOLDEN}'")
    assert status == 0
    assert re.search(r", but \d+ results are unverified", out)
    Path("bare.txt").write_text(re.sub("^#@.*\n", "", GOLDEN.read_text(), flags=re.M))
    assert asp("replay --check bare.txt").status == 1


@pytest.mark.slow
def test_todays_search_reproduces_the_bundled_run():
    output = dialogue(*re.findall("^> (.*)", GOLDEN.read_text(), re.M))
    assert "SYN468 is an emergency" in output
    assert "No plan keeps every rule. Separation holds. MPS was relaxed for" in output
    assert "Every flight has landed" in output


@pytest.mark.slow
@pytest.mark.parametrize("plan", ["[[0, 1, -5]]", "[[7, 1, 0]]", "[]", '"x"', "[[0, 1]]"])
def test_an_edited_plan_is_rejected(plan):
    text = GOLDEN.read_text()
    Path("edited.txt").write_text(text.replace('{"plan": [[0, 1, 0]]}', f'{{"plan": {plan}}}'))
    _, out, err = asp("replay --check edited.txt")
    assert "does not hold here" in out + err


def test_the_toolbar_gives_the_summary_when_the_clock_passes_the_last_landing():
    desk = Desk("none").do("ADD AB1 M +400", "ADVANCE END", "ADVANCE +60")
    assert desk.run.effect.startswith("ADVANCE | Every flight has landed.")
